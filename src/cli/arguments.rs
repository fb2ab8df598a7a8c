//! The commands and their flags.

use std::path::{Path, PathBuf};

use clap::{Args, CommandFactory, FromArgMatches, Parser};

use crate::error::{Error, Result};
use crate::formats::text;
use crate::settings::value::{Parsed, count};
use crate::settings::{Catalogue, Settings, card};

/// An event generator whose parton shower follows exact tree-level matrix elements, with no merging scale.
#[derive(Parser)]
#[command(name = "mops", version)]
pub(super) enum Command {
    /// List the processes, with their specs
    List(Overrides),
    /// Print a commented run card with every default
    Card(Setup),
    /// Generate events, and write their summary, histograms and report
    Run {
        #[command(flatten)]
        setup: Setup,
        #[command(flatten)]
        job: Job,
        /// The run folder [default: the first free one of runs/PROCESS-1, runs/PROCESS-2, …]
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
        /// Replace the results in an existing run folder
        #[arg(long, requires = "out")]
        overwrite: bool,
    },
    /// Print the squared matrix element of each point
    Me {
        #[command(flatten)]
        setup: Setup,
        /// One JSON point a line, or - for standard input
        points: PathBuf,
    },
    /// Show the history of each point, or of a generated state
    Explain {
        #[command(flatten)]
        setup: Setup,
        /// One JSON point a line, or - for standard input
        points: Option<PathBuf>,
        #[command(flatten)]
        form: Form,
        /// The seed of the generated state
        #[arg(long, default_value = "1", value_parser = seed, allow_negative_numbers = true)]
        seed: u64,
    },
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
    /// A name from `list`, or a TOML run card
    #[arg(required = true)]
    process: Option<String>,
    #[command(flatten)]
    overrides: Overrides,
}

#[derive(Args)]
#[group(multiple = false)]
pub(super) struct Form {
    /// Print each tree as one line of JSON
    #[arg(long)]
    pub json: bool,
    /// Print an SVG picture of the trees
    #[arg(long)]
    pub svg: bool,
}

#[derive(Args)]
pub(super) struct Overrides {
    /// Set a run-card key; `card` shows them all
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

#[derive(Args)]
pub(super) struct Job {
    /// The number of events
    #[arg(long, default_value = "100000", value_parser = events, allow_negative_numbers = true)]
    pub events: u64,
    /// The seed; with the settings it determines every result
    #[arg(long, default_value = "1", value_parser = seed, allow_negative_numbers = true)]
    pub seed: u64,
    /// The number of threads, which changes no result [default: all cores]
    #[arg(long, value_parser = threads, allow_negative_numbers = true)]
    pub threads: Option<usize>,
}

fn events(text: &str) -> Parsed<u64> {
    count(text, 1..=1_000_000_000_000_000)
}

fn seed(text: &str) -> Parsed<u64> {
    count(text, 0..=u64::MAX)
}

fn threads(text: &str) -> Parsed<usize> {
    usize::try_from(count(text, 1..=1024)?).map_err(|error| error.to_string())
}

impl Command {
    /// That of this program. With a single process, an optional card takes the place of the process argument.
    pub fn read(is_single: bool) -> Self {
        let without_process = |command: clap::Command| {
            let has = |id: &str| command.get_arguments().any(|argument| argument.get_id() == id);
            let (has_process, has_points) = (has("process"), has("points"));
            let card = |argument: clap::Arg| {
                argument.required(false).value_name("CARD").help("A TOML run card").long(has_points.then_some("card"))
            };
            if is_single && has_process { command.mut_arg("process", card) } else { command }
        };
        Self::from_arg_matches(&Self::command().mut_subcommands(without_process).get_matches())
            .unwrap_or_else(|error| error.exit())
    }
}

impl Setup {
    /// A process's name wins over a file of the same name.
    pub fn settings(&self, catalogue: &Catalogue) -> Result<Settings> {
        let Some(given) = &self.process else { return self.overrides.applied_to(catalogue.processes[0].clone()) };
        let path = Path::new(given);
        let is_card = catalogue.is_single || path.is_file() || given.contains(['.', '/', '\\']);
        let settings = match catalogue.named(given) {
            Err(_) if is_card => card::read(&text::read(path)?, catalogue).map_err(|error| error.at(path.display())),
            named => named,
        };
        self.overrides.applied_to(settings?)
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
