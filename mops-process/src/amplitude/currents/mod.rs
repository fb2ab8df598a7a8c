//! The Berends–Giele recursion, run on symbols.
//!
//! A current is the sum of all subdiagrams with given external legs and one off-shell line. Here each is a [`Node`]
//! that names the currents it is built from. Equal nodes are stored once, and that alone shares work between colour
//! orderings, helicities and quark pairings.

mod roots;

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use crate::colour::{Links, reversed};
use crate::pattern::{Legs, Pattern, has};

/// The polarisations of this many gluons lie side by side in eight lanes; those of others are separate nodes.
pub(crate) const LANE_GLUONS: usize = 3;

/// One step of the calculation. Other nodes are named by their index.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Spinor {
        leg: usize,
        row: bool,
    },
    /// Bit `n` of `lanes` says which of the two polarisations goes in lane `n`.
    Polarisation {
        leg: usize,
        lanes: u8,
    },
    /// A sum over a fermion absorbing a vector: first the vectors of gluons alone, then the others.
    Fermion {
        legs: Legs,
        row: bool,
        antiquark: bool,
        terms: [Vec<[usize; 2]>; 2],
    },
    /// A sum over vertices; `legs` is `None` for an amputated current.
    Vector {
        legs: Option<Legs>,
        real: bool,
        vertices: Vertices,
    },
    Negated(usize),
    /// The field strength that goes with a gluon current, whose three-gluon vertices join these vectors.
    Field {
        legs: Legs,
        vector: usize,
        pairs: Vec<[usize; 2]>,
    },
    /// A sum of products of two field strengths.
    Scalar(Vec<[usize; 2]>),
    /// A sum of products of two vectors.
    Product(Vec<[usize; 2]>),
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Vertices {
    /// A row and a column spinor.
    pub pairs: Vec<[usize; 2]>,
    /// Two vectors, each with its legs.
    pub triples: Vec<[(usize, Legs); 2]>,
    pub quartics: Vec<[usize; 3]>,
}

/// What is already closed inside a current.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Closed {
    pub links: Links,
    /// The antiquark at the other end of each quark's line.
    pub lines: BTreeMap<usize, usize>,
    /// The number of U(1) gluons, each worth −1/N.
    pub abelian: i32,
}

/// The off-shell line of a current. Its `head` is the leg with the open anticolour, its `tail` the one with the open colour.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Open {
    Quark { leg: usize, tail: usize },
    Antiquark { leg: usize, head: usize },
    Gluon { head: usize, tail: usize },
    Abelian,
}

type Key = (Open, Closed);
type Currents = Rc<BTreeMap<Key, usize>>;

/// A complete partonic current, which meets the colourless system on the line of `quark` if that is a vector.
pub(crate) struct Root {
    pub node: usize,
    pub quark: usize,
    pub closed: Closed,
}

pub(crate) struct Recursion<'a> {
    pattern: &'a Pattern,
    pub nodes: Vec<Node>,
    index: HashMap<Node, usize>,
    known: HashMap<(Legs, Legs), Currents>,
}

/// The terms of the currents of one set of legs.
#[derive(Default)]
struct Sums {
    fermions: BTreeMap<Key, [Vec<[usize; 2]>; 2]>,
    vectors: BTreeMap<Key, Vertices>,
}

impl Closed {
    fn join(&self, other: &Self) -> Self {
        let mut joined = self.clone();
        joined.links.extend(&other.links);
        joined.lines.extend(&other.lines);
        joined.abelian += other.abelian;
        joined
    }

    fn link(mut self, from: usize, to: usize) -> Self {
        self.links.insert(from, to);
        self
    }

    fn line(mut self, quark: usize, antiquark: usize) -> Self {
        self.lines.insert(quark, antiquark);
        self
    }
}

/// Every way to part `legs` into a first and a second set, neither empty.
fn splits(legs: Legs) -> impl Iterator<Item = (Legs, Legs)> {
    (1..legs).filter(move |part| part & !legs == 0).map(move |part| (part, legs ^ part))
}

/// A left-handed quark and a right-handed antiquark are row spinors, so every line reads row, …, column.
fn row_then_column(right_handed: bool, quark: usize, antiquark: usize) -> [usize; 2] {
    if right_handed { [antiquark, quark] } else { [quark, antiquark] }
}

impl<'a> Recursion<'a> {
    pub fn new(pattern: &'a Pattern) -> Self {
        Self { pattern, nodes: Vec::new(), index: HashMap::new(), known: HashMap::new() }
    }

    fn meet(&self, table: &[Vec<bool>], quark: usize, antiquark: usize, spins: Legs) -> bool {
        table[quark][antiquark - self.pattern.lines()] && has(spins, quark) == has(spins, antiquark)
    }

