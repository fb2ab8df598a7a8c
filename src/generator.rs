//! Events as an iterator.

use mops_core::numeric::workers::{Serial, Workers};
use mops_core::run::engine::{Engine, EventSource};
use mops_core::{Estimate, Event, Warnings};

use crate::error::{Error, Result};
use crate::settings::Settings;

/// The events that an iterator makes at a time.
const BATCH: u64 = 64;

/// A warmed-up generator of unweighted events.
///
/// An event depends only on the settings, the seed and its number. These are the events of `mops run`, and threads
/// can share one generator and take different numbers each.
pub struct Generator {
    pub(crate) source: Box<dyn EventSource>,
}

impl Generator {
    /// Adapts and integrates the samples, on the calling thread.
    ///
    /// # Errors
    /// If the settings clash with each other, or the PDF set cannot be read.
    pub fn new(settings: &Settings, seed: u64) -> Result<Self> {
        Self::on(&Serial, settings.engine()?, seed)
    }

    pub(crate) fn on(workers: &dyn Workers, engine: Box<dyn Engine>, seed: u64) -> Result<Self> {
        let nothing = "the cross section is zero: `sqrt_s` and `pdf.set` leave no room for the `born` cuts";
        Ok(Self { source: engine.warm_up(seed, workers).ok_or_else(|| Error::BadInput(nothing.to_owned()))? })
    }

    /// The events numbered 0, 1, 2 and so on without end. `skip` and `nth` cost nothing.
    #[must_use]
    pub fn events(&self) -> Events<'_> {
        Events { source: &*self.source, ready: Vec::new().into_iter(), next: 0 }
    }

    /// The total cross section in pb, or the width of a decay in GeV, which is the mean weight of the events within its error.
    #[must_use]
    pub fn cross_section(&self) -> Estimate {
        self.source.integrals().total()
    }

    /// What the warm-up counted. Each event carries its own [`Event::warnings`].
    #[must_use]
    pub fn warnings(&self) -> Warnings {
        self.source.integrals().warnings
    }
}

/// The iterator of [`Generator::events`].
pub struct Events<'a> {
    source: &'a dyn EventSource,
    ready: std::vec::IntoIter<Event>,
    /// The number that follows those in `ready`.
    next: u64,
}

impl Iterator for Events<'_> {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        if self.ready.len() == 0 {
            let (numbers, mut batch) = (self.next..self.next.saturating_add(BATCH), Vec::new());
            self.next = numbers.end;
            self.source.generate(numbers, &mut |event| batch.push(event.clone()));
            self.ready = batch.into_iter();
        }
        self.ready.next()
    }

    fn nth(&mut self, n: usize) -> Option<Event> {
        self.next = self.next.saturating_add(n.saturating_sub(self.ready.len()) as u64);
        self.ready.nth(n).or_else(|| self.next())
    }
}
