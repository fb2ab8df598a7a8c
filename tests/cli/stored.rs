//! What users stored with format 1 still opens.

use crate::support::*;

/// A sandbox with a copy of a folder of `tests/stored`.
fn with_copy(name: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy(&format!("stored/{name}"), "run");
    sandbox
}

#[test]
fn a_run_folder_merges_plots_and_is_analysed() {
    let sandbox = with_copy("run-1");
    sandbox.mops("merge run --out merged");
    sandbox.assert_same_results("run", "merged");
    assert_eq!(sandbox.events("run"), sandbox.events("merged"));
    assert!(sandbox.mops("plot run merged").contains("worst ratio 1.000"));
    assert_eq!(sandbox.count("merged", "old_events"), 1);
    for format in ["hepmc", "lhe"] {
        sandbox.mops(&format!("analyse run/events.{format}.gz --out {format}"));
        assert_eq!(sandbox.summary(format)["events"], sandbox.summary("run")["events"]);
    }
    sandbox.assert_same_results("hepmc", "lhe");
}

/// Asserts that a run has the settings that format 1 had no keys for, and the ceiling that it was started with.
#[track_caller]
fn assert_old_physics(sandbox: &Sandbox, run: &str) {
    let settings = &sandbox.summary(run)["settings"];
    assert!(settings["shower.recoil"] == "local" && settings["shower.thresholds"] == false);
    assert!(settings["normalisation"] == "sum" && settings["ceiling"] == 4.0);
}

/// The particles of a run's last 1500 events, of which a few have an emission.
fn last_particles(sandbox: &Sandbox, run: &str) -> Vec<String> {
    let particles = |event: &String| event.lines().skip(2).collect();
    sandbox.events(run).iter().rev().take(1500).map(particles).collect()
}

#[test]
fn a_shard_merges_only_with_shards_of_its_own_physics() {
    let sandbox = with_copy("shard-1");
    let line = format!("run {SMALL} --events 200 --set ceiling=4 --shard 1/2");
    sandbox.mops(&format!("{line} --out default"));
    sandbox.refuses("merge run default --out merged", &["shower.recoil", "shower.thresholds"]);
    sandbox.mops(&format!("{line} {PAPER} --out other"));
    sandbox.mops("merge run other --out merged");
    assert_old_physics(&sandbox, "merged");
    assert_eq!(sandbox.summary("merged")["events"], 200);
}

#[test]
fn a_warm_up_serves_only_runs_of_its_own_physics() {
    let sandbox = with_copy("checkpoint-1");
    let line = "run ee-z --events 10 --set corrected=1 --set warmup.points=2000 --set cutoff=30 --set ceiling=4";
    sandbox.refuses(&format!("{line} --warm-up run/.warm-up --out default"), &["shower.recoil", "local"]);
    sandbox.mops(&format!("{line} {PAPER} --warm-up run/.warm-up --out old"));
}

#[test]
fn a_card_gets_the_present_defaults() {
    let sandbox = Sandbox::new();
    sandbox.write("card.toml", include_str!("../stored/card-1.toml"));
    sandbox.mops("run card.toml --events 10 --set corrected=1 --set warmup.points=2000 --out run");
    let settings = &sandbox.summary("run")["settings"];
    assert!(
        settings["shower.recoil"] == "global" && settings["shower.thresholds"] == true && settings["ceiling"] == 4.0
    );
}

#[test]
fn a_checkpoint_goes_on() {
    let sandbox = with_copy("checkpoint-1");
    let line = "run ee-z --set corrected=1 --set warmup.points=2000 --set cutoff=30 --out run --resume";
    sandbox.refuses(&format!("{line} --set ceiling=16"), &["`ceiling` is 4.0, not 16.0"]);
    sandbox.refuses(&format!("{line} --set shower.recoil=global"), &["`shower.recoil` is", "local"]);
    sandbox.mops(line);
    assert_old_physics(&sandbox, "run");
    let anew = line.replace("--out run --resume", "--events 2000 --set ceiling=4 --write lhe");
    sandbox.mops(&format!("{anew} {PAPER} --out old"));
    sandbox.mops(&format!("{anew} --out default"));
    let [resumed, old, default] = ["run", "old", "default"].map(|run| last_particles(&sandbox, run));
    assert!(resumed == old && resumed != default);
    let summary = sandbox.summary("run");
    assert!(summary["events"] == 2000 && sandbox.events("run").len() == 2000);
    let area: f64 = sandbox.histograms("run")["partons"].iter().map(|bin| bin[2]).sum();
    approx::assert_relative_eq!(area, number(&summary["sigma_pb"]), max_relative = 1e-9);
}

