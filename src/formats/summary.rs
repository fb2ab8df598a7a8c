//! `summary.json`, and the same facts as text.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::lhapdf::ErrorSet;
use crate::error::Result;
use crate::quantity::Quantity;
use crate::warning::CountedWarning;

/// The version of the run folder's format.
pub(crate) const FORMAT: u32 = 1;

/// The content of `summary.json`.
#[derive(Clone, Default, Deserialize, Serialize)]
pub(crate) struct Summary {
    pub format: u32,
    pub version: String,
    pub process: String,
    pub spec: String,
    pub events: u64,
    pub seed: u64,
    /// Which of how many parts of a run this is, unless it is the whole.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shards: Option<Shards>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub input: Vec<InputFile>,
    pub settings: Map<String, Value>,
    #[serde(rename = "unit")]
    pub quantity: Quantity,
    pub sigma_pb: f64,
    pub sigma_error_pb: f64,
    pub samples: Vec<Sample>,
    /// The flat factor on every weight, and the part of the cross section from non-shower states. Events that were read
    /// from a file have neither.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub normalisation_factor: Option<f64>,
    /// The relative error that a run with cuts has from that factor.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub normalisation_error: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub non_shower_share: Option<f64>,
    /// The mean of each weight, the nominal one first.
    pub weights: Vec<Weight>,
    /// The PDF set whose members have weights, and the uncertainty of the cross section that they give.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pdf_uncertainty: Option<PdfUncertainty>,
    pub negative_weight_fraction: f64,
    pub effective_sample_fraction: f64,
    /// Whether the weights vary on purpose.
    pub weighted: bool,
    /// Whether the folder has the runs of the band.
    pub band: bool,
    /// Whether the events have no shower.
    pub tree_level: bool,
    pub warnings: Vec<CountedWarning>,
    /// The run card, if the events have cuts and so may be a slice.
    #[serde(skip)]
    pub card_with_cuts: Option<String>,
    #[serde(flatten)]
    pub cost: Cost,
}

/// The time that a run took, over all its sittings and shards.
#[derive(Clone, Copy, Default, Deserialize, Serialize)]
pub(crate) struct Cost {
    pub threads: usize,
    pub cpu_seconds: f64,
    pub wall_seconds: f64,
    pub warm_up_seconds: f64,
}

impl std::ops::Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            threads: self.threads.max(other.threads),
            cpu_seconds: self.cpu_seconds + other.cpu_seconds,
            wall_seconds: self.wall_seconds + other.wall_seconds,
            warm_up_seconds: self.warm_up_seconds + other.warm_up_seconds,
        }
    }
}

/// Some of the equal parts of a run.
#[derive(Clone, PartialEq, Eq, Deserialize, Serialize)]
pub(crate) struct Shards {
    pub indices: Vec<u64>,
    pub of: u64,
}

#[derive(Clone, PartialEq, Deserialize, Serialize)]
pub(crate) struct InputFile {
    pub path: String,
    /// The number of whole events in the file.
    pub events: u64,
    /// The number of events that are left after vetoes and losses.
    pub kept: u64,
    /// The cross section as the file has it.
    pub sigma_pb: f64,
    /// Among several files: the process that it is a sample of, from 1. Samples of one are averaged, and processes add.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub process: Option<usize>,
}

/// The cross section for one named weight.
#[derive(Clone, Deserialize, Serialize)]
pub(crate) struct Weight {
    pub name: String,
    pub sigma_pb: f64,
    pub sigma_error_pb: f64,
}

/// The range of the cross section that the members of a PDF set give.
#[derive(Clone, Deserialize, Serialize)]
pub(crate) struct PdfUncertainty {
    #[serde(flatten)]
    pub set: ErrorSet,
    pub low_pb: f64,
    pub high_pb: f64,
}

impl PdfUncertainty {
    /// `None` if there is no set, or the weights lack some of its members.
    pub fn of(set: Option<&ErrorSet>, weights: &[Weight]) -> Option<Self> {
        let sigma = |name: String| Some(weights.iter().find(|weight| weight.name == name)?.sigma_pb);
        let [low_pb, high_pb] = set?.band(&set?.weight_names().map(sigma).collect::<Option<Vec<_>>>()?)?;
        Some(Self { set: set?.clone(), low_pb, high_pb })
    }
}

/// The events whose hard states have `extra` more partons than the Born.
#[derive(Clone, Deserialize, Serialize)]
pub(crate) struct Sample {
    pub extra: usize,
    pub events: u64,
    pub sigma_pb: f64,
    pub sigma_error_pb: f64,
}

