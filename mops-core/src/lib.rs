//! The physics of mops: no files, no threads and no printing. Use it through the `mops` crate.
//!
//! Each layer knows only those before it:
//!
//! ```text
//! real, kinematics → state, model → amplitude, recoil, antenna → history → correction → shower, sampler → generator
//! ```
//!
//! The modules that are public but hidden connect the crates of mops with each other, and may change in any release.

mod amplitude;
mod antenna;
mod born;
mod branching;
mod chart;
mod correction;
mod cut;
mod evolution;
mod generator;
mod history;
mod kinematics;
mod ledger;
mod library;
mod model;
mod precision;
mod random;
mod real;
mod recoil;
mod sampler;
mod scales;
mod scheme;
mod shower;
mod state;
mod statistics;
mod warnings;

#[doc(hidden)]
pub mod closure;
#[doc(hidden)]
pub mod context;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod event;
#[doc(hidden)]
pub mod explain;
#[doc(hidden)]
pub mod import;
#[doc(hidden)]
pub mod jets;
#[doc(hidden)]
pub mod pdf;
#[doc(hidden)]
pub mod physics;
#[doc(hidden)]
pub mod point;
#[doc(hidden)]
pub mod resolution;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod tally;
#[doc(hidden)]
pub mod workers;

#[cfg(any(test, feature = "kit"))]
pub mod kit;
#[cfg(test)]
mod tests;

#[doc(inline)]
pub use event::{Event, HardParton, Particle, Resonance};
pub use evolution::{EvolutionVariable, TransverseMomentum, Virtuality};
pub use kinematics::Rambo;
pub use library::Library;
#[doc(hidden)]
pub use mops_macros::derive_process;
pub use statistics::Estimate;
pub use typenum;
pub use warnings::{Warning, Warnings};

/// A hard process with its corrected emissions. [`process!`] implements this.
pub trait Process {
    /// The most extra partons that have a matrix element.
    type MaxExtra: typenum::Unsigned;

    #[doc(hidden)]
    fn tables() -> &'static tables::Tables;
}

/// Defines a [`Process`], with all its channels, colour flows, clusterings and amplitudes.
///
/// ```
/// # use mops_core::process;
/// process! { pub LepJets: e+ e- -> Z -> q qbar + up to 3 j }
/// process! { BottomPairs: mu+ mu- -> Z/gamma -> b bbar + up to 2 g }
/// process! { DrellYan: p pbar -> W -> mu vm + up to 1 j }
/// process! { Strahlung: p p -> Z H -> e+ e- + up to 1 j }
/// process! { < e+ e- -> Z -> q qbar + up to 1 g > } // unnamed, the type is `Process`
/// ```
///
/// - A process starts from two leptons, from two of `p` and `pbar`, or from one boson at rest. The first beam moves along +z.
/// - Its colourless part is one of `Z`, `gamma`, `Z/gamma`, `W+`, `W-`, `W` (both charges) and `H`, or `Z H`, or `W H`.
///   Each boson stays on shell or decays to two particles. Without hadron beams, exactly one decays to partons: `q qbar`
///   for all light flavours, a named pair, or `g g` for the Higgs boson.
/// - Hadron beams can make jets with the bosons or alone, as in `p p -> Z j` and `p p -> j j`.
/// - A state has at most six partons, incoming ones included, so most processes can have `up to 4` extra ones.
/// - `j` is any light parton. With `g`, states with more quarks than the Born still come from the shower, uncorrected.
/// - `#[process(name = "…", sqrt_s = 200, mass_min = 66, mass_max = 116)]` before the name sets the name in cards and
///   outputs, and the defaults of `sqrt_s`, `born.mass_min` and `born.mass_max`. Each is optional.
///
/// `docs/processes.md` has the whole grammar. A spec that breaks it does not compile:
///
/// ```compile_fail
/// mops_core::process! { e+ mu- -> Z -> q qbar }
/// ```
#[macro_export]
macro_rules! process {
    ($($spec:tt)*) => {
        $crate::derive_process! { $crate; $($spec)* }
    };
}
