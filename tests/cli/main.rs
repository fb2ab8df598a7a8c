//! The `mops` command, as users call it. Ignored tests need long statistics, and make up the validation.

#![cfg(feature = "library")]

mod card;
mod closure;
mod explain;
mod me;
mod pdf;
mod peers;
mod run;
mod support;
