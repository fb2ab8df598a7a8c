//! `--shard`, `mops merge`, `mops event` and the scripts of `mops submit`.

use crate::support::*;

fn with_shards() -> (Sandbox, String) {
    let sandbox = Sandbox::new();
    let run = format!("run {SMALL} --events 3001 --write lhe,hepmc --set weights.scales=true");
    for (index, more) in ["", "--warm-up saved", "--warm-up saved --threads 1"].into_iter().enumerate() {
        sandbox.mops(&format!("{run} --shard {index}/3 --out {index} {more}"));
    }
    (sandbox, run)
}

#[test]
fn merged_shards_equal_the_whole_run() {
    let (sandbox, run) = with_shards();
    sandbox.mops(&format!("{run} --out whole"));
    sandbox.mops("merge 2 0 1 --out merged");
    sandbox.assert_same_results("whole", "merged");
    let events = sandbox.events("whole");
    assert!(events.len() == 3001 && events == sandbox.events("merged"));
    let [whole, merged] = ["whole", "merged"].map(|run| {
        let text = sandbox.unzipped(&format!("{run}/events.hepmc.gz"));
        text.lines().filter(|line| !line.contains("GenCrossSection")).collect::<Vec<_>>().join("\n")
    });
    assert!(whole == merged);

    let one = "ee-z 2345 --set corrected=2 --set warmup.points=2000 --set weights.scales=true";
    assert_eq!(sandbox.mops(&format!("event {one}")), events[2345]);
    assert!(sandbox.mops(&format!("explain {SMALL} --event 2345 --json")).contains("\"me2\""));
}

#[test]
fn a_merge_refuses_what_would_be_wrong() {
    let (sandbox, run) = with_shards();
    sandbox.refuses("merge 0 1 2 1 --out merged", &["shard 1", "twice"]);
    sandbox.refuses("merge 0 2 --out merged", &["missing: 1", "--allow-missing"]);
    for (other, key) in [("--seed 2", "--seed"), ("--set cutoff=2", "cutoff")] {
        sandbox.mops(&format!("{run} --shard 1/3 --out other --overwrite {other}"));
        sandbox.refuses("merge 0 other 2 --out merged", &["other", key]);
        sandbox.refuses(&format!("{run} --shard 1/3 --out none --overwrite --warm-up saved {other}"), &["saved", key]);
    }
    sandbox.mops("merge 0 2 --out part --allow-missing");
    let [part, shard] = ["part", "0"].map(|run| sandbox.summary(run));
    assert!(
        part["events"] == 2001 && sandbox.count("part", "missing_shards") == 1 && pull(&part, &shard).0.abs() < 1.0
    );
    let area: f64 = sandbox.histograms("part")["partons"].iter().map(|bin| bin[2]).sum();
    approx::assert_relative_eq!(area, number(&part["sigma_pb"]), max_relative = 1e-9);

    let state = sandbox.read("1/state.json");
    sandbox
        .write("1/state.json", state.replace(env!("CARGO_PKG_VERSION"), "0.0.1"))
        .refuses("merge 0 1 2 --out merged", &["version"]);
    sandbox.write("1/state.json", &state[..999]).refuses("merge 0 1 2 --out merged", &["state.json", "damaged"]);
    sandbox.write("1/checkpoint.json", &state).refuses("merge 0 1 2 --out merged", &["unfinished"]);
    sandbox.refuses(&format!("{run} --shard 3/3"), &["count from 0"]);
}

#[test]
fn a_dry_run_prints_quoted_scripts_and_writes_nothing() {
    let sandbox = Sandbox::new();
    let printed =
        sandbox.mops("submit ee-z --shards 4 --out a$(b)'c --partition long --time 1:00 --sbatch=--qos=low --dry-run");
    for part in [r"/a$(b)'\''c'", "'--array=0-3'", "'--partition=long'", "'--time=1:00'", "'--qos=low'", "afterok"] {
        assert!(printed.contains(part), "{part} is not in {printed}");
    }
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 0);
}
