//! The veto algorithm: all antennae compete in one falling sequence of scales.
//!
//! A branching has the probability `dP = (αs/4π) C F(x, y) R dx dy dφ/2π`, times a ratio of densities if a parent is
//! incoming. Trials are flat in the coordinates of a [`Chart`], at a rate that is constant within a window of `ln t`.
//! They are vetoed on the coupling, the phase space, the kernel and the densities before they get momenta, and only
//! then is the scheme asked for `R`.

mod backward;
mod headroom;

use std::f64::consts::PI;

use self::backward::Backward;
use self::headroom::Headroom;
use crate::branching::{Branching, Site};
use crate::chart::{Chart, Room};
use crate::context::Context;
use crate::evolution::EvolutionVariable;
use crate::ledger::Ledger;
use crate::pdf::Heavy;
use crate::scheme::{Ordering, Quiet, Scheme, Smooth};
use crate::state::System;
use crate::tables::Sector;
use crate::warnings::Warning;

/// The width in `ln t` over which the coupling, the range of rapidity and the densities are overestimated by constants.
const WINDOW: f64 = 2.0;

/// Only settings far from perturbative reach this; without a limit they would fill the memory.
const MAX_PARTONS: usize = 1000;

/// How much more densely trials are made where weights are products over them, which scatter less the more there are:
/// in a trial shower, and for named weights.
const DENSITY: f64 = 2.0;

/// The range of `ln t` in which a trial shower has room for a known factor, times that factor. It limits the trials there.
const REACH: f64 = 1000.0;

/// A site, with what its trial rate depends on.
struct Competitor {
    site: Site,
    room: Room,
    ln_limit: f64,
    /// The sum of the trial rates up to and including this one, in the current window.
    running_total: f64,
}

/// A branching that has passed the cheap vetoes.
struct Trial {
    t: f64,
    branching: Branching,
    /// By how much its ratio of densities exceeds the overestimate; nearly always 1.
    excess: f64,
}

/// A range of `ln t` with constant trial rates.
#[derive(Clone, Copy)]
struct Window {
    floor: f64,
    /// The sum of the rates in units of `αs/4π`.
    total: f64,
    smooth: Option<Smooth>,
}

/// What a trial's probability does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    /// It is the chance that the trial is the branching.
    Chance,
    /// The weight is multiplied by its complement.
    Weight,
}

pub(crate) struct Shower<'a, E> {
    pub context: &'a Context<E>,
    pub scheme: &'a dyn Scheme<E>,
    competitors: Vec<Competitor>,
    backward: Option<Backward<'a>>,
}

impl<'a, E: EvolutionVariable> Shower<'a, E> {
    pub fn new(context: &'a Context<E>, scheme: &'a dyn Scheme<E>) -> Self {
        Self { context, scheme, competitors: Vec::new(), backward: context.densities.as_deref().map(Backward::new) }
    }

    /// Showers from `t` down to the cut-off, and shows `seen` the scale and the outcome of each branching.
    pub fn run(&mut self, system: &mut System, mut t: f64, ledger: &mut Ledger, mut seen: impl FnMut(f64, &System)) {
        let t_cut = self.context.physics.t_cut();
        while let Some((next, branching)) =
            self.next(system, self.scheme.ordering(self.context, system, t), t_cut, ledger)
        {
            if system.partons.len() == MAX_PARTONS {
                return ledger.warnings.count(Warning::PartonLimit);
            }
            branching.apply(system);
            seen(next, system);
            t = next;
        }
        if let Some(densities) = &self.context.densities
            && system.incoming().any(|parton| densities.of(parton, t.min(t_cut).ln(), Heavy::Vanishing).has_vanished())
        {
            ledger.warnings.count(Warning::VanishedDensity);
        }
    }

    /// The first branching from the scales that `from` allows down to `to`, with its scale.
    pub fn next(&mut self, system: &System, from: Ordering, to: f64, ledger: &mut Ledger) -> Option<(f64, Branching)> {
        self.first_trial(system, (from, to), (Effect::Chance, Heavy::Vanishing), 0.0, ledger)
    }

    /// A trial shower: multiplies the ledger's weight by the probability Π of no branching, and
    /// says whether the weight survives that.
    ///
    /// A state that is known to have a huge factor at the lower scale nearly always branches, and trials at the usual
    /// rate would show that only through rare, huge weights. So the scales next to it come first, at a rate to match.
    /// Most of its factors may be far smaller, so ever wider ranges follow at ever lower rates.
    pub fn stays_quiet(&mut self, quiet: &Quiet, heavy: Heavy, ledger: &mut Ledger) -> bool {
        let (mut to, mut expected) = (quiet.to, quiet.factor.min(f64::EPSILON.recip()));
        while to < quiet.from {
            let from = quiet.from.min(to * (REACH / expected).exp());
            if self.first_trial(&quiet.system, (from.into(), to), (Effect::Weight, heavy), expected, ledger).is_some() {
                return false;
            }
            (to, expected) = (from, expected / 4.0);
        }
        true
    }

