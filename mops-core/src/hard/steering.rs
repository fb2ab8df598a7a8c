//! Events that pass the cuts on the showered event, at a cost that hardly grows as they get rarer.
//!
//! Plainly, every hard state is showered and the event is dropped if it fails. But a branching at the scale `t` changes a
//! transverse momentum by about `√t`, so a state that falls short of the cuts by far more than that will hardly pass. With
//!
//! ```text
//! d = shortfall/(√t + 5 GeV + min(0.55 Σ pT, 8 √t))
//! ```
//!
//! a state has the [`Importance`] `I(d)`, which is 1 for small d and then falls. It serves the classic tools of
//! rare-event simulation (Kahn and Harris, 1951), none of which changes a mean:
//!
//! - **Russian roulette.** An event is kept with the probability of the lowest importance on its way, and the inverse of that is
//!   its weight. The sampler of hard states takes the first part as a bias, and so adapts to the cuts. The rest stops showers early.
//! - **Splitting.** Where a branching raises the importance again, the shower goes on in as many copies, each with that much
//!   less weight. So a soft state that reaches the cuts in several lucky steps ends with a small weight. Likewise a costly hard
//!   state that seldom passes is made n times less often, and showered n times.
//! - **Enhancement.** The single [kicks](crate::shower::kicks) that take a soft state over the cuts are too rare for either. They
//!   come as further copies, at a higher rate and with that much less weight.
//!
//! The copies that pass make one event, with the sum of their weights. Nearly all events have had the importance 1 throughout,
//! and one copy that passed, so they are unweighted. [`within_cuts`](super::within_cuts) has the loop.

use crate::setup::physics::Physics;
use crate::shower::kicks::Kicks;
use crate::state::System;
use crate::state::event_cuts::EventCuts;
use crate::state::leptons::is_charged_lepton;
use crate::tables::Tables;

/// What the many branchings at the lowest scales can add to a transverse momentum together, in GeV.
const SOFT_KICK: f64 = 5.0;

/// A branching that leaves a parent soft has a recoil far above `√t`, the more often the harder the partons are. This share of
/// their scalar sum of transverse momenta stands for that, up to this multiple of `√t`.
const HARD_KICK: f64 = 0.55;
const LARGEST_KICK: f64 = 8.0;

/// The d up to which the importance is 1, and the slope of its logarithm from there on.
const FULL_IMPORTANCE: f64 = 0.9;
const SLOPE: f64 = 3.0;

/// Cuts are rare enough to lower the tail of the importance once they ask for more than this share of the Born's scale.
const COMMON_UP_TO: f64 = 0.75;

/// Every branching adds to the partons' scalar sum of transverse momenta, where those of the boson partly cancel. So a
/// shortfall in that sum counts this many times less.
const SCALAR_SUM_GAIN: f64 = 2.0;

/// `ln n` rises with this slope in `shortfall/√t`, from this value on. That keeps the chance small that two of the n showers pass.
const SPLITTING_SLOPE: f64 = 4.0;
const SPLITTING_FROM: f64 = 0.7;

/// The largest n for common cuts, and for any. In between it is the first over the c of the [`Importance`].
const MOST_SHOWERS: [u32; 2] = [24, 256];

/// [Kicks](crate::shower::kicks) of more than the first share of the shortfall are enhanced. That starts where the importance is
/// under the second number, and their range of x under the third.
const LEAST_KICK: f64 = 0.6;
const KICKS_UNDER: f64 = 0.2;
const WIDEST_EDGE: f64 = 0.1;

/// The logarithm of a state's [relevance](Steering::relevance) falls with this slope in d, down to this relevance.
const RELEVANCE_SLOPE: f64 = 4.0;
const LEAST_RELEVANCE: f64 = 0.05;

/// The warm-up showers a state no more often than this, on average.
const SHOWERS_IN_WARM_UP: f64 = 2.0;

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
pub(super) struct Gap {
    /// By how many GeV the state would have to be kicked; 0 if it passes.
    pub shortfall: f64,
    /// The [`HARD_KICK`] in GeV.
    hard_kick: f64,
}

impl Gap {
    /// Cuts on angles and upper limits on `H_T` are left to the plain veto.
    pub fn of(cuts: &EventCuts, tables: &Tables, system: &System) -> Self {
        let boson_pt = system.colourless.total().pt();
        let of_boson = (cuts.boson_pt.min - boson_pt).max(cuts.boson_pt.max.map_or(0.0, |max| boson_pt - max));

        let colourless = tables.colourless[system.colourless.species].iter().zip(system.colourless.momenta());
        let leptons = colourless.filter(|((id, _), _)| is_charged_lepton((*id).into()));
        let of_leptons = leptons.map(|(_, p)| cuts.lepton_pt_min - p.pt()).fold(0.0, f64::max);

        // However the partons are clustered, their jets have no larger scalar sum.
        let scalar_sum: f64 = system.outgoing().map(|parton| parton.p.pt()).sum();
        let of_jets = (least_scalar_sum(cuts) - scalar_sum) / SCALAR_SUM_GAIN;

        Self { shortfall: of_boson.max(of_leptons).max(of_jets), hard_kick: HARD_KICK * scalar_sum }
    }

