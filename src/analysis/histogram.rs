//! The sums that YODA stores for a histogram.

use std::ops::AddAssign;

use serde::{Deserialize, Serialize};

/// The sums over the entries of one bin, as YODA has them: Σ w, Σ w², Σ w x, Σ w x² and their number.
#[derive(Clone, Copy, Debug, Default, Deserialize, Serialize)]
#[serde(from = "StoredBin", into = "StoredBin")]
pub(crate) struct Bin {
    pub w: f64,
    pub w2: f64,
    pub wx: f64,
    pub wx2: f64,
    pub entries: u64,
}

/// How a bin is stored.
type StoredBin = (f64, f64, f64, f64, u64);

impl From<StoredBin> for Bin {
    fn from((w, w2, wx, wx2, entries): StoredBin) -> Self {
        Self { w, w2, wx, wx2, entries }
    }
}

impl From<Bin> for StoredBin {
    fn from(Bin { w, w2, wx, wx2, entries }: Bin) -> Self {
        (w, w2, wx, wx2, entries)
    }
}

impl Bin {
    pub fn entry(x: f64, w: f64) -> Self {
        Self { w, w2: w * w, wx: w * x, wx2: w * x * x, entries: 1 }
    }

    /// The bin with every weight multiplied by `factor`.
    pub fn scaled(self, factor: f64) -> Self {
        Self { w: self.w * factor, w2: self.w2 * factor * factor, wx: self.wx * factor, wx2: self.wx2 * factor, ..self }
    }

    pub fn total(bins: &[Self]) -> Self {
        let mut total = Self::default();
        for &bin in bins {
            total += bin;
        }
        total
    }
}

impl AddAssign for Bin {
    fn add_assign(&mut self, other: Self) {
        self.w += other.w;
        self.w2 += other.w2;
        self.wx += other.wx;
        self.wx2 += other.wx2;
        self.entries += other.entries;
    }
}

/// A normalised histogram.
pub(crate) struct Histogram {
    pub path: String,
    pub title: String,
    /// The labels of the x axis and of the y axis.
    pub labels: [String; 2],
    pub edges: Vec<f64>,
    /// The underflow, the bins, the overflow.
    pub bins: Vec<Bin>,
}
