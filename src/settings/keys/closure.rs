//! The cuts of the closure test.

use super::{Key, Scope};
use crate::settings::value::number;

pub(super) static KEYS: &[Key] = &[
    Key {
        name: "closure.ycut",
        description: "For `closure` and `tree`: the Durham y that every pair of partons must exceed.",
        scope: Scope::Leptons,
        get: |s| s.ycut.into(),
        set: |s, text| number(text, 1e-5..=1.0).map(|value| s.ycut = value),
    },
    Key {
        name: "closure.pt",
        description: "For `closure` and `tree`: the least transverse momentum of a parton, in GeV.",
        scope: Scope::Hadrons,
        get: |s| s.cone[0].into(),
        set: |s, text| number(text, 1.0..=1e5).map(|value| s.cone[0] = value),
    },
    Key {
        name: "closure.eta",
        description: "For `closure` and `tree`: the largest pseudorapidity of a parton.",
        scope: Scope::Hadrons,
        get: |s| s.cone[1].into(),
        set: |s, text| number(text, 0.1..=15.0).map(|value| s.cone[1] = value),
    },
    Key {
        name: "closure.dr",
        description: "For `closure` and `tree`: the least distance in rapidity and azimuth between two partons.",
        scope: Scope::Hadrons,
        get: |s| s.cone[2].into(),
        set: |s, text| number(text, 0.01..=5.0).map(|value| s.cone[2] = value),
    },
];
