//! The choice of the site at which a drawn state branches next.

use std::num::NonZero;

use crate::antenna::branching::{Site, Sites};
use crate::numeric::random::Random;
use crate::setup::context::Context;
use crate::state::System;
use crate::tables::{Antenna, Kind};

/// A quark with this share of its beam's momentum is taken to come from a gluon half as often as a soft one, since the
/// gluon's density falls faster than its own.
const HALVING_FRACTION: f64 = 1.0 / 30.0;

/// A kind of site, as a small number: its antenna, with all emissions of a sector as one, and which of its parents I
/// and K, if any, the branching before it made.
pub(in crate::hard) type SiteKind = NonZero<u8>;

#[inline]
fn site_kind(antenna: Antenna, parents: [usize; 2], newest: Option<usize>) -> SiteKind {
    let (sector, kind) = (antenna.sector(), antenna.kind());
    let kind = if kind.is_emission() { Kind::GluonGluon } else { kind };
    let made = u8::from(Some(parents[0]) == newest) + 2 * u8::from(Some(parents[1]) == newest);
    NonZero::<u8>::MIN.saturating_add((sector as u8) << 5 | (kind as u8) << 2 | made)
}

/// The sites of a state. Where they matter, `newest` is the position of the parton that its last branching made.
pub(in crate::hard) struct Choices<'a> {
    system: &'a System,
    sites: Sites,
    halving_energy: f64,
    t_cut: f64,
}

impl<'a> Choices<'a> {
    #[inline]
    pub fn new<E>(context: &Context<E>, system: &'a System) -> Self {
        let halving_energy = HALVING_FRACTION * context.physics.collision.sqrt_s / 2.0;
        Self {
            system,
            sites: Site::all(system, context.physics.shower.splitting),
            halving_energy,
            t_cut: context.physics.t_cut(),
        }
    }

    /// A site of this kind, or of any.
    pub fn pick(&self, wanted: Option<SiteKind>, newest: Option<usize>, random: &mut Random) -> Option<Site> {
        let fits = |site: &&Site| wanted.is_none_or(|kind| site_kind(site.antenna, site.parents, newest) == kind);
        random.pick(self.sites.iter().filter(fits).map(|site| (self.appeal(site.antenna, site.parents), site))).copied()
    }

    /// The kind of a site, and the probability that it is picked among those of its kind and among all.
    pub fn chances(&self, antenna: Antenna, parents: [usize; 2], newest: Option<usize>) -> (SiteKind, [f64; 2]) {
        let (kind, mut alike, mut all) = (site_kind(antenna, parents, newest), 0.0, 0.0);
        for site in &self.sites {
            let appeal = self.appeal(site.antenna, site.parents);
            alike += if site_kind(site.antenna, site.parents, newest) == kind { appeal } else { 0.0 };
            all += appeal;
        }
        let own = self.appeal(antenna, parents);
        (kind, [own / alike, own / all])
    }

    #[inline]
    fn appeal(&self, antenna: Antenna, [first, second]: [usize; 2]) -> f64 {
        if antenna.kind() == Kind::QuarkFromGluon {
            self.halving_energy / (self.halving_energy + self.system.partons[first].p.energy())
        } else if antenna.kind().is_emission() {
            // Gluons are emitted evenly in rapidity, and this is its range at the cut-off.
            (self.system.partons[first].p.invariant(self.system.partons[second].p) / self.t_cut).ln_1p()
        } else {
            1.0
        }
    }
}
