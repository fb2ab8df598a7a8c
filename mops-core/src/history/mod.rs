//! The history of a state: the tree of all ways in which branchings can lead to it, as in figure 1 of arXiv:1706.06218.
//!
//! Read [`mops_factor`] first, and then [`effective_scale`]. Both are recursions over a [`History`].
//!
//! Maps do not commute, so no two paths meet again. A [`Node`] works out its scales, its parents and its matrix element
//! when they are first asked for, and keeps them.

pub(crate) mod effective_scale;
pub(crate) mod mops_factor;
mod photon_radiation;
pub mod resolution;
pub(crate) mod shortcuts;
mod thresholds;

use std::cell::OnceCell;

use crate::amplitude::Amplitudes;
use crate::antenna::clustering::InverseMap;
use crate::antenna::evolution::{self, EvolutionVariable, TransverseMomentum};
use crate::antenna::functions::AntennaFunction;
use crate::antenna::recoil::{Preimage, Recoil};
use crate::numeric::real::Real;
use crate::setup::context::Context;
use crate::state::born::{self, BornScale};
use crate::state::{State, System};
use crate::tables::{Edge, Kind};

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

    /// The scale from which a state with no clustering is showered: a Born, or an unclusterable state with extra partons.
    fn t_fac(&self) -> Option<f64>;

    /// Whether it passes the Born cuts: with its own hardest jets, its photons and its lepton pairs.
    fn passes_cuts(&self) -> bool;

    /// Whether its photons pass their cuts. A state whose photons fail has `R = 1` and `N = 0`.
    fn photons_pass(&self) -> bool {
        true
    }

    /// Whether the shower vetoes the branching of an edge, and leaves its part to the non-shower sample, since a
    /// [photon was radiated](photon_radiation).
    fn is_photon_radiation(&self, _edge: usize) -> bool {
        false
    }

    /// `t_e` and `P_e` of each edge.
    fn edges(&self) -> impl Iterator<Item = (f64, f64)>;

    /// `Φ_e` of the edge at this place.
    fn parent(&self, edge: usize) -> &Self;

    /// The squared transverse momentum of the branching that an edge undoes, over that of the softest of the Born's jets
    /// in `Φ_e`. Above 1, the edge has clustered one of those jets away. It is 0 where that does not matter.
    fn hardness_over_born_jets(&self, _edge: usize) -> f64 {
        0.0
    }

    /// The lowest scale in the whole tree, `t_fac` included, or 0 if a cut bites anywhere in it; and the highest that can
    /// enter a restart scale.
    fn scale_range(&self) -> (f64, f64) {
        scale_range(self, None)
    }

    /// Each edge with its parent, which this makes.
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
    /// The recoil whose inverse maps give its clusterings.
    pub recoil: Recoil,
    massless_me2: OnceCell<f64>,
    me2: OnceCell<f64>,
    scale_range: OnceCell<(f64, f64)>,
    edge_values: OnceCell<Vec<EdgeValues<'a, R, E>>>,
}

/// What a node has worked out of one edge.
struct EdgeValues<'a, R: Real, E> {
    t: f64,
    /// `P_e` is the product of these two.
    massless_kernel: f64,
    mass_suppression: f64,
    preimage: Preimage<R>,
    parent: OnceCell<Box<Node<'a, R, E>>>,
}

impl<E: EvolutionVariable> Context<E> {
    /// The history of these particles, or `None` if they are no state of the process.
    #[inline]
    pub fn history(&self, system: &System) -> Option<Node<'_, f64, E>> {
        self.history_in(&self.amplitudes.double, system)
    }

    /// The [history](Self::history) of these particles in any float type.
    ///
    /// A shower without splittings has no state that one could have made: nothing would cut off its poles.
    #[inline]
    pub fn history_in<'a, R: Real>(
        &'a self,
        amplitudes: &'a Amplitudes<R>,
        system: &System<R>,
    ) -> Option<Node<'a, R, E>> {
        let (flow, order) = self.tables.flow_of(&system.partons)?;
        let exists =
            self.physics.shower.splitting || flow.edges.iter().all(|edge| edge.antenna.kind() != Kind::Splitting);
        exists.then(|| {
            Node::new(self, amplitudes, State { flow, system: system.permuted(&order) }, self.physics.shower.recoil)
        })
    }
}

