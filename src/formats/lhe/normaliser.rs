//! What the weights of a Les Houches file mean, by its strategy `IDWTUP`.

use std::path::Path;

use mops_core::Estimate;
use mops_core::tally::Moments;

use super::Reader;
use crate::error::{Error, Result};
use crate::formats::summary::CountedWarning;

pub(crate) struct Normaliser {
    strategy: u32,
    /// The cross section in the `<init>` block.
    stated: Estimate,
    pub weights: Moments,
}

impl Normaliser {
    pub fn new(reader: &Reader) -> Self {
        Self { strategy: reader.strategy.unsigned_abs(), stated: reader.heading.sigma, weights: Moments::default() }
    }

    /// What an event's weight counts as. With ±3 that is only its sign.
    pub fn counted(&self, weight: f64) -> f64 {
        if self.strategy == 3 { 1_f64.copysign(weight) } else { weight }
    }

    /// Counts an event, and returns the same.
    pub fn add(&mut self, weight: f64) -> f64 {
        self.weights.add(self.counted(weight));
        self.counted(weight)
    }

    /// Counts an event, and scales all its weights as the nominal one, the first, is counted.
    pub fn count(&mut self, weights: &mut [f64]) {
        let (given, counted) = (weights[0], self.add(weights[0]));
        for weight in weights {
            *weight = if given == 0.0 { counted } else { *weight * (counted / given) };
        }
    }

    /// With ±4 the mean weight should be the stated cross section, and some writers make their sum that instead.
    fn is_mean_off(&self) -> bool {
        let mean = self.weights.mean();
        self.stated.value > 0.0
            && (mean.value - self.stated.value).abs()
                > 5.0 * mean.error.hypot(self.stated.error) + 0.1 * self.stated.value
    }

    fn is_summed(&self) -> bool {
        self.is_mean_off() && (self.weights.sum / self.stated.value - 1.0).abs() < 0.1
    }

    /// The cross section, once all events are counted.
    pub fn sigma(&self) -> f64 {
        match self.strategy {
            1 | 4 if self.is_summed() => self.weights.sum,
            1 | 4 => self.weights.mean().value,
            _ => self.stated.value,
        }
    }

    /// That of a counted weight of 1.
    pub fn unit(&self) -> f64 {
        self.sigma() / self.weights.sum
    }

    pub fn check(&self) -> Result<()> {
        let why = if self.weights.count == 0 {
            "it holds no whole event".to_owned()
        } else if !(self.sigma() > 0.0 && self.unit().is_finite() && self.weights.squares.is_finite()) {
            format!(
                "its weights and its `<init>` block give the cross section {:e}, which is not a positive number",
                self.sigma()
            )
        } else {
            return Ok(());
        };
        Err(Error::BadInput(why))
    }

    pub fn doubt(&self, path: &Path) -> Option<CountedWarning> {
        (matches!(self.strategy, 1 | 4) && self.is_mean_off()).then(|| {
            let (stated, mean) = (self.stated.value, self.weights.mean().value);
            let taken = if self.is_summed() { "their sum, which fits" } else { "the mean" };
            CountedWarning::once(
                "input_normalisation",
                format!(
                    "{} states {stated:.4e} pb, and its mean weight is {mean:.4e}; mops took {taken}",
                    path.display()
                ),
            )
        })
    }
}
