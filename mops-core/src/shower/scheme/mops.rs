//! The ordered shower: plain, or with the [MOPS factor](crate::history::mops_factor) of arXiv:1706.06218.

use super::non_shower::NonShower;
use super::{AcceptanceThreshold, HardWeight, HistoryEvaluation, Scheme, UNBOUNDED_HEADROOM, lepton_pair};
use crate::antenna::evolution::EvolutionVariable;
use crate::antenna::recoil::Recoil;
use crate::history::mops_factor::Correction;
use crate::history::{History, Node};
use crate::numeric::random::Random;
use crate::numeric::real::Real;
use crate::setup::context::Context;
use crate::setup::physics::Physics;
use crate::shower::event_weight::EventWeight;
use crate::state::System;
use crate::state::leptons::is_charged_lepton;
use crate::state::warnings::{Warning, Warnings};

/// The headroom that is enough for the first branching of a decay at rest, or with charged lepton beams, whose `R` stays near 1.
const TAME_HEADROOM: f64 = 4.0;

/// The plain shower.
pub(crate) struct Uncorrected(NonShower);

impl Uncorrected {
    pub fn new(physics: &Physics) -> Self {
        Self(NonShower { correction: Correction::for_hard_jets(physics, physics.method.hard_jets) })
    }
}

impl<E: EvolutionVariable> Scheme<E> for Uncorrected {
    fn headroom(&self, _: usize) -> Option<f64> {
        None
    }

    fn factor(&self, _: &Context<E>, _: &System, _: AcceptanceThreshold, _: &mut Warnings) -> f64 {
        1.0
    }

    fn samples(&self) -> usize {
        self.0.correction.samples()
    }

    fn hard_weight(&self, node: &Node<f64, E>, event_weight: &mut EventWeight) -> Option<HardWeight> {
        self.0.hard_weight(node, event_weight)
    }
}

/// Matrix-element corrections for an ordered shower, with or without non-shower states.
pub(crate) struct Mops {
    pub correction: Correction,
    /// The headroom of the first branching, where no limit on its factor is known.
    first_headroom: f64,
    /// The largest headroom of the first branching, where a limit on its factor is known.
    most_first_headroom: f64,
}

impl Mops {
    pub fn new(physics: &Physics) -> Self {
        // Every first branching is ordered here, and no direction of the Born's partons is forbidden, as one is for a W.
        let is_tame = physics.collision.beams.is_none_or(|beams| beams.into_iter().all(is_charged_lepton));
        let first_headroom = if is_tame { TAME_HEADROOM } else { f64::INFINITY };
        // Global recoil can turn the quarks far away from a direction in which Z and photon leave the Born small.
        let most_first_headroom = if physics.shower.recoil == Recoil::Local { first_headroom } else { f64::INFINITY };
        Self { correction: Correction::new(physics), first_headroom, most_first_headroom }
    }
}

/// The MOPS factor of a trial, as far as its threshold needs it.
struct Factor<'a> {
    correction: &'a Correction,
    threshold: AcceptanceThreshold,
}

/// `R`, and whether it had to be limited.
///
/// Where a pair's own clustering is unordered and another is not, `M/D` has the pair's pole and nothing cuts it off: the
/// rate of branching would be infinite. So a state with a scale under the cut-off gets no more than the headroom, just as
/// it gets no `N` above a ceiling.
impl<E: EvolutionVariable> HistoryEvaluation<E> for Factor<'_> {
    type Output = (f64, bool);

    fn evaluate<R: Real>(&self, node: &Node<R, E>, _: &mut Random) -> (f64, bool) {
        let factor = self.correction.factor(node, self.threshold);
        let is_limited = factor > UNBOUNDED_HEADROOM
            && self.correction.ceiling.is_infinite()
            && node.edges().any(|(t, _)| t <= self.correction.scale_setting.t_cut);
        (if is_limited { UNBOUNDED_HEADROOM } else { factor }, is_limited)
    }
}

impl<E: EvolutionVariable> Scheme<E> for Mops {
    fn headroom(&self, extra: usize) -> Option<f64> {
        let Correction { corrected, ceiling, .. } = self.correction;
        let largest = if extra == 1 { ceiling.min(self.most_first_headroom) } else { ceiling };
        // At least 1, for the flavours that the process leaves uncorrected.
        (extra <= corrected).then_some(if ceiling.is_finite() { largest.max(1.0) } else { UNBOUNDED_HEADROOM })
    }

    fn sufficient_headroom(&self, parent: &Node<f64, E>) -> f64 {
        let first = || lepton_pair::largest_factor(parent).unwrap_or(self.first_headroom);
        // The Born of a general process can vanish in some directions, whatever the beams.
        let is_known = parent.extra() == 0 && parent.context.tables.general.is_none();
        self.correction.ceiling.min(if is_known { first() } else { f64::INFINITY }).max(1.0)
    }

    fn factor(
        &self,
        context: &Context<E>,
        system: &System,
        threshold: AcceptanceThreshold,
        warnings: &mut Warnings,
    ) -> f64 {
        let (factor, is_limited) = Factor { correction: &self.correction, threshold }
            .with_rescue(context, system, &mut Random::unused(), warnings)
            .unwrap_or((1.0, false));
        if is_limited {
            warnings.count(Warning::UnresolvedFactor);
        }
        factor
    }

    fn weight_above(&self, parent: &Node<f64, E>, t: f64) -> f64 {
        self.correction.weight_above(parent, t)
    }

    fn samples(&self) -> usize {
        self.correction.samples()
    }

    fn hard_weight(&self, node: &Node<f64, E>, event_weight: &mut EventWeight) -> Option<HardWeight> {
        NonShower { correction: self.correction }.hard_weight(node, event_weight)
    }
}
