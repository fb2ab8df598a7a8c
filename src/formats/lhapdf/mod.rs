//! LHAPDF6 sets (arXiv:1412.7420): the `lhagrid1` format of a member.
//!
//! A header is followed by subgrids, each closed by a line `---`. A subgrid has a line each of x knots, Q knots and
//! flavours, and then `x f` of all flavours for every Q at the first x, at the second, and so on.

mod error_set;
mod info;

use mops_core::model::pdf::{Flavours, Grid, Subgrid};
use mops_core::setup::physics::THRESHOLDS;

pub(crate) use self::error_set::ErrorSet;
pub(crate) use self::info::Info;
use super::{number, shortened};
use crate::error::Parsed;

const PROTON: i32 = 2212;

/// A grid that ends under this many GeV and under its `QMax` has lost its last subgrid. Real sets do state a `QMax`
/// that their grids fall short of, but far above this.
const LOWEST_END: f64 = 500.0;

/// A line that is not blank, with its number.
type Line<'a> = (&'a str, usize);

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty() && !line.starts_with('#'))
}

/// The numbers of a word. In some sets they run together, as `0.0e+001.5e-03` or `1.5e-03-2.0e-04`. The next one then
/// starts at a sign outside an exponent, or at the digit before a second point.
fn split_numbers(word: &str) -> impl Iterator<Item = &str> {
    let mut rest = word;
    std::iter::from_fn(move || {
        let bytes = rest.as_bytes();
        let point = rest.find('.').unwrap_or(rest.len());
        let starts_next = |&n: &usize| {
            matches!(bytes[n], b'+' | b'-') && bytes[n - 1].is_ascii_digit()
                || n > point && bytes[n].is_ascii_digit() && bytes.get(n + 1) == Some(&b'.')
        };
        let first;
        (first, rest) = rest.split_at((1..rest.len()).find(starts_next).unwrap_or(rest.len()));
        (!first.is_empty()).then_some(first)
    })
}

fn numbers((line, place): Line) -> Parsed<Vec<f64>> {
    let words = line.split_whitespace().flat_map(split_numbers);
    words.map(number).collect::<Parsed<_>>().map_err(|why| format!("line {place}: {why}"))
}

/// The grid of a member, whose set has this description.
pub(crate) fn grid(text: &str, of_set: &Info) -> Parsed<Grid> {
    let info = of_set.clone().with(text)?;
    let lines = lines(text).collect::<Vec<_>>();
    if let Some(format) = info.format.as_ref().filter(|format| !format.eq_ignore_ascii_case("lhagrid1")) {
        return Err(format!("the format is `{}`, and only `lhagrid1` can be read", shortened(format)));
    } else if let Some(particle) = info.particle.filter(|&particle| particle != PROTON) {
        return Err(format!("its `Particle` is {particle}, and it must be the proton, {PROTON}"));
    }
    let blocks: Vec<&[Line]> = lines.split(|(line, _)| *line == "---").collect();
    let [_, blocks @ .., []] = &blocks[..] else {
        return Err("the file is cut off, or no `lhagrid1` file: it does not end with a line `---`".to_owned());
    };
    let subgrids = blocks.iter().map(|block| subgrids(block, &info)).collect::<Parsed<Vec<_>>>()?;
    let thresholds = [0, 1].map(|quark| info.thresholds[quark].or(info.masses[quark]).unwrap_or(THRESHOLDS[quark]));
    let grid = Grid::new(subgrids.into_iter().flatten().collect(), thresholds).map_err(|error| error.to_string())?;
    match info.highest_scale {
        Some(promised) if grid.highest_scale() < LOWEST_END.min(0.99 * promised) => Err(format!(
            "the file is cut off: it ends at Q = {:.4} GeV, and the set's `QMax` is {promised}",
            grid.highest_scale()
        )),
        _ => Ok(grid.at_least(info.least.unwrap_or(f64::NEG_INFINITY))),
    }
}

/// For each of our flavours, its column, and then the number of columns. A flavour that the grid or the set's list
/// lacks, as a four-flavour set lacks b, has no density.
fn columns((line, place): Line, info: &Info) -> Parsed<([Option<usize>; 11], usize)> {
    let ids = line.split_whitespace().map(str::parse).collect::<Result<Vec<i32>, _>>();
    let ids = ids.map_err(|_| format!("line {place}: expected the PDG codes of the flavours"))?;
    let listed = info.flavours.as_ref().unwrap_or(&ids);
    if listed.len() != ids.len() {
        return Err(format!("line {place}: there are {} flavours, and `Flavors` lists {}", ids.len(), listed.len()));
    }
    let find = |ids: &[i32], wanted| ids.iter().position(|&id| id == wanted || (id, wanted) == (0, 21));
    let columns = [-5, -4, -3, -2, -1, 21, 1, 2, 3, 4, 5].map(|wanted| find(listed, wanted).and(find(&ids, wanted)));
    if columns[3..8].contains(&None) {
        return Err(format!("line {place}: the flavours must include the gluon, u, d and their antiquarks"));
    }
    Ok((columns, ids.len()))
}

