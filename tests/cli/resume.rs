//! Runs that are stopped, and go on.

#![cfg(unix)]

use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use crate::support::*;

/// The events that the checkpoint of the folder `run` holds, as the length of their file.
fn progress(sandbox: &Sandbox) -> Option<u64> {
    let state: serde_json::Value =
        serde_json::from_slice(&std::fs::read(sandbox.path("run/checkpoint.json")).ok()?).unwrap();
    state["files"][0]["body"]["end"].as_u64()
}

fn start(sandbox: &Sandbox, line: &str) -> Child {
    sandbox.command(line).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
}

/// Waits until the checkpoint differs from `before`.
fn await_progress(sandbox: &Sandbox, child: &mut Child, before: Option<u64>) {
    while progress(sandbox) == before {
        assert!(child.try_wait().unwrap().is_none(), "the run ended");
        sleep(Duration::from_millis(2));
    }
}

/// Every other kill comes at a random time after the start, and the rest at one after a checkpoint.
#[test]
fn twenty_kills_change_nothing() {
    let sandbox = Sandbox::new();
    let run = format!("run {SMALL} --events 60000 --write lhe --threads 1");
    let resume = format!("{run} --out run --resume --checkpoint 0");
    let mut moments = mops::Rambo::new(1.0, 3, 1).unwrap().map(|momenta| momenta[0][0]);
    for kill in 0..20 {
        let before = progress(&sandbox);
        let mut child = start(&sandbox, &resume);
        if kill % 2 == 1 {
            await_progress(&sandbox, &mut child, before);
        }
        sleep(Duration::from_secs_f64(0.1 * moments.next().unwrap()));
        child.kill().unwrap();
        assert!(!child.wait().unwrap().success());
        assert!(!sandbox.path("run/summary.json").exists() && !sandbox.path("run/events.lhe.gz").exists());
    }
    sandbox.refuses(&format!("{resume} --set cutoff=2"), &["--resume", "cutoff"]);
    sandbox.mops(&resume);
    sandbox.mops(&format!("{run} --out whole"));
    assert_eq!(sandbox.read("run/histograms.yoda"), sandbox.read("whole/histograms.yoda"));
    assert!(sandbox.unzipped("run/events.lhe.gz") == sandbox.unzipped("whole/events.lhe.gz"));
    assert!(!sandbox.path("run/checkpoint.json").exists());
}

#[test]
fn signals_stop_a_run_cleanly_and_its_folder_is_its_own() {
    let sandbox = Sandbox::new();
    let run = format!("run {SMALL} --events 1e9 --write lhe --threads 1 --out run --resume --checkpoint 0");
    for signal in ["-INT", "-TERM", "-USR1"] {
        let before = progress(&sandbox);
        let mut child = start(&sandbox, &run);
        await_progress(&sandbox, &mut child, before);
        let rival = sandbox.call(&format!("run {SMALL} --events 9 --out run --overwrite"));
        Command::new("sh").args(["-c", &format!("kill {signal} {}", child.id())]).status().unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(1), "{signal}");
        assert!(!rival.status.success() && String::from_utf8_lossy(&rival.stderr).contains("another"));
        assert!(progress(&sandbox) > before && !sandbox.path("run/summary.json").exists());
    }
}

/// The folder is locked once the run listens for signals, and this warm-up would go on for minutes.
#[test]
fn a_signal_stops_a_warm_up() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command("run pp-jj --set warmup.points=2000000 --threads 2 --out run");
    let mut child = command.stderr(Stdio::piped()).spawn().unwrap();
    while !sandbox.path("run/.lock").exists() {
        assert!(child.try_wait().unwrap().is_none(), "the run ended");
        sleep(Duration::from_millis(2));
    }
    Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]).status().unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(
        String::from_utf8_lossy(&output.stderr),
        "error: stopped by a signal before any new event was made; `--resume` starts again\n"
    );
}
