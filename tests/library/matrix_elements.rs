//! The typed matrix elements, against MadGraph's.

use std::ops::Add;

use approx::assert_relative_eq;
use mops::library::{EeZ, EeZa, HGg, PpH, PpJj, PpW, PpZ};
use mops::typenum::{Const, IsLessOrEqual, Sum, ToUInt, True, U0, U1, U2, U3, U4, Unsigned};
use mops::{BornParticles, MatrixElement, Settings, Warning};

use crate::support::*;

/// Compares all points with `K` particles, and returns how many of them were computed in `f32` too.
fn compare<P, N, const K: usize>(lines: &str) -> u64
where
    P: BornParticles<Count: Add<N>>,
    N: Unsigned + IsLessOrEqual<P::MaxExtra, Output = True>,
    Const<K>: ToUInt<Output = Sum<P::Count, N>>,
{
    let matrix_element = MatrixElement::<P, N>::new(&settings::<P>(&[("alphas.mz", "0.118")])).unwrap();
    let redone = || {
        let counts = matrix_element.warnings().occurred();
        counts.filter(|(warning, _)| *warning == Warning::UnstableInSingle).map(|(_, count)| count).sum::<u64>()
    };
    let points: Vec<_> = references(lines).filter(|point| point.momenta.len() == K).collect();
    assert!(!points.is_empty());
    for point in &points {
        let ids: [i32; K] = [&point.incoming[..], &point.outgoing].concat().try_into().unwrap();
        let momenta: [[f64; 4]; K] = point.momenta.clone().try_into().unwrap();
        assert_relative_eq!(
            matrix_element.squared(ids, momenta).unwrap(),
            point.me2,
            max_relative = 1e-8,
            epsilon = 0.0
        );
        // Close to a limit, digits are lost already when the momenta are rounded.
        if is_far_from_limits(point) {
            let single = matrix_element.squared(ids, momenta.map(in_f32)).unwrap();
            assert_relative_eq!(f64::from(single), point.me2, max_relative = 2e-4, epsilon = 0.0);
        }
    }
    (points.iter().filter(|point| is_far_from_limits(point)).count() as u64) - redone()
}

/// Whether no product of two momenta is under a thousandth of the largest.
fn is_far_from_limits(point: &Reference) -> bool {
    let dot = |a: &[f64; 4], b: &[f64; 4]| a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3];
    let pairs = point.momenta.iter().enumerate().flat_map(|(n, a)| point.momenta[..n].iter().map(move |b| dot(a, b)));
    pairs.clone().fold(f64::INFINITY, f64::min) > 1e-3 * pairs.fold(0.0, f64::max)
}

#[test]
fn they_equal_madgraph_in_both_float_types() {
    let ee_z = include_str!("../data/ee-z.jsonl");
    let pp_z = include_str!("../data/pp-z.jsonl");
    let resolved_in_f32 = [
        compare::<EeZ, U0, 4>(ee_z),
        compare::<EeZ, U1, 5>(ee_z),
        compare::<EeZ, U2, 6>(ee_z),
        compare::<EeZ, U3, 7>(ee_z),
        compare::<FourMore, U4, 8>(ee_z),
        compare::<EeZa, U2, 6>(include_str!("../data/ee-za.jsonl")),
        compare::<HGg, U0, 3>(include_str!("../data/h-gg.jsonl")),
        compare::<HGg, U3, 6>(include_str!("../data/h-gg.jsonl")),
        compare::<PpZ, U0, 4>(pp_z),
        compare::<PpZ, U3, 7>(pp_z),
        compare::<PpW, U2, 6>(include_str!("../data/pp-w.jsonl")),
        compare::<PpH, U2, 5>(include_str!("../data/pp-h.jsonl")),
        compare::<PpJj, U2, 6>(include_str!("../data/pp-jj.jsonl")),
    ];
    assert!(resolved_in_f32.iter().all(|&points| points > 0), "{resolved_in_f32:?}");
}

#[test]
fn a_point_that_f32_cannot_resolve_is_redone_and_counted() {
    // A gluon 2 mrad from the quark: (2¹⁰ · 2)² + (2²⁰ − 1)² = (2²⁰ + 1)², in units that `f32` holds exactly.
    let unit = 0.5_f64.powi(15);
    let quark = [32.0 + unit, 2048.0 * unit, 0.0, 32.0 - unit];
    let gluon = [32.0 + unit, -2048.0 * unit, 0.0, 32.0 - unit];
    let antiquark = [64.0 - 2.0 * unit, 0.0, 0.0, 2.0 * unit - 64.0];
    let momenta = [[64.0, 0.0, 64.0, 0.0], [64.0, 0.0, -64.0, 0.0], quark, antiquark, gluon];
    let matrix_element = MatrixElement::<EeZ, U1>::new(&Settings::of::<EeZ>()).unwrap();
    let double = matrix_element.squared([-11, 11, 2, -2, 21], momenta).unwrap();
    assert_eq!(matrix_element.warnings().occurred().count(), 0);
    let single = matrix_element.squared([-11, 11, 2, -2, 21], momenta.map(in_f32)).unwrap();
    assert!(matrix_element.warnings().occurred().eq([(Warning::UnstableInSingle, 1)]));
    assert_relative_eq!(f64::from(single), double, max_relative = 1e-7);
}

#[test]
fn bad_input_is_an_error() {
    assert!(refusal(MatrixElement::<EeZ, U0>::new(&Settings::of::<PpZ>())).contains("another process"));
    let born = MatrixElement::<EeZ, U0>::new(&Settings::of::<EeZ>()).unwrap();
    let ids = [-11, 11, 2, -2];
    let with_quark = |quark| [[45.0, 0.0, 0.0, 45.0], [45.0, 0.0, 0.0, -45.0], quark, [45.0, -27.0, 0.0, -36.0]];
    let momenta = with_quark([45.0, 27.0, 0.0, 36.0]);
    assert!(born.squared(ids, momenta).unwrap() > 0.0);
    assert!(refusal(born.squared([-11, 11, 2, -1], momenta)).contains("no final state"));
    assert!(refusal(born.squared([-11, 11, i32::MIN, 0], momenta)).contains("no final state"));
    assert!(refusal(born.squared([21, 21, 2, -2], momenta)).contains("starts from"));
    assert!(refusal(born.squared(ids, with_quark([45.0, 27.0, 0.0, 35.0]))).contains("off shell"));
    assert!(refusal(born.squared(ids, with_quark([45.0, 36.0, 0.0, 27.0]))).contains("not conserved"));
    assert!(refusal(born.squared(ids, with_quark([f64::NAN; 4]))).contains("finite"));
    // Far under the resonance the matrix element falls as s².
    let tiny = momenta.map(|momentum| in_f32(momentum.map(|component| component * 1e-12)));
    assert!(refusal(born.squared(ids, tiny)).contains("range of `f32`"));
}
