//! An event as an analysis sees it, whichever program made it.

use mops_core::{Event, Particle};

/// A particle that does not decay.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FinalParticle {
    /// The PDG code.
    pub id: i32,
    /// `[E, px, py, pz]` in GeV.
    pub momentum: [f64; 4],
    /// False if it comes from the decay of a hadron or a τ.
    pub is_prompt: bool,
}

impl FinalParticle {
    pub(crate) fn prompt(id: i32, momentum: [f64; 4]) -> Self {
        Self { id, momentum, is_prompt: true }
    }

    pub(crate) fn is_parton(&self) -> bool {
        matches!(self.id.unsigned_abs(), 1..=5 | 21)
    }
}

/// The final state of an event: partons and leptons, or hadrons and leptons.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Collision {
    /// In no particular order.
    pub particles: Vec<FinalParticle>,
    /// What collides, at parton level.
    pub(crate) incoming: Vec<FinalParticle>,
    /// What a `HepMC` file shows of the hard process beyond the final state: its outgoing particles, and its decayed τ.
    pub(crate) hard_process: Vec<i32>,
    pub(crate) decayed_taus: Vec<i32>,
    /// The scale of the first step away from the Born, where that is known.
    pub(crate) first_scale: Option<f64>,
    pub(crate) is_non_shower: bool,
}

impl Collision {
    pub(crate) fn set(&mut self, event: &Event) {
        let plain = |particle: &Particle| FinalParticle::prompt(particle.id, particle.momentum);
        self.particles.clear();
        self.particles.extend(event.colourless.iter().chain(&event.partons).map(plain));
        self.incoming.clear();
        self.incoming.extend(event.incoming.iter().map(plain));
        self.first_scale = event.first_scale;
        self.is_non_shower = event.extra > 0;
    }
}
