//! The procedural macro behind `mops::process!`.
//!
//! A spec passes through one module per stage: `parse` reads it; `names`, `conservation`, `stages` and `process` check
//! it against the `model`; `channels` lists its flavours; `plan` derives their amplitudes from `currents` and `colour`;
//! `flows` lists the colour flows and their clusterings; and `expand` writes it all down as constant tables.

mod channels;
mod colour;
mod conservation;
mod currents;
mod expand;
mod flows;
mod model;
mod names;
mod parse;
mod pattern;
mod plan;
mod process;
mod schedule;
mod stages;

/// Expands `path::to::core; spec`. Use `mops::process!`, which supplies the path.
#[proc_macro]
pub fn derive_process(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    match syn::parse::<parse::Invocation>(input) {
        Ok(invocation) => expand::invocation(&invocation),
        Err(error) => error.into_compile_error(),
    }
    .into()
}
