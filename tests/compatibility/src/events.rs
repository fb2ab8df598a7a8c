//! Events and the other plain types, which `mops` and `mops_core` both export.

use std::fmt::Debug;
use std::ops::AddAssign;

use mops::{Estimate, Event, HardParton, Particle, Rambo, Resonance, Warning, Warnings};

use crate::{AutoTraits, Serde};

const _: fn(mops_core::Estimate, mops_core::Event, mops_core::HardParton) -> (Estimate, Event, HardParton) =
    |a, b, c| (a, b, c);
const _: fn(mops_core::Particle, mops_core::Rambo, mops_core::Resonance) -> (Particle, Rambo, Resonance) =
    |a, b, c| (a, b, c);
const _: fn(mops_core::Warning, mops_core::Warnings) -> (Warning, Warnings) = |a, b| (a, b);

implements!(Estimate: AutoTraits + Copy + Debug + Default + PartialEq + Serde);
has_fields!(Estimate { value: f64, error: f64 });
// It can be built and taken apart, so it cannot gain a field.
const _: Estimate = Estimate { value: 1.0, error: 0.0 };

implements!(Particle: AutoTraits + Copy + Debug + Default + PartialEq);
has_fields!(Particle { id: i32, momentum: [f64; 4], colour: u32, anticolour: u32 });

implements!(Resonance: AutoTraits + Clone + Debug + PartialEq);
has_fields!(Resonance { id: i32, leptons: Option<[usize; 2]> });

implements!(HardParton: AutoTraits + Copy + Debug + Default + PartialEq);
has_fields!(HardParton { id: i32, x: f64, xf: f64 });

implements!(Event: AutoTraits + Clone + Debug + Default + PartialEq);
has_fields!(Event {
    number: u64,
    weight: f64,
    variations: Vec<f64>,
    extra: usize,
    beams: [Particle; 2],
    incoming: [Particle; 2],
    colourless: Vec<Particle>,
    partons: Vec<Particle>,
    resonances: Vec<Resonance>,
    densities: Option<[HardParton; 2]>,
    alphas: f64,
    hard_scale: f64,
    start: f64,
    first_scale: Option<f64>,
    scales: Vec<f64>,
    warnings: Warnings,
});

implements!(Warning: AutoTraits + Copy + Debug + Eq);
has_variants!(Warning {
    Overweight,
    WeightedVeto,
    NotFinite,
    PartonLimit,
    NegativeDensity,
    VanishedDensity,
    UnstableInSingle,
    UnstableInDouble,
    UnresolvedFactor,
    RepairedMass,
    RepairedMomentum,
});
const _: fn(Warning) -> &'static str = Warning::name;
const _: fn(Warning) -> &'static str = Warning::description;

implements!(Warnings: AutoTraits + Copy + Debug + Default + Eq + AddAssign + Serde);

/// The iterator does not borrow the counts.
fn occurred(warnings: &Warnings) -> impl Iterator<Item = (Warning, u64)> + AutoTraits + use<> {
    warnings.occurred()
}

implements!(Rambo: AutoTraits + Iterator<Item = Vec<[f64; 4]>>);
const _: fn(f64, usize, u64) -> Option<Rambo> = Rambo::new;
const _: fn(&Rambo) -> f64 = Rambo::volume;
