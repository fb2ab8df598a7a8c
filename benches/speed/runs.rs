//! Whole runs of the `mops` command, with their warm-up and histograms.

use std::process::{Child, Command, Stdio};
use std::slice::from_ref;
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

use crate::peer;

/// How long our run goes on before the peers have their next turn.
const TURN: Duration = Duration::from_secs(20);

pub struct Running(pub Child, TempDir);

/// Times in seconds, but for those per event in microseconds.
pub struct Cost {
    pub per_event: f64,
    /// The time after the warm-up, by the wall clock.
    after_warm_up: f64,
    warm_up: f64,
}

pub fn start(words: &str, events: u32, threads: u32) -> Running {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_mops"));
    command.args(format!("run {words} --events {events} --threads {threads} --out").split(' ')).arg(folder.path());
    Running(command.stdout(Stdio::null()).spawn().unwrap(), folder)
}

/// The peak memory of a process; not a number where the system does not tell.
pub fn peak_megabytes(run: &Child) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", run.id())).unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse().ok());
    peak.map_or(f64::NAN, |kilobytes: f64| kilobytes / 1024.0)
}

/// Waits for the end of a run, but no longer than this, and returns its peak memory.
fn watch(run: &mut Child, longest: Duration) -> f64 {
    let began = Instant::now();
    let mut megabytes = f64::NAN;
    while run.try_wait().unwrap().is_none() && began.elapsed() < longest {
        megabytes = peak_megabytes(run).max(megabytes);
        std::thread::sleep(Duration::from_millis(50));
    }
    megabytes
}

pub fn finish(Running(mut run, folder): Running) -> Cost {
    assert!(run.wait().unwrap().success());
    let summary: Value = serde_json::from_slice(&std::fs::read(folder.path().join("summary.json")).unwrap()).unwrap();
    let [cpu, warm_up, wall, events] =
        ["cpu_seconds", "warm_up_seconds", "wall_seconds", "events"].map(|key| summary[key].as_f64().unwrap());
    Cost { per_event: 1e6 * cpu / events, after_warm_up: 1e6 * (wall - warm_up) / events, warm_up }
}

pub fn signal(runs: &[Running], name: &str) {
    let ids: Vec<_> = runs.iter().map(|run| run.0.id().to_string()).collect();
    let line = format!("kill -{name} {}", ids.join(" "));
    assert!(runs.is_empty() || Command::new("sh").args(["-c", &line]).status().unwrap().success());
}

/// The machine's speed drifts, so our long run takes turns with the peers, which count with their mean.
pub fn against_pythia(process: &str, events: u32) {
    let peers = || ["simple", "vincia-global"].map(|shower| peer(process, shower));
    let mut turns = vec![peers()];
    let plain = finish(start(&format!("{process} --set scheme=shower"), events, 1)).per_event;
    let mut run = start(process, events, 1);
    let mut megabytes = f64::NAN;
    while run.0.try_wait().unwrap().is_none() {
        signal(from_ref(&run), "STOP");
        turns.push(peers());
        signal(from_ref(&run), "CONT");
        megabytes = watch(&mut run.0, TURN).max(megabytes);
    }
    let per_event = finish(run).per_event;
    let [pythia, vincia] = [0, 1].map(|n| turns.iter().map(|turn| turn[n]).sum::<f64>() / turns.len() as f64);
    println!("{process}: Pythia's default shower {pythia:.1} µs, Vincia's global shower {vincia:.1} µs per event");
    println!("scheme=shower: {plain:.1} µs, {:.2} times as fast as Pythia", pythia / plain);
    println!(
        "default: {per_event:.1} µs, {:.2} times as fast as Vincia and {:.2} as Pythia",
        vincia / per_event,
        pythia / per_event
    );
    println!("peak memory {megabytes:.0} MB; Pythia and Vincia in each turn: {turns:.0?}");
}

/// Each corrected emission brings its amplitudes, its histories and its non-shower sample.
pub fn stages() {
    for process in ["ee-z", "pp-z"] {
        for corrected in 0..=3 {
            let Cost { after_warm_up, warm_up, .. } =
                finish(start(&format!("{process} --set corrected={corrected}"), 10_000, 1));
            println!("{process}, {corrected} corrected: warm-up {warm_up:.1} s, then {after_warm_up:.1} µs per event");
        }
    }
}

/// The two runs go side by side, so that the machine is the same for both.
pub fn files() {
    let [bare, written] = ["pp-z", "pp-z --write lhe"].map(|words| start(words, 30_000, 1)).map(finish);
    println!(
        "gzipped Les Houches events add {:.0} % to pp-z after its warm-up",
        100.0 * (written.after_warm_up / bare.after_warm_up - 1.0)
    );
}

/// Each slice goes side by side with an inclusive run of about its length.
pub fn slices() {
    for cuts in ["boson_pt_min=250", "ht_min=400"] {
        let [inclusive, slice] =
            [start("pp-z", 140_000, 1), start(&format!("pp-z --set cuts.{cuts}"), 2500, 1)].map(finish);
        println!(
            "cuts.{cuts}: an event costs {:.1} inclusive ones, and the warm-up {:.1} inclusive ones",
            slice.after_warm_up / inclusive.after_warm_up,
            slice.warm_up / inclusive.warm_up
        );
    }
}

/// Two whole runs side by side, of which one reads a set of 100 members besides its own, and weights by them.
pub fn pdf_weights() {
    let folder = tempfile::tempdir().unwrap();
    let set = folder.path().join("Tilted");
    let tilts: Vec<_> = (-50..50).map(|member| 1e-3 * f64::from(member)).collect();
    crate::tilted_set::write(&set, &tilts, "ErrorType: replicas\n");
    let run = |weights| start(&format!("pp-z --set pdf.set={} --set weights.pdf={weights}", set.display()), 100_000, 1);
    let [bare, weighted] = [false, true].map(run).map(finish);
    println!("with 100 members a pp-z run takes {:.2} times as long", weighted.per_event / bare.per_event);
}
