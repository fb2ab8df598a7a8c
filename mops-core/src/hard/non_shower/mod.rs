//! How states with extra partons are sampled: a core process, and then a sequence of branchings whose density adapts.
//!
//! Read `channel` first. A [route](super::route) turns what these modules draw into momenta.

pub(super) mod brancher_choice;
pub(super) mod channel;
pub(super) mod core_processes;
mod factorised;
pub(super) mod multichannel;
