//! Jets and event shapes of momenta `[E, px, py, pz]`. All algorithms recombine four-momenta.

use mops_core::kinematics::jets::{self, AntiKt, Durham, Kt};

/// The Durham `y_12`, `y_23` and so on, over the square of the summed energies. Each is the largest `y` of all mergings
/// down to that many jets.
#[must_use]
pub fn durham_resolutions(momenta: &[[f64; 4]]) -> Vec<f64> {
    let s = momenta.iter().map(|p| p[0]).sum::<f64>().powi(2);
    jets::resolutions(Durham, momenta).into_iter().skip(1).map(|distance| distance / s).collect()
}

/// `d_01`, `d_12` and so on in GeV², of the kT algorithm with R = 0.4. Each is the largest of all steps down to that
/// many jets.
#[must_use]
pub fn kt_resolutions(momenta: &[[f64; 4]]) -> Vec<f64> {
    jets::resolutions(Kt, momenta)
}

/// The anti-kT jets above a transverse momentum in GeV, the hardest first.
#[must_use]
pub fn anti_kt_jets(momenta: &[[f64; 4]], radius: f64, least_pt: f64) -> Vec<[f64; 4]> {
    let finished = jets::cluster(AntiKt(radius), momenta.iter().copied()).filter_map(|step| step.finished);
    let mut jets: Vec<_> = finished.filter(|&jet| pt(jet) > least_pt).collect();
    jets.sort_by(|&a, &b| pt(b).total_cmp(&pt(a)));
    jets
}

/// The thrust `T = max_n Σ |p·n| / Σ |p|`, exactly.
#[must_use]
pub fn thrust(momenta: &[[f64; 4]]) -> f64 {
    1.0 - super::thrust::one_minus_thrust(momenta)
}

pub(super) fn pt([_, x, y, _]: [f64; 4]) -> f64 {
    (x * x + y * y).sqrt()
}

pub(super) fn eta(p: [f64; 4]) -> f64 {
    (p[3] / pt(p)).asinh()
}

/// The distance `ΔR` in pseudorapidity and azimuth.
pub(super) fn delta_r(a: [f64; 4], b: [f64; 4]) -> f64 {
    (eta(a) - eta(b)).hypot(delta_phi(a, b))
}

pub(super) fn delta_phi(a: [f64; 4], b: [f64; 4]) -> f64 {
    (a[1] * b[2] - a[2] * b[1]).atan2(a[1] * b[1] + a[2] * b[2]).abs()
}

pub(crate) fn sum(momenta: impl IntoIterator<Item = [f64; 4]>) -> [f64; 4] {
    momenta.into_iter().fold([0.0; 4], |sum, p| std::array::from_fn(|mu| sum[mu] + p[mu]))
}

pub(crate) fn mass([energy, x, y, z]: [f64; 4]) -> f64 {
    ((energy - z) * (energy + z) - x * x - y * y).max(0.0).sqrt()
}
