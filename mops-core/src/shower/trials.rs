//! The trial branchings, and the vetoes that leave of them the branchings of the uncorrected shower.
//!
//! Trials are flat in the [`TrialCoordinates`] `(ln t, u)` of each antenna, at a rate that is constant within a window of
//! `ln t`. They are vetoed on αs, the phase space, the antenna function and the PDFs before they get momenta, and then on
//! the threshold of a c or b pair.

use std::f64::consts::PI;

use super::backward::BackwardEvolution;
use super::event_weight::EventWeight;
use super::scheme::{Ordering, Smooth};
use crate::antenna::branching::{Brancher, Branching};
use crate::antenna::evolution::EvolutionVariable;
use crate::antenna::functions::AntennaFunction;
use crate::antenna::trial_coordinates::{PhaseSpaceLimits, TrialCoordinates};
use crate::kinematics::Invariants;
use crate::model::pdf::Heavy;
use crate::numeric::random::Random;
use crate::setup::context::Context;
use crate::state::System;
use crate::tables::{AntennaType, Id};

/// The width in `ln t` over which αs, the range of rapidity and the ratios of PDFs are overestimated by constants.
const WINDOW: f64 = 2.0;

/// An antenna function that exceeds its overestimate by less than this factor does so by rounding.
const ROUNDING: f64 = 1.0 + 1e-9;

/// A branching of the uncorrected shower.
pub(super) struct Trial {
    pub t: f64,
    pub ln_t: f64,
    pub point: Invariants,
    pub branching: Branching,
    /// The part of its kernel that the mass of a c or b pair leaves. It has passed that veto too.
    pub mass_suppression: f64,
    /// By how much its antenna function and its ratio of PDFs exceed their overestimates; nearly always 1. The last veto
    /// takes this factor up, so that nothing is clipped.
    pub excess: f64,
}

/// A brancher, with what its trial rate depends on.
struct TrialChannel {
    brancher: Brancher,
    limits: PhaseSpaceLimits,
    /// The `ln t` above which it has no phase space.
    ln_limit: f64,
    /// The sum of the trial rates up to and including this one, in the current window.
    running_total: f64,
}

impl TrialChannel {
    /// The coordinates that cover its phase space down to the scale `ln_floor`.
    #[inline]
    fn coordinates<E: EvolutionVariable>(&self, ln_floor: f64) -> TrialCoordinates<E> {
        TrialCoordinates::new(self.brancher.antenna, self.limits, self.ln_limit - ln_floor)
    }
}

/// A range of `ln t` with constant trial rates.
#[derive(Clone, Copy, Default)]
struct Window {
    /// The window's lower end.
    ln_floor: f64,
    /// The overestimate of αs, which is its value at the lower end.
    alphas: f64,
    /// The sum of the rates of all channels, in units of `αs/4π`.
    total: f64,
    /// The mean distance in `ln t` between two trials, at a headroom of 1.
    spacing: f64,
}

/// The falling sequence of one state's trials.
pub(super) struct Trials<'a, E> {
    context: &'a Context<E>,
    /// With hadron beams.
    backward: Option<BackwardEvolution<'a>>,
    channels: Vec<TrialChannel>,
    smooth: Option<Smooth>,
    /// The scale that the sequence has come down to, and the one at which it ends.
    ln_t: f64,
    ln_end: f64,
    /// The window of the last trial. None is open while `ln_t` is at its floor.
    window: Window,
}

impl<'a, E: EvolutionVariable> Trials<'a, E> {
    pub fn new(context: &'a Context<E>) -> Self {
        let backward = context.pdfs.as_deref().map(|pdfs| BackwardEvolution::new(pdfs, context.tables.flavours));
        Self {
            context,
            backward,
            channels: Vec::new(),
            smooth: None,
            ln_t: 0.0,
            ln_end: 0.0,
            window: Window::default(),
        }
    }

