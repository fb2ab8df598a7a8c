//! The grammar of a spec. Nothing here knows what the names mean.

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, Lit, LitInt, LitStr, Result, Token, Visibility};

syn::custom_keyword!(up);
syn::custom_keyword!(to);

/// The options that give an energy in GeV.
const ENERGIES: [&str; 3] = ["sqrt_s", "mass_min", "mass_max"];

/// One call of `process!`.
pub(crate) struct Invocation {
    /// The path of the core, as the calling crate sees it.
    pub core: TokenStream,
    pub header: Header,
    pub spec: Spec,
}

/// All that precedes the spec: `#[process(name = "…", sqrt_s = …)] pub Name:`.
pub(crate) struct Header {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub ident: Ident,
    pub name: Option<String>,
    /// Defaults of run-card keys, in the order of [`ENERGIES`].
    pub energies: [Option<f64>; ENERGIES.len()],
}

/// `stage -> stage -> … + up to N partons`.
pub(crate) struct Spec {
    /// At least two, none empty.
    pub stages: Vec<Vec<Alternatives>>,
    pub extra: Option<(LitInt, Name)>,
}

/// Names joined by `/`.
pub(crate) type Alternatives = Vec<Name>;

/// A particle's name with its sign or tilde.
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

impl Parse for Invocation {
    fn parse(input: ParseStream) -> Result<Self> {
        let mut core = TokenStream::new();
        while input.parse::<Option<Token![;]>>()?.is_none() {
            core.extend([input.parse::<TokenTree>()?]);
        }
        let header = input.parse()?;
        let bracketed = input.parse::<Option<Token![<]>>()?.is_some();
        let spec = input.parse()?;
        if bracketed {
            input.parse::<Token![>]>()?;
        }
        if !input.is_empty() {
            return Err(input.error("expected `->`, `+ up to N j` or the end of the process"));
        }
        Ok(Self { core, header, spec })
    }
}

impl Parse for Header {
    fn parse(input: ParseStream) -> Result<Self> {
        let (options, attributes): (Vec<_>, _) =
            input.call(Attribute::parse_outer)?.into_iter().partition(|a| a.path().is_ident("process"));
        let visibility = input.parse()?;
        let ident = if input.peek2(Token![:]) {
            let ident = input.parse()?;
            input.parse::<Token![:]>()?;
            ident
        } else {
            Ident::new("Process", Span::call_site())
        };
        let mut header = Self { attributes, visibility, ident, name: None, energies: [None; _] };
        for attribute in options {
            attribute.parse_nested_meta(|option| {
                if option.path.is_ident("name") {
                    header.name = Some(name(&option.value()?.parse()?)?);
                } else if let Some(n) = ENERGIES.iter().position(|name| option.path.is_ident(name)) {
                    header.energies[n] = Some(energy(&option.value()?.parse()?)?);
                } else {
                    return Err(
                        option.error("unknown option; a process takes `name`, `sqrt_s`, `mass_min` and `mass_max`")
                    );
                }
                Ok(())
            })?;
        }
        Ok(header)
    }
}

/// A name goes into cards and the names of folders as it is.
fn name(literal: &LitStr) -> Result<String> {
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

impl Parse for Spec {
    fn parse(input: ParseStream) -> Result<Self> {
        let mut stages = vec![stage(input)?];
        while stages.len() == 1 || input.peek(Token![->]) {
            arrow(input)?;
            stages.push(stage(input)?);
        }
        let extra = if at_separator(input) {
            input.parse::<Token![+]>()?;
            input.parse::<up>()?;
            input.parse::<to>()?;
            Some((input.parse()?, input.parse()?))
        } else {
            None
        };
        Ok(Self { stages, extra })
    }
}

impl Parse for Name {
    fn parse(input: ParseStream) -> Result<Self> {
        let ident: Ident = input.parse().map_err(|error| Error::new(error.span(), "expected a particle"))?;
        let mut text = ident.to_string();
        let signed = input.peek(Token![+]) || input.peek(Token![-]) || input.peek(Token![~]);
        if signed && !at_separator(input) && !input.peek(Token![->]) {
            text += &input.parse::<TokenTree>()?.to_string();
        }
        Ok(Self { text, span: ident.span() })
    }
}

/// Tokens carry no white space, so only the `up` after it tells the separating `+` from a charge.
fn at_separator(input: ParseStream) -> bool {
    input.peek(Token![+]) && input.peek2(up)
}

fn stage(input: ParseStream) -> Result<Vec<Alternatives>> {
    let mut stage = Vec::new();
    while stage.is_empty() || input.peek(Ident) && !input.peek(up) {
        let mut names = vec![input.parse()?];
        while input.parse::<Option<Token![/]>>()?.is_some() {
            names.push(input.parse()?);
        }
        stage.push(names);
    }
    Ok(stage)
}

fn arrow(input: ParseStream) -> Result<()> {
    input
        .parse::<Token![->]>()
        .map(drop)
        .map_err(|error| Error::new(error.span(), "expected `->`; a process reads `e+ e- -> Z -> q qbar + up to 3 j`"))
}

impl std::fmt::Display for Spec {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let term = |names: &Alternatives| names.iter().map(|name| name.text.as_str()).collect::<Vec<_>>().join("/");
        let stages = self.stages.iter().map(|stage| stage.iter().map(term).collect::<Vec<_>>().join(" "));
        write!(f, "{}", stages.collect::<Vec<_>>().join(" -> "))?;
        match &self.extra {
            Some((count, partons)) => write!(f, " + up to {count} {}", partons.text),
            None => Ok(()),
        }
    }
}
