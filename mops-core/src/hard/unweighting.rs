//! Draws hard states, and unweights them by Russian roulette.
//!
//! Plainly, the event weight would be multiplied by the whole [weight](super::weight) of a point, and survive or not. But
//! most points are far too light, and histories and trial showers are costly. So a point must first survive generous
//! [estimates](super::estimate) of its weight, which are divided out again. That changes no mean: only an estimate that was
//! too low leaves a weight above 1.

use super::estimate::{self, SudakovEstimate};
use super::hard_state::HardState;
use super::phase_space::PhaseSpace;
use super::route::{Draw, Drawn};
use super::weight;
use crate::antenna::evolution::EvolutionVariable;
use crate::history::{History, Node};
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::{HardWeight, NoEmission};
use crate::state::System;

/// The factor on an estimated Sudakov factor, for its error and the scatter of trial showers. A larger one costs time, and
/// a smaller one leaves weights.
const SUDAKOV_MARGIN: f64 = 4.0;

/// The factor on the estimate of a whole weight from one path.
const PATH_MARGIN: f64 = 4.0;

/// Where Sudakov factors come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sudakov {
    /// From trial showers, for the points that survive the estimates.
    TrialShowers,
    /// From trial showers, with no estimate on the way. Tests measure the estimates against this.
    TrialShowersAlone,
    /// From the estimate alone, which is good enough to adapt to.
    Guess,
    /// They are 1, as in the closure test.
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

impl Weighting<'_> {
    /// The bias at its full strength; `None` where that is 0.
    fn full_bias(&self, system: &System, start: f64) -> Option<f64> {
        Some((self.bias)(system, start, 1.0)).filter(|&bias| bias != 0.0)
    }
}

impl PhaseSpace {
    /// One try at a state. If it survives, its biased cross section in pb is `unit` times the event weight, which is at
    /// least 1.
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
        let is_resolved = self.extra == 0 || node.edges().all(|(t, _)| t > self.t_lowest);
        if !is_resolved || shower.scheme.cuts_hard_states() && !node.passes_cuts() {
            return None;
        }

        // The volume dΦ of a point is the inverse of its density. The paths by which it was not drawn can only raise
        // that density, so they are left until the point has survived without them.
        let has_estimates = weighting.sudakov != Sudakov::TrialShowersAlone;
        let own_density = Some(self.own_density(&drawn)).filter(|own| own.is_normal() && has_estimates);
        let density = own_density.unwrap_or_else(|| self.density(&node));
        let other_paths = || if drawn.is_only_path { 1.0 } else { density / self.density(&node) };
        let mut volume = context.unit / (unit * density);
        if self.extra > 0 && has_estimates {
            volume /= self.survive_on_one_path(&drawn, &node, volume, weighting, event_weight)?;
        }

        let hard_weight = shower.scheme.hard_weight(&node, event_weight)?;
        let bias = weighting.full_bias(&drawn.system, hard_weight.start)?;
        let rest = (volume * bias * hard_weight.generated, other_paths);
        let mut state =
            HardState::unweighted(shower, &drawn.system, &hard_weight, rest, weighting.sudakov, event_weight)?;
        state.bias = bias;
        Some((state, drawn.draw))
    }

    /// Russian roulette on an estimate of a point's weight from the path by which it was drawn, first with only a limit on
    /// its `M`. Most points fail here, before the rest of their history is made. Returns the estimate if it survives.
    fn survive_on_one_path<E: EvolutionVariable>(
        &self,
        drawn: &Drawn,
        node: &Node<f64, E>,
        volume: f64,
        weighting: Weighting,
        event_weight: &mut EventWeight,
    ) -> Option<f64> {
        let context = node.context;
        let scales = &drawn.scales[..self.extra];
        // A path that clusters away the Born's jets can have a far lower `t_fac` than the one that was drawn.
        let keeps_born = context.tables.born_jets() == 0 || context.physics.non_shower.keep_jets;
        let has_sudakov = weighting.sudakov != Sudakov::None && keeps_born;
        let highest = has_sudakov.then(|| node.edges().map(|(t, _)| t).fold(self.t_lowest, f64::max));
        let factors = estimate::factors(context, &drawn.system, &drawn.core, scales, highest);
        // Steering rises steeply with the restart scale, which any of the state's clusterings may set.
        let restart = highest.filter(|_| context.physics.cuts.any()).unwrap_or(0.0);
        let bias = weighting.full_bias(&drawn.system, scales.iter().copied().fold(restart, f64::max))?;
        let per_me2 = PATH_MARGIN * volume * bias * factors;
        let limit = node.me2_limit();
        if !(per_me2 * limit > 0.0 && (per_me2 * limit).is_finite()) {
            return Some(1.0);
        }
        let survives =
            event_weight.survives_roulette(per_me2 * limit) && event_weight.survives_roulette(node.me2() / limit);
        survives.then(|| per_me2 * node.me2())
    }
}

impl HardState {
    /// Multiplies the event weight by the [weight] of a state, and gives the state if that survives.
    ///
    /// `dΦ N` comes as two factors. The second is costly and at most 1, and is only asked for when it is needed.
    pub fn unweighted<E: EvolutionVariable>(
        shower: &mut Shower<E>,
        system: &System,
        hard_weight: &HardWeight,
        (cheap, costly): (f64, impl FnOnce() -> f64),
        sudakov: Sudakov,
        event_weight: &mut EventWeight,
    ) -> Option<Self> {
        let context = shower.context;
        let tree_level = weight::tree_level(context, system, hard_weight, cheap, event_weight)?;
        let estimated = || {
            let factor = |NoEmission { system, from, to, .. }: &NoEmission| {
                SudakovEstimate::from_scale(context, system, *from).sudakov(context, *to)
            };
            hard_weight.no_emissions.iter().map(factor).product::<f64>()
        };
        let estimate = match sudakov {
            Sudakov::TrialShowers => (SUDAKOV_MARGIN * estimated()).min(1.0),
            Sudakov::Guess => estimated(),
            Sudakov::TrialShowersAlone | Sudakov::None => 1.0,
        };
        if !(event_weight.survives_roulette(tree_level.value * estimate) && event_weight.survives_roulette(costly())) {
            return None;
        }
        let has_showers = matches!(sudakov, Sudakov::TrialShowers | Sudakov::TrialShowersAlone);
        if has_showers && !weight::apply_sudakov_factors(shower, hard_weight, estimate, event_weight) {
            return None;
        }
        let mut state = Self::new(context.tables, system, hard_weight, tree_level.incoming);
        (!has_showers || state.survives_first_branching(shower, event_weight)).then_some(state)
    }
}
