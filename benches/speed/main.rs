//! Speed, as ratios to peers measured in the same run. `benches/run` installs the peer and starts this.
//!
//! Name any of `amplitudes`, `ee-z`, `pp-z`, `pp-tt`, `stages`, `threads`, `files`, `slices`, `pdf-weights` and `python` to
//! measure only those.

mod amplitudes;
mod python;
mod runs;
mod threads;
#[path = "../../tests/common/tilted_set.rs"]
mod tilted_set;

use std::process::{Command, Stdio};

/// CPU microseconds per event of one of Pythia's showers.
fn peer(process: &str, shower: &str) -> f64 {
    script("benches/peer.py", &[process, shower])
}

/// The number that a Python script prints.
fn script(path: &str, arguments: &[&str]) -> f64 {
    let python = std::env::var("MOPS_PYTHON").expect("start this through benches/run");
    let output = Command::new(python).arg(path).args(arguments).stderr(Stdio::inherit()).output().unwrap();
    String::from_utf8(output.stdout).unwrap().trim().parse().expect("the script's number")
}

fn main() {
    let parts: [(&str, fn()); 10] = [
        ("amplitudes", amplitudes::against_madgraph),
        ("ee-z", || runs::against_pythia("ee-z", 300_000)),
        ("pp-z", || runs::against_pythia("pp-z", 100_000)),
        ("pp-tt", || runs::against_pythia("pp-tt", 100_000)),
        ("stages", runs::stages),
        ("threads", threads::scaling),
        ("files", runs::files),
        ("slices", runs::slices),
        ("pdf-weights", runs::pdf_weights),
        ("python", python::against_rust),
    ];
    let is_named = |part: &str| std::env::args().any(|argument| argument == part);
    for (name, measure) in parts {
        if is_named(name) || !parts.iter().any(|part| is_named(part.0)) {
            measure();
        }
    }
}
