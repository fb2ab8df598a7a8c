//! The spinors of external quarks with a mass, in the chiral basis of Peskin and Schroeder, section 3.3.
//!
//! ```text
//! ū = (ξ† √(p·σ), ξ† √(p·σ̄))        v = (√(p·σ) η, −√(p·σ̄) η)        √(p·σ) = (p·σ + m)/√(2(E + m))
//! ```
//!
//! The first half of each is the one that couples as a left-handed field. ξ and η are spinors of the quark's rest frame.

// See `real`: nothing on lanes may be left out of line.
#![allow(clippy::inline_always)]

use super::algebra::{self, Complex, Spinor, light_cone, spread};
use crate::kinematics::Momentum;
use crate::numeric::real::{Lanes, Real};
use crate::tables::{Id, Weyl};

/// What fixes the spin of a top that [decays](crate::model::top_decay).
#[derive(Clone, Copy, Debug)]
pub(crate) struct SpinAxis {
    /// The code of the top or the antitop.
    pub top: Id,
    /// The momentum of the charged lepton or the down-type quark from its W.
    pub lower: Momentum,
}

/// ξ† or η in the spin state 0 or 1. A quark with an `axis` has only the first state, which is the one that decays.
pub(super) fn rest_spinor<R: Real>(p: Momentum<R>, row: bool, state: u8, axis: Option<&SpinAxis>) -> Spinor<R> {
    let mut spinor = [Complex::default(); 2];
    match axis {
        None => spinor[usize::from(state)].re = R::one(),
        Some(axis) if state == 0 => {
            let at_rest = Momentum::of(axis.lower.0).boosted(p.reflected()).on_shell();
            spinor = algebra::external_spinor((at_rest * (R::of(0.5) / at_rest.energy())).reflected(), row);
        }
        Some(_) => {}
    }
    spinor
}

/// One half of ū or v.
#[inline(always)]
pub(super) fn external_spinor<V: Lanes>(
    zero: V,
    p: Momentum<V::Real>,
    mass: f64,
    weyl: Weyl,
    at_rest: &Spinor<V::Real>,
) -> Spinor<V> {
    let mut root = if weyl.right_handed { p } else { p.reflected() };
    root.0[0] = root.0[0] + V::Real::of(mass);
    let norm = (root.energy() + root.energy()).sqrt().recip();
    let root = spread(zero, &light_cone(root * if weyl.right_handed && !weyl.row { -norm } else { norm }));
    algebra::slash(weyl.row, spread(zero, at_rest), &root, [Complex { re: zero, im: zero }; 2])
}
