//! The histograms of a folder of results, as sums of weights.

use std::path::Path;

use serde::Deserialize;

use super::{Note, note};
use crate::error::{Error, Result};
use crate::folder::{HISTOGRAMS, SUMMARY};
use crate::formats::text;
use crate::formats::yoda::{self, Height, Series};
use crate::warning::CountedWarning;

/// One histogram of `histograms.yoda`.
pub struct Histogram {
    /// Its path in the file, like `/PARTONS/z_pt`.
    pub path: String,
    /// What it shows, in words.
    pub title: String,
    /// The label of the x axis.
    pub label: String,
    /// The edges of the bins.
    pub edges: Vec<f64>,
    /// Σ w and Σ w² of the underflow, of each bin, and of the overflow.
    pub sums: Vec<[f64; 2]>,
}

/// The histograms in a folder, and the warnings of the run that made them.
pub fn histograms(folder: &Path) -> Result<(Vec<Histogram>, Vec<Note>)> {
    #[derive(Deserialize)]
    struct Summary {
        warnings: Vec<CountedWarning>,
    }
    let [histograms, summary] = [HISTOGRAMS, SUMMARY].map(|name| folder.join(name));
    if !(histograms.is_file() && summary.is_file()) {
        return Err(Error::BadInput(format!(
            "{} is not the folder of a finished run, which has {HISTOGRAMS} and {SUMMARY}",
            folder.display()
        )));
    }
    let Summary { warnings } = serde_json::from_str(&text::read(&summary, text::TABLE)?)
        .map_err(|error| Error::BadInput(format!("the file is damaged: {error}")).at(summary.display()))?;
    let file = yoda::read(&histograms)?;
    let refused = |path: &str, why: &str| Error::BadInput(format!("`{path}` {why}")).at(histograms.display());
    if let Some((path, why)) = file.unread.first() {
        return Err(refused(path, why));
    }
    let whole =
        |series| with_sums(series).ok_or_else(|| refused(&series.path, "lacks a bin, or has one that is not finite"));
    Ok((file.series.iter().map(whole).collect::<Result<_>>()?, warnings.into_iter().map(note).collect()))
}

/// `None` unless the series is a whole histogram, as mops writes them.
#[allow(clippy::float_cmp, reason = "neighbouring bins have the same text for the edge between them")]
fn with_sums(series: &Series) -> Option<Histogram> {
    let Series { points, outside, .. } = series;
    let has_gap = points.windows(2).any(|pair| pair[0].range[1] != pair[1].range[0]);
    if has_gap || !series.left_out.is_empty() {
        return None;
    }
    let sums = |&Height { range: [low, high], value, errors: [error, _] }: &Height| {
        [value * (high - low), (error * (high - low)).powi(2)]
    };
    Some(Histogram {
        path: series.path.clone(),
        title: series.title.clone(),
        label: series.labels[0].clone(),
        edges: points.iter().map(|point| point.range[0]).chain([points.last()?.range[1]]).collect(),
        sums: [outside[0]?].into_iter().chain(points.iter().map(sums)).chain([outside[1]?]).collect(),
    })
}
