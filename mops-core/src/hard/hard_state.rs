//! A hard state that has survived its unweighting, and the shower that makes an event of it.

use super::Resonances;
use crate::antenna::evolution::EvolutionVariable;
use crate::hard::leptons;
use crate::setup::context::Context;
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::HardWeight;
use crate::state::System;
use crate::state::event::{Event, HardParton};
use crate::state::leptons::{TAU, generation};
use crate::tables::Tables;

/// How far the shower off a hard state has come. A merging scheme tries the first branching as part of the unweighting.
#[derive(Clone, Copy)]
pub(crate) enum ShowerProgress {
    NotStarted,
    /// The state has branched once, at this scale.
    BranchedAt(f64),
    /// The state has come down to the cut-off with no branching.
    Finished,
}

/// A Born or non-shower state, ready for the shower.
pub(crate) struct HardState {
    pub system: System,
    /// The extra partons of its sample.
    pub extra: usize,
    /// The factorisation scale of the Born that it descends from.
    pub t_fac: f64,
    /// The scale of the first step from that Born, where it has one path.
    pub first_scale: Option<f64>,
    /// With hadron beams: the incoming partons with their `x f`.
    pub incoming: Option<[HardParton; 2]>,
    /// The scale at which its shower starts.
    pub start: f64,
    pub progress: ShowerProgress,
    /// What the sampler has multiplied its weight by.
    pub bias: f64,
    /// The generation of the leptons, if an input event has fixed it.
    pub generation: Option<i32>,
    /// The last state so far that follows its matrix element.
    pub corrected: System,
}

impl HardState {
    pub(super) fn new(
        tables: &Tables,
        system: &System,
        hard_weight: &HardWeight,
        incoming: Option<[HardParton; 2]>,
    ) -> Self {
        let HardWeight { t_fac, first_scale, start, .. } = *hard_weight;
        let extra = system.extra(tables);
        Self {
            system: system.clone(),
            extra,
            t_fac,
            first_scale,
            incoming,
            start,
            progress: ShowerProgress::NotStarted,
            bias: 1.0,
            generation: None,
            corrected: system.clone(),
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
            self.progress = ShowerProgress::Finished;
            return true;
        };
        branching.apply(&mut self.system);
        self.progress = ShowerProgress::BranchedAt(t);
        !shower.scheme.belongs_to_next_sample(shower.context, &self.system)
    }

    /// Showers the state into `event`, whose weight becomes `unit` times the event weight, without the bias. `seen` gets
    /// every state on the way.
    pub fn complete<E: EvolutionVariable>(
        mut self,
        shower: &mut Shower<E>,
        unit: f64,
        event_weight: &mut EventWeight,
        event: &mut Event,
        mut seen: impl FnMut(&System),
    ) {
        let Context { tables, physics, .. } = shower.context;
        let mut resonances = Resonances::of(shower.context, &self.system);
        seen(&self.system);
        event.scales.clear();
        let from = match self.progress {
            ShowerProgress::NotStarted => Some(self.start),
            ShowerProgress::BranchedAt(t) => {
                event.scales.push(t);
                Some(t)
            }
            ShowerProgress::Finished => None,
        };
        if let Some(from) = from {
            let scheme = shower.scheme;
            let has_tau = physics.leptons.generations().chain(self.generation).any(|one| Some(one) == generation(TAU));
            shower.run(&mut self.system, from, event_weight, |t, system| {
                event.scales.push(t);
                if has_tau
                    && scheme.headroom(system.extra(tables)).is_some()
                    && tables.flow_of(&system.partons).is_some()
                {
                    self.corrected.clone_from(system);
                }
                resonances.follow(system);
                seen(system);
            });
        }

        event.set_particles(tables, physics.collision.beams, physics.collision.sqrt_s, &self.system);
        resonances.record(tables, &self.system, event);
        event.extra = self.extra;
        event.start = self.start;
        event.hard_scale = self.t_fac;
        event.first_scale = if self.extra == 0 { event.scales.first().copied() } else { self.first_scale };
        event.densities = self.incoming;
        event.alphas = shower.context.born_alphas(self.t_fac.ln());
        event.weight = unit * event_weight.value / self.bias;
        event.warnings = event_weight.warnings;
        leptons::finish(shower.context, &self.corrected, self.generation, &mut event_weight.random, event);
        let ratios = &event_weight.ratios[..physics.variations().len()];
        event.variations.clear();
        event.variations.extend(ratios.iter().map(|ratio| ratio * event.weight));
    }
}
