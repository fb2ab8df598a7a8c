//! The first pass over an input file: what it holds, and which events are kept.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use mops_core::engine::Engine;
use mops_core::import::{Extent, Reading};
use mops_core::point::PointError;
use mops_core::tally::Moments;
use mops_core::workers::{self, Workers};
use mops_core::{Estimate, Warnings};

use super::translate::Translation;
use crate::error::{Error, Result};
use crate::formats::events::{Heading, Record};
use crate::formats::lhe::{Normaliser, Reader};
use crate::formats::summary::CountedWarning;

/// The extra partons of some events, and the generation of their leptons.
pub(super) type Group = (usize, i32);

/// The sums over the events of one group, with the file's own weights and with ours.
#[derive(Clone, Copy)]
pub(super) struct Sums {
    pub theirs: Moments,
    pub ours: Moments,
    pub extent: Extent,
}

pub(super) struct Census {
    pub path: PathBuf,
    pub heading: Heading,
    /// Sets this file's random numbers apart from the others'.
    first_number: u64,
    /// A bit for each event.
    kept: Vec<u64>,
    pub events: u64,
    pub normaliser: Normaliser,
    pub groups: BTreeMap<Group, Sums>,
    pub masses: [f64; 2],
    pub warnings: Warnings,
    pub notes: Vec<CountedWarning>,
}

impl Census {
    pub fn take(
        path: &Path,
        index: u64,
        translation: Translation,
        (engine, seed): (&dyn Engine, u64),
        workers: &dyn Workers,
    ) -> Result<Self> {
        let mut reader = Reader::open(path)?;
        let mut census = Self {
            path: path.to_owned(),
            heading: reader.heading.clone(),
            first_number: index << 48,
            kept: Vec::new(),
            events: 0,
            normaliser: Normaliser::new(&reader),
            groups: BTreeMap::new(),
            masses: [f64::INFINITY, 0.0],
            warnings: Warnings::default(),
            notes: Vec::new(),
        };
        let mut scan = || {
            if !matches!(reader.strategy, 3 | 4 | -3 | -4) {
                return Err(Error::BadInput(format!(
                    "its weight strategy IDWTUP is {}, and mops takes ±3 and ±4",
                    reader.strategy
                )));
            }
            loop {
                let records = reader.some(workers::round_size(workers) / 8)?;
                if records.is_empty() {
                    return census.normaliser.check();
                }
                let (translated, generations): (Vec<_>, Vec<_>) = records
                    .iter()
                    .zip(census.events..)
                    .map(|(record, n)| translation.to_process(record, census.number(n)))
                    .unzip();
                let readings = workers::over(workers, &translated, |batch| engine.read(batch, seed));
                for ((record, generation), reading) in
                    records.iter().zip(generations).zip(readings.into_iter().flatten())
                {
                    census.add(record, generation, reading)?;
                }
            }
        };
        scan().map_err(|error| error.at(path.display()))?;
        census.notes.extend(reader.cut_off(path).into_iter().chain(census.normaliser.doubt(path)));
        Ok(census)
    }

    fn add(
        &mut self,
        record: &Record,
        generation: i32,
        reading: std::result::Result<Reading, PointError>,
    ) -> Result<()> {
        let reading = reading
            .map_err(|error| Error::BadInput(format!("event {} ({}): {error}", self.events + 1, record.reaction())))?;
        let weight = self.normaliser.add(record.weights[0]);
        let sums = self.groups.entry((reading.extra, generation)).or_insert(Sums {
            theirs: Moments::default(),
            ours: Moments::default(),
            extent: Extent::EMPTY,
        });
        sums.theirs.add(weight);
        sums.ours.add(weight * reading.factor);
        sums.extent.include(reading.extent);
        self.masses = reading.mass.map_or(self.masses, |mass| [self.masses[0].min(mass), self.masses[1].max(mass)]);
        self.warnings += reading.warnings;
        self.kept.extend(self.events.is_multiple_of(64).then_some(0));
        if let Some(bits) = self.kept.last_mut() {
            *bits |= u64::from(weight * reading.factor != 0.0) << (self.events % 64);
        }
        self.events += 1;
        Ok(())
    }

    /// That of the random numbers of the event at this place.
    pub fn number(&self, event: u64) -> u64 {
        self.first_number + event
    }

    pub fn keeps(&self, event: u64) -> bool {
        usize::try_from(event / 64)
            .ok()
            .and_then(|word| self.kept.get(word))
            .is_some_and(|bits| bits >> (event % 64) & 1 == 1)
    }

    pub fn kept(&self) -> u64 {
        self.kept.iter().map(|bits| u64::from(bits.count_ones())).sum()
    }

    /// The cross section of some of the file's events.
    pub fn sigma(&self, sums: Moments) -> Estimate {
        let (mean, scale) =
            (Moments { count: self.events, ..sums }.mean(), self.normaliser.unit() * self.events as f64);
        let stated = self.heading.sigma;
        let relative = if stated.value == 0.0 { 0.0 } else { stated.error / stated.value };
        Estimate { value: scale * mean.value, error: scale.abs() * mean.error.hypot(relative * mean.value) }
    }
}
