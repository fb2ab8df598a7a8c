//! The tree of all ways in which branchings can lead to a state.
//!
//! Maps do not commute, so no two paths meet again. A node makes its parents on demand, on the stack.

use std::marker::PhantomData;

use crate::amplitude::Amplitudes;
use crate::evolution::{self, EvolutionVariable};
use crate::kinematics::{Invariants, Momentum};
use crate::model::RunningCoupling;
use crate::physics::Physics;
use crate::real::Real;
use crate::state::{self, Parton, State};
use crate::tables::{Antenna, Edge, GLUON, Tables};

/// A node of a history tree.
pub(crate) trait History: Sized {
    /// The number of partons beyond the Born's.
    fn extra(&self) -> usize;

    /// `M`, with the powers of αs stripped off.
    fn me2(&self) -> f64;

    /// The scale from which a Born state is showered; `None` for any other state.
    fn t_fac(&self) -> Option<f64>;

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

/// What one thread needs to evaluate the states of a process.
pub(crate) struct Context<R, E> {
    pub physics: Physics,
    pub amplitudes: Amplitudes<R>,
    pub running: RunningCoupling,
    /// The squared mass of the colourless system.
    pub t_fac: f64,
    variable: PhantomData<E>,
}

impl<R: Real, E: EvolutionVariable> Context<R, E> {
    /// For the beams of a run.
    pub fn new(tables: &'static Tables, physics: &Physics) -> Self {
        Self::with_beams(tables, physics, Momentum::beams(physics.sqrt_s))
    }

    pub fn with_beams(tables: &'static Tables, physics: &Physics, beams: [Momentum<R>; 2]) -> Self {
        Self {
            physics: *physics,
            amplitudes: Amplitudes::new(tables, beams),
            running: RunningCoupling::new(physics.alphas_mz),
            t_fac: beams[0].invariant(beams[1]).as_f64(),
            variable: PhantomData,
        }
    }

    /// The run's αs at `ln t`.
    #[inline]
    pub fn alphas(&self, ln_t: f64) -> f64 {
        if self.physics.alphas_running { self.running.at(ln_t) } else { self.physics.alphas_mz }
    }

    /// The history of these partons, or `None` if they are no state of the process.
    ///
    /// A shower without splittings has only the states with one quark line.
    pub fn history(&self, partons: &[Parton<R>]) -> Option<Node<'_, R, E>> {
        let tables = self.amplitudes.tables;
        let state = State::new(tables, partons)?;
        (self.physics.splitting || tables.plans[state.flow.plan].lines == 1).then_some(Node { context: self, state })
    }
}

/// A state, as the top of its history.
pub(crate) struct Node<'a, R, E> {
    pub context: &'a Context<R, E>,
    pub state: State<R>,
}

impl<R: Real, E: EvolutionVariable> Node<'_, R, E> {
    /// Where on its antenna the branching lies that `edge` undoes, and the state before it.
    #[inline]
    pub fn cluster(&self, edge: &Edge) -> (Invariants<R>, Self) {
        let [i, j, k] = edge.partons.map(usize::from);
        let mut partons = self.state.partons.clone();
        let daughters = [partons[i].p, partons[j].p, partons[k].p];
        let point = Invariants::between(daughters);
        [partons[i].p, partons[k].p] = edge.antenna.recoil().cluster(daughters, point);
        if edge.antenna == Antenna::Splitting {
            partons[i].id = GLUON;
        }
        let flow = &self.context.amplitudes.tables.flows[usize::from(edge.parent)];
        (point, Self { context: self.context, state: State { flow, partons: state::permuted(&partons, edge.order) } })
    }
}

impl<R: Real, E: EvolutionVariable> History for Node<'_, R, E> {
    fn extra(&self) -> usize {
        self.state.flow.extra
    }

    fn me2(&self) -> f64 {
        self.context.amplitudes.weight(&self.state)
    }

    fn t_fac(&self) -> Option<f64> {
        (self.extra() == 0).then_some(self.context.t_fac)
    }

    fn clusterings(&self) -> impl Iterator<Item = Clustering<Self>> {
        self.state.flow.edges.iter().map(|edge| {
            let (point, parent) = self.cluster(edge);
            let kernel = edge.antenna.kernel(self.context.physics.colour, point);
            Clustering { t: evolution::scale::<E, R>(edge.antenna, point), kernel, parent }
        })
    }
}
