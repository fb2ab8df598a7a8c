//! Gives the currents of a channel their spins, and lists those that do not vanish as a [`Program`].

use std::collections::HashMap;

use indexmap::IndexSet;

use super::graph::{Graph, Legs, Term};
use crate::model::{self, HIGGS};
use crate::tables::{
    Boson, Current, General, Lorentz, Massive, MomentumSum, PROGRAM_LANES, Place, Program, ScalarTerm, SpinorTerm,
    VectorTerm, Weighted, Weyl, narrow,
};
use crate::vertices::vertices;

/// The spin state of each leg, in two bits. For a massless fermion, 1 is right-handed.
type Spins = u32;

/// For each spin state of a leg whose states lie side by side, the lanes that have it.
type LaneStates = [u8; 3];

struct Builder<'a> {
    graph: &'a Graph,
    general: &'a General,
    /// The legs that are partons.
    partons: Legs,
    in_lanes: Vec<(usize, LaneStates)>,
    /// The place of each current by its node, its legs' spins and its handedness; `None` if it vanishes.
    places: HashMap<(usize, Spins, bool), Option<Place>>,
    /// The same for the sources of massive quarks, before their propagators.
    sources: HashMap<(usize, Spins, bool), Option<Place>>,
    /// The legs of each momentum.
    momenta: IndexSet<Legs>,
    denominators: IndexSet<(u16, Option<Massive>)>,
    program: Program,
}

/// The program of a channel with so many colourless particles.
pub(crate) fn program(graph: &Graph, general: &General, colourless: usize) -> Program {
    let (in_lanes, lanes) = legs_in_lanes(graph);
    let halved = leg_with_one_spin(graph, general);
    let mut configurations: Vec<Spins> = vec![0];
    for leg in (0..graph.legs).filter(|&leg| Some(leg) != halved && in_lanes.iter().all(|&(other, _)| other != leg)) {
        let states = 0..narrow::<Spins>(model::spin_states(graph.nodes[leg].id()));
        configurations = configurations
            .iter()
            .flat_map(|spins| states.clone().map(move |state| spins | state << (2 * leg)))
            .collect();
    }
    let mut builder = Builder {
        graph,
        general,
        partons: (1 << graph.legs) - (1 << colourless),
        in_lanes,
        places: HashMap::new(),
        sources: HashMap::new(),
        momenta: (0..graph.legs).map(|leg| 1 << leg).collect(),
        denominators: IndexSet::new(),
        program: Program {
            lanes,
            has_half_the_spins: halved.is_some(),
            strong_factor: std::f64::consts::TAU.powi(narrow(graph.strong_order)),
            ..Program::default()
        },
    };
    for spins in configurations {
        let flows = graph.flows.values();
        let amplitudes: Vec<_> =
            flows.map(|flow| [&flow.leading, &flow.subleading].map(|nodes| builder.amplitude(nodes, spins))).collect();
        if amplitudes.as_flattened().iter().any(Option::is_some) {
            builder.program.amplitudes.extend(amplitudes);
        }
    }
    Program { denominators: builder.denominators.into_iter().collect(), ..builder.program }
}

/// The massive quark that needs only one of its spin states. In pure QCD with real polarisation vectors, to flip the spins
/// of all quarks is to conjugate the amplitude. If any top decays it is such a top, whose spin its decay then fixes.
fn leg_with_one_spin(graph: &Graph, general: &General) -> Option<usize> {
    let decays = |leg: usize| general.top_decays.iter().any(|decay| decay.top == graph.nodes[leg].id());
    let massive = (0..graph.legs).filter(|&leg| general.is_massive(graph.nodes[leg].id()));
    massive.max_by_key(|&leg| decays(leg)).filter(|_| general.electroweak_order == 0)
}

/// The vector bosons whose states fill the lanes best, and the number of lanes that they fill.
fn legs_in_lanes(graph: &Graph) -> (Vec<(usize, LaneStates)>, usize) {
    let vectors = |states: usize| {
        let fits = move |id| !model::is_fermion(id) && model::spin_states(id) == states;
        (0..graph.legs).rev().filter(move |&leg| fits(graph.nodes[leg].id()))
    };
    match (&vectors(2).collect::<Vec<_>>()[..], vectors(3).next_back()) {
        (&[a, b, ..], _) => (vec![(a, [0b0101, 0b1010, 0]), (b, [0b0011, 0b1100, 0])], PROGRAM_LANES),
        (_, Some(massive)) => (vec![(massive, [0b001, 0b010, 0b100])], 3),
        (&[only], None) => (vec![(only, [0b01, 0b10, 0])], 2),
        ([], None) => (Vec::new(), 1),
    }
}

