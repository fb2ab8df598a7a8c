//! The parameters of the Standard Model.

use super::{Key, Scope};
use crate::settings::value::number;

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
    z_width in 1e-6..=1e4, "The Z width in GeV. No width is derived from the other parameters.";
    w_width in 1e-6..=1e4, "The W width in GeV.";
    higgs_mass in 2.0..=1e5, "The Higgs mass in GeV.";
    higgs_width in 1e-6..=1e4, "The Higgs width in GeV.";
    tau_yukawa_mass in 1e-6..=1e3, "The mass in GeV that sets the Yukawa coupling of the tau, which is otherwise massless.";
};
