//! The command line. Each command returns what it prints, so that a failed one prints no part of a result.

mod arguments;
mod closure;
mod explain;

use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use mops_core::tables::Tables;

use self::arguments::{Command, Job, Overrides};
use crate::error::{Error, Result};
use crate::folder::RunFolder;
use crate::formats::points;
use crate::settings::{Settings, card};
use crate::threads::Threads;

/// Runs the command line over these processes. The exit status is 2 for bad input and 1 for any other failure.
#[must_use]
pub fn with_library(library: &[&'static Tables]) -> ExitCode {
    let print = |text: String| std::io::stdout().write_all(text.as_bytes()).map_err(Error::system("print the result"));
    match execute(Command::parse(), library).and_then(print) {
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

fn execute(command: Command, library: &[&'static Tables]) -> Result<String> {
    match command {
        Command::List(overrides) => list(library, &overrides),
        Command::Card(setup) => {
            let settings = setup.settings(library)?;
            settings.check().map(|()| card::write(&settings))
        }
        Command::Run { setup, job, out, overwrite } => run(&setup.settings(library)?, &job, out.as_deref(), overwrite),
        Command::Me { setup, points } => {
            let engine = setup.settings(library)?.engine_for_points();
            Ok(points::evaluate(&points, |point| engine.matrix_element(point).map(|me2| format!("{me2:.16e}\n")))?
                .concat())
        }
        Command::Explain { setup, points, json, seed } => {
            explain::text(&setup.settings(library)?, points.as_deref(), json, seed)
        }
        Command::Closure { setup, job, json } => closure::text(&setup.settings(library)?, &job, json),
    }
}

fn list(library: &[&'static Tables], overrides: &Overrides) -> Result<String> {
    let width = library.iter().map(|tables| tables.name.len()).max().unwrap_or(0);
    // The keys change nothing here, but each must be one of some process.
    let verdicts = library.iter().map(|tables| overrides.applied_to(Settings::defaults(tables)));
    verdicts.reduce(Result::or).transpose()?;
    Ok(library.iter().map(|tables| format!("{:width$}  {}\n", tables.name, tables.spec)).collect::<Vec<_>>().concat())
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
