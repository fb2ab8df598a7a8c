//! Global recoil: the parents give up only longitudinal momentum, and something hard takes the transverse recoil.
//!
//! A soft gluon then keeps its transverse momentum when another is emitted far away in rapidity, as it does in the matrix
//! element (Dasgupta et al., arXiv:1805.09327). The idea is that of the PanGlobal showers (arXiv:2002.11114 and
//! 2205.02237). The maps are our own, and keep the `x`, `y`, `z` and beam fractions of the local ones.
//!
//! The parents give the momentum `T`. The outgoing daughters are first built with the sum `T̂`, where `n` is the spacelike
//! unit vector normal to both parents:
//!
//! ```text
//!      T                           daughters
//! FF   p_I + p_K                   î = (1−a) p_I,  k̂ = (1−b) p_K,  ĵ = a p_I + b p_K + √(a b s) n,  a = y/(1−x),  b = x/(1−y)
//! IF   y p_a + p_K                 p_a = p_A/z,    k̂ = (1−x) p_K,  ĵ = c p_A + x p_K + √(c x s) n,  c = y/(z(1−x))
//! II   (p_a − p_A) + (p_b − p_B)   p_a, p_b and ĵ of the local map
//! ```
//!
//! They are then scaled to `T′ = ρ T̂`, such that the *recoiler* `V` keeps its mass in `V′ = V + T − T′`. With hadron beams
//! `V` is the colourless system with any massive quarks, whose particles are boosted to `V′`. With no incoming partons `−V` is the sum of all
//! partons, which are boosted back from `−V′` to `−V`; in a colour chain that recoils within itself, it is the sum of that
//! chain. With `J = V·T/V′·T′`, the Jacobians are
//!
//! ```text
//! FF: G = J (T′²/T²)³        IF: G = J (T′²/T²)²        II: G = J ρ² V·Ṫ/V·T
//! ```
//!
//! where `Ṫ` is `λ d/dλ` of `T(λx, λy)` at fixed `p_a` and `p_b`.

use super::{Daughters, Parents, Preimage, Recoiler, Spectators, condition_of_invariants, local};
use crate::kinematics::{Boost, Invariants, Momentum, transverse};
use crate::numeric::real::Real;
use crate::tables::AntennaType;

/// Newton's method takes about four steps. This many halve an interval down to the digits of any float type.
const MOST_STEPS: usize = 120;

/// The daughters of the parents `[I, K]` at `point`, and at the azimuth `phi`. `recoiler` is `V`.
pub(super) fn branch(
    antenna_type: AntennaType,
    parents: [Momentum; 2],
    kind: Recoiler,
    recoiler: Momentum,
    point: Invariants,
    phi: f64,
) -> Daughters {
    let Invariants { s, x, y, z, .. } = point;
    let [first, second] = parents;
    let emitted = |a: f64, b: f64| (first * a + second * b + transverse(parents, phi) * (a * b * s).sqrt()).on_shell();
    match antenna_type {
        AntennaType::FF => {
            let [keeps_i, keeps_k] = [point.w() / (1.0 - x), point.w() / (1.0 - y)];
            let [i, j, k] = [first * keeps_i, emitted(y / (1.0 - x), x / (1.0 - y)), second * keeps_k];
            let Balance { rho, shift, s_factor, .. } = Balance::new(recoiler, first + second, i + j + k);
            let spectators = spectators(kind, recoiler, shift);
            // T̂²/T² = w/((1−x)(1−y)).
            let jacobian = s_factor * (rho * rho * keeps_i / (1.0 - y)).powi(3);
            Daughters { momenta: [i, j, k].map(|p| spectators.parton(p * rho, 0.0)), spectators, jacobian }
        }
        AntennaType::IF => {
            let [a, j, k] = [first * z.recip(), emitted(y / (z * (1.0 - x)), x), second * (1.0 - x)];
            let Balance { rho, shift, s_factor, .. } = Balance::new(recoiler, a * y + second, j + k);
            // T̂² = T².
            let jacobian = s_factor * rho.powi(4);
            Daughters { momenta: [a, j * rho, k * rho], spectators: spectators(kind, recoiler, shift), jacobian }
        }
        AntennaType::II => {
            let [a, j, b] = local::branch_ii(parents, point, phi);
            let BeamShares { given: [from_a, from_b], slopes: [slope_a, slope_b], .. } = BeamShares::at(point);
            let given = a * from_a + b * from_b;
            let Balance { rho, shift, s_factor, .. } = Balance::new(recoiler, given, j);
            let jacobian = s_factor * rho * rho * recoiler.dot(a * slope_a + b * slope_b) / recoiler.dot(given);
            Daughters { momenta: [a, j * rho, b], spectators: spectators(kind, recoiler, shift), jacobian }
        }
    }
}

