//! What plugs into the shower's veto loop.

use crate::amplitude::Amplitudes;
use crate::context::Context;
use crate::correction::Correction;
use crate::evolution::EvolutionVariable;
use crate::precision::Task;
use crate::real::Real;
use crate::state::System;
use crate::warnings::Warnings;

/// The headroom of the trial rate where no ceiling bounds the MOPS factor; weights make up for what exceeds it.
const UNBOUNDED_HEADROOM: f64 = 8.0;

pub(crate) trait Scheme<E>: Send + Sync {
    /// What trial rates are multiplied by on the way to `extra` partons; `None` if those branchings are uncorrected.
    fn headroom(&self, extra: usize) -> Option<f64>;

    /// What the kernel of a branching into these particles is multiplied by.
    fn factor(&self, context: &Context<E>, system: &System, warnings: &mut Warnings) -> f64;

    /// The recursion that gives the non-shower weight, if the scheme has such samples.
    fn non_shower(&self) -> Option<&Correction>;
}

/// The plain shower.
pub(crate) struct Uncorrected;

impl<E: EvolutionVariable> Scheme<E> for Uncorrected {
    fn headroom(&self, _: usize) -> Option<f64> {
        None
    }

    fn factor(&self, _: &Context<E>, _: &System, _: &mut Warnings) -> f64 {
        1.0
    }

    fn non_shower(&self) -> Option<&Correction> {
        None
    }
}

/// Matrix-element corrections for an ordered shower, with or without non-shower states.
pub(crate) struct Mops(pub Correction);

impl<E: EvolutionVariable> Scheme<E> for Mops {
    fn headroom(&self, extra: usize) -> Option<f64> {
        let Correction { corrected, ceiling, .. } = self.0;
        // At least 1, for the flavours that the process leaves uncorrected.
        (extra <= corrected).then_some(if ceiling.is_finite() { ceiling.max(1.0) } else { UNBOUNDED_HEADROOM })
    }

    fn factor(&self, context: &Context<E>, system: &System, warnings: &mut Warnings) -> f64 {
        context.amplitudes.stably(&Factor(context, &self.0), system, warnings)
    }

    fn non_shower(&self) -> Option<&Correction> {
        self.0.non_shower.then_some(&self.0)
    }
}

/// `R`, which is 1 for a state that the process leaves uncorrected.
struct Factor<'a, E>(&'a Context<E>, &'a Correction);

impl<E: EvolutionVariable> Task for Factor<'_, E> {
    type Output = f64;

    fn run<R: Real>(&self, amplitudes: &Amplitudes<R>, system: &System<R>) -> f64 {
        self.0.history_in(amplitudes, system).map_or(1.0, |node| self.1.shares(&node).factor)
    }
}
