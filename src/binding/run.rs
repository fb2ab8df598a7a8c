//! A run whose events are asked for piece by piece.

use std::io::ErrorKind;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use mops_core::Estimate;
use mops_core::run::engine::EventSource;
use mops_core::run::tally::Tally;
use mops_core::setup::physics::Normalisation;

use super::{Columns, Note, Task, Tree, argument, note, notes, points};
use crate::error::{Error, Result};
use crate::generator;
use crate::quantity::Quantity;
use crate::sample::Sample;
use crate::settings::{Settings, card, tune, value};
use crate::threads::EVENTS;
use crate::warning::CountedWarning;

/// A warmed-up generator, with the sums over all events that it has delivered.
pub struct Run {
    settings: Settings,
    source: Arc<dyn EventSource>,
    tally: Mutex<Tally>,
}

impl Run {
    /// Warms up.
    pub fn new(settings: Settings, seed: &str, task: &Task) -> Result<Self> {
        let seed = argument("seed", seed, value::seed)?;
        let source = task.run(|workers| generator::warm_up(&*workers, &settings, seed))?.into();
        Ok(Self { settings, source, tally: Mutex::default() })
    }

    /// The spec of the process.
    #[must_use]
    pub fn spec(&self) -> &'static str {
        self.settings.tables.spec
    }

    /// The run card, with every key.
    #[must_use]
    pub fn card(&self) -> String {
        card::write(&self.settings)
    }

    /// The names of the weights, the nominal one first.
    #[must_use]
    pub fn weight_names(&self) -> Vec<&'static str> {
        self.settings.weight_names()
    }

    /// The cross section or the width that the warm-up found.
    #[must_use]
    pub fn cross_section(&self) -> Estimate {
        self.source.integrals().total()
    }

    /// The unit of the cross section and of the weights.
    #[must_use]
    pub fn unit(&self) -> &'static str {
        Quantity::of(self.settings.tables).unit
    }

    /// So many events from the number `start` on.
    pub fn columns(&self, start: u64, events: u64, task: &Task) -> Result<Columns> {
        let numbers = numbers(start, events)?;
        let weights = self.weight_names().len();
        let no_memory = || Error::system(format!("hold {events} events at once"))(ErrorKind::OutOfMemory.into());
        let mut all = Columns::new(weights);
        all.reserve(events).ok_or_else(no_memory)?;
        let mut total = Tally::default();
        task.with_generator(&self.source, &self.settings, |generator| {
            let batch = |positions: Range<u64>| {
                let mut tally = Tally::default();
                let mut columns = Columns::new(weights);
                generator.source.generate(
                    numbers.start + positions.start..numbers.start + positions.end,
                    &mut |event| {
                        tally.add(event);
                        columns.push(event);
                    },
                );
                (tally, columns)
            };
            generator.workers.started(EVENTS, events);
            generator.in_batches(events, batch).try_for_each(|(tally, columns)| {
                total += tally;
                all.append(&columns).ok_or_else(no_memory)
            })
        })?;
        *self.tally() += total;
        Ok(all)
    }

    /// Has `write` put so many events from the number `start` on into a file, and returns their cross section.
    pub fn write(
        &self,
        (start, events): (u64, u64),
        path: &Path,
        write: fn(&Sample, &Path) -> Result<()>,
        task: &Task,
    ) -> Result<Estimate> {
        task.with_generator(&self.source, &self.settings, |generator| {
            let sample = Sample::numbered(generator, numbers(start, events)?)?;
            generator.workers.started(EVENTS, events);
            write(&sample, path)?;
            let sigma = sample.cross_section();
            *self.tally() += sample.into_tally().unwrap_or_default();
            Ok(sigma)
        })
    }

    /// The history of the last corrected state of the event with this number.
    pub fn history(&self, number: u64) -> Result<Tree> {
        self.settings.check_for_histories()?;
        let none = || Error::BadInput(format!("event {number} has no state with a history"));
        let point = self.source.last_corrected_state(number).ok_or_else(none)?;
        points::tree(&self.settings, &*self.settings.engine()?, &point)
    }

    /// The warnings of the settings, the warm-up and all events so far, as the summary of `mops run` has them.
    #[must_use]
    pub fn notes(&self) -> Vec<Note> {
        let settings = &self.settings;
        let integrals = self.source.integrals();
        let tally = self.tally();
        let mut counts = tally.warnings;
        counts += integrals.warnings;
        let is_normalised = !matches!(settings.physics.sampling.normalisation, Normalisation::Sum);
        let of_weights = CountedWarning::of_weights(integrals, &tally, is_normalised);
        let of_settings = settings.notes().into_iter().chain(tune::overridden(&settings.values()));
        of_settings.chain(notes(settings, counts)).chain(of_weights).map(note).collect()
    }

    fn tally(&self) -> MutexGuard<'_, Tally> {
        self.tally.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn numbers(start: u64, events: u64) -> Result<Range<u64>> {
    let too_far = || Error::BadInput(format!("{events} events from number {start} on would pass the last number"));
    Ok(start..start.checked_add(events).ok_or_else(too_far)?)
}
