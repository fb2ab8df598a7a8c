//! The recursion of Berends and Giele, Nucl. Phys. B 306 (1988) 759, run on symbols.
//!
//! A current is the sum of all subdiagrams with given external legs and one off-shell line. It is the propagator of that
//! line times a sum of vertices, in each of which the currents of two or three subsets of the legs meet.
//!
//! Here a current is a [`Node`] that names the currents that it is built from. Equal nodes are stored once, and that
//! alone shares work between colour orderings, helicities and quark pairings.
//!
//! Helicities are a set of legs. A fermion in the set is right-handed, and a gluon has its second polarisation.

mod complete;
mod node;

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use indexmap::IndexSet;

pub(super) use self::complete::CompleteCurrent;
pub(super) use self::node::{Node, Vertices};
use super::colour::{Links, reversed};
use super::pattern::{FlavourPattern, Legs, has};

/// The polarisations of this many gluons lie side by side in eight lanes. Those of further gluons are separate nodes.
pub(super) const LANE_GLUONS: usize = 3;

/// For each of the first gluons, the lanes that have its second polarisation.
const SECOND_POLARISATION_LANES: [u8; LANE_GLUONS] = [0b1010_1010, 0b1100_1100, 0b1111_0000];

/// The colour lines and the quark lines that are already closed inside a current.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Closed {
    pub links: Links,
    /// The antiquark at the other end of each quark's line.
    pub lines: BTreeMap<usize, usize>,
    /// The number of U(1) gluons, each worth −1/N.
    pub u1_gluons: i32,
}

/// The off-shell line of a current. Its `head` is the leg with the open anticolour, its `tail` the one with the open colour.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum OffShell {
    Quark {
        leg: usize,
        tail: usize,
    },
    Antiquark {
        leg: usize,
        head: usize,
    },
    Gluon {
        head: usize,
        tail: usize,
    },
    /// The colourless part of a gluon between two quark lines.
    U1Gluon,
}

/// What tells apart the currents of one set of legs and helicities.
type ColourState = (OffShell, Closed);

/// The node of each current of one set of legs and helicities.
type Currents = Rc<BTreeMap<ColourState, usize>>;

/// The currents of one flavour pattern, each derived when it is first needed.
pub(super) struct Recursion<'a> {
    pattern: &'a FlavourPattern,
    /// The distinct nodes, each after its operands.
    pub nodes: IndexSet<Node>,
    /// The currents derived so far, by their legs and the helicities of those legs.
    known: HashMap<(Legs, Legs), Currents>,
}

/// The vertices of the currents of one set of legs, which still lack their propagators.
#[derive(Default)]
struct PendingVertices {
    /// The terms of each [`Node::Fermion`].
    fermions: BTreeMap<ColourState, [Vec<[usize; 2]>; 2]>,
    vectors: BTreeMap<ColourState, Vertices>,
}

