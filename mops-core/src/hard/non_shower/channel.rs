//! An integration channel: the discrete choices in a sequence of branchings.

use std::num::NonZero;
use std::ops::{Div, Mul};

use crate::antenna::recoil::Recoil;
use crate::numeric::mixture::MAX_DIMENSIONS;
use crate::tables::{Antenna, Kind};

/// The most branchings in a sequence. Each has two coordinates.
pub(in crate::hard) const MAX_STEPS: usize = MAX_DIMENSIONS / 2;

/// What an integration channel fixes of a brancher, packed into a byte: the antenna, with all gluon emissions of an
/// antenna type as one, and which of the parents I and K, if any, the previous branching made.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Deserialize, serde::Serialize)]
pub(in crate::hard) struct BrancherKind(NonZero<u8>);

impl BrancherKind {
    /// `newest` is the position of the parton that the previous branching made.
    #[inline]
    pub fn of(antenna: Antenna, parents: [usize; 2], newest: Option<usize>) -> Self {
        let kind = if antenna.kind().is_emission() { Kind::GluonGluon } else { antenna.kind() };
        let new_parents = u8::from(Some(parents[0]) == newest) + 2 * u8::from(Some(parents[1]) == newest);
        Self(NonZero::<u8>::MIN.saturating_add((antenna.antenna_type() as u8) << 5 | (kind as u8) << 2 | new_parents))
    }

    /// A number under 256 that tells kinds apart, and all of them from `None`.
    #[inline]
    pub fn key(kind: Option<Self>) -> u64 {
        kind.map_or(0, |kind| kind.0.get().into())
    }
}

/// One way to reach a state from a core process, with one step for each extra parton.
#[derive(Clone, Copy, Default, serde::Deserialize, serde::Serialize)]
pub(in crate::hard) struct IntegrationChannel {
    /// The extra partons of the core process: 0 for a Born, and more for an unclusterable state. So many first steps only
    /// give those partons their momenta.
    pub core_extra: usize,
    /// The recoil scheme of all steps.
    pub recoil: Recoil,
    /// For each step, whether the next scale lies above its own.
    pub unordered: [bool; MAX_STEPS],
    /// For each step, the kind of brancher; `None` where any will do.
    pub branchers: [Option<BrancherKind>; MAX_STEPS],
}

impl IntegrationChannel {
    /// This channel, with the choice of branchers left open.
    pub fn with_any_branchers(self) -> Self {
        Self { branchers: [None; _], ..self }
    }

    /// A number that tells channels apart, and is quick to compare. The branchers fill its lowest bytes.
    #[inline]
    pub fn key(&self) -> u64 {
        let start = (self.core_extra as u64) << 4 | self.recoil as u64;
        let ordering = self.unordered.iter().fold(start, |key, &is_unordered| key << 1 | u64::from(is_unordered));
        self.branchers.iter().fold(ordering, |key, &kind| key << 8 | BrancherKind::key(kind))
    }
}

/// A probability or a density, for each of the two modes in which a point can be drawn.
#[derive(Clone, Copy)]
pub(in crate::hard) struct ByMode {
    /// In a channel that the warm-up has adapted, which fixes the kind of each brancher.
    pub adapted: f64,
    /// When exploring, where any brancher will do.
    pub exploring: f64,
}

impl ByMode {
    pub const ONE: Self = Self { adapted: 1.0, exploring: 1.0 };
}

impl Mul for ByMode {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self { adapted: self.adapted * other.adapted, exploring: self.exploring * other.exploring }
    }
}

impl Mul<f64> for ByMode {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self { adapted: self.adapted * factor, exploring: self.exploring * factor }
    }
}

impl Div<f64> for ByMode {
    type Output = Self;

    #[inline]
    fn div(self, divisor: f64) -> Self {
        Self { adapted: self.adapted / divisor, exploring: self.exploring / divisor }
    }
}

/// The probability of `wanted` in a list of choices with their probabilities, if it is there.
pub(super) fn probability_of<T: PartialEq>(choices: &[(f64, T)], wanted: &T) -> Option<f64> {
    choices.iter().find(|(_, choice)| choice == wanted).map(|&(probability, _)| probability)
}
