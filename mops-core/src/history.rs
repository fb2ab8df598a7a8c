//! The tree of all ways in which branchings can lead to a state.
//!
//! Maps do not commute, so no two paths meet again. A node works out its scales, its parents and its matrix element
//! when they are first asked for, and keeps them.

use std::cell::OnceCell;

use crate::amplitude::Amplitudes;
use crate::born::BornScale;
use crate::context::Context;
use crate::evolution::{self, EvolutionVariable};
use crate::kinematics::Invariants;
use crate::real::Real;
use crate::state::{State, System};
use crate::tables::Kind;

/// A node of a history tree.
pub(crate) trait History: Sized {
    /// The number of partons beyond the Born's.
    fn extra(&self) -> usize;

    /// `M`, with the powers of αs stripped off.
    fn me2(&self) -> f64;

    /// A number that `M` does not exceed, and that may cost much less.
    fn me2_limit(&self) -> f64 {
        self.me2()
    }

    /// The scale from which a state with no clustering is showered: a Born, or a root with extra partons.
    fn t_fac(&self) -> Option<f64>;

    /// Whether its own hardest jets pass the Born cuts.
    fn passes_cuts(&self) -> bool;

    /// `t_e` and `P_e` of each edge.
    fn edges(&self) -> impl Iterator<Item = (f64, f64)>;

    /// `Φ_e` of the edge at this place.
    fn parent(&self, edge: usize) -> &Self;

    /// The lowest scale in the whole tree, `t_fac` included, or 0 if a cut bites anywhere in it; and the highest that can
    /// enter a restart scale.
    fn scale_range(&self) -> (f64, f64) {
        scale_range(self, None)
    }

    fn clusterings(&self) -> impl Iterator<Item = Clustering<'_, Self>> {
        self.edges().enumerate().map(|(edge, (t, kernel))| Clustering { t, kernel, parent: self.parent(edge) })
    }
}

/// `borns` is the `t_fac` of all parents, where they are Borns with no cuts and it is known without making them.
#[inline]
fn scale_range<H: History>(node: &H, borns: Option<f64>) -> (f64, f64) {
    let start = if node.passes_cuts() { f64::INFINITY } else { 0.0 };
    if let Some(t_fac) = node.t_fac() {
        return (t_fac.min(start), if node.extra() == 0 { 0.0 } else { t_fac });
    }
    node.edges().enumerate().fold((start, 0.0), |(lowest, highest), (edge, (t, _))| {
        let (below, above) = borns.map_or_else(|| node.parent(edge).scale_range(), |t_fac| (t_fac, 0.0));
        (lowest.min(below).min(t), highest.max(above).max(t))
    })
}

/// An edge `e` of the tree: one branching, undone.
pub(crate) struct Clustering<'a, H> {
    /// `t_e`.
    pub t: f64,
    /// `P_e`, at αs = 1.
    pub kernel: f64,
    /// `Φ_e`.
    pub parent: &'a H,
}

/// A state, as the top of its history.
pub(crate) struct Node<'a, R: Real, E> {
    pub context: &'a Context<E>,
    pub amplitudes: &'a Amplitudes<R>,
    pub state: State<R>,
    me2: OnceCell<f64>,
    scale_range: OnceCell<(f64, f64)>,
    steps: OnceCell<Vec<Step<'a, R, E>>>,
}

struct Step<'a, R: Real, E> {
    t: f64,
    kernel: f64,
    point: Invariants<R>,
    parent: OnceCell<Box<Node<'a, R, E>>>,
}

impl<E: EvolutionVariable> Context<E> {
    /// The history of these particles, or `None` if they are no state of the process.
    #[inline]
    pub fn history(&self, system: &System) -> Option<Node<'_, f64, E>> {
        self.history_in(&self.amplitudes.double, system)
    }

    /// The same in any float type.
    ///
    /// A shower without splittings has no state that one could have made: nothing would cut off its poles.
    #[inline]
    pub fn history_in<'a, R: Real>(
        &'a self,
        amplitudes: &'a Amplitudes<R>,
        system: &System<R>,
    ) -> Option<Node<'a, R, E>> {
        let (flow, order) = self.tables.flow_of(&system.partons)?;
        let exists = self.physics.splitting || flow.edges.iter().all(|edge| edge.antenna.1 != Kind::Splitting);
        exists.then(|| Node::new(self, amplitudes, State { flow, system: system.permuted(&order) }))
    }
}

impl<'a, R: Real, E: EvolutionVariable> Node<'a, R, E> {
    #[inline]
    fn new(context: &'a Context<E>, amplitudes: &'a Amplitudes<R>, state: State<R>) -> Self {
        Self { context, amplitudes, state, me2: OnceCell::new(), scale_range: OnceCell::new(), steps: OnceCell::new() }
    }

    #[inline]
    fn steps(&self) -> &[Step<'a, R, E>] {
        self.steps.get_or_init(|| {
            let step = |edge: &crate::tables::Edge| {
                let point = edge.point(&self.state.system);
                let (t, kernel) = (
                    evolution::scale::<E, R>(edge.antenna, point),
                    edge.antenna.kernel(self.context.physics.colour, point),
                );
                Step { t, kernel, point, parent: OnceCell::new() }
            };
            self.state.flow.edges.iter().map(step).collect()
        })
    }

    /// Where on its antenna the branching lies that an edge undoes.
    pub fn point(&self, edge: usize) -> Invariants<R> {
        self.steps()[edge].point
    }
}

impl<R: Real, E: EvolutionVariable> History for Node<'_, R, E> {
    #[inline]
    fn extra(&self) -> usize {
        self.state.flow.extra
    }

    #[inline]
    fn me2(&self) -> f64 {
        *self.me2.get_or_init(|| self.amplitudes.weight(&self.state))
    }

    #[inline]
    fn me2_limit(&self) -> f64 {
        self.amplitudes.limit(&self.state).unwrap_or_else(|| self.me2())
    }

    #[inline]
    fn t_fac(&self) -> Option<f64> {
        self.state.flow.edges.is_empty().then(|| self.context.t_fac(&self.state.system))
    }

    #[inline]
    fn passes_cuts(&self) -> bool {
        self.context.physics.jet_cuts.accept(self.context.tables.born_jets(), &self.state.system)
    }

    #[inline]
    fn edges(&self) -> impl Iterator<Item = (f64, f64)> {
        self.steps().iter().map(|step| (step.t, step.kernel))
    }

    #[inline]
    fn parent(&self, edge: usize) -> &Self {
        let (step, edge) = (&self.steps()[edge], &self.state.flow.edges[edge]);
        step.parent.get_or_init(|| {
            let state = State { flow: &self.context.tables.flows[usize::from(edge.parent)], system: System::default() };
            let mut parent = Box::new(Self::new(self.context, self.amplitudes, state));
            edge.undo_into(&self.state.system, step.point, &mut parent.state.system);
            parent
        })
    }

    #[inline]
    fn scale_range(&self) -> (f64, f64) {
        *self.scale_range.get_or_init(|| {
            // No map changes the mass of the colourless system.
            let Context { tables, physics, .. } = self.context;
            let borns = (self.extra() == 1 && tables.born_jets() == 0 && physics.born_scale == BornScale::Mass)
                .then(|| physics.born_scale_factor.powi(2) * self.state.system.colourless.mass_squared());
            scale_range(self, borns)
        })
    }
}
