//! The Standard Model as the amplitudes and the shower need it: electroweak parameters, the strong coupling, and PDFs.

mod coupling;
mod mixing;
pub mod pdf;
pub(crate) mod top_decay;

use std::f64::consts::{PI, SQRT_2};

use num_complex::Complex64;

pub use self::coupling::Loops;
pub(crate) use self::coupling::RunningCoupling;
pub use self::mixing::Mixing;
use crate::tables::{BOTTOM, Boson, Charges, Coupling, Id, TOP, Tables};

/// (ħc)², in pb GeV².
pub(crate) const PICOBARN: f64 = 3.893_793_72e8;

pub(crate) const C_A: f64 = 3.0;
pub(crate) const C_F: f64 = 4.0 / 3.0;
pub(crate) const T_R: f64 = 0.5;

/// The electroweak parameters, and the masses of the quarks. Masses and widths are in GeV.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each field is a run-card key, and described there")]
pub struct Model {
    pub inverse_alpha: f64,
    pub fermi: f64,
    pub z_mass: f64,
    pub z_width: f64,
    pub w_width: f64,
    pub higgs_mass: f64,
    pub higgs_width: f64,
    pub tau_yukawa_mass: f64,
    pub top_mass: f64,
    pub top_width: f64,
    pub bottom_mass: f64,
    pub ckm: Option<Mixing>,
}

impl Default for Model {
    fn default() -> Self {
        Self {
            inverse_alpha: 132.507,
            fermi: 1.166_39e-5,
            z_mass: 91.188,
            z_width: 2.441_404,
            w_width: 2.0476,
            higgs_mass: 125.0,
            higgs_width: 6.382_339_34e-3,
            tau_yukawa_mass: 1.777,
            top_mass: 173.0,
            top_width: 1.4915,
            bottom_mass: 0.0,
            ckm: None,
        }
    }
}

/// A particle's mass and width in GeV.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pole {
    pub mass: f64,
    pub width: f64,
}

impl Pole {
    /// The propagator with a fixed width, `1/(s − m² + i m Γ)`.
    #[inline]
    pub fn propagator(self, s: f64) -> Complex64 {
        Complex64::new(s - self.mass * self.mass, self.mass * self.width).inv()
    }
}

impl Model {
    /// `sin²θ_W = 1 − m_W²/m_Z²`, with `m_W` from α, `G_F` and `m_Z` at tree level. Not a number if they allow none.
    #[must_use]
    pub fn weak_mixing(&self) -> f64 {
        0.5 - (0.25 - PI / (self.inverse_alpha * SQRT_2 * self.fermi * self.z_mass * self.z_mass)).sqrt()
    }

    /// The vacuum expectation value of the Higgs field, `v = (√2 G_F)^−½`.
    pub(crate) fn vacuum(&self) -> f64 {
        (SQRT_2 * self.fermi).sqrt().recip()
    }

    /// `αs/(3π v)` at αs = 1: the coupling of the Higgs boson to gluons for an infinite top mass.
    pub(crate) fn higgs_gluon_coupling(&self) -> f64 {
        (3.0 * PI * self.vacuum()).recip()
    }

    pub(crate) fn pole(&self, boson: Boson) -> Pole {
        let (mass, width) = match boson {
            Boson::Photon => (0.0, 0.0),
            Boson::Z => (self.z_mass, self.z_width),
            Boson::W => (self.z_mass * (1.0 - self.weak_mixing()).sqrt(), self.w_width),
            Boson::Higgs => (self.higgs_mass, self.higgs_width),
        };
        Pole { mass, width }
    }

    /// The pole in the propagators of a process. A boson that is among its external particles has no width.
    pub(crate) fn pole_in(&self, tables: &Tables, boson: Boson) -> Pole {
        let is_external = tables.colourless[0].iter().any(|&(id, _)| Boson::of(id) == Some(boson));
        let pole = self.pole(boson);
        if is_external { Pole { width: 0.0, ..pole } } else { pole }
    }

    /// The mass of a parton of a process. A b has one only where the spec names it.
    pub(crate) fn parton_mass(&self, tables: &Tables, id: Id) -> f64 {
        match id.abs() {
            TOP => self.top_mass,
            BOTTOM if tables.has_massive(BOTTOM) => self.bottom_mass,
            _ => 0.0,
        }
    }

    /// The pole of the b or the top in the propagators of a process. A top has its width unless it is an external particle.
    pub(crate) fn quark_pole_in(&self, tables: &Tables, quark: Id) -> Pole {
        let width = if quark == TOP && !tables.has_massive(TOP) { self.top_width } else { 0.0 };
        Pole { mass: self.parton_mass(tables, quark), width }
    }

