//! The commands and their flags.

use std::path::{Path, PathBuf};

use clap::{Args, CommandFactory, FromArgMatches, Parser};

use crate::error::{Error, Parsed, Result};
use crate::event_file::Format;
use crate::folder::{self, Folder};
use crate::formats::text;
use crate::messages;
use crate::settings::value::count;
use crate::settings::{Catalogue, Settings, card};

/// An event generator whose parton shower follows exact tree-level matrix elements, with no merging scale.
#[derive(Parser)]
#[command(name = "mops", version)]
pub(super) enum Command {
    /// List the processes, with their specs
    List {
        /// List the analyses instead
        #[arg(long)]
        analyses: bool,
        #[command(flatten)]
        overrides: Overrides,
    },
    /// Print a commented run card with every default
    Card(Setup),
    /// Generate events, and write their summary, histograms and report
    Run(super::run::Run),
    /// Write weighted tree-level events and their histograms, by direct integration within the closure cuts
    Tree(super::run::Tree),
    /// Warm up, and save that for the shards of a run
    WarmUp(super::run::WarmUp),
    /// Join the shards of a run, or add slices
    Merge(super::merge::Merge),
    /// Run the warm-up, the shards and their merge on Slurm
    Submit(super::submit::Submit),
    /// Hadronise the Les Houches events of a run with Pythia 8
    Hadronise(super::hadronise::Hadronise),
    /// Run analyses on HepMC3 or Les Houches files
    #[command(alias = "analyze")]
    #[allow(clippy::doc_markdown, reason = "this is the text of the help")]
    Analyse(super::analyse::Analyse),
    /// Overlay runs and measurements, with ratios, bands and χ²
    Plot(super::plot::Plot),
    /// Make one event of a run again, and print it as in a Les Houches file
    Event(super::explain::OneEvent),
    /// Print a script that completes these commands in a shell
    Completions { shell: clap_complete::Shell },
    /// Print the squared matrix element of each point
    Me {
        #[command(flatten)]
        setup: Setup,
        /// One JSON point a line, or - for standard input
        points: PathBuf,
    },
    /// Show the history of each point, or of a generated state
    Explain(super::explain::Explain),
    /// Compare the generator's tree-level jet cross sections with direct integration
    Closure {
        #[command(flatten)]
        setup: Setup,
        #[command(flatten)]
        job: Job,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
}

#[derive(Args)]
pub(super) struct Setup {
    /// A name from `list`, a spec in quotes like "p p -> W+ W- + up to 1 j", or a TOML run card
    #[arg(required = true)]
    process: Option<String>,
    #[command(flatten)]
    overrides: Overrides,
}

#[derive(Args)]
pub(super) struct Overrides {
    /// Set a run-card key; `card` shows them all
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
}

#[derive(Args)]
pub(super) struct Job {
    /// The number of events [default: 100000, or all of the input]
    #[arg(long, value_parser = events, allow_negative_numbers = true)]
    pub events: Option<u64>,
    #[command(flatten)]
    pub workers: Workers,
}

#[derive(Args)]
pub(super) struct Workers {
    /// The seed; with the settings it determines every result [default: 1]
    #[arg(long, value_parser = seed, allow_negative_numbers = true)]
    pub seed: Option<u64>,
    /// The number of threads, which changes no result [default: all cores]
    #[arg(long, value_parser = threads, allow_negative_numbers = true)]
    pub threads: Option<usize>,
}

impl Workers {
    pub fn seed(&self) -> u64 {
        self.seed.unwrap_or(1)
    }
}

#[derive(Args)]
pub(super) struct Out {
    /// The folder for the results [default: the first free one of runs/NAME-1, runs/NAME-2, …]
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Replace the results in an existing folder
    #[arg(long, requires = "out")]
    pub overwrite: bool,
}

impl Out {
    /// Refuses a folder in which the results would replace the `inputs` that they are made from.
    pub fn check_apart(&self, inputs: &[PathBuf]) -> Result<()> {
        let Some(out) = self.out.as_ref().and_then(|out| out.canonicalize().ok()) else { return Ok(()) };
        let is_run = |folder: &Path| folder == out && out.join(folder::SUMMARY).exists();
        match inputs.iter().find(|input| {
            input
                .canonicalize()
                .is_ok_and(|input| input == out || input.parent().is_some_and(is_run) && input.is_file())
        }) {
            Some(input) => Err(Error::BadInput(format!(
                "`--out` would replace the results that {} belongs to; name another folder",
                input.display()
            ))),
            None => Ok(()),
        }
    }

