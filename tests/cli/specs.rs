//! A spec in place of a process's name, and the keys that change its flavours.

use serde_json::Value;

use crate::me::{assert_equal_to_madgraph, reordered};
use crate::support::*;

/// The files of MadGraph's points, each with its spec and its settings.
const FAMILIES: [(&str, &str); 10] = [
    ("pp-ww", "'p p -> W+ W- + up to 2 j' --set model.flavours=4 --set model.w_width=0 --set model.z_width=0"),
    ("pp-zz", "'p p -> Z Z + up to 1 j'"),
    ("pp-wz", "'p p -> W Z + up to 1 j'"),
    ("pp-aj", "'p p -> a j + up to 2 j'"),
    ("pp-aa", "'p p > a a + up to 2 j'"),
    ("pp-za", "'p p -> e+ e- a + up to 1 j'"),
    ("pp-4l", "'p p -> e+ e- mu+ mu- + up to 1 j'"),
    ("pp-2l2v", "'p p -> e+ ve mu- vm~ + up to 1 j' --set model.flavours=4"),
    ("pp-vbf", "'p p -> H j j QCD=0 + up to 1 j'"),
    ("pp-w-ckm", "pp-w --set model.ckm=[0.974619955,0.2253,0.0033788488166,0.2253,0.974619955,0.04101415272]"),
];

const QUICK: &str = "--set corrected=1 --set warmup.points=2000 --events 200";

#[test]
fn equal_madgraph_in_any_order_of_the_particles() {
    for (turn, (family, process)) in (0..4).flat_map(|turn| FAMILIES.map(|family| (turn, family))) {
        let points = json_lines(&data(&format!("{family}.jsonl")));
        assert_equal_to_madgraph(process, &points.into_iter().map(|point| reordered(point, turn)).collect::<Vec<_>>());
    }
}

#[test]
fn with_quartic_vertices_identical_leptons_and_named_decays_equal_madgraph() {
    for point in json_lines(&data("other-specs.jsonl")) {
        assert_equal_to_madgraph(&format!("'{}'", point["spec"].as_str().unwrap()), &[point]);
    }
}

/// Leptons with no boson before them take their amplitudes from the table of vertices, and not from boson legs.
#[test]
fn listed_leptons_equal_madgraph_too() {
    assert_equal_to_madgraph("'p p -> e+ e- + up to 3 j'", &points("pp-z"));
    assert_equal_to_madgraph("'p p -> e ve + up to 3 j'", &points("pp-w"));
    assert_equal_to_madgraph("'e+ e- -> q qbar + up to 3 j'", &points("ee-za"));
    let mixing = FAMILIES[9].1.replace("pp-w", "'p p -> e ve + up to 2 j'");
    assert_equal_to_madgraph(&mixing, &json_lines(&data("pp-w-ckm.jsonl")));
}

#[test]
fn gives_the_events_of_the_compiled_process() {
    let sandbox = Sandbox::new();
    for (name, spec) in [("pp-w", "p p > W > e ve + up to 3 j"), ("pp-aa", "p p -> a a + up to 2 j")] {
        sandbox.mops(&format!("run {name} {QUICK} --write lhe --out compiled --overwrite"));
        sandbox.mops(&format!("run '{spec}' {QUICK} --write lhe --out spec --overwrite"));
        assert_eq!(sandbox.events("spec").len(), 200);
        assert_eq!(sandbox.events("spec"), sandbox.events("compiled"));
    }
}

#[test]
fn works_in_cards_shards_and_resumed_runs() {
    let sandbox = Sandbox::new();
    let spec = "'p p > Z/gamma > mu+ mu- + up to 1 j' --set model.flavours=4";
    sandbox.mops(&format!("run {spec} {QUICK}"));
    let whole = "runs/p_p_to_Z_gamma_to_mu+_mu-_up_to_1_j-1";
    sandbox.write("card.toml", sandbox.mops(&format!("card {spec}")));
    assert!(sandbox.read("card.toml").contains("process = \"p p -> Z/gamma -> mu+ mu- + up to 1 j\""));
    sandbox.mops(&format!("run card.toml {QUICK} --shard 0/2 --out a"));
    sandbox.mops(&format!("run {spec} {QUICK} --shard 1/2 --out b"));
    sandbox.mops("run 'p p -> Z/gamma -> mu+ mu- + up to 1 j' --resume --out b");
    sandbox.mops("merge a b --out merged");
    sandbox.assert_same_results(whole, "merged");
}

#[test]
fn is_refused_with_a_caret_at_its_fault() {
    let sandbox = Sandbox::new();
    sandbox.refuses("card 'p p > Z > mu+ muon-'", &["`muon-`", "\n  p p > Z > mu+ muon-\n                ^^^^"]);
    sandbox.refuses("card 'p p Z'", &["expected `->`", "\n  p p Z\n       ^"]);
    sandbox.refuses("card 'p p -> W+ W- + up to 4 j'", &["too large", "13824", "8000"]);
    sandbox.refuses("card 'p p -> Z + up to 7 j'", &["at most 6 partons", "asks for 9"]);
    sandbox.refuses("run 'e+ e- -> u u~ d d~'", &["gluon", "QCD=0"]);
    sandbox.write("card.toml", "process = \"p p -> W+ -> e+ e-\"").refuses("run card.toml", &["line 1", "charge", "^"]);
}

#[test]
fn what_needs_a_top_or_phases_is_refused_by_its_key() {
    let sandbox = Sandbox::new();
    assert!(sandbox.mops("card 'p p -> W+ W-'").contains("model.flavours = 4"));
    assert!(String::from_utf8_lossy(&sandbox.call("card 'p p -> W+ W-'").stderr).contains("`model.flavours` is 4"));
    sandbox.refuses("card 'p p -> W+ W- + up to 1 j' --set model.flavours=5", &["top quark", "model.flavours"]);
    sandbox.refuses("card 'p p -> W+ W-' --set model.ckm=pdg", &["phases", "model.ckm"]);
    sandbox.refuses("card pp-w --set model.ckm=[1,0]", &["model.ckm", "six moduli"]);
    sandbox.write_points(&json_lines(&data("pp-w-ckm.jsonl"))).refuses("me pp-w points.jsonl", &["model.ckm"]);
    let with_b: Vec<Value> = json_lines(&data("pp-zz.jsonl"));
    sandbox
        .write_points(&with_b)
        .refuses("me 'p p -> Z Z + up to 1 j' points.jsonl --set model.flavours=4", &["model.flavours"]);
}

/// Five flavours give b quarks in the Born, in backward evolution and from outgoing gluons.
#[test]
fn four_flavours_leave_no_b_quark_in_any_event() {
    let sandbox = Sandbox::new();
    for process in ["pp-z", "pp-h", "ee-z"] {
        let [five, four] = [5, 4].map(|flavours| {
            sandbox.mops(&format!(
                "run {process} {QUICK} --set model.flavours={flavours} --write lhe --out run --overwrite"
            ));
            let is_b = |line: &str| {
                line.split_whitespace().count() == 13 && matches!(line.split_whitespace().next(), Some("5" | "-5"))
            };
            sandbox.events("run").iter().filter(|event| event.lines().any(is_b)).count()
        });
        assert!(five > 5 && four == 0, "{process}: {five} and {four}");
    }
}
