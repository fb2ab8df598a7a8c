//! Parton distributions.

mod beams;
mod grid;
mod members;

pub(crate) use self::beams::{BeamPdfs, Heavy, MomentumFraction};
pub use self::grid::{Grid, GridError, Subgrid};
pub use self::members::Members;
use crate::tables::FLAVOURS;

/// `x f` for b̄, c̄, s̄, ū, d̄, the gluon, d, u, s, c and b.
pub type Flavours = [f64; 2 * FLAVOURS + 1];

/// The momentum densities of a proton.
pub trait Pdf: Send + Sync {
    /// `x f` of every flavour, at the momentum fraction `e^ln_x`, which is under 1, and the scale `e^ln_t` in GeV².
    fn xf(&self, ln_x: f64, ln_t: f64) -> Flavours;

    /// `x f` of the one flavour at this position among the [`Flavours`].
    fn xf_of(&self, flavour: usize, ln_x: f64, ln_t: f64) -> f64 {
        self.xf(ln_x, ln_t)[flavour]
    }

    /// The scales in GeV below which there are no c and no b quarks.
    fn thresholds(&self) -> [f64; 2];
}
