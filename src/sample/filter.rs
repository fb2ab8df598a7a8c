//! Finds the events that pass a user's filter, and their cross section.

use mops_core::run::tally::Moments;
use mops_core::{Estimate, Event, Warnings};

use crate::error::{Error, Result};
use crate::generator::Generator;

/// A condition on showered events, for [`Sample::filtered`](crate::Sample::filtered).
#[must_use]
pub struct Filter<'a> {
    passes: Box<dyn Fn(&Event) -> bool + Sync + 'a>,
    tries_per_event: u64,
}

impl<'a> Filter<'a> {
    /// Keeps the events for which `passes` is true. It is called on any thread and in any order, so its answer must
    /// depend on nothing but the event.
    pub fn new(passes: impl Fn(&Event) -> bool + Sync + 'a) -> Self {
        Self { passes: Box::new(passes), tries_per_event: 100_000 }
    }

    /// Gives up once fewer than one in so many events have passed, in place of one in 100 000.
    pub fn tries_per_event(self, tries: u64) -> Self {
        Self { tries_per_event: tries, ..self }
    }

    /// Tries the generator's events in their order until it has `events` that pass.
    ///
    /// The count of tries ends just before one more event passes. With n events in N tries, n/N is then an unbiased
    /// estimate of the efficiency. If it ended on the n-th event, that would be too high by a share of about 1/n.
    pub(super) fn select(&self, generator: &Generator, events: u64) -> Result<Selection> {
        let mut selection = Selection {
            numbers: Vec::new(),
            tried: 0,
            weights: vec![Moments::default(); generator.settings.weight_names().len()],
            warnings: Warnings::default(),
        };
        let batches =
            generator.in_batches(u64::MAX, |numbers| generator.map_events(numbers, |event| self.judge(event)));
        for outcome in batches.flatten() {
            if outcome.weights.is_some() && selection.passed() == events {
                return Ok(selection);
            }
            selection.add(outcome);
            if selection.tried >= self.tries_per_event.saturating_mul(selection.passed() + 1) {
                break;
            }
        }
        Err(Error::BadInput(format!(
            "the filter has passed {} of {} events, fewer than one in {}; loosen it, fill its region with the `born` keys \
             or `bias.power`, or raise `tries_per_event`",
            selection.passed(),
            selection.tried,
            self.tries_per_event
        )))
    }

    fn judge(&self, event: &Event) -> Outcome {
        let weights = (self.passes)(event).then(|| [&[event.weight], &event.variations[..]].concat());
        Outcome { weights, warnings: event.warnings }
    }
}

/// What is kept of an event that was tried.
struct Outcome {
    /// All its weights, the nominal one first, if it has passed.
    weights: Option<Vec<f64>>,
    warnings: Warnings,
}

/// The events that pass a filter, among those numbered from 0 to under `tried`.
pub(super) struct Selection {
    pub numbers: Vec<u64>,
    pub tried: u64,
    /// For each named weight, the sums over the events that pass.
    weights: Vec<Moments>,
    /// Of all that were tried, since each of them bears on the cross section.
    pub warnings: Warnings,
}

impl Selection {
    fn add(&mut self, outcome: Outcome) {
        if let Some(weights) = outcome.weights {
            self.numbers.push(self.tried);
            self.weights.iter_mut().zip(weights).for_each(|(sums, weight)| sums.add(weight));
        }
        self.tried += 1;
        self.warnings += outcome.warnings;
    }

    pub fn passed(&self) -> u64 {
        self.numbers.len() as u64
    }

    /// The share of the tried events that pass, by their number. Times this, the mean weight of those is their cross section.
    pub fn efficiency(&self) -> f64 {
        self.passed() as f64 / self.tried as f64
    }

    /// For each named weight, its mean over all tried events, of which those that fail count as 0. The error has the
    /// scatter of that mean, and the relative error that all weights share from the warm-up.
    pub fn cross_sections(&self, shared_relative_error: f64) -> Vec<Estimate> {
        let cross_section = |&sums: &Moments| {
            let Estimate { value, error } = Moments { count: self.tried, ..sums }.mean();
            Estimate { value, error: error.hypot(shared_relative_error * value) }
        };
        self.weights.iter().map(cross_section).collect()
    }
}
