//! Runs with cuts on the showered event, against the same cuts on the events of a run without them.

#![cfg(feature = "library")]

use std::sync::LazyLock;

use mops::library::{PpJj, PpWw, PpZ};
use mops::{Estimate, Event, Generator, Process};
use mops_core::run::tally::Moments;

use crate::support::*;

type Keys<'a> = &'a [(&'a str, &'a str)];

fn run<P: Process>(keys: &[Keys], seed: u64, events: usize) -> (Generator, Vec<Event>) {
    let generator = Generator::on_all_cores(&settings::<P>(&keys.concat()), seed).unwrap();
    let events = generator.events().take(events).collect();
    (generator, events)
}

fn boson_pt(event: &Event) -> f64 {
    pt(boson(event))
}

fn ht(event: &Event) -> f64 {
    jets(event).into_iter().map(pt).sum()
}

fn eta(p: [f64; 4]) -> f64 {
    (p[3] / pt(p)).asinh().abs()
}

fn effective_fraction(events: &[Event]) -> f64 {
    let sum = |power| events.iter().map(|event| event.weight.powi(power)).sum::<f64>();
    sum(1).powi(2) / (events.len() as f64 * sum(2))
}

const SMALL: Keys = &[("corrected", "2"), ("cutoff", "3"), ("warmup.points", "30000")];

