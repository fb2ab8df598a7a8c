//! The closure test: with Sudakov factors taken to 1 and αs fixed, the generator must give tree-level cross sections.

mod direct;
mod generated;

use crate::evolution::EvolutionVariable;
use crate::kinematics::Momentum;
use crate::physics::Physics;
use crate::real::Real;
use crate::scheme::Scheme;
use crate::state::Parton;
use crate::statistics::{Estimate, Moments};
use crate::tables::Tables;
use crate::warnings::{Warning, Warnings};
use crate::workers::{Workers, in_batches};

/// What to measure.
#[derive(Clone, Copy, Debug)]
pub struct ClosureJob {
    /// Every pair of partons must have a Durham `y` above this.
    pub ycut: f64,
    /// The number of independent tries.
    pub events: u64,
    /// The seed.
    pub seed: u64,
}

/// The cross sections in pb for exactly `extra` more partons than the Born has.
#[derive(Clone, Copy, Debug)]
pub struct ClosureEntry {
    /// The number of extra partons.
    pub extra: usize,
    /// What the generator yields.
    pub sigma: Estimate,
    /// The part of that from non-shower states of this multiplicity. A branching made the rest, or it is the Born.
    pub non_shower: f64,
    /// The matrix element integrated over flat phase space.
    pub direct: Estimate,
}

/// The result of a closure test.
#[derive(Clone, Debug)]
pub struct Closure {
    /// One for each multiplicity from 0.
    pub entries: Vec<ClosureEntry>,
    /// What had to be left out.
    pub warnings: Warnings,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    generated: Moments,
    non_shower: Moments,
    direct: Moments,
}

pub(crate) fn measure<R: Real, E: EvolutionVariable, S: Scheme>(
    (tables, physics, scheme): (&'static Tables, &Physics, &S),
    job: &ClosureJob,
    workers: &dyn Workers,
) -> Closure {
    let physics = Physics { alphas_running: false, ..*physics };
    let cut = DurhamCut { min: job.ycut * physics.sqrt_s.powi(2) };
    let (generator, mut warnings) =
        generated::TreeLevel::warm_up::<R, E>((tables, &physics, scheme), cut, job.seed, workers);
    let mut totals = vec![Sums::default(); tables.max_extra + 1];
    let batch = |numbers: std::ops::Range<u64>| {
        let mut sums = vec![Sums::default(); tables.max_extra + 1];
        let mut warnings = generator.add::<R, E>(numbers.clone(), &mut sums);
        warnings += direct::add(tables, &physics, cut, job.seed, numbers, &mut sums);
        (sums, warnings)
    };
    in_batches(workers, "closure", job.events, batch, |(sums, more)| {
        warnings += more.only(Warning::NotFinite);
        for (total, sums) in totals.iter_mut().zip(sums) {
            total.generated += sums.generated;
            total.non_shower += sums.non_shower;
            total.direct += sums.direct;
        }
    });
    let entry = |(extra, sums): (usize, Sums)| ClosureEntry {
        extra,
        sigma: sums.generated.mean(),
        non_shower: sums.non_shower.mean().value,
        direct: sums.direct.mean(),
    };
    Closure { entries: totals.into_iter().enumerate().map(entry).collect(), warnings }
}

/// Every pair has `2 min(E_i², E_j²)(1 − cos θ_ij) > min`.
#[derive(Clone, Copy)]
struct DurhamCut {
    min: f64,
}

impl DurhamCut {
    fn passes<R: Real>(self, partons: &[Parton<R>]) -> bool {
        let apart = |a: Momentum<R>, b: Momentum<R>| {
            (a.invariant(b) * a.energy().min(b.energy()) / a.energy().max(b.energy())).as_f64() > self.min
        };
        partons.iter().enumerate().all(|(n, a)| partons[..n].iter().all(|b| apart(a.p, b.p)))
    }
}
