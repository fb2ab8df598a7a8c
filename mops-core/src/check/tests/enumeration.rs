//! The macro's tables against a naive enumeration at run time, which lets the shower branch every flow in every way.

use std::collections::BTreeMap;

use super::support::*;
use crate::Process;
use crate::antenna::branching::Brancher;
use crate::antenna::clustering::InverseMap;
use crate::kinematics::Momentum;
use crate::state::{Parton, State, System};
use crate::tables::{Antenna, CrossedFlavour, GLUON, Tables};

/// From a parent, by a kind of branching, to a child.
type Transition = (Vec<CrossedFlavour>, Antenna, Vec<CrossedFlavour>);

/// A system with these flavours. Its momenta play no part.
fn system(flavours: &[CrossedFlavour]) -> System {
    let parton = |(&(id, incoming), n): (&CrossedFlavour, i32)| {
        Parton::massless(id, incoming, Momentum::polar(50.0, 0.1, f64::from(n)))
    };
    System { partons: flavours.iter().zip(0..).map(parton).collect(), ..System::default() }
}

fn flavours(system: &System) -> Vec<CrossedFlavour> {
    system.partons.iter().map(|parton| (parton.id, parton.incoming)).collect()
}

/// The turns of a ring, or the orders of the chains, that leave a flow as it is.
fn symmetry(flow: &[CrossedFlavour]) -> usize {
    if flow[0].0 == GLUON {
        return (0..flow.len()).filter(|&by| [&flow[by..], &flow[..by]].concat() == flow).count();
    }
    let chains: Vec<_> = flow.split_inclusive(|flavour| flavour.0 < 0).collect();
    (0..chains.len()).map(|n| chains[..=n].iter().filter(|&chain| *chain == chains[n]).count()).product()
}

/// Each way counts with the symmetry of the state that it ends in, so the two sides must agree exactly. Returns the
/// flows with extra partons that no branching makes.
fn assert_tables_match(tables: &'static Tables) -> Vec<Vec<CrossedFlavour>> {
    let mut clustered = BTreeMap::<Transition, usize>::new();
    let mut branched = BTreeMap::<Transition, usize>::new();
    let flows: BTreeMap<_, _> = tables.flavour_keys().map(|(key, flow)| (key.to_vec(), flow)).collect();
    for (key, flow) in &flows {
        let state = system(key);
        for edge in flow.edges {
            let parent = flavours(&edge.undo(Recoil::Local, &state, &edge.preimage(Recoil::Local, &state)));
            assert!(
                std::ptr::eq(flows[&parent], &raw const tables.flows[usize::from(edge.parent)]),
                "{key:?} points to the wrong parent"
            );
            let weight = symmetry(&parent);
            *clustered.entry((parent, edge.antenna, key.clone())).or_default() += weight;
        }
        let branchers = Brancher::all(&state, true)
            .into_iter()
            .filter(|brancher| tables.extra_quarks || brancher.antenna.kind().is_emission());
        for brancher in branchers.filter(|_| flow.extra < tables.max_extra) {
            for &flavour in brancher.flavours(&state.partons, tables.flavours) {
                let outcome = brancher
                    .branch(Recoil::Local, &state, point(brancher.antenna.antenna_type(), 1.0, 0.2, 0.3), 0.0, flavour)
                    .outcome(&state);
                let child =
                    flavours(&State::new(tables, &outcome).expect("every branching stays in the process").system);
                let weight = symmetry(&child);
                *branched.entry((key.clone(), brancher.antenna, child)).or_default() += weight;
            }
        }
    }
    assert_eq!(clustered, branched);
    let is_made = |key: &[CrossedFlavour]| {
        key.len() == tables.born_partons || branched.keys().any(|transition| transition.2 == key)
    };
    flows.into_keys().filter(|key| !is_made(key)).collect()
}

#[test]
fn branchings_make_every_flow_of_these_processes() {
    crate::process! { Plus: p p -> W+ -> e+ ve + up to 3 g }
    crate::process! { Dijets: p p -> j j + up to 2 j }
    crate::process! { Ring: H -> g g + up to 3 g }
    for tables in [
        FourJets::tables(),
        Gluons::tables(),
        Bottom::tables(),
        DrellYan::tables(),
        Plus::tables(),
        Dijets::tables(),
        Ring::tables(),
        ZJet::tables(),
    ] {
        assert_eq!(assert_tables_match(tables), [[(0, false)]; 0]);
    }
}

#[test]
fn the_w_and_the_higgs_boson_have_unclusterable_states() {
    // b b̄ → W u d̄, and u ū → H g.
    assert!(assert_tables_match(Charged::tables()).contains(&vec![(2, false), (-5, true), (5, true), (-1, false)]));
    assert!(assert_tables_match(Higgs::tables()).contains(&vec![(2, true), (GLUON, false), (-2, true)]));
}

#[test]
fn flavours_share_their_tables() {
    let tables = ThreeJets::tables();
    // One quark line with 0 to 3 gluons, and two lines, equal or not, with 0 or 1.
    assert_eq!((tables.channels.len(), tables.plans.len()), (50, 8));
    assert!(tables.flows.len() < tables.index.len() / 3);
}
