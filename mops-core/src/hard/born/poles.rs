//! The poles of a process that its settings leave uncut, so that its cross section is infinite.

use super::channel::Builder;
use super::channels::soft_scale;
use super::decay_chain::LIGHTEST;
use super::diagram::{Diagram, Legs};
use crate::setup::physics::Physics;
use crate::state::diagrams::BornDiagrams;
use crate::state::photons::{has_charged_leptons, has_photons};
use crate::tables::{Boson, BosonLeg, Tables};

/// A pole that phase space reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UncutPole {
    /// A photon can be soft, or collinear to a beam.
    SoftPhoton,
    /// A photon can be collinear to an outgoing quark or charged lepton.
    CollinearPhoton,
    /// A virtual photon has partons on both sides. The cut on the jets of a hadron collision screens it in the Born alone.
    PhotonBetweenPartons,
    /// A boson can be on shell, and has the width 0 from its key.
    NoWidth(Boson),
    /// A boson can be on shell, and has no width since it is also an external particle.
    External(Boson),
    /// In a hadron collision with massive quarks, a boson can decay to two of the Born's partons. No recoil keeps its mass.
    ResonanceBesideMassiveQuarks,
}

/// Masses that agree to this share are equal but for rounding.
const ROUNDING: f64 = 1e-9;

impl UncutPole {
    /// The first pole that these settings leave uncut, if there is one.
    #[must_use]
    pub fn of(tables: &'static Tables, physics: &Physics) -> Option<Self> {
        let photons = physics.born.photons;
        let has_extra = physics.method.corrected > 0 || physics.method.hard_jets;
        let has_emitter = !tables.hadronic || tables.born_jets() > 0 || has_extra || has_charged_leptons(tables);
        if tables.general.is_none() {
            Self::of_boson_legs(tables, physics)
        } else if has_photons(tables) && photons.pt == 0.0 {
            Some(Self::SoftPhoton)
        } else if has_photons(tables) && photons.dr == 0.0 && has_emitter {
            Some(Self::CollinearPhoton)
        } else if tables.has_heavy_system() && BornDiagrams::of(tables).has_decays_to_partons() {
            Some(Self::ResonanceBesideMassiveQuarks)
        } else if BornDiagrams::of(tables).has_photon_between_partons && (has_extra || !tables.hadronic) {
            Some(Self::PhotonBetweenPartons)
        } else {
            Diagram::of_flows(tables, 0).iter().find_map(|diagram| Self::of_resonances(tables, physics, diagram))
        }
    }

    /// The first boson of a process of one boson, `Z H` or `W H` that has no width, and can be on shell.
    fn of_boson_legs(tables: &Tables, physics: &Physics) -> Option<Self> {
        let sqrt_s = physics.collision.sqrt_s;
        let outgoing = tables.outgoing_boson_legs();
        let range = |(n, leg): (usize, &BosonLeg)| match (leg.decays(), tables.has_mass_window()) {
            (false, _) => [physics.model.resonance(leg.bosons).mass; 2],
            (true, false) => [sqrt_s; 2],
            (true, true) if n == 1 && outgoing[0].decays() => [LIGHTEST, sqrt_s],
            (true, true) => physics.mass_range(),
        };
        let ranges = outgoing.iter().enumerate().map(range);
        let threshold: f64 = ranges.clone().map(|[least, _]| least).sum();
        let s_channel = [if tables.hadronic { threshold } else { sqrt_s }, sqrt_s];
        let s_channel = tables.boson_legs.first().filter(|_| tables.is_higgs_strahlung()).map(|leg| (leg, s_channel));
        // A boson at rest has no propagator.
        let decaying = outgoing.iter().zip(ranges).filter(|(leg, _)| leg.decays() && tables.beams.is_some());
        decaying.chain(s_channel).find_map(|(leg, [least, most])| {
            let resonates = |&&boson: &&Boson| {
                let pole = physics.model.pole(boson);
                pole.width == 0.0 && (least * (1.0 - ROUNDING)..=most * (1.0 + ROUNDING)).contains(&pole.mass)
            };
            leg.bosons.iter().find(resonates).map(|&boson| Self::NoWidth(boson))
        })
    }

    /// The first timelike propagator of a diagram that has no width, and can be on shell.
    fn of_resonances(tables: &Tables, physics: &Physics, diagram: &Diagram) -> Option<Self> {
        let legs = Legs::new(tables, 0);
        let sqrt_s = physics.collision.sqrt_s;
        let channel = Builder { tables, physics, legs, diagram, soft: soft_scale(tables, physics, diagram) }.channel();
        let mut found = None;
        channel.each_range(sqrt_s, |outgoing, [least, most]| {
            let Some(boson) = diagram.boson_of(outgoing).filter(|&boson| boson != Boson::Photon) else { return };
            let pole = physics.model.pole_in(tables, boson);
            // At its threshold a boson has only shed a photon with no energy, which `photon.pt` forbids.
            let resonates = if outgoing == legs.outgoing() && !tables.hadronic {
                (pole.mass / sqrt_s - 1.0).abs() < ROUNDING
            } else {
                least * (1.0 + ROUNDING) < pole.mass && pole.mass * (1.0 + ROUNDING) < most
            };
            if resonates && pole.width == 0.0 {
                let is_external = tables.colourless[0].iter().any(|&(id, _)| Boson::of(id) == Some(boson));
                found = Some(if is_external { Self::External(boson) } else { Self::NoWidth(boson) });
            }
        });
        found
    }
}
