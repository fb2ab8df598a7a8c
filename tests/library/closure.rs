//! Closure of processes that the library lacks.

use mops::{Process, Settings, process};

use crate::support::*;

/// Within three combined errors of direct integration, with an error at or under `precision`.
fn assert_closes<P: Process>(warm_up: u32, events: u64, precision: f64) {
    let entries =
        Settings::of::<P>().set("warmup.points", warm_up).unwrap().closure(events, 1, None).unwrap().0.entries;
    let mut closes = true;
    for mops_core::run::closure::ClosureEntry { extra, sigma, direct, .. } in entries {
        let pull = (sigma.value - direct.value) / sigma.error.hypot(direct.error);
        let [ours, theirs] = [sigma, direct].map(|side| format!("{:.4e} ± {:.1e}", side.value, side.error));
        println!("{} +{extra}: {ours}, direct {theirs}, pull {pull:.1}", P::tables().spec);
        closes &= pull.abs() < 3.0 && sigma.error <= precision * sigma.value;
    }
    assert!(closes);
}

#[test]
fn higgs_strahlung_closes_to_1_percent() {
    process! { Strahlung: p p -> Z H + up to 1 j }
    assert_closes::<Strahlung>(20_000, 100_000, 0.01);
}

#[test]
#[ignore = "validation"]
fn borns_with_jets_close_to_4_percent() {
    process! { WithBoson: p p -> W j + up to 1 j }
    process! { Alone: p p -> j j + up to 1 j }
    assert_closes::<WithBoson>(20_000, 60_000, 0.04);
    assert_closes::<Alone>(20_000, 120_000, 0.04);
}

#[test]
#[ignore = "validation"]
fn four_extra_partons() {
    assert_closes::<FourMore>(20_000, 200_000, 0.08);
}
