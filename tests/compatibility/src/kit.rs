//! The feature `kit`.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use mops::kit::proptest::strategy::Strategy;
use mops::kit::{self, Failure, Property, State};
use mops::{EvolutionVariable, Particle, Process};

use crate::AutoTraits;

const _: fn(mops_core::kit::Failure, mops_core::kit::Property, mops_core::kit::State) -> (Failure, Property, State) =
    |a, b, c| (a, b, c);

implements!(Property: AutoTraits + Copy + Debug + Eq);
has_variants!(Property { Unitarity, Limits, RoundTrip, GaugeInvariance, LorentzInvariance });

implements!(Failure: AutoTraits + std::error::Error);
has_fields!(Failure { reason: String, state: Option<Box<State>> });

implements!(State: AutoTraits + Clone + Debug);
const _: fn(&State) -> usize = State::extra;
const _: fn(&State) -> Vec<Particle> = State::incoming;
const _: fn(&State) -> Vec<Particle> = State::outgoing;
const _: fn(&State) -> f64 = State::weight;

fn functions<P: Process, E: EvolutionVariable>(extra: RangeInclusive<usize>) -> [impl Strategy<Value = State>; 2] {
    let _: fn(Property, u32) -> Result<(), Failure> = kit::check::<P, E>;
    let _: fn(Property, u32) -> Result<(), Failure> = mops_core::kit::check::<P, E>;
    [kit::states::<P>(extra.clone()), mops_core::kit::states::<P>(extra)]
}

/// Tests inside a function are compiled and never run. Those of the kit take long, and run elsewhere.
#[allow(unnameable_test_items, reason = "the doc comment says why")]
fn every_form_of_test_process() {
    mops::test_process!(plain: crate::macros::Public);
    mops::test_process!(with_a_comma: crate::macros::Public,);
    mops::test_process!(with_a_variable: crate::macros::Public, mops::Virtuality);
    mops_core::test_process!(from_the_core: crate::macros::Public, mops::Virtuality,);
}
