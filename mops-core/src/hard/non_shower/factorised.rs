//! A density of routes and their coordinates that is a product over steps, each depending only on the one before.
//!
//! It misses correlations, but all routes that share a step share their points, so it serves those that are too rare
//! for a fit of their own.

use std::collections::BTreeMap;

use super::brancher_choice::BrancherKind;
use super::multichannel::Route;
use crate::numeric::mixture::{Mixture, Vector};
use crate::numeric::random::Random;

/// A route without its branchers, a step, and a kind of brancher.
type Key = u64;

fn key(route: &Route, step: usize, brancher: Option<BrancherKind>) -> Key {
    route.coarse().key() | (step as u64) << 8 | u64::from(brancher.map_or(0, BrancherKind::get))
}

#[derive(Clone, Default, serde::Deserialize, serde::Serialize)]
pub(in crate::hard) struct Stepwise {
    steps: usize,
    /// By the keys of the routes without their branchers.
    orderings: Vec<(f64, u64)>,
    routes: BTreeMap<u64, Route>,
    /// The probability of each kind of brancher, after the kind in the key.
    branchers: BTreeMap<Key, Vec<(f64, Option<BrancherKind>)>>,
    /// The two coordinates of a step of the kind in the key.
    coordinates: BTreeMap<Key, Mixture>,
}

/// Probabilities from weights. The power flattens them, since the largest weights come from what is tried too seldom.
fn normalised<T>(weights: BTreeMap<T, f64>) -> Vec<(f64, T)> {
    let flattened = |weight: f64| weight.powf(0.8);
    let total: f64 = weights.values().copied().map(flattened).sum();
    weights.into_iter().map(|(item, weight)| (flattened(weight) / total, item)).collect()
}

pub(in crate::hard) fn probability<T: PartialEq>(items: &[(f64, T)], wanted: &T) -> Option<f64> {
    items.iter().find(|(_, item)| item == wanted).map(|&(probability, _)| probability)
}

fn before(route: &Route, step: usize) -> Key {
    key(route, step, step.checked_sub(1).and_then(|last| route.branchers[last]))
}

fn pair(z: &Vector, step: usize) -> Vector {
    std::array::from_fn(|n| if n < 2 { z[2 * step + n] } else { 0.0 })
}

impl Stepwise {
    pub fn fit(steps: usize, points: &[(f64, Route, Vector)]) -> Self {
        let (mut orderings, mut routes) = (BTreeMap::new(), BTreeMap::new());
        let (mut branchers, mut clouds) = (BTreeMap::<_, BTreeMap<_, f64>>::new(), BTreeMap::<_, Vec<_>>::new());
        for (weight, route, z) in points {
            *orderings.entry(route.coarse().key()).or_default() += weight;
            routes.insert(route.coarse().key(), route.coarse());
            for step in 0..steps {
                *branchers.entry(before(route, step)).or_default().entry(route.branchers[step]).or_default() += weight;
                clouds.entry(key(route, step, route.branchers[step])).or_default().push((*weight, pair(z, step)));
            }
        }
        Self {
            steps,
            orderings: normalised(orderings),
            routes,
            branchers: branchers.into_iter().map(|(key, weights)| (key, normalised(weights))).collect(),
            coordinates: clouds.into_iter().map(|(key, cloud)| (key, Mixture::fit(2, &cloud))).collect(),
        }
    }

    pub fn draw(&self, random: &mut Random) -> Option<(Route, Vector)> {
        let (mut route, mut z) = (*self.routes.get(&random.pick(self.orderings.iter().copied())?)?, Vector::default());
        for step in 0..self.steps {
            route.branchers[step] = random.pick(self.branchers.get(&before(&route, step))?.iter().copied())?;
            z[2 * step..][..2]
                .copy_from_slice(&self.coordinates.get(&key(&route, step, route.branchers[step]))?.draw(random)?[..2]);
        }
        Some((route, z))
    }

    pub fn density(&self, route: &Route, z: &Vector) -> Option<f64> {
        let step = |step: usize| {
            let brancher = probability(self.branchers.get(&before(route, step))?, &route.branchers[step])?;
            Some(brancher * self.coordinates.get(&key(route, step, route.branchers[step]))?.density(&pair(z, step)))
        };
        Some(
            probability(&self.orderings, &route.coarse().key())?
                * (0..self.steps).map(step).product::<Option<f64>>()?,
        )
    }
}
