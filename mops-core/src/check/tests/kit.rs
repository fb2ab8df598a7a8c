//! The test kit passes every kind of process, and catches what is broken on purpose.

use proptest::prelude::*;
use proptest::strategy::ValueTree;

use super::support::*;
use crate::antenna::functions::AntennaFunction;
use crate::check::kit::{self, Failure, Parts, Property, check_parts};
use crate::tables::{Antenna, AntennaType, Flavours, Kind, Tables};
use crate::{Process, Virtuality, process, test_process};

process! { Strahlung: p p -> W H -> e ve tau+ tau- + up to 2 j }
process! { Factory: e+ e- -> Z H -> g g + up to 2 g }
process! { WDecay: W -> q qbar + up to 2 j }

test_process!(four_jets: FourJets);
test_process!(z_and_jet: ZJet, Virtuality);
test_process!(strahlung: Strahlung);
test_process!(factory: Factory);
test_process!(w_decay: WDecay);

process! { PairOfZ: p p -> Z Z + up to 1 j }
process! { WAndZ: p p -> W Z + up to 1 j }
process! { LeptonsAndPhoton: p p -> e+ e- a + up to 1 j }
process! { FourLeptons: p p -> e+ e- mu+ mu- + up to 1 j }
process! { LeptonsAndNeutrinos: p p -> e+ ve mu- vm~ + up to 1 j }
process! { FourQuarks: e+ e- -> W+ W- -> q qbar q qbar + up to 1 j }

/// W + jets with the PDG's quark mixing.
struct Mixed;

impl Process for Mixed {
    type MaxExtra = typenum::U3;

    fn tables() -> &'static Tables {
        Charged::tables().variant(Flavours { light: 5, mixing: Some([true; 6]) }).unwrap()
    }
}

test_process!(pair_of_z: PairOfZ);
test_process!(w_and_z: WAndZ, Virtuality);
test_process!(leptons_and_photon: LeptonsAndPhoton);
test_process!(four_leptons: FourLeptons);
test_process!(leptons_and_neutrinos: LeptonsAndNeutrinos);
test_process!(four_quarks: FourQuarks);
test_process!(mixed: Mixed);

fn failure<P: Process>(parts: Parts, property: Property) -> (Failure, usize) {
    let failure = check_parts::<Pt>(P::tables(), parts, property, 500).unwrap_err();
    let extra = failure.state.as_ref().unwrap().extra();
    (failure, extra)
}

/// No Born has a gluon that could split, so the smallest case has one extra parton.
#[test]
fn a_splitting_kernel_that_is_one_per_cent_off_fails_the_limits() {
    let kernel = |antenna: Antenna, colour, point| {
        antenna.kernel(colour, point) * if antenna.kind() == Kind::Splitting { 1.01 } else { 1.0 }
    };
    let (failure, extra) = failure::<FourJets>(Parts { kernel, ..Parts::REAL }, Property::Limits);
    assert!(failure.reason.contains("FF-split") && extra == 1, "{failure}");
}

#[test]
fn a_kernel_that_is_not_the_showers_fails_unitarity() {
    let kernel = |antenna: Antenna, colour, point| 1.3 * antenna.kernel(colour, point);
    let (failure, extra) = failure::<ThreeJets>(Parts { kernel, ..Parts::REAL }, Property::Unitarity);
    assert!(failure.reason.contains("no branching") && extra == 0, "{failure}");
}

#[test]
fn a_map_that_leaves_the_leptons_behind_fails_the_round_trip() {
    let map = |branching: &crate::antenna::branching::Branching, system: &crate::state::System| {
        let mut outcome = branching.outcome(system);
        if branching.brancher.antenna.antenna_type() == AntennaType::II {
            outcome.colourless = system.colourless;
        }
        outcome
    };
    let (failure, extra) = failure::<DrellYan>(Parts { map, ..Parts::REAL }, Property::RoundTrip);
    assert!(failure.reason.contains("0 clusterings lead back") && extra == 0, "{failure}");
}

#[test]
fn a_jacobian_that_is_a_little_off_for_one_antenna_type_fails() {
    let jacobian = |branching: &crate::antenna::branching::Branching| {
        branching.jacobian.powf(if branching.brancher.antenna.antenna_type() == AntennaType::IF { 1.01 } else { 1.0 })
    };
    let (failure, extra) = failure::<DrellYan>(Parts { jacobian, ..Parts::REAL }, Property::Jacobian);
    assert!(failure.reason.contains("Jacobian of IF") && extra == 1, "{failure}");
}

#[test]
fn its_if_branchings_fill_the_square() {
    let mut runner = proptest::test_runner::TestRunner::deterministic();
    let mut draw = || Choice::any(-2.0).new_tree(&mut runner).unwrap().current().point(AntennaType::IF, 1.0);
    let points: Vec<_> = (0..1000).map(|_| draw()).collect();
    assert!(points.iter().all(|point| point.x < 1.0 && point.y < 1.0));
    let beyond_the_triangle = points.iter().filter(|point| point.x + point.y > 1.0).count();
    assert!((400..600).contains(&beyond_the_triangle), "{beyond_the_triangle}");
}

proptest! {
    #![proptest_config(cases(1000))]

    #[test]
    fn its_states_conserve_momentum(state in prop_oneof![states(0..=4, -3.0), kit::states::<Factory>(0..=9), kit::states::<WDecay>(1..=2)]) {
        let sum = |particles: Vec<crate::Particle>| [0, 1, 2, 3].map(|mu| particles.iter().map(|p| p.momentum[mu]).sum::<f64>());
        let incoming = sum(state.incoming());
        let outgoing = sum(state.outgoing());
        approx::assert_relative_eq!(incoming[..], outgoing[..], epsilon = 1e-10 * incoming[0]);
    }
}
