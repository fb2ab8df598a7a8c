//! All members of a PDF set, for the weights that vary the PDFs.
//!
//! Members share their knots, so one look-up serves them all. Their densities at a knot stand side by side, in `f32`: a
//! weight needs no more than seven digits, and a hundred members are then read in a microsecond.

use super::{Flavours, Grid, GridError};

/// The least that a member's density counts with, over the nominal one. It keeps quotients of such ratios finite.
const LEAST_RATIO: f32 = 1e-6;

/// The members of one set.
pub struct Members {
    /// The member that the run itself uses. All others have its knots.
    nominal_grid: Grid,
    /// The number of that member.
    nominal: usize,
    count: usize,
    /// By subgrid and flavour: `x f` of all members at the first knot, then at the second, and so on.
    densities: Vec<[Vec<f32>; size_of::<Flavours>() / size_of::<f64>()]>,
}

impl Members {
    /// Space for `count` members, of which the run uses the one with the number `nominal` and this grid.
    #[must_use]
    pub fn new(nominal_grid: Grid, nominal: usize, count: usize) -> Self {
        let densities =
            nominal_grid.columns().map(|own| own.each_ref().map(|at| vec![0.0; count * at.len()])).collect();
        Self { nominal_grid, nominal, count, densities }
    }

    /// Takes in the member with this number.
    ///
    /// # Errors
    /// If its knots are not those of the nominal member.
    #[allow(clippy::cast_possible_truncation, reason = "see the top of the file")]
    pub fn insert(&mut self, number: usize, member: &Grid) -> Result<(), GridError> {
        if !member.has_knots_of(&self.nominal_grid) {
            return Err(GridError::OtherKnots);
        }
        for (all, own) in self.densities.iter_mut().flatten().zip(member.columns().flatten()) {
            for (at_knot, &density) in all.chunks_mut(self.count).zip(own) {
                at_knot[number] = density as f32;
            }
        }
        Ok(())
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    /// Each member's density over the nominal one, for the flavour at this position among the [`Flavours`]. `None` where
    /// the nominal density is not positive.
    #[allow(clippy::cast_possible_truncation, reason = "see the top of the file")]
    pub(super) fn ratios(&self, flavour: usize, ln_x: f64, ln_t: f64) -> Option<Vec<f32>> {
        let (subgrid, knots) = self.nominal_grid.knots_around(ln_x, ln_t);
        let mut sums = vec![0.0; self.count];
        for (knot, weight) in knots {
            let at_knot = &self.densities[subgrid][flavour][knot * self.count..][..self.count];
            for (sum, density) in sums.iter_mut().zip(at_knot) {
                *sum += weight as f32 * density;
            }
        }
        let nominal = Some(sums[self.nominal]).filter(|&nominal| nominal > 1e-30)?;
        for sum in &mut sums {
            *sum = (*sum / nominal).max(LEAST_RATIO);
        }
        Some(sums)
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Pdf, Subgrid};
    use super::*;

    fn grid(q: &[f64], power: f64) -> Grid {
        let x = [1e-4, 1e-3, 0.02, 0.1, 0.4, 0.9];
        let subgrid = |q: &[f64]| {
            let row = |x: f64, q: f64| std::array::from_fn(|n| (n as f64 + q.powf(power)) * (2.0 - x.ln()).powf(power));
            Subgrid::new(&x, q, x.iter().flat_map(|&x| q.iter().map(move |&q| row(x, q))).collect()).unwrap()
        };
        Grid::new(vec![subgrid(&[1.0, 2.0]), subgrid(q)], [1.5, 4.8]).unwrap()
    }

    #[test]
    fn one_look_up_gives_the_ratios_of_the_separate_grids() {
        let q = [2.0, 3.0, 9.0, 20.0, 50.0];
        let grids = [0.3, 0.5, 0.6].map(|power| grid(&q, power));
        let mut members = Members::new(grid(&q, 0.5), 1, 3);
        grids.iter().enumerate().for_each(|(number, member)| members.insert(number, member).unwrap());
        for (flavour, ln_x, ln_t) in [(0, -8.0, 0.3), (5, -0.2, 1.39), (10, -20.0, 30.0), (3, -3.0, 5.0)] {
            for (ratio, member) in members.ratios(flavour, ln_x, ln_t).unwrap().into_iter().zip(&grids) {
                let expected = member.xf_of(flavour, ln_x, ln_t) / grids[1].xf_of(flavour, ln_x, ln_t);
                approx::assert_relative_eq!(f64::from(ratio), expected, max_relative = 1e-6);
            }
        }
        assert!(members.insert(0, &grid(&[2.0, 3.0, 10.0, 20.0, 50.0], 0.3)).is_err());
    }
}
