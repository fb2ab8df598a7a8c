//! The key `tune`.

use serde_json::Value;

use crate::support::*;

/// αs and the cut-off of a run.
fn tuned_keys(sandbox: &Sandbox, run: &str) -> [Value; 2] {
    ["alphas.mz", "cutoff"].map(|key| sandbox.summary(run)["settings"][key].clone())
}

#[test]
fn a_printed_card_follows_a_change_of_its_tune() {
    let sandbox = Sandbox::new();
    let [none, data] = ["none", "data"].map(|tune| sandbox.mops(&format!("card ee-z --set tune={tune}")));
    assert!(none.contains("\n# alphas.mz = 0.13\n") && !data.contains("alphas.mz = 0.13\n"));
    sandbox.write("card.toml", none.replace("tune = \"none\"", "tune = \"data\""));
    assert_eq!(sandbox.mops("card card.toml"), data);
    assert_eq!(sandbox.mops("card card.toml --set tune=none"), none);
    sandbox.refuses("card ee-z --set tune=date", &["`tune`", "`data`?"]);
}

#[test]
fn given_keys_win_in_any_order_and_are_warned_of() {
    let sandbox = Sandbox::new();
    let line = format!("run {SMALL} --events 10");
    sandbox.mops(&format!("{line} --set tune=data --out tuned"));
    sandbox.mops(&format!("{line} --set cutoff=2 --out untuned"));
    assert_eq!(sandbox.count("tuned", "tune_overridden") + sandbox.count("untuned", "tune_overridden"), 0);
    let [alphas, _] = tuned_keys(&sandbox, "tuned");
    assert_ne!(alphas, tuned_keys(&sandbox, "untuned")[0]);
    for keys in ["--set tune=data --set cutoff=2", "--set cutoff=2 --set tune=data"] {
        let output = sandbox.call(&format!("{line} {keys} --out run --overwrite"));
        assert!(String::from_utf8_lossy(&output.stderr).contains("`cutoff` is 2.0, not"));
        assert_eq!(tuned_keys(&sandbox, "run"), [alphas.clone(), 2.0.into()]);
        assert_eq!(sandbox.count("run", "tune_overridden"), 1);
    }
}

#[test]
fn shards_resumed_runs_and_event_files_keep_the_tuned_values() {
    let sandbox = Sandbox::new();
    let line = format!("run {SMALL} --events 20 --write lhe --set tune=data");
    for shard in 0..2 {
        sandbox.mops(&format!("{line} --shard {shard}/2 --out {shard}"));
    }
    sandbox.mops("merge 0 1 --out merged");
    sandbox.mops("run ee-z --out 0 --resume");
    sandbox.refuses("run ee-z --set tune=none --out 0 --resume", &["`tune`"]);
    let file = sandbox.unzipped("merged/events.lhe.gz");
    let card = file.split_once("unit=\"pb\">").unwrap().1.split_once("</mops>").unwrap().0.replace("&gt;", ">");
    let [alphas, cutoff] = tuned_keys(&sandbox, "merged");
    assert!(card.contains(&format!("\nalphas.mz = {alphas}\n")) && card.contains(&format!("\ncutoff = {cutoff}\n")));
    sandbox.write("card.toml", card).mops("run card.toml --events 20 --write lhe --out again");
    assert_eq!(sandbox.events("again"), sandbox.events("merged"));
    assert!(["0", "merged", "again"].iter().all(|run| sandbox.count(run, "tune_overridden") == 0));
}
