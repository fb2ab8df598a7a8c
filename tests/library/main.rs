//! The Rust interface, with processes defined as a user's crate would.

mod amplitudes;
mod closure;
mod cross_sections;
mod cuts;
mod events;
mod examples;
mod histories;
mod jet_rates;
mod keys;
mod leptons;
mod matrix_elements;
mod own_pdf;
mod pdf_weights;
mod samples;
mod support;
#[path = "../common/tilted_set.rs"]
mod tilted_set;
