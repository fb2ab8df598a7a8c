//! PDFs on knots in x and Q, interpolated by Lagrange's cubics through the four nearest knots in `ln x` and in `ln Q²`.
//!
//! Outside the knots the densities keep the values on the edge, except that they vanish above the last x.

use thiserror::Error;

use super::{Flavours, Pdf};
use crate::numeric::real::{LaneTask, Lanes, Real};
use crate::tables::FLAVOURS;

/// Why some numbers are no grid.
#[derive(Debug, Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum GridError {
    #[error("the {0} knots must be at least two positive numbers in rising order")]
    Knots(&'static str),
    #[error("the x knots go beyond 1")]
    BeyondOne,
    #[error("{expected} rows of densities are needed for these knots, and there are {found}")]
    Rows { expected: usize, found: usize },
    #[error("there is no subgrid")]
    Empty,
    #[error("subgrid {0} does not start at the Q at which the one before it ends")]
    Gap(usize),
    #[error("its knots differ from those of the run's own member, and the members that get weights must share them")]
    OtherKnots,
}

/// The equal parts of an axis, by which a knot is found without a search.
const SLICES: u16 = 1024;

/// The knots that an axis can lack of four.
const PADDING: usize = 2;

/// The knots in `ln x` or in `ln t`.
struct Axis {
    knots: Vec<f64>,
    /// For each run of up to four neighbouring knots, the distance to each as a slope and an offset, which give 1 for a
    /// missing one, and the inverse denominators of Lagrange's formula.
    runs: Vec<[[f64; 4]; 3]>,
    /// For each of [`SLICES`] equal parts of the range, the knots below it, which spares a search.
    passed: Vec<usize>,
    slices_per_unit: f64,
}

impl Axis {
    fn new(knots: Vec<f64>, name: &'static str) -> Result<Self, GridError> {
        if knots.len() < 2 || !knots.is_sorted_by(|a, b| a < b) || !knots.iter().all(|knot| knot.is_finite()) {
            return Err(GridError::Knots(name));
        }
        let run = |run: &[f64]| {
            let entries: [_; 4] = std::array::from_fn(|n| {
                run.get(n).map_or([0.0, 1.0, 0.0], |&knot| [1.0, -knot, spread(run, n, knot).recip()])
            });
            [0, 1, 2].map(|part| entries.map(|entry| entry[part]))
        };
        let slices_per_unit = f64::from(SLICES) / (knots[knots.len() - 1] - knots[0]);
        let passed = (0..=SLICES)
            .map(|slice| knots.partition_point(|&knot| (knot - knots[0]) * slices_per_unit < f64::from(slice)));
        Ok(Self {
            runs: knots.windows(knots.len().min(4)).map(run).collect(),
            passed: passed.collect(),
            slices_per_unit,
            knots,
        })
    }

    fn ends(&self) -> (f64, f64) {
        (self.knots[0], self.knots[self.knots.len() - 1])
    }

    /// The first of the knots that count at `value`, and their weights.
    #[allow(clippy::inline_always, reason = "a look-up is little else")]
    #[inline(always)]
    fn weights(&self, value: f64) -> (usize, [f64; 4]) {
        let (low, high) = self.ends();
        let value = if value < low {
            low
        } else if value > high {
            high
        } else {
            value
        };
        #[allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "the slice is the integer part")]
        let mut below = self.passed[((value - low) * self.slices_per_unit) as usize];
        while self.knots.get(below).is_some_and(|&knot| knot <= value) {
            below += 1;
        }
        let first = below.saturating_sub(2).min(self.runs.len() - 1);
        let [slopes, offsets, scales] = &self.runs[first];
        let [a, b, c, d] = std::array::from_fn(|n| slopes[n] * value + offsets[n]);
        (first, [b * c * d * scales[0], a * c * d * scales[1], a * b * d * scales[2], a * b * c * scales[3]])
    }
}

/// The product of the distances from `value` to all knots but one.
fn spread(knots: &[f64], but: usize, value: f64) -> f64 {
    knots.iter().enumerate().filter(|&(n, _)| n != but).map(|(_, knot)| value - knot).product()
}

/// [`Flavours`] and a zero, in lanes.
type Row = [[f64; 4]; 3];

/// The weighted sum of four by four rows.
struct Patch<'a> {
    /// The rows of a subgrid, from the first of the sixteen on.
    rows: &'a [Row],
    /// The number of rows from one x to the next.
    stride: usize,
    /// The weights of the four knots in x, and of those in t.
    weights: [[f64; 4]; 2],
}

