//! The recursion of Berends and Giele, Nucl. Phys. B 306 (1988) 759, run on symbols for every vertex of the model.
//!
//! One leg is the *root*. A current is the sum of all subdiagrams of some other legs that agree in their off-shell particle,
//! their colour flow and their order in the couplings. An amplitude is the root times a current of all other legs. Spins play
//! no part here: `program` adds them.

use std::collections::{BTreeMap, HashMap};
use std::sync::LazyLock;

use arrayvec::ArrayVec;

use crate::amplitude::colour::{Links, N};
use crate::model::{self, W};
use crate::tables::{Coupling, CrossedFlavour, Flavours, GLUON, General, Id, Lorentz, MAX_PARTONS, TOP, narrow};
use crate::vertices::vertices;

/// A set of legs, one bit each.
pub(crate) type Legs = u16;

/// A condition on some flavours.
pub(crate) type FlavourTest<'a> = &'a dyn Fn(&[Id]) -> bool;

/// The particles of a channel, and what its diagrams must have.
#[derive(Clone, Copy)]
pub(crate) struct Diagrams<'a> {
    pub colourless: &'a [CrossedFlavour],
    /// Quarks, antiquarks and gluons.
    pub partons: &'a [Id],
    pub general: &'a General,
    pub flavours: Flavours,
    /// Whether these flavours may be those of the quark pairs that come from a gluon and meet nothing electroweak. Without
    /// it any may.
    pub may_be_radiated: Option<FlavourTest<'a>>,
}

/// All that tells apart the currents of one set of legs.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    /// The outgoing particle that the legs add up to.
    id: Id,
    electroweak_order: usize,
    /// The parton with the open anticolour. A gluon with neither this nor a `tail` is a U(1) gluon.
    head: Option<u8>,
    /// The parton with the open colour.
    tail: Option<u8>,
    /// For each parton whose colour line is closed, the parton at its other end.
    links: [Option<u8>; MAX_PARTONS],
    has_u1_gluon: bool,
    /// For each vertex that can be a decay that the spec names, the set of those decays. Sorted.
    decays: ArrayVec<u8, 4>,
    /// The flavours of the quark pairs that come from a gluon and meet nothing electroweak. Sorted.
    radiated: ArrayVec<Id, { MAX_PARTONS / 2 }>,
}

/// A current.
pub(crate) struct Node {
    pub legs: Legs,
    state: State,
    /// The vertices that it is the sum of. An external leg has none.
    pub terms: Vec<Term>,
}

impl Node {
    /// The outgoing particle that the legs add up to.
    pub fn id(&self) -> Id {
        self.state.id
    }
}

/// A vertex in which some currents meet.
pub(crate) struct Term {
    /// The place in the table of vertices.
    pub vertex: usize,
    /// The nodes that meet, in the order of their [`Rule`].
    pub operands: ArrayVec<usize, 3>,
    /// The sign from the order of the fermions, times −1/N for a U(1) gluon.
    pub factor: f64,
}

/// The currents of all legs but the root that complete one colour flow.
#[derive(Default)]
pub(crate) struct PartialAmplitude {
    /// The nodes without a U(1) gluon.
    pub leading: Vec<usize>,
    pub subleading: Vec<usize>,
}

/// The currents of a channel. The first nodes are its legs: the colourless particles, and then the partons.
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    pub legs: usize,
    pub root: usize,
    /// The power of the strong coupling in the amplitude.
    pub strong_order: usize,
    /// The flows, which number the partons from 0. There is none if the channel has no diagram.
    pub flows: BTreeMap<Links, PartialAmplitude>,
}

/// A vertex, read as making a current of `result`.
struct Rule {
    vertex: usize,
    result: Id,
}

/// The rules by the particles that meet. A fermion comes before an antifermion or a boson, and a vector before a scalar. Of
/// three vectors, the one in the middle is that which the vertex pairs with the result.
static RULES: LazyLock<HashMap<ArrayVec<Id, 3>, Vec<Rule>>> = LazyLock::new(|| {
    let mut rules = HashMap::<_, Vec<_>>::new();
    for (vertex, entry) in vertices().iter().enumerate() {
        let particles = &entry.particles;
        for missing in (0..particles.len()).filter(|&n| !particles[..n].contains(&particles[n])) {
            let places: Vec<usize> = match entry.lorentz {
                Lorentz::ThreeVectors => vec![(missing + 1) % 3, (missing + 2) % 3],
                Lorentz::FourVectors => vec![missing ^ 2, missing ^ 1, missing ^ 3],
                _ => (0..particles.len()).filter(|&n| n != missing).collect(),
            };
            let rule = Rule { vertex, result: model::conjugate(particles[missing]) };
            rules.entry(places.iter().map(|&n| particles[n]).collect()).or_default().push(rule);
        }
    }
    rules
});

