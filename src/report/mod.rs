//! `report.html`: one page that needs no other file and no network.

mod plot;
pub(crate) mod pyramid;

use crate::analysis::Distribution;
use crate::error::{Error, Result};
use crate::quantity::Quantity;
use crate::run::Outcome;

pub(crate) fn html(Outcome { summary, analysis }: &Outcome) -> Result<String> {
    let (name, spec) = (escape(summary.process), escape(summary.spec));
    let (events, seed, version, weights) = (summary.events, summary.seed, summary.version, summary.weights());
    let samples = table(&["sample", "events", &summary.quantity.heading(), "share"], summary.rows());
    let settings = summary.settings.iter().map(|(key, value)| [key.clone(), value.to_string().replace('"', "")]);
    let settings = table(&["key", "value"], settings);
    let warnings = match &summary.warnings[..] {
        [] => "<p>No warnings.</p>".to_owned(),
        some => some
            .iter()
            .map(|warning| format!(r#"<p class="warning">{}</p>"#, escape(&warning.to_string())))
            .collect::<Vec<_>>()
            .join("\n"),
    };
    let figures = analysis
        .distributions
        .iter()
        .map(|distribution| figure(distribution, summary.quantity))
        .collect::<Result<String>>()?;
    let style = include_str!("style.css");
    Ok(format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>mops: {name}</title>
<style>
{style}</style>
</head>
<body>
<h1>{name}</h1>
<p><code>{spec}</code><br>{events} events, seed {seed}, mops {version}</p>
<h2>Samples</h2>
{samples}
<p>Weights: {weights}.</p>
{warnings}
<h2>Parton-level distributions</h2>
<p><span class="all">All events</span>, and their part from <span class="non-shower">non-shower states</span>.
Bars are statistical errors.</p>
<div class="plots">
{figures}</div>
<h2>Settings</h2>
{settings}
<h2>Method</h2>
<p>N. Fischer and S. Prestel, <cite>Combining states without scale hierarchies with ordered parton showers</cite>.</p>
</body>
</html>
"#
    ))
}

fn figure(distribution: &Distribution, quantity: Quantity) -> Result<String> {
    let svg = plot::svg(distribution, quantity).map_err(std::io::Error::other).map_err(Error::system("draw a plot"))?;
    let picture = svg.unwrap_or_else(|| "<p>No entries.</p>".to_owned());
    Ok(format!("<figure><figcaption>{}</figcaption>\n{picture}</figure>\n", escape(distribution.title)))
}

fn table<const N: usize>(header: &[&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let row = |tag, cells: [String; N]| {
        format!("<tr>{}</tr>\n", cells.map(|cell| format!("<{tag}>{}</{tag}>", escape(&cell))).concat())
    };
    let body: String = rows.map(|cells| row("td", cells)).collect();
    format!("<table>\n{}{body}</table>", row("th", header.map(str::to_owned)))
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
