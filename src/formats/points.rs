//! Lists of phase-space points, one JSON object a line.

use std::path::Path;

use mops_core::setup::point::{Point, PointError};

use super::text;
use crate::error::{Error, Result};

/// The results of `evaluate` on every point of a file, or the first fault with its line.
pub(crate) fn evaluate<T>(
    path: &Path,
    mut evaluate: impl FnMut(&Point) -> std::result::Result<T, PointError>,
) -> Result<Vec<T>> {
    let text = text::read(path, text::TABLE)?;
    let lines =
        text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty() && !line.trim_start().starts_with('#'));
    let result = |(line, number): (&str, usize)| {
        let result = parse(line).and_then(|point| evaluate(&point).map_err(|error| error.to_string()));
        result.map_err(|why| Error::BadInput(format!("{}: line {number}: {why}", path.display())))
    };
    let results: Vec<T> = lines.map(result).collect::<Result<_>>()?;
    if results.is_empty() { Err(Error::BadInput(format!("{} holds no points", path.display()))) } else { Ok(results) }
}

fn parse(line: &str) -> std::result::Result<Point, String> {
    serde_json::from_str(&line.to_ascii_lowercase()).map_err(|error| {
        // The parser sees a single line, so its own line number would mislead.
        let why = error.to_string().replace(" at line 1 column ", " at column ");
        format!(r#"{why}; a point is one line like {{"incoming": [ids], "outgoing": [ids], "momenta": [[E, px, py, pz], …]}}"#)
    })
}
