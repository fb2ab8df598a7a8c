//! The channels and diagrams of processes from the table of all vertices. The core's tests check their amplitudes.

use mops_process::tables::{Boson, Exchange, Flavours, Id, Tables};
use mops_process::tables_of;

fn has_channel(tables: &Tables, flavours: &[Id]) -> bool {
    tables.channels.iter().any(|channel| channel.flavours == flavours)
}

/// The numbers of diagrams are those of Bardin et al., arXiv:hep-ph/9709270, which names each process by its own.
#[test]
fn four_fermion_processes_have_their_known_numbers_of_diagrams() {
    let diagrams = |spec: &str| {
        let tables = tables_of(spec).unwrap();
        tables.diagrams(&tables.channels[0]).len()
    };
    assert_eq!(diagrams("e+ e- -> W+ W- -> u d~ mu- vm~"), 3);
    assert_eq!(diagrams("e+ e- -> u d~ mu- vm~"), 10);
    assert_eq!(diagrams("e+ e- -> u d~ s c~"), 11);
    assert_eq!(diagrams("e+ e- -> u d~ e- ve~"), 20);
    assert_eq!(diagrams("e+ e- -> mu+ mu- u u~"), 24);
    assert_eq!(diagrams("e+ e- -> e+ e- u u~"), 48);
    assert_eq!(diagrams("e+ e- -> u u~ d d~ QCD=0"), 43 - 8);
}

#[test]
fn a_pair_of_w_has_its_s_channel_and_both_t_channels() {
    let topologies = tables_of("p p -> W+ W-").unwrap().topologies();
    let found: Vec<_> = topologies.iter().map(|one| (one.propagators[0].legs, one.propagators[0].particle)).collect();
    let [photon, z] = [Boson::Photon, Boson::Z].map(Exchange::Boson);
    assert_eq!(found, [(0b0110, Exchange::Quark), (0b1010, Exchange::Quark), (0b1100, photon), (0b1100, z)]);
}

#[test]
fn the_born_has_the_lowest_electroweak_order_unless_the_spec_says_otherwise() {
    let specs = ["p p -> W+ W+ j j", "p p -> W+ W+ j j QCD=0", "p p -> H H j j", "p p -> H j j", "p p -> H j j QCD=0"];
    assert_eq!(specs.map(|spec| tables_of(spec).unwrap().born_power()), [2, 0, 0, 4, 0]);
}

#[test]
fn four_flavours_keep_a_b_that_the_spec_names_and_add_none() {
    for spec in ["e+ e- -> Z -> b b~ + up to 2 j", "e+ e- -> b b~ + up to 2 j"] {
        let five = tables_of(spec).unwrap();
        let four = five.variant(Flavours { light: 4, mixing: None }).unwrap();
        assert!(has_channel(five, &[5, 5, -5, -5]) && !has_channel(four, &[5, 5, -5, -5]), "{spec}");
        assert!(has_channel(four, &[4, 5, -4, -5]) && !has_channel(four, &[4, 4, -4, -4]), "{spec}");
    }
}

/// These have six partons in every crossing, and lie near the limits on the size.
#[test]
fn the_largest_processes_fit_the_tables() {
    for spec in ["p p -> W j j QCD=0 + up to 2 j", "p p -> H H H j j j j", "p p -> H Z j j QCD=0 + up to 2 j"] {
        assert!(tables_of(spec).unwrap().codes.len() > 2000, "{spec}");
    }
    let mixing = Flavours { light: 5, mixing: Some([true; 6]) };
    assert!(tables_of("p p -> W H H + up to 4 j").unwrap().variant(mixing).unwrap().codes.len() > 2000);
}
