//! Several runs and measurements, overlaid.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::Results;
use super::agreement::Agreement;
use super::align::{Shown, align};
use super::figure::{Curve, Figure};
use super::page::{self, table};
use crate::error::{Error, Result};
use crate::formats::escape;
use crate::formats::yoda::{self, Series, path};

/// A run, as it is shown.
pub(crate) struct Entry {
    pub label: String,
    pub results: Results,
    pub scale: f64,
}

#[derive(Default)]
pub(crate) struct Comparison {
    /// The files to write, with their names.
    pub files: Vec<(String, String)>,
    pub printed: String,
    /// All that is in the files and not in the plots or their χ².
    pub notes: Vec<String>,
}

/// One histogram in `comparison.json`.
#[derive(Serialize)]
struct Compared {
    path: String,
    file: String,
    against: String,
    runs: Vec<Agreement>,
}

/// Overlays runs and measurements. Only paths with one of the parts in `only` are plotted, or all if it is empty.
pub(crate) fn compare(entries: &[Entry], references: &[yoda::File], only: &[String]) -> Result<Comparison> {
    let is_picked = |path: &str| only.is_empty() || only.iter().any(|part| path::contains(path, part));
    let runs: Vec<Vec<&Series>> = entries.iter().map(|entry| entry.results.nominal().collect()).collect();
    let measurements: Vec<&Series> = references.iter().flat_map(|file| &file.series).collect();
    let mut comparison = Comparison::default();
    let mut figures = String::new();
    let mut all = Vec::new();
    let mut seen = BTreeSet::new();
    let mut used = BTreeSet::new();
    for series in runs.iter().flatten().filter(|series| is_picked(&series.path)) {
        let counterpart = |among| path::counterpart(&series.path, among, |series: &Series| &series.path);
        let own: Vec<_> = runs.iter().map(|run| counterpart(run)).collect();
        if !seen.insert(own.iter().map(|series| series.map(|series| &series.path)).collect::<Vec<_>>()) {
            continue;
        }
        let data = counterpart(&measurements).map(|data| {
            used.insert(std::ptr::from_ref(data));
            (Curve { label: "data".to_owned(), points: data.points.clone(), ..Curve::default() }, data)
        });
        let curves = entries.iter().zip(own).zip(0..).filter_map(|((entry, own), colour)| {
            Some((scaled(entry.results.curve(&own?.path, &entry.label, colour)?, entry.scale), own?))
        });
        if let Some((figure, compared)) = comparison.plot(series, data.into_iter().chain(curves).collect())? {
            figures += &figure;
            all.push(compared);
        }
    }
    if all.is_empty() {
        return Err(Error::BadInput(
            "there is nothing to plot: no histogram has a positive value, or none is picked by `--only`".to_owned(),
        ));
    }
    for file in references {
        let unused = file.series.iter().filter(|&series| !used.contains(&std::ptr::from_ref(series)));
        let why = "has no histogram in the runs, or an earlier table has its path";
        comparison.note_paths(file, unused.map(|series| (&*series.path, why)).filter(|(path, _)| is_picked(path)));
    }
    for file in entries.iter().map(|entry| &entry.results.file).chain(references) {
        let unread = file.unread.iter().map(|(path, why)| (&**path, &**why));
        comparison.note_paths(file, unread.filter(|(path, _)| path::is_nominal(path) && is_picked(path)));
    }
    if !references.is_empty() && used.is_empty() {
        let why = "no path of `--reference` is among the histograms; were the runs made with that `--analysis`?";
        comparison.notes.push(why.to_owned());
    }
    let json = serde_json::json!({ "format": 1, "histograms": all, "warnings": comparison.notes });
    let notes = comparison.notes.iter().map(|note| format!("<p>Warning: {}.</p>\n", escape(note))).collect::<Vec<_>>();
    let html = page::page("comparison", &format!("<div class=\"plots\">\n{figures}</div>\n{}", notes.concat()));
    comparison
        .files
        .extend([("comparison.json".to_owned(), crate::formats::json_line(&json)?), ("index.html".to_owned(), html)]);
    Ok(comparison)
}

