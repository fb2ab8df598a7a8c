//! Speed, as ratios to peers measured in the same run. `benches/run` installs the peer and starts this.
//!
//! Every figure is the best of five rounds, and each round measures everything once, so that a busy spell of the
//! machine cannot favour one side.

use std::hint::black_box;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use mops::Process;
use mops::library::EeZ;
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

fn peer(shower: &str) -> f64 {
    let python = std::env::var("MOPS_PYTHON").expect("start this through benches/run");
    let output =
        Command::new(python).args(["benches/peer.py", "ee-z", shower]).stderr(Stdio::inherit()).output().unwrap();
    String::from_utf8(output.stdout).unwrap().trim().parse().expect("the peer's time")
}

/// The whole call of `mops me`, with its checks of the point and the set-up of the couplings.
fn matrix_element(outgoing: &[i32]) -> f64 {
    let points =
        include_str!("../tests/data/ee-z.jsonl").lines().map(|line| serde_json::from_str::<Point>(line).unwrap());
    let points: Vec<Point> = points.filter(|point| point.outgoing == outgoing).collect();
    let engine = mops_core::engine::engine(EeZ::tables(), &Physics::defaults(EeZ::tables()));
    let start = Instant::now();
    for point in points.iter().cycle().take(EVENTS as usize) {
        black_box(engine.matrix_element(black_box(point)).unwrap());
    }
    1e6 * start.elapsed().as_secs_f64() / f64::from(EVENTS)
}

fn start(folder: &Path, threads: u32, scheme: &str) -> Child {
    let arguments = format!("run ee-z --events {EVENTS} --threads {threads} --set scheme={scheme} --overwrite --out");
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

fn main() {
    let folders = [tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap()];
    let [first, second] = [folders[0].path(), folders[1].path()];
    let seconds = |summary: &Value, key: &str| summary[key].as_f64().unwrap();
    let per_event = |summary: &Value| 1e6 * seconds(summary, "cpu_seconds") / f64::from(EVENTS);

    let mut best = [f64::INFINITY; 8];
    let mut best_amplitudes = [f64::INFINITY; MADGRAPH.len()];
    let mut memory = f64::NAN;
    for _ in 0..ROUNDS {
        let (pythia, vincia) = (peer("simple"), peer("vincia-global"));
        for (best, (outgoing, _)) in best_amplitudes.iter_mut().zip(MADGRAPH) {
            *best = best.min(matrix_element(outgoing));
        }
        let (plain, _) = finish(start(first, 1, "shower"), first);
        let (one, _) = finish(start(first, 1, "mops+unordered"), first);
        let (two, megabytes) = finish(start(first, 2, "mops+unordered"), first);
        let pair = [first, second].map(|folder| (start(folder, 1, "mops+unordered"), folder));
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
    println!("Pythia's default shower {pythia:.1} µs, Vincia's global shower {vincia:.1} µs per event");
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
