//! Tree-level matrix elements, with full colour and all helicities.
//!
//! [`Amplitudes`] is the way in. An evaluation computes the partons' off-shell currents by Berends–Giele recursion
//! (`currents`), contracts them with those of the leptons and bosons (`electroweak`), and sums the squares over helicities
//! and colours (`square`). The shower needs one number for each leading-colour flow, so `|M|²` is shared out among the
//! flows in proportion to their squared leading-colour partial amplitudes, `LC`. A flow's part is called `M`.
//!
//! A process beyond one boson, `Z H` and `W H` takes all its currents from the table of vertices (`general`), and so does
//! one with `massive` quarks.

mod algebra;
mod currents;
mod electroweak;
mod general;
mod gluons;
mod line;
mod massive;
pub(crate) mod precision;
mod square;

use std::cell::{Cell, RefCell};

use self::electroweak::Couplings;
use self::general::{Evaluation, FeynmanRules};
pub(crate) use self::line::Line;
pub(crate) use self::massive::SpinAxis;
use self::square::{Scratch, Square};
use crate::model::{Mixing, Model};
use crate::numeric::random::Random;
use crate::numeric::real::Real;
use crate::state::{State, System};
use crate::tables::{Channel, MAX_PARTONS, Plan, Tables};

/// The positions of partons that are in the order of their legs.
const LEGS: [u8; MAX_PARTONS] = [0, 1, 2, 3, 4, 5];

/// Evaluates the matrix elements of one process.
pub(crate) struct Amplitudes<R: Real = f64> {
    tables: &'static Tables,
    couplings: Couplings,
    /// The vertices and propagators of a general process.
    rules: Option<FeynmanRules>,
    mixing: Option<Mixing>,
    scratch: RefCell<Scratch<R>>,
    /// The relative error that rounding may cause.
    tolerance: f64,
    /// Whether a result may have missed the tolerance since this flag was last cleared.
    pub unstable: Cell<bool>,
}

impl<R: Real> Amplitudes<R> {
    pub fn new(tables: &'static Tables, model: &Model, tolerance: f64) -> Self {
        Self {
            tables,
            couplings: Couplings::new(tables, model),
            rules: tables.general.map(|_| FeynmanRules::new(tables, model)),
            mixing: model.ckm,
            scratch: RefCell::default(),
            tolerance,
            unstable: Cell::new(false),
        }
    }

    /// These amplitudes with `ε → ε + shift · p/E` for every gluon and photon.
    #[cfg(any(test, feature = "kit"))]
    pub fn in_gauge(self, shift: f64) -> Self {
        self.scratch.borrow_mut().memory.gauge = R::of(shift);
        self
    }

    /// These amplitudes with the opposite sign in the vertex at this place of the table.
    #[cfg(test)]
    pub fn with_wrong_sign(mut self, vertex: usize) -> Self {
        if let Some(rules) = &mut self.rules {
            rules.couplings[vertex] = rules.couplings[vertex].map(|coupling| -coupling);
        }
        self
    }

    /// The squared element of the quark mixing matrix that the diagrams of these partons have.
    #[inline]
    fn mixing(&self, system: &System<R>) -> f64 {
        self.mixing.map_or(1.0, |mixing| mixing.factor(system.partons.iter().map(|parton| parton.id)))
    }

    /// Whether this float type is wide enough for a state, by its [`condition`].
    pub fn resolves<S: Real>(&self, system: &System<S>) -> bool {
        self.tolerates(condition(system, self.couplings.narrowest))
    }

    #[inline]
    fn tolerates(&self, condition: f64) -> bool {
        R::SPACING / 2.0 * condition <= self.tolerance
    }

    /// Flags the calculation as unstable if a step that magnifies rounding errors by `condition` is too much for this
    /// float type.
    #[inline]
    pub fn watch(&self, condition: f64) {
        if !self.tolerates(condition) {
            self.unstable.set(true);
        }
    }

