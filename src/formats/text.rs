//! Small files, read whole.

use std::path::Path;

use super::lines::Lines;
use crate::error::{Error, Result};

/// The most megabytes of text in a card, and in a point list or a PDF grid.
pub(crate) const CARD: usize = 1;
pub(crate) const TABLE: usize = 64;

/// The text of a file, with `\n` for every line ending.
pub(crate) fn read(path: &Path, megabytes: usize) -> Result<String> {
    whole(Lines::open(path)?, megabytes).map_err(|error| error.at(path.display()))
}

/// The text of a file with U+FFFD for what is not UTF-8, where that can only be an author's name or a remark.
pub(crate) fn read_lossily(path: &Path, megabytes: usize) -> Result<String> {
    collect(Lines::open(path)?, megabytes, true).map_err(|error| error.at(path.display()))
}

/// The content of a JSON file that mops has written.
pub(crate) fn read_json<T: serde::de::DeserializeOwned>(path: &Path) -> Result<T> {
    let damaged = |error| Error::BadInput(format!("{} is damaged: {error}", path.display()));
    serde_json::from_str(&read(path, TABLE)?).map_err(damaged)
}

pub(crate) fn whole(lines: Lines, megabytes: usize) -> Result<String> {
    collect(lines, megabytes, false)
}

fn collect(mut lines: Lines, megabytes: usize, is_lossy: bool) -> Result<String> {
    let mut text = String::new();
    while lines.advance()? {
        if !lines.is_valid && !is_lossy {
            return Err(lines.error("this is not UTF-8 text; save the file as UTF-8"));
        } else if text.len() > megabytes << 20 || lines.number > (megabytes as u64) << 16 {
            return Err(lines
                .error(format!("such a file may have at most {megabytes} MB of text, in {} lines", megabytes << 16)));
        }
        text.extend([lines.verbatim(), "\n"]);
    }
    if lines.is_cut_off { Err(lines.error("the gzip data is damaged or cut off")) } else { Ok(text) }
}
