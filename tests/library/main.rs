//! The Rust interface, with processes defined as a user's crate would.

mod amplitudes;
mod closure;
mod cross_sections;
mod events;
mod examples;
mod histories;
mod jet_rates;
mod keys;
mod leptons;
mod matrix_elements;
mod own_pdf;
mod samples;
mod support;
