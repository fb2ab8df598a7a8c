//! `summary.json`, and the same facts as text.

use std::fmt::{self, Display};

use mops_core::Warning;
use serde::Serialize;
use serde_json::{Map, Value};

use crate::error::Result;
use crate::quantity::Quantity;

/// The version of the run folder's format.
pub(crate) const FORMAT: u32 = 1;

#[derive(Serialize)]
pub(crate) struct Summary {
    pub format: u32,
    pub version: &'static str,
    pub process: &'static str,
    pub spec: &'static str,
    pub events: u64,
    pub seed: u64,
    pub settings: Map<String, Value>,
    #[serde(rename = "unit")]
    pub quantity: Quantity,
    pub sigma_pb: f64,
    pub sigma_error_pb: f64,
    pub samples: Vec<Sample>,
    pub negative_weight_fraction: f64,
    pub effective_sample_fraction: f64,
    /// Whether a bias makes the weights vary on purpose.
    pub weighted: bool,
    pub warnings: Vec<CountedWarning>,
    pub threads: usize,
    pub cpu_seconds: f64,
    pub wall_seconds: f64,
    pub warm_up_seconds: f64,
}

#[derive(Serialize)]
pub(crate) struct Sample {
    pub extra: usize,
    pub events: u64,
    pub sigma_pb: f64,
    pub sigma_error_pb: f64,
}

#[derive(Serialize)]
pub(crate) struct CountedWarning {
    pub name: &'static str,
    pub count: u64,
    pub description: &'static str,
}

impl From<(Warning, u64)> for CountedWarning {
    fn from((warning, count): (Warning, u64)) -> Self {
        Self { name: warning.name(), count, description: warning.description() }
    }
}

impl Display for CountedWarning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} × {}: {}", self.count, self.name, self.description)
    }
}

impl Summary {
    pub fn json(&self) -> Result<String> {
        serde_json::to_string_pretty(self).map(|text| text + "\n").map_err(super::json_error)
    }

    /// The name, events, cross section and share of each sample, and then of all together.
    pub fn rows(&self) -> impl Iterator<Item = [String; 4]> {
        let row = |name, events: u64, sigma, error| {
            [name, events.to_string(), with_error(sigma, error), format!("{:.2} %", 100.0 * sigma / self.sigma_pb)]
        };
        let name = |extra| if extra == 0 { "Born".to_owned() } else { format!("non-shower + {extra}") };
        let samples = self.samples.iter().map(move |s| row(name(s.extra), s.events, s.sigma_pb, s.sigma_error_pb));
        samples.chain([row("total".to_owned(), self.events, self.sigma_pb, self.sigma_error_pb)])
    }

    pub fn weights(&self) -> String {
        let negative = 100.0 * self.negative_weight_fraction;
        let biased = if self.weighted { "weighted events, as `bias.power` favours hard states: " } else { "" };
        format!(
            "{biased}effective sample fraction {:.4}, negative weights {negative:.3} %",
            self.effective_sample_fraction
        )
    }
}

impl Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{}: {}\n", self.process, self.spec)?;
        let header = ["sample", "events", &self.quantity.heading(), "share"].map(str::to_owned);
        for [name, events, sigma, share] in [header].into_iter().chain(self.rows()) {
            writeln!(f, "{name:<16}{events:>12}{sigma:>28}{share:>11}")?;
        }
        writeln!(f, "\n{}", self.weights())?;
        if self.warnings.is_empty() {
            writeln!(f, "no warnings")?;
        }
        self.warnings.iter().try_for_each(|warning| writeln!(f, "warning: {warning}"))
    }
}

/// A value and its error, both to the error's second digit if that is among the first eight.
pub(crate) fn with_error(value: f64, error: f64) -> String {
    let resolution = error.max(1e-7 * value.abs());
    match (0..=12_u8).find(|&decimals| resolution * 10_f64.powi(decimals.into()) >= 10.0).map(usize::from) {
        Some(decimals) => format!("{value:.decimals$} ± {error:.decimals$}"),
        None if value == 0.0 => "0".to_owned(),
        None => format!("{value:.5e} ± {error:.1e}"),
    }
}
