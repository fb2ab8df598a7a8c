//! All that follows from a process without any momenta: its flavour channels, the plans for their amplitudes, their
//! colour flows, and the clusterings that lead from each flow to those with one parton less.
//!
//! [`build`] turns a [`Spec`] into [`Tables`]. The macro `process!` calls it at compile time and writes the tables into
//! the user's program, where `mops-core` reads them. This crate connects the crates of mops, and may change in any
//! release.
//!
//! ```
//! let tables = mops_process::tables_of("Z > b bbar + up to 1 g")?;
//! assert_eq!(tables.spec, "Z -> b bbar + up to 1 g");
//! assert_eq!(tables.channels[1].flavours, [5, -5, 21]);
//! assert_eq!(tables.flows[1].edges[0].antenna.name(), "FF-qq");
//! # Ok::<(), String>(())
//! ```
//!
//! # What to read first
//!
//! Begin with [`tables`], which is the result, and [`spec`], which is the input. The private modules are the steps
//! between the two, in this order:
//!
//! | module | job |
//! |---|---|
//! | `syntax` | reads the tokens of a spec |
//! | `model`, `vertices` | the particles that a spec can name, and the table of all vertices |
//! | `process` | resolves the names, checks the conservation laws, and refuses what mops cannot do |
//! | `channels` | lists the sets of flavours that have a diagram |
//! | `amplitude` | plans their amplitudes: the colour decomposition, and the Berends–Giele recursion run on symbols |
//! | `general` | takes the place of those three for a process beyond one boson, `Z H` and `W H`, or with massive quarks |
//! | `flows` | lists their leading-colour flows, and the clusterings from which the core builds a state's histories |

mod amplitude;
mod at_run_time;
mod channels;
mod flows;
mod general;
mod model;
mod process;
pub mod spec;
pub mod syntax;
pub mod tables;
mod vertices;

pub use crate::at_run_time::tables_of;
use crate::channels::Outline;
use crate::flows::Flows;
use crate::process::Process;
use crate::spec::{Error, Options, Part, Spec};
use crate::tables::{Flavours, Programs, Tables};
pub use crate::vertices::vertices;

/// Checks a spec, and derives the tables of its process. It has five light quarks, or four if five would bring a top
/// into the diagrams of a spec that names none.
///
/// The memory of the tables is never freed, so build each process once.
///
/// # Errors
///
/// If the spec names an unknown particle, breaks a conservation law, has no diagram, or asks for physics that mops
/// lacks. The error says which part of the spec is at fault.
pub fn build(spec: &Spec, options: &Options) -> Result<Tables, Error> {
    let with = |flavours| Ok((outline(spec, options, flavours)?, flavours));
    let five = (!options.has_massive_bottom).then(|| with(Flavours::FIVE));
    let (process, flavours) = match five {
        Some(Ok((process, _))) if process.has_unnamed_top => with(Flavours::FOUR)?,
        Some(Err(error @ Error { part: Part::Model, .. })) => with(Flavours::FOUR).map_err(|_: Error| error)?,
        Some(outlined) => outlined?,
        None => with(Flavours::FOUR)?,
    };
    Ok(tables(spec, options, flavours, process))
}

/// The channels and amplitudes of a spec: by its boson legs if it has such, as their plans are the fastest.
fn outline(spec: &Spec, options: &Options, flavours: Flavours) -> Result<Outline, Error> {
    let stages = process::names::resolve(spec, flavours, options.has_massive_bottom)?;
    general::check_length(&stages)?;
    if !spec.brackets.is_empty() || stages.iter().flatten().any(|particle| particle.is_massive) {
        return general::outline(spec, &stages, flavours);
    }
    match Process::check(spec, &stages, flavours) {
        Ok(process) if !spec.is_electroweak || process.is_electroweak() => Outline::of(process),
        Err(error) if !general::is_general(&stages) => Err(error),
        _ => general::outline(spec, &stages, flavours),
    }
}

/// [`build`] for these flavours.
fn build_with(spec: &Spec, options: &Options, flavours: Flavours) -> Result<Tables, Error> {
    outline(spec, options, flavours).map(|process| tables(spec, options, flavours, process))
}

/// Adds the colour flows and their clusterings to the outline of a spec.
fn tables(spec: &Spec, options: &Options, flavours: Flavours, process: Outline) -> Tables {
    let Flows { distinct: flows, by_code, .. } = Flows::of(&process);
    let text: &str = spec.to_string().leak();
    Tables {
        name: options.name.clone().map_or(text, |name| name.leak()),
        spec: text,
        sqrt_s: options.sqrt_s,
        mass_window: [options.mass_min, options.mass_max],
        max_extra: process.max_extra,
        extra_quarks: process.extra_quarks,
        born_partons: process.born_partons,
        beams: process.beams,
        hadronic: process.hadronic,
        colourless: tables::leak(process.colourless.into_iter().map(tables::leak)),
        boson_legs: process.boson_legs.leak(),
        general: process.general,
        flavours,
        quarks: [model::DOWN, model::UP].map(model::charges),
        channels: process.channels.leak(),
        plans: process.plans.leak(),
        programs: Programs::new(),
        flows: tables::leak(flows),
        codes: tables::leak(by_code.keys().copied()),
        index: tables::leak(by_code.into_values()),
    }
}
