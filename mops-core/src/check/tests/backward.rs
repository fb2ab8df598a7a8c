//! Backward evolution with real densities: the rate of every branching, and the weight of a non-shower state.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use super::support::*;
use crate::Process;
use crate::antenna::branching::Brancher;
use crate::antenna::evolution::{self, EvolutionVariable, Virtuality};
use crate::antenna::functions::AntennaFunction;
use crate::hard::{Sudakov, Weighting, warm_up};
use crate::history::History;
use crate::kinematics::Momentum;
use crate::numeric::statistics::Moments;
use crate::numeric::workers::Serial;
use crate::setup::context::Context;
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::{Mops, NoEmission};
use crate::state::{Parton, System, crossed};
use crate::tables::{Antenna, AntennaType, GLUON, Id, Kind};

/// Above all thresholds, in GeV².
const RANGE: [f64; 2] = [100.0, 2500.0];

/// Partons in colour order: a momentum fraction for an incoming one, signed by its beam, or 0 for an outgoing one. An
/// uncorrected shower needs no more of a state than that.
fn system(partons: &[(Id, f64)]) -> System {
    let parton = |(&(id, fraction), n): (&(Id, f64), i32)| match fraction {
        0.0 => Parton::outgoing(id, Momentum::cylindrical(0.0, 60.0, 0.5, f64::from(n))),
        _ => Parton::massless(id, true, Momentum::polar(3500.0 * fraction.abs(), fraction.signum(), 0.0)),
    };
    System { partons: partons.iter().zip(0..).map(parton).collect(), ..System::default() }
}

/// `∫ (αs/4π) C ā R dx dy` over the range of scales, for all flavours of one brancher.
fn rate<E: EvolutionVariable>(context: &Context<E>, system: &System, brancher: Brancher) -> f64 {
    let antenna_type = brancher.antenna.antenna_type();
    let kind = brancher.antenna.kind();
    let parents = brancher.parents.map(|n| system.partons[n]);
    let xf = |id: Id, fraction: f64, t: f64| {
        let slot = if id == GLUON { 5 } else { usize::try_from(5 + crossed(id)).unwrap() };
        if fraction < 1.0 { NNPDF.xf(fraction.ln(), t.ln())[slot].max(0.0) } else { 0.0 }
    };
    let density = |x: f64, y: f64| {
        let point = point(antenna_type, parents[0].p.invariant(parents[1].p), x, y);
        let t = evolution::scale::<E, f64>(brancher.antenna, point);
        let z = point.z;
        if z <= 0.0 || !(RANGE[0]..=RANGE[1]).contains(&t) {
            return 0.0;
        }
        let stretch = if antenna_type == AntennaType::IF { 1.0 / z } else { ((1.0 - x) / (z * (1.0 - y))).sqrt() };
        let ratio = |parent: Parton, id, stretch: f64| {
            let fraction = parent.p.energy() / 3500.0;
            xf(id, fraction * stretch, t) / xf(parent.id, fraction, t)
        };
        let first = |&flavour: &Id| match kind {
            Kind::QuarkFromGluon => ratio(parents[0], GLUON, stretch),
            Kind::GluonFromQuark => ratio(parents[0], -flavour, stretch),
            _ => ratio(parents[0], parents[0].id, stretch),
        };
        let second =
            if antenna_type == AntennaType::II { ratio(parents[1], parents[1].id, 1.0 / (z * stretch)) } else { 1.0 };
        let densities =
            brancher.flavours(&system.partons, context.tables.flavours).iter().map(first).sum::<f64>() * second;
        context.alphas(t.ln()) / (4.0 * PI)
            * brancher.antenna.function(context.physics.shower.colour, point)
            * densities
    };
    let logistic = |a: f64| 1.0 / (1.0 + (-a).exp());
    integral(-12.0, 8.0, 811, |a| {
        integral(-12.0, 8.0, 787, |b| {
            // For II these two cover the triangle, and for IF the square.
            let y = logistic(b);
            let x_max = if antenna_type == AntennaType::II { 1.0 - y } else { 1.0 };
            let x = x_max * logistic(a);
            density(x, y) * x * (1.0 - x / x_max) * y * (1.0 - y)
        })
    })
}

