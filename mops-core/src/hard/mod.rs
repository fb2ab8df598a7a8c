//! The hard states that showers start from: Born states, and the non-shower states of each multiplicity.
//!
//! Read [`weight`] first: it has the cross section of such a state. [`phase_space`] draws points along a [`route`], [`unweighting`] keeps
//! them in proportion to their weights, and [`warm_up`] adapts both. [`steering`] and
//! [`within_cuts`] make cuts on the showered event cheap. [`import`] takes the points from another program.

mod born;
mod bound;
mod estimate;
mod hard_state;
pub mod import;
pub(crate) mod leptons;
mod non_shower;
mod phase_space;
mod resonances;
mod route;
mod steering;
mod survey;
pub(crate) mod top_decays;
mod unweighting;
mod warm_up;
mod weight;
mod within_cuts;

pub(crate) use self::born::channels::{self, Channels};
pub(crate) use self::born::collision;
pub(crate) use self::born::decay_chain::DecayChain;
pub use self::born::poles::UncutPole;
pub(crate) use self::hard_state::HardState;
pub(crate) use self::non_shower::core_processes::with_flavours;
pub(crate) use self::phase_space::{Adapted, PhaseSpace};
pub(crate) use self::resonances::Resonances;
pub(crate) use self::steering::Steering;
pub(crate) use self::unweighting::{Sudakov, Weighting};
pub(crate) use self::warm_up::{Sample, warm_up};
#[cfg(any(test, feature = "kit"))]
pub(crate) use self::{born::BornSpace, non_shower::core_processes::CoreProcesses};
