//! The histograms and the weights of some events, summed.

use mops_core::run::tally::Moments;

use crate::analysis::histogram_set::HistogramSet;
use crate::analysis::selection::Analyses;
use crate::analysis::{Collision, Fills};
use crate::error::Result;
use crate::formats::events::{RunInfo, completed};
use crate::formats::summary::{self, PdfUncertainty, Summary, Weight};
use crate::quantity::Quantity;
use crate::warning::CountedWarning;

/// The sums over some events, each of which has all the named weights.
#[derive(Clone)]
pub(crate) struct EventSums {
    pub histograms: HistogramSet,
    pub weights: Vec<Moments>,
    /// The number of events whose nominal weight is negative.
    negative: u64,
    /// The number of named weights that events lacked.
    missing: u64,
}

impl EventSums {
    pub fn new(analyses: &Analyses, run_info: &RunInfo) -> Result<Self> {
        let weights = vec![Moments::default(); run_info.weight_names.len()];
        Ok(Self {
            histograms: HistogramSet::new(analyses, run_info.weight_names.clone())?,
            weights,
            negative: 0,
            missing: 0,
        })
    }

    /// Adds one event. A weight that is not a number is missing, and the nominal one stands in.
    pub fn fill(&mut self, analyses: &Analyses, collision: &Collision, weights: &[f64]) {
        self.missing += weights.iter().filter(|weight| weight.is_nan()).count() as u64;
        let weights = completed(weights);
        self.histograms.fill(analyses, collision, &weights, &mut Fills::default());
        self.weights.iter_mut().zip(&weights).for_each(|(sum, &weight)| sum.add(weight));
        self.negative += u64::from(weights[0] < 0.0);
    }

    /// Adds other events, with their weights multiplied by `factor`.
    pub fn add(&mut self, other: &Self, factor: f64) {
        self.histograms.add(&other.histograms, factor);
        for (sum, more) in self.weights.iter_mut().zip(&other.weights) {
            *sum += Moments { sum: factor * more.sum, squares: factor * factor * more.squares, ..*more };
        }
        self.negative += other.negative;
        self.missing += other.missing;
    }

    pub fn events(&self) -> u64 {
        self.weights[0].count
    }

    /// The error of each mean weight: its share of the error that the files state, or the statistical one if that is
    /// larger.
    pub fn errors(&self, stated: f64) -> Vec<f64> {
        let error = |sum: &Moments| (stated * (sum.sum / self.weights[0].sum).abs()).max(sum.mean().error);
        self.weights.iter().map(error).collect()
    }

    /// The summary in which each mean weight is a cross section. `errors` has the error of each.
    pub fn summary(&self, run_info: &RunInfo, errors: &[f64], mut warnings: Vec<CountedWarning>) -> Summary {
        let nominal = self.weights[0];
        let events = self.events();
        warnings.extend(self.histograms.warnings());
        warnings.extend(CountedWarning::times(
            self.missing,
            "missing_weight",
            "an event lacked a named weight, and its nominal one stood in",
        ));
        let weight = |((name, sum), &error): ((&String, &Moments), &f64)| Weight {
            name: name.clone(),
            sigma_pb: sum.mean().value,
            sigma_error_pb: error,
        };
        let card: toml::Table = run_info.card.parse().unwrap_or_default();
        let weights: Vec<_> = run_info.weight_names.iter().zip(&self.weights).zip(errors).map(weight).collect();
        Summary {
            format: summary::FORMAT,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            process: card.get("process").and_then(toml::Value::as_str).unwrap_or("events").to_owned(),
            events,
            quantity: Quantity::in_unit(&run_info.unit),
            sigma_pb: weights[0].sigma_pb,
            sigma_error_pb: weights[0].sigma_error_pb,
            pdf_uncertainty: PdfUncertainty::of(run_info.error_set.as_ref(), &weights),
            weights,
            negative_weight_fraction: self.negative as f64 / events.max(1) as f64,
            effective_sample_fraction: nominal.effective_fraction(),
            warnings,
            card_with_cuts: run_info.card_with_cuts(),
            ..Summary::default()
        }
    }
}
