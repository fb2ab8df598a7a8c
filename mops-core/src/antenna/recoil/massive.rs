//! The maps of an antenna that ends on a massive quark, and their exact inverses.
//!
//! Such a quark is hard by its mass, so it takes the transverse recoil, and nothing outside the antenna moves. A massless
//! parent keeps its direction. The invariants are those of the massless local maps, with `s_pq = 2 p·q`, and the masses
//! confine them to where the [Gram determinant](Invariants::gram) is positive.
//!
//! ```text
//! IF:  p_a = p_A/z,   p_j = [(1 − x) y/z − 2 x μ_K] p_A + x p_K + k_T,   −k_T² = s x [(1 − x) y/z − x μ_K],   G = 1
//! FF:  in the rest frame of the antenna, I points along d = c_i p_i − c_k p_k,                                G = 1/v
//! ```
//!
//! v is the parents' velocity. c is 1 for a massless parent and 0 for the other, and 1 for both if both have a mass. Any rule
//! for that direction has the same Jacobian, since three-body phase space is uniform in its orientation.
//!
//! The maps are never inlined, which keeps the massless ones small and fast.

use super::{Daughters, Parents, Preimage, Spectators, condition_of_invariants};
use crate::kinematics::{Invariants, Momentum, transverse};
use crate::numeric::real::Real;
use crate::tables::AntennaType;

/// The daughters of the parents `[I, K]` with these masses at `point`, and at the azimuth `phi` about their axis.
#[inline(never)]
pub(super) fn branch(
    antenna_type: AntennaType,
    parents: [Momentum; 2],
    masses: [f64; 2],
    point: Invariants,
    phi: f64,
) -> Daughters {
    let [i, j, k] =
        if antenna_type == AntennaType::FF { branch_ff(parents, point, phi) } else { branch_if(parents, point, phi) };
    let momenta = [i.with_mass(masses[0]), j.on_shell(), k.with_mass(masses[1])];
    Daughters { momenta, spectators: Spectators::Unmoved, jacobian: point.velocity().recip() }
}

fn branch_if([a, k]: [Momentum; 2], point: Invariants, phi: f64) -> [Momentum; 3] {
    let Invariants { s, x, y, z, mu: [_, mu] } = point;
    let gained = y / z;
    let k_t = transverse([a, k - a * mu], phi) * (s * x * gained * point.gram(AntennaType::IF)).sqrt();
    let j = a * ((1.0 - x) * gained - 2.0 * x * mu) + k * x + k_t;
    [a * z.recip(), j, k + a * gained - j]
}

/// The coefficients `c_i` and `c_k` of the direction d.
fn coefficients<R: Real>([mu_i, mu_k]: [R; 2]) -> [R; 2] {
    [(mu_i, mu_k), (mu_k, mu_i)]
        .map(|(own, other)| if other.is_zero() && !own.is_zero() { R::zero() } else { R::one() })
}

/// The rest frame of an FF antenna, in units of s.
struct RestFrame<R> {
    /// The squared mass of the antenna.
    mass_squared: R,
    /// The energies of i, j and k.
    energies: [R; 3],
    /// The momenta of i, j and k along d.
    along: [R; 3],
    /// `|d|`.
    length: R,
}

impl<R: Real> RestFrame<R> {
    fn at(point: Invariants<R>) -> Self {
        let Invariants { x, y, mu: [mu_i, mu_k], .. } = point;
        let [one, half] = [1.0, 0.5].map(R::of);
        let mass_squared = one + mu_i + mu_k;
        let energies = [mu_i + half * (one - y), half * (x + y), mu_k + half * (one - x)];
        let energies @ [e_i, _, e_k] = energies.map(|product| product / mass_squared.sqrt());
        // A product of three-momenta is that of the energies, less that of the four-momenta.
        let [c_i, c_k] = coefficients(point.mu);
        let with_i = [mu_i, half * x, half * point.w()];
        let with_k = [half * point.w(), half * y, mu_k];
        let products = [0, 1, 2].map(|n| c_i * (energies[n] * e_i - with_i[n]) - c_k * (energies[n] * e_k - with_k[n]));
        let length = (c_i * products[0] - c_k * products[2]).sqrt();
        Self { mass_squared, energies, along: products.map(|product| product / length), length }
    }
}

fn branch_ff([first, second]: [Momentum; 2], point: Invariants, phi: f64) -> [Momentum; 3] {
    let Invariants { s, x, y, mu: [mu_i, mu_k], .. } = point;
    let RestFrame { mass_squared, energies, along, length } = RestFrame::at(point);
    let mass = mass_squared.sqrt();
    // The axes of the rest frame, each of the length √s.
    let time = (first + second) * mass.recip();
    let axis = (first * (1.0 + 2.0 * mu_k) - second * (1.0 + 2.0 * mu_i)) * (point.velocity() * mass).recip();
    let normal = transverse([time + axis, time - axis], phi) * s.sqrt();
    // |p_i × p_k|/|d|.
    let height = (x * y * point.gram(AntennaType::FF)).sqrt() / (2.0 * mass * length);
    let [c_i, c_k] = coefficients(point.mu);
    let across = [-c_k, c_i + c_k, -c_i];
    [0, 1, 2].map(|n| time * energies[n] + axis * along[n] + normal * (across[n] * height))
}

/// The point of the branching that made these daughters, of which i and k have these masses.
#[inline(never)]
pub(super) fn preimage<R: Real>(
    antenna_type: AntennaType,
    daughters: [Momentum<R>; 3],
    masses: [f64; 2],
) -> Preimage<R> {
    let point = Invariants::between(antenna_type, daughters).with_masses(masses);
    // Next to the edge of the phase space, the mass terms cancel most of the antenna function.
    let left = (point.gram(antenna_type).abs() + point.x.squared() + point.y.squared()).as_f64();
    let condition = condition_of_invariants(daughters, point.s) / left.min(1.0);
    Preimage { point, jacobian: point.velocity().recip().as_f64(), condition, rescalings: [R::one(); 2] }
}

/// The parents of the daughters, whose invariants are `point`.
#[inline(never)]
pub(super) fn cluster<R: Real>(
    antenna_type: AntennaType,
    [i, j, k]: [Momentum<R>; 3],
    masses: [f64; 2],
    point: Invariants<R>,
) -> Parents<R> {
    let total = i + j + k;
    let [mu_i, mu_k] = point.mu;
    let one = R::one();
    let parents = if antenna_type == AntennaType::IF {
        [i * point.z, j + k - i * point.y]
    } else if mu_i.is_zero() {
        let first = i * (one - point.y).recip();
        [first, total - first]
    } else if mu_k.is_zero() {
        let second = k * (one - point.x).recip();
        [total - second, second]
    } else {
        let RestFrame { mass_squared, energies: [e_i, _, e_k], length, .. } = RestFrame::at(point);
        let mass = mass_squared.sqrt();
        let direction = (i - k - total * ((e_i - e_k) / mass)) * length.recip();
        let first = total * ((mu_i + R::of(0.5)) / mass_squared) + direction * (point.velocity() / (mass + mass));
        [first, total - first]
    };
    Parents { momenta: [0, 1].map(|n| parents[n].with_mass(masses[n])), spectators: Spectators::Unmoved }
}
