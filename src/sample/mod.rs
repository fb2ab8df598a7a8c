//! A finite set of events with its cross section: the first ones of a generator, or the first that pass a filter.

mod filter;
mod write;

use std::ops::Range;
use std::sync::OnceLock;

use mops_core::run::tally::Tally;
use mops_core::{Estimate, Event, Warnings};

pub use self::filter::Filter;
use self::filter::Selection;
use crate::error::{Error, Result};
use crate::generator::Generator;

/// A finite set of events whose mean weight is their cross section, and which can be written to a file.
///
/// A sample stores no events. Since each depends only on its number, it is made anew whenever it is needed, on the
/// threads of the generator.
pub struct Sample<'a> {
    generator: &'a Generator,
    len: u64,
    choice: Choice,
}

/// Which of the generator's events a sample has.
#[allow(clippy::large_enum_variant, reason = "a program has few samples")]
enum Choice {
    /// All from the number `start` on, with their sums once they have been made.
    Consecutive {
        start: u64,
        tally: OnceLock<Tally>,
    },
    Filtered(Selection),
}

impl<'a> Sample<'a> {
    /// The first `events` of a generator, which are those of `mops run --events`.
    ///
    /// # Errors
    /// If `events` is 0.
    pub fn first(generator: &'a Generator, events: u64) -> Result<Self> {
        Self::numbered(generator, 0..events)
    }

    /// The events with these numbers.
    pub(crate) fn numbered(generator: &'a Generator, Range { start, end }: Range<u64>) -> Result<Self> {
        let choice = Choice::Consecutive { start, tally: OnceLock::new() };
        Ok(Self { generator, len: at_least_one(end.saturating_sub(start))?, choice })
    }

    /// The sums over the events of a sample with no filter, if they have been made.
    pub(crate) fn into_tally(self) -> Option<Tally> {
        match self.choice {
            Choice::Consecutive { tally, .. } => tally.into_inner(),
            Choice::Filtered(_) => None,
        }
    }

    /// The first `events` that pass a filter. They keep their numbers, and all their weights are multiplied by the share
    /// of events that pass, so that the mean weight is the cross section after the filter.
    ///
    /// ```
    /// # use mops::{Filter, Generator, Sample, Settings, key, process};
    /// process! { LepJets: e+ e- -> Z -> q qbar + up to 1 j }
    /// let mut settings = Settings::of::<LepJets>();
    /// settings.assign(key::WARMUP_POINTS, 1000)?;
    /// let generator = Generator::on_all_cores(&settings, 1)?;
    ///
    /// let has_bottom = Filter::new(|event| event.partons.iter().any(|parton| parton.id == 5));
    /// let sample = Sample::filtered(&generator, 500, &has_bottom)?;
    /// let sigma = sample.cross_section().value;
    /// assert!((0.19..0.27).contains(&(sigma / generator.cross_section().value)));
    ///
    /// let mean_weight = sample.events().map(|event| event.weight).sum::<f64>() / 500.0;
    /// assert!((mean_weight / sigma - 1.0).abs() < 1e-12);
    ///
    /// let impossible = Filter::new(|event| event.partons.is_empty()).tries_per_event(1000);
    /// assert!(Sample::filtered(&generator, 500, &impossible).is_err());
    /// # Ok::<(), mops::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `events` is 0, or too few pass: see [`Filter::tries_per_event`].
    pub fn filtered(generator: &'a Generator, events: u64, filter: &Filter) -> Result<Self> {
        let len = at_least_one(events)?;
        Ok(Self { generator, len, choice: Choice::Filtered(filter.select(generator, len)?) })
    }

    /// The events, in the order of their numbers.
    pub fn events(&self) -> impl Iterator<Item = Event> + '_ {
        let batch = |positions| {
            let mut events = Vec::new();
            self.generate(positions, &mut |event| events.push(event.clone()));
            events
        };
        self.generator.in_batches(self.len, batch).flatten()
    }

    /// How many of the generator's events it took to fill the sample.
    #[must_use]
    pub fn tried(&self) -> u64 {
        match &self.choice {
            Choice::Consecutive { .. } => self.len,
            Choice::Filtered(selection) => selection.tried,
        }
    }

    /// The mean weight in pb, or in GeV for a decay. The error includes those of the warm-up and of the filter's efficiency.
    ///
    /// A sample with no filter that has not been written yet makes its events for this, once.
    #[must_use]
    pub fn cross_section(&self) -> Estimate {
        self.cross_sections()[0]
    }

    /// The [cross section](Self::cross_section) for each of the [`Settings::weight_names`](crate::Settings::weight_names).
    #[must_use]
    pub fn cross_sections(&self) -> Vec<Estimate> {
        let integrals = self.generator.source.integrals();
        match &self.choice {
            Choice::Consecutive { tally, .. } => {
                let sigmas = integrals.cross_sections(tally.get_or_init(|| self.tally()));
                [vec![sigmas.total], sigmas.variations].concat()
            }
            Choice::Filtered(selection) => {
                let total = integrals.total().value;
                selection.cross_sections(integrals.shared_error(total) / total)
            }
        }
    }

    /// All that was counted in the warm-up and in the events that were tried.
    #[must_use]
    pub fn warnings(&self) -> Warnings {
        let mut warnings = self.generator.warnings();
        warnings += match &self.choice {
            Choice::Consecutive { tally, .. } => tally.get_or_init(|| self.tally()).warnings,
            Choice::Filtered(selection) => selection.warnings,
        };
        warnings
    }

    /// Makes all events for the sake of their sums.
    fn tally(&self) -> Tally {
        let batch = |positions| {
            let mut tally = Tally::default();
            self.generate(positions, &mut |event| tally.add(event));
            tally
        };
        let mut total = Tally::default();
        for tally in self.generator.in_batches(self.len, batch) {
            total += tally;
        }
        total
    }

    /// Hands the events at these positions of the sample to `sink`, on the calling thread.
    fn generate(&self, positions: Range<u64>, sink: &mut dyn FnMut(&Event)) {
        let source = &self.generator.source;
        let selection = match &self.choice {
            Choice::Consecutive { start, .. } => {
                return source.generate(start + positions.start..start + positions.end, sink);
            }
            Choice::Filtered(selection) => selection,
        };
        let efficiency = selection.efficiency();
        let mut reweight = |event: &Event| {
            let mut event = event.clone();
            event.weight *= efficiency;
            event.variations.iter_mut().for_each(|weight| *weight *= efficiency);
            sink(&event);
        };
        #[allow(clippy::cast_possible_truncation, reason = "they are positions in a list")]
        let numbers = &selection.numbers[positions.start as usize..positions.end as usize];
        for neighbours in numbers.chunk_by(|number, next| number + 1 == *next) {
            source.generate(neighbours[0]..neighbours[0] + neighbours.len() as u64, &mut reweight);
        }
    }
}

fn at_least_one(events: u64) -> Result<u64> {
    if events > 0 { Ok(events) } else { Err(Error::BadInput("a sample needs at least one event".to_owned())) }
}
