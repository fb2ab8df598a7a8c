//! What global recoil is for, and how accurate its maps are next to a limit.

use std::f64::consts::TAU;

use proptest::prelude::*;

use super::support::*;
use crate::Process;
use crate::antenna::branching::Brancher;
use crate::antenna::functions::Colour;
use crate::check::kit::limits::leading_colour;
use crate::history::{History, Node};
use crate::kinematics::Momentum;
use crate::state::System;
use crate::tables::{CrossedFlavour, GLUON};

/// A boson mass so large that gluons of 1 GeV are soft over many units of rapidity.
const MASS: f64 = 1e4;

/// Emits a soft gluon near this transverse momentum and rapidity, from the antenna between the first two partons.
fn emit(recoil: Recoil, system: &System, pt: f64, rapidity: f64, phi: f64) -> System {
    let brancher = Brancher::all(system, false)[0];
    let [i, k] = brancher.momenta(&system.partons);
    let wanted = Momentum::cylindrical(0.0, pt, rapidity, 0.0);
    let s = i.invariant(k);
    let point = point(brancher.antenna.antenna_type(), s, i.invariant(wanted) / s, k.invariant(wanted) / s);
    brancher.branch(recoil, system, point, phi, GLUON).outcome(system)
}

/// The transverse momentum of the last gluon in a chain, to the axis of the quarks at its ends.
fn last_gluon_pt(system: &System) -> f64 {
    let [quark, gluon, antiquark] =
        [0, system.partons.len() - 2, system.partons.len() - 1].map(|n| system.partons[n].p);
    (quark.invariant(gluon) * gluon.invariant(antiquark) / quark.invariant(antiquark)).sqrt()
}

/// `R` of a state with two gluons, with leading-colour amplitudes and the first emission corrected.
fn leading_colour_factor(node: &Node<f64, Pt>) -> f64 {
    let ordered = node.clusterings().filter(|edge| edge.parent.edges().all(|(first, _)| first > edge.t));
    leading_colour(node) / ordered.map(|edge| edge.kernel * leading_colour(edge.parent)).sum::<f64>()
}

/// A gluon of 1 GeV at rapidity −5 is followed by one of 0.9 GeV at rapidity 1, in 12 azimuths. These are the largest
/// relative change of the first one's transverse momentum, and the largest distance of `R` from 1.
fn after_a_far_gluon<P: Process>(recoil: Recoil, quarks: [CrossedFlavour; 2]) -> [f64; 2] {
    let context = context::<P, Pt>(&defaults::<P>().with(|own| {
        own.shower.recoil = recoil;
        own.shower.colour = Colour::Leading;
    }));
    let one_gluon = emit(recoil, &born(P::tables(), &quarks, MASS, 1.0, 0.0), 1.0, -5.0, 0.0);
    (0..12).fold([0.0; 2], |[change, distance], step| {
        let two_gluons = emit(recoil, &one_gluon, 0.9, 1.0, TAU * f64::from(step) / 12.0);
        [
            change.max((last_gluon_pt(&two_gluons) / last_gluon_pt(&one_gluon) - 1.0).abs()),
            distance.max((leading_colour_factor(&node(&context, &two_gluons)) - 1.0).abs()),
        ]
    })
}

fn in_both_kinds_of_collision(recoil: Recoil) -> [[f64; 2]; 2] {
    [
        after_a_far_gluon::<Gluons>(recoil, [(2, false), (-2, false)]),
        after_a_far_gluon::<DrellYan>(recoil, [(2, true), (-2, true)]),
    ]
}

/// The matrix element emits such gluons independently (Dasgupta et al., arXiv:1805.09327).
#[test]
fn a_far_gluon_leaves_the_first_one_alone_under_global_recoil() {
    for [change, distance] in in_both_kinds_of_collision(Recoil::Global) {
        assert!(change < 0.01 && distance < 0.02, "pT changes by {change}, and R is {distance} from 1");
    }
}

/// `R` is infinite where the recoil leaves no ordered history.
#[test]
fn a_far_gluon_kicks_the_first_one_under_local_recoil() {
    for [change, distance] in in_both_kinds_of_collision(Recoil::Local) {
        assert!(change > 0.5 && distance > 0.4, "pT changes by {change}, and R is {distance} from 1");
    }
}

proptest! {
    #![proptest_config(cases(2000))]

    /// A map that took the gluon or the recoil as a difference of hard momenta would keep three digits of these.
    #[test]
    fn a_very_soft_gluon_is_made_and_undone_to_rounding(case in states(0..=2, -2.0), choice in Choice::any(-1.0)) {
        let brancher = choice.brancher(&case.system, false);
        let soft = Choice { x: 1e-13 * choice.x, y: 1e-13 * choice.y, ..choice };
        let (made, branching) = soft.at(brancher, Recoil::Global, &case.system);
        let mut outcome = case.system.clone();
        let position = branching.apply(&mut outcome);
        let daughters = [branching.daughters[0].p, outcome.partons[position].p, branching.daughters[1].p];
        let found = Recoil::Global.map(brancher.antenna, &outcome, &[]).preimage(brancher.antenna, daughters);
        for (found, made) in [(found.point.x, made.x), (found.point.y, made.y), (found.jacobian, branching.jacobian)] {
            prop_assert!((found / made - 1.0).abs() < 1e-8, "{found} is not {made}");
        }
    }

    /// The daughters' momenta fix their parents to rounding, although they fix their own invariant to four digits only.
    #[test]
    fn a_very_collinear_gluon_gives_its_parents_back(case in states(0..=2, -2.0), choice in Choice::any(-1.0), along_i: bool) {
        let brancher = choice.brancher(&case.system, false);
        let collinear = if along_i { Choice { x: 1e-12, ..choice } } else { Choice { y: 1e-12, ..choice } };
        let branching = collinear.at(brancher, Recoil::Global, &case.system).1;
        let mut outcome = case.system.clone();
        let position = branching.apply(&mut outcome);
        let daughters = [branching.daughters[0].p, outcome.partons[position].p, branching.daughters[1].p];
        let preimage = Recoil::Global.map(brancher.antenna, &outcome, &[]).preimage(brancher.antenna, daughters);
        let parents = Recoil::Global.map(brancher.antenna, &outcome, &[]).cluster(brancher.antenna, daughters, &preimage).momenta;
        for (found, made) in parents.into_iter().zip(brancher.momenta(&case.system.partons)) {
            prop_assert!((found - made).0.iter().all(|miss| miss.abs() < 1e-8 * made.energy()), "{found:?} is not {made:?}");
        }
    }
}
