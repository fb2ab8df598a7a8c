//! The histograms of one run, as curves.

use std::path::Path;

use super::figure::Curve;
use crate::error::Result;
use crate::folder::{BAND, HISTOGRAMS, SUMMARY};
use crate::formats::text;
use crate::formats::yoda::{self, Series};

pub(crate) struct Results {
    pub file: yoda::File,
    /// The histograms of the runs at half and at twice the effective scale, if any.
    band: Vec<Series>,
}

/// Whether a weight is no estimate of the cross section, but a number that its program carries along. The names are
/// Sherpa's, and the marks those of the naming convention for weights, arXiv:2203.08230.
fn is_auxiliary(name: &str) -> bool {
    ["MEWeight", "NTrials", "WeightNormalisation", "UserHook"].contains(&name)
        || ["EXTRA", "IRREG", "AUX"].iter().any(|mark| name.starts_with(mark))
}

impl Results {
    /// The results in a YODA file, with the band whose runs lie in the folder `band`.
    pub fn new(file: yoda::File, band: Option<&Path>) -> Result<Self> {
        let paths = band.into_iter().flat_map(|folder| BAND.map(|name| folder.join(name).join(HISTOGRAMS)));
        Ok(Self { file, band: paths.map(|path| Ok(yoda::read(&path)?.series)).collect::<Result<Vec<_>>>()?.concat() })
    }

    /// Reads the results in a folder or in a YODA file.
    pub fn read(path: &Path) -> Result<Self> {
        if !path.is_dir() {
            return Self::new(yoda::read(path)?, None);
        }
        Self::new(yoda::read(&path.join(HISTOGRAMS))?, Self::has_band(path).then_some(path))
    }

    /// Whether the run in a folder has a band. Its summary decides, since an overwritten folder may still hold an old
    /// band.
    pub fn has_band(folder: &Path) -> bool {
        let summary = text::read(&folder.join(SUMMARY), text::TABLE).unwrap_or_default();
        serde_json::from_str::<serde_json::Value>(&summary).is_ok_and(|summary| summary["band"] == true)
    }

    /// The nominal histograms of all events.
    pub fn nominal(&self) -> impl Iterator<Item = &Series> {
        self.file.series.iter().filter(|series| yoda::path::is_nominal(&series.path))
    }

    /// The curve of one histogram. Its band is the envelope of the band's runs, or if there are none, of the named
    /// weights.
    pub fn curve(&self, path: &str, label: &str, colour: usize) -> Option<Curve> {
        let own = self.file.series.iter().find(|series| series.path == path)?;
        let is_variation = |series: &&Series| {
            let weight = series.path.strip_prefix(path).and_then(|rest| rest.strip_prefix('[')?.strip_suffix(']'));
            weight.is_some_and(|weight| !is_auxiliary(weight))
        };
        let others: Vec<_> = if self.band.is_empty() {
            self.file.series.iter().filter(is_variation).collect()
        } else {
            self.band.iter().filter(|series| series.path == path).collect()
        };
        let envelope = |(n, point): (usize, &yoda::Height)| {
            let values = others.iter().filter_map(|series| point.among(&series.points, n)).map(|point| point.value);
            values.fold([point.value; 2], |[low, high], value| [low.min(value), high.max(value)])
        };
        let band = if others.is_empty() { Vec::new() } else { own.points.iter().enumerate().map(envelope).collect() };
        Some(Curve { label: label.to_owned(), points: own.points.clone(), band, colour: Some(colour) })
    }
}
