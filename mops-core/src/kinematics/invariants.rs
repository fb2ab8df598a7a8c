//! The dimensionless invariants that give a point in the phase space of a branching `I K → i j k`.

use super::Momentum;
use crate::numeric::real::Real;
use crate::tables::AntennaType;

/// `x = s_ij/S`, `y = s_jk/S` and `z = s/S`, where `s` is the parents' invariant. `S` is `s` itself if both are
/// outgoing, `s_aj + s_ak` if one is incoming, and `s_ab` if both are. Global recoil then rescales the outgoing daughters.
/// Every invariant is `s_pq = 2 p·q`, with masses too.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Invariants<R = f64> {
    pub s: R,
    pub x: R,
    pub y: R,
    pub z: R,
    /// `μ = m²/s` of the parents I and K. Their daughters i and k have the same masses, and j has none.
    pub mu: [R; 2],
}

/// `μ = m²/s` for two parents with these masses in GeV.
#[inline]
pub(crate) fn scaled_masses<R: Real>(masses: [f64; 2], s: R) -> [R; 2] {
    masses.map(|mass| if mass == 0.0 { R::zero() } else { R::of(mass).squared() / s })
}

impl<R: Real> Invariants<R> {
    /// A point on an antenna of massless parents.
    #[inline]
    pub fn massless(s: R, x: R, y: R, z: R) -> Self {
        Self { s, x, y, z, mu: [R::zero(); 2] }
    }

    /// This point on an antenna whose parents I and K have these masses in GeV.
    #[inline]
    pub fn with_masses(self, masses: [f64; 2]) -> Self {
        Self { mu: scaled_masses(masses, self.s), ..self }
    }

    /// Whether a parent has a mass.
    #[inline]
    pub fn is_massive(self) -> bool {
        self.mu[0] + self.mu[1] > R::zero()
    }

    /// The velocity of one parent in the rest frame of the other, `v = √(1 − 4 μ_I μ_K)`.
    pub fn velocity(self) -> R {
        (R::one() - R::of(4.0) * self.mu[0] * self.mu[1]).sqrt()
    }

    /// The Gram determinant `s_ij s_jk s_ik − m_i² s_jk² − m_k² s_ij²` over `x y S³`, where the parent K goes out. It is
    /// positive inside the phase space, and vanishes on its edge with the transverse momentum of j.
    pub fn gram(self, antenna_type: AntennaType) -> R {
        let Self { x, y, z, mu: [mu_i, mu_k], .. } = self;
        let s_ik = if antenna_type == AntennaType::FF { self.w() } else { R::one() - x };
        s_ik - z * (mu_i * y / x + mu_k * x / y)
    }

    /// Whether the masses of the parents allow a point of the massless phase space.
    #[inline]
    pub fn is_allowed(self, antenna_type: AntennaType) -> bool {
        !self.is_massive() || self.gram(antenna_type) > R::zero()
    }

    /// The invariants of three daughters that have not been rescaled, as if the parents had no mass.
    #[inline]
    pub fn between(antenna_type: AntennaType, [i, j, k]: [Momentum<R>; 3]) -> Self {
        let [s_ij, s_jk, s_ik] = [i.invariant(j), j.invariant(k), i.invariant(k)];
        let (d, s) = match antenna_type {
            AntennaType::FF => (s_ij + s_jk + s_ik, s_ij + s_jk + s_ik),
            AntennaType::IF => (s_ij + s_ik, s_ij + s_ik - s_jk),
            AntennaType::II => (s_ik, s_ik - s_ij - s_jk),
        };
        let inverse = d.recip();
        let z = if antenna_type == AntennaType::FF { R::one() } else { s * inverse };
        Self::massless(s, s_ij * inverse, s_jk * inverse, z)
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
