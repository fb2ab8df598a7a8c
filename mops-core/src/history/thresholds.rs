//! How a state's `M` inherits the mass suppression of its `g → Q Q̄` clusterings.
//!
//! ```text
//! M = M(massless) × Σ_paths w Π_e θ_e / Σ_paths w,        w = M(Born) Π_e P_e(massless) O_e
//! ```
//!
//! A path runs from the state down to a core process, and `θ_e` is the [suppression](crate::antenna::thresholds::pair_suppression) of
//! one of its clusterings. `O_e = p_e²/(p_e² + p²)` compares the transverse momentum of a clustering with that of the
//! branching after it, if there is one. In a soft or collinear limit that leaves only the paths that first undo the soft
//! or collinear branching. So the factor tends to that of the parent, and `Σ_e P_e M(Φ_e)` still tends to `M`.
//!
//! The softest jet of a Born with jets has the square of such a factor. A collinear pair can be clustered into a Born of
//! its own, `g g → Q Q̄`, by a kernel with a double pole in the pair's mass.
//!
//! The factor depends on the recoil, but not on the scheme, the evolution variable or any scale.

use super::{History, Node};
use crate::antenna::evolution::{self, EvolutionVariable, TransverseMomentum};
use crate::numeric::real::Real;
use crate::state::System;
use crate::tables::{Flow, Kind, Tables};

/// `Σ_paths w`, without the factors `θ_e` and with them.
#[derive(Default)]
struct PathSums {
    massless: f64,
    suppressed: f64,
}

impl<R: Real, E: EvolutionVariable> Node<'_, R, E> {
    /// `M` over the massless `M`.
    #[inline]
    pub fn mass_suppression(&self) -> f64 {
        let context = self.context;
        if context.physics.shower.thresholds
            && self.state.system.has_heavy_pair()
            && splits(context.tables, self.state.flow)
        {
            let PathSums { massless, suppressed } = self.path_sums(0.0);
            suppressed / massless
        } else {
            1.0
        }
    }

    /// Over the paths down from this node, which goes on to branch at the squared transverse momentum `next`.
    fn path_sums(&self, next: f64) -> PathSums {
        if self.state.flow.edges.is_empty() {
            let weight = self.me2() / (1.0 + next / self.softest_born_jet()).powi(2);
            return PathSums { massless: weight, suppressed: weight };
        }
        let mut sums = PathSums::default();
        for (n, (values, edge)) in self.edge_values().iter().zip(self.state.flow.edges).enumerate() {
            let pt2 = evolution::scale::<TransverseMomentum, R>(edge.antenna, values.preimage.point);
            let weight = values.massless_kernel * pt2 / (pt2 + next);
            let below = self.parent(n).path_sums(pt2);
            sums.massless += weight * below.massless;
            sums.suppressed += weight * values.mass_suppression * below.suppressed;
        }
        sums
    }

    /// The least squared transverse momentum of the light outgoing partons, to the incoming ones; infinite if the Born has no jets.
    fn softest_born_jet(&self) -> f64 {
        let system = &self.state.system;
        let mut incoming = system.incoming().map(|parton| parton.p);
        match (incoming.next(), incoming.next()) {
            (Some(a), Some(b)) if self.context.tables.born_jets() > 0 => {
                let pt2 = |p| (a.invariant(p) * b.invariant(p) / a.invariant(b)).as_f64();
                system.light().map(|parton| pt2(parton.p)).fold(f64::INFINITY, f64::min)
            }
            _ => f64::INFINITY,
        }
    }
}

impl<R: Real> System<R> {
    /// Whether a c and a c̄ go out, or a b and a b̄. No clustering adds an outgoing quark, so without such a pair the
    /// whole history is free of suppression.
    #[inline]
    pub fn has_heavy_pair(&self) -> bool {
        let has = |id| self.light().any(|parton| parton.id == id);
        [4, 5].into_iter().any(|quark| has(quark) && has(-quark))
    }
}

/// Whether an outgoing gluon splits anywhere in the history of a flow.
fn splits(tables: &Tables, flow: &Flow) -> bool {
    flow.edges
        .iter()
        .any(|edge| edge.antenna.kind() == Kind::Splitting || splits(tables, &tables.flows[usize::from(edge.parent)]))
}
