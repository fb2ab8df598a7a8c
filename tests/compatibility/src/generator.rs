//! Settings, the generator, its errors, and the command line.

use std::fmt::{Debug, Display};
use std::process::ExitCode;

use mops::analysis::Analysis;
use mops::cli::{self, Program};
use mops::typenum::{IsLessOrEqual, True, Unsigned};
use mops::{Error, Estimate, Event, Events, EvolutionVariable, Generator, Library, Process, Settings, Warnings};

use crate::AutoTraits;

implements!(Settings: AutoTraits + Clone + Debug);
const _: fn(&Settings) -> Vec<&'static str> = Settings::weight_names;

/// Generic functions are named with just the bounds that they had, so that none of those can be tightened.
fn settings<P: Process, N: Unsigned + IsLessOrEqual<P::MaxExtra, Output = True>, E: EvolutionVariable, V: Display>() {
    let _: fn() -> Settings = Settings::of::<P>;
    let _: fn() -> Settings = Settings::with_corrections::<P, N>;
    let _: for<'a> fn(&'a mut Settings, &str, V) -> Result<&'a mut Settings, Error> = Settings::set;
    let _: fn(&mut Settings) -> &mut Settings = Settings::ordered_in::<E>;
}

implements!(Generator: Send + Sync + Unpin + 'static);
const _: fn(&Settings, u64) -> Result<Generator, Error> = Generator::new;
const _: for<'a> fn(&'a Generator) -> Events<'a> = Generator::events;
const _: fn(&Generator) -> Estimate = Generator::cross_section;
const _: fn(&Generator) -> Warnings = Generator::warnings;

implements!(Events<'static>: Send + Sync + Unpin + Iterator<Item = Event>);

fn events_are_covariant<'short, 'long: 'short>(events: Events<'long>) -> Events<'short> {
    events
}

implements!(Error: Send + Sync + Unpin + std::error::Error + 'static);
const _: fn(String) -> Error = Error::BadInput;

fn variants(error: Error) {
    match error {
        Error::BadInput(message) => drop::<String>(message),
        Error::Stopped { events, .. } => _ = std::convert::identity::<u64>(events),
        Error::System { action, source, .. } => drop::<(String, std::io::Error)>((action, source)),
        _ => {}
    }
}

implements!(Program: Send + Sync + Unpin + 'static);
const _: fn(Program) -> ExitCode = Program::run;

fn command_line<L: Library, E: EvolutionVariable, A: Analysis + 'static>() {
    let _: fn() -> ExitCode = cli::main::<L>;
    let _: fn() -> Program = Program::of::<L>;
    let _: fn(Program) -> Program = Program::ordered_in::<E>;
    let _: fn(Program, A) -> Program = Program::with_analysis;
}

/// The example on the front page of that release.
#[test]
fn the_first_program_still_runs() -> Result<(), Error> {
    mops::process! { LepJets: e+ e- -> Z -> q qbar + up to 2 j }

    let mut settings = Settings::of::<LepJets>();
    settings.set("cutoff", "2")?;
    let generator = Generator::new(&settings, 1)?;
    for event in generator.events().take(100) {
        let energy: f64 = event.partons.iter().map(|parton| parton.momentum[0]).sum();
        assert!((energy - 91.188).abs() < 1e-9);
    }
    Ok(())
}
