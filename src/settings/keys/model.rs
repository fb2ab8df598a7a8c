//! The parameters of the Standard Model.

use mops_core::setup::physics::Mixing;
use mops_core::tables::Flavours;

use super::{Key, Scope};
use crate::error::Parsed;
use crate::settings::value::{count, number};

/// The least mass of a massive quark, in GeV.
const LIGHTEST: f64 = 1e-6;

macro_rules! parameters {
    ($($field:ident in $range:expr, $description:literal;)*) => {
        &[$(Key {
            name: concat!("model.", stringify!($field)),
            description: $description,
            scope: Scope::All,
            get: |s| s.physics.model.$field.into(),
            set: |s, text| number(text, $range).map(|value| s.physics.model.$field = value),
        }),*]
    };
}

pub(super) static KEYS: &[Key] = parameters! {
    inverse_alpha in 1.0..=1e4, "1/alpha. With the next two it fixes the W mass and the weak mixing angle, at tree level.";
    fermi in 1e-9..=1e-2, "The Fermi constant in GeV^-2.";
    z_mass in 10.0..=1e5, "The Z mass in GeV.";
    z_width in 0.0..=1e4, "The Z width in GeV. No width is derived from the other parameters. It may be 0 where no propagator can resonate.";
    w_width in 0.0..=1e4, "The W width in GeV.";
    higgs_mass in 2.0..=1e5, "The Higgs mass in GeV.";
    higgs_width in 0.0..=1e4, "The Higgs width in GeV.";
    tau_yukawa_mass in 1e-6..=1e3, "The mass in GeV that sets the Yukawa coupling of the tau, which is otherwise massless.";
    top_mass in LIGHTEST..=1e5, "The top mass in GeV, which sets its Yukawa coupling too.";
    top_width in 0.0..=1e4, "The top width in GeV. A decay in brackets has its own width over this as its branching fraction.";
};

pub(super) static QUARK_KEYS: &[Key] = &[
    Key {
        name: "model.flavours",
        description: "The number of light quarks in the beams, in `j` and `q`, and in the shower: 5, or 4 for no b.\n\
                      A process that names no top, and whose diagrams would have one with 5, has 4 by default.",
        scope: Scope::All,
        get: |s| s.tables.flavours.light.into(),
        set: |s, text| {
            let light = if count(text, 4..=5)? == 4 { 4 } else { 5 };
            s.tables.variant(Flavours { light, ..s.tables.flavours }).map(|tables| s.tables = tables)
        },
    },
    Key {
        name: "model.bottom_mass",
        description: "The mass in GeV of a b quark that the spec names, with its Yukawa coupling; 0 for a massless one.\n\
                      Outside the brackets of a top's decay, a massive b leaves 4 light quarks.",
        scope: Scope::All,
        get: |s| s.physics.model.bottom_mass.into(),
        set: |s, text| {
            let mass = number(text, 0.0..=1e5)?;
            if mass > 0.0 && mass < LIGHTEST {
                return Err(format!("a mass is 0, or at least {LIGHTEST:e} GeV"));
            }
            let tables = match s.tables.with_massive_bottom(mass > 0.0) {
                // A spec that exists only with a massive b keeps its tables, and is refused when it is used.
                Err(_) if mass == 0.0 => s.tables,
                other => other?,
            };
            if tables.flavours != s.tables.flavours && s.given.contains(&"model.flavours") {
                return Err("a massive b is no light quark; set `model.flavours` to 4 first".to_owned());
            }
            s.tables = tables;
            s.physics.model.bottom_mass = mass;
            Ok(())
        },
    },
    Key {
        name: "model.ckm",
        description: "Quark mixing: `none`, `pdg`, or the moduli [ud, us, ub, cd, cs, cb].",
        scope: Scope::All,
        get: |s| match s.physics.model.ckm {
            None => "none".into(),
            Some(Mixing::PDG) => "pdg".into(),
            Some(Mixing(moduli)) => moduli.as_slice().into(),
        },
        set: |s, text| {
            let ckm = mixing(text)?;
            let mixing = ckm.map(|Mixing(moduli)| moduli.map(|modulus| modulus > 0.0));
            s.tables = s.tables.variant(Flavours { mixing, ..s.tables.flavours })?;
            s.physics.model.ckm = ckm;
            Ok(())
        },
    },
];

fn mixing(text: &str) -> Parsed<Option<Mixing>> {
    if text.eq_ignore_ascii_case("none") {
        return Ok(None);
    } else if text.eq_ignore_ascii_case("pdg") {
        return Ok(Some(Mixing::PDG));
    }
    let words: Vec<&str> =
        text.trim_matches(['[', ']']).split(',').map(str::trim).filter(|word| !word.is_empty()).collect();
    let mut moduli = [0.0; 6];
    if words.len() != moduli.len() {
        return Err(format!("`{text}` is not `none`, `pdg` or the six moduli `[ud, us, ub, cd, cs, cb]`"));
    }
    for (modulus, word) in moduli.iter_mut().zip(words) {
        *modulus = number(word, 0.0..=1.0)?;
    }
    Ok(Some(Mixing(moduli)))
}
