//! Turns the nodes that a plan needs into its steps, each after its operands, and leaves out the other nodes.

use std::collections::{BTreeSet, HashMap};

use indexmap::IndexSet;

use super::currents::{Node, Vertices};
use super::pattern::{Legs, has};
use crate::tables::{Step, leak, narrow};

pub(super) struct Schedule<'a> {
    nodes: &'a IndexSet<Node>,
    /// The steps so far.
    pub steps: Vec<Step>,
    /// The slot of each node that has a step.
    slots: HashMap<usize, u16>,
    /// How many spinors, vectors and field strengths the steps make.
    pub slot_counts: [usize; 3],
    /// The legs of each momentum: first the single legs, and then one set for each entry of `momentum_sums`.
    momenta: IndexSet<Legs>,
    /// The momenta beyond the legs' own, each the sum of two earlier ones.
    pub momentum_sums: Vec<[u8; 2]>,
}

impl<'a> Schedule<'a> {
    /// An empty schedule for an amplitude with so many legs.
    pub fn new(nodes: &'a IndexSet<Node>, legs: usize) -> Self {
        Self {
            nodes,
            steps: Vec::new(),
            slots: HashMap::new(),
            slot_counts: [0; 3],
            momenta: (0..legs).map(|leg| 1 << leg).collect(),
            momentum_sums: Vec::new(),
        }
    }

    /// The slot that holds the result of a node. If the node has no step yet, it gets one, after its operands.
    pub fn slot(&mut self, node: usize) -> u16 {
        if let Some(&slot) = self.slots.get(&node) {
            return slot;
        }
        let step = self.step(&self.nodes[node]);
        let [spinors, vectors, fields] = &mut self.slot_counts;
        let count = match step {
            Step::Spinor { .. } | Step::Fermion { .. } => spinors,
            Step::Field { .. } => fields,
            _ => vectors,
        };
        let slot = narrow(*count);
        *count += 1;
        self.steps.push(step);
        self.slots.insert(node, slot);
        slot
    }

    /// Schedules all that `results` need and that does not depend on one leg.
    pub fn add_independent_of(&mut self, leg: usize, results: impl Iterator<Item = usize>) {
        let mut needed = BTreeSet::new();
        let mut unvisited: Vec<usize> = results.collect();
        while let Some(node) = unvisited.pop() {
            if needed.insert(node) {
                unvisited.extend(self.nodes[node].operands());
            }
        }
        for node in needed {
            if self.is_independent_of(leg, node) {
                self.slot(node);
            }
        }
    }

    /// Whether a node is known not to depend on a leg. The nodes of the last vertex do not know their legs.
    fn is_independent_of(&self, leg: usize, node: usize) -> bool {
        match self.nodes[node] {
            Node::Spinor { leg: own, .. } | Node::Polarisation { leg: own, .. } => own != leg,
            Node::Fermion { legs, .. } | Node::Vector { legs: Some(legs), .. } | Node::Field { legs, .. } => {
                !has(legs, leg)
            }
            Node::Negated(node) => self.is_independent_of(leg, node),
            Node::Vector { legs: None, .. } | Node::Scalar(_) | Node::Product(_) => false,
        }
    }

    /// The step of a node. It schedules the operands.
    fn step(&mut self, node: &Node) -> Step {
        match *node {
            Node::Spinor { leg, row } => Step::Spinor { leg: narrow(leg), row },
            Node::Polarisation { leg, lanes } => Step::Polarisation { leg: narrow(leg), lanes },
            Node::Fermion { legs, row, antiquark, terms: [ref real, ref complex] } => Step::Fermion {
                momentum: self.momentum(legs),
                row,
                antiquark,
                real: self.slots_of(real),
                complex: self.slots_of(complex),
            },
            Node::Vector { legs, real, vertices: Vertices { ref pairs, ref triples, ref quartics } } => Step::Vector {
                momentum: legs.map(|legs| self.momentum(legs)),
                real,
                pairs: self.slots_of(pairs),
                triples: leak(triples.iter().map(|&[(a, legs_a), (b, legs_b)]| {
                    [self.slot(a), self.momentum(legs_a).into(), self.slot(b), self.momentum(legs_b).into()]
                })),
                quartics: self.slots_of(quartics),
            },
            Node::Negated(node) => Step::Negated(self.slot(node)),
            Node::Field { legs, vector, ref pairs } => {
                Step::Field { momentum: self.momentum(legs), vector: self.slot(vector), pairs: self.slots_of(pairs) }
            }
            Node::Scalar(ref terms) => Step::Scalar(self.slots_of(terms)),
            Node::Product(ref terms) => Step::Product(self.slots_of(terms)),
        }
    }

    fn slots_of<const K: usize>(&mut self, vertices: &[[usize; K]]) -> &'static [[u16; K]] {
        leak(vertices.iter().map(|vertex| vertex.map(|node| self.slot(node))))
    }

    /// The place of the total momentum of some legs. A new one is that of its last leg plus that of the others.
    fn momentum(&mut self, legs: Legs) -> u8 {
        if !self.momenta.contains(&legs) {
            let last = 1 << legs.ilog2();
            let parts = [self.momentum(legs ^ last), self.momentum(last)];
            self.momentum_sums.push(parts);
        }
        narrow(self.momenta.insert_full(legs).0)
    }
}
