//! The dimensionless invariants that give a point in the phase space of a branching `I K → i j k`.

use super::Momentum;
use crate::numeric::real::Real;
use crate::tables::AntennaType;

/// `x = s_ij/S`, `y = s_jk/S` and `z = s/S`, where `s` is the parents' invariant. `S` is `s` itself if both are
/// outgoing, `s_aj + s_ak` if one is incoming, and `s_ab` if both are. Global recoil then rescales the outgoing daughters.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Invariants<R = f64> {
    pub s: R,
    pub x: R,
    pub y: R,
    pub z: R,
}

impl<R: Real> Invariants<R> {
    /// The invariants of three daughters that have not been rescaled.
    #[inline]
    pub fn between(antenna_type: AntennaType, [i, j, k]: [Momentum<R>; 3]) -> Self {
        let [s_ij, s_jk, s_ik] = [i.invariant(j), j.invariant(k), i.invariant(k)];
        let (d, s) = match antenna_type {
            AntennaType::FF => (s_ij + s_jk + s_ik, s_ij + s_jk + s_ik),
            AntennaType::IF => (s_ij + s_ik, s_ij + s_ik - s_jk),
            AntennaType::II => (s_ik, s_ik - s_ij - s_jk),
        };
        let inverse = d.recip();
        Self {
            s,
            x: s_ij * inverse,
            y: s_jk * inverse,
            z: if antenna_type == AntennaType::FF { R::one() } else { s * inverse },
        }
    }

    /// `s_ik/s`, between outgoing partons.
    #[inline]
    pub fn w(self) -> R {
        R::one() - self.x - self.y
    }

    /// The factors by which i and k exceed their parents, where those are incoming. If both are, they keep the mass and the
    /// rapidity of `p_A + p_B` in `p_a + p_b − p_j`.
    #[inline]
    pub fn stretches(self, antenna_type: AntennaType) -> [R; 2] {
        let Self { x, y, z, .. } = self;
        if antenna_type == AntennaType::II {
            let a = ((y + z) / (z * (x + z))).sqrt();
            [a, (a * z).recip()]
        } else {
            [z.recip(), R::one()]
        }
    }
}
