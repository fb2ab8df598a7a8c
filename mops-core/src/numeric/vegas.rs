//! Adaptive importance sampling in the manner of VEGAS (Lepage, J. Comput. Phys. 27 (1978) 192).
//!
//! Each variable has a piecewise constant density on the unit interval, which learns from the weights that it leads to.
//! VEGAS moves the edges of cells of equal probability. Here the cells keep their edges, and their probabilities change.

use crate::numeric::mixture::effective_count;
use crate::numeric::random::Random;
use crate::numeric::statistics::Moments;

/// The share of the probability that stays evenly spread, so that no region is ever starved.
const DEFENSIVE_SHARE: f64 = 0.05;

/// The evenly spread share in a grid that has learnt from few points, by [`Grid::follow`].
const CAUTIOUS_SHARE: f64 = 0.25;

/// [`Grid::follow`] takes this power of its points' distribution, which keeps the tails well filled.
const FLATTENING: f64 = 0.6;

/// The power and the evenly spread share in [`Grid::follow_gently`].
const CLOSE_FLATTENING: f64 = 0.85;
const CLOSE_SHARE: f64 = 0.07;

/// The effective number of points with which a gentle change takes a grid half of the way.
const HALFWAY_POINTS: f64 = 100.0;

/// The number of cells of a continuous variable.
const CELLS: u8 = 64;

/// The density of one variable.
#[derive(Clone, Debug, serde::Deserialize, serde::Serialize)]
pub(crate) struct Grid {
    /// The probability of the cells before each edge, from 0 to 1.
    cumulative: Vec<f64>,
    /// Whether neighbouring cells are alike, rather than unrelated choices.
    smooth: bool,
}

impl Grid {
    /// A flat density of a continuous variable.
    pub fn continuous() -> Self {
        Self { cumulative: (0..=CELLS).map(|edge| f64::from(edge) / f64::from(CELLS)).collect(), smooth: true }
    }

    /// A choice between two cells, the first with this probability.
    pub fn either(first: f64) -> Self {
        Self { cumulative: vec![0.0, first, 1.0], smooth: false }
    }

    /// A choice between so many cells, which are equally likely.
    pub fn choice(cells: usize) -> Self {
        Self { cumulative: (0..=cells).map(|edge| edge as f64 / cells as f64).collect(), smooth: false }
    }

    fn cells(&self) -> usize {
        self.cumulative.len() - 1
    }

    pub fn probability(&self, cell: usize) -> f64 {
        self.cumulative[cell + 1] - self.cumulative[cell]
    }

    /// Draws a cell, and a point of the unit interval that lies in it.
    pub fn draw(&self, random: &mut Random) -> (usize, f64) {
        let target = random.uniform();
        let cell = self.cumulative[1..self.cells()].partition_point(|&edge| edge <= target);
        (cell, (cell as f64 + (target - self.cumulative[cell]) / self.probability(cell)) / self.cells() as f64)
    }

    /// The density at a point of the unit interval.
    pub fn density(&self, u: f64) -> f64 {
        let cells = self.cells() as f64;
        #[allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "the cell is the integer part")]
        let cell = ((u * cells) as usize).min(self.cells() - 1);
        self.probability(cell) * cells
    }

    /// Goes half of the way back to a flat density.
    pub fn flatten(&mut self) {
        let cells = self.cells() as f64;
        for (edge, cumulative) in self.cumulative.iter_mut().enumerate() {
            *cumulative = cumulative.midpoint(edge as f64 / cells);
        }
    }

    /// Moves to the density of least variance, given the weights of some points and the cells that they came from.
    pub fn adapt(&mut self, points: impl Iterator<Item = (f64, usize)>) {
        let cells = self.cells();
        let mut squares = vec![Moments::default(); cells];
        points.for_each(|(weight, cell)| squares[cell].add(weight * weight));
        let wanted = (0..cells).map(|cell| self.probability(cell) * squares[cell].mean().value.sqrt()).collect();
        self.move_to(wanted, DEFENSIVE_SHARE);
    }

