//! The states that showers start from: Born states, and non-shower states of each multiplicity.

mod born;
mod grid;
mod hard_state;
mod mixture;
mod phase_space;
mod routes;
mod seeds;
mod stepwise;
mod warm_up;

pub(crate) use self::born::LineShape;
pub(crate) use self::hard_state::{Sudakov, Weighting};
pub(crate) use self::phase_space::PhaseSpace;
pub(crate) use self::warm_up::{Sample, warm_up};
