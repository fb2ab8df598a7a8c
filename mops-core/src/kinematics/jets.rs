//! The Durham, kT and anti-kT jet algorithms, with four-momentum recombination.
//!
//! The Born's cuts cluster every trial state, so a clustering of a few partons allocates no memory.

use std::f64::consts::PI;

use smallvec::SmallVec;

/// The radius of the kT algorithm, in Born cuts and in histograms.
pub const KT_RADIUS: f64 = 0.4;

/// The distance measure of a sequential recombination algorithm.
pub trait Metric {
    /// What the distances need of a momentum.
    type Jet: Copy;

    /// The jet with the momentum `[E, px, py, pz]`.
    fn jet(&self, momentum: [f64; 4]) -> Self::Jet;

    /// The distance between two jets.
    fn between(&self, a: &Self::Jet, b: &Self::Jet) -> f64;

    /// The distance to the beams.
    fn to_beam(&self, jet: &Self::Jet) -> f64;
}

/// The Durham algorithm (Catani et al., Phys. Lett. B 269 (1991) 432): `2 min(E_i², E_j²)(1 − cos θ)` in GeV², and no beams.
pub struct Durham;

impl Metric for Durham {
    /// The energy and the direction.
    type Jet = [f64; 4];

    #[inline]
    fn jet(&self, [energy, x, y, z]: [f64; 4]) -> [f64; 4] {
        let inverse = (x * x + y * y + z * z).sqrt().recip();
        [energy, x * inverse, y * inverse, z * inverse]
    }

    /// By the chord between the directions, which keeps its digits at small angles.
    #[inline]
    fn between(&self, a: &[f64; 4], b: &[f64; 4]) -> f64 {
        a[0].min(b[0]).powi(2) * (1..4).map(|n| (a[n] - b[n]).powi(2)).sum::<f64>()
    }

    #[inline]
    fn to_beam(&self, _: &[f64; 4]) -> f64 {
        f64::INFINITY
    }
}

/// The kT algorithm (Ellis and Soper, hep-ph/9305266): `min(pT_i², pT_j²) ΔR²/R²` with the [`KT_RADIUS`], and
/// `pT²` to the beams.
pub struct Kt;

/// `pT²`, rapidity and azimuth. A massless particle along the beam gets the largest rapidity that `f64` resolves.
#[inline]
#[must_use]
pub fn cylindrical([energy, x, y, z]: [f64; 4]) -> [f64; 3] {
    [x * x + y * y, (z / energy).clamp(-1.0 + f64::EPSILON, 1.0 - f64::EPSILON).atanh(), y.atan2(x)]
}

/// `ΔR²` between two results of [`cylindrical`].
#[inline]
#[must_use]
pub fn delta_r_squared(a: &[f64; 3], b: &[f64; 3]) -> f64 {
    (a[1] - b[1]).powi(2) + (PI - (PI - (a[2] - b[2]).abs()).abs()).powi(2)
}

impl Metric for Kt {
    type Jet = [f64; 3];

    #[inline]
    fn jet(&self, momentum: [f64; 4]) -> [f64; 3] {
        cylindrical(momentum)
    }

    #[inline]
    fn between(&self, a: &[f64; 3], b: &[f64; 3]) -> f64 {
        a[0].min(b[0]) * delta_r_squared(a, b) / (KT_RADIUS * KT_RADIUS)
    }

    #[inline]
    fn to_beam(&self, jet: &[f64; 3]) -> f64 {
        jet[0]
    }
}

/// The anti-kT algorithm (Cacciari, Salam and Soyez, arXiv:0802.1189): `min(pT_i⁻², pT_j⁻²) ΔR²/R²` for this radius,
/// and `pT⁻²` to the beams.
pub struct AntiKt(pub f64);

impl Metric for AntiKt {
    type Jet = [f64; 3];

    #[inline]
    fn jet(&self, momentum: [f64; 4]) -> [f64; 3] {
        let [pt2, y, phi] = cylindrical(momentum);
        [pt2.recip(), y, phi]
    }

    #[inline]
    fn between(&self, a: &[f64; 3], b: &[f64; 3]) -> f64 {
        a[0].min(b[0]) * delta_r_squared(a, b) / (self.0 * self.0)
    }

    #[inline]
    fn to_beam(&self, jet: &[f64; 3]) -> f64 {
        jet[0]
    }
}

