//! `report.html`, and the other pictures that mops draws.

mod agreement;
mod align;
pub(crate) mod comparison;
mod figure;
mod page;
pub(crate) mod pyramid;
mod results;

use std::path::Path;

use self::figure::Figure;
use self::page::table;
pub(crate) use self::results::Results;
use crate::analysis::histogram_set::{HistogramSet, NON_SHOWER};
use crate::error::Result;
use crate::folder::{HISTOGRAMS, REPORT, SUMMARY, SUMS};
use crate::formats::escape;
use crate::formats::summary::{Summary, with_error};
use crate::formats::yoda::{self, Series};

/// What to cite for anything whose name occurs in a summary or its histograms.
const CITATIONS: [(&str, &str); 10] = [
    (
        "",
        "The method: N. Fischer and S. Prestel, Combining states without scale hierarchies with ordered parton showers, FERMILAB-PUB-17-202-PPD-T.",
    ),
    ("", "The antenna shower follows Vincia: N. Fischer, S. Prestel, M. Ritzmann and P. Skands, arXiv:1605.06142."),
    (
        "global",
        "Global recoil follows the idea of the PanGlobal showers of the PanScales collaboration, arXiv:2002.11114 and 2205.02237.",
    ),
    (crate::pdf::EMBEDDED, "The parton densities: the NNPDF Collaboration, NNPDF2.3 LO, arXiv:1308.0598."),
    ("by Pythia", "Hadronisation: C. Bierlich et al., Pythia 8.3, arXiv:2203.11601."),
    ("ALEPH_2004_", "ALEPH, Eur. Phys. J. C 35 (2004) 457."),
    ("ATLAS_2013_I1230812", "ATLAS, JHEP 07 (2013) 032, arXiv:1304.7098."),
    ("ATLAS_2014_I1300647", "ATLAS, JHEP 09 (2014) 145, arXiv:1406.3660."),
    ("CMS_2013_I1209721", "CMS, arXiv:1301.1646."),
    ("CMS_2015_I1310737", "CMS, Phys. Rev. D 91 (2015) 052008, arXiv:1408.3104."),
];

/// The histograms, the report and the summary of a folder, with their names.
pub(crate) fn results(summary: &Summary, set: &HistogramSet, folder: &Path) -> Result<Vec<(&'static str, String)>> {
    let histograms = set.histograms(summary.events, summary.quantity);
    let results = Results::of(summary, &histograms, summary.band.then_some(folder))?;
    let sums = crate::slices::sums(summary, set)?.map(|text| (SUMS, text));
    let texts = [
        (HISTOGRAMS, yoda::text(&histograms, summary.quantity.unit)),
        (REPORT, html(summary, &results)?),
        (SUMMARY, summary.json()?),
    ];
    Ok(sums.into_iter().chain(texts).collect())
}

fn html(summary: &Summary, results: &Results) -> Result<String> {
    let Summary { events, seed, version, .. } = summary;
    let column_title = summary.quantity.column_title();
    let mut parts = vec![format!(
        "<p><code>{}</code><br>{events} events, seed {seed}, mops {}</p>\n<h2>Samples</h2>\n",
        escape(&summary.spec),
        escape(version)
    )];
    parts.push(table(&["sample", "events", &column_title, "share"], summary.rows()));
    parts.extend(summary.normalisation().map(|line| format!("<p>{}.</p>\n", capitalised(&line))));
    if !summary.input.is_empty() {
        parts.push(table(
            &["input", "events", "kept"],
            summary.input.iter().map(|file| [file.path.clone(), file.events.to_string(), file.kept.to_string()]),
        ));
    }
    parts.extend(summary.combination().map(|line| format!("<p>{}.</p>\n", capitalised(line))));
    parts.push(format!("<h2>Weights</h2>\n<p>{}.</p>\n", capitalised(&summary.weights())));
    parts.extend(summary.pdf_uncertainty().map(|line| format!("<p>{}.</p>\n", escape(&line))));
    if summary.other_weights().len() > 1 {
        parts.push(table(
            &["weight", &column_title],
            summary
                .other_weights()
                .iter()
                .map(|weight| [weight.name.clone(), with_error(weight.sigma_pb, weight.sigma_error_pb)]),
        ));
    }
    parts.push(format!("<h2>Warnings</h2>\n{}", if summary.warnings.is_empty() { "<p>None.</p>\n" } else { "" }));
    parts.extend(
        summary.warnings.iter().map(|warning| format!("<p class=\"warning\">{}</p>\n", escape(&warning.to_string()))),
    );
    let band = match summary.other_weights().len() {
        _ if summary.band => " The band spans the runs at half and at twice the effective scale.",
        0 | 1 => "",
        _ => " The band spans the named weights.",
    };
    let boxes = if summary.pdf_uncertainty.is_some() { " Open boxes show the PDF uncertainty." } else { "" };
    parts.push(format!(
        "<h2>Distributions</h2>\n<p>Bars are statistical errors.{band}{boxes}</p>\n<div class=\"plots\">\n"
    ));
    for series in results.nominal() {
        parts.push(page::figure(&series.path, page::picture(&figure(series, results))?.as_deref(), ""));
    }
    parts.push("</div>\n".to_owned());
    if !summary.settings.is_empty() {
        let text = |value: &serde_json::Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        parts.push(
            "<h2>Settings</h2>\n".to_owned()
                + &table(&["key", "value"], summary.settings.iter().map(|(key, value)| [key.clone(), text(value)])),
        );
    }
    let mentioned = parts.concat();
    let citations =
        CITATIONS.iter().filter(|(name, _)| mentioned.contains(name)).map(|(_, text)| format!("<li>{text}</li>\n"));
    Ok(page::page(
        &summary.process,
        &format!("{mentioned}<h2>What to cite</h2>\n<ul>\n{}</ul>\n", citations.collect::<Vec<_>>().concat()),
    ))
}

fn capitalised(text: &str) -> String {
    text.chars().take(1).flat_map(char::to_uppercase).chain(text.chars().skip(1)).collect()
}

/// All events, and the parts from Born states and from the other samples.
fn figure(series: &Series, results: &Results) -> Figure {
    let mut curves: Vec<_> = results.curve(&series.path, "all events", 0).into_iter().collect();
    if let Some(mut others) = results.curve(&format!("{NON_SHOWER}{}", series.path), "from non-shower states", 1) {
        others.band.clear();
        others.pdf_band.clear();
        let mut shower = figure::Curve { label: "from Born states".to_owned(), colour: Some(2), ..others.clone() };
        for (part, all) in shower.points.iter_mut().zip(&series.points) {
            // What rounding leaves of two equal sums is nothing.
            part.value = Some(all.value - part.value).filter(|rest| rest.abs() > 1e-9 * all.value.abs()).unwrap_or(0.0);
            part.errors = [(all.errors[0].powi(2) - part.errors[0].powi(2)).max(0.0).sqrt(); 2];
        }
        curves.extend([shower, others]);
    }
    // An uncertainty of a few per cent shows only in a ratio.
    let has_ratio = curves.first().is_some_and(|all| !all.pdf_band.is_empty());
    Figure { title: series.title.clone(), labels: series.labels.clone(), curves, has_ratio }
}
