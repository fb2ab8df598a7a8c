//! The program, as it is called.

use std::process::Command;

use serde_json::Value;

const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/data");

fn printed(arguments: &str) -> String {
    let output =
        Command::new(env!("CARGO_BIN_EXE_my-generator")).args(arguments.split(' ')).current_dir(DATA).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Within three combined errors of MadGraph.
#[test]
#[ignore = "validation"]
fn the_harmonic_mass_closes_to_2_percent() {
    let references: Value =
        serde_json::from_str(&std::fs::read_to_string(format!("{DATA}/cross-sections.json")).unwrap()).unwrap();
    let reference = references.as_array().unwrap().iter().find(|entry| entry["process"] == "ee-z").unwrap();
    let ours: Value = serde_json::from_str(&printed("closure --json --events 250000 --set alphas.mz=0.118")).unwrap();
    for extra in 0..=3 {
        let [[sigma, error], [theirs, their_error]] = [&ours, &reference["cross_sections"]]
            .map(|entries| ["sigma_pb", "error_pb"].map(|key| entries[extra][key].as_f64().unwrap()));
        let pull = (sigma - theirs) / error.hypot(their_error).hypot(if extra >= 2 { 0.007 * theirs } else { 0.0 });
        println!("+{extra}: {sigma:.2} ± {error:.2}, MadGraph {theirs}, pull {pull:.1}");
        assert!(pull.abs() < 3.0 && error <= 0.02 * sigma);
    }
}

#[test]
fn no_command_names_the_process() {
    assert!(printed("card").contains("evolution = \"harmonic\""));
    let card = format!("{}/card.toml", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&card, "evolution = 'pt'\nalphas.mz = 0.118").unwrap();
    assert!(printed(&format!("card {card}")).contains("evolution = \"pt\""));
    let points = std::fs::read_to_string(format!("{DATA}/ee-za.jsonl")).unwrap().lines().count();
    assert_eq!(printed(&format!("me ee-za.jsonl --card {card}")).lines().count(), points);
    assert!(printed("explain --svg").starts_with("<svg"));
}