impl Comparison {
    /// Draws the curves of one histogram and compares them with the first. Returns its HTML, unless it has no entries.
    fn plot(&mut self, series: &Series, mut shown: Vec<Shown>) -> Result<Option<(String, Compared)>> {
        let path = &series.path;
        for (curve, own) in shown.iter().filter(|(_, own)| !own.left_out.is_empty()) {
            self.notes.push(format!("{path}: left out of {}: {}", curve.label, own.left_out.join(", ")));
        }
        align(&mut shown);
        let curves: Vec<_> = shown.into_iter().map(|(curve, _)| curve).collect();
        let agreements: Vec<_> =
            curves[1..].iter().filter_map(|curve| self.agreement(path, curve, &curves[0])).collect();
        let against = curves[0].label.clone();
        let title = if series.title.is_empty() { path } else { &series.title };
        let figure =
            Figure { title: title.clone(), labels: series.labels.clone(), has_ratio: !agreements.is_empty(), curves };
        let Some(picture) = page::picture(&figure)? else {
            if figure.curves.iter().flat_map(|curve| &curve.points).any(|point| point.value != 0.0) {
                self.notes.push(format!("{path} is not drawn: it has no positive value"));
            }
            return Ok(None);
        };
        let numbers = if agreements.is_empty() {
            String::new()
        } else {
            table(&[&format!("against {against}"), "χ² / bins", "worst ratio"], agreements.iter().map(Agreement::row))
        };
        let line =
            |[label, chi2, worst]: [String; 3]| format!("{path}  {label}: χ² / bins = {chi2}, worst ratio {worst}\n");
        self.printed.extend(agreements.iter().map(Agreement::row).map(line));
        let html = page::figure(path, Some(&picture), &numbers);
        let file = self.free_name(path);
        self.files.push((file.clone(), picture));
        Ok(Some((html, Compared { path: path.clone(), file, against, runs: agreements })))
    }

    /// Compares a curve with `base`, and notes the bins that are left out. Empty bins of a run need no word.
    fn agreement(&mut self, path: &str, curve: &Curve, base: &Curve) -> Option<Agreement> {
        let agreement = Agreement::new(curve, base);
        let label = &curve.label;
        let against = &base.label;
        let counted = base.points.iter().filter(|point| base.colour.is_none() || point.value != 0.0).count();
        let missed = counted.saturating_sub(agreement.as_ref().map_or(0, |agreement| agreement.bins));
        if missed > 0 {
            self.notes.push(format!(
                "{path}: {missed} of the {counted} bins of {against} are not positive or are no bins of {label}, and have no ratio"
            ));
        }
        if let without @ 1.. = agreement.as_ref().map_or(0, Agreement::bins_without_error) {
            self.notes.push(format!(
                "{path}: {without} bins have no error in {label} or in {against}, and add nothing to χ²"
            ));
        }
        agreement
    }

    /// One note for each reason, with the first few paths that it holds for.
    fn note_paths<'a>(&mut self, file: &yoda::File, paths: impl Iterator<Item = (&'a str, &'a str)>) {
        let mut by_reason = BTreeMap::<_, Vec<_>>::new();
        paths.for_each(|(path, why)| by_reason.entry(why).or_default().push(path));
        for (why, paths) in by_reason {
            let more = if paths.len() > 5 { format!(" and {} more", paths.len() - 5) } else { String::new() };
            let named = paths[..paths.len().min(5)].join(", ");
            self.notes.push(format!("{}: not plotted, since each {why}: {named}{more}", file.name));
        }
    }

    /// An unused name for the picture of a histogram, also on a file system that ignores letter case.
    fn free_name(&self, path: &str) -> String {
        let safe = |c: char| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' };
        let stem: String = path.trim_start_matches('/').chars().take(150).map(safe).collect();
        let is_free = |name: &String| self.files.iter().all(|file| !file.0.eq_ignore_ascii_case(name));
        Some(format!("{stem}.svg")).filter(is_free).unwrap_or_else(|| format!("{stem}.{}.svg", self.files.len()))
    }
}

fn scaled(mut curve: Curve, factor: f64) -> Curve {
    for point in &mut curve.points {
        point.value *= factor;
        point.errors = point.errors.map(|error| factor * error);
    }
    curve.band.iter_mut().chain(&mut curve.pdf_band).flatten().for_each(|end| *end *= factor);
    curve
}
