//! Adds the results of runs whose cuts on the showered event are disjoint.

use std::path::{Path, PathBuf};

use mops_core::setup::physics::{EventCuts, Interval};
use serde::{Deserialize, Serialize};

use crate::analysis::histogram_set::HistogramSet;
use crate::error::{Error, Result};
use crate::folder::{SUMMARY, SUMS};
use crate::formats::slice::Slice;
use crate::formats::summary::{InputFile, PdfUncertainty, Summary};
use crate::formats::text;
use crate::warning::CountedWarning;

/// The version of `sums.json`.
const FORMAT: u32 = 1;

/// The content of `sums.json`, which results with cuts have. Histograms that are normalised cannot be added without it.
#[derive(Deserialize, Serialize)]
struct Sums<H> {
    format: u32,
    card: String,
    histograms: H,
}

/// The text of `sums.json` for these results, if they have cuts.
pub(crate) fn sums(summary: &Summary, histograms: &HistogramSet) -> Result<Option<String>> {
    let text = |card: &String| crate::formats::json_line(&Sums { format: FORMAT, card: card.clone(), histograms });
    summary.card_with_cuts.as_ref().map(text).transpose()
}

/// Refuses two samples of one process that could hold the same events.
pub(crate) fn check_disjoint([(path, slice), (other_path, other)]: [(&Path, &Slice); 2]) -> Result<()> {
    if slice.cuts.are_disjoint_from(&other.cuts) || slice.has_other_masses_than(other) {
        return Ok(());
    }
    let are_jets_at_fault = slice.cuts.ht != Interval::default() && other.cuts.ht != Interval::default() && {
        let with_same_jets = EventCuts { ht: slice.cuts.ht, ..other.cuts };
        with_same_jets.are_disjoint_from(&other.cuts)
    };
    Err(Error::BadInput(format!(
        "the `cuts` overlap, so adding would count events twice: {} has {}, and {} has {}{}",
        path.display(),
        slice.ranges(),
        other_path.display(),
        other.ranges(),
        if are_jets_at_fault { ", with other jets" } else { "" }
    )))
}

/// Warns if disjoint slices of one process do not cover the whole of one range.
pub(crate) fn coverage_warning(slices: &[&Slice]) -> Option<CountedWarning> {
    let first = slices.first()?.cuts;
    slices.iter().find(|slice| slice.cuts != first)?;
    let ranges_of = |range: fn(&mut EventCuts) -> &mut Interval| {
        // All other cuts must be those of the first slice.
        let split = |mut cuts: EventCuts| (std::mem::take(range(&mut cuts)), cuts);
        let own =
            |slice: &&Slice| Some(split(slice.cuts)).filter(|(_, rest)| *rest == split(first).1).map(|(own, _)| own);
        slices.iter().map(own).collect::<Option<Vec<_>>>()
    };
    let Some(mut ranges) = ranges_of(|cuts| &mut cuts.boson_pt).or_else(|| ranges_of(|cuts| &mut cuts.ht)) else {
        let why = "the slices differ in more `cuts` than one range, so their sum may not be a sample with simple cuts";
        return Some(CountedWarning::once("differing_cuts", why));
    };
    ranges.sort_by(|a, b| a.min.total_cmp(&b.min));
    let gap = |pair: &[Interval]| Some(format!("{} to {}", pair[0].max.filter(|&max| max < pair[1].min)?, pair[1].min));
    let below = (ranges[0].min > 0.0).then(|| format!("0 to {}", ranges[0].min));
    let above = ranges.last()?.max.map(|max| format!("above {max}"));
    let gaps: Vec<_> = below.into_iter().chain(ranges.windows(2).filter_map(gap)).chain(above).collect();
    CountedWarning::times(gaps.len() as u64, "missing_slice", format!("no slice covers {} GeV", gaps.join(" and ")))
}

/// The results of one slice.
pub(crate) struct SliceResults {
    path: PathBuf,
    slice: Slice,
    summary: Summary,
    histograms: HistogramSet,
}

impl SliceResults {
    /// From the results of a run with this card, whose folder, or that of its first shard, is `path`.
    pub fn new(path: &Path, card: &str, summary: Summary, histograms: HistogramSet) -> Result<Self> {
        let slice = Slice::of_card(card).filter(|_| histograms.has_layout_of(&histograms) && summary.events > 0);
        let damaged = || Error::BadInput(format!("the results in {} are damaged", path.display()));
        Ok(Self { path: path.to_owned(), slice: slice.ok_or_else(damaged)?, summary, histograms })
    }

    /// Reads the folder of a run, or of its hadronised or analysed events.
    pub fn read(path: &Path) -> Result<Self> {
        if !path.join(SUMS).exists() {
            let why = if path.join(SUMMARY).exists() {
                "has no `cuts` of its own, so it may overlap with any slice"
            } else {
                "is no folder of finished results"
            };
            return Err(Error::BadInput(format!("{} cannot be added: it {why}", path.display())));
        }
        let Sums { format, card, histograms } = text::read_json(&path.join(SUMS))?;
        if format != FORMAT {
            let why = format!("its `format` is {format}, and this mops reads format {FORMAT}");
            return Err(Error::BadInput(why).at(path.join(SUMS).display()));
        }
        Self::new(path, &card, text::read_json(&path.join(SUMMARY))?, histograms)
    }

