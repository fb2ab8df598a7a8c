//! The weight and the scales of a Born or non-shower state.

use super::{Quiet, Reckoning, Weighed};
use crate::antenna::evolution::EvolutionVariable;
use crate::history::correction::Correction;
use crate::history::scales::path_weights;
use crate::history::{History, Node};
use crate::numeric::random::Random;
use crate::numeric::real::Real;
use crate::setup::physics::{Physics, SchemeName};
use crate::shower::ledger::Ledger;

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

    pub fn weigh<E: EvolutionVariable>(&self, node: &Node<f64, E>, ledger: &mut Ledger) -> Option<Weighed> {
        self.on(node, ledger)?
    }
}

/// `N`, if it is generated and not zero. The chosen path's Born or root has a Sudakov factor from `t_fac` on, and where
/// the shower restarts at the last branching's scale, the parent has one from its `t_eff` on.
impl<E: EvolutionVariable> Reckoning<E> for NonShower {
    type Output = Option<Weighed>;

    fn reckon<R: Real>(&self, node: &Node<R, E>, random: &mut Random) -> Option<Weighed> {
        let (correction, setting) = (&self.0, self.0.scale_setting);
        if let Some(t_fac) = node.t_fac() {
            return Weighed::seed(node, t_fac, setting.start_of_seed(node, t_fac))
                .filter(|_| correction.showers_seed(node));
        }
        let shares = correction.generates(node).then(|| correction.shares_with_remainder(node))??;
        if !shares.factor.is_finite() {
            // The ledger counts it.
            return Some(Weighed { part: shares.factor, ..Weighed::seed(node, setting.t_cut, setting.t_cut)? });
        } else if shares.remainder == 0.0 {
            return None;
        }
        let scales = setting.scales(node);
        let restart = random.pick(scales.restarts.iter().copied())?;
        let mut below = node.parent(restart.edge);
        let second = restart.parent_t_eff.map(|t_eff| Quiet::new(below, t_eff, restart.t));
        while below.t_fac().is_none() {
            below = below.parent(random.pick(path_weights(below).iter().copied().zip(0..))?);
        }
        let t_fac = below.t_fac()?;
        let first = Quiet::new(below, setting.start_of_seed(below, t_fac), restart.parent_t_eff.unwrap_or(restart.t));
        Some(Weighed {
            whole: node.massless_me2(),
            part: shares.remainder,
            t_fac,
            couplings: std::iter::repeat_n(scales.t_eff, node.extra()).collect(),
            start: restart.t,
            quiet: [first].into_iter().chain(second).filter(|quiet| quiet.from > quiet.to).collect(),
        })
    }
}
