//! The antenna shower, with its corrections.
//!
//! Read [`veto`] first: it has the algorithm that finds the next branching. [`trials`] makes the branchings of the
//! uncorrected shower, [`correction`] accepts or rejects them by the [`scheme`], and [`backward`] has the ratios of PDFs
//! that incoming partons bring.

mod backward;
mod correction;
pub(crate) mod event_weight;
mod headroom;
pub(crate) mod kicks;
pub(crate) mod pdf_weights;
pub(crate) mod scheme;
mod trials;
mod upper_bound;
mod veto;

use self::correction::Goal;
use self::event_weight::EventWeight;
use self::scheme::{NoEmission, Ordering, Scheme};
use self::trials::Trials;
use crate::antenna::branching::Branching;
use crate::antenna::evolution::EvolutionVariable;
use crate::model::pdf::Heavy;
use crate::setup::context::Context;
use crate::state::System;
use crate::state::warnings::Warning;

/// The most partons in an event. Only settings far from perturbative reach this; without a limit they would fill the memory.
const MOST_PARTONS: usize = 1000;

/// A trial shower that expects a large correction factor makes about this many times the uncorrected trials of one unit
/// of `ln t`, before it lowers its rate.
const DENSE_TRIALS: f64 = 1000.0;

/// A shower ordered in the evolution variable `E`. One serves one thread, for any number of events.
pub(crate) struct Shower<'a, E> {
    pub context: &'a Context<E>,
    pub scheme: &'a dyn Scheme<E>,
    trials: Trials<'a, E>,
}

impl<'a, E: EvolutionVariable> Shower<'a, E> {
    pub fn new(context: &'a Context<E>, scheme: &'a dyn Scheme<E>) -> Self {
        Self { context, scheme, trials: Trials::new(context) }
    }

    /// Showers from `t` down to the cut-off. `seen` is shown each new state, with the scale at which it came about.
    pub fn run(
        &mut self,
        system: &mut System,
        mut t: f64,
        event_weight: &mut EventWeight,
        mut seen: impl FnMut(f64, &System),
    ) {
        while let Some((next, branching)) = self.step(system, t, 0.0, event_weight) {
            branching.apply(system);
            t = next;
            seen(t, system);
        }
    }

    /// The next branching of an event whose state came about at the scale `t`, if there is one above both `lowest` and the
    /// cut-off.
    #[inline]
    pub fn step(
        &mut self,
        system: &System,
        t: f64,
        lowest: f64,
        event_weight: &mut EventWeight,
    ) -> Option<(f64, Branching)> {
        let t_cut = self.context.physics.t_cut();
        let next = self.next(system, self.scheme.ordering(self.context, system, t), lowest.max(t_cut), event_weight);
        if next.is_some() && system.partons.len() == MOST_PARTONS {
            event_weight.warnings.count(Warning::PartonLimit);
            return None;
        }
        if next.is_none()
            && lowest <= t_cut
            && let Some(pdfs) = &self.context.pdfs
            && system.incoming().any(|parton| pdfs.of(parton, t.min(t_cut).ln(), Heavy::Vanishing).has_vanished())
        {
            event_weight.warnings.count(Warning::VanishedDensity);
        }
        next
    }

    /// The first branching from the scales that `from` allows down to `to`, with its scale.
    pub fn next(
        &mut self,
        system: &System,
        from: Ordering,
        to: f64,
        event_weight: &mut EventWeight,
    ) -> Option<(f64, Branching)> {
        self.trials.start(system, from, to, Heavy::Vanishing);
        self.first_accepted(system, Goal::Branching, event_weight)
    }

    /// Multiplies the event weight by the no-emission probability Π of an interval, and says whether the weight survives.
    /// This is the trial showering of arXiv:1706.06218, section V.
    ///
    /// A state that is known to have a huge correction factor at the lower scale nearly always branches, and trials at the
    /// usual rate would show that only through rare, huge weights. So the scales next to it come first, at a rate to match.
    /// Most of its factors may be far smaller, so ever wider ranges follow at ever lower rates.
    pub fn trial_shower(&mut self, interval: &NoEmission, heavy: Heavy, event_weight: &mut EventWeight) -> bool {
        let mut to = interval.to;
        let mut expected_factor = interval.factor.min(f64::EPSILON.recip());
        while to < interval.from {
            let from = interval.from.min(to * (DENSE_TRIALS / expected_factor).exp());
            self.trials.start(&interval.system, from.into(), to, heavy);
            if self
                .first_accepted(&interval.system, Goal::NoEmissionProbability { expected_factor }, event_weight)
                .is_some()
            {
                return false;
            }
            to = from;
            expected_factor /= 4.0;
        }
        true
    }
}
