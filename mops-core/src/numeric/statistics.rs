//! Sums over Monte Carlo weights.

use std::ops::AddAssign;

use serde::{Deserialize, Serialize};

/// A value and its standard error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
pub struct Estimate {
    /// The mean.
    pub value: f64,
    /// One standard deviation of the mean.
    pub error: f64,
}

/// The number, sum and sum of squares of some weights.
#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize)]
#[allow(missing_docs, reason = "the line above says it")]
pub struct Moments {
    pub count: u64,
    pub sum: f64,
    pub squares: f64,
}

impl Moments {
    /// Counts one weight.
    pub fn add(&mut self, weight: f64) {
        *self += Self { count: 1, sum: weight, squares: weight * weight };
    }

    /// The mean weight, with its standard error.
    #[must_use]
    pub fn mean(&self) -> Estimate {
        let count = self.count.max(1) as f64;
        let value = self.sum / count;
        // Equal weights can round to a variance just under zero.
        Estimate { value, error: ((self.squares / count - value * value).max(0.0) / count).sqrt() }
    }

    /// `(Σw)²/(n Σw²)`, and 0 if the weights are too large to be squared.
    #[must_use]
    pub fn effective_fraction(&self) -> f64 {
        // Equal weights can round to just over 1.
        if self.squares.is_finite() { (self.sum / self.count as f64 * (self.sum / self.squares)).min(1.0) } else { 0.0 }
    }
}

impl AddAssign for Moments {
    fn add_assign(&mut self, other: Self) {
        self.count += other.count;
        self.sum += other.sum;
        self.squares += other.squares;
    }
}

impl FromIterator<f64> for Moments {
    fn from_iter<I: IntoIterator<Item = f64>>(weights: I) -> Self {
        let mut moments = Self::default();
        weights.into_iter().for_each(|weight| moments.add(weight));
        moments
    }
}

#[test]
fn one_weight_that_dominates_is_never_a_sound_sample() {
    let fraction = |largest: f64| [1.0, 1.0, 1.0, largest].into_iter().collect::<Moments>().effective_fraction();
    approx::assert_relative_eq!(fraction(3.0), 0.75);
    assert!(fraction(1e150) <= 0.250_001 && fraction(1e200) <= 0.25);
}
