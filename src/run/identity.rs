//! What tells one run from another, so that a resume, a merge or a saved warm-up can refuse a stranger.

use serde::{Deserialize, Serialize};
use serde_json::Map;

use crate::event_file::Format;
use crate::formats::summary::InputFile;
use crate::settings::{Settings, leptons, stored};

/// What determines the results of a whole run.
#[derive(Clone, Default, Deserialize, Serialize)]
pub(crate) struct Identity {
    pub version: String,
    pub process: String,
    pub spec: String,
    pub seed: u64,
    /// The number of events of all shards together.
    pub events: u64,
    #[serde(deserialize_with = "stored::deserialize")]
    pub settings: stored::Values,
    /// The extra partons of tree-level events, which are not showered.
    pub tree: Option<usize>,
    pub input: Vec<InputFile>,
    pub analyses: Vec<String>,
    pub write: Vec<Format>,
}

impl Identity {
    /// The part of a run's identity that a warm-up depends on.
    pub fn of(settings: &Settings, seed: u64) -> Self {
        Self {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            process: settings.tables.name.to_owned(),
            spec: settings.tables.spec.to_owned(),
            seed,
            settings: settings.values(),
            ..Self::default()
        }
    }

    /// Each way in which two differ, but for their versions, as `name: this, not that`. A key that only one has belongs
    /// to another process, which is a difference of its own, or else comes from a later release.
    pub fn differences(&self, other: &Self) -> Vec<String> {
        let facts = |identity: &Self| {
            let Self { spec, seed, events, tree, analyses, write, input, .. } = identity;
            let input: Vec<_> = input.iter().map(|file| (file.events, file.kept, file.sigma_pb)).collect();
            let flags = serde_json::json!({
                "the process": spec, "--seed": seed, "--events": events, "--extra": tree, "--analysis": analyses, "--write": write, "--input": input
            });
            let mut facts = flags
                .as_object()
                .into_iter()
                .flatten()
                .chain(&identity.settings)
                .map(|(key, value)| (key.clone(), value.clone()))
                .collect::<Map<_, _>>();
            if !input.is_empty() {
                // The files set the flavours, which earlier releases did not store.
                facts.remove("leptons");
            } else if let Some(flavour) = leptons::of_spec(spec) {
                facts.entry("leptons").or_insert(flavour.into());
            }
            facts
        };
        let (ours, theirs) = (facts(self), facts(other));
        let keys = ours.keys().chain(theirs.keys().filter(|key| !ours.contains_key(*key)));
        let differs = |key: &String| match (ours.get(key), theirs.get(key)) {
            (Some(ours), Some(theirs)) => (ours != theirs).then(|| format!("`{key}` is {ours}, not {theirs}")),
            _ => (self.spec == other.spec).then(|| format!("`{key}` is a key of a later release of mops")),
        };
        keys.filter_map(differs).collect()
    }
}
