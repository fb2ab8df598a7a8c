//! The maps `A K → a j k` and `A B → a j b` with incoming partons, and their exact inverses.

use super::{Invariants, Momentum, transverse};
use crate::real::Real;

/// Nothing outside the antenna moves.
pub(super) fn branch_if<R: Real>(parents: [Momentum<R>; 2], point: Invariants<R>, phi: f64) -> [Momentum<R>; 3] {
    let (Invariants { s, x, y, z }, [a, k]) = (point, parents);
    let (rest, gained) = (R::one() - x, y / z);
    let k_t = transverse(parents, phi) * (s * x * rest * gained).sqrt();
    [a * z.recip(), (a * (rest * gained) + k * x + k_t).on_shell(), (a * (x * gained) + k * rest - k_t).on_shell()]
}

#[inline]
pub(super) fn cluster_if<R: Real>([a, j, k]: [Momentum<R>; 3], point: Invariants<R>) -> [Momentum<R>; 2] {
    [a * point.z, j + k - a * point.y]
}

/// How much `a` and `b` exceed their parents, which keeps the mass and the rapidity of the old final state.
#[inline]
pub(super) fn stretches<R: Real>(Invariants { x, y, z, .. }: Invariants<R>) -> [R; 2] {
    let a = ((y + z) / (z * (x + z))).sqrt();
    [a, (a * z).recip()]
}

/// The old final state must then follow with a [`Boost`].
pub(super) fn branch_ii<R: Real>(parents: [Momentum<R>; 2], point: Invariants<R>, phi: f64) -> [Momentum<R>; 3] {
    let (Invariants { s, x, y, z }, [stretch_a, stretch_b]) = (point, stretches(point));
    let (a, b) = (parents[0] * stretch_a, parents[1] * stretch_b);
    [a, (a * y + b * x + transverse(parents, phi) * (x * y * s / z).sqrt()).on_shell(), b]
}

#[inline]
pub(super) fn cluster_ii<R: Real>([a, _, b]: [Momentum<R>; 3], point: Invariants<R>) -> [Momentum<R>; 2] {
    let [stretch_a, stretch_b] = stretches(point);
    [a * stretch_a.recip(), b * stretch_b.recip()]
}

/// The pure boost between two momenta of one mass, as seen from the rest frame of either. It depends on no other frame,
/// so histories are Lorentz invariant, and exchanging the two momenta inverts it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Boost<R> {
    pub from: Momentum<R>,
    pub to: Momentum<R>,
}

impl<R: Real> Boost<R> {
    /// `k → k − 2 (V + V′) k·(V + V′)/(V + V′)² + 2 V′ k·V/V²`.
    #[inline]
    pub fn apply(self, k: Momentum<R>) -> Momentum<R> {
        let sum = self.from + self.to;
        k - sum * (k.invariant(sum) / sum.dot(sum)) + self.to * (k.invariant(self.from) / self.from.dot(self.from))
    }
}
