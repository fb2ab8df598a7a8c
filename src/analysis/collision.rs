//! An event as an analysis sees it, whichever program made it.

use mops_core::{Event, Particle};

use super::observables::sum;

/// Whether a PDG code is that of the top or the antitop.
pub(crate) fn is_top(id: i32) -> bool {
    id.unsigned_abs() == 6
}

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
    /// Whether Pythia has made it from the hard process's leptons or bosons, as by radiation or a τ's decay.
    pub(crate) is_from_boson: bool,
    /// Whether it is a top or comes from the decay of one. A hadronised event does not tell.
    pub(crate) is_from_top: bool,
}

impl FinalParticle {
    pub(crate) fn prompt(id: i32, momentum: [f64; 4]) -> Self {
        Self { id, momentum, is_prompt: true, is_from_boson: false, is_from_top: is_top(id) }
    }

    /// Whether it belongs to the colourless system of the hard process, and so to no jet.
    pub(crate) fn is_colourless(&self) -> bool {
        self.is_from_boson || self.is_prompt && matches!(self.id.unsigned_abs(), 11..=16 | 23..=25)
    }

    pub(crate) fn is_parton(&self) -> bool {
        matches!(self.id.unsigned_abs(), 1..=5 | 21)
    }
}

/// The final state of an event: partons and leptons, or hadrons and leptons.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Collision {
    /// The particles that do not decay, in no particular order.
    pub particles: Vec<FinalParticle>,
    /// The momenta of the tops and antitops, decayed or not.
    pub(crate) tops: Vec<[f64; 4]>,
    /// The incoming partons or leptons, where the source shows them.
    pub(crate) incoming: Vec<FinalParticle>,
    /// The PDG codes of the outgoing particles of the hard process, where a `HepMC` file marks them.
    pub(crate) hard_process: Vec<i32>,
    /// The PDG codes of the prompt τ leptons that a `HepMC` file shows as decayed.
    pub(crate) decayed_taus: Vec<i32>,
    /// The scale of the first step away from the Born, where that is known.
    pub(crate) first_scale: Option<f64>,
    /// Whether the event started from a state with extra partons, and not from a Born.
    pub(crate) is_non_shower: bool,
}

impl Collision {
    /// Takes on the particles of a generated event, and reuses the memory.
    pub(crate) fn set(&mut self, event: &Event) {
        let plain = |particle: &Particle| FinalParticle::prompt(particle.id, particle.momentum);
        self.particles.clear();
        self.particles.extend(event.colourless.iter().chain(&event.partons).map(plain));
        self.tops.clear();
        self.tops.extend(event.partons.iter().filter(|parton| is_top(parton.id)).map(|top| top.momentum));
        for top in event.resonances.iter().filter(|resonance| is_top(resonance.id)) {
            let partons = top.partons.iter().flatten().map(|n| event.colourless.len() + n);
            let products = top.leptons.into_iter().flatten().chain(partons);
            self.tops.push(sum(products.clone().map(|n| self.particles[n].momentum)));
            products.for_each(|n| self.particles[n].is_from_top = true);
        }
        self.incoming.clear();
        self.incoming.extend(event.incoming.iter().map(plain));
        self.first_scale = event.first_scale;
        self.is_non_shower = event.extra > 0;
    }
}
