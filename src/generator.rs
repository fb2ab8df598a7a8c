//! Events as an iterator, made on one thread or on many.

use std::ops::Range;

use mops_core::numeric::workers::{self, Serial, Workers};
use mops_core::run::engine::EventSource;
use mops_core::{Estimate, Event, Warnings};

use crate::error::{Error, Result};
use crate::settings::{Settings, value};
use crate::threads::Threads;

/// The events that an iterator on one thread makes at a time.
const SERIAL_ROUND: u64 = 64;

/// The most batches that each thread gets in a round.
const MOST_BATCHES_PER_THREAD: u64 = 16;

/// A warmed-up generator of events, which are unweighted unless `bias.power` is set.
///
/// An event depends only on the settings, the seed and its number, and never on the threads. These are the events of
/// `mops run`. To filter them or to write them to a file, take a [`Sample`](crate::Sample).
pub struct Generator {
    pub(crate) source: Box<dyn EventSource>,
    pub(crate) settings: Settings,
    pub(crate) workers: Box<dyn Workers + Send>,
}

/// Adapts and integrates the samples of hard states.
pub(crate) fn warm_up(workers: &dyn Workers, settings: &Settings, seed: u64) -> Result<Box<dyn EventSource>> {
    let nothing = || {
        if settings.physics.cuts.any() {
            format!(
                "no event, or next to none, passed the cuts in the warm-up: {}; loosen them, or raise `warmup.points`",
                settings.cuts_in_words()
            )
        } else {
            "the cross section is zero: `sqrt_s` and `pdf.set` leave no room for the `born` cuts".to_owned()
        }
    };
    settings.engine()?.warm_up(seed, workers).ok_or_else(|| Error::BadInput(nothing()))
}

impl Generator {
    /// Warms up, and makes all events, on the calling thread. Threads of your own can share such a generator, and take
    /// different numbers each.
    ///
    /// # Errors
    /// If the settings clash with each other, the PDF set cannot be read, or the cross section is zero.
    pub fn new(settings: &Settings, seed: u64) -> Result<Self> {
        Self::on(Box::new(Serial), settings, seed)
    }

    /// Warms up, and makes all events, on one thread for each core. The events still come in the order of their numbers.
    ///
    /// ```
    /// # use mops::{Generator, Settings, key, process};
    /// process! { LepJets: e+ e- -> Z -> q qbar + up to 1 j }
    /// let mut settings = Settings::of::<LepJets>();
    /// settings.assign(key::WARMUP_POINTS, 1000)?;
    ///
    /// let parallel = Generator::on_all_cores(&settings, 1)?;
    /// let serial = Generator::new(&settings, 1)?;
    /// assert!(parallel.events().take(1000).eq(serial.events().take(1000)));
    /// # Ok::<(), mops::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`new`](Self::new), and if the threads cannot be started.
    pub fn on_all_cores(settings: &Settings, seed: u64) -> Result<Self> {
        Self::on(Box::new(Threads::without_progress_bar(None)?), settings, seed)
    }

    /// Like [`on_all_cores`](Self::on_all_cores), with a given number of threads.
    ///
    /// # Errors
    /// As [`on_all_cores`](Self::on_all_cores), and if `threads` is 0 or above 1024.
    pub fn on_threads(settings: &Settings, seed: u64, threads: usize) -> Result<Self> {
        value::threads(&threads.to_string()).map_err(|why| Error::BadInput(why).at("`threads`"))?;
        Self::on(Box::new(Threads::without_progress_bar(Some(threads))?), settings, seed)
    }

    fn on(workers: Box<dyn Workers + Send>, settings: &Settings, seed: u64) -> Result<Self> {
        Ok(Self { source: warm_up(&*workers, settings, seed)?, settings: settings.clone(), workers })
    }

    /// The events numbered 0, 1, 2 and so on without end. `skip` and `nth` cost nothing.
    #[must_use]
    pub fn events(&self) -> Events<'_> {
        Events { generator: self, ready: Vec::new().into_iter(), next: 0, unbroken_from: 0 }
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

    /// How many items the threads should take on together, once `done` are finished. Threads wait for each other at the
    /// end of a round, so rounds grow. They start short, since the caller may want only a few items.
    fn round_size(&self, done: u64) -> u64 {
        let shortest = workers::BATCH * self.workers.threads() as u64;
        let growth = if self.workers.threads() == 1 { 1 } else { (done / shortest).clamp(1, MOST_BATCHES_PER_THREAD) };
        shortest * growth
    }

    /// The results of `batch` over the items `0..items`, in order. The threads work a round ahead of the iterator.
    pub(crate) fn in_batches<T: Send + Sync>(
        &self,
        items: u64,
        batch: impl Fn(Range<u64>) -> T + Sync,
    ) -> impl Iterator<Item = T> {
        let round_from =
            move |start: u64| (start < items).then(|| start..start.saturating_add(self.round_size(start)).min(items));
        std::iter::successors(round_from(0), move |last| round_from(last.end))
            .flat_map(move |round| workers::round(&*self.workers, round, &batch))
    }

    /// What `look` makes of each event with one of these numbers, on the calling thread.
    pub(crate) fn map_events<T>(&self, numbers: Range<u64>, look: impl Fn(&Event) -> T) -> Vec<T> {
        let mut results = Vec::new();
        self.source.generate(numbers, &mut |event| results.push(look(event)));
        results
    }
}

/// The iterator of [`Generator::events`].
pub struct Events<'a> {
    generator: &'a Generator,
    ready: std::vec::IntoIter<Event>,
    /// The number that follows those in `ready`.
    next: u64,
    /// The number from which on no event was skipped before it was made.
    unbroken_from: u64,
}

impl Events<'_> {
    fn next_round(&mut self) -> Vec<Event> {
        let generator = self.generator;
        let size = match generator.workers.threads() {
            1 => SERIAL_ROUND,
            _ => generator.round_size(self.next - self.unbroken_from),
        };
        let numbers = self.next..self.next.saturating_add(size);
        self.next = numbers.end;
        let batches =
            workers::round(&*generator.workers, numbers, |numbers| generator.map_events(numbers, Event::clone));
        batches.into_iter().flatten().collect()
    }
}

impl Iterator for Events<'_> {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        if self.ready.len() == 0 {
            self.ready = self.next_round().into_iter();
        }
        self.ready.next()
    }

    fn nth(&mut self, n: usize) -> Option<Event> {
        if n > self.ready.len() {
            self.next = self.next.saturating_add((n - self.ready.len()) as u64);
            self.unbroken_from = self.next;
        }
        self.ready.nth(n).or_else(|| self.next())
    }
}
