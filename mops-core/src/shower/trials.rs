//! The trials of the uncorrected shower.
//!
//! They are flat in the coordinates of a [`TrialCoordinates`], at a rate that is constant within a window of `ln t`. They are vetoed
//! on the coupling, the phase space, the kernel and the densities before they get momenta, and then on the threshold of
//! a c or b pair.

use super::Shower;
use crate::antenna::branching::{Brancher, Branching};
use crate::antenna::evolution::EvolutionVariable;
use crate::antenna::functions::AntennaFunction;
use crate::antenna::trial_coordinates::{PhaseSpaceLimits, TrialCoordinates};
use crate::kinematics::Invariants;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::Smooth;
use crate::state::System;
use crate::tables::AntennaType;

/// The width in `ln t` over which the coupling, the range of rapidity and the densities are overestimated by constants.
const WINDOW: f64 = 2.0;

/// A brancher, with what its trial rate depends on.
pub(super) struct TrialChannel {
    brancher: Brancher,
    limits: PhaseSpaceLimits,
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
    /// Lists the branchers, and returns the highest `ln t` at which any can branch.
    pub(super) fn enlist(&mut self, system: &System) -> f64 {
        let (mut highest, partons) = (f64::NEG_INFINITY, &system.partons[..]);
        self.channels.clear();
        for ends in system.antennae() {
            let minus_ln_xi = self.backward.as_ref().map_or(0.0, |backward| backward.minus_ln_xi(ends));
            let limits = PhaseSpaceLimits { s: partons[ends[0]].p.invariant(partons[ends[1]].p), minus_ln_xi };
            // Two partons that are collinear within rounding have no phase space, and no logarithm.
            if limits.s > 0.0 {
                let ln_limit = limits.ln_limit::<E>();
                highest = highest.max(ln_limit);
                Brancher::each_between(partons, ends, self.context.physics.shower.splitting, |brancher| {
                    self.channels.push(TrialChannel { brancher, limits, ln_limit, running_total: 0.0 });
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
        for channel in &mut self.channels {
            if channel.ln_limit > floor {
                let (brancher, flavours) = (channel.brancher, channel.brancher.flavours(&system.partons).len() as f64);
                let strength =
                    self.backward.as_ref().map_or(flavours, |backward| backward.strength(brancher, flavours));
                total += strength * channel.coordinates::<E>(floor).overestimate(self.context.physics.shower.colour);
            }
            channel.running_total = total;
        }
        Window { floor, total, smooth }
    }

    /// Picks a brancher and a point at `ln_t`, and vetoes them down to the uncorrected shower. `uniform` above 1 is a veto.
    #[inline]
    pub(super) fn trial(
        &self,
        system: &System,
        (ln_t, uniform): (f64, f64),
        window: Window,
        event_weight: &mut EventWeight,
    ) -> Option<Trial> {
        let (random, partons, colour) =
            (&mut event_weight.random, &system.partons[..], self.context.physics.shower.colour);
        let target = (uniform < 1.0).then(|| random.uniform() * window.total)?;
        let winner = self.channels.iter().find(|channel| channel.running_total >= target)?;
        if ln_t >= winner.ln_limit {
            return None;
        }
        let (brancher, coordinates, t) = (winner.brancher, winner.coordinates::<E>(window.floor), ln_t.exp());
        let point = coordinates.point(t, random.uniform())?;
        let suppression = window.smooth.map_or(1.0, |smooth| smooth.suppression(brancher.parents, t));
        if uniform * coordinates.overestimate(colour)
            > suppression * brancher.antenna.function(colour, point) * coordinates.jacobian(point)
        {
            return None;
        }
        let flavours = brancher.flavours(partons);
        let (flavour, share) = match &self.backward {
            Some(backward) if brancher.antenna.antenna_type() != AntennaType::FF => {
                backward.share(partons, brancher, point, ln_t, event_weight)?
            }
            _ => (flavours[if flavours.len() > 1 { event_weight.random.below(flavours.len()) } else { 0 }], 1.0),
        };
        (event_weight.is_finite(share) && (share >= 1.0 || event_weight.random.uniform() < share)).then_some(())?;
        let physics = &self.context.physics;
        let branching = brancher.branch(physics.shower.recoil, system, point, event_weight.random.azimuth(), flavour);
        let mass_suppression = if physics.shower.thresholds { branching.mass_suppression() } else { 1.0 };
        (event_weight.is_finite(branching.jacobian)
            && (mass_suppression >= 1.0 || event_weight.random.uniform() < mass_suppression))
            .then_some(Trial { t, point, branching, mass_suppression, excess: share.max(1.0) })
    }
}

impl TrialChannel {
    #[inline]
    fn coordinates<E: EvolutionVariable>(&self, floor: f64) -> TrialCoordinates<E> {
        TrialCoordinates::new(self.brancher.antenna, self.limits, self.ln_limit - floor)
    }
}
