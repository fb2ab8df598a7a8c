//! Limits on the size of an event file's parts, so that a damaged file cannot use up the memory.

use super::lines::Lines;
use crate::error::Result;

/// The most particles in an event.
pub(super) const MOST_PARTICLES: usize = 100_000;

/// The most megabytes of text in a header or in one event.
const MOST_MEGABYTES: usize = 64;

/// The most named weights.
pub(super) const MOST_WEIGHTS: usize = 10_000;

/// Counts the text of a header or an event against its limit.
#[derive(Default)]
pub(super) struct SizeLimit(usize);

impl SizeLimit {
    /// Moves to the next line, and says whether there is one, unless the limit is used up.
    pub fn advance(&mut self, lines: &mut Lines) -> Result<bool> {
        // A line is worth its cost even if it is empty.
        self.0 += lines.verbatim().len() + 16;
        if self.0 > MOST_MEGABYTES << 20 {
            return Err(lines.error(format!("a header or an event may have at most {MOST_MEGABYTES} MB")));
        }
        lines.advance()
    }
}
