//! The real shower loop and the real samples, without Sudakov factors.
//!
//! After each branching the shower goes on twice: with the new state, and with the old one as if nothing had happened.
//! No branching then takes probability from another, and the expected number of states is the tree-level rate, exactly.

use std::ops::Range;

use super::cut::SOFT_SHARE;
use super::{ClosureJob, Cut, Sums};
use crate::context::{Context, Setup};
use crate::correction::Correction;
use crate::evolution::EvolutionVariable;
use crate::ledger::Ledger;
use crate::random::{Purpose, Random};
use crate::real::Real;
use crate::sampler::{self, Sample, Sudakov, Weighting};
use crate::scheme::Scheme;
use crate::shower::Shower;
use crate::state::System;
use crate::tables::MAX_PARTONS;
use crate::warnings::Warnings;
use crate::workers::Workers;

/// Each state is showered this often over the hard scales, for a share of its weight each: with lepton beams, and with
/// hadron beams, which branch more often.
const HARD_REPEATS: [usize; 2] = [3, 1];

/// Tries at each non-shower sample for each one at the Born.
const NON_SHOWER_TRIES: usize = 2;

pub(super) struct TreeLevel<'a, S> {
    setup: &'a Setup,
    scheme: Gated<'a, S>,
    samples: Vec<Sample>,
    seed: u64,
}

/// A scheme that spares itself the last correction where the cut would discard the state anyway.
struct Gated<'a, S> {
    inner: &'a S,
    cut: Cut,
    last: usize,
}

impl<S: Scheme> Scheme for Gated<'_, S> {
    fn headroom(&self, extra: usize) -> Option<f64> {
        self.inner.headroom(extra)
    }

    fn factor<R: Real, E: EvolutionVariable>(&self, context: &Context<R, E>, system: &System<R>) -> f64 {
        if system.extra() == self.last && !self.cut.passes(system) { 0.0 } else { self.inner.factor(context, system) }
    }

    fn non_shower(&self) -> Option<&Correction> {
        self.inner.non_shower()
    }
}

impl<'a, S: Scheme> TreeLevel<'a, S> {
    pub fn warm_up<R: Real, E: EvolutionVariable>(
        setup: &'a Setup,
        inner: &'a S,
        &ClosureJob { cut, seed, .. }: &ClosureJob,
        workers: &dyn Workers,
    ) -> (Self, Warnings) {
        let weighting = Weighting { sudakov: Sudakov::None, bias: &|system, start| cut.bias(system, start) };
        let (samples, warnings) = sampler::warm_up::<R, E, S>(setup, inner, weighting, seed, workers);
        (Self { setup, scheme: Gated { inner, cut, last: setup.tables.max_extra }, samples, seed }, warnings)
    }

    pub fn add<R: Real, E: EvolutionVariable>(&self, numbers: Range<u64>, sums: &mut [Sums]) -> Warnings {
        let (context, cut) = (Context::<R, E>::new(self.setup), self.scheme.cut);
        let mut walk = Walk {
            shower: Shower::new(&context, &self.scheme),
            ledger: Ledger::new(Random::new(self.seed, Purpose::Closure, numbers.start)),
            found: [0.0; MAX_PARTONS],
        };
        let weighting = Weighting { sudakov: Sudakov::None, bias: &|system, start| cut.bias(system, start) };
        for _ in numbers {
            let mut non_shower = [0.0; MAX_PARTONS];
            for (extra, sample) in self.samples.iter().enumerate() {
                // Non-shower states are unweighted only in part, since few of them pass the cut.
                let (tries, unit) = if extra == 0 { (1, sample.bound) } else { (NON_SHOWER_TRIES, sample.lightest) };
                for _ in 0..tries {
                    let Some(state) =
                        sample.phase_space.hard_state(&mut walk.shower, weighting, unit, &mut walk.ledger)
                    else {
                        continue;
                    };
                    let weight = unit * walk.ledger.weight / (state.bias * tries as f64);
                    if extra > 0 && cut.passes(&state.system) {
                        non_shower[extra] += weight;
                    }
                    walk.visit(&state.system, state.start, weight);
                }
            }
            for ((sums, found), non_shower) in sums.iter_mut().zip(std::mem::take(&mut walk.found)).zip(non_shower) {
                sums.generated.add(found);
                sums.non_shower.add(non_shower);
            }
        }
        walk.ledger.warnings
    }
}

/// Goes through all descendants of a state.
struct Walk<'a, R, E, S> {
    shower: Shower<'a, R, E, Gated<'a, S>>,
    ledger: Ledger,
    /// The weight of the states that passed the cut, by multiplicity.
    found: [f64; MAX_PARTONS],
}

impl<R: Real, E: EvolutionVariable, S: Scheme> Walk<'_, R, E, S> {
    fn visit(&mut self, system: &System<R>, start: f64, weight: f64) {
        let (context, &Gated { cut, last, .. }) = (self.shower.context, self.shower.scheme);
        if context.history(system).is_none() {
            return;
        }
        if cut.passes(system) {
            self.found[system.extra()] += weight;
        }
        if system.extra() < last {
            let (t_cut, repeats) = (context.physics.t_cut(), HARD_REPEATS[usize::from(context.tables.hadronic)]);
            let boundary = cut.soft_below().max(t_cut);
            for _ in 0..repeats {
                self.branch(system, start, boundary, weight / repeats as f64);
            }
            if self.ledger.random.uniform() < SOFT_SHARE {
                self.branch(system, start.min(boundary), t_cut, weight / SOFT_SHARE);
            }
        }
    }

    fn branch(&mut self, system: &System<R>, mut from: f64, to: f64, mut weight: f64) {
        loop {
            self.ledger.weight = weight;
            let Some((t, branching)) = self.shower.next(system, from, to, &mut self.ledger) else { return };
            (from, weight) = (t, self.ledger.weight);
            self.visit(&branching.outcome(system), t, weight);
        }
    }
}
