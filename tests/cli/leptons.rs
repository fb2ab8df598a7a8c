//! The key `leptons`.

use approx::assert_relative_eq;
use serde_json::Value;

use crate::support::*;

const QUICK: &str = "pp-z --set corrected=1 --set warmup.points=10000 --set cutoff=5";

/// The words of each particle with this code in a run's Les Houches file.
fn particles(sandbox: &Sandbox, run: &str, code: i32) -> Vec<Vec<f64>> {
    let events = sandbox.events(run).concat();
    let lines = events.lines().filter(|line| line.starts_with(&format!("{code} 1 ")));
    let numbers = lines.map(|line| line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<f64>>());
    numbers.filter(|numbers| numbers.len() == 13).collect()
}

/// The totals are good to 1 %, and the fiducial cross sections to 2 %.
#[test]
fn flavours_agree_and_add() {
    let sandbox = Sandbox::new();
    let analysis = "ATLAS_2013_I1230812";
    let results = [("e", 1), ("mu", 2), ("e,mu", 3)].map(|(leptons, seed)| {
        let flags = format!("--events 8000 --seed {seed} --analysis {analysis} --write lhe");
        sandbox.mops(&format!("run {QUICK} --set leptons={leptons} {flags} --out {leptons}"));
        let summary = sandbox.summary(leptons);
        let flavours = leptons.split(',').count() as f64;
        let [total, error] = ["sigma_pb", "sigma_error_pb"].map(|key| number(&summary[key]) / flavours);
        let [_, _, fiducial, variance] = sandbox.histograms_of(leptons, analysis)["d01-x01-y01"][0];
        [(total, error), (fiducial, variance.sqrt().hypot(fiducial * error / total))]
    });
    println!("{results:?}");
    for other in &results[1..] {
        for ((ours, error), (theirs, other_error)) in results[0].iter().zip(other) {
            assert!((ours - theirs).abs() < 3.0 * error.hypot(*other_error) && *error < 0.02 * ours);
        }
    }
    let [electrons, muons] = [11, 13].map(|code| particles(&sandbox, "e,mu", code));
    assert!(electrons.len() + muons.len() == 8000 && electrons.len().abs_diff(4000) < 180);
    assert_relative_eq!(electrons[0][10], 0.000_511, max_relative = 1e-5);
    assert_relative_eq!(muons[0][10], 0.105_658, max_relative = 1e-5);
    sandbox.mops(&format!("analyse e,mu/events.lhe.gz --analysis {analysis} --out read"));
    let [made, read] = ["e,mu", "read"].map(|run| sandbox.histograms_of(run, analysis)["d01-x01-y01"][0][2]);
    assert_relative_eq!(made, read, max_relative = 1e-9);
}

#[test]
fn a_given_normalisation_is_the_total_and_the_closure_test_has_all_flavours() {
    let sandbox = Sandbox::new();
    sandbox.mops(&format!("run {QUICK} --set leptons=e,mu,tau --set normalisation=3000 --events 500 --out run"));
    assert_relative_eq!(number(&sandbox.summary("run")["sigma_pb"]), 3000.0, max_relative = 0.02);
    let [one, two] = ["mu", "e,mu"].map(|leptons| {
        let printed = sandbox.mops(&format!("closure {QUICK} --set leptons={leptons} --events 2000 --json"));
        serde_json::from_str::<Value>(&printed).unwrap()[0].clone()
    });
    for key in ["sigma_pb", "direct_pb"] {
        assert_relative_eq!(number(&two[key]), 2.0 * number(&one[key]), max_relative = 0.1);
    }
}

#[test]
fn tree_level_files_have_masses_and_helicities_and_are_read_back() {
    let sandbox = Sandbox::new();
    for leptons in ["e", "mu,tau"] {
        let tree = format!("tree {QUICK} --set leptons={leptons} --extra 0 --events 400");
        sandbox.mops(&format!("{tree} --write lhe --out {leptons}"));
        sandbox.mops(&format!("run {QUICK} --input {leptons}/events.lhe.gz --write lhe --out {leptons}-read"));
    }
    let [one, two] = ["e-read", "mu,tau-read"].map(|run| number(&sandbox.summary(run)["sigma_pb"]));
    assert_relative_eq!(two, 2.0 * one, max_relative = 1e-6);
    assert_eq!(sandbox.count("mu,tau-read", "repaired_mass"), 0);
    assert_eq!(sandbox.summary("mu,tau-read")["settings"]["leptons"], "mu,tau");
    for run in ["mu,tau", "mu,tau-read"] {
        let taus = particles(&sandbox, run, 15);
        assert!(taus.len() > 100 && taus.iter().all(|tau| tau[10] > 1.77 && tau[12].abs() < 2.0));
        assert!(particles(&sandbox, run, 13).iter().all(|muon| muon[10] > 0.1 && muon[12] > 8.0));
    }
    let read = format!("run {QUICK} --input mu,tau/events.lhe.gz");
    sandbox.mops(&format!("{read} --set leptons=tau,mu --out named"));
    sandbox.refuses(&format!("{read} --set leptons=mu --out other"), &["`leptons` is `mu`", "`mu,tau`"]);
}

#[test]
fn a_point_may_have_the_chosen_flavour() {
    let sandbox = Sandbox::new();
    let mut points = points("pp-z");
    let electrons = sandbox.write_points(&points).mops("me pp-z points.jsonl");
    for code in points.iter_mut().flat_map(|point| point["outgoing"].as_array_mut().unwrap()) {
        if let Some(electron @ (11 | -11)) = code.as_i64() {
            *code = (13 * electron.signum()).into();
        }
    }
    assert_eq!(sandbox.write_points(&points).mops("me pp-z points.jsonl --set leptons=e,mu"), electrons);
    sandbox.refuses("me pp-z points.jsonl", &["no final state"]);
}

#[test]
fn a_card_takes_a_list_and_bad_ones_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("card.toml", "process = 'pp-w'\nleptons = [\n  'tau', # heavy\n  \"E\",\n]\n");
    assert!(sandbox.mops("card card.toml").contains("\nleptons = \"e,tau\"\n"));
    for (arguments, words) in [
        ("pp-z --set leptons=muon", &["`leptons`", "`mu`?"][..]),
        ("pp-z --set leptons=e,e", &["`leptons`", "twice"]),
        ("pp-z --set leptons=[]", &["`leptons`", "at least one"]),
        ("pp-h --set leptons=mu", &["`leptons`", "does not apply"]),
        ("pp-z --set leptons=e,tau --set born.mass_min=3", &["`born.mass_min`", "`leptons`", "3.55"]),
    ] {
        sandbox.refuses(&format!("run {arguments}"), words);
    }
}

#[test]
fn a_run_stored_without_the_key_has_the_flavour_of_its_spec() {
    let sandbox = Sandbox::new();
    let line = format!("run {QUICK} --events 20");
    sandbox.mops(&format!("{line} --shard 0/2 --out old"));
    let mut state = sandbox.json("old/state.json");
    state["identity"]["settings"].as_object_mut().unwrap().remove("leptons").unwrap();
    sandbox.write("old/state.json", state.to_string());
    sandbox.mops(&format!("{line} --shard 1/2 --out electrons"));
    sandbox.mops(&format!("{line} --shard 1/2 --set leptons=mu --out muons"));
    sandbox.mops("merge old electrons --out merged");
    sandbox.refuses("merge old muons --out mixed", &["`leptons`"]);
}
