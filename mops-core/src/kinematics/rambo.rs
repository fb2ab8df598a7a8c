//! Flat massless phase space (Kleiss, Stirling and Ellis).

use std::f64::consts::PI;

use super::Momentum;
use crate::random::Random;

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
    let step = |n: usize| sqrt_s * sqrt_s / (16.0 * PI * PI * (n * (n - 1)) as f64);
    (2..momenta.len()).map(step).product::<f64>() / (8.0 * PI)
}
