//! Writes a derived process down as the constant tables of the core's `tables` module.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use crate::channels::{self, Channel};
use crate::colour;
use crate::currents::Node;
use crate::flows::{CrossedFlavour, Edge, Flow, Flows};
use crate::model::{self, Id, Kind};
use crate::parse::{Header, Invocation};
use crate::plan::{Plan, Term};
use crate::process::{BosonLeg, End, Process};

pub(crate) fn invocation(invocation: &Invocation) -> TokenStream {
    let Invocation { core, header: Header { attributes, visibility, ident, .. }, spec } = invocation;
    // A refused spec still yields the type, so that its one error is not followed by one for every use.
    let (max_extra, born_particles, tables) = match Process::check(spec) {
        Ok(process) => {
            (process.max_extra, process.born_partons + process.colourless[0].len(), tables(invocation, &process))
        }
        Err(error) => (4, 4, error.into_compile_error()),
    };
    let [max_extra, born_particles] = [max_extra, born_particles].map(|count| format_ident!("U{count}"));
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

fn tables(Invocation { header, spec, .. }: &Invocation, process: &Process) -> TokenStream {
    let (channels, plans) = channels::derive(process);
    let flows = Flows::derive(process, &channels, &plans);
    let name = header.name.clone().unwrap_or_else(|| header.ident.to_string());
    let spec = spec.to_string();
    let [sqrt_s, mass_min, mass_max] = header.energies.map(|energy| optional(energy.map(Literal::f64_unsuffixed)));
    let Process { beams, hadronic, born_partons, max_extra, extra_quarks, .. } = process;
    let beams = optional(beams.map(|[first, second]| quote!([#first, #second])));
    let colourless = process.colourless.iter().map(|particles| letters(particles));
    let boson_legs = process.boson_legs.iter().map(arm);
    let quarks = model::QUARKS.take(2).map(charges);
    let channels = channels.iter().map(channel);
    let plans = plans.iter().map(plan);
    let index = flows.index.values().copied().map(number);
    let codes = flows.index.keys().map(|spelling| code(spelling));
    let flows = flows.shared.iter().map(flow);
    quote! {
        t::Tables {
            name: #name,
            spec: #spec,
            sqrt_s: #sqrt_s,
            mass_window: [#mass_min, #mass_max],
            hadronic: #hadronic,
            extra_quarks: #extra_quarks,
            colourless: &[#(#colourless),*],
            max_extra: #max_extra,
            born_partons: #born_partons,
            beams: #beams,
            boson_legs: &[#(#boson_legs),*],
            quarks: [#(#quarks),*],
            channels: &[#(#channels),*],
            plans: &[#(#plans),*],
            flows: &[#(#flows),*],
            index: &[#(#index),*],
            codes: &[#(#codes),*],
        }
    }
}

/// See the core's `state::code`.
fn code(spelling: &[CrossedFlavour]) -> u64 {
    let bytes = spelling.iter().map(|&(id, incoming)| 2 * (id + 6).unsigned_abs() + u8::from(incoming));
    bytes.chain(std::iter::repeat(0)).take(8).fold(0, |code, byte| code << 8 | u64::from(byte))
}

/// Without a suffix, so that the compiler checks it against the width of the field.
fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn array(values: &[usize]) -> TokenStream {
    let values = values.iter().copied().map(number);
    quote!([#(#values),*])
}

/// A byte string is one token, and so far quicker to compile than an array.
fn bytes(positions: &[usize]) -> Literal {
    Literal::byte_string(
        &positions.iter().map(|&position| u8::try_from(position).unwrap_or(u8::MAX)).collect::<Vec<_>>(),
    )
}

fn arrays<const K: usize>(rows: &[[usize; K]]) -> TokenStream {
    slice(rows, |row| array(row))
}

fn slice<T>(items: &[T], write: impl Fn(&T) -> TokenStream) -> TokenStream {
    let items = items.iter().map(write);
    quote!(&[#(#items),*])
}

fn optional(value: Option<impl ToTokens>) -> TokenStream {
    value.map_or(quote!(::core::option::Option::None), |value| quote!(::core::option::Option::Some(#value)))
}

fn letters(letters: &[CrossedFlavour]) -> TokenStream {
    let letters = letters.iter().map(|(id, incoming)| quote!((#id, #incoming)));
    quote!(&[#(#letters),*])
}

fn charges(fermion: Id) -> TokenStream {
    let (thirds, halves) = model::by_id(fermion).map_or((0, 0), |particle| (particle.charge, particle.isospin));
    quote!(t::Charges { thirds: #thirds, halves: #halves })
}

fn arm(BosonLeg { bosons, end }: &BosonLeg) -> TokenStream {
    let bosons = bosons.iter().filter_map(|&id| model::by_id(id)).map(|boson| match boson.kind {
        Kind::Vector(variant) => format_ident!("{variant}"),
        _ => format_ident!("Higgs"),
    });
    let end = match *end {
        End::Partons => quote!(Partons),
        End::OnShell => quote!(OnShell),
        End::Leptons(fermion) => {
            let charges = charges(fermion);
            quote!(Leptons(#charges))
        }
    };
    quote!(t::BosonLeg { bosons: &[#(t::Boson::#bosons),*], end: t::End::#end })
}

fn channel(Channel { flavours, extra, colourless, plan }: &Channel) -> TokenStream {
    let [extra, colourless, plan] = [*extra, *colourless, *plan].map(number);
    quote!(t::Channel { flavours: &[#(#flavours),*], extra: #extra, colourless: #colourless, plan: #plan })
}

fn plan(plan: &Plan) -> TokenStream {
    let [lines, lanes, basis] = [plan.lines, plan.lanes, plan.basis].map(number);
    let (sums, slots, shared) = (arrays(&plan.sums), array(&plan.slots), array(&plan.shared));
    let steps = plan.steps.iter().map(step);
    let helicities = slice(&plan.helicities, |flows| slice(flows, |terms| slice(terms, term)));
    let orders = plan.flows.iter().map(|links| bytes(&colour::chains(links, plan.lines).concat()));
    let colour = &plan.colour;
    let limit = optional(plan.limit.as_deref().map(self::plan).map(|limit| quote!(&#limit)));
    quote! {
        t::Plan {
            lines: #lines,
            lanes: #lanes,
            sums: #sums,
            steps: &[#(#steps),*],
            slots: #slots,
            shared: #shared,
            helicities: #helicities,
            orders: &[#(#orders),*],
            basis: #basis,
            colour: &[#(#colour),*],
            limit: #limit,
        }
    }
}

fn step(node: &Node) -> TokenStream {
    match node {
        &Node::Spinor { leg, row } => {
            let leg = number(leg);
            quote!(t::Step::Spinor { leg: #leg, row: #row })
        }
        &Node::Polarisation { leg, lanes } => {
            let leg = number(leg);
            quote!(t::Step::Polarisation { leg: #leg, lanes: #lanes })
        }
        Node::Fermion { legs, row, antiquark, terms } => {
            let (momentum, real, complex) = (number(*legs), arrays(&terms[0]), arrays(&terms[1]));
            quote!(t::Step::Fermion { momentum: #momentum, row: #row, antiquark: #antiquark, real: #real, complex: #complex })
        }
        Node::Vector { legs, real, vertices } => {
            let momentum = optional(legs.map(number));
            let triples: Vec<_> = vertices.triples.iter().map(|&[(a, p), (b, q)]| [a, p, b, q]).collect();
            let (pairs, triples, quartics) = (arrays(&vertices.pairs), arrays(&triples), arrays(&vertices.quartics));
            quote!(t::Step::Vector { momentum: #momentum, real: #real, pairs: #pairs, triples: #triples, quartics: #quartics })
        }
        &Node::Negated(slot) => {
            let slot = number(slot);
            quote!(t::Step::Negated(#slot))
        }
        Node::Field { legs, vector, pairs } => {
            let (momentum, vector, pairs) = (number(*legs), number(*vector), arrays(pairs));
            quote!(t::Step::Field { momentum: #momentum, vector: #vector, pairs: #pairs })
        }
        Node::Scalar(terms) => {
            let terms = arrays(terms);
            quote!(t::Step::Scalar(#terms))
        }
        Node::Product(terms) => {
            let terms = arrays(terms);
            quote!(t::Step::Product(#terms))
        }
    }
}

fn term(&Term { slot, quark, right_handed, leading, factor }: &Term) -> TokenStream {
    let [slot, quark] = [slot, quark].map(number);
    quote! {
        t::Term { slot: #slot, quark: #quark, right_handed: #right_handed, leading: #leading, factor: #factor }
    }
}

fn flow(flow: &Flow) -> TokenStream {
    let [extra, plan, partial] = [flow.extra, flow.plan, flow.partial].map(number);
    let legs = bytes(&flow.legs);
    let edges = flow.edges.iter().map(edge);
    quote!(t::Flow { extra: #extra, plan: #plan, partial: #partial, legs: #legs, edges: &[#(#edges),*] })
}

fn edge(edge: &Edge) -> TokenStream {
    let [antenna_type, kind] = edge.antenna;
    let parents = match (kind, antenna_type) {
        ("QuarkQuark", _) => "QQEmit",
        ("QuarkGluon", _) => "QGEmit",
        ("GluonQuark", _) => "GQEmit",
        ("GluonGluon", _) => "GGEmit",
        ("Splitting", "FF") => "GXSplit",
        ("Splitting", _) => "XGSplit",
        ("QuarkFromGluon", _) => "QXConv",
        _ => "GXConv",
    };
    let antenna = format_ident!("{parents}{antenna_type}");
    let (partons, parent, order) = (bytes(&edge.partons), number(edge.parent), bytes(&edge.order));
    quote!(t::Edge { antenna: t::Antenna::#antenna, partons: *#partons, parent: #parent, order: #order })
}
