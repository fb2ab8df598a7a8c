//! The veto algorithm: all antennae compete in one falling sequence of scales.
//!
//! A branching has the probability `dP = (αs/4π) C F(x, y) R dx dy dφ/2π`. Trials are flat in the coordinates of a
//! [`Chart`], at a rate that is constant within a window of `ln t`. They are vetoed on the coupling, the phase space
//! and the kernel before the scheme is asked for `R`.

use std::f64::consts::PI;

use crate::branching::{Branching, Site};
use crate::evolution::{self, Chart, EvolutionVariable};
use crate::history::Context;
use crate::ledger::Ledger;
use crate::random::Random;
use crate::real::Real;
use crate::scheme::Scheme;
use crate::state::{self, BORN_PARTONS, Parton, Partons};
use crate::warnings::Warning;

/// The width in `ln t` over which the coupling and the range of rapidity are overestimated by constants.
const WINDOW: f64 = 2.0;

/// Only settings far from perturbative reach this; without a limit they would fill the memory.
const MAX_PARTONS: usize = 1000;

/// How much more densely a trial shower tries. Its no-emission probability is a product over its trials, which
/// scatters less the more there are.
const TRIAL_SHOWER_DENSITY: f64 = 3.0;

/// A site, with what its trial rate depends on.
struct Competitor {
    site: Site,
    s: f64,
    ln_limit: f64,
    /// The overestimate of `C F` times its pole, summed over flavours.
    strength: f64,
    /// The sum of the trial rates up to and including this one, in the current window.
    running_total: f64,
}

pub(crate) struct Shower<'a, R, E, S> {
    pub context: &'a Context<R, E>,
    pub scheme: &'a S,
    competitors: Vec<Competitor>,
}

impl<'a, R: Real, E: EvolutionVariable, S: Scheme> Shower<'a, R, E, S> {
    pub fn new(context: &'a Context<R, E>, scheme: &'a S) -> Self {
        Self { context, scheme, competitors: Vec::new() }
    }

    /// Showers from `t` down to the cut-off, and appends the scale of each branching to `scales`.
    pub fn run(&mut self, partons: &mut Vec<Parton<R>>, mut t: f64, scales: &mut Vec<f64>, ledger: &mut Ledger) {
        while let Some((next, branching)) = self.next(partons, t, self.context.physics.t_cut(), ledger) {
            if partons.len() == MAX_PARTONS {
                return ledger.warnings.count(Warning::PartonLimit);
            }
            branching.apply(partons);
            scales.push(next);
            t = next;
        }
    }

    /// The first branching between the scales `from` and `to`, with its scale.
    pub fn next(
        &mut self,
        partons: &[Parton<R>],
        from: f64,
        to: f64,
        ledger: &mut Ledger,
    ) -> Option<(f64, Branching<R>)> {
        self.first_trial(partons, (from, to), 1.0, ledger, Ledger::accept)
    }

    /// A trial shower: multiplies the ledger's weight by the probability of no branching between `from` and `to`, and
    /// says whether the weight survives that.
    pub fn stays_quiet(&mut self, partons: &[Parton<R>], from: f64, to: f64, ledger: &mut Ledger) -> bool {
        let ends = |ledger: &mut Ledger, probability| !ledger.survives(1.0 - probability);
        self.first_trial(partons, (from, to), TRIAL_SHOWER_DENSITY, ledger, ends).is_none()
    }

    /// Makes trials `density` times as often as need be, and returns the first for which `ends` says so, given the
    /// probability that it is a branching.
    fn first_trial(
        &mut self,
        partons: &[Parton<R>],
        (from, to): (f64, f64),
        density: f64,
        ledger: &mut Ledger,
        ends: impl Fn(&mut Ledger, f64) -> bool,
    ) -> Option<(f64, Branching<R>)> {
        let headroom = self.scheme.headroom(partons.len() + 1 - BORN_PARTONS);
        let boost = density * headroom.unwrap_or(1.0);
        let ln_to = to.ln();
        let mut ln_t = from.ln().min(self.enlist(partons));
        while ln_t > ln_to {
            let floor = (ln_t - WINDOW).max(ln_to);
            let alphas = self.context.alphas(floor);
            let total = self.open_window(floor);
            let spacing = 4.0 * PI / (alphas * total * boost);
            loop {
                ln_t += spacing * ledger.random.uniform().ln();
                if ln_t <= floor {
                    break;
                }
                if ledger.random.uniform() * alphas > self.context.alphas(ln_t) {
                    continue;
                }
                let Some((t, branching)) = self.trial(partons, ln_t, floor, total, &mut ledger.random) else {
                    continue;
                };
                let factor = headroom.map_or(1.0, |_| {
                    self.scheme.factor(self.context, &branching.outcome(partons).collect::<Partons<R>>())
                });
                if ends(ledger, factor / boost) {
                    return Some((t, branching));
                }
            }
            ln_t = floor;
        }
        None
    }

    /// Lists the sites, and returns the highest `ln t` at which any can branch.
    fn enlist(&mut self, partons: &[Parton<R>]) -> f64 {
        let physics = &self.context.physics;
        let mut highest = f64::NEG_INFINITY;
        self.competitors.clear();
        for first in state::antennae(partons) {
            let emission = Site::emission(partons, first);
            let s = emission.invariant(partons);
            // Two partons that are collinear within rounding have no phase space, and no logarithm.
            if s <= 0.0 {
                continue;
            }
            let ln_limit = evolution::ln_limit::<E>(s);
            highest = highest.max(ln_limit);
            let mut add = |site: Site| {
                let strength = site.antenna.overestimate(physics.colour) * site.flavours().len() as f64;
                self.competitors.push(Competitor { site, s, ln_limit, strength, running_total: 0.0 });
            };
            add(emission);
            if physics.splitting {
                Site::splittings(partons, first).for_each(add);
            }
        }
        highest
    }

    /// Sets the trial rates for scales down to `floor`, and returns their sum in units of `αs/4π`.
    fn open_window(&mut self, floor: f64) -> f64 {
        let mut total = 0.0;
        for competitor in &mut self.competitors {
            if competitor.ln_limit > floor {
                total += competitor.strength * competitor.chart::<E>(floor).measure();
            }
            competitor.running_total = total;
        }
        total
    }

    /// Picks a site and a point at `ln_t`, and vetoes them down to the uncorrected kernel.
    fn trial(
        &self,
        partons: &[Parton<R>],
        ln_t: f64,
        floor: f64,
        total: f64,
        random: &mut Random,
    ) -> Option<(f64, Branching<R>)> {
        let target = random.uniform() * total;
        let winner = self.competitors.iter().find(|competitor| competitor.running_total >= target)?;
        if ln_t >= winner.ln_limit {
            return None;
        }
        let (site, chart, t, colour) = (winner.site, winner.chart::<E>(floor), ln_t.exp(), self.context.physics.colour);
        let point = chart.point(t, random.uniform())?;
        if random.uniform() * site.antenna.overestimate(colour)
            > site.antenna.function(colour, point) * chart.pole(point)
        {
            return None;
        }
        let flavour = site.flavours()[random.below(site.flavours().len())];
        Some((t, site.branch(partons, point, random.azimuth(), flavour)))
    }
}

impl Competitor {
    #[inline]
    fn chart<E: EvolutionVariable>(&self, floor: f64) -> Chart<E> {
        Chart::new(self.site.antenna, self.s, self.ln_limit - floor)
    }
}
