//! What a binding to another language needs: processes that are known only at run time, arrays in place of single events
//! and points, and work that can be watched and stopped. It may change in any release.
//!
//! Numbers that a user types come in as text, so that they are read and refused as at the shell. A [`Note`] is a warning.

#![allow(clippy::missing_errors_doc, reason = "the errors are those of the command line")]

mod columns;
mod histograms;
mod points;
mod run;
mod task;

use mops_core::{Library, Warnings};

pub use self::columns::Columns;
pub use self::histograms::{Histogram, histograms};
pub use self::points::{Tree, history, matrix_elements};
pub use self::run::Run;
pub use self::task::{Progress, Task};
use crate::error::{Error, Parsed, Result};
use crate::settings::{Catalogue, Settings, card, value};
use crate::warning::CountedWarning;

/// The name of a warning, how often it occurred, and what it means.
pub type Note = (String, u64, String);

/// The settings of a process by its name in `L` or its spec, or of the card at this path, with these keys set.
pub fn settings<L: Library>(process: &str, keys: &[(String, String)]) -> Result<Settings> {
    let mut settings = card::or_process(process, &Catalogue::of::<L>())?;
    for (key, value) in keys {
        settings.set(key, value)?;
    }
    Ok(settings)
}

/// The name and the spec of each process of `L`.
#[must_use]
pub fn processes<L: Library>() -> Vec<(&'static str, &'static str)> {
    L::members().into_iter().map(|tables| (tables.name, tables.spec)).collect()
}

/// Reads the argument with this name, which is a number of events.
pub fn event_count(name: &str, text: &str) -> Result<u64> {
    argument(name, text, value::events)
}

/// Reads the argument with this name, which is the number of one event.
pub fn event_number(name: &str, text: &str) -> Result<u64> {
    argument(name, text, value::seed)
}

/// What any work with these settings warns of, and then the `counts` of that work.
fn notes(settings: &Settings, counts: Warnings) -> impl Iterator<Item = CountedWarning> {
    settings.four_flavours_unasked().into_iter().chain(counts.occurred().map(CountedWarning::from))
}

fn note(CountedWarning { name, count, description }: CountedWarning) -> Note {
    (name, count, description)
}

/// Reads the argument with this name.
fn argument<T>(name: &str, text: &str, read: fn(&str) -> Parsed<T>) -> Result<T> {
    read(text).map_err(|why| Error::BadInput(why).at(format!("`{name}`")))
}
