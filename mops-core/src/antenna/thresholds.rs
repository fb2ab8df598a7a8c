//! The mass of c and b, in the one place where the massless shower feels it: the splitting of an outgoing gluon.

use crate::model::THRESHOLDS;
use crate::numeric::real::Real;
use crate::state::Parton;
use crate::tables::{Antenna, Id, Kind};

/// What the quarks' mass leaves of the rate of the branching into `[i, j, k]`. It is 1 unless an outgoing gluon splits.
#[inline]
pub(crate) fn mass_suppression<R: Real>(antenna: Antenna, [i, j, k]: [&Parton<R>; 3]) -> f64 {
    if antenna.kind() == Kind::Splitting {
        pair_suppression(j.id, j.p.invariant([i, k][antenna.changing()].p).as_f64())
    } else {
        1.0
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
pub(crate) fn pair_suppression(quark: Id, s: f64) -> f64 {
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
