//! One object of a YODA file, line by line: its annotations, a line `---`, and its rows.

use super::axis::{self, Axis};
use super::{Height, Series};
use crate::error::Parsed;
use crate::formats::{integer, number, shortened};

/// What the rows hold.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rows {
    /// YODA 1: two edges, the sum of the weights, and that of their squares.
    EdgesAndSums,
    /// x with its distances to the edges, and y with its errors down and up.
    Scatter,
    /// YODA 2: the two sums.
    Sums,
    /// A value, and for each source of error the shifts of that value when the source is varied down and up.
    Estimate,
}

pub(super) struct Object {
    /// The kind of object as its first line has it, like `YODA_ESTIMATE1D_V3`.
    pub kind: String,
    /// What the rows hold; `None` for a kind that is no distribution in one variable.
    rows: Option<Rows>,
    is_discrete: bool,
    in_annotations: bool,
    axis: Axis,
    /// The rows so far, and those that are masked.
    count: usize,
    masked: Vec<usize>,
    /// The place of the source with the empty label, which is the total error.
    total_error: Option<usize>,
    /// The rows that were left out: masked, not finite, and in no bin.
    left_out: [usize; 3],
    pub series: Series,
}

impl Object {
    pub fn new(kind: &str, path: &str) -> Self {
        let kind = kind.to_ascii_uppercase();
        let name = kind.strip_prefix("YODA_").unwrap_or(&kind);
        let (name, version) = name.rsplit_once("_V").unwrap_or((name, "1"));
        let rows = match name {
            // Rivet keeps a second copy of everything there, from before its normalisation.
            _ if path.starts_with("/RAW/") => None,
            "HISTO1D" if matches!(version, "1" | "2") => Some(Rows::EdgesAndSums),
            "SCATTER2D" => Some(Rows::Scatter),
            "HISTO1D" | "BINNEDHISTO<D>" | "BINNEDHISTO<I>" | "BINNEDHISTO<S>" => Some(Rows::Sums),
            "ESTIMATE1D" | "BINNEDESTIMATE<D>" | "BINNEDESTIMATE<I>" | "BINNEDESTIMATE<S>" => Some(Rows::Estimate),
            _ => None,
        };
        let path = path.strip_prefix("/REF").filter(|rest| rest.starts_with('/')).unwrap_or(path).to_owned();
        Self {
            is_discrete: name.ends_with("<I>") || name.ends_with("<S>"),
            kind,
            rows,
            in_annotations: true,
            axis: Axis::default(),
            count: 0,
            masked: Vec::new(),
            total_error: None,
            left_out: [0; 3],
            series: Series { path, ..Series::default() },
        }
    }

    /// Takes a line that is neither blank nor a comment, with its indentation.
    pub fn take(&mut self, verbatim: &str) -> Parsed<()> {
        let (Some(rows), line) = (self.rows, verbatim.trim()) else { return Ok(()) };
        let first = line.split_whitespace().next().unwrap_or_default();
        // An annotation may go on over indented lines, and the first version has no `---`.
        let is_row = first.parse::<f64>().is_ok() && (!verbatim.starts_with(' ') || !self.kind.contains("_V"));
        self.in_annotations &= line != "---" && !is_row;
        match line.split_once([':', '=']) {
            Some((key, value)) if line.starts_with(char::is_alphabetic) => self.annotate(key.trim(), value.trim()),
            _ if ["Underflow", "Overflow"].contains(&first) => {
                let mut sums = line.split_whitespace().skip(2).map(|word| number(word).ok());
                let [w, w2] = [(); 2].map(|()| sums.next().flatten());
                self.series.outside[usize::from(first == "Overflow")] = w.zip(w2).map(Into::into);
                Ok(())
            }
            _ if self.in_annotations || line == "---" || first == "Total" => Ok(()),
            _ => self.take_row(rows, line),
        }
    }

    fn annotate(&mut self, key: &str, value: &str) -> Parsed<()> {
        let text = || serde_json::from_str(value).unwrap_or_else(|_| value.trim_matches(['\'', '"', '~']).to_owned());
        match key.to_ascii_lowercase().as_str() {
            "title" => self.series.title = text(),
            "xlabel" => self.series.labels[0] = text(),
            "ylabel" => self.series.labels[1] = text(),
            "edges(a1)" => self.axis = if self.is_discrete { Axis::discrete(value)? } else { Axis::continuous(value)? },
            "errorlabels" => self.total_error = axis::entries(value)?.iter().position(String::is_empty),
            "maskedbins" => {
                self.masked = axis::entries(value)?.iter().map(|row| integer(row)).collect::<Parsed<_>>()?;
                self.masked.sort_unstable();
            }
            _ => {}
        }
        Ok(())
    }

