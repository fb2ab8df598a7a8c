//! The files that mops reads and writes.

pub(crate) mod events;
pub(crate) mod hepmc;
pub(crate) mod lhapdf;
pub(crate) mod lhe;
mod limits;
pub(crate) mod lines;
pub(crate) mod points;
pub(crate) mod slice;
pub(crate) mod summary;
pub(crate) mod text;
pub(crate) mod yoda;

use crate::error::{Error, Parsed, Result, shortened};

/// JSON on one line.
pub(crate) fn json_line(value: &impl serde::Serialize) -> Result<String> {
    serde_json::to_string(value).map(|line| line + "\n").map_err(json_error)
}

/// A finite number, also in Fortran's forms `1.5D+02` and, for an exponent of three digits, `0.15-100`.
fn number(word: &str) -> Parsed<f64> {
    let value = word.parse::<f64>().or_else(|_| match word.split_at_checked(word.len().saturating_sub(4)) {
        Some((digits, exponent))
            if digits.ends_with(|c: char| c.is_ascii_digit())
                && digits.contains('.')
                && exponent.starts_with(['+', '-']) =>
        {
            format!("{digits}e{exponent}").parse()
        }
        _ => word.replace(['d', 'D'], "e").parse(),
    });
    value.ok().filter(|value| value.is_finite()).ok_or_else(|| format!("`{}` is not a finite number", shortened(word)))
}

fn integer<T: std::str::FromStr>(word: &str) -> Parsed<T> {
    word.parse().map_err(|_| format!("`{}` is not a whole number in range", shortened(word)))
}

/// Text as it may stand in XML, SVG or HTML, within quotes too.
pub(crate) fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}

pub(crate) fn json_error(error: serde_json::Error) -> Error {
    Error::system("write JSON")(error.into())
}
