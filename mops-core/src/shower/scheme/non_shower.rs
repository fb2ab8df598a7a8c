//! The weight and the scales of a Born or non-shower state.

use super::{HardWeight, HistoryEvaluation, NoEmission};
use crate::antenna::evolution::EvolutionVariable;
use crate::history::effective_scale::path_weights;
use crate::history::mops_factor::Correction;
use crate::history::{History, Node};
use crate::numeric::random::Random;
use crate::numeric::real::Real;
use crate::setup::physics::{Physics, SchemeName};
use crate::shower::event_weight::EventWeight;

pub(super) struct NonShower(pub Correction);

impl NonShower {
    /// Born states, and if `wanted` the + 1 states whose every clustering lies above `t_fac`.
    pub fn above_t_fac(physics: &Physics, wanted: bool) -> Self {
        Self(Correction::new(&physics.with(|own| {
            own.method.scheme = SchemeName::Mops;
            own.method.corrected = 1;
            own.method.hard_jets = wanted;
        })))
    }

    pub fn hard_weight<E: EvolutionVariable>(
        &self,
        node: &Node<f64, E>,
        event_weight: &mut EventWeight,
    ) -> Option<HardWeight> {
        self.on(node, event_weight)?
    }
}

/// `N`, if it is generated and not zero. The chosen path's Born or root has a Sudakov factor from `t_fac` on, and where
/// the shower restarts at the last branching's scale, the parent has one from its `t_eff` on.
impl<E: EvolutionVariable> HistoryEvaluation<E> for NonShower {
    type Output = Option<HardWeight>;

    fn evaluate<R: Real>(&self, node: &Node<R, E>, random: &mut Random) -> Option<HardWeight> {
        let (correction, setting) = (&self.0, self.0.scale_setting);
        if let Some(t_fac) = node.t_fac() {
            return HardWeight::seed(node, t_fac, setting.start_of_core_process(node, t_fac))
                .filter(|_| correction.showers_core_process(node));
        }
        let shares = correction.generates(node).then(|| correction.shares_with_remainder(node))??;
        if !shares.factor.is_finite() {
            // The event weight counts it.
            return Some(HardWeight { part: shares.factor, ..HardWeight::seed(node, setting.t_cut, setting.t_cut)? });
        } else if shares.remainder == 0.0 {
            return None;
        }
        let scales = setting.scales(node);
        let restart = random.pick(scales.restarts.iter().copied())?;
        let mut below = node.parent(restart.edge);
        let second = restart.parent_t_eff.map(|t_eff| NoEmission::new(below, t_eff, restart.t));
        while below.t_fac().is_none() {
            below = below.parent(random.pick(path_weights(below).iter().copied().zip(0..))?);
        }
        let t_fac = below.t_fac()?;
        let first = NoEmission::new(
            below,
            setting.start_of_core_process(below, t_fac),
            restart.parent_t_eff.unwrap_or(restart.t),
        );
        Some(HardWeight {
            whole: node.massless_me2(),
            part: shares.remainder,
            t_fac,
            couplings: std::iter::repeat_n(scales.t_eff, node.extra()).collect(),
            start: restart.t,
            quiet: [first].into_iter().chain(second).filter(|quiet| quiet.from > quiet.to).collect(),
        })
    }
}
