//! The jobs that the core does for its callers: generating events, the closure test, and explaining a state.

pub mod closure;
pub mod engine;
pub mod explain;
pub(crate) mod generator;
pub mod tally;
pub(crate) mod tree_level;
