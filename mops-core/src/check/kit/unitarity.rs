//! The corrected shower moves probability between multiplicities, and neither makes nor loses any.

use std::f64::consts::PI;
use std::sync::Arc;

use super::strategies::point;
use super::{Parts, State};
use crate::antenna::branching::Brancher;
use crate::antenna::evolution::{self, EvolutionVariable};
use crate::model::pdf::{Flavours, Heavy, Pdf};
use crate::numeric::random::{Purpose, Random};
use crate::numeric::statistics::Moments;
use crate::setup::context::{Context, Setup};
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::{AcceptanceThreshold, Mops, Scheme};
use crate::tables::AntennaType;

/// With five standard errors allowed, these show an error of about 0.04 in a chance of no branching.
const SHOWERS: u64 = 5000;
const POINTS: u64 = 100_000;

/// A smaller `x` or `y` is lost in the rounding of the momenta, and adds no more than this to an integral.
const NARROWEST: f64 = 1e-10;

/// Smooth densities, which differ by flavour.
struct ToyPdf;

impl Pdf for ToyPdf {
    fn xf(&self, ln_x: f64, _: f64) -> Flavours {
        [0.1, 0.2, 0.3, 0.4, 0.5, 4.0, 0.7, 0.9, 0.3, 0.2, 0.1]
            .map(|size| size * (-0.2 * ln_x).exp() * ln_x.exp_m1().powi(4))
    }

    fn thresholds(&self) -> [f64; 2] {
        [1e-3; 2]
    }
}

/// Beams that have the energy for the state, and the smallest invariant of its antennae.
fn setting(state @ State { tables, system, .. }: &State) -> (Setup, f64) {
    let hardest = system.partons.iter().map(|parton| parton.p.energy()).fold(0.0, f64::max);
    let physics = state.physics().with(|own| own.collision.sqrt_s = 100.0 * hardest);
    let invariants = system.antennae().map(|[a, b]| system.partons[a].p.invariant(system.partons[b].p));
    (
        Setup::new(tables, &physics, tables.hadronic.then(|| Arc::new(ToyPdf) as _)),
        invariants.fold(f64::INFINITY, f64::min),
    )
}

/// With the same random numbers, the branchings up to the last common correction are the very same.
pub(super) fn earlier_branchings<E: EvolutionVariable>(
    state: &State,
    (later, seed): (usize, u64),
) -> Result<(), String> {
    let (setup, s) = setting(state);
    let corrected = (state.extra() + later).min(state.tables.max_extra - 1);
    let context = Context::<E>::new(&setup);
    let [fewer, more] = [corrected, corrected + 1].map(|corrected| {
        let scheme = Mops::new(&setup.physics.with(|own| own.method.corrected = corrected));
        let mut event_weight = EventWeight::new(Random::new(seed, Purpose::Event, 0));
        let mut scales = Vec::new();
        Shower::new(&context, &scheme).run(&mut state.system.clone(), s, &mut event_weight, |t, _| scales.push(t));
        scales
    });
    let shared = corrected - state.extra();
    let holds = fewer.iter().take(shared).eq(more.iter().take(shared));
    if holds { Ok(()) } else { Err(format!("correction {} moves the scales {fewer:?} to {more:?}", corrected + 1)) }
}

/// The share of showers that do not branch within a range of scales, against plain integration over `ln x` and `ln y`.
pub(super) fn no_emission_probability<E: EvolutionVariable>(parts: Parts, state: &State) -> Result<(), String> {
    let (setup, s) = setting(state);
    let system = &state.system;
    let range = (s / 50.0).max(setup.physics.t_cut());
    let range = range..8.0 * range;
    let context = Context::<E>::new(&setup);
    let scheme = Mops::new(&setup.physics);
    let mut shower = Shower::new(&context, &scheme);
    let mut event_weight = EventWeight::new(Random::new(1, Purpose::Event, 0));
    let no_emission = |_| {
        event_weight.value = 1.0;
        if shower.next(system, range.end.into(), range.start, &mut event_weight).is_none() {
            event_weight.value
        } else {
            0.0
        }
    };
    let found = (0..SHOWERS).map(no_emission).collect::<Moments>().mean();

    let branchers: Vec<Brancher> = Brancher::all(system, true).into_iter().collect();
    let mut rate = || {
        let random = &mut event_weight.random;
        let brancher = branchers[random.below(branchers.len())];
        let limits = context.limits(system, brancher.parents);
        let flavours = brancher.flavours(&system.partons, state.tables.flavours);
        // Splittings and conversions go down to any small x or y, so the map from the unit interval has a tail.
        let depth = (limits.ln_limit::<E>() - range.start.ln()).max(1.0) / 2.0;
        let [(x, for_x), (y, for_y)] =
            [random.uniform(), random.uniform()].map(|u| (u.powf(depth), depth * u.powf(depth - 1.0)));
        let is_inside = x.min(y) > NARROWEST && (brancher.antenna.antenna_type() == AntennaType::IF || x + y < 1.0);
        let point = is_inside.then(|| point(brancher.antenna.antenna_type(), limits.s, x, y))?;
        let point = Some(point.with_masses(brancher.masses(&system.partons)))
            .filter(|point| point.is_allowed(brancher.antenna.antenna_type()))?;
        let t = Some(evolution::scale::<E, f64>(brancher.antenna, point)).filter(|t| range.contains(t))?;
        let branching =
            brancher.branch(state.recoil, system, point, random.azimuth(), flavours[random.below(flavours.len())]);
        let density = |parton| context.pdfs.as_ref().map(|densities| densities.of(parton, t.ln(), Heavy::Vanishing));
        let mut weight = (branchers.len() * flavours.len()) as f64 * for_x * for_y;
        for (parent, heir) in brancher
            .parents
            .iter()
            .map(|&n| &system.partons[n])
            .zip(&branching.daughters)
            .filter(|(parent, _)| parent.incoming)
        {
            weight *= density(heir)?.available()? / density(parent)?.present();
        }
        if state.thresholds {
            weight *= branching.mass_suppression();
        }
        let kernel = (parts.kernel)(brancher.antenna, setup.physics.shower.colour, point) * limits.s / (16.0 * PI * PI);
        let outcome = (weight > 0.0).then(|| (parts.map)(&branching, system))?;
        let is_vetoed = context.has_photon_radiation()
            && context.is_photon_radiation([system, &outcome], brancher.antenna, point)
            && context.history(&outcome).is_some();
        (!is_vetoed).then(|| {
            let factor = scheme.factor(&context, &outcome, AcceptanceThreshold::default(), &mut event_weight.warnings);
            weight * context.alphas(t.ln()) * kernel * factor
        })
    };
    let integral = (0..POINTS).map(|_| rate().unwrap_or(0.0)).collect::<Moments>().mean();
    let expected = (-integral.value).exp();
    let error = (expected * (1.0 - expected) / SHOWERS as f64).sqrt().max(found.error).hypot(expected * integral.error);
    super::agree(
        format_args!("the chance of no branching in {range:?} GeV²"),
        found.value,
        expected,
        5.0 * error / expected,
    )
}
