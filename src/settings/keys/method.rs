//! The keys of the shower and its corrections.

use mops_core::setup::physics::{Colour, Loops, Normalisation, Precision, Recoil, SchemeName};
use mops_core::tables::Tables;

use super::{Key, Scope};
use crate::error::Parsed;
use crate::settings::Settings;
use crate::settings::tune::TUNES;
use crate::settings::value::{Choices, count, number, number_or_none, or_none};

const SCHEMES: Choices<SchemeName> = Choices(&[
    ("shower", SchemeName::Shower),
    ("mops", SchemeName::Mops),
    ("mops+unordered", SchemeName::MopsUnordered),
    ("gks", SchemeName::Gks),
    ("ckkwl", SchemeName::Ckkwl),
]);
const PRECISIONS: Choices<Precision> =
    Choices(&[("f64", Precision::Double), ("f32", Precision::Single), ("double-double", Precision::DoubleDouble)]);
const COLOURS: Choices<Colour> = Choices(&[("exact-limits", Colour::ExactLimits), ("leading", Colour::Leading)]);
const RECOILS: Choices<Recoil> = Choices(&[("global", Recoil::Global), ("local", Recoil::Local)]);
const NORMALISATIONS: Choices<Normalisation> = Choices(&[("sum", Normalisation::Sum), ("born", Normalisation::Born)]);
const REGIONS: Choices<bool> = Choices(&[("all", false), ("closure", true)]);
const SCALE_POINTS: Choices<usize> = Choices(&[("7", 7), ("5", 5)]);
const LOOPS: Choices<Loops> = Choices(&[("1", Loops::One), ("2", Loops::Two)]);
pub(super) const BOOLEANS: Choices<bool> = Choices(&[("true", true), ("false", false)]);

/// The scheme that stands in a card for this one.
fn as_named(recoil: Recoil) -> Recoil {
    if matches!(recoil, Recoil::Subsystems | Recoil::Heavy) { Recoil::Global } else { recoil }
}

fn recoil(tables: &'static Tables, text: &str) -> Parsed<Recoil> {
    let named = RECOILS.parse(text)?;
    Recoil::available(tables)
        .iter()
        .copied()
        .find(|&recoil| as_named(recoil) == named)
        .ok_or_else(|| "this process has no colourless particle to take a global recoil; use `local`".to_owned())
}

fn normalisation(text: &str) -> Parsed<Normalisation> {
    if text.starts_with(char::is_alphabetic) {
        return NORMALISATIONS.parse(text).map_err(|why| why + " A cross section in pb will do too");
    }
    // Squared weights must stay within the range of a float.
    let total = number(text, f64::MIN..=f64::MAX)?;
    let is_fit = (1e-30..=1e30).contains(&total);
    is_fit.then_some(Normalisation::Given(total)).ok_or_else(|| format!("{text} is outside the range 1e-30 to 1e30"))
}

fn set_alphas(settings: &mut Settings, text: &str) -> Parsed<()> {
    let is_of_pdf = text.eq_ignore_ascii_case("pdf");
    if !is_of_pdf {
        settings.physics.alphas.mz = number(text, 1e-6..=1.0)?;
    } else if !settings.tables.hadronic {
        return Err("this process has no hadron beams, and so no PDF set; give a number".to_owned());
    }
    settings.has_alphas_of_pdf = is_of_pdf;
    settings.follow_alphas_of_pdf();
    Ok(())
}

