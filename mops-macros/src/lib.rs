//! The procedural macro behind `mops::process!`. It holds syntax only, and `mops-process` has the physics.
//!
//! `parse` reads the tokens into a spec, and notes the span of each part. `expand` has the tables built, and writes the
//! type of the process, or an error at the span of the part at fault. `expression` prints the tables as tokens.

mod expand;
mod expression;
mod parse;

/// Expands `path::to::core; spec`. Use `mops::process!`, which supplies the path.
#[proc_macro]
pub fn derive_process(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    match syn::parse::<parse::Invocation>(input) {
        Ok(invocation) => expand::invocation(&invocation),
        Err(error) => error.into_compile_error(),
    }
    .into()
}
