//! The running of the strong coupling, with five flavours down to the mass of the b, four down to that of the c, and then three.
//!
//! The MS-bar coupling is continuous at those [`THRESHOLDS`], and solves the renormalisation group equation (Ellis,
//! Stirling and Webber, *QCD and Collider Physics*, chapter 2)
//!
//! ```text
//! dαs/d ln t = −b₀ αs² (1 + c αs),      b₀ = (33 − 2 n_f)/(12π),      c = (153 − 19 n_f)/(2π (33 − 2 n_f))
//! ```
//!
//! with c = 0 at one loop. In terms of `a = 1/αs` its exact solution is
//!
//! ```text
//! a − c ln(a + c) = b₀ ln t + constant
//! ```
//!
//! The scheme of Catani, Marchesini and Webber (CMW; Nucl. Phys. B 349 (1991) 635) takes the second order of soft gluon
//! emission into the coupling:
//!
//! ```text
//! αs^CMW = αs (1 + K αs/2π),      K = C_A (67/18 − π²/6) − 5 n_f/9
//! ```

use std::f64::consts::{PI, TAU};

use super::{C_A, THRESHOLDS};

/// The order of the β function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loops {
    /// The term in `αs²` alone.
    One,
    /// The terms in `αs²` and `αs³`.
    Two,
}

/// The coupling with a fixed number of flavours.
#[derive(Clone, Copy, Debug)]
struct FixedFlavours {
    b0: f64,
    /// The second coefficient of the β function over the first; `None` at one loop.
    c: Option<f64>,
    /// The constant of integration.
    constant: f64,
    /// `K/2π` in the CMW scheme, and 0 in MS-bar.
    k: f64,
}

impl FixedFlavours {
    /// The MS-bar solution in which `1/αs` has the value `inverse` at the scale `mass` in GeV.
    fn through(flavours: f64, loops: Loops, mass: f64, inverse: f64) -> Self {
        let b0 = (33.0 - 2.0 * flavours) / (12.0 * PI);
        let c = (loops == Loops::Two).then(|| (153.0 - 19.0 * flavours) / (TAU * (33.0 - 2.0 * flavours)));
        let unfixed = Self { b0, c, constant: 0.0, k: 0.0 };
        Self { constant: unfixed.left_side(inverse) - b0 * 2.0 * mass.ln(), ..unfixed }
    }

    /// `a − c ln(a + c)`.
    fn left_side(self, a: f64) -> f64 {
        self.c.map_or(a, |c| a - c * (a + c).ln())
    }

    /// `a = 1/αs` in MS-bar, above the Landau pole.
    #[inline]
    fn inverse(self, ln_t: f64) -> f64 {
        let right_side = self.constant + self.b0 * ln_t;
        // With v = 1 + a/c, the solution reads v − ln v = z.
        self.c.map_or(right_side, |c| c * (lambert(1.0 + c.ln() + right_side / c) - 1.0))
    }

    /// The `ln t` at which the coupling has this value.
    fn ln_scale(self, alphas: f64) -> f64 {
        let inverse = alphas.recip();
        // The root of a² − a/αs − k/αs = 0, which is 1/αs itself in MS-bar.
        let a = if self.k > 0.0 { inverse.midpoint((inverse * (inverse + 4.0 * self.k)).sqrt()) } else { inverse };
        (self.left_side(a) - self.constant) / self.b0
    }
}

/// The root `v > 1` of `v − ln v = z`, which is `−W₋₁(−e^−z)` with Lambert's W. Newton's method starts from the asymptotic
/// series, and takes two steps at any perturbative scale.
fn lambert(z: f64) -> f64 {
    let mut v = z + z.ln() * (1.0 + z.recip());
    for _ in 0..100 {
        let step = (v - v.ln() - z) * v / (v - 1.0);
        v -= step;
        if step.abs() < 1e-6 * (v - 1.0) {
            break;
        }
    }
    v
}

/// αs as a function of the scale. It only falls as the scale rises.
#[derive(Clone, Copy, Debug)]
pub(crate) struct RunningCoupling {
    /// With three, four and five flavours.
    ranges: [FixedFlavours; 3],
    /// `ln m²` of c and b, where one range meets the next.
    thresholds: [f64; 2],
}

