//! The leading-colour flows of every channel, and the clusterings that lead from each to its parents.
//!
//! A flow is spelled as its partons in colour order, all counted as outgoing: chain after chain, each from a quark to
//! an antiquark, or else one ring of gluons. Of the ways to order the chains or to turn the ring, the spelling is the
//! lexicographically first, which the core's `Tables::flow_of` relies on.

use std::collections::BTreeMap;

use crate::channels::{Channel, intern};
use crate::colour;
use crate::model::{self, GLUON, Id};
use crate::plan::Plan;
use crate::process::Process;

/// A flavour, and whether the parton is really an incoming one.
pub(crate) type CrossedFlavour = (Id, bool);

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
    /// The names of the kernel's sector and kind in the core.
    pub antenna: [&'static str; 2],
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
    pub index: BTreeMap<Vec<CrossedFlavour>, usize>,
}

/// The positions of the partons of each chain, or of the ring.
type Chains = Vec<Vec<usize>>;

/// A way to undo a branching: the kind's name, `[i, j, k]`, and the parent's letters and chains at the old positions.
type Undoing = (&'static str, [usize; 3], Vec<CrossedFlavour>, Chains);

impl Flows {
    /// The channels must come by rising multiplicity, so that parents are known before their children.
    pub fn derive(process: &Process, channels: &[Channel], plans: &[Plan]) -> Self {
        let mut flows = Self::default();
        for channel in channels {
            let plan = &plans[channel.plan];
            for letters in crossings(process, channel) {
                for (partial, links) in plan.flows.iter().enumerate().filter(|&(partial, _)| plan.is_leading(partial)) {
                    let (order, spelling) = spell(colour::chains(links, plan.lines), &letters);
                    if !flows.index.contains_key(&spelling) {
                        let mut legs: Vec<usize> = (0..order.len()).collect();
                        legs.sort_by_key(|&position| order[position]);
                        let edges = flows.edges(&spelling);
                        let flow = Flow { extra: channel.extra, plan: channel.plan, partial, legs, edges };
                        flows.index.insert(spelling, intern(&mut flows.shared, flow));
                    }
                }
            }
        }
        flows
    }

    /// The clusterings whose parent is a flow of the process.
    fn edges(&self, letters: &[CrossedFlavour]) -> Vec<Edge> {
        let positions: Vec<usize> = (0..letters.len()).collect();
        let chains: Chains = positions.split_inclusive(|&n| letters[n].0 < 0).map(<[_]>::to_vec).collect();
        let edge = |(kind, partons, parent, chains): Undoing| {
            let (order, spelling) = spell(chains, &parent);
            let sector = ["FF", "IF", "II"][usize::from(letters[partons[0]].1) + usize::from(letters[partons[2]].1)];
            self.index.get(&spelling).map(|&parent| Edge { antenna: [sector, kind], partons, parent, order })
        };
        [from_gluons(letters, &chains), from_pairs(letters, &chains)].into_iter().flatten().filter_map(edge).collect()
    }
}

/// Every choice of the incoming partons.
fn crossings(process: &Process, Channel { flavours, extra, .. }: &Channel) -> Vec<Vec<CrossedFlavour>> {
    let letters =
        |incoming: &[usize]| flavours.iter().zip(0..).map(|(&id, leg)| (id, incoming.contains(&leg))).collect();
    if !process.hadronic {
        return vec![letters(&[])];
    }
    let all = (0..flavours.len()).flat_map(|b| (0..b).map(move |a| letters(&[a, b])));
    all.filter(|letters: &Vec<CrossedFlavour>| {
        process.extra_quarks || letters.iter().filter(|&&letter| letter == (GLUON, false)).count() >= *extra
    })
    .collect()
}

fn without(chains: &[Vec<usize>], position: usize) -> Chains {
    chains.iter().map(|chain| chain.iter().copied().filter(|&n| n != position).collect()).collect()
}

/// An outgoing gluon was emitted by its neighbours; an incoming one may come from the quark that ends its chain.
fn from_gluons(letters: &[CrossedFlavour], chains: &Chains) -> Vec<Undoing> {
    let (count, is_gluon) = (letters.len(), |n: usize| letters[n].0 == GLUON);
    let mut found = Vec::new();
    for gluon in (0..count).filter(|&n| is_gluon(n)) {
        let (before, after) = ((gluon + count - 1) % count, (gluon + 1) % count);
        if letters[gluon].1 {
            for (j, k) in [(before, after), (after, before)].into_iter().filter(|&(j, _)| !is_gluon(j) && !letters[j].1)
            {
                let mut parent = letters.to_vec();
                parent[gluon].0 = letters[j].0;
                found.push(("QuarkFromGluon", [gluon, j, k], parent, without(chains, j)));
            }
        } else {
            // I is an incoming parton; else a quark between outgoing ones, and a gluon between incoming ones.
            let rank = |n: usize| (letters[n].1, is_gluon(n) == letters[n].1);
            let (i, k) = if rank(after) > rank(before) { (after, before) } else { (before, after) };
            let kind = ["QuarkQuark", "QuarkGluon", "GluonQuark", "GluonGluon"]
                [2 * usize::from(is_gluon(i)) + usize::from(is_gluon(k))];
            found.push((kind, [i, gluon, k], letters.to_vec(), without(chains, gluon)));
        }
    }
    found
}

/// The end of one chain and the start of another, or of the same, were a gluon, with either neighbour as the recoiler.
fn from_pairs(letters: &[CrossedFlavour], chains: &Chains) -> Vec<Undoing> {
    let mut found = Vec::new();
    for (first, second) in chains.iter().flat_map(|first| chains.iter().map(move |second| (first, second))) {
        let (antiquark, quark) = (first[first.len() - 1], second[0]);
        let closes_ring = first == second;
        if !model::has_vertex(GLUON, letters[quark].0, letters[antiquark].0)
            || closes_ring && (chains.len() > 1 || first.len() < 3)
        {
            continue;
        }
        let mut joined: Chains = chains.iter().filter(|&chain| chain != first && chain != second).cloned().collect();
        joined.push(if closes_ring { first.clone() } else { [&first[..], second].concat() });
        for (far, near, recoiler) in [(quark, antiquark, antiquark - 1), (antiquark, quark, quark + 1)] {
            let (kind, gluon, partons) = match (letters[far].1, letters[near].1) {
                (true, true) => continue,
                (true, false) => ("GluonFromQuark", far, [far, near, recoiler]),
                (false, true) => ("GluonFromQuark", near, [near, far, recoiler]),
                (false, false) if letters[recoiler].1 => ("Splitting", far, [recoiler, near, far]),
                (false, false) => ("Splitting", far, [far, near, recoiler]),
            };
            let mut parent = letters.to_vec();
            parent[gluon].0 = GLUON;
            found.push((kind, partons, parent, without(&joined, partons[1])));
        }
    }
    found
}

/// The members of the chains in canonical order, and their letters.
fn spell(mut chains: Chains, letters: &[CrossedFlavour]) -> (Vec<usize>, Vec<CrossedFlavour>) {
    let spelling = |members: &Vec<usize>| members.iter().map(|&n| letters[n]).collect::<Vec<_>>();
    chains.sort_by_key(spelling);
    let mut order = chains.concat();
    if letters[order[0]].0 == GLUON {
        let turned = |by: usize| [&order[by..], &order[..by]].concat();
        order = (0..order.len()).map(turned).min_by_key(spelling).unwrap_or_default();
    }
    let spelled = spelling(&order);
    (order, spelled)
}
