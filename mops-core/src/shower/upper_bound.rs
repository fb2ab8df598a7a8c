//! What the state that branches says of a trial's MOPS factor `R = M/D`, before the trial's own history is made.
//!
//! The trial's own clustering is one term of `D`, and needs only the history of its parent, which all trials share. Where
//! `M` has a cheap envelope, that envelope over this term is an upper bound on R.

use super::scheme::Scheme;
use super::trials::Trial;
use crate::amplitude::Line;
use crate::antenna::evolution::EvolutionVariable;
use crate::antenna::functions::AntennaFunction;
use crate::history::Node;

/// What is known of a trial's correction in advance.
pub(super) struct UpperBound {
    /// The trial's own term in `D`, or less.
    pub own_term: f64,
    /// A number that the trial's R is not expected to exceed.
    pub factor: f64,
}

impl UpperBound {
    const UNKNOWN: Self = Self { own_term: 0.0, factor: f64::INFINITY };
}

/// The history of the state that branches.
pub(super) struct ParentHistory<'a, E> {
    /// `None` if the state has no history, or if that has proved unstable in `f64`.
    node: Option<Node<'a, f64, E>>,
    /// The closed form whose envelope covers the state and its gluon emissions, if there is one.
    line: Option<Line>,
}

impl<'a, E: EvolutionVariable> ParentHistory<'a, E> {
    #[inline]
    pub fn new(node: Option<Node<'a, f64, E>>) -> Self {
        let all_outgoing = node.as_ref().filter(|node| !node.context.tables.hadronic);
        let line = all_outgoing.and_then(|node| node.amplitudes.line(&node.state));
        Self { node, line }
    }

    #[inline]
    pub fn upper_bound(&mut self, scheme: &dyn Scheme<E>, trial: &Trial) -> UpperBound {
        let Some(node) = &self.node else { return UpperBound::UNKNOWN };
        let system = &node.state.system;
        let Some(weight_above) = node.context.amplitudes.in_double(system, || scheme.weight_above(node, trial.t))
        else {
            self.node = None;
            return UpperBound::UNKNOWN;
        };
        let antenna = trial.branching.brancher.antenna;
        let kernel = antenna.kernel(node.context.physics.shower.colour, trial.point);
        let own_term = weight_above * kernel * trial.mass_suppression / trial.branching.jacobian;
        let line = self.line.as_ref().filter(|_| antenna.kind().is_emission());
        let envelope = line.map(|line| line.envelope(trial.branching.momenta(&system.partons)));
        UpperBound { own_term, factor: envelope.map_or(f64::INFINITY, |envelope| envelope / own_term) }
    }
}
