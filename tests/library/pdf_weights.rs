//! The weight of a PDF set's member against a run that is made with that member.

#![cfg(feature = "library")]

use mops::library::{PpAa, PpZ};
use mops::{Event, Generator, Process};

use crate::support::*;

type Selection = (&'static str, fn(&Event) -> bool, f64);

fn rapidity(event: &Event) -> f64 {
    let [energy, _, _, z] = boson(event);
    (z / energy).atanh().abs()
}

/// What is compared, each with its error over that of the total.
const SELECTIONS: [Selection; 7] = [
    ("all", |_| true, 1.0),
    ("|y| < 1", |event| rapidity(event) < 1.0, 1.5),
    ("1 < |y| < 2.5", |event| (1.0..2.5).contains(&rapidity(event)), 1.5),
    ("|y| > 2.5", |event| rapidity(event) >= 2.5, 2.0),
    ("a jet", |event| !jets(event).is_empty(), 2.5),
    ("non-shower", |event| event.extra > 0, 2.0),
    // The weight of the hard state alone would be 15 % off here.
    (
        "Born with an incoming gluon",
        |event| event.extra == 0 && event.incoming.iter().any(|parton| parton.id == 21),
        1.5,
    ),
];

/// The member has its gluons 10 % up at x = 0.01 and its quarks 10 % down, which lowers the total by a fifth.
fn assert_weight_reproduces_run<P: Process>(keys: &[(&str, &str)], events: usize, precision: f64) {
    let folder = tempfile::tempdir().unwrap();
    let set = folder.path().join("Tilted");
    crate::tilted_set::write(&set, &[0.1], "ErrorType: symmhessian\n");
    let run = |member: u8, weights, seed| {
        let name = format!("{}/{member}", set.display());
        let settings = settings::<P>(&[keys, &[("pdf.set", &name), ("weights.pdf", weights)]].concat());
        let generator = Generator::on_all_cores(&settings, seed).unwrap();
        let events: Vec<_> = generator.events().take(events).collect();
        (generator, events, settings.weight_names())
    };
    let (central, weighted, names) = run(0, "true", 1);
    let (member, own, _) = run(1, "false", 2);
    assert_eq!(names, ["nominal", "MUR1_MUF1_PDF0", "MUR1_MUF1_PDF1"]);
    for (what, selects, factor) in SELECTIONS {
        let expected = selected(&member, &own, 0, selects);
        assert_close(what, selected(&central, &weighted, 2, selects), expected, 0.01, factor * precision);
    }
}

/// The errors are 1 to 3 %.
#[test]
fn a_members_weight_reproduces_its_run() {
    assert_weight_reproduces_run::<PpZ>(
        &[("corrected", "2"), ("cutoff", "3"), ("warmup.points", "40000")],
        40_000,
        0.015,
    );
}

/// The errors are 0.2 to 0.7 %.
#[test]
#[ignore = "validation"]
fn a_members_weight_reproduces_its_default_run() {
    assert_weight_reproduces_run::<PpZ>(&[("warmup.points", "400000")], 300_000, 0.005);
}

/// The errors are up to 2 %. Merging has one extra parton here, since with two a few large weights make its own error 3 %.
#[test]
#[ignore = "validation"]
fn a_members_weight_reproduces_its_run_with_other_scales_and_with_merging() {
    let other_scales = [("corrected", "2"), ("pdf.scale_factor", "2"), ("evolution", "mass")];
    let merging = [("corrected", "1"), ("scheme", "ckkwl"), ("ckkwl.merging_scale", "15")];
    for keys in [other_scales, merging] {
        assert_weight_reproduces_run::<PpZ>(
            &[&keys[..], &[("cutoff", "3"), ("warmup.points", "40000")]].concat(),
            40_000,
            0.02,
        );
    }
}

/// The errors are up to 3 %.
#[test]
#[ignore = "validation"]
fn a_members_weight_reproduces_its_run_with_photons() {
    assert_weight_reproduces_run::<PpAa>(
        &[("corrected", "1"), ("cutoff", "3"), ("warmup.points", "40000")],
        60_000,
        0.02,
    );
}
