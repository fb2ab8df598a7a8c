//! The trials of the uncorrected shower.
//!
//! They are flat in the coordinates of a [`Chart`], at a rate that is constant within a window of `ln t`. They are vetoed
//! on the coupling, the phase space, the kernel and the densities before they get momenta, and then on the threshold of
//! a c or b pair.

use super::Shower;
use crate::antenna::branching::{Branching, Site};
use crate::antenna::chart::{Chart, Room};
use crate::antenna::evolution::EvolutionVariable;
use crate::antenna::functions::AntennaFunction;
use crate::kinematics::Invariants;
use crate::shower::ledger::Ledger;
use crate::shower::scheme::Smooth;
use crate::state::System;
use crate::tables::Sector;

/// The width in `ln t` over which the coupling, the range of rapidity and the densities are overestimated by constants.
const WINDOW: f64 = 2.0;

/// A site, with what its trial rate depends on.
pub(super) struct Competitor {
    site: Site,
    room: Room,
    ln_limit: f64,
    /// The sum of the trial rates up to and including this one, in the current window.
    running_total: f64,
}

/// A branching that has passed the cheap vetoes.
pub(super) struct Trial {
    pub t: f64,
    pub point: Invariants,
    pub branching: Branching,
    /// The part of its kernel that the mass of a c or b pair leaves. It has passed that veto too.
    pub mass_suppression: f64,
    /// By how much its ratio of densities exceeds the overestimate; nearly always 1.
    pub excess: f64,
}

/// A range of `ln t` with constant trial rates.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub floor: f64,
    /// The sum of the rates in units of `αs/4π`.
    pub total: f64,
    smooth: Option<Smooth>,
}

impl<E: EvolutionVariable> Shower<'_, E> {
    /// Lists the sites, and returns the highest `ln t` at which any can branch.
    pub(super) fn enlist(&mut self, system: &System) -> f64 {
        let (mut highest, partons) = (f64::NEG_INFINITY, &system.partons[..]);
        self.competitors.clear();
        for ends in system.antennae() {
            let ln_reach = self.backward.as_ref().map_or(0.0, |backward| backward.ln_reach(ends));
            let room = Room { s: partons[ends[0]].p.invariant(partons[ends[1]].p), ln_reach };
            // Two partons that are collinear within rounding have no phase space, and no logarithm.
            if room.s > 0.0 {
                let ln_limit = room.ln_limit::<E>();
                highest = highest.max(ln_limit);
                Site::each_between(partons, ends, self.context.physics.shower.splitting, |site| {
                    self.competitors.push(Competitor { site, room, ln_limit, running_total: 0.0 });
                });
            }
        }
        highest
    }

    /// Sets the trial rates for the next scales below `ln_t`. Windows lie on a fixed grid, so that a beam's overestimates
    /// outlast the branchings that leave it alone.
    pub(super) fn open_window(&mut self, system: &System, smooth: Option<Smooth>, ln_t: f64, ln_to: f64) -> Window {
        let line = ln_to + WINDOW * (((ln_t - ln_to) / WINDOW - 1e-9).ceil() - 1.0).max(0.0);
        let floor = self.backward.as_mut().map_or(line, |backward| backward.open_window(line, ln_t));
        let mut total = 0.0;
        for competitor in &mut self.competitors {
            if competitor.ln_limit > floor {
                let (site, flavours) = (competitor.site, competitor.site.flavours(&system.partons).len() as f64);
                let strength = self.backward.as_ref().map_or(flavours, |backward| backward.strength(site, flavours));
                total += strength * competitor.chart::<E>(floor).overestimate(self.context.physics.shower.colour);
            }
            competitor.running_total = total;
        }
        Window { floor, total, smooth }
    }

    /// Picks a site and a point at `ln_t`, and vetoes them down to the uncorrected shower. `uniform` above 1 is a veto.
    #[inline]
    pub(super) fn trial(
        &self,
        system: &System,
        (ln_t, uniform): (f64, f64),
        window: Window,
        ledger: &mut Ledger,
    ) -> Option<Trial> {
        let (random, partons, colour) = (&mut ledger.random, &system.partons[..], self.context.physics.shower.colour);
        let target = (uniform < 1.0).then(|| random.uniform() * window.total)?;
        let winner = self.competitors.iter().find(|competitor| competitor.running_total >= target)?;
        if ln_t >= winner.ln_limit {
            return None;
        }
        let (site, chart, t) = (winner.site, winner.chart::<E>(window.floor), ln_t.exp());
        let point = chart.point(t, random.uniform())?;
        let suppression = window.smooth.map_or(1.0, |smooth| smooth.suppression(site.parents, t));
        if uniform * chart.overestimate(colour)
            > suppression * site.antenna.function(colour, point) * chart.jacobian(point)
        {
            return None;
        }
        let flavours = site.flavours(partons);
        let (flavour, share) = match &self.backward {
            Some(backward) if site.antenna.sector() != Sector::FF => {
                backward.share(partons, site, point, ln_t, ledger)?
            }
            _ => (flavours[if flavours.len() > 1 { ledger.random.below(flavours.len()) } else { 0 }], 1.0),
        };
        (ledger.is_finite(share) && (share >= 1.0 || ledger.random.uniform() < share)).then_some(())?;
        let physics = &self.context.physics;
        let branching = site.branch(physics.shower.recoil, system, point, ledger.random.azimuth(), flavour);
        let mass_suppression = if physics.shower.thresholds { branching.mass_suppression() } else { 1.0 };
        (ledger.is_finite(branching.jacobian)
            && (mass_suppression >= 1.0 || ledger.random.uniform() < mass_suppression))
            .then_some(Trial { t, point, branching, mass_suppression, excess: share.max(1.0) })
    }
}

impl Competitor {
    #[inline]
    fn chart<E: EvolutionVariable>(&self, floor: f64) -> Chart<E> {
        Chart::new(self.site.antenna, self.room, self.ln_limit - floor)
    }
}
