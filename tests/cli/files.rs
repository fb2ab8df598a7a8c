//! Event files: what is written, read back, and left behind by a failure.

use std::process::Stdio;

use crate::support::*;

#[test]
fn both_formats_read_back_to_the_histograms_of_the_run() {
    let sandbox = Sandbox::new();
    for (process, analysis) in [("ee-z", "ALEPH_2004_S5765862"), ("pp-z", "CMS_2015_I1310737")] {
        let settings = "--set corrected=1 --set warmup.points=2000 --set weights.scales=true --overwrite";
        sandbox
            .mops(&format!("run {process} --events 1000 --write lhe,hepmc --analysis {analysis} {settings} --out run"));
        let rows = |run: &str| {
            let text = sandbox.read(&format!("{run}/histograms.yoda"));
            let is_read = |block: &&str| !block.contains("NON_SHOWER") && !block.contains("first_scale");
            let blocks: String = text.split("BEGIN ").filter(is_read).collect();
            assert!(blocks.contains(analysis) && blocks.contains("[MUR2_MUF1]"));
            blocks.lines().filter_map(|line| line.split('\t').nth(2)?.parse().ok()).collect::<Vec<f64>>()
        };
        for format in ["lhe", "hepmc"] {
            sandbox.mops(&format!("analyse run/events.{format}.gz --analysis {analysis} --out read --overwrite"));
            approx::assert_relative_eq!(&rows("read")[..], &rows("run")[..], max_relative = 1e-9);
        }
    }
}

/// A limit on the size of files fails a write as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_is_an_error_and_leaves_nothing_that_looks_whole() {
    let sandbox = Sandbox::new();
    let run = format!("run {SMALL} --events 9000 --write lhe --out run --resume");
    let limited = format!("trap '' XFSZ; ulimit -f 2000; exec \"$0\" {run}");
    let output = std::process::Command::new("sh")
        .args(["-c", &limited, env!("CARGO_BIN_EXE_mops")])
        .current_dir(sandbox.path(""))
        .output()
        .unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(1) && message.contains("write run/events.lhe.gz"), "{message}");
    assert!(!sandbox.path("run/events.lhe.gz").exists() && !sandbox.path("run/summary.json").exists());
    sandbox.mops(&run);
    assert_eq!(sandbox.events("run").len(), 9000);
}

#[test]
fn a_closed_pipe_is_an_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Sandbox::new().command("card ee-z").stdout(writer).stderr(Stdio::piped()).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(1) && message.contains("pipe"), "{message}");
}

#[test]
fn oversize_input_is_refused() {
    let sandbox = Sandbox::new();
    let start = "<LesHouchesEvents>\n<init>\n11 -11 45 45 0 0 0 0 4 1\n1 0 1 1\n</init>\n<event>\n";
    sandbox.write("line", "1".repeat(5 << 20)).write("many.lhe", format!("{start}999999999 1 1 1 1 1\n</event>\n"));
    sandbox.write("many.hepmc", "HepMC::Version 3.02.05\nHepMC::Asciiv3-START_EVENT_LISTING\nE 0 1 999999999\nHepMC::Asciiv3-END_EVENT_LISTING\n");
    for command in ["analyse line", "card ./line", "me ee-z line", "plot line"] {
        sandbox.refuses(command, &["at most 4 MB"]);
    }
    sandbox.refuses("analyse many.lhe", &["many.lhe", "particles"]);
    sandbox.refuses("analyse many.hepmc", &["many.hepmc", "particles"]);
    sandbox.write("card.toml", "# a remark\n".repeat(200_000)).refuses("card card.toml", &["at most 1 MB"]);
}

#[test]
fn a_missing_pythia_is_explained() {
    let sandbox = Sandbox::new();
    sandbox.mops(&format!("run {SMALL} --events 9 --write lhe --out run"));
    let output = sandbox.call("hadronise run --python no-such-python");
    assert!(!output.status.success() && String::from_utf8_lossy(&output.stderr).contains("pythia8mc==8.317.2"));
    assert!(sandbox.mops("hadronise --print-settings").contains("LesHouches:setQuarkMass = 0"));
}
