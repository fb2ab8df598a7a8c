//! Where the float type, the evolution variable and the scheme are chosen, and then hidden behind one trait object.

use std::marker::PhantomData;
use std::ops::Range;

use crate::closure::{self, Closure, ClosureJob};
use crate::correction::Correction;
use crate::event::{Event, Tally};
use crate::evolution::{EvolutionVariable, TransverseMomentum, Virtuality};
use crate::explain::{self, Explained};
use crate::generator::{CrossSections, Generator};
use crate::history::Context;
use crate::physics::{Evolution, Physics, Precision, SchemeName};
use crate::point::{Point, PointError};
use crate::real::Real;
use crate::scheme::{Mops, Scheme, Uncorrected};
use crate::statistics::Estimate;
use crate::tables::Tables;
use crate::warnings::Warnings;
use crate::workers::Workers;

/// A process with all its settings.
pub trait Engine: Send + Sync {
    /// Adapts and integrates the samples.
    fn warm_up(self: Box<Self>, seed: u64, workers: &dyn Workers) -> Box<dyn EventSource>;

    /// The tree-level cross sections as the generator yields them, and by direct integration.
    fn closure(&self, job: &ClosureJob, workers: &dyn Workers) -> Closure;

    /// `|M|²` at the run's `αs(m_Z)`, summed over outgoing spins and colours and averaged over incoming ones, with 1/n!
    /// for identical partons.
    ///
    /// # Errors
    /// If the point is not a physical one of this process.
    fn matrix_element(&self, point: &Point) -> Result<f64, PointError>;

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

/// The engine for a process.
#[must_use]
pub fn engine(tables: &'static Tables, physics: &Physics) -> Box<dyn Engine> {
    match physics.evolution {
        Evolution::Pt => with_evolution::<TransverseMomentum>(tables, physics),
        Evolution::Mass => with_evolution::<Virtuality>(tables, physics),
    }
}

fn with_evolution<E: EvolutionVariable>(tables: &'static Tables, physics: &Physics) -> Box<dyn Engine> {
    match physics.precision {
        Precision::Double => with_real::<f64, E>(tables, physics),
        Precision::Single => with_real::<f32, E>(tables, physics),
    }
}

fn with_real<R: Real, E: EvolutionVariable>(tables: &'static Tables, physics: &Physics) -> Box<dyn Engine> {
    match physics.scheme {
        SchemeName::Shower => Box::new(Specialised::<R, E, _>::new(tables, physics, Uncorrected)),
        SchemeName::Mops | SchemeName::MopsUnordered => {
            Box::new(Specialised::<R, E, _>::new(tables, physics, Mops(Correction::new(physics))))
        }
    }
}

pub(crate) struct Specialised<R, E, S> {
    pub tables: &'static Tables,
    pub physics: Physics,
    pub scheme: S,
    types: PhantomData<(R, E)>,
}

impl<R: Real, E: EvolutionVariable, S: Scheme> Specialised<R, E, S> {
    pub fn new(tables: &'static Tables, physics: &Physics, scheme: S) -> Self {
        Self { tables, physics: *physics, scheme, types: PhantomData }
    }

    pub fn context(&self) -> Context<R, E> {
        Context::new(self.tables, &self.physics)
    }

    pub fn parts(&self) -> (&'static Tables, &Physics, &S) {
        (self.tables, &self.physics, &self.scheme)
    }
}

impl<R: Real, E: EvolutionVariable, S: Scheme + 'static> Engine for Specialised<R, E, S> {
    fn warm_up(self: Box<Self>, seed: u64, workers: &dyn Workers) -> Box<dyn EventSource> {
        Box::new(Generator::warm_up(*self, seed, workers))
    }

    fn closure(&self, job: &ClosureJob, workers: &dyn Workers) -> Closure {
        closure::measure::<R, E, S>(self.parts(), job, workers)
    }

    fn matrix_element(&self, point: &Point) -> Result<f64, PointError> {
        point.checked::<R>(self.tables)?.matrix_element(self.physics.alphas_mz)
    }

    fn explain(&self, point: &Point) -> Result<Explained, PointError> {
        explain::point::<R, E>(self.tables, &self.physics, point)
    }

    fn example(&self, seed: u64) -> Point {
        explain::example(&self.context(), &self.scheme, seed)
    }
}
