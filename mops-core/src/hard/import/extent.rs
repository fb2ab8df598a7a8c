//! The region that a set of events fills, and how much of a sample lies outside it.

use std::ops::Range;

use crate::antenna::evolution::EvolutionVariable;
use crate::hard::{self, Sudakov, Weighting};
use crate::kinematics::Momentum;
use crate::numeric::random::{Purpose, Random};
use crate::numeric::workers::{Workers, in_batches};
use crate::setup::context::{Context, Setup};
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::Scheme;
use crate::state::System;
use crate::state::cut::{closest, delta_r, durham};
use crate::tables::Tables;

/// The points of the short warm-up, and of the count after it.
const POINTS: u64 = 20_000;

/// The extremes of what generators cut on, over the outgoing partons. Each is a lower limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extent([f64; 4]);

impl Extent {
    /// The extent of no event at all.
    pub const EMPTY: Self = Self([f64::INFINITY; 4]);

    /// The extent of one state. With hadron beams it has a pair's invariant, pT, −|η| and ΔR.
    /// With lepton beams it has that invariant, the energy and the Durham distance.
    pub(crate) fn of(tables: &Tables, system: &System) -> Self {
        let least =
            |value: fn(Momentum) -> f64| system.outgoing().map(|parton| value(parton.p)).fold(f64::INFINITY, f64::min);
        let invariant = closest(system, Momentum::invariant);
        Self(if tables.hadronic {
            [invariant, least(Momentum::pt), least(|p| -p.rapidity().abs()), closest(system, delta_r)]
        } else {
            [invariant, least(Momentum::energy), closest(system, durham), 0.0]
        })
    }

    /// Grows to hold `other` too.
    pub fn include(&mut self, other: Self) {
        self.0 = std::array::from_fn(|n| self.0[n].min(other.0[n]));
    }

    fn holds(self, other: Self) -> bool {
        self.0.into_iter().zip(other.0).all(|(limit, value)| value >= limit)
    }
}

/// The share of each sample that lies outside its extent, as the built-in samplers find it with guessed Sudakov factors.
/// The Born's share is 0, and so is that of an empty sample.
pub(crate) fn outside<E: EvolutionVariable>(
    setup: &Setup,
    scheme: &dyn Scheme<E>,
    extents: &[Extent],
    seed: u64,
    workers: &dyn Workers,
) -> Vec<f64> {
    let mut setup = setup.clone();
    setup.physics.sampling.warm_up_points = POINTS;
    let weighting = Weighting { sudakov: Sudakov::Guess, bias: &|_, _, _| 1.0 };
    let (samples, _) = hard::warm_up(&setup, scheme, weighting, seed, workers);
    let share = |(sample, extent): (&hard::Sample, &Extent)| {
        let batch = |numbers: Range<u64>| {
            let context = Context::new(&setup);
            let mut shower = Shower::new(&context, scheme);
            let mut event_weight = EventWeight::new(Random::new(seed, Purpose::Closure, numbers.start));
            let mut sums = [0.0; 2];
            for _ in numbers {
                if let Some((state, _)) =
                    sample.phase_space.hard_state(&mut shower, weighting, sample.lightest, &mut event_weight)
                {
                    sums[usize::from(extent.holds(Extent::of(setup.tables, &state.system)))] += event_weight.value;
                }
            }
            sums
        };
        let mut outside = 0.0;
        let mut all = f64::MIN_POSITIVE;
        in_batches(workers, "coverage", POINTS, batch, |[out, within]| {
            outside += out;
            all = all + out + within;
        });
        outside / all
    };
    [0.0].into_iter().chain(samples.iter().zip(extents).skip(1).map(share)).collect()
}
