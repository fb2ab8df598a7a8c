//! How states with extra partons are sampled: a core process, and a sequence of branchings that adapts.

pub(super) mod brancher_choice;
pub(super) mod core_processes;
mod factorised;
pub(super) mod multichannel;
