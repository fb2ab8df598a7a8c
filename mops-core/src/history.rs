//! The tree of all ways in which branchings can lead to a state.
//!
//! Maps do not commute, so no two paths meet again. A node makes its parents on demand, on the stack.

use crate::amplitude::Amplitudes;
use crate::born::BornScale;
use crate::context::Context;
use crate::evolution::{self, EvolutionVariable};
use crate::kinematics::Invariants;
use crate::real::Real;
use crate::state::{State, System};
use crate::tables::{Edge, Kind};

/// A node of a history tree.
pub(crate) trait History: Sized {
    /// The number of partons beyond the Born's.
    fn extra(&self) -> usize;

    /// `M`, with the powers of αs stripped off.
    fn me2(&self) -> f64;

    /// The scale from which a state with no clustering is showered: a Born, or a root with extra partons.
    fn t_fac(&self) -> Option<f64>;

    /// Whether its own hardest jets pass the Born cuts.
    fn passes_cuts(&self) -> bool;

    fn clusterings(&self) -> impl Iterator<Item = Clustering<Self>>;
}

/// An edge `e` of the tree: one branching, undone.
pub(crate) struct Clustering<H> {
    /// `t_e`.
    pub t: f64,
    /// `P_e`, at αs = 1.
    pub kernel: f64,
    /// `Φ_e`.
    pub parent: H,
}

/// A state, as the top of its history.
pub(crate) struct Node<'a, R, E> {
    pub context: &'a Context<E>,
    pub amplitudes: &'a Amplitudes<R>,
    pub state: State<R>,
}

impl<E: EvolutionVariable> Context<E> {
    /// The history of these particles, or `None` if they are no state of the process.
    ///
    /// A shower without splittings has no state that one could have made: nothing would cut off its poles.
    pub fn history(&self, system: &System) -> Option<Node<'_, f64, E>> {
        self.history_in(&self.amplitudes.double, system)
    }

    /// The same in any float type.
    pub fn history_in<'a, R: Real>(
        &'a self,
        amplitudes: &'a Amplitudes<R>,
        system: &System<R>,
    ) -> Option<Node<'a, R, E>> {
        let state = State::new(self.tables, system)?;
        let exists = self.physics.splitting || state.flow.edges.iter().all(|edge| edge.antenna.1 != Kind::Splitting);
        exists.then_some(Node { context: self, amplitudes, state })
    }
}

impl<R: Real, E: EvolutionVariable> Node<'_, R, E> {
    /// Where on its antenna the branching lies that `edge` undoes, and the state before it.
    #[inline]
    pub fn cluster(&self, edge: &Edge) -> (Invariants<R>, Self) {
        let (point, flow) = (edge.point(&self.state.system), &self.context.tables.flows[usize::from(edge.parent)]);
        (point, Self { state: State { flow, system: edge.undo(&self.state.system, point) }, ..*self })
    }
}

impl<R: Real, E: EvolutionVariable> History for Node<'_, R, E> {
    fn extra(&self) -> usize {
        self.state.flow.extra
    }

    fn me2(&self) -> f64 {
        self.amplitudes.weight(&self.state)
    }

    fn t_fac(&self) -> Option<f64> {
        let (system, physics) = (&self.state.system, &self.context.physics);
        self.state.flow.edges.is_empty().then(|| match self.extra() {
            0 => physics.born_scale_factor.powi(2) * physics.born_scale.squared(system),
            _ => BornScale::HalfHt.squared(system),
        })
    }

    fn passes_cuts(&self) -> bool {
        self.context.physics.jet_cuts.accept(self.context.tables.born_jets(), &self.state.system)
    }

    fn clusterings(&self) -> impl Iterator<Item = Clustering<Self>> {
        self.state.flow.edges.iter().map(|edge| {
            let (point, parent) = self.cluster(edge);
            let kernel = edge.antenna.kernel(self.context.physics.colour, point);
            Clustering { t: evolution::scale::<E, R>(edge.antenna, point), kernel, parent }
        })
    }
}