    /// The first trial that is accepted, or that the weight does not survive. The rate has room for the factor `expected`.
    fn first_trial(
        &mut self,
        system: &System,
        (Ordering { top, smooth }, to): (Ordering, f64),
        (effect, heavy): (Effect, Heavy),
        expected: f64,
        ledger: &mut Ledger,
    ) -> Option<(f64, Branching)> {
        let (context, has_variations) = (self.context, self.context.physics.variations);
        if let Some(backward) = &mut self.backward {
            backward.start(system, heavy, smooth.map_or(f64::INFINITY, |smooth| smooth.t_densities.ln()));
        }
        let (corrected, is_weighted) =
            (self.scheme.headroom(context.tables.extra(system) + 1), has_variations || effect == Effect::Weight);
        let mut headroom =
            Headroom::new(corrected.unwrap_or(1.0).max(expected) * if is_weighted { DENSITY } else { 1.0 });
        let ln_to = to.ln();
        let mut ln_t = top.ln().min(self.enlist(system));
        while ln_t > ln_to {
            let window = self.open_window(system, smooth, ln_t, ln_to);
            let alphas = context.alphas(window.floor);
            let spacing = 4.0 * PI / (alphas * window.total);
            loop {
                let boost = headroom.for_next_trial();
                ln_t += spacing / boost * ledger.random.uniform().ln();
                if ln_t <= window.floor {
                    break;
                }
                // One random number serves two vetoes: what it leaves of the first is uniform for the second.
                let uniform = ledger.random.uniform() * alphas / context.alphas(ln_t);
                let Some(Trial { t, branching, excess }) = self.trial(system, (ln_t, uniform), window, ledger) else {
                    continue;
                };
                // A mere verdict often needs only part of the correction.
                let uniform = ledger.random.uniform();
                let needed = if is_weighted { 0.0 } else { uniform * boost / excess };
                let factor = corrected.map_or(1.0, |_| {
                    self.scheme.factor(context, &branching.outcome(system), needed, &mut ledger.warnings)
                });
                let probability = excess * factor / boost;
                let is_last = if effect == Effect::Chance {
                    ledger.accept(probability, uniform)
                } else {
                    !ledger.survives(1.0 - probability)
                };
                if has_variations {
                    // A variation multiplies the probability by its ratio of couplings.
                    let share =
                        |ratio: f64| if is_last { ratio } else { (1.0 - probability * ratio) / (1.0 - probability) };
                    ledger.vary(context.alphas_ratios(ln_t).map(share));
                }
                if is_last {
                    return Some((t, branching));
                }
                headroom.make_room_for(excess * factor);
            }
            ln_t = window.floor;
        }
        None
    }

    /// Lists the sites, and returns the highest `ln t` at which any can branch.
    fn enlist(&mut self, system: &System) -> f64 {
        let (mut highest, partons) = (f64::NEG_INFINITY, &system.partons[..]);
        self.competitors.clear();
        for ends in system.antennae() {
            let ln_reach = self.backward.as_ref().map_or(0.0, |backward| backward.ln_reach(ends));
            let room = Room { s: partons[ends[0]].p.invariant(partons[ends[1]].p), ln_reach };
            // Two partons that are collinear within rounding have no phase space, and no logarithm.
            if room.s > 0.0 {
                let ln_limit = room.ln_limit::<E>();
                highest = highest.max(ln_limit);
                Site::each_between(partons, ends, self.context.physics.splitting, |site| {
                    self.competitors.push(Competitor { site, room, ln_limit, running_total: 0.0 });
                });
            }
        }
        highest
    }

    /// Sets the trial rates for the next scales below `ln_t`. Windows lie on a fixed grid, so that a beam's overestimates
    /// outlast the branchings that leave it alone.
    fn open_window(&mut self, system: &System, smooth: Option<Smooth>, ln_t: f64, ln_to: f64) -> Window {
        let line = ln_to + WINDOW * (((ln_t - ln_to) / WINDOW - 1e-9).ceil() - 1.0).max(0.0);
        let floor = self.backward.as_mut().map_or(line, |backward| backward.open_window(line, ln_t));
        let mut total = 0.0;
        for competitor in &mut self.competitors {
            if competitor.ln_limit > floor {
                let (site, flavours) = (competitor.site, competitor.site.flavours(&system.partons).len() as f64);
                let strength = self.backward.as_ref().map_or(flavours, |backward| backward.strength(site, flavours));
                total += strength * competitor.chart::<E>(floor).overestimate(self.context.physics.colour);
            }
            competitor.running_total = total;
        }
        Window { floor, total, smooth }
    }

    /// Picks a site and a point at `ln_t`, and vetoes them down to the uncorrected shower. `uniform` above 1 is a veto.
    #[inline]
    fn trial(
        &self,
        system: &System,
        (ln_t, uniform): (f64, f64),
        window: Window,
        ledger: &mut Ledger,
    ) -> Option<Trial> {
        let (random, partons, colour) = (&mut ledger.random, &system.partons[..], self.context.physics.colour);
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
            Some(backward) if site.antenna.0 != Sector::FF => backward.share(partons, site, point, ln_t, ledger)?,
            _ => (flavours[if flavours.len() > 1 { ledger.random.below(flavours.len()) } else { 0 }], 1.0),
        };
        (ledger.is_finite(share) && (share >= 1.0 || ledger.random.uniform() < share)).then(|| Trial {
            t,
            branching: site.branch(partons, point, ledger.random.azimuth(), flavour),
            excess: share.max(1.0),
        })
    }
}

impl Competitor {
    #[inline]
    fn chart<E: EvolutionVariable>(&self, floor: f64) -> Chart<E> {
        Chart::new(self.site.antenna, self.room, self.ln_limit - floor)
    }
}
