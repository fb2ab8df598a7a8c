//! Tree-level matrix elements, with full colour and all helicities.

mod algebra;
mod currents;
mod gluons;
mod source;
mod square;

use std::cell::RefCell;

use arrayvec::ArrayVec;

use self::currents::Currents;
use self::source::Couplings;
use self::square::Square;
use crate::real::Real;
use crate::state::{State, System};
use crate::tables::{Channel, Plan, Tables};

/// The most partial amplitudes of a plan: four gluons on one quark line have that many.
const MAX_FLOWS: usize = 24;

/// A squared matrix element for labelled partons at αs = 1, averaged over incoming spins and colours.
pub(crate) struct Squared {
    pub full: f64,
    /// `LC` of each of the plan's flows: its squared leading-colour partial amplitude.
    pub leading: ArrayVec<f64, MAX_FLOWS>,
}

/// Evaluates the matrix elements of one process.
pub(crate) struct Amplitudes<R> {
    tables: &'static Tables,
    couplings: Couplings,
    currents: RefCell<Currents<R>>,
}

impl<R: Real> Amplitudes<R> {
    pub fn new(tables: &'static Tables) -> Self {
        Self { tables, couplings: Couplings::new(tables), currents: RefCell::new(Currents::default()) }
    }

    /// For partons in the order of the plan's legs.
    pub fn squared(&self, plan: &Plan, system: &System<R>) -> Squared {
        let sources = &self.couplings.sources(system, plan.lines);
        R::vectorised(Square { plan, legs: &system.partons, sources, currents: &mut self.currents.borrow_mut() })
    }

    /// The same in plain arithmetic.
    #[cfg(test)]
    pub fn squared_portably(&self, plan: &Plan, system: &System<R>) -> Squared {
        use crate::real::{LaneTask, Portable};
        let sources = &self.couplings.sources(system, plan.lines);
        Square { plan, legs: &system.partons, sources, currents: &mut Currents::default() }.run(Portable::default())
    }

    /// `M = |M|² · LC(this flow) / Σ LC(all flows)`.
    pub fn weight(&self, state: &State<R>) -> f64 {
        let squared = self.squared(&self.tables.plans[state.flow.plan], &state.system.permuted(state.flow.legs));
        squared.full * squared.leading[state.flow.partial] / squared.leading.iter().sum::<f64>()
    }

    /// `|M|²` at the given αs, with 1/n! for identical outgoing partons. The partons come in the channel's order.
    pub fn unlabelled(&self, channel: &Channel, system: &System<R>, alphas: f64) -> f64 {
        let outgoing = || system.outgoing().map(|parton| parton.id);
        let symmetry: usize =
            outgoing().zip(1..).map(|(id, n)| outgoing().take(n).filter(|&other| other == id).count()).product();
        let coupling = alphas.powf(self.tables.born_power() + channel.extra as f64);
        self.squared(&self.tables.plans[channel.plan], system).full * coupling / symmetry as f64
    }
}
