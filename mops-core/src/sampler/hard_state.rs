//! The weight of a hard state: couplings, densities and Sudakov factors at the scales that its scheme gives it.

use std::f64::consts::PI;

use super::phase_space::{Draw, PhaseSpace};
use crate::branching::Site;
use crate::context::Context;
use crate::event::HardParton;
use crate::evolution::EvolutionVariable;
use crate::ledger::Ledger;
use crate::pdf::Heavy;
use crate::physics::VARIATIONS;
use crate::resolution::smallest_scale;
use crate::scheme::{Quiet, Weighed};
use crate::shower::Shower;
use crate::state::{Parton, System};
use crate::warnings::Warning;

/// Room for the error of a guessed Sudakov factor and the scatter of trial showers. More costs time; less leaves weights.
const GUESS_ROOM: f64 = 4.0;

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
    pub densities: Option<[HardParton; 2]>,
    /// The scale at which its shower starts.
    pub start: f64,
    /// Where the shower has got to, if merging has already tried its first branching: to that one's scale, or to 0.
    pub tried: Option<f64>,
    pub bias: f64,
}

impl PhaseSpace {
    /// One try at a state, whose biased cross section in pb is then `unit` times the ledger's weight, which is at least 1.
    pub fn hard_state<E: EvolutionVariable>(
        &self,
        shower: &mut Shower<E>,
        weighting: Weighting,
        unit: f64,
        ledger: &mut Ledger,
    ) -> Option<(HardState, Draw)> {
        let context = shower.context;
        let (system, draw) = self.draw(context, &mut ledger.random)?;
        let weighed = shower.scheme.weigh(context, &system, ledger)?;
        let bias = Some((weighting.bias)(&system, weighed.start, 1.0)).filter(|&bias| bias != 0.0)?;
        let weight = context.tables.unit() * bias * weighed.part / (self.density(&context.history(&system)?) * unit);
        Some((
            HardState { bias, ..HardState::unweighted(shower, system, &weighed, weight, weighting.sudakov, ledger)? },
            draw,
        ))
    }
}

impl HardState {
    /// Multiplies `weight` by the couplings, densities and Sudakov factors, and leaves it in the ledger if it survives.
    pub fn unweighted<E: EvolutionVariable>(
        shower: &mut Shower<E>,
        system: System,
        weighed: &Weighed,
        mut weight: f64,
        sudakov: Sudakov,
        ledger: &mut Ledger,
    ) -> Option<Self> {
        let (context, t_merge) = (shower.context, shower.scheme.merging_scale());
        ledger.restart();
        for (t, power) in
            weighed.couplings.iter().map(|&t| (t, 1.0)).chain([(weighed.t_fac, context.tables.born_power())])
        {
            weight *= context.alphas(t.ln()).powf(power);
            if context.physics.variations {
                ledger.vary(context.alphas_ratios(t.ln()).map(|ratio| ratio.powf(power)));
            }
        }
        // Merging follows the real shower, and gives its Born the densities that the shower would.
        let (heavy, factorised) = match weighed.quiet.first() {
            Some(born) if t_merge.is_some() => (Heavy::Vanishing, (&born.system, born.from)),
            _ => (Heavy::Frozen, (&system, weighed.start)),
        };
        let shifted = |factor: f64| {
            density_ratio(context, factorised.0, [factor * factor * factorised.1, factorised.1], Heavy::Frozen)
        };
        let factor = context.physics.factorisation_factor;
        if context.physics.variations {
            ledger.vary(VARIATIONS.map(|(.., more)| shifted(factor * more) / shifted(factor)));
        }
        weight *= if factor == 1.0 { 1.0 } else { shifted(factor) };
        let densities = context.densities.as_ref().map(|densities| densities.of_hard_state(&system, weighed.start));
        if densities == Some(None) {
            ledger.warnings.count(Warning::NegativeDensity);
            return None;
        }
        let densities = densities.flatten();
        weight *= densities.map_or(1.0, |[a, b]| a.xf * b.xf);

        let quiet = if sudakov == Sudakov::None { &[][..] } else { &weighed.quiet };
        let guess: f64 =
            quiet.iter().map(|Quiet { system, from, to }| sudakov_guess(context, system, *from, *to)).product();
        let mut state = Self {
            extra: context.tables.extra(&system),
            system,
            t_fac: weighed.t_fac,
            densities,
            start: weighed.start,
            tried: None,
            bias: 1.0,
        };
        if sudakov != Sudakov::TrialShowers {
            return ledger.survives(weight * guess).then_some(state);
        }
        // Trial showers are costly, so a state must first survive a generous guess, which is then divided out. The ratios
        // of densities turn each no-emission probability into a Sudakov factor.
        let generous = (GUESS_ROOM * guess).min(1.0);
        let ratios = quiet.iter().map(|Quiet { system, from, to }| density_ratio(context, system, [*from, *to], heavy));
        let survives = ledger.survives(weight * generous)
            && ledger.survives(ratios.product::<f64>() / generous)
            && quiet.iter().all(|Quiet { system, from, to }| shower.stays_quiet(system, *from, *to, heavy, ledger))
            && t_merge
                .filter(|_| state.extra < shower.scheme.samples())
                .is_none_or(|t_merge| state.stays_in_its_sample(shower, t_merge, ledger));
        survives.then_some(state)
    }

    /// Makes the first branching, and says whether that leaves the state under the merging scale.
    fn stays_in_its_sample<E: EvolutionVariable>(
        &mut self,
        shower: &mut Shower<E>,
        t_merge: f64,
        ledger: &mut Ledger,
    ) -> bool {
        let context = shower.context;
        let first = shower.next(&self.system, self.start.into(), context.physics.t_cut(), ledger);
        self.tried = Some(first.map_or(0.0, |(t, _)| t));
        first.is_none_or(|(_, branching)| {
            branching.apply(&mut self.system);
            // No sample has the flavours that the process leaves uncorrected.
            smallest_scale::<E>(&self.system.partons) <= t_merge || context.history(&self.system).is_none()
        })
    }
}

/// A Sudakov factor in the double-logarithmic approximation.
fn sudakov_guess<E: EvolutionVariable>(context: &Context<E>, seed: &System, from: f64, to: f64) -> f64 {
    const STEPS: u8 = 4;
    let width = (from / to).ln() / f64::from(STEPS);
    let exponent = |ends: [usize; 2]| {
        let charge = Site::between(&seed.partons, ends, false)[0].antenna.largest_charge(context.physics.colour);
        let ln_s = (E::BOUND * context.room(seed, ends).s).ln();
        let rate =
            |ln_t: f64| context.alphas(ln_t) * (ln_s - ln_t - 2.0).max(0.0) * if E::QUADRATIC { 0.5 } else { 1.0 };
        charge / PI * width * (0..STEPS).map(|step| rate(to.ln() + (f64::from(step) + 0.5) * width)).sum::<f64>()
    };
    (-seed.antennae().map(exponent).sum::<f64>() * context.physics.ceiling.unwrap_or(1.0).min(1.0)).exp()
}

/// `Π f(ξ, a)/f(ξ, b)` over a state's incoming partons.
fn density_ratio<E>(context: &Context<E>, system: &System, scales: [f64; 2], heavy: Heavy) -> f64 {
    let Some(densities) = &context.densities else { return 1.0 };
    let ratio = |parton: &Parton| {
        let [a, b] = scales.map(|t| densities.at(parton, t.ln(), heavy).present(parton.id));
        a / b
    };
    system.incoming().map(ratio).product()
}
