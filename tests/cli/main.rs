//! The `mops` command, as users call it. Ignored tests need long statistics, and make up the validation.

#![cfg(feature = "library")]

mod analyses;
mod card;
mod closure;
mod explain;
mod files;
mod foreign_events;
mod foreign_readers;
mod general_borns;
mod input;
mod leptons;
mod me;
mod normalisation;
mod pdf;
mod pdf_weights;
mod peers;
mod plot;
mod resume;
mod run;
mod schemes;
mod shapes;
mod shards;
mod slices;
mod specs;
mod stored;
mod submit;
mod support;
#[path = "../common/tilted_set.rs"]
mod tilted_set;
mod tops;
mod tune;
mod warm_up;
mod weights;
