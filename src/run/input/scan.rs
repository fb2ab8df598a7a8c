//! The first pass over an input file: what it holds, and which events are kept.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use fixedbitset::FixedBitSet;
use mops_core::hard::import::{self, Extent, Reading};
use mops_core::numeric::workers::{self, Workers};
use mops_core::run::engine::Engine;
use mops_core::run::tally::Moments;
use mops_core::setup::point::PointError;
use mops_core::{Estimate, Warnings};

use super::input_pdf::InputPdf;
use super::translate::Translation;
use crate::combination::{self, ParticleContent};
use crate::error::{Error, Parsed, Result};
use crate::formats::events::Record;
use crate::formats::lhe::{Normaliser, Reader};
use crate::settings::Settings;
use crate::warning::CountedWarning;

/// The events of a file are grouped by their number of extra partons, and by the generation of their leptons.
pub(super) type Group = (usize, i32);

/// The sums over the events of one group, with the file's own weights and with ours.
pub(super) struct GroupSums {
    pub theirs: Moments,
    pub ours: Moments,
    pub extent: Extent,
    pub content: ParticleContent,
}

/// What the first pass found in one input file.
pub(super) struct FileScan {
    pub path: PathBuf,
    pub pdf: InputPdf,
    /// A hash of all events, by which a file that is given twice shows.
    pub fingerprint: u64,
    /// The offset of the event numbers, which sets this file's random numbers apart from the others'.
    first_number: u64,
    /// The indices of the events whose weight is not zero after the vetoes.
    kept: FixedBitSet,
    pub events: u64,
    /// The number of events of negative weight.
    negative: u64,
    pub normaliser: Normaliser,
    pub groups: BTreeMap<Group, GroupSums>,
    /// The lowest and the highest mass of the decaying boson, in GeV.
    pub masses: [f64; 2],
    pub warnings: Warnings,
    pub notes: Vec<CountedWarning>,
}

impl FileScan {
    /// Checks and reweights every event of the file that has this index among the input.
    pub fn read(
        path: &Path,
        index: u64,
        translation: Translation,
        (settings, engine, seed): (&Settings, &dyn Engine, u64),
        workers: &dyn Workers,
    ) -> Result<Self> {
        let mut reader = Reader::open(path)?;
        let mut scan = Self {
            path: path.to_owned(),
            pdf: InputPdf::of(&reader.run_info, settings)?,
            fingerprint: 0,
            first_number: index << 48,
            kept: FixedBitSet::new(),
            events: 0,
            negative: 0,
            normaliser: Normaliser::new(&reader),
            groups: BTreeMap::new(),
            masses: [f64::INFINITY, 0.0],
            warnings: Warnings::default(),
            notes: Vec::new(),
        };
        let mut read_all = || loop {
            let mut records = reader.some(workers::round_size(workers) / 8)?;
            for record in &mut records {
                scan.normaliser.count(record);
            }
            check_tree_level(&reader)?;
            if records.is_empty() {
                return scan.normaliser.check();
            } else if !matches!(reader.strategy, 3 | 4 | -3 | -4) && !scan.normaliser.has_trials {
                let why = format!("its weight strategy IDWTUP is {}, and mops takes ±3 and ±4", reader.strategy);
                return Err(Error::BadInput(why));
            }
            let (translated, generations): (Vec<_>, Vec<_>) = records
                .iter()
                .zip(scan.events..)
                .map(|(record, n)| translation.to_process(record, scan.number(n)))
                .unzip();
            let readings = workers::over(workers, &translated, |batch| engine.read(batch, seed)).into_iter().flatten();
            for (n, reading) in readings.enumerate() {
                scan.add(&records[n], (&translated[n], generations[n]), reading).map_err(|why| {
                    Error::BadInput(format!("event {} ({}): {why}", scan.events + 1, records[n].reaction()))
                })?;
            }
        };
        read_all().map_err(|error| error.at(path.display()))?;
        let about_file = |why: &str| format!("{} {why}", path.display());
        let merged = about_file(
            "was made for a merging scheme; couplings or Sudakov factors of that scheme stay in its weights",
        );
        let negative = about_file("has an event of negative weight, as NLO files have; mops took it for tree level");
        let notes = [
            reader.cut_off(path),
            scan.normaliser.warning(path),
            scan.pdf.warning(path, settings),
            reader.provenance.is_merged.then(|| CountedWarning::once("merged_input", merged)),
            CountedWarning::times(scan.negative, "negative_input", negative),
        ];
        scan.notes.extend(notes.into_iter().flatten());
        Ok(scan)
    }

    /// Takes an event with its translation, its generation of leptons, and what the engine made of it.
    fn add(
        &mut self,
        record: &Record,
        (translated, generation): (&import::Record, i32),
        reading: std::result::Result<Reading, PointError>,
    ) -> Parsed<()> {
        let reading = reading.map_err(|error| error.to_string())?;
        let weight = record.weights[0];
        let ours = weight * reading.factor * self.pdf.factor(translated)?;
        let sums = self.groups.entry((reading.extra, generation)).or_insert_with(|| GroupSums {
            theirs: Moments::default(),
            ours: Moments::default(),
            extent: Extent::EMPTY,
            content: ParticleContent::default(),
        });
        sums.theirs.add(weight);
        sums.ours.add(ours);
        sums.extent.include(reading.extent);
        sums.content.add(&record.collision());
        let particles: Vec<_> =
            record.entries.iter().map(|entry| (entry.id, entry.momentum.map(f64::to_bits))).collect();
        self.fingerprint = combination::hash(&(self.fingerprint, particles));
        self.negative += u64::from(weight < 0.0);
        self.masses = reading.mass.map_or(self.masses, |mass| [self.masses[0].min(mass), self.masses[1].max(mass)]);
        self.warnings += reading.warnings;
        if ours != 0.0 {
            let index = usize::try_from(self.events).map_err(|_| "the file has too many events for this machine")?;
            self.kept.grow_and_insert(index);
        }
        self.events += 1;
        Ok(())
    }

    /// The number that keys the random numbers of the event with this index.
    pub fn number(&self, event: u64) -> u64 {
        self.first_number + event
    }

    /// Whether the event with this index survived the vetoes.
    pub fn keeps(&self, event: u64) -> bool {
        usize::try_from(event).is_ok_and(|index| self.kept.contains(index))
    }

    /// The number of events that survived the vetoes.
    pub fn kept(&self) -> u64 {
        self.kept.count_ones(..) as u64
    }

    /// The integrated luminosity of the file, in events for each pb.
    pub fn luminosity(&self) -> f64 {
        self.events as f64 / self.normaliser.sigma().value
    }

    /// The cross section of some of the file's events.
    pub fn sigma(&self, sums: Moments) -> Estimate {
        let mean = Moments { count: self.events, ..sums }.mean();
        let scale = self.normaliser.unit() * self.events as f64;
        let stated = self.normaliser.sigma();
        let relative = if stated.value == 0.0 { 0.0 } else { stated.error / stated.value };
        Estimate { value: scale * mean.value, error: scale.abs() * mean.error.hypot(relative * mean.value) }
    }
}

/// Refuses a file that, as far as it has been read, is not one of tree-level events.
pub(super) fn check_tree_level(reader: &Reader) -> Result<()> {
    reader.provenance.beyond_tree_level.map_or(Ok(()), |sign| {
        Err(Error::BadInput(format!("it {sign}, not tree level; `--input` takes tree-level events with no shower")))
    })
}
