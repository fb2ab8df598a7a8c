//! The states that showers start from: Born states, and non-shower states of each multiplicity.

mod born;
mod grid;
mod mixture;
mod phase_space;
mod warm_up;

use arrayvec::ArrayVec;

use self::phase_space::Draw;
pub(crate) use self::phase_space::PhaseSpace;
pub(crate) use self::warm_up::{Sample, warm_up};
use crate::evolution::EvolutionVariable;
use crate::history::{History, Node};
use crate::ledger::Ledger;
use crate::model::PICOBARN;
use crate::random::Random;
use crate::real::Real;
use crate::scales::Restart;
use crate::scheme::Scheme;
use crate::shower::Shower;
use crate::tables::MAX_EDGES;

/// What a non-shower weight is multiplied by.
#[derive(Clone, Copy)]
pub(crate) enum Weighting<'a> {
    /// Its Sudakov factors.
    Physical,
    /// No Sudakov factors, but a function of the state's hardness, which the caller divides out again.
    TreeLevel(&'a (dyn Fn(f64) -> f64 + Sync)),
}

/// A Born or non-shower state that survived unweighting.
pub(crate) struct HardState<'a, R, E> {
    pub node: Node<'a, R, E>,
    /// The scale at which its shower starts.
    pub start: f64,
    /// The factor that [`Weighting::TreeLevel`] gave it.
    pub bias: f64,
    draw: Draw,
}

impl PhaseSpace {
    /// One try at a state, whose cross section in pb is then `unit` times the ledger's weight, which is at least 1.
    ///
    /// A Born state counts with `M`, and any other with `αs^n(t_eff) N` and its [`Weighting`].
    pub fn hard_state<'a, R: Real, E: EvolutionVariable, S: Scheme>(
        &self,
        shower: &mut Shower<'a, R, E, S>,
        weighting: Weighting,
        unit: f64,
        ledger: &mut Ledger,
    ) -> Option<HardState<'a, R, E>> {
        let context = shower.context;
        let (partons, draw) = self.draw(context, &mut ledger.random)?;
        let node = context.history(&partons)?;
        let flux = PICOBARN / (2.0 * context.physics.sqrt_s.powi(2) * unit);
        ledger.weight = 1.0;
        if let Some(start) = node.t_fac() {
            return ledger.survives(flux * node.me2() / self.density(&node)).then_some(HardState {
                node,
                start,
                bias: 1.0,
                draw,
            });
        }

        let correction = shower.scheme.non_shower().filter(|correction| correction.generates(&node))?;
        let shares = correction.shares(&node);
        if !ledger.is_finite(shares.factor) || shares.remainder == 0.0 {
            return None;
        }
        // Unweight with the largest coupling first: the effective scale takes every amplitude of the history.
        let coupling = |t: f64| context.alphas(t.ln()).powf(self.extra as f64);
        let largest = coupling(context.physics.t_cut());
        ledger.survives(flux * largest * shares.remainder / self.density(&node)).then_some(())?;
        let scales = correction.scale_setting.scales(&node);
        ledger.survives(coupling(scales.t_eff) / largest).then_some(())?;

        let restart = ledger.random.pick(scales.restarts.iter().copied())?;
        let bias = match weighting {
            Weighting::Physical => sudakov_factors(&node, restart, shower, ledger).map(|()| 1.0),
            Weighting::TreeLevel(bias) => {
                let lowest = node.clusterings().map(|edge| edge.t).fold(f64::INFINITY, f64::min);
                Some(bias(scales.t_eff.max(lowest))).filter(|&bias| ledger.survives(bias))
            }
        }?;
        Some(HardState { node, start: restart.t, bias, draw })
    }
}

/// Applies the no-emission probability of the chosen path's Born from `t_fac` on and, where the shower restarts at the
/// last branching's scale, that of the parent from its `t_eff` on. `None` if the state does not survive them.
fn sudakov_factors<R: Real, E: EvolutionVariable, S: Scheme>(
    node: &Node<R, E>,
    restart: Restart,
    shower: &mut Shower<R, E, S>,
    ledger: &mut Ledger,
) -> Option<()> {
    let parent = node.clusterings().nth(restart.edge)?.parent;
    let partons = parent.state.partons.clone();
    let (born, t_fac) = descend(parent, &mut ledger.random)?;
    let survives = shower.stays_quiet(&born.state.partons, t_fac, restart.parent_t_eff.unwrap_or(restart.t), ledger)
        && restart.parent_t_eff.is_none_or(|t_eff| shower.stays_quiet(&partons, t_eff, restart.t, ledger));
    survives.then_some(())
}

/// The Born state at the end of a path whose every step is chosen in proportion to `P_e M(Φ_e)`, and its `t_fac`.
fn descend<H: History>(mut node: H, random: &mut Random) -> Option<(H, f64)> {
    loop {
        if let Some(t_fac) = node.t_fac() {
            return Some((node, t_fac));
        }
        let mut edges: ArrayVec<_, MAX_EDGES> =
            node.clusterings().map(|edge| (edge.kernel * edge.parent.me2(), edge.parent)).collect();
        let chosen = random.pick(edges.iter().map(|(weight, _)| *weight).zip(0..))?;
        node = edges.swap_remove(chosen).1;
    }
}
