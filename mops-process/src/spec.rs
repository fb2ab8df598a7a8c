//! A process as its user wrote it, and what can be wrong with it. Names are plain text here, and have no meaning yet.

use std::fmt::{self, Display, Formatter};

/// A process such as `p p -> Z/gamma -> e+ e- + up to 3 j`, which is also how it prints.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spec {
    /// The particles before, between and after the arrows.
    pub stages: Vec<Vec<Alternatives>>,
    /// The decays in brackets.
    pub brackets: Vec<Bracket>,
    /// Whether `QCD=0` asks for the Born's purely electroweak diagrams.
    pub is_electroweak: bool,
    /// The extra partons that get a matrix element, if any do.
    pub extra: Option<Extra>,
}

/// The names of one particle of a spec, each with its sign or tilde. There are several if `/` joins them.
pub type Alternatives = Vec<String>;

/// The decay in `t (-> b e+ ve)`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bracket {
    /// The number of arrows before the particle that decays.
    pub stage: usize,
    /// The number of particles before it in its stage.
    pub particle: usize,
    /// The names of its products.
    pub products: Vec<String>,
}

/// The end of a spec: `+ up to 3 j`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Extra {
    /// The most extra partons.
    pub count: usize,
    /// `j` for any light parton, or `g` for gluons only.
    pub partons: String,
}

/// The name of a process and its defaults for run-card keys, which the tables pass on to the core unchecked.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    /// The name in cards and outputs. Without one, the spec is the name.
    pub name: Option<String>,
    /// The default of `sqrt_s`, in GeV.
    pub sqrt_s: Option<f64>,
    /// The default of `born.mass_min`, in GeV.
    pub mass_min: Option<f64>,
    /// The default of `born.mass_max`, in GeV.
    pub mass_max: Option<f64>,
    /// Whether the b quarks that the spec names have a mass. This one changes the tables.
    pub has_massive_bottom: bool,
}

/// The part of a spec that an [`Error`] concerns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// The spec as a whole.
    Whole,
    /// The name `spec.stages[stage][particle][alternative]`.
    Name {
        /// The number of arrows before the name.
        stage: usize,
        /// The number of particles before the name in its stage.
        particle: usize,
        /// The number of `/` before the name in its particle.
        alternative: usize,
    },
    /// The name `spec.brackets[bracket].products[product]`.
    Product {
        /// The number of brackets before that of the name.
        bracket: usize,
        /// The number of names before it in its bracket.
        product: usize,
    },
    /// The number in `+ up to 3 j`.
    ExtraCount,
    /// The name in `+ up to 3 j`.
    ExtraPartons,
    /// `QCD=0`.
    CouplingOrder,
    /// The token at this place, which breaks the grammar.
    Token(usize),
    /// No part by itself: the diagrams need what the model lacks.
    Model,
}

/// Why a spec is refused.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The part of the spec that is at fault.
    pub part: Part,
    /// What is wrong, and how to mend it.
    pub message: String,
}

/// A result that may refuse a spec.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(part: Part, message: impl Into<String>) -> Self {
        Self { part, message: message.into() }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl Display for Spec {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let mut stages: Vec<Vec<String>> =
            self.stages.iter().map(|particles| particles.iter().map(|names| names.join("/")).collect()).collect();
        for Bracket { stage, particle, products } in &self.brackets {
            if let Some(name) = stages.get_mut(*stage).and_then(|names| names.get_mut(*particle)) {
                *name = format!("{name} (-> {})", products.join(" "));
            }
        }
        f.write_str(&stages.iter().map(|names| names.join(" ")).collect::<Vec<_>>().join(" -> "))?;
        if self.is_electroweak {
            f.write_str(" QCD=0")?;
        }
        match &self.extra {
            Some(Extra { count, partons }) => write!(f, " + up to {count} {partons}"),
            None => Ok(()),
        }
    }
}