    /// Begins the sequence for a state, from the scales that `from` allows down to `to`.
    pub fn start(&mut self, system: &System, from: Ordering, to: f64, heavy: Heavy) {
        if let Some(backward) = &mut self.backward {
            backward.start(system, heavy, from.smooth.map_or(f64::INFINITY, |smooth| smooth.t_densities.ln()));
        }
        self.smooth = from.smooth;
        self.ln_t = from.top.ln().min(self.list_channels(system));
        self.ln_end = to.ln();
        self.window.ln_floor = self.ln_t;
    }

    /// Leaves in the sequence that has just begun only the antennae of some types.
    pub fn keep_antennae(&mut self, is_kept: impl Fn(AntennaType) -> bool) {
        self.channels.retain(|channel| is_kept(channel.brancher.antenna.antenna_type()));
    }

    /// Lists the branchers of a state, and returns the highest `ln t` at which any can branch.
    fn list_channels(&mut self, system: &System) -> f64 {
        let partons = &system.partons[..];
        let mut highest = f64::NEG_INFINITY;
        self.channels.clear();
        for ends in system.antennae() {
            let minus_ln_xi = self.backward.as_ref().map_or(0.0, |backward| backward.minus_ln_xi(ends));
            let limits = PhaseSpaceLimits::of(ends.map(|end| &partons[end]), minus_ln_xi);
            // Two partons that are collinear within rounding have no phase space, and no logarithm.
            if limits.s > 0.0 {
                let ln_limit = limits.ln_limit::<E>();
                highest = highest.max(ln_limit);
                Brancher::each_between(partons, ends, self.context.physics.shower.splitting, |brancher| {
                    let limits = if brancher.parents[0] == ends[0] { limits } else { limits.swapped() };
                    self.channels.push(TrialChannel { brancher, limits, ln_limit, running_total: 0.0 });
                });
            }
        }
        highest
    }

    /// The `ln t` of the next trial, with all rates multiplied by `headroom`; `None` once the sequence has ended.
    ///
    /// At a constant rate, the distance to the next trial is exponentially distributed. A step that leaves its window
    /// starts again from the window's floor, at the rate of the next one.
    #[inline]
    pub fn next_scale(&mut self, system: &System, headroom: f64, random: &mut Random) -> Option<f64> {
        loop {
            if self.ln_t <= self.window.ln_floor {
                self.ln_t = self.window.ln_floor;
                if self.ln_t <= self.ln_end {
                    return None;
                }
                self.open_window(system);
            }
            self.ln_t -= self.window.spacing / headroom * random.exponential();
            if self.ln_t > self.window.ln_floor {
                return Some(self.ln_t);
            }
            self.ln_t = self.window.ln_floor;
        }
    }

    /// Sets the trial rates for the next scales down. Windows lie on a fixed grid, so that a beam's overestimates outlast
    /// the branchings that leave it alone.
    fn open_window(&mut self, system: &System) {
        let Self { context, ln_t, ln_end, .. } = *self;
        let grid_line = ln_end + WINDOW * (((ln_t - ln_end) / WINDOW - 1e-9).ceil() - 1.0).max(0.0);
        let ln_floor = self.backward.as_mut().map_or(grid_line, |backward| backward.open_window(grid_line, ln_t));
        let mut total = 0.0;
        for channel in &mut self.channels {
            if channel.ln_limit > ln_floor {
                let flavours = channel.brancher.flavours(&system.partons, context.tables.flavours).len() as f64;
                let pdf_ratios = self
                    .backward
                    .as_ref()
                    .map_or(flavours, |backward| backward.overestimate(channel.brancher, flavours));
                total += pdf_ratios * channel.coordinates::<E>(ln_floor).overestimate(context.physics.shower.colour);
            }
            channel.running_total = total;
        }
        let alphas = context.alphas(ln_floor);
        self.window = Window { ln_floor, alphas, total, spacing: 4.0 * PI / (alphas * total) };
    }

