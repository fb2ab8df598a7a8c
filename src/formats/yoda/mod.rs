//! YODA text (arXiv:2312.15070), the format of Rivet and `HEPData`.

mod axis;
mod object;
pub(crate) mod path;
mod read;
mod write;

#[cfg(any(test, fuzzing))]
pub(crate) use self::read::parse;
pub(crate) use self::read::{File, read};
pub(crate) use self::write::text;
use crate::analysis::histogram::Histogram;

/// A histogram or a measurement, by its heights.
#[derive(Clone, Debug, Default)]
pub(crate) struct Series {
    /// The path, without the `/REF` of a measurement.
    pub path: String,
    pub title: String,
    pub labels: [String; 2],
    pub points: Vec<Height>,
    /// Σ w and Σ w² of the underflow and of the overflow, if a histogram in the form of YODA 1 has them.
    pub outside: [Option<[f64; 2]>; 2],
    /// The bins' labels, if those are words. The bin with the label at place n then lies around n + 1.
    pub bin_labels: Vec<String>,
    /// What the file has of the series and is not among the points, like `2 × a bin that is masked`.
    pub left_out: Vec<String>,
}

/// The height of one bin.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Height {
    /// The edges of the bin, which are equal if the file gives only a position.
    pub range: [f64; 2],
    pub value: f64,
    /// The errors downwards and upwards.
    pub errors: [f64; 2],
}

impl Height {
    /// Finds the bin with these edges, but for rounding, among `others`. `guess` is its likely index.
    pub fn among<'a>(&self, others: &'a [Self], guess: usize) -> Option<&'a Self> {
        let tolerance = 1e-3 * (self.range[1] - self.range[0]);
        let is_same = |other: &&Self| (0..2).all(|end| (other.range[end] - self.range[end]).abs() <= tolerance);
        others.get(guess).filter(is_same).or_else(|| others.iter().find(is_same))
    }

    fn of_sums([low, high]: [f64; 2], w: f64, w2: f64) -> Self {
        Self { range: [low, high], value: w / (high - low), errors: [w2.abs().sqrt() / (high - low); 2] }
    }
}

impl Series {
    /// The name of this series' weight, if it is a variation of the histogram with the path `nominal`.
    pub fn weight<'a>(&'a self, nominal: &str) -> Option<&'a str> {
        self.path.strip_prefix(nominal)?.strip_prefix('[')?.strip_suffix(']')
    }
}

impl From<&Histogram> for Series {
    fn from(Histogram { path, title, labels, edges, bins }: &Histogram) -> Self {
        let points = edges
            .windows(2)
            .zip(&bins[1..])
            .map(|(ends, bin)| Height::of_sums([ends[0], ends[1]], bin.w, bin.w2))
            .collect();
        Self { path: path.clone(), title: title.clone(), labels: labels.clone(), points, ..Self::default() }
    }
}
