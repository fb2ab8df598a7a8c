//! The density of the coordinates of a chain of branchings, learnt in the warm-up.
//!
//! The kinds of the branchings, and whether each lies above the next, make a [`Route`]. Each route with enough points
//! has a [`Mixture`] of its own, and a [`Stepwise`] density covers them all. A share of the points always explores
//! instead, on any route: most with the coordinates that all points together have, and the rest with a fixed wide
//! density. Without that, a route that the first rounds missed would never be found.

use std::collections::BTreeMap;
use std::num::NonZero;

use super::brancher_choice::BrancherKind;
use super::factorised::{Stepwise, probability};
use crate::antenna::recoil::Recoil;
use crate::numeric::mixture::{self, MAX_DIMENSIONS, Mixture, Vector};
use crate::numeric::random::Random;
use crate::numeric::workers::{self, Workers};

/// Weights and coordinates.
type Cloud = Vec<(f64, Vector)>;

/// The share of points that explore, once there is a fit.
const EXPLORING: f64 = 0.4;

/// The share of those that take the wide density.
const WIDE: f64 = 0.15;

/// The wide density is logistic with this width. Above 1, that favours the edges.
const EXPLORING_WIDTH: f64 = 1.2;

/// The effective points that a route needs for a fit of its own, and the share of its weight that this fit then gets.
const ENOUGH_POINTS: f64 = 15.0;
const OWN_SHARE: f64 = 0.7;

#[derive(Clone, Copy, Default, serde::Deserialize, serde::Serialize)]
pub(in crate::hard) struct Route {
    /// The extra partons of the seed. So many first steps only give them their momenta.
    pub root: usize,
    /// The maps of all its steps.
    pub recoil: Recoil,
    /// Whether the next scale lies above a step's own.
    pub unordered: [bool; MAX_DIMENSIONS / 2],
    /// `None` where any brancher will do.
    pub branchers: [Option<BrancherKind>; MAX_DIMENSIONS / 2],
}

impl Route {
    pub fn coarse(self) -> Self {
        Self { branchers: [None; _], ..self }
    }

    /// A number that tells routes apart, and is quick to compare.
    #[inline]
    pub fn key(&self) -> u64 {
        let signs = self
            .unordered
            .iter()
            .fold((self.root as u64) << 4 | self.recoil as u64, |key, &sign| key << 1 | u64::from(sign));
        self.branchers.iter().fold(signs, |key, brancher| key << 8 | u64::from(brancher.map_or(0, NonZero::get)))
    }
}

/// A route with a fit of its own.
#[derive(Clone, serde::Deserialize, serde::Serialize)]
struct Fit {
    key: u64,
    route: Route,
    probability: f64,
    /// That of this and all before it.
    cumulative: f64,
    mixture: Mixture,
}

#[derive(Clone, serde::Deserialize, serde::Serialize)]
pub(in crate::hard) struct Routes {
    steps: usize,
    /// The values that `Route::root` can have, with their probabilities when exploring.
    roots: Vec<(f64, usize)>,
    /// Likewise those of `Route::recoil`.
    recoils: Vec<(f64, Recoil)>,
    /// By their keys.
    fits: Vec<Fit>,
    stepwise: (f64, Stepwise),
    exploring: f64,
    /// The coordinates of all points, whatever their route.
    overall: Option<Mixture>,
}

impl Routes {
    pub fn new(steps: usize, roots: &[usize], recoils: Vec<(f64, Recoil)>) -> Self {
        // Far more routes start from a Born than from a root.
        let weight = |root: usize| if root == 0 { 8.0 } else { 1.0 };
        let total: f64 = roots.iter().copied().map(weight).sum();
        let roots = roots.iter().map(|&root| (weight(root) / total, root)).collect();
        Self { steps, roots, recoils, fits: Vec::new(), stepwise: Default::default(), exploring: 1.0, overall: None }
    }

