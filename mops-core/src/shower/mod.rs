//! The veto algorithm: all antennae compete in one falling sequence of scales.
//!
//! A branching has the probability `dP = (αs/4π) C F(x, y) R dx dy dφ/2π`, times a ratio of densities if a parent is
//! incoming. Trials are flat in the coordinates of a [`Chart`], at a rate that is constant within a window of `ln t`.
//! They are vetoed on the coupling, the phase space, the kernel and the densities before the scheme is asked for `R`.

mod backward;

use std::f64::consts::PI;

use self::backward::{Backward, Bounds};
use crate::branching::{Branching, Site};
use crate::chart::{Chart, Room};
use crate::context::Context;
use crate::evolution::EvolutionVariable;
use crate::ledger::Ledger;
use crate::pdf::Heavy;
use crate::scheme::{Ordering, Scheme, Smooth};
use crate::state::System;
use crate::warnings::Warning;

/// The width in `ln t` over which the coupling, the range of rapidity and the densities are overestimated by constants.
const WINDOW: f64 = 2.0;

/// Only settings far from perturbative reach this; without a limit they would fill the memory.
const MAX_PARTONS: usize = 1000;

/// How much more densely a trial shower tries. Its no-emission probability is a product over its trials, which
/// scatters less the more there are.
const TRIAL_SHOWER_DENSITY: f64 = 2.0;

/// The same with named weights, which need trials that are rejected with a fair chance.
const VARIATION_DENSITY: f64 = 2.0;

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
struct Window<'a> {
    floor: f64,
    /// The sum of the rates in units of `αs/4π`.
    total: f64,
    backward: Option<Backward<'a>>,
    bounds: Bounds,
}

pub(crate) struct Shower<'a, E> {
    pub context: &'a Context<E>,
    pub scheme: &'a dyn Scheme<E>,
    competitors: Vec<Competitor>,
}

impl<'a, E: EvolutionVariable> Shower<'a, E> {
    pub fn new(context: &'a Context<E>, scheme: &'a dyn Scheme<E>) -> Self {
        Self { context, scheme, competitors: Vec::new() }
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
            && system
                .incoming()
                .any(|parton| densities.at(parton, t.min(t_cut).ln(), Heavy::Vanishing).has_vanished(parton.id))
        {
            ledger.warnings.count(Warning::VanishedDensity);
        }
    }

    /// The first branching from the scales that `from` allows down to `to`, with its scale.
    pub fn next(&mut self, system: &System, from: Ordering, to: f64, ledger: &mut Ledger) -> Option<(f64, Branching)> {
        self.first_trial(system, (from, to), (1.0, Heavy::Vanishing), ledger, Ledger::accept)
    }

    /// A trial shower: multiplies the ledger's weight by the probability Π of no branching between `from` and `to`, and
    /// says whether the weight survives that.
    pub fn stays_quiet(&mut self, system: &System, from: f64, to: f64, heavy: Heavy, ledger: &mut Ledger) -> bool {
        let ends = |ledger: &mut Ledger, probability| !ledger.survives(1.0 - probability);
        self.first_trial(system, (from.into(), to), (TRIAL_SHOWER_DENSITY, heavy), ledger, ends).is_none()
    }

