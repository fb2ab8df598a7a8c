//! Every run-card key: its name, what it means, and how it is read and shown.

mod closure;
mod cuts;
mod hard_process;
pub(crate) mod leptons;
mod method;
mod model;
mod photon;

use mops_core::setup::physics::BornSettings;
use mops_core::state::leptons::LeptonicDecay;
use mops_core::state::photons::has_photons;
use mops_core::tables::Tables;
use serde_json::Value;

use super::Settings;
use crate::error::Parsed;

pub(super) struct Key {
    pub name: &'static str,
    pub description: &'static str,
    pub scope: Scope,
    pub get: fn(&Settings) -> Value,
    pub set: fn(&mut Settings, &str) -> Parsed<()>,
}

/// The processes that have a key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    All,
    Leptons,
    Hadrons,
    DecayingBoson,
    LeptonicDecay,
    Jets,
    Photons,
}

impl Scope {
    pub fn includes(self, tables: &'static Tables) -> bool {
        match self {
            Self::All => true,
            Self::Leptons => !tables.hadronic,
            Self::Hadrons => tables.hadronic,
            Self::DecayingBoson => BornSettings::has_mass_window(tables),
            Self::Photons => has_photons(tables),
            Self::LeptonicDecay => LeptonicDecay::of(tables).is_some(),
            Self::Jets => tables.born_jets() > 0,
        }
    }
}

/// Every key of every process, in the order of a card.
pub(super) fn all() -> impl Iterator<Item = &'static Key> {
    [
        method::KEYS,
        leptons::KEYS,
        hard_process::KEYS,
        photon::KEYS,
        cuts::KEYS,
        model::KEYS,
        model::QUARK_KEYS,
        closure::KEYS,
    ]
    .into_iter()
    .flatten()
}
