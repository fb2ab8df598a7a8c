//! A density in an even number of dimensions: a mixture of Student's t distributions, fitted to weighted points.
//!
//! Full covariances follow the ridges on which non-shower states lie, and tails that fall as a power keep the weights
//! bounded where the fit is poor.

use std::f64::consts::PI;

use crate::numeric::random::Random;

pub(crate) const MAX_DIMENSIONS: usize = 8;

/// A point. The entries beyond a mixture's dimensions are ignored, and zero by convention.
pub(crate) type Vector = [f64; MAX_DIMENSIONS];

/// Half the degrees of freedom `ν` of each t distribution.
const HALF_NU: usize = 4;

/// The effective number of points that each component needs.
const POINTS_PER_COMPONENT: f64 = 80.0;

/// The components are doubled up to this number, as long as there are enough points.
const MAX_COMPONENTS: usize = 8;

/// Every covariance is mixed with an isotropic one of this variance, so that few points fit broadly.
const PRIOR_VARIANCE: f64 = 2.0;

/// The number of points that the [`PRIOR_VARIANCE`] counts as.
const PRIOR_POINTS: f64 = 3.0;

/// A component's scale matrix over its points' covariance. At 0.75 the two would have the same covariance.
const NARROW: f64 = 0.8;

/// One more component spans all points with this much wider a scale matrix. It bridges the gaps
/// between the others, where the largest weights would otherwise lie.
const BROAD: f64 = 1.6;

/// The share of the [`BROAD`] component, relative to all others together.
const BROAD_SHARE: f64 = 0.3;

/// Steps of expectation-maximisation after each doubling of the components.
const ITERATIONS: usize = 5;

/// One t distribution. In `D` dimensions it is proportional to `(1 + |L⁻¹(z − mean)|²/ν)^(−(ν + D)/2)`.
#[derive(Clone, serde::Deserialize, serde::Serialize)]
struct Component {
    /// The component's probability in the mixture.
    share: f64,
    mean: Vector,
    /// The Cholesky factor: the lower-triangular `L` for which `L Lᵀ` is the scale matrix.
    factor: [Vector; MAX_DIMENSIONS],
    /// `L⁻¹`, which takes an offset from the mean to standard coordinates.
    whitening: [Vector; MAX_DIMENSIONS],
    /// The density at the mean.
    peak: f64,
}

/// A normalised sum of t distributions.
#[derive(Clone, serde::Deserialize, serde::Serialize)]
pub(crate) struct Mixture {
    dimensions: usize,
    components: Vec<Component>,
}

/// The effective number of points with these weights, `(Σw)²/Σw²`.
pub(crate) fn effective_count(weights: impl Iterator<Item = f64>) -> f64 {
    let (sum, squares) = weights.fold((0.0, 0.0), |(sum, squares), weight| (sum + weight, squares + weight * weight));
    sum * sum / squares
}

impl Component {
    /// The component with the points' mean, and `width` times their covariance as its scale matrix. `weights` replace the
    /// points' own. They are in units of an effective point, and add up to more than zero.
    fn fit<const D: usize>(points: &[(f64, Vector)], weights: &[f64], width: f64) -> Self {
        let weighted = || weights.iter().zip(points).map(|(&weight, (_, z))| (weight, z));
        let (share, sums) = weighted().fold((0.0, [0.0; D]), |(share, sums), (weight, z)| {
            (share + weight, std::array::from_fn(|i| sums[i] + weight * z[i]))
        });
        let mean: Vector = std::array::from_fn(|i| sums.get(i).map_or(0.0, |sum| sum / share));
        let mut scatter = [[0.0; D]; D];
        for (weight, z) in weighted() {
            let offset: [f64; D] = std::array::from_fn(|i| z[i] - mean[i]);
            for i in 0..D {
                for j in 0..=i {
                    scatter[i][j] += (weight * offset[i]) * offset[j];
                }
            }
        }
        let mut factor = [Vector::default(); MAX_DIMENSIONS];
        for i in 0..D {
            for j in 0..=i {
                let prior = if i == j { PRIOR_POINTS * PRIOR_VARIANCE } else { 0.0 };
                let covariance = width * (scatter[i][j] + prior) / (share + PRIOR_POINTS);
                let rest = covariance - (0..j).map(|k| factor[i][k] * factor[j][k]).sum::<f64>();
                factor[i][j] = if i == j { rest.sqrt() } else { rest / factor[j][j] };
            }
        }
        let norm: f64 = (0..D / 2).map(|n| (HALF_NU + n) as f64 / (2.0 * HALF_NU as f64 * PI)).product();
        let mut whitening = [Vector::default(); MAX_DIMENSIONS];
        for i in 0..D {
            whitening[i] = std::array::from_fn(|j| {
                (f64::from(i == j) - (0..i).map(|k| factor[i][k] * whitening[k][j]).sum::<f64>()) / factor[i][i]
            });
        }
        Self { share, mean, factor, whitening, peak: norm / (0..D).map(|i| factor[i][i]).product::<f64>() }
    }