/// One step of a clustering, which leaves one jet fewer.
pub struct Recombination {
    /// The smallest distance.
    pub distance: f64,
    /// The jet that went to the beam, unless two were joined.
    pub finished: Option<[f64; 4]>,
}

struct Entry<J> {
    momentum: [f64; 4],
    jet: J,
    /// The distance to the nearest of the beam and the jets before it, and that one's index; its own for the beam.
    nearest: (f64, usize),
}

/// Clusters until no jet is left, and gives each step. A step leaves most nearest neighbours as they are, so all
/// steps together take about n² distances.
pub fn cluster<M: Metric>(metric: M, momenta: impl Iterator<Item = [f64; 4]>) -> impl Iterator<Item = Recombination> {
    let nearest = |metric: &M, jets: &[Entry<M::Jet>], own: usize| {
        let distances = jets[..own].iter().map(|other| metric.between(&other.jet, &jets[own].jet)).zip(0..);
        distances.fold((metric.to_beam(&jets[own].jet), own), |best, next| if next.0 < best.0 { next } else { best })
    };
    let mut jets: SmallVec<[_; 16]> =
        momenta.map(|momentum| Entry { momentum, jet: metric.jet(momentum), nearest: (0.0, 0) }).collect();
    for own in 0..jets.len() {
        jets[own].nearest = nearest(&metric, &jets, own);
    }
    std::iter::from_fn(move || {
        let pairs = jets.iter().map(|entry| entry.nearest).zip(0..);
        let ((distance, i), j) = pairs.reduce(|best, next| if next.0.0 < best.0.0 { next } else { best })?;
        let removed = jets.remove(j).momentum;
        if i != j {
            let momentum = std::array::from_fn(|mu| jets[i].momentum[mu] + removed[mu]);
            jets[i].momentum = momentum;
            jets[i].jet = metric.jet(momentum);
        }
        for own in i..jets.len() {
            // The jets from j on have moved up by one.
            let (known, neighbour) = jets[own].nearest;
            jets[own].nearest = if neighbour == j || i != j && (own == i || neighbour == i) {
                nearest(&metric, &jets, own)
            } else {
                let joined = if i == j { f64::INFINITY } else { metric.between(&jets[i].jet, &jets[own].jet) };
                if joined < known { (joined, i) } else { (known, neighbour - usize::from(neighbour > j)) }
            };
        }
        Some(Recombination { distance, finished: (i == j).then_some(removed) })
    })
}

/// The jet resolutions of some momenta. Entry n is the largest distance of all steps down to n jets.
pub fn resolutions(metric: impl Metric, momenta: &[[f64; 4]]) -> Vec<f64> {
    let mut resolutions = vec![0.0; momenta.len()];
    let mut largest = 0.0_f64;
    for (resolution, step) in resolutions.iter_mut().rev().zip(cluster(metric, momenta.iter().copied())) {
        largest = largest.max(step.distance);
        *resolution = largest;
    }
    resolutions
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn a_star_with_one_ray_split_has_the_durham_resolutions_of_its_angles() {
        let ray = |energy: f64, degrees: f64| {
            let (sin, cos) = degrees.to_radians().sin_cos();
            [energy, energy * cos, energy * sin, 0.0]
        };
        let found = resolutions(Durham, &[ray(1.0, 10.0), ray(3.0, 120.0), ray(1.0, -10.0), ray(3.0, 240.0)]);
        // The split ray is merged first; it then has energy 2 and lies 120° from the others.
        assert_relative_eq!(
            found[2..],
            [2.0 * 4.0 * 1.5, 2.0 * (1.0 - 20_f64.to_radians().cos())][..],
            max_relative = 1e-12
        );
    }

    #[test]
    fn kt_joins_close_partons_across_the_seam_and_gives_others_to_the_beam() {
        let parton = |pt: f64, y: f64, phi: f64| [pt * y.cosh(), pt * phi.cos(), pt * phi.sin(), pt * y.sinh()];
        let found =
            resolutions(Kt, &[parton(10.0, 1.0, PI - 0.1), parton(7.0, -2.0, 0.0), parton(10.0, 1.0, 0.1 - PI)]);
        assert_relative_eq!(found[..], [(20.0 * 0.1_f64.cos()).powi(2), 49.0, 25.0][..], max_relative = 1e-12);
    }
}
