//! The amplitudes from the table of all vertices: their gauge cancellations, and their agreement with the boson legs.

use approx::assert_relative_eq;
use proptest::prelude::*;

use super::support::*;
use crate::amplitude::Amplitudes;
use crate::kinematics::{Momentum, rambo};
use crate::model::Model;
use crate::state::{self, Colourless, Parton, System};
use crate::tables::{BOTTOM, Coupling, Id, Tables};
use crate::{Process, tables_of};

/// Widths spoil the gauge cancellations.
fn amplitudes(tables: &'static Tables) -> Amplitudes {
    Amplitudes::new(tables, &Model { z_width: 0.0, w_width: 0.0, higgs_width: 0.0, ..Model::default() }, 1.0)
}

/// The collision of the first two of these crossed partons. The outgoing particles have the same directions at any energy,
/// and the sum of their `|p|` is `energy`.
fn collision(tables: &Tables, partons: &[Id], energy: f64) -> System {
    let colourless = tables.colourless[0];
    let mut momenta = vec![Momentum::default(); colourless.len() + partons.len() - 2];
    rambo(energy, &mut momenta, &mut random(1));
    let mass = |id: Id| Model::default().mass(id.into()) + Model::default().parton_mass(tables, id);
    for (p, id) in momenta.iter_mut().zip(colourless.iter().map(|&(id, _)| id).chain(partons[2..].iter().copied())) {
        p.0[0] = p.energy().hypot(mass(id));
    }
    let beams = Momentum::beams(momenta.iter().map(|p| p.energy()).sum());
    let all = beams.iter().chain(&momenta[colourless.len()..]).zip(partons).enumerate();
    System {
        partons: all.map(|(n, (&p, &id))| Parton { id, incoming: n < 2, p, mass: mass(id) }).collect(),
        colourless: Colourless::new(0, &momenta[..colourless.len()]),
    }
}

fn squared(amplitudes: &Amplitudes, tables: &Tables, mut system: System) -> f64 {
    let channel = tables.channel(&mut system.partons).unwrap();
    amplitudes.unlabelled(channel, &system, 1.0)
}

/// `|M|²` of a 2 → n process must tend to a constant times `s^(2−n)`. This is how much that "constant" grows from 10 to
/// 20 TeV; a longitudinal boson whose growth does not cancel gives up to 4.
fn growth(amplitudes: &Amplitudes, tables: &Tables, partons: &[Id]) -> f64 {
    let outgoing = tables.colourless[0].len() + partons.len() - 2;
    let [low, high] = [1e4, 2e4].map(|energy| squared(amplitudes, tables, collision(tables, partons, energy)));
    high / low * 4_f64.powf(outgoing as f64 - 2.0)
}

const LONGITUDINAL: [(&str, &[Id]); 13] = [
    ("p p -> W+ W-", &[-2, 2]),
    ("p p -> W+ Z", &[-2, 1]),
    ("p p -> W+ a a", &[-2, 1]),
    ("p p -> W+ Z a", &[-2, 1]),
    ("p p -> W+ W- Z", &[-1, 1]),
    ("p p -> W+ W+ W-", &[-2, 1]),
    ("p p -> Z Z Z", &[-2, 2]),
    ("p p -> Z H H", &[-2, 2]),
    ("p p -> W+ H H", &[-2, 1]),
    ("p p -> W+ W- Z H", &[-2, 2]),
    ("p p -> t t~ Z Z", &[21, 21, 6, -6]),
    ("p p -> t j H", &[-2, -5, 1, 6]),
    ("p p -> t W- H", &[21, -5, 6]),
];

#[test]
fn the_growth_of_longitudinal_bosons_cancels_at_10_tev() {
    for (spec, partons) in LONGITUDINAL {
        let tables = tables_of(spec).unwrap();
        assert_relative_eq!(growth(&amplitudes(tables), tables, partons), 1.0, max_relative = 0.03);
    }
}

#[test]
fn a_wrong_sign_in_any_vertex_of_a_w_or_z_with_bosons_or_in_the_yukawa_coupling_of_the_top_spoils_that() {
    let mut tried = 0;
    for (place, vertex) in mops_process::vertices().iter().enumerate() {
        if !matches!(
            vertex.coupling,
            Coupling::Strong(_) | Coupling::Fermion(..) | Coupling::QuarkYukawa(BOTTOM) | Coupling::HiggsSelf(_)
        ) {
            let grows = |(spec, partons): (&str, &[Id])| {
                let tables = tables_of(spec).unwrap();
                growth(&amplitudes(tables).with_wrong_sign(place), tables, partons) > 2.0
            };
            assert!(LONGITUDINAL.into_iter().any(grows), "{vertex:?}");
            tried += 1;
        }
    }
    assert_eq!(tried, 11);
}

#[test]
fn photons_and_gluons_are_gauge_invariant_unless_a_sign_is_wrong() {
    let triple = mops_process::vertices().iter().position(|vertex| vertex.particles == [24, -24, 22]).unwrap();
    let cases: [(&str, &[Id]); 4] = [
        ("p p -> W+ a a + up to 2 j", &[-2, 1, 21, 21]),
        ("p p -> W+ W- a", &[-1, 1]),
        ("p p -> e+ ve a + up to 1 j", &[-2, 21, 1]),
        ("p p -> a j j QCD=0", &[-2, -3, 1, 4]),
    ];
    for (spec, partons) in cases {
        let tables = tables_of(spec).unwrap();
        let of = |amplitudes: Amplitudes| squared(&amplitudes, tables, collision(tables, partons, 500.0));
        assert_relative_eq!(
            of(amplitudes(tables).in_gauge(2.0)),
            of(amplitudes(tables)),
            max_relative = 1e-10,
            epsilon = 0.0
        );
        let wrong = || amplitudes(tables).with_wrong_sign(triple);
        assert!((of(wrong().in_gauge(2.0)) / of(wrong()) - 1.0).abs() > 0.01, "{spec}");
    }
}

proptest! {
    #![proptest_config(cases(300))]

    /// Each flow's share of `|M|²` is compared, which no other program's numbers have.
    #[test]
    fn both_recursions_give_each_flow_the_same_weight(case in states_of(&[DrellYan::tables(), FourJets::tables()], &(0..=4), -2.0)) {
        let twin = if case.tables.hadronic { "p p -> e- e+ + up to 3 j" } else { "e+ e- -> q qbar + up to 4 j" };
        let [own, other] = [case.tables, tables_of(twin).unwrap()].map(|tables| {
            assert_eq!(tables.colourless, case.tables.colourless);
            let state = state::State::new(tables, &case.system).unwrap();
            (Amplitudes::new(tables, &Model::default(), 1.0).weight(&state), state.flow.edges.len(), tables.general.is_some())
        });
        assert_relative_eq!(own.0, other.0, max_relative = 1e-7, epsilon = 0.0);
        assert_eq!((own.1, own.2, other.2), (other.1, false, true));
    }
}