impl Summary {
    pub fn json(&self) -> Result<String> {
        serde_json::to_string_pretty(self).map(|text| text + "\n").map_err(super::json_error)
    }

    /// The name, events, cross section and share of each sample, and then of all together.
    pub fn rows(&self) -> impl Iterator<Item = [String; 4]> {
        let row = |name, events: u64, sigma, error| {
            let share =
                if self.sigma_pb == 0.0 { "–".to_owned() } else { format!("{:.2} %", 100.0 * sigma / self.sigma_pb) };
            [name, events.to_string(), with_error(sigma, error), share]
        };
        let kind = match self.settings.get("scheme").and_then(Value::as_str) {
            _ if self.tree_level => "tree-level",
            Some("ckkwl") => "merged",
            _ => "non-shower",
        };
        let name = move |extra| if extra == 0 { "Born".to_owned() } else { format!("{kind} + {extra}") };
        let samples = self.samples.iter().map(move |s| row(name(s.extra), s.events, s.sigma_pb, s.sigma_error_pb));
        samples.chain([row("total".to_owned(), self.events, self.sigma_pb, self.sigma_error_pb)])
    }

    /// The non-shower share and the normalisation factor in words, if this is the summary of a run.
    pub fn normalisation(&self) -> Option<String> {
        let share = 100.0 * self.non_shower_share?;
        let factor = self.normalisation_factor?;
        let factor = if (0.01..1e4).contains(&factor) { format!("{factor:.4}") } else { format!("{factor:.4e}") };
        Some(format!("non-shower share {share:.2} %, normalisation factor {factor}"))
    }

    /// How several input files were combined, in words.
    pub fn combination(&self) -> Option<&'static str> {
        let processes = self.input.iter().filter_map(|file| file.process).max()?;
        Some(match processes {
            1 => "the files were averaged, as samples of one process",
            _ if processes == self.input.len() => "the samples were added, as different processes or slices",
            _ => "the samples of each process were averaged, and the processes added",
        })
    }

    /// The named weights but for those of a PDF set's members, the nominal one first.
    pub fn other_weights(&self) -> &[Weight] {
        let members = self.pdf_uncertainty.as_ref().map_or(0, |uncertainty| uncertainty.set.members.into());
        &self.weights[..self.weights.len().saturating_sub(members)]
    }

    /// The PDF uncertainty of the cross section in words, if the events have weights for it.
    pub fn pdf_uncertainty(&self) -> Option<String> {
        let PdfUncertainty { set, low_pb, high_pb } = self.pdf_uncertainty.as_ref()?;
        let [low, high] = [low_pb, high_pb].map(|end| 100.0 * (end / self.sigma_pb - 1.0));
        Some(format!(
            "PDF uncertainty {low:+.2} % to {high:+.2} %, from {} members of {}",
            set.members,
            set.description()
        ))
    }

    pub fn weights(&self) -> String {
        let negative = 100.0 * self.negative_weight_fraction;
        let biased = if self.weighted { "weighted events: " } else { "" };
        format!(
            "{biased}effective sample fraction {:.4}, negative weights {negative:.3} %",
            self.effective_sample_fraction
        )
    }
}

impl Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{}: {}\n", self.process, self.spec)?;
        let header = ["sample", "events", &self.quantity.column_title(), "share"].map(str::to_owned);
        for [name, events, sigma, share] in [header].into_iter().chain(self.rows()) {
            writeln!(f, "{name:<16}{events:>12} {sigma:>27} {share:>10}")?;
        }
        writeln!(f)?;
        self.normalisation().iter().try_for_each(|line| writeln!(f, "{line}"))?;
        writeln!(f, "{}", self.weights())?;
        for Weight { name, sigma_pb, sigma_error_pb } in self.other_weights().iter().skip(1).take(8) {
            writeln!(f, "{name:<28} {:>27}", with_error(*sigma_pb, *sigma_error_pb))?;
        }
        self.pdf_uncertainty().iter().try_for_each(|line| writeln!(f, "{line}"))?;
        for InputFile { path, events, kept, process, .. } in &self.input {
            let process = process.map_or(String::new(), |process| format!(", process {process}"));
            writeln!(f, "{path}: {events} events read, {kept} kept{process}")?;
        }
        self.combination().iter().try_for_each(|line| writeln!(f, "{line}"))?;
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
        Some(decimals) if resolution < 1e9 => format!("{value:.decimals$} ± {error:.decimals$}"),
        None if value == 0.0 => "0".to_owned(),
        _ => format!("{value:.5e} ± {error:.1e}"),
    }
}
