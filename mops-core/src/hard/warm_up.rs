//! Adapts each sample's phase space, integrates it, and finds the bound against which it is unweighted.

use super::route::Draw;
use super::survey::{Passed, Survey};
use super::{PhaseSpace, Steering, Sudakov, Weighting, bound};
use crate::antenna::evolution::EvolutionVariable;
use crate::numeric::random::{Purpose, Random};
use crate::numeric::statistics::Estimate;
use crate::numeric::workers::{Workers, in_batches};
use crate::setup::context::{Context, Setup};
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::Scheme;
use crate::state::event::Event;
use crate::state::photons::has_photons;
use crate::state::warnings::Warnings;

/// The rounds of adaptation, each with a quarter of the points of the integration after them.
const ROUNDS: u64 = 8;

/// The rounds after which a bias has its full strength.
const BIAS_ROUNDS: f64 = 4.0;

/// Born points are cheap, and make most of the cross section, so with lepton beams they are this many times as numerous.
const BORN_POINTS: u64 = 4;

/// With fewer points in a round, the Born's grids can lose a resonance's peak.
const FEWEST_BORN_POINTS: u64 = 300;

/// Where the Born has jets, a few rare states carry much of a non-shower sample. Its integration needs this many times
/// the points to meet them.
const JET_POINTS: u64 = 4;

/// A sample under this share of the cross section gets fewer points in proportion, down to the least share of them.
const SMALL_SHARE: f64 = 0.02;
const LEAST_EFFORT: f64 = 0.125;

/// Warm-up points are unweighted up to this many times the mean weight, which spares most of their trial showers.
const LIGHTEST: f64 = 10.0;

/// In a fit, and only there, no point counts for more than so many of the lightest: it would pull the fit onto itself.
const HEAVIEST: f64 = 300.0;

/// Points enter a fit with this power of their weights. Above 1, the fit leans towards the largest, and so lowers them.
const FIT_POWER: f64 = 1.5;

/// A fit also uses the points of earlier rounds, each round counting this much less than the next.
const FADING: f64 = 0.75;

/// The non-shower states of photon processes, and those within rare cuts, lie in many narrow channels. Their rounds grow, up
/// to this many times the usual points in the last one.
const MOST_GROWTH: f64 = 20.0;

/// With cuts on the showered event, the integration comes in so many parts, and their points are showered only until the
/// acceptance is known well enough. Where few pass, a Born's showers end early, and it can afford further parts.
const PARTS: u64 = 8;
const MOST_BORN_PARTS: u64 = 24;

/// A sample in which the warm-up found nothing is still tried so often for each event.
const FEWEST_TRIES: f64 = 0.01;

/// Within cuts most states fail, so the integration resolves weights down to this share of the usual lightest.
const LIGHTER_WITHIN_CUTS: f64 = 0.3;

/// The Born states, or the non-shower states of one multiplicity, ready for unweighting.
#[derive(Clone, serde::Deserialize, serde::Serialize)]
pub(crate) struct Sample<P = PhaseSpace> {
    pub phase_space: P,
    /// A point is kept with the probability `weight/bound`, or less if an estimate on the way is lower. Like the next two, this includes the bias.
    pub bound: f64,
    /// `bound` times the probability that a point is kept, and that its event passes the cuts.
    pub yield_pb: f64,
    /// The least weight that the warm-up resolved.
    pub lightest: f64,
    /// The cross section in pb.
    pub sigma: Estimate,
}

impl<P> Sample<P> {
    fn new(phase_space: P, survey: &Survey, bound: f64, lightest: f64) -> Self {
        Self { phase_space, bound, yield_pb: survey.yield_at(bound), lightest, sigma: survey.sigma() }
    }

    pub fn map<Q>(self, change: impl FnOnce(P) -> Q) -> Sample<Q> {
        let Self { phase_space, bound, yield_pb, lightest, sigma } = self;
        Sample { phase_space: change(phase_space), bound, yield_pb, lightest, sigma }
    }
}

struct WarmUp<'a, E> {
    setup: &'a Setup,
    scheme: &'a dyn Scheme<E>,
    weighting: Weighting<'a>,
    seed: u64,
    workers: &'a dyn Workers,
    warnings: Warnings,
}

