//! The density of the integration channels and the coordinates of a sequence of branchings, learnt in the warm-up.
//!
//! This is multichannel importance sampling (see Kleiss and Pittau, hep-ph/9405257), where a channel's probability
//! follows its part of the integral. The density is the sum of three terms:
//!
//! - each channel with enough points has a [`Mixture`] of its own;
//! - a [`Factorised`] density covers all channels that have been seen;
//! - a share of the points always explores any channel: most with the coordinates that all points together have, and
//!   the rest with a fixed wide density. Without that, a channel that the first rounds missed would never be found.

use std::collections::BTreeMap;

use super::channel::{IntegrationChannel, probability_of};
use super::factorised::Factorised;
use crate::antenna::recoil::Recoil;
use crate::numeric::mixture::{self, Mixture, Vector};
use crate::numeric::random::Random;
use crate::numeric::workers::{self, Workers};

/// Weights and coordinates.
type Points = Vec<(f64, Vector)>;

/// The share of points that explore, once there is a fit.
const EXPLORING_SHARE: f64 = 0.4;

/// The share of the exploring points that take the wide density.
const WIDE_SHARE: f64 = 0.15;

/// The wide density is logistic with this width. Above 1, that favours the edges of phase space.
const WIDTH: f64 = 1.2;

/// The effective number of points that a channel needs for a fit of its own.
const ENOUGH_POINTS: f64 = 15.0;

/// The share of a channel's weight that its own fit gets. The factorised density gets the rest.
const OWN_SHARE: f64 = 0.7;

/// How much more often exploring starts from a Born, which has far more channels, than from unclusterable states of
/// one multiplicity.
const BORN_PREFERENCE: f64 = 8.0;

/// A channel with a fit of its own.
#[derive(Clone, serde::Deserialize, serde::Serialize)]
struct FittedChannel {
    key: u64,
    channel: IntegrationChannel,
    probability: f64,
    /// The sum of the probabilities of this channel and all before it.
    cumulative: f64,
    mixture: Mixture,
}

/// The density for states with one number of extra partons.
#[derive(Clone, serde::Deserialize, serde::Serialize)]
pub(in crate::hard) struct Multichannel {
    /// The number of extra partons.
    steps: usize,
    /// The values that [`IntegrationChannel::core_extra`] can have, with their probabilities when exploring.
    cores: Vec<(f64, usize)>,
    /// The values that [`IntegrationChannel::recoil`] can have, with their probabilities when exploring.
    recoils: Vec<(f64, Recoil)>,
    /// The channels with a fit of their own, sorted by their keys.
    fitted: Vec<FittedChannel>,
    /// The share of points that the factorised density gives.
    factorised_share: f64,
    factorised: Factorised,
    /// The share of points that explore: all of them until the first fit.
    exploring_share: f64,
    /// The density of the coordinates of all points, whatever their channel.
    overall: Option<Mixture>,
}

impl Multichannel {
    /// One that only explores. `cores` has the numbers of extra partons with which there are core processes.
    pub fn new(steps: usize, cores: &[usize], recoils: Vec<(f64, Recoil)>) -> Self {
        let weight = |extra: usize| if extra == 0 { BORN_PREFERENCE } else { 1.0 };
        let total: f64 = cores.iter().copied().map(weight).sum();
        Self {
            steps,
            cores: cores.iter().map(|&extra| (weight(extra) / total, extra)).collect(),
            recoils,
            fitted: Vec::new(),
            factorised_share: 0.0,
            factorised: Factorised::default(),
            exploring_share: 1.0,
            overall: None,
        }
    }