/// Every event must pass, nearly unweighted, and the cross section must be that of the plain veto. Errors are 1 to 5 %.
#[test]
fn each_cut_gives_the_cross_section_of_a_plain_veto() {
    type Case = (Keys<'static>, fn(&Event) -> bool);
    let cases: [Case; 5] = [
        (&[("cuts.boson_pt_min", "110")], |event| boson_pt(event) >= 110.0),
        (&[("cuts.boson_pt_min", "20"), ("cuts.boson_pt_max", "40")], |event| (20.0..40.0).contains(&boson_pt(event))),
        (&[("cuts.lepton_pt_min", "45"), ("cuts.lepton_eta_max", "2")], |event| {
            event.colourless.iter().all(|lepton| pt(lepton.momentum) >= 45.0 && eta(lepton.momentum) < 2.0)
        }),
        (&[("cuts.jets_min", "2"), ("cuts.jet_pt_min", "35"), ("cuts.jet_eta_max", "2.5")], |event| {
            jets(event).into_iter().filter(|&jet| pt(jet) > 35.0 && eta(jet) < 2.5).count() >= 2
        }),
        (&[("cuts.ht_min", "100"), ("cuts.ht_max", "200")], |event| (100.0..200.0).contains(&ht(event))),
    ];
    let (uncut, all) = run::<PpZ>(&[SMALL, &[("bias.power", "2")]], 1, 80_000);
    for ((cuts, passes), seed) in cases.into_iter().zip(2..) {
        let (generator, events) = run::<PpZ>(&[SMALL, cuts], seed, 1500);
        assert!(events.iter().all(passes) && effective_fraction(&events) > 0.85, "{cuts:?}");
        let found = selected(&generator, &events, 0, |_| true);
        assert_close(&format!("{cuts:?}"), found, selected(&uncut, &all, 0, passes), 0.0, 0.06);
    }
}

/// A shower from 8 GeV reaches a boson pT of 32 GeV in one event of 15 000, and in half of those by one kick of an IF branching.
/// The error is 8 %.
#[test]
#[ignore = "validation"]
fn enhanced_kicks_give_the_cross_section_of_a_plain_veto() {
    let keys: Keys = &[
        ("scheme", "shower"),
        ("hard_jets", "false"),
        ("born.scale", "8"),
        ("cutoff", "3"),
        ("warmup.points", "200000"),
    ];
    let uncut = Generator::on_all_cores(&settings::<PpZ>(keys), 1).unwrap();
    let passing = uncut.events().take(4_000_000).map(|event| if boson_pt(&event) >= 32.0 { event.weight } else { 0.0 });
    let (generator, events) = run::<PpZ>(&[keys, &[("cuts.boson_pt_min", "32")]], 2, 300);
    assert_close("kicks", selected(&generator, &events, 0, |_| true), passing.collect::<Moments>().mean(), 0.0, 0.1);
}

/// Errors are 3 %.
#[test]
fn cuts_on_two_bosons_give_the_cross_section_of_a_plain_veto() {
    let keys: Keys = &[("corrected", "1"), ("cutoff", "3"), ("warmup.points", "20000")];
    let (uncut, all) = run::<PpWw>(&[keys], 1, 20_000);
    let (generator, events) = run::<PpWw>(&[keys, &[("cuts.boson_pt_min", "70")]], 2, 1000);
    let passes = |event: &Event| boson_pt(event) >= 70.0;
    assert!(events.iter().all(passes));
    assert_close("W W", selected(&generator, &events, 0, |_| true), selected(&uncut, &all, 0, passes), 0.0, 0.05);
}

/// The stated error must cover the scatter between seeds: χ² of 12 seeds is within its 99.9 % range, which an error that
/// lacked the acceptance's part, at a tenth of the size, would be far beyond.
#[test]
fn the_error_has_that_of_the_acceptance() {
    let keys = [("scheme", "shower"), ("cutoff", "5"), ("warmup.points", "4000"), ("cuts.boson_pt_min", "60")];
    let sigma = |seed| Generator::new(&settings::<PpZ>(&keys), seed).unwrap().cross_section();
    let sigmas: Vec<_> = (1..=12).map(sigma).collect();
    let mean = sigmas.iter().map(|sigma| sigma.value).sum::<f64>() / 12.0;
    let chi2: f64 = sigmas.iter().map(|sigma| ((sigma.value - mean) / sigma.error).powi(2)).sum();
    assert!((1.6..33.1).contains(&chi2), "{chi2} from {sigmas:?}");
}

#[test]
fn cuts_that_nothing_passes_are_refused() {
    let refuses = |cuts: Keys, words: &[&str]| {
        let keys = [&[("corrected", "1"), ("warmup.points", "2000")], cuts].concat();
        let message = refusal(Generator::new(&settings::<PpZ>(&keys), 1));
        assert!(words.iter().all(|word| message.contains(word)), "{message}");
    };
    refuses(&[("cuts.boson_pt_min", "50"), ("cuts.boson_pt_max", "50")], &["cuts.boson_pt_min", "cuts.boson_pt_max"]);
    refuses(&[("cuts.ht_min", "7000")], &["cuts.ht_min", "sqrt_s"]);
    refuses(&[("cuts.jets_min", "3"), ("cuts.ht_max", "80")], &["cuts.jets_min", "cuts.ht_max"]);
    // Only the warm-up finds these.
    refuses(&[("cuts.lepton_pt_min", "200"), ("cuts.boson_pt_max", "10")], &["warm-up", "`cuts.lepton_pt_min` = 200"]);
    refuses(&[("cuts.ht_min", "10"), ("cuts.ht_max", "20")], &["warm-up", "cuts.ht_max"]);
    refuses(&[("cuts.boson_pt_min", "3499.9")], &["warm-up", "cuts.boson_pt_min"]);
    refuses(&[("cuts.lepton_eta_max", "0")], &["warm-up", "cuts.lepton_eta_max"]);
    for (key, why) in [("cuts.boson_pt_min", "no boson"), ("cuts.lepton_pt_min", "no charged lepton")] {
        assert!(refusal(Generator::new(&settings::<PpJj>(&[(key, "20")]), 1)).contains(why));
    }
}

/// Default slices, each cut into two bins, against a biased run; and their sum against an inclusive one. A bin's error is
/// under 6 %, and that of the sum under 0.5 %.
fn assert_slices_tile(name: &str, observable: fn(&Event) -> f64, edges: [f64; 10]) {
    const DEFAULT: Keys = &[("warmup.points", "200000")];
    static BIASED: LazyLock<(Generator, Vec<Event>)> =
        LazyLock::new(|| run::<PpZ>(&[DEFAULT, &[("bias.power", "4")]], 1, 350_000));
    let (biased, all) = &*BIASED;
    let mut sum = Estimate::default();
    let mut fractions = Vec::new();
    for (n, seed) in (0..10).step_by(2).zip(3..) {
        let top = edges.get(n + 2).copied();
        let [min, max] = [edges[n].to_string(), top.map_or("none".to_owned(), |top| top.to_string())];
        let cuts = [(&*format!("cuts.{name}_min"), &*min), (&*format!("cuts.{name}_max"), &*max)];
        let (slice, events) = run::<PpZ>(&[DEFAULT, &cuts], seed, if n == 0 { 20_000 } else { 4000 });
        for bin in [edges[n]..edges[n + 1], edges[n + 1]..top.unwrap_or(f64::INFINITY)] {
            let within = |event: &Event| bin.contains(&observable(event));
            let found = selected(&slice, &events, 0, within);
            assert_close(&format!("{name} in {bin:?}"), found, selected(biased, all, 0, within), 0.01, 0.06);
        }
        let whole = selected(&slice, &events, 0, |_| true);
        sum = Estimate { value: sum.value + whole.value, error: sum.error.hypot(whole.error) };
        println!("effective fraction: {:.3}", effective_fraction(&events));
        fractions.push(effective_fraction(&events));
    }
    assert_close("all slices", sum, run::<PpZ>(&[DEFAULT], 2, 0).0.cross_section(), 0.01, 0.005);
    assert!(fractions.iter().all(|&fraction| fraction > 0.9));
}

#[test]
#[ignore = "validation"]
fn slices_of_boson_pt_tile_the_inclusive_run() {
    assert_slices_tile("boson_pt", boson_pt, [0.0, 20.0, 50.0, 65.0, 100.0, 130.0, 250.0, 300.0, 600.0, 700.0]);
}

#[test]
#[ignore = "validation"]
fn slices_of_ht_tile_the_inclusive_run() {
    assert_slices_tile("ht", ht, [0.0, 10.0, 50.0, 65.0, 100.0, 130.0, 250.0, 320.0, 600.0, 730.0]);
}
