//! The cuts on a state's photons, which keep it away from their poles.

use arrayvec::ArrayVec;

use crate::kinematics::jets::{cylindrical, delta_r_squared};
use crate::numeric::real::Real;
use crate::state::leptons::is_charged_lepton;
use crate::state::{MAX_COLOURLESS, System};
use crate::tables::{Boson, CrossedFlavour, MAX_PARTONS, Tables};

/// Which partons may lie in the cone around a photon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Isolation {
    /// Frixione's smooth cone (hep-ph/9801442) with the exponent 1. Within every distance r under the cone's radius R,
    /// the partons have `Σ pT < ε pT(γ) (1 − cos r)/(1 − cos R)`. Soft gluons pass, and a collinear quark does not.
    Smooth,
    /// None may.
    Fixed,
}

/// The cuts that every photon must pass.
#[derive(Clone, Copy, Debug)]
pub struct PhotonCuts {
    /// The least transverse momentum, in GeV.
    pub pt: f64,
    /// The largest `|η|`, if there is one.
    pub eta: Option<f64>,
    /// The least `ΔR` to other photons and to charged leptons, and the radius of the cone for partons.
    pub dr: f64,
    /// Which partons may lie in that cone.
    pub isolation: Isolation,
    /// ε of the smooth cone: the largest share of the photon's transverse momentum that the whole cone may hold.
    pub epsilon: f64,
}

fn is_photon((id, _): CrossedFlavour) -> bool {
    Boson::of(id) == Some(Boson::Photon)
}

fn is_outgoing_charged_lepton((id, incoming): CrossedFlavour) -> bool {
    !incoming && is_charged_lepton(id.into())
}

/// Whether a process has an outgoing photon.
#[inline]
#[must_use]
pub fn has_photons(tables: &Tables) -> bool {
    tables.general.is_some() && tables.colourless[0].iter().copied().any(is_photon)
}

/// The number of a process's outgoing photons.
#[must_use]
pub fn photon_count(tables: &Tables) -> usize {
    tables.colourless[0].iter().filter(|&&flavour| is_photon(flavour)).count()
}

/// Whether a photon is a process's only colourless particle, so that the colourless system has no mass.
#[must_use]
pub fn has_lone_photon(tables: &Tables) -> bool {
    matches!(tables.colourless[0], &[only] if is_photon(only))
}

/// Whether a process has an outgoing charged lepton.
#[must_use]
pub fn has_charged_leptons(tables: &Tables) -> bool {
    tables.colourless.iter().copied().flatten().copied().any(is_outgoing_charged_lepton)
}

/// The number of pairs of a light outgoing quark and a photon that have `min(pT², pT(γ)²) ΔR²` under `kt2`. That is the distance of
/// the kT algorithm with R = 1.
pub(crate) fn quarks_near_photons<R: Real>(tables: &Tables, system: &System<R>, kt2: f64) -> usize {
    let particles = tables.colourless[system.colourless.species].iter().zip(system.colourless.momenta());
    let photons: ArrayVec<_, MAX_COLOURLESS> =
        particles.filter(|&(&flavour, _)| is_photon(flavour)).map(|(_, p)| cylindrical(p.as_f64())).collect();
    let near = |quark: [f64; 3]| {
        photons.iter().filter(|photon| quark[0].min(photon[0]) * delta_r_squared(photon, &quark) < kt2).count()
    };
    system.light().filter(|parton| !parton.is_gluon()).map(|quark| near(cylindrical(quark.p.as_f64()))).sum()
}

impl PhotonCuts {
    /// Whether all photons of a state pass. One with no photon does.
    #[inline]
    pub(crate) fn accept<R: Real>(self, tables: &Tables, system: &System<R>) -> bool {
        !has_photons(tables) || self.accept_each(tables.colourless[system.colourless.species], system)
    }

    fn accept_each<R: Real>(self, flavours: &[CrossedFlavour], system: &System<R>) -> bool {
        let place = |n: usize| cylindrical(system.colourless.momenta()[n].as_f64());
        (0..flavours.len()).filter(|&n| is_photon(flavours[n])).all(|own| {
            let photon @ [pt2, eta, _] = place(own);
            let must_be_apart =
                |&n: &usize| n < own && is_photon(flavours[n]) || is_outgoing_charged_lepton(flavours[n]);
            pt2 > self.pt * self.pt
                && self.eta.is_none_or(|most| eta.abs() < most)
                && (0..flavours.len())
                    .filter(must_be_apart)
                    .all(|n| delta_r_squared(&photon, &place(n)) > self.dr * self.dr)
                && self.is_isolated(&photon, system)
        })
    }

    /// Whether the partons in the cone around a photon are allowed there. The state has a history, and so few partons.
    fn is_isolated<R: Real>(self, photon: &[f64; 3], system: &System<R>) -> bool {
        let partons = system.light().map(|parton| cylindrical(parton.p.as_f64()));
        let distances = partons.map(|parton| (delta_r_squared(photon, &parton).sqrt(), parton[0].sqrt()));
        let inside: ArrayVec<_, MAX_PARTONS> = distances.filter(|&(r, _)| r <= self.dr).collect();
        match self.isolation {
            Isolation::Fixed => inside.is_empty(),
            // The sum only rises at a parton, so those distances are enough to try.
            Isolation::Smooth => inside.iter().all(|&(r, _)| {
                let within: f64 = inside.iter().filter(|&&(own, _)| own <= r).map(|&(_, pt)| pt).sum();
                within * (1.0 - self.dr.cos()) < self.epsilon * photon[0].sqrt() * (1.0 - r.cos())
            }),
        }
    }
}