    /// Gives the trial at `ln_t` a brancher, a point and a flavour, and vetoes it down to the uncorrected shower.
    #[inline]
    pub fn uncorrected_branching(&self, system: &System, ln_t: f64, event_weight: &mut EventWeight) -> Option<Trial> {
        self.uncorrected_branching_at(system, ln_t, TrialCoordinates::point, event_weight)
    }

    /// An [`uncorrected_branching`](Self::uncorrected_branching) whose point `place` gives, from its scale and a uniform number.
    #[inline]
    pub fn uncorrected_branching_at(
        &self,
        system: &System,
        ln_t: f64,
        place: impl FnOnce(&TrialCoordinates<E>, f64, f64) -> Option<Invariants>,
        event_weight: &mut EventWeight,
    ) -> Option<Trial> {
        let settings = &self.context.physics.shower;
        let random = &mut event_weight.random;

        // The veto on αs. What it leaves of its random number is uniform again, and serves for the antenna function.
        let uniform = random.uniform() * self.window.alphas / self.context.alphas(ln_t);
        if uniform >= 1.0 {
            return None;
        }

        // A brancher in proportion to its rate, and the veto on its phase space.
        let target = random.uniform() * self.window.total;
        let channel = self.channels.iter().find(|channel| channel.running_total >= target)?;
        if ln_t >= channel.ln_limit {
            return None;
        }
        let brancher = channel.brancher;
        let coordinates = channel.coordinates::<E>(self.window.ln_floor);
        let t = ln_t.exp();
        let point = place(&coordinates, t, random.uniform())?;

        // The veto on the antenna function.
        let ordering = self.smooth.map_or(1.0, |smooth| smooth.suppression(brancher.parents, t));
        let rate = ordering * brancher.antenna.function(settings.colour, point) * coordinates.jacobian(point);
        let overestimate = coordinates.overestimate(settings.colour);
        if uniform * overestimate > rate {
            return None;
        }
        let antenna_excess = if rate > ROUNDING * overestimate { rate / overestimate } else { 1.0 };

        // The veto on the ratio of PDFs.
        let (flavour, pdf_probability) = self.flavour(system, brancher, point, ln_t, event_weight)?;
        if !(event_weight.is_finite(pdf_probability) && passes(pdf_probability, &mut event_weight.random)) {
            return None;
        }

        // The momenta, and the veto on the threshold of a c or b pair.
        let branching = brancher.branch(settings.recoil, system, point, event_weight.random.azimuth(), flavour);
        let mass_suppression = if settings.thresholds { branching.mass_suppression() } else { 1.0 };
        if !(event_weight.is_finite(branching.jacobian) && passes(mass_suppression, &mut event_weight.random)) {
            return None;
        }
        Some(Trial { t, ln_t, point, branching, mass_suppression, excess: antenna_excess * pdf_probability.max(1.0) })
    }

    /// A flavour for the new parton j, and the trial's ratio of PDFs over its overestimate, which is 1 with no incoming
    /// parent. `None` if a beam lacks the energy.
    #[inline]
    fn flavour(
        &self,
        system: &System,
        brancher: Brancher,
        point: Invariants,
        ln_t: f64,
        event_weight: &mut EventWeight,
    ) -> Option<(Id, f64)> {
        match (&self.backward, brancher.flavours(&system.partons, self.context.tables.flavours)) {
            (Some(backward), _) if brancher.antenna.antenna_type() != AntennaType::FF => {
                backward.flavour_and_ratio(&system.partons, brancher, point, ln_t, event_weight)
            }
            (_, &[only]) => Some((only, 1.0)),
            (_, flavours) => Some((flavours[event_weight.random.below(flavours.len())], 1.0)),
        }
    }
}

/// A veto that spends no random number on a certain outcome.
#[inline]
fn passes(probability: f64, random: &mut Random) -> bool {
    probability >= 1.0 || random.uniform() < probability
}
