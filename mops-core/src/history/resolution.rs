//! The smallest clustering scale of a state, found without colour.

use crate::antenna::evolution::{self, EvolutionVariable, TransverseMomentum};
use crate::history::{History, Node};
use crate::kinematics::{Invariants, Momentum};
use crate::numeric::real::Real;
use crate::state::{Parton, Partons, crossed};
use crate::tables::{Antenna, Id};

/// Whether a state lies above the merging scale of CKKW-L: its smallest scale found without colour does, and so do the
/// scales of its own clusterings. With local recoil the second follows from the first.
pub(crate) fn is_resolved<R: Real, E: EvolutionVariable>(node: &Node<R, E>, t_merge: f64) -> bool {
    smallest_scale::<E, R>(&node.state.system.partons) > t_merge && node.edges().all(|(t, _)| t > t_merge)
}

/// The least `t` of all triples whose flavours a branching could have made, whichever partons are colour neighbours.
/// It takes `x`, `y` and `S` straight from the triple's invariants, so it does not depend on the recoil.
fn smallest_scale<E: EvolutionVariable, R: Real>(partons: &[Parton<R>]) -> f64 {
    let scale = |i: &Parton<R>, j: &Parton<R>, k: &Parton<R>| {
        let (antenna, daughters) = match (i.incoming, k.incoming) {
            (false, true) if j.is_gluon() => return None,
            _ if j.is_gluon() => (Antenna::emission([i.flavour(), k.flavour()]).0, [i, j, k]),
            (true, _) if i.is_gluon() || i.id == -j.id => (Antenna::conversion(!i.is_gluon(), k.incoming), [i, j, k]),
            (false, false) if i.id == -j.id => (Antenna::GXSplitFF, [i, j, k]),
            (false, true) if i.id == -j.id => (Antenna::XGSplitIF, [k, j, i]),
            _ => return None,
        };
        let point = Invariants::between(antenna.antenna_type(), daughters.map(|parton| parton.p));
        (point.s > R::zero()).then(|| evolution::scale::<E, R>(antenna, point))
    };
    let others = |but: [usize; 2]| (0..partons.len()).filter(move |n| !but.contains(n));
    let pairs = (0..partons.len()).filter(|&j| !partons[j].incoming).flat_map(|j| others([j; 2]).map(move |i| [i, j]));
    let triples = pairs.flat_map(|[i, j]| others([i, j]).map(move |k| [i, j, k]));
    triples.filter_map(|[i, j, k]| scale(&partons[i], &partons[j], &partons[k])).fold(f64::INFINITY, f64::min)
}

/// The smallest clustering scale in transverse momentum, found without colour, for partons given by their PDG code, whether they are incoming, and their momentum.
#[must_use]
pub fn smallest_pt_squared(partons: &[(i32, bool, [f64; 4])]) -> f64 {
    let parton = |&(id, incoming, momentum): &(i32, bool, [f64; 4])| {
        let id = Id::try_from(id).ok()?;
        Some(Parton::massless(if incoming { crossed(id) } else { id }, incoming, Momentum(momentum)))
    };
    smallest_scale::<TransverseMomentum, f64>(&partons.iter().filter_map(parton).collect::<Partons>())
}
