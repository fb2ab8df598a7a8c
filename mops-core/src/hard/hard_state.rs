//! The weight of a hard state: couplings, densities and Sudakov factors at the scales that its scheme gives it.

use std::iter::repeat_n;

use super::guess::{self, CoreProcess};
use super::phase_space::{Draw, PhaseSpace};
use crate::antenna::evolution::EvolutionVariable;
use crate::history::History;
use crate::history::resolution::is_resolved;
use crate::model::pdf::Heavy;
use crate::setup::context::Context;
use crate::setup::physics::VARIATIONS;
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::{HardWeight, NoEmission};
use crate::state::event::HardParton;
use crate::state::warnings::Warning;
use crate::state::{Parton, System};

/// Room for the error of a guessed Sudakov factor and the scatter of trial showers. More costs time; less leaves weights.
const GUESS_ROOM: f64 = 4.0;

/// The same for the estimate of a whole weight from one path.
const ESTIMATE_ROOM: f64 = 4.0;

/// Where Sudakov factors come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sudakov {
    TrialShowers,
    /// Good enough to adapt to.
    Guess,
    None,
}

/// What a hard state's weight is multiplied by.
#[derive(Clone, Copy)]
pub(crate) struct Weighting<'a> {
    pub sudakov: Sudakov,
    /// A function of the state and its starting scale, which the caller divides out again. Its last argument rises to 1
    /// in the warm-up, and it is positive until then.
    pub bias: &'a (dyn Fn(&System, f64, f64) -> f64 + Sync),
}

/// A hard state that survived unweighting.
pub(crate) struct HardState {
    pub system: System,
    /// The extra partons of its sample.
    pub extra: usize,
    pub t_fac: f64,
    /// That of the first step from the Born, where it has one path.
    pub first_scale: Option<f64>,
    pub densities: Option<[HardParton; 2]>,
    /// The scale at which its shower starts.
    pub start: f64,
    /// Where the shower has got to, if merging has already tried its first branching: to that one's scale, or to 0.
    pub tried: Option<f64>,
    pub bias: f64,
}

impl PhaseSpace {
    /// One try at a state, whose biased cross section in pb is then `unit` times the event weight, which is at least 1.
    pub fn hard_state<E: EvolutionVariable>(
        &self,
        shower: &mut Shower<E>,
        weighting: Weighting,
        unit: f64,
        event_weight: &mut EventWeight,
    ) -> Option<(HardState, Draw)> {
        let context = shower.context;
        let drawn = self.draw(context, &mut event_weight.random)?;
        event_weight.restart();
        let node = context.history(&drawn.system)?;
        (self.extra == 0 || node.edges().all(|(t, _)| t > self.t_lowest)).then_some(())?;
        // Merging cuts on the Born of a state's path alone.
        (shower.scheme.merging_scale().is_some() || node.passes_cuts()).then_some(())?;
        // The other paths can only lower the weight, so they are left until it has survived without them.
        let density =
            Some(self.own_density(&drawn)).filter(|own| own.is_normal()).unwrap_or_else(|| self.density(&node));
        let other_paths = || if drawn.is_only_path { 1.0 } else { density / self.density(&node) };
        let mut weight = crate::model::unit(context.tables) / (unit * density);
        if self.extra > 0 {
            // Most points fail on one path and a limit on their amplitude, before the rest of their history is made.
            let scales = &drawn.scales[..self.extra];
            // A path that clusters away the Born's jets can have a far lower `t_fac` than the one that was drawn.
            let keeps_born = context.tables.born_jets() == 0 || context.physics.non_shower.keep_jets;
            let highest = (weighting.sudakov != Sudakov::None && keeps_born)
                .then(|| node.edges().map(|(t, _)| t).fold(self.t_lowest, f64::max));
            let factors = guess::factors(context, &drawn.system, &drawn.core, scales, highest);
            let bias = Some((weighting.bias)(&drawn.system, scales.iter().copied().fold(0.0, f64::max), 1.0))
                .filter(|&bias| bias != 0.0)?;
            let (generous, limit) = (ESTIMATE_ROOM * weight * bias * factors, node.me2_limit());
            if generous * limit > 0.0 && (generous * limit).is_finite() {
                (event_weight.survives_roulette(generous * limit)
                    && event_weight.survives_roulette(node.me2() / limit))
                .then_some(())?;
                weight /= generous * node.me2();
            }
        }
        let hard_weight = shower.scheme.hard_weight(&node, event_weight)?;
        let bias = Some((weighting.bias)(&drawn.system, hard_weight.start, 1.0)).filter(|&bias| bias != 0.0)?;
        let factors = (weight * bias * hard_weight.part, other_paths);
        let mut state =
            HardState::unweighted(shower, &drawn.system, &hard_weight, factors, weighting.sudakov, event_weight)?;
        state.bias = bias;
        Some((state, drawn.draw))
    }
}

