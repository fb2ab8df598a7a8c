//! The cuts on photons.

use mops_core::setup::physics::Isolation;

use super::{Key, Scope};
use crate::settings::value::{Choices, number, number_or_none, or_none};

const ISOLATIONS: Choices<Isolation> = Choices(&[("smooth", Isolation::Smooth), ("fixed", Isolation::Fixed)]);

pub(super) static KEYS: &[Key] = &[
    Key {
        name: "photon.pt",
        description: "The least transverse momentum of each photon of a hard state, in GeV. The shower can move a photon\n\
                      across the `photon` cuts, and is uncorrected outside them, so keep them looser than your analysis.",
        scope: Scope::Photons,
        get: |s| s.physics.born.photons.pt.into(),
        set: |s, text| number(text, 0.0..=1e5).map(|value| s.physics.born.photons.pt = value),
    },
    Key {
        name: "photon.eta",
        description: "Its largest pseudorapidity, or \"none\".",
        scope: Scope::Photons,
        get: |s| or_none(s.physics.born.photons.eta),
        set: |s, text| number_or_none(text, 0.1..=100.0).map(|value| s.physics.born.photons.eta = value),
    },
    Key {
        name: "photon.dr",
        description: "Its least distance to other photons and to charged leptons, and the radius R of its cone for partons.",
        scope: Scope::Photons,
        get: |s| s.physics.born.photons.dr.into(),
        set: |s, text| number(text, 0.0..=3.0).map(|value| s.physics.born.photons.dr = value),
    },
    Key {
        name: "photon.isolation",
        description: "\"smooth\": within each distance r < R, partons have under epsilon (1 - cos r)/(1 - cos R) of the photon's\n\
                      transverse momentum (Frixione's cone). \"fixed\": the cone holds no parton.",
        scope: Scope::Photons,
        get: |s| ISOLATIONS.word(s.physics.born.photons.isolation).into(),
        set: |s, text| ISOLATIONS.parse(text).map(|value| s.physics.born.photons.isolation = value),
    },
    Key {
        name: "photon.epsilon",
        description: "The epsilon of the smooth cone.",
        scope: Scope::Photons,
        get: |s| s.physics.born.photons.epsilon.into(),
        set: |s, text| number(text, 0.001..=10.0).map(|value| s.physics.born.photons.epsilon = value),
    },
];