/// The shower goes on after each branching as if none had happened. 400 000 showers show an error of 6 % in the rate of
/// the rarest type, and of 4 % in the chance of no branching at all.
fn assert_rates<E: EvolutionVariable>() {
    let context = context::<DrellYan, E>(&as_in_the_paper::<DrellYan>());
    let mut shower = Shower::new(&context, &*PLAIN);
    let mut types = std::collections::BTreeSet::new();
    for partons in [
        &[(1, -0.01), (-2, 0.05)][..],
        &[(GLUON, 0.03), (GLUON, -0.02)],
        &[(3, 0.02), (GLUON, -0.1), (-1, 0.0)],
        &[(2, 0.01), (GLUON, 0.0), (GLUON, -0.04), (-2, 0.0)],
        &[(1, 0.0), (-5, 0.02), (2, -0.2), (-2, 0.0)],
    ] {
        let system = system(partons);
        let mut expected = BTreeMap::<Antenna, f64>::new();
        Brancher::all(&system, true)
            .into_iter()
            .for_each(|brancher| *expected.entry(brancher.antenna).or_default() += rate(&context, &system, brancher));
        let mut found = BTreeMap::<Antenna, Moments>::new();
        let mut no_emission = Moments::default();
        for number in 0..400_000 {
            let mut event_weight = EventWeight::new(random(number));
            let mut t = RANGE[1];
            let mut counts = BTreeMap::<Antenna, f64>::new();
            while let Some((next, branching)) = shower.next(&system, t.into(), RANGE[0], &mut event_weight) {
                *counts.entry(branching.brancher.antenna).or_default() += event_weight.value;
                t = next;
            }
            for &antenna in expected.keys() {
                found.entry(antenna).or_default().add(counts.get(&antenna).copied().unwrap_or(0.0));
            }
            if number < 200_000 {
                event_weight.value = 100.0;
                no_emission.add(
                    if shower.trial_shower(
                        &NoEmission { system: system.clone(), from: RANGE[1], to: RANGE[0], factor: 0.0 },
                        Heavy::Frozen,
                        &mut event_weight,
                    ) {
                        event_weight.value / 100.0
                    } else {
                        0.0
                    },
                );
            }
        }
        for (antenna, &rate) in &expected {
            assert_agree(found[antenna].mean(), exactly(rate), 0.06);
        }
        assert_agree(no_emission.mean(), exactly((-expected.values().sum::<f64>()).exp()), 0.04);
        types.extend(expected.into_keys());
    }
    assert_eq!(types.len(), 12);
}

#[test]
#[ignore = "validation"]
fn every_branching_has_the_rate_of_its_kernel_in_transverse_momentum() {
    assert_rates::<Pt>();
}

#[test]
#[ignore = "validation"]
fn every_branching_has_the_rate_of_its_kernel_in_virtuality() {
    assert_rates::<Virtuality>();
}

/// Both are `u ū → Z g` with running αs, real densities and Sudakov factors, reached in two unrelated ways. Each bin in
/// the scale shows an error of 6 %; the ratio of densities in the Sudakov factor alone is a larger effect than that.
#[test]
#[ignore = "validation"]
fn non_shower_states_weigh_as_the_first_branchings_that_they_complete() {
    const TRIES: u64 = 1_500_000;
    let physics = defaults::<DrellYan>().with(|own| {
        own.method.ceiling = Some(0.5);
        own.method.corrected = 1;
        own.sampling.warm_up_points = 50_000;
    });
    let setup = setup(DrellYan::tables(), &physics);
    let scheme = Mops::new(&physics);
    let weighting = Weighting { sudakov: Sudakov::TrialShowers, bias: &|_, _, _| 1.0 };
    let (samples, _) = warm_up::<Pt>(&setup, &scheme, weighting, 1, &Serial);
    let context = Context::<Pt>::new(&setup);
    let mut shower = Shower::new(&context, &scheme);
    let wanted = |system: &System| system.incoming().all(|parton| parton.id.abs() == 2);
    let mut histogram = |extra: usize, tries: u64| {
        let sample = &samples[extra];
        let mut bins = [Moments { count: tries, ..Moments::default() }; 4];
        let unit = sample.sigma.value;
        for number in 0..tries {
            let mut event_weight = EventWeight::new(random(number));
            let mut entry = || {
                let (state, _) = sample
                    .phase_space
                    .hard_state(&mut shower, weighting, unit, &mut event_weight)
                    .filter(|(state, _)| wanted(&state.system))?;
                if extra == 1 {
                    return (state.start < state.system.colourless.mass_squared()).then_some((state.start, 1.0));
                }
                let (t, branching) =
                    shower.next(&state.system, state.start.into(), physics.t_cut(), &mut event_weight)?;
                let node = node(&context, &Some(branching.outcome(&state.system)).filter(wanted)?);
                let remainder = scheme.correction.shares(&node).non_shower;
                Some((t, remainder / (node.me2() - remainder)))
            };
            if let Some((t, factor)) = entry() {
                let bin = [16.0, 100.0, 900.0].partition_point(|&edge| edge < t);
                let weight = factor * unit * event_weight.value;
                bins[bin] += Moments { count: 0, sum: weight, squares: weight * weight };
            }
        }
        bins
    };
    for (non_shower, reweighted) in histogram(1, TRIES).into_iter().zip(histogram(0, TRIES)) {
        assert_agree(non_shower.mean(), reweighted.mean(), 0.06);
    }
}