    fn node(&mut self, node: Node) -> usize {
        *self.index.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    fn currents(&mut self, legs: Legs, spins: Legs) -> Currents {
        if let Some(currents) = self.known.get(&(legs, spins & legs)) {
            return Rc::clone(currents);
        }
        let currents = Rc::new(if legs.is_power_of_two() {
            let (open, node) = self.external(legs.trailing_zeros() as usize, spins);
            BTreeMap::from([((open, Closed::default()), self.node(node))])
        } else {
            let sums = self.sums(legs, spins);
            self.propagate(sums, legs, spins)
        });
        self.known.insert((legs, spins & legs), Rc::clone(&currents));
        currents
    }

    fn sums(&mut self, legs: Legs, spins: Legs) -> Sums {
        let mut sums = Sums::default();
        for parts in splits(legs) {
            self.add_three_point(&mut sums, parts, spins);
            for (second, third) in splits(parts.1) {
                self.add_four_point(&mut sums, [parts.0, second, third], spins);
            }
        }
        sums
    }

    fn external(&self, leg: usize, spins: Legs) -> (Open, Node) {
        let (lines, flipped) = (self.pattern.lines(), has(spins, leg));
        if leg < lines {
            (Open::Quark { leg, tail: leg }, Node::Spinor { leg, row: !flipped })
        } else if leg < 2 * lines {
            (Open::Antiquark { leg, head: leg }, Node::Spinor { leg, row: flipped })
        } else {
            let in_lanes: [u8; LANE_GLUONS] = [0b1010_1010, 0b1100_1100, 0b1111_0000];
            let lanes = in_lanes.get(leg - 2 * lines).copied().unwrap_or(if flipped { u8::MAX } else { 0 });
            (Open::Gluon { head: leg, tail: leg }, Node::Polarisation { leg, lanes })
        }
    }

    fn add_three_point(&mut self, sums: &mut Sums, (first, second): (Legs, Legs), spins: Legs) {
        let (firsts, seconds) = (self.currents(first, spins), self.currents(second, spins));
        for ((open, closed), &a) in firsts.iter() {
            for ((other_open, other), &b) in seconds.iter() {
                let joined = || closed.join(other);
                let mut absorb =
                    |key| sums.fermions.entry(key).or_default()[usize::from(!other.lines.is_empty())].push([a, b]);
                match (*open, *other_open) {
                    (Open::Quark { leg, tail: from }, Open::Gluon { head, tail }) => {
                        absorb((Open::Quark { leg, tail }, joined().link(from, head)));
                    }
                    (Open::Antiquark { leg, head: to }, Open::Gluon { head, tail }) => {
                        absorb((Open::Antiquark { leg, head }, joined().link(tail, to)));
                    }
                    (Open::Quark { .. } | Open::Antiquark { .. }, Open::Abelian) => absorb((*open, joined())),
                    (Open::Gluon { head, tail: from }, Open::Gluon { head: to, tail }) => {
                        let key = (Open::Gluon { head, tail }, joined().link(from, to));
                        sums.vectors.entry(key).or_default().triples.push([(a, first), (b, second)]);
                    }
                    (Open::Quark { leg, tail }, Open::Antiquark { leg: anti, head })
                        if self.meet(&self.pattern.strong, leg, anti, spins) =>
                    {
                        let gluon = joined().line(leg, anti);
                        let singlet = Closed { abelian: gluon.abelian + 1, ..gluon.clone().link(tail, head) };
                        for key in [(Open::Gluon { head, tail }, gluon), (Open::Abelian, singlet)] {
                            sums.vectors.entry(key).or_default().pairs.push(row_then_column(has(spins, leg), a, b));
                        }
                    }
                    _ => {}
                }
            }
        }
    }

    fn add_four_point(&mut self, sums: &mut Sums, parts: [Legs; 3], spins: Legs) {
        let currents = parts.map(|legs| self.currents(legs, spins));
        let gluons = |n: usize| {
            currents[n].iter().filter_map(|((open, closed), &node)| match *open {
                Open::Gluon { head, tail } => Some((head, tail, closed, node)),
                _ => None,
            })
        };
        for (head, tail_a, closed_a, a) in gluons(0) {
            for (head_b, tail_b, closed_b, b) in gluons(1) {
                for (head_c, tail, closed_c, c) in gluons(2) {
                    let closed = closed_a.join(closed_b).join(closed_c).link(tail_a, head_b).link(tail_b, head_c);
                    sums.vectors.entry((Open::Gluon { head, tail }, closed)).or_default().quartics.push([a, b, c]);
                }
            }
        }
    }

    fn propagate(&mut self, sums: Sums, legs: Legs, spins: Legs) -> BTreeMap<Key, usize> {
        let mut currents = BTreeMap::new();
        for (key, terms) in sums.fermions {
            if let Open::Quark { leg, .. } | Open::Antiquark { leg, .. } = key.0 {
                let antiquark = leg >= self.pattern.lines();
                let row = has(spins, leg) == antiquark;
                currents.insert(key, self.node(Node::Fermion { legs, row, antiquark, terms }));
            }
        }
        for (key, vertices) in sums.vectors {
            // A current of n gluons alone is (−1)^(n+1) times its mirror image.
            let node = match reflection(&key).and_then(|mirrored| currents.get(&mirrored)) {
                Some(&node) if legs.count_ones() % 2 == 1 => node,
                Some(&node) => self.node(Node::Negated(node)),
                None => self.node(Node::Vector { legs: Some(legs), real: key.1.lines.is_empty(), vertices }),
            };
            currents.insert(key, node);
        }
        currents
    }
}

fn reflection((open, closed): &Key) -> Option<Key> {
    match *open {
        Open::Gluon { head, tail } if closed.lines.is_empty() => Some((
            Open::Gluon { head: tail, tail: head },
            Closed { links: reversed(&closed.links), ..Closed::default() },
        )),
        _ => None,
    }
}
