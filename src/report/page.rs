//! The parts of an HTML page that needs no other file and no network.

use super::figure::Figure;
use crate::error::{Error, Result};
use crate::formats::escape;

pub(super) fn page(title: &str, body: &str) -> String {
    let title = escape(title);
    let style = include_str!("style.css");
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>mops: {title}</title>
<style>
{style}</style>
</head>
<body>
<h1>{title}</h1>
{body}</body>
</html>
"#
    )
}

pub(super) fn table<const N: usize>(header: &[&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let row = |tag, cells: [String; N]| {
        format!("<tr>{}</tr>\n", cells.map(|cell| format!("<{tag}>{}</{tag}>", escape(&cell))).concat())
    };
    let body: String = rows.map(|cells| row("td", cells)).collect();
    format!("<table>\n{}{body}</table>\n", row("th", header.map(str::to_owned)))
}

pub(super) fn picture(figure: &Figure) -> Result<Option<String>> {
    figure.svg().map_err(std::io::Error::other).map_err(Error::system("draw a plot"))
}

/// A picture with its path as the caption, followed by the HTML `below`.
pub(super) fn figure(path: &str, picture: Option<&str>, below: &str) -> String {
    format!(
        "<figure>{}<figcaption>{}</figcaption>{below}</figure>\n",
        picture.unwrap_or("<p>No entries.</p>"),
        escape(path)
    )
}
