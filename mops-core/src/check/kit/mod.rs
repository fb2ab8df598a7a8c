//! Property tests for a process of your own. This needs the feature `kit`.
//!
//! [`test_process!`](crate::test_process) writes one test for each [`Property`]. Behind it stands [`check`], and
//! [`states`] is the strategy to start from for properties of your own.

mod invariance;
mod jacobian;
pub(crate) mod limits;
mod round_trip;
pub(crate) mod strategies;
mod unitarity;

use std::fmt::{self, Debug, Display};

pub use proptest;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestError, TestRunner};

use self::strategies::{Choice, StateSampler};
pub use self::strategies::{State, states};
use crate::Process;
use crate::antenna::branching::Branching;
use crate::antenna::evolution::EvolutionVariable;
use crate::antenna::functions::AntennaFunction;
use crate::antenna::functions::Colour;
use crate::kinematics::Invariants;
use crate::state::System;
use crate::tables::{Antenna, Tables};

/// What must hold for every state of a process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Property {
    /// The corrected shower keeps probability: its no-emission probability is `exp(−∫ dP)`, and a further correction
    /// leaves earlier branchings as they are.
    Unitarity,
    /// The kernels, summed over clusterings, give the matrix element in every soft and collinear limit.
    Limits,
    /// A clustering gives back the state that branched, with the scale and the kernel of the branching.
    RoundTrip,
    /// Adding its momentum to each gluon's polarisation changes no colour flow's weight.
    GaugeInvariance,
    /// A history is the same in every frame.
    LorentzInvariance,
    /// The Jacobian of the recoil is the numerical one of its map.
    Jacobian,
}

/// The smallest case that was found to break a [`Property`].
#[non_exhaustive]
pub struct Failure {
    /// What went wrong.
    pub reason: String,
    /// The state, before any branching that the property makes. `None` if no fitting state could be drawn.
    pub state: Option<Box<State>>,
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}", self.reason)?;
        self.state.iter().try_for_each(|state| write!(f, "\nin {state:?}"))
    }
}

/// As it is displayed, since that is what a failed test prints.
impl Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Failure {}

/// The parts of the shower that the kit's own tests replace by broken ones.
#[derive(Clone, Copy)]
pub(crate) struct Parts {
    pub kernel: fn(Antenna, Colour, Invariants) -> f64,
    pub map: fn(&Branching, &System) -> System,
    pub jacobian: fn(&Branching) -> f64,
}

impl Parts {
    pub const REAL: Self =
        Self { kernel: Antenna::kernel, map: Branching::outcome, jacobian: |branching| branching.jacobian };
}

/// Tries a property on `cases` random states, the same ones on every call, with the shower ordered in `E`. The cases are
/// shared out among the recoils that the process has, with `shower.thresholds` on and off. The chance of no branching is
/// costly, and gets one case in a hundred of those with at most one extra parton.
///
/// A process with no extra partons has no corrected branching, which leaves only the invariances to try.
///
/// # Errors
/// With the first case that fails, shrunk to as few partons as still fail.
pub fn check<P: Process, E: EvolutionVariable>(property: Property, cases: u32) -> Result<(), Failure> {
    check_parts::<E>(P::tables(), Parts::REAL, property, cases)
}