    /// `|M|²` for labelled partons in the order of the plan's legs, at αs = 1 and averaged over incoming spins and colours;
    /// and `LC` of each of the plan's flows, which is its squared leading-colour partial amplitude.
    pub fn squared(&self, plan: &Plan, system: &System<R>) -> (f64, Vec<f64>) {
        let full = self.evaluate(plan, system, &LEGS, |task| R::vectorised(task));
        (full, self.scratch.borrow().leading().collect())
    }

    /// [`squared`](Self::squared) without SIMD instructions.
    #[cfg(test)]
    pub fn squared_portably(&self, plan: &Plan, system: &System<R>) -> (f64, Vec<f64>) {
        let full = self.evaluate(plan, system, &LEGS, |task| {
            crate::numeric::real::LaneTask::run(task, crate::numeric::real::Portable::default())
        });
        (full, self.scratch.borrow().leading().collect())
    }

    /// [`contract`](Self::contract), with a check of its numerical stability.
    #[inline]
    fn evaluate(&self, plan: &Plan, system: &System<R>, legs: &[u8], run: impl Fn(Square<R>) -> f64) -> f64 {
        self.checked(self.contract(plan, system, legs, run), system)
    }

    /// `|M|²`, given the position of each leg. It leaves the `LC` of the flows in the scratch space.
    #[inline]
    fn contract(&self, plan: &Plan, system: &System<R>, legs: &[u8], run: impl Fn(Square<R>) -> f64) -> f64 {
        let partons = &system.partons[..];
        let scratch = &mut *self.scratch.borrow_mut();
        let legs = &legs[..partons.len()];
        if let (Some(rules), Some(channel)) = (&self.rules, plan.program) {
            let program = self.tables.program(channel);
            let full = R::vectorised(Evaluation { rules, plan, program, system, legs, spin_axes: &[], scratch });
            self.watch(scratch.program_memory.condition);
            return full * self.mixing(system);
        }
        let quarks = legs[..plan.lines].iter().map(|&position| partons[usize::from(position)].id);
        self.couplings.update_currents(&system.colourless, quarks, &mut scratch.electroweak);
        run(Square { plan, partons, legs, scratch }) * self.mixing(system)
    }

    /// Flags the calculation as unstable if rounding may have spoilt this result.
    #[inline]
    fn checked(&self, full: f64, system: &System<R>) -> f64 {
        self.watch(condition(system, self.couplings.narrowest));
        self.in_range(full)
    }

    /// Flags the calculation as unstable if this result has left the range of the type.
    #[inline]
    fn in_range(&self, full: f64) -> f64 {
        if !(R::SMALLEST / R::SPACING..f64::INFINITY).contains(&full) {
            self.unstable.set(true);
        }
        full
    }

    /// The closed form for a state of one quark line and a lepton pair, and for all that gluon emissions make of it.
    #[inline]
    pub fn line(&self, State { flow, system }: &State<R>) -> Option<Line<R>> {
        let partons = (self.tables.plans[flow.plan].lines == 1).then(|| &system.partons[..])?;
        let (leptons, couplings) = self.couplings.lepton_pair(&system.colourless, partons[0].id)?;
        Some(Line::new(leptons, couplings.map(|coupling| coupling * square::average(partons) * self.mixing(system))))
    }

    /// `M = |M|² · LC(this flow) / Σ LC(all flows)`.
    pub fn weight(&self, state @ State { flow, system }: &State<R>) -> f64 {
        if system.partons.len() <= 3
            && let Some(line) = self.line(state)
        {
            return self.checked(line.exact(system.momenta()), system);
        }
        let full = self.evaluate(&self.tables.plans[flow.plan], system, flow.legs, |task| R::vectorised(task));
        let mut own = 0.0;
        let mut all = 0.0;
        for (partial, leading) in self.scratch.borrow().leading().enumerate() {
            own = if partial == flow.partial { leading } else { own };
            all += leading;
        }
        full * own / all
    }

