//! The vertices of the Standard Model, as terms of its Lagrangian in unitary gauge.
//!
//! The covariant derivative is `∂ − i g A`, as in Peskin and Schroeder, chapter 20. Every particle counts as outgoing, and
//! `e_ij` is the product of the vectors of the particles i and j.

use super::{Boson, Charges, Id};

/// A vertex: a coupling times a Lorentz structure.
#[derive(Clone, Debug)]
pub struct Vertex {
    /// The three or four particles, in the order that the Lorentz structure has for them.
    pub particles: Vec<Id>,
    /// How their spins are joined.
    pub lorentz: Lorentz,
    /// What that is multiplied by.
    pub coupling: Coupling,
}

/// The Lorentz structure of a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lorentz {
    /// `ψ̄ γ·V ψ`: a fermion, an antifermion and a vector.
    Gauge,
    /// `ψ̄ ψ H`: a fermion, an antifermion and a scalar.
    Yukawa,
    /// `e_12 (p_2 − p_1)·e_3`, and its cyclic permutations.
    ThreeVectors,
    /// `2 e_12 e_34 − e_13 e_24 − e_14 e_23`.
    FourVectors,
    /// `e_12`: two vectors, and then one or two scalars.
    VectorsAndScalars,
    /// Three or four scalars.
    Scalars,
}

/// The strength of a vertex, to which the core's model gives a value.
#[derive(Clone, Copy, Debug)]
pub enum Coupling {
    /// A colour-ordered vertex of QCD, in units of `g/√2` for each power: 1 for a quark and for four gluons, −1 for three.
    Strong(i8),
    /// That of a boson to a fermion of these charges.
    Fermion(Boson, Charges),
    /// `−m/v`, between the Higgs boson and the quark with this code.
    QuarkYukawa(Id),
    /// `W⁺ W⁻ V`: `e` for the photon, and `e cot θ_W` for the Z.
    Triple(Boson),
    /// `W⁺ W⁻ V V′`: minus the product of the two triple couplings.
    Quartic(Boson, Boson),
    /// `W⁺ W⁺ W⁻ W⁻`: `e²/sin²θ_W`.
    FourW,
    /// `2 m_V²/vⁿ`, between two vector bosons and n Higgs bosons.
    HiggsVector(Boson, i32),
    /// `−3 m_H²/vⁿ`, between n + 2 Higgs bosons.
    HiggsSelf(i32),
}

impl Vertex {
    /// The power of the electroweak couplings.
    #[must_use]
    pub fn electroweak_order(&self) -> usize {
        if matches!(self.coupling, Coupling::Strong(_)) { 0 } else { self.particles.len() - 2 }
    }

    /// Whether right-handed fermions feel it.
    #[must_use]
    pub fn is_felt_by_right_handed(&self) -> bool {
        !matches!(self.coupling, Coupling::Fermion(Boson::W, _) | Coupling::Fermion(_, Charges { thirds: 0, .. }))
    }
}
