//! The states that showers start from: Born states, and non-shower states of each multiplicity.

mod born;
mod cascade;
mod choices;
mod grid;
mod guess;
mod hard_state;
mod mixture;
mod phase_space;
mod routes;
mod seeds;
mod stepwise;
mod warm_up;

pub(crate) use self::born::collision;
pub(crate) use self::cascade::Cascade;
pub(crate) use self::hard_state::{HardState, Sudakov, Weighting};
pub(crate) use self::phase_space::{Adapted, PhaseSpace};
pub(crate) use self::seeds::dressed;
pub(crate) use self::warm_up::{Sample, warm_up};
#[cfg(any(test, feature = "kit"))]
pub(crate) use self::{born::BornSpace, seeds::Seeds};
