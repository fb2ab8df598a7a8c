//! The physics of mops: no files, no threads and no printing. Use it through the `mops` crate.
//!
//! Each layer knows only those before it:
//!
//! ```text
//! real, kinematics → state, model → amplitude, antenna → history → correction → shower, sampler → generator
//! ```
//!
//! The modules that are public but hidden connect the crates of mops with each other, and may change in any release.

mod amplitude;
mod antenna;
mod branching;
mod correction;
mod evolution;
mod history;
mod kinematics;
mod ledger;
mod model;
mod random;
mod real;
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
pub mod engine;
#[doc(hidden)]
pub mod event;
#[doc(hidden)]
pub mod explain;
#[doc(hidden)]
pub mod generator;
#[doc(hidden)]
pub mod physics;
#[doc(hidden)]
pub mod point;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod workers;

#[cfg(test)]
mod tests;

#[doc(inline)]
pub use event::{Event, Particle};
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
/// process! { < e+ e- -> Z -> q qbar + up to 1 g > } // unnamed, the type is `Process`
/// ```
///
/// - The beams are a charged lepton and its antiparticle; the first moves along +z.
/// - The boson is `Z`, `gamma`, or `Z/gamma` for both with their interference.
/// - `q qbar` sums the five light flavours. A named pair keeps only the diagrams in which the boson couples to it.
/// - Up to 4 extra partons are corrected. `j` is any light parton; with `g`, states with a second quark pair still
///   come from the shower, but uncorrected.
/// - `#[process(name = "…", sqrt_s = 200)]` before the name sets the name in cards and outputs, and the default energy
///   in GeV. They default to the type's name and the Z mass.
///
/// A spec that breaks these rules does not compile:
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
