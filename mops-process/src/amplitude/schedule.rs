//! Orders the nodes that a plan needs, and leaves out the rest.

use std::collections::HashMap;

use crate::channels::intern;
use crate::currents::{Node, Vertices};
use crate::pattern::{Legs, has};

pub(crate) struct Schedule<'a> {
    nodes: &'a [Node],
    pub steps: Vec<Node>,
    slots: HashMap<usize, usize>,
    /// The slots in use in each of the three lists.
    pub used: [usize; 3],
    momenta: Vec<Legs>,
    pub sums: Vec<[usize; 2]>,
}

impl<'a> Schedule<'a> {
    pub fn new(nodes: &'a [Node], legs: usize) -> Self {
        let momenta = (0..legs).map(|leg| 1 << leg).collect();
        Self { nodes, steps: Vec::new(), slots: HashMap::new(), used: [0; 3], momenta, sums: Vec::new() }
    }

    /// Schedules the currents that `roots` need and that do not have this leg.
    pub fn start_without(&mut self, leg: usize, roots: impl Iterator<Item = usize>) {
        let mut whole = Self::new(self.nodes, self.momenta.len());
        for root in roots {
            whole.slot(root);
        }
        let mut needed: Vec<_> = whole.slots.into_keys().filter(|&node| self.lacks(node, leg)).collect();
        needed.sort_unstable();
        for node in needed {
            self.slot(node);
        }
    }

    fn lacks(&self, node: usize, leg: usize) -> bool {
        match self.nodes[node] {
            Node::Spinor { leg: own, .. } | Node::Polarisation { leg: own, .. } => own != leg,
            Node::Fermion { legs, .. } | Node::Vector { legs: Some(legs), .. } | Node::Field { legs, .. } => {
                !has(legs, leg)
            }
            Node::Negated(node) => self.lacks(node, leg),
            Node::Vector { legs: None, .. } | Node::Scalar(_) | Node::Product(_) => false,
        }
    }

    fn momentum(&mut self, legs: Legs) -> usize {
        if !self.momenta.contains(&legs) {
            let last = 1 << legs.ilog2();
            let parts = [self.momentum(legs ^ last), self.momentum(last)];
            self.sums.push(parts);
        }
        intern(&mut self.momenta, legs)
    }

    fn slots<const K: usize>(&mut self, terms: &[[usize; K]]) -> Vec<[usize; K]> {
        terms.iter().map(|term| term.map(|node| self.slot(node))).collect()
    }

    pub fn slot(&mut self, node: usize) -> usize {
        if let Some(&slot) = self.slots.get(&node) {
            return slot;
        }
        let step = match &self.nodes[node] {
            external @ (Node::Spinor { .. } | Node::Polarisation { .. }) => external.clone(),
            &Node::Fermion { legs, row, antiquark, ref terms } => Node::Fermion {
                legs: self.momentum(legs),
                row,
                antiquark,
                terms: terms.each_ref().map(|terms| self.slots(terms)),
            },
            Node::Vector { legs, real, vertices } => Node::Vector {
                real: *real,
                legs: legs.map(|legs| self.momentum(legs)),
                vertices: Vertices {
                    pairs: self.slots(&vertices.pairs),
                    triples: (vertices.triples.iter())
                        .map(|triple| triple.map(|(node, legs)| (self.slot(node), self.momentum(legs))))
                        .collect(),
                    quartics: self.slots(&vertices.quartics),
                },
            },
            &Node::Negated(node) => Node::Negated(self.slot(node)),
            &Node::Field { legs, vector, ref pairs } => {
                Node::Field { legs: self.momentum(legs), vector: self.slot(vector), pairs: self.slots(pairs) }
            }
            Node::Scalar(terms) => Node::Scalar(self.slots(terms)),
            Node::Product(terms) => Node::Product(self.slots(terms)),
        };
        let list = match step {
            Node::Spinor { .. } | Node::Fermion { .. } => 0,
            Node::Field { .. } => 2,
            _ => 1,
        };
        let slot = self.used[list];
        self.used[list] += 1;
        self.steps.push(step);
        self.slots.insert(node, slot);
        slot
    }
}
