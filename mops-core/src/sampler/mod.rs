//! The states that showers start from: Born states, and non-shower states of each multiplicity.

mod grid;
mod phase_space;
mod warm_up;

pub(crate) use self::phase_space::PhaseSpace;
use self::phase_space::Visits;
pub(crate) use self::warm_up::{Sample, warm_up};
use crate::evolution::EvolutionVariable;
use crate::history::{History, Node};
use crate::model::PICOBARN;
use crate::random::Random;
use crate::real::Real;
use crate::scales::Scales;
use crate::scheme::Scheme;
use crate::shower::{Ledger, Shower};
use crate::warnings::Warning;

/// A weighted Born or non-shower state, before its Sudakov factors.
pub(crate) struct HardState<'a, R, E> {
    pub node: Node<'a, R, E>,
    /// In pb.
    pub weight: f64,
    /// `None` for a Born state.
    scales: Option<Scales>,
}

impl PhaseSpace {
    /// One point, unless its weight is zero. The weight is `M` for a Born state and `αs^n(t_eff) N` otherwise.
    pub fn hard_state<'a, R: Real, E: EvolutionVariable, S: Scheme>(
        &self,
        shower: &Shower<'a, R, E, S>,
        ledger: &mut Ledger,
        visits: &mut Visits,
    ) -> Option<HardState<'a, R, E>> {
        let context = shower.context;
        let node = context.history(&self.draw(context, &mut ledger.random, visits)?)?;
        let (me2, scales) = if self.extra == 0 {
            (node.me2(), None)
        } else {
            let correction = shower.scheme.non_shower()?;
            let shares = correction.shares(&node);
            if shares.generated && shares.factor.is_nan() {
                ledger.warnings.count(Warning::NotFinite);
            }
            if shares.non_shower() == 0.0 {
                return None;
            }
            let scales = correction.scale_setting.scales(&node);
            (shares.remainder * context.alphas(scales.t_eff.ln()).powf(self.extra as f64), Some(scales))
        };
        let weight = PICOBARN * me2 / (2.0 * context.physics.sqrt_s.powi(2) * self.density(&node));
        if !weight.is_finite() {
            ledger.warnings.count(Warning::NotFinite);
            return None;
        }
        Some(HardState { node, weight, scales })
    }
}

impl<R: Real, E: EvolutionVariable> HardState<'_, R, E> {
    /// A scale from which to shower this state, with no regard to Sudakov factors.
    pub fn start(&self, random: &mut Random) -> Option<f64> {
        match &self.scales {
            None => self.node.t_fac(),
            Some(scales) => random.pick(scales.restarts.iter().copied()).map(|restart| restart.t),
        }
    }

    /// The same, or `None` with the probability that the state's Sudakov factors take away.
    ///
    /// Each factor is the chance that a corrected trial shower does not branch: that of the chosen path's Born from
    /// `t_fac` on and, where the restart scale is the last branching's, that of the parent from its `t_eff` on.
    pub fn start_after_sudakov<S: Scheme>(&self, shower: &mut Shower<R, E, S>, ledger: &mut Ledger) -> Option<f64> {
        let Some(scales) = &self.scales else { return self.node.t_fac() };
        let restart = ledger.random.pick(scales.restarts.iter().copied())?;
        let parent = self.node.clusterings().nth(restart.edge)?.parent;
        let mut survives = |node: &Node<R, E>, from, to, ledger: &mut Ledger| {
            shower.next(&node.state.partons, from, to, ledger).is_none().then_some(())
        };
        if let Some(t_eff) = restart.parent_t_eff {
            survives(&parent, t_eff, restart.t, ledger)?;
        }
        let (born, t_fac) = descend(parent, &mut ledger.random)?;
        survives(&born, t_fac, restart.parent_t_eff.unwrap_or(restart.t), ledger)?;
        Some(restart.t)
    }

    /// The larger of the effective scale and the lowest clustering scale; `t_fac` for a Born state.
    pub fn hardness(&self) -> f64 {
        let lowest = || self.node.clusterings().map(|edge| edge.t).fold(f64::INFINITY, f64::min);
        self.scales.as_ref().map_or(self.node.context.t_fac, |scales| scales.t_eff.max(lowest()))
    }
}

/// The Born state at the end of a path whose every step is chosen in proportion to `P_e M(Φ_e)`, and its `t_fac`.
fn descend<H: History>(mut node: H, random: &mut Random) -> Option<(H, f64)> {
    loop {
        if let Some(t_fac) = node.t_fac() {
            return Some((node, t_fac));
        }
        let mut edges: arrayvec::ArrayVec<_, { crate::tables::MAX_EDGES }> =
            node.clusterings().map(|edge| (edge.kernel * edge.parent.me2(), edge.parent)).collect();
        let chosen = random.pick(edges.iter().map(|(weight, _)| *weight).zip(0..))?;
        node = edges.swap_remove(chosen).1;
    }
}
