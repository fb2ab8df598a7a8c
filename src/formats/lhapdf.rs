//! LHAPDF6 sets: the `lhagrid1` format of a member, and the few keys of the `.info` file that matter here.

use mops_core::pdf::{Flavours, Grid, Subgrid};
use mops_core::physics::THRESHOLDS;

use crate::error::Parsed;

/// A line that is not blank, with its number.
type Line<'a> = (&'a str, usize);

pub(crate) struct Info {
    thresholds: [f64; 2],
    highest_scale: Option<f64>,
}

impl Default for Info {
    fn default() -> Self {
        Self { thresholds: THRESHOLDS, highest_scale: None }
    }
}

fn lines(text: &str) -> Vec<Line<'_>> {
    text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty() && !line.starts_with('#')).collect()
}

/// The value of a YAML key that stands on one line, in any letter case.
fn value<'a>(lines: &[Line<'a>], key: &str) -> Option<Line<'a>> {
    lines.iter().find_map(|&(line, number)| {
        let (_, value) = line.split_once(':').filter(|(name, _)| name.trim_end().eq_ignore_ascii_case(key))?;
        Some((value.split('#').next()?.trim().trim_matches(['"', '\'']), number))
    })
}

fn numbers((line, number): Line) -> Parsed<Vec<f64>> {
    line.split_whitespace().map(super::number).collect::<Parsed<_>>().map_err(|why| format!("line {number}: {why}"))
}

impl Info {
    pub fn parse(text: &str) -> Parsed<Self> {
        let lines = lines(text);
        if let Some((particle, number)) = value(&lines, "Particle").filter(|&(particle, _)| particle != "2212") {
            return Err(format!(
                "line {number}: the set is for the particle {particle}, and it must be for the proton, 2212"
            ));
        }
        let energy = |key| {
            value(&lines, key)
                .map(numbers)
                .transpose()
                .map(|found| found?.first().copied().filter(|&energy| energy > 0.0))
        };
        let threshold =
            |keys: [_; 2], default| Ok::<_, String>(energy(keys[0])?.or(energy(keys[1])?).unwrap_or(default));
        Ok(Self {
            thresholds: [
                threshold(["ThresholdCharm", "MCharm"], THRESHOLDS[0])?,
                threshold(["ThresholdBottom", "MBottom"], THRESHOLDS[1])?,
            ],
            highest_scale: energy("QMax")?,
        })
    }
}

pub(crate) fn grid(text: &str, info: &Info) -> Parsed<Grid> {
    let lines = lines(text);
    let blocks: Vec<&[Line]> = lines.split(|(line, _)| *line == "---").collect();
    if let Some((format, number)) =
        value(blocks[0], "Format").filter(|&(format, _)| !format.eq_ignore_ascii_case("lhagrid1"))
    {
        return Err(format!("line {number}: the format is `{format}`, and only `lhagrid1` can be read"));
    }
    let [_, subgrids @ .., []] = &blocks[..] else {
        return Err("the file is cut off, or no `lhagrid1` file: it does not end with a line `---`".to_owned());
    };
    let grid = Grid::new(subgrids.iter().copied().map(subgrid).collect::<Parsed<_>>()?, info.thresholds)
        .map_err(|error| error.to_string())?;
    match info.highest_scale {
        Some(promised) if grid.highest_scale() < 0.99 * promised => Err(format!(
            "the file is cut off: it ends at Q = {:.4} GeV, and the set's `QMax` is {promised}",
            grid.highest_scale()
        )),
        _ => Ok(grid),
    }
}

fn subgrid(lines: &[Line]) -> Parsed<Subgrid> {
    let [x, q, codes, rows @ ..] = lines else {
        let place = lines.first().map_or(String::new(), |(_, number)| format!("line {number}: "));
        return Err(format!("{place}a subgrid needs a line each of x knots, Q knots and flavours"));
    };
    let ids = codes.0.split_whitespace().map(str::parse).collect::<Result<Vec<i32>, _>>();
    let ids = ids.map_err(|_| format!("line {}: expected the PDG codes of the flavours", codes.1))?;
    // A flavour that the set lacks, as a four-flavour set lacks b, has no density.
    let columns = [-5, -4, -3, -2, -1, 21, 1, 2, 3, 4, 5]
        .map(|wanted| ids.iter().position(|&id| id == wanted || (id, wanted) == (0, 21)));
    if columns[3..8].contains(&None) {
        return Err(format!("line {}: the flavours must include the gluon, u, d and their antiquarks", codes.1));
    }
    let row = |&line: &Line| -> Parsed<Flavours> {
        let values = numbers(line)?;
        if values.len() != ids.len() {
            return Err(format!("line {}: there are {} numbers for {} flavours", line.1, values.len(), ids.len()));
        }
        Ok(columns.map(|column| column.map_or(0.0, |column| values[column])))
    };
    Subgrid::new(&numbers(*x)?, &numbers(*q)?, rows.iter().map(row).collect::<Parsed<_>>()?)
        .map_err(|error| format!("the subgrid from line {} on: {error}", x.1))
}
