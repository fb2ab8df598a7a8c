//! Thrust, exactly.

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// `1 − T`, where `T = max_n Σ |p·n| / Σ |p|`.
///
/// The best axis is the sum of the momenta, each with the sign of its side of some plane. That plane can be turned
/// until it holds two momenta without any other changing sides, so trying every pair finds it.
pub(super) fn one_minus_thrust(momenta: &[[f64; 4]]) -> f64 {
    if momenta.len() < 3 {
        return 0.0;
    }
    let spatial = |&[_, x, y, z]: &[f64; 4]| [x, y, z];
    let plus = |sum: [f64; 3], sign: f64, p: [f64; 3]| std::array::from_fn(|n| sum[n] + sign * p[n]);
    let mut longest = 0.0_f64;
    for (j, b) in momenta.iter().map(spatial).enumerate() {
        for (i, a) in momenta[..j].iter().map(spatial).enumerate() {
            let normal = [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
            let others = momenta.iter().map(spatial).enumerate().filter(|&(k, _)| k != i && k != j);
            let rest = others.fold([0.0; 3], |sum, (_, p)| plus(sum, 1.0_f64.copysign(dot(p, normal)), p));
            for (sign_a, sign_b) in [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)] {
                let axis = plus(plus(rest, sign_a, a), sign_b, b);
                longest = longest.max(dot(axis, axis));
            }
        }
    }
    let total: f64 = momenta.iter().map(spatial).map(|p| dot(p, p).sqrt()).sum();
    // Rounding can take a pencil-like event just under zero.
    (1.0 - longest.sqrt() / total).max(0.0)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn equals_the_best_of_all_partitions(vectors in prop::collection::vec(prop::array::uniform3(-1.0..1.0_f64), 3..9)) {
            let length = |p: [f64; 3]| dot(p, p).sqrt();
            let signed_sum = |signs: u32| {
                let component = |n: usize| vectors.iter().zip(0..).map(|(p, k)| if signs >> k & 1 == 1 { p[n] } else { -p[n] }).sum();
                length(std::array::from_fn(component))
            };
            let best = (0..1 << vectors.len()).map(signed_sum).fold(0.0, f64::max);
            let thrust = best / vectors.iter().copied().map(length).sum::<f64>();
            let momenta: Vec<_> = vectors.iter().map(|&[x, y, z]| [length([x, y, z]), x, y, z]).collect();
            prop_assert!((one_minus_thrust(&momenta) - (1.0 - thrust)).abs() < 1e-12);
        }
    }
}