    pub fn adapt(&mut self, points: &[(f64, Route, Vector)], workers: &dyn Workers) {
        if points.is_empty() {
            return;
        }
        let mut clouds = BTreeMap::new();
        for &(weight, route, z) in points {
            clouds.entry(route.key()).or_insert((route, Vec::new())).1.push((weight, z));
        }
        clouds.retain(|_, (_, cloud)| mixture::effective_count(cloud.iter().map(|point| point.0)) >= ENOUGH_POINTS);
        let all: Cloud = points.iter().map(|&(weight, _, z)| (weight, z)).collect();
        let left = |&(weight, route, z): &(f64, Route, Vector)| {
            (if clouds.contains_key(&route.key()) { (1.0 - OWN_SHARE) * weight } else { weight }, route, z)
        };
        // Each fit stays on one thread: sharing one costs more in cache traffic and waiting than it saves.
        let (stepwise, mut mixtures) = workers::each_beside(
            workers,
            || Stepwise::fit(self.steps, &points.iter().map(left).collect::<Vec<_>>()),
            &[&all].into_iter().chain(clouds.values().map(|(_, cloud)| cloud)).collect::<Vec<_>>(),
            |cloud| Mixture::fit(2 * self.steps, cloud),
        );
        self.overall = Some(mixtures.remove(0));
        let scale = OWN_SHARE * (1.0 - EXPLORING) / points.iter().map(|point| point.0).sum::<f64>();
        let mut cumulative = 0.0;
        let fit = |((&key, (route, cloud)), mixture): ((&u64, &(Route, Cloud)), Mixture)| {
            let probability = scale * cloud.iter().map(|point| point.0).sum::<f64>();
            cumulative += probability;
            Fit { key, route: *route, probability, cumulative, mixture }
        };
        self.fits = clouds.iter().zip(mixtures).map(fit).collect();
        (self.stepwise, self.exploring) = ((1.0 - EXPLORING - cumulative, stepwise), EXPLORING);
    }

    /// The maps that its routes can have.
    pub fn recoils(&self) -> impl Iterator<Item = Recoil> {
        self.recoils.iter().map(|&(_, recoil)| recoil)
    }

    /// The steps that may lie under the next scale. The last must lie above the cut-off, unless it belongs to the seed.
    fn free_signs(&self, root: usize) -> usize {
        if root == self.steps { root } else { self.steps - 1 }
    }

    pub fn draw(&self, random: &mut Random) -> Option<(Route, Vector)> {
        let target = random.uniform() - self.exploring;
        if target > self.stepwise.0 {
            let fit = self.fits.get(self.fits.partition_point(|fit| fit.cumulative < target - self.stepwise.0))?;
            return Some((fit.route, fit.mixture.draw(random)?));
        } else if target > 0.0 {
            return self.stepwise.1.draw(random);
        }
        let root = random.pick(self.roots.iter().copied())?;
        let mut route = Route { root, recoil: random.pick(self.recoils.iter().copied())?, ..Route::default() };
        let mut z = Vector::default();
        match &self.overall {
            Some(overall) if random.uniform() > WIDE => z = overall.draw(random)?,
            _ => z[..2 * self.steps].fill_with(|| EXPLORING_WIDTH * logit(random.uniform())),
        }
        route.unordered[..self.free_signs(route.root)].fill_with(|| random.uniform() < 0.5);
        Some((route, z))
    }

    /// The density of the points that were planned on this very route.
    pub fn planned(&self, route: &Route, z: &Vector) -> f64 {
        let own = self
            .fits
            .binary_search_by_key(&route.key(), |fit| fit.key)
            .map_or(0.0, |n| self.fits[n].probability * self.fits[n].mixture.density(z));
        own + self.stepwise.0 * self.stepwise.1.density(route, z).unwrap_or(0.0)
    }

    /// That of the points that explored, on any branchers.
    pub fn free(&self, route: &Route, z: &Vector) -> f64 {
        let logistic = |x: &f64| {
            let tail = (-x.abs() / EXPLORING_WIDTH).exp();
            tail / (EXPLORING_WIDTH * (1.0 + tail).powi(2))
        };
        let root = probability(&self.roots, &route.root).unwrap_or(0.0);
        let recoil = probability(&self.recoils, &route.recoil).unwrap_or(0.0);
        let wide: f64 = z[..2 * self.steps].iter().map(logistic).product();
        let free = self.overall.as_ref().map_or(wide, |overall| WIDE * wide + (1.0 - WIDE) * overall.density(z));
        self.exploring * root * recoil * free / f64::from(1 << self.free_signs(route.root))
    }
}

pub(in crate::hard) fn logit(u: f64) -> f64 {
    (u / (1.0 - u)).ln()
}