/// Every part of `legs` that is neither empty nor all of them.
fn parts(legs: Legs) -> impl Iterator<Item = Legs> {
    std::iter::successors(Some(legs), move |&part| Some((part - 1) & legs).filter(|&next| next != 0)).skip(1)
}

/// Joins the colour lines of some currents in this order, and adds up all else that they have.
fn chained<'a>(operands: impl IntoIterator<Item = &'a State>) -> State {
    let mut joined = State::default();
    let mut has_colour = false;
    for operand in operands {
        joined.electroweak_order += operand.electroweak_order;
        joined.has_u1_gluon |= operand.has_u1_gluon;
        joined.decays.extend(operand.decays.iter().copied());
        joined.radiated.extend(operand.radiated.iter().copied());
        for (link, &own) in joined.links.iter_mut().zip(&operand.links) {
            *link = link.or(own);
        }
        if operand.head.is_some() || operand.tail.is_some() {
            match joined.tail {
                Some(tail) if has_colour => joined.links[usize::from(tail)] = operand.head,
                _ => joined.head = operand.head,
            }
            joined.tail = operand.tail;
            has_colour = true;
        }
    }
    joined
}

struct Recursion<'a> {
    diagrams: Diagrams<'a>,
    nodes: Vec<Node>,
    /// The nodes of each set of legs.
    by_legs: Vec<std::ops::Range<usize>>,
    fermions: Legs,
    incoming: Legs,
    strong_order: usize,
}

impl Diagrams<'_> {
    /// The leg whose removal saves most work: the outgoing boson with the most spin states, or else the incoming colourless
    /// particle, or else the first quark. It is never the product of a decay.
    fn root(&self) -> usize {
        let bosons = (0..self.colourless.len()).filter(|&leg| !model::is_fermion(self.colourless[leg].0));
        let first =
            if self.colourless.first().is_some_and(|&(_, incoming)| incoming) { 0 } else { self.colourless.len() };
        bosons.max_by_key(|&leg| model::spin_states(self.colourless[leg].0)).unwrap_or(first)
    }

    /// The currents of the channel, which has at least one quark.
    pub fn graph(self) -> Graph {
        let ids = self.colourless.iter().map(|&(id, _)| id).chain(self.partons.iter().copied());
        let external = |(leg, id): (usize, Id)| {
            let parton = leg.checked_sub(self.colourless.len()).map(narrow);
            let head = parton.filter(|_| id < 0 || id == GLUON);
            let state = State { id, head, tail: parton.filter(|_| id > 0), ..State::default() };
            Node { legs: 1 << leg, state, terms: Vec::new() }
        };
        let nodes: Vec<Node> = ids.enumerate().map(external).collect();
        let legs = nodes.len();
        let root = self.root();
        let mut recursion = Recursion {
            diagrams: self,
            by_legs: vec![0..0; 1 << legs],
            fermions: nodes.iter().filter(|node| model::is_fermion(node.id())).map(|node| node.legs).sum(),
            incoming: self
                .colourless
                .iter()
                .zip(&nodes)
                .filter(|(particle, _)| particle.1)
                .map(|(_, node)| node.legs)
                .sum(),
            strong_order: (legs - 2).saturating_sub(self.general.electroweak_order),
            nodes,
        };
        let others: Legs = ((1 << legs) - 1) ^ (1 << root);
        for set in (1..=others).filter(|set| set & !others == 0) {
            recursion.add_currents(set);
        }
        let flows = recursion.flows(root, others);
        Graph { nodes: recursion.nodes, legs, root, strong_order: recursion.strong_order, flows }
    }
}

