//! The veto algorithm: all antennae compete in one falling sequence of scales.
//!
//! A branching has the probability `dP = (αs/4π) C F(x, y) R dx dy dφ/2π`, times a ratio of densities if a parent is
//! incoming. The scheme is asked for `R` only once a trial has passed all other vetoes.

mod backward;
pub(crate) mod event_weight;
mod headroom;
mod parent;
pub(crate) mod scheme;
mod trials;

use std::f64::consts::PI;

use self::backward::Backward;
use self::headroom::Headroom;
use self::parent::{Foreseen, Parent};
use self::trials::{Trial, TrialChannel};
use crate::antenna::branching::Branching;
use crate::antenna::evolution::EvolutionVariable;
use crate::model::pdf::Heavy;
use crate::setup::context::Context;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::{AcceptanceThreshold, NoEmission, Ordering, Scheme};
use crate::state::System;
use crate::state::warnings::Warning;

/// Only settings far from perturbative reach this; without a limit they would fill the memory.
const MAX_PARTONS: usize = 1000;

/// The range of `ln t` in which a trial shower has room for a known factor, times that factor. It limits the trials there.
const REACH: f64 = 1000.0;

/// What a trial's probability does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    /// It is the chance that the trial is the branching.
    Chance,
    /// The weight is multiplied by its complement.
    Weight,
}

pub(crate) struct Shower<'a, E> {
    pub context: &'a Context<E>,
    pub scheme: &'a dyn Scheme<E>,
    channels: Vec<TrialChannel>,
    backward: Option<Backward<'a>>,
}

impl<'a, E: EvolutionVariable> Shower<'a, E> {
    pub fn new(context: &'a Context<E>, scheme: &'a dyn Scheme<E>) -> Self {
        Self { context, scheme, channels: Vec::new(), backward: context.densities.as_deref().map(Backward::new) }
    }

    /// Showers from `t` down to the cut-off, and shows `seen` the scale and the outcome of each branching.
    pub fn run(
        &mut self,
        system: &mut System,
        mut t: f64,
        event_weight: &mut EventWeight,
        mut seen: impl FnMut(f64, &System),
    ) {
        let t_cut = self.context.physics.t_cut();
        while let Some((next, branching)) =
            self.next(system, self.scheme.ordering(self.context, system, t), t_cut, event_weight)
        {
            if system.partons.len() == MAX_PARTONS {
                return event_weight.warnings.count(Warning::PartonLimit);
            }
            branching.apply(system);
            seen(next, system);
            t = next;
        }
        if let Some(densities) = &self.context.densities
            && system.incoming().any(|parton| densities.of(parton, t.min(t_cut).ln(), Heavy::Vanishing).has_vanished())
        {
            event_weight.warnings.count(Warning::VanishedDensity);
        }
    }

    /// The first branching from the scales that `from` allows down to `to`, with its scale.
    pub fn next(
        &mut self,
        system: &System,
        from: Ordering,
        to: f64,
        event_weight: &mut EventWeight,
    ) -> Option<(f64, Branching)> {
        self.first_trial(system, (from, to), (Effect::Chance, Heavy::Vanishing), 0.0, event_weight)
    }

    /// A trial shower: multiplies the event weight by the probability Π of no branching, and
    /// says whether the weight survives that.
    ///
    /// A state that is known to have a huge factor at the lower scale nearly always branches, and trials at the usual
    /// rate would show that only through rare, huge weights. So the scales next to it come first, at a rate to match.
    /// Most of its factors may be far smaller, so ever wider ranges follow at ever lower rates.
    pub fn trial_shower(&mut self, quiet: &NoEmission, heavy: Heavy, event_weight: &mut EventWeight) -> bool {
        let (mut to, mut expected) = (quiet.to, quiet.factor.min(f64::EPSILON.recip()));
        while to < quiet.from {
            let from = quiet.from.min(to * (REACH / expected).exp());
            if self
                .first_trial(&quiet.system, (from.into(), to), (Effect::Weight, heavy), expected, event_weight)
                .is_some()
            {
                return false;
            }
            (to, expected) = (from, expected / 4.0);
        }
        true
    }

