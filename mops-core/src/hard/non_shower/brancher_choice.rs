//! The choice of the brancher at which a sampled state branches next. It affects the efficiency, and no cross section.

use super::channel::{BrancherKind, ByMode};
use crate::antenna::branching::{Brancher, Branchers};
use crate::numeric::random::Random;
use crate::setup::context::Context;
use crate::state::System;
use crate::tables::{Antenna, Kind};

/// A quark with this share of its beam's momentum is taken to come from a gluon half as often as a soft one, since the
/// gluon's PDF falls faster than its own.
const HALVING_FRACTION: f64 = 1.0 / 30.0;

/// How often the conversion of an incoming quark is tried, against a splitting. Non-shower states have conversions far
/// more often than the shower does, as in `g g → Z q q̄ g`, and the largest weights lie there.
const QUARK_CONVERSION: f64 = 8.0;

/// How often the conversion of an incoming gluon is tried, against a splitting.
const GLUON_CONVERSION: f64 = 4.0;

/// The branchers of a state, each with a rough rate. In the methods, `newest` is the position of the parton that the
/// state's last branching made.
pub(in crate::hard) struct BrancherChoice<'a> {
    system: &'a System,
    branchers: Branchers,
    /// The energy of a parton with the [`HALVING_FRACTION`].
    halving_energy: f64,
    t_cut: f64,
}

impl<'a> BrancherChoice<'a> {
    #[inline]
    pub fn new<E>(context: &Context<E>, system: &'a System) -> Self {
        Self {
            system,
            branchers: Brancher::all(system, context.physics.shower.splitting),
            halving_energy: HALVING_FRACTION * context.physics.collision.sqrt_s / 2.0,
            t_cut: context.physics.t_cut(),
        }
    }

    /// Picks a brancher of the `wanted` kind, or of any kind, in proportion to its rough rate.
    pub fn pick(&self, wanted: Option<BrancherKind>, newest: Option<usize>, random: &mut Random) -> Option<Brancher> {
        let is_wanted = |brancher: &&Brancher| {
            wanted.is_none_or(|kind| BrancherKind::of(brancher.antenna, brancher.parents, newest) == kind)
        };
        let candidates = self.branchers.iter().filter(is_wanted);
        random.pick(candidates.map(|brancher| (self.rate(brancher.antenna, brancher.parents), brancher))).copied()
    }

    /// The kind of a brancher, and the probability that [`pick`](Self::pick) gives it: among those of its kind in an
    /// adapted channel, and among all when exploring.
    pub fn probability(&self, antenna: Antenna, parents: [usize; 2], newest: Option<usize>) -> (BrancherKind, ByMode) {
        let kind = BrancherKind::of(antenna, parents, newest);
        let mut of_kind = 0.0;
        let mut of_all = 0.0;
        for brancher in &self.branchers {
            let rate = self.rate(brancher.antenna, brancher.parents);
            of_kind += if BrancherKind::of(brancher.antenna, brancher.parents, newest) == kind { rate } else { 0.0 };
            of_all += rate;
        }
        let own = self.rate(antenna, parents);
        (kind, ByMode { adapted: own / of_kind, exploring: own / of_all })
    }

    /// Roughly how often a brancher branches, relative to the others.
    #[inline]
    fn rate(&self, antenna: Antenna, [first, second]: [usize; 2]) -> f64 {
        if antenna.kind() == Kind::QuarkFromGluon {
            QUARK_CONVERSION * self.halving_energy / (self.halving_energy + self.system.partons[first].p.energy())
        } else if antenna.kind().is_emission() {
            // Gluons are emitted evenly in rapidity, and this is its range at the cut-off.
            (self.system.partons[first].p.invariant(self.system.partons[second].p) / self.t_cut).ln_1p()
        } else if antenna.kind() == Kind::GluonFromQuark {
            GLUON_CONVERSION
        } else {
            1.0
        }
    }
}
