//! The kernels of the global antenna shower: `P = 4π αs C F(x, y)/s`.

pub(crate) mod branching;
pub(crate) mod chart;
pub(crate) mod evolution;
pub(crate) mod recoil;

use crate::kinematics::Invariants;
use crate::model::{C_A, C_F, T_R, THRESHOLDS};
use crate::numeric::real::Real;
use crate::tables::Kind::{GluonFromQuark, GluonGluon, GluonQuark, QuarkFromGluon, QuarkGluon, QuarkQuark, Splitting};
use crate::tables::Sector::{FF, IF, II};
use crate::tables::{Antenna, Id, Kind};

/// The colour factors of gluon emission.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    /// `2 C_F` next to a quark and `C_A` next to a gluon, so that both collinear limits are exact.
    ExactLimits,
    /// `C_A` for every emission.
    Leading,
}

impl Kind {
    #[inline]
    pub(crate) fn is_emission(self) -> bool {
        matches!(self, QuarkQuark | QuarkGluon | GluonQuark | GluonGluon)
    }
}

impl Antenna {
    /// A short name, such as `FF-qg`.
    pub(crate) fn name(self) -> String {
        format!("{:?}-{}", self.0, ["qq", "qg", "gq", "gg", "split", "q<g", "g<q"][self.1 as usize])
    }

    /// `C·F`, for one flavour of j.
    #[inline]
    pub(crate) fn function<R: Real>(self, colour: Colour, point: Invariants<R>) -> f64 {
        let (x, y, z, w) = (point.x.as_f64(), point.y.as_f64(), point.z.as_f64(), point.w().as_f64());
        let (x1, y1, xy) = (1.0 - x, 1.0 - y, x * y);
        let function = match (self.0, self.1) {
            (FF | II, QuarkQuark) => (2.0 * w + x * x + y * y) / xy + 1.0,
            (FF, QuarkGluon | GluonQuark) => (1.0 + y1 * y1 + x1 * w * w + x1.powi(3)) / (2.0 * xy) + y1 * (w - x) / y,
            (FF, GluonGluon) => {
                (1.0 + w.powi(3) + x1.powi(3) + y1.powi(3)) / (2.0 * xy)
                    + y1 * (1.0 - 2.0 * x - y / 2.0) / y
                    + x1 * (1.0 - 2.0 * y - x / 2.0) / x
            }
            (FF, Splitting) => (w * w + y * y) / (2.0 * x),
            (IF, QuarkQuark) => (1.0 + x1 * x1) * (1.0 + z * z) / (2.0 * xy),
            (IF, QuarkGluon) => (x1.powi(3) + z * z) / xy + (1.0 - 2.0 * x) / y + (3.0 + 2.0 * x - x * x - y) / 2.0,
            (IF, GluonQuark) => (1.0 + x1 * x1) * (1.0 + z.powi(3)) / (2.0 * xy) + (1.0 + y.powi(3)) / (x * z),
            (IF, GluonGluon) => {
                (x1.powi(3) + z.powi(3)) / xy + (1.0 + y.powi(3)) / (x * z) + (1.0 - 2.0 * x) / y + 3.0 - 2.0 * y
            }
            (_, Splitting) => z * (x * x + x1 * x1) / (2.0 * y),
            (II, GluonQuark | QuarkGluon) => {
                (1.0 + x1 * x1 + y1 * z * z + y1.powi(3)) / (2.0 * xy) + (1.0 + y.powi(3)) / (x * y1)
            }
            (II, GluonGluon) => {
                (1.0 + z.powi(3) + x1.powi(3) + y1.powi(3)) / (2.0 * xy)
                    + (1.0 + y.powi(3)) / (x * y1)
                    + (1.0 + x.powi(3)) / (y * x1)
            }
            (_, QuarkFromGluon) => (z * z + (1.0 - z).powi(2)) / x,
            (_, GluonFromQuark) => (1.0 + (1.0 - z).powi(2)) / (2.0 * x * z),
        };
        let charge = match (self.1, colour) {
            (QuarkGluon, Colour::ExactLimits) => (2.0 * C_F * y + C_A * x) / (x + y),
            (GluonQuark, Colour::ExactLimits) => (2.0 * C_F * x + C_A * y) / (x + y),
            _ => self.largest_charge(colour),
        };
        charge * function
    }

    /// The largest `C`.
    #[inline]
    pub(crate) fn largest_charge(self, colour: Colour) -> f64 {
        match (self.1, colour) {
            (Splitting | QuarkFromGluon, _) => 2.0 * T_R,
            (GluonFromQuark, _) | (QuarkQuark, Colour::ExactLimits) => 2.0 * C_F,
            _ => C_A,
        }
    }

    /// `P` at αs = 1, for massless quarks and before the Jacobian of the recoil.
    #[inline]
    pub(crate) fn kernel<R: Real>(self, colour: Colour, point: Invariants<R>) -> f64 {
        4.0 * std::f64::consts::PI * self.function(colour, point) / point.s.as_f64()
    }
}

/// What the mass of the quark Q leaves of the rate of `g → Q Q̄`, where the pair has the squared mass `s`:
///
/// ```text
/// θ = β (3 − β²)/2,   β = √(1 − 4m²/s),   and 0 under the threshold
/// ```
///
/// That is the quasi-collinear splitting function `T_R [ζ² + (1−ζ)² + 2m²/s]`, integrated over `|2ζ − 1| < β`, over the
/// same for `m = 0`. Only c and b have a mass.
#[inline]
pub(crate) fn mass_suppression(quark: Id, s: f64) -> f64 {
    let mass = match quark.unsigned_abs() {
        4 => THRESHOLDS[0],
        5 => THRESHOLDS[1],
        _ => return 1.0,
    };
    let threshold = 4.0 * mass * mass;
    if s <= threshold {
        return 0.0;
    }
    let beta_squared = 1.0 - threshold / s;
    beta_squared.sqrt() * (3.0 - beta_squared) / 2.0
}