impl HardState {
    /// Multiplies `weight` by the couplings, densities and Sudakov factors, and the event weight by that, if it survives.
    /// `late` is a further factor that is costly, and at most 1.
    pub fn unweighted<E: EvolutionVariable>(
        shower: &mut Shower<E>,
        system: &System,
        hard_weight: &HardWeight,
        (mut weight, late): (f64, impl FnOnce() -> f64),
        sudakov: Sudakov,
        event_weight: &mut EventWeight,
    ) -> Option<Self> {
        let (context, t_merge) = (shower.context, shower.scheme.merging_scale());
        for t in hard_weight.couplings.iter().copied().chain(repeat_n(hard_weight.t_fac, context.tables.born_power())) {
            weight *= context.alphas(t.ln());
            if context.physics.scales.variations {
                event_weight.vary(context.alphas_ratios(t.ln()));
            }
        }
        // Merging follows the real shower, and gives its Born the densities that the shower would.
        let (heavy, factorised) = match hard_weight.quiet.first() {
            Some(born) if t_merge.is_some() => (Heavy::Vanishing, (&born.system, born.from)),
            _ => (Heavy::Frozen, (system, hard_weight.start)),
        };
        let shifted = |factor: f64| {
            density_ratio(context, factorised.0, [factor * factor * factorised.1, factorised.1], Heavy::Frozen)
        };
        let factor = context.physics.scales.factorisation_factor;
        if context.physics.scales.variations {
            event_weight.vary(VARIATIONS.map(|(.., more)| shifted(factor * more) / shifted(factor)));
        }
        weight *= if factor.total_cmp(&1.0).is_eq() { 1.0 } else { shifted(factor) };
        let densities = context.densities.as_ref().map(|densities| densities.of_hard_state(system, hard_weight.start));
        if densities == Some(None) {
            event_weight.warnings.count(Warning::NegativeDensity);
            return None;
        }
        let densities = densities.flatten();
        weight *= densities.map_or(1.0, |[a, b]| a.xf * b.xf);

        let quiet = if sudakov == Sudakov::None { &[][..] } else { &hard_weight.quiet };
        let guess: f64 = quiet
            .iter()
            .map(|NoEmission { system, from, to, .. }| {
                CoreProcess::from_scale(context, system, *from).sudakov(context, *to)
            })
            .product();
        // Trial showers are costly, so a state must first survive a generous guess, which is then divided out. The ratios
        // of densities turn each no-emission probability into a Sudakov factor.
        let (generous, has_showers) = ((GUESS_ROOM * guess).min(1.0), sudakov == Sudakov::TrialShowers);
        let ratios =
            quiet.iter().map(|NoEmission { system, from, to, .. }| density_ratio(context, system, [*from, *to], heavy));
        let survives_roulette = if has_showers {
            event_weight.survives_roulette(weight * generous)
                && event_weight.survives_roulette(late())
                && event_weight.survives_roulette(ratios.product::<f64>() / generous)
                && quiet.iter().all(|quiet| shower.trial_shower(quiet, heavy, event_weight))
        } else {
            event_weight.survives_roulette(weight * guess) && event_weight.survives_roulette(late())
        };
        let (extra, t_fac, start) =
            (survives_roulette.then(|| system.extra(context.tables))?, hard_weight.t_fac, hard_weight.start);
        let first_scale = hard_weight.couplings.last().copied().filter(|_| extra == 1 || t_merge.is_some());
        let mut state =
            Self { system: system.clone(), extra, t_fac, first_scale, densities, start, tried: None, bias: 1.0 };
        let t_merge = t_merge.filter(|_| has_showers && extra < shower.scheme.samples());
        t_merge.is_none_or(|t_merge| state.stays_in_its_sample(shower, t_merge, event_weight)).then_some(state)
    }

    /// Makes the first branching, and says whether that leaves the state under the merging scale.
    fn stays_in_its_sample<E: EvolutionVariable>(
        &mut self,
        shower: &mut Shower<E>,
        t_merge: f64,
        event_weight: &mut EventWeight,
    ) -> bool {
        let context = shower.context;
        let first = shower.next(&self.system, self.start.into(), context.physics.t_cut(), event_weight);
        self.tried = Some(first.map_or(0.0, |(t, _)| t));
        first.is_none_or(|(_, branching)| {
            branching.apply(&mut self.system);
            // No sample has the flavours that the process leaves uncorrected.
            context.history(&self.system).is_none_or(|node| !is_resolved(&node, t_merge))
        })
    }
}

/// `Π f(ξ, a)/f(ξ, b)` over a state's incoming partons.
fn density_ratio<E>(context: &Context<E>, system: &System, scales: [f64; 2], heavy: Heavy) -> f64 {
    let Some(densities) = &context.densities else { return 1.0 };
    let ratio = |parton: &Parton| {
        let [a, b] = scales.map(|t| densities.of(parton, t.ln(), heavy).present());
        a / b
    };
    system.incoming().map(ratio).product()
}
