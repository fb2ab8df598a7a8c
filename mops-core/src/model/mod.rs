//! The Standard Model as the amplitudes and the shower need it: electroweak parameters, the strong coupling, and PDFs.

pub mod pdf;

use std::f64::consts::{PI, SQRT_2};

use num_complex::Complex64;

use crate::tables::{Boson, Charges, Tables};

/// (ħc)², in pb GeV².
pub(crate) const PICOBARN: f64 = 3.893_793_72e8;

pub(crate) const C_A: f64 = 3.0;
pub(crate) const C_F: f64 = 4.0 / 3.0;
pub(crate) const T_R: f64 = 0.5;

/// The electroweak parameters. Masses and widths are in GeV.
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
        }
    }
}

/// A boson's mass and width in GeV.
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

    /// The sum of the masses of the outgoing bosons that stay on shell.
    #[must_use]
    pub fn on_shell_mass(&self, tables: &Tables) -> f64 {
        tables.colourless[0].iter().filter(|&&(_, incoming)| !incoming).map(|&(id, _)| self.mass(id.into())).sum()
    }

    /// The mass of an incoming or outgoing particle.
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

/// The running coupling at one loop, which solves `dαs/d ln t = −b₀ αs²` with `b₀ = (33 − 2 n_f)/(12π)`:
///
/// ```text
/// 1/αs(t) = 1/αs(μ²) + b₀ ln(t/μ²)
/// ```
///
/// It is continuous at the [`THRESHOLDS`], where `n_f` changes, so `1/αs` is a broken line in `ln t`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RunningCoupling {
    /// The slope and the value at `ln t = 0` of `1/αs`, for five, four and three flavours.
    lines: [(f64, f64); 3],
}

impl RunningCoupling {
    pub fn new(at_z_mass: f64, z_mass: f64) -> Self {
        let slope = |flavours: f64| (33.0 - 2.0 * flavours) / (12.0 * PI);
        let through =
            |flavours, mass: f64, inverse: f64| (slope(flavours), inverse - slope(flavours) * 2.0 * mass.ln());
        let below = |(slope, offset): (f64, f64), flavours, mass: f64| {
            through(flavours, mass, offset + slope * 2.0 * mass.ln())
        };
        let five = through(5.0, z_mass, at_z_mass.recip());
        let four = below(five, 4.0, THRESHOLDS[1]);
        Self { lines: [five, four, below(four, 3.0, THRESHOLDS[0])] }
    }

    /// αs at `ln t`, which lies above the Landau pole.
    #[inline]
    pub fn at(&self, ln_t: f64) -> f64 {
        // Each line is steeper than the last, so the one that applies is the lowest.
        self.lines.iter().map(|(slope, offset)| offset + slope * ln_t).fold(f64::INFINITY, f64::min).recip()
    }

    /// The scale `t` at which αs has this value.
    pub fn scale(&self, alphas: f64) -> f64 {
        self.lines.iter().map(|(slope, offset)| (alphas.recip() - offset) / slope).fold(f64::MIN, f64::max).exp()
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn the_coupling_solves_its_renormalisation_group_equation() {
        let coupling = RunningCoupling::new(0.13, 91.188);
        let mut alphas = 0.13;
        let mut ln_t = 2.0 * 91.188_f64.ln();
        let step = 1e-5;
        for mass in [20.0, 4.0, 1.0_f64] {
            while ln_t > 2.0 * mass.ln() {
                let flavours = 3 + [1.5, 4.8].iter().filter(|&&threshold| (ln_t / 2.0).exp() > threshold).count();
                alphas += step * alphas * alphas * (11.0 - 2.0 / 3.0 * flavours as f64) / (4.0 * PI);
                ln_t -= step;
            }
            assert_relative_eq!(coupling.at(ln_t), alphas, max_relative = 1e-4);
            assert_relative_eq!(coupling.scale(coupling.at(ln_t)), ln_t.exp(), max_relative = 1e-12);
        }
    }
}
