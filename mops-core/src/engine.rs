//! Where the float type, the evolution variable and the scheme are chosen, and then hidden behind one trait object.

use std::marker::PhantomData;
use std::ops::Range;

use crate::closure::{self, Closure, ClosureJob};
use crate::context::Setup;
use crate::correction::Correction;
use crate::event::{Event, Tally};
use crate::evolution::{EvolutionVariable, TransverseMomentum, Virtuality};
use crate::explain::{self, Explained};
use crate::generator::{CrossSections, Generator};
use crate::physics::{Evolution, Precision, SchemeName};
use crate::point::{Point, PointError};
use crate::real::Real;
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
pub fn engine(setup: Setup) -> Box<dyn Engine> {
    match setup.physics.evolution {
        Evolution::Pt => with_evolution::<TransverseMomentum>(setup),
        Evolution::Mass => with_evolution::<Virtuality>(setup),
    }
}

fn with_evolution<E: EvolutionVariable>(setup: Setup) -> Box<dyn Engine> {
    match setup.physics.precision {
        Precision::Double => with_real::<f64, E>(setup),
        Precision::Single => with_real::<f32, E>(setup),
    }
}

fn with_real<R: Real, E: EvolutionVariable>(setup: Setup) -> Box<dyn Engine> {
    match setup.physics.scheme {
        SchemeName::Shower => Box::new(Specialised::<R, E, _> { setup, scheme: Uncorrected, types: PhantomData }),
        SchemeName::Mops | SchemeName::MopsUnordered => Box::new(Specialised::<R, E, _> {
            scheme: Mops(Correction::new(&setup.physics)),
            setup,
            types: PhantomData,
        }),
    }
}

pub(crate) struct Specialised<R, E, S> {
    pub setup: Setup,
    pub scheme: S,
    types: PhantomData<(R, E)>,
}

impl<R: Real, E: EvolutionVariable, S: Scheme + 'static> Engine for Specialised<R, E, S> {
    fn warm_up(self: Box<Self>, seed: u64, workers: &dyn Workers) -> Option<Box<dyn EventSource>> {
        Some(Box::new(Generator::warm_up(*self, seed, workers)?))
    }

    fn closure(&self, job: &ClosureJob, workers: &dyn Workers) -> Closure {
        closure::measure::<R, E, S>(&self.setup, &self.scheme, job, workers)
    }

    fn matrix_element(&self, point: &Point) -> Result<f64, PointError> {
        point.checked::<R>(self.setup.tables)?.matrix_element(self.setup.physics.alphas_mz)
    }

    fn explain(&self, point: &Point) -> Result<Explained, PointError> {
        explain::point::<R, E>(&self.setup, point)
    }

    fn example(&self, seed: u64) -> Point {
        explain::example::<R, E, S>(&self.setup, &self.scheme, seed)
    }
}
