//! A limit on the first correction factor where a quark pair makes a vector boson that decays to leptons.
//!
//! Averaged over the leptons' direction, `M/D` is at most 1 for a gluon. For an incoming gluon it is at most
//! `(1 + (1 − z)²)/(z² + (1 − z)²)`, which peaks at `(3 + √5)/2`. In that direction `M` is a sum of Born distributions
//! about other axes, so it lies no further above its mean than the Born does at its highest, which is along a beam.

use crate::evolution::EvolutionVariable;
use crate::history::{History, Node};
use crate::tables::{Arm, End};

/// `(3 + √5)/2`, rounded up.
const OVER_KERNEL: f64 = 2.62;

/// A number that the factor of no branching of this state exceeds, if it is such a Born.
pub(super) fn largest_factor<E: EvolutionVariable>(node: &Node<f64, E>) -> Option<f64> {
    let (&[Arm { end: End::Partons, .. }, ref decay @ Arm { end: End::Leptons(_), .. }], [a, b]) =
        (node.context.tables.arms, &node.state.system.partons[..])
    else {
        return None;
    };
    if decay.is_scalar() {
        return None;
    }
    let (own, mut turned) = (node.me2(), node.state.clone());
    let doubt = node.amplitudes.doubt.get();
    let [forward, backward] = [[a.p, b.p], [b.p, a.p]].map(|leptons| {
        turned.system.colourless.momenta[..2].copy_from_slice(&leptons);
        node.amplitudes.weight(&turned)
    });
    // One of the two is zero for a W, which is no sign of rounding.
    node.amplitudes.doubt.set(doubt);
    Some(OVER_KERNEL * forward.max(backward) / own)
}
