//! The grammar of a call of `process!`. Nothing here knows what the names mean.

use std::collections::HashMap;

use mops_process::spec::{Alternatives, Extra, Options, Part, Spec};
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::meta::ParseNestedMeta;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, Lit, LitInt, LitStr, Result, Token, Visibility};

syn::custom_keyword!(up);
syn::custom_keyword!(to);

/// One call of `process!`.
pub(crate) struct Invocation {
    /// The path of the core, as the calling crate sees it.
    pub core: TokenStream,
    pub header: Header,
    pub spec: Spec,
    pub spans: Spans,
}

/// All that precedes the spec: `#[process(name = "…", sqrt_s = …)] pub Name:`.
pub(crate) struct Header {
    /// The attributes other than `process`, which go on the type.
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    /// The name of the type.
    pub ident: Ident,
    pub options: Options,
}

/// Where the parts of a spec stand in the source.
#[derive(Default)]
pub(crate) struct Spans(HashMap<Part, Span>);

impl Spans {
    /// The span of a part. For the spec as a whole, it is that of the call.
    pub fn of(&self, part: Part) -> Span {
        self.0.get(&part).copied().unwrap_or_else(Span::call_site)
    }
}

impl Parse for Invocation {
    fn parse(input: ParseStream) -> Result<Self> {
        let mut core = TokenStream::new();
        while input.parse::<Option<Token![;]>>()?.is_none() {
            core.extend([input.parse::<TokenTree>()?]);
        }
        let header = input.parse()?;
        let bracketed = input.parse::<Option<Token![<]>>()?.is_some();
        let mut spans = Spans::default();
        let spec = spec(input, &mut spans)?;
        if bracketed {
            input.parse::<Token![>]>()?;
        }
        if !input.is_empty() {
            return Err(input.error("expected `->`, `+ up to N j` or the end of the process"));
        }
        Ok(Self { core, header, spec, spans })
    }
}

impl Parse for Header {
    fn parse(input: ParseStream) -> Result<Self> {
        let (ours, attributes): (Vec<_>, _) =
            input.call(Attribute::parse_outer)?.into_iter().partition(|a| a.path().is_ident("process"));
        let visibility = input.parse()?;
        let ident: Ident = if input.peek2(Token![:]) {
            let ident = input.parse()?;
            input.parse::<Token![:]>()?;
            ident
        } else {
            Ident::new("Process", Span::call_site())
        };
        let mut options = Options { name: Some(ident.to_string()), ..Options::default() };
        for attribute in ours {
            attribute.parse_nested_meta(|meta| option(&meta, &mut options))?;
        }
        Ok(Self { attributes, visibility, ident, options })
    }
}

/// Reads one `key = value` of `#[process(…)]`.
fn option(meta: &ParseNestedMeta, options: &mut Options) -> Result<()> {
    match meta.path.get_ident().map(Ident::to_string).as_deref() {
        Some("name") => options.name = Some(process_name(&meta.value()?.parse()?)?),
        Some("sqrt_s") => options.sqrt_s = Some(energy(&meta.value()?.parse()?)?),
        Some("mass_min") => options.mass_min = Some(energy(&meta.value()?.parse()?)?),
        Some("mass_max") => options.mass_max = Some(energy(&meta.value()?.parse()?)?),
        _ => return Err(meta.error("unknown option; a process takes `name`, `sqrt_s`, `mass_min` and `mass_max`")),
    }
    Ok(())
}

/// Reads the name of a process, which goes into cards and the names of folders as it is.
fn process_name(literal: &LitStr) -> Result<String> {
    Some(literal.value())
        .filter(|name| !name.trim().is_empty() && !name.contains(|c: char| c.is_control() || "\"\\".contains(c)))
        .ok_or_else(|| Error::new(literal.span(), "expected a name like \"pp-zh\", with no quotes or backslashes"))
}

fn energy(literal: &Lit) -> Result<f64> {
    let value: Option<f64> = match literal {
        Lit::Int(number) => number.base10_parse().ok(),
        Lit::Float(number) => number.base10_parse().ok(),
        _ => None,
    };
    value
        .filter(|value| value.is_finite() && *value > 0.0)
        .ok_or_else(|| Error::new(literal.span(), "expected a positive energy in GeV"))
}

/// Reads `stage -> stage -> … + up to N partons`.
fn spec(input: ParseStream, spans: &mut Spans) -> Result<Spec> {
    let mut stages = vec![stage(input, 0, spans)?];
    while stages.len() == 1 || input.peek(Token![->]) {
        arrow(input)?;
        stages.push(stage(input, stages.len(), spans)?);
    }
    let extra = at_separator(input).then(|| extra(input, spans)).transpose()?;
    Ok(Spec { stages, extra })
}

/// Reads the particles up to the next arrow. `stage` is the number of arrows before them.
fn stage(input: ParseStream, stage: usize, spans: &mut Spans) -> Result<Vec<Alternatives>> {
    let mut particles = Vec::new();
    while particles.is_empty() || input.peek(Ident) && !input.peek(up) {
        let mut names = Vec::new();
        while names.is_empty() || input.parse::<Option<Token![/]>>()?.is_some() {
            let part = Part::Name { stage, particle: particles.len(), alternative: names.len() };
            names.push(particle_name(input, part, spans)?);
        }
        particles.push(names);
    }
    Ok(particles)
}

/// Reads `+ up to N partons`.
fn extra(input: ParseStream, spans: &mut Spans) -> Result<Extra> {
    input.parse::<Token![+]>()?;
    input.parse::<up>()?;
    input.parse::<to>()?;
    let literal: LitInt = input.parse()?;
    spans.0.insert(Part::ExtraCount, literal.span());
    // A number that no `usize` holds is refused like any other that is out of range, with the limit of its process.
    let count = literal.base10_parse().unwrap_or(usize::MAX);
    Ok(Extra { count, partons: particle_name(input, Part::ExtraPartons, spans)? })
}

/// Reads a particle's name with its sign or tilde, and notes its span as that of `part`.
fn particle_name(input: ParseStream, part: Part, spans: &mut Spans) -> Result<String> {
    let ident: Ident = input.parse().map_err(|error| Error::new(error.span(), "expected a particle"))?;
    spans.0.insert(part, ident.span());
    let mut name = ident.to_string();
    let is_signed = input.peek(Token![+]) || input.peek(Token![-]) || input.peek(Token![~]);
    if is_signed && !at_separator(input) && !input.peek(Token![->]) {
        name += &input.parse::<TokenTree>()?.to_string();
    }
    Ok(name)
}

/// Whether `+ up` comes next. Tokens carry no white space, so only the `up` tells this `+` from a charge.
fn at_separator(input: ParseStream) -> bool {
    input.peek(Token![+]) && input.peek2(up)
}

fn arrow(input: ParseStream) -> Result<()> {
    input
        .parse::<Token![->]>()
        .map(drop)
        .map_err(|error| Error::new(error.span(), "expected `->`; a process reads `e+ e- -> Z -> q qbar + up to 3 j`"))
}
