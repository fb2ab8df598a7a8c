//! The histograms of one run, as curves.

use std::path::Path;

use serde::Deserialize;

use super::figure::Curve;
use crate::analysis::histogram::Histogram;
use crate::error::Result;
use crate::folder::{BAND, HISTOGRAMS, SUMMARY};
use crate::formats::lhapdf::ErrorSet;
use crate::formats::summary::Summary;
use crate::formats::text;
use crate::formats::yoda::{self, Series};

pub(crate) struct Results {
    pub file: yoda::File,
    /// The histograms of the runs at half and at twice the effective scale, if any.
    band: Vec<Series>,
    /// The PDF set whose members have weights, if any.
    error_set: Option<ErrorSet>,
}

/// Whether a weight is no estimate of the cross section, but a number that its program carries along. The names are
/// Sherpa's, and the marks those of the naming convention for weights, arXiv:2203.08230.
fn is_auxiliary(name: &str) -> bool {
    ["MEWeight", "NTrials", "WeightNormalisation", "UserHook"].contains(&name)
        || ["EXTRA", "IRREG", "AUX"].iter().any(|mark| name.starts_with(mark))
}

/// What a folder's summary says of the uncertainties that its histograms hold.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Uncertainties {
    band: bool,
    pdf_uncertainty: Option<ErrorSet>,
}

impl Uncertainties {
    /// A folder with no summary has none.
    fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(SUMMARY);
        if path.exists() { text::read_json(&path) } else { Ok(Self::default()) }
    }
}

impl Results {
    /// The results in a YODA file, with the band whose runs lie in the folder `band`.
    fn new(file: yoda::File, band: Option<&Path>, error_set: Option<ErrorSet>) -> Result<Self> {
        let paths = band.into_iter().flat_map(|folder| BAND.map(|name| folder.join(name).join(HISTOGRAMS)));
        Ok(Self {
            file,
            error_set,
            band: paths.map(|path| Ok(yoda::read(&path)?.series)).collect::<Result<Vec<_>>>()?.concat(),
        })
    }

    /// The results with this summary and these histograms, and with the band whose runs lie in the folder `band`.
    pub fn of(summary: &Summary, histograms: &[Histogram], band: Option<&Path>) -> Result<Self> {
        let file = yoda::File { series: histograms.iter().map(Series::from).collect(), ..yoda::File::default() };
        Self::new(file, band, summary.pdf_uncertainty.as_ref().map(|uncertainty| uncertainty.set.clone()))
    }

    /// Reads the results in a folder or in a YODA file.
    pub fn read(path: &Path) -> Result<Self> {
        if !path.is_dir() {
            return Self::new(yoda::read(path)?, None, None);
        }
        let Uncertainties { band, pdf_uncertainty } = Uncertainties::read(path)?;
        Self::new(yoda::read(&path.join(HISTOGRAMS))?, band.then_some(path), pdf_uncertainty)
    }

    /// Whether the run in a folder has a band. Its summary decides, since an overwritten folder may still hold an old
    /// band.
    pub fn has_band(folder: &Path) -> Result<bool> {
        Ok(Uncertainties::read(folder)?.band)
    }

    /// The nominal histograms of all events.
    pub fn nominal(&self) -> impl Iterator<Item = &Series> {
        self.file.series.iter().filter(|series| yoda::path::is_nominal(&series.path))
    }

    /// The curve of one histogram. Its band is the envelope of the band's runs, or if there are none, of the named
    /// weights. The members of a PDF set make a band of their own.
    pub fn curve(&self, path: &str, label: &str, colour: usize) -> Option<Curve> {
        let own = self.file.series.iter().find(|series| series.path == path)?;
        let member_names: Vec<_> = self.error_set.iter().flat_map(ErrorSet::weight_names).collect();
        let with_weight = |series| Some((Series::weight(series, path).filter(|name| !is_auxiliary(name))?, series));
        let (members, named): (Vec<_>, Vec<_>) = self
            .file
            .series
            .iter()
            .filter_map(with_weight)
            .partition(|(name, _)| member_names.iter().any(|own| own == name));
        let members: Vec<_> = members.into_iter().map(|(_, series)| series).collect();
        let others: Vec<_> = if self.band.is_empty() {
            named.into_iter().map(|(_, series)| series).collect()
        } else {
            self.band.iter().filter(|series| series.path == path).collect()
        };

        let bins = || own.points.iter().enumerate();
        let values = |among: &[&Series], (n, point): (usize, &yoda::Height)| -> Vec<f64> {
            among.iter().filter_map(|series| point.among(&series.points, n)).map(|point| point.value).collect()
        };
        let envelope = |bin: (usize, &yoda::Height)| {
            values(&others, bin)
                .into_iter()
                .fold([bin.1.value; 2], |[low, high], value| [low.min(value), high.max(value)])
        };
        let band = if others.is_empty() { Vec::new() } else { bins().map(envelope).collect() };
        let pdf_band =
            self.error_set.as_ref().and_then(|set| bins().map(|bin| set.band(&values(&members, bin))).collect());
        Some(Curve {
            label: label.to_owned(),
            points: own.points.clone(),
            band,
            pdf_band: pdf_band.unwrap_or_default(),
            colour: Some(colour),
        })
    }
}