/// The point and the Jacobian of the branching that made these daughters. `recoiler` is that of the daughters' state.
///
/// Each parent is a multiple of its daughter. For FF and IF, the daughters fix the two multiples up to a common scale
/// `σ`, and the recoiler's mass fixes `σ` as it fixed `ρ`.
#[inline]
pub(super) fn preimage<R: Real>(
    antenna_type: AntennaType,
    daughters: [Momentum<R>; 3],
    recoiler: Momentum<R>,
) -> Preimage<R> {
    let [i, j, k] = daughters;
    let [s_ij, s_jk, s_ik] = [i.invariant(j), j.invariant(k), i.invariant(k)];
    let one = R::one();
    let inverse = match antenna_type {
        AntennaType::FF => {
            let total = s_ij + s_jk + s_ik;
            let [for_i, for_k] = [one + s_jk / s_ik, one + s_ij / s_ik];
            let Balance { rho: sigma, s_factor, condition, .. } =
                Balance::new(recoiler, i + j + k, i * for_i + k * for_k);
            let rescalings = [sigma * for_i, sigma * for_k];
            let point = Invariants::massless(rescalings[0] * rescalings[1] * s_ik, s_ij / total, s_jk / total, one);
            Preimage { point, jacobian: (total / point.s).as_f64().powi(3) / s_factor, condition, rescalings }
        }
        AntennaType::IF => {
            let total = s_ij + s_ik;
            let [for_a, for_k] = [s_jk / total, total / s_ik];
            let Balance { rho: sigma, s_factor, condition, .. } = Balance::new(recoiler, j + k, i * for_a + k * for_k);
            let y = sigma * for_a;
            let point = Invariants::massless((one - y) * sigma * total, s_ij / total, y, one - y);
            let jacobian = (sigma.as_f64().powi(4) * s_factor).recip();
            Preimage { point, jacobian, condition, rescalings: [point.z, sigma * for_k] }
        }
        AntennaType::II => preimage_ii(daughters, recoiler),
    };
    // With an incoming parent, z is a difference of numbers near 1.
    let condition =
        inverse.condition / inverse.point.z.as_f64().abs() + condition_of_invariants(daughters, inverse.point.s);
    Preimage { condition, ..inverse }
}

/// The II map scales j alone, so the point is `(x, y) = λ (s_aj, s_jb)/s_ab` with `λ = 1/ρ`. This solves
/// `(V′ + p_j − T(x, y))² = V′²` for `λ` by Newton's method from 1, within an interval that always holds the root.
#[inline]
fn preimage_ii<R: Real>([a, j, b]: [Momentum<R>; 3], recoiler: Momentum<R>) -> Preimage<R> {
    let s_ab = a.invariant(b);
    let [x, y] = [a.invariant(j) / s_ab, j.invariant(b) / s_ab];
    let s_vj = recoiler.invariant(j);
    let [with_a, with_b] = [a, b].map(|beam| (recoiler + j).invariant(beam));
    let mut low = R::zero();
    let mut high = (x + y).recip();
    let mut lambda = R::one();
    let mut steps = 0;
    loop {
        let z = R::one() - lambda * (x + y);
        let point = Invariants::massless(z * s_ab, lambda * x, lambda * y, z);
        let BeamShares { given: [from_a, from_b], kept, slopes } = BeamShares::at(point);
        // 2 V·p_a and 2 V·p_b. Beyond the root that we want, V turns spacelike and then points into the past.
        let [v_a, v_b] = [with_a - from_b * s_ab, with_b - from_a * s_ab];
        let is_timelike = v_a > R::zero() && v_b > R::zero();
        // V² − V′², and 2 V·Ṫ, which is −λ d/dλ of it.
        let excess = s_vj - from_a * with_a - from_b * v_b;
        let slope = slopes[0] * v_a + slopes[1] * v_b;
        let size = s_vj + from_a * with_a + from_b * with_b + slope;
        let is_root = is_timelike && excess.abs() <= size * R::of(4.0 * R::SPACING);
        steps += 1;
        if is_root || steps == MOST_STEPS {
            let cancellation = (size + R::of(4.0) * recoiler.energy() * j.energy()) / slope;
            let condition = if is_root { cancellation.as_f64() } else { f64::INFINITY };
            return Preimage {
                point,
                jacobian: (slope / (s_vj * lambda * lambda)).as_f64(),
                condition,
                rescalings: kept,
            };
        }
        if is_timelike && excess > R::zero() {
            low = lambda;
        } else {
            high = lambda;
        }
        let newton = lambda + lambda * excess / slope;
        lambda = if is_timelike && newton > low && newton < high { newton } else { (low + high) * R::of(0.5) };
    }
}

