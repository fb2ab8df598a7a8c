//! The mass of c and b quarks in `g → Q Q̄`. The test kit checks that `M` keeps its soft and collinear limits with it.

use approx::assert_relative_eq;

use super::support::At::{Beam, Jet};
use super::support::*;
use crate::antenna::thresholds::pair_suppression;
use crate::history::History;
use crate::numeric::statistics::Moments;
use crate::numeric::workers::Serial;
use crate::setup::physics::Physics;
use crate::tables::{GLUON, Id};
use crate::{Event, Process};

#[test]
fn the_suppression_is_the_integral_of_the_massive_splitting_function() {
    for (quark, mass) in [(4, 1.5), (-5, 4.8)] {
        for s in [4.1, 6.0, 50.0, 1e4].map(|ratio| ratio * mass * mass) {
            let splitting = |m: f64| {
                let beta = (1.0 - 4.0 * m * m / s).sqrt();
                let function = |z: f64| z * z + (1.0 - z).powi(2) + 2.0 * m * m / s;
                integral((1.0 - beta) / 2.0, beta.midpoint(1.0), 2000, function)
            };
            assert_relative_eq!(pair_suppression(quark, s), splitting(mass) / splitting(0.0), max_relative = 1e-6);
        }
        assert_relative_eq!(pair_suppression(quark, 3.99 * mass * mass), 0.0);
    }
}

/// `M` with thresholds, over `M` without.
fn suppression(partons: &[(Id, At)]) -> f64 {
    let [with, without] = [true, false].map(|thresholds| {
        let context = context::<DrellYan, Pt>(&defaults::<DrellYan>().with(|own| own.shower.thresholds = thresholds));
        node(&context, &z_with(partons)).me2()
    });
    with / without
}

/// The pair has a mass of 6 GeV, which is enough for charm and not for bottom.
#[test]
fn only_a_pair_from_an_outgoing_gluon_is_suppressed() {
    let [first, second] = [0.0, 2.0 * 0.1_f64.asin()].map(|phi| Jet(30.0, 0.0, phi));
    let from_a_gluon = |quark: Id| suppression(&[(2, Beam(0)), (-quark, first), (quark, second), (-2, Beam(1))]);
    assert_relative_eq!(from_a_gluon(3), 1.0);
    assert_relative_eq!(from_a_gluon(4), pair_suppression(4, 36.0), max_relative = 1e-3);
    // What is left is the history in which the incoming u and ū come from gluons and b quarks.
    assert!(from_a_gluon(5) < 0.01);
    assert_relative_eq!(suppression(&[(5, first), (GLUON, Beam(0)), (GLUON, Beam(1)), (-5, second)]), 1.0);
}

/// The share of events with a c pair and with a b pair besides the quarks at the ends of the colour order, which are the
/// Z boson's.
fn secondary_pairs(physics: &Physics, events: u64) -> [Moments; 2] {
    let mut shares = [Moments::default(); 2];
    let source = engine::<Pt>(setup(ThreeJets::tables(), physics)).warm_up(1, &Serial).unwrap();
    source.generate(0..events, &mut |event: &Event| {
        for (share, quark) in shares.iter_mut().zip([4, 5]) {
            share.add(f64::from(event.partons[1..].iter().any(|parton| parton.id == quark)));
        }
    });
    shares
}

/// ALEPH has 3.26 ± 0.48 % for charm (hep-ex/0302003) and 0.277 ± 0.071 % for bottom (CERN-EP/98-103).
/// 100 000 events fix ours to 2 and 7 % of themselves.
#[test]
fn z_decays_have_the_measured_rates_of_heavy_pairs_within_a_factor_2() {
    let shares = secondary_pairs(&defaults::<ThreeJets>(), 100_000).map(|share| share.mean());
    println!("g → c c̄ and g → b b̄: {shares:?}");
    for (share, measured) in shares.into_iter().zip([0.0326, 0.00277]) {
        assert!((0.5..2.0).contains(&(share.value / measured)), "{share:?}");
    }
}

/// Without thresholds, about a hundred of these events have one.
#[test]
fn a_collision_under_the_threshold_has_no_secondary_b_pair() {
    let pairs = |thresholds| {
        let physics = defaults::<ThreeJets>().with(|own| {
            own.collision.sqrt_s = 9.5;
            own.shower.thresholds = thresholds;
            own.sampling.warm_up_points = 5000;
        });
        secondary_pairs(&physics, 30_000).map(|share| share.sum)
    };
    let [charm, bottom] = pairs(true);
    let [_, massless] = pairs(false);
    assert!(charm > 0.0 && bottom == 0.0 && massless > 50.0, "{charm}, {bottom}, {massless}");
}
