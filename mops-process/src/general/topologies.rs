//! The diagrams of a general process, from which the samplers take their channels and their poles.

use std::collections::{BTreeSet, HashMap};

use super::graph::{Graph, Legs};
use crate::model::{self, Species};
use crate::tables::{Channel, Exchange, Id, Propagator, Tables, Topology};

/// The propagators of every subdiagram of one current, its own included.
type Subdiagrams = BTreeSet<Vec<Propagator>>;

impl Tables {
    /// The diagrams of a channel of a general process. Its legs are the colourless particles, incoming ones included, and
    /// then the partons in the order of [`Channel::flavours`]. Any other process has none.
    #[must_use]
    pub fn diagrams(&self, channel: &Channel) -> Vec<Topology> {
        let Some(graph) = self.graph(channel) else { return Vec::new() };
        let mut known = HashMap::new();
        let all: Subdiagrams = graph.complete().flat_map(|node| subdiagrams(&graph, node, &mut known)).collect();
        let same: Vec<usize> = (0..graph.legs).collect();
        all.iter().map(|propagators| relabelled(propagators, &same)).collect()
    }

    /// The Born's diagrams: [`topologies_with`](Self::topologies_with) no extra parton.
    #[must_use]
    pub fn topologies(&self) -> Vec<Topology> {
        self.topologies_with(0)
    }

    /// The distinct diagrams with so many extra partons, over all channels, crossings and orders of the partons.
    ///
    /// Legs 0 and 1 are incoming, 0 along +z, and a decay at rest leaves 1 unused. Then come the outgoing colourless
    /// particles, and then the outgoing partons. A propagator with leg 1 is in the t channel.
    #[must_use]
    pub fn topologies_with(&self, extra: usize) -> Vec<Topology> {
        let channels = self.channels.iter().filter(|channel| channel.extra == extra);
        let diagrams: BTreeSet<Topology> = channels.flat_map(|channel| self.diagrams(channel)).collect();
        let incoming = self.colourless[0].iter().filter(|&&(_, incoming)| incoming).count();
        let colourless: Vec<usize> = (0..incoming).chain(2..).take(self.colourless[0].len()).collect();
        let beams = if self.hadronic { 0..2 } else { 0..0 };
        let partons: Vec<usize> =
            beams.chain(2 + colourless.len() - incoming..).take(self.born_partons + extra).collect();
        let mut all = BTreeSet::new();
        for order in permutations(&partons) {
            let labels = [&colourless[..], &order].concat();
            all.extend(diagrams.iter().map(|diagram| relabelled(&diagram.propagators, &labels)));
        }
        all.into_iter().collect()
    }
}

fn subdiagrams(graph: &Graph, index: usize, known: &mut HashMap<usize, Subdiagrams>) -> Subdiagrams {
    if let Some(found) = known.get(&index) {
        return found.clone();
    }
    let node = &graph.nodes[index];
    let is_internal = (2..graph.legs - 1).contains(&(node.legs.count_ones() as usize));
    let own = Vec::from_iter(is_internal.then(|| Propagator { legs: node.legs, particle: exchange(node.id()) }));
    let mut found = Subdiagrams::from_iter(node.terms.is_empty().then(Vec::new));
    for term in &node.terms {
        let mut joined = vec![own.clone()];
        for &operand in &term.operands {
            let parts = subdiagrams(graph, operand, known);
            joined =
                joined.iter().flat_map(|start| parts.iter().map(move |part| [&start[..], part].concat())).collect();
        }
        found.extend(joined.into_iter().map(|mut propagators| {
            propagators.sort_unstable();
            propagators
        }));
    }
    known.insert(index, found.clone());
    found
}

fn exchange(id: Id) -> Exchange {
    match model::species(id) {
        Species::Quark => Exchange::Quark,
        Species::Lepton => Exchange::Lepton,
        Species::Gluon => Exchange::Gluon,
        Species::Boson(boson) => Exchange::Boson(boson),
    }
}

/// The diagram in which leg n has become leg `labels[n]`.
fn relabelled(propagators: &[Propagator], labels: &[usize]) -> Topology {
    let moved = |legs: Legs| -> Legs { (0..labels.len()).filter(|n| legs >> n & 1 == 1).map(|n| 1 << labels[n]).sum() };
    let side = |legs: Legs| if moved(legs) & 1 == 0 { moved(legs) } else { moved(!legs) };
    let mut propagators: Vec<_> = propagators.iter().map(|&old| Propagator { legs: side(old.legs), ..old }).collect();
    propagators.sort_unstable_by_key(|&propagator| (propagator.legs.count_ones(), propagator));
    Topology { propagators }
}

fn permutations(items: &[usize]) -> Vec<Vec<usize>> {
    items.iter().fold(vec![Vec::new()], |orders, &item| {
        let grow = |order: Vec<usize>| (0..=order.len()).map(move |n| [&order[..n], &[item], &order[n..]].concat());
        orders.into_iter().flat_map(grow).collect()
    })
}
