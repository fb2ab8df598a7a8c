//! The states that showers start from: Born states, and non-shower states of each multiplicity.

mod born;
mod guess;
mod hard_state;
pub mod import;
mod non_shower;
mod phase_space;
mod warm_up;

pub(crate) use self::born::collision;
pub(crate) use self::born::decay_chain::DecayChain;
pub(crate) use self::hard_state::{HardState, Sudakov, Weighting};
pub(crate) use self::non_shower::core_processes::with_flavours;
pub(crate) use self::phase_space::{Adapted, PhaseSpace};
pub(crate) use self::warm_up::{Sample, warm_up};
#[cfg(any(test, feature = "kit"))]
pub(crate) use self::{born::BornSpace, non_shower::core_processes::CoreProcesses};
