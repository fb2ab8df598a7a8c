//! The smallest clustering scale of a state, found without colour.

use crate::evolution::{self, EvolutionVariable, TransverseMomentum};
use crate::kinematics::{Invariants, Momentum};
use crate::state::{Parton, Partons, crossed};
use crate::tables::{Antenna, Id, Kind, Sector};

/// The least `t` of all triples whose flavours a branching could have made, whichever partons are colour neighbours.
pub(crate) fn smallest_scale<E: EvolutionVariable>(partons: &[Parton]) -> f64 {
    let scale = |i: &Parton, j: &Parton, k: &Parton| {
        let (kind, daughters) = match (i.incoming, k.incoming) {
            (false, true) if j.is_gluon() => return None,
            _ if j.is_gluon() => (Kind::GluonGluon, [i, j, k]),
            (true, _) if i.is_gluon() || i.id == -j.id => (Kind::QuarkFromGluon, [i, j, k]),
            (false, false) if i.id == -j.id => (Kind::Splitting, [i, j, k]),
            (false, true) if i.id == -j.id => (Kind::Splitting, [k, j, i]),
            _ => return None,
        };
        let sector = [Sector::FF, Sector::IF, Sector::II][usize::from(i.incoming) + usize::from(k.incoming)];
        let point = Invariants::between(sector, daughters.map(|parton| parton.p));
        (point.s > 0.0).then(|| evolution::scale::<E, f64>(Antenna(sector, kind), point))
    };
    let others = |but: [usize; 2]| (0..partons.len()).filter(move |n| !but.contains(n));
    let pairs = (0..partons.len()).filter(|&j| !partons[j].incoming).flat_map(|j| others([j; 2]).map(move |i| [i, j]));
    let triples = pairs.flat_map(|[i, j]| others([i, j]).map(move |k| [i, j, k]));
    triples.filter_map(|[i, j, k]| scale(&partons[i], &partons[j], &partons[k])).fold(f64::INFINITY, f64::min)
}

/// The same in transverse momentum, for partons given by their PDG code, whether they are incoming, and their momentum.
#[must_use]
pub fn smallest_pt_squared(partons: &[(i32, bool, [f64; 4])]) -> f64 {
    let parton = |&(id, incoming, momentum): &(i32, bool, [f64; 4])| {
        let id = Id::try_from(id).ok()?;
        Some(Parton { id: if incoming { crossed(id) } else { id }, incoming, p: Momentum(momentum) })
    };
    smallest_scale::<TransverseMomentum>(&partons.iter().filter_map(parton).collect::<Partons>())
}
