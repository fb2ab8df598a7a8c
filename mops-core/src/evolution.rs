//! What the shower is ordered in.

use crate::kinematics::Invariants;
use crate::real::Real;
use crate::tables::{Antenna, Kind, Sector};

/// An evolution variable `t`, as a function of `x = s_ij/D` and `y = s_jk/D`. `D` is the antenna's invariant between
/// outgoing partons, `s_aj + s_ak` with one incoming, and `s_ab` with two.
pub trait EvolutionVariable: Send + Sync + 'static {
    /// Whether [`emission`](Self::emission) is homogeneous of degree 2. Otherwise it is of degree 1.
    const QUADRATIC: bool;

    /// A number `K ≥ 1` such that `t/D ≤ K min(x, y)` for emissions, and `t` is at most `K` times a pair's invariant.
    const BOUND: f64;

    /// `t/D` for the emission of the gluon j.
    fn emission(x: f64, y: f64) -> f64;

    /// `t` over the pair's invariant in a splitting or conversion, from the one of x and y that is not the pair's.
    fn splitting(other: f64) -> f64;
}

/// Transverse momentum: `t = s_ij s_jk/D` for every branching.
pub struct TransverseMomentum;

impl EvolutionVariable for TransverseMomentum {
    const QUADRATIC: bool = true;
    const BOUND: f64 = 1.0;

    #[inline]
    fn emission(x: f64, y: f64) -> f64 {
        x * y
    }

    #[inline]
    fn splitting(other: f64) -> f64 {
        other
    }
}

/// Antenna virtuality: `t = 2 min(s_ij, s_jk)` for an emission, and the pair's invariant otherwise.
pub struct Virtuality;

impl EvolutionVariable for Virtuality {
    const QUADRATIC: bool = false;
    const BOUND: f64 = 2.0;

    #[inline]
    fn emission(x: f64, y: f64) -> f64 {
        2.0 * x.min(y)
    }

    #[inline]
    fn splitting(_: f64) -> f64 {
        1.0
    }
}

/// The scale `t` of a branching.
#[inline]
pub(crate) fn scale<E: EvolutionVariable, R: Real>(antenna: Antenna, point: Invariants<R>) -> f64 {
    let (x, y) = (point.x.as_f64(), point.y.as_f64());
    let over_d = match antenna {
        Antenna(_, kind) if kind.is_emission() => E::emission(x, y),
        Antenna(Sector::IF, Kind::Splitting) => y * E::splitting(x),
        _ => x * E::splitting(y),
    };
    (point.s / point.z).as_f64() * over_d
}