    /// Claims the folder. `name` is that of a default one.
    pub fn folder(&self, name: &str) -> Result<Folder> {
        Folder::choose(self.out.as_deref(), name, self.overwrite)
    }
}

#[derive(Args)]
pub(super) struct Products {
    /// Write the events too; give it twice for both formats
    #[arg(long, value_name = "FORMAT", value_delimiter = ',', ignore_case = true)]
    pub write: Vec<Format>,
    /// Run this analysis too; `list --analyses` shows them all
    #[arg(long, value_name = "NAME")]
    pub analysis: Vec<String>,
}

pub(super) fn events(text: &str) -> Parsed<u64> {
    count(text, 1..=1_000_000_000_000_000)
}

pub(super) fn seed(text: &str) -> Parsed<u64> {
    count(text, 0..=u64::MAX)
}

pub(super) fn threads(text: &str) -> Parsed<usize> {
    usize::try_from(count(text, 1..=1024)?).map_err(|error| error.to_string())
}

impl Command {
    /// The commands and flags of this program. With a single process, an optional card replaces the process argument.
    pub fn grammar(is_single: bool) -> clap::Command {
        let without_process = |command: clap::Command| {
            let has = |id: &str| command.get_arguments().any(|argument| argument.get_id() == id);
            let has_process = has("process");
            let has_points = has("points") || has("number");
            let card = |argument: clap::Arg| {
                argument.required(false).value_name("CARD").help("A TOML run card").long(has_points.then_some("card"))
            };
            if is_single && has_process { command.mut_arg("process", card) } else { command }
        };
        let takes_keys = |command: clap::Command| {
            // Scripts pass their keys to every command. Where no process is named they change nothing.
            let has_keys = command.get_arguments().any(|argument| argument.get_id() == "set");
            if has_keys {
                command
            } else {
                command.arg(clap::Arg::new(UNUSED_KEYS).long("set").action(clap::ArgAction::Append).hide(true))
            }
        };
        Self::command().mut_subcommands(without_process).mut_subcommands(takes_keys)
    }

    /// Parses the command line into the command, and any `--set` keys that the command has no use for.
    pub fn read(is_single: bool) -> (Self, Overrides) {
        let matches = Self::grammar(is_single).get_matches();
        let unused = matches.subcommand().and_then(|(_, own)| own.try_get_many::<String>(UNUSED_KEYS).ok()?);
        (
            Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()),
            Overrides { set: unused.into_iter().flatten().cloned().collect() },
        )
    }
}

const UNUSED_KEYS: &str = "unused keys";

impl Setup {
    /// The settings of the named process or card, with `--set` applied. A process wins over a file of the same name.
    pub fn settings(&self, catalogue: &Catalogue) -> Result<Settings> {
        let Some(given) = &self.process else { return self.overrides.applied_to(catalogue.processes[0].clone()) };
        let path = Path::new(given);
        let is_card =
            path.is_file() || !given.contains('>') && (catalogue.is_single || given.contains(['.', '/', '\\']));
        let settings = match catalogue.named(given) {
            Err(_) if is_card => {
                card::read(&text::read(path, text::CARD)?, catalogue).map_err(|error| error.at(path.display()))
            }
            named => named,
        };
        let settings = self.overrides.applied_to(settings?)?;
        if settings.has_four_flavours_unasked() {
            messages::warn("five flavours would bring a top quark into the diagrams, so `model.flavours` is 4");
        }
        Ok(settings)
    }
}

impl Overrides {
    pub fn applied_to(&self, mut settings: Settings) -> Result<Settings> {
        for assignment in &self.set {
            let malformed =
                || Error::BadInput(format!("`--set {assignment}` has no value; write `--set {assignment}=VALUE`"));
            let (key, value) = assignment.split_once('=').ok_or_else(malformed)?;
            settings.set(key, value)?;
        }
        Ok(settings)
    }
}
