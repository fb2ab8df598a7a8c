//! Input files whose quarks mix.
//!
//! All states in an event's history have the same element of the mixing matrix. It cancels in every ratio that reweights or
//! showers the event, so the weights keep the file's own matrix, whatever `model.ckm` is.

use std::path::PathBuf;

use crate::error::Result;
use crate::formats::events::{INCOMING, OUTGOING, Record};
use crate::formats::lhe::Reader;
use crate::key::{Ckm, MODEL_CKM};
use crate::settings::Settings;
use crate::warning::CountedWarning;

/// The result of `scan`. If that fails and the files need mixing, the settings get it for a second try, with a note.
pub(super) fn as_needed<T>(
    settings: &mut Settings,
    paths: &[PathBuf],
    scan: impl Fn(&Settings) -> Result<T>,
) -> Result<(T, Option<CountedWarning>)> {
    let error = match scan(settings) {
        Ok(scanned) => return Ok((scanned, None)),
        Err(error) => error,
    };
    let has_mixing = |path: &PathBuf| {
        Reader::open(path)
            .is_ok_and(|mut reader| std::iter::from_fn(|| reader.next().ok()?).any(|record| mixes_quarks(&record)))
    };
    if settings.physics.model.ckm.is_some()
        || !paths.iter().any(has_mixing)
        || settings.assign(MODEL_CKM, Ckm::Pdg).is_err()
    {
        return Err(error);
    }
    let why =
        "the input has quark mixing, so `model.ckm` became `pdg`; the weights keep the input's own matrix".to_owned();
    Ok((scan(settings)?, Some(CountedWarning::once("mixed_input", why))))
}

/// Whether the event turns a quark of one generation into one of another, and is whole otherwise.
fn mixes_quarks(record: &Record) -> bool {
    let mut by_generation = [0; 3];
    for (status, sign) in [(INCOMING, -1), (OUTGOING, 1)] {
        for quark in record.with_status(status).filter(|entry| matches!(entry.id.unsigned_abs(), 1..=6)) {
            by_generation[(quark.id.unsigned_abs() as usize - 1) / 2] += sign * quark.id.signum();
        }
    }
    let has_w = record.with_status(OUTGOING).any(|entry| matches!(entry.id.unsigned_abs(), 12 | 14 | 16 | 24));
    has_w && by_generation != [0; 3] && by_generation.iter().sum::<i32>() == 0
}
