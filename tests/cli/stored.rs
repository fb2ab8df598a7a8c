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
    sandbox.mops("run ee-z --set corrected=1 --set warmup.points=2000 --set cutoff=30 --out run --resume");
    let summary = sandbox.summary("run");
    assert!(summary["events"] == 2000 && sandbox.events("run").len() == 2000);
    let area: f64 = sandbox.histograms("run")["partons"].iter().map(|bin| bin[2]).sum();
    approx::assert_relative_eq!(area, number(&summary["sigma_pb"]), max_relative = 1e-9);
}
