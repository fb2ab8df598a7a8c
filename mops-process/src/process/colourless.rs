//! The colourless part of a process: its boson legs, and the leptons and on-shell bosons at their ends.

use super::names::Class;
use super::stages::{NO_PHOTON_AT_REST, Pair, Resonance, decay_modes};
use crate::model::{self, HIGGS, PHOTON};
use crate::spec::Result;
use crate::tables::{Boson, BosonLeg, CrossedFlavour, End, Id, leak};

pub(super) struct Colourless {
    pub boson_legs: Vec<BosonLeg>,
    /// The particles at the ends of the boson legs, for each charge that they can have.
    pub particles: Vec<Vec<CrossedFlavour>>,
}

impl Colourless {
    pub fn of(beams: Option<&Pair>, resonances: &[Resonance]) -> Result<Self> {
        let Some(Resonance { boson, .. }) = resonances.first() else {
            // Pure QCD has one set of colourless particles: the empty one.
            return Ok(Self { boson_legs: Vec::new(), particles: vec![Vec::new()] });
        };
        if beams.is_none() && boson.ids.contains(&PHOTON) {
            return Err(boson.error(NO_PHOTON_AT_REST));
        }
        let mut colourless = Self { boson_legs: Vec::new(), particles: Vec::new() };
        // Bosons of one charge interfere; those of two make two sets of particles.
        for same_charge in boson.ids.chunk_by(|&a, &b| model::charge(a) == model::charge(b)) {
            if let Some((boson_legs, particles)) = legs_and_particles(same_charge, beams, resonances) {
                colourless.boson_legs = boson_legs;
                colourless.particles.push(particles);
            }
        }
        let Some(particles) = colourless.particles.first() else {
            return Err(boson.error(if boson.is(HIGGS) {
                "no diagram: of the leptons, only `tau+ tau-` couple to the Higgs boson"
            } else {
                "no diagram: the beams cannot make this boson"
            }));
        };
        if (1..particles.len()).any(|n| particles[..n].contains(&particles[n])) {
            return Err(
                boson.error("identical leptons interfere, which needs all their diagrams; list them without the boson")
            );
        }
        Ok(colourless)
    }
}

/// The boson legs and the particles at their ends, if the first resonance is one of `bosons`. It is `None` if the model
/// lacks a vertex.
fn legs_and_particles(
    bosons: &[Id],
    beams: Option<&Pair>,
    resonances: &[Resonance],
) -> Option<(Vec<BosonLeg>, Vec<CrossedFlavour>)> {
    let mut particles = Vec::new();
    let mut boson_legs = vec![boson_leg(bosons, beams, true, &mut particles)?];
    for (resonance, bosons) in resonances.iter().zip([bosons, &[HIGGS]]) {
        boson_legs.push(boson_leg(bosons, resonance.products.as_ref(), false, &mut particles)?);
    }
    Some((boson_legs, particles))
}

/// The leg on which `bosons` meet a pair, or are on shell if there is none. The colourless particles at its end are added
/// to `particles`. It is `None` if the model lacks the vertex.
fn boson_leg(
    bosons: &[Id],
    pair: Option<&Pair>,
    incoming: bool,
    particles: &mut Vec<CrossedFlavour>,
) -> Option<BosonLeg> {
    let crossed = |id: Id| (if incoming { model::conjugate(id) } else { id }, incoming);
    let end = match pair {
        None => {
            particles.push(crossed(bosons[0]));
            End::OnShell
        }
        Some([first, _]) if first.is_hadron() => End::Partons,
        Some(pair) => {
            let [fermion, antifermion] = bosons.iter().find_map(|&boson| decay_modes(boson, pair).pop())?;
            if pair[0].class == Class::Parton {
                End::Partons
            } else {
                // The fermion comes first after crossing.
                let leptons = if incoming { [antifermion, fermion] } else { [fermion, antifermion] };
                particles.extend(leptons.map(crossed));
                End::Leptons(model::charges(fermion))
            }
        }
    };
    Some(BosonLeg { bosons: leak(bosons.iter().copied().filter_map(Boson::of)), end })
}
