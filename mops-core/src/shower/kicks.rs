//! The rare branchings that move a transverse momentum by far more than their own scale, made at an enhanced rate.
//!
//! Under global recoil an IF branching gives the parton j the squared transverse momentum `t/(1 − x)`, up to the rescaling,
//! and the colourless system takes its recoil. So at the edge x → 1 even a soft event can jump over a hard cut, with a
//! probability that falls only as `t/kick²`. Cuts on the showered event find these kicks by a sequence of trials that lie
//! in that edge alone.

use super::Shower;
use super::event_weight::EventWeight;
use super::scheme::AcceptanceThreshold;
use crate::antenna::branching::Branching;
use crate::antenna::evolution::EvolutionVariable;
use crate::antenna::trial_coordinates::TrialCoordinates;
use crate::model::pdf::Heavy;
use crate::state::System;
use crate::tables::AntennaType;

/// The IF branchings under the scale `top` that have `t/(1 − x)` above `least`. Both are in GeV².
#[derive(Clone, Copy)]
pub(crate) struct Kicks {
    pub top: f64,
    pub least: f64,
}

/// One of some [`Kicks`].
pub(crate) struct Kick {
    pub t: f64,
    pub branching: Branching,
    /// How much more often it is made than in the shower.
    pub enhancement: f64,
}

impl Kicks {
    /// The x above which a branching at the scale `t` is a kick.
    fn lowest_x(self, t: f64) -> f64 {
        1.0 - t / self.least
    }

    /// Whether a branching at the scale `t` is one of these.
    pub fn contain(self, t: f64, branching: &Branching) -> bool {
        let is_initial_final = branching.brancher.antenna.antenna_type() == AntennaType::IF;
        is_initial_final && t < self.top && branching.x > self.lowest_x(t)
    }
}

impl<E: EvolutionVariable> Shower<'_, E> {
    /// The first of a state's kicks from the scale `from` down to `to`.
    ///
    /// Trials come at their usual rate, but their coordinate `u` is drawn from the narrow range that the kicks have. That
    /// enhances them by the inverse of this range, and they are thinned out where that exceeds `most_enhancement`. The correction
    /// factor is not left to a veto, but divides the enhancement.
    pub fn next_kick(
        &mut self,
        system: &System,
        kicks: Kicks,
        [from, to]: [f64; 2],
        most_enhancement: f64,
        event_weight: &mut EventWeight,
    ) -> Option<Kick> {
        let Self { context, scheme, trials } = self;
        let from = Some(from.min(kicks.top)).filter(|&from| from > to)?;
        let is_corrected = scheme.headroom(system.extra(context.tables) + 1).is_some();
        trials.start(system, from.into(), to, Heavy::Vanishing);
        trials.keep_antennae(|antenna_type| antenna_type == AntennaType::IF);
        while let Some(ln_t) = trials.next_scale(system, 1.0, &mut event_weight.random) {
            let mut enhancement = 0.0;
            let point = |coordinates: &TrialCoordinates<E>, t, uniform: f64| {
                let [first, last] = coordinates.range_above(t, kicks.lowest_x(t));
                enhancement = (last - first).recip().min(most_enhancement);
                coordinates.point(t, Some(first + uniform / enhancement).filter(|&u| u < last)?)
            };
            let trial = trials.uncorrected_branching_at(system, ln_t, point, event_weight);
            let Some(trial) = trial.filter(|trial| kicks.contain(trial.t, &trial.branching)) else { continue };
            let factor = if is_corrected {
                let states = [system, &trial.branching.outcome(system)];
                trial.correction_factor(
                    context,
                    *scheme,
                    states,
                    AcceptanceThreshold::default(),
                    &mut event_weight.warnings,
                )
            } else {
                1.0
            };
            let rate = trial.excess * factor / enhancement;
            if event_weight.is_finite(rate) && rate > 0.0 {
                return Some(Kick { t: trial.t, branching: trial.branching, enhancement: rate.recip() });
            }
        }
        None
    }
}
