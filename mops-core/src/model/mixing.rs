//! Quark mixing, in processes whose diagrams have one vertex between a W and quarks.
//!
//! Gluons and neutral bosons keep flavours, so every diagram of a channel then has the same element of the matrix of Cabibbo,
//! Kobayashi and Maskawa. Its phase drops out, and its squared modulus multiplies `|M|²`.

use crate::tables::{FLAVOURS, GLUON, Id, QUARK_PAIRS, TOP};

/// The moduli of the elements ud, us, ub, cd, cs and cb.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mixing(pub [f64; QUARK_PAIRS.len()]);

impl Mixing {
    /// The unitary fit in the review of the CKM matrix by the Particle Data Group, Phys. Rev. D 110 (2024) 030001.
    pub const PDG: Self = Self([0.974_35, 0.225_01, 0.003_732, 0.224_87, 0.973_49, 0.041_83]);

    /// The squared modulus for some partons, all counted as outgoing. It is 1 if every flavour is conserved.
    pub(crate) fn factor(self, partons: impl Iterator<Item = Id>) -> f64 {
        let mut excess = [0; FLAVOURS + 1];
        for quark in partons.filter(|&id| id != GLUON && id.abs() != TOP) {
            excess[usize::from(quark.unsigned_abs())] += quark.signum();
        }
        let is_changed = |pair: &[Id; 2]| pair.iter().all(|quark| excess[usize::from(quark.unsigned_abs())] != 0);
        QUARK_PAIRS.iter().position(is_changed).map_or(1.0, |element| self.0[element].powi(2))
    }
}
