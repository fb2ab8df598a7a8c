//! The real shower loop and the real samples, without Sudakov factors.
//!
//! After each branching the shower goes on twice: with the new state, and with the old one as if nothing had happened.
//! No branching then takes probability from another, and the expected number of states is the tree-level rate, exactly.

use std::ops::Range;

use super::{DurhamCut, Sums};
use crate::correction::Correction;
use crate::evolution::EvolutionVariable;
use crate::history::Context;
use crate::ledger::Ledger;
use crate::physics::Physics;
use crate::random::{Purpose, Random};
use crate::real::Real;
use crate::sampler::{self, Sample, Weighting};
use crate::scheme::Scheme;
use crate::shower::Shower;
use crate::state::{BORN_PARTONS, Parton, Partons};
use crate::tables::{MAX_PARTONS, Tables};
use crate::warnings::Warnings;
use crate::workers::Workers;

/// Each state is showered this often over the hard scales, for a share of its weight each.
const HARD_REPEATS: usize = 3;

/// Soft scales are visited only this often, for a larger weight. They are never skipped, so nothing is assumed of them.
const SOFT_SHARE: f64 = 0.02;

/// Tries at each non-shower sample for each one at the Born.
const NON_SHOWER_TRIES: usize = 2;

/// Non-shower states are unweighted only up to this share of their bound, since few of them pass the cut.
const NON_SHOWER_UNIT: f64 = 0.05;

pub(super) struct TreeLevel<'a, S> {
    tables: &'static Tables,
    physics: &'a Physics,
    scheme: Gated<'a, S>,
    samples: Vec<Sample>,
    seed: u64,
}

/// A scheme that spares itself the last correction where the cut would discard the state anyway.
struct Gated<'a, S> {
    inner: &'a S,
    cut: DurhamCut,
    last: usize,
}

impl<S: Scheme> Scheme for Gated<'_, S> {
    fn headroom(&self, extra: usize) -> Option<f64> {
        self.inner.headroom(extra)
    }

    fn factor<R: Real, E: EvolutionVariable>(&self, context: &Context<R, E>, partons: &[Parton<R>]) -> f64 {
        if partons.len() == self.last && !self.cut.passes(partons) { 0.0 } else { self.inner.factor(context, partons) }
    }

    fn non_shower(&self) -> Option<&Correction> {
        self.inner.non_shower()
    }
}

impl DurhamCut {
    /// Partons that pass have `s_ij s_jk/s_ijk > min/6`, so next to nothing under this scale leads to such a state.
    fn soft_below(self) -> f64 {
        self.min / 8.0
    }

    fn bias(self, hardness: f64) -> f64 {
        if hardness > self.soft_below() { 1.0 } else { SOFT_SHARE }
    }
}

impl<'a, S: Scheme> TreeLevel<'a, S> {
    pub fn warm_up<R: Real, E: EvolutionVariable>(
        (tables, physics, inner): (&'static Tables, &'a Physics, &'a S),
        cut: DurhamCut,
        seed: u64,
        workers: &dyn Workers,
    ) -> (Self, Warnings) {
        let (samples, warnings) = sampler::warm_up::<R, E, S>(
            (tables, physics, inner),
            Weighting::TreeLevel(&|t| cut.bias(t)),
            seed,
            workers,
        );
        let scheme = Gated { inner, cut, last: BORN_PARTONS + tables.max_extra };
        (Self { tables, physics, scheme, samples, seed }, warnings)
    }

    pub fn add<R: Real, E: EvolutionVariable>(&self, numbers: Range<u64>, sums: &mut [Sums]) -> Warnings {
        let (context, cut) = (Context::<R, E>::new(self.tables, self.physics), self.scheme.cut);
        let mut walk = Walk {
            shower: Shower::new(&context, &self.scheme),
            ledger: Ledger::new(Random::new(self.seed, Purpose::Closure, numbers.start)),
            found: [0.0; MAX_PARTONS],
        };
        let weighting = Weighting::TreeLevel(&|t| cut.bias(t));
        for _ in numbers {
            let mut non_shower = [0.0; MAX_PARTONS];
            for (extra, sample) in self.samples.iter().enumerate() {
                let (tries, unit) =
                    if extra == 0 { (1, sample.bound) } else { (NON_SHOWER_TRIES, sample.bound * NON_SHOWER_UNIT) };
                for _ in 0..tries {
                    let tried = sample.phase_space.hard_state(&mut walk.shower, weighting, unit, &mut walk.ledger);
                    let Some(state) = tried else { continue };
                    let weight = unit * walk.ledger.weight / (state.bias * tries as f64);
                    if extra > 0 && cut.passes(&state.node.state.partons) {
                        non_shower[extra] += weight;
                    }
                    walk.visit(&state.node.state.partons, state.start, weight);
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
    fn visit(&mut self, partons: &[Parton<R>], start: f64, weight: f64) {
        let (context, &Gated { cut, last, .. }) = (self.shower.context, self.shower.scheme);
        if context.history(partons).is_none() {
            return;
        }
        if cut.passes(partons) {
            self.found[partons.len() - BORN_PARTONS] += weight;
        }
        if partons.len() < last {
            let t_cut = context.physics.t_cut();
            let boundary = cut.soft_below().max(t_cut);
            for _ in 0..HARD_REPEATS {
                self.branch(partons, start, boundary, weight / HARD_REPEATS as f64);
            }
            if self.ledger.random.uniform() < SOFT_SHARE {
                self.branch(partons, start.min(boundary), t_cut, weight / SOFT_SHARE);
            }
        }
    }

    fn branch(&mut self, partons: &[Parton<R>], mut from: f64, to: f64, mut weight: f64) {
        loop {
            self.ledger.weight = weight;
            let Some((t, branching)) = self.shower.next(partons, from, to, &mut self.ledger) else { return };
            (from, weight) = (t, self.ledger.weight);
            self.visit(&branching.outcome(partons).collect::<Partons<R>>(), t, weight);
        }
    }
}
