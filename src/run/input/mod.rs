//! Hard states from Les Houches files.
//!
//! The files are streamed twice. The first pass checks and reweights every event, which fixes the normalisation before
//! anything is written. The second showers those that were kept, with the same random numbers.

mod coverage;
mod file_factors;
mod input_pdf;
mod mixing;
mod scan;
mod translate;

use std::ops::Range;
use std::path::PathBuf;

use mops_core::hard::import;
use mops_core::numeric::workers::Workers;
use mops_core::run::engine::Engine;
use mops_core::run::tally::{Integrals, Origin};
use mops_core::setup::physics::{Normalisation, Physics, SchemeName};
use mops_core::state::leptons::Leptons;
use mops_core::{Estimate, Event, Warnings};

use self::file_factors::FileFactors;
use self::input_pdf::InputPdf;
use self::scan::{FileScan, check_tree_level};
use self::translate::Translation;
use super::stream::EventStream;
use crate::combination::Combination;
use crate::error::{Error, Result};
use crate::formats::lhe::Reader;
use crate::formats::summary::InputFile;
use crate::settings::{Settings, leptons};
use crate::warning::CountedWarning;

/// The input files of a run, scanned and ready to be showered.
pub(super) struct Input {
    engine: Box<dyn Engine>,
    seed: u64,
    translation: Translation,
    scans: Vec<FileScan>,
    factors: FileFactors,
    integrals: Integrals,
    /// The number of events, in all files, that survive the vetoes.
    kept: u64,
    /// How many of the kept events are showered, evenly spread over the files.
    pub events: u64,
    pub beams: Option<[(i32, f64); 2]>,
    pub notes: Vec<CountedWarning>,
    cursor: Cursor,
    /// The number of the first loaded event.
    first: u64,
    /// The loaded events, as the core takes them.
    records: Vec<import::Record>,
    /// Where each loaded event came from.
    sources: Vec<RecordSource>,
}

/// How far the second pass over the files has got.
#[derive(Default)]
struct Cursor {
    /// The index of the file that is being read.
    file: usize,
    /// `None` until that file is opened.
    reader: Option<Reader>,
    /// The number of kept events that have gone by, in all files.
    passed: u64,
}

/// What a loaded event needs from its file once it is showered.
#[derive(Clone, Copy)]
struct RecordSource {
    /// The event's weight in pb, with the PDFs of the run.
    weight: f64,
    /// The index of its file.
    file: usize,
    /// How many generations its leptons lie above those of the process.
    generation: i32,
}

