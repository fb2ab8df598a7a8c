//! The corrections of Giele, Kosower and Skands (arXiv:1102.2126) for a smoothly ordered shower, as appendix A of
//! arXiv:1706.06218 reviews them.
//!
//! ```text
//! R(Φ) = M / Σ_e O_e P_e M(Φ_e),     O_e = t̂/(t̂ + t_e) on an unordered antenna of Φ_e, and Θ(t̂ − t_e) on another
//! ```
//!
//! `t̂` is the smallest clustering scale of `Φ_e`. The three partons of that clustering are unordered, and so is every
//! antenna that ends on one. A Born with jets is all unordered, with `t̂ = t_fac`. Any other Born is all ordered, and the
//! states above its `t_fac` are a sample of their own.

use super::non_shower::NonShower;
use super::{AcceptanceThreshold, HardWeight, HistoryEvaluation, Ordering, Scheme, Smooth, UNBOUNDED_HEADROOM};
use crate::antenna::branching::Brancher;
use crate::antenna::evolution::EvolutionVariable;
use crate::history::mops_factor::Correction;
use crate::history::{History, Node};
use crate::numeric::random::Random;
use crate::numeric::real::Real;
use crate::setup::context::Context;
use crate::setup::physics::Physics;
use crate::shower::event_weight::EventWeight;
use crate::state::System;
use crate::state::warnings::Warnings;
use crate::tables::Tables;

/// The smoothly ordered shower with its corrections.
pub(crate) struct Gks {
    corrected: usize,
    hard: NonShower,
}

impl Gks {
    pub fn new(tables: &Tables, physics: &Physics) -> Self {
        let has_hard_sample = tables.born_jets() == 0 && physics.method.corrected > 0;
        Self {
            corrected: physics.method.corrected,
            hard: NonShower { correction: Correction::for_hard_jets(physics, has_hard_sample) },
        }
    }
}

/// The ordering of a node's antennae, by the positions of its own partons.
fn smooth<R: Real, E: EvolutionVariable>(node: &Node<R, E>) -> Smooth {
    let all = if node.context.tables.born_jets() > 0 { u8::MAX } else { 0 };
    let scales = node
        .edges()
        .zip(node.state.flow.edges)
        .map(|((t, _), edge)| (t, edge.partons.iter().map(|position| 1 << position).sum()));
    let (reference, unordered) =
        scales.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_else(|| (node.t_fac().unwrap_or(0.0), all));
    Smooth { reference, unordered, t_densities: reference }
}

/// Each parent that the shower reaches, with `O_e P_e` if that is not zero.
fn steps<'a, 'b, R: Real, E: EvolutionVariable>(
    node: &'b Node<'a, R, E>,
) -> impl Iterator<Item = (f64, &'b Node<'a, R, E>)> {
    node.clusterings().zip(node.state.flow.edges).filter_map(|(clustering, edge)| {
        let suppression = smooth(clustering.parent).suppression(Brancher::parents_of(edge), clustering.t);
        (suppression > 0.0 && is_reached(clustering.parent))
            .then_some((suppression * clustering.kernel, clustering.parent))
    })
}

/// Whether the shower reaches a state. It reaches no unclusterable one with extra partons, nor what descends from them alone.
fn is_reached<R: Real, E: EvolutionVariable>(node: &Node<R, E>) -> bool {
    match node.extra() {
        0 => node.passes_cuts(),
        1 if node.context.tables.born_jets() == 0 => node.t_fac().is_none(),
        _ => steps(node).next().is_some(),
    }
}

impl<E: EvolutionVariable> HistoryEvaluation<E> for Gks {
    type Output = f64;

    fn evaluate<R: Real>(&self, node: &Node<R, E>, _: &mut Random) -> f64 {
        let shower: f64 = steps(node).map(|(weight, parent)| weight * parent.me2()).sum();
        if shower == 0.0 { 0.0 } else { node.me2() / shower }
    }
}

impl<E: EvolutionVariable> Scheme<E> for Gks {
    fn headroom(&self, extra: usize) -> Option<f64> {
        (extra <= self.corrected).then_some(UNBOUNDED_HEADROOM)
    }

    fn factor(&self, context: &Context<E>, system: &System, _: AcceptanceThreshold, warnings: &mut Warnings) -> f64 {
        self.with_rescue(context, system, &mut Random::unused(), warnings).unwrap_or(1.0)
    }

    fn samples(&self) -> usize {
        self.hard.correction.samples()
    }

    fn hard_weight(&self, node: &Node<f64, E>, event_weight: &mut EventWeight) -> Option<HardWeight> {
        self.hard.hard_weight(node, event_weight)
    }

    /// The last corrected state is showered in order, from its `t̂`.
    fn ordering(&self, context: &Context<E>, system: &System, t: f64) -> Ordering {
        let extra = system.extra(context.tables);
        let Some(node) = (extra <= self.corrected).then(|| context.history(system)).flatten() else { return t.into() };
        let Smooth { reference, unordered, .. } = smooth(&node);
        if extra == self.corrected || unordered == 0 {
            return reference.into();
        }
        let is_unordered = |parton| {
            node.state.system.partons.iter().position(|own| own == parton).is_some_and(|n| unordered >> n & 1 == 1)
        };
        let unordered = system.partons.iter().zip(0..).map(|(parton, n)| u8::from(is_unordered(parton)) << n).sum();
        Ordering { top: f64::INFINITY, smooth: Some(Smooth { reference, unordered, t_densities: t }) }
    }
}