/// The scheme's samples by multiplicity, and what went wrong on the way.
pub(crate) fn warm_up<E: EvolutionVariable>(
    setup: &Setup,
    scheme: &dyn Scheme<E>,
    weighting: Weighting,
    seed: u64,
    workers: &dyn Workers,
) -> (Vec<Sample>, Warnings) {
    let mut warm_up = WarmUp { setup, scheme, weighting, seed, workers, warnings: Warnings::default() };
    let mut samples = vec![warm_up.born()];
    // The other samples start from the Born's grids. Steering has moved those to the few Borns that can pass.
    let uncut = if setup.physics.cuts.any() {
        let weighting = Weighting { bias: &|_, _, _| 1.0, ..weighting };
        WarmUp { setup: &setup.without_cuts(), weighting, ..warm_up }.born()
    } else {
        samples[0].clone()
    };
    for extra in 1..=scheme.samples() {
        samples.push(warm_up.non_shower(&uncut, &samples, extra));
    }
    (samples, warm_up.warnings)
}

/// A weight under any that matters, whose square is still a number.
fn negligible() -> f64 {
    f64::MIN_POSITIVE.sqrt()
}

impl<E: EvolutionVariable> WarmUp<'_, E> {
    fn born(&mut self) -> Sample {
        let usual = self.setup.physics.sampling.warm_up_points;
        let mut phase_space = PhaseSpace::new(self.setup);
        for round in 0..ROUNDS {
            let is_simple = self.setup.tables.born_jets() == 0 && self.setup.tables.general.is_none();
            let count = (usual / if is_simple { 16 } else { 4 }).max(FEWEST_BORN_POINTS);
            let survey = self.survey(&phase_space, round, count, negligible(), false);
            let draws = survey.draws.into_iter().map(|(_, draw)| draw);
            phase_space.adapt(&survey.sizes.into_iter().zip(draws).collect::<Vec<_>>(), self.workers);
        }
        // Lepton beams have fewer points by default, and cheaper ones unless merging showers each.
        let points = if self.setup.tables.hadronic || self.scheme.vetoes_showers(0) { 1 } else { BORN_POINTS };
        let survey = self.integrate(&phase_space, points * usual, negligible(), 0.0);
        Sample::new(phase_space, &survey, bound::of_borns(&survey), negligible())
    }

    /// `born` is the Born sample with no cuts on the showered event, and `lower` has the samples before this one.
    fn non_shower(&mut self, born: &Sample, lower: &[Sample], extra: usize) -> Sample {
        let has_jets = self.setup.tables.born_jets() > 0 || has_photons(self.setup.tables);
        let has_cuts = self.setup.physics.cuts.any();
        // One extra parton is easy, unless it can push a Born's jets or photons, or the event, over a cut.
        let points =
            self.setup.physics.sampling.warm_up_points / if extra == 1 && !has_jets && !has_cuts { 4 } else { 1 };
        let per_event = lower.iter().map(|sample| sample.yield_pb).sum::<f64>().max(negligible());
        // Without trial showers no point is costly, and under hard cuts even the lightest matter.
        let all_matter = self.weighting.sudakov == Sudakov::None;
        let lowest = per_event * if all_matter { f64::EPSILON } else { FEWEST_TRIES };
        let deserved =
            |sigma: f64| if all_matter { 1.0 } else { (sigma / (SMALL_SHARE * per_event)).clamp(LEAST_EFFORT, 1.0) };
        let t_lowest = self.scheme.lowest_scale(&self.setup.physics);
        let mut phase_space = born.phase_space.above(self.setup, &lower[extra - 1].phase_space, t_lowest);
        // The share of the points that the sample gets. The first rounds can miss most of it, so this starts from the
        // size of the sample below, and falls only by halves.
        let mut effort = deserved(lower[extra - 1].yield_pb);
        let mut lightest = lowest;
        let mut pool = Vec::<(f64, Draw)>::new();
        let growth = match extra {
            _ if has_photons(self.setup.tables) => MOST_GROWTH,
            2.. if has_cuts => {
                bound::rarity(born.sigma.value, per_event).powf(0.5 * (extra - 1) as f64).min(MOST_GROWTH)
            }
            _ => 1.0,
        };
        for round in 0..ROUNDS {
            let survey = self.survey(
                &phase_space,
                round,
                part_of(points / 4, effort * growth.powf((round + 1) as f64 / ROUNDS as f64)),
                if (round as f64) < BIAS_ROUNDS { lightest / LIGHTEST } else { lightest }.max(lowest),
                false,
            );
            effort = deserved(survey.mean_power(1)).max(effort / 2.0);
            lightest = lowest.max(LIGHTEST * survey.typical_mean());
            for (weight, _) in &mut pool {
                *weight *= FADING;
            }
            let in_fit = survey.sizes.iter().map(|size| (size / lightest).min(HEAVIEST).powf(FIT_POWER));
            pool.extend(in_fit.zip(survey.draws).map(|(weight, (relevance, draw))| (relevance * weight, draw)));
            phase_space.adapt(&pool, self.workers);
        }
        let count = part_of(if has_jets { JET_POINTS * points } else { points }, effort);
        let lightest = lowest.max(if has_cuts { LIGHTER_WITHIN_CUTS * lightest } else { lightest });
        let survey = self.integrate(&phase_space, count, lightest, per_event);
        let limits = bound::Limits {
            extra,
            lightest,
            others: per_event,
            uncut_born: has_cuts.then_some(born.sigma.value),
            has_photons: has_photons(self.setup.tables),
            all_matter,
        };
        Sample::new(phase_space, &survey, limits.bound(&survey), lightest)
    }

    /// The points that give a sample its cross section. `others` is that of the samples before it.
    fn integrate(&mut self, phase_space: &PhaseSpace, count: u64, lightest: f64, others: f64) -> Survey {
        if !self.setup.physics.cuts.any() {
            return self.survey(phase_space, ROUNDS, count, lightest, false);
        }
        let precision = (self.setup.physics.sampling.warm_up_points as f64).sqrt().recip();
        let most_parts = if phase_space.extra == 0 { MOST_BORN_PARTS } else { PARTS };
        let mut survey = Survey::default();
        let mut needs_showers = true;
        for part in 0..most_parts {
            if part >= PARTS && !needs_showers {
                break;
            }
            survey.extend(self.survey(phase_space, ROUNDS + part, count / PARTS, lightest, needs_showers));
            needs_showers = needs_showers && !survey.has_acceptance_within(precision * (others + survey.sigma().value));
        }
        survey
    }

    /// No weight is under `lightest`. With `showers`, each point that has a weight is made an event.
    fn survey(&mut self, phase_space: &PhaseSpace, round: u64, count: u64, lightest: f64, showers: bool) -> Survey {
        let exact = round >= ROUNDS || self.weighting.sudakov == Sudakov::None;
        // A bias comes in by degrees: the plentiful soft states show which integration channels there are.
        let power = ((round + 1) as f64 / BIAS_ROUNDS).min(1.0);
        let bias = |system: &_, start, _| (self.weighting.bias)(system, start, power);
        let weighting = Weighting { sudakov: if exact { self.weighting.sudakov } else { Sudakov::Guess }, bias: &bias };
        let setup = self.setup.clone().with_members(None);
        let batch = |numbers: std::ops::Range<u64>| {
            let context = Context::<E>::new(&setup);
            let mut shower = Shower::new(&context, self.scheme);
            let purpose = Purpose::WarmUp { extra: phase_space.extra, round };
            let mut event_weight = EventWeight::new(Random::new(self.seed, purpose, numbers.start));
            let mut survey = Survey::default();
            for _ in numbers {
                let Some((state, draw)) = phase_space.hard_state(&mut shower, weighting, lightest, &mut event_weight)
                else {
                    continue;
                };
                survey.sizes.push(lightest * event_weight.value.abs());
                survey.lowest.push(lightest * event_weight.lowest);
                survey.weights.add(lightest * event_weight.value / state.bias);
                let steering = context
                    .physics
                    .cuts
                    .any()
                    .then(|| Steering::of(context.tables, &context.physics, &state.system, state.start));
                survey.draws.extend((round < ROUNDS).then(|| (steering.map_or(1.0, Steering::relevance), draw)));
                if let Some(steering) = steering.filter(|_| showers) {
                    let chance = steering.chance_in_warm_up();
                    let mut event = Event::default();
                    let passes = event_weight.random.uniform() < chance
                        && state.complete_within_cuts(&mut shower, lightest, &mut event_weight, (&mut event, None));
                    survey.showered.push(passes.then_some(Passed { weight: event.weight, chance }));
                }
            }
            Survey { warnings: event_weight.warnings, ..survey }
        };
        let mut all = Survey::default();
        in_batches(self.workers, "warm-up", count, batch, |survey| all.extend(survey));
        self.warnings += all.warnings;
        all.weights.count = count;
        all
    }
}

#[allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "the share is positive and small")]
fn part_of(count: u64, share: f64) -> u64 {
    (count as f64 * share).ceil() as u64
}
