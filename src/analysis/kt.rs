//! Resolutions of the longitudinally invariant kT algorithm, with four-momentum recombination.

use std::f64::consts::PI;

const RADIUS: f64 = 0.4;

struct Jet {
    momentum: [f64; 4],
    pt2: f64,
    rapidity: f64,
    azimuth: f64,
}

impl Jet {
    fn new(momentum @ [energy, x, y, z]: [f64; 4]) -> Self {
        Self { momentum, pt2: x * x + y * y, rapidity: (z / energy).atanh(), azimuth: y.atan2(x) }
    }

    fn distance(&self, other: &Self) -> f64 {
        let turn = PI - (PI - (self.azimuth - other.azimuth).abs()).abs();
        self.pt2.min(other.pt2) * ((self.rapidity - other.rapidity).powi(2) + turn * turn) / (RADIUS * RADIUS)
    }
}

/// `d_01`, `d_12` and so on, in GeV². Each is the largest of all steps down to that many jets, whether the step joins
/// two jets or gives one to the beam.
pub(super) fn resolutions(momenta: &[[f64; 4]]) -> Vec<f64> {
    let mut jets: Vec<Jet> = momenta.iter().copied().map(Jet::new).collect();
    let mut resolutions = vec![0.0; jets.len()];
    let mut largest = 0.0_f64;
    for resolution in resolutions.iter_mut().rev() {
        let mut closest = (f64::INFINITY, 0, 0);
        for (j, second) in jets.iter().enumerate() {
            for (i, first) in jets[..=j].iter().enumerate() {
                let distance = if i == j { first.pt2 } else { first.distance(second) };
                if distance < closest.0 {
                    closest = (distance, i, j);
                }
            }
        }
        let (distance, i, j) = closest;
        let removed = jets.swap_remove(j);
        if i != j {
            jets[i] = Jet::new(std::array::from_fn(|mu| jets[i].momentum[mu] + removed.momentum[mu]));
        }
        largest = largest.max(distance);
        *resolution = largest;
    }
    resolutions
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn joins_close_partons_across_the_seam_and_gives_others_to_the_beam() {
        let parton = |pt: f64, y: f64, phi: f64| [pt * y.cosh(), pt * phi.cos(), pt * phi.sin(), pt * y.sinh()];
        let found = resolutions(&[parton(10.0, 1.0, PI - 0.1), parton(7.0, -2.0, 0.0), parton(10.0, 1.0, 0.1 - PI)]);
        assert_relative_eq!(found[..], [(20.0 * 0.1_f64.cos()).powi(2), 49.0, 25.0][..], max_relative = 1e-12);
    }
}
