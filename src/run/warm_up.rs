//! A warm-up in a file, for the shards of a run and for its restarts.
//!
//! The file is gzip: a line of JSON that says what it belongs to, and then the samplers. It only saves time, so no
//! version reads another's.
//!
//! The saved bounds and yields normalise every event, and hold only for the code and the PDFs that found them. So the
//! file has a fingerprint, which whoever reads it computes again: a checksum of the program, and the first events that
//! the samplers make. If either differs, the warm-up is redone.

use std::fs::File;
use std::io::{BufRead, Read};
use std::path::Path;

use mops_core::numeric::workers::Workers;
use mops_core::run::engine::EventSource;
use serde::{Deserialize, Serialize};

use super::identity::Identity;
use crate::error::{Error, Parsed, Result};
use crate::settings::Settings;
use crate::{event_file, executable, folder, formats, generator};

/// The largest size of an unpacked file, in bytes.
const LARGEST: u64 = 256 << 20;

const DAMAGED: &str = "is damaged, or no warm-up";

/// The first line of the file.
#[derive(Deserialize, Serialize)]
struct Header {
    #[serde(flatten)]
    identity: Identity,
    /// Early files have none, and are redone.
    fingerprint: Option<Fingerprint>,
}

/// What shows whether saved samplers still mean what they meant when they were saved.
#[derive(Deserialize, Serialize)]
struct Fingerprint {
    /// The CRC-32 of the executable, if that can be read. It moves with any change of the code, even one to a sample
    /// that is too small to show in a few events.
    program: Option<u32>,
    /// `Σ |p_z|` over the partons of each of the first events. It moves with what lies outside the executable, such as
    /// a PDF set that has kept its name.
    events: Vec<f64>,
}

/// The number of events in a fingerprint.
const FINGERPRINT_EVENTS: u64 = 100;

/// The relative difference between two fingerprints that is put down to another CPU's rounding. If rounding does more,
/// as when it turns a veto, the only cost is the time of a warm-up.
const ROUNDING: f64 = 1e-6;

fn program_checksum() -> Option<u32> {
    let mut reader = flate2::CrcReader::new(File::open(executable::code().ok()?).ok()?);
    std::io::copy(&mut reader, &mut std::io::sink()).ok()?;
    Some(reader.crc().sum())
}

/// The numbers of [`Fingerprint::events`].
fn first_events(source: &dyn EventSource) -> Vec<f64> {
    let mut sums = Vec::new();
    source.generate(0..FINGERPRINT_EVENTS, &mut |event| {
        sums.push(event.partons.iter().map(|parton| parton.momentum[3].abs()).sum());
    });
    sums
}

fn agree_within_rounding(ours: &[f64], theirs: &[f64]) -> bool {
    ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| (a - b).abs() <= ROUNDING * a.max(*b))
}

/// Restores the samplers from the file at `path` if it has the present fingerprint. Otherwise warms up, and saves that.
///
/// A file that belongs to another run or version is refused, and left alone.
pub(crate) fn shared(
    settings: &Settings,
    seed: u64,
    path: Option<&Path>,
    workers: &dyn Workers,
) -> Result<Box<dyn EventSource>> {
    let warm_up = || generator::warm_up(workers, settings, seed);
    let Some(path) = path else { return warm_up() };
    // Settings that clash are reported before anything is said of the file.
    let engine = settings.engine()?;
    let refuse =
        |why| Error::BadInput(format!("`--warm-up`: {} {why}; remove it, or name another file", path.display()));
    let identity = Identity::of(settings, seed);
    let program = program_checksum();
    let saved = path.exists().then(|| read(&identity, path)).transpose().map_err(refuse)?;
    if let Some((Header { fingerprint: Some(stored), .. }, samplers)) = saved
        && stored.program == program
    {
        let source = engine.restore(seed, &samplers).ok_or_else(|| refuse(DAMAGED.to_owned()))?;
        if agree_within_rounding(&first_events(&*source), &stored.events) {
            return Ok(source);
        }
    }
    let source = warm_up()?;
    let fingerprint = Some(Fingerprint { program, events: first_events(&*source) });
    write(path, &Header { identity, fingerprint }, &source.saved().unwrap_or_default())?;
    Ok(source)
}

/// The header and the samplers of a file that belongs to the `wanted` run, or why it does not.
fn read(wanted: &Identity, path: &Path) -> Parsed<(Header, Vec<u8>)> {
    let file = File::open(path).map_err(|error| format!("cannot be read: {error}"))?;
    let mut reader = std::io::BufReader::new(flate2::read::GzDecoder::new(file).take(LARGEST));
    let mut line = String::new();
    reader.by_ref().take(1 << 20).read_line(&mut line).map_err(|_| DAMAGED)?;
    let header: Header = serde_json::from_str(&line).map_err(|_| DAMAGED)?;
    let found = &header.identity;
    // Early files have a suffix like `+3` on their version.
    if found.version.split('+').next() != Some(&wanted.version) {
        return Err(format!("is from mops {}", found.version));
    }
    let differences = found.differences(wanted);
    if !differences.is_empty() {
        return Err(format!("belongs to another run: there {}", differences.join(", and ")));
    }
    let mut samplers = Vec::new();
    reader.read_to_end(&mut samplers).map_err(|_| DAMAGED)?;
    Ok((header, samplers))
}

fn write(path: &Path, header: &Header, samplers: &[u8]) -> Result<()> {
    let content = [formats::json_line(header)?.as_bytes(), samplers].concat();
    let packed = event_file::member(content, flate2::Compression::fast()).map_err(Error::system("pack the warm-up"))?;
    // Shards may get here together. Each writes the same bytes under a name of its own.
    let nanoseconds = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().subsec_nanos();
    let own = path.with_extension(format!("{}-{nanoseconds:x}", std::process::id()));
    folder::replace(&own, &packed)?;
    std::fs::rename(own, path).map_err(Error::system(format!("write {}", path.display())))
}
