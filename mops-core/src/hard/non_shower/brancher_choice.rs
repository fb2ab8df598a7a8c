//! The choice of the brancher at which a drawn state branches next.

use std::num::NonZero;

use crate::antenna::branching::{Brancher, Branchers};
use crate::numeric::random::Random;
use crate::setup::context::Context;
use crate::state::System;
use crate::tables::{Antenna, Kind};

/// A quark with this share of its beam's momentum is taken to come from a gluon half as often as a soft one, since the
/// gluon's density falls faster than its own.
const HALVING_FRACTION: f64 = 1.0 / 30.0;

/// How often the conversion of an incoming quark and of an incoming gluon is tried, against a splitting. Non-shower states
/// have them far more often than the shower does, as in `g g → Z q q̄ g`, and the largest weights lie there.
const QUARK_CONVERSION: f64 = 8.0;
const GLUON_CONVERSION: f64 = 4.0;

/// A kind of brancher, as a small number: its antenna, with all emissions of an antenna type as one, and which of its parents I
/// and K, if any, the branching before it made.
pub(in crate::hard) type BrancherKind = NonZero<u8>;

#[inline]
fn brancher_kind(antenna: Antenna, parents: [usize; 2], newest: Option<usize>) -> BrancherKind {
    let (antenna_type, kind) = (antenna.antenna_type(), antenna.kind());
    let kind = if kind.is_emission() { Kind::GluonGluon } else { kind };
    let made = u8::from(Some(parents[0]) == newest) + 2 * u8::from(Some(parents[1]) == newest);
    NonZero::<u8>::MIN.saturating_add((antenna_type as u8) << 5 | (kind as u8) << 2 | made)
}

/// The branchers of a state. Where they matter, `newest` is the position of the parton that its last branching made.
pub(in crate::hard) struct Choices<'a> {
    system: &'a System,
    branchers: Branchers,
    halving_energy: f64,
    t_cut: f64,
}

impl<'a> Choices<'a> {
    #[inline]
    pub fn new<E>(context: &Context<E>, system: &'a System) -> Self {
        let halving_energy = HALVING_FRACTION * context.physics.collision.sqrt_s / 2.0;
        Self {
            system,
            branchers: Brancher::all(system, context.physics.shower.splitting),
            halving_energy,
            t_cut: context.physics.t_cut(),
        }
    }

    /// A brancher of this kind, or of any.
    pub fn pick(&self, wanted: Option<BrancherKind>, newest: Option<usize>, random: &mut Random) -> Option<Brancher> {
        let fits = |brancher: &&Brancher| {
            wanted.is_none_or(|kind| brancher_kind(brancher.antenna, brancher.parents, newest) == kind)
        };
        random
            .pick(
                self.branchers
                    .iter()
                    .filter(fits)
                    .map(|brancher| (self.appeal(brancher.antenna, brancher.parents), brancher)),
            )
            .copied()
    }

    /// The kind of a brancher, and the probability that it is picked among those of its kind and among all.
    pub fn chances(&self, antenna: Antenna, parents: [usize; 2], newest: Option<usize>) -> (BrancherKind, [f64; 2]) {
        let (kind, mut alike, mut all) = (brancher_kind(antenna, parents, newest), 0.0, 0.0);
        for brancher in &self.branchers {
            let appeal = self.appeal(brancher.antenna, brancher.parents);
            alike += if brancher_kind(brancher.antenna, brancher.parents, newest) == kind { appeal } else { 0.0 };
            all += appeal;
        }
        let own = self.appeal(antenna, parents);
        (kind, [own / alike, own / all])
    }

    #[inline]
    fn appeal(&self, antenna: Antenna, [first, second]: [usize; 2]) -> f64 {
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
