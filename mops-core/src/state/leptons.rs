//! The flavours and the masses of the leptons that a boson decays to.
//!
//! Amplitudes and the shower have massless leptons, of the flavours in the spec. A Z, photon or W couples alike to all
//! generations, so the finished event can have any of them.

use crate::kinematics::{Momentum, velocity};
use crate::tables::{BosonLeg, End, Tables};

/// The PDG code of the τ⁻.
pub(crate) const TAU: i32 = 15;

/// The masses of the electron, the muon and the τ in GeV, from the Review of Particle Physics of 2022.
const MASSES: [f64; 3] = [0.510_998_95e-3, 0.105_658_375_5, 1.776_86];

/// Whether a PDG code is that of an electron, a muon or a τ, of either charge.
#[must_use]
pub fn is_charged_lepton(id: i32) -> bool {
    matches!(id.unsigned_abs(), 11 | 13 | 15)
}

/// The generation of a lepton or a neutrino, from 0.
#[must_use]
pub fn generation(id: i32) -> Option<i32> {
    matches!(id.unsigned_abs(), 11..=16).then(|| (id.abs() - 11) / 2)
}

/// The code of the lepton that lies so many generations higher.
#[must_use]
pub fn shifted(id: i32, generations: i32) -> i32 {
    id + 2 * generations * id.signum()
}

/// The mass of a charged lepton in GeV, and 0 for any other particle.
pub(crate) fn mass(id: i32) -> f64 {
    [11, 13, 15].into_iter().zip(MASSES).find(|&(code, _)| code == id.unsigned_abs()).map_or(0.0, |(_, mass)| mass)
}

/// The decay whose flavours a run chooses: that of the first boson that decays to leptons.
#[derive(Clone, Copy)]
pub struct LeptonicDecay {
    /// Whether the boson is the Higgs boson, which decays only to the τ.
    pub is_higgs: bool,
    /// The codes of the lepton and the antilepton in the spec. For a W they are those of one of its charges.
    pub pair: [i32; 2],
    /// The position of the first of them among the colourless particles, incoming ones included.
    pub(crate) first: usize,
}

impl LeptonicDecay {
    /// `None` if no boson of the process decays to leptons.
    #[must_use]
    pub fn of(tables: &Tables) -> Option<Self> {
        let index = 1 + tables.outgoing_boson_legs().iter().position(|leg| matches!(leg.end, End::Leptons(_)))?;
        let first = tables.boson_legs[..index].iter().map(BosonLeg::particles).sum::<usize>();
        let pair = [first, first + 1].map(|n| tables.colourless[0][n].0.into());
        Some(Self { is_higgs: tables.boson_legs[index].is_scalar(), pair, first })
    }

    /// The generation of the leptons in the spec.
    #[must_use]
    pub fn generation(self) -> i32 {
        generation(self.pair[0]).unwrap_or_default()
    }

    /// The least mass in GeV of a pair of this generation.
    #[must_use]
    pub fn threshold(self, generation: i32) -> f64 {
        self.pair.iter().map(|&id| mass(shifted(id, generation - self.generation()))).sum()
    }
}

/// The generations that a run's [`LeptonicDecay`] goes to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Leptons([bool; 3]);

impl Leptons {
    /// The generation of the spec, or none if no boson decays to leptons.
    #[must_use]
    pub fn of(tables: &Tables) -> Self {
        LeptonicDecay::of(tables).map(LeptonicDecay::generation).into_iter().collect()
    }

    /// The generations, from 0 and rising.
    pub fn generations(self) -> impl Iterator<Item = i32> + Clone {
        (0..).zip(self.0).filter_map(|(generation, is_chosen)| is_chosen.then_some(generation))
    }

    /// What the cross section of the spec's flavours is multiplied by.
    pub(crate) fn multiplicity(self) -> f64 {
        self.generations().count().max(1) as f64
    }
}

impl FromIterator<i32> for Leptons {
    fn from_iter<I: IntoIterator<Item = i32>>(generations: I) -> Self {
        let generations: Vec<_> = generations.into_iter().collect();
        Self([0, 1, 2].map(|generation| generations.contains(&generation)))
    }
}

/// The shares `[a, b]` that two massless momenta p and q pass to each other, so that `(1 − a) p + b q` and
/// `a p + (1 − b) q` have these masses. `None` under the threshold.
fn shares(pair: Momentum, masses: [f64; 2]) -> Option<[f64; 2]> {
    let s = pair.dot(pair);
    // These solve m₁² = (1 − a) b s and m₂² = a (1 − b) s.
    let [first, second] = masses.map(|mass| mass * mass / s);
    let velocity = velocity(s, masses);
    let shares = [2.0 * second / (1.0 - first + second + velocity), 2.0 * first / (1.0 + first - second + velocity)];
    (s > (masses[0] + masses[1]).powi(2)).then_some(shares)
}

/// A massless pair with these masses, and with the same total momentum and the same direction in its rest frame. `None`
/// under the threshold.
pub(crate) fn with_masses([p, q]: [Momentum; 2], masses: [f64; 2]) -> Option<[Momentum; 2]> {
    let [a, b] = shares(p + q, masses)?;
    let mut passed = q * b - p * a;
    // Rounded as the larger momentum rounds it, so that not even the last digit of a small sum moves.
    for mu in 0..4 {
        let larger = if p.0[mu].abs() > q.0[mu].abs() { p.0[mu] } else { -q.0[mu] };
        passed.0[mu] = (larger + passed.0[mu]) - larger;
    }
    Some([p + passed, q - passed])
}

/// The mass that a particle's momentum lies nearest to: that of its lepton, or none.
pub(crate) fn nearest_mass(id: i32, p: Momentum) -> f64 {
    if 2.0 * p.dot(p) > mass(id).powi(2) { mass(id) } else { 0.0 }
}

/// Undoes [`with_masses`].
pub(crate) fn without_masses([p, q]: [Momentum; 2], masses: [f64; 2]) -> [Momentum; 2] {
    let [a, b] = shares(p + q, masses).unwrap_or_default();
    let passed = (q * b - p * a) * (1.0 - a - b).recip();
    [p - passed, q + passed]
}
