//! The last vertex of the recursion, in which all legs meet.

use std::collections::BTreeMap;

use super::{Closed, Node, OffShell, Recursion, Vertices, row_then_column, splits};
use crate::amplitude::colour::reversed;
use crate::amplitude::pattern::{ColourlessVertex, Legs, has};

/// A current of all the partons, with one colour structure. It is a scalar, or a vector that meets a vector boson.
pub(in crate::amplitude) struct CompleteCurrent {
    pub node: usize,
    /// The leg of the quark whose line meets the vector boson, or leg 0 if there is no such boson.
    pub quark: usize,
    pub closed: Closed,
}

impl Recursion<'_> {
    /// The complete currents of one helicity configuration.
    pub fn complete_currents(&mut self, helicities: Legs) -> Vec<CompleteCurrent> {
        match self.pattern.vertex {
            Some(ColourlessVertex::VectorQuark) => self.at_vector_boson(helicities),
            Some(ColourlessVertex::HiggsGluon) => self.at_higgs_boson(helicities),
            None if self.pattern.lines() == 0 => self.at_last_gluon(helicities),
            None => self.at_first_quark(helicities),
        }
    }

    /// A quark and an antiquark current meet in a vector boson.
    fn at_vector_boson(&mut self, helicities: Legs) -> Vec<CompleteCurrent> {
        let mut sums = BTreeMap::<_, Vertices>::new();
        for (first, second) in splits(self.pattern.all_legs()) {
            let firsts = self.currents(first, helicities);
            let seconds = self.currents(second, helicities);
            for ((open, closed), &a) in firsts.iter() {
                for ((other_open, other), &b) in seconds.iter() {
                    if let (OffShell::Quark { leg, tail }, OffShell::Antiquark { leg: antiquark, head }) =
                        (*open, *other_open)
                        && self.meet(&self.pattern.weak, leg, antiquark, helicities)
                    {
                        let closed = closed.join(other).link(tail, head).line(leg, antiquark);
                        sums.entry((leg, closed)).or_default().pairs.push(row_then_column(has(helicities, leg), a, b));
                    }
                }
            }
        }
        let current = |((quark, closed), vertices)| CompleteCurrent {
            node: self.node(Node::Vector { legs: None, real: false, vertices }),
            quark,
            closed,
        };
        sums.into_iter().map(current).collect()
    }

    /// In pure QCD without quarks, the last gluon meets the amputated current of all others.
    fn at_last_gluon(&mut self, helicities: Legs) -> Vec<CompleteCurrent> {
        let last = self.pattern.gluons - 1;
        let polarisation = self.node(self.external(last, helicities).1);
        let rings =
            self.vertices((1 << last) - 1, helicities).vectors.into_iter().filter_map(|((open, closed), vertices)| {
                let OffShell::Gluon { head, tail } = open else { return None };
                Some((closed.link(tail, last).link(last, head), vertices))
            });
        self.scalar_currents(rings.collect(), |this, vertices| {
            Node::Product(vec![[this.node(Node::Vector { legs: None, real: true, vertices }), polarisation]])
        })
    }

    /// In pure QCD, the first quark meets the rest of its line and a gluon current.
    fn at_first_quark(&mut self, helicities: Legs) -> Vec<CompleteCurrent> {
        let quark = self.node(self.external(0, helicities).1);
        let mut sums = BTreeMap::<_, Vec<_>>::new();
        for (first, second) in splits(self.pattern.all_legs() & !1) {
            let firsts = self.currents(first, helicities);
            let seconds = self.currents(second, helicities);
            for ((open, closed), &line) in firsts.iter() {
                let OffShell::Antiquark { leg, head: to } = *open else { continue };
                for ((other_open, other), &gluon) in seconds.iter() {
                    let closed = match *other_open {
                        _ if !self.meet(&self.pattern.strong, 0, leg, helicities) => continue,
                        OffShell::Gluon { head, tail } => closed.join(other).link(0, head).link(tail, to),
                        OffShell::U1Gluon => closed.join(other).link(0, to),
                        _ => continue,
                    };
                    let vertices = Vertices {
                        pairs: vec![row_then_column(has(helicities, 0), quark, line)],
                        ..Vertices::default()
                    };
                    let pair = self.node(Node::Vector { legs: None, real: false, vertices });
                    sums.entry(closed.line(0, leg)).or_default().push([pair, gluon]);
                }
            }
        }
        self.scalar_currents(sums, |_, terms| Node::Product(terms))
    }

    /// A complete current for each colour structure. A ring of n gluons is (−1)^n times its mirror image, and so needs
    /// no terms of its own.
    fn scalar_currents<T>(
        &mut self,
        sums: BTreeMap<Closed, T>,
        node: impl Fn(&mut Self, T) -> Node,
    ) -> Vec<CompleteCurrent> {
        let mut complete = Vec::new();
        let mut rings = BTreeMap::new();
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
            complete.push(CompleteCurrent { node, quark: 0, closed });
        }
        complete
    }

    /// Two gluon currents meet in the Higgs boson, which couples to `tr(F F)`.
    fn at_higgs_boson(&mut self, helicities: Legs) -> Vec<CompleteCurrent> {
        let mut sums = BTreeMap::<_, Vec<_>>::new();
        for (first, second) in splits(self.pattern.all_legs()).filter(|&(first, _)| has(first, 0)) {
            let firsts = self.currents(first, helicities);
            let seconds = self.currents(second, helicities);
            for ((open, closed), &a) in firsts.iter() {
                for ((other_open, other), &b) in seconds.iter() {
                    let joined = closed.join(other);
                    let closed = match (*open, *other_open) {
                        (OffShell::Gluon { head, tail }, OffShell::Gluon { head: to, tail: from }) => {
                            joined.link(tail, to).link(from, head)
                        }
                        // One U(1) gluon passes through the vertex, and both sides have counted it.
                        (OffShell::U1Gluon, OffShell::U1Gluon) => Closed { u1_gluons: joined.u1_gluons - 1, ..joined },
                        _ => continue,
                    };
                    sums.entry(closed).or_default().push([self.field(a, first), self.field(b, second)]);
                }
            }
        }
        self.scalar_currents(sums, |_, terms| Node::Scalar(terms))
    }

    /// The node of the field strength of a gluon current.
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
