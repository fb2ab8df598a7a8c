//! A hard state that has survived its unweighting, and the shower that makes an event of it.

use super::{Resonances, leptons, top_decays, weight};
use crate::antenna::branching::Branching;
use crate::antenna::evolution::EvolutionVariable;
use crate::setup::context::Context;
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::pdf_weights::PdfWeights;
use crate::shower::scheme::HardWeight;
use crate::state::System;
use crate::state::event::{Event, HardParton};
use crate::state::leptons::{TAU, generation};
use crate::state::warnings::Warnings;
use crate::tables::Tables;

/// How far the shower off a hard state has come. A merging scheme tries the first branching as part of the unweighting, and
/// [steering](super::steering) makes all of them before there is an event.
#[derive(Clone, Default)]
pub(super) struct ShowerProgress {
    /// The branchings so far, with their scales.
    pub branchings: Vec<(f64, Branching)>,
    /// Whether the shower has come down to the cut-off.
    pub is_finished: bool,
}

/// What a shower fills: the event, and for a caller that wants them, all states from the hard one on.
pub(crate) type Destination<'a> = (&'a mut Event, Option<&'a mut Vec<System>>);

/// A Born or non-shower state, ready for the shower.
pub(crate) struct HardState {
    pub system: System,
    /// The extra partons of its sample.
    pub extra: usize,
    /// The scale at which its shower starts.
    pub start: f64,
    /// Its other scales, and the intervals of its Sudakov factors.
    hard_weight: HardWeight,
    /// With hadron beams: the incoming partons with their `x f`.
    incoming: Option<[HardParton; 2]>,
    pub(super) progress: ShowerProgress,
    /// What the sampler has multiplied its weight by.
    pub bias: f64,
    /// The generation of the leptons, if an input event has fixed it.
    pub generation: Option<i32>,
}

impl HardState {
    pub(super) fn new(
        tables: &Tables,
        system: &System,
        hard_weight: &HardWeight,
        incoming: Option<[HardParton; 2]>,
    ) -> Self {
        Self {
            system: system.clone(),
            extra: system.extra(tables),
            start: hard_weight.start,
            hard_weight: hard_weight.clone(),
            incoming,
            progress: ShowerProgress::default(),
            bias: 1.0,
            generation: None,
        }
    }

    /// Where the scheme can veto the event on its first branching: makes that branching, and says whether the event stays.
    pub(super) fn survives_first_branching<E: EvolutionVariable>(
        &mut self,
        shower: &mut Shower<E>,
        event_weight: &mut EventWeight,
    ) -> bool {
        if !shower.scheme.vetoes_showers(self.extra) {
            return true;
        }
        let t_cut = shower.context.physics.t_cut();
        let Some((t, branching)) = shower.next(&self.system, self.start.into(), t_cut, event_weight) else {
            self.progress.is_finished = true;
            return true;
        };
        let outcome = branching.outcome(&self.system);
        self.progress.branchings.push((t, branching));
        !shower.scheme.belongs_to_next_sample(shower.context, &outcome)
    }

    /// Showers the state into an event, whose weight becomes `unit` times the event weight, without the bias.
    pub fn complete<E: EvolutionVariable>(
        &self,
        shower: &mut Shower<E>,
        unit: f64,
        event_weight: &mut EventWeight,
        (event, states): Destination,
    ) {
        let mut own = Vec::new();
        let mut states = states.or(shower.context.members.is_some().then_some(&mut own));
        self.shower_into(shower, &self.progress, event_weight, (event, states.as_deref_mut()));
        self.set_weights(shower, unit, event_weight, (event, states));
    }

    /// Like [`complete`](Self::complete) for a state whose bias has its [steering](super::steering), but says whether there
    /// is an event that passes the cuts.
    pub fn complete_within_cuts<E: EvolutionVariable>(
        mut self,
        shower: &mut Shower<E>,
        unit: f64,
        event_weight: &mut EventWeight,
        (event, states): Destination,
    ) -> bool {
        let mut own = Vec::new();
        let mut states = states.or(shower.context.members.is_some().then_some(&mut own));
        let passes = self.shower_within_cuts(shower, event_weight, (event, states.as_deref_mut()));
        if passes {
            self.set_weights(shower, unit, event_weight, (event, states));
        }
        passes
    }

    /// Takes the shower from this `progress` to its end, and fills in all of the event but its weights.
    pub(super) fn shower_into<E: EvolutionVariable>(
        &self,
        shower: &mut Shower<E>,
        progress: &ShowerProgress,
        event_weight: &mut EventWeight,
        (event, mut states): Destination,
    ) {
        let Context { tables, physics, .. } = shower.context;
        let mut resonances = Resonances::of(shower.context, &self.system);
        event.scales.clear();
        if let Some(states) = &mut states {
            states.clear();
        }
        // A τ takes its helicity from the last state that follows its matrix element, and a top its spin.
        let has_tau = physics.leptons.generations().chain(self.generation).any(|one| Some(one) == generation(TAU));
        let has_spins = has_tau || !tables.top_decays().is_empty();
        let scheme = shower.scheme;
        let mut corrected = None;
        let mut seen = |t: f64, system: &System| {
            if has_spins && scheme.headroom(system.extra(tables)).is_some() && tables.flow_of(&system.partons).is_some()
            {
                corrected = Some(system.clone());
            }
            if system.extra(tables) > self.extra {
                event.scales.push(t);
                resonances.follow(system);
            }
            if let Some(states) = &mut states {
                states.push(system.clone());
            }
        };

        let mut system = self.system.clone();
        let mut t = self.start;
        seen(t, &system);
        for (scale, branching) in &progress.branchings {
            branching.apply(&mut system);
            t = *scale;
            seen(t, &system);
        }
        if !progress.is_finished {
            shower.run(&mut system, t, event_weight, seen);
        }

        let HardWeight { t_fac, first_scale, .. } = self.hard_weight;
        event.set_particles(tables, physics.collision.beams, physics.collision.sqrt_s, &system);
        resonances.record(tables, &system, event);
        event.extra = self.extra;
        event.start = self.start;
        event.hard_scale = t_fac;
        event.first_scale = if self.extra == 0 { event.scales.first().copied() } else { first_scale };
        event.densities = self.incoming;
        event.alphas = shower.context.born_alphas(t_fac.ln());
        event.warnings = Warnings::default();
        let corrected = corrected.as_ref().unwrap_or(&self.system);
        top_decays::decay(shower.context, corrected, &mut event_weight.random, event);
        leptons::finish(shower.context, corrected, self.generation, &mut event_weight.random, event);
    }

    /// Gives a showered event its nominal weight, then those of the scales, and last those of the PDF set's members.
    fn set_weights<E: EvolutionVariable>(
        &self,
        shower: &mut Shower<E>,
        unit: f64,
        event_weight: &mut EventWeight,
        (event, states): Destination,
    ) {
        let Context { physics, pdfs, members, .. } = shower.context;
        event.weight = unit * event_weight.value / self.bias;
        event.variations.clear();
        event.variations.extend(&event_weight.ratios[..physics.variations().len()]);
        if let (Some(pdfs), Some(members), Some(states)) = (pdfs, members, states) {
            let mut pdf_weights = PdfWeights::new(pdfs, members);
            weight::vary_pdfs(&mut pdf_weights, shower, (&self.system, &self.hard_weight), event_weight);
            pdf_weights.vary_shower(shower, states, (self.start, &event.scales), event_weight);
            event.variations.extend(pdf_weights.finish(event_weight));
        }
        for ratio in &mut event.variations {
            *ratio *= event.weight;
        }
        event.warnings += event_weight.warnings;
    }
}