impl Input {
    /// Makes the first pass over the files. The settings get their beams, mass range, leptons and any quark mixing.
    pub fn scan(
        settings: &mut Settings,
        (paths, combination): (&[PathBuf], Option<Combination>),
        seed: u64,
        wanted: Option<u64>,
        workers: &dyn Workers,
    ) -> Result<Self> {
        let first = Reader::open(&paths[0])?;
        check_tree_level(&first).map_err(|error| error.at(paths[0].display()))?;
        let run_info = first.run_info;
        let translation = Translation::adopt(settings, &run_info).map_err(|error| error.at(paths[0].display()))?;
        let asked_leptons = std::mem::replace(&mut settings.physics.leptons, Leptons::of(settings.tables));
        check_cuts(&settings.physics, run_info.beams)?;
        let scan_all = |settings: &Settings| {
            let engine = settings.engine()?;
            let mut scans = Vec::new();
            for (path, index) in paths.iter().zip(0..) {
                if Reader::open(path)?.run_info.beams != run_info.beams {
                    return Err(Error::BadInput(format!(
                        "{} has other beams than {}",
                        path.display(),
                        paths[0].display()
                    )));
                }
                scans.push(FileScan::read(path, index, translation, (settings, &*engine, seed), workers)?);
            }
            Ok((engine, scans))
        };
        let ((engine, scans), mixing_note) = mixing::as_needed(settings, paths, scan_all)?;
        settings.physics.leptons = leptons_of_files(settings, &scans, asked_leptons)?;
        let factors = FileFactors::new(&scans, combination)?;
        let kept = scans.iter().map(FileScan::kept).sum();
        let samples = vec![Estimate::default(); engine.samples() + 1];
        let mut integrals = Integrals::new(samples, Origin::Counted(kept), Warnings::default());
        for (file, scan) in scans.iter().enumerate() {
            integrals.warnings += scan.warnings;
            for (group, sums) in &scan.groups {
                let sigma = scan.sigma(sums.ours);
                let share = factors.of(file, *group);
                if let Some(sum) = integrals.samples.get_mut(group.0) {
                    *sum = Estimate {
                        value: sum.value + share * sigma.value,
                        error: sum.error.hypot(share * sigma.error),
                    };
                }
            }
        }
        normalise(&mut integrals, &settings.physics)?;
        let [low, high] = scans
            .iter()
            .fold([f64::INFINITY, 0.0], |[low, high], scan| [scan.masses[0].min(low), scan.masses[1].max(high)]);
        if settings.tables.has_mass_window() {
            settings.physics.born.mass_min = (low.next_down()).floor().max(1.0);
            settings.physics.born.mass_max = Some((high.floor() + 1.0).max(2.0));
        }
        let events = wanted.map_or(kept, |wanted| wanted.min(kept));
        let mut notes: Vec<_> = scans.iter().flat_map(|scan| scan.notes.clone()).collect();
        notes.extend(mixing_note);
        notes.extend(factors.warnings.clone());
        notes.extend(coverage::warnings(settings, &scans, seed, workers)?);
        notes.extend((events < wanted.unwrap_or(1)).then(|| {
            CountedWarning::once("fewer_events", format!("the input has only {kept} events left after vetoes"))
        }));
        let beams = settings.tables.beams.map(|_| run_info.beams);
        Ok(Self {
            engine,
            seed,
            translation,
            scans,
            factors,
            integrals,
            kept,
            events,
            beams,
            notes,
            cursor: Cursor::default(),
            first: 0,
            records: Vec::new(),
            sources: Vec::new(),
        })
    }

    pub fn files(&self) -> Vec<InputFile> {
        let file = |(scan, &process): (&FileScan, _)| InputFile {
            path: scan.path.display().to_string(),
            events: scan.events,
            kept: scan.kept(),
            sigma_pb: scan.normaliser.sigma().value,
            process: (self.scans.len() > 1).then_some(process),
        };
        self.scans.iter().zip(&self.factors.processes).map(file).collect()
    }

    /// If the weights keep the densities of a set that is not ours: its number in LHAPDF's index, or −1 if there are
    /// several.
    pub fn kept_pdf(&self) -> Option<i32> {
        let kept = |scan: &FileScan| if let InputPdf::Kept(index) = scan.pdf { Some(index) } else { None };
        let first = self.scans.iter().find_map(kept)?;
        Some(if self.scans.iter().all(|scan| kept(scan) == Some(first)) { first } else { -1 })
    }
}

/// The flavours that the files have. The key `leptons` must name just those, unless it has its default.
fn leptons_of_files(settings: &Settings, scans: &[FileScan], asked: Leptons) -> Result<Leptons> {
    let default = Leptons::of(settings.tables);
    let shifts = || scans.iter().flat_map(|scan| scan.groups.keys()).map(|&(_, shift)| shift);
    let found: Leptons = default.generations().flat_map(|own| shifts().map(move |shift| own + shift)).collect();
    if asked == default || asked == found {
        return Ok(found);
    }
    Err(Error::BadInput(format!(
        "`leptons` is `{}`, and the input has `{}`; `--input` keeps the flavours of its files, so leave the key out",
        leptons::spelled(asked),
        leptons::spelled(found)
    )))
}