/// The subgrids of one block, which has several if it repeats a Q knot.
fn subgrids(block: &[Line], info: &Info) -> Parsed<Vec<Subgrid>> {
    let [x_line, q_line, flavour_line, lines @ ..] = block else {
        let place = block.first().map_or(String::new(), |(_, number)| format!("line {number}: "));
        return Err(format!("{place}a subgrid needs a line each of x knots, Q knots and flavours"));
    };
    let (columns, flavours) = columns(*flavour_line, info)?;
    let x = numbers(*x_line)?;
    let q = numbers(*q_line)?;
    let mut rows: Vec<Flavours> = Vec::new();
    for &line in lines {
        let values = numbers(line)?;
        if !values.len().is_multiple_of(flavours) {
            return Err(format!("line {}: there are {} numbers for {flavours} flavours", line.1, values.len()));
        }
        rows.extend(values.chunks(flavours).map(|row| columns.map(|column| column.map_or(0.0, |column| row[column]))));
    }
    let fault = |why: String| format!("the subgrid from line {} on: {why}", x_line.1);
    if rows.len() != x.len() * q.len() {
        let (needed, found) = (x.len() * q.len(), rows.len());
        return Err(fault(format!("{needed} rows of densities are needed for these knots, and there are {found}")));
    }
    let mut first = 0;
    let subgrid = |knots: &[f64]| {
        let own = rows.chunks(q.len()).flat_map(|at_x| &at_x[first..first + knots.len()]).copied().collect();
        first += knots.len();
        Subgrid::new(&x, knots, own).map_err(|error| fault(error.to_string()))
    };
    q.chunk_by(|a, b| a.total_cmp(b).is_ne()).map(subgrid).collect()
}

#[cfg(test)]
mod tests {
    use mops_core::model::pdf::Pdf;

    use super::*;

    #[test]
    fn numbers_that_run_together_are_parted() {
        let read = numbers(("1.5e+012.5e-01-3.0E+00 -4.0e-01+5.0 6 1e-3-7e-3", 1)).unwrap();
        approx::assert_relative_eq!(&read[..], &[15.0, 0.25, -3.0, -0.4, 5.0, 6.0, 1e-3, -7e-3][..]);
    }

    /// The gluon is −1 up to 10 GeV and 3 above it, and the last column is 7.
    fn member(header: &str) -> String {
        let rows = "1 1 -1 1 1 7\n1 1 -1 1 1 7\n1 1 3 1 1 7 1 1 3 1 1 7\n".repeat(2);
        format!("{header}\n---\n0.01 1.00001\n1 10 10 1000\n-2 -1 21 1 2 3\n{rows}---\n")
    }

    #[test]
    fn a_header_overrides_its_set() {
        let set = Info::default()
            .with("Particle: 211\nForcePositive: 1\nQMax: 1e5\nFlavors: [-2, -1,\n  1, 2, 3, 21]")
            .unwrap();
        let at = |header: &str, q: f64| grid(&member(header), &set).map(|grid| grid.xf(-1.0, 2.0 * q.ln()));
        assert!(at("", 5.0).unwrap_err().contains("211"));
        for (header, q, gluon, strange) in [
            ("", 5.0, 0.0, 7.0),
            ("", 11.0, 3.0, 7.0),
            ("ForcePositive: 0", 9.0, -1.0, 7.0),
            ("ForcePositive: 2", 5.0, 1e-10, 7.0),
            ("Flavors:\n- -2\n- -1\n- 1\n- 2\n- 21\n- 22", 11.0, 3.0, 0.0),
        ] {
            let densities = at(&format!("Particle: 2212\n{header}"), q).unwrap();
            approx::assert_relative_eq!(&[densities[5], densities[8]][..], &[gluon, strange][..], max_relative = 1e-12);
        }
        assert!(at("Particle: 2212\nFlavors: [-2, -1, 1, 2, 21]", 5.0).unwrap_err().contains("`Flavors` lists 5"));
    }
}