    /// Moves towards the distribution of the weights themselves. That needs fewer points, and they may come from any
    /// density.
    pub fn follow(&mut self, points: impl Iterator<Item = (f64, usize)>) {
        let mut sums = vec![0.0; self.cells()];
        points.for_each(|(weight, cell)| sums[cell] += weight);
        self.move_to(sums.into_iter().map(|sum: f64| sum.powf(FLATTENING)).collect(), CAUTIOUS_SHARE);
    }

    /// Like [`adapt`](Self::adapt), for a grid that may have few points, or none. It also counts the points that had no
    /// weight, by the probability of their cell.
    pub fn adapt_gently(&mut self, points: &[(f64, usize)]) {
        let mut squares = vec![0.0; self.cells()];
        for &(weight, cell) in points {
            squares[cell] += weight * weight;
        }
        let wanted = squares.iter().enumerate().map(|(cell, sum)| (self.probability(cell) * sum).sqrt()).collect();
        self.in_part(points, |grid| grid.move_to(wanted, DEFENSIVE_SHARE));
    }

    /// Like [`follow`](Self::follow), for one of many grids, whose losses multiply. It follows more closely, unless it has
    /// few points.
    pub fn follow_gently(&mut self, points: &[(f64, usize)]) {
        let mut sums = vec![0.0; self.cells()];
        for &(weight, cell) in points {
            sums[cell] += weight;
        }
        let wanted = sums.into_iter().map(|sum: f64| sum.powf(CLOSE_FLATTENING)).collect();
        self.in_part(points, |grid| grid.move_to(wanted, CLOSE_SHARE));
    }

    /// Makes as much of a change as the points behind it warrant.
    fn in_part(&mut self, points: &[(f64, usize)], change: impl FnOnce(&mut Self)) {
        let count = effective_count(points.iter().map(|point| point.0));
        if count.is_finite() {
            let before = self.cumulative.clone();
            change(self);
            let share = count / (count + HALFWAY_POINTS);
            self.cumulative.iter_mut().zip(before).for_each(|(edge, before)| *edge = before + share * (*edge - before));
        }
    }

    /// Makes the cells' probabilities proportional to `wanted`, but for a share that is evenly spread.
    fn move_to(&mut self, mut wanted: Vec<f64>, even_share: f64) {
        let cells = self.cells();
        if self.smooth {
            let blurred = |n: usize| wanted[n.saturating_sub(1)] + 4.0 * wanted[n] + wanted[(n + 1).min(cells - 1)];
            wanted = (0..cells).map(blurred).collect();
        }
        let total: f64 = wanted.iter().sum();
        if total > 0.0 {
            for (cell, wanted) in wanted.into_iter().enumerate() {
                let probability = (1.0 - even_share) * wanted / total + even_share / cells as f64;
                self.cumulative[cell + 1] = self.cumulative[cell] + probability;
            }
        }
    }
}

/// The grids of several variables.
#[derive(Clone)]
pub(crate) struct Grids<const N: usize>(pub [Grid; N]);

/// The cell that a point was drawn from in each grid that it used.
pub(crate) type Cells<const N: usize> = [Option<u8>; N];

impl<const N: usize> Grids<N> {
    /// A cell of one grid and a point in it. `cells` keeps the cell.
    pub fn draw(&self, grid: usize, cells: &mut Cells<N>, random: &mut Random) -> (usize, f64) {
        let (cell, u) = self.0[grid].draw(random);
        cells[grid] = cell.try_into().ok();
        (cell, u.min(1.0))
    }

    /// Adapts each grid to the weighted points that drew from it.
    pub fn adapt(&mut self, points: &(impl Iterator<Item = (f64, Cells<N>)> + Clone)) {
        for (n, grid) in self.0.iter_mut().enumerate() {
            grid.adapt(points.clone().filter_map(|(weight, cells)| Some((weight, cells[n]?.into()))));
        }
    }
}
