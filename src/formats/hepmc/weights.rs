//! The names of the weights, and which is the nominal one.

use crate::error::Parsed;
use crate::formats::limits::MOST_WEIGHTS;

/// What Rivet takes for the nominal weight, in any letter case, unless one has the empty name.
const NOMINAL: [&str; 4] = ["Weight", "0", "Default", "Nominal"];

/// The names in a line `N 2 "a" "b c"`.
pub(super) fn quoted_names(line: &str) -> Vec<String> {
    line.split('"').skip(1).step_by(2).take(MOST_WEIGHTS + 1).map(|name| name.trim().to_owned()).collect()
}

/// Undoes the escapes of `Asciiv3`, which writes a line break as `\|`, and a backslash twice.
pub(super) fn unescape(text: &str) -> String {
    text.split("\\\\").map(|part| part.replace("\\|", "\n")).collect::<Vec<_>>().join("\\")
}

/// The names in a line `W a\|b c`, for events with so many weights. Some programs part the names by spaces instead.
pub(super) fn listed_names(list: &str, weights: usize) -> Vec<String> {
    let text = unescape(list);
    let names: Vec<_> = if text.split_whitespace().count() == weights && text.split('\n').count() != weights {
        text.split_whitespace().collect()
    } else {
        text.split('\n').take(MOST_WEIGHTS + 1).map(str::trim).collect()
    };
    names.into_iter().map(str::to_owned).collect()
}

/// The weights of a listing.
pub(super) struct Names {
    /// The names, in the file's order.
    all: Vec<String>,
    /// The index of the nominal weight, if a name shows it. The first stands in otherwise.
    nominal: Option<usize>,
}

impl Names {
    /// Takes the names of a listing with so many weights. Weights with no names are called by their indices.
    pub fn new(mut all: Vec<String>, weights: usize) -> Self {
        if all.is_empty() {
            all = (0..weights).map(|n| if n == 0 { String::new() } else { n.to_string() }).collect();
        }
        let is_nominal = |name: &String| NOMINAL.iter().any(|nominal| name.eq_ignore_ascii_case(nominal));
        let nominal = all.iter().position(String::is_empty).or_else(|| all.iter().position(is_nominal));
        Self { all, nominal }
    }

    pub fn nominal(&self) -> usize {
        self.nominal.unwrap_or(0)
    }

    /// The name of the weight that stands in for the nominal one, if there was a choice and no name made it.
    pub fn guessed(&self) -> Option<&str> {
        (self.nominal.is_none() && self.all.len() > 1).then(|| self.all[0].as_str())
    }

    /// The names, with the nominal one first.
    pub fn ordered(&self) -> Vec<String> {
        let mut names: Vec<_> =
            self.all.iter().map(|name| if name.is_empty() { "nominal" } else { name }.to_owned()).collect();
        names[..=self.nominal()].rotate_right(1);
        names
    }

    /// Moves an event's nominal weight to the front. In `IO_GenEvent` each event has `own` names, which must be the
    /// file's.
    pub fn order(&self, weights: &mut [f64], own: &[String]) -> Parsed<()> {
        if weights.len() != self.all.len() {
            return Err(format!("it has {} weights, and the file has {} names", weights.len(), self.all.len()));
        } else if !own.is_empty() && own != self.all {
            return Err("its weights have other names than those of the first event".to_owned());
        }
        weights[..=self.nominal()].rotate_right(1);
        Ok(())
    }
}
