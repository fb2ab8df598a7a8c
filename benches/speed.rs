//! Speed, as ratios to peers measured in the same run. `benches/run` installs the peer and starts this.
//!
//! Each round measures everything once, so that a busy spell of the machine cannot favour one side. Figures for lepton
//! beams are the best of five rounds. Name `ee-z` or `pp-z` to measure only that.

use std::hint::black_box;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use mops::Process;
use mops::library::EeZ;
use mops_core::context::Setup;
use mops_core::engine::Variable;
use mops_core::physics::Physics;
use mops_core::point::Point;
use serde_json::Value;

const ROUNDS: usize = 5;
const EVENTS: u32 = 100_000;

/// Microseconds per point of MadGraph 2.6.5's standalone Fortran (`gfortran -O3 -march=native -ffast-math`, AVX2,
/// vanishing helicities dropped), on a core where Pythia's default shower took [`PYTHIA_BESIDE_MADGRAPH`].
const MADGRAPH: [(&[i32], f64); 4] =
    [(&[2, -2, 21], 1.9), (&[2, -2, 21, 21], 9.5), (&[2, -2, 21, 21, 21], 90.0), (&[2, -2, 1, -1, 21], 26.0)];
const PYTHIA_BESIDE_MADGRAPH: f64 = 31.2;

fn peer(process: &str, shower: &str) -> f64 {
    let python = std::env::var("MOPS_PYTHON").expect("start this through benches/run");
    let output =
        Command::new(python).args(["benches/peer.py", process, shower]).stderr(Stdio::inherit()).output().unwrap();
    String::from_utf8(output.stdout).unwrap().trim().parse().expect("the peer's time")
}

/// The whole call of `mops me`, with its checks of the point and the set-up of the couplings.
fn matrix_element(outgoing: &[i32]) -> f64 {
    let points =
        include_str!("../tests/data/ee-z.jsonl").lines().map(|line| serde_json::from_str::<Point>(line).unwrap());
    let points: Vec<Point> = points.filter(|point| point.outgoing == outgoing).collect();
    let engine = (Variable::built_in()[0].engine)(Setup::new(EeZ::tables(), &Physics::defaults(EeZ::tables()), None));
    let start = Instant::now();
    for point in points.iter().cycle().take(EVENTS as usize) {
        black_box(engine.matrix_element(black_box(point), &mut mops::Warnings::default()).unwrap());
    }
    1e6 * start.elapsed().as_secs_f64() / f64::from(EVENTS)
}

fn start(process: &str, folder: &Path, threads: u32, scheme: &str) -> Child {
    let arguments =
        format!("run {process} --events {EVENTS} --threads {threads} --set scheme={scheme} --overwrite --out");
    Command::new(env!("CARGO_BIN_EXE_mops"))
        .args(arguments.split(' '))
        .arg(folder)
        .stdout(Stdio::null())
        .spawn()
        .unwrap()
}

/// The summary of a run, and its peak memory in MB where the system tells.
fn finish(mut run: Child, folder: &Path) -> (Value, f64) {
    let mut megabytes = f64::NAN;
    while run.try_wait().unwrap().is_none() {
        let status = std::fs::read_to_string(format!("/proc/{}/status", run.id())).unwrap_or_default();
        let peak =
            status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse().ok());
        megabytes = peak.map_or(megabytes, |kilobytes: f64| kilobytes / 1024.0);
        std::thread::sleep(std::time::Duration::from_millis(50));
    }
    assert!(run.wait().unwrap().success());
    (serde_json::from_slice(&std::fs::read(folder.join("summary.json")).unwrap()).unwrap(), megabytes)
}

fn seconds(summary: &Value, key: &str) -> f64 {
    summary[key].as_f64().unwrap()
}

fn per_event(summary: &Value) -> f64 {
    1e6 * seconds(summary, "cpu_seconds") / f64::from(EVENTS)
}

