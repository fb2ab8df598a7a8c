//! The last vertex of the recursion, in which all legs meet.

use std::collections::BTreeMap;

use super::{Closed, Node, Open, Recursion, Root, Vertices, row_then_column, splits};
use crate::colour::reversed;
use crate::pattern::{Anchor, Legs, has};

impl Recursion<'_> {
    /// The complete currents. A set bit of `spins` makes a fermion right-handed, or picks a gluon's second polarisation.
    pub fn roots(&mut self, spins: Legs) -> Vec<Root> {
        match self.pattern.anchor {
            Anchor::Vector => self.vector_roots(spins),
            Anchor::Scalar => self.scalar_roots(spins),
            Anchor::Nothing if self.pattern.lines() == 0 => self.gluon_roots(spins),
            Anchor::Nothing => self.quark_roots(spins),
        }
    }

    fn vector_roots(&mut self, spins: Legs) -> Vec<Root> {
        let mut sums = BTreeMap::<_, Vertices>::new();
        for (first, second) in splits((1 << self.pattern.legs()) - 1) {
            let (firsts, seconds) = (self.currents(first, spins), self.currents(second, spins));
            for ((open, closed), &a) in firsts.iter() {
                for ((other_open, other), &b) in seconds.iter() {
                    if let (Open::Quark { leg, tail }, Open::Antiquark { leg: anti, head }) = (*open, *other_open)
                        && self.meet(&self.pattern.weak, leg, anti, spins)
                    {
                        let closed = closed.join(other).link(tail, head).line(leg, anti);
                        sums.entry((leg, closed)).or_default().pairs.push(row_then_column(has(spins, leg), a, b));
                    }
                }
            }
        }
        let root = |((quark, closed), vertices)| Root {
            node: self.node(Node::Vector { legs: None, real: false, vertices }),
            quark,
            closed,
        };
        sums.into_iter().map(root).collect()
    }

    /// The last gluon meets the amputated current of all others.
    fn gluon_roots(&mut self, spins: Legs) -> Vec<Root> {
        let last = self.pattern.gluons - 1;
        let polarisation = self.node(self.external(last, spins).1);
        let rings = self.sums((1 << last) - 1, spins).vectors.into_iter().filter_map(|((open, closed), vertices)| {
            let Open::Gluon { head, tail } = open else { return None };
            Some((closed.link(tail, last).link(last, head), vertices))
        });
        self.closed_roots(rings.collect(), |this, vertices| {
            Node::Product(vec![[this.node(Node::Vector { legs: None, real: true, vertices }), polarisation]])
        })
    }

    /// The first quark meets the rest of its line and a gluon current.
    fn quark_roots(&mut self, spins: Legs) -> Vec<Root> {
        let quark = self.node(self.external(0, spins).1);
        let mut sums = BTreeMap::<_, Vec<_>>::new();
        for (first, second) in splits((1 << self.pattern.legs()) - 2) {
            let (firsts, seconds) = (self.currents(first, spins), self.currents(second, spins));
            for ((open, closed), &line) in firsts.iter() {
                let Open::Antiquark { leg, head: to } = *open else { continue };
                for ((other_open, other), &gluon) in seconds.iter() {
                    let closed = match *other_open {
                        _ if !self.meet(&self.pattern.strong, 0, leg, spins) => continue,
                        Open::Gluon { head, tail } => closed.join(other).link(0, head).link(tail, to),
                        Open::Abelian => closed.join(other).link(0, to),
                        _ => continue,
                    };
                    let vertices =
                        Vertices { pairs: vec![row_then_column(has(spins, 0), quark, line)], ..Vertices::default() };
                    let pair = self.node(Node::Vector { legs: None, real: false, vertices });
                    sums.entry(closed.line(0, leg)).or_default().push([pair, gluon]);
                }
            }
        }
        self.closed_roots(sums, |_, terms| Node::Product(terms))
    }

    /// A root for each colour structure. A ring of n gluons is (−1)^n times its mirror image, and needs no terms of its own.
    fn closed_roots<T>(&mut self, sums: BTreeMap<Closed, T>, node: impl Fn(&mut Self, T) -> Node) -> Vec<Root> {
        let (mut roots, mut rings) = (Vec::new(), BTreeMap::new());
        for (closed, terms) in sums {
            let node = match rings.get(&closed.links) {
                Some(&mirrored) if self.pattern.gluons.is_multiple_of(2) => mirrored,
                Some(&mirrored) => self.node(Node::Negated(mirrored)),
                None => {
                    let node = node(self, terms);
                    self.node(node)
                }
            };
            if closed.lines.is_empty() {
                rings.insert(reversed(&closed.links), node);
            }
            roots.push(Root { node, quark: 0, closed });
        }
        roots
    }

    /// Two gluon currents meet in a scalar that couples to `tr(F F)`.
    fn scalar_roots(&mut self, spins: Legs) -> Vec<Root> {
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
        self.closed_roots(sums, |_, terms| Node::Scalar(terms))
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