    /// Makes trials `density` times as often as need be, and returns the first for which `ends` says so, given the
    /// probability that it is a branching.
    fn first_trial(
        &mut self,
        system: &System,
        (Ordering { top, smooth }, to): (Ordering, f64),
        (density, heavy): (f64, Heavy),
        ledger: &mut Ledger,
        ends: impl Fn(&mut Ledger, f64) -> bool,
    ) -> Option<(f64, Branching)> {
        let context = self.context;
        let highest = smooth.map_or(f64::INFINITY, |smooth| smooth.t_densities.ln());
        let backward = context.densities.as_deref().map(|densities| Backward { densities, heavy, highest });
        let headroom = self.scheme.headroom(context.tables.extra(system) + 1);
        let boost =
            headroom.unwrap_or(1.0) * if context.physics.variations { density.max(VARIATION_DENSITY) } else { density };
        let ln_to = to.ln();
        let mut ln_t = top.ln().min(self.enlist(system));
        while ln_t > ln_to {
            let window = self.open_window(system, backward, ln_t, ln_to);
            let alphas = context.alphas(window.floor);
            let spacing = 4.0 * PI / (alphas * window.total * boost);
            loop {
                ln_t += spacing * ledger.random.uniform().ln();
                if ln_t <= window.floor {
                    break;
                }
                if ledger.random.uniform() * alphas > context.alphas(ln_t) {
                    continue;
                }
                let Some(Trial { t, branching, excess }) = self.trial(system, (ln_t, smooth), &window, ledger) else {
                    continue;
                };
                let factor = headroom
                    .map_or(1.0, |_| self.scheme.factor(context, &branching.outcome(system), &mut ledger.warnings));
                let probability = excess * factor / boost;
                let is_last = ends(ledger, probability);
                if context.physics.variations {
                    // A variation multiplies the probability by its ratio of couplings.
                    let share =
                        |ratio: f64| if is_last { ratio } else { (1.0 - probability * ratio) / (1.0 - probability) };
                    ledger.vary(context.alphas_ratios(ln_t).map(share));
                }
                if is_last {
                    return Some((t, branching));
                }
            }
            ln_t = window.floor;
        }
        None
    }

    /// Lists the sites, and returns the highest `ln t` at which any can branch.
    fn enlist(&mut self, system: &System) -> f64 {
        let mut highest = f64::NEG_INFINITY;
        self.competitors.clear();
        for ends in system.antennae() {
            let room = self.context.room(system, ends);
            // Two partons that are collinear within rounding have no phase space, and no logarithm.
            if room.s > 0.0 {
                let ln_limit = room.ln_limit::<E>();
                highest = highest.max(ln_limit);
                let sites = Site::between(&system.partons, ends, self.context.physics.splitting).into_iter();
                self.competitors.extend(sites.map(|site| Competitor { site, room, ln_limit, running_total: 0.0 }));
            }
        }
        highest
    }

    /// Sets the trial rates for the next scales below `ln_t`.
    fn open_window<'b>(
        &mut self,
        system: &System,
        backward: Option<Backward<'b>>,
        ln_t: f64,
        ln_to: f64,
    ) -> Window<'b> {
        let floor = (ln_t - WINDOW).max(backward.map_or(ln_to, |backward| backward.next_drop(system, ln_t).max(ln_to)));
        let bounds = backward.map_or_else(Bounds::default, |backward| backward.bounds(system, floor, ln_t));
        let mut total = 0.0;
        for competitor in &mut self.competitors {
            if competitor.ln_limit > floor {
                let strength: f64 = bounds.by_flavour(competitor.site, &system.partons).map(|(bound, _)| bound).sum();
                total += strength * competitor.chart::<E>(floor).overestimate(self.context.physics.colour);
            }
            competitor.running_total = total;
        }
        Window { floor, total, backward, bounds }
    }

    /// Picks a site and a point at `ln_t`, and vetoes them down to the uncorrected shower.
    fn trial(
        &self,
        system: &System,
        (ln_t, smooth): (f64, Option<Smooth>),
        window: &Window,
        ledger: &mut Ledger,
    ) -> Option<Trial> {
        let (random, partons, colour) = (&mut ledger.random, &system.partons[..], self.context.physics.colour);
        let target = random.uniform() * window.total;
        let winner = self.competitors.iter().find(|competitor| competitor.running_total >= target)?;
        if ln_t >= winner.ln_limit {
            return None;
        }
        let (site, chart, t) = (winner.site, winner.chart::<E>(window.floor), ln_t.exp());
        if smooth.is_some_and(|smooth| random.uniform() > smooth.suppression(site.parents, t)) {
            return None;
        }
        let point = chart.point(t, random.uniform())?;
        if random.uniform() * chart.overestimate(colour) > site.antenna.function(colour, point) * chart.jacobian(point)
        {
            return None;
        }
        let (flavour, density_bound) =
            random.pick(window.bounds.by_flavour(site, partons).map(|(bound, id)| (bound, (id, bound))))?;
        let branching = site.branch(partons, point, random.azimuth(), flavour);
        let ratio =
            window.backward.map_or(1.0, |backward| backward.ratio(partons, &branching, ln_t, &mut ledger.warnings));
        let share = ratio / density_bound;
        (ledger.is_finite(share) && ledger.random.uniform() < share).then_some(Trial {
            t,
            branching,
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
