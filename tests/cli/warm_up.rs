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
