//! What the names in a spec stand for.

use proc_macro2::Span;
use syn::{Error, Result};

use crate::model::{self, GLUON, Id, Kind};
use crate::parse::{Alternatives, Name};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    Hadron(i32),
    Parton,
    Lepton,
    Boson,
}

/// One place in a spec, with every particle that can fill it. A hadron stands for its partons.
#[derive(Clone)]
pub(crate) struct Term {
    pub class: Class,
    pub ids: Vec<Id>,
    pub text: String,
    pub span: Span,
}

impl Term {
    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        Error::new(self.span, message)
    }

    pub fn is_hadron(&self) -> bool {
        matches!(self.class, Class::Hadron(_))
    }

    pub fn is(&self, id: Id) -> bool {
        self.ids == [id]
    }
}

/// The terms between two arrows.
pub(crate) fn stage(stage: &[Alternatives]) -> Result<Vec<Term>> {
    let mut terms = stage.iter().map(|names| term(names)).collect::<Result<Vec<_>>>()?;
    // Beside a lepton of either charge, a neutrino stands for its antiparticle too.
    if terms.iter().any(|term| term.class == Class::Lepton && term.ids.len() > 1) {
        for term in terms.iter_mut().filter(|term| term.class == Class::Lepton && model::charge(term.ids[0]) == 0) {
            term.ids.push(-term.ids[0]);
        }
    }
    Ok(terms)
}

fn term(names: &[Name]) -> Result<Term> {
    let mut term = resolve(&names[0])?;
    for name in &names[1..] {
        let other = resolve(name)?;
        if let Some(odd) = [&term, &other].into_iter().find(|term| !matches!(term.ids[0], model::PHOTON | model::Z)) {
            return Err(odd.error("`/` means either, and joins only `Z` and `gamma`, as in `Z/gamma`"));
        }
        if term.ids.contains(&other.ids[0]) {
            return Err(other.error("this boson is named twice; remove one"));
        }
        term.ids.extend(other.ids);
        term.text = format!("{}/{}", term.text, other.text);
    }
    Ok(term)
}

/// Every spelling, with its class and its particles.
fn vocabulary() -> Vec<(&'static str, Class, Vec<Id>)> {
    let (quarks, antiquarks): (Vec<Id>, Vec<Id>) = model::QUARKS.map(|quark| (quark, -quark)).unzip();
    let partons = [&quarks[..], &antiquarks, &[GLUON]].concat();
    let particles = model::spellings().map(|(text, id, particle)| match particle.kind {
        Kind::Quark | Kind::Gluon => (text, Class::Parton, vec![id]),
        Kind::Lepton => (text, Class::Lepton, vec![id]),
        Kind::Vector(_) | Kind::Scalar => (text, Class::Boson, vec![id]),
    });
    let hadrons = model::HADRONS.map(|(text, code)| (text, Class::Hadron(code), partons.clone()));
    let sets = [("j", partons), ("q", quarks), ("qbar", antiquarks.clone()), ("q~", antiquarks)];
    particles.chain(hadrons).chain(sets.map(|(text, ids)| (text, Class::Parton, ids))).collect()
}

/// A name whose sign is left out stands for both charges.
fn resolve(Name { text, span }: &Name) -> Result<Term> {
    if model::TOP.contains(&text.as_str()) {
        return Err(Error::new(*span, "mops has no top quarks: its partons are massless, the gluon and `d u s c b`"));
    }
    let vocabulary = vocabulary();
    for readings in [vec![text.clone()], vec![format!("{text}+"), format!("{text}-")]] {
        let found = || vocabulary.iter().filter(|(known, ..)| readings.iter().any(|reading| reading == known));
        if let Some(&(_, class, _)) = found().next() {
            let ids = found().flat_map(|(.., ids)| ids.clone()).collect();
            return Ok(Term { class, ids, text: text.clone(), span: *span });
        }
    }
    let closeness = |known: &str| {
        let [a, b] = [known, text].map(str::to_lowercase);
        strsim::jaro_winkler(&a, &b) + strsim::normalized_damerau_levenshtein(&a, &b)
    };
    let known = vocabulary.iter().rev().map(|(known, ..)| *known);
    let nearest = known.max_by(|a, b| closeness(a).total_cmp(&closeness(b))).unwrap_or_default();
    Err(Error::new(*span, format!("unknown particle `{text}`; the nearest known one is `{nearest}`")))
}
