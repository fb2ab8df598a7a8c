//! The command line of `mops`, for your own processes.
//!
//! ```no_run
//! mops::process! { Strahlung: p p -> Z H + up to 1 j }
//!
//! fn main() -> std::process::ExitCode {
//!     mops::cli::main::<Strahlung>()
//! }
//! ```

mod analyse;
mod arguments;
mod closure;
mod explain;
mod hadronise;
mod merge;
mod plot;
mod run;
mod submit;

use std::ffi::OsString;
use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use mops_core::run::engine::Variable;
use mops_core::{EvolutionVariable, Library, Warnings};

use self::arguments::{Command, Overrides};
use crate::analysis::selection::Analyses;
use crate::analysis::{self, Analysis, Partons};
use crate::error::{Error, Result};
use crate::executable;
use crate::folder::{Folder, REPORT};
use crate::formats::points;
use crate::formats::summary::Summary;
use crate::messages;
use crate::settings::{Catalogue, card};
use crate::signals;
use crate::warning::CountedWarning;

/// Runs the command line for a process or a [`Library`]. With a process, the commands take no process argument.
///
/// The exit status is 2 for bad input and 1 for any other failure.
#[must_use]
pub fn main<L: Library>() -> ExitCode {
    Program::of::<L>().run()
}

/// The command line, with additions of your own.
#[must_use]
pub struct Program {
    catalogue: Catalogue,
    analyses: Analyses,
}

impl Program {
    /// The command line that [`main`] runs for a process or a [`Library`].
    pub fn of<L: Library>() -> Self {
        Self { catalogue: Catalogue::of::<L>(), analyses: analysis::built_in() }
    }

    /// Makes `E` the default evolution variable. The key `evolution` still offers the built-in ones.
    pub fn ordered_in<E: EvolutionVariable>(mut self) -> Self {
        for settings in &mut self.catalogue.processes {
            settings.order_in(Variable::of::<E>());
        }
        self
    }

    /// Adds an analysis that `--analysis` can name.
    pub fn with_analysis(mut self, analysis: impl Analysis + 'static) -> Self {
        self.analyses.push(Arc::new(analysis));
        self
    }

    /// Does what the program's arguments say.
    ///
    /// Warnings go to standard error. If the program has installed a logger for the `log` crate that takes warnings
    /// with the target `mops`, they go to that instead.
    #[must_use]
    pub fn run(self) -> ExitCode {
        ExitCode::from(self.run_with(std::env::args_os()))
    }

    /// Runs inside an interpreter, and returns the exit status. The first of the `arguments` is the script that the user
    /// has started, and `library` is the shared library that holds this code.
    #[doc(hidden)]
    #[must_use]
    pub fn run_in_interpreter(self, arguments: Vec<OsString>, library: PathBuf) -> u8 {
        executable::set(arguments.first().cloned().unwrap_or_default().into(), library);
        self.run_with(arguments)
    }

    fn run_with(self, arguments: impl IntoIterator<Item = OsString>) -> u8 {
        messages::install_logger();
        signals::survive_size_limits();
        let print = |text: String| {
            let mut out = std::io::stdout();
            out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(Error::system("print the result"))
        };
        let (command, unused) = Command::read(self.catalogue.is_single, arguments);
        match self.check(&unused).and_then(|()| self.execute(command)).and_then(print) {
            Ok(()) => 0,
            Err(error) => {
                messages::print("error", &error);
                if matches!(error, Error::BadInput(_)) { 2 } else { 1 }
            }
        }
    }

    /// Runs a command and returns what it prints, so that a failed one prints no part of a result.
    fn execute(&self, command: Command) -> Result<String> {
        let catalogue = &self.catalogue;
        match command {
            Command::List { analyses, overrides } => self.check(&overrides).map(|()| self.list(analyses)),
            Command::Card(setup) => {
                let settings = setup.settings(catalogue)?;
                settings.check().map(|()| card::template(&settings))
            }
            Command::Run(run) => signals::stoppable(|| run.execute(self)),
            Command::Tree(tree) => tree.execute(self),
            Command::WarmUp(warm_up) => warm_up.execute(self),
            Command::Merge(merge) => merge.execute(),
            Command::Submit(submit) => submit.execute(self),
            Command::Hadronise(hadronise) => hadronise.execute(self),
            Command::Analyse(analyse) => analyse.execute(self),
            Command::Plot(plot) => plot.execute(),
            Command::Me { setup, points } => {
                let engine = setup.settings(catalogue)?.engine_for_points()?;
                let mut warnings = Warnings::default();
                let values = points::evaluate(&points, |point| engine.matrix_element(point, &mut warnings))?;
                warn(warnings);
                Ok(values.iter().map(|me2| format!("{me2:.16e}\n")).collect::<Vec<_>>().concat())
            }
            Command::Explain(explain) => explain::text(&explain, catalogue),
            Command::Event(event) => explain::event(&event, catalogue),
            Command::Closure { setup, job, json } => closure::text(&setup.settings(catalogue)?, &job, json),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                let program = executable::command().unwrap_or_default();
                let name = program.file_stem().map_or("mops".into(), |name| name.to_string_lossy());
                clap_complete::generate(shell, &mut Command::grammar(catalogue.is_single), name, &mut script);
                Ok(String::from_utf8_lossy(&script).into_owned())
            }
        }
    }

    /// Warns of `--set` keys that change nothing, and refuses those that no process has.
    fn check(&self, overrides: &Overrides) -> Result<()> {
        let results = self.catalogue.processes.iter().map(|settings| overrides.applied_to(settings.clone()));
        results.reduce(Result::or).transpose()?;
        if !overrides.set.is_empty() {
            messages::warn("this command has no process, so `--set` changes nothing");
        }
        Ok(())
    }

    fn list(&self, analyses: bool) -> String {
        if analyses {
            return [Partons::NAME]
                .into_iter()
                .chain(analysis::selection::under_all_names(&self.analyses).iter().map(|analysis| analysis.name()))
                .flat_map(|name| [name, "\n"])
                .collect();
        }
        let tables = || self.catalogue.processes.iter().map(|settings| settings.tables);
        let width = tables().map(|tables| tables.name.len()).max().unwrap_or(0);
        tables().map(|tables| format!("{:width$}  {}\n", tables.name, tables.spec)).collect::<Vec<_>>().concat()
    }
}

fn warn(warnings: Warnings) {
    warnings.occurred().map(CountedWarning::from).for_each(messages::warn);
}

/// What a command prints once its results are in their folder.
fn finished(summary: &Summary, folder: &Folder) -> String {
    format!("{summary}\nfinished in {:.1} s; open {}\n", summary.cost.wall_seconds, folder.path.join(REPORT).display())
}
