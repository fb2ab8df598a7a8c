//! A density of integration channels and their coordinates that is a product over steps, each of which depends only on
//! the step before it.
//!
//! It misses correlations. But all channels that share a step share their points, so it serves the channels that are too
//! rare for a fit of their own.

use std::collections::BTreeMap;

use super::channel::{BrancherKind, IntegrationChannel, probability_of};
use crate::numeric::mixture::{Mixture, Vector};
use crate::numeric::random::Random;

/// Probabilities follow this power of the weights, since the largest weights come from what is tried too seldom.
const FLATTENING: f64 = 0.8;

/// Stands for a channel without its branchers, the number of a step, and one kind of brancher.
type StepKey = u64;

fn step_key(channel: &IntegrationChannel, step: usize, kind: Option<BrancherKind>) -> StepKey {
    channel.with_any_branchers().key() | (step as u64) << 8 | BrancherKind::key(kind)
}

/// The key of a step with its own kind of brancher.
fn own_key(channel: &IntegrationChannel, step: usize) -> StepKey {
    step_key(channel, step, channel.branchers[step])
}

/// The key of a step with the kind of brancher of the step before it.
fn previous_key(channel: &IntegrationChannel, step: usize) -> StepKey {
    step_key(channel, step, step.checked_sub(1).and_then(|previous| channel.branchers[previous]))
}

/// The two coordinates of one step, as a point of their own.
fn coordinates_of(z: &Vector, step: usize) -> Vector {
    std::array::from_fn(|n| if n < 2 { z[2 * step + n] } else { 0.0 })
}

/// Choices with their probabilities, from the sums of their weights.
fn normalised<T>(weights: BTreeMap<T, f64>) -> Vec<(f64, T)> {
    let flattened = |weight: f64| weight.powf(FLATTENING);
    let total: f64 = weights.values().copied().map(flattened).sum();
    weights.into_iter().map(|(choice, weight)| (flattened(weight) / total, choice)).collect()
}

/// `p(ordering) Π p(brancher | ordering, previous brancher) p(coordinates | ordering, brancher)`, where an ordering is
/// a channel without its branchers.
#[derive(Clone, Default, serde::Deserialize, serde::Serialize)]
pub(super) struct Factorised {
    steps: usize,
    /// The probability of each ordering, with its key.
    orderings: Vec<(f64, u64)>,
    /// The orderings, by their keys.
    channels: BTreeMap<u64, IntegrationChannel>,
    /// The probability of each kind of brancher, by the [`previous_key`].
    branchers: BTreeMap<StepKey, Vec<(f64, Option<BrancherKind>)>>,
    /// The density of a step's two coordinates, by its [`own_key`].
    coordinates: BTreeMap<StepKey, Mixture>,
}

impl Factorised {
    /// Fits points, each given by its weight, its channel and its coordinates.
    pub fn fit(steps: usize, points: &[(f64, IntegrationChannel, Vector)]) -> Self {
        let mut orderings = BTreeMap::new();
        let mut channels = BTreeMap::new();
        let mut branchers = BTreeMap::<_, BTreeMap<_, f64>>::new();
        let mut coordinates = BTreeMap::<_, Vec<_>>::new();
        for (weight, channel, z) in points {
            let ordering = channel.with_any_branchers();
            *orderings.entry(ordering.key()).or_default() += weight;
            channels.insert(ordering.key(), ordering);
            for step in 0..steps {
                let kinds = branchers.entry(previous_key(channel, step)).or_default();
                *kinds.entry(channel.branchers[step]).or_default() += weight;
                coordinates.entry(own_key(channel, step)).or_default().push((*weight, coordinates_of(z, step)));
            }
        }
        Self {
            steps,
            orderings: normalised(orderings),
            channels,
            branchers: branchers.into_iter().map(|(key, weights)| (key, normalised(weights))).collect(),
            coordinates: coordinates.into_iter().map(|(key, points)| (key, Mixture::fit(2, &points))).collect(),
        }
    }

    /// A channel and the coordinates of its steps.
    pub fn draw(&self, random: &mut Random) -> Option<(IntegrationChannel, Vector)> {
        let mut channel = *self.channels.get(&random.pick(self.orderings.iter().copied())?)?;
        let mut z = Vector::default();
        for step in 0..self.steps {
            channel.branchers[step] =
                random.pick(self.branchers.get(&previous_key(&channel, step))?.iter().copied())?;
            let drawn = self.coordinates.get(&own_key(&channel, step))?.draw(random)?;
            z[2 * step..][..2].copy_from_slice(&drawn[..2]);
        }
        Some((channel, z))
    }

    /// The density of what [`draw`](Self::draw) gives; `None` for a channel that it never gives.
    pub fn density(&self, channel: &IntegrationChannel, z: &Vector) -> Option<f64> {
        let of_step = |step: usize| {
            let brancher = probability_of(self.branchers.get(&previous_key(channel, step))?, &channel.branchers[step])?;
            Some(brancher * self.coordinates.get(&own_key(channel, step))?.density(&coordinates_of(z, step)))
        };
        let ordering = probability_of(&self.orderings, &channel.with_any_branchers().key())?;
        Some(ordering * (0..self.steps).map(of_step).product::<Option<f64>>()?)
    }
}
