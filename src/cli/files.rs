//! The commands that work on results: `merge`, `hadronise`, `analyse` and `plot`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Args;

use super::Program;
use super::arguments::{self, Job, Out};
use crate::analysis::selection;
use crate::clock::Clock;
use crate::combination::Combination;
use crate::error::{Error, Parsed, Result};
use crate::event_file::Format;
use crate::folder::{self, BAND, Folder};
use crate::formats::summary::Summary;
use crate::formats::{lhe, yoda};
use crate::hadronise::{self, pythia};
use crate::messages;
use crate::report::comparison::{self, Entry};
use crate::report::{self, Results};
use crate::run::merge::Parts;
use crate::settings::value::number;
use crate::threads::Threads;

#[derive(Args)]
pub(super) struct Merge {
    /// The folders of the shards
    #[arg(required = true, value_name = "DIR")]
    shards: Vec<PathBuf>,
    /// Merge even if some shards are missing
    #[arg(long)]
    allow_missing: bool,
    #[command(flatten)]
    out: Out,
}

#[derive(Args)]
pub(super) struct Hadronise {
    /// The folder of a run with `--write lhe`, or a Les Houches file of showered events
    #[arg(required_unless_present = "print_settings")]
    input: Option<PathBuf>,
    /// Add multiple interactions, with their showers
    #[arg(long)]
    mpi: bool,
    /// A further Pythia setting
    #[arg(long, value_name = "KEY=VALUE")]
    pythia: Vec<String>,
    /// An interpreter that has pythia8mc [default: that of the variable `MOPS_PYTHON`, or python3]
    #[arg(long, value_name = "PROGRAM")]
    python: Option<OsString>,
    /// Run this analysis too
    #[arg(long, value_name = "NAME")]
    analysis: Vec<String>,
    /// Write only the histograms, and no events.hepmc.gz
    #[arg(long)]
    no_events: bool,
    /// Print the Pythia settings, for an installation of your own
    #[arg(long, exclusive = true)]
    print_settings: bool,
    #[command(flatten)]
    job: Job,
    #[command(flatten)]
    out: Out,
}

#[derive(Args)]
pub(super) struct Analyse {
    /// Les Houches or `HepMC` files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Whether the files add or average [default: as their contents say]
    #[arg(long, value_name = "HOW")]
    combine: Option<Combination>,
    /// An analysis to run besides the jet resolutions; `list --analyses` shows them all
    #[arg(long, value_name = "NAME")]
    analysis: Vec<String>,
    /// The number of threads, which changes no result [default: all cores]
    #[arg(long, value_parser = arguments::threads)]
    threads: Option<usize>,
    #[command(flatten)]
    out: Out,
}

#[derive(Args)]
pub(super) struct Plot {
    /// Folders of results, or YODA files. Ratios are to the reference, or else to the first
    #[arg(required = true, value_name = "DIR")]
    runs: Vec<PathBuf>,
    /// A YODA file of measurements
    #[arg(long, value_name = "FILE")]
    reference: Vec<PathBuf>,
    /// What to call each run, in their order [default: its path]
    #[arg(long)]
    label: Vec<String>,
    /// What to multiply each run by, in their order
    #[arg(long, value_name = "FACTOR", value_parser = factor)]
    scale: Vec<f64>,
    /// Plot only the histograms whose paths have this in them
    #[arg(long, value_name = "TEXT")]
    only: Vec<String>,
    #[command(flatten)]
    out: Out,
}

fn factor(text: &str) -> Parsed<f64> {
    number(text, 1e-30..=1e30)
}

/// Results must not replace what they are made from.
fn check_apart(out: &Out, inputs: &[PathBuf]) -> Result<()> {
    let Some(out) = out.out.as_ref().and_then(|out| out.canonicalize().ok()) else { return Ok(()) };
    let is_run = |folder: &Path| folder == out && out.join(folder::SUMMARY).exists();
    match inputs.iter().find(|input| {
        input.canonicalize().is_ok_and(|input| input == out || input.parent().is_some_and(is_run) && input.is_file())
    }) {
        Some(input) => Err(Error::BadInput(format!(
            "`--out` would replace the results that {} belongs to; name another folder",
            input.display()
        ))),
        None => Ok(()),
    }
}

