//! How a run scales with threads and with events.

use std::time::{Duration, Instant};

use crate::runs::{finish, peak_megabytes, signal, start};

const RUN: &str = "ee-z --set warmup.points=20000";
const EVENTS: u32 = 60_000;

/// The length of a turn for [`EVENTS`] events on one thread. The machine's speed drifts within seconds.
const TURN: Duration = Duration::from_secs(1);

/// Equal runs that go side by side.
#[derive(Clone, Copy)]
struct Group {
    runs: u32,
    threads: u32,
    /// The events of each run, over [`EVENTS`].
    size: u32,
}

const ONE: Group = Group { runs: 1, threads: 1, size: 1 };
const TWO_THREADS: Group = Group { threads: 2, ..ONE };

/// The mean seconds and the peak memory of each group's runs. The groups take turns, and so end at about the same time.
fn in_turns<const N: usize>(groups: [Group; N]) -> [(f64, f64); N] {
    let mut running = groups.map(|group| {
        let runs: Vec<_> = (0..group.runs).map(|_| start(RUN, group.size * EVENTS, group.threads)).collect();
        signal(&runs, "STOP");
        runs
    });
    let mut costs = [(0.0, f64::NAN); N];
    while running.iter().any(|runs| !runs.is_empty()) {
        for ((runs, (seconds, megabytes)), group) in running.iter_mut().zip(&mut costs).zip(groups) {
            signal(runs, "CONT");
            let began = Instant::now();
            let mut counted = Duration::ZERO;
            while !runs.is_empty() && counted < TURN * group.size / group.threads {
                std::thread::sleep(Duration::from_millis(20));
                let before = std::mem::replace(&mut counted, began.elapsed());
                *seconds += counted.abs_diff(before).as_secs_f64() * runs.len() as f64 / f64::from(group.runs);
                *megabytes = runs.iter().map(|run| peak_megabytes(&run.0)).fold(*megabytes, f64::max);
                for run in runs.extract_if(.., |run| run.0.try_wait().unwrap().is_some()) {
                    finish(run);
                }
            }
            signal(runs, "STOP");
        }
    }
    costs
}

/// The best of five rounds, and then a run against one with ten times the events.
pub fn scaling() {
    let rounds = [(); 5].map(|()| in_turns([ONE, TWO_THREADS, Group { runs: 2, ..ONE }]).map(|(seconds, _)| seconds));
    let [one, two, pair] = [0, 1, 2].map(|n| rounds.iter().map(|round| round[n]).fold(f64::INFINITY, f64::min));
    let threads = one / two;
    let processes = 2.0 * one / pair;
    println!("speed-up of two threads {threads:.2}, of two runs {processes:.2}: {:.1} %", 100.0 * threads / processes);
    println!("in each round: {:.1?} %", rounds.map(|[_, two, pair]| 50.0 * pair / two));
    let [(short, small), (long, large)] = in_turns([TWO_THREADS, Group { size: 10, ..TWO_THREADS }]);
    println!("ten times the events: {:.1} times as long, {large:.0} MB for {small:.0} MB", long / short);
}
