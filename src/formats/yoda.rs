//! YODA text. Histograms are written as `YODA_HISTO1D_V2`; those, their third version and 2D scatters can be read.

use std::path::Path;

use super::lines::Lines;
use super::number;
use crate::analysis::histogram::{Bin, Histogram};
use crate::error::{Error, Result};

/// The most bins of all histograms in a file.
const MOST_BINS: usize = 2_000_000;

pub(crate) fn text(histograms: &[Histogram], unit: &str) -> String {
    histograms.iter().map(|histogram| block(histogram, unit)).collect()
}

fn block(Histogram { path, title, labels: [x_label, y_label], edges, bins }: &Histogram, unit: &str) -> String {
    const COLUMNS: &str = "sumw\t sumw2\t sumwx\t sumwx2\t numEntries";
    let row = |low: &str, high: &str, Bin { w, w2, wx, wx2, entries }: Bin| {
        format!("{low}\t{high}\t{w:.16e}\t{w2:.16e}\t{wx:.16e}\t{wx2:.16e}\t{entries}\n")
    };
    let outside = [("Total", Bin::total(bins)), ("Underflow", bins[0]), ("Overflow", bins[bins.len() - 1])];
    let outside: String = outside.into_iter().map(|(name, bin)| row(name, name, bin)).collect();
    let bins: String = edges
        .windows(2)
        .zip(&bins[1..])
        .map(|(ends, &bin)| row(&format!("{:.9e}", ends[0]), &format!("{:.9e}", ends[1]), bin))
        .collect();
    // Annotations are YAML, for which a JSON string is a quoted one.
    let [title, x_label, y_label] = [title, x_label, y_label].map(|text| serde_json::Value::from(text.as_str()));
    format!(
        "BEGIN YODA_HISTO1D_V2 {path}\nPath: {path}\nTitle: {title}\nType: Histo1D\nUnit: {unit}\nXLabel: {x_label}\nYLabel: {y_label}\n---\n\
         # ID\t ID\t {COLUMNS}\n{outside}# xlow\t xhigh\t {COLUMNS}\n{bins}END YODA_HISTO1D_V2\n\n"
    )
}

