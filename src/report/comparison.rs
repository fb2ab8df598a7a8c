//! Several runs and measurements, overlaid.

use serde::Serialize;

use super::Results;
use super::figure::{Curve, Figure};
use super::page::{self, table};
use crate::error::{Error, Result};
use crate::formats::yoda::{Height, Series};

/// A run, as it is shown.
pub(crate) struct Entry {
    pub label: String,
    pub results: Results,
    pub scale: f64,
}

/// How one curve compares with the measurement, or with none with the first run, in the bins that are not empty there.
#[derive(Serialize)]
struct Verdict {
    label: String,
    chi2: f64,
    bins: usize,
    /// The one that lies furthest from 1.
    worst_ratio: f64,
    /// The bins whose band, widened by the error of the other side, holds that side's value.
    #[serde(skip_serializing_if = "Option::is_none")]
    bins_in_band: Option<usize>,
    /// `[low edge, high edge, ratio, its error from both sides]`.
    ratios: Vec<[f64; 4]>,
}

impl Verdict {
    fn new(curve: &Curve, base: &Curve) -> Option<Self> {
        let (ratio, bases) = curve.over(base);
        let error = |ours: &Height, theirs: &Height| {
            let is_above = ours.value > 1.0;
            ours.errors[usize::from(!is_above)].hypot(theirs.errors[usize::from(is_above)])
        };
        let ratios: Vec<_> = ratio
            .points
            .iter()
            .zip(&bases)
            .map(|(ours, theirs)| [ours.range[0], ours.range[1], ours.value, error(ours, theirs)])
            .collect();
        let holds = |([low, high], theirs): &(&[f64; 2], &Height)| {
            (low - theirs.errors[1]..=high + theirs.errors[0]).contains(&1.0)
        };
        let distance = |ratio: &f64| if *ratio > 0.0 { ratio.ln().abs() } else { f64::INFINITY };
        Some(Self {
            label: curve.label.clone(),
            chi2: ratios.iter().filter(|bin| bin[3] > 0.0).map(|bin| ((bin[2] - 1.0) / bin[3]).powi(2)).sum(),
            bins: ratios.len(),
            worst_ratio: ratios.iter().map(|bin| bin[2]).max_by(|a, b| distance(a).total_cmp(&distance(b)))?,
            bins_in_band: (!ratio.band.is_empty()).then(|| ratio.band.iter().zip(&bases).filter(holds).count()),
            ratios,
        })
    }

    fn row(&self) -> [String; 3] {
        [self.label.clone(), format!("{:.1} / {}", self.chi2, self.bins), format!("{:.3}", self.worst_ratio)]
    }
}

#[derive(Serialize)]
struct Compared {
    path: String,
    file: String,
    against: String,
    runs: Vec<Verdict>,
}

/// The files of a comparison, with their names, and what the command prints.
pub(crate) fn compare(
    entries: &[Entry],
    references: &[Series],
    only: &[String],
) -> Result<(Vec<(String, String)>, String)> {
    let (mut files, mut figures, mut all, mut printed) =
        (Vec::<(String, String)>::new(), Vec::new(), Vec::<Compared>::new(), Vec::new());
    let mut seen = std::collections::BTreeSet::new();
    for series in entries.iter().flat_map(|entry| entry.results.nominal()) {
        if !(only.is_empty() || only.iter().any(|part| series.path.contains(part))) || !seen.insert(&series.path) {
            continue;
        }
        let reference = references.iter().find(|reference| reference.path == series.path);
        let data = reference.map(|reference| Curve {
            label: "data".to_owned(),
            points: reference.points.clone(),
            band: Vec::new(),
            colour: None,
        });
        let runs = entries.iter().zip(0..).filter_map(|(entry, colour)| {
            Some(scaled(entry.results.curve(&series.path, &entry.label, colour)?, entry.scale))
        });
        let curves: Vec<_> = data.into_iter().chain(runs).collect();
        let verdicts: Vec<_> = curves[1..].iter().filter_map(|curve| Verdict::new(curve, &curves[0])).collect();
        let (against, title) =
            (curves[0].label.clone(), if series.title.is_empty() { &series.path } else { &series.title });
        let unmatched = curves.len() - 1 - verdicts.len();
        if unmatched > 0 && curves[0].points.iter().any(|point| point.value > 0.0) {
            crate::cli::remark(&format!(
                "warning: {}: {unmatched} of the runs share no bin with {against}, and have no ratio",
                series.path
            ));
        }
        let Some(picture) = page::picture(&Figure {
            title: title.clone(),
            labels: series.labels.clone(),
            has_ratio: !verdicts.is_empty(),
            curves,
        })?
        else {
            continue;
        };
        let numbers = if verdicts.is_empty() {
            String::new()
        } else {
            table(&[&format!("against {against}"), "χ² / bins", "worst ratio"], verdicts.iter().map(Verdict::row))
        };
        figures.push(page::figure(&series.path, Some(&picture), &numbers));
        printed.extend(verdicts.iter().map(Verdict::row).map(|[label, chi2, worst]| {
            format!("{}  {label}: χ² / bins = {chi2}, worst ratio {worst}\n", series.path)
        }));
        let stem: String = series
            .path
            .trim_start_matches('/')
            .chars()
            .take(150)
            .map(|c| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' })
            .collect();
        let is_free = |name: &String| files.iter().all(|file| !file.0.eq_ignore_ascii_case(name));
        let file = Some(format!("{stem}.svg")).filter(is_free).unwrap_or_else(|| format!("{stem}.{}.svg", files.len()));
        files.push((file.clone(), picture));
        all.push(Compared { path: series.path.clone(), file, against, runs: verdicts });
    }
    if all.is_empty() {
        return Err(Error::BadInput(
            "there is nothing to plot: no histogram has entries, or none is picked by `--only`".to_owned(),
        ));
    } else if !references.is_empty()
        && all.iter().all(|compared| references.iter().all(|reference| reference.path != compared.path))
    {
        crate::cli::remark(
            "warning: no path of `--reference` is among the histograms; were the runs made with that `--analysis`?",
        );
    }
    files.push((
        "comparison.json".to_owned(),
        crate::formats::json_line(&serde_json::json!({ "format": 1, "histograms": all }))?,
    ));
    files.push((
        "index.html".to_owned(),
        page::page("comparison", &format!("<div class=\"plots\">\n{}</div>\n", figures.concat())),
    ));
    Ok((files, printed.concat()))
}

fn scaled(mut curve: Curve, factor: f64) -> Curve {
    for point in &mut curve.points {
        (point.value, point.errors) = (factor * point.value, point.errors.map(|error| factor * error));
    }
    curve.band.as_flattened_mut().iter_mut().for_each(|end| *end *= factor);
    curve
}