/// The run was stopped when there were only four scale weights.
#[test]
fn a_checkpoint_keeps_its_own_weights() {
    let sandbox = with_copy("weights-1");
    sandbox.mops("run ee-z --set weights.scales=true --out run --resume");
    sandbox.mops("merge run --out merged");
    for run in ["run", "merged"] {
        let summary = sandbox.summary(run);
        let names: Vec<_> = list(&summary["weights"]).iter().map(|weight| weight["name"].as_str().unwrap()).collect();
        assert_eq!(names, ["nominal", "MUR0.5_MUF1", "MUR2_MUF1", "MUR1_MUF0.5", "MUR1_MUF2"]);
        assert!(summary["events"] == 22_000 && sandbox.histograms(run).contains_key("partons[MUR1_MUF2]"));
        // With lepton beams the last weight is the nominal one, on the old events and on the new.
        assert_eq!(sandbox.mean(run, "MUR1_MUF2")["sigma_pb"], summary["sigma_pb"]);
    }
}

#[test]
fn a_key_of_a_later_release_is_refused() {
    let sandbox = with_copy("checkpoint-1");
    let mut checkpoint = sandbox.json("run/checkpoint.json");
    checkpoint["identity"]["settings"]["shower.future"] = true.into();
    sandbox.write("run/checkpoint.json", checkpoint.to_string());
    sandbox.refuses("run ee-z --out run --resume", &["`shower.future`", "later release"]);
}

#[test]
fn a_stored_value_holds_though_another_key_moves_its_default() {
    let sandbox = Sandbox::new();
    sandbox.mops(&format!("run {SMALL} --events 10 --set model.z_mass=90 --set sqrt_s=91.188 --out run"));
    sandbox.mops("run ee-z --out run --resume");
    assert_eq!(sandbox.summary("run")["settings"]["sqrt_s"], 91.188);
}

/// The runs of the band come first, so one of them may be all there is.
#[test]
fn a_band_goes_on_with_its_own_settings() {
    let sandbox = Sandbox::new();
    let line = "run ee-z --events 100 --set corrected=1 --set warmup.points=2000";
    sandbox.mops(&format!("{line} --set ceiling=4 --set non_shower.scale_factor=0.5 --out run/band-down"));
    sandbox.mops(&format!("{line} --band --out run --resume"));
    for run in ["run", "run/band-down", "run/band-up"] {
        assert_eq!(sandbox.summary(run)["settings"]["ceiling"], 4.0);
    }
}

#[cfg(unix)]
#[test]
fn a_submission_goes_on_with_its_own_settings() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = Sandbox::new();
    sandbox.write("sbatch", "#!/bin/sh\necho 1\n");
    std::fs::set_permissions(sandbox.path("sbatch"), std::fs::Permissions::from_mode(0o755)).unwrap();
    let submits = |words: &str| {
        let mut command = sandbox.command(&format!("submit pp-z --shards 2 --out run {words}"));
        command.env("PATH", sandbox.path("")).output().unwrap().status.success()
    };
    std::fs::create_dir_all(sandbox.path("run/slurm")).unwrap();
    sandbox.write("run/slurm/card.toml", include_str!("../stored/card-1.toml"));
    assert!(submits("--resume"));
    let card = sandbox.read("run/slurm/card.toml");
    assert!(
        ["ceiling = 4.0", "recoil = \"local\"", "thresholds = false"].iter().all(|line| card.contains(line)),
        "{card}"
    );
    assert!(!submits("--resume --set ceiling=16") && !submits("--resume --set shower.recoil=global"));
}
