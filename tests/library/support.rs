//! What the tests share.

use std::path::Path;
use std::process::Command;

use mops::analysis::anti_kt_jets;
use mops::{Estimate, Event, Generator, Process, Settings, process};
use mops_core::run::engine::{Engine, Variable};
use mops_core::run::tally::Moments;
use mops_core::setup::context::Setup;
use mops_core::setup::physics::Physics;

process! { pub FourMore: e+ e- -> Z -> q qbar + up to 4 j }

pub const W_MASS: f64 = 80.419_002_445_756_16;

/// With a short warm-up.
pub fn settings<P: Process>(keys: &[(&str, &str)]) -> Settings {
    let mut settings = Settings::of::<P>();
    for (key, value) in [&[("warmup.points", "10000")], keys].concat() {
        settings.set(key, value).unwrap();
    }
    settings
}

pub fn generator<P: Process>(keys: &[(&str, &str)]) -> Generator {
    Generator::new(&settings::<P>(keys), 1).unwrap()
}

/// For single points, at MadGraph's αs.
pub fn engine<P: Process>() -> Box<dyn Engine> {
    let physics = Physics::defaults(P::tables()).with(|own| own.alphas.mz = 0.118);
    (Variable::built_in()[0].engine)(Setup::new(P::tables(), &physics, None))
}

/// What the `mops` command prints when it runs in this folder.
pub fn shell(folder: &Path, arguments: &str) -> String {
    let command = Command::new(env!("CARGO_BIN_EXE_mops")).current_dir(folder).args(arguments.split(' ')).output();
    let output = command.unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The text of a gzipped file.
pub fn unzipped(path: impl AsRef<Path>) -> String {
    std::io::read_to_string(flate2::read::MultiGzDecoder::new(std::fs::File::open(path).unwrap())).unwrap()
}

/// The cross section and its error in the header of a Les Houches file, and the nominal weight of each event.
pub fn lhe_weights(text: &str) -> ([f64; 2], Vec<f64>) {
    let number = |block: &str, line: usize, word: usize| -> f64 {
        block.lines().nth(line).unwrap().split_whitespace().nth(word).unwrap().parse().unwrap()
    };
    let init = text.split_once("<init>\n").unwrap().1;
    (
        [0, 1].map(|word| number(init, 1, word)),
        text.split("<event>\n").skip(1).map(|event| number(event, 0, 2)).collect(),
    )
}

/// A line of the files of MadGraph's points.
#[derive(serde::Deserialize)]
pub struct Reference {
    pub incoming: Vec<i32>,
    pub outgoing: Vec<i32>,
    pub momenta: Vec<[f64; 4]>,
    pub me2: f64,
}

pub fn references(lines: &str) -> impl Iterator<Item = Reference> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap())
}

#[allow(clippy::cast_possible_truncation, reason = "rounding is the purpose")]
pub fn in_f32(momentum: [f64; 4]) -> [f32; 4] {
    momentum.map(|component| component as f32)
}

/// The message of a result that must be an error about bad input.
pub fn refusal<T>(result: Result<T, mops::Error>) -> String {
    match result {
        Err(mops::Error::BadInput(message)) => message,
        Err(other) => panic!("the error is not about bad input: {other}"),
        Ok(_) => panic!("there is no error"),
    }
}

/// The cross section of the events that `selects` picks, with the weight at this position among all named ones. The error
/// has their scatter, and the one that they share from the warm-up.
pub fn selected(generator: &Generator, events: &[Event], weight: usize, selects: impl Fn(&Event) -> bool) -> Estimate {
    let of = |event: &Event| if weight == 0 { event.weight } else { event.variations[weight - 1] };
    let weights: Moments = events.iter().map(|event| if selects(event) { of(event) } else { 0.0 }).collect();
    let Estimate { value, error } = weights.mean();
    let total = generator.cross_section();
    Estimate { value, error: error.hypot(value * total.error / total.value) }
}

/// Asserts that two cross sections differ by less than the share `allowed` plus three errors, and that the error of their
/// ratio is under `precision`.
#[track_caller]
pub fn assert_close(what: &str, found: Estimate, expected: Estimate, allowed: f64, precision: f64) {
    let ratio = found.value / expected.value;
    let error = ratio * (found.error / found.value).hypot(expected.error / expected.value);
    println!("{what}: {:.4e} pb, which is {ratio:.4} ± {error:.4} of what is expected", found.value);
    assert!((ratio - 1.0).abs() < allowed + 3.0 * error && error < precision, "{what}");
}

/// The four-momentum of all colourless particles together.
pub fn boson(event: &Event) -> [f64; 4] {
    [0, 1, 2, 3].map(|mu| event.colourless.iter().map(|particle| particle.momentum[mu]).sum())
}

pub fn pt([_, x, y, _]: [f64; 4]) -> f64 {
    x.hypot(y)
}

/// The anti-kT jets with R = 0.4 above 30 GeV.
pub fn jets(event: &Event) -> Vec<[f64; 4]> {
    anti_kt_jets(&event.partons.iter().map(|parton| parton.momentum).collect::<Vec<_>>(), 0.4, 30.0)
}
