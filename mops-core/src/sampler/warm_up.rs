//! Adapts each sample's phase space, integrates it, and finds the bound against which it is unweighted.

use super::{Draw, PhaseSpace, Weighting};
use crate::evolution::EvolutionVariable;
use crate::history::Context;
use crate::ledger::Ledger;
use crate::physics::Physics;
use crate::random::{Purpose, Random};
use crate::real::Real;
use crate::scheme::Scheme;
use crate::shower::Shower;
use crate::statistics::{Estimate, Moments};
use crate::tables::Tables;
use crate::warnings::Warnings;
use crate::workers::{Workers, in_batches};

/// The rounds of adaptation, which together take as many points as the integration after them.
const ROUNDS: u64 = 5;

/// The share of a non-shower sample's cross section that may lie above its bound, and so stay as weights.
const EXCESS: f64 = 0.03;

/// Whatever its excess, no bound is more than this many times the Born's, so that outliers cannot stall a run.
const HIGHEST_BOUND: f64 = 20.0;

/// Up to this many times the Born's bound, which is as many tries for each event, no excess is left at all.
const CHEAP_BOUND: f64 = 4.0;

/// Born points are cheap, and make most of the cross section, so they are this many times as numerous.
const BORN_POINTS: u64 = 5;

/// A Born bound lies this far above the largest weight seen. Born weights are smooth, so none is left beyond that.
const BORN_MARGIN: f64 = 1.02;

/// The lowest bound, relative to the Born's: a sample in which the warm-up found little or nothing is still tried.
const LOWEST_BOUND: f64 = 0.01;

/// Warm-up points are unweighted up to this many times the mean weight, which spares most of their trial showers.
const LIGHTEST: f64 = 10.0;

/// In a fit, and only there, no point counts for more than so many of the lightest: it would pull the fit onto itself.
const HEAVIEST: f64 = 100.0;

/// A fit also uses the points of earlier rounds, each round counting this much less than the next.
const FADING: f64 = 0.6;

/// The Born states, or the non-shower states of one multiplicity, ready for unweighting.
pub(crate) struct Sample {
    pub phase_space: PhaseSpace,
    /// A point is kept with the probability `weight/bound`.
    pub bound: f64,
    /// The mean weight, in pb.
    pub sigma: Estimate,
    /// `bound` times the probability that a point is kept.
    pub yield_pb: f64,
}

/// The scheme's samples by multiplicity, and what went wrong on the way.
pub(crate) fn warm_up<R: Real, E: EvolutionVariable, S: Scheme>(
    (tables, physics, scheme): (&'static Tables, &Physics, &S),
    weighting: Weighting,
    seed: u64,
    workers: &dyn Workers,
) -> (Vec<Sample>, Warnings) {
    let mut warnings = Warnings::default();
    // The weights, none under `lightest`, of those points that have one.
    let mut survey = |phase_space: &PhaseSpace, round: u64, count: u64, lightest: f64| {
        let batch = |numbers: std::ops::Range<u64>| {
            let context = Context::<R, E>::new(tables, physics);
            let mut shower = Shower::new(&context, scheme);
            let purpose = Purpose::WarmUp { extra: phase_space.extra, round };
            let mut ledger = Ledger::new(Random::new(seed, purpose, numbers.start));
            let points = numbers.filter_map(|_| {
                let state = phase_space.hard_state(&mut shower, weighting, lightest, &mut ledger)?;
                Some((lightest * ledger.weight, (round < ROUNDS).then(|| Box::new(state.draw))))
            });
            (points.collect::<Vec<_>>(), ledger.warnings)
        };
        let (mut weights, mut draws) = (Vec::new(), Vec::<Draw>::new());
        in_batches(workers, "warm-up", count, batch, |(points, more)| {
            weights.extend(points.iter().map(|point| point.0));
            draws.extend(points.into_iter().filter_map(|point| point.1).map(|draw| *draw));
            warnings += more;
        });
        (weights, draws)
    };

    let mut samples: Vec<Sample> = Vec::new();
    for extra in 0..=scheme.non_shower().map_or(0, |correction| correction.corrected) {
        let count = physics.warm_up_points * if extra == 0 { BORN_POINTS } else { 1 };
        let mut phase_space =
            samples.first().map_or_else(|| PhaseSpace::new(tables), |born| born.phase_space.with_extra(extra));
        let lowest = samples.first().map_or(f64::MIN_POSITIVE.sqrt(), |born| LOWEST_BOUND * born.bound);
        let (mut lightest, mut pool) = (lowest, Vec::<(f64, Draw)>::new());
        for round in 0..ROUNDS {
            let (weights, draws) = survey(&phase_space, round, count / ROUNDS, lightest);
            let mut heaviest = f64::INFINITY;
            if extra == 0 {
                pool.clear();
            } else {
                lightest = (LIGHTEST * weights.iter().sum::<f64>() / (count / ROUNDS) as f64)
                    .clamp(lowest, lowest / LOWEST_BOUND);
                heaviest = HEAVIEST * lightest;
                for (weight, _) in &mut pool {
                    *weight *= FADING;
                }
            }
            pool.extend(weights.iter().map(|weight| weight.abs().min(heaviest)).zip(draws));
            phase_space.adapt(&pool);
        }
        let (weights, _) = survey(&phase_space, ROUNDS, count, lightest);
        let mut sizes: Vec<f64> = weights.iter().map(|weight| weight.abs()).collect();
        sizes.sort_unstable_by(|a, b| b.total_cmp(a));
        let largest = sizes.first().copied().unwrap_or(0.0);
        let bound = match samples.first() {
            None => BORN_MARGIN * largest,
            Some(born) => {
                bound(&sizes).min(HIGHEST_BOUND * born.bound).max(largest.min(CHEAP_BOUND * born.bound)).max(lightest)
            }
        };
        let sigma = Moments { count, ..weights.iter().copied().collect() }.mean();
        let yield_pb = weights.iter().map(|weight| weight.abs().min(bound)).sum::<f64>() / count as f64;
        samples.push(Sample { phase_space, bound, sigma, yield_pb });
    }
    (samples, warnings)
}

/// The lowest of the falling weights above which lies no more than the share [`EXCESS`] of their sum.
fn bound(weights: &[f64]) -> f64 {
    let allowed = EXCESS * weights.iter().sum::<f64>();
    let (mut bound, mut sum) = (0.0, 0.0);
    for (larger, &weight) in weights.iter().enumerate() {
        if sum - larger as f64 * weight > allowed {
            break;
        }
        (bound, sum) = (weight, sum + weight);
    }
    bound
}