    fn take_row(&mut self, rows: Rows, line: &str) -> Parsed<()> {
        // `---` stands for an error that this bin lacks.
        let cell = |word: &str| if word == "---" { Ok(None) } else { word.parse().or_else(|_| number(word)).map(Some) };
        let cells: Vec<Option<f64>> = line.split_whitespace().map(cell).collect::<Parsed<_>>()?;
        let row = self.count;
        self.count += 1;
        let range = row.checked_sub(1).and_then(|bin| self.axis.ranges.get(bin).copied());
        let height = match (rows, &cells[..], range) {
            (Rows::EdgesAndSums, &[Some(low), Some(high), Some(w), Some(w2), ..], _) => {
                Height::of_sums([low, high], w, w2)
            }
            (Rows::Scatter, &[Some(x), Some(below), Some(above), Some(value), Some(down), Some(up), ..], _) => {
                Height { range: [x - below.abs(), x + above.abs()], value, errors: [down.abs(), up.abs()] }
            }
            // What a histogram has beyond its range is not part of its picture.
            (Rows::Sums, _, None) => return Ok(()),
            (Rows::Sums, &[Some(w), Some(w2), ..], Some(range)) if self.is_discrete => {
                Height { range, value: w, errors: [w2.abs().sqrt(); 2] }
            }
            (Rows::Sums, &[Some(w), Some(w2), ..], Some(range)) => Height::of_sums(range, w, w2),
            (Rows::Estimate, &[Some(value), ..], None) => {
                self.left_out[2] += usize::from(value.abs() > 0.0);
                return Ok(());
            }
            (Rows::Estimate, &[Some(value), ref shifts @ ..], Some(range)) if shifts.len().is_multiple_of(2) => {
                Height { range, value, errors: total_errors(shifts.as_chunks().0, self.total_error) }
            }
            _ => return Err(format!("a row of {} lacks a number", shortened(&self.kind))),
        };
        let [low, high] = height.range;
        if low > high {
            return Err("the bin's edges are not in rising order".to_owned());
        } else if self.masked.binary_search(&row).is_ok() {
            self.left_out[0] += 1;
        } else if (height.value + height.errors[0] + height.errors[1] + (high - low)).is_finite() {
            self.series.points.push(height);
        } else {
            self.left_out[1] += 1;
        }
        Ok(())
    }

    /// The series, or why there is none in words that follow its path.
    pub fn finish(mut self) -> Parsed<Result<Series, (String, String)>> {
        let (found, expected) = (self.count, self.axis.ranges.len() + if self.is_discrete { 1 } else { 2 });
        let why = match self.rows {
            Some(Rows::Sums | Rows::Estimate) if found != expected && !self.axis.ranges.is_empty() => {
                return Err(format!(
                    "`{}` has {found} rows, and its edges need {expected}",
                    shortened(&self.series.path)
                ));
            }
            None => format!("is a {}, which is no distribution in one variable", shortened(&self.kind)),
            Some(_) if self.series.points.is_empty() => "has no bin with a finite value".to_owned(),
            Some(_) => {
                let kinds = ["masked", "not finite", "an underflow or overflow"].into_iter().zip(self.left_out);
                let counts = kinds.filter(|&(_, count)| count > 0);
                self.series.left_out = counts.map(|(kind, count)| format!("{count} × a bin that is {kind}")).collect();
                self.series.bin_labels = self.axis.labels;
                return Ok(Ok(self.series));
            }
        };
        Ok(Err((self.series.path, why)))
    }
}

/// The errors down and up, by YODA's rule. Of each source's two shifts, the lower counts downwards if it is negative,
/// and the higher upwards if it is positive. The sources add in quadrature, unless one of them is the total.
fn total_errors(sources: &[[Option<f64>; 2]], total: Option<usize>) -> [f64; 2] {
    let stated = total.and_then(|place| sources.get(place..=place)).filter(|total| total[0] != [None; 2]);
    stated.unwrap_or(sources).iter().fold([0.0_f64; 2], |[down, up], shifts| {
        let [a, b] = shifts.map(|shift| shift.unwrap_or(0.0));
        if (a + b).is_finite() { [down.hypot(a.min(b).min(0.0)), up.hypot(a.max(b).max(0.0))] } else { [f64::NAN; 2] }
    })
}
