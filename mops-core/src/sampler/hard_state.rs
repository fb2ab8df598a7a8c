//! The weight of a Born or non-shower state: couplings, densities and Sudakov factors at its scales.

use std::f64::consts::PI;

use arrayvec::ArrayVec;

use super::phase_space::{Draw, PhaseSpace};
use crate::amplitude::Amplitudes;
use crate::branching::Site;
use crate::context::Context;
use crate::correction::Correction;
use crate::evolution::EvolutionVariable;
use crate::history::{History, Node};
use crate::kinematics::Momentum;
use crate::ledger::Ledger;
use crate::pdf::Heavy;
use crate::precision::Task;
use crate::random::Random;
use crate::real::Real;
use crate::shower::Shower;
use crate::state::System;
use crate::tables::MAX_EDGES;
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
    /// A positive function of the state and its starting scale, which the caller divides out again.
    pub bias: &'a (dyn Fn(&System, f64) -> f64 + Sync),
}

/// A Born or non-shower state that survived unweighting.
pub(crate) struct HardState {
    pub system: System,
    /// The scale at which its shower starts.
    pub start: f64,
    pub bias: f64,
    pub(super) draw: Draw,
}

/// The scales of a hard state, along one path of its history.
struct ScaleChoice {
    /// That of the extra partons' αs.
    t_eff: f64,
    /// That of the Born's own αs.
    t_fac: f64,
    /// That of the densities and the shower.
    start: f64,
    /// The states that must not branch between two scales.
    sudakov: ArrayVec<(System, f64, f64), 2>,
}

impl PhaseSpace {
    /// One try at a state, whose biased cross section in pb is then `unit` times the ledger's weight, which is at least 1.
    ///
    /// A Born state counts with `M`, and any other with `αs^n(t_eff) N` and its Sudakov factors.
    pub fn hard_state<E: EvolutionVariable>(
        &self,
        shower: &mut Shower<E>,
        weighting: Weighting,
        unit: f64,
        ledger: &mut Ledger,
    ) -> Option<HardState> {
        let context = shower.context;
        let (system, draw) = self.draw(context, &mut ledger.random)?;
        let task = Weigh { context, correction: shower.scheme.non_shower(), random: &ledger.random };
        let (found, random) = context.amplitudes.stably(&task, &system, &mut ledger.warnings);
        ledger.random = random;
        let (me2, mut scales) = found?;
        scales.sudakov.retain(|&mut (_, from, to)| weighting.sudakov != Sudakov::None && from > to);

        let alphas = |t: f64| context.alphas(t.max(context.physics.t_cut()).ln());
        let coupling =
            alphas(scales.t_eff).powf(self.extra as f64) * alphas(scales.t_fac).powf(context.tables.born_power());
        let (densities, ratios) = densities(context, &system, &scales).or_else(|| {
            ledger.warnings.count(Warning::NegativeDensity);
            None
        })?;
        let bias = (weighting.bias)(&system, scales.start);
        ledger.weight = 1.0;
        let weight = context.tables.unit() * coupling * densities * bias * me2
            / (self.density(&context.history(&system)?) * unit);
        let guess: f64 =
            scales.sudakov.iter().map(|(state, from, to)| sudakov_guess(context, state, *from, *to)).product();
        let survives = if weighting.sudakov == Sudakov::TrialShowers {
            // Trial showers are costly, so a state must first survive a generous guess, which is then divided out.
            let generous = (GUESS_ROOM * guess).min(1.0);
            ledger.survives(weight * generous)
                && ledger.survives(ratios / generous)
                && scales.sudakov.iter().all(|(state, from, to)| shower.stays_quiet(state, *from, *to, ledger))
        } else {
            ledger.survives(weight * guess)
        };
        survives.then_some(HardState { system, start: scales.start, bias, draw })
    }
}

/// The weight of a state that is generated, with its scales, and the random numbers that are left after choosing those.
struct Weigh<'a, E> {
    context: &'a Context<E>,
    correction: Option<&'a Correction>,
    random: &'a Random,
}

