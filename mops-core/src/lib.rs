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
mod chart;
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
pub mod context;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod event;
#[doc(hidden)]
pub mod explain;
#[doc(hidden)]
pub mod generator;
#[doc(hidden)]
pub mod pdf;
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
/// process! { DrellYan: p pbar -> W -> mu vm + up to 1 j }
/// process! { < e+ e- -> Z -> q qbar + up to 1 g > } // unnamed, the type is `Process`
/// ```
///
/// - The first beam moves along +z.
/// - A charged lepton and its antiparticle meet in `Z`, `gamma`, or `Z/gamma` for both with their interference. That
///   decays to `q qbar`, the five light flavours, or to a named pair, which keeps only the diagrams in which the boson
///   couples to it. Up to 4 extra partons are corrected.
/// - Two of `p` and `pbar` make one of those bosons, `W+`, `W-` or `W` for both, which decays to two leptons; or they
///   make `H`, on shell and by gluon fusion. Up to 3 extra partons are corrected.
/// - `j` is any light parton. With `g`, states with more quarks than the Born still come from the shower, uncorrected.
/// - `#[process(name = "…", sqrt_s = 200, mass_min = 66, mass_max = 116)]` before the name sets the name in cards and
///   outputs, and the defaults of `sqrt_s`, `born.mass_min` and `born.mass_max`. Each is optional.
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
