//! The schemes that `mops` is compared with, and the variations of scales.

use crate::support::*;

/// Merging shares no hard state with the MOPS shower. With 60 000 events an error of 10 % shows in the fullest bins.
#[test]
fn merging_agrees_with_one_corrected_emission() {
    let sandbox = Sandbox::new();
    let run = "run ee-z --events 60000 --set corrected=1 --set alphas.running=false --set warmup.points=100000";
    sandbox.mops(&format!("{run} --set scheme=mops --out mops"));
    assert!(sandbox.mops(&format!("{run} --set scheme=ckkwl --out ckkwl --seed 2")).contains("merged + 1"));
    sandbox.assert_same_shapes_of("mops", "", "ckkwl", "log10_");
    let (pull, error) = pull(&sandbox.summary("mops"), &sandbox.summary("ckkwl"));
    assert!(pull.abs() < 3.5 && error < 0.01, "{pull}, {error}");
}

/// Many of these events gain weight after a veto on an estimate. The two sides share the warm-up's error, and
/// differ by 0.4 % from statistics.
#[test]
fn the_mean_weight_is_the_integral_where_estimates_fall_short() {
    let sandbox = Sandbox::new();
    sandbox.mops("run pp-z --events 10000 --set scheme=ckkwl --set corrected=1 --set alphas.running=false --set warmup.points=100000 --out run");
    let integral = list(&sandbox.json("run/state.json")["integrals"]["samples"])
        .iter()
        .map(|sample| number(&sample["value"]))
        .sum::<f64>();
    approx::assert_relative_eq!(number(&sandbox.summary("run")["sigma_pb"]), integral, max_relative = 0.012);
    assert!(sandbox.count("run", "overweight") > 500);
}

/// The share of the hard jets is known to 10 % here, and they alone lie above the Born's scale.
#[test]
fn hard_jets_are_added_on_request() {
    let sandbox = Sandbox::new();
    let run = "run pp-z --events 3000 --set corrected=1 --set warmup.points=20000 --set scheme=mops";
    sandbox.mops(&format!("{run} --out without"));
    sandbox.mops(&format!("{run} --out with --set hard_jets=true"));
    assert_eq!(list(&sandbox.summary("without")["samples"]).len(), 1);
    let hard = &sandbox.summary("with")["samples"][1];
    assert!(number(&hard["sigma_pb"]) > 10.0 * number(&hard["sigma_error_pb"]));
    let above = |run| {
        sandbox.histograms(run)["log10_first_scale"].iter().filter(|bin| bin[0] > 2.07).map(|bin| bin[2]).sum::<f64>()
    };
    assert!(above("without") == 0.0 && above("with") > 0.0);
}

#[test]
fn the_band_is_two_more_runs_that_move_only_the_non_shower_states() {
    let sandbox = Sandbox::new();
    sandbox.mops(&format!("run {SMALL} --events 2000 --band {PAPER} --out run"));
    sandbox.mops(&format!("run {SMALL} --events 2000 --set non_shower.scale_factor=2 {PAPER} --out up"));
    sandbox.assert_same_results("run/band-up", "up");
    let [down, up] = ["run/band-down", "up"].map(|run| sandbox.summary(run)["samples"].clone());
    let borns = ["run/band-down", "up"]
        .map(|run| sandbox.json(&format!("{run}/state.json"))["integrals"]["samples"][0].clone());
    assert!(borns[0] == borns[1] && number(&borns[0]["value"]) > 0.0);
    assert!((number(&down[2]["sigma_pb"]) / number(&up[2]["sigma_pb"]) - 1.0).abs() > 0.1);
    assert!(
        sandbox.read("run/report.html").matches("<rect").count()
            > sandbox.read("up/report.html").matches("<rect").count()
    );
}

fn assert_weights_agree(run: &str, variations: &[(&str, &str)]) {
    let sandbox = Sandbox::new();
    sandbox.mops(&format!("run {run} --set weights.scales=true --out all"));
    for (seed, (weight, setting)) in (2..).zip(variations) {
        sandbox.mops(&format!("run {run} --set {setting} --seed {seed} --out own --overwrite"));
        let (pull, error) = pull(&sandbox.mean("all", weight), &sandbox.summary("own"));
        println!("{run} {weight}: the cross section has a pull of {pull:.1}, with an error of {:.1} %", 100.0 * error);
        assert!(pull.abs() < 3.5 && error < 0.03);
        sandbox.assert_same_shapes_of("all", weight, "own", "");
    }
}

const VARIATIONS: [(&str, &str); 6] = [
    ("[MUR0.5_MUF1]", "alphas.scale_factor=0.5"),
    ("[MUR2_MUF1]", "alphas.scale_factor=2"),
    ("[MUR1_MUF0.5]", "pdf.scale_factor=0.5"),
    ("[MUR1_MUF2]", "pdf.scale_factor=2"),
    ("[MUR0.5_MUF0.5]", "alphas.scale_factor=0.5 --set pdf.scale_factor=0.5"),
    ("[MUR2_MUF2]", "alphas.scale_factor=2 --set pdf.scale_factor=2"),
];

/// A factor of 2 in the scale moves the fullest bins by ten of their errors.
#[test]
fn a_variation_weight_equals_a_run_at_its_setting() {
    assert_weights_agree("ee-z --events 30000 --set corrected=2 --set warmup.points=20000", &VARIATIONS[..2]);
}

/// The variations follow the second loop and the CMW scheme, as the trials and the effective scales do.
#[test]
fn a_variation_weight_equals_a_run_at_its_setting_with_two_loops() {
    let coupling = "--set alphas.mz=0.118 --set alphas.loops=2 --set alphas.cmw=true";
    assert_weights_agree(
        &format!("ee-z --events 20000 --set corrected=1 --set warmup.points=5000 {coupling}"),
        &VARIATIONS[1..2],
    );
}

/// Single events can have many hundred times their nominal weight, so it takes this many to show an error of 3 %.
#[test]
#[ignore = "validation"]
fn all_variation_weights_equal_runs_at_their_settings() {
    assert_weights_agree("ee-z --events 100000 --set warmup.points=50000", &VARIATIONS[..2]);
    assert_weights_agree("pp-z --events 60000 --set warmup.points=30000", &VARIATIONS);
}

/// The histograms of MadGraph's events have errors of 3 % in their fullest bins, and ours of 2 %.
#[test]
fn tree_level_shapes_equal_madgraphs() {
    let sandbox = Sandbox::new();
    sandbox.mops("tree ee-z --extra 2 --events 100000 --set alphas.mz=0.118 --set warmup.points=20000 --out tree");
    let ours = sandbox.histograms("tree");
    let sigma = number(&sandbox.summary("tree")["sigma_pb"]);
    let reference: serde_json::Value = serde_json::from_str(&data("ee-z-four-partons.json")).unwrap();
    let events = number(&reference["events"]);
    let mut pulls = Vec::new();
    for (name, counts) in reference["counts"].as_object().unwrap() {
        let bins = ours[name].iter().zip(list(counts).iter().map(number)).filter(|&(_, count)| count >= 50.0);
        pulls.extend(bins.map(|(bin, count)| {
            (bin[2] / sigma - count / events) / (bin[3].sqrt() / sigma).hypot(count.sqrt() / events)
        }));
    }
    let chi2 = pulls.iter().map(|pull| pull * pull).sum::<f64>();
    let bins = pulls.len() as f64;
    println!("four partons: χ² = {chi2:.0} for {bins} bins");
    assert!(bins > 30.0 && chi2 < bins + 4.0 * (2.0 * bins).sqrt());
}
