//! The procedural macro behind `mops::process!`.
//!
//! A spec passes through one module per stage: `parse` reads it; `names`, `conservation`, `stages` and `process` check
//! it against the `model`; `channels` lists its flavours; `plan` derives their amplitudes from `currents` and `colour`;
//! `flows` lists the colour flows and their clusterings; and `expand` writes it all down as constant tables.

#[path = "../../mops-process/src/channels.rs"]
mod channels;
#[path = "../../mops-process/src/amplitude/colour.rs"]
mod colour;
#[path = "../../mops-process/src/process/conservation.rs"]
mod conservation;
#[path = "../../mops-process/src/amplitude/currents/mod.rs"]
mod currents;
mod expand;
#[path = "../../mops-process/src/flows/mod.rs"]
mod flows;
#[path = "../../mops-process/src/model.rs"]
mod model;
#[path = "../../mops-process/src/process/names.rs"]
mod names;
mod parse;
#[path = "../../mops-process/src/amplitude/pattern.rs"]
mod pattern;
#[path = "../../mops-process/src/amplitude/mod.rs"]
mod plan;
#[path = "../../mops-process/src/process/mod.rs"]
mod process;
#[path = "../../mops-process/src/amplitude/schedule.rs"]
mod schedule;
#[path = "../../mops-process/src/process/stages.rs"]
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
