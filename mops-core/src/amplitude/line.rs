//! A closed form for one quark line that a vector boson joins to a lepton pair. It is built on the amplitudes that violate
//! helicity most, whose form is that of Parke and Taylor (Phys. Rev. Lett. 56 (1986) 2459).
//!
//! With the partons 1 … m in colour order, n of them gluons, and the leptons l and l̄:
//!
//! ```text
//! M ∝ [s_1l² + s_ml̄² + (2ⁿ − 2) max_k s_(1…k)l s_(k+1…m)l̄] s_ll̄ / (s_12 s_23 … s_(m−1)m)
//! ```
//!
//! The first two terms are the helicities in which all gluons agree, so this is exact up to one gluon. For each of the
//! others it has the Born of the two jets into which the chain is best cut. That is what they tend to where gluons are
//! soft, and more than they tend to where gluons are collinear.

use std::f64::consts::PI;

use crate::kinematics::Momentum;
use crate::model::{C_A, C_F};
use crate::numeric::real::Real;
use crate::tables::MAX_PARTONS;

/// The safety factor of the envelope for each gluon. A numerical search for the largest `M` over the form finds 0.99 with
/// two gluons, 1.09 with three and 1.15 with four.
const MARGIN: f64 = 1.05;

/// A quark line and a lepton pair: all of the closed form that does not depend on the partons' momenta.
pub(crate) struct Line<R = f64> {
    /// The physical momenta of the lepton and the antilepton.
    leptons: [Momentum<R>; 2],
    /// `M` of the Born over `s_1l²`, and the same with the leptons exchanged, which adds to it.
    born_coefficients: [f64; 2],
}

impl<R: Real> Line<R> {
    /// From the squared couplings and propagators for equal and for opposite chiralities, averaged as `M` is.
    pub(super) fn new(leptons: [Momentum<R>; 2], couplings: [f64; 2]) -> Self {
        Self { leptons, born_coefficients: couplings.map(|coupling| 4.0 * C_A * coupling) }
    }

    /// The Born's `M` at its highest, where the two pairs are aligned.
    pub fn highest_born(&self) -> f64 {
        self.born_coefficients[0].max(self.born_coefficients[1]) * self.mass_squared().powi(2)
    }

    /// A number above `M`, where all partons are outgoing. That is not proven beyond one gluon, so no result may
    /// depend on it.
    #[inline]
    pub fn envelope(&self, chain: impl Iterator<Item = Momentum<R>>) -> f64 {
        self.form(chain, MARGIN)
    }

    /// `M`, for at most one gluon.
    #[inline]
    pub(super) fn exact(&self, chain: impl Iterator<Item = Momentum<R>>) -> f64 {
        self.form(chain, 1.0)
    }

    fn mass_squared(&self) -> f64 {
        self.leptons[0].invariant(self.leptons[1]).as_f64()
    }

    /// The closed form for physical momenta in colour order, with the factor `margin` for each gluon.
    #[inline]
    fn form(&self, chain: impl Iterator<Item = Momentum<R>>, margin: f64) -> f64 {
        // The invariants with each lepton: of the last parton, their sum, and that sum up to each parton.
        let mut last = [0.0; 2];
        let mut sum = [0.0; 2];
        let mut sums = [[0.0; 2]; MAX_PARTONS];
        let mut count = 0;
        let mut before = None;
        let mut poles = 1.0;
        for (p, slot) in chain.zip(&mut sums) {
            last = self.leptons.map(|lepton| p.invariant(lepton).as_f64());
            sum = [sum[0] + last[0], sum[1] + last[1]];
            poles *= before.replace(p).map_or(1.0, |before| p.invariant(before).as_f64());
            *slot = sum;
            count += 1;
        }
        let [same, opposite] = self.born_coefficients;
        let first = sums[0];
        let gluons = count - 2;
        let born = |front: [f64; 2], back: [f64; 2]| same * front[0] * back[1] + opposite * front[1] * back[0];
        let cuts = sums[..count - 1].iter().map(|&front| born(front, [sum[0] - front[0], sum[1] - front[1]]));
        let agreeing = born(first, [first[1], first[0]]) + born([last[1], last[0]], last);
        let numerator = match gluons {
            0 => agreeing / 2.0,
            1 => agreeing,
            _ => agreeing + f64::from((1 << gluons) - 2) * cuts.fold(0.0, f64::max),
        };
        let charge = |gluon| 4.0 * PI * margin * if gluon == 0 { 2.0 * C_F } else { C_A };
        (0..gluons).map(charge).product::<f64>() * numerator * self.mass_squared() / poles.abs()
    }
}
