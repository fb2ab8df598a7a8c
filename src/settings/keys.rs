//! Every run-card key: its name, what it means, and how it is read and shown.

use mops_core::physics::{Colour, Evolution, Precision, SchemeName};
use mops_core::tables::Tables;
use serde_json::Value;

use super::Settings;
use super::value::{Choices, Parsed, count, number, number_or_none};

pub(super) struct Key {
    pub name: &'static str,
    pub description: &'static str,
    pub scope: Scope,
    pub get: fn(&Settings) -> Value,
    pub set: fn(&mut Settings, &str) -> Parsed<()>,
}

/// The processes that have a key.
#[derive(Clone, Copy)]
pub(super) enum Scope {
    All,
    Leptons,
    Hadrons,
    DecayingBoson,
}

impl Scope {
    pub fn includes(self, tables: &Tables) -> bool {
        match self {
            Self::All => true,
            Self::Leptons => !tables.hadronic,
            Self::Hadrons => tables.hadronic,
            Self::DecayingBoson => tables.hadronic && !tables.is_scalar(),
        }
    }
}

const SCHEMES: Choices<SchemeName> = Choices(&[
    ("shower", SchemeName::Shower),
    ("mops", SchemeName::Mops),
    ("mops+unordered", SchemeName::MopsUnordered),
]);
const EVOLUTIONS: Choices<Evolution> = Choices(&[("pt", Evolution::Pt), ("mass", Evolution::Mass)]);
const PRECISIONS: Choices<Precision> = Choices(&[("f64", Precision::Double), ("f32", Precision::Single)]);
const COLOURS: Choices<Colour> = Choices(&[("exact-limits", Colour::ExactLimits), ("leading", Colour::Leading)]);
const BOOLEANS: Choices<bool> = Choices(&[("true", true), ("false", false)]);

