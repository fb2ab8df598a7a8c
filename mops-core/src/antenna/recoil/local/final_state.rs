//! The map `I K → i j k` between massless final-state partons, and its exact inverse.
//!
//! It is Kosower's antenna map (hep-ph/0212097), whose free parameter `r` shares the recoil between the parents.

use crate::kinematics::{Invariants, Momentum, transverse};
use crate::numeric::real::Real;
use crate::tables::Kind;

/// Which parent turns away from its direction in the antenna's rest frame.
#[derive(Clone, Copy, Debug)]
pub(super) enum Map {
    /// Both, the one nearer to j more: Kosower's map, with `r = y/(x + y)`.
    Kosower,
    /// Only I: Kosower's map with `r = 1`.
    Longitudinal,
}

impl Map {
    /// The map of a kind of branching.
    #[inline]
    pub fn of(kind: Kind) -> Self {
        if kind == Kind::Splitting { Self::Longitudinal } else { Self::Kosower }
    }

    /// `r`, `1 − r` and `ρ − 1`, where `ρ = √(1 + 4 r (1 − r) x y/w)`.
    #[inline]
    fn shares<R: Real>(self, point: Invariants<R>) -> [R; 3] {
        let Invariants { x, y, .. } = point;
        let one = R::one();
        match self {
            Self::Longitudinal => [one, R::zero(), R::zero()],
            Self::Kosower => {
                let r = y / (x + y);
                let rest = x / (x + y);
                let excess = R::of(4.0) * r * rest * x * y / point.w();
                [r, rest, excess / (one + (one + excess).sqrt())]
            }
        }
    }

    /// The daughters `[i, j, k]` of the parents `[I, K]`, at azimuth `phi` about their axis.
    pub fn branch<R: Real>(self, parents: [Momentum<R>; 2], point: Invariants<R>, phi: f64) -> [Momentum<R>; 3] {
        let Invariants { s, x, y, .. } = point;
        let one = R::one();
        let two = R::of(2.0);
        let [r, rest, rho_less_one] = self.shares(point);
        let normal = transverse(parents, phi) * s.sqrt();
        let daughter = |own: Momentum<R>, other: Momentum<R>, share: R, energy: R| {
            // sin² of half the angle to the parent, in a form with no difference of nearly equal numbers.
            let sin2 = share * x * y * (rho_less_one + two * share) / ((two + rho_less_one) * (one - x) * (one - y));
            let cos2 = if sin2 < one { one - sin2 } else { R::zero() };
            (own * cos2 + other * sin2 + normal * (sin2 * cos2).sqrt()) * energy
        };
        let [parent_i, parent_k] = parents;
        let i = daughter(parent_i, parent_k, r, one - y);
        let k = daughter(parent_k, parent_i, rest, one - x);
        [i, (parent_i - i) + (parent_k - k), k].map(Momentum::on_shell)
    }

    /// The parents `[I, K]` of the daughters, whose invariants are `point`.
    #[inline]
    pub fn cluster<R: Real>(self, [i, j, k]: [Momentum<R>; 3], point: Invariants<R>) -> [Momentum<R>; 2] {
        let Invariants { x, y, .. } = point;
        let one = R::one();
        let [r, rest, rho_less_one] = self.shares(point);
        let half = rho_less_one * R::of(0.5);
        let from_i = (half + rest * y) / (one - y);
        let from_k = (half + r * x) / (one - x);
        let shift = i * from_i - k * from_k;
        [i + j * r + shift, k + j * rest - shift]
    }
}
