//! The end of the recursion for a scalar that couples to `tr(F F)`: two gluon currents meet in it.

use std::collections::BTreeMap;

use super::{Closed, Node, Open, Recursion, Root, splits};
use crate::colour::reversed;
use crate::pattern::{Legs, has};

impl Recursion<'_> {
    pub(super) fn scalar_roots(&mut self, spins: Legs) -> Vec<Root> {
        let mut sums = BTreeMap::<_, Vec<_>>::new();
        for (first, second) in splits((1 << self.pattern.legs()) - 1).filter(|&(first, _)| has(first, 0)) {
            let (firsts, seconds) = (self.currents(first, spins), self.currents(second, spins));
            for ((open, closed), &a) in firsts.iter() {
                for ((other_open, other), &b) in seconds.iter() {
                    let joined = closed.join(other);
                    let closed = match (*open, *other_open) {
                        (Open::Gluon { head, tail }, Open::Gluon { head: to, tail: from }) => {
                            joined.link(tail, to).link(from, head)
                        }
                        // One U(1) gluon passes through the vertex, and both sides have counted it.
                        (Open::Abelian, Open::Abelian) => Closed { abelian: joined.abelian - 1, ..joined },
                        _ => continue,
                    };
                    sums.entry(closed).or_default().push([self.field(a, first), self.field(b, second)]);
                }
            }
        }
        let mut roots: Vec<Root> = Vec::new();
        for (closed, terms) in sums {
            // A ring of n gluons is (−1)^n times its mirror image.
            let mirrored =
                roots.iter().find(|root| closed.lines.is_empty() && root.closed.links == reversed(&closed.links));
            let node = match mirrored.map(|root| root.node) {
                Some(node) if self.pattern.gluons.is_multiple_of(2) => node,
                Some(node) => self.node(Node::Negated(node)),
                None => self.node(Node::Scalar(terms)),
            };
            roots.push(Root { node, quark: 0, closed });
        }
        roots
    }

    fn field(&mut self, vector: usize, legs: Legs) -> usize {
        let vertices = |node: usize| match &self.nodes[node] {
            Node::Vector { vertices, .. } => vertices.triples.clone(),
            _ => Vec::new(),
        };
        let pairs = match self.nodes[vector] {
            Node::Negated(mirrored) => vertices(mirrored).iter().map(|&[(a, _), (b, _)]| [b, a]).collect(),
            _ => vertices(vector).iter().map(|&[(a, _), (b, _)]| [a, b]).collect(),
        };
        self.node(Node::Field { legs, vector, pairs })
    }
}
