//! What the shower is ordered in.

use crate::kinematics::Invariants;
use crate::numeric::real::Real;
use crate::tables::Antenna;

/// An evolution variable `t`, as a function of `x = s_ij/S` and `y = s_jk/S` for the branching `I K → i j k`. `S` is the
/// antenna's invariant between outgoing partons, `s_aj + s_ak` with one incoming, and `s_ab` with two.
///
/// These invariants are those from before global recoil rescales the outgoing daughters.
///
/// The shower, the histories and the non-shower samples all follow from these items. mops refuses a variable that
/// breaks what it promises in `QUADRATIC` or `BOUND`.
pub trait EvolutionVariable: Send + Sync + 'static {
    /// The value of the run-card key `evolution` that picks it.
    const NAME: &'static str;

    /// Whether [`emission`](Self::emission) is homogeneous of degree 2. Otherwise it is of degree 1.
    const QUADRATIC: bool;

    /// A number `K ≥ 1` such that `t/S ≤ K min(x, y)` for emissions, and `t` is at most `K` times a pair's invariant.
    const BOUND: f64;

    /// `t/S` for the emission of the gluon j.
    fn emission(x: f64, y: f64) -> f64;

    /// `t` over the pair's invariant in a splitting or conversion, from the one of x and y that is not the pair's.
    fn splitting(other: f64) -> f64;
}

/// Transverse momentum: `t = s_ij s_jk/S` for every branching.
pub struct TransverseMomentum;

impl EvolutionVariable for TransverseMomentum {
    const NAME: &'static str = "pt";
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
    const NAME: &'static str = "mass";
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

/// The first broken promise that a grid of points shows. It would leave holes in the shower's phase space.
pub(crate) fn flaw<E: EvolutionVariable>() -> Option<String> {
    const SLACK: f64 = 1.0 + 1e-9;
    if !(1.0..=100.0).contains(&E::BOUND) {
        return Some(format!("`BOUND` is {}, and must lie between 1 and 100", E::BOUND));
    }
    let degree = 1 + i32::from(E::QUADRATIC);
    let grid = || (0..60).map(|n| 1.0 / (1.0 + (f64::from(n - 20) / 2.0).exp()));
    grid().flat_map(|x| grid().map(move |y| (x, y))).find_map(|(x, y)| {
        let emission = E::emission(x, y);
        let splitting = E::splitting(y);
        let scaled = x.powi(degree) * E::emission(1.0, y / x);
        let why = if !(emission > 0.0 && splitting > 0.0) {
            "`emission` or `splitting` is not positive"
        } else if !(SLACK.recip()..SLACK).contains(&(emission / scaled)) {
            "`emission` is not homogeneous of the degree that `QUADRATIC` states"
        } else if splitting.max(emission / x.min(y)) > E::BOUND * SLACK {
            "`emission` over min(x, y), or `splitting`, exceeds `BOUND`"
        } else {
            return None;
        };
        Some(format!("at x = {x:.3e} and y = {y:.3e}, {why}"))
    })
}

/// The scale `t` of a branching.
#[inline]
pub(crate) fn scale<E: EvolutionVariable, R: Real>(antenna: Antenna, point: Invariants<R>) -> f64 {
    let (x, y) = (point.x.as_f64(), point.y.as_f64());
    let over_denominator = match antenna {
        antenna if antenna.kind().is_emission() => E::emission(x, y),
        Antenna::XGSplitIF => y * E::splitting(x),
        _ => x * E::splitting(y),
    };
    (point.s / point.z).as_f64() * over_denominator
}
