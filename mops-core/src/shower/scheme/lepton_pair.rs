//! A limit on the first correction factor where a vector boson joins a quark pair to a lepton pair.
//!
//! Averaged over the leptons' direction, `M/D` is at most 1 for an outgoing gluon. For an incoming one it is at most
//! `(1 + (1 − z)²)/(z² + (1 − z)²)`, which peaks at `(3 + √5)/2`. In that direction `M` is a sum of Born distributions
//! about other axes, so it lies no further above its mean than the Born does at its highest, where the pairs are aligned.

use crate::antenna::evolution::EvolutionVariable;
use crate::history::{History, Node};

/// The largest `M/D` of a first emission off outgoing quarks, averaged over the leptons' direction and rounded up.
const OUTGOING: f64 = 1.01;

/// The largest `M/D` of a first branching of incoming quarks, averaged over the leptons' direction and rounded up.
const INCOMING: f64 = 2.62;

/// A number that the factor of no branching of this state exceeds, if it is such a Born.
pub(super) fn largest_factor<E: EvolutionVariable>(node: &Node<f64, E>) -> Option<f64> {
    let line = (node.state.system.partons.len() == 2).then(|| node.amplitudes.line(&node.state))??;
    Some(if node.context.tables.hadronic { INCOMING } else { OUTGOING } * line.highest_born() / node.me2())
}
