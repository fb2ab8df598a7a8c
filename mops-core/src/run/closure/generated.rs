//! The generator's side of the closure test: the real shower loop and the real samples, without Sudakov factors.
//!
//! After each branching the shower goes on twice: with the new state, and with the old one as if nothing had happened.
//! No branching then takes probability from another, and the expected number of states is the tree-level rate, exactly.

use std::ops::Range;

use super::{ClosureJob, Cut, Weights};
use crate::antenna::evolution::EvolutionVariable;
use crate::hard::{self, Sample, Sudakov, Weighting};
use crate::history::Node;
use crate::numeric::random::{Purpose, Random};
use crate::numeric::workers::Workers;
use crate::setup::context::{Context, Setup};
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::{AcceptanceThreshold, HardWeight, Ordering, Scheme};
use crate::state::System;
use crate::state::cut::SOFT_SHARE;
use crate::state::photons::has_photons;
use crate::state::warnings::Warnings;
use crate::tables::MAX_PARTONS;

/// Each state is showered this often over the hard scales, for a share of its weight each: with lepton beams, and with
/// hadron beams, which branch more often.
const HARD_REPEATS: [usize; 2] = [3, 1];

/// The most tries that it takes to get a Born state.
const BORN_TRIES: f64 = 4.0;

/// Tries at each non-shower sample for each one at the Born.
const NON_SHOWER_TRIES: usize = 2;

/// The same with photons, where non-shower states are most of each multiplicity.
const TRIES_WITH_PHOTONS: usize = 16;

/// A generator whose Sudakov factors are 1.
pub(super) struct TreeLevel<'a, E> {
    setup: &'a Setup,
    scheme: WithCut<'a, E>,
    samples: Vec<Sample>,
    seed: u64,
}

/// A scheme that spares itself the last correction where the cut would discard the state anyway.
struct WithCut<'a, E> {
    inner: &'a dyn Scheme<E>,
    cut: Cut,
}

impl<E: EvolutionVariable> Scheme<E> for WithCut<'_, E> {
    fn headroom(&self, extra: usize) -> Option<f64> {
        self.inner.headroom(extra)
    }

    fn sufficient_headroom(&self, parent: &Node<f64, E>) -> f64 {
        self.inner.sufficient_headroom(parent)
    }

    fn factor(
        &self,
        context: &Context<E>,
        system: &System,
        needed: AcceptanceThreshold,
        warnings: &mut Warnings,
    ) -> f64 {
        if system.extra(context.tables) == context.tables.max_extra && !self.cut.passes(system) {
            0.0
        } else {
            self.inner.factor(context, system, needed, warnings)
        }
    }

    fn weight_above(&self, parent: &Node<f64, E>, t: f64) -> f64 {
        self.inner.weight_above(parent, t)
    }

    fn samples(&self) -> usize {
        self.inner.samples()
    }

    fn hard_weight(&self, node: &Node<f64, E>, event_weight: &mut EventWeight) -> Option<HardWeight> {
        self.inner.hard_weight(node, event_weight)
    }

    fn ordering(&self, context: &Context<E>, system: &System, t: f64) -> Ordering {
        self.inner.ordering(context, system, t)
    }
}

impl<'a, E: EvolutionVariable> TreeLevel<'a, E> {
    pub fn warm_up(
        setup: &'a Setup,
        inner: &'a dyn Scheme<E>,
        &ClosureJob { cut, seed, .. }: &ClosureJob,
        workers: &dyn Workers,
    ) -> (Self, Warnings) {
        let weighting = Weighting {
            sudakov: Sudakov::None,
            bias: &|system, start, power| cut.bias(setup.tables, system, start).powf(power),
        };
        let (samples, warnings) = hard::warm_up::<E>(setup, inner, weighting, seed, workers);
        (Self { setup, scheme: WithCut { inner, cut }, samples, seed }, warnings)
    }

    /// Adds the states of these numbers of events to the weights of each multiplicity.
    pub fn add(&self, numbers: Range<u64>, sums: &mut [Weights]) -> Warnings {
        let context = Context::<E>::new(self.setup);
        let cut = self.scheme.cut;
        let mut walk = Walk {
            shower: Shower::new(&context, &self.scheme),
            event_weight: EventWeight::new(Random::new(self.seed, Purpose::Closure, numbers.start)),
            cut,
            found: [0.0; MAX_PARTONS],
        };
        let weighting =
            Weighting { sudakov: Sudakov::None, bias: &|system, start, _| cut.bias(context.tables, system, start) };
        for _ in numbers {
            let mut non_shower = [0.0; MAX_PARTONS];
            for (extra, sample) in self.samples.iter().enumerate() {
                // States are unweighted only in part where few would be left.
                let (tries, unit) = if extra == 0 {
                    (1, sample.bound.min(BORN_TRIES * sample.yield_pb).max(sample.lightest))
                } else {
                    (if has_photons(context.tables) { TRIES_WITH_PHOTONS } else { NON_SHOWER_TRIES }, sample.lightest)
                };
                for _ in 0..tries {
                    let Some((state, _)) =
                        sample.phase_space.hard_state(&mut walk.shower, weighting, unit, &mut walk.event_weight)
                    else {
                        continue;
                    };
                    let weight = unit * walk.event_weight.value / (state.bias * tries as f64);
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
        walk.event_weight.warnings
    }
}

/// Goes through all descendants of a state.
struct Walk<'a, E> {
    shower: Shower<'a, E>,
    cut: Cut,
    event_weight: EventWeight,
    /// The weight of the states that passed the cut, by multiplicity.
    found: [f64; MAX_PARTONS],
}

impl<E: EvolutionVariable> Walk<'_, E> {
    /// Counts a state if it passes the cut, and goes on to its branchings under the scale `start`.
    fn visit(&mut self, system: &System, start: f64, weight: f64) {
        let context = self.shower.context;
        let cut = self.cut;
        let extra = system.extra(context.tables);
        if context.history(system).is_none() {
            return;
        }
        if cut.passes(system) && context.physics.born.photons.accept(context.tables, system) {
            self.found[extra] += weight;
        }
        if extra < context.tables.max_extra {
            let t_cut = context.physics.t_cut();
            let repeats = HARD_REPEATS[usize::from(context.tables.hadronic)];
            let boundary = cut.soft_below().max(t_cut);
            let start = self.shower.scheme.ordering(context, system, start);
            for _ in 0..repeats {
                self.branch(system, start, boundary, weight / repeats as f64);
            }
            if self.event_weight.random.uniform() < SOFT_SHARE {
                self.branch(system, Ordering { top: start.top.min(boundary), ..start }, t_cut, weight / SOFT_SHARE);
            }
        }
    }

    /// Visits the outcome of every branching of `system` between two scales.
    fn branch(&mut self, system: &System, mut from: Ordering, to: f64, mut weight: f64) {
        loop {
            self.event_weight.value = weight;
            let Some((t, branching)) = self.shower.next(system, from, to, &mut self.event_weight) else { return };
            (from.top, weight) = (t, self.event_weight.value);
            self.visit(&branching.outcome(system), t, weight);
        }
    }
}