impl Recursion<'_> {
    fn of(&self, legs: Legs) -> std::ops::Range<usize> {
        self.by_legs[usize::from(legs)].clone()
    }

    /// Makes the currents of a set of legs, after those of all its parts.
    fn add_currents(&mut self, legs: Legs) {
        if legs.is_power_of_two() {
            let leg = legs.trailing_zeros() as usize;
            self.by_legs[usize::from(legs)] = leg..leg + 1;
            return;
        }
        let mut found = BTreeMap::new();
        let bosons =
            |legs: Legs| if (legs & self.fermions).count_ones().is_multiple_of(2) { self.of(legs) } else { 0..0 };
        for first in parts(legs) {
            let rest = legs ^ first;
            for a in self.of(first) {
                self.of(rest).for_each(|b| self.add_vertices(&[a, b], legs, &mut found));
            }
            for a in bosons(first) {
                for second in parts(rest) {
                    for b in bosons(second) {
                        bosons(rest ^ second).for_each(|c| self.add_vertices(&[a, b, c], legs, &mut found));
                    }
                }
            }
        }
        let start = self.nodes.len();
        self.nodes.extend(found.into_iter().map(|(state, terms)| Node { legs, state, terms }));
        self.by_legs[usize::from(legs)] = start..self.nodes.len();
    }

    /// Adds every vertex in which these currents meet in this order.
    fn add_vertices(&self, operands: &[usize], legs: Legs, found: &mut BTreeMap<State, Vec<Term>>) {
        let nodes: ArrayVec<&Node, 3> = operands.iter().map(|&node| &self.nodes[node]).collect();
        let Some(rules) = RULES.get(&nodes.iter().map(|node| node.id()).collect::<ArrayVec<_, 3>>()) else { return };
        let pairs = || (0..nodes.len()).flat_map(|b| (0..b).map(move |a| (a, b))).map(|(a, b)| (nodes[a], nodes[b]));
        // Gluons count in every colour order, and other identical particles once.
        if pairs().any(|(a, b)| a.id() == b.id() && a.id() != GLUON && a.legs > b.legs) {
            return;
        }
        let swaps: u32 = pairs().map(|(a, b)| self.fermion_swaps(a.legs, b.legs)).sum();
        let sign = if swaps.is_multiple_of(2) { 1.0 } else { -1.0 };
        for rule in rules {
            for (state, colour_factor) in self.outcomes(rule, &nodes) {
                let order = state.electroweak_order;
                let strong_order = legs.count_ones() as usize - 1 - order;
                if order <= self.diagrams.general.electroweak_order && strong_order <= self.strong_order {
                    let operands = operands.iter().copied().collect();
                    found.entry(state).or_default().push(Term {
                        vertex: rule.vertex,
                        operands,
                        factor: sign * colour_factor,
                    });
                }
            }
        }
    }

    /// How many fermions of `first` come after one of `second`. A current holds its fermions in the order of their legs.
    fn fermion_swaps(&self, first: Legs, second: Legs) -> u32 {
        let later = (0..Legs::BITS).filter(|leg| (second & self.fermions) >> leg & 1 == 1);
        later.map(|leg| ((first & self.fermions) >> leg).count_ones()).sum()
    }

    /// The currents that a vertex adds to, each with its colour factor.
    fn outcomes(&self, rule: &Rule, nodes: &[&Node]) -> ArrayVec<(State, f64), 2> {
        let vertex = &vertices()[rule.vertex];
        let states = nodes.iter().map(|node| &node.state);
        let is_gluon_vertex = vertex.particles[0] == GLUON;
        let mut outcomes = ArrayVec::new();
        if !self.diagrams.flavours.joins(vertex.particles[0], vertex.particles[1])
            || matches!(vertex.coupling, Coupling::QuarkYukawa(quark) if !self.diagrams.general.is_massive(quark))
            || is_gluon_vertex && nodes.iter().any(|node| node.state.head.is_none())
        {
            return outcomes;
        }
        // What an antiquark absorbs comes before it in colour.
        let mut state = if nodes[0].id() < 0 { chained(states.rev()) } else { chained(states) };
        let is_pair = model::is_fermion(nodes[1].id());
        if is_pair && state.electroweak_order == 0 {
            self.note_pair(rule.result, [nodes[0], nodes[1]], &mut state);
        }
        state.id = rule.result;
        state.electroweak_order += vertex.electroweak_order();
        state.decays.sort_unstable();
        state.radiated.sort_unstable();
        if is_pair && rule.result == GLUON {
            // By the Fierz identity, the pair makes a U(N) gluon and a U(1) gluon.
            let mut gluon = State { head: nodes[1].state.head, tail: nodes[0].state.tail, ..state.clone() };
            gluon.tail.into_iter().for_each(|tail| gluon.links[usize::from(tail)] = None);
            outcomes.push((gluon, 1.0));
            outcomes.push((State { has_u1_gluon: true, ..state }, -1.0 / N));
        } else {
            outcomes.push((state, 1.0));
        }
        outcomes
    }

    /// Notes that a pair of fermions which have met nothing electroweak comes from `boson`.
    fn note_pair(&self, boson: Id, [fermion, antifermion]: [&Node; 2], state: &mut State) {
        if boson == GLUON {
            state.radiated.extend(self.diagrams.may_be_radiated.map(|_| fermion.id()));
        } else if (fermion.legs | antifermion.legs) & self.incoming == 0 {
            let pair = [fermion.id(), antifermion.id()];
            let decays = self.diagrams.general.decays.iter().enumerate();
            let fitting = decays.filter(|(_, decay)| decay.bosons.contains(&boson) && decay.modes.contains(&pair));
            state.decays.extend(Some(fitting.map(|(n, _)| 1_u8 << n).sum()).filter(|&set: &u8| set != 0));
        }
    }

    /// Sorts the currents that complete a diagram with the root by their colour flows.
    fn flows(&self, root: usize, others: Legs) -> BTreeMap<Links, PartialAmplitude> {
        let Diagrams { general, may_be_radiated, .. } = self.diagrams;
        let root = &self.nodes[root].state;
        let mut flows = BTreeMap::<_, PartialAmplitude>::new();
        for node in self.of(others) {
            let state = &self.nodes[node].state;
            let is_decay = |decay: usize, vertex: usize| state.decays[vertex] >> decay & 1 == 1;
            if state.id == model::conjugate(root.id)
                && state.electroweak_order == general.electroweak_order
                && super::matching(general.decays.len(), state.decays.len(), &is_decay).is_some()
                && may_be_radiated.is_none_or(|is_allowed| is_allowed(&state.radiated))
            {
                let links = chained([root, state]).links.into_iter().enumerate();
                let flow = flows.entry(links.filter_map(|(from, to)| Some((from, to?.into()))).collect()).or_default();
                if state.has_u1_gluon { &mut flow.subleading } else { &mut flow.leading }.push(node);
            }
        }
        flows
    }
}