    /// A number that [`weight`](Self::weight) does not exceed, if there is one that costs much less.
    pub fn limit(&self, State { flow, system }: &State<R>) -> Option<f64> {
        let plan = self.tables.plans[flow.plan].limit?;
        let mut legs = LEGS;
        for (&leg, position) in plan.orders[0].iter().zip(LEGS) {
            legs[usize::from(leg)] = position;
        }
        Some(self.evaluate(plan, system, &legs, |task| R::vectorised(task)))
    }

    /// The partons of a channel, given in the order of its legs, in a colour order that is drawn by the shares of `LC`.
    pub fn in_random_flow(&self, channel: &Channel, legs: &System<R>, random: &mut Random) -> Option<System<R>> {
        let plan = &self.tables.plans[channel.plan];
        random.pick(self.squared(plan, legs).1.into_iter().zip(plan.orders)).map(|order| legs.permuted(order))
    }

    /// The share of `|M|²` in which each top that decays has the spin state of its axis. The partons come in the channel's
    /// order. The mean over the directions is ½ for each top.
    pub fn spin_share(&self, channel: &Channel, system: &System<R>) -> impl Fn(&[SpinAxis]) -> f64 {
        let plan = &self.tables.plans[channel.plan];
        let squared = move |spin_axes: &[SpinAxis]| {
            let (Some(rules), Some(place)) = (&self.rules, plan.program) else { return 1.0 };
            let program = self.tables.program(place);
            let legs = &LEGS[..system.partons.len()];
            let scratch = &mut *self.scratch.borrow_mut();
            R::vectorised(Evaluation { rules, plan, program, system, legs, spin_axes, scratch })
        };
        let all = squared(&[]);
        move |spin_axes| squared(spin_axes) / all
    }

    /// `|M|²` at the given αs, with 1/n! for identical outgoing partons. The partons come in the channel's order.
    /// It is for the caller to ask whether this type [`resolves`](Self::resolves) them.
    pub fn unlabelled(&self, channel: &Channel, system: &System<R>, alphas: f64) -> f64 {
        // Equal partons are neighbours in that order.
        let mut symmetry = 1_u32;
        let mut identical = 0;
        let mut previous = None;
        for parton in system.outgoing() {
            identical = if previous == Some(parton.id) { identical + 1 } else { 1 };
            symmetry *= identical;
            previous = Some(parton.id);
        }
        let coupling: f64 = std::iter::repeat_n(alphas, self.tables.born_power() + channel.extra).product();
        let full = self.contract(&self.tables.plans[channel.plan], system, &LEGS, |task| R::vectorised(task));
        self.in_range(full) * (coupling / f64::from(symmetry))
    }
}

impl Amplitudes {
    /// `|M|²` for a left-handed and for a right-handed lepton from the decay of a Z or photon, with a common factor.
    pub fn by_lepton_chirality(tables: &'static Tables, model: &Model, State { flow, system }: &State) -> [f64; 2] {
        [1, 0].map(|other| {
            let all = Self::new(tables, model, f64::INFINITY);
            let one = Self { couplings: all.couplings.without_leptons(other), ..all };
            one.contract(&tables.plans[flow.plan], system, flow.legs, |task| f64::vectorised(task))
        })
    }
}

/// The condition number of a state, or how much it magnifies rounding errors: the smallest denominator, an invariant or
/// at most `narrowest`, is a difference of numbers as large as `(2E)²`.
pub(crate) fn condition<R: Real>(system: &System<R>, narrowest: f64) -> f64 {
    let partons = &system.partons[..];
    let mut energy = 0.0_f64;
    let mut smallest = narrowest;
    for (n, parton) in partons.iter().enumerate() {
        let own = parton.p.energy().as_f64();
        energy = if own > energy { own } else { energy };
        for other in &partons[..n] {
            let invariant = parton.p.invariant(other.p).as_f64();
            smallest = if invariant < smallest { invariant } else { smallest };
        }
    }
    if smallest > 0.0 { 4.0 * energy * energy / smallest } else { f64::INFINITY }
}