impl RunningCoupling {
    /// The MS-bar coupling that has the given value at the mass of the Z.
    pub fn new(at_z_mass: f64, z_mass: f64, loops: Loops) -> Self {
        let below = |above: FixedFlavours, flavours, mass: f64| {
            FixedFlavours::through(flavours, loops, mass, above.inverse(2.0 * mass.ln()))
        };
        let five = FixedFlavours::through(5.0, loops, z_mass, at_z_mass.recip());
        let four = below(five, 4.0, THRESHOLDS[1]);
        let three = below(four, 3.0, THRESHOLDS[0]);
        Self { ranges: [three, four, five], thresholds: THRESHOLDS.map(|mass| 2.0 * mass.ln()) }
    }

    /// This MS-bar coupling in the CMW scheme. K changes with `n_f`, so it has a small step at each threshold.
    pub fn in_cmw_scheme(mut self) -> Self {
        for (range, flavours) in self.ranges.iter_mut().zip([3.0, 4.0, 5.0]) {
            range.k = (C_A * (67.0 / 18.0 - PI * PI / 6.0) - 5.0 / 9.0 * flavours) / TAU;
        }
        self
    }

    /// αs at `ln t`, which lies above the Landau pole.
    #[inline]
    pub fn at(&self, ln_t: f64) -> f64 {
        let range = self.ranges[usize::from(ln_t > self.thresholds[0]) + usize::from(ln_t > self.thresholds[1])];
        let alphas = range.inverse(ln_t).recip();
        alphas * (1.0 + range.k * alphas)
    }

    /// The scale `t` at which αs has this value, or steps over it.
    pub fn scale(&self, alphas: f64) -> f64 {
        let [three, four, five] = &self.ranges;
        let [charm, bottom] = self.thresholds;
        let mut ln_t = five.ln_scale(alphas);
        if ln_t < bottom {
            ln_t = four.ln_scale(alphas).min(bottom);
        }
        if ln_t < charm {
            ln_t = three.ln_scale(alphas).min(charm);
        }
        ln_t.exp()
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    /// Integrates the equation in the normalisation of the Particle Data Group, by the midpoint rule.
    #[test]
    fn the_coupling_solves_its_renormalisation_group_equation() {
        for (loops, second_order) in [(Loops::One, 0.0), (Loops::Two, 1.0)] {
            let coupling = RunningCoupling::new(0.118, 91.188, loops);
            let mut alphas = 0.118_f64;
            let mut mass = 91.188_f64;
            for (next, flavours) in [(2000.0, 5.0), (4.8, 5.0), (3.0, 4.0), (1.5, 4.0), (1.0, 3.0), (0.5, 3.0)] {
                let beta = |alphas: f64| {
                    let a = alphas / (4.0 * PI);
                    -alphas
                        * ((11.0 - 2.0 / 3.0 * flavours) * a + second_order * (102.0 - 38.0 / 3.0 * flavours) * a * a)
                };
                let step = 2.0 * (next / mass).ln() / 1e5;
                for _ in 0..100_000 {
                    alphas += step * beta(alphas + step / 2.0 * beta(alphas));
                }
                mass = next;
                assert_relative_eq!(coupling.at(2.0 * mass.ln()), alphas, max_relative = 1e-7);
                assert_relative_eq!(coupling.scale(coupling.at(2.0 * mass.ln())), mass * mass, max_relative = 1e-10);
            }
        }
    }

    /// Catani, Marchesini and Webber find that their scheme multiplies Λ by 1.569 for five flavours. That is exact for a
    /// small coupling.
    #[test]
    fn the_cmw_scheme_rescales_lambda_and_has_an_inverse() {
        let weak = RunningCoupling::new(1e-3, 91.188, Loops::One);
        let ratio = (100.0 / weak.scale(weak.in_cmw_scheme().at(100_f64.ln()))).sqrt();
        assert_relative_eq!(ratio, 1.569, max_relative = 1e-3);

        let cmw = RunningCoupling::new(0.118, 91.188, Loops::Two).in_cmw_scheme();
        for t in [0.3, 2.2, 2.3, 23.0, 23.1, 1e6_f64] {
            assert_relative_eq!(cmw.scale(cmw.at(t.ln())), t, max_relative = 1e-10);
        }
        let within_step = cmw.at(23.04_f64.ln() - 1e-9).midpoint(cmw.at(23.04_f64.ln() + 1e-9));
        assert_relative_eq!(cmw.scale(within_step), 23.04, max_relative = 1e-10);
    }
}
