//! CKKW-L merging of ordered states, with the corrected shower for trials and for the rest of the event.
//!
//! A state above the merging scale enters with its whole `M`. One ordered path stands for its history, and gives it the
//! couplings, densities and no-emission probabilities that the shower would have had on that path.

use arrayvec::ArrayVec;

use super::{AcceptanceThreshold, HardWeight, HistoryEvaluation, Mops, NoEmission, Scheme};
use crate::antenna::evolution::EvolutionVariable;
use crate::history::resolution::is_resolved;
use crate::history::{Clustering, History, Node};
use crate::numeric::random::Random;
use crate::numeric::real::Real;
use crate::setup::context::Context;
use crate::setup::physics::Physics;
use crate::shower::event_weight::EventWeight;
use crate::state::System;
use crate::state::warnings::Warnings;
use crate::tables::MAX_EDGES;

pub(crate) struct Ckkwl {
    shower: Mops,
    t_merge: f64,
}

impl Ckkwl {
    pub fn new(physics: &Physics) -> Self {
        Self { shower: Mops::new(physics), t_merge: physics.method.merging_scale.powi(2) }
    }
}

/// Each step is chosen in proportion to its term in `D`, among those above the step before.
impl<E: EvolutionVariable> HistoryEvaluation<E> for Ckkwl {
    type Output = Option<HardWeight>;

    fn evaluate<R: Real>(&self, top: &Node<R, E>, random: &mut Random) -> Option<HardWeight> {
        let (mut scales, mut quiet) = (ArrayVec::new(), Vec::<NoEmission>::new());
        let mut node = top;
        while node.extra() > 0 {
            let last = scales.last().copied().unwrap_or(0.0);
            let term = |edge: &Clustering<_>| {
                if edge.t > last { edge.kernel * self.shower.correction.weight_above(edge.parent, edge.t) } else { 0.0 }
            };
            let (t, parent) = pick_edge(node, term, random)?;
            let state = NoEmission::new(parent, parent.t_fac().unwrap_or(t), t);
            if parent.extra() > 0 && !is_resolved(parent, self.t_merge) {
                return None;
            }
            quiet.first_mut().into_iter().for_each(|later| later.from = t);
            quiet.insert(0, NoEmission { factor: self.shower.correction.shares(node).factor, ..state });
            scales.push(t);
            node = parent;
        }
        let t_fac = node.t_fac().filter(|_| node.passes_cuts())?;
        Some(HardWeight {
            whole: top.massless_me2(),
            part: top.me2(),
            t_fac,
            start: scales.first().copied().unwrap_or(t_fac),
            couplings: scales,
            quiet,
        })
    }
}

impl<E: EvolutionVariable> Scheme<E> for Ckkwl {
    fn headroom(&self, extra: usize) -> Option<f64> {
        Scheme::<E>::headroom(&self.shower, extra)
    }

    fn factor(
        &self,
        context: &Context<E>,
        system: &System,
        needed: AcceptanceThreshold,
        warnings: &mut Warnings,
    ) -> f64 {
        self.shower.factor(context, system, needed, warnings)
    }

    fn reach(&self, parent: &Node<f64, E>, t: f64) -> f64 {
        self.shower.reach(parent, t)
    }

    fn samples(&self) -> usize {
        self.shower.correction.corrected
    }

    fn hard_weight(&self, node: &Node<f64, E>, event_weight: &mut EventWeight) -> Option<HardWeight> {
        (node.extra() == 0 || is_resolved(node, self.t_merge)).then(|| self.on(node, event_weight))??
    }

    fn merging_scale(&self) -> Option<f64> {
        Some(self.t_merge)
    }
}

/// One of a node's clusterings in proportion to `weight`, with its scale.
fn pick_edge<'a, H: History>(
    node: &'a H,
    weight: impl Fn(&Clustering<H>) -> f64,
    random: &mut Random,
) -> Option<(f64, &'a H)> {
    let edges: ArrayVec<_, MAX_EDGES> = node.clusterings().map(|edge| (weight(&edge), (edge.t, edge.parent))).collect();
    random.pick(edges.iter().copied())
}
