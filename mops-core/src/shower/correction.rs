//! The last veto on a trial branching: it is accepted with the probability `p = R/headroom`, where R is the scheme's
//! correction factor for the state that the branching would make.
//!
//! A probability above 1 is never clipped. The event weight makes up for it, and that is counted.

use super::event_weight::EventWeight;
use super::headroom::Headroom;
use super::scheme::{AcceptanceThreshold, Scheme};
use super::trials::Trial;
use super::upper_bound::{ParentHistory, UpperBound};
use crate::antenna::evolution::EvolutionVariable;
use crate::setup::context::Context;
use crate::setup::physics::coupling_ratios;
use crate::state::System;
use crate::state::warnings::{Warning, Warnings};

/// What the veto algorithm is run for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// The next branching of an event.
    Branching,
    /// A trial shower: each trial multiplies the event weight by `1 − p`, whose product has the no-emission probability as
    /// its mean. A trial counts as accepted when the weight does not survive it.
    NoEmissionProbability {
        /// A correction factor that some trials are known to have, or 0.
        expected_factor: f64,
    },
}

/// The veto on the trials of one state.
pub(super) struct CorrectionVeto<'a, E> {
    context: &'a Context<E>,
    scheme: &'a dyn Scheme<E>,
    system: &'a System,
    goal: Goal,
    /// Whether R can differ from 1.
    is_corrected: bool,
    headroom: Headroom,
    /// A headroom that is known to be enough for this state, where a trial only needs to be accepted or rejected.
    sufficient_headroom: f64,
    parent: ParentHistory<'a, E>,
}

impl<'a, E: EvolutionVariable> CorrectionVeto<'a, E> {
    #[inline]
    pub fn new(context: &'a Context<E>, scheme: &'a dyn Scheme<E>, system: &'a System, goal: Goal) -> Self {
        let has_variations = context.physics.scales.variations;
        let usual = scheme.headroom(system.extra(context.tables) + 1);
        let is_outside_cuts = is_outside_cuts(context, scheme, system, goal);
        let is_corrected = usual.is_some() && !is_outside_cuts;
        let usual = usual.unwrap_or(1.0);
        let headroom = match (goal, has_variations) {
            (Goal::Branching, false) => Headroom::new(usual),
            (Goal::Branching, true) => Headroom::for_variations(usual, 0.0),
            (Goal::NoEmissionProbability { expected_factor }, false) => {
                Headroom::for_trial_shower(usual, expected_factor)
            }
            (Goal::NoEmissionProbability { expected_factor }, true) => Headroom::for_variations(usual, expected_factor),
        };
        // Variations need every p in full, so they can use none of what spares work.
        let history = if is_corrected && !has_variations { context.history(system) } else { None };
        let sufficient_headroom = match &history {
            Some(node) => scheme.sufficient_headroom(node),
            None if is_outside_cuts && !has_variations => 1.0,
            None => f64::INFINITY,
        };
        Self {
            context,
            scheme,
            system,
            goal,
            is_corrected,
            headroom,
            sufficient_headroom,
            parent: ParentHistory::new(history),
        }
    }

    /// Whether the next trial is simply accepted or rejected. In a trial shower that holds once the weight is down to 1:
    /// Russian roulette then leaves it there or ends the event, and denser trials would gain nothing.
    #[inline]
    fn is_accept_or_reject(&self, event_weight: &EventWeight) -> bool {
        self.goal == Goal::Branching || event_weight.value.abs() <= 1.0
    }

    /// What the rate of the uncorrected shower is multiplied by for the next trial.
    #[inline]
    pub fn headroom(&mut self, event_weight: &EventWeight) -> f64 {
        let sufficient = if self.is_accept_or_reject(event_weight) { self.sufficient_headroom } else { f64::INFINITY };
        self.headroom.for_next_trial(sufficient)
    }

