//! `mops closure`.

use approx::assert_relative_eq;
use serde_json::Value;

use crate::support::*;

/// Against MadGraph and direct integration within three combined errors, with its own at or under `precision`.
fn assert_closes(setting: &str, events: u64, precision: f64) {
    let reference: Value = serde_json::from_str(&data("cross-sections.json")).unwrap();
    let settings =
        reference[0]["settings"].as_object().unwrap().iter().map(|(key, value)| format!("--set {key}={value}"));
    let settings = settings.collect::<Vec<_>>().join(" ");
    let printed = Sandbox::new().mops(&format!("closure ee-z --json --events {events} --set {setting} {settings}"));
    let ours: Value = serde_json::from_str(&printed).unwrap();
    assert_eq!(list(&ours).len(), 4);
    for (extra, (ours, theirs)) in list(&ours).iter().zip(list(&reference[0]["cross_sections"])).enumerate() {
        let [sigma, error, shower, non_shower, direct, direct_error] =
            ["sigma_pb", "error_pb", "shower_pb", "non_shower_pb", "direct_pb", "direct_error_pb"]
                .map(|key| number(&ours[key]));
        let madgraph = number(&theirs["sigma_pb"]);
        let madgraph_error = number(&theirs["error_pb"]).hypot(if extra >= 2 { 0.007 * madgraph } else { 0.0 });
        let pulls = [(sigma - madgraph) / error.hypot(madgraph_error), (sigma - direct) / error.hypot(direct_error)];
        println!(
            "{setting} +{extra}: {sigma:.2} ± {error:.2}, non-shower {non_shower:.2}, direct {direct:.2} ± {direct_error:.2}, pulls {pulls:.1?}"
        );
        assert!(pulls.iter().all(|pull| pull.abs() < 3.0) && error <= precision * sigma);
        assert_relative_eq!(shower + non_shower, sigma, max_relative = 1e-12);
        assert_eq!(ours["extra"], extra);
    }
}

#[test]
fn gives_madgraphs_cross_sections_to_2_percent() {
    assert_closes("evolution=pt", 300_000, 0.02);
    assert_closes("evolution=mass", 300_000, 0.02);
}

#[test]
#[ignore = "validation"]
fn gives_them_to_half_a_percent_in_transverse_momentum() {
    assert_closes("evolution=pt", 3_500_000, 0.005);
}

#[test]
#[ignore = "validation"]
fn gives_them_to_half_a_percent_in_virtuality() {
    assert_closes("evolution=mass", 3_500_000, 0.005);
}

/// Half of every multiplicity then comes from non-shower states and their showers.
#[test]
#[ignore = "validation"]
fn gives_them_under_a_low_ceiling() {
    assert_closes("ceiling=0.5", 1_000_000, 0.02);
}

#[test]
fn prints_a_table_and_warns_of_a_cut_under_the_cut_off() {
    let output = Sandbox::new().call("closure ee-za --events 500 --set warmup.points=1000 --set cutoff=20");
    assert!(String::from_utf8_lossy(&output.stderr).contains("`closure.ycut`"));
    let table = String::from_utf8_lossy(&output.stdout);
    assert_eq!(table.lines().filter(|line| line.contains('±')).count(), 4, "{table}");
}
