//! The schemes of correction: what the veto algorithm multiplies its kernels by, and which hard states there are.
//!
//! [`mops`] is the method of arXiv:1706.06218, with the [`non_shower`] states. [`gks`] and [`ckkwl`] are those that the
//! paper compares it with.

mod ckkwl;
mod evaluation;
mod gks;
mod hard_weight;
mod lepton_pair;
mod mops;
mod non_shower;
mod ordering;

pub(crate) use self::ckkwl::Ckkwl;
use self::evaluation::HistoryEvaluation;
pub(crate) use self::gks::Gks;
pub(crate) use self::hard_weight::{HardWeight, NoEmission, PdfScales};
pub(crate) use self::mops::{Mops, Uncorrected};
pub(crate) use self::ordering::{Ordering, Smooth};
use crate::antenna::evolution::EvolutionVariable;
use crate::history::Node;
pub(crate) use crate::history::shortcuts::AcceptanceThreshold;
use crate::setup::context::{Context, Setup};
use crate::setup::physics::{Physics, SchemeName};
use crate::shower::event_weight::EventWeight;
use crate::state::System;
use crate::state::warnings::Warnings;

/// The headroom of the trial rate where no ceiling bounds a correction factor; weights make up for what exceeds it.
const UNBOUNDED_HEADROOM: f64 = 8.0;

/// A way to correct the shower. The first four methods define it; the defaults of the others suit an ordered scheme
/// with no merging scale.
pub(crate) trait Scheme<E>: Send + Sync {
    /// The correction factor R, by which the kernel of a branching into these particles is multiplied.
    fn factor(
        &self,
        context: &Context<E>,
        system: &System,
        threshold: AcceptanceThreshold,
        warnings: &mut Warnings,
    ) -> f64;

    /// What trial rates are multiplied by on the way to `extra` partons, to leave room for R; `None` if those branchings
    /// are uncorrected.
    fn headroom(&self, extra: usize) -> Option<f64>;

    /// The most extra partons of a hard state, which is one that a shower starts from.
    fn samples(&self) -> usize;

    /// The part of a hard state's `M` that the scheme generates, with its scales; `None` if there is none.
    fn hard_weight(&self, node: &Node<f64, E>, event_weight: &mut EventWeight) -> Option<HardWeight>;

    /// Where the shower goes on from a state that came about at the scale `t`.
    fn ordering(&self, _context: &Context<E>, _system: &System, t: f64) -> Ordering {
        t.into()
    }

    /// The scale above which every clustering of a hard state lies.
    fn lowest_scale(&self, physics: &Physics) -> f64 {
        physics.t_cut()
    }

    /// Whether the Born cuts apply to a hard state's own jets. Otherwise they apply only to the Born of its path.
    fn cuts_hard_states(&self) -> bool {
        true
    }

    /// Whether an event is dropped if the first branching of its hard state, with so many extra partons, gives a state that
    /// [belongs to the next sample](Self::belongs_to_next_sample).
    fn vetoes_showers(&self, _extra: usize) -> bool {
        false
    }

    /// Whether the outcome of such a first branching is itself a hard state.
    fn belongs_to_next_sample(&self, _context: &Context<E>, _system: &System) -> bool {
        false
    }

    /// Spares trials: a headroom that is enough for the branchings of this state, where that may be less than the usual.
    fn sufficient_headroom(&self, _parent: &Node<f64, E>) -> f64 {
        f64::INFINITY
    }

    /// Spares histories: `M F(t)` of a state, which a branching at `t` multiplies by its kernel to give its term in `D`.
    /// Any smaller number will do.
    fn weight_above(&self, _parent: &Node<f64, E>, _t: f64) -> f64 {
        0.0
    }
}

/// The scheme that the settings name.
pub(crate) fn named<E: EvolutionVariable>(Setup { tables, physics, .. }: &Setup) -> Box<dyn Scheme<E>> {
    match physics.method.scheme {
        SchemeName::Shower => Box::new(Uncorrected::new(physics)),
        SchemeName::Mops | SchemeName::MopsUnordered => Box::new(Mops::new(physics)),
        SchemeName::Gks => Box::new(Gks::new(tables, physics)),
        SchemeName::Ckkwl => Box::new(Ckkwl::new(physics)),
    }
}
