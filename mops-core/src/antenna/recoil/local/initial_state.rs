//! The maps `A K → a j k` and `A B → a j b` with incoming partons, and their exact inverses.
//!
//! The maps are those of Vincia in Pythia 8.317. Incoming partons stay along the beams.

use crate::kinematics::{Invariants, Momentum, transverse};
use crate::numeric::real::Real;
use crate::tables::AntennaType;

/// The daughters `[a, j, k]` of the incoming A and the outgoing K. Nothing outside the antenna moves.
pub(super) fn branch_if<R: Real>(parents: [Momentum<R>; 2], point: Invariants<R>, phi: f64) -> [Momentum<R>; 3] {
    let Invariants { s, x, y, z, .. } = point;
    let [a, k] = parents;
    let rest = R::one() - x;
    // p_a − p_A = gained · p_A.
    let gained = y / z;
    let k_t = transverse(parents, phi) * (s * x * rest * gained).sqrt();
    [a * z.recip(), (a * (rest * gained) + k * x + k_t).on_shell(), (a * (x * gained) + k * rest - k_t).on_shell()]
}

/// The parents `[A, K]` of the daughters, whose invariants are `point`.
#[inline]
pub(super) fn cluster_if<R: Real>([a, j, k]: [Momentum<R>; 3], point: Invariants<R>) -> [Momentum<R>; 2] {
    [a * point.z, j + k - a * point.y]
}

/// The daughters `[a, j, b]` of the incoming A and B. The old final state must then follow with a boost.
pub(in crate::antenna::recoil) fn branch_ii<R: Real>(
    parents: [Momentum<R>; 2],
    point: Invariants<R>,
    phi: f64,
) -> [Momentum<R>; 3] {
    let Invariants { s, x, y, z, .. } = point;
    let [stretch_a, stretch_b] = point.stretches(AntennaType::II);
    let a = parents[0] * stretch_a;
    let b = parents[1] * stretch_b;
    [a, (a * y + b * x + transverse(parents, phi) * (x * y * s / z).sqrt()).on_shell(), b]
}

/// The parents `[A, B]` of the daughters, whose invariants are `point`.
#[inline]
pub(super) fn cluster_ii<R: Real>([a, _, b]: [Momentum<R>; 3], point: Invariants<R>) -> [Momentum<R>; 2] {
    let [stretch_a, stretch_b] = point.stretches(AntennaType::II);
    [a * stretch_a.recip(), b * stretch_b.recip()]
}