impl Builder<'_> {
    /// The root times the sum of some currents of all other legs.
    fn amplitude(&mut self, nodes: &[usize], spins: Spins) -> Option<Place> {
        let root = self.graph.root;
        let id = self.graph.nodes[root].id();
        let right_handed = model::is_fermion(id) && spins >> (2 * root) & 1 == 1;
        // A massive quark has both halves in either spin state.
        let halves = [right_handed, !right_handed].into_iter().take(1 + usize::from(self.general.is_massive(id)));
        let mut terms = Vec::new();
        for (right_handed, &node) in halves.flat_map(|half| std::iter::repeat(half).zip(nodes)) {
            let Some(rest) = self.current(node, spins, right_handed) else { continue };
            let own = self.current(root, spins, right_handed)?;
            let term = match id {
                HIGGS => ScalarTerm::Scalars(own, rest, None),
                _ if model::is_fermion(id) => ScalarTerm::Pair(own, rest),
                _ => ScalarTerm::Vectors(own, rest, None),
            };
            terms.push(Weighted { term, vertex: None, right_handed, factor: 1.0 });
        }
        (!terms.is_empty()).then(|| self.store(Current::Scalar { denominator: None, terms }))
    }

    fn store(&mut self, current: Current) -> Place {
        let place = narrow(self.program.size);
        self.program.size += match current {
            Current::ExternalScalar | Current::Scalar { .. } => 1,
            Current::ExternalSpinor { .. }
            | Current::ExternalMassiveSpinor { .. }
            | Current::Spinor { .. }
            | Current::MassiveSpinor { .. } => 2,
            Current::ExternalVector { .. } | Current::Vector { .. } => 4,
        };
        self.program.currents.push(current);
        place
    }

    /// The place of a current, which is derived if it is new; `None` if it vanishes. Only a fermion is `right_handed`.
    fn current(&mut self, node: usize, spins: Spins, right_handed: bool) -> Option<Place> {
        let legs = self.graph.nodes[node].legs;
        let own: Spins =
            (0..self.graph.legs).filter(|leg| legs >> leg & 1 == 1).map(|leg| spins & 3 << (2 * leg)).sum();
        if let Some(&known) = self.places.get(&(node, own, right_handed)) {
            return known;
        }
        let current = if node < self.graph.legs {
            self.external(node, (own >> (2 * node)) as usize, right_handed)
        } else {
            self.off_shell(node, own, right_handed)
        };
        let place = current.map(|current| self.store(current));
        self.places.insert((node, own, right_handed), place);
        place
    }

    fn external(&self, leg: usize, state: usize, right_handed: bool) -> Option<Current> {
        let id = self.graph.nodes[leg].id();
        let weyl = Weyl { row: id > 0, right_handed };
        if self.general.is_massive(id) {
            return Some(Current::ExternalMassiveSpinor { leg: narrow(leg), quark: id, weyl, state: narrow(state) });
        } else if model::is_fermion(id) {
            return (right_handed == (state == 1)).then(|| Current::ExternalSpinor { leg: narrow(leg), weyl });
        }
        let all_alike = std::array::from_fn(|n| if n == state { u8::MAX } else { 0 });
        let lanes = self.in_lanes.iter().find(|&&(own, _)| own == leg).map_or(all_alike, |&(_, lanes)| lanes);
        Some(match model::spin_states(id) {
            1 => Current::ExternalScalar,
            states => Current::ExternalVector { leg: narrow(leg), is_massive: states == 3, lanes },
        })
    }

    fn off_shell(&mut self, index: usize, spins: Spins, right_handed: bool) -> Option<Current> {
        let node = &self.graph.nodes[index];
        let id = node.id();
        // The current that meets the root has no propagator.
        let propagates = node.legs.count_ones() as usize + 1 < self.graph.legs;
        let massive = Boson::of(id).filter(|&boson| boson != Boson::Photon).map(Massive::Boson);
        let denominator = |this: &mut Self| propagates.then(|| this.denominator(node.legs, massive));
        let weyl = Weyl { row: id > 0, right_handed };
        // A boson comes from a pair of fermions of either handedness.
        let both = || node.terms.iter().flat_map(|term| [(term, false), (term, true)]);
        if propagates && self.general.is_massive(id) {
            let [own, other] = [right_handed, !right_handed].map(|half| self.source(index, spins, half));
            let denominator = own.or(other).map(|_| self.denominator(node.legs, Some(Massive::Quark(id.abs()))))?;
            Some(Current::MassiveSpinor { weyl, denominator, own, other })
        } else if model::is_fermion(id) {
            let terms = self.spinor_terms(index, spins, right_handed);
            (!terms.is_empty()).then(|| Current::Spinor { weyl, denominator: denominator(self), terms })
        } else if id == HIGGS {
            let terms: Vec<_> = both().filter_map(|(term, side)| self.scalar_term(term, spins, side)).collect();
            (!terms.is_empty()).then(|| Current::Scalar { denominator: denominator(self), terms })
        } else {
            let terms: Vec<_> = both().filter_map(|(term, side)| self.vector_term(term, spins, side)).collect();
            (!terms.is_empty()).then(|| Current::Vector { denominator: denominator(self), terms })
        }
    }

    fn denominator(&mut self, legs: Legs, massive: Option<Massive>) -> u16 {
        let momentum = self.momentum(legs);
        narrow(self.denominators.insert_full((momentum, massive)).0)
    }

    /// The place of the sum of the vertices that make a massive quark, before its propagator; `None` if it vanishes.
    fn source(&mut self, node: usize, spins: Spins, right_handed: bool) -> Option<Place> {
        if let Some(&known) = self.sources.get(&(node, spins, right_handed)) {
            return known;
        }
        let weyl = Weyl { row: self.graph.nodes[node].id() > 0, right_handed };
        let terms = self.spinor_terms(node, spins, right_handed);
        let place = (!terms.is_empty()).then(|| self.store(Current::Spinor { weyl, denominator: None, terms }));
        self.sources.insert((node, spins, right_handed), place);
        place
    }

    fn spinor_terms(&mut self, node: usize, spins: Spins, right_handed: bool) -> Vec<Weighted<SpinorTerm>> {
        self.graph.nodes[node].terms.iter().filter_map(|term| self.spinor_term(term, spins, right_handed)).collect()
    }

    /// The places of the currents of a vertex, if neither they nor its coupling vanish. A Yukawa vertex has one fermion of
    /// each handedness, and `right_handed` is then that of the other one than the first operand.
    fn operands(
        &mut self,
        term: &Term,
        spins: Spins,
        right_handed: bool,
    ) -> Option<(Lorentz, [Place; 2], Option<Place>)> {
        let vertex = &vertices()[term.vertex];
        let has_fermions = matches!(vertex.lorentz, Lorentz::Gauge | Lorentz::Yukawa);
        if right_handed && !(has_fermions && vertex.is_felt_by_right_handed()) {
            return None;
        }
        let mut place = |n: usize| {
            let node = term.operands[n];
            let is_flipped = n == 0 && vertex.lorentz == Lorentz::Yukawa;
            self.current(node, spins, model::is_fermion(self.graph.nodes[node].id()) && right_handed != is_flipped)
        };
        let places = [place(0)?, place(1)?];
        Some((vertex.lorentz, places, if term.operands.len() == 3 { Some(place(2)?) } else { None }))
    }

    fn spinor_term(&mut self, term: &Term, spins: Spins, right_handed: bool) -> Option<Weighted<SpinorTerm>> {
        let (lorentz, [a, b], _) = self.operands(term, spins, right_handed)?;
        let kind = if lorentz == Lorentz::Gauge { SpinorTerm::Vector(a, b) } else { SpinorTerm::Scalar(a, b) };
        Some(weighted(kind, term, right_handed))
    }

    fn vector_term(&mut self, term: &Term, spins: Spins, right_handed: bool) -> Option<Weighted<VectorTerm>> {
        let (lorentz, [a, b], c) = self.operands(term, spins, right_handed)?;
        let kind = match lorentz {
            Lorentz::Gauge => VectorTerm::Pair(a, b),
            Lorentz::ThreeVectors => {
                VectorTerm::Triple([a, b], [0, 1].map(|n| self.momentum(self.graph.nodes[term.operands[n]].legs)))
            }
            Lorentz::FourVectors => VectorTerm::Quartic([a, b, c?]),
            _ => VectorTerm::Scaled(a, b, c),
        };
        Some(weighted(kind, term, right_handed))
    }

    fn scalar_term(&mut self, term: &Term, spins: Spins, right_handed: bool) -> Option<Weighted<ScalarTerm>> {
        let (lorentz, [a, b], c) = self.operands(term, spins, right_handed)?;
        let kind = match lorentz {
            Lorentz::Yukawa => ScalarTerm::Pair(a, b),
            Lorentz::VectorsAndScalars => ScalarTerm::Vectors(a, b, c),
            _ => ScalarTerm::Scalars(a, b, c),
        };
        Some(weighted(kind, term, right_handed))
    }

    /// The place of the total momentum of some legs. Where all other legs are partons it is taken from those, so that a
    /// soft or collinear pole does not depend on how well the colourless particles balance them.
    fn momentum(&mut self, legs: Legs) -> u16 {
        if !self.momenta.contains(&legs) {
            let others = ((1 << self.graph.legs) - 1) ^ legs;
            let last = 1 << legs.ilog2();
            let sum = if others & !self.partons == 0 && legs & !self.partons != 0 {
                MomentumSum::Opposite(self.momentum(others))
            } else {
                MomentumSum::Of(self.momentum(legs ^ last), self.momentum(last))
            };
            self.program.sums.push(sum);
        }
        narrow(self.momenta.insert_full(legs).0)
    }
}

fn weighted<T>(kind: T, term: &Term, right_handed: bool) -> Weighted<T> {
    Weighted { term: kind, vertex: Some(narrow(term.vertex)), right_handed, factor: term.factor }
}
