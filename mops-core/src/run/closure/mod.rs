//! The closure test: with Sudakov factors taken to 1 and αs and the scale of the densities fixed, which is up to
//! the caller, the generator must give tree-level cross sections.

pub(super) mod direct;
mod generated;
mod photons;

use crate::antenna::evolution::EvolutionVariable;
use crate::numeric::statistics::{Estimate, Moments};
use crate::numeric::workers::{Workers, in_batches};
use crate::setup::context::Setup;
use crate::shower::scheme::Scheme;
pub use crate::state::cut::Cut;
use crate::state::warnings::Warnings;

/// What to measure.
#[derive(Clone, Copy, Debug)]
pub struct ClosureJob {
    /// What the partons must pass.
    pub cut: Cut,
    /// The number of independent tries.
    pub events: u64,
    /// The seed of the random numbers.
    pub seed: u64,
}

/// The cross sections in pb for exactly `extra` more partons than the Born has.
#[derive(Clone, Copy, Debug)]
pub struct ClosureEntry {
    /// The number of extra partons.
    pub extra: usize,
    /// What the generator yields.
    pub sigma: Estimate,
    /// The part of `sigma` from non-shower states of this multiplicity. A branching made the rest, or it is the Born.
    pub non_shower: f64,
    /// The matrix element integrated over flat phase space.
    pub direct: Estimate,
}

/// The result of a closure test.
#[derive(Clone, Debug)]
pub struct Closure {
    /// One for each multiplicity from 0.
    pub entries: Vec<ClosureEntry>,
    /// What was counted on the way.
    pub warnings: Warnings,
}

/// The weights at one multiplicity, whose means make a [`ClosureEntry`].
#[derive(Clone, Copy, Default)]
struct Weights {
    /// Of all states that the generator makes.
    generated: Moments,
    /// Of the non-shower states among them.
    non_shower: Moments,
    /// Of the points of direct integration.
    direct: Moments,
}

/// Runs the closure test of a scheme.
pub(crate) fn measure<E: EvolutionVariable>(
    setup: &Setup,
    scheme: &dyn Scheme<E>,
    job: &ClosureJob,
    workers: &dyn Workers,
) -> Closure {
    let (generator, mut warnings) = generated::TreeLevel::warm_up(setup, scheme, job, workers);
    let direct = direct::Direct::new(setup, job.cut);
    let mut totals = vec![Weights::default(); setup.tables.max_extra + 1];
    let batch = |numbers: std::ops::Range<u64>| {
        let mut sums = vec![Weights::default(); setup.tables.max_extra + 1];
        let mut warnings = generator.add(numbers.clone(), &mut sums);
        warnings += direct.add(job.seed, numbers, &mut sums);
        (sums, warnings)
    };
    in_batches(workers, "closure", job.events, batch, |(sums, more)| {
        warnings += more;
        for (total, sums) in totals.iter_mut().zip(sums) {
            total.generated += sums.generated;
            total.non_shower += sums.non_shower;
            total.direct += sums.direct;
        }
    });
    let entry = |(extra, sums): (usize, Weights)| ClosureEntry {
        extra,
        sigma: sums.generated.mean(),
        non_shower: sums.non_shower.mean().value,
        direct: sums.direct.mean(),
    };
    Closure { entries: totals.into_iter().enumerate().map(entry).collect(), warnings }
}
