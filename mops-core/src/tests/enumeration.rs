//! The macro's tables against a naive enumeration at run time, which branches the Born states in every way.

use std::collections::{BTreeMap, BTreeSet};

use super::support::*;
use crate::Process;
use crate::tables::{Antenna, GLUON, Id, Tables};

/// A branching: its kind, the positions of i, j and k among the daughters, and the parents' flavours.
type Origin = (Antenna, [usize; 3], Vec<Id>);

/// The flavours with the chains sorted, and where each position has gone.
fn sorted(flavours: &[Id]) -> (Vec<Id>, Vec<usize>) {
    let numbered: Vec<(Id, usize)> = flavours.iter().copied().zip(0..).collect();
    let mut chains: Vec<_> = numbered.split_inclusive(|(id, _)| *id < 0).collect();
    chains.sort_by_key(|chain| chain.iter().map(|(id, _)| *id).collect::<Vec<_>>());
    let order = chains.concat();
    let moved = (0..order.len()).map(|old| order.iter().position(|&(_, n)| n == old).unwrap()).collect();
    (order.iter().map(|(id, _)| *id).collect(), moved)
}

/// Every outcome of one branching, with the kind and `[i, j, k]`.
fn branchings(parent: &[Id], splitting: bool) -> Vec<(Vec<Id>, Antenna, [usize; 3])> {
    let replaced = |n: usize, with: &[Id]| [&parent[..n], with, &parent[n + 1..]].concat();
    let mut all = Vec::new();
    for n in (0..parent.len()).filter(|&n| parent[n] > 0) {
        let (antenna, ijk) = match (parent[n] == GLUON, parent[n + 1] == GLUON) {
            (false, false) => (Antenna::QuarkQuark, [n, n + 1, n + 2]),
            (false, true) => (Antenna::QuarkGluon, [n, n + 1, n + 2]),
            (true, false) => (Antenna::QuarkGluon, [n + 2, n + 1, n]),
            (true, true) => (Antenna::GluonGluon, [n, n + 1, n + 2]),
        };
        all.push((replaced(n, &[parent[n], GLUON]), antenna, ijk));
        for quark in (1..=5).filter(|_| splitting && parent[n] == GLUON) {
            all.extend(
                [[n, n + 1, n + 2], [n + 1, n, n - 1]]
                    .map(|ijk| (replaced(n, &[-quark, quark]), Antenna::Splitting, ijk)),
            );
        }
    }
    all
}

/// Exchanging equal chains gives the same state, so a branching is known only up to that. Keeps each flavour pattern of
/// i, j and k with its parent, and how many of the state's clusterings look like it.
fn naive(tables: &Tables, quarks: &[Id], splitting: bool) -> BTreeMap<Vec<Id>, BTreeSet<Origin>> {
    let mut flows: BTreeMap<_, BTreeSet<Origin>> =
        quarks.iter().map(|&quark| (vec![quark, -quark], BTreeSet::new())).collect();
    for partons in 2..2 + tables.max_extra {
        for parent in flows.keys().filter(|flow| flow.len() == partons).cloned().collect::<Vec<_>>() {
            for (child, antenna, ijk) in branchings(&parent, splitting) {
                let (child, moved) = sorted(&child);
                let images = relabellings(&child)
                    .into_iter()
                    .map(|image| (antenna, ijk.map(|n| image[moved[n]]), parent.clone()));
                flows.entry(child).or_default().extend(images);
            }
        }
    }
    flows
}

/// Every way to reorder the chains that leaves the flavours as they are.
fn relabellings(flavours: &[Id]) -> Vec<Vec<usize>> {
    let positions: Vec<usize> = (0..flavours.len()).collect();
    let chains: Vec<_> = positions.split_inclusive(|&n| flavours[n] < 0).collect();
    let mut orders = vec![Vec::new()];
    for _ in &chains {
        let longer = |order: Vec<usize>| {
            let unused: Vec<_> = chains.iter().filter(|chain| !order.contains(&chain[0])).collect();
            unused.into_iter().map(move |chain| [&order[..], chain].concat())
        };
        orders = orders.into_iter().flat_map(longer).collect();
    }
    orders.retain(|order| order.iter().map(|&n| &flavours[n]).eq(flavours));
    orders
}

fn assert_tables_match<P: Process>(quarks: &[Id], splitting: bool) {
    let tables = P::tables();
    let mut generated = BTreeMap::new();
    for &(flavours, flow) in tables.index {
        let edges = tables.flows[usize::from(flow)].edges;
        let origins = edges.iter().map(|edge| {
            let becomes_gluon = |n: u8| edge.antenna == Antenna::Splitting && n == edge.partons[0];
            let parent: Vec<Id> =
                edge.order.iter().map(|&n| if becomes_gluon(n) { GLUON } else { flavours[usize::from(n)] }).collect();
            assert!(tables.index.contains(&(&parent[..], edge.parent)), "{flavours:?} points to the wrong parent");
            (edge.antenna, edge.partons.map(usize::from), parent)
        });
        let origins: BTreeSet<Origin> = origins.collect();
        assert_eq!(origins.len(), edges.len(), "{flavours:?} has an edge twice");
        generated.insert(flavours.to_vec(), origins);
    }
    assert_eq!(generated, naive(tables, quarks, splitting));
}

#[test]
fn all_flavours_with_up_to_three_quark_lines() {
    assert_tables_match::<FourJets>(&[1, 2, 3, 4, 5], true);
}

#[test]
fn gluons_only() {
    assert_tables_match::<Gluons>(&[1, 2, 3, 4, 5], false);
}

#[test]
fn one_named_flavour() {
    assert_tables_match::<Bottom>(&[5], true);
}

#[test]
fn flavours_share_their_tables() {
    let tables = ThreeJets::tables();
    // One quark line with 0 to 3 gluons, and two lines, equal or not, with 0 or 1.
    assert_eq!((tables.channels.len(), tables.plans.len()), (50, 8));
    assert!(tables.flows.len() < tables.index.len() / 3);
}
