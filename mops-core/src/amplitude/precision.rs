//! Precision rescue: a calculation that is numerically unstable in one float type is redone in the next wider one.

use crate::amplitude::Amplitudes;
use crate::kinematics::Momentum;
use crate::model::Model;
use crate::numeric::real::{DoubleDouble, Real};
use crate::state::warnings::{Warning, Warnings};
use crate::state::{Parton, Partons, System};
use crate::tables::Tables;

/// The estimated relative error that rounding may cause in `f32`.
const SINGLE_TOLERANCE: f64 = 1e-3;

/// The estimated relative error that rounding may cause in the wider types.
const TOLERANCE: f64 = 1e-7;

/// The float type in which histories and amplitudes are tried first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    /// `f32`.
    Single,
    /// `f64`.
    Double,
    /// Two `f64`.
    DoubleDouble,
}

/// A calculation on one state that can run in any float type.
pub(crate) trait Task {
    type Output;

    fn run<R: Real>(&self, amplitudes: &Amplitudes<R>, system: &System<R>) -> Self::Output;
}

/// The amplitudes of a process in every float type.
pub(crate) struct Precisions {
    /// The type that is tried first.
    first: Precision,
    single: Amplitudes<f32>,
    pub double: Amplitudes,
    widest: Amplitudes<DoubleDouble>,
}

impl Precisions {
    pub fn new(tables: &'static Tables, model: &Model, first: Precision) -> Self {
        Self {
            first,
            single: Amplitudes::new(tables, model, SINGLE_TOLERANCE),
            double: Amplitudes::new(tables, model, TOLERANCE),
            widest: Amplitudes::new(tables, model, TOLERANCE),
        }
    }

    /// A shortcut for work on `f64` amplitudes of which some are known already. `None` if `f64` is not the first type, or
    /// any amplitude or clustering since the last [`with_rescue`](Self::with_rescue) is unstable.
    pub fn in_double<T>(&self, system: &System, work: impl FnOnce() -> T) -> Option<T> {
        let is_fit = self.first == Precision::Double && self.double.resolves(system);
        is_fit.then(work).filter(|_| !self.double.unstable.get())
    }

    /// Redoes `task` in the next wider type, and counts that, as long as any amplitude or clustering in it is unstable.
    pub fn with_rescue<T: Task>(&self, task: &T, system: &System, warnings: &mut Warnings) -> T::Output {
        if self.first == Precision::Single {
            if let Some(output) = attempt(task, &self.single, system, &converted(system)) {
                return output;
            }
            warnings.count(Warning::UnstableInSingle);
        }
        if self.first != Precision::DoubleDouble {
            if let Some(output) = attempt(task, &self.double, system, system) {
                return output;
            }
            warnings.count(Warning::UnstableInDouble);
        }
        task.run(&self.widest, &converted(system))
    }
}

/// The result of `task` on `system`, which is the `given` state in the type `R`; `None` if it is unstable.
fn attempt<T: Task, R: Real>(
    task: &T,
    amplitudes: &Amplitudes<R>,
    given: &System,
    system: &System<R>,
) -> Option<T::Output> {
    amplitudes.unstable.set(false);
    amplitudes.resolves(given).then(|| task.run(amplitudes, system)).filter(|_| !amplitudes.unstable.get())
}

/// The state in another type, on shell and balanced to that type's own precision.
#[inline]
pub(crate) fn converted<R: Real>(system: &System) -> System<R> {
    let colourless = system.colourless.map(|p| Momentum::of(p.0));
    let mut converted = System { partons: Partons::new(), colourless };
    for &Parton { id, incoming, p, mass } in &system.partons {
        converted.partons.push(Parton { id, incoming, p: Momentum::of(p.0).with_mass(mass), mass });
    }
    // An amplitude takes a boson's momentum from the partons. With no boson, the incoming ones make up the difference.
    if system.colourless.is_empty() {
        let total: Momentum<R> = converted.outgoing().map(|parton| parton.p).sum();
        let mut incoming = converted.partons.iter_mut().filter(|parton| parton.incoming);
        if let (Some(Parton { p: a, .. }), Some(Parton { p: b, .. })) = (incoming.next(), incoming.next()) {
            *a = *a * (total.dot(total) / a.invariant(total));
            *b = total - *a;
        }
    }
    converted
}
