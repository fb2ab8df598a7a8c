//! Flat massless phase space by RAMBO (Kleiss, Stirling and Ellis, Comput. Phys. Commun. 40 (1986) 359).
//!
//! Isotropic momenta with energies drawn from `E e^−E` are boosted to their rest frame, and scaled to the total energy.

use std::f64::consts::PI;

use super::Momentum;
use crate::numeric::random::{Purpose, Random};

/// An endless iterator of massless momenta `[E, px, py, pz]` in their rest frame, uniform in phase space.
///
/// ```
/// let rambo = mops_core::Rambo::new(91.188, 3, 1).unwrap();
/// assert!((rambo.volume() - 91.188_f64.powi(2) / (256.0 * std::f64::consts::PI.powi(3))).abs() < 1e-12);
/// // Flat three-body phase space has the density 2x in a particle's share x of the beam energy, so ⟨x²⟩ = ½.
/// let sum: f64 = rambo.take(100_000).map(|momenta| (2.0 * momenta[0][0] / 91.188).powi(2)).sum();
/// assert!((sum / 1e5 - 0.5).abs() < 0.004);
/// ```
pub struct Rambo {
    sqrt_s: f64,
    momenta: Vec<Momentum>,
    random: Random,
}

impl Rambo {
    /// `None` unless the energy is positive and finite, and there are 2 to 100 particles.
    #[must_use]
    pub fn new(sqrt_s: f64, particles: usize, seed: u64) -> Option<Self> {
        (sqrt_s > 0.0 && sqrt_s.is_finite() && (2..=100).contains(&particles)).then(|| Self {
            sqrt_s,
            momenta: vec![Momentum::default(); particles],
            random: Random::new(seed, Purpose::Direct, 0),
        })
    }

    /// `∫ dΦ`, with its factors of 2π. Times the mean of a function over the points, it is the function's integral.
    #[must_use]
    pub fn volume(&self) -> f64 {
        volume(self.sqrt_s, self.momenta.len())
    }
}

impl Iterator for Rambo {
    type Item = Vec<[f64; 4]>;

    fn next(&mut self) -> Option<Self::Item> {
        rambo(self.sqrt_s, &mut self.momenta, &mut self.random);
        Some(self.momenta.iter().map(|p| p.0).collect())
    }
}

/// Fills `momenta` with a uniform point in the rest frame, and returns the volume of the phase space,
/// `(π/2)^(n−1) s^(n−2) / ((n−1)! (n−2)! (2π)^(3n−4))`.
pub(crate) fn rambo(sqrt_s: f64, momenta: &mut [Momentum<f64>], random: &mut Random) -> f64 {
    for p in momenta.iter_mut() {
        let energy = -(random.uniform() * random.uniform()).ln();
        *p = Momentum::polar(energy, 2.0 * random.uniform() - 1.0, random.azimuth());
    }
    let total: Momentum<f64> = momenta.iter().copied().sum();
    let scale = sqrt_s / total.dot(total).sqrt();
    for p in momenta.iter_mut() {
        *p = (p.boosted(total.reflected()) * scale).on_shell();
    }
    volume(sqrt_s, momenta.len())
}

fn volume(sqrt_s: f64, particles: usize) -> f64 {
    let step = |n: usize| sqrt_s * sqrt_s / (16.0 * PI * PI * (n * (n - 1)) as f64);
    (2..particles).map(step).product::<f64>() / (8.0 * PI)
}
