//! A saved warm-up is used only if this program would have found the same one.

use std::io::{Read, Write};

use serde_json::Value;

use crate::support::*;

/// The header of the file `saved`, and the samplers that follow it.
fn read_saved(sandbox: &Sandbox) -> (Value, Vec<u8>) {
    let mut bytes = Vec::new();
    let file = std::fs::File::open(sandbox.path("saved")).unwrap();
    flate2::read::GzDecoder::new(file).read_to_end(&mut bytes).unwrap();
    let samplers = bytes.split_off(bytes.iter().position(|&byte| byte == b'\n').unwrap() + 1);
    (serde_json::from_slice(&bytes).unwrap(), samplers)
}

fn write_saved(sandbox: &Sandbox, header: &Value, samplers: &[u8]) {
    let mut file = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    writeln!(file, "{header}").unwrap();
    file.write_all(samplers).unwrap();
    sandbox.write("saved", file.finish().unwrap());
}

/// A sandbox with the warm-up of these settings in the file `saved`.
fn warmed_up(settings: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.mops(&format!("warm-up {settings} --out saved"));
    sandbox
}

#[test]
fn one_from_another_version_is_refused() {
    let sandbox = warmed_up(SMALL);
    let (mut header, samplers) = read_saved(&sandbox);
    header["version"] = "0.0.1".into();
    write_saved(&sandbox, &header, &samplers);
    sandbox.refuses(&format!("run {SMALL} --events 10 --warm-up saved --out run"), &["saved", "is from mops 0.0.1"]);
}

#[test]
fn one_with_no_fingerprint_is_made_anew() {
    let sandbox = warmed_up(SMALL);
    let current = read_saved(&sandbox);
    let mut header = current.0.clone();
    header.as_object_mut().unwrap().remove("fingerprint").unwrap();
    header["version"] = concat!(env!("CARGO_PKG_VERSION"), "+3").into();
    write_saved(&sandbox, &header, &[]);
    sandbox.mops(&format!("run {SMALL} --events 10 --warm-up saved --out run"));
    assert!(read_saved(&sandbox) == current);
}

/// The samplers are left out, so a run that read them would fail.
#[test]
fn one_from_another_build_is_made_anew() {
    let sandbox = warmed_up(SMALL);
    let current = read_saved(&sandbox);
    let mut header = current.0.clone();
    let checksum = &mut header["fingerprint"]["program"];
    *checksum = (checksum.as_u64().unwrap() ^ 1).into();
    write_saved(&sandbox, &header, &[]);
    sandbox.mops(&format!("run {SMALL} --events 10 --warm-up saved --out run"));
    assert!(read_saved(&sandbox) == current);
}

/// A warm-up of other physics that claims this run's settings is what any unnoticed change leaves behind.
#[test]
fn one_from_other_samplers_is_made_anew() {
    let sandbox = warmed_up(SMALL);
    let current = read_saved(&sandbox);
    for change in ["ceiling=0.5", "alphas.mz=0.131", "model.z_width=3"] {
        let (mut header, samplers) = read_saved(&warmed_up(&format!("{SMALL} --set {change}")));
        assert!(header["fingerprint"] != current.0["fingerprint"], "{change}");
        header["settings"] = current.0["settings"].clone();
        write_saved(&sandbox, &header, &samplers);
        sandbox.mops(&format!("run {SMALL} --events 10 --warm-up saved --out run --overwrite"));
        assert!(read_saved(&sandbox) == current, "{change}");
    }
}

#[test]
fn one_that_differs_by_rounding_is_used() {
    let sandbox = warmed_up(SMALL);
    let (mut header, samplers) = read_saved(&sandbox);
    for sum in header["fingerprint"]["events"].as_array_mut().unwrap() {
        *sum = (number(sum) * (1.0 + 1e-9)).into();
    }
    write_saved(&sandbox, &header, &samplers);
    sandbox.mops(&format!("run {SMALL} --events 10 --warm-up saved --out run"));
    assert!(read_saved(&sandbox) == (header, samplers));
}

/// With no mass window the grid must find the Z's peak. A long warm-up has an error of 0.3 %, and the shortest of under 3 %.
#[test]
fn the_shortest_warm_up_finds_the_born_cross_section() {
    let sandbox = Sandbox::new();
    let run = |points: u32, seed: u32| {
        let keys = format!("--set sqrt_s=13600 --set corrected=0 --set warmup.points={points} --seed {seed}");
        sandbox.mops(&format!("run 'p p -> Z -> mu+ mu-' {keys} --events 1 --out run --overwrite"));
        sandbox.summary("run")
    };
    let long = run(50_000, 100);
    for seed in 1..=8 {
        let (pull, error) = pull(&run(1000, seed), &long);
        assert!(pull.abs() < 4.0 && error < 0.03, "seed {seed}: {pull} {error}");
    }
}

#[test]
fn a_warm_up_that_a_few_points_dominate_is_warned_of() {
    let sandbox = Sandbox::new();
    let run = "run pp-z --set scheme=shower --set cutoff=5 --set warmup.points=5000 --events 1";
    sandbox.mops(&format!("{run} --set cuts.lepton_pt_min=70 --out rare"));
    sandbox.mops(&format!("{run} --out uncut"));
    assert_eq!(["rare", "uncut"].map(|run| sandbox.count(run, "imprecise_warm_up")), [1, 0]);
}
