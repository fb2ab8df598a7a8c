//! What users stored with format 1 still opens.

use crate::support::*;

/// A sandbox with a copy of a folder of `tests/stored`.
fn with_copy(name: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("run")).unwrap();
    for file in
        std::fs::read_dir(format!("{}/tests/stored/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap().map(Result::unwrap)
    {
        std::fs::copy(file.path(), sandbox.path("run").join(file.file_name())).unwrap();
    }
    sandbox
}

#[test]
fn a_run_folder_merges_plots_and_is_analysed() {
    let sandbox = with_copy("run-1");
    sandbox.mops("merge run --out merged");
    sandbox.assert_same_results("run", "merged");
    assert_eq!(sandbox.events("run"), sandbox.events("merged"));
    assert!(sandbox.mops("plot run merged").contains("worst ratio 1.000"));
    sandbox.mops("analyse run/events.hepmc.gz --out analysed");
    assert_eq!(sandbox.summary("analysed")["events"], sandbox.summary("run")["events"]);
}

#[test]
fn a_checkpoint_goes_on() {
    let sandbox = with_copy("checkpoint-1");
    let line = "run ee-z --set corrected=1 --set warmup.points=2000 --set cutoff=30 --out run --resume";
    sandbox.refuses(&format!("{line} --set ceiling=16"), &["`ceiling` is 4.0, not 16.0"]);
    sandbox.mops(line);
    let summary = sandbox.summary("run");
    assert_eq!(summary["settings"]["ceiling"], 4.0);
    assert!(summary["events"] == 2000 && sandbox.events("run").len() == 2000);
    let area: f64 = sandbox.histograms("run")["partons"].iter().map(|bin| bin[2]).sum();
    approx::assert_relative_eq!(area, number(&summary["sigma_pb"]), max_relative = 1e-9);
}

/// The runs of the band come first, so one of them may be all there is.
#[test]
fn a_band_goes_on_with_its_own_ceiling() {
    let (sandbox, line) = (Sandbox::new(), "run ee-z --events 100 --set corrected=1 --set warmup.points=2000");
    sandbox.mops(&format!("{line} --set ceiling=4 --set non_shower.scale_factor=0.5 --out run/band-down"));
    sandbox.mops(&format!("{line} --band --out run --resume"));
    for run in ["run", "run/band-down", "run/band-up"] {
        assert_eq!(sandbox.summary(run)["settings"]["ceiling"], 4.0);
    }
}

#[cfg(unix)]
#[test]
fn a_submission_goes_on_with_its_own_ceiling() {
    use std::os::unix::fs::PermissionsExt;
    let sandbox = Sandbox::new();
    sandbox.write("sbatch", "#!/bin/sh\necho 1\n");
    std::fs::set_permissions(sandbox.path("sbatch"), std::fs::Permissions::from_mode(0o755)).unwrap();
    let submits = |words: &str| {
        let mut command = sandbox.command(&format!("submit ee-z --shards 2 --out run {words}"));
        command.env("PATH", sandbox.path("")).output().unwrap().status.success()
    };
    assert!(submits("--set ceiling=4") && submits("--resume"));
    assert!(sandbox.read("run/slurm/card.toml").contains("ceiling = 4.0"));
    assert!(!submits("--resume --set ceiling=16") && !submits("--resume --set cutoff=2"));
}
