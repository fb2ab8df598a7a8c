//! Prints the tables as a constant expression, in which `t` is the module `tables`.

use mops_process::tables::{
    Antenna, Boson, BosonLeg, Channel, Charges, Decay, Edge, End, Flavours, Flow, General, Plan, Programs, Step,
    Tables, Term, TopDecay,
};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, quote};

/// A value that can be written as a constant expression.
pub(crate) trait Expression {
    /// The expression that evaluates to this value.
    fn expression(&self) -> TokenStream;

    /// The expression for a reference to a slice of such values.
    fn slice_expression(items: &[Self]) -> TokenStream
    where
        Self: Sized,
    {
        let items = items.iter().map(Self::expression);
        quote!(&[#(#items),*])
    }
}

macro_rules! literals {
    ($($type:ty),*) => {$(
        impl Expression for $type {
            fn expression(&self) -> TokenStream {
                self.to_token_stream()
            }
        }
    )*};
}

literals!(bool, i8, i32, u16, u64, usize, f64, &str);

impl Expression for u8 {
    fn expression(&self) -> TokenStream {
        self.to_token_stream()
    }

    /// A byte string is one token, and so far quicker to compile than an array.
    fn slice_expression(items: &[Self]) -> TokenStream {
        Literal::byte_string(items).into_token_stream()
    }
}

impl<T: Expression> Expression for &[T] {
    fn expression(&self) -> TokenStream {
        T::slice_expression(self)
    }
}

impl<T: Expression, const N: usize> Expression for [T; N] {
    fn expression(&self) -> TokenStream {
        let items = self.iter().map(T::expression);
        quote!([#(#items),*])
    }
}

impl<A: Expression, B: Expression> Expression for (A, B) {
    fn expression(&self) -> TokenStream {
        let first = self.0.expression();
        let second = self.1.expression();
        quote!((#first, #second))
    }
}

impl<T: Expression> Expression for Option<T> {
    fn expression(&self) -> TokenStream {
        let some = |value| with_field(&quote!(::core::option::Option::Some), value);
        self.as_ref().map_or_else(|| quote!(::core::option::Option::None), some)
    }
}

impl Expression for Programs {
    fn expression(&self) -> TokenStream {
        quote!(t::Programs::new())
    }
}

impl Expression for &Plan {
    fn expression(&self) -> TokenStream {
        let plan = Plan::expression(self);
        quote!(&#plan)
    }
}

/// The expression `t::Path { a: …, b: … }`, from variables with the names of the fields.
macro_rules! with_fields {
    ($($path:ident)::+ { $($field:ident),* }) => {{
        let names = [$(quote!($field)),*];
        let values = [$(Expression::expression($field)),*];
        let path = quote!(t $(::$path)+);
        quote!(#path { #(#names: #values),* })
    }};
}

/// Lists the fields of each struct. If one is left out, this does not compile.
macro_rules! structs {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl Expression for $name {
            fn expression(&self) -> TokenStream {
                let Self { $($field),* } = self;
                with_fields!($name { $($field),* })
            }
        }
    )*};
}

structs! {
    Tables {
        name, spec, sqrt_s, mass_window, max_extra, extra_quarks, born_partons, beams, hadronic, colourless, boson_legs,
        general, flavours, quarks, channels, plans, programs, flows, codes, index
    }
    BosonLeg { bosons, end }
    General { electroweak_order, born_power, decays, massive, top_decays }
    TopDecay { top, modes }
    Decay { bosons, modes }
    Charges { thirds, halves }
    Channel { flavours, extra, colourless, plan }
    Plan { lines, lanes, sums, steps, slots, shared, helicities, orders, basis, colour, limit, program }
    Flavours { light, mixing }
    Term { slot, quark, right_handed, leading, factor }
    Flow { extra, plan, partial, legs, edges }
}

/// Lists the enums without fields, whose `Debug` prints the name of the variant.
macro_rules! plain_enums {
    ($($name:ident),*) => {$(
        impl Expression for $name {
            fn expression(&self) -> TokenStream {
                let variant = Ident::new(&format!("{self:?}"), Span::call_site());
                quote!(t::$name::#variant)
            }
        }
    )*};
}

plain_enums!(Antenna, Boson);

impl Expression for Edge {
    fn expression(&self) -> TokenStream {
        let Self { antenna, partons, parent, order } = self;
        let antenna = antenna.expression();
        // Edges are the bulk of the tables, so even this array is worth a byte string.
        let partons = u8::slice_expression(partons);
        let order = order.expression();
        quote!(t::Edge { antenna: #antenna, partons: *#partons, parent: #parent, order: #order })
    }
}

/// The expression `path(field)`.
fn with_field(path: &TokenStream, field: &impl Expression) -> TokenStream {
    let field = field.expression();
    quote!(#path(#field))
}

impl Expression for End {
    fn expression(&self) -> TokenStream {
        match self {
            Self::Partons => quote!(t::End::Partons),
            Self::OnShell => quote!(t::End::OnShell),
            Self::Leptons(charges) => with_field(&quote!(t::End::Leptons), charges),
        }
    }
}

impl Expression for Step {
    fn expression(&self) -> TokenStream {
        match self {
            Self::Spinor { leg, row } => with_fields!(Step::Spinor { leg, row }),
            Self::Polarisation { leg, lanes } => with_fields!(Step::Polarisation { leg, lanes }),
            Self::Fermion { momentum, row, antiquark, real, complex } => {
                with_fields!(Step::Fermion { momentum, row, antiquark, real, complex })
            }
            Self::Vector { momentum, real, pairs, triples, quartics } => {
                with_fields!(Step::Vector { momentum, real, pairs, triples, quartics })
            }
            Self::Negated(slot) => with_field(&quote!(t::Step::Negated), slot),
            Self::Field { momentum, vector, pairs } => with_fields!(Step::Field { momentum, vector, pairs }),
            Self::Scalar(terms) => with_field(&quote!(t::Step::Scalar), terms),
            Self::Product(terms) => with_field(&quote!(t::Step::Product), terms),
        }
    }
}