pub(super) static KEYS: &[Key] = &[
    Key {
        name: "scheme",
        description: "\"shower\": uncorrected. \"mops\": with matrix-element corrections.\n\
                      \"mops+unordered\": with those, and the states that no ordered shower reaches.",
        scope: Scope::All,
        get: |s| SCHEMES.word(s.physics.scheme).into(),
        set: |s, text| SCHEMES.parse(text).map(|value| s.physics.scheme = value),
    },
    Key {
        name: "corrected",
        description: "The number of corrected emissions, from 0 to the process's maximum.",
        scope: Scope::All,
        get: |s| s.physics.corrected.into(),
        set: |s, text| {
            let value = count(text, 0..=s.tables.max_extra as u64)?;
            usize::try_from(value).map(|value| s.physics.corrected = value).map_err(|error| error.to_string())
        },
    },
    Key {
        name: "ceiling",
        description: "The largest MOPS factor in \"mops+unordered\"; the non-shower sample takes the excess.\n\
                      With \"none\", as always in \"mops\", large factors give weighted events instead.",
        scope: Scope::All,
        get: |s| s.physics.ceiling.map_or("none".into(), Value::from),
        set: |s, text| number_or_none(text, 0.001..=1000.0).map(|value| s.physics.ceiling = value),
    },
    Key {
        name: "evolution",
        description: "What the shower is ordered in: \"pt\" (transverse momentum) or \"mass\" (antenna virtuality).",
        scope: Scope::All,
        get: |s| EVOLUTIONS.word(s.physics.evolution).into(),
        set: |s, text| EVOLUTIONS.parse(text).map(|value| s.physics.evolution = value),
    },
    Key {
        name: "precision",
        description: "The float type of momenta and amplitudes: \"f64\" or \"f32\".",
        scope: Scope::All,
        get: |s| PRECISIONS.word(s.physics.precision).into(),
        set: |s, text| PRECISIONS.parse(text).map(|value| s.physics.precision = value),
    },
    Key {
        name: "cutoff",
        description: "Where the shower stops: the square root of its evolution variable, in GeV.",
        scope: Scope::All,
        get: |s| s.physics.cutoff.into(),
        set: |s, text| number(text, 0.001..=1e6).map(|value| s.physics.cutoff = value),
    },
    Key {
        name: "sqrt_s",
        description: "The collision energy in GeV.",
        scope: Scope::All,
        get: |s| s.physics.sqrt_s.into(),
        set: |s, text| number(text, 1.0..=1e6).map(|value| s.physics.sqrt_s = value),
    },
    Key {
        name: "shower.splitting",
        description: "Whether outgoing gluons split into quark pairs. Incoming partons convert in any case.",
        scope: Scope::All,
        get: |s| s.physics.splitting.into(),
        set: |s, text| BOOLEANS.parse(text).map(|value| s.physics.splitting = value),
    },
    Key {
        name: "shower.colour",
        description: "The colour factors of emissions: \"exact-limits\" (2 C_F near a quark, C_A near a gluon)\n\
                      or \"leading\" (C_A everywhere).",
        scope: Scope::All,
        get: |s| COLOURS.word(s.physics.colour).into(),
        set: |s, text| COLOURS.parse(text).map(|value| s.physics.colour = value),
    },
    Key {
        name: "alphas.mz",
        description: "The strong coupling at the Z mass.",
        scope: Scope::All,
        get: |s| s.physics.alphas_mz.into(),
        set: |s, text| number(text, 1e-6..=1.0).map(|value| s.physics.alphas_mz = value),
    },
    Key {
        name: "alphas.running",
        description: "Whether it runs: at one loop, with thresholds at 1.5 and 4.8 GeV.",
        scope: Scope::All,
        get: |s| s.physics.alphas_running.into(),
        set: |s, text| BOOLEANS.parse(text).map(|value| s.physics.alphas_running = value),
    },
    Key {
        name: "pdf.set",
        description: "An LHAPDF6 set: its folder, or its name on LHAPDF_DATA_PATH. The default is built in.",
        scope: Scope::Hadrons,
        get: |s| s.pdf_set.clone().into(),
        set: |s, text| {
            let set = Some(text).filter(|text| !text.is_empty()).ok_or("give the name or the folder of a set")?;
            set.clone_into(&mut s.pdf_set);
            Ok(())
        },
    },
    Key {
        name: "pdf.fixed_scale",
        description: "A scale in GeV at which all densities are taken, or \"none\".",
        scope: Scope::Hadrons,
        get: |s| s.physics.fixed_scale.map_or("none".into(), Value::from),
        set: |s, text| number_or_none(text, 0.1..=1e6).map(|value| s.physics.fixed_scale = value),
    },
    Key {
        name: "born.mass_min",
        description: "The lowest mass of the boson, in GeV.",
        scope: Scope::DecayingBoson,
        get: |s| s.physics.mass_min.into(),
        set: |s, text| number(text, 1.0..=1e6).map(|value| s.physics.mass_min = value),
    },
    Key {
        name: "born.mass_max",
        description: "Its highest mass in GeV, or \"none\".",
        scope: Scope::DecayingBoson,
        get: |s| s.physics.mass_max.map_or("none".into(), Value::from),
        set: |s, text| number_or_none(text, 1.0..=1e6).map(|value| s.physics.mass_max = value),
    },
    Key {
        name: "bias.power",
        description: "Above 0, hard states are made (1 + sum of parton pT / boson mass)^power times as often,\n\
                      with weights to match. About 4 fills the tails up to 500 GeV.",
        scope: Scope::Hadrons,
        get: |s| s.physics.bias_power.into(),
        set: |s, text| number(text, 0.0..=8.0).map(|value| s.physics.bias_power = value),
    },
    Key {
        name: "warmup.points",
        description: "The points that integrate each sample, and so fix the error of its cross section.",
        scope: Scope::All,
        get: |s| s.physics.warm_up_points.into(),
        set: |s, text| count(text, 1000..=2_000_000).map(|value| s.physics.warm_up_points = value),
    },
    Key {
        name: "closure.ycut",
        description: "For `mops closure` only: the Durham y that every pair of partons must exceed.",
        scope: Scope::Leptons,
        get: |s| s.ycut.into(),
        set: |s, text| number(text, 1e-5..=1.0).map(|value| s.ycut = value),
    },
    Key {
        name: "closure.pt",
        description: "For `mops closure` only: the least transverse momentum of a parton, in GeV.",
        scope: Scope::Hadrons,
        get: |s| s.cone[0].into(),
        set: |s, text| number(text, 1.0..=1e5).map(|value| s.cone[0] = value),
    },
    Key {
        name: "closure.eta",
        description: "For `mops closure` only: the largest pseudorapidity of a parton.",
        scope: Scope::Hadrons,
        get: |s| s.cone[1].into(),
        set: |s, text| number(text, 0.1..=15.0).map(|value| s.cone[1] = value),
    },
    Key {
        name: "closure.dr",
        description: "For `mops closure` only: the least distance in rapidity and azimuth between two partons.",
        scope: Scope::Hadrons,
        get: |s| s.cone[2].into(),
        set: |s, text| number(text, 0.01..=5.0).map(|value| s.cone[2] = value),
    },
];
