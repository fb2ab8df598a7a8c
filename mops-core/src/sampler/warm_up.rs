//! Adapts each sample's phase space, integrates it, and finds the bound against which it is unweighted.

use super::{HardState, PhaseSpace, Visits};
use crate::evolution::EvolutionVariable;
use crate::history::Context;
use crate::physics::Physics;
use crate::random::{Purpose, Random};
use crate::real::Real;
use crate::scheme::Scheme;
use crate::shower::{Ledger, Shower};
use crate::statistics::{Estimate, Moments};
use crate::tables::Tables;
use crate::warnings::{Warning, Warnings};
use crate::workers::{Workers, in_batches};

/// The rounds of adaptation, which together take as many points as the integration after them.
const ROUNDS: u64 = 5;

/// The share of a non-shower sample's cross section that may lie above its bound, and so stay as weights.
const EXCESS: f64 = 0.002;

/// A Born bound lies this far above the largest weight seen. Born weights are smooth, so none is left beyond that.
const BORN_MARGIN: f64 = 1.02;

/// The lowest bound, relative to the Born's: a sample in which the warm-up found little or nothing is still tried.
const LOWEST_BOUND: f64 = 0.01;

/// How many more events than its weight asks for a state gets, as a function of its hardness.
pub(crate) type Bias<'a> = &'a (dyn Fn(f64) -> f64 + Sync);

/// The Born states, or the non-shower states of one multiplicity, ready for unweighting.
pub(crate) struct Sample {
    pub phase_space: PhaseSpace,
    /// A point is kept with the probability `weight/bound`.
    pub bound: f64,
    /// In pb, with the Sudakov factors.
    pub sigma: Estimate,
    /// `bound` times the probability that a point becomes an event.
    pub yield_pb: f64,
}

impl Sample {
    /// One try at an unweighted state, which then stands for `bound` times the ledger's weight.
    pub fn try_state<'a, R: Real, E: EvolutionVariable, S: Scheme>(
        &self,
        shower: &Shower<'a, R, E, S>,
        bias: Bias,
        ledger: &mut Ledger,
    ) -> Option<HardState<'a, R, E>> {
        let state = self.phase_space.hard_state(shower, ledger, &mut Visits::new())?;
        let bias = bias(state.hardness());
        let ratio = state.weight * bias / self.bound;
        (ledger.random.uniform() < ratio).then(|| {
            ledger.weight *= ratio.max(1.0) / bias;
            state
        })
    }
}

/// A warm-up point with a weight.
struct Point {
    /// Times the bias.
    weight: f64,
    /// The weight with the Sudakov factors and no bias, if the trial showers spare it.
    surviving: Option<f64>,
    visits: Visits,
}

/// The scheme's samples by multiplicity, and what went wrong on the way.
pub(crate) fn warm_up<R: Real, E: EvolutionVariable, S: Scheme>(
    (tables, physics, scheme): (&'static Tables, &Physics, &S),
    bias: Bias,
    seed: u64,
    workers: &dyn Workers,
) -> (Vec<Sample>, Warnings) {
    let mut warnings = Warnings::default();
    let mut survey = |phase_space: &PhaseSpace, round: u64, count: u64| {
        let batch = |numbers: std::ops::Range<u64>| {
            let context = Context::<R, E>::new(tables, physics);
            let mut shower = Shower::new(&context, scheme);
            let purpose = Purpose::WarmUp { extra: phase_space.extra, round };
            let mut ledger = Ledger::new(Random::new(seed, purpose, numbers.start));
            let points = numbers.filter_map(|_| point(phase_space, &mut shower, bias, round == ROUNDS, &mut ledger));
            (points.collect::<Vec<_>>(), ledger.warnings)
        };
        let mut all = Vec::new();
        in_batches(workers, "warm-up", count, batch, |(points, more)| {
            all.extend(points);
            warnings += more.only(Warning::NotFinite);
        });
        all
    };

    let count = physics.warm_up_points;
    let mut samples: Vec<Sample> = Vec::new();
    for extra in 0..=scheme.non_shower().map_or(0, |correction| correction.corrected) {
        let mut phase_space = PhaseSpace::new(tables, extra);
        for round in 0..ROUNDS {
            let points = survey(&phase_space, round, count / ROUNDS);
            phase_space.adapt(points.iter().map(|point| (point.weight, &point.visits)));
        }
        let points = survey(&phase_space, ROUNDS, count);
        let weights = points.iter().map(|point| point.weight).collect();
        let bound = match samples.first() {
            None => BORN_MARGIN * bound(weights, 0.0),
            Some(born) => bound(weights, EXCESS).max(LOWEST_BOUND * born.bound),
        };
        let survivors = || points.iter().filter_map(|point| Some((point.weight, point.surviving?)));
        let sigma = Moments { count, ..survivors().map(|(_, weight)| weight).collect() }.mean();
        let yield_pb = survivors().map(|(weight, _)| weight.min(bound)).sum::<f64>() / count as f64;
        samples.push(Sample { phase_space, bound, sigma, yield_pb });
    }
    (samples, warnings)
}

fn point<R: Real, E: EvolutionVariable, S: Scheme>(
    phase_space: &PhaseSpace,
    shower: &mut Shower<R, E, S>,
    bias: Bias,
    with_sudakov: bool,
    ledger: &mut Ledger,
) -> Option<Point> {
    let mut visits = Visits::new();
    let state = phase_space.hard_state(shower, ledger, &mut visits)?;
    ledger.weight = state.weight;
    let survives = with_sudakov && state.start_after_sudakov(shower, ledger).is_some();
    Some(Point { weight: state.weight * bias(state.hardness()), surviving: survives.then_some(ledger.weight), visits })
}

/// The lowest of the weights above which lies no more than the share `excess` of their sum.
fn bound(mut weights: Vec<f64>, excess: f64) -> f64 {
    weights.sort_unstable_by(|a, b| b.total_cmp(a));
    let allowed = excess * weights.iter().sum::<f64>();
    let (mut bound, mut sum) = (0.0, 0.0);
    for (larger, weight) in weights.into_iter().enumerate() {
        if sum - larger as f64 * weight > allowed {
            break;
        }
        (bound, sum) = (weight, sum + weight);
    }
    bound
}