    /// The pole of the massive one among some bosons, or else of the Z.
    pub(crate) fn resonance(&self, bosons: &[Boson]) -> Pole {
        self.pole(bosons.iter().copied().find(|&boson| boson != Boson::Photon).unwrap_or(Boson::Z))
    }

    /// The mass of the process's first boson, or of the Z if that is a photon or there is none.
    #[must_use]
    pub fn resonance_mass(&self, tables: &Tables) -> f64 {
        if let (None, Some(_), &[(at_rest, _), ..]) = (tables.beams, tables.general, tables.colourless[0]) {
            return self.mass(at_rest.into());
        }
        self.resonance(tables.boson_legs.first().map_or(&[], |leg| leg.bosons)).mass
    }

    /// The sum of the masses of the outgoing bosons that stay on shell, and of the massive quarks.
    #[must_use]
    pub fn on_shell_mass(&self, tables: &Tables) -> f64 {
        let bosons = tables.colourless[0].iter().filter(|particle| !particle.1).map(|&(id, _)| self.mass(id.into()));
        bosons.chain(tables.massive_quarks().iter().map(|&quark| self.parton_mass(tables, quark))).sum()
    }

    /// The mass of an incoming or outgoing particle without colour.
    pub(crate) fn mass(&self, id: i32) -> f64 {
        let bosons = [(23, Boson::Z), (24, Boson::W), (25, Boson::Higgs)];
        bosons.iter().find(|(code, _)| *code == id.unsigned_abs()).map_or(0.0, |&(_, boson)| self.pole(boson).mass)
    }

    /// A boson's couplings to the left- and the right-handed state of a fermion. The Higgs boson meets only the τ.
    pub(crate) fn couplings(&self, boson: Boson, charges: Charges) -> [f64; 2] {
        let charge = f64::from(charges.thirds) / 3.0;
        let isospin = f64::from(charges.halves) / 2.0;
        let e = (4.0 * PI / self.inverse_alpha).sqrt();
        let sin2 = self.weak_mixing();
        match boson {
            Boson::Photon => [e * charge; 2],
            Boson::Z => [isospin, 0.0].map(|isospin| e * (isospin - charge * sin2) / (sin2 * (1.0 - sin2)).sqrt()),
            Boson::W => [e / (2.0 * sin2).sqrt(), 0.0],
            Boson::Higgs => [self.tau_yukawa_mass / self.vacuum(); 2],
        }
    }

    /// The value of a vertex's coupling, for left- and for right-handed fermions.
    pub(crate) fn coupling(&self, coupling: Coupling) -> [f64; 2] {
        let e = (4.0 * PI / self.inverse_alpha).sqrt();
        let sin2 = self.weak_mixing();
        let to_w = |boson| if boson == Boson::Photon { e } else { e * ((1.0 - sin2) / sin2).sqrt() };
        [match coupling {
            Coupling::Fermion(Boson::Higgs, charges) => -self.couplings(Boson::Higgs, charges)[0],
            Coupling::Fermion(boson, charges) => return self.couplings(boson, charges),
            Coupling::QuarkYukawa(TOP) => -self.top_mass / self.vacuum(),
            Coupling::QuarkYukawa(_) => -self.bottom_mass / self.vacuum(),
            Coupling::Strong(sign) => sign.into(),
            Coupling::Triple(boson) => to_w(boson),
            Coupling::Quartic(first, second) => -to_w(first) * to_w(second),
            Coupling::FourW => e * e / sin2,
            Coupling::HiggsVector(boson, power) => 2.0 * self.pole(boson).mass.powi(2) / self.vacuum().powi(power),
            Coupling::HiggsSelf(power) => -3.0 * self.higgs_mass.powi(2) / self.vacuum().powi(power),
        }; 2]
    }
}

/// What turns GeV⁻² into the pb of a cross section, or 1 for the width of a decay in GeV.
pub(crate) fn unit(tables: &Tables) -> f64 {
    if tables.beams.is_some() { PICOBARN } else { 1.0 }
}

/// The flux factor of a lepton collision or a decay. A width is the mean over the boson's charges.
pub(crate) fn flux(tables: &Tables, sqrt_s: f64) -> f64 {
    2.0 * sqrt_s * if tables.beams.is_some() { sqrt_s } else { tables.colourless.len() as f64 }
}

/// The masses of c and b in GeV: where they leave the running of αs, and in the thresholds of `g → Q Q̄`.
pub const THRESHOLDS: [f64; 2] = [1.5, 4.8];
