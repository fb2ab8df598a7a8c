//! Writes the type of a process, with its tables as a constant.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::expression::Expression;
use crate::parse::{Header, Invocation};

/// What the type of a process holds.
struct Contents {
    max_extra: usize,
    born_particles: usize,
    /// An expression for the tables, or the error that refuses the spec.
    tables: TokenStream,
}

impl Contents {
    fn of(Invocation { header, spec, spans, .. }: &Invocation) -> Self {
        match mops_process::build(spec, &header.options) {
            Ok(tables) => Self {
                max_extra: tables.max_extra,
                born_particles: tables.born_particles(),
                tables: tables.expression(),
            },
            // A refused spec still yields a type, so that its one error is not followed by one for every use.
            Err(error) => Self {
                max_extra: 4,
                born_particles: 4,
                tables: syn::Error::new(spans.of(error.part), error).into_compile_error(),
            },
        }
    }
}

pub(crate) fn invocation(invocation: &Invocation) -> TokenStream {
    let Invocation { core, header: Header { attributes, visibility, ident, .. }, spec, .. } = invocation;
    let Contents { max_extra, born_particles, tables } = Contents::of(invocation);
    let max_extra = format_ident!("U{max_extra}");
    let born_particles = format_ident!("U{born_particles}");
    let doc = format!("The process `{spec}`.");
    quote! {
        #[doc = #doc]
        ///
        #(#attributes)*
        #[derive(Clone, Copy, Debug)]
        #visibility struct #ident;

        impl #core::Process for #ident {
            type MaxExtra = #core::typenum::#max_extra;

            fn tables() -> &'static #core::tables::Tables {
                use #core::tables as t;
                static TABLES: t::Tables = { #tables };
                &TABLES
            }
        }

        impl #core::BornParticles for #ident {
            type Count = #core::typenum::#born_particles;
        }
    }
}