impl<'a, R: Real, E: EvolutionVariable> Node<'a, R, E> {
    #[inline]
    fn new(context: &'a Context<E>, amplitudes: &'a Amplitudes<R>, state: State<R>, recoil: Recoil) -> Self {
        Self {
            context,
            amplitudes,
            state,
            recoil,
            massless_me2: OnceCell::new(),
            me2: OnceCell::new(),
            scale_range: OnceCell::new(),
            edge_values: OnceCell::new(),
        }
    }

    /// The history that the same state has under another recoil.
    pub fn with_recoil(&self, recoil: Recoil) -> Self {
        Self::new(self.context, self.amplitudes, self.state.clone(), recoil)
    }

    #[inline]
    fn edge_values(&self) -> &[EdgeValues<'a, R, E>] {
        self.edge_values.get_or_init(|| {
            let colour = self.context.physics.shower.colour;
            let thresholds = self.context.physics.shower.thresholds;
            let system = &self.state.system;
            let values = |edge: &Edge| {
                let preimage = edge.preimage(self.recoil, system);
                self.amplitudes.watch(preimage.condition);
                EdgeValues {
                    t: evolution::scale::<E, R>(edge.antenna, preimage.point),
                    massless_kernel: edge.antenna.kernel(colour, preimage.point) / preimage.jacobian,
                    mass_suppression: if thresholds { edge.mass_suppression(system) } else { 1.0 },
                    preimage,
                    parent: OnceCell::new(),
                }
            };
            self.state.flow.edges.iter().map(values).collect()
        })
    }

    /// The branching that an edge undoes: where on its antenna it lies, and its Jacobian.
    pub fn preimage(&self, edge: usize) -> &Preimage<R> {
        &self.edge_values()[edge].preimage
    }

    /// `M` for five massless flavours, which is what other programs' tree-level events are weighted with.
    #[inline]
    pub fn massless_me2(&self) -> f64 {
        *self.massless_me2.get_or_init(|| self.amplitudes.weight(&self.state))
    }
}

impl<R: Real, E: EvolutionVariable> History for Node<'_, R, E> {
    #[inline]
    fn extra(&self) -> usize {
        self.state.flow.extra
    }

    #[inline]
    fn me2(&self) -> f64 {
        *self.me2.get_or_init(|| self.massless_me2() * self.mass_suppression())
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
        self.context.passes_cuts(&self.state.system)
    }

    #[inline]
    fn photons_pass(&self) -> bool {
        self.context.physics.born.photons.accept(self.context.tables, &self.state.system)
    }

    #[inline]
    fn is_photon_radiation(&self, edge: usize) -> bool {
        self.context.has_photon_radiation() && {
            let states = [&self.parent(edge).state.system, &self.state.system];
            self.context.is_photon_radiation(states, self.state.flow.edges[edge].antenna, self.preimage(edge).point)
        }
    }

    #[inline]
    fn edges(&self) -> impl Iterator<Item = (f64, f64)> {
        self.edge_values().iter().map(|values| (values.t, values.massless_kernel * values.mass_suppression))
    }

    #[inline]
    fn parent(&self, edge: usize) -> &Self {
        let values = &self.edge_values()[edge];
        let edge = &self.state.flow.edges[edge];
        values.parent.get_or_init(|| {
            let state = State { flow: &self.context.tables.flows[usize::from(edge.parent)], system: System::default() };
            let mut parent = Box::new(Self::new(self.context, self.amplitudes, state, self.recoil));
            edge.undo_into(self.recoil, &self.state.system, &values.preimage, &mut parent.state.system);
            parent
        })
    }

    fn hardness_over_born_jets(&self, edge: usize) -> f64 {
        let Context { tables, physics, .. } = self.context;
        if tables.born_jets() == 0 || !physics.non_shower.keep_jets {
            return 0.0;
        }
        let antenna = self.state.flow.edges[edge].antenna;
        let pt2 = evolution::scale::<TransverseMomentum, R>(antenna, self.preimage(edge).point);
        pt2 / born::softest_of_hardest(tables.born_jets(), &self.parent(edge).state.system).powi(2)
    }

    #[inline]
    fn scale_range(&self) -> (f64, f64) {
        *self.scale_range.get_or_init(|| {
            // No map changes the mass of the colourless system.
            let Context { tables, physics, .. } = self.context;
            let has_cuts = tables.born_jets() > 0 || tables.general.is_some();
            let borns = (self.extra() == 1 && !has_cuts && physics.born.scale == BornScale::Mass)
                .then(|| physics.born.scale_factor.powi(2) * self.state.system.colourless.mass_squared());
            scale_range(self, borns)
        })
    }
}
