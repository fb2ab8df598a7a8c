//! Where the evolution variable and the scheme are chosen, and then hidden behind one trait object.

use std::ops::Range;

use crate::antenna::evolution::{self, EvolutionVariable, TransverseMomentum, Virtuality};
use crate::hard::import::{self, Extent, Reading, Record};
use crate::numeric::workers::Workers;
use crate::run::closure::{self, Closure, ClosureJob, Cut};
use crate::run::explain::{self, Explained};
use crate::run::generator::Generator;
use crate::run::tally::Integrals;
use crate::run::tree_level::TreeEvents;
use crate::setup::context::Setup;
use crate::setup::point::{Point, PointError};
use crate::shower::scheme::{self, Scheme};
use crate::state::event::Event;
use crate::state::warnings::Warnings;

/// A process with all its settings.
pub trait Engine: Send + Sync {
    /// Adapts and integrates the samples; `None` if the Born cross section is zero, or next to nothing passes the cuts.
    fn warm_up(self: Box<Self>, seed: u64, workers: &dyn Workers) -> Option<Box<dyn EventSource>>;

    /// In place of a warm-up; `None` if `saved` is damaged.
    fn restore(self: Box<Self>, seed: u64, saved: &[u8]) -> Option<Box<dyn EventSource>>;

    /// Weighted tree-level events with `extra` partons that pass a cut, by direct integration; `None` if next to none do.
    fn tree_level(&self, cut: Cut, extra: usize, seed: u64, workers: &dyn Workers) -> Option<Box<dyn EventSource>>;

    /// Reweights events from another program.
    fn read(&self, records: &[Record], seed: u64) -> Vec<Result<Reading, PointError>>;

    /// Showers the records to which [`read`](Self::read) gave a factor. Each goes to `sink` with its place, and that factor as its weight.
    fn shower(&self, records: &[Record], seed: u64, sink: &mut dyn FnMut(usize, &mut Event));

    /// For each sample, about the share of its cross section that lies outside the given extent.
    fn outside(&self, extents: &[Extent], seed: u64, workers: &dyn Workers) -> Vec<f64>;

    /// The most extra partons of a state that the scheme starts a shower from.
    fn samples(&self) -> usize;

    /// The tree-level cross sections as the generator yields them, and by direct integration.
    fn closure(&self, job: &ClosureJob, workers: &dyn Workers) -> Closure;

    /// `|M|²` at the run's `αs(m_Z)`, summed over outgoing spins and colours and averaged over incoming ones, with 1/n!
    /// for identical partons.
    ///
    /// # Errors
    /// If the point is not a physical one of this process.
    fn matrix_element(&self, point: &Point, warnings: &mut Warnings) -> Result<f64, PointError>;

    /// Evaluates that many times after one check of the point, for a measurement of speed.
    ///
    /// # Errors
    /// If the point is not a physical one of this process.
    fn repeat(&self, point: &Point, times: u32) -> Result<(), PointError>;

    /// The history tree of a point. `warnings` counts whether it had to be redone in a wider float type.
    ///
    /// # Errors
    /// If the point is not a physical one of this process, or its colour flow does not exist.
    fn history(&self, point: &Point, warnings: &mut Warnings) -> Result<Explained, PointError>;

    /// The [history tree](Self::history) of a point, for a caller that does not care which float type resolved it.
    ///
    /// # Errors
    /// If the point is not a physical one of this process, or its colour flow does not exist.
    fn explain(&self, point: &Point) -> Result<Explained, PointError> {
        self.history(point, &mut Warnings::default())
    }

    /// A state that the shower makes, with as many extra partons as the process and the cut-off allow.
    fn example(&self, seed: u64) -> Option<Point>;
}

/// A warmed-up generator.
pub trait EventSource: Send + Sync {
    /// Hands the events with these numbers to `sink`, in order.
    fn generate(&self, numbers: Range<u64>, sink: &mut dyn FnMut(&Event));

    /// The last state of an event that has a history.
    fn last_corrected_state(&self, _number: u64) -> Option<Point> {
        None
    }

    /// The warm-up, for [`Engine::restore`] of the same version, settings and seed.
    fn saved(&self) -> Option<Vec<u8>> {
        None
    }

    /// What the warm-up found.
    fn integrals(&self) -> &Integrals;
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
        let engine = |setup| -> Box<dyn Engine> { Box::new(Specialised::<E> { scheme: scheme::named(&setup), setup }) };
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

    fn restore(self: Box<Self>, seed: u64, saved: &[u8]) -> Option<Box<dyn EventSource>> {
        Some(Box::new(Generator::restore(*self, seed, saved)?))
    }

    fn tree_level(&self, cut: Cut, extra: usize, seed: u64, workers: &dyn Workers) -> Option<Box<dyn EventSource>> {
        Some(Box::new(TreeEvents::new(&self.setup, cut, extra, seed, workers)?))
    }

    fn read(&self, records: &[Record], seed: u64) -> Vec<Result<Reading, PointError>> {
        import::read(&self.setup, &*self.scheme, records, seed)
    }

    fn shower(&self, records: &[Record], seed: u64, sink: &mut dyn FnMut(usize, &mut Event)) {
        import::shower(&self.setup, &*self.scheme, records, seed, sink);
    }

    fn outside(&self, extents: &[Extent], seed: u64, workers: &dyn Workers) -> Vec<f64> {
        import::outside(&self.setup, &*self.scheme, extents, seed, workers)
    }

    fn samples(&self) -> usize {
        self.scheme.samples()
    }

    fn closure(&self, job: &ClosureJob, workers: &dyn Workers) -> Closure {
        closure::measure(&self.setup, &*self.scheme, job, workers)
    }

    fn matrix_element(&self, point: &Point, warnings: &mut Warnings) -> Result<f64, PointError> {
        point.checked(&self.setup)?.matrix_element(warnings)
    }

    fn repeat(&self, point: &Point, times: u32) -> Result<(), PointError> {
        point.checked(&self.setup).map(|checked| checked.repeat(times))
    }

    fn history(&self, point: &Point, warnings: &mut Warnings) -> Result<Explained, PointError> {
        explain::point::<E>(&self.setup, point, warnings)
    }

    fn example(&self, seed: u64) -> Option<Point> {
        explain::example(&self.setup, &*self.scheme, seed)
    }
}
