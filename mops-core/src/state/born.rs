//! What defines a Born state besides its process: the cuts on its jets, and the scale that its shower starts from.

use arrayvec::ArrayVec;

use crate::kinematics::jets::{self, Kt};
use crate::numeric::real::Real;
use crate::state::System;
use crate::tables::{MAX_PARTONS, Tables};

/// Cuts on the hardest kT jets of a state.
#[derive(Clone, Copy, Debug)]
pub struct JetCuts {
    /// The least transverse momentum, in GeV.
    pub pt_min: f64,
    /// The largest `|y|`, if there is one.
    pub rapidity_max: Option<f64>,
}

impl JetCuts {
    /// Whether a state has `count` jets, and the hardest so many pass.
    #[inline]
    pub(crate) fn accept<R: Real>(self, count: usize, system: &System<R>) -> bool {
        count == 0 || {
            let steps = jets::cluster(Kt, system.light().map(|parton| parton.p.as_f64()));
            let mut found: ArrayVec<_, MAX_PARTONS> =
                steps.filter_map(|step| step.finished).map(jets::cylindrical).collect();
            found.sort_unstable_by(|a, b| b[0].total_cmp(&a[0]));
            let passes = |&[pt2, y, _]: &[f64; 3]| {
                pt2 > self.pt_min.powi(2) && self.rapidity_max.is_none_or(|most| y.abs() < most)
            };
            found.get(..count).is_some_and(|hardest| hardest.iter().all(passes))
        }
    }
}

/// The least transverse momentum among the `count` hardest light outgoing partons of a state that has that many.
pub(crate) fn softest_of_hardest<R: Real>(count: usize, system: &System<R>) -> f64 {
    let mut pts: ArrayVec<f64, MAX_PARTONS> = system.light().map(|parton| parton.p.pt()).collect();
    pts.sort_unstable_by(|a, b| b.total_cmp(a));
    pts[count - 1]
}

/// The square root of the factorisation scale `t_fac`, at which the shower off a Born starts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BornScale {
    /// The mass of the boson that meets the partons. With hadron beams, massive quarks count towards it.
    Mass,
    /// Half the sum of the transverse masses of the outgoing partons and the colourless system.
    HalfHt,
    /// The least transverse momentum of a light outgoing parton.
    SoftestPt,
    /// A fixed scale in GeV.
    Fixed(f64),
}

impl BornScale {
    /// The `t_fac` of a Born state, in GeV².
    #[inline]
    pub(crate) fn squared<R: Real>(self, tables: &Tables, system: &System<R>) -> f64 {
        match self {
            Self::Mass if tables.has_heavy_system() => {
                let heavy = system.heavy_total();
                heavy.dot(heavy).as_f64()
            }
            Self::Mass => system.colourless.mass_squared(),
            Self::HalfHt => (system.transverse_mass_sum() / 2.0).powi(2),
            Self::SoftestPt => system.light().map(|parton| parton.p.pt()).fold(f64::INFINITY, f64::min).powi(2),
            Self::Fixed(scale) => scale * scale,
        }
    }
}
