//! The Borns of general processes: their phase space, the cuts on photons, and resonances.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::support::*;
use crate::hard::{BornSpace, Channels, CoreProcesses, Resonances};
use crate::history::History;
use crate::kinematics::{Momentum, Rambo, velocity};
use crate::model::PICOBARN;
use crate::numeric::statistics::{Estimate, Moments};
use crate::numeric::workers::Serial;
use crate::setup::context::Context;
use crate::setup::physics::{Isolation, PhotonCuts, Physics};
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::{AcceptanceThreshold, Mops, Scheme, Uncorrected};
use crate::state::event::Event;
use crate::state::warnings::Warnings;
use crate::state::{Colourless, Parton, System, chains};
use crate::tables::{GLUON, Tables};

const FOUR_QUARKS: &str = "e+ e- -> W+ W- -> q qbar q qbar + up to 1 j";

fn tables(spec: &str) -> &'static Tables {
    crate::tables_of(spec).unwrap()
}

/// The integral of a function over phase space, with grids that have adapted to something else.
fn integrate(tables: &'static Tables, extra: usize, function: impl Fn(&System) -> f64) -> Estimate {
    let physics = Physics::defaults(tables).with(|own| own.born.mass_min = 0.2);
    let mut channels = Channels::with_extra(tables, &physics, extra);
    let mut random = random(0);
    for _ in 0..3 {
        let drawn = (0..4000).filter_map(|_| channels.draw(&mut random));
        let weight = |point: &System| function(point) * point.partons[1].p.energy() / channels.density(point);
        let points: Vec<_> = drawn.map(|(point, cells)| (weight(&point), cells)).collect();
        channels.adapt(&points);
    }
    let weight = |_| channels.draw(&mut random).map_or(0.0, |(point, _)| function(&point) / channels.density(&point));
    (0..120_000).map(weight).collect::<Moments>().mean()
}

fn massless_volume(sqrt_s: f64, particles: usize) -> f64 {
    Rambo::new(sqrt_s, particles, 1).unwrap().volume()
}

/// In flat phase space each of n particles has the mean energy √s/n, in any direction.
#[test]
fn without_hadron_beams_the_channels_have_the_volume_and_the_shape_of_flat_phase_space() {
    for (spec, extra, particles) in [
        (FOUR_QUARKS, 0, 4),
        (FOUR_QUARKS, 1, 5),
        ("e+ e- -> u u~ a + up to 1 j", 1, 4),
        ("e+ e- -> e+ ve u~ d", 0, 4),
        ("H -> e+ e- u u~", 0, 4),
    ] {
        let tables = tables(spec);
        let sqrt_s = Physics::defaults(tables).collision.sqrt_s;
        let flux = if tables.beams.is_some() { 2.0 * sqrt_s * sqrt_s } else { 2.0 * sqrt_s };
        let found = integrate(tables, extra, |point| {
            let [energy, _, _, pz] = point.partons[0].p.0;
            flux * particles as f64 * energy / sqrt_s * (1.0 + 0.5 * pz / energy)
        });
        assert_agree(found, exactly(massless_volume(sqrt_s, particles)), 0.08);
    }
}

/// Over its volume and the flux, `d ln ξ_a d ln ξ_b dΦ/(2ŝ)` leaves `d ln ŝ dy`, where y has the range `ln(s/ŝ)`.
#[test]
fn with_hadron_beams_the_channels_have_the_volume_of_flat_phase_space() {
    type Volume = fn(f64) -> f64;
    let two_w: Volume = |s| velocity(s, [80.419_002_445_756; 2]) / (8.0 * PI);
    let higgs_and_two: Volume = |s| {
        integral(0.0, (s.sqrt() - 125.0).powi(2), 100, |pair| velocity(s, [125.0, pair.sqrt()])) / (128.0 * PI.powi(3))
    };
    let cases: [(_, _, Volume); 5] = [
        ("p p -> W+ W-", 0, two_w),
        ("p p -> H j j QCD=0", 0, higgs_and_two),
        ("p p -> a j + up to 1 j", 0, |s| massless_volume(s.sqrt(), 2)),
        ("p p -> a a + up to 1 j", 1, |s| massless_volume(s.sqrt(), 3)),
        ("p p -> e+ e- mu+ mu-", 0, |s| massless_volume(s.sqrt(), 4)),
    ];
    let masses = 200.0..2000.0_f64;
    let expected = (7000.0 / masses.start).ln().powi(2) * 2.0 - (7000.0 / masses.end).ln().powi(2) * 2.0;
    for (spec, extra, volume) in cases {
        let found = integrate(tables(spec), extra, |point| {
            let total: Momentum = point.incoming().map(|parton| parton.p).sum();
            let s = total.dot(total);
            if masses.contains(&s.sqrt()) { 2.0 * s / volume(s) * (1.0 + 0.5 * total.rapidity().tanh()) } else { 0.0 }
        });
        assert_agree(found, exactly(expected), 0.08);
    }
}