impl Merge {
    pub fn execute(&self) -> Result<String> {
        check_apart(&self.out, &self.shards)?;
        let parts = Parts::read(&self.shards, self.allow_missing)?;
        let folder = self.out.folder("merged")?;
        Ok(super::finished(&parts.write(&folder)?, &folder))
    }
}

impl Hadronise {
    pub fn execute(&self, program: &Program) -> Result<String> {
        let Some(input) = &self.input else { return Ok(pythia::SETTINGS.to_owned()) };
        check_apart(&self.out, std::slice::from_ref(input))?;
        let analyses = selection::named(&program.analyses, &self.analysis)?;
        let open = |input: &Path| {
            let path = if input.is_dir() { input.join(Format::Lhe.file_name()) } else { input.to_owned() };
            if input.is_dir() && !path.exists() {
                return Err(Error::BadInput(format!(
                    "{} has no {}; make the run with `--write lhe`",
                    input.display(),
                    Format::Lhe.file_name()
                )));
            }
            let reader = lhe::Reader::open(&path)?;
            match reader.run_info.beams {
                [_, (0, _)] => Err(Error::BadInput(format!(
                    "{} holds decays, and Pythia needs beams; use a process like `tautau-h`",
                    path.display()
                ))),
                _ if self.mpi && !reader.run_info.is_hadronic() => {
                    Err(Error::BadInput("`--mpi` needs hadron beams".to_owned()))
                }
                _ => Ok((path, reader)),
            }
        };
        let central = open(input)?;
        let has_band = Results::has_band(input);
        let pythia = pythia::Pythia::find(self.python.clone(), self.mpi, self.pythia.clone())?;
        let folder = self.out.folder("hadronised")?;
        let threads = Threads::new(self.job.workers.threads)?;
        let run = |(path, reader): (PathBuf, _), folder: &Folder, has_band| {
            let writes_events = !self.no_events;
            let most_events = self.job.events.unwrap_or(u64::MAX);
            let seed = self.job.workers.seed();
            hadronise::Job {
                pythia: &pythia,
                analyses: analyses.clone(),
                writes_events,
                has_band,
                most_events,
                seed,
                folder,
            }
            .run(&path, reader, &threads)
        };
        for name in BAND.into_iter().filter(|_| has_band) {
            run(open(&input.join(name))?, &Folder::claim(&folder.path.join(name), true)?, false)?;
        }
        Ok(super::finished(&run(central, &folder, has_band)?, &folder))
    }
}

impl Analyse {
    pub fn execute(&self, program: &Program) -> Result<String> {
        check_apart(&self.out, &self.files)?;
        let analyses = selection::named(&program.analyses, &self.analysis)?;
        let threads = Threads::new(self.threads)?;
        let clock = Clock::start(&threads)?;
        let folder = self.out.folder("analysed")?;
        let (summary, histograms) = crate::analyse::analyse(&self.files, self.combine, &analyses, &threads)?;
        summary.warnings.iter().for_each(messages::warn);
        let summary = Summary { cost: clock.cost()?, ..summary };
        folder.publish(&[], &report::results(&summary, &histograms, &folder.path)?)?;
        Ok(super::finished(&summary, &folder))
    }
}

impl Plot {
    pub fn execute(&self) -> Result<String> {
        for (flag, count) in [("--label", self.label.len()), ("--scale", self.scale.len())] {
            if count != 0 && count != self.runs.len() {
                return Err(Error::BadInput(format!(
                    "`{flag}` is given {count} times for {} runs; give it once for each",
                    self.runs.len()
                )));
            }
        }
        let entry = |(n, path): (usize, &PathBuf)| {
            let label = self.label.get(n).cloned().unwrap_or_else(|| path.display().to_string());
            Ok(Entry { label, results: Results::read(path)?, scale: self.scale.get(n).copied().unwrap_or(1.0) })
        };
        let entries = self.runs.iter().enumerate().map(entry).collect::<Result<Vec<_>>>()?;
        let references = self.reference.iter().map(|path| yoda::read(path)).collect::<Result<Vec<_>>>()?;
        let comparison::Comparison { files, printed, notes } = comparison::compare(&entries, &references, &self.only)?;
        notes.iter().for_each(messages::warn);
        let folder = self.out.folder("plots")?;
        folder.publish(&[], &files.iter().map(|(name, text)| (name.as_str(), text.clone())).collect::<Vec<_>>())?;
        Ok(format!("{printed}open {}\n", folder.path.join("index.html").display()))
    }
}
