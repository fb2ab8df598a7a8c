//! The physics of mops: no files, no threads and no printing. Use it through the `mops` crate.
//!
//! It implements N. Fischer and S. Prestel, [arXiv:1706.06218](https://arxiv.org/abs/1706.06218). An event starts as a hard
//! state, and the shower branches it, with each of its first branchings corrected by a factor from the history of its
//! outcome. To follow that, read these files in turn:
//!
//! 1. `shower/veto.rs`: the veto algorithm.
//! 2. `antenna/functions.rs`: the rates of the uncorrected branchings.
//! 3. `history/mops_factor.rs`: the MOPS factor and the non-shower weight.
//! 4. `history/effective_scale.rs` and `hard/weight.rs`: the scales and the cross section of a non-shower state.
//! 5. `run/generator.rs`: how these make unweighted events.
//!
//! Each module uses only those before it:
//!
//! ```text
//! numeric → kinematics → state → model → amplitude, antenna → setup → history → shower → hard → run → check
//! ```
//!
//! The modules that are public but hidden connect the crates of mops with each other, and may change in any release.

mod amplitude;
mod antenna;
#[cfg(any(test, feature = "kit"))]
mod check;
#[doc(hidden)]
pub mod hard;
#[doc(hidden)]
pub mod history;
#[doc(hidden)]
pub mod kinematics;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod numeric;
#[doc(hidden)]
pub mod run;
#[doc(hidden)]
pub mod setup;
mod shower;
#[doc(hidden)]
pub mod state;

pub use antenna::evolution::{EvolutionVariable, TransverseMomentum, Virtuality};
#[cfg(any(test, feature = "kit"))]
pub use check::kit;
#[doc(inline)]
pub use kinematics::Rambo;
#[doc(hidden)]
pub use mops_macros::derive_process;
#[doc(hidden)]
pub use mops_process::{tables, tables_of};
#[doc(inline)]
pub use numeric::statistics::Estimate;
#[doc(inline)]
pub use setup::library::Library;
#[doc(inline)]
pub use state::event::{Event, HardParton, Particle, Resonance};
#[doc(inline)]
pub use state::warnings::{Warning, Warnings};
pub use typenum;

/// A hard process with its corrected emissions. [`process!`] implements this.
pub trait Process {
    /// The most extra partons that have a matrix element.
    type MaxExtra: typenum::Unsigned;

    #[doc(hidden)]
    fn tables() -> &'static tables::Tables;
}

/// The size of a process's Born state, known to the compiler. [`process!`] implements this.
pub trait BornParticles: Process {
    /// The number of particles, incoming ones included. A boson or a top that decays counts as its products.
    type Count: typenum::Unsigned;
}

/// Defines a [`Process`], with all its channels, colour flows, clusterings and amplitudes.
///
/// ```
/// # use mops_core::process;
/// process! { pub LepJets: e+ e- -> Z -> q qbar + up to 3 j }
/// process! { BottomPairs: mu+ mu- -> Z/gamma -> b bbar + up to 2 g }
/// process! { DrellYan: p pbar -> W -> mu vm + up to 1 j }
/// process! { Strahlung: p p -> Z H -> e+ e- + up to 1 j }
/// process! { Fusion: p p -> H j j QCD=0 + up to 1 j }
/// process! { < e+ e- -> Z -> q qbar + up to 1 g > } // unnamed, the type is `Process`
/// ```
///
/// - A process starts from two leptons, from two of `p` and `pbar`, or from one boson at rest. The first beam moves along +z.
/// - It makes any leptons, photons, `Z`, `W+`, `W-`, `W` (both charges) and `H`, with all diagrams at the lowest electroweak
///   order, or with `QCD=0` the purely electroweak ones.
/// - After a further arrow, bosons decay to two particles each, and only diagrams with those resonances are kept. `Z/gamma`
///   is either, with their interference.
/// - Hadron beams can make jets with these or alone, as in `p p -> Z j` and `p p -> j j`. Any other process needs outgoing
///   partons: `q qbar` for all light flavours, a named pair, or `g g` from the Higgs boson.
/// - Tops, `t` and `t~`, go with any beams, and may decay in brackets: `p p -> t (-> b e+ ve) t~`.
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
