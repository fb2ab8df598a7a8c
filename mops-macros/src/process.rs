//! A spec, checked against the model.

use syn::{Error, Result};

use crate::model::{self, Id, Kind};
use crate::parse::{Name, Spec};

/// The core sizes its states for this many partons beyond the Born's, with lepton beams and with hadron beams.
const MAX_EXTRA: [usize; 2] = [4, 3];

pub(crate) struct Process {
    pub beams: [i32; 2],
    /// Whether the beams supply the Born's partons. Otherwise they are the colourless particles, and the partons go out.
    pub hadronic: bool,
    /// With their signs: those that turn into the colourless particles.
    pub bosons: Vec<Id>,
    /// The colourless particles, counted as outgoing, for each charge that they can have; a fermion comes first.
    pub colourless: Vec<Vec<Id>>,
    /// The quarks that the bosons may couple to.
    pub quarks: Vec<Id>,
    pub max_extra: usize,
    /// Whether the extra partons may be quarks (`j`) or only gluons (`g`).
    pub extra_quarks: bool,
}

impl Process {
    pub fn check(spec: &Spec) -> Result<Self> {
        let [first, second] = &spec.beams[..] else { return Err(bad_beams(&spec.beams[0])) };
        let bosons = bosons(&spec.bosons)?;
        let hadron = |name: &Name| model::HADRONS.iter().find(|(text, _)| *text == name.text).map(|&(_, id)| id);
        let (beams, hadronic, colourless, quarks) = if let Some(id) = hadron(first) {
            let beams = [id, hadron(second).ok_or_else(|| bad_beams(second))?];
            (beams, true, decay_products(spec, &bosons)?, model::QUARKS.collect())
        } else {
            let beams = [charged_lepton(first)?, charged_lepton(second)?];
            let outgoing = fermion_first(beams.map(|id| -id));
            if !bosons.iter().all(|&boson| model::has_vertex(boson, outgoing[0], outgoing[1])) {
                let message =
                    "no diagram: lepton beams must be a particle and its antiparticle, which meet in `Z` or `gamma`";
                return Err(Error::new(second.span, message));
            }
            (beams.map(i32::from), false, vec![outgoing], quarks(&spec.products, &spec.bosons[0])?)
        };
        let limit = MAX_EXTRA[usize::from(hadronic)];
        let (max_extra, extra_quarks) = spec.extra.as_ref().map_or(Ok((0, false)), |tail| extra(tail, limit))?;
        Ok(Self { beams, hadronic, bosons, colourless, quarks, max_extra, extra_quarks })
    }

    /// Whether the colourless system couples to gluons rather than to quarks.
    pub fn is_scalar(&self) -> bool {
        self.bosons.iter().any(|&boson| is_scalar(boson))
    }

    /// Whether this quark and antiquark, both outgoing, can meet in the colourless system.
    pub fn couples_to(&self, quark: Id, antiquark: Id) -> bool {
        self.quarks.contains(&quark)
            && self.bosons.iter().any(|&boson| model::has_vertex(model::conjugate(boson), quark, antiquark))
    }
}

fn is_scalar(id: Id) -> bool {
    model::by_id(id).is_some_and(|particle| particle.kind == Kind::Scalar)
}

/// The particles that a name stands for: one, or both charges if its sign is left out.
fn resolve(name: &Name) -> Result<Vec<(Id, Kind)>> {
    let spelled = |texts: &[String]| -> Vec<_> {
        let found = model::spellings().filter(|(text, ..)| texts.iter().any(|wanted| wanted == text));
        found.map(|(_, id, particle)| (id, particle.kind)).collect()
    };
    let text = &name.text;
    let readings = [spelled(std::slice::from_ref(text)), spelled(&[format!("{text}+"), format!("{text}-")])];
    readings.into_iter().find(|found| !found.is_empty()).ok_or_else(|| {
        let distance = |known: &&str| strsim::damerau_levenshtein(known, text);
        let nearest = model::spellings().map(|(known, ..)| known).min_by_key(distance).unwrap_or_default();
        Error::new(name.span, format!("unknown particle `{text}`; the nearest known one is `{nearest}`"))
    })
}

fn bad_beams(name: &Name) -> Error {
    Error::new(name.span, "the beams must be two charged leptons, as in `e+ e-`, or two of `p` and `pbar`")
}

fn charged_lepton(name: &Name) -> Result<Id> {
    match resolve(name).as_deref() {
        Ok(&[(id, Kind::Lepton)]) if model::charge(id) != 0 => Ok(id),
        _ => Err(bad_beams(name)),
    }
}

