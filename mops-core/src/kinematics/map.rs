//! A point on an antenna, and the map that belongs to each kind of antenna.

use super::final_state::Recoil;
use super::{Momentum, initial_state};
use crate::real::Real;
use crate::tables::{Antenna, Kind, Sector};

/// `x = s_ij/D`, `y = s_jk/D` and `z = s/D`, where `s` is the parents' invariant. `D` is `s` itself if both are
/// outgoing, `s_aj + s_ak` if one is incoming, and `s_ab` if both are.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Invariants<R = f64> {
    pub s: R,
    pub x: R,
    pub y: R,
    pub z: R,
}

impl<R: Real> Invariants<R> {
    #[inline]
    pub fn between(sector: Sector, [i, j, k]: [Momentum<R>; 3]) -> Self {
        let (s_ij, s_jk, s_ik) = (i.invariant(j), j.invariant(k), i.invariant(k));
        let (d, s) = match sector {
            Sector::FF => (s_ij + s_jk + s_ik, s_ij + s_jk + s_ik),
            Sector::IF => (s_ij + s_ik, s_ij + s_ik - s_jk),
            Sector::II => (s_ik, s_ik - s_ij - s_jk),
        };
        let inverse = d.recip();
        Self { s, x: s_ij * inverse, y: s_jk * inverse, z: if sector == Sector::FF { R::one() } else { s * inverse } }
    }

    /// `s_ik/s`, between outgoing partons.
    #[inline]
    pub fn w(self) -> R {
        R::one() - self.x - self.y
    }
}

impl Antenna {
    fn recoil(self) -> Recoil {
        if self.1 == Kind::Splitting { Recoil::Longitudinal } else { Recoil::Kosower }
    }

    /// The daughters `[i, j, k]` of the parents `[I, K]`, at azimuth `phi` about their axis.
    pub(crate) fn branch<R: Real>(self, parents: [Momentum<R>; 2], point: Invariants<R>, phi: f64) -> [Momentum<R>; 3] {
        match self.0 {
            Sector::FF => self.recoil().branch(parents, point, phi),
            Sector::IF => initial_state::branch_if(parents, point, phi),
            Sector::II => initial_state::branch_ii(parents, point, phi),
        }
    }

    /// By how much i and k exceed their parents, where those are incoming.
    #[inline]
    pub(crate) fn stretches(self, point: Invariants) -> [f64; 2] {
        if self.0 == Sector::II { initial_state::stretches(point) } else { [point.z.recip(), 1.0] }
    }

    /// The parents of the daughters, whose invariants are `point`.
    #[inline]
    pub(crate) fn cluster<R: Real>(self, daughters: [Momentum<R>; 3], point: Invariants<R>) -> [Momentum<R>; 2] {
        match self.0 {
            Sector::FF => self.recoil().cluster(daughters, point),
            Sector::IF => initial_state::cluster_if(daughters, point),
            Sector::II => initial_state::cluster_ii(daughters, point),
        }
    }
}
