//! Tree-level matrix elements, with full colour and all helicities.

mod algebra;
mod currents;
mod gluons;
mod source;
mod square;

use std::cell::{Cell, RefCell};

use arrayvec::ArrayVec;

use self::currents::Currents;
use self::source::Couplings;
use self::square::Square;
use crate::model::Model;
use crate::random::Random;
use crate::real::Real;
use crate::state::{State, System};
use crate::tables::{Channel, Plan, Tables};

/// The most partial amplitudes of a plan: a ring of six gluons has that many.
const MAX_FLOWS: usize = 120;

/// A squared matrix element for labelled partons at αs = 1, averaged over incoming spins and colours.
pub(crate) struct Squared {
    pub full: f64,
    /// `LC` of each of the plan's flows: its squared leading-colour partial amplitude.
    pub leading: ArrayVec<f64, MAX_FLOWS>,
}

/// Evaluates the matrix elements of one process.
pub(crate) struct Amplitudes<R = f64> {
    tables: &'static Tables,
    couplings: Couplings,
    currents: RefCell<Currents<R>>,
    /// The relative error that rounding may cause.
    tolerance: f64,
    /// Whether a result may have missed it since this was last cleared.
    pub doubt: Cell<bool>,
}

impl<R: Real> Amplitudes<R> {
    pub fn new(tables: &'static Tables, model: &Model, tolerance: f64) -> Self {
        let (couplings, currents) = (Couplings::new(tables, model), RefCell::default());
        Self { tables, couplings, currents, tolerance, doubt: Cell::new(false) }
    }

    /// The same with `ε → ε + shift · p/E` for every gluon.
    #[cfg(any(test, feature = "kit"))]
    pub fn in_gauge(self, shift: f64) -> Self {
        self.currents.borrow_mut().gauge = R::of(shift);
        self
    }

    /// Whether this float type is wide enough for a state, by its [`condition`].
    pub fn resolves<S: Real>(&self, system: &System<S>) -> bool {
        R::SPACING / 2.0 * condition(system, self.couplings.narrowest) <= self.tolerance
    }

    /// For partons in the order of the plan's legs.
    pub fn squared(&self, plan: &Plan, system: &System<R>) -> Squared {
        let sources = &self.couplings.sources(system, plan.lines);
        let squared =
            R::vectorised(Square { plan, legs: &system.partons, sources, currents: &mut self.currents.borrow_mut() });
        if !(self.resolves(system) && (R::SMALLEST / R::SPACING..f64::INFINITY).contains(&squared.full)) {
            self.doubt.set(true);
        }
        squared
    }

    /// The same in plain arithmetic.
    #[cfg(test)]
    pub fn squared_portably(&self, plan: &Plan, system: &System<R>) -> Squared {
        use crate::random::Random;
        use crate::real::{LaneTask, Portable};
        let sources = &self.couplings.sources(system, plan.lines);
        Square { plan, legs: &system.partons, sources, currents: &mut Currents::default() }.run(Portable::default())
    }

    /// `M = |M|² · LC(this flow) / Σ LC(all flows)`.
    pub fn weight(&self, state: &State<R>) -> f64 {
        let squared = self.squared(&self.tables.plans[state.flow.plan], &state.system.permuted(state.flow.legs));
        squared.full * squared.leading[state.flow.partial] / squared.leading.iter().sum::<f64>()
    }

    /// The partons of a channel, given in the order of its legs, in a colour order that is drawn by the shares of `LC`.
    pub fn in_random_flow(&self, channel: &Channel, legs: &System<R>, random: &mut Random) -> Option<System<R>> {
        let plan = &self.tables.plans[channel.plan];
        random.pick(self.squared(plan, legs).leading.into_iter().zip(plan.orders)).map(|order| legs.permuted(order))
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

/// How much a state magnifies rounding errors: the smallest denominator, an invariant or at most `narrowest`, is a
/// difference of numbers as large as `(2E)²`.
pub(crate) fn condition<R: Real>(system: &System<R>, narrowest: f64) -> f64 {
    let (mut energy, mut smallest) = (0.0_f64, narrowest);
    for (n, parton) in system.partons.iter().enumerate() {
        energy = energy.max(parton.p.energy().as_f64());
        for other in &system.partons[..n] {
            smallest = smallest.min(parton.p.invariant(other.p).as_f64());
        }
    }
    if smallest > 0.0 { 4.0 * energy * energy / smallest } else { f64::INFINITY }
}
