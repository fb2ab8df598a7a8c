//! The veto algorithm (Sjöstrand, Mrenna and Skands, hep-ph/0603175, section 4.2).
//!
//! It solves the shower's evolution, eq. (2) of arXiv:1706.06218, with every kernel multiplied by the correction factor R,
//! eq. (3) there. A branching then has the probability
//!
//! ```text
//! dP = (αs/4π) C ā(x, y) · (ratio of PDFs) · R · dx dy dφ/2π
//! ```
//!
//! times that of no branching at any higher scale. Trials are made at a simple rate that is higher than this, in a falling
//! sequence of scales, and each is accepted with the ratio of the true rate to that overestimate. After a rejection the
//! sequence goes on from the rejected scale. All antennae compete in the one sequence.

use super::Shower;
use super::correction::{CorrectionVeto, Goal};
use super::event_weight::EventWeight;
use crate::antenna::branching::Branching;
use crate::antenna::evolution::EvolutionVariable;
use crate::state::System;

impl<E: EvolutionVariable> Shower<'_, E> {
    /// The first accepted branching of a state whose trials have been started, with its scale; `None` if there is none.
    pub(super) fn first_accepted(
        &mut self,
        system: &System,
        goal: Goal,
        event_weight: &mut EventWeight,
    ) -> Option<(f64, Branching)> {
        let mut correction = CorrectionVeto::new(self.context, self.scheme, system, goal);
        loop {
            // The overestimate is that of the uncorrected shower, times a headroom for R.
            let headroom = correction.headroom(event_weight);
            let ln_t = self.trials.next_scale(system, headroom, &mut event_weight.random)?;

            // The cheap vetoes: on αs, the phase space, the antenna function and the ratio of PDFs.
            let Some(trial) = self.trials.uncorrected_branching(system, ln_t, event_weight) else { continue };

            // The costly veto, with the probability R/headroom.
            if correction.accepts(&trial, headroom, event_weight) {
                return Some((trial.t, trial.branching));
            }
        }
    }
}
