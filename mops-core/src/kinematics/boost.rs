//! The Lorentz transformation by which particles outside an antenna take its recoil.

use super::Momentum;
use crate::numeric::real::Real;

/// The pure boost from a momentum `V` to another of the same mass, `V′ = V + δ`, as seen from the rest frame of either:
///
/// ```text
/// k → k − 2 (V + V′) k·(V + V′)/(V + V′)² + 2 V′ k·V/V²
/// ```
///
/// It depends on no other frame, so histories are Lorentz invariant, and the boost from `V′` to `V` inverts it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Boost<R> {
    from: Momentum<R>,
    /// `δ`.
    shift: Momentum<R>,
    /// `δ²/V²`.
    ratio: R,
    /// `2/(V + V′)²`.
    scale: R,
}

impl<R: Real> Boost<R> {
    /// The boost that adds `shift` to `from`, which must keep its mass.
    #[inline]
    pub fn new(from: Momentum<R>, shift: Momentum<R>) -> Self {
        let mass_squared = from.dot(from);
        let shift_squared = shift.dot(shift);
        let scale = R::of(2.0) / (R::of(4.0) * mass_squared - shift_squared);
        Self { from, shift, ratio: shift_squared / mass_squared, scale }
    }

    /// The boosted momentum. The formula is arranged so that each term of the change vanishes with `δ`: the rounding
    /// error of a small boost is then small too, however fast `V` moves.
    #[inline]
    pub fn apply(&self, k: Momentum<R>) -> Momentum<R> {
        let along_from = k.dot(self.from);
        let along_shift = k.dot(self.shift);
        let common = along_shift + along_from * self.ratio;
        k + self.shift * ((along_from + along_from - common) * self.scale)
            - self.from * ((along_shift + common) * self.scale)
    }
}
