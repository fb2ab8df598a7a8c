//! Hadronises a Les Houches file in chunks, each in a Pythia of its own with a seed of its own.

pub(crate) mod pythia;
mod record;
pub(crate) mod settings;

use std::path::Path;
use std::sync::OnceLock;

use mops_core::Estimate;
use mops_core::numeric::workers::Workers;

use self::pythia::{Hadronised, Pythia};
use crate::analyse::sums::EventSums;
use crate::analysis::selection::{self, Analyses};
use crate::clock::Clock;
use crate::error::{Error, Result};
use crate::event_file::{Batch, EventFile, Format, Packed};
use crate::folder::Folder;
use crate::formats::events::{Record, RunInfo, completed};
use crate::formats::hepmc;
use crate::formats::lhe::{Normaliser, Reader};
use crate::formats::slice::HADRONISED;
use crate::formats::summary::{InputFile, Summary};
use crate::report;
use crate::settings::tune::Tune;
use crate::warning::CountedWarning;

/// The number of events that one Pythia process gets. Results depend on this, and not on the threads.
const CHUNK: u64 = 2000;

/// Losing more than this share of the events is a fault of the settings, and would bias the rest.
const MOST_LOST: f64 = 0.05;

/// What `mops hadronise` does with one file.
pub(crate) struct Job<'a> {
    pub pythia: &'a Pythia,
    pub analyses: Analyses,
    pub writes_events: bool,
    /// Whether the folder has the hadronised runs of the band.
    pub has_band: bool,
    pub most_events: u64,
    pub seed: u64,
    pub folder: &'a Folder,
}

/// What became of the events that one Pythia process got.
struct Chunk {
    sums: EventSums,
    /// The sum of the nominal weights of the events that are left, without branching fractions.
    undecayed: f64,
    /// Their text, if events are written.
    packed: Option<Packed>,
}

impl Job<'_> {
    /// Hadronises and analyses the events of the file at `path`, and writes the results.
    pub fn run(&self, path: &Path, mut reader: Reader, workers: &dyn Workers) -> Result<Summary> {
        let mut run_info = reader.run_info.clone();
        if !run_info.card.is_empty() {
            let settings::Request { mpi, qed, decay, extra, .. } = &self.pythia.request;
            run_info.card =
                format!("{}{HADRONISED}mpi {mpi}, qed {qed}, decay {decay}, pythia {extra:?}\n", run_info.card);
        }
        let mut normaliser = Normaliser::new(&reader);
        let clock = Clock::start(workers)?;
        let analyses = selection::with_partons(&self.analyses, run_info.is_hadronic());
        let mut sums = EventSums::new(&analyses, &run_info)?;
        let mut file =
            self.writes_events.then(|| EventFile::create(self.folder, Format::Hepmc, &run_info)).transpose()?;
        let mut undecayed = 0.0;
        loop {
            let mut chunks = Vec::new();
            for _ in 0..workers.threads() {
                let first = reader.count;
                let mut records =
                    reader.some(CHUNK.min(self.most_events - first)).map_err(|error| error.at(path.display()))?;
                for record in &mut records {
                    normaliser.count(record);
                }
                chunks.extend((!records.is_empty()).then(|| (first, records, OnceLock::new())));
            }
            if chunks.is_empty() {
                break;
            }
            workers.for_each(chunks.len(), &|n| {
                let (first, records, result) = &chunks[n];
                result.get_or_init(|| self.chunk(&run_info, &analyses, *first, records));
            });
            for result in chunks.into_iter().filter_map(|chunk| chunk.2.into_inner()) {
                let chunk = result?;
                sums.add(&chunk.sums, 1.0);
                undecayed += chunk.undecayed;
                file.iter_mut().zip(chunk.packed).try_for_each(|(file, packed)| file.append(packed))?;
            }
        }
        normaliser.check().map_err(|error| error.at(path.display()))?;
        let events = reader.count;
        let kept = sums.weights[0].count;
        if (events - kept) as f64 > MOST_LOST * events as f64 + 2.0 || kept == 0 {
            return Err(Error::of_program(
                "hadronise",
                format!("Pythia lost {} of {events} events; check the file and `--pythia`", events - kept),
            ));
        }
        // The events that are left stand for the whole cross section.
        let stated = normaliser.sigma();
        let branching_fraction = sums.weights[0].sum / undecayed;
        let mut scaled = EventSums::new(&analyses, &run_info)?;
        scaled.add(&sums, branching_fraction * stated.value / sums.weights[0].mean().value);
        let mut warnings = selection::energy_warnings(&analyses, run_info.sqrt_s());
        warnings.extend(
            reader.cut_off(path).filter(|_| events < self.most_events).into_iter().chain(normaliser.warning(path)),
        );
        warnings.extend(reader.unknown_weights(path));
        warnings.extend(CountedWarning::times(
            events - kept,
            "lost_by_pythia",
            "Pythia could not hadronise an event; the others keep the whole cross section",
        ));
        let request = &self.pythia.request;
        let summary = Summary {
            spec: format!("hadronised by Pythia {}", self.pythia.version),
            seed: self.seed,
            cost: clock.cost()?,
            band: self.has_band,
            settings: [
                ("mpi", request.mpi.into()),
                ("qed", request.qed.into()),
                ("decay", request.decay.into()),
                ("branching_fraction", branching_fraction.into()),
                ("tune", Tune::of_card(&run_info.card)?.name().into()),
                ("pythia", request.extra.clone().into()),
            ]
            .into_iter()
            .map(|(key, value)| (key.to_owned(), value))
            .collect(),
            input: vec![InputFile {
                path: path.display().to_string(),
                events,
                kept,
                sigma_pb: stated.value,
                process: None,
            }],
            ..scaled.summary(&run_info, &scaled.errors(branching_fraction * stated.error), warnings)
        };
        let sigma = Estimate { value: summary.sigma_pb, error: summary.sigma_error_pb };
        file.iter_mut().try_for_each(|file| file.finish(&RunInfo { sigma, ..run_info.clone() }))?;
        let staged: Vec<_> = file.map(|_| Format::Hepmc.file_name()).into_iter().collect();
        self.folder.publish(&staged, &report::results(&summary, &scaled.histograms, &self.folder.path)?)?;
        Ok(summary)
    }

    /// Hadronises the events from the number `first` on.
    fn chunk(&self, run_info: &RunInfo, analyses: &Analyses, first: u64, records: &[Record]) -> Result<Chunk> {
        // Far apart for neighbouring seeds, whose chunks would otherwise share their random numbers.
        let seed = self.seed.wrapping_mul(1_000_003).wrapping_add(first / CHUNK);
        let mut sums = EventSums::new(analyses, run_info)?;
        let mut text = self.writes_events.then(|| Batch::new(Format::Hepmc));
        let mut undecayed = 0.0;
        for Hadronised { index, branching_fraction, entries } in
            self.pythia.hadronise(run_info, records, seed, &self.folder.path.join(format!(".chunk-{first}")))?
        {
            let weights = records[index].weights.iter().map(|weight| weight * branching_fraction).collect();
            let record = Record { weights, entries, ..records[index] };
            undecayed += records[index].weights[0];
            sums.fill(analyses, &hepmc::collision(run_info, &record), &record.weights);
            if let Some(text) = &mut text {
                text.add(run_info, &Record { weights: completed(&record.weights), ..record });
            }
        }
        Ok(Chunk { sums, undecayed, packed: text.map(Batch::pack).transpose().map_err(Error::system("pack events"))? })
    }
}
