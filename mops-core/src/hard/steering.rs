//! Events that pass the cuts on the showered event, at a cost that hardly grows as they get rarer.
//!
//! Plainly, every hard state is showered and the event is dropped if it fails. But a branching at the scale `t` changes a
//! transverse momentum by about `√t`, so a state that falls short of the cuts by far more than that will hardly pass. With
//!
//! ```text
//! d = shortfall/(√t + 5 GeV + 0.6 Σ pT)
//! ```
//!
//! a state has the [`Importance`] `I(d)`, which is 1 for small d and then falls. It serves the two classic tools of
//! rare-event simulation (Kahn and Harris, 1951), neither of which changes a mean:
//!
//! - **Russian roulette.** An event is kept with the probability of the lowest importance on its way, and the inverse of that is
//!   its weight. The sampler of hard states takes the first part as a bias, and so adapts to the cuts. The rest stops showers early.
//! - **Splitting.** A costly hard state that seldom passes is made n times less often, and showered n times.
//!
//! Nearly all events that pass have had the importance 1 throughout, and were the only one of their n. So they are unweighted.

use super::hard_state::{Destination, HardState};
use crate::antenna::evolution::EvolutionVariable;
use crate::setup::physics::Physics;
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::state::System;
use crate::state::event::Event;
use crate::state::event_cuts::{EventCuts, is_charged_lepton};
use crate::tables::Tables;

/// What the many branchings at the lowest scales can add to a transverse momentum together, in GeV.
const SOFT_KICK: f64 = 5.0;

/// A branching that leaves a parent soft has a recoil far above `√t`, the more often the harder the partons are. This share of
/// their scalar sum of transverse momenta stands for that.
const HARD_KICK: f64 = 0.6;

/// The d up to which the importance is 1, and the slope of its logarithm from there on.
const FULL_IMPORTANCE: f64 = 1.5;
const SLOPE: f64 = 3.0;

/// Cuts are rare enough to lower the tail of the importance once they ask for more than this share of the Born's scale.
const COMMON_UP_TO: f64 = 0.75;

/// Every branching adds to the partons' scalar sum of transverse momenta, where those of the boson partly cancel. So a
/// shortfall in that sum counts this many times less.
const SCALAR_SUM_GAIN: f64 = 2.0;

/// `ln n` rises with this slope in `shortfall/√t`, from this value on, up to the largest n. That keeps the chance small that two
/// of the n showers pass.
const SPLITTING_SLOPE: f64 = 4.0;
const SPLITTING_FROM: f64 = 0.7;
const MOST_SHOWERS: u32 = 32;

/// The least scalar sum of the jets' transverse momenta with which an event can pass.
fn least_scalar_sum(cuts: &EventCuts) -> f64 {
    let jets = if cuts.ht.min > 0.0 { cuts.jets_min.max(1) } else { cuts.jets_min };
    cuts.ht.min.max(f64::from(jets) * cuts.jet_pt_min)
}

/// The shortfall in GeV of a state with no transverse momentum at all.
pub(super) fn least_kick(cuts: &EventCuts) -> f64 {
    cuts.boson_pt.min.max(cuts.lepton_pt_min).max(least_scalar_sum(cuts) / SCALAR_SUM_GAIN)
}

/// How far a state is from passing the cuts.
#[derive(Clone, Copy)]
struct Gap {
    /// By how many GeV the state would have to be kicked; 0 if it passes.
    shortfall: f64,
    /// The kick in GeV that it may get at any scale.
    kick: f64,
}

impl Gap {
    /// Cuts on angles and upper limits on `H_T` are left to the plain veto.
    fn of(cuts: &EventCuts, tables: &Tables, system: &System) -> Self {
        let boson_pt = system.colourless.total().pt();
        let of_boson = (cuts.boson_pt.min - boson_pt).max(cuts.boson_pt.max.map_or(0.0, |max| boson_pt - max));

        let colourless = tables.colourless[system.colourless.species].iter().zip(system.colourless.momenta());
        let leptons = colourless.filter(|((id, _), _)| is_charged_lepton((*id).into()));
        let of_leptons = leptons.map(|(_, p)| cuts.lepton_pt_min - p.pt()).fold(0.0, f64::max);

        // However the partons are clustered, their jets have no larger scalar sum.
        let scalar_sum: f64 = system.outgoing().map(|parton| parton.p.pt()).sum();
        let of_jets = (least_scalar_sum(cuts) - scalar_sum) / SCALAR_SUM_GAIN;

        Self { shortfall: of_boson.max(of_leptons).max(of_jets), kick: SOFT_KICK + HARD_KICK * scalar_sum }
    }

    /// The d at the scale `t`.
    fn distance(self, t: f64) -> f64 {
        self.shortfall / (t.sqrt() + self.kick)
    }

    /// The scale under which d exceeds this limit; 0 if it never does.
    fn scale_at(self, limit: f64) -> f64 {
        (self.shortfall / limit - self.kick).max(0.0).powi(2)
    }
}

