//! A finished event, and the sums over many.

use std::ops::AddAssign;

use crate::context::Setup;
use crate::kinematics::Momentum;
use crate::state::{System, crossed};
use crate::statistics::Moments;
use crate::tables::MAX_PARTONS;
use crate::warnings::Warnings;

/// The first colour tag, by the custom of Les Houches files.
const FIRST_TAG: u32 = 501;

/// A particle of an event.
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
    /// The mean over events is the cross section in pb, or the width of a decay in GeV.
    pub weight: f64,
    /// The sample: 0 if the shower started from a Born state, n if from a non-shower state with n extra partons.
    pub extra: usize,
    /// The two beam particles; the first moves along +z. A decay has the boson, and then a particle with `id` 0.
    pub beams: [Particle; 2],
    /// What collides, in the same order: lepton beams themselves, or the partons after the shower's backward evolution.
    pub incoming: [Particle; 2],
    /// The outgoing particles without colour: bosons on shell, and the leptons from those that decay.
    pub colourless: Vec<Particle>,
    /// The outgoing partons.
    pub partons: Vec<Particle>,
    /// The scale at which the shower started, in GeV².
    pub start: f64,
    /// The scale of each branching, in GeV².
    pub scales: Vec<f64>,
    /// What was counted while this event was made.
    pub warnings: Warnings,
}

impl Particle {
    fn plain(id: impl Into<i32>, momentum: Momentum) -> Self {
        Self { id: id.into(), momentum: momentum.0, colour: 0, anticolour: 0 }
    }
}

impl Event {
    pub(crate) fn set_particles(&mut self, Setup { tables, physics, .. }: &Setup, system: &System) {
        let particles = tables.colourless[system.colourless.species].iter().zip(system.colourless.momenta);
        self.beams = match (tables.beams, particles.clone().next()) {
            (None, Some((&(id, _), p))) => [Particle::plain(crossed(id), p.physical()), Particle::default()],
            (ids, _) => [0, 1].map(|n| Particle::plain(ids.unwrap_or_default()[n], Momentum::beams(physics.sqrt_s)[n])),
        };
        self.incoming = self.beams;
        self.colourless.clear();
        self.colourless.extend(particles.filter(|(letter, _)| !letter.1).map(|(&(id, _), p)| Particle::plain(id, p)));
        self.partons.clear();
        // A ring closes on the tag before the first.
        let (last, mut open) = (system.partons.len() - 1, if system.partons[0].is_gluon() { FIRST_TAG } else { 0 });
        for ((n, parton), tag) in system.partons.iter().enumerate().zip(FIRST_TAG + 1..) {
            let colour = if parton.ends_chain() {
                0
            } else if n == last {
                FIRST_TAG
            } else {
                tag
            };
            let anticolour = std::mem::replace(&mut open, colour);
            if parton.incoming {
                let particle = Particle {
                    colour: anticolour,
                    anticolour: colour,
                    ..Particle::plain(crossed(parton.id), parton.p)
                };
                self.incoming[usize::from(particle.momentum[3] < 0.0)] = particle;
            } else {
                self.partons.push(Particle { colour, anticolour, ..Particle::plain(parton.id, parton.p) });
            }
        }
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
