//! Local recoil: the maps of Vincia's global antenna shower, which Fischer and Prestel use (arXiv:1706.06218).
//!
//! The Jacobian `G` of each map is 1. An outgoing parent takes the transverse recoil, however soft it is.

mod final_state;
mod initial_state;

use self::final_state::Map;
pub(super) use self::initial_state::branch_ii;
use super::{Daughters, Parents, Preimage, Spectators, condition_of_invariants};
use crate::kinematics::{Boost, Invariants, Momentum};
use crate::numeric::real::Real;
use crate::tables::{Antenna, AntennaType};

/// The daughters of the parents `[I, K]` at `point`, and at the azimuth `phi` about their axis.
pub(super) fn branch(antenna: Antenna, parents: [Momentum; 2], point: Invariants, phi: f64) -> Daughters {
    let antenna_type = antenna.antenna_type();
    let momenta = match antenna_type {
        AntennaType::FF => Map::of(antenna.kind()).branch(parents, point, phi),
        AntennaType::IF => initial_state::branch_if(parents, point, phi),
        AntennaType::II => initial_state::branch_ii(parents, point, phi),
    };
    let spectators = if antenna_type == AntennaType::II {
        let [a, j, b] = momenta;
        Spectators::FinalState(Boost::new(parents[0] + parents[1], (a - parents[0]) + (b - parents[1]) - j))
    } else {
        Spectators::Unmoved
    };
    Daughters { momenta, spectators, jacobian: 1.0 }
}

/// The point of the branching that made these daughters.
#[inline]
pub(super) fn preimage<R: Real>(antenna_type: AntennaType, daughters: [Momentum<R>; 3]) -> Preimage<R> {
    let point = Invariants::between(antenna_type, daughters);
    let condition = condition_of_invariants(daughters, point.s);
    Preimage { point, jacobian: 1.0, condition, rescalings: [R::one(); 2] }
}

/// The parents of the daughters, whose invariants are `point`.
#[inline]
pub(super) fn cluster<R: Real>(antenna: Antenna, daughters: [Momentum<R>; 3], point: Invariants<R>) -> Parents<R> {
    let antenna_type = antenna.antenna_type();
    let momenta = match antenna_type {
        AntennaType::FF => Map::of(antenna.kind()).cluster(daughters, point),
        AntennaType::IF => initial_state::cluster_if(daughters, point),
        AntennaType::II => initial_state::cluster_ii(daughters, point),
    };
    let spectators = if antenna_type == AntennaType::II {
        let [a, j, b] = daughters;
        Spectators::FinalState(Boost::new(a + b - j, j - (a - momenta[0]) - (b - momenta[1])))
    } else {
        Spectators::Unmoved
    };
    Parents { momenta, spectators }
}
