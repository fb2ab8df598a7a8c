//! Evaluates a history in the narrowest float type that resolves it. That is the precision rescue.

use crate::amplitude::Amplitudes;
use crate::amplitude::precision::Task;
use crate::antenna::evolution::EvolutionVariable;
use crate::history::Node;
use crate::numeric::random::Random;
use crate::numeric::real::Real;
use crate::setup::context::Context;
use crate::shower::event_weight::EventWeight;
use crate::state::System;
use crate::state::warnings::Warnings;

/// What a scheme works out from a history, in any float type.
pub(super) trait HistoryEvaluation<E> {
    type Output;

    fn evaluate<R: Real>(&self, node: &Node<R, E>, random: &mut Random) -> Self::Output;

    /// Evaluates the history of a state in the narrowest type that will do, each time with the same random numbers. `None` for a state that the
    /// process leaves uncorrected.
    fn with_rescue(
        &self,
        context: &Context<E>,
        system: &System,
        random: &mut Random,
        warnings: &mut Warnings,
    ) -> Option<Self::Output>
    where
        Self: Sized,
        E: EvolutionVariable,
    {
        let output;
        (output, *random) =
            context.amplitudes.with_rescue(&OnHistory { evaluation: self, context, random }, system, warnings);
        output
    }

    /// Like [`with_rescue`](Self::with_rescue), but keeps all that this history has worked out already, if `f64` will do.
    fn on_history(&self, node: &Node<f64, E>, event_weight: &mut EventWeight) -> Option<Self::Output>
    where
        Self: Sized,
        E: EvolutionVariable,
    {
        let system = &node.state.system;
        let mut random = event_weight.random.clone();
        let Some(output) = node.context.amplitudes.in_double(system, || self.evaluate(node, &mut random)) else {
            return self.with_rescue(node.context, system, &mut event_weight.random, &mut event_weight.warnings);
        };
        event_weight.random = random;
        Some(output)
    }
}

/// An evaluation as a task for any float type, with the random numbers that each try starts from.
struct OnHistory<'a, T, E> {
    evaluation: &'a T,
    context: &'a Context<E>,
    random: &'a Random,
}

impl<T: HistoryEvaluation<E>, E: EvolutionVariable> Task for OnHistory<'_, T, E> {
    type Output = (Option<T::Output>, Random);

    fn run<R: Real>(&self, amplitudes: &Amplitudes<R>, system: &System<R>) -> Self::Output {
        let mut random = self.random.clone();
        (
            self.context
                .history_in(amplitudes, system)
                .as_ref()
                .map(|node| self.evaluation.evaluate(node, &mut random)),
            random,
        )
    }
}
