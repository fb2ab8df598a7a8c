//! Exact ways to spare parts of the recursion of [`mops_factor`](super::mops_factor). Tests compare each with a recursion
//! that has none.

use arrayvec::ArrayVec;

use super::History;
use super::effective_scale::ScaleSetting;
use super::mops_factor::{Correction, Generated, Shares};
use crate::tables::MAX_EDGES;

/// To reject a trial it is enough that R lies under some number, so the sum `D` can stop early. By default R is needed
/// in full.
#[derive(Clone, Copy, Default)]
pub(crate) struct AcceptanceThreshold {
    /// The least R with which the trial is accepted. For a smaller R, any number under this will do.
    pub factor: f64,
    /// A part of `D` that is known already.
    pub shower: f64,
}

impl Correction {
    /// `R`, or 0 as soon as it is sure to lie under the threshold.
    pub fn factor<H: History>(&self, node: &H, threshold: AcceptanceThreshold) -> f64 {
        if threshold.factor > 0.0 && node.extra() <= self.corrected && node.photons_pass() {
            let limit = node.me2_limit();
            let rejects = |shower| limit < threshold.factor * shower;
            let shares = if rejects(threshold.shower) { None } else { self.shares_unless(node, rejects) };
            return shares.map_or(0.0, |shares| shares.mops_factor);
        }
        self.shares(node).mops_factor
    }

    /// `R` and `N`, or `None` as soon as `N` is sure to be zero.
    pub fn shares_if_non_shower<H: History>(&self, node: &H) -> Option<Shares> {
        self.shares_unless(node, |shower| node.me2() <= self.ceiling * shower)
    }

    /// `None` as soon as a part of `D` is enough. Its terms only add up, so the largest few often settle that; those are
    /// the ones with the lowest scales.
    fn shares_unless<H: History>(&self, node: &H, is_enough: impl Fn(f64) -> bool) -> Option<Shares> {
        let mut edges: ArrayVec<_, MAX_EDGES> = node.edges().enumerate().collect();
        edges.sort_unstable_by(|(_, (t, _)), (_, (other, _))| t.total_cmp(other));
        let mut terms = [0.0; MAX_EDGES];
        let mut sum_so_far = 0.0;
        for (edge, (t, kernel)) in edges {
            terms[edge] = kernel * self.weight_through(node, edge, t);
            sum_so_far += terms[edge];
            if terms[edge] > 0.0 && is_enough(sum_so_far) {
                return None;
            }
        }
        // In the order of the edges, to round as the plain sum does.
        Some(self.shares_from(node, terms.iter().sum()))
    }

    /// `M(Φ) F(Φ, t)` where the scales alone give it, with no amplitude below Φ: F is 0 if no scale in the whole tree
    /// lies above `t`, and 1 if all do and every `N` on the way is generated. Restart scales lie within the range of the
    /// tree's scales, times their factor.
    #[inline]
    pub(super) fn evident_weight_above<H: History>(&self, node: &H, t: f64) -> Option<f64> {
        let (lowest, highest) = node.scale_range();
        let ScaleSetting { t_cut, scale_factor_squared, .. } = self.scale_setting;
        if highest * scale_factor_squared.max(1.0) <= t {
            return Some(0.0);
        }
        let generates_all = self.generated == Generated::Everywhere && node.extra() <= self.corrected;
        (generates_all && lowest > t_cut.max(t / scale_factor_squared.min(1.0))).then(|| node.me2())
    }
}