    /// Whether a state in the history of a non-shower state fails the Born cuts. Such a Born adds nothing to `D`, nor do
    /// the states that descend from it alone, so corrections could switch the trial shower off. The paths of merging
    /// always lead to a Born within the cuts.
    fn is_outside_cuts(&self, system: &System) -> bool {
        let Context { tables, physics, .. } = self.context;
        physics.non_shower.keep_jets
            && self.scheme.merging_scale().is_none()
            && !physics.born.jet_cuts.accept(tables.born_jets(), system)
    }

    /// The first trial that is accepted, or that the weight does not survive. The rate has room for the factor `expected`.
    fn first_trial(
        &mut self,
        system: &System,
        (Ordering { top, smooth }, to): (Ordering, f64),
        (effect, heavy): (Effect, Heavy),
        expected: f64,
        event_weight: &mut EventWeight,
    ) -> Option<(f64, Branching)> {
        let (context, has_variations) = (self.context, self.context.physics.scales.variations);
        if let Some(backward) = &mut self.backward {
            backward.start(system, heavy, smooth.map_or(f64::INFINITY, |smooth| smooth.t_densities.ln()));
        }
        let is_outside_cuts = effect == Effect::Weight && self.is_outside_cuts(system);
        let limits = self.scheme.headroom(system.extra(context.tables) + 1);
        let (corrected, usual) = (limits.filter(|_| !is_outside_cuts), limits.unwrap_or(1.0));
        let mut headroom = match effect {
            _ if has_variations => Headroom::for_variations(usual, expected),
            Effect::Weight => Headroom::for_trial_shower(usual, expected),
            Effect::Chance => Headroom::new(usual),
        };
        let history = corrected.filter(|_| !has_variations).and_then(|_| context.history(system));
        let enough = match &history {
            Some(node) => self.scheme.headroom_for(node),
            None if is_outside_cuts && !has_variations => 1.0,
            None => f64::INFINITY,
        };
        let (mut parent, ln_to) = (Parent::new(history.as_ref()), to.ln());
        let mut ln_t = top.ln().min(self.enlist(system));
        while ln_t > ln_to {
            let window = self.open_window(system, smooth, ln_t, ln_to);
            let alphas = context.alphas(window.floor);
            let spacing = 4.0 * PI / (alphas * window.total);
            loop {
                // A weight that is down to 1 stays there or dies: a mere verdict, which denser trials make no better.
                let is_verdict = effect == Effect::Chance || event_weight.value.abs() <= 1.0;
                let boost = headroom.for_next_trial(if is_verdict { enough } else { f64::INFINITY });
                ln_t -= spacing / boost * event_weight.random.exponential();
                if ln_t <= window.floor {
                    break;
                }
                // One random number serves two vetoes: what it leaves of the first is uniform for the second.
                let uniform = event_weight.random.uniform() * alphas / context.alphas(ln_t);
                let Some(trial @ Trial { t, branching, excess, .. }) =
                    self.trial(system, (ln_t, uniform), window, event_weight)
                else {
                    continue;
                };
                let uniform = event_weight.random.uniform();
                let (needed, foreseen) = if is_verdict && !has_variations {
                    let Foreseen { shower, factor } = parent.foresee(self.scheme, &trial);
                    (AcceptanceThreshold { factor: uniform * boost / excess, shower }, factor)
                } else {
                    (AcceptanceThreshold::default(), f64::INFINITY)
                };
                // This veto is divided out again, so a factor above the foreseen one gets its weight like any other excess.
                let chance = (excess * foreseen / boost).min(1.0);
                if uniform >= chance {
                    continue;
                }
                let factor = corrected.map_or(1.0, |_| {
                    self.scheme.factor(context, &branching.outcome(system), needed, &mut event_weight.warnings)
                });
                let (probability, uniform) = (excess * factor / (boost * chance), uniform / chance);
                let is_last = if effect == Effect::Chance || is_verdict && probability <= 1.0 {
                    event_weight.accept(probability, uniform)
                } else {
                    !event_weight.survives_roulette(1.0 - probability)
                };
                if has_variations {
                    // A variation multiplies the probability by its ratio of couplings.
                    let share =
                        |ratio: f64| if is_last { ratio } else { (1.0 - probability * ratio) / (1.0 - probability) };
                    event_weight.vary(context.alphas_ratios(ln_t).map(share));
                }
                if is_last {
                    return Some((t, branching));
                }
                headroom.make_room_for(excess * factor);
            }
            ln_t = window.floor;
        }
        None
    }
}
