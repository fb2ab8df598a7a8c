//! How states with extra partons are sampled: a core process, and a sequence of branchings that adapts.

pub(super) mod choices;
pub(super) mod core_processes;
pub(super) mod routes;
mod stepwise;
