//! The Python package against the command and the Rust interface. All times are CPU times on one thread.

use cpu_time::ThreadTime;
use mops::library::EeZ;
use mops::typenum::{U1, U3};
use mops::{MatrixElement, Rambo, Settings};

use crate::runs::{finish, start};

const POINTS: usize = 100_000;
const ENERGY: f64 = 91.188;

fn package(words: &str) -> f64 {
    crate::script("benches/package.py", &words.split(' ').collect::<Vec<_>>())
}

/// The median and the range of a ratio over some rounds.
fn in_rounds(rounds: usize, ratio: impl Fn() -> f64) -> String {
    let mut ratios: Vec<_> = (0..rounds).map(|_| ratio()).collect();
    ratios.sort_by(f64::total_cmp);
    format!("{:.2} ({:.2} to {:.2})", ratios[rounds / 2], ratios[0], ratios[rounds - 1])
}

/// The two go side by side. A run of one event has the time of the shell's warm-up, which is left out.
fn sample(process: &str, key: &str, events: u32) {
    let words = format!("{process} --set {key}");
    let ratio = in_rounds(5, || {
        let warm_up = 1e-6 * finish(start(&words, 1, 1)).per_event;
        let shell = start(&words, events + 1, 1);
        let python = package(&format!("sample {events} {process} {key}"));
        python / (1e-6 * finish(shell).per_event * f64::from(events + 1) - warm_up)
    });
    println!("{process}, {key}: `sample` takes {ratio} times the shell's time per event");
}

fn matrix_element<const K: usize>(ids: [i32; K], squared: impl Fn([i32; K], [[f64; 4]; K]) -> f64) {
    let beams = [1.0, -1.0].map(|sign| [ENERGY / 2.0, 0.0, 0.0, sign * ENERGY / 2.0]);
    let with_beams = |outgoing: Vec<[f64; 4]>| [&beams[..], &outgoing].concat().try_into().unwrap();
    let points: Vec<[[f64; 4]; K]> = Rambo::new(ENERGY, K - 2, 1).unwrap().take(POINTS).map(with_beams).collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    let bytes: Vec<u8> = points.as_flattened().as_flattened().iter().flat_map(|value| value.to_ne_bytes()).collect();
    std::fs::write(&file, bytes).unwrap();
    let words = format!("matrix_element {} {}", file.path().display(), ids.map(|id| id.to_string()).join(" "));
    let ratio = in_rounds(21, || {
        let began = ThreadTime::now();
        std::hint::black_box(points.iter().map(|&point| squared(ids, point)).collect::<Vec<_>>());
        let rust = began.elapsed().as_secs_f64();
        package(&words) / rust
    });
    println!("{ids:?}: `matrix_element` takes {ratio} times Rust's time on {POINTS} points");
}

pub fn against_rust() {
    sample("ee-z", "scheme=shower", 500_000);
    sample("ee-z", "corrected=3", 50_000);
    sample("pp-z", "corrected=1", 100_000);

    let settings = Settings::of::<EeZ>();
    let one_gluon = MatrixElement::<EeZ, U1>::new(&settings).unwrap();
    matrix_element([-11, 11, 2, -2, 21], |ids, point| one_gluon.squared(ids, point).unwrap());
    let three_gluons = MatrixElement::<EeZ, U3>::new(&settings).unwrap();
    matrix_element([-11, 11, 2, -2, 21, 21, 21], |ids, point| three_gluons.squared(ids, point).unwrap());

    let [few, many] = [20, 200].map(|count| package(&format!("batches {count} ee-z scheme=shower")));
    println!("20 batches take {few:.0} MB, and 200 take {many:.0} MB");
}
