//! The weight and the scales of a Born or non-shower state, by section V of arXiv:1706.06218.
//!
//! One path of the history is chosen, each step in proportion to `P_e M(Φ_e)`. Its core process gets a Sudakov factor from
//! `t_fac` down, and the [restart scale](crate::history::effective_scale) decides the rest:
//!
//! | the shower restarts at | Sudakov factors |
//! |---|---|
//! | `t_1`, with one extra parton | `Δ(t_fac, t_1)` |
//! | `t_e`, under the `t_eff` of that clustering's parent | `Δ(t_fac, t_eff(Φ_e)) · Δ(t_eff(Φ_e), t_e)` |
//! | `t_eff` | `Δ(t_fac, t_eff)` |

use super::{HardWeight, HistoryEvaluation, NoEmission, PdfScales};
use crate::antenna::evolution::EvolutionVariable;
use crate::history::effective_scale::path_weights;
use crate::history::mops_factor::{Correction, Shares};
use crate::history::{History, Node};
use crate::numeric::random::Random;
use crate::numeric::real::Real;
use crate::shower::event_weight::EventWeight;

/// The hard states of a scheme with no merging scale.
pub(super) struct NonShower {
    pub correction: Correction,
}

impl NonShower {
    /// `N` with its scales, if it is generated and not zero.
    pub fn hard_weight<E: EvolutionVariable>(
        &self,
        node: &Node<f64, E>,
        event_weight: &mut EventWeight,
    ) -> Option<HardWeight> {
        self.on_history(node, event_weight)?
    }
}

impl<E: EvolutionVariable> HistoryEvaluation<E> for NonShower {
    type Output = Option<HardWeight>;

    fn evaluate<R: Real>(&self, node: &Node<R, E>, random: &mut Random) -> Option<HardWeight> {
        let correction = &self.correction;
        let setting = correction.scale_setting;
        if let Some(t_fac) = node.t_fac() {
            let start = setting.start_of_core_process(node, t_fac);
            return HardWeight::of_core_process(node, t_fac, start).filter(|_| correction.showers_core_process(node));
        } else if !correction.generates(node) {
            return None;
        }
        let Shares { mops_factor, non_shower } = correction.shares_if_non_shower(node)?;
        if !mops_factor.is_finite() {
            // The event weight counts what is not finite.
            let placeholder = HardWeight::of_core_process(node, setting.t_cut, setting.t_cut)?;
            return Some(HardWeight { generated: mops_factor, ..placeholder });
        } else if non_shower == 0.0 {
            return None;
        }

        let scales = setting.scales(node);
        let restart = random.pick(scales.restarts.iter().copied())?;
        let parent = node.parent(restart.edge);
        let mut core = parent;
        while core.t_fac().is_none() {
            core = core.parent(random.pick(path_weights(core).iter().copied().zip(0..))?);
        }
        let t_fac = core.t_fac()?;
        let of_core = NoEmission::new(
            core,
            setting.start_of_core_process(core, t_fac),
            restart.parent_t_eff.unwrap_or(restart.t),
        );
        let of_parent = restart.parent_t_eff.map(|t_eff| NoEmission::new(parent, t_eff, restart.t));
        Some(HardWeight {
            me2: node.massless_me2(),
            generated: non_shower,
            t_fac,
            couplings: std::iter::repeat_n(scales.t_eff, node.extra()).collect(),
            start: restart.t,
            first_scale: (node.extra() == 1).then_some(scales.t_eff),
            // Δ is 1 where its first scale is the lower.
            no_emissions: [of_core]
                .into_iter()
                .chain(of_parent)
                .filter(|interval| interval.from > interval.to)
                .collect(),
            pdf_scales: PdfScales::AtTheRestart,
        })
    }
}
