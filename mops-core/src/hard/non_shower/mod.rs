//! How states with extra partons are sampled: a core process, and a sequence of branchings that adapts.

pub(super) mod choices;
pub(super) mod routes;
pub(super) mod seeds;
mod stepwise;