    fn check_fits(&self, other: &Self) -> Result<()> {
        let mut differences = self.slice.differences(&other.slice);
        let [ours, theirs] = [self, other].map(|results| &results.summary);
        differences.extend(
            (ours.spec != theirs.spec).then(|| format!("the events are `{}`, not `{}`", ours.spec, theirs.spec)),
        );
        let has_same_layout = self.histograms.has_layout_of(&other.histograms);
        differences.extend((!has_same_layout).then(|| "the analyses or the weights differ".to_owned()));
        if differences.is_empty() {
            return check_disjoint([self, other].map(|results| (&*results.path, &results.slice)));
        }
        let [path, other] = [self, other].map(|results| results.path.display());
        Err(Error::BadInput(format!(
            "{path} is no slice of the same sample as {other}: there {}",
            differences.join(", and ")
        )))
    }
}

/// The [`coverage_warning`] of these results.
pub(crate) fn coverage(slices: &[SliceResults]) -> Option<CountedWarning> {
    coverage_warning(&slices.iter().map(|results| &results.slice).collect::<Vec<_>>())
}

/// The sum of at least one slice, as if all its events were one weighted sample.
pub(crate) fn add(slices: &[SliceResults]) -> Result<(Summary, HistogramSet)> {
    for (n, slice) in slices.iter().enumerate() {
        slices[..n].iter().try_for_each(|earlier| slice.check_fits(earlier))?;
    }
    let events: u64 = slices.iter().map(|slice| slice.summary.events).sum();
    let mut histograms = slices[0].histograms.emptied();
    for slice in slices {
        // The mean weight over all events is then the sum of the cross sections.
        histograms.add(&slice.histograms, events as f64 / slice.summary.events as f64);
    }
    let mut summary = slices[1..].iter().fold(slices[0].summary.clone(), |sum, slice| added(sum, &slice.summary));
    summary.pdf_uncertainty =
        PdfUncertainty::of(summary.pdf_uncertainty.as_ref().map(|own| &own.set), &summary.weights);
    summary.warnings.extend(coverage(slices));
    let entry = |(SliceResults { path, summary, .. }, number): (&SliceResults, usize)| InputFile {
        path: path.display().to_string(),
        events: summary.events,
        kept: summary.events,
        sigma_pb: summary.sigma_pb,
        process: Some(number),
    };
    let input = slices.iter().zip(1..).map(entry).collect();
    Ok((Summary { input, shards: None, band: false, weighted: true, card_with_cuts: None, ..summary }, histograms))
}

/// The summary of two slices together. It keeps the settings that they share.
fn added(mut sum: Summary, more: &Summary) -> Summary {
    // Σw² of a slice, with weights that add up to its cross section.
    let squares = |of: &Summary| of.sigma_pb.powi(2) / (of.events as f64 * of.effective_sample_fraction);
    let negative = |of: &Summary| of.negative_weight_fraction * of.events as f64;
    let non_shower = |of: &Summary| Some(of.non_shower_share? * of.sigma_pb);
    let events = sum.events + more.events;
    let sigma_pb = sum.sigma_pb + more.sigma_pb;
    sum.effective_sample_fraction = sigma_pb.powi(2) / (events as f64 * (squares(&sum) + squares(more)));
    sum.negative_weight_fraction = (negative(&sum) + negative(more)) / events as f64;
    sum.non_shower_share = non_shower(&sum).zip(non_shower(more)).map(|(a, b)| (a + b) / sigma_pb);
    // Slices that share their normalisation factor share its error.
    let shared =
        sum.normalisation_error.filter(|_| sum.normalisation_factor == more.normalisation_factor).unwrap_or(0.0);
    let error_of_sum =
        |[a, b]: [[f64; 2]; 2]| (a[1].powi(2) + b[1].powi(2) + 2.0 * shared.powi(2) * a[0] * b[0]).sqrt();
    sum.sigma_error_pb = error_of_sum([[sum.sigma_pb, sum.sigma_error_pb], [more.sigma_pb, more.sigma_error_pb]]);
    sum.events = events;
    sum.sigma_pb = sigma_pb;
    for (sample, more) in sum.samples.iter_mut().zip(&more.samples) {
        sample.events += more.events;
        sample.sigma_pb += more.sigma_pb;
        sample.sigma_error_pb = sample.sigma_error_pb.hypot(more.sigma_error_pb);
    }
    for (weight, more) in sum.weights.iter_mut().zip(&more.weights) {
        weight.sigma_error_pb =
            error_of_sum([[weight.sigma_pb, weight.sigma_error_pb], [more.sigma_pb, more.sigma_error_pb]]);
        weight.sigma_pb += more.sigma_pb;
    }
    for warning in &more.warnings {
        match sum.warnings.iter_mut().find(|known| known.description == warning.description) {
            Some(known) => known.count += warning.count,
            None => sum.warnings.push(warning.clone()),
        }
    }
    sum.settings.retain(|key, value| more.settings.get(key) == Some(value));
    sum.cost = sum.cost + more.cost;
    sum
}
