//! A warm-up in a file, for the shards of a run and for its restarts.
//!
//! The file is gzip: a line of JSON that says what it belongs to, and then the samplers. It only saves time, so no
//! version reads another's.

use std::io::{BufRead, Read};
use std::path::Path;

use mops_core::numeric::workers::Workers;
use mops_core::run::engine::EventSource;

use super::identity::Identity;
use crate::error::{Error, Result};
use crate::folder;
use crate::generator;
use crate::settings::Settings;

/// In bytes, unpacked.
const LARGEST: u64 = 256 << 20;

const DAMAGED: &str = "is damaged, or no warm-up";

/// Follows the version in the file. It changes whenever the samplers do, as their bounds and yields then no longer hold.
const REVISION: &str = "+3";

/// Reads the file if there is one, from these very samplers; else warms up, and writes it.
pub(crate) fn shared(
    settings: &Settings,
    seed: u64,
    path: Option<&Path>,
    workers: &dyn Workers,
) -> Result<Box<dyn EventSource>> {
    let engine = settings.engine()?;
    let identity = Identity::of(settings, seed);
    let Some(path) = path else { return generator::warm_up(workers, engine, seed) };
    if path.exists() {
        let refuse =
            |why| Error::BadInput(format!("`--warm-up`: {} {why}; remove it, or name another file", path.display()));
        if let Some(saved) = read(&identity, path).map_err(refuse)? {
            return engine.restore(seed, &saved).ok_or_else(|| refuse(DAMAGED.to_owned()));
        }
    }
    let source = generator::warm_up(workers, engine, seed)?;
    let identity = Identity { version: identity.version.clone() + REVISION, ..identity };
    let content = [crate::formats::json_line(&identity)?.into_bytes(), source.saved().unwrap_or_default()].concat();
    let packed =
        crate::event_file::member(content, flate2::Compression::fast()).map_err(Error::system("pack the warm-up"))?;
    // Shards may get here together. Each writes the same bytes under a name of its own.
    let own = path.with_extension(format!(
        "{}-{:x}",
        std::process::id(),
        std::time::UNIX_EPOCH.elapsed().unwrap_or_default().subsec_nanos()
    ));
    folder::replace(&own, &packed)?;
    std::fs::rename(own, path).map_err(Error::system(format!("write {}", path.display())))?;
    Ok(source)
}

/// The saved samplers, or `None` if they are this run's but of another revision.
fn read(wanted: &Identity, path: &Path) -> std::result::Result<Option<Vec<u8>>, String> {
    let mut line = String::new();
    let mut saved = Vec::new();
    let damaged = || DAMAGED.to_owned();
    let file = std::fs::File::open(path).map_err(|error| format!("cannot be read: {error}"))?;
    let mut reader = std::io::BufReader::new(flate2::read::GzDecoder::new(file).take(LARGEST));
    reader.by_ref().take(1 << 20).read_line(&mut line).map_err(|_| damaged())?;
    let found: Identity = serde_json::from_str(&line).map_err(|_| damaged())?;
    let differences = found.differences(wanted);
    if found.version.split('+').next() != Some(&wanted.version) {
        return Err(format!("is from mops {}", found.version));
    } else if !differences.is_empty() {
        return Err(format!("belongs to another run: there {}", differences.join(", and ")));
    }
    reader.read_to_end(&mut saved).map_err(|_| damaged())?;
    Ok(found.version.ends_with(REVISION).then_some(saved))
}