fn main() {
    let folders = [tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap()];
    let named = |process| std::env::args().any(|argument| argument == process);
    if !named("pp-z") {
        leptons(folders[0].path(), folders[1].path());
    }
    if !named("ee-z") {
        hadrons(folders[0].path());
    }
}

/// One round, as it is long, between two of the peers'. The CPU time is that of two threads together.
fn hadrons(folder: &Path) {
    let peers = || ["simple", "vincia-global"].map(|shower| peer("pp-z", shower));
    let before = peers();
    let (plain, _) = finish(start("pp-z", folder, 1, "shower"), folder);
    let (default, memory) = finish(start("pp-z", folder, 2, "mops+unordered"), folder);
    let after = peers();
    let [pythia, vincia] = [0, 1].map(|n| before[n].min(after[n]));
    println!("pp-z: Pythia's default shower {pythia:.1} µs, Vincia's global shower {vincia:.1} µs per event");
    println!(
        "scheme=shower: {:.1} µs per event, {:.2} of Pythia's default shower",
        per_event(&plain),
        per_event(&plain) / pythia
    );
    println!(
        "default: {:.1} µs per event, {:.2} of Vincia's global shower",
        per_event(&default),
        per_event(&default) / vincia
    );
    println!("effective sample fraction {:.3}", default["effective_sample_fraction"].as_f64().unwrap());
    println!("warm-up {:.1} s and peak memory {memory:.0} MB on two threads", seconds(&default, "warm_up_seconds"));
}

fn leptons(first: &Path, second: &Path) {
    let mut best = [f64::INFINITY; 8];
    let mut best_amplitudes = [f64::INFINITY; MADGRAPH.len()];
    let mut memory = f64::NAN;
    for _ in 0..ROUNDS {
        let (pythia, vincia) = (peer("ee-z", "simple"), peer("ee-z", "vincia-global"));
        for (best, (outgoing, _)) in best_amplitudes.iter_mut().zip(MADGRAPH) {
            *best = best.min(matrix_element(outgoing));
        }
        let (plain, _) = finish(start("ee-z", first, 1, "shower"), first);
        let (one, _) = finish(start("ee-z", first, 1, "mops+unordered"), first);
        let (two, megabytes) = finish(start("ee-z", first, 2, "mops+unordered"), first);
        let pair = [first, second].map(|folder| (start("ee-z", folder, 1, "mops+unordered"), folder));
        let pair = pair.map(|(run, folder)| seconds(&finish(run, folder).0, "wall_seconds"));
        let round = [
            pythia,
            vincia,
            per_event(&plain),
            per_event(&one),
            seconds(&one, "warm_up_seconds"),
            seconds(&one, "wall_seconds"),
            seconds(&two, "wall_seconds"),
            pair[0].midpoint(pair[1]),
        ];
        best = std::array::from_fn(|n| best[n].min(round[n]));
        memory = memory.max(megabytes);
    }

    let [pythia, vincia, plain, default, warm_up, one, two, pair] = best;
    println!("ee-z: Pythia's default shower {pythia:.1} µs, Vincia's global shower {vincia:.1} µs per event");
    for ((outgoing, madgraph), ours) in MADGRAPH.into_iter().zip(best_amplitudes) {
        let ratio = madgraph * pythia / PYTHIA_BESIDE_MADGRAPH / ours;
        println!("e+ e- → {outgoing:?}: {ours:.2} µs per point, {ratio:.1} times as fast as MadGraph");
    }
    println!("scheme=shower: {plain:.1} µs per event, {:.2} of Pythia's default shower", plain / pythia);
    println!("default: {default:.1} µs per event, {:.2} of Vincia's global shower", default / vincia);
    let (threads, processes) = (one / two, 2.0 * one / pair);
    println!("speed-up of two threads {threads:.2}, of two runs {processes:.2}: {:.0} %", 100.0 * threads / processes);
    println!("warm-up {warm_up:.1} s on one thread; peak memory {memory:.0} MB on two");
}
