//! The keys of the beams and of the Born states.

use std::sync::Arc;

use mops_core::setup::physics::BornScale;
use mops_core::state::photons::has_lone_photon;
use mops_core::tables::Tables;

use super::method::BOOLEANS;
use super::{Key, Scope};
use crate::error::Parsed;
use crate::settings::value::{Choices, number, number_or_none, or_none};

const SCALES: Choices<BornScale> =
    Choices(&[("mass", BornScale::Mass), ("half-ht", BornScale::HalfHt), ("softest-pt", BornScale::SoftestPt)]);

fn born_scale(tables: &Tables, text: &str) -> Parsed<BornScale> {
    if !text.starts_with(char::is_alphabetic) {
        return number(text, 0.1..=1e6).map(BornScale::Fixed);
    }
    match SCALES.parse(text)? {
        BornScale::Mass if tables.has_massive_quarks() => Ok(BornScale::Mass),
        BornScale::Mass if has_lone_photon(tables) => Err("a photon has no mass; use `half-ht`".to_owned()),
        BornScale::Mass if !tables.has_colourless() => Err("this process has no boson; use `half-ht`".to_owned()),
        BornScale::SoftestPt if tables.born_jets() == 0 => Err("this Born has no jets; use `mass`".to_owned()),
        scale => Ok(scale),
    }
}

pub(super) static KEYS: &[Key] = &[
    Key {
        name: "pdf.set",
        description: "An LHAPDF6 set: its folder, or its name on LHAPDF_DATA_PATH. The default is built in.\n\
                      For another member than 0: \"NAME/MEMBER\", an LHAPDF ID, or the path of its .dat file.",
        scope: Scope::Hadrons,
        get: |s| s.pdf_set.clone().into(),
        set: |s, text| {
            let set = Some(text).filter(|text| !text.is_empty()).ok_or("give the name or the folder of a set")?;
            set.clone_into(&mut s.pdf_set);
            s.read_members = Arc::default();
            s.follow_alphas_of_pdf();
            Ok(())
        },
    },
    Key {
        name: "weights.pdf",
        description: "Whether events carry a weight for each member of that set.",
        scope: Scope::Hadrons,
        get: |s| s.has_pdf_weights.into(),
        set: |s, text| BOOLEANS.parse(text).map(|value| s.has_pdf_weights = value),
    },
    Key {
        name: "pdf.fixed_scale",
        description: "A scale in GeV at which all densities are taken, or \"none\".",
        scope: Scope::Hadrons,
        get: |s| or_none(s.physics.scales.fixed_pdf_scale),
        set: |s, text| number_or_none(text, 0.1..=1e6).map(|value| s.physics.scales.fixed_pdf_scale = value),
    },
    Key {
        name: "pdf.scale_factor",
        description: "What the scale in GeV of the hard state's densities is multiplied by.",
        scope: Scope::Hadrons,
        get: |s| s.physics.scales.factorisation_factor.into(),
        set: |s, text| number(text, 0.05..=20.0).map(|value| s.physics.scales.factorisation_factor = value),
    },
    Key {
        name: "born.mass_min",
        description: "The lowest mass of the decaying boson in GeV; of the Z or W if a Higgs boson decays too.\n\
                      With several bosons, that of each pair that a photon can make or that always comes from a Z or W.",
        scope: Scope::DecayingBoson,
        get: |s| s.physics.born.mass_min.into(),
        set: |s, text| number(text, 1.0..=1e6).map(|value| s.physics.born.mass_min = value),
    },
    Key {
        name: "born.mass_max",
        description: "Its highest mass in GeV, or \"none\".",
        scope: Scope::DecayingBoson,
        get: |s| or_none(s.physics.born.mass_max),
        set: |s, text| number_or_none(text, 1.0..=1e6).map(|value| s.physics.born.mass_max = value),
    },
    Key {
        name: "born.pt_min",
        description: "The least transverse momentum of the Born's jets (kT, R = 0.4), in GeV.",
        scope: Scope::Jets,
        get: |s| s.physics.born.jet_cuts.pt_min.into(),
        set: |s, text| number(text, 1.0..=1e5).map(|value| s.physics.born.jet_cuts.pt_min = value),
    },
    Key {
        name: "born.rapidity_max",
        description: "Their largest rapidity, or \"none\".",
        scope: Scope::Jets,
        get: |s| or_none(s.physics.born.jet_cuts.rapidity_max),
        set: |s, text| number_or_none(text, 0.1..=15.0).map(|value| s.physics.born.jet_cuts.rapidity_max = value),
    },
    Key {
        name: "born.scale",
        description: "Where a Born's shower starts, and its densities and couplings are taken: \"mass\" (of the bosons and tops),\n\
                      \"half-ht\" (half the sum of transverse masses), \"softest-pt\" (of its jets), or a scale in GeV.",
        scope: Scope::Hadrons,
        get: |s| match s.physics.born.scale {
            BornScale::Fixed(scale) => scale.into(),
            named => SCALES.word(named).into(),
        },
        set: |s, text| born_scale(s.tables, text).map(|value| s.physics.born.scale = value),
    },
    Key {
        name: "born.scale_factor",
        description: "What the Born's starting scale in GeV is multiplied by.",
        scope: Scope::All,
        get: |s| s.physics.born.scale_factor.into(),
        set: |s, text| number(text, 0.01..=100.0).map(|value| s.physics.born.scale_factor = value),
    },
    Key {
        name: "bias.power",
        description: "Above 0, hard states are made (1 + sum of parton pT / boson mass)^power times as often,\n\
                      with weights to match. About 4 fills the tails up to 500 GeV. With no boson, `born.pt_min` is the mass.",
        scope: Scope::Hadrons,
        get: |s| s.physics.sampling.bias_power.into(),
        set: |s, text| number(text, 0.0..=8.0).map(|value| s.physics.sampling.bias_power = value),
    },
];
