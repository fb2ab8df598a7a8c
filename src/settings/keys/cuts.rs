//! The cuts on the showered event.

use super::{Key, Scope};
use crate::settings::value::{count, number, number_or_none, or_none};

pub(super) static KEYS: &[Key] = &[
    Key {
        name: "cuts.boson_pt_min",
        description: "The `cuts` act on the showered event, and the cross section is that of what passes.\n\
                      The least transverse momentum of all colourless particles together, in GeV.",
        scope: Scope::Hadrons,
        get: |s| s.physics.cuts.boson_pt.min.into(),
        set: |s, text| number(text, 0.0..=1e6).map(|value| s.physics.cuts.boson_pt.min = value),
    },
    Key {
        name: "cuts.boson_pt_max",
        description: "That transverse momentum lies under so many GeV, or \"none\".",
        scope: Scope::Hadrons,
        get: |s| or_none(s.physics.cuts.boson_pt.max),
        set: |s, text| number_or_none(text, 0.0..=1e6).map(|value| s.physics.cuts.boson_pt.max = value),
    },
    Key {
        name: "cuts.lepton_pt_min",
        description: "The least transverse momentum of every charged lepton, in GeV.",
        scope: Scope::Hadrons,
        get: |s| s.physics.cuts.lepton_pt_min.into(),
        set: |s, text| number(text, 0.0..=1e6).map(|value| s.physics.cuts.lepton_pt_min = value),
    },
    Key {
        name: "cuts.lepton_eta_max",
        description: "The largest pseudorapidity of every charged lepton, or \"none\".",
        scope: Scope::Hadrons,
        get: |s| or_none(s.physics.cuts.lepton_eta_max),
        set: |s, text| number_or_none(text, 0.0..=100.0).map(|value| s.physics.cuts.lepton_eta_max = value),
    },
    Key {
        name: "cuts.jets_min",
        description: "The least number of jets (anti-kT, R = 0.4) that pass the next two keys.",
        scope: Scope::Hadrons,
        get: |s| s.physics.cuts.jets_min.into(),
        set: |s, text| {
            let value = u8::try_from(count(text, 0..=100)?).map_err(|error| error.to_string())?;
            s.physics.cuts.jets_min = value;
            Ok(())
        },
    },
    Key {
        name: "cuts.jet_pt_min",
        description: "The transverse momentum in GeV above which a jet counts for `cuts.jets_min` and for H_T.",
        scope: Scope::Hadrons,
        get: |s| s.physics.cuts.jet_pt_min.into(),
        set: |s, text| number(text, 0.0..=1e6).map(|value| s.physics.cuts.jet_pt_min = value),
    },
    Key {
        name: "cuts.jet_eta_max",
        description: "The pseudorapidity under which it counts, or \"none\".",
        scope: Scope::Hadrons,
        get: |s| or_none(s.physics.cuts.jet_eta_max),
        set: |s, text| number_or_none(text, 0.0..=100.0).map(|value| s.physics.cuts.jet_eta_max = value),
    },
    Key {
        name: "cuts.ht_min",
        description: "The least H_T in GeV: the sum of the transverse momenta of the jets that count.",
        scope: Scope::Hadrons,
        get: |s| s.physics.cuts.ht.min.into(),
        set: |s, text| number(text, 0.0..=1e6).map(|value| s.physics.cuts.ht.min = value),
    },
    Key {
        name: "cuts.ht_max",
        description: "H_T lies under so many GeV, or \"none\".",
        scope: Scope::Hadrons,
        get: |s| or_none(s.physics.cuts.ht.max),
        set: |s, text| number_or_none(text, 0.0..=1e6).map(|value| s.physics.cuts.ht.max = value),
    },
];
