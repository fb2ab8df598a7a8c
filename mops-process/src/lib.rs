//! All that follows from a process without any momenta: its flavour channels, the plans for their amplitudes, their
//! colour flows, and the clusterings that lead from each flow to those with one parton less.
//!
//! [`build`] turns a [`Spec`] into [`Tables`]. The macro `process!` calls it at compile time and writes the tables into
//! the user's program, where `mops-core` reads them. This crate connects the crates of mops, and may change in any
//! release.
//!
//! ```
//! use mops_process::spec::{Extra, Options, Spec};
//!
//! let stage = |names: &[&str]| names.iter().map(|name| vec![name.to_string()]).collect();
//! let spec = Spec {
//!     stages: vec![stage(&["Z"]), stage(&["b", "bbar"])],
//!     extra: Some(Extra { count: 1, partons: "g".into() }),
//! };
//! let tables = mops_process::build(&spec, &Options::default())?;
//! assert_eq!(tables.spec, "Z -> b bbar + up to 1 g");
//! assert_eq!(tables.channels[1].flavours, [5, -5, 21]);
//! assert_eq!(tables.flows[1].edges[0].antenna.name(), "FF-qq");
//! # Ok::<(), mops_process::spec::Error>(())
//! ```
//!
//! # What to read first
//!
//! Begin with [`tables`], which is the result, and [`spec`], which is the input. The private modules are the steps
//! between the two, in this order:
//!
//! | module | job |
//! |---|---|
//! | `model` | the particles that a spec can name, and their vertices |
//! | `process` | resolves the names, checks the conservation laws, and refuses what mops cannot do |
//! | `channels` | lists the sets of flavours that have a diagram |
//! | `amplitude` | plans their amplitudes: the colour decomposition, and the Berends–Giele recursion run on symbols |
//! | `flows` | lists their leading-colour flows, and the clusterings from which the core builds a state's histories |

mod amplitude;
mod channels;
mod diagrams;
mod flows;
mod model;
mod process;
pub mod spec;
pub mod tables;

use crate::channels::Channels;
use crate::flows::Flows;
use crate::process::Process;
use crate::spec::{Error, Options, Spec};
use crate::tables::Tables;

/// Checks a spec, and derives the tables of its process.
///
/// The memory of the tables is never freed, so build each process once.
///
/// # Errors
///
/// If the spec names an unknown particle, breaks a conservation law, has no diagram, or asks for physics that mops
/// lacks. The error says which part of the spec is at fault.
pub fn build(spec: &Spec, options: &Options) -> Result<Tables, Error> {
    let process = Process::check(spec)?;
    let Channels { channels, patterns } = Channels::of(&process);
    let plans: Vec<_> = patterns.iter().map(amplitude::plan).collect();
    let Flows { distinct: flows, by_code, .. } = Flows::of(&process, &channels, &plans);
    let text: &str = spec.to_string().leak();
    Ok(Tables {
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
        general: None,
        quarks: [model::DOWN, model::UP].map(model::charges),
        channels: channels.leak(),
        plans: plans.leak(),
        flows: tables::leak(flows),
        codes: tables::leak(by_code.keys().copied()),
        index: tables::leak(by_code.into_values()),
    })
}
