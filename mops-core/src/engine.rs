//! Where the evolution variable and the scheme are chosen, and then hidden behind one trait object.

use std::ops::Range;

use crate::closure::{self, Closure, ClosureJob};
use crate::context::Setup;
use crate::correction::Correction;
use crate::event::{Event, Tally};
use crate::evolution::{self, EvolutionVariable, TransverseMomentum, Virtuality};
use crate::explain::{self, Explained};
use crate::generator::{CrossSections, Generator};
use crate::physics::SchemeName;
use crate::point::{Point, PointError};
use crate::scheme::{Mops, Scheme, Uncorrected};
use crate::statistics::Estimate;
use crate::warnings::Warnings;
use crate::workers::Workers;

/// A process with all its settings.
pub trait Engine: Send + Sync {
    /// Adapts and integrates the samples; `None` if the Born cross section is zero.
    fn warm_up(self: Box<Self>, seed: u64, workers: &dyn Workers) -> Option<Box<dyn EventSource>>;

    /// The tree-level cross sections as the generator yields them, and by direct integration.
    fn closure(&self, job: &ClosureJob, workers: &dyn Workers) -> Closure;

    /// `|M|²` at the run's `αs(m_Z)`, summed over outgoing spins and colours and averaged over incoming ones, with 1/n!
    /// for identical partons.
    ///
    /// # Errors
    /// If the point is not a physical one of this process.
    fn matrix_element(&self, point: &Point, warnings: &mut Warnings) -> Result<f64, PointError>;

    /// The history tree of a point.
    ///
    /// # Errors
    /// If the point is not a physical one of this process, or its colour flow does not exist.
    fn explain(&self, point: &Point) -> Result<Explained, PointError>;

    /// A state that the shower makes, with as many extra partons as the process and the cut-off allow.
    fn example(&self, seed: u64) -> Point;
}

/// A warmed-up generator.
pub trait EventSource: Send + Sync {
    /// Hands the events with these numbers to `sink`, in order.
    fn generate(&self, numbers: Range<u64>, sink: &mut dyn FnMut(&Event));

    /// The total cross section in pb, as the warm-up found it.
    fn integral(&self) -> Estimate;

    /// The cross sections of a run with these events.
    fn cross_sections(&self, tally: &Tally) -> CrossSections;

    /// What the warm-up had to leave out.
    fn warm_up_warnings(&self) -> Warnings;
}

/// An evolution variable, with its type erased.
#[derive(Clone, Copy)]
pub struct Variable {
    /// The value of `evolution` that picks it.
    pub name: &'static str,
    /// How it breaks the promises of its trait, if it does.
    pub flaw: fn() -> Option<String>,
    /// Makes the engine for a process.
    pub engine: fn(Setup) -> Box<dyn Engine>,
}

impl Variable {
    /// The calling crate compiles the shower for `E`.
    #[must_use]
    pub fn of<E: EvolutionVariable>() -> Self {
        let engine = |setup: Setup| -> Box<dyn Engine> {
            let scheme: Box<dyn Scheme<E>> = match setup.physics.scheme {
                SchemeName::Shower => Box::new(Uncorrected),
                SchemeName::Mops | SchemeName::MopsUnordered => Box::new(Mops(Correction::new(&setup.physics))),
            };
            Box::new(Specialised { setup, scheme })
        };
        Self { name: E::NAME, flaw: evolution::flaw::<E>, engine }
    }

    /// The default first. These are compiled once, here.
    #[inline(never)]
    #[must_use]
    pub fn built_in() -> [Self; 2] {
        [Self::of::<TransverseMomentum>(), Self::of::<Virtuality>()]
    }
}

pub(crate) struct Specialised<E> {
    pub setup: Setup,
    pub scheme: Box<dyn Scheme<E>>,
}

impl<E: EvolutionVariable> Engine for Specialised<E> {
    fn warm_up(self: Box<Self>, seed: u64, workers: &dyn Workers) -> Option<Box<dyn EventSource>> {
        Some(Box::new(Generator::warm_up(*self, seed, workers)?))
    }

    fn closure(&self, job: &ClosureJob, workers: &dyn Workers) -> Closure {
        closure::measure(&self.setup, &*self.scheme, job, workers)
    }

    fn matrix_element(&self, point: &Point, warnings: &mut Warnings) -> Result<f64, PointError> {
        point.checked(&self.setup)?.matrix_element(warnings)
    }

    fn explain(&self, point: &Point) -> Result<Explained, PointError> {
        explain::point::<E>(&self.setup, point)
    }

    fn example(&self, seed: u64) -> Point {
        explain::example(&self.setup, &*self.scheme, seed)
    }
}