pub(crate) fn check_parts<E: EvolutionVariable>(
    tables: &'static Tables,
    parts: Parts,
    property: Property,
    cases: u32,
) -> Result<(), Failure> {
    let samplers = StateSampler::all(tables);
    let branches = !matches!(property, Property::GaugeInvariance | Property::LorentzInvariance);
    let multiplicities = 0..tables.max_extra + usize::from(!branches);
    let each = cases.div_ceil((samplers.len() * multiplicities.len()).max(1).try_into().unwrap_or(1));
    // From the Born up, so that the first failure has the fewest partons.
    multiplicities.flat_map(|extra| samplers.iter().map(move |sampler| (extra, sampler))).try_for_each(
        |(extra, sampler)| {
            let all = sampler.states(extra..=extra, -2.0);
            let resolved = sampler.states(extra..=extra, -0.5).prop_filter("partons too close", limits::is_resolved);
            match property {
                Property::GaugeInvariance => run(each, all, 0.5..3.0, invariance::gauge),
                Property::LorentzInvariance => {
                    run(each, all, prop::array::uniform3(-2.0..2.0), invariance::lorentz::<E>)
                }
                Property::RoundTrip => run(each, all, Choice::among(tables.flavours, -4.0), |state, choice| {
                    round_trip::check::<E>(parts, state, choice)
                }),
                Property::Jacobian => run(each, resolved, Choice::among(tables.flavours, -2.0), |state, choice| {
                    jacobian::check(parts, state, choice)
                }),
                Property::Limits => run(
                    each,
                    resolved,
                    (Choice::among(tables.flavours, -1.0), limits::any_limit()),
                    |state, (choice, limit)| limits::check(parts, state, choice, limit),
                ),
                Property::Unitarity => {
                    run(each, all, (0..tables.max_extra, any::<u64>()), unitarity::earlier_branchings::<E>)?;
                    let few = if extra < 2 { each.div_ceil(100) } else { 0 };
                    run(few, resolved, Just(()), |state, ()| unitarity::no_emission_probability::<E>(parts, state))
                }
            }
        },
    )
}

fn run<T: Debug>(
    cases: u32,
    states: impl Strategy<Value = State>,
    details: impl Strategy<Value = T>,
    test: impl Fn(&State, T) -> Result<(), String>,
) -> Result<(), Failure> {
    let config = ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: cases.saturating_mul(20),
        max_local_rejects: cases.saturating_mul(10_000),
        ..ProptestConfig::default()
    };
    let outcome = TestRunner::new(config)
        .run(&(states, details), |(state, details)| test(&state, details).map_err(TestCaseError::fail));
    outcome.map_err(|error| match error {
        TestError::Fail(reason, (state, _)) => Failure { reason: reason.to_string(), state: Some(Box::new(state)) },
        TestError::Abort(reason) => Failure { reason: reason.to_string(), state: None },
    })
}

/// Whether two numbers agree within a relative tolerance.
fn agree(what: impl Display, found: f64, expected: f64, tolerance: f64) -> Result<(), String> {
    agree_within(what, found, expected, tolerance * expected.abs())
}

fn agree_within(what: impl Display, found: f64, expected: f64, margin: f64) -> Result<(), String> {
    let holds = (found - expected).abs() <= margin;
    if holds { Ok(()) } else { Err(format!("{what} is {found:e}, and should be {expected:e} ± {margin:.1e}")) }
}

/// Writes a module with one test for each [`Property`](crate::check::kit::Property) of a process.
///
/// ```
/// # use mops_core::{Virtuality, process, test_process};
/// process! { Strahlung: p p -> Z H + up to 1 j }
///
/// test_process!(strahlung: Strahlung);
/// test_process!(ordered_in_mass: Strahlung, Virtuality);
/// ```
#[macro_export]
macro_rules! test_process {
    ($module:ident: $process:ty $(,)?) => {
        $crate::test_process!($module: $process, $crate::TransverseMomentum);
    };
    ($module:ident: $process:ty, $variable:ty $(,)?) => {
        #[cfg(test)]
        mod $module {
            #[allow(unused_imports, reason = "the types may be given by their paths")]
            use super::*;

            $crate::test_process!(@tests $process, $variable;
                unitarity Unitarity, limits Limits, round_trip RoundTrip, jacobian Jacobian,
                gauge_invariance GaugeInvariance, lorentz_invariance LorentzInvariance);
        }
    };
    (@tests $process:ty, $variable:ty; $($name:ident $property:ident),*) => {$(
        #[test]
        fn $name() -> ::core::result::Result<(), $crate::kit::Failure> {
            $crate::kit::check::<$process, $variable>($crate::kit::Property::$property, 500)
        }
    )*};
}
