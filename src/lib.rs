//! An event generator whose parton shower follows exact tree-level matrix elements, with no merging scale.
//!
//! The method is MOPS, matrix-element corrections for ordered parton showers: N. Fischer and S. Prestel, *Combining
//! states without scale hierarchies with ordered parton showers*, [arXiv:1706.06218](https://arxiv.org/abs/1706.06218).
//!
//! # What to read first
//!
//! 1. [`process!`] defines a process. The compiler derives its channels, colour flows and amplitudes.
//! 2. [`Settings`] holds the keys of its run card, which the module [`key`] has as typed constants.
//! 3. A [`Generator`] yields its [`Event`]s, on one thread or on all cores.
//! 4. The module [`history`] shows the method at work on a single state, in the terms of the paper.
//!
//! | to | use |
//! |---|---|
//! | write Les Houches or HepMC files | [`Sample`] |
//! | keep only some events, and know their cross section | [`Filter`] |
//! | evaluate matrix elements in `f32` or `f64` | [`MatrixElement`], with points from [`Rambo`] |
//! | bring your own parton densities or evolution variable | [`Pdf`], [`EvolutionVariable`] |
//! | fill histograms, and find jets | [`analysis`] |
//! | get the whole command line for your own process | [`cli`] |
//!
//! # The stages of an event
//!
//! 1. **Warm-up.** Once for all events, the generator integrates the Born sample, and for each number of extra partons the
//!    non-shower sample: the part of the matrix element that no ordered shower reaches.
//! 2. **Hard state.** An event starts from a state of one of these samples. A non-shower state takes its couplings and its
//!    Sudakov factor at its effective scale, eq. (16) of the paper.
//! 3. **Shower.** Antennae of colour-connected partons branch at falling scales, down to the cut-off.
//! 4. **Correction.** In the first branchings, the shower's kernel is multiplied by the MOPS factor, eq. (15). It is the
//!    matrix element of the new state over the sum of the ordered paths that lead there.
//! 5. **Output.** The event has partons with colour tags and a weight in pb. Hadronisation is left to Pythia.
//!
//! ```
//! use mops::{Generator, Settings, key, process};
//!
//! process! { LepJets: e+ e- -> Z -> q qbar + up to 2 j }
//!
//! let mut settings = Settings::of::<LepJets>();
//! settings.assign(key::CUTOFF, 2.0)?.assign(key::WARMUP_POINTS, 2000)?;
//!
//! // The warm-up.
//! let generator = Generator::on_all_cores(&settings, 1)?;
//! println!("σ = {:.0} pb", generator.cross_section().value);
//!
//! for event in generator.events().take(100) {
//!     // The hard state has the Born's two partons and `extra` more. Each branching of the shower adds one.
//!     assert_eq!(event.partons.len(), 2 + event.extra + event.scales.len());
//!     // The shower is ordered, and ends at the cut-off. Its scales are in GeV².
//!     assert!(event.scales.is_sorted_by(|earlier, later| earlier >= later));
//!     assert!(event.scales.iter().all(|&t| t >= 4.0));
//! }
//! # Ok::<(), mops::Error>(())
//! ```

mod analyse;
mod clock;
mod closure;
mod combination;
mod error;
mod event_file;
mod executable;
mod folder;
mod formats;
mod generator;
mod hadronise;
mod matrix_element;
mod messages;
mod pdf;
mod point;
mod quantity;
mod report;
mod run;
mod run_info;
mod sample;
mod settings;
mod signals;
mod slices;
mod threads;
mod user_pdf;
mod warning;

pub mod analysis;
#[doc(hidden)]
pub mod binding;
pub mod cli;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzz;
pub mod history;
pub mod key;

pub use error::Error;
pub use generator::{Events, Generator};
pub use matrix_element::MatrixElement;
pub use mops_core::{
    BornParticles, Estimate, Event, EvolutionVariable, HardParton, Library, Particle, Process, Rambo, Resonance,
    TransverseMomentum, Virtuality, Warning, Warnings, library, process, typenum,
};
#[cfg(feature = "kit")]
pub use mops_core::{kit, test_process};
pub use point::{Float, Point};
pub use sample::{Filter, Sample};
pub use settings::Settings;
pub use user_pdf::Pdf;

/// The processes that the `mops` command knows.
#[cfg(feature = "library")]
pub mod library {
    pub use mops_processes::{All, EeTt, EeZ, EeZa, HGg, PpAa, PpAj, PpH, PpJj, PpTt, PpVbf, PpW, PpWw, PpZ, TauTauH};
}
