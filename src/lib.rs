//! An event generator whose parton shower follows exact tree-level matrix elements, with no merging scale.
//!
//! [`process!`] defines a process, [`Settings`] holds its run-card keys, and a [`Generator`] yields its events:
//!
//! ```
//! use mops::{Generator, Settings, process};
//!
//! process! { LepJets: e+ e- -> Z -> q qbar + up to 2 j }
//!
//! let mut settings = Settings::of::<LepJets>();
//! settings.set("cutoff", "2")?;
//! let generator = Generator::new(&settings, 1)?;
//! for event in generator.events().take(100) {
//!     let energy: f64 = event.partons.iter().map(|parton| parton.momentum[0]).sum();
//!     assert!((energy - 91.188).abs() < 1e-9);
//! }
//! # Ok::<(), mops::Error>(())
//! ```

mod analyse;
mod clock;
mod closure;
mod combination;
mod error;
mod event_file;
mod folder;
mod formats;
mod generator;
mod hadronise;
mod messages;
mod pdf;
mod quantity;
mod report;
mod run;
mod run_info;
mod settings;
mod signals;
mod threads;
mod warning;

pub mod analysis;
pub mod cli;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzz;

pub use error::Error;
pub use generator::{Events, Generator};
pub use mops_core::{
    Estimate, Event, EvolutionVariable, HardParton, Library, Particle, Process, Rambo, Resonance, TransverseMomentum,
    Virtuality, Warning, Warnings, library, process, typenum,
};
#[cfg(feature = "kit")]
pub use mops_core::{kit, test_process};
pub use settings::Settings;

/// The processes that the `mops` command knows.
#[cfg(feature = "library")]
pub mod library {
    pub use mops_processes::{All, EeZ, EeZa, HGg, PpH, PpJj, PpW, PpZ, TauTauH};
}
