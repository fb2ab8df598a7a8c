//! What plugs into the shower's veto loop and into the samplers.

mod ckkwl;
mod gks;
mod lepton_pair;
mod mops;
mod non_shower;

use arrayvec::ArrayVec;

pub(crate) use self::ckkwl::Ckkwl;
pub(crate) use self::gks::Gks;
pub(crate) use self::mops::{Mops, Uncorrected};
use crate::amplitude::Amplitudes;
use crate::amplitude::precision::Task;
use crate::antenna::evolution::EvolutionVariable;
pub(crate) use crate::history::mops_factor::AcceptanceThreshold;
use crate::history::{History, Node};
use crate::kinematics::Momentum;
use crate::numeric::random::Random;
use crate::numeric::real::Real;
use crate::setup::context::{Context, Setup};
use crate::setup::physics::SchemeName;
use crate::shower::event_weight::EventWeight;
use crate::state::System;
use crate::state::warnings::Warnings;
use crate::tables::MAX_PARTONS;

/// The headroom of the trial rate where no ceiling bounds a correction factor; weights make up for what exceeds it.
const UNBOUNDED_HEADROOM: f64 = 8.0;

pub(crate) trait Scheme<E>: Send + Sync {
    /// What trial rates are multiplied by on the way to `extra` partons; `None` if those branchings are uncorrected.
    fn headroom(&self, extra: usize) -> Option<f64>;

    /// The headroom that is enough for the branchings of this state, where it may be less than the usual one.
    fn headroom_for(&self, _parent: &Node<f64, E>) -> f64 {
        f64::INFINITY
    }

    /// What the kernel of a branching into these particles is multiplied by.
    fn factor(
        &self,
        context: &Context<E>,
        system: &System,
        needed: AcceptanceThreshold,
        warnings: &mut Warnings,
    ) -> f64;

    /// What a branching of this state at the scale `t` adds to `D`, over its kernel; or any smaller number.
    fn reach(&self, _parent: &Node<f64, E>, _t: f64) -> f64 {
        0.0
    }

    /// The most extra partons of a state that a shower starts from.
    fn samples(&self) -> usize;

    /// The part of such a state that the scheme generates, if there is one.
    fn hard_weight(&self, node: &Node<f64, E>, event_weight: &mut EventWeight) -> Option<HardWeight>;

    /// Where the shower goes on from a state that came about at the scale `t`.
    fn ordering(&self, _context: &Context<E>, _system: &System, t: f64) -> Ordering {
        t.into()
    }

    /// The scale above which a branching belongs to the next sample, and ends the event.
    fn merging_scale(&self) -> Option<f64> {
        None
    }
}

pub(crate) fn named<E: EvolutionVariable>(Setup { tables, physics, .. }: &Setup) -> Box<dyn Scheme<E>> {
    match physics.method.scheme {
        SchemeName::Shower => Box::new(Uncorrected::new(physics)),
        SchemeName::Mops | SchemeName::MopsUnordered => Box::new(Mops::new(physics)),
        SchemeName::Gks => Box::new(Gks::new(tables, physics)),
        SchemeName::Ckkwl => Box::new(Ckkwl::new(physics)),
    }
}

/// The scales at which a state can branch.
#[derive(Clone, Copy)]
pub(crate) struct Ordering {
    /// None lies above this.
    pub top: f64,
    pub smooth: Option<Smooth>,
}

/// Smooth ordering: some antennae have no upper limit, and the factor `t̂/(t̂ + t)` instead.
#[derive(Clone, Copy)]
pub(crate) struct Smooth {
    /// `t̂`, where the other antennae start.
    pub reference: f64,
    /// A bit for the position of each parton whose antennae have no limit.
    pub unordered: u8,
    /// Densities are taken no higher than this scale.
    pub t_densities: f64,
}

impl From<f64> for Ordering {
    fn from(top: f64) -> Self {
        Self { top, smooth: None }
    }
}

impl Smooth {
    /// What the kernel of the antenna between two positions is multiplied by at the scale `t`.
    #[inline]
    pub fn suppression(self, ends: [usize; 2], t: f64) -> f64 {
        let is_unordered = ends.iter().any(|&end| self.unordered >> end & 1 == 1);
        if is_unordered { self.reference / (self.reference + t) } else { f64::from(t < self.reference) }
    }
}

/// A hard state's weight, and the scales that go with it.
pub(crate) struct HardWeight {
    /// `M` for five massless flavours.
    pub whole: f64,
    /// The part of that which is generated.
    pub part: f64,
    /// The scale of the Born's own αs.
    pub t_fac: f64,
    /// That of αs for each extra parton.
    pub couplings: ArrayVec<f64, { MAX_PARTONS - 2 }>,
    /// That of the densities, at which the shower starts.
    pub start: f64,
    /// From the Born up.
    pub quiet: Vec<NoEmission>,
}

/// A state that must not branch between two scales.
pub(crate) struct NoEmission {
    pub system: System,
    pub from: f64,
    pub to: f64,
    /// A correction factor that a branching of it at `to` is known to have, or 0.
    pub factor: f64,
}

impl HardWeight {
    /// The whole of a state that has no clustering, with every scale at `t`, if it passes the Born cuts.
    fn seed<H: History>(node: &H, t_fac: f64, t: f64) -> Option<Self> {
        let (whole, couplings) =
            (node.passes_cuts().then(|| node.me2())?, std::iter::repeat_n(t, node.extra()).collect());
        Some(Self { whole, part: whole, t_fac, couplings, start: t, quiet: Vec::new() })
    }
}

impl NoEmission {
    fn new<R: Real, E>(node: &Node<R, E>, from: f64, to: f64) -> Self {
        Self { system: node.state.system.map(|p| Momentum(p.as_f64())), from, to, factor: 0.0 }
    }
}

/// What a scheme works out from a history, in any float type.
trait HistoryEvaluation<E> {
    type Output;

    fn evaluate<R: Real>(&self, node: &Node<R, E>, random: &mut Random) -> Self::Output;

    /// In the narrowest type that will do, and each time with the same random numbers. `None` for a state that the
    /// process leaves uncorrected.
    fn with_rescue(
        &self,
        context: &Context<E>,
        system: &System,
        random: &mut Random,
        warnings: &mut Warnings,
    ) -> Option<Self::Output>
    where
        Self: Sized,
        E: EvolutionVariable,
    {
        let output;
        (output, *random) = context.amplitudes.with_rescue(&OnHistory(self, context, random), system, warnings);
        output
    }

    /// The same, but with all that this history has worked out already, if `f64` will do.
    fn on(&self, node: &Node<f64, E>, event_weight: &mut EventWeight) -> Option<Self::Output>
    where
        Self: Sized,
        E: EvolutionVariable,
    {
        let (system, mut random) = (&node.state.system, event_weight.random.clone());
        let Some(output) = node.context.amplitudes.in_double(system, || self.evaluate(node, &mut random)) else {
            return self.with_rescue(node.context, system, &mut event_weight.random, &mut event_weight.warnings);
        };
        event_weight.random = random;
        Some(output)
    }
}

struct OnHistory<'a, T, E>(&'a T, &'a Context<E>, &'a Random);

impl<T: HistoryEvaluation<E>, E: EvolutionVariable> Task for OnHistory<'_, T, E> {
    type Output = (Option<T::Output>, Random);

    fn run<R: Real>(&self, amplitudes: &Amplitudes<R>, system: &System<R>) -> Self::Output {
        let mut random = self.2.clone();
        (self.1.history_in(amplitudes, system).as_ref().map(|node| self.0.evaluate(node, &mut random)), random)
    }
}
