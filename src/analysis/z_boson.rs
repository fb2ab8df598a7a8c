//! The Z boson and its jets as the LHC measurements define them.

use super::observables::{delta_r, eta, mass, pt, sum};
use super::{Collision, FinalParticle, anti_kt_jets};

/// The radius within which a prompt photon is added to the nearest lepton.
const DRESSING: f64 = 0.1;

const LEAST_LEPTON_PT: f64 = 20.0;
const POLE: f64 = 91.2;

/// The PDG codes of the electron and the muon.
pub(super) const FLAVOURS: [u32; 2] = [11, 13];

/// The cuts that define a Z boson.
#[derive(Clone, Copy)]
pub(super) struct Selection {
    /// The window for the mass of the lepton pair, in GeV.
    pub mass: [f64; 2],
    /// The largest `|η|` of a lepton with its photons.
    pub lepton_eta: f64,
    /// The largest `|η|` of any lepton or photon that is looked at.
    pub particle_eta: f64,
    /// Whether nearby photons are added to the leptons.
    pub dressed: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Lepton {
    /// The lepton's index among the particles of the event.
    index: usize,
    pub id: i32,
    pub bare: [f64; 4],
    pub dressed: [f64; 4],
}

pub(super) struct ZBoson {
    pub leptons: [Lepton; 2],
    pub momentum: [f64; 4],
}

impl Selection {
    /// The pair of this flavour and opposite charges that lies within the window and nearest to the pole.
    pub fn find(self, collision: &Collision, flavour: u32) -> Option<ZBoson> {
        let prompt = |wanted: u32| {
            let particles = collision.particles.iter().enumerate();
            particles.filter(move |(_, p)| {
                p.is_prompt && p.id.unsigned_abs() == wanted && eta(p.momentum).abs() < self.particle_eta
            })
        };
        let mut leptons: Vec<_> = prompt(flavour)
            .map(|(index, p)| Lepton { index, id: p.id, bare: p.momentum, dressed: p.momentum })
            .collect();
        for (_, photon) in prompt(22).filter(|_| self.dressed) {
            let near = leptons
                .iter_mut()
                .map(|lepton| (delta_r(lepton.bare, photon.momentum), lepton))
                .filter(|near| near.0 < DRESSING);
            if let Some((_, lepton)) = near.min_by(|a, b| a.0.total_cmp(&b.0)) {
                lepton.dressed = sum([lepton.dressed, photon.momentum]);
            }
        }
        leptons.retain(|lepton| pt(lepton.dressed) >= LEAST_LEPTON_PT && eta(lepton.dressed).abs() < self.lepton_eta);
        let of_sign = |sign: i32| leptons.iter().copied().filter(move |lepton| lepton.id.signum() == sign);
        let pairs = of_sign(1)
            .flat_map(|a| of_sign(-1).map(move |b| ZBoson { leptons: [a, b], momentum: sum([a.dressed, b.dressed]) }));
        let distance = |z: &ZBoson| (mass(z.momentum) - POLE).abs();
        pairs
            .filter(|z| (self.mass[0]..self.mass[1]).contains(&mass(z.momentum)))
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// The Z of an event that has one in exactly one flavour.
    pub fn only(self, collision: &Collision) -> Option<ZBoson> {
        let [electrons, muons] = FLAVOURS.map(|flavour| self.find(collision, flavour));
        electrons.xor(muons)
    }
}

pub(super) fn is_visible(particle: &FinalParticle) -> bool {
    !matches!(particle.id.unsigned_abs(), 12 | 14 | 16)
}

impl ZBoson {
    /// Whether the particle with this index is one of the two leptons.
    pub fn has(&self, index: usize) -> bool {
        self.leptons.iter().any(|lepton| lepton.index == index)
    }

    /// The anti-kT jets of the particles that `takes` picks by their index, less those within `isolation` of a lepton.
    pub fn jets(
        &self,
        collision: &Collision,
        takes: impl Fn(usize, &FinalParticle) -> bool,
        [radius, least_pt, isolation]: [f64; 3],
    ) -> Vec<[f64; 4]> {
        let taken = collision.particles.iter().enumerate().filter(|&(index, particle)| takes(index, particle));
        let mut jets =
            anti_kt_jets(&taken.map(|(_, particle)| particle.momentum).collect::<Vec<_>>(), radius, least_pt);
        jets.retain(|&jet| self.leptons.iter().all(|lepton| delta_r(jet, lepton.bare) >= isolation));
        jets
    }
}