/// Wide bosons let RAMBO converge. The first process has identical quarks, and the second photons that need the window.
#[test]
fn born_cross_sections_are_those_of_flat_phase_space_to_8_percent() {
    for (spec, has_window) in [("e+ e- -> W+ W- -> q qbar q qbar", false), ("e+ e- -> mu+ mu- u u~", true)] {
        let tables = tables(spec);
        let physics = Physics::defaults(tables).with(|own| {
            own.model.w_width = 40.0;
            own.model.z_width = 40.0;
            own.born.mass_min = 50.0;
            own.sampling.warm_up_points = 5000;
        });
        let sqrt_s = physics.collision.sqrt_s;
        let context = Context::<Pt>::new(&setup(tables, &physics));
        let rambo = Rambo::new(sqrt_s, 4, 1).unwrap();
        let unit = PICOBARN * rambo.volume() / (2.0 * sqrt_s * sqrt_s);
        let weight = |momenta: Vec<[f64; 4]>| {
            let momenta: Vec<Momentum> = momenta.into_iter().map(Momentum).collect();
            let (leptons, quarks) = momenta.split_at(4 - tables.born_partons);
            if has_window && [leptons, quarks].iter().any(|pair| pair[0].invariant(pair[1]) < 50.0 * 50.0) {
                return 0.0;
            }
            let colourless = Colourless::new(0, &[&Momentum::beams(sqrt_s).map(|p| p * -1.0), leptons].concat());
            let me2 = tables.channels.iter().map(|channel| {
                let partons = channel.flavours.iter().zip(quarks).map(|(&id, &p)| Parton::outgoing(id, p)).collect();
                context.amplitudes.double.unlabelled(channel, &System { partons, colourless }, 0.13)
            });
            unit * me2.sum::<f64>()
        };
        let flat = rambo.take(60_000).map(weight).collect::<Moments>().mean();
        let generator = engine::<Pt>(setup(tables, &physics)).warm_up(1, &Serial).unwrap();
        assert_agree(generator.integrals().samples[0], flat, 0.08);
    }
}

/// The cone of radius 0.4 around 50 GeV may hold 1.263 GeV within 0.2, and 2.829 GeV within 0.3.
#[test]
fn the_smooth_cone_sums_the_partons_within_each_distance() {
    let tables = tables("p p -> a j + up to 1 j");
    let cuts = Physics::defaults(tables).born.photons;
    let state = |photon: [f64; 2], partons: &[[f64; 2]]| System::<f64> {
        partons: partons
            .iter()
            .map(|&[pt, r]| Parton::outgoing(GLUON, Momentum::cylindrical(0.0, pt, 1.0, r)))
            .collect(),
        colourless: Colourless::new(0, &[Momentum::cylindrical(0.0, photon[0], photon[1], 0.0)]),
    };
    let cases: [(&[[f64; 2]], _, _); 6] = [
        (&[[100.0, 0.41]], true, true),
        (&[[1.26, 0.2]], true, false),
        (&[[1.27, 0.2]], false, false),
        (&[[1.6, -0.3], [1.2, 0.2]], true, false),
        (&[[1.7, -0.3], [1.2, 0.2]], false, false),
        (&[[0.01, 0.001]], false, false),
    ];
    for (partons, smooth, fixed) in cases {
        let system = state([50.0, 1.0], partons);
        assert_eq!(cuts.accept(tables, &system), smooth, "{partons:?}");
        assert_eq!(PhotonCuts { isolation: Isolation::Fixed, ..cuts }.accept(tables, &system), fixed);
    }
    let passes = [[20.1, -2.49], [19.9, 0.0], [50.0, -2.51]].map(|photon| cuts.accept(tables, &state(photon, &[])));
    assert_eq!(passes, [true, false, false]);
}