    /// Decides on a trial that was made with this headroom.
    #[inline]
    pub fn accepts(&mut self, trial: &Trial, headroom: f64, event_weight: &mut EventWeight) -> bool {
        let uniform = event_weight.random.uniform();

        // Most trials are rejected by an upper bound on R, before their history is made. That veto is divided out of
        // the probability again, so an R above its bound gets its weight like any other excess.
        let (threshold, bound) = self.bounds(trial, uniform * headroom / trial.excess, event_weight);
        let passes_bound = (trial.excess * bound / headroom).min(1.0);
        if uniform >= passes_bound {
            return false;
        }

        let factor = if self.is_corrected {
            let outcome = trial.branching.outcome(self.system);
            trial.correction_factor(
                self.context,
                self.scheme,
                [self.system, &outcome],
                threshold,
                &mut event_weight.warnings,
            )
        } else {
            1.0
        };
        let probability = trial.excess * factor / (headroom * passes_bound);
        let is_accepted = self.decide(probability, uniform / passes_bound, event_weight);
        if self.context.physics.scales.variations {
            self.vary(trial, probability, is_accepted, event_weight);
        }
        self.headroom.make_room_for(trial.excess * factor);
        is_accepted
    }

    /// The threshold under which a trial's R need not be computed, where `least_accepted` is the smallest R that would
    /// accept the trial; and an upper bound on that R.
    #[inline]
    fn bounds(&mut self, trial: &Trial, least_accepted: f64, event_weight: &EventWeight) -> (AcceptanceThreshold, f64) {
        if self.context.physics.scales.variations || !self.is_accept_or_reject(event_weight) {
            return (AcceptanceThreshold::default(), f64::INFINITY);
        }
        let UpperBound { own_term, factor } = self.parent.upper_bound(self.scheme, trial);
        (AcceptanceThreshold { factor: least_accepted, shower: own_term }, factor)
    }

    #[inline]
    fn decide(&self, probability: f64, uniform: f64, event_weight: &mut EventWeight) -> bool {
        if self.goal == Goal::Branching || self.is_accept_or_reject(event_weight) && probability <= 1.0 {
            return event_weight.accept(probability, uniform);
        }
        if probability > 1.0 {
            // The weight changes its sign.
            event_weight.warnings.count(Warning::WeightedVeto);
        }
        !event_weight.survives_roulette(1.0 - probability)
    }

    /// A variation of μR multiplies p by a ratio of couplings. Its weight gets its own probability of what happened to the
    /// trial, over the nominal one (Mrenna and Skands, arXiv:1605.08352).
    fn vary(&self, trial: &Trial, probability: f64, is_accepted: bool, event_weight: &mut EventWeight) {
        let factor = |ratio: f64| if is_accepted { ratio } else { (1.0 - probability * ratio) / (1.0 - probability) };
        event_weight.vary(coupling_ratios(|ln_t| self.context.alphas(ln_t), trial.ln_t).map(factor));
    }
}

impl Trial {
    /// The R of a corrected trial, from the state before it and its outcome; 0 if it is left to the non-shower sample.
    #[inline]
    pub fn correction_factor<E: EvolutionVariable>(
        &self,
        context: &Context<E>,
        scheme: &dyn Scheme<E>,
        states @ [_, outcome]: [&System; 2],
        threshold: AcceptanceThreshold,
        warnings: &mut Warnings,
    ) -> f64 {
        let is_vetoed = context.has_photon_radiation()
            && context.is_photon_radiation(states, self.branching.brancher.antenna, self.point)
            && context.history(outcome).is_some();
        if is_vetoed { 0.0 } else { scheme.factor(context, outcome, threshold, warnings) }
    }
}

/// Whether a state in the history of a non-shower state fails the Born cuts. Such a Born adds nothing to `D`, nor do the
/// states that descend from it alone, so corrections could switch its trial shower off. It goes without them.
pub(super) fn is_outside_cuts<E>(context: &Context<E>, scheme: &dyn Scheme<E>, system: &System, goal: Goal) -> bool {
    goal != Goal::Branching
        && context.physics.non_shower.keep_jets
        && scheme.cuts_hard_states()
        && !context.passes_cuts(system)
}
