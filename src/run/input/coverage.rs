//! Whether the input files cover the phase space of the scheme's samples.

use mops_core::hard::import::Extent;
use mops_core::numeric::workers::Workers;

use super::scan::FileScan;
use crate::error::Result;
use crate::settings::Settings;
use crate::warning::CountedWarning;

/// A smaller share of a sample may lie outside the files' events without a warning.
const NEGLIGIBLE: f64 = 0.02;

/// What the files lack for the scheme, and what they have that it cannot use.
pub(super) fn warnings(
    settings: &Settings,
    scans: &[FileScan],
    seed: u64,
    workers: &dyn Workers,
) -> Result<Vec<CountedWarning>> {
    let engine = settings.engine()?;
    let mut notes = Vec::new();
    let mut extents = vec![None::<Extent>; engine.samples() + 1];
    let mut unused = 0;
    for (&(extra, _), sums) in scans.iter().flat_map(|scan| &scan.groups) {
        match extents.get_mut(extra) {
            Some(extent) => extent.get_or_insert(Extent::EMPTY).include(sums.extent),
            None => unused += sums.theirs.count,
        }
    }
    let why = format!(
        "an input event has more than the {} extra partons that `scheme` and `corrected` use, and was left out",
        engine.samples()
    );
    notes.extend(CountedWarning::times(unused, "unused_input", why));
    let all: Vec<_> = extents.iter().map(|extent| extent.unwrap_or(Extent::EMPTY)).collect();
    let outside = if all.len() > 1 { engine.outside(&all, seed, workers) } else { vec![0.0] };
    for (extra, (extent, share)) in extents.iter().zip(outside).enumerate() {
        if extent.is_none() && (extra == 0 || share > 0.0) {
            notes.push(CountedWarning::once(
                "missing_sample",
                format!(
                    "the input has no events with {extra} extra partons, so that sample is missing from the results"
                ),
            ));
        } else if share > NEGLIGIBLE {
            notes.push(CountedWarning::once("empty_region", format!(
                "the input's cuts leave part of the non-shower region empty: about {:.0} % of the + {extra} sample's cross section is missing from the results",
                100.0 * share
            )));
        }
    }
    Ok(notes)
}
