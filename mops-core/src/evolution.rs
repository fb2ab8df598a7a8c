//! What the shower is ordered in, and the coordinates on an antenna that go with it.

use crate::kinematics::Invariants;
use crate::real::Real;
use crate::tables::Antenna;

/// An evolution variable `t`, as a function of `x = s_ij/s` and `y = s_jk/s`.
pub trait EvolutionVariable: Send + Sync + 'static {
    /// The degree in which [`emission`](Self::emission) is homogeneous.
    const DEGREE: f64;

    /// A number `K ≥ 1` such that `t/s ≤ K min(x, y)` for emissions and `t/s ≤ K` for splittings.
    const BOUND: f64;

    /// `t/s` for the emission of the gluon j.
    fn emission(x: f64, y: f64) -> f64;

    /// `t/s_ij` for the splitting of a gluon into i and j.
    fn splitting(y: f64) -> f64;
}

/// Transverse momentum: `t = s_ij s_jk/s` for every branching.
pub struct TransverseMomentum;

impl EvolutionVariable for TransverseMomentum {
    const DEGREE: f64 = 2.0;
    const BOUND: f64 = 1.0;

    #[inline]
    fn emission(x: f64, y: f64) -> f64 {
        x * y
    }

    #[inline]
    fn splitting(y: f64) -> f64 {
        y
    }
}

/// Antenna virtuality: `t = 2 min(s_ij, s_jk)` for an emission, and the pair's invariant for a splitting.
pub struct Virtuality;

impl EvolutionVariable for Virtuality {
    const DEGREE: f64 = 1.0;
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
    point.s.as_f64() * if antenna == Antenna::Splitting { x * E::splitting(y) } else { E::emission(x, y) }
}

/// Coordinates `(ln t, u)` on an antenna, in which its overestimate is flat. `u` runs from 0 to 1: it is `y` for a
/// splitting, and for an emission it is linear in the rapidity `½ ln(y/x)`.
#[derive(Clone, Copy)]
pub(crate) struct Chart<E> {
    antenna: Antenna,
    s: f64,
    /// The range of rapidity that `u` covers.
    width: f64,
    variable: std::marker::PhantomData<fn() -> E>,
}

/// `ln(K s)`, above which an antenna has no phase space.
#[inline]
pub(crate) fn ln_limit<E: EvolutionVariable>(s: f64) -> f64 {
    (E::BOUND * s).ln()
}

impl<E: EvolutionVariable> Chart<E> {
    /// A chart that covers all scales down to `depth` below [`ln_limit`].
    #[inline]
    pub fn new(antenna: Antenna, s: f64, depth: f64) -> Self {
        Self { antenna, s, width: depth, variable: std::marker::PhantomData }
    }

    /// The chart that just covers the scale `t`.
    pub fn down_to(antenna: Antenna, s: f64, t: f64) -> Self {
        Self::new(antenna, s, ln_limit::<E>(s / t))
    }

    /// `dx dy / (d ln t du)`, divided by the [`pole`](Self::pole).
    #[inline]
    pub fn measure(&self) -> f64 {
        if self.antenna == Antenna::Splitting { 1.0 } else { 2.0 / E::DEGREE * self.width }
    }

    /// The denominator of the overestimate: `x` for a splitting, and `x y` for an emission.
    #[inline]
    pub fn pole<R: Real>(&self, point: Invariants<R>) -> f64 {
        if self.antenna == Antenna::Splitting { point.x } else { point.x * point.y }.as_f64()
    }

    /// The point at these coordinates, if it lies inside the phase space.
    #[inline]
    pub fn point<R: Real>(&self, t: f64, u: f64) -> Option<Invariants<R>> {
        let (x, y) = if self.antenna == Antenna::Splitting {
            (t / (self.s * E::splitting(u)), u)
        } else {
            let ratio = ((2.0 * u - 1.0) * self.width).exp();
            let x = (t / (self.s * E::emission(1.0, ratio))).powf(E::DEGREE.recip());
            (x, x * ratio)
        };
        let point = Invariants { s: R::of(self.s), x: R::of(x), y: R::of(y) };
        (point.w() > R::zero()).then_some(point)
    }

    /// The coordinate `u` of a point.
    pub fn position<R: Real>(&self, point: Invariants<R>) -> f64 {
        let (x, y) = (point.x.as_f64(), point.y.as_f64());
        if self.antenna == Antenna::Splitting { y } else { 0.5 + 0.5 * (y / x).ln() / self.width }
    }
}
