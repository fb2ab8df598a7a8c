//! A spec, checked against the model.

use syn::{Error, Result};

use crate::flows::CrossedFlavour;
use crate::model::{self, HIGGS, Id, PHOTON};
use crate::names::{Class, Term};
use crate::parse::Spec;
use crate::pattern::Anchor;
use crate::stages::{Resonance, Stages, readings};

/// The core sizes its states for this many partons, incoming ones included.
const MAX_PARTONS: usize = 6;

/// Where a boson's line ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum End {
    Partons,
    OnShell,
    /// With the fermion of the pair.
    Leptons(Id),
}

/// See the core's `tables::BosonLeg`.
#[derive(Clone)]
pub(crate) struct BosonLeg {
    pub bosons: Vec<Id>,
    pub end: End,
}

pub(crate) struct Process {
    /// None for a decay at rest.
    pub beams: Option<[i32; 2]>,
    /// Whether the beams supply two of the Born's partons.
    pub hadronic: bool,
    pub boson_legs: Vec<BosonLeg>,
    /// The particles at the ends of the arms, counted as outgoing, for each charge that they can have.
    pub colourless: Vec<Vec<CrossedFlavour>>,
    /// The quark pairs that a boson decays to; `None` if it is made from any.
    pub pairs: Option<Vec<[Id; 2]>>,
    pub born_partons: usize,
    pub max_extra: usize,
    /// Whether the extra partons may be quarks (`j`) or only gluons (`g`).
    pub extra_quarks: bool,
}

impl Process {
    pub fn check(spec: &Spec) -> Result<Self> {
        let Stages { beams, resonances, jets } = Stages::read(spec)?;
        let hadronic = beams.as_ref().is_some_and(|beams| beams[0].is_hadron());
        let pairs = parton_pairs(&resonances, hadronic)?;
        let born_partons = 2 + jets.len();
        if let Some(jet) = jets.get(MAX_PARTONS - 2) {
            return Err(jet.error(format!("a hadron collision has at most {} outgoing partons", MAX_PARTONS - 2)));
        }
        let (max_extra, extra_quarks) = extra(spec, MAX_PARTONS - born_partons)?;

        let (mut boson_legs, mut colourless) = (Vec::new(), Vec::new());
        if let Some(Resonance { boson, .. }) = resonances.first() {
            if beams.is_none() && boson.ids.contains(&PHOTON) {
                return Err(boson.error("a photon has no rest frame; make it from beams, as in `e+ e- -> gamma`"));
            }
            // Bosons of one charge interfere; those of two make two sets of particles.
            for same_charge in boson.ids.chunk_by(|&a, &b| model::charge(a) == model::charge(b)) {
                if let Some((found, particles)) = skeleton(same_charge, beams.as_ref(), &resonances) {
                    boson_legs = found;
                    colourless.push(particles);
                }
            }
            let Some(particles) = colourless.first() else {
                return Err(boson.error(if boson.is(HIGGS) {
                    "no diagram: of the leptons, only `tau+ tau-` couple to the Higgs boson"
                } else {
                    "no diagram: the beams cannot make this boson"
                }));
            };
            if (1..particles.len()).any(|n| particles[..n].contains(&particles[n])) {
                return Err(boson.error("mops lacks the interference of identical leptons; pick two flavours"));
            }
        } else {
            colourless.push(Vec::new());
        }
        let code = |beam: Term| if let Class::Hadron(code) = beam.class { code } else { beam.ids[0].into() };
        let beams = beams.map(|beams| beams.map(code));
        Ok(Self { beams, hadronic, boson_legs, colourless, pairs, born_partons, max_extra, extra_quarks })
    }

    fn on_partons(&self) -> &[Id] {
        self.boson_legs.iter().find(|arm| arm.end == End::Partons).map_or(&[], |arm| &arm.bosons)
    }

    /// The Higgs-gluon vertex enters only where the Higgs boson itself meets the partons.
    pub fn anchor(&self) -> Anchor {
        match self.on_partons() {
            [] => Anchor::Nothing,
            [HIGGS] => Anchor::Scalar,
            _ => Anchor::Vector,
        }
    }

