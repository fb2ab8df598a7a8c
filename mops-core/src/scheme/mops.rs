//! The ordered shower: plain, or with the MOPS factor.

use super::non_shower::NonShower;
use super::{Needed, Reckoning, Scheme, UNBOUNDED_HEADROOM, Weighed};
use crate::context::Context;
use crate::correction::Correction;
use crate::evolution::EvolutionVariable;
use crate::history::{History, Node};
use crate::ledger::Ledger;
use crate::physics::Physics;
use crate::random::Random;
use crate::real::Real;
use crate::state::System;
use crate::warnings::{Warning, Warnings};

/// The plain shower.
pub(crate) struct Uncorrected(NonShower);

impl Uncorrected {
    pub fn new(physics: &Physics) -> Self {
        Self(NonShower::above_t_fac(physics, physics.hard_jets))
    }
}

impl<E: EvolutionVariable> Scheme<E> for Uncorrected {
    fn headroom(&self, _: usize) -> Option<f64> {
        None
    }

    fn factor(&self, _: &Context<E>, _: &System, _: Needed, _: &mut Warnings) -> f64 {
        1.0
    }

    fn samples(&self) -> usize {
        self.0.0.samples()
    }

    fn weigh(&self, node: &Node<f64, E>, ledger: &mut Ledger) -> Option<Weighed> {
        self.0.weigh(node, ledger)
    }
}

/// Matrix-element corrections for an ordered shower, with or without non-shower states.
pub(crate) struct Mops(pub Correction);

impl Mops {
    pub fn new(physics: &Physics) -> Self {
        Self(Correction::new(physics))
    }
}

struct Factor<'a>(&'a Correction, Needed);

/// `R`, and whether it had to be limited.
///
/// Where a pair's own clustering is unordered and another is not, `M/D` has the pair's pole and nothing cuts it off: the
/// rate of branching would be infinite. So a state with a scale under the cut-off gets no more than the headroom, just as
/// it gets no `N` above a ceiling.
impl<E: EvolutionVariable> Reckoning<E> for Factor<'_> {
    type Output = (f64, bool);

    fn reckon<R: Real>(&self, node: &Node<R, E>, _: &mut Random) -> (f64, bool) {
        let Needed { factor: needed, shower } = self.1;
        if shower > 0.0 && node.is_lighter_than(needed * shower) {
            return (0.0, false);
        }
        let factor = self.0.factor(node, needed);
        let is_limited = factor > UNBOUNDED_HEADROOM
            && self.0.ceiling.is_infinite()
            && node.edges().any(|(t, _)| t <= self.0.scale_setting.t_cut);
        (if is_limited { UNBOUNDED_HEADROOM } else { factor }, is_limited)
    }
}

impl<E: EvolutionVariable> Scheme<E> for Mops {
    fn headroom(&self, extra: usize) -> Option<f64> {
        let Correction { corrected, ceiling, .. } = self.0;
        // At least 1, for the flavours that the process leaves uncorrected.
        (extra <= corrected).then_some(if ceiling.is_finite() { ceiling.max(1.0) } else { UNBOUNDED_HEADROOM })
    }

    fn factor(&self, context: &Context<E>, system: &System, needed: Needed, warnings: &mut Warnings) -> f64 {
        let (factor, is_limited) =
            Factor(&self.0, needed).stably(context, system, &mut Random::unused(), warnings).unwrap_or((1.0, false));
        if is_limited {
            warnings.count(Warning::UnresolvedFactor);
        }
        factor
    }

    fn reach(&self, parent: &Node<f64, E>, t: f64) -> f64 {
        self.0.weight_above(parent, t)
    }

    fn samples(&self) -> usize {
        self.0.samples()
    }

    fn weigh(&self, node: &Node<f64, E>, ledger: &mut Ledger) -> Option<Weighed> {
        NonShower(self.0).weigh(node, ledger)
    }
}
