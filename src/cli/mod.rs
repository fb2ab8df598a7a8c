//! The command line of `mops`, for your own processes.
//!
//! ```no_run
//! mops::process! { Strahlung: p p -> Z H + up to 1 j }
//!
//! fn main() -> std::process::ExitCode {
//!     mops::cli::main::<Strahlung>()
//! }
//! ```

mod arguments;
mod closure;
mod explain;

use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use mops_core::engine::Variable;
use mops_core::{EvolutionVariable, Library, Warnings};

use self::arguments::{Command, Job, Overrides};
use crate::error::{Error, Result};
use crate::folder::RunFolder;
use crate::formats::points;
use crate::formats::summary::CountedWarning;
use crate::settings::{Catalogue, Settings, card};
use crate::threads::Threads;

/// Runs the command line for a process or a [`Library`]. With a process, the commands take no process argument.
///
/// The exit status is 2 for bad input and 1 for any other failure.
#[must_use]
pub fn main<L: Library>() -> ExitCode {
    start(&Catalogue::of::<L>(None))
}

/// The same with `E` as the default evolution variable. The key `evolution` still offers the built-in ones.
#[must_use]
pub fn main_with<L: Library, E: EvolutionVariable>() -> ExitCode {
    start(&Catalogue::of::<L>(Some(Variable::of::<E>())))
}

fn start(library: &Catalogue) -> ExitCode {
    let print = |text: String| std::io::stdout().write_all(text.as_bytes()).map_err(Error::system("print the result"));
    match execute(Command::read(library.is_single), library).and_then(print) {
        Ok(()) => ExitCode::SUCCESS,
        // The reader has gone, as `head` does, and wants no message.
        Err(Error::System { source, .. }) if source.kind() == ErrorKind::BrokenPipe => ExitCode::FAILURE,
        Err(error) => {
            remark(&format!("error: {error}"));
            if matches!(error, Error::BadInput(_)) { ExitCode::from(2) } else { ExitCode::FAILURE }
        }
    }
}

/// Prints to standard error; if that is closed there is nobody left to tell.
fn remark(text: &str) {
    writeln!(std::io::stderr(), "{text}").ok();
}

fn warn(warnings: Warnings) {
    warnings.occurred().map(CountedWarning::from).for_each(|warning| remark(&format!("warning: {warning}")));
}

/// A command returns what it prints, so that a failed one prints no part of a result.
fn execute(command: Command, library: &Catalogue) -> Result<String> {
    match command {
        Command::List(overrides) => list(library, &overrides),
        Command::Card(setup) => {
            let settings = setup.settings(library)?;
            settings.check().map(|()| card::write(&settings))
        }
        Command::Run { setup, job, out, overwrite } => run(&setup.settings(library)?, &job, out.as_deref(), overwrite),
        Command::Me { setup, points } => {
            let (engine, mut warnings) = (setup.settings(library)?.engine_for_points()?, Warnings::default());
            let values = points::evaluate(&points, |point| engine.matrix_element(point, &mut warnings))?;
            warn(warnings);
            Ok(values.iter().map(|me2| format!("{me2:.16e}\n")).collect::<Vec<_>>().concat())
        }
        Command::Explain { setup, points, form, seed } => {
            explain::text(&setup.settings(library)?, points.as_deref(), &form, seed)
        }
        Command::Closure { setup, job, json } => closure::text(&setup.settings(library)?, &job, json),
    }
}

fn list(library: &Catalogue, overrides: &Overrides) -> Result<String> {
    let tables = || library.processes.iter().map(|settings| settings.tables);
    let width = tables().map(|tables| tables.name.len()).max().unwrap_or(0);
    // The keys change nothing here, but each must be one of some process.
    let verdicts = library.processes.iter().map(|settings| overrides.applied_to(settings.clone()));
    verdicts.reduce(Result::or).transpose()?;
    Ok(tables().map(|tables| format!("{:width$}  {}\n", tables.name, tables.spec)).collect::<Vec<_>>().concat())
}

fn run(settings: &Settings, job: &Job, out: Option<&Path>, overwrite: bool) -> Result<String> {
    let engine = settings.engine()?;
    let folder =
        out.map_or_else(|| RunFolder::fresh(settings.tables.name), |path| RunFolder::claim(path, overwrite))?;
    let outcome = crate::run::run(settings, engine, job.events, job.seed, &Threads::new(job.threads)?)?;
    folder.write(&outcome)?;
    let seconds = outcome.summary.wall_seconds;
    Ok(format!("{}\nfinished in {seconds:.1} s; open {}\n", outcome.summary, folder.path.join("report.html").display()))
}