    /// Whether this quark and antiquark, both outgoing, can meet in the colourless system.
    pub fn couples_to(&self, quark: Id, antiquark: Id) -> bool {
        let mut bosons = self.on_partons().iter().flat_map(|&boson| [boson, model::conjugate(boson)]);
        bosons.any(|boson| model::has_vertex(boson, quark, antiquark))
            && self.pairs.as_ref().is_none_or(|pairs| pairs.contains(&[quark, antiquark]))
    }
}

/// The pairs of partons that a boson decays to. Exactly one boson does so, unless the beams are hadrons.
fn parton_pairs(resonances: &[Resonance], hadronic: bool) -> Result<Option<Vec<[Id; 2]>>> {
    let decays = resonances.iter().filter_map(|Resonance { boson, products }| Some((boson, products.as_ref()?)));
    let mut to_partons = decays.filter(|(_, products)| products[0].class == Class::Parton);
    match (to_partons.next(), to_partons.next()) {
        (None, _) if hadronic => Ok(None),
        (None, _) => Err(resonances[0].boson.error(
            "this process has no parton to shower; let a boson decay to partons, as in `Z -> q qbar` or `H -> g g`",
        )),
        (Some((_, products)), _) if hadronic => Err(products[0]
            .error("with hadron beams a boson stays on shell or decays to leptons, as in `Z -> e+ e-` or `W -> e ve`")),
        (_, Some((_, products))) => Err(products[0].error("only one boson can decay to partons; leave one on shell")),
        (Some((boson, products)), None) => {
            Ok(Some(boson.ids.iter().flat_map(|&boson| readings(boson, products)).collect()))
        }
    }
}

/// The arms and their particles where the first resonance is one of `bosons`; `None` if a vertex is missing.
fn skeleton(
    bosons: &[Id],
    beams: Option<&[Term; 2]>,
    resonances: &[Resonance],
) -> Option<(Vec<BosonLeg>, Vec<CrossedFlavour>)> {
    let (mut boson_legs, mut particles) = (Vec::new(), Vec::new());
    let ends =
        resonances.iter().zip([bosons, &[HIGGS]]).map(|(resonance, ids)| (ids, resonance.products.as_ref(), false));
    for (bosons, pair, incoming) in [(bosons, beams, true)].into_iter().chain(ends) {
        let letter = |id: Id| (if incoming { model::conjugate(id) } else { id }, incoming);
        let end = match pair {
            None => {
                particles.push(letter(bosons[0]));
                End::OnShell
            }
            Some([first, _]) if first.is_hadron() => End::Partons,
            Some(pair) => {
                let [fermion, antifermion] = bosons.iter().find_map(|&boson| readings(boson, pair).pop())?;
                if pair[0].class == Class::Parton {
                    End::Partons
                } else {
                    particles
                        .extend(if incoming { [antifermion, fermion] } else { [fermion, antifermion] }.map(letter));
                    End::Leptons(fermion)
                }
            }
        };
        boson_legs.push(BosonLeg { bosons: bosons.to_vec(), end });
    }
    Some((boson_legs, particles))
}

fn extra(spec: &Spec, limit: usize) -> Result<(usize, bool)> {
    let Some((count, partons)) = &spec.extra else { return Ok((0, false)) };
    let Some(max_extra) = count.base10_parse().ok().filter(|&count| count <= limit) else {
        let message = format!(
            "at most {limit} extra partons can be corrected here, as a state has at most {MAX_PARTONS} partons; \
             write `up to {limit}`, and the shower adds the rest"
        );
        return Err(Error::new(count.span(), message));
    };
    match partons.text.as_str() {
        "j" => Ok((max_extra, true)),
        "g" => Ok((max_extra, false)),
        "a" | "gamma" => Err(Error::new(partons.span, "mops has no final-state photons; write `j` or `g`")),
        _ => Err(Error::new(partons.span, "expected `j` (any light parton) or `g` (gluons only)")),
    }
}