    /// The density at `z`, times the component's share.
    #[inline]
    fn density<const D: usize>(&self, z: &Vector) -> f64 {
        let offset: [f64; D] = std::array::from_fn(|i| z[i] - self.mean[i]);
        let mut distance = 0.0;
        for i in 0..D {
            let mut standard = 0.0;
            for (entry, offset) in self.whitening[i][..=i].iter().zip(offset) {
                standard += entry * offset;
            }
            distance += standard * standard;
        }
        let base = 1.0 + distance * (0.5 / HALF_NU as f64);
        self.share * self.peak / (0..HALF_NU + D / 2).fold(1.0, |power, _| power * base)
    }

    /// Two copies, moved apart along the coordinate that varies most.
    fn halves(&self) -> [Self; 2] {
        let covariance =
            |i: usize, j: usize| self.factor[i].iter().zip(self.factor[j]).map(|(a, b)| a * b).sum::<f64>();
        let widest = (0..MAX_DIMENSIONS).max_by(|&i, &j| covariance(i, i).total_cmp(&covariance(j, j))).unwrap_or(0);
        [-0.8, 0.8].map(|step| {
            let mean = std::array::from_fn(|i| {
                self.mean[i] + step * covariance(i, widest) / covariance(widest, widest).sqrt()
            });
            Self { mean, ..self.clone() }
        })
    }
}

/// Calls a function with the dimensions as a constant, so that its loops are unrolled.
macro_rules! in_dimensions {
    ($dimensions:expr, $function:ident$arguments:tt) => {
        match $dimensions {
            2 => Self::$function::<2>$arguments,
            4 => Self::$function::<4>$arguments,
            6 => Self::$function::<6>$arguments,
            _ => Self::$function::<MAX_DIMENSIONS>$arguments,
        }
    };
}

impl Mixture {
    /// Fits at least one point with a positive weight, by expectation-maximisation.
    pub fn fit(dimensions: usize, points: &[(f64, Vector)]) -> Self {
        in_dimensions!(dimensions, fit_in(points))
    }

    fn fit_in<const D: usize>(points: &[(f64, Vector)]) -> Self {
        let count = effective_count(points.iter().map(|point| point.0));
        let unit = points.iter().map(|point| point.0).sum::<f64>() / count;
        let weights: Vec<f64> = points.iter().map(|point| point.0 / unit).collect();
        let mut components = vec![Component::fit::<D>(points, &weights, NARROW)];
        let mut wanted = 2;
        while wanted <= MAX_COMPONENTS && wanted as f64 * POINTS_PER_COMPONENT <= count {
            components = components.iter().flat_map(Component::halves).collect();
            for _ in 0..ITERATIONS {
                let densities = |component: &Component| points.iter().map(|(_, z)| component.density::<D>(z)).collect();
                let mut parts: Vec<Vec<f64>> = components.iter().map(densities).collect();
                for (n, weight) in weights.iter().enumerate() {
                    let scale = weight / parts.iter().map(|part| part[n]).sum::<f64>();
                    for part in &mut parts {
                        part[n] *= scale;
                    }
                }
                parts.retain(|part| part.iter().sum::<f64>() > 1.0);
                components = parts.iter().map(|part| Component::fit::<D>(points, part, NARROW)).collect();
            }
            wanted *= 2;
        }
        components.push(Component { share: BROAD_SHARE * count, ..Component::fit::<D>(points, &weights, BROAD) });
        let total: f64 = components.iter().map(|component| component.share).sum();
        for component in &mut components {
            component.share /= total;
        }
        Self { dimensions: D, components }
    }

    pub fn density(&self, z: &Vector) -> f64 {
        in_dimensions!(self.dimensions, density_in(self, z))
    }

    fn density_in<const D: usize>(&self, z: &Vector) -> f64 {
        self.components.iter().map(|component| component.density::<D>(z)).sum()
    }

    pub fn draw(&self, random: &mut Random) -> Option<Vector> {
        let component = random.pick(self.components.iter().map(|component| (component.share, component)))?;
        // A normal vector over the root of a χ²/ν, which for even ν is a mean of exponentials.
        let spread = (HALF_NU as f64 / (0..HALF_NU).map(|_| random.exponential()).sum::<f64>()).sqrt();
        let mut standard = Vector::default();
        let mut z = component.mean;
        for i in 0..self.dimensions {
            standard[i] = spread * random.normal();
            z[i] += component.factor[i][..=i].iter().zip(&standard).map(|(entry, normal)| entry * normal).sum::<f64>();
        }
        Some(z)
    }
}