/// A histogram or a measurement, by its heights.
#[derive(Clone, Debug, Default)]
pub(crate) struct Series {
    /// Without the `/REF` of a measurement.
    pub path: String,
    pub title: String,
    pub labels: [String; 2],
    pub points: Vec<Height>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Height {
    pub range: [f64; 2],
    pub value: f64,
    /// Down and up.
    pub errors: [f64; 2],
}

impl Height {
    fn of_sums([low, high]: [f64; 2], w: f64, w2: f64) -> Self {
        Self { range: [low, high], value: w / (high - low), errors: [w2.abs().sqrt() / (high - low); 2] }
    }
}

impl From<&Histogram> for Series {
    fn from(Histogram { path, title, labels, edges, bins }: &Histogram) -> Self {
        let points = edges
            .windows(2)
            .zip(&bins[1..])
            .map(|(ends, bin)| Height::of_sums([ends[0], ends[1]], bin.w, bin.w2))
            .collect();
        Self { path: path.clone(), title: title.clone(), labels: labels.clone(), points }
    }
}

pub(crate) fn read(path: &Path) -> Result<Vec<Series>> {
    parse(Lines::open(path)?).map_err(|error| error.at(path.display()))
}

/// Objects of other kinds are passed over.
pub(crate) fn parse(mut lines: Lines) -> Result<Vec<Series>> {
    let (mut all, mut open, mut bins) = (Vec::new(), None::<Block>, 0);
    while lines.advance()? {
        let line = lines.current().trim_start_matches(['#', ' ']);
        let mut words = line.split_whitespace();
        match (words.next().map(str::to_ascii_uppercase).as_deref(), &mut open) {
            (Some("BEGIN"), None) => {
                let (kind, path) =
                    (words.next().unwrap_or_default().to_ascii_uppercase(), words.next().unwrap_or_default());
                let path = path.strip_prefix("/REF").filter(|rest| rest.starts_with('/')).unwrap_or(path).to_owned();
                open = Some(Block { kind, edges: Vec::new(), rows: 0, series: Series { path, ..Series::default() } });
            }
            (Some("BEGIN"), Some(_)) => return Err(lines.error("an object begins before the last has its END")),
            (Some("END"), Some(_)) => {
                all.extend(open.take().map(|block| block.series).filter(|series| !series.points.is_empty()));
            }
            (Some(_), Some(block)) if !lines.current().starts_with('#') => {
                block.take(line).map_err(|why| lines.error(why))?;
                bins += 1;
            }
            _ => {}
        }
        if bins > MOST_BINS {
            return Err(lines.error(format!("a file may have at most {MOST_BINS} rows")));
        }
    }
    if let Some(block) = open {
        return Err(lines.error(format!("the file is cut off within `{}`", block.series.path)));
    } else if lines.is_cut_off {
        return Err(lines.error("the gzip data is cut off"));
    }
    if all.is_empty() {
        Err(Error::BadInput("there is no YODA histogram, estimate or 2D scatter in it".to_owned()))
    } else {
        Ok(all)
    }
}

struct Block {
    kind: String,
    /// From the third version on they stand apart, and the rows start with the underflow.
    edges: Vec<f64>,
    rows: usize,
    series: Series,
}

impl Block {
    fn take(&mut self, line: &str) -> std::result::Result<(), String> {
        if let Some((key, value)) = line.split_once([':', '=']).filter(|_| line.starts_with(char::is_alphabetic)) {
            let text =
                || serde_json::from_str(value).unwrap_or_else(|_| value.trim().trim_matches(['\'', '~']).to_owned());
            match key.trim().to_ascii_lowercase().as_str() {
                "title" => self.series.title = text(),
                "xlabel" => self.series.labels[0] = text(),
                "ylabel" => self.series.labels[1] = text(),
                "edges(a1)" => {
                    self.edges = value.split([',', '[', ']']).filter_map(|edge| number(edge.trim()).ok()).collect();
                }
                _ => {}
            }
            return Ok(());
        }
        let kind = self.kind.strip_prefix("YODA_").unwrap_or(&self.kind);
        let is_binned = ["HISTO1D_V3", "ESTIMATE1D_V3"].contains(&kind);
        if is_binned && line != "---" {
            self.rows += 1;
        }
        let range = self.rows.checked_sub(2).and_then(|bin| self.edges.get(bin..)?.first_chunk::<2>().copied());
        let is_read =
            if is_binned { range.is_some() } else { kind.starts_with("HISTO1D") || kind.starts_with("SCATTER2D") };
        if !is_read
            || line == "---"
            || line.starts_with(char::is_alphabetic) && !line.starts_with("nan") && !line.starts_with("inf")
        {
            return Ok(());
        }
        let values = line
            .split_whitespace()
            .map(|word| if word == "---" { Ok(0.0) } else { number(word) })
            .collect::<std::result::Result<Vec<_>, _>>()?;
        let height = match (&values[..], range) {
            (&[w, w2, ..], Some(range)) if kind.starts_with("HISTO") => Height::of_sums(range, w, w2),
            (&[value, ref errors @ ..], Some(range)) => Height {
                range,
                value,
                errors: [0, 1]
                    .map(|side| errors.iter().skip(side).step_by(2).fold(0.0, |sum: f64, &error| sum.hypot(error))),
            },
            (&[low, high, w, w2, ..], None) if kind.starts_with("HISTO") => Height::of_sums([low, high], w, w2),
            (&[x, below, above, value, down, up, ..], None) => {
                Height { range: [x - below, x + above], value, errors: [down.abs(), up.abs()] }
            }
            _ => return Err(format!("a row of {} has too few numbers", self.kind)),
        };
        if !(height.value + height.errors[0] + height.errors[1] + (height.range[1] - height.range[0]).sqrt())
            .is_finite()
        {
            return Err("the bin's edges are not in rising order, or its numbers are too large".to_owned());
        }
        self.series.points.push(height);
        Ok(())
    }
}
