//! The weighted points of one round of the warm-up, and the integrals that follow from them.

use super::route::Draw;
use crate::numeric::statistics::{Estimate, Moments};
use crate::state::warnings::Warnings;

/// With fewer events than this within the cuts, their scatter says little about the error of the acceptance.
const ENOUGH_PASSING: usize = 100;

/// An event of the warm-up that has passed the cuts.
#[derive(Clone, Copy)]
pub(super) struct Passed {
    /// Without the bias.
    pub weight: f64,
    /// The probability with which its hard state was showered.
    pub chance: f64,
}

/// The points of one round that have a weight.
#[derive(Default)]
pub(super) struct Survey {
    /// With the bias, and without their signs.
    pub sizes: Vec<f64>,
    /// The lowest that each was on its way through the vetoes, which is what decides whether a bound keeps it.
    pub lowest: Vec<f64>,
    /// The [relevance](super::Steering::relevance) of each to the cuts, and how it was drawn. Empty in the integration.
    pub draws: Vec<(f64, Draw)>,
    /// Without the bias.
    pub weights: Moments,
    /// With cuts on the showered event, the first points are showered. This has the event of each, or `None`
    /// if there is none that passed.
    pub showered: Vec<Option<Passed>>,
    pub warnings: Warnings,
}

impl Survey {
    /// Takes in later points.
    pub fn extend(&mut self, more: Self) {
        self.sizes.extend(more.sizes);
        self.lowest.extend(more.lowest);
        self.draws.extend(more.draws);
        self.showered.extend(more.showered);
        self.weights += more.weights;
        self.warnings += more.warnings;
    }

    /// The sizes, from the largest down.
    pub fn falling_sizes(&self) -> Vec<f64> {
        let mut sizes = self.sizes.clone();
        sizes.sort_unstable_by(|a, b| b.total_cmp(a));
        sizes
    }

    /// The mean of a power of the sizes, over all points.
    pub fn mean_power(&self, power: i32) -> f64 {
        self.sizes.iter().map(|size| size.powi(power)).sum::<f64>() / self.weights.count as f64
    }

    /// The mean size without the three largest, which a single outlier would otherwise set.
    pub fn typical_mean(&self) -> f64 {
        self.falling_sizes().iter().skip(3).rev().sum::<f64>() / self.weights.count as f64
    }

    /// `bound` times the probability that a point becomes an event.
    pub fn yield_at(&self, bound: f64) -> f64 {
        let kept = || self.lowest.iter().map(|size| size.min(bound));
        let all = kept().sum::<f64>() / self.weights.count as f64;
        if self.showered.is_empty() {
            return all;
        }
        let passing: f64 =
            kept().zip(&self.showered).filter_map(|(kept, event)| Some(kept / event.as_ref()?.chance)).sum();
        all * passing / kept().take(self.showered.len()).sum::<f64>()
    }

    /// The points whose events have passed the cuts, as a survey of their own. With no cuts that is all of them.
    pub fn passing(&self) -> Self {
        if self.showered.is_empty() {
            return Self { sizes: self.sizes.clone(), weights: self.weights, ..Self::default() };
        }
        let sizes = self.sizes.iter().zip(&self.showered).filter_map(|(&size, event)| event.map(|_| size)).collect();
        let count = self.weights.count * self.showered.len() as u64 / self.sizes.len() as u64;
        Self { sizes, weights: Moments { count, ..Moments::default() }, ..Self::default() }
    }

    /// The sizes x of the points that were showered, with the weights y of their events.
    fn sizes_and_events(&self) -> impl Iterator<Item = (f64, f64)> {
        self.sizes.iter().zip(&self.showered).map(|(&x, y)| (x, y.map_or(0.0, |event| event.weight / event.chance)))
    }

    /// `Σ x` over the points that were showered, and the acceptance `A = Σ y/Σ x`.
    fn acceptance(&self) -> (f64, f64) {
        let (x, y) = self.sizes_and_events().fold((0.0, 0.0), |sums, (x, y)| (sums.0 + x, sums.1 + y));
        (x, y / x)
    }

    /// Whether the acceptance adds less than this error in pb to the cross section.
    pub fn has_acceptance_within(&self, error: f64) -> bool {
        let (showered, acceptance) = self.acceptance();
        let scatter = self.sizes_and_events().map(|(x, y)| (y - acceptance * x).powi(2)).sum::<f64>().sqrt();
        self.showered.iter().flatten().count() >= ENOUGH_PASSING && self.mean_power(1) * scatter / showered < error
    }

    /// The cross section in pb.
    ///
    /// With cuts it is the mean size of all points, times the acceptance of those that were showered. That is the ratio estimate
    /// of double sampling (Cochran, *Sampling Techniques*, chapter 12). Each point adds `A x` to it, and each showered one its
    /// residual `y − A x` for all the points that it stands for. The scatter of these terms has the errors of both factors.
    pub fn sigma(&self) -> Estimate {
        if self.showered.is_empty() {
            return self.weights.mean();
        }
        let (showered, acceptance) = self.acceptance();
        let stands_for = self.sizes.iter().sum::<f64>() / showered;
        let residuals = self.sizes_and_events().map(|(x, y)| y - acceptance * x).chain(std::iter::repeat(0.0));
        let terms = self.sizes.iter().zip(residuals).map(|(x, residual)| acceptance * x + stands_for * residual);
        Moments { count: self.weights.count, ..terms.collect() }.mean()
    }
}
