//! `mops hadronise`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Args;

use super::Program;
use super::arguments::{Job, Out};
use crate::analysis::selection;
use crate::error::{Error, Result};
use crate::event_file::Format;
use crate::folder::{BAND, Folder};
use crate::formats::lhe;
use crate::hadronise::{self, pythia, settings};
use crate::report::Results;
use crate::threads::Threads;

#[derive(Args)]
pub(super) struct Hadronise {
    /// The folder of a run with `--write lhe`, or a Les Houches file of showered events
    #[arg(required_unless_present = "print_settings")]
    input: Option<PathBuf>,
    #[command(flatten)]
    request: settings::Request,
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

impl Hadronise {
    pub fn execute(&self, program: &Program) -> Result<String> {
        let Some(input) = &self.input else { return Ok(settings::printed()) };
        self.out.check_apart(std::slice::from_ref(input))?;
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
                _ if self.request.mpi && !reader.run_info.is_hadronic() => {
                    Err(Error::BadInput("`--mpi` needs hadron beams".to_owned()))
                }
                _ => Ok((path, reader)),
            }
        };
        let central = open(input)?;
        let has_band = Results::has_band(input)?;
        let pythia = pythia::Pythia::find(self.python.clone(), self.request.clone())?;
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