    /// The d at the scale `t`.
    pub fn distance(self, t: f64) -> f64 {
        self.shortfall / (t.sqrt() + SOFT_KICK + self.hard_kick.min(LARGEST_KICK * t.sqrt()))
    }

    /// The scale under which d exceeds this limit; 0 if it never does.
    pub fn scale_at(self, limit: f64) -> f64 {
        let needed = (self.shortfall / limit - SOFT_KICK).max(0.0);
        (needed - self.hard_kick).max(needed / (1.0 + LARGEST_KICK)).powi(2)
    }
}

/// From `d₀` on, `I(d)` is the larger of `exp(−3 (d − d₀))` and `c (d₀/d)²`.
///
/// The first follows the chance of many kicks in one direction. The second follows that of one kick far above `√t`, which falls
/// only as `t/kick²`; without it those events would have huge weights. They cost in proportion to c, and add to the variance
/// in proportion to 1/c, so c falls about as the square root of the cuts' acceptance.
#[derive(Clone, Copy)]
pub(super) struct Importance {
    c: f64,
}

impl Importance {
    fn of(tables: &Tables, Physics { cuts, born, .. }: &Physics, system: &System) -> Self {
        let of_jets = if tables.born_jets() == 0 { 0.0 } else { born.jet_cuts.pt_min };
        let born_scale = system.colourless.mass_squared().max(0.0).sqrt() + of_jets;
        Self { c: (COMMON_UP_TO * born_scale / least_kick(cuts)).powi(2).min(1.0) }
    }

    pub fn at(self, distance: f64) -> f64 {
        if distance <= FULL_IMPORTANCE {
            return 1.0;
        }
        (-SLOPE * (distance - FULL_IMPORTANCE)).exp().max(self.c * (FULL_IMPORTANCE / distance).powi(2))
    }

    /// The kicks that a state with this gap gets at an enhanced rate.
    pub fn kicks(self, gap: Gap) -> Kicks {
        let least = (LEAST_KICK * gap.shortfall).powi(2);
        Kicks { top: gap.scale_at(self.falls_to(KICKS_UNDER)).min(WIDEST_EDGE * least), least }
    }

    /// The d at which the importance has fallen to a value under 1.
    pub fn falls_to(self, importance: f64) -> f64 {
        (FULL_IMPORTANCE - importance.ln() / SLOPE).max(FULL_IMPORTANCE * (self.c / importance).sqrt())
    }
}

/// How a hard state is steered.
#[derive(Clone, Copy)]
pub(crate) struct Steering {
    /// Its d at the scale where its shower starts.
    pub(super) distance: f64,
    pub(super) importance: Importance,
    /// The n: how often it is showered.
    pub(super) showers: u32,
}

impl Steering {
    /// For a hard state whose shower starts at the scale `start`.
    pub fn of(tables: &Tables, physics: &Physics, system: &System, start: f64) -> Self {
        let gap = Gap::of(&physics.cuts, tables, system);
        let importance = Importance::of(tables, physics, system);
        let ln_showers = SPLITTING_SLOPE * (gap.shortfall / (start.sqrt() + SOFT_KICK) - SPLITTING_FROM);
        let [common, rare] = MOST_SHOWERS.map(f64::from);
        // A Born costs less than its shower.
        let wanted = if system.extra(tables) == 0 { 1.0 } else { ln_showers.exp().min(common / importance.c) };
        #[allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "n is the integer part")]
        let showers = wanted.clamp(1.0, rare) as u32;
        Self { distance: gap.distance(start), importance, showers }
    }

    /// The probability with which the warm-up showers the state at all, and then n times.
    pub fn chance_in_warm_up(self) -> f64 {
        (SHOWERS_IN_WARM_UP / f64::from(self.showers)).min(1.0)
    }

    /// How much the state counts where a sampler is fitted. Its weight can spoil a run only if it passes, so this falls with
    /// that chance.
    pub fn relevance(self) -> f64 {
        (-RELEVANCE_SLOPE * self.distance).exp().max(LEAST_RELEVANCE)
    }

    /// What the sampler multiplies the state's weight by.
    pub fn bias(self) -> f64 {
        self.importance.at(self.distance) / f64::from(self.showers)
    }
}
