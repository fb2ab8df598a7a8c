//! What the weights of a Les Houches file mean.
//!
//! By the accord (hep-ph/0109068), the cross section is the mean weight if the strategy `IDWTUP` is ±1 or ±4, and else
//! that of the `<init>` block. Real files depart from that in four ways:
//!
//! - Sherpa states a cross section of 1 ± 1, and gives each event its number of trials. Then σ = Σ weights/Σ trials.
//! - Some make the sum of the weights the cross section, as `MadGraph` does with `event_norm = sum`.
//! - Some have unequal weights under ±3, which promises equal ones. They are kept.
//! - Some have a nominal weight of ±1 under ±3, and further weights in pb.

use std::path::Path;

use mops_core::Estimate;
use mops_core::run::tally::Moments;

use super::Reader;
use crate::error::{Error, Result};
use crate::formats::events::Record;
use crate::warning::CountedWarning;

/// Under ±3 a writer need not fill the weights in, so there 0 counts as this. If all are 0 they then weigh alike, and
/// if only some are, those weigh nothing.
const NEXT_TO_NOTHING: f64 = 1e-100;

/// Counts the weights of a file, and finds its cross section from them and from its header.
pub(crate) struct Normaliser {
    strategy: u32,
    /// The cross section in the `<init>` block.
    stated: Estimate,
    /// What the nominal weights are multiplied by to have the unit of the further ones.
    nominal_unit: f64,
    weights: Moments,
    /// The sum of the weights' sizes.
    sizes: f64,
    /// The number of trials of all events. An event that gives no such number took one.
    trials: f64,
    pub has_trials: bool,
}

/// Where the cross section comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rule {
    /// The `<init>` block.
    Stated,
    /// The sum of the weights, divided by the number of trials.
    PerTrial,
    /// The sum of the weights, divided by the number of events.
    Mean,
    /// The sum of the weights.
    Sum,
}

impl Normaliser {
    pub fn new(reader: &Reader) -> Self {
        let strategy = reader.strategy.unsigned_abs();
        let stated = reader.run_info.sigma;
        Self {
            strategy,
            stated,
            nominal_unit: 1.0,
            weights: Moments::default(),
            sizes: 0.0,
            trials: 0.0,
            has_trials: false,
        }
    }

    /// What an event's weight counts as.
    pub fn counted(&self, weight: f64) -> f64 {
        if self.strategy == 3 && weight == 0.0 { NEXT_TO_NOTHING } else { weight * self.nominal_unit }
    }

    /// Counts an event, and gives it the nominal weight that it counts as.
    pub fn count(&mut self, record: &mut Record) {
        if let (0, 3, &[nominal, further, ..]) = (self.weights.count, self.strategy, &record.weights[..]) {
            let is_in_pb = (further.abs() / self.stated.value).ln().abs() < 1.0 && self.stated.value.ln().abs() > 3.0;
            if is_in_pb && (nominal.abs() - 1.0).abs() < 1e-6 {
                self.nominal_unit = self.stated.value;
            }
        }
        let weight = self.counted(record.weights[0]);
        record.weights[0] = weight;
        self.weights.add(weight);
        self.sizes += weight.abs();
        self.trials += record.trials.unwrap_or(1.0);
        self.has_trials |= record.trials.is_some();
    }

    #[allow(clippy::float_cmp, reason = "a placeholder is exact")]
    fn states_nothing(&self) -> bool {
        self.stated.value <= 0.0 || self.stated.value == 1.0 && self.stated.error == 1.0
    }

    fn by(&self, rule: Rule) -> Estimate {
        let Moments { count, sum, squares } = self.weights;
        match rule {
            Rule::Stated => self.stated,
            Rule::PerTrial => {
                let variance = squares - sum * sum / self.trials.max(count as f64);
                Estimate { value: sum / self.trials, error: variance.max(0.0).sqrt() / self.trials }
            }
            Rule::Mean => self.weights.mean(),
            Rule::Sum => Estimate { value: sum, error: self.weights.mean().error * count as f64 },
        }
    }

    /// Whether a cross section is the stated one, within a tenth and so many errors.
    fn fits(&self, sigma: Estimate, errors: f64) -> bool {
        (sigma.value - self.stated.value).abs()
            <= 0.1 * self.stated.value + errors * sigma.error.hypot(self.stated.error)
    }

    fn rule(&self) -> Rule {
        let usual = if self.has_trials { Rule::PerTrial } else { Rule::Mean };
        if !matches!(self.strategy, 1 | 4) {
            // Weights of ±1 say nothing of the cross section.
            let are_units = (self.sizes / self.weights.count as f64 - 1.0).abs() < 1e-6;
            return if self.states_nothing() && !are_units { usual } else { Rule::Stated };
        } else if self.states_nothing() || self.fits(self.by(usual), 5.0) {
            return usual;
        }
        [Rule::Mean, Rule::Sum].into_iter().find(|&rule| self.fits(self.by(rule), 0.0)).unwrap_or(usual)
    }

    /// The cross section once all events are counted, with the error that the file states or that its trials give.
    pub fn sigma(&self) -> Estimate {
        let sigma = self.by(self.rule());
        if self.states_nothing() { sigma } else { Estimate { error: self.stated.error, ..sigma } }
    }

    /// The cross section in pb that a counted weight of 1 stands for.
    pub fn unit(&self) -> f64 {
        self.sigma().value / self.weights.sum
    }

    /// Refuses a file with no event, or with no positive cross section.
    pub fn check(&self) -> Result<()> {
        let sigma = self.sigma().value;
        let why = if self.weights.count == 0 {
            "it holds no whole event".to_owned()
        } else if self.weights.sum <= 0.0 {
            format!("the weights of its {} events do not add up to a positive number", self.weights.count)
        } else if !(sigma > 0.0 && self.unit().is_finite() && self.weights.squares.is_finite()) {
            format!(
                "its weights and its `<init>` block give the cross section {sigma:e}, which is not a positive number"
            )
        } else {
            return Ok(());
        };
        Err(Error::BadInput(why))
    }

    /// A warning where the file contradicts itself.
    pub fn warning(&self, path: &Path) -> Option<CountedWarning> {
        let rule = self.rule();
        let stated = self.stated.value;
        let Moments { count, squares, .. } = self.weights;
        let sigma = self.by(rule);
        let why = match rule {
            Rule::Stated if self.strategy == 3 && squares * count as f64 > 1.001 * self.sizes.powi(2) => {
                "promises equal weights by its IDWTUP, and has unequal ones; mops kept them".to_owned()
            }
            Rule::Stated if self.states_nothing() => "states 1 ± 1 pb, which may be a placeholder".to_owned(),
            Rule::Mean if self.states_nothing() && !matches!(self.strategy, 1 | 4) => {
                "states no cross section; mops took its mean weight".to_owned()
            }
            Rule::Sum => format!(
                "states {stated:.4e} pb, and its mean weight is {:.4e}; mops took their sum, which fits",
                self.weights.mean().value
            ),
            Rule::Mean | Rule::PerTrial
                if !self.states_nothing() && !self.fits(Estimate { error: 0.0, ..sigma }, 5.0) =>
            {
                let Estimate { value, error } = sigma;
                format!("states {stated:.4e} pb, and its mean weight is {value:.4e} ± {error:.1e}; mops took the mean")
            }
            _ => return None,
        };
        Some(CountedWarning::once("input_normalisation", format!("{} {why}", path.display())))
    }
}
