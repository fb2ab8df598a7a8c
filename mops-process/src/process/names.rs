//! What the names in a spec stand for.

use crate::model::{self, Species};
use crate::spec::{Alternatives, Error, Part, Result, Spec};
use crate::tables::{BOTTOM, Flavours, GLUON, Id, TOP};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Class {
    /// A beam hadron, with its PDG code.
    Hadron(i32),
    Parton,
    Lepton,
    Boson,
}

/// One particle of a spec, such as `q`, `W` or `Z/gamma`, with all that it can be. A hadron stands for its partons.
#[derive(Clone)]
pub(crate) struct Multiparticle {
    pub class: Class,
    pub ids: Vec<Id>,
    /// The name as the spec has it.
    pub text: String,
    /// The place of its first name in the spec.
    pub part: Part,
    /// Whether it is one quark or antiquark with a mass.
    pub is_massive: bool,
}

impl Multiparticle {
    /// An error that points at this particle.
    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::new(self.part, message)
    }

    pub fn is_hadron(&self) -> bool {
        matches!(self.class, Class::Hadron(_))
    }

    /// Whether it stands for this one particle and no other.
    pub fn is(&self, id: Id) -> bool {
        self.ids == [id]
    }
}

/// The particles of each stage of a spec. There are at least two stages, and none is empty.
pub(crate) fn resolve(spec: &Spec, flavours: Flavours, has_massive_bottom: bool) -> Result<Vec<Vec<Multiparticle>>> {
    let has_gap = |stage: &Vec<Alternatives>| stage.is_empty() || stage.iter().any(Vec::is_empty);
    if spec.stages.len() < 2 || spec.stages.iter().any(has_gap) {
        return Err(Error::new(Part::Whole, "a process has an arrow, and particles on both sides of every arrow"));
    }
    let vocabulary = vocabulary(flavours, has_massive_bottom);
    spec.stages.iter().enumerate().map(|(stage, particles)| resolve_stage(stage, particles, &vocabulary)).collect()
}

/// The products of the decay in the bracket with this number.
pub(crate) fn resolve_products(spec: &Spec, bracket: usize, flavours: Flavours) -> Result<Vec<Multiparticle>> {
    let vocabulary = vocabulary(flavours, false);
    let names = spec.brackets[bracket].products.iter().enumerate();
    let resolved = names.map(|(product, name)| resolve_name(name, Part::Product { bracket, product }, &vocabulary));
    resolved.collect::<Result<_>>().map(with_antineutrinos)
}

fn resolve_stage(stage: usize, particles: &[Alternatives], vocabulary: &[Word]) -> Result<Vec<Multiparticle>> {
    let resolved =
        particles.iter().enumerate().map(|(particle, names)| resolve_alternatives(stage, particle, names, vocabulary));
    resolved.collect::<Result<_>>().map(with_antineutrinos)
}

/// Beside a lepton of either charge, a neutrino stands for its antiparticle too.
fn with_antineutrinos(mut resolved: Vec<Multiparticle>) -> Vec<Multiparticle> {
    if resolved.iter().any(|particle| particle.class == Class::Lepton && particle.ids.len() > 1) {
        for particle in &mut resolved {
            if particle.class == Class::Lepton && model::charge(particle.ids[0]) == 0 {
                particle.ids.push(-particle.ids[0]);
            }
        }
    }
    resolved
}

/// Joins names like `Z/gamma` into one multiparticle.
fn resolve_alternatives(stage: usize, particle: usize, names: &[String], vocabulary: &[Word]) -> Result<Multiparticle> {
    let nth =
        |alternative: usize| resolve_name(&names[alternative], Part::Name { stage, particle, alternative }, vocabulary);
    let mut joined = nth(0)?;
    for alternative in 1..names.len() {
        let other = nth(alternative)?;
        if let Some(odd) = [&joined, &other].into_iter().find(|one| !matches!(one.ids[0], model::PHOTON | model::Z)) {
            return Err(odd.error("`/` means either, and joins only `Z` and `gamma`, as in `Z/gamma`"));
        }
        if joined.ids.contains(&other.ids[0]) {
            return Err(other.error("this boson is named twice; remove one"));
        }
        joined.ids.extend(other.ids);
        joined.text = format!("{}/{}", joined.text, other.text);
    }
    Ok(joined)
}

/// Looks up one name. A name whose sign is left out, such as `W`, stands for both charges.
fn resolve_name(text: &str, part: Part, vocabulary: &[Word]) -> Result<Multiparticle> {
    for signs in [&[""][..], &["+", "-"]] {
        let matches = |word: &&Word| word.name.strip_prefix(text).is_some_and(|rest| signs.contains(&rest));
        let found: Vec<&Word> = vocabulary.iter().filter(matches).collect();
        if let Some(first) = found.first() {
            let ids = found.iter().flat_map(|word| &word.ids).copied().collect();
            return Ok(Multiparticle {
                class: first.class,
                ids,
                text: text.to_owned(),
                part,
                is_massive: first.is_massive,
            });
        }
    }
    let nearest = nearest_name(text, vocabulary);
    Err(Error::new(part, format!("unknown particle `{text}`; the nearest known one is `{nearest}`")))
}

/// A name that a spec may use, and its meaning.
struct Word {
    name: &'static str,
    class: Class,
    ids: Vec<Id>,
    is_massive: bool,
}

/// The names of the particles, of the hadrons, and of the sets of partons.
fn vocabulary(flavours: Flavours, has_massive_bottom: bool) -> Vec<Word> {
    let quarks: Vec<Id> = model::quarks().filter(|&quark| flavours.is_light(quark)).collect();
    let antiquarks: Vec<Id> = quarks.iter().copied().map(model::conjugate).collect();
    let partons = [&quarks[..], &antiquarks, &[GLUON]].concat();
    let particles = model::names().map(|(name, id, species)| {
        let class = match species {
            Species::Quark | Species::Gluon => Class::Parton,
            Species::Lepton => Class::Lepton,
            Species::Boson(_) => Class::Boson,
        };
        Word { name, class, ids: vec![id], is_massive: id.abs() == TOP || id.abs() == BOTTOM && has_massive_bottom }
    });
    let hadrons = model::HADRONS.map(|(name, code)| Word {
        name,
        class: Class::Hadron(code),
        ids: partons.clone(),
        is_massive: false,
    });
    let sets = [("j", partons), ("q", quarks), ("qbar", antiquarks.clone()), ("q~", antiquarks)];
    particles
        .chain(hadrons)
        .chain(sets.map(|(name, ids)| Word { name, class: Class::Parton, ids, is_massive: false }))
        .collect()
}

/// The known name that is most like a misspelt one. Of equally close names it is the first.
fn nearest_name(text: &str, vocabulary: &[Word]) -> &'static str {
    let closeness = |known: &str| {
        let [a, b] = [known, text].map(str::to_lowercase);
        strsim::jaro_winkler(&a, &b) + strsim::normalized_damerau_levenshtein(&a, &b)
    };
    let known = vocabulary.iter().rev().map(|word| word.name);
    known.max_by(|a, b| closeness(a).total_cmp(&closeness(b))).unwrap_or_default()
}