fn fermion_first([a, b]: [Id; 2]) -> Vec<Id> {
    vec![a.max(b), a.min(b)]
}

fn bosons(names: &[Name]) -> Result<Vec<Id>> {
    let mut bosons = Vec::new();
    for name in names {
        for (id, kind) in resolve(name)? {
            let mixes = names.len() > 1 && (kind == Kind::Scalar || model::charge(id) != 0);
            if mixes || !matches!(kind, Kind::Vector(_) | Kind::Scalar) {
                return Err(Error::new(name.span, "expected `Z`, `gamma`, `Z/gamma`, `W`, `W+`, `W-` or `H`"));
            }
            if bosons.contains(&id) {
                return Err(Error::new(name.span, "this boson is named twice; remove one"));
            }
            bosons.push(id);
        }
    }
    Ok(bosons)
}

/// What the bosons of a hadron collision become.
fn decay_products(spec: &Spec, bosons: &[Id]) -> Result<Vec<Vec<Id>>> {
    let last = spec.products.last().unwrap_or(&spec.bosons[0]);
    let not_leptons = |name: &Name| {
        Error::new(
            name.span,
            "with hadron beams this boson must decay to two leptons, as in `Z -> e+ e-` or `W -> e ve`",
        )
    };
    match (&spec.products[..], is_scalar(bosons[0])) {
        ([], true) => Ok(vec![bosons.to_vec()]),
        (_, true) => Err(Error::new(last.span, "the Higgs boson stays on shell; write `p p -> H`")),
        ([first, second], false) => {
            let leptons = |name: &Name, other: &Name| -> Result<Vec<Id>> {
                let found =
                    resolve(name).ok().filter(|found| found[0].1 == Kind::Lepton).ok_or_else(|| not_leptons(name))?;
                // Beside a lepton of either charge, a neutrino stands for its antiparticle too.
                let either = resolve(other).is_ok_and(|other| other.len() > 1) && model::charge(found[0].0) == 0;
                Ok(found.iter().flat_map(|&(id, _)| if either { vec![id, -id] } else { vec![id] }).collect())
            };
            let (firsts, seconds) = (leptons(first, second)?, leptons(second, first)?);
            let pairs = firsts.iter().flat_map(|&a| seconds.iter().map(move |&b| fermion_first([a, b])));
            let decays = |boson: Id, pair: &[Id]| model::has_vertex(boson, pair[0], pair[1]);
            let mut pairs: Vec<_> = pairs.filter(|pair| bosons.iter().any(|&boson| decays(boson, pair))).collect();
            pairs.dedup();
            if bosons.iter().all(|&boson| pairs.iter().any(|pair| decays(boson, pair))) {
                Ok(pairs)
            } else {
                Err(Error::new(second.span, "no diagram: not every boson named here can decay to these leptons"))
            }
        }
        _ => Err(not_leptons(last)),
    }
}

fn quarks(names: &[Name], boson: &Name) -> Result<Vec<Id>> {
    let not_a_pair = |name: &Name| {
        Error::new(name.span, "the boson must decay to `q qbar`, or to one quark and its antiquark, as in `b bbar`")
    };
    let [first, second] = names else { return Err(not_a_pair(names.last().unwrap_or(boson))) };
    let light = ["q", "qbar", "q~"];
    match [first, second].map(|name| name.text.as_str()) {
        ["q", "qbar" | "q~"] | ["qbar" | "q~", "q"] => return Ok(model::QUARKS.collect()),
        texts if texts.iter().any(|text| light.contains(text)) => return Err(not_a_pair(second)),
        _ => {}
    }
    let [(id, Kind::Quark)] = resolve(first)?[..] else { return Err(not_a_pair(first)) };
    if resolve(second)? == [(-id, Kind::Quark)] { Ok(vec![id.abs()]) } else { Err(not_a_pair(second)) }
}

fn extra((count, partons): &(syn::LitInt, Name), limit: usize) -> Result<(usize, bool)> {
    let Some(max_extra) = count.base10_parse().ok().filter(|&count| count <= limit) else {
        return Err(Error::new(
            count.span(),
            format!("at most {limit} extra partons can be corrected with these beams"),
        ));
    };
    match partons.text.as_str() {
        "j" => Ok((max_extra, true)),
        "g" => Ok((max_extra, false)),
        _ => Err(Error::new(partons.span, "expected `j` (any light parton) or `g` (gluons only)")),
    }
}
