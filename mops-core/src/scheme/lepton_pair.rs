//! A limit on the first correction factor where a vector boson joins a quark pair to a lepton pair.
//!
//! Averaged over the leptons' direction, `M/D` is at most 1 for an outgoing gluon. For an incoming one it is at most
//! `(1 + (1 − z)²)/(z² + (1 − z)²)`, which peaks at `(3 + √5)/2`. In that direction `M` is a sum of Born distributions
//! about other axes, so it lies no further above its mean than the Born does at its highest, where the pairs are aligned.

use crate::evolution::EvolutionVariable;
use crate::history::{History, Node};
use crate::tables::{Arm, End};

/// Those two numbers, rounded up.
const OUTGOING: f64 = 1.01;
const INCOMING: f64 = 2.62;

/// A number that the factor of no branching of this state exceeds, if it is such a Born.
pub(super) fn largest_factor<E: EvolutionVariable>(node: &Node<f64, E>) -> Option<f64> {
    let (tables, system) = (node.context.tables, &node.state.system);
    let ([first, second], [a, b]) = (tables.arms, &system.partons[..]) else { return None };
    let is_pair = matches!((first.end, second.end), (End::Partons, End::Leptons(_)) | (End::Leptons(_), End::Partons));
    if !is_pair || tables.arms.iter().any(Arm::is_scalar) {
        return None;
    }
    let (own, mut aligned, doubt) = (node.me2(), node.state.clone(), node.amplitudes.doubt.get());
    let sign = if tables.hadronic { 1.0 } else { -1.0 };
    let [forward, backward] = [[a.p, b.p], [b.p, a.p]].map(|leptons| {
        aligned.system.colourless.momenta[..2].copy_from_slice(&leptons.map(|p| p * sign));
        node.amplitudes.weight(&aligned)
    });
    // One of the two is zero for a W, which is no sign of rounding.
    node.amplitudes.doubt.set(doubt);
    Some(if tables.hadronic { INCOMING } else { OUTGOING } * forward.max(backward) / own)
}
