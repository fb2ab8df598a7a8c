//! What a calculation is about: the process, its settings, and the points that a user supplies.

pub mod context;
mod decayed_tops;
pub(crate) mod library;
pub mod physics;
pub mod point;