/// Refuses the cuts on the showered event that cannot be applied to input files with these beams.
fn check_cuts(Physics { cuts, sampling, .. }: &Physics, [(_, forward), (_, backward)]: [(i32, f64); 2]) -> Result<()> {
    let why = if cuts.any() && sampling.normalisation != Normalisation::Sum {
        "with `--input`, `cuts` need `normalisation` = `sum`; scale the result by the factor of a run without them"
    } else if (cuts.lepton_eta_max.is_some() || cuts.jet_eta_max.is_some()) && forward.total_cmp(&backward).is_ne() {
        "with `--input`, `cuts.lepton_eta_max` and `cuts.jet_eta_max` need beams of equal energies"
    } else {
        return Ok(());
    };
    Err(Error::BadInput(why.to_owned()))
}

/// Scales the cross sections of the files as the key `normalisation` asks, if they allow that.
fn normalise(integrals: &mut Integrals, physics: &Physics) -> Result<()> {
    let born = integrals.samples[0].value;
    let why = match physics.sampling.normalisation {
        Normalisation::Sum => return Ok(()),
        _ if integrals.total().value <= 0.0 => {
            "`normalisation` has nothing to scale: no cross section is left of the input"
        }
        Normalisation::Born if physics.method.scheme == SchemeName::Ckkwl => {
            "`scheme` = `ckkwl` keeps only a part of the input's Born events; give `normalisation` as their cross section in pb"
        }
        Normalisation::Born if born <= 0.0 => {
            "`normalisation` = `born` needs Born events in the input; add them, or give their cross section in pb"
        }
        normalisation => {
            integrals.normalise(normalisation, born);
            return Ok(());
        }
    };
    Err(Error::BadInput(why.to_owned()))
}

impl EventStream for Input {
    fn load(&mut self, numbers: Range<u64>) -> Result<()> {
        self.first = numbers.start;
        self.records.clear();
        self.sources.clear();
        // The number of the events that are delivered among so many first kept ones.
        let delivered = |kept: u64| u128::from(kept) * u128::from(self.events) / u128::from(self.kept);
        let Cursor { file, reader, passed } = &mut self.cursor;
        while delivered(*passed) < numbers.end.into() {
            let scan = self
                .scans
                .get(*file)
                .ok_or_else(|| Error::BadInput("an input file changed during the run".to_owned()))?;
            let open = match reader {
                Some(open) => open,
                None => reader.insert(Reader::open(&scan.path)?),
            };
            let index = open.count;
            let Some(record) = open.next().map_err(|error| error.at(scan.path.display()))? else {
                *file += 1;
                *reader = None;
                continue;
            };
            let before = delivered(*passed);
            *passed += u64::from(scan.keeps(index));
            if delivered(*passed) > before && before >= numbers.start.into() {
                let (translated, generation) = self.translation.to_process(&record, scan.number(index));
                let factor = scan.normaliser.unit() * scan.pdf.factor(&translated).map_err(Error::BadInput)?;
                self.records.push(translated);
                let weight = factor * scan.normaliser.counted(record.weights[0]);
                self.sources.push(RecordSource { weight, file: *file, generation });
            }
        }
        Ok(())
    }

    fn generate(&self, numbers: Range<u64>, sink: &mut dyn FnMut(&Event)) {
        let [start, end] = [numbers.start, numbers.end].map(|number| usize::try_from(number - self.first).unwrap_or(0));
        self.engine.shower(&self.records[start..end], self.seed, &mut |index, event| {
            let RecordSource { weight, file, generation } = self.sources[start + index];
            let share = self.factors.of(file, (event.extra, generation));
            for own in [&mut event.weight].into_iter().chain(&mut event.variations) {
                *own *= weight * share * self.kept as f64 * self.integrals.normalisation;
            }
            event.number = numbers.start + index as u64;
            self.translation.to_file(event);
            sink(event);
        });
    }

    fn integrals(&self) -> &Integrals {
        &self.integrals
    }
}
