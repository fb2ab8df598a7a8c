//! All that follows from a process without any momenta. It connects the crates of mops, and may change in any release.

pub mod tables;
