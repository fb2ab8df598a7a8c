//! The leading-colour flows of every channel, and the clusterings that lead from each to its parents.
//!
//! A flow is spelled as its partons in colour order, chain after chain, each from a quark to an antiquark. The chains
//! stand in the lexicographic order of their PDG codes, which the core's `State::new` relies on.

use std::collections::BTreeMap;

use crate::channels::{Channel, intern};
use crate::colour;
use crate::model::{self, GLUON, Id};
use crate::plan::Plan;

/// What is common to all flavours that differ only in their couplings.
#[derive(PartialEq)]
pub(crate) struct Flow {
    pub extra: usize,
    pub plan: usize,
    /// The index among the plan's flows.
    pub partial: usize,
    /// The position in colour order of each of the plan's legs.
    pub legs: Vec<usize>,
    pub edges: Vec<Edge>,
}

#[derive(PartialEq)]
pub(crate) struct Edge {
    /// The name of the kernel's variant in the core.
    pub antenna: &'static str,
    /// The positions of i, j and k.
    pub partons: [usize; 3],
    pub parent: usize,
    /// For each position in the parent, the position that it comes from.
    pub order: Vec<usize>,
}

#[derive(Default)]
pub(crate) struct Flows {
    pub shared: Vec<Flow>,
    /// From a spelling to its entry in `shared`.
    pub index: BTreeMap<Vec<Id>, usize>,
}

impl Flows {
    /// The channels must come by rising multiplicity, so that parents are known before their children.
    pub fn derive(channels: &[Channel], plans: &[Plan]) -> Self {
        let mut flows = Self::default();
        for channel in channels {
            let plan = &plans[channel.plan];
            for (partial, links) in plan.flows.iter().enumerate().filter(|&(partial, _)| plan.is_leading(partial)) {
                let (order, spelling) = spell(colour::chains(links, plan.lines), &channel.flavours);
                if !flows.index.contains_key(&spelling) {
                    let mut legs: Vec<usize> = (0..order.len()).collect();
                    legs.sort_by_key(|&position| order[position]);
                    let edges = flows.edges(&spelling);
                    let flow = Flow { extra: channel.extra, plan: channel.plan, partial, legs, edges };
                    flows.index.insert(spelling, intern(&mut flows.shared, flow));
                }
            }
        }
        flows
    }

    fn edges(&self, flavours: &[Id]) -> Vec<Edge> {
        let positions: Vec<usize> = (0..flavours.len()).collect();
        let chains: Vec<Vec<usize>> = positions.split_inclusive(|&n| flavours[n] < 0).map(<[_]>::to_vec).collect();
        let mut edges = Vec::new();
        let mut add = |antenna, partons, chains, flavours: &[Id]| {
            let (order, spelling) = spell(chains, flavours);
            edges.extend(self.index.get(&spelling).map(|&parent| Edge { antenna, partons, parent, order }));
        };
        for j in (0..flavours.len()).filter(|&j| flavours[j] == GLUON) {
            let (antenna, i, k) = match (flavours[j - 1], flavours[j + 1]) {
                (GLUON, GLUON) => ("GluonGluon", j - 1, j + 1),
                (_, GLUON) => ("QuarkGluon", j - 1, j + 1),
                (GLUON, _) => ("QuarkGluon", j + 1, j - 1),
                _ => ("QuarkQuark", j - 1, j + 1),
            };
            let rest = chains.iter().map(|chain| chain.iter().copied().filter(|&n| n != j).collect()).collect();
            add(antenna, [i, j, k], rest, flavours);
        }
        for first in &chains {
            for second in chains.iter().filter(|&second| second != first) {
                let (antiquark, quark) = (first[first.len() - 1], second[0]);
                if !model::has_vertex(GLUON, flavours[quark], flavours[antiquark]) {
                    continue;
                }
                for [i, j, k] in [[quark, antiquark, antiquark - 1], [antiquark, quark, quark + 1]] {
                    let joined = first.iter().chain(second).copied().filter(|&n| n != j).collect();
                    let others = chains.iter().filter(|&chain| chain != first && chain != second).cloned();
                    let mut merged = flavours.to_vec();
                    merged[i] = GLUON;
                    add("Splitting", [i, j, k], others.chain([joined]).collect(), &merged);
                }
            }
        }
        edges
    }
}

/// The members of the chains in canonical order, and their flavours.
fn spell(mut chains: Vec<Vec<usize>>, flavours: &[Id]) -> (Vec<usize>, Vec<Id>) {
    let spelling = |members: &Vec<usize>| members.iter().map(|&n| flavours[n]).collect::<Vec<_>>();
    chains.sort_by_key(spelling);
    let order = chains.concat();
    let spelled = spelling(&order);
    (order, spelled)
}
