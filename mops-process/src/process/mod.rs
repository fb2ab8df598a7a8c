//! Checks a spec against the model, and reads it as boson legs if it has one boson, `Z H` or `W H`.

mod colourless;
pub(crate) mod conservation;
pub(crate) mod names;
pub(crate) mod stages;

use self::colourless::Colourless;
use self::names::{Class, Multiparticle};
use self::stages::{Resonance, Stages, decay_modes};
use crate::model;
use crate::spec::{Error, Extra, Part, Result, Spec};
use crate::tables::{BosonLeg, CrossedFlavour, End, Flavours, GLUON, Id, MAX_PARTONS};
use crate::vertices::has_vertex;

/// A process that mops can generate.
pub(crate) struct Process {
    /// The PDG codes of the beams, unless the process is a decay at rest.
    pub beams: Option<[i32; 2]>,
    /// Whether the beams supply two of the Born's partons.
    pub hadronic: bool,
    pub boson_legs: Vec<BosonLeg>,
    /// The particles at the ends of the boson legs, for each charge that they can have.
    pub colourless: Vec<Vec<CrossedFlavour>>,
    /// The pairs of partons that a boson decays to. With hadron beams there is no such boson.
    decay_pairs: Option<Vec<[Id; 2]>>,
    /// The number of the Born's partons, incoming ones included.
    pub born_partons: usize,
    /// The most extra partons that have a matrix element.
    pub max_extra: usize,
    /// Whether the extra partons may be quarks (`j`) or only gluons (`g`).
    pub extra_quarks: bool,
    flavours: Flavours,
}

impl Process {
    pub fn check(spec: &Spec, stages: &[Vec<Multiparticle>], flavours: Flavours) -> Result<Self> {
        let Stages { beams, resonances, jets } = Stages::read(stages)?;
        let hadronic = beams.as_ref().is_some_and(|beams| beams[0].is_hadron());
        let decay_pairs = decay_pairs(&resonances, hadronic)?;
        if let Some(jet) = jets.get(MAX_PARTONS - 2) {
            return Err(jet.error(format!(
                "a hadron collision has at most {} outgoing partons, and this has {}",
                MAX_PARTONS - 2,
                jets.len()
            )));
        }
        let born_partons = 2 + jets.len();
        let max_extra = spec.extra.as_ref().map_or(Ok(0), |extra| max_extra(extra, born_partons))?;
        let extra_quarks = spec.extra.as_ref().map_or(Ok(false), has_quarks)?;
        let Colourless { boson_legs, particles: colourless } = Colourless::of(beams.as_ref(), &resonances)?;
        let beams = beams.map(stages::beam_codes);
        Ok(Self {
            beams,
            hadronic,
            boson_legs,
            colourless,
            decay_pairs,
            born_partons,
            max_extra,
            extra_quarks,
            flavours,
        })
    }

    /// Whether the Born has no power of αs.
    pub fn is_electroweak(&self) -> bool {
        self.born_partons == 2 && self.leg_on_partons().is_some_and(|leg| !leg.is_scalar())
    }

    /// Whether every quark among some partons is light, but for those of a pair that the spec names.
    pub fn has_quarks(&self, partons: &[Id]) -> bool {
        let heavy = |ids: &[Id]| ids.iter().filter(|&&id| id != GLUON && !self.flavours.is_light(id)).count();
        heavy(partons) <= self.decay_pairs.iter().flatten().map(|pair| heavy(pair)).max().unwrap_or(0)
    }

    /// The boson leg that ends on the partons. Pure QCD has none.
    pub fn leg_on_partons(&self) -> Option<&BosonLeg> {
        self.boson_legs.iter().find(|leg| matches!(leg.end, End::Partons))
    }

    /// Whether this quark and antiquark, both outgoing, can meet in the colourless system.
    pub fn couples_to(&self, quark: Id, antiquark: Id) -> bool {
        let bosons = self.leg_on_partons().map_or(&[][..], |leg| leg.bosons);
        bosons.iter().copied().flat_map(model::codes_of).any(|boson| has_vertex(boson, quark, antiquark))
            && self.flavours.joins(quark, antiquark)
            && self.decay_pairs.as_ref().is_none_or(|pairs| pairs.contains(&[quark, antiquark]))
    }
}

/// The pairs of partons that a boson decays to. Exactly one boson does so, unless the beams are hadrons.
fn decay_pairs(resonances: &[Resonance], hadronic: bool) -> Result<Option<Vec<[Id; 2]>>> {
    let decays = resonances.iter().filter_map(|Resonance { boson, products }| Some((boson, products.as_ref()?)));
    let to_partons: Vec<_> = decays.filter(|(_, products)| products[0].class == Class::Parton).collect();
    match to_partons[..] {
        [] if hadronic => Ok(None),
        [] => Err(resonances[0].boson.error(stages::NO_PARTON)),
        [(_, products), ..] if hadronic => Err(products[0].error(stages::NO_HADRONIC_DECAY)),
        [(boson, products)] => Ok(Some(boson.ids.iter().flat_map(|&boson| decay_modes(boson, products)).collect())),
        [_, (_, products), ..] => Err(products[0].error("only one boson can decay to partons; leave one on shell")),
    }
}

/// The number of extra partons, if a state has room for them beside the Born's.
pub(crate) fn max_extra(extra: &Extra, born_partons: usize) -> Result<usize> {
    let limit = MAX_PARTONS - born_partons;
    if extra.count > limit {
        let size = born_partons.checked_add(extra.count).map_or("far more".to_owned(), |size| size.to_string());
        let message = format!(
            "at most {limit} extra partons can be corrected here, as a state has at most {MAX_PARTONS} partons, and this asks \
             for {size}; write `up to {limit}`, and the shower adds the rest"
        );
        return Err(Error::new(Part::ExtraCount, message));
    }
    Ok(extra.count)
}

/// Whether the extra partons may be quarks.
pub(crate) fn has_quarks(extra: &Extra) -> Result<bool> {
    let message = match extra.partons.as_str() {
        "j" => return Ok(true),
        "g" => return Ok(false),
        "a" | "gamma" => "the shower makes no photons; write `j` or `g`, and name any photon in the Born",
        _ => "expected `j` (any light parton) or `g` (gluons only)",
    };
    Err(Error::new(Part::ExtraPartons, message))
}
