//! The density of the coordinates of a chain of branchings, learnt in the warm-up.
//!
//! The kinds of the branchings, and whether each lies above the next, make a [`Route`]. Each route with enough points
//! has a [`Mixture`] of its own, and a [`Stepwise`] density covers them all. A share of the points always explores
//! instead, on any route: most with the coordinates that all points together have, and the rest with a fixed wide
//! density. Without that, a route that the first rounds missed would never be found.

use std::collections::BTreeMap;

use super::mixture::{self, MAX_DIMENSIONS, Mixture, Vector};
use super::stepwise::Stepwise;
use crate::random::Random;
use crate::tables::{Antenna, Kind};

/// The share of points that explore, once there is a fit.
const EXPLORING: f64 = 0.25;

/// The share of those that take the wide density.
const WIDE: f64 = 0.15;

/// The wide density is logistic with this width. Above 1, that favours the edges.
const EXPLORING_WIDTH: f64 = 1.2;

/// The effective points that a route needs for a fit of its own, and the share of its weight that this fit then gets.
const ENOUGH_POINTS: f64 = 15.0;
const OWN_SHARE: f64 = 0.7;

/// A kind of site: its antenna, with all emissions of a sector as one, and which of its parents I and K, if any, the
/// branching before it made.
pub(super) type SiteKind = (Antenna, Option<u8>);

pub(super) fn site_kind(Antenna(sector, kind): Antenna, parents: [usize; 2], newest: Option<usize>) -> SiteKind {
    let kind = if kind.is_emission() { Kind::GluonGluon } else { kind };
    (Antenna(sector, kind), parents.into_iter().zip(0..).find(|&(parent, _)| Some(parent) == newest).map(|(_, n)| n))
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, serde::Deserialize, serde::Serialize)]
pub(super) struct Route {
    /// The extra partons of the seed. So many first steps only give them their momenta.
    pub root: usize,
    /// Whether the next scale lies above a step's own.
    pub unordered: [bool; MAX_DIMENSIONS / 2],
    /// `None` where any site will do.
    pub sites: [Option<SiteKind>; MAX_DIMENSIONS / 2],
}

impl Route {
    pub fn coarse(self) -> Self {
        Self { sites: [None; _], ..self }
    }
}

#[derive(Clone, serde::Deserialize, serde::Serialize)]
pub(super) struct Routes {
    steps: usize,
    /// The values that `Route::root` can have, with their probabilities when exploring.
    roots: Vec<(f64, usize)>,
    /// Each with its probability.
    fits: BTreeMap<Route, (f64, Mixture)>,
    stepwise: (f64, Stepwise),
    exploring: f64,
    /// The coordinates of all points, whatever their route.
    overall: Option<Mixture>,
}

impl Routes {
    pub fn new(steps: usize, roots: &[usize]) -> Self {
        // Far more routes start from a Born than from a root.
        let weight = |root: usize| if root == 0 { 8.0 } else { 1.0 };
        let total: f64 = roots.iter().copied().map(weight).sum();
        let roots = roots.iter().map(|&root| (weight(root) / total, root)).collect();
        Self { steps, roots, fits: BTreeMap::new(), stepwise: Default::default(), exploring: 1.0, overall: None }
    }

    pub fn adapt(&mut self, points: &[(f64, Route, Vector)]) {
        if points.is_empty() {
            return;
        }
        self.overall =
            Some(Mixture::fit(2 * self.steps, &points.iter().map(|&(weight, _, z)| (weight, z)).collect::<Vec<_>>()));
        let mut clouds = BTreeMap::<_, Vec<_>>::new();
        for &(weight, route, z) in points {
            clouds.entry(route).or_default().push((weight, z));
        }
        clouds.retain(|_, cloud| mixture::effective_count(cloud.iter().map(|point| point.0)) >= ENOUGH_POINTS);
        let scale = OWN_SHARE * (1.0 - EXPLORING) / points.iter().map(|point| point.0).sum::<f64>();
        let fit = |cloud: &[(f64, Vector)]| {
            (scale * cloud.iter().map(|point| point.0).sum::<f64>(), Mixture::fit(2 * self.steps, cloud))
        };
        self.fits = clouds.iter().map(|(&route, cloud)| (route, fit(cloud))).collect();
        let left = |&(weight, route, z): &(f64, Route, Vector)| {
            (if clouds.contains_key(&route) { (1.0 - OWN_SHARE) * weight } else { weight }, route, z)
        };
        let rest = 1.0 - EXPLORING - self.fits.values().map(|(share, _)| share).sum::<f64>();
        (self.stepwise, self.exploring) =
            ((rest, Stepwise::fit(self.steps, &points.iter().map(left).collect::<Vec<_>>())), EXPLORING);
    }

    /// The steps that may lie under the next scale. The last must lie above the cut-off, unless it belongs to the seed.
    fn free_signs(&self, root: usize) -> usize {
        if root == self.steps { root } else { self.steps - 1 }
    }

    pub fn draw(&self, random: &mut Random) -> Option<(Route, Vector)> {
        let target = random.uniform() - self.exploring;
        if target > self.stepwise.0 {
            let (route, mixture) =
                random.pick(self.fits.iter().map(|(route, (share, mixture))| (*share, (route, mixture))))?;
            return Some((*route, mixture.draw(random)?));
        } else if target > 0.0 {
            return self.stepwise.1.draw(random);
        }
        let (mut route, mut z) =
            (Route { root: random.pick(self.roots.iter().copied())?, ..Route::default() }, Vector::default());
        match &self.overall {
            Some(overall) if random.uniform() > WIDE => z = overall.draw(random)?,
            _ => z[..2 * self.steps].fill_with(|| EXPLORING_WIDTH * logit(random.uniform())),
        }
        route.unordered[..self.free_signs(route.root)].fill_with(|| random.uniform() < 0.5);
        Some((route, z))
    }

    /// The density of the points that were planned on this very route, and of those that explored on any sites.
    pub fn densities(&self, route: &Route, z: &Vector) -> [f64; 2] {
        let own = self.fits.get(route).map_or(0.0, |(share, mixture)| share * mixture.density(z));
        let logistic = |x: &f64| {
            let tail = (-x.abs() / EXPLORING_WIDTH).exp();
            tail / (EXPLORING_WIDTH * (1.0 + tail).powi(2))
        };
        let root = self.roots.iter().find(|(_, root)| *root == route.root).map_or(0.0, |&(probability, _)| probability);
        let wide: f64 = z[..2 * self.steps].iter().map(logistic).product();
        let free = self.overall.as_ref().map_or(wide, |overall| WIDE * wide + (1.0 - WIDE) * overall.density(z));
        let exploring = self.exploring * root / f64::from(1 << self.free_signs(route.root));
        [own + self.stepwise.0 * self.stepwise.1.density(route, z).unwrap_or(0.0), exploring * free]
    }
}

pub(super) fn logit(u: f64) -> f64 {
    (u / (1.0 - u)).ln()
}