impl<E: EvolutionVariable> Task for Weigh<'_, E> {
    type Output = (Option<(f64, ScaleChoice)>, Random);

    fn run<R: Real>(&self, amplitudes: &Amplitudes<R>, system: &System<R>) -> Self::Output {
        let mut random = self.random.clone();
        let found = self.context.history_in(amplitudes, system).and_then(|node| match node.t_fac() {
            Some(t_fac) => node.passes_cuts().then(|| (node.me2(), ScaleChoice::all_at(t_fac))),
            None => non_shower(&node, self.correction?, &mut random),
        });
        (found, random)
    }
}

impl ScaleChoice {
    fn all_at(t: f64) -> Self {
        Self { t_eff: t, t_fac: t, start: t, sudakov: ArrayVec::new() }
    }
}

/// `N`, if it is generated and not zero, with its scales. The chosen path's Born or root has a Sudakov factor from
/// `t_fac` on, and where the shower restarts at the last branching's scale, the parent has one from its `t_eff` on.
fn non_shower<R: Real, E: EvolutionVariable>(
    node: &Node<R, E>,
    correction: &Correction,
    random: &mut Random,
) -> Option<(f64, ScaleChoice)> {
    let shares = correction.generates(node).then(|| correction.shares(node))?;
    if !shares.factor.is_finite() {
        // The ledger counts it.
        return Some((shares.factor, ScaleChoice::all_at(correction.scale_setting.t_cut)));
    } else if shares.remainder == 0.0 {
        return None;
    }
    let record = |node: &Node<R, E>| node.state.system.map(|p| Momentum(p.as_f64()));
    let scales = correction.scale_setting.scales(node);
    let restart = random.pick(scales.restarts.iter().copied())?;
    let parent = node.clusterings().nth(restart.edge)?.parent;
    let second = restart.parent_t_eff.map(|t_eff| (record(&parent), t_eff, restart.t));
    let (seed, t_fac) = descend(parent, random)?;
    let first = (record(&seed), t_fac, restart.parent_t_eff.unwrap_or(restart.t));
    Some((
        shares.remainder,
        ScaleChoice {
            t_eff: scales.t_eff,
            t_fac,
            start: restart.t,
            sudakov: [first].into_iter().chain(second).collect(),
        },
    ))
}

/// The Born or root at the end of a path whose every step is chosen in proportion to `P_e M(Φ_e)`, and its `t_fac`.
fn descend<H: History>(mut node: H, random: &mut Random) -> Option<(H, f64)> {
    loop {
        if let Some(t_fac) = node.t_fac() {
            return Some((node, t_fac));
        }
        let mut edges: ArrayVec<_, MAX_EDGES> =
            node.clusterings().map(|edge| (edge.kernel * edge.parent.me2(), edge.parent)).collect();
        let chosen = random.pick(edges.iter().map(|(weight, _)| *weight).zip(0..))?;
        node = edges.swap_remove(chosen).1;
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

/// The state's own `ξ f`, and the ratios `f(ξ, a)/f(ξ, b)` that turn each no-emission probability `Π(a, b)` into a
/// Sudakov factor; `None` if its own is negative.
fn densities<E>(context: &Context<E>, system: &System, scales: &ScaleChoice) -> Option<(f64, f64)> {
    let Some(densities) = &context.densities else { return Some((1.0, 1.0)) };
    let own =
        system.incoming().map(|parton| densities.at(parton, scales.start.ln(), Heavy::Vanishing).available(parton.id));
    let ratios = scales.sudakov.iter().flat_map(|(state, from, to)| {
        state.incoming().map(|parton| {
            let [above, below] = [*from, *to].map(|t| densities.at(parton, t.ln(), Heavy::Frozen).present(parton.id));
            above / below
        })
    });
    Some((own.product::<Option<f64>>()?, ratios.product()))
}