impl Closed {
    fn join(&self, other: &Self) -> Self {
        let mut joined = self.clone();
        joined.links.extend(&other.links);
        joined.lines.extend(&other.lines);
        joined.u1_gluons += other.u1_gluons;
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
    pub fn new(pattern: &'a FlavourPattern) -> Self {
        Self { pattern, nodes: IndexSet::new(), known: HashMap::new() }
    }

    /// Whether a quark and an antiquark can end one line at a vertex of `table`. A massless line keeps its handedness.
    fn meet(&self, table: &[Vec<bool>], quark: usize, antiquark: usize, helicities: Legs) -> bool {
        table[quark][antiquark - self.pattern.lines()] && has(helicities, quark) == has(helicities, antiquark)
    }

    /// The index of a node, which is stored if it is new.
    fn node(&mut self, node: Node) -> usize {
        self.nodes.insert_full(node).0
    }

    /// The currents of a set of legs: the wave function of one leg, or the propagator times the vertices of several.
    fn currents(&mut self, legs: Legs, helicities: Legs) -> Currents {
        if let Some(currents) = self.known.get(&(legs, helicities & legs)) {
            return Rc::clone(currents);
        }
        let currents = Rc::new(if legs.is_power_of_two() {
            let (open, node) = self.external(legs.trailing_zeros() as usize, helicities);
            BTreeMap::from([((open, Closed::default()), self.node(node))])
        } else {
            let pending = self.vertices(legs, helicities);
            self.propagate(pending, legs, helicities)
        });
        self.known.insert((legs, helicities & legs), Rc::clone(&currents));
        currents
    }

    /// Every vertex in which the currents of two or three parts of `legs` meet.
    fn vertices(&mut self, legs: Legs, helicities: Legs) -> PendingVertices {
        let mut pending = PendingVertices::default();
        for parts in splits(legs) {
            self.add_three_point(&mut pending, parts, helicities);
            for (second, third) in splits(parts.1) {
                self.add_four_point(&mut pending, [parts.0, second, third], helicities);
            }
        }
        pending
    }

    /// The wave function of an external leg.
    fn external(&self, leg: usize, helicities: Legs) -> (OffShell, Node) {
        let lines = self.pattern.lines();
        let flipped = has(helicities, leg);
        if leg < lines {
            (OffShell::Quark { leg, tail: leg }, Node::Spinor { leg, row: !flipped })
        } else if leg < 2 * lines {
            (OffShell::Antiquark { leg, head: leg }, Node::Spinor { leg, row: flipped })
        } else {
            let all_alike = if flipped { u8::MAX } else { 0 };
            let lanes = SECOND_POLARISATION_LANES.get(leg - 2 * lines).copied().unwrap_or(all_alike);
            (OffShell::Gluon { head: leg, tail: leg }, Node::Polarisation { leg, lanes })
        }
    }

    /// Adds the quark-gluon and three-gluon vertices between the currents of two sets of legs.
    fn add_three_point(&mut self, pending: &mut PendingVertices, (first, second): (Legs, Legs), helicities: Legs) {
        let firsts = self.currents(first, helicities);
        let seconds = self.currents(second, helicities);
        for ((open, closed), &a) in firsts.iter() {
            for ((other_open, other), &b) in seconds.iter() {
                let joined = || closed.join(other);
                let has_quarks = !other.lines.is_empty();
                let mut absorb =
                    |state| pending.fermions.entry(state).or_default()[usize::from(has_quarks)].push([a, b]);
                match (*open, *other_open) {
                    (OffShell::Quark { leg, tail: from }, OffShell::Gluon { head, tail }) => {
                        absorb((OffShell::Quark { leg, tail }, joined().link(from, head)));
                    }
                    (OffShell::Antiquark { leg, head: to }, OffShell::Gluon { head, tail }) => {
                        absorb((OffShell::Antiquark { leg, head }, joined().link(tail, to)));
                    }
                    (OffShell::Quark { .. } | OffShell::Antiquark { .. }, OffShell::U1Gluon) => {
                        absorb((*open, joined()));
                    }
                    (OffShell::Gluon { head, tail: from }, OffShell::Gluon { head: to, tail }) => {
                        let state = (OffShell::Gluon { head, tail }, joined().link(from, to));
                        pending.vectors.entry(state).or_default().triples.push([(a, first), (b, second)]);
                    }
                    (OffShell::Quark { leg, tail }, OffShell::Antiquark { leg: antiquark, head })
                        if self.meet(&self.pattern.strong, leg, antiquark, helicities) =>
                    {
                        // By the Fierz identity, the pair makes a U(N) gluon and a U(1) gluon.
                        let gluon = joined().line(leg, antiquark);
                        let singlet = Closed { u1_gluons: gluon.u1_gluons + 1, ..gluon.clone().link(tail, head) };
                        for state in [(OffShell::Gluon { head, tail }, gluon), (OffShell::U1Gluon, singlet)] {
                            pending.vectors.entry(state).or_default().pairs.push(row_then_column(
                                has(helicities, leg),
                                a,
                                b,
                            ));
                        }
                    }
                    _ => {}
                }
            }
        }
    }

    /// Adds the four-gluon vertices between the currents of three sets of legs.
    fn add_four_point(&mut self, pending: &mut PendingVertices, parts: [Legs; 3], helicities: Legs) {
        let currents = parts.map(|legs| self.currents(legs, helicities));
        let gluons = |n: usize| {
            currents[n].iter().filter_map(|((open, closed), &node)| match *open {
                OffShell::Gluon { head, tail } => Some((head, tail, closed, node)),
                _ => None,
            })
        };
        for (head, tail_a, closed_a, a) in gluons(0) {
            for (head_b, tail_b, closed_b, b) in gluons(1) {
                for (head_c, tail, closed_c, c) in gluons(2) {
                    let closed = closed_a.join(closed_b).join(closed_c).link(tail_a, head_b).link(tail_b, head_c);
                    pending
                        .vectors
                        .entry((OffShell::Gluon { head, tail }, closed))
                        .or_default()
                        .quartics
                        .push([a, b, c]);
                }
            }
        }
    }

    /// Makes a node of each sum of vertices, with its propagator.
    fn propagate(&mut self, pending: PendingVertices, legs: Legs, helicities: Legs) -> BTreeMap<ColourState, usize> {
        let mut currents = BTreeMap::new();
        for (state, terms) in pending.fermions {
            if let OffShell::Quark { leg, .. } | OffShell::Antiquark { leg, .. } = state.0 {
                let antiquark = leg >= self.pattern.lines();
                let row = has(helicities, leg) == antiquark;
                currents.insert(state, self.node(Node::Fermion { legs, row, antiquark, terms }));
            }
        }
        for (state, vertices) in pending.vectors {
            // A current of n gluons alone is (−1)^(n+1) times its mirror image.
            let node = match reflection(&state).and_then(|mirrored| currents.get(&mirrored)) {
                Some(&node) if legs.count_ones() % 2 == 1 => node,
                Some(&node) => self.node(Node::Negated(node)),
                None => self.node(Node::Vector { legs: Some(legs), real: state.1.lines.is_empty(), vertices }),
            };
            currents.insert(state, node);
        }
        currents
    }
}

/// The mirror image of a current of gluons alone, which has the same legs in the reverse colour order.
fn reflection((open, closed): &ColourState) -> Option<ColourState> {
    match *open {
        OffShell::Gluon { head, tail } if closed.lines.is_empty() => Some((
            OffShell::Gluon { head: tail, tail: head },
            Closed { links: reversed(&closed.links), ..Closed::default() },
        )),
        _ => None,
    }
}
