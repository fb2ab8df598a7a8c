//! The files that mops reads and writes.

pub(crate) mod lhapdf;
pub(crate) mod points;
pub(crate) mod summary;
pub(crate) mod text;
pub(crate) mod yoda;

use crate::error::{Error, Result};

/// JSON on one line.
pub(crate) fn json_line(value: &impl serde::Serialize) -> Result<String> {
    serde_json::to_string(value).map(|line| line + "\n").map_err(json_error)
}

fn json_error(error: serde_json::Error) -> Error {
    Error::system("write JSON")(error.into())
}
