//! Durham jet resolutions, with four-momentum recombination.

use super::dot;

struct Jet {
    momentum: [f64; 4],
    direction: [f64; 3],
}

impl Jet {
    fn new(momentum: [f64; 4]) -> Self {
        let [_, spatial @ ..] = momentum;
        let inverse_length = dot(spatial, spatial).sqrt().recip();
        Self { momentum, direction: spatial.map(|component| component * inverse_length) }
    }

    /// `2 min(E_i², E_j²)(1 − cos θ)`, by the chord between the directions, which keeps its digits at small angles.
    fn distance(&self, other: &Self) -> f64 {
        let chord = std::array::from_fn(|n| self.direction[n] - other.direction[n]);
        self.momentum[0].min(other.momentum[0]).powi(2) * dot(chord, chord)
    }
}

/// `y_23`, `y_34` and so on. Each is the largest `y` of all mergings down to that many jets.
pub(super) fn resolutions(momenta: &[[f64; 4]]) -> Vec<f64> {
    let s = momenta.iter().map(|p| p[0]).sum::<f64>().powi(2);
    let mut jets: Vec<Jet> = momenta.iter().copied().map(Jet::new).collect();
    let mut resolutions = vec![0.0; jets.len().saturating_sub(2)];
    let mut largest = 0.0_f64;
    for resolution in resolutions.iter_mut().rev() {
        let mut closest = (f64::INFINITY, 0, 1);
        for (j, second) in jets.iter().enumerate() {
            for (i, first) in jets[..j].iter().enumerate() {
                let distance = first.distance(second);
                if distance < closest.0 {
                    closest = (distance, i, j);
                }
            }
        }
        let (distance, i, j) = closest;
        let merged = jets.swap_remove(j);
        jets[i] = Jet::new(std::array::from_fn(|mu| jets[i].momentum[mu] + merged.momentum[mu]));
        largest = largest.max(distance / s);
        *resolution = largest;
    }
    resolutions
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn a_star_with_one_ray_split_has_the_resolutions_of_its_angles() {
        let ray = |energy: f64, degrees: f64| {
            let (sin, cos) = degrees.to_radians().sin_cos();
            [energy, energy * cos, energy * sin, 0.0]
        };
        let found = resolutions(&[ray(1.0, 10.0), ray(3.0, 120.0), ray(1.0, -10.0), ray(3.0, 240.0)]);
        // The split ray is merged first; it then has energy 2 and lies 120° from the others.
        assert_relative_eq!(found[1], 2.0 * (1.0 - 20_f64.to_radians().cos()) / 64.0, max_relative = 1e-12);
        assert_relative_eq!(found[0], 2.0 * 4.0 * 1.5 / 64.0, max_relative = 1e-12);
        assert_eq!(found.len(), 2);
    }
}