    /// Fits all three terms anew to some points, each given by its weight, its channel and its coordinates.
    pub fn adapt(&mut self, points: &[(f64, IntegrationChannel, Vector)], workers: &dyn Workers) {
        if points.is_empty() {
            return;
        }
        let mut by_channel = BTreeMap::<u64, (IntegrationChannel, Points)>::new();
        for &(weight, channel, z) in points {
            by_channel.entry(channel.key()).or_insert((channel, Vec::new())).1.push((weight, z));
        }
        by_channel.retain(|_, (_, own)| mixture::effective_count(own.iter().map(|point| point.0)) >= ENOUGH_POINTS);
        let all: Points = points.iter().map(|&(weight, _, z)| (weight, z)).collect();
        let left_over = |&(weight, channel, z): &(f64, IntegrationChannel, Vector)| {
            (if by_channel.contains_key(&channel.key()) { (1.0 - OWN_SHARE) * weight } else { weight }, channel, z)
        };
        // Each fit stays on one thread: sharing one costs more in cache traffic and waiting than it saves.
        let (factorised, mut mixtures) = workers::each_beside(
            workers,
            || Factorised::fit(self.steps, &points.iter().map(left_over).collect::<Vec<_>>()),
            &[&all].into_iter().chain(by_channel.values().map(|(_, own)| own)).collect::<Vec<_>>(),
            |points| Mixture::fit(2 * self.steps, points),
        );
        self.overall = Some(mixtures.remove(0));

        let scale = OWN_SHARE * (1.0 - EXPLORING_SHARE) / points.iter().map(|point| point.0).sum::<f64>();
        let mut cumulative = 0.0;
        self.fitted.clear();
        for ((key, (channel, own)), mixture) in by_channel.into_iter().zip(mixtures) {
            let probability = scale * own.iter().map(|point| point.0).sum::<f64>();
            cumulative += probability;
            self.fitted.push(FittedChannel { key, channel, probability, cumulative, mixture });
        }
        self.factorised = factorised;
        self.factorised_share = 1.0 - EXPLORING_SHARE - cumulative;
        self.exploring_share = EXPLORING_SHARE;
    }

    /// The recoil schemes that the channels can have.
    pub fn recoils(&self) -> impl Iterator<Item = Recoil> {
        self.recoils.iter().map(|&(_, recoil)| recoil)
    }

    /// The number of first steps that may be unordered. The last step must lie above the cut-off, unless it belongs to
    /// the core process.
    fn steps_with_free_order(&self, core_extra: usize) -> usize {
        if core_extra == self.steps { core_extra } else { self.steps - 1 }
    }

    /// A channel and the coordinates of its steps. The channel of an exploring point leaves its branchers open.
    pub fn draw(&self, random: &mut Random) -> Option<(IntegrationChannel, Vector)> {
        let target = random.uniform() - self.exploring_share;
        if target > self.factorised_share {
            let index = self.fitted.partition_point(|fitted| fitted.cumulative < target - self.factorised_share);
            let fitted = self.fitted.get(index)?;
            Some((fitted.channel, fitted.mixture.draw(random)?))
        } else if target > 0.0 {
            self.factorised.draw(random)
        } else {
            self.explore(random)
        }
    }

    fn explore(&self, random: &mut Random) -> Option<(IntegrationChannel, Vector)> {
        let core_extra = random.pick(self.cores.iter().copied())?;
        let recoil = random.pick(self.recoils.iter().copied())?;
        let mut z = Vector::default();
        match &self.overall {
            Some(overall) if random.uniform() > WIDE_SHARE => z = overall.draw(random)?,
            _ => z[..2 * self.steps].fill_with(|| WIDTH * logit(random.uniform())),
        }
        let mut channel = IntegrationChannel { core_extra, recoil, ..IntegrationChannel::default() };
        channel.unordered[..self.steps_with_free_order(core_extra)].fill_with(|| random.uniform() < 0.5);
        Some((channel, z))
    }

    /// The density of the points that the fitted channels and the factorised density give in this very channel.
    pub fn adapted_density(&self, channel: &IntegrationChannel, z: &Vector) -> f64 {
        let index = self.fitted.binary_search_by_key(&channel.key(), |fitted| fitted.key);
        let own = index.map_or(0.0, |n| self.fitted[n].probability * self.fitted[n].mixture.density(z));
        own + self.factorised_share * self.factorised.density(channel, z).unwrap_or(0.0)
    }

    /// The density of the exploring points, before their branchers are picked.
    pub fn exploring_density(&self, channel: &IntegrationChannel, z: &Vector) -> f64 {
        let logistic = |x: &f64| {
            let tail = (-x.abs() / WIDTH).exp();
            tail / (WIDTH * (1.0 + tail).powi(2))
        };
        let core = probability_of(&self.cores, &channel.core_extra).unwrap_or(0.0);
        let recoil = probability_of(&self.recoils, &channel.recoil).unwrap_or(0.0);
        let wide: f64 = z[..2 * self.steps].iter().map(logistic).product();
        let coordinates =
            self.overall.as_ref().map_or(wide, |overall| WIDE_SHARE * wide + (1.0 - WIDE_SHARE) * overall.density(z));
        let orderings = f64::from(1 << self.steps_with_free_order(channel.core_extra));
        self.exploring_share * core * recoil * coordinates / orderings
    }
}

/// `ln(u/(1 − u))`, which maps the unit interval onto all numbers.
pub(in crate::hard) fn logit(u: f64) -> f64 {
    (u / (1.0 - u)).ln()
}