#[test]
fn a_state_whose_photons_fail_is_left_to_the_plain_shower() {
    let tables = tables("p p -> a a + up to 2 j");
    let physics = Physics::defaults(tables).with(|own| own.born.photons.dr = 1.5);
    let context = Context::<Pt>::new(&setup(tables, &physics));
    let scheme = Mops::new(&physics);
    let strategy = states_of(&[tables], &(1..=2), -2.0);
    let mut runner = TestRunner::new(cases(1));
    let mut uncorrected = 0;
    let mut corrected = 0;
    for _ in 0..1000 {
        let system = strategy.new_tree(&mut runner).unwrap().current().system;
        let node = node(&context, &system);
        // With a threshold, a shortcut rejects a corrected state early.
        let [full, early] = [0.0, 0.9].map(|factor| {
            scheme.factor(&context, &system, AcceptanceThreshold { factor, shower: 0.0 }, &mut Warnings::default())
        });
        if physics.born.photons.accept(tables, &system) {
            corrected += usize::from(full > 0.0 && (full - 1.0).abs() > 0.1);
            continue;
        }
        assert!(scheme.hard_weight(&node, &mut EventWeight::new(random(0))).is_none());
        if node.clusterings().any(|edge| scheme.weight_above(edge.parent, edge.t) > 0.0) {
            assert_relative_eq!([full, early][..], [1.0; 2][..]);
            uncorrected += 1;
        }
    }
    assert!(uncorrected > 10 && corrected > 10, "{uncorrected} and {corrected}");
}

/// Each resonance of the record, with all that the shower has made of it, has the mass of one of the Born's quark pairs.
#[test]
fn the_shower_keeps_the_mass_of_each_resonance() {
    for (spec, count) in [(FOUR_QUARKS, 2), ("p p -> H j j QCD=0", 1)] {
        let tables = tables(spec);
        for &recoil in Recoil::available(tables) {
            let physics = Physics::defaults(tables).with(|own| own.shower.recoil = recoil);
            let setup = setup(tables, &physics);
            let context = Context::<Pt>::new(&setup);
            let plain = Uncorrected::new(&physics);
            let mut shower = Shower::new(&context, &plain);
            let space = BornSpace::new(tables, &physics);
            let cores = CoreProcesses::new(&setup, 0);
            let mut event_weight = EventWeight::new(random(0));
            let mut with_new_quarks = 0;
            for _ in 0..3000 {
                let Some(point) = space.point(&mut event_weight.random) else { continue };
                let mut system = cores.state(event_weight.random.below(cores.len()), &point);
                let pairs = chains(&system.partons).map(|chain| &system.partons[chain]);
                let outgoing = pairs.filter(|pair| pair.iter().all(|parton| !parton.incoming));
                let before: Vec<f64> = outgoing.map(|pair| pair[0].p.invariant(pair[1].p)).collect();
                let mut resonances = Resonances::of(&context, &system);
                shower.run(&mut system, 1e4, &mut event_weight, |_, system| resonances.follow(system));
                let mut event = Event::default();
                event.set_particles(tables, physics.collision.beams, physics.collision.sqrt_s, &system);
                resonances.record(tables, &system, &mut event);
                assert!(tables.hadronic || event.resonances.len() == count);
                for partons in event.resonances.iter().map(|resonance| resonance.partons.as_ref().unwrap()) {
                    let p: Momentum = partons.iter().map(|&n| Momentum(event.partons[n].momentum)).sum();
                    assert!(before.iter().any(|s| (p.dot(p) / s - 1.0).abs() < 1e-7), "{} {before:?}", p.dot(p));
                    with_new_quarks += usize::from(partons.iter().filter(|&&n| event.partons[n].id != 21).count() > 2);
                }
            }
            assert!(with_new_quarks > 10, "{spec}: {with_new_quarks}");
        }
    }
}