/// The parents of these daughters. `recoiler` is that of the daughters' state.
#[inline]
pub(super) fn cluster<R: Real>(
    antenna_type: AntennaType,
    [i, j, k]: [Momentum<R>; 3],
    kind: Recoiler,
    recoiler: Momentum<R>,
    preimage: &Preimage<R>,
) -> Parents<R> {
    let parents = [i * preimage.rescalings[0], k * preimage.rescalings[1]];
    let [from_i, from_k] = [i - parents[0], k - parents[1]];
    let shift = match antenna_type {
        AntennaType::FF => j + from_i + from_k,
        AntennaType::IF => j - from_i + from_k,
        AntennaType::II => j - from_i - from_k,
    };
    let spectators = spectators(kind, recoiler, shift);
    Parents { momenta: parents.map(|p| spectators.parton(p, 0.0)), spectators }
}

/// The boost of the other particles that follows from `V → V + shift`.
/// With no incoming partons, `V` has a negative energy.
#[inline]
fn spectators<R: Real>(kind: Recoiler, recoiler: Momentum<R>, shift: Momentum<R>) -> Spectators<R> {
    let back = || Boost::new((recoiler + shift) * -R::one(), shift);
    match kind {
        Recoiler::Whole if recoiler.energy() > R::zero() => Spectators::Colourless(Boost::new(recoiler, shift)),
        Recoiler::Whole => Spectators::Partons(back()),
        Recoiler::Heavy => Spectators::Heavy(Boost::new(recoiler, shift)),
        Recoiler::Chain => Spectators::Chain(back()),
        Recoiler::LoneParticle => Spectators::LoneParticle(recoiler + shift),
    }
}

/// The solution of `(V + T − ρ T̂)² = V²` in which the recoiler's energy keeps its sign. There always is one.
struct Balance<R> {
    rho: R,
    /// `V′ − V = T − ρ T̂`.
    shift: Momentum<R>,
    /// `J = V·T/V′·T′`.
    s_factor: f64,
    /// How much `ρ` and `J` magnify rounding errors.
    condition: f64,
}

impl<R: Real> Balance<R> {
    /// From `V`, `T` and `T̂`.
    #[inline]
    fn new(recoiler: Momentum<R>, given: Momentum<R>, taken: Momentum<R>) -> Self {
        let v_t = recoiler.dot(given);
        let c = v_t + v_t + given.dot(given);
        let b = (recoiler + given).dot(taken);
        let taken_squared = taken.dot(taken);
        // The root of the discriminant is V′·T̂.
        let root = (b * b - c * taken_squared).abs().sqrt();
        let root = if recoiler.energy() > R::zero() { root } else { -root };
        let rough = c / (b + root);
        // The discriminant loses digits where the antenna is much harder than the recoiler. One step of Newton's method
        // restores them, since it works on the shift, which is small in a soft or collinear branching.
        let shift = given - taken * rough;
        let slope = (recoiler + shift).dot(taken);
        let step = shift.dot(recoiler + recoiler + shift) / (slope + slope);
        let rho = rough + step;
        let new_v_t = (rho * (slope - step * taken_squared)).as_f64();
        let energies = (recoiler.energy().abs() + given.energy()) * (given.energy() + rho * taken.energy());
        let condition = energies.as_f64() * (new_v_t.abs().recip() + v_t.as_f64().abs().recip());
        Self { rho, shift: shift - taken * step, s_factor: v_t.as_f64() / new_v_t, condition }
    }
}

/// How an II branching divides the incoming `p_a` and `p_b`.
struct BeamShares<R> {
    /// The shares that the parents keep: `p_A/p_a = √(z(1−y)/(1−x))`, and the same with x ↔ y.
    kept: [R; 2],
    /// The shares that the parents do not keep, which make up `T`.
    given: [R; 2],
    /// The shares that make up `Ṫ`.
    slopes: [R; 2],
}

impl<R: Real> BeamShares<R> {
    /// The shares at a point, in forms with no difference of nearly equal numbers.
    #[inline]
    fn at(Invariants { x, y, z, .. }: Invariants<R>) -> Self {
        let one = R::one();
        let [not_x, not_y] = [y + z, x + z];
        let kept_a = (z * not_y / not_x).sqrt();
        let kept_b = z / kept_a;
        let given = [y * (one + z) / (not_x * (one + kept_a)), x * (one + z) / (not_y * (one + kept_b))];
        let common = R::of(0.5) / (z * not_x * not_y);
        let slopes = [kept_a * y * (not_y + z * not_x) * common, kept_b * x * (not_x + z * not_y) * common];
        Self { kept: [kept_a, kept_b], given, slopes }
    }
}
