//! The Parke–Taylor form of one quark line that a vector boson joins to a lepton pair.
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

/// What the envelope has to spare for each gluon. A numerical search for the largest `M` over the form finds 0.99 with
/// two gluons, 1.09 with three and 1.15 with four.
const ROOM: f64 = 1.05;

/// All that does not depend on the partons' momenta.
pub(crate) struct Line<R = f64> {
    /// Physical momenta.
    leptons: [Momentum<R>; 2],
    /// `M` of the Born over `s_1l²`, and the same with the leptons exchanged, which adds to it.
    strengths: [f64; 2],
}

impl<R: Real> Line<R> {
    /// From the squared couplings and propagators for equal and for opposite chiralities, averaged as `M` is.
    pub(super) fn new(leptons: [Momentum<R>; 2], couplings: [f64; 2]) -> Self {
        Self { leptons, strengths: couplings.map(|coupling| 4.0 * C_A * coupling) }
    }

    /// The Born's `M` at its highest, where the two pairs are aligned.
    pub fn highest_born(&self) -> f64 {
        self.strengths[0].max(self.strengths[1]) * self.mass_squared().powi(2)
    }

    /// A number above `M`, where all partons are outgoing. That is not proven beyond one gluon, so no result may
    /// depend on it.
    #[inline]
    pub fn envelope(&self, chain: impl Iterator<Item = Momentum<R>>) -> f64 {
        self.form(chain, ROOM)
    }

    /// `M`, for at most one gluon.
    #[inline]
    pub(super) fn exact(&self, chain: impl Iterator<Item = Momentum<R>>) -> f64 {
        self.form(chain, 1.0)
    }

    fn mass_squared(&self) -> f64 {
        self.leptons[0].invariant(self.leptons[1]).as_f64()
    }

    /// For physical momenta in colour order, with the factor `room` for each gluon.
    #[inline]
    fn form(&self, chain: impl Iterator<Item = Momentum<R>>, room: f64) -> f64 {
        // The invariants with each lepton, summed over the partons so far.
        let (mut sums, mut count) = ([[0.0; 2]; MAX_PARTONS], 0);
        let (mut sum, mut last, mut before, mut poles) = ([0.0; 2], [0.0; 2], None, 1.0);
        for (p, slot) in chain.zip(&mut sums) {
            last = self.leptons.map(|lepton| p.invariant(lepton).as_f64());
            sum = [sum[0] + last[0], sum[1] + last[1]];
            poles *= before.replace(p).map_or(1.0, |before| p.invariant(before).as_f64());
            (*slot, count) = (sum, count + 1);
        }
        let ([same, opposite], first, gluons) = (self.strengths, sums[0], count - 2);
        let born = |front: [f64; 2], back: [f64; 2]| same * front[0] * back[1] + opposite * front[1] * back[0];
        let cuts = sums[..count - 1].iter().map(|&front| born(front, [sum[0] - front[0], sum[1] - front[1]]));
        let agreeing = born(first, [first[1], first[0]]) + born([last[1], last[0]], last);
        let numerator = match gluons {
            0 => agreeing / 2.0,
            1 => agreeing,
            _ => agreeing + f64::from((1 << gluons) - 2) * cuts.fold(0.0, f64::max),
        };
        let charge = |gluon| 4.0 * PI * room * if gluon == 0 { 2.0 * C_F } else { C_A };
        (0..gluons).map(charge).product::<f64>() * numerator * self.mass_squared() / poles.abs()
    }
}
