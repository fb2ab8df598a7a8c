//! The electroweak parameters and the strong coupling.

use std::f64::consts::{PI, SQRT_2};

use num_complex::Complex64;

use crate::tables::{Boson, Charges, Tables};

/// The mass of the Z in GeV.
pub(crate) const Z_MASS: f64 = 91.188;
const Z_WIDTH: f64 = 2.441_404;
const W_WIDTH: f64 = 2.0476;
const HIGGS_MASS: f64 = 125.0;
const HIGGS_WIDTH: f64 = 6.382_339_34e-3;
const ALPHA: f64 = 1.0 / 132.507;
const FERMI: f64 = 1.166_39e-5;

/// (ħc)², in pb GeV².
pub(crate) const PICOBARN: f64 = 3.893_793_72e8;

pub(crate) const C_A: f64 = 3.0;
pub(crate) const C_F: f64 = 4.0 / 3.0;
pub(crate) const T_R: f64 = 0.5;

/// `sin²θ_W = 1 − m_W²/m_Z²`, with `m_W` from α, `G_F` and `m_Z` at tree level.
fn weak_mixing() -> f64 {
    0.5 - (0.25 - PI * ALPHA / (SQRT_2 * FERMI * Z_MASS * Z_MASS)).sqrt()
}

/// `αs/(3π v)` at αs = 1: the coupling of the Higgs boson to gluons for an infinite top mass.
pub(crate) fn higgs_gluon_coupling() -> f64 {
    (SQRT_2 * FERMI).sqrt() / (3.0 * PI)
}

impl Boson {
    /// The mass and the width in GeV.
    #[inline]
    pub(crate) fn pole(self) -> (f64, f64) {
        match self {
            Self::Photon => (0.0, 0.0),
            Self::Z => (Z_MASS, Z_WIDTH),
            Self::W => (Z_MASS * (1.0 - weak_mixing()).sqrt(), W_WIDTH),
            Self::Higgs => (HIGGS_MASS, HIGGS_WIDTH),
        }
    }

    /// The coupling to one chirality of a fermion.
    pub(crate) fn coupling(self, charges: Charges, right_handed: bool) -> f64 {
        let charge = f64::from(charges.thirds) / 3.0;
        let isospin = if right_handed { 0.0 } else { f64::from(charges.halves) / 2.0 };
        let sin2 = weak_mixing();
        let in_units_of_e = match self {
            Self::Photon => charge,
            Self::Z => (isospin - charge * sin2) / (sin2 * (1.0 - sin2)).sqrt(),
            Self::W if !right_handed => (2.0 * sin2).sqrt().recip(),
            Self::W | Self::Higgs => 0.0,
        };
        (4.0 * PI * ALPHA).sqrt() * in_units_of_e
    }

    /// `1/(s − m² + i m Γ)`.
    pub(crate) fn propagator(self, s: f64) -> Complex64 {
        let (mass, width) = self.pole();
        Complex64::new(s - mass * mass, mass * width).inv()
    }
}

impl Tables {
    /// The mass and the width in GeV of the process's heaviest boson, or of the Z if that is the photon.
    #[must_use]
    pub fn resonance(&self) -> (f64, f64) {
        let mut poles = self.exchanges.iter().map(|exchange| exchange.boson.pole());
        poles.find(|&(mass, _)| mass > 0.0).unwrap_or(Boson::Z.pole())
    }
}

/// The masses, in GeV, at which c and b leave the running.
pub const THRESHOLDS: [f64; 2] = [1.5, 4.8];

/// The one-loop running coupling. `1/αs` is a broken line in `ln t`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RunningCoupling {
    /// The slope and the value at `ln t = 0` of `1/αs`, for five, four and three flavours.
    lines: [(f64, f64); 3],
}

impl RunningCoupling {
    pub fn new(at_z_mass: f64) -> Self {
        let slope = |flavours: f64| (33.0 - 2.0 * flavours) / (12.0 * PI);
        let through =
            |flavours, mass: f64, inverse: f64| (slope(flavours), inverse - slope(flavours) * 2.0 * mass.ln());
        let below = |(slope, offset): (f64, f64), flavours, mass: f64| {
            through(flavours, mass, offset + slope * 2.0 * mass.ln())
        };
        let five = through(5.0, Z_MASS, at_z_mass.recip());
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
        let coupling = RunningCoupling::new(0.13);
        let (mut alphas, mut ln_t, step) = (0.13, 2.0 * Z_MASS.ln(), 1e-5);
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
