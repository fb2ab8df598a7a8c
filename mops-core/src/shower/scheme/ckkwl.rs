//! CKKW-L merging (Lönnblad, hep-ph/0112284) of ordered states, as in appendix B of arXiv:1706.06218, with the corrected shower for trials and for the rest of the event.
//!
//! A state above the merging scale enters with its whole `M`. One ordered path stands for its history, and gives it the
//! couplings, densities and no-emission probabilities that the shower would have had on that path.

use arrayvec::ArrayVec;

use super::{AcceptanceThreshold, HardWeight, HistoryEvaluation, Mops, NoEmission, PdfScales, Scheme};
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

/// Merging at the scale `t_merge`.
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
        let correction = &self.shower.correction;
        // The scales of the path from the last branching back, and its intervals from the Born up.
        let mut scales = ArrayVec::new();
        let mut no_emissions = Vec::<NoEmission>::new();
        let mut node = top;
        while node.extra() > 0 {
            let later = scales.last().copied().unwrap_or(0.0);
            let term = |edge: &Clustering<_>| {
                if edge.t > later { edge.kernel * correction.weight_above(edge.parent, edge.t) } else { 0.0 }
            };
            let (t, parent) = pick_edge(node, term, random)?;
            if parent.extra() > 0 && !is_resolved(parent, self.t_merge) {
                return None;
            }
            // The interval of `node` starts where that state came about, and that of its parent ends there.
            if let Some(of_node) = no_emissions.first_mut() {
                of_node.from = t;
            }
            let of_parent = NoEmission::new(parent, parent.t_fac().unwrap_or(t), t);
            no_emissions.insert(0, NoEmission { factor: correction.shares(node).mops_factor, ..of_parent });
            scales.push(t);
            node = parent;
        }
        let t_fac = node.t_fac().filter(|_| node.passes_cuts())?;
        Some(HardWeight {
            me2: top.massless_me2(),
            generated: top.me2(),
            t_fac,
            start: scales.first().copied().unwrap_or(t_fac),
            first_scale: scales.last().copied(),
            couplings: scales,
            no_emissions,
            pdf_scales: PdfScales::AsInTheShower,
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
        threshold: AcceptanceThreshold,
        warnings: &mut Warnings,
    ) -> f64 {
        self.shower.factor(context, system, threshold, warnings)
    }

    fn weight_above(&self, parent: &Node<f64, E>, t: f64) -> f64 {
        self.shower.weight_above(parent, t)
    }

    fn samples(&self) -> usize {
        self.shower.correction.corrected
    }

    fn hard_weight(&self, node: &Node<f64, E>, event_weight: &mut EventWeight) -> Option<HardWeight> {
        (node.extra() == 0 || is_resolved(node, self.t_merge)).then(|| self.on_history(node, event_weight))??
    }

    fn lowest_scale(&self, _: &Physics) -> f64 {
        self.t_merge
    }

    fn cuts_hard_states(&self) -> bool {
        false
    }

    /// The highest multiplicity has no next sample.
    fn vetoes_showers(&self, extra: usize) -> bool {
        extra < self.shower.correction.corrected
    }

    /// No sample has the flavours that the process leaves uncorrected.
    fn belongs_to_next_sample(&self, context: &Context<E>, system: &System) -> bool {
        context.history(system).is_some_and(|node| is_resolved(&node, self.t_merge))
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
