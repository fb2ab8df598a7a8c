//! A spec, checked against the model.

use syn::{Error, Result};

use crate::model::{self, Id, Kind, Particle};
use crate::parse::{Name, Spec};

/// The core sizes its states for this many partons beyond the Born's.
const MAX_EXTRA: usize = 4;

pub(crate) struct Process {
    pub beams: [Id; 2],
    pub lepton: &'static Particle,
    pub bosons: Vec<&'static Particle>,
    /// The quarks that the bosons may couple to.
    pub quarks: Vec<Id>,
    pub max_extra: usize,
    /// Whether the extra partons may be quarks (`j`) or only gluons (`g`).
    pub extra_quarks: bool,
}

impl Process {
    pub fn check(spec: &Spec) -> Result<Self> {
        let (beams, lepton) = beams(&spec.beams)?;
        let bosons = bosons(&spec.bosons)?;
        let quarks = quarks(&spec.products)?;
        let (max_extra, extra_quarks) = spec.extra.as_ref().map_or(Ok((0, false)), extra)?;
        let process = Self { beams, lepton, bosons, quarks, max_extra, extra_quarks };
        if !process.bosons.iter().all(|boson| model::has_vertex(boson.id, beams[0], beams[1])) {
            let message = "no diagram: the beams must be a lepton and its antiparticle, as in `e+ e-`";
            return Err(Error::new(spec.beams[1].span, message));
        }
        Ok(process)
    }

    /// Whether the colourless system can turn into this quark and antiquark.
    pub fn couples_to(&self, quark: Id, antiquark: Id) -> bool {
        self.quarks.contains(&quark) && self.bosons.iter().any(|boson| model::has_vertex(boson.id, quark, antiquark))
    }
}

fn resolve(name: &Name) -> Result<(Id, &'static Particle)> {
    if let Some((_, id, particle)) = model::spellings().find(|&(text, ..)| text == name.text) {
        return Ok((id, particle));
    }
    let distance = |text: &&str| strsim::damerau_levenshtein(text, &name.text);
    let nearest = model::spellings().map(|(text, ..)| text).min_by_key(distance).unwrap_or_default();
    Err(Error::new(name.span, format!("unknown particle `{}`; the nearest known one is `{nearest}`", name.text)))
}

fn beams(names: &[Name]) -> Result<([Id; 2], &'static Particle)> {
    let not_leptons = |name: &Name| Error::new(name.span, "the beams must be two charged leptons, as in `e+ e-`");
    let lepton = |name: &Name| match resolve(name) {
        Ok((id, particle)) if particle.kind == Kind::Lepton => Ok((id, particle)),
        _ => Err(not_leptons(name)),
    };
    let [first, second] = names else { return Err(not_leptons(&names[0])) };
    let (id, particle) = lepton(first)?;
    Ok(([id, lepton(second)?.0], particle))
}

fn bosons(names: &[Name]) -> Result<Vec<&'static Particle>> {
    let mut bosons = Vec::new();
    for name in names {
        let (_, particle) = resolve(name)?;
        if !matches!(particle.kind, Kind::Vector(_)) {
            return Err(Error::new(name.span, "expected `Z`, `gamma` or `Z/gamma`"));
        }
        if bosons.contains(&particle) {
            return Err(Error::new(name.span, "this boson is named twice; remove one"));
        }
        bosons.push(particle);
    }
    Ok(bosons)
}

fn quarks(names: &[Name]) -> Result<Vec<Id>> {
    let not_a_pair = |name: &Name| {
        Error::new(name.span, "the products must be `q qbar`, or one quark and its antiquark, as in `b bbar`")
    };
    let [first, second] = names else { return Err(not_a_pair(&names[names.len() - 1])) };
    let light = ["q", "qbar", "q~"];
    match [first, second].map(|name| name.text.as_str()) {
        ["q", "qbar" | "q~"] | ["qbar" | "q~", "q"] => return Ok(model::QUARKS.collect()),
        texts if texts.iter().any(|text| light.contains(text)) => return Err(not_a_pair(second)),
        _ => {}
    }
    let (id, particle) = resolve(first)?;
    if particle.kind != Kind::Quark {
        return Err(not_a_pair(first));
    }
    if resolve(second)?.0 != -id {
        return Err(not_a_pair(second));
    }
    Ok(vec![particle.id])
}

fn extra((count, partons): &(syn::LitInt, Name)) -> Result<(usize, bool)> {
    let Some(max_extra) = count.base10_parse().ok().filter(|&count| count <= MAX_EXTRA) else {
        return Err(Error::new(count.span(), format!("at most {MAX_EXTRA} extra partons can be corrected")));
    };
    match partons.text.as_str() {
        "j" => Ok((max_extra, true)),
        "g" => Ok((max_extra, false)),
        _ => Err(Error::new(partons.span, "expected `j` (any light parton) or `g` (gluons only)")),
    }
}