impl Graph {
    /// The currents that complete a diagram.
    pub fn complete(&self) -> impl Iterator<Item = usize> {
        self.flows.values().flat_map(|flow| flow.leading.iter().chain(&flow.subleading)).copied()
    }

    /// The most vertices of some kind that one diagram has.
    fn most(&self, counts: impl Fn(&[Id]) -> bool) -> usize {
        let mut most = Vec::new();
        for node in &self.nodes {
            let of_term = |term: &Term| {
                let own = usize::from(counts(&vertices()[term.vertex].particles));
                own + term.operands.iter().map(|&operand| most[operand]).sum::<usize>()
            };
            most.push(node.terms.iter().map(of_term).max().unwrap_or(0));
        }
        self.complete().map(|node| most[node]).max().unwrap_or(0)
    }

    /// Whether a diagram has a top quark.
    pub fn has_top(&self) -> bool {
        self.most(|particles| particles.iter().any(|id| id.abs() == TOP)) > 0
    }

    /// Whether a W meets a top in some diagram.
    pub fn has_weak_top_vertex(&self) -> bool {
        self.most(|particles| particles.iter().any(|id| id.abs() == TOP) && particles[2].abs() == W) > 0
    }

    /// The legs on one side of each propagator of a top that some diagram has.
    pub fn top_propagators(&self) -> impl Iterator<Item = Legs> {
        let mut is_used = vec![false; self.nodes.len()];
        self.complete().for_each(|node| is_used[node] = true);
        for (n, node) in self.nodes.iter().enumerate().rev() {
            if is_used[n] {
                node.terms.iter().flat_map(|term| &term.operands).for_each(|&operand| is_used[operand] = true);
            }
        }
        let tops = self.nodes.iter().zip(is_used).filter(|(node, is_used)| *is_used && node.id().abs() == TOP);
        tops.map(|(node, _)| node.legs).filter(|legs| (2..self.legs - 1).contains(&(legs.count_ones() as usize)))
    }

    /// The most vertices between a W and quarks that one diagram has.
    pub fn mixing_vertices(&self) -> usize {
        self.most(|particles| (1..=TOP).contains(&particles[0]) && particles[2].abs() == W)
    }
}
