//! A finished event, and the sums over many.

use std::ops::AddAssign;

use crate::real::Real;
use crate::state::Parton;
use crate::statistics::Moments;
use crate::tables::MAX_PARTONS;
use crate::warnings::Warnings;

/// The first colour tag, by the custom of Les Houches files.
const FIRST_TAG: u32 = 501;

/// A beam particle or an outgoing parton.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Particle {
    /// The PDG code.
    pub id: i32,
    /// `[E, px, py, pz]` in GeV.
    pub momentum: [f64; 4],
    /// The tag of the colour line that it carries, or 0.
    pub colour: u32,
    /// The tag of the anticolour line that it carries, or 0.
    pub anticolour: u32,
}

/// One showered event.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// With the seed and the settings, this number alone determines the event.
    pub number: u64,
    /// In pb: the mean over events is the cross section.
    pub weight: f64,
    /// The sample: 0 if the shower started from a Born state, n if from a non-shower state with n extra partons.
    pub extra: usize,
    /// The two colliding particles; the first moves along +z.
    pub incoming: [Particle; 2],
    /// The outgoing partons, in colour order.
    pub partons: Vec<Particle>,
    /// The scale at which the shower started, in GeV².
    pub start: f64,
    /// The scale of each branching, in GeV².
    pub scales: Vec<f64>,
    /// What was counted while this event was made.
    pub warnings: Warnings,
}

impl Event {
    pub(crate) fn set_partons<R: Real>(&mut self, partons: &[Parton<R>]) {
        let mut anticolour = 0;
        let tagged = partons.iter().zip(FIRST_TAG..).map(|(parton, tag)| {
            let colour = if parton.ends_chain() { 0 } else { tag };
            let anticolour = std::mem::replace(&mut anticolour, colour);
            Particle { id: parton.id.into(), momentum: parton.p.as_f64(), colour, anticolour }
        });
        self.partons.clear();
        self.partons.extend(tagged);
    }
}

/// Counts and sums of weights over events.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub(crate) weights: Moments,
    pub(crate) samples: [Moments; MAX_PARTONS],
    negative: u64,
    /// All that the events counted.
    pub warnings: Warnings,
}

impl Tally {
    /// Counts one event.
    pub fn add(&mut self, event: &Event) {
        self.weights.add(event.weight);
        self.samples[event.extra].add(event.weight);
        self.negative += u64::from(event.weight < 0.0);
        self.warnings += event.warnings;
    }

    /// The share of events with a weight under zero.
    #[must_use]
    pub fn negative_weight_fraction(&self) -> f64 {
        self.negative as f64 / self.weights.count as f64
    }

    /// `(Σw)² / (N Σw²)`: 1 for equal weights.
    #[must_use]
    pub fn effective_sample_fraction(&self) -> f64 {
        // Equal weights can round to just over 1.
        (self.weights.sum.powi(2) / (self.weights.count as f64 * self.weights.squares)).min(1.0)
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.weights += other.weights;
        self.samples.iter_mut().zip(other.samples).for_each(|(sample, more)| *sample += more);
        self.negative += other.negative;
        self.warnings += other.warnings;
    }
}
