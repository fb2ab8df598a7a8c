//! The key `normalisation`: one flat factor, the same wherever a weight or a cross section stands.

use approx::assert_relative_eq;

use crate::support::*;

/// The total and its error, the samples, the named weights, the histograms, and the weights and cross sections in both
/// event files.
fn cross_sections(sandbox: &Sandbox, run: &str) -> Vec<f64> {
    let summary = sandbox.summary(run);
    let entries = [&summary].into_iter().chain(list(&summary["samples"])).chain(list(&summary["weights"]));
    let mut numbers: Vec<f64> =
        entries.flat_map(|entry| ["sigma_pb", "sigma_error_pb"].map(|key| number(&entry[key]))).collect();
    numbers.extend(sandbox.histograms(run).into_values().flatten().flat_map(|bin| [bin[2], bin[3].sqrt()]));
    let word = |line: &str, n: usize| line.split_whitespace().nth(n).unwrap().parse::<f64>().unwrap();
    let [lhe, hepmc] = ["lhe", "hepmc"].map(|format| sandbox.unzipped(&format!("{run}/events.{format}.gz")));
    numbers.push(word(lhe.split_once("<init>").unwrap().1.lines().nth(2).unwrap(), 0));
    numbers.extend(sandbox.events(run).iter().map(|event| word(event.lines().nth(1).unwrap(), 2)));
    let events = hepmc.split_once("\nE ").unwrap().1.lines();
    numbers.extend(events.filter_map(|line| match line {
        _ if line.starts_with("W ") => Some(word(line, 1)),
        _ if line.contains("GenCrossSection") => Some(word(line, 3)),
        _ => None,
    }));
    numbers
}

/// Asserts that a run is that in the folder `sum` times its factor, and returns the factor.
#[track_caller]
fn factor_over_the_sum(sandbox: &Sandbox, run: &str) -> f64 {
    let [sum, scaled] = ["sum", run].map(|run| sandbox.summary(run));
    let factor = number(&scaled["normalisation_factor"]);
    let expected: Vec<f64> = cross_sections(sandbox, "sum").iter().map(|value| factor * value).collect();
    assert_relative_eq!(&cross_sections(sandbox, run)[..], &expected[..], max_relative = 1e-9);
    assert_relative_eq!(number(&scaled["non_shower_share"]), number(&sum["non_shower_share"]), max_relative = 1e-9);
    assert_eq!(sum["normalisation_factor"], 1.0);
    factor
}

/// A twentieth of this cross section is non-shower, and overweights move its mean weight by less than 1 %.
#[test]
fn the_factor_is_the_same_in_weights_histograms_and_files() {
    let sandbox = Sandbox::new();
    let run = format!("run {SMALL} {PAPER} --events 2000 --write lhe,hepmc --set weights.scales=true");
    for name in ["sum", "born", "500"] {
        let printed = sandbox.mops(&format!("{run} --set normalisation={name} --out {name}"));
        assert!(printed.contains("normalisation factor") && printed.contains("non-shower share"), "{printed}");
    }
    let sum = sandbox.summary("sum");
    let total = |run| number(&sandbox.summary(run)["sigma_pb"]);
    let born = number(&sum["samples"][0]["sigma_pb"]);
    assert_relative_eq!(number(&sum["non_shower_share"]), 1.0 - born / total("sum"), max_relative = 1e-9);
    assert!(factor_over_the_sum(&sandbox, "born") < 0.97 && factor_over_the_sum(&sandbox, "500") < 0.02);
    assert_relative_eq!(total("born"), born, max_relative = 0.01);
    assert_relative_eq!(total("500"), 500.0, max_relative = 0.01);

    for shard in 0..2 {
        sandbox.mops(&format!("{run} --set normalisation=born --shard {shard}/2 --out {shard}"));
    }
    sandbox.mops("merge 0 1 --out merged");
    sandbox.assert_same_results("born", "merged");
    assert_eq!(sandbox.summary("merged")["normalisation_factor"], sandbox.summary("born")["normalisation_factor"]);
    assert_eq!(sandbox.events("merged"), sandbox.events("born"));
}

/// In CKKW-L, the sample with no extra parton is only the part of the Born that stays under the merging scale.
#[test]
fn merging_is_normalised_to_the_whole_born() {
    let sandbox = Sandbox::new();
    sandbox.mops("run ee-z --events 5000 --set scheme=ckkwl --set corrected=1 --set normalisation=born --out run");
    let summary = sandbox.summary("run");
    // MadGraph's Born is 42175 ± 15 pb.
    assert_relative_eq!(number(&summary["sigma_pb"]), 42175.0, max_relative = 0.01);
    assert!(number(&summary["samples"][0]["sigma_pb"]) < 35_000.0 && summary["non_shower_share"] == 0.0);
}

#[test]
fn input_files_are_scaled_too_if_they_have_what_it_takes() {
    let sandbox = Sandbox::new();
    for extra in [0, 2] {
        sandbox.mops(&format!(
            "tree ee-z --extra {extra} --events 500 --set warmup.points=5000 --write lhe --out {extra}"
        ));
    }
    let run = format!("run {SMALL} {PAPER} --write lhe,hepmc --input 2/events.lhe.gz");
    sandbox.refuses(&format!("{run} --set normalisation=born --out none"), &["`normalisation`", "Born events"]);
    for name in ["sum", "born"] {
        sandbox.mops(&format!("{run} 0/events.lhe.gz --set normalisation={name} --out {name}"));
    }
    assert!(factor_over_the_sum(&sandbox, "born") < 0.9995);
    let [scaled, born] = ["born", "0"].map(|run| number(&sandbox.summary(run)["sigma_pb"]));
    assert_relative_eq!(scaled, born, max_relative = 1e-3);
}

#[test]
fn a_total_must_be_a_positive_number() {
    for value in ["0", "-3", "nan", "inf", "total"] {
        Sandbox::new().refuses(&format!("run ee-z --set normalisation={value}"), &["`normalisation`", value]);
    }
}

/// The stored integrals stand in for a warm-up that met a large weight which the events did not.
#[test]
fn a_mean_weight_off_the_total_is_reported() {
    let sandbox = Sandbox::new();
    sandbox.mops(&format!("run {SMALL} --events 1000 --set normalisation=500 --out run"));
    assert_eq!(sandbox.count("run", "normalisation_missed"), 0);
    let mut state = sandbox.json("run/state.json");
    state["integrals"]["samples"][2]["value"] = 25.0.into();
    sandbox.write("run/state.json", state.to_string()).mops("merge run --out merged");
    assert_eq!(sandbox.count("merged", "normalisation_missed"), 1);
}
