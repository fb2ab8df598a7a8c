//! The examples do what they say.

#![allow(dead_code, reason = "each example has its `main`")]

use approx::assert_relative_eq;

use crate::support::*;

#[path = "../../examples/filtered_sample.rs"]
mod filtered_sample;
#[path = "../../examples/mops_factor.rs"]
mod mops_factor;

#[test]
fn the_mops_factor_is_computed_in_both_float_types() {
    let single = mops_factor::history::<f32>().unwrap();
    let double = mops_factor::history::<f64>().unwrap();
    assert_eq!(single.warnings.occurred().count(), 0);
    assert_relative_eq!(
        double.state.mops_factor,
        double.state.me2 / double.state.shower_weight(),
        max_relative = 1e-12
    );
    // Rounding in `f32` shows, and is small.
    let difference = (single.state.mops_factor / double.state.mops_factor - 1.0).abs();
    assert!((1e-12..1e-4).contains(&difference), "{difference}");
}

#[test]
fn the_filtered_sample_is_written() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sample.lhe.gz");
    filtered_sample::write_sample(&path, 300).unwrap();
    let ([sigma, _], weights) = lhe_weights(&unzipped(path));
    assert_eq!(weights.len(), 300);
    assert_relative_eq!(weights.iter().sum::<f64>() / 300.0, sigma, max_relative = 1e-12);
}