/// From `d₀` on, `I(d)` is the larger of `exp(−3 (d − d₀))` and `c (d₀/d)²`.
///
/// The first follows the chance of many kicks in one direction. The second follows that of one kick far above `√t`, which falls
/// only as `t/kick²`; without it those events would have huge weights. They cost in proportion to c, and add to the variance
/// in proportion to 1/c, so c falls about as the square root of the cuts' acceptance.
#[derive(Clone, Copy)]
struct Importance {
    c: f64,
}

impl Importance {
    fn of(tables: &Tables, Physics { cuts, born, .. }: &Physics, system: &System) -> Self {
        let of_jets = if tables.born_jets() == 0 { 0.0 } else { born.jet_cuts.pt_min };
        let born_scale = system.colourless.mass_squared().max(0.0).sqrt() + of_jets;
        Self { c: (COMMON_UP_TO * born_scale / least_kick(cuts)).powi(2).min(1.0) }
    }

    fn at(self, distance: f64) -> f64 {
        if distance <= FULL_IMPORTANCE {
            return 1.0;
        }
        (-SLOPE * (distance - FULL_IMPORTANCE)).exp().max(self.c * (FULL_IMPORTANCE / distance).powi(2))
    }

    /// The d at which the importance has fallen to a value under 1.
    fn falls_to(self, importance: f64) -> f64 {
        (FULL_IMPORTANCE - importance.ln() / SLOPE).max(FULL_IMPORTANCE * (self.c / importance).sqrt())
    }
}

/// How a hard state is steered.
#[derive(Clone, Copy)]
pub(crate) struct Steering {
    /// Its d at the scale where its shower starts.
    distance: f64,
    importance: Importance,
    /// The n: how often it is showered.
    showers: u32,
}

impl Steering {
    /// For a hard state whose shower starts at the scale `start`.
    pub fn of(tables: &Tables, physics: &Physics, system: &System, start: f64) -> Self {
        let gap = Gap::of(&physics.cuts, tables, system);
        let ln_showers = SPLITTING_SLOPE * (gap.shortfall / (start.sqrt() + SOFT_KICK) - SPLITTING_FROM);
        // A Born costs less than its shower.
        let wanted = if system.extra(tables) == 0 { 1.0 } else { ln_showers.exp() };
        let showers = (1..MOST_SHOWERS).find(|&n| f64::from(n + 1) > wanted).unwrap_or(MOST_SHOWERS);
        Self { distance: gap.distance(start), importance: Importance::of(tables, physics, system), showers }
    }

    /// What the sampler multiplies the state's weight by.
    pub fn bias(self) -> f64 {
        self.importance.at(self.distance) / f64::from(self.showers)
    }

    /// Showers a state once into `event`, with roulette. Returns the inverse of the lowest importance if the event passes.
    fn try_shower<E: EvolutionVariable>(
        self,
        state: &HardState,
        shower: &mut Shower<E>,
        event_weight: &mut EventWeight,
        (event, states): Destination,
    ) -> Option<f64> {
        let context = shower.context;
        let cuts = &context.physics.cuts;
        // One random number decides the whole roulette: the event is given up once its d exceeds this.
        let limit = self.importance.falls_to(event_weight.random.uniform() * self.importance.at(self.distance));
        let mut largest = self.distance;
        let mut last = None::<Gap>;
        let deadline = |t: f64, system: &System| {
            largest = largest.max(last.map_or(0.0, |gap| gap.distance(t)));
            last.insert(Gap::of(cuts, context.tables, system)).scale_at(limit)
        };
        let passes = state.shower_into(shower, event_weight, (event, states), deadline) && cuts.accept(event);
        let at_cut_off = last.map_or(0.0, |gap| gap.distance(context.physics.t_cut()));
        passes.then(|| self.importance.at(largest.max(at_cut_off)).recip())
    }
}

impl HardState {
    /// Showers the state as often as its [`Steering`] says, and says whether any event has passed the cuts.
    ///
    /// If so, `event` and `states` are those of one that passed, picked in proportion to its weight, and the event weight is
    /// that of all together. The steering's part of the state's bias has then been made up for.
    pub(super) fn shower_within_cuts<E: EvolutionVariable>(
        &mut self,
        shower: &mut Shower<E>,
        event_weight: &mut EventWeight,
        (event, mut states): Destination,
    ) -> bool {
        let steering = Steering::of(shower.context.tables, &shower.context.physics, &self.system, self.start);
        self.bias /= steering.bias();
        let before = (event_weight.value, event_weight.ratios);
        let mut total = 0.0;
        let mut picked = None;
        let mut tried = (Event { number: event.number, ..Event::default() }, Vec::new());
        for _ in 0..steering.showers {
            (event_weight.value, event_weight.ratios) = before;
            let Some(factor) =
                steering.try_shower(self, shower, event_weight, (&mut tried.0, states.as_ref().map(|_| &mut tried.1)))
            else {
                continue;
            };
            let weight = factor * event_weight.value;
            total += weight.abs();
            if event_weight.random.uniform() * total <= weight.abs() {
                picked = Some((weight, event_weight.ratios));
                std::mem::swap(event, &mut tried.0);
                if let Some(states) = &mut states {
                    std::mem::swap(*states, &mut tried.1);
                }
            }
        }
        let Some((weight, ratios)) = picked else { return false };
        event_weight.value = total.copysign(weight);
        event_weight.ratios = ratios;
        true
    }
}