impl LaneTask<f64> for Patch<'_> {
    type Output = Row;

    #[allow(clippy::inline_always, reason = "see `real`")]
    #[inline(always)]
    fn run<V: Lanes<Real = f64>>(self, zero: V) -> Row {
        let mut sums = [zero; 3];
        for (n, x_weight) in self.weights[0].into_iter().enumerate() {
            for (row, t_weight) in self.rows[n * self.stride..][..4].iter().zip(self.weights[1]) {
                for (sum, values) in sums.iter_mut().zip(row) {
                    *sum = zero.load(*values).times_plus(zero.fill(x_weight * t_weight), *sum);
                }
            }
        }
        [sums[0].store(), sums[1].store(), sums[2].store()]
    }
}

/// One range of Q, across whose ends nothing is interpolated.
pub struct Subgrid {
    ln_x: Axis,
    ln_t: Axis,
    /// Each x is followed by zeros, so that there are always four knots to read.
    rows: Vec<Row>,
    /// The numbers of the `rows`, by flavour.
    columns: [Vec<f64>; 2 * FLAVOURS + 1],
}

impl Subgrid {
    /// From the knots, with Q in GeV, and a row for every Q at the first x, then at the second, and so on.
    ///
    /// # Errors
    /// If the knots are out of order or out of range, or the rows do not fit them.
    pub fn new(x: &[f64], q: &[f64], rows: Vec<Flavours>) -> Result<Self, GridError> {
        let ln_x = Axis::new(x.iter().map(|x| x.ln()).collect(), "x")?;
        let ln_t = Axis::new(q.iter().map(|q| 2.0 * q.ln()).collect(), "Q")?;
        // Some sets end just above 1.
        if ln_x.ends().1 > 0.01 {
            return Err(GridError::BeyondOne);
        }
        let expected = x.len() * q.len();
        let found = rows.len();
        if expected != found {
            return Err(GridError::Rows { expected, found });
        }
        let mut padded = vec![Row::default(); (x.len() + PADDING) * (q.len() + PADDING)];
        for (n, row) in rows.into_iter().enumerate() {
            padded[n + n / q.len() * PADDING].as_flattened_mut()[..row.len()].copy_from_slice(&row);
        }
        let columns = std::array::from_fn(|flavour| padded.iter().map(|row| row.as_flattened()[flavour]).collect());
        Ok(Self { ln_x, ln_t, rows: padded, columns })
    }
}

/// One member of a set.
pub struct Grid {
    subgrids: Vec<Subgrid>,
    thresholds: [f64; 2],
    /// A smaller density is raised to this.
    least: f64,
}

impl Grid {
    /// From subgrids by rising Q, and the c and b thresholds in GeV.
    ///
    /// # Errors
    /// If there are none, or they do not follow each other.
    pub fn new(subgrids: Vec<Subgrid>, thresholds: [f64; 2]) -> Result<Self, GridError> {
        let gap = subgrids.windows(2).position(|pair| (pair[0].ln_t.ends().1 - pair[1].ln_t.ends().0).abs() > 1e-4);
        match gap {
            Some(n) => Err(GridError::Gap(n + 2)),
            None if subgrids.is_empty() => Err(GridError::Empty),
            None => Ok(Self { subgrids, thresholds, least: f64::NEG_INFINITY }),
        }
    }

    /// This grid with no interpolated density under `least`, as LHAPDF's `ForcePositive` asks.
    #[must_use]
    pub fn at_least(self, least: f64) -> Self {
        Self { least, ..self }
    }

    #[inline]
    fn raised(&self, density: f64) -> f64 {
        if density < self.least { self.least } else { density }
    }

    #[inline]
    fn subgrid(&self, ln_t: f64) -> &Subgrid {
        &self.subgrids[self.subgrid_index(ln_t)]
    }

    #[inline]
    fn subgrid_index(&self, ln_t: f64) -> usize {
        self.subgrids[1..].partition_point(|subgrid| subgrid.ln_t.ends().0 <= ln_t)
    }

    /// For each subgrid and flavour, `x f` at all knots.
    pub(super) fn columns(&self) -> impl Iterator<Item = &[Vec<f64>; 2 * FLAVOURS + 1]> {
        self.subgrids.iter().map(|subgrid| &subgrid.columns)
    }

    /// The index of the subgrid that covers a point, and the sixteen knots that count there: each by its position in the
    /// [`columns`](Self::columns), with its weight.
    pub(super) fn knots_around(&self, ln_x: f64, ln_t: f64) -> (usize, [(usize, f64); 16]) {
        let index = self.subgrid_index(ln_t);
        let subgrid = &self.subgrids[index];
        let (first_x, x) = subgrid.ln_x.weights(ln_x);
        let (first_t, t) = subgrid.ln_t.weights(ln_t);
        let stride = subgrid.ln_t.knots.len() + PADDING;
        (index, std::array::from_fn(|n| ((first_x + n / 4) * stride + first_t + n % 4, x[n / 4] * t[n % 4])))
    }

