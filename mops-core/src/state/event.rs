//! A finished event.

use crate::kinematics::Momentum;
use crate::state::warnings::Warnings;
use crate::state::{System, crossed};
use crate::tables::{Boson, Tables};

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
    /// The mass in GeV. Outgoing charged leptons and massive quarks have theirs; other partons and the beams' particles
    /// have none.
    pub mass: f64,
    /// Twice the helicity of an outgoing τ, so −1 or 1. Those of all other particles are summed over.
    pub helicity: Option<i8>,
}

/// A boson or a top that has decayed. A top comes before its W, and lists the products of that W too.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Resonance {
    /// The PDG code; 23 where a Z and a photon interfere.
    pub id: i32,
    /// The positions of its two leptons in [`Event::colourless`], or `None` if it became partons.
    pub leptons: Option<[usize; 2]>,
    /// The positions of its partons in [`Event::partons`]. It is `None` for a boson's decay to leptons, and in a process of one
    /// boson, `Z H` or `W H`, where a boson that has no leptons became all the outgoing partons.
    pub partons: Option<Vec<usize>>,
}

/// An incoming parton of an event's hard state, whose density is taken at [`Event::start`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct HardParton {
    /// The PDG code.
    pub id: i32,
    /// The parton's share of the beam's momentum.
    pub x: f64,
    /// `x f(x)`.
    pub xf: f64,
}

impl HardParton {
    #[doc(hidden)]
    #[must_use]
    pub fn new(id: i32, x: f64, xf: f64) -> Self {
        Self { id, x, xf }
    }
}

/// One showered event.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// With the seed and the settings, this number alone determines the event.
    pub number: u64,
    /// The mean over events is the cross section in pb, or the width of a decay in GeV.
    pub weight: f64,
    /// The further weights that `weights.scales` and `weights.pdf` ask for, in the order of `Settings::weight_names` after
    /// the nominal one.
    pub variations: Vec<f64>,
    /// The sample: 0 if the shower started from a Born state, n if from a non-shower state with n extra partons.
    pub extra: usize,
    /// The two beam particles; the first moves along +z. A decay has the boson, and then a particle with `id` 0.
    pub beams: [Particle; 2],
    /// What collides, in the same order: lepton beams themselves, or the partons after the shower's backward evolution.
    pub incoming: [Particle; 2],
    /// The outgoing particles without colour: photons, bosons on shell, and leptons.
    pub colourless: Vec<Particle>,
    /// The outgoing partons.
    pub partons: Vec<Particle>,
    /// The resonances that have decayed, in the process's order.
    pub resonances: Vec<Resonance>,
    /// The partons of the state that the shower started from, with hadron beams.
    pub densities: Option<[HardParton; 2]>,
    /// αs at `hard_scale`.
    pub alphas: f64,
    /// `t_fac` of the Born that the event descends from, in GeV².
    pub hard_scale: f64,
    /// The scale at which the shower started, in GeV².
    pub start: f64,
    /// The scale of the first step away from the Born in GeV², unless there was none or the state has no single path.
    pub first_scale: Option<f64>,
    /// The scale of each branching, in GeV².
    pub scales: Vec<f64>,
    /// What was counted while this event was made.
    pub warnings: Warnings,
}

impl Particle {
    pub(crate) fn plain(id: impl Into<i32>, momentum: Momentum) -> Self {
        let id: i32 = id.into();
        let mass = if matches!(id.abs(), 23..=25) { momentum.dot(momentum).sqrt() } else { 0.0 };
        Self { id, momentum: momentum.0, mass, ..Self::default() }
    }
}

impl Event {
    /// Lists the decayed bosons, once the colourless particles are there.
    fn set_resonances(&mut self, tables: &Tables) {
        // A lepton pair is charged if its codes do not cancel, and then has the sign of their sum.
        let charge = |leptons: &[Particle]| leptons.iter().map(|particle| particle.id).sum::<i32>().signum();
        let mut first = 0;
        self.resonances.clear();
        for leg in tables.outgoing_boson_legs() {
            let own = &self.colourless[first..first + leg.particles()];
            let id = match leg.bosons {
                [Boson::W] => 24 * charge(if own.is_empty() { &self.incoming } else { own }),
                [Boson::Higgs] => 25,
                [Boson::Photon] => 22,
                _ => 23,
            };
            // A boson at rest is the incoming particle.
            if leg.decays() && tables.beams.is_some() {
                self.resonances.push(Resonance {
                    id,
                    leptons: (own.len() == 2).then_some([first, first + 1]),
                    partons: None,
                });
            }
            first += leg.particles();
        }
    }

    /// Fills in the particles and their colour tags. A decay at rest has no `beams`.
    pub(crate) fn set_particles(&mut self, tables: &Tables, beams: Option<[i32; 2]>, sqrt_s: f64, system: &System) {
        let particles =
            tables.colourless[system.colourless.species].iter().zip(system.colourless.momenta().iter().copied());
        self.beams = match (beams, particles.clone().next()) {
            (None, Some((&(id, _), p))) => [Particle::plain(crossed(id), p.physical()), Particle::default()],
            (ids, _) => [0, 1].map(|n| Particle::plain(ids.unwrap_or_default()[n], Momentum::beams(sqrt_s)[n])),
        };
        self.incoming = self.beams;
        self.colourless.clear();
        self.colourless.extend(particles.filter(|(flavour, _)| !flavour.1).map(|(&(id, _), p)| Particle::plain(id, p)));
        self.set_resonances(tables);
        self.partons.clear();
        // A ring closes on the tag before the first.
        let mut open = if system.partons[0].is_gluon() { FIRST_TAG } else { 0 };
        let last = system.partons.len() - 1;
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
                let mass = parton.mass;
                self.partons.push(Particle { colour, anticolour, mass, ..Particle::plain(parton.id, parton.p) });
            }
        }
    }
}
