//! The grammar of a call of `process!`. The spec itself is read by `mops-process`, as one at the shell is.

use mops_process::spec::{Options, Part, Spec};
use mops_process::syntax::{self, Places};
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::meta::ParseNestedMeta;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, Lit, LitInt, LitStr, Result, Token, Visibility};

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
pub(crate) struct Spans {
    places: Places,
    of_tokens: Vec<Span>,
}

impl Spans {
    /// The span of a part. For the spec as a whole, it is that of the call.
    pub fn of(&self, part: Part) -> Span {
        self.places.of(part).and_then(|token| self.of_tokens.get(token)).copied().unwrap_or_else(Span::call_site)
    }
}

impl Parse for Invocation {
    fn parse(input: ParseStream) -> Result<Self> {
        let mut core = TokenStream::new();
        while input.parse::<Option<Token![;]>>()?.is_none() {
            core.extend([input.parse::<TokenTree>()?]);
        }
        let header = input.parse()?;
        let (tokens, of_tokens) = tokens(input)?;
        let mut spans = Spans { places: Places::default(), of_tokens };
        let spec =
            syntax::parse(&tokens, &mut spans.places).map_err(|error| Error::new(spans.of(error.part), error))?;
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

/// The rest of the call as tokens of a spec, and the span of each.
fn tokens(input: ParseStream) -> Result<(Vec<syntax::Token>, Vec<Span>)> {
    let mut found = (Vec::new(), Vec::new());
    while !input.is_empty() {
        if input.peek(syn::token::Paren) {
            let inside;
            let brackets = syn::parenthesized!(inside in input).span;
            let (inner, spans) = tokens(&inside)?;
            found.0.extend([&[syntax::Token::Sign('(')], &inner[..], &[syntax::Token::Sign(')')]].concat());
            found.1.extend([&[brackets.open()], &spans[..], &[brackets.close()]].concat());
            continue;
        }
        found.1.push(input.span());
        found.0.push(if input.parse::<Option<Token![->]>>()?.is_some() {
            syntax::Token::Arrow
        } else if let Some(number) = input.parse::<Option<LitInt>>()? {
            syntax::Token::Number(number.base10_digits().to_owned())
        } else if let Some(word) = input.parse::<Option<Ident>>()? {
            syntax::Token::Word(word.to_string())
        } else {
            syntax::Token::Sign(input.parse::<TokenTree>()?.to_string().chars().next().unwrap_or_default())
        });
    }
    Ok(found)
}
