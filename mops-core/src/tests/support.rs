//! Processes, random states and statistics that the tests share.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::branching::{Branching, Site};
use crate::evolution::{EvolutionVariable, TransverseMomentum};
use crate::history::{Context, Node};
use crate::kinematics::{Invariants, Momentum};
use crate::physics::Physics;
use crate::random::{Purpose, Random};
use crate::state::Parton;
use crate::statistics::Estimate;
use crate::{Process, process};

process! { pub TwoJets: e+ e- -> Z -> q qbar + up to 2 j }
process! { pub ThreeJets: e+ e- -> Z -> q qbar + up to 3 j }
process! { #[process(sqrt_s = 200)] pub FourJets: e+ e- -> Z/gamma -> q qbar + up to 4 j }
process! { pub Gluons: e+ e- -> Z -> q qbar + up to 3 g }
process! { pub Bottom: mu- mu+ -> Z -> b b~ + up to 3 j }

pub type Pt = TransverseMomentum;

pub fn defaults<P: Process>() -> Physics {
    Physics::defaults(P::tables())
}

pub fn context<P: Process, E: EvolutionVariable>(physics: &Physics) -> Context<f64, E> {
    Context::new(P::tables(), physics)
}

pub fn node<'a, E: EvolutionVariable>(context: &'a Context<f64, E>, partons: &[Parton<f64>]) -> Node<'a, f64, E> {
    context.history(partons).expect("a state of the process")
}

pub fn random(number: u64) -> Random {
    Random::new(1, Purpose::Event, number)
}

/// The same cases on every run.
pub fn cases(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

pub fn born(sqrt_s: f64, quark: i8, cos_theta: f64, phi: f64) -> Vec<Parton<f64>> {
    let p = Momentum::polar(sqrt_s / 2.0, cos_theta, phi);
    vec![Parton { id: quark, p }, Parton { id: -quark, p: p.reflected() }]
}

/// The free choices in one branching.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub site: prop::sample::Index,
    pub flavour: prop::sample::Index,
    pub x: f64,
    pub y: f64,
    pub phi: f64,
}

impl Choice {
    /// With `x/w` and `y/w` anywhere in `e^lowest` to `e^2`.
    pub fn any(lowest: f64) -> impl Strategy<Value = Self> {
        (any::<[prop::sample::Index; 2]>(), lowest..2.0, lowest..2.0, 0.0..std::f64::consts::TAU).prop_map(
            |([site, flavour], a, b, phi)| {
                let sum = 1.0 + a.exp() + b.exp();
                Self { site, flavour, x: a.exp() / sum, y: b.exp() / sum, phi }
            },
        )
    }

    pub fn site(&self, partons: &[Parton<f64>], splitting: bool) -> Site {
        *self.site.get(&Site::all(partons, splitting).collect::<Vec<_>>())
    }

    pub fn at(&self, site: Site, partons: &[Parton<f64>]) -> (Invariants<f64>, Branching<f64>) {
        let point = Invariants { s: site.invariant(partons), x: self.x, y: self.y };
        (point, site.branch(partons, point, self.phi, *self.flavour.get(site.flavours())))
    }
}

/// Partons from a Born state and unordered branchings, each with `x` and `y` down to about `e^lowest`.
pub fn states(
    sqrt_s: f64,
    extra: std::ops::RangeInclusive<usize>,
    lowest: f64,
    splitting: bool,
) -> impl Strategy<Value = Vec<Parton<f64>>> {
    (1..=5_i8, -1.0..1.0, 0.0..6.0, prop::collection::vec(Choice::any(lowest), extra)).prop_map(
        move |(quark, cos_theta, phi, choices)| {
            let mut partons = born(sqrt_s, quark, cos_theta, phi);
            for choice in choices {
                choice.at(choice.site(&partons, splitting), &partons).1.apply(&mut partons);
            }
            partons
        },
    )
}

/// Asserts agreement within four standard errors, and that those are small enough to show a relative error of `power`.
#[track_caller]
pub fn assert_agree(found: Estimate, expected: Estimate, power: f64) {
    let tolerance = 4.0 * found.error.hypot(expected.error);
    assert!((found.value - expected.value).abs() < tolerance, "{found:?} is not {expected:?}");
    assert!(tolerance < power * expected.value.abs(), "{found:?} and {expected:?} cannot show an error of {power}");
}

pub fn exactly(value: f64) -> Estimate {
    Estimate { value, error: 0.0 }
}

/// The midpoint rule.
pub fn integral(from: f64, to: f64, steps: u32, integrand: impl Fn(f64) -> f64) -> f64 {
    let width = (to - from) / f64::from(steps);
    (0..steps).map(|step| integrand(from + (f64::from(step) + 0.5) * width)).sum::<f64>() * width
}
