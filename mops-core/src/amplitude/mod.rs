//! Tree-level matrix elements, with full colour and all helicities.

mod algebra;
mod currents;
mod source;
mod square;

use std::cell::RefCell;

use arrayvec::ArrayVec;

use self::currents::Currents;
use self::source::Source;
use self::square::Square;
use crate::kinematics::Momentum;
use crate::real::Real;
use crate::state::{self, Parton, State};
use crate::tables::{Channel, Plan, Tables};

/// The most partial amplitudes of a plan: four gluons on one quark line have that many.
const MAX_FLOWS: usize = 24;

/// A squared matrix element for labelled partons at αs = 1, averaged over the beams' spins.
pub(crate) struct Squared {
    pub full: f64,
    /// `LC` of each of the plan's flows: its squared leading-colour partial amplitude.
    pub leading: ArrayVec<f64, MAX_FLOWS>,
}

/// Evaluates the matrix elements of one process for given beams.
pub(crate) struct Amplitudes<R> {
    pub tables: &'static Tables,
    sources: [Source<R>; 2],
    currents: RefCell<Currents<R>>,
}

impl<R: Real> Amplitudes<R> {
    pub fn new(tables: &'static Tables, beams: [Momentum<R>; 2]) -> Self {
        Self { tables, sources: Source::leptons(tables, beams), currents: RefCell::new(Currents::new()) }
    }

    /// For partons in the order of the plan's legs.
    pub fn squared(&self, plan: &Plan, legs: &[Parton<R>]) -> Squared {
        R::vectorised(Square { plan, legs, sources: &self.sources, currents: &mut self.currents.borrow_mut() })
    }

    /// The same in plain arithmetic.
    #[cfg(test)]
    pub fn squared_portably(&self, plan: &Plan, legs: &[Parton<R>]) -> Squared {
        use crate::real::{LaneTask, Portable};
        Square { plan, legs, sources: &self.sources, currents: &mut Currents::new() }.run(Portable::default())
    }

    /// `M = |M|² · LC(this flow) / Σ LC(all flows)`.
    pub fn weight(&self, state: &State<R>) -> f64 {
        let legs = state::permuted(&state.partons, state.flow.legs);
        let squared = self.squared(&self.tables.plans[state.flow.plan], &legs);
        squared.full * squared.leading[state.flow.partial] / squared.leading.iter().sum::<f64>()
    }

    /// `|M|²` at the given αs, with 1/n! for identical partons, which come in the channel's order.
    pub fn unlabelled(&self, channel: &Channel, legs: &[Parton<R>], alphas: f64) -> f64 {
        let repeats = |n: usize| channel.flavours[..=n].iter().filter(|&&id| id == channel.flavours[n]).count();
        let symmetry: usize = (0..legs.len()).map(repeats).product();
        self.squared(&self.tables.plans[channel.plan], legs).full * alphas.powf(channel.extra as f64) / symmetry as f64
    }
}