pub(super) static KEYS: &[Key] = &[
    Key {
        name: "tune",
        description: "\"none\": the paper's coupling and cut-off. \"data\": those of a fit to ALEPH's event shapes, whose\n\
                      string parameters `hadronise` takes up. Keys that are given win over it.",
        scope: Scope::All,
        get: |s| s.tune.name().into(),
        set: |s, text| s.set_tune(TUNES.parse(text)?),
    },
    Key {
        name: "scheme",
        description: "\"shower\": uncorrected. \"mops\": with matrix-element corrections.\n\
                      \"mops+unordered\": with those, and the states that no ordered shower reaches.\n\
                      \"gks\": corrections with smooth ordering. \"ckkwl\": merging of ordered states.",
        scope: Scope::All,
        get: |s| SCHEMES.word(s.physics.method.scheme).into(),
        set: |s, text| SCHEMES.parse(text).map(|value| s.physics.method.scheme = value),
    },
    Key {
        name: "corrected",
        description: "The number of corrected emissions, from 0 to the process's maximum.",
        scope: Scope::All,
        get: |s| s.physics.method.corrected.into(),
        set: |s, text| {
            let value = count(text, 0..=s.tables.max_extra as u64)?;
            usize::try_from(value).map(|value| s.physics.method.corrected = value).map_err(|error| error.to_string())
        },
    },
    Key {
        name: "ceiling",
        description: "The largest MOPS factor in \"mops+unordered\"; the non-shower sample takes the excess.\n\
                      With \"none\", as in every other scheme, large factors give weighted events instead.",
        scope: Scope::All,
        get: |s| or_none(s.physics.method.ceiling),
        set: |s, text| number_or_none(text, 0.001..=1000.0).map(|value| s.physics.method.ceiling = value),
    },
    Key {
        name: "normalisation",
        description: "The total cross section, to which one flat factor scales every weight: \"sum\" (of the Born and\n\
                      non-shower samples, with no factor), \"born\", or a number in pb (in GeV for a decay).",
        scope: Scope::All,
        get: |s| match s.physics.sampling.normalisation {
            Normalisation::Given(total) => total.into(),
            named => NORMALISATIONS.word(named).into(),
        },
        set: |s, text| normalisation(text).map(|value| s.physics.sampling.normalisation = value),
    },
    Key {
        name: "hard_jets",
        description: "Whether \"shower\" and \"mops\" add the + 1 states above the Born's starting scale.",
        scope: Scope::All,
        get: |s| s.physics.method.hard_jets.into(),
        set: |s, text| BOOLEANS.parse(text).map(|value| s.physics.method.hard_jets = value),
    },
    Key {
        name: "ckkwl.merging_scale",
        description: "The merging scale in GeV: the root of the smallest clustering scale, found without colour.",
        scope: Scope::All,
        get: |s| s.physics.method.merging_scale.into(),
        set: |s, text| number(text, 0.001..=1e6).map(|value| s.physics.method.merging_scale = value),
    },
    Key {
        name: "non_shower.scale_factor",
        description: "What the effective and restart scales of non-shower states, in GeV, are multiplied by.\n\
                      `--band` runs it at half and at twice its value too.",
        scope: Scope::All,
        get: |s| s.physics.non_shower.scale_factor.into(),
        set: |s, text| number(text, 0.05..=20.0).map(|value| s.physics.non_shower.scale_factor = value),
    },
    Key {
        name: "non_shower.keep_jets",
        description: "Whether a non-shower state has the Sudakov factor of a Born with its own hardest jets, within the\n\
                      Born cuts or not. With false many have none, and a few large weights dominate the run.",
        scope: Scope::Jets,
        get: |s| s.physics.non_shower.keep_jets.into(),
        set: |s, text| BOOLEANS.parse(text).map(|value| s.physics.non_shower.keep_jets = value),
    },
    Key {
        name: "non_shower.region",
        description: "Where the samples with extra partons are generated: \"all\", or only within the \"closure\" cuts.\n\
                      The latter leaves a gap, and serves to compare with event files that have those cuts.",
        scope: Scope::All,
        get: |s| REGIONS.word(s.within_closure_cuts).into(),
        set: |s, text| REGIONS.parse(text).map(|value| s.within_closure_cuts = value),
    },
    Key {
        name: "evolution",
        description: "What the shower is ordered in: \"pt\" (transverse momentum) or \"mass\" (antenna virtuality).",
        scope: Scope::All,
        get: |s| s.variables[s.evolution].name.into(),
        set: |s, text| {
            let names: Vec<_> = s.variables.iter().map(|variable| variable.name).zip(0..).collect();
            Choices(&names).parse(text).map(|value| s.evolution = value)
        },
    },
    Key {
        name: "precision",
        description: "The float type of histories and amplitudes: \"f64\", \"f32\" or \"double-double\".\n\
                      A state that it cannot resolve is redone in the next wider one.",
        scope: Scope::All,
        get: |s| PRECISIONS.word(s.physics.method.precision).into(),
        set: |s, text| PRECISIONS.parse(text).map(|value| s.physics.method.precision = value),
    },
    Key {
        name: "cutoff",
        description: "Where the shower stops: the square root of its evolution variable, in GeV.",
        scope: Scope::All,
        get: |s| s.physics.shower.cutoff.into(),
        set: |s, text| number(text, 0.001..=1e6).map(|value| s.physics.shower.cutoff = value),
    },
    Key {
        name: "sqrt_s",
        description: "The collision energy in GeV, or the mass of a boson that decays at rest.",
        scope: Scope::All,
        get: |s| s.physics.collision.sqrt_s.into(),
        set: |s, text| number(text, 1.0..=1e6).map(|value| s.given_energy = Some(value)),
    },
    Key {
        name: "shower.recoil",
        description: "What takes a branching's transverse recoil. \"global\": the colourless system, or with no hadron\n\
                      beams all partons. \"local\": the parents, as in the paper. Jets alone have only \"local\".",
        scope: Scope::All,
        get: |s| RECOILS.word(as_named(s.physics.shower.recoil)).into(),
        set: |s, text| recoil(s.tables, text).map(|value| s.physics.shower.recoil = value),
    },
    Key {
        name: "shower.splitting",
        description: "Whether outgoing gluons split into quark pairs. Incoming partons convert in any case.",
        scope: Scope::All,
        get: |s| s.physics.shower.splitting.into(),
        set: |s, text| BOOLEANS.parse(text).map(|value| s.physics.shower.splitting = value),
    },
    Key {
        name: "shower.thresholds",
        description: "Whether c and b pairs from outgoing gluons are suppressed by their masses, 1.5 and 4.8 GeV.\n\
                      With false all five flavours are alike. `me` and `tree` have no thresholds.",
        scope: Scope::All,
        get: |s| s.physics.shower.thresholds.into(),
        set: |s, text| BOOLEANS.parse(text).map(|value| s.physics.shower.thresholds = value),
    },
    Key {
        name: "shower.colour",
        description: "The colour factors of emissions: \"exact-limits\" (2 C_F near a quark, C_A near a gluon)\n\
                      or \"leading\" (C_A everywhere).",
        scope: Scope::All,
        get: |s| COLOURS.word(s.physics.shower.colour).into(),
        set: |s, text| COLOURS.parse(text).map(|value| s.physics.shower.colour = value),
    },
    Key {
        name: "alphas.mz",
        description: "The strong coupling at the Z mass, or with hadron beams \"pdf\" for that of the PDF set.",
        scope: Scope::All,
        get: |s| if s.has_alphas_of_pdf { "pdf".into() } else { s.physics.alphas.mz.into() },
        set: set_alphas,
    },
    Key {
        name: "alphas.running",
        description: "Whether it runs, with thresholds at 1.5 and 4.8 GeV.",
        scope: Scope::All,
        get: |s| s.physics.alphas.running.into(),
        set: |s, text| BOOLEANS.parse(text).map(|value| s.physics.alphas.running = value),
    },
    Key {
        name: "alphas.loops",
        description: "The order of its running: 1 or 2.",
        scope: Scope::All,
        get: |s| if s.physics.alphas.loops == Loops::One { 1 } else { 2 }.into(),
        set: |s, text| LOOPS.parse(text).map(|value| s.physics.alphas.loops = value),
    },
    Key {
        name: "alphas.cmw",
        description: "Whether the running coupling of every extra parton is in the CMW scheme. `alphas.mz` stays MS-bar.",
        scope: Scope::All,
        get: |s| s.physics.alphas.cmw.into(),
        set: |s, text| BOOLEANS.parse(text).map(|value| s.physics.alphas.cmw = value),
    },
    Key {
        name: "alphas.scale_factor",
        description: "What its scale in GeV is multiplied by, in every branching and hard state. It is frozen below `cutoff`.",
        scope: Scope::All,
        get: |s| s.physics.scales.renormalisation_factor.into(),
        set: |s, text| number(text, 0.05..=20.0).map(|value| s.physics.scales.renormalisation_factor = value),
    },
    Key {
        name: "weights.scales",
        description: "Whether events carry more weights, for `alphas.scale_factor` and `pdf.scale_factor`\n\
                      at half and at twice their values.",
        scope: Scope::All,
        get: |s| s.physics.scales.variations.into(),
        set: |s, text| BOOLEANS.parse(text).map(|value| s.physics.scales.variations = value),
    },
    Key {
        name: "weights.scale_points",
        description: "With 7 those factors are varied each alone and both together, and with 5 only each alone.",
        scope: Scope::All,
        get: |s| s.physics.scales.points.into(),
        set: |s, text| SCALE_POINTS.parse(text).map(|value| s.physics.scales.points = value),
    },
    Key {
        name: "warmup.points",
        description: "The points that integrate each sample, and so fix the error of its cross section.",
        scope: Scope::All,
        get: |s| s.physics.sampling.warm_up_points.into(),
        set: |s, text| count(text, 1000..=2_000_000).map(|value| s.physics.sampling.warm_up_points = value),
    },
];
