//! The parameters of the Standard Model.

use mops_core::setup::physics::Mixing;
use mops_core::tables::Flavours;

use super::{Key, Scope};
use crate::error::Parsed;
use crate::settings::value::{count, number};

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
};

pub(super) static QUARK_KEYS: &[Key] = &[
    Key {
        name: "model.flavours",
        description: "The number of light quarks in the beams, in `j` and `q`, and in the shower: 5, or 4 for no b.\n\
                      A process whose diagrams would need a top quark with 5 has 4.",
        scope: Scope::All,
        get: |s| s.tables.flavours.light.into(),
        set: |s, text| {
            let light = if count(text, 4..=5)? == 4 { 4 } else { 5 };
            s.tables.variant(Flavours { light, ..s.tables.flavours }).map(|tables| s.tables = tables)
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
