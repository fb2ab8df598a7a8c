//! The Rust interface, with processes defined as a user's crate would.

mod amplitudes;
mod closure;
mod cross_sections;
mod events;
mod jet_rates;
mod support;