    /// Whether both grids have the same knots, to the digits that files give them with.
    pub(super) fn has_knots_of(&self, other: &Self) -> bool {
        let agree = |a: &Axis, b: &Axis| {
            a.knots.len() == b.knots.len() && a.knots.iter().zip(&b.knots).all(|(a, b)| (a - b).abs() < 1e-5)
        };
        self.subgrids.len() == other.subgrids.len()
            && self
                .subgrids
                .iter()
                .zip(&other.subgrids)
                .all(|(a, b)| agree(&a.ln_x, &b.ln_x) && agree(&a.ln_t, &b.ln_t))
    }

    /// The highest Q in GeV.
    #[must_use]
    pub fn highest_scale(&self) -> f64 {
        (self.subgrids[self.subgrids.len() - 1].ln_t.ends().1 / 2.0).exp()
    }
}

impl Pdf for Grid {
    fn xf(&self, ln_x: f64, ln_t: f64) -> Flavours {
        let subgrid = self.subgrid(ln_t);
        if ln_x > subgrid.ln_x.ends().1 {
            return Flavours::default();
        }
        let (first_x, x) = subgrid.ln_x.weights(ln_x);
        let (first_t, t) = subgrid.ln_t.weights(ln_t);
        let stride = subgrid.ln_t.knots.len() + PADDING;
        let sums =
            f64::vectorised(Patch { rows: &subgrid.rows[first_x * stride + first_t..], stride, weights: [x, t] });
        std::array::from_fn(|flavour| self.raised(sums.as_flattened()[flavour]))
    }

    fn xf_of(&self, flavour: usize, ln_x: f64, ln_t: f64) -> f64 {
        let subgrid = self.subgrid(ln_t);
        if ln_x > subgrid.ln_x.ends().1 {
            return 0.0;
        }
        let (first_x, x) = subgrid.ln_x.weights(ln_x);
        let (first_t, t) = subgrid.ln_t.weights(ln_t);
        let stride = subgrid.ln_t.knots.len() + PADDING;
        let values = &subgrid.columns[flavour][first_x * stride + first_t..][..3 * stride + 4];
        let sums: [f64; 4] = std::array::from_fn(|n| {
            (x[0] * values[n] + x[1] * values[stride + n])
                + (x[2] * values[2 * stride + n] + x[3] * values[3 * stride + n])
        });
        self.raised((sums[0] * t[0] + sums[1] * t[1]) + (sums[2] * t[2] + sums[3] * t[3]))
    }

    fn thresholds(&self) -> [f64; 2] {
        self.thresholds
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    fn subgrid(q: &[f64], function: fn(f64, f64) -> f64) -> Subgrid {
        let x = [1e-4, 1e-3, 0.02, 0.1, 0.4, 0.9];
        let rows = x.iter().flat_map(|x: &f64| q.iter().map(move |q| [function(x.ln(), 2.0 * q.ln()); 11]));
        Subgrid::new(&x, q, rows.collect()).unwrap()
    }

    #[test]
    fn is_exact_for_cubics_keeps_subgrids_apart_and_freezes_outside() {
        let low = |x: f64, t: f64| x.powi(3) * t;
        let high = |x: f64, t: f64| x * t.powi(3) + 7.0;
        let grid = Grid::new(vec![subgrid(&[1.0, 2.0], low), subgrid(&[2.0, 3.0, 9.0, 20.0, 50.0], high)], [1.5, 4.8])
            .unwrap();
        for (x, t) in [(-8.0, 0.3), (-3.0, 1.38), (-0.2, 1.39), (-5.0, 7.5)] {
            assert_relative_eq!(
                grid.xf(x, t)[3],
                if t < 4_f64.ln() { low(x, t) } else { high(x, t) },
                max_relative = 1e-12
            );
        }
        assert_relative_eq!(grid.xf(-20.0, 30.0)[0], high(1e-4_f64.ln(), 2500_f64.ln()), max_relative = 1e-12);
        for (x, t) in [(-8.0, 0.3), (-0.2, 1.39), (-20.0, 30.0), (-0.01, 3.0)] {
            assert_relative_eq!(grid.xf_of(3, x, t), grid.xf(x, t)[3], max_relative = 1e-12);
        }
        assert_relative_eq!(grid.xf(-0.01, 3.0)[0], 0.0);
    }
}
