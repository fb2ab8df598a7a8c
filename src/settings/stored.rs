//! The one rule for checkpoints, shards and warm-ups: a stored run keeps its settings, whatever the defaults have
//! become.
//!
//! A key that it lacks is one that its release did not have yet. That key has the value that the release behaved as.
//! A card is no stored run: a key that it lacks has the present default.

use serde::{Deserialize, Deserializer};
use serde_json::{Map, Value};

use super::Settings;
use super::keys::{self, Key};
use crate::error::Result;

/// Keys with their values, as a run stores them.
pub(crate) type Values = Map<String, Value>;

/// Every key that the first release lacked, with the value that releases without it behaved as. The value of
/// `leptons` depends on the process, and comes from [`leptons::of_spec`](super::leptons::of_spec).
fn added_keys(stored: &Values) -> Vec<(&'static str, Value)> {
    // The number of scale weights tells runs apart only if they have any.
    let scale_points = if stored.get("weights.scales") == Some(&true.into()) { 5 } else { 7 };
    vec![
        ("alphas.loops", 1.into()),
        ("alphas.cmw", false.into()),
        ("tune", "none".into()),
        ("weights.pdf", false.into()),
        ("cuts.boson_pt_min", 0.0.into()),
        ("cuts.boson_pt_max", "none".into()),
        ("cuts.lepton_pt_min", 0.0.into()),
        ("cuts.lepton_eta_max", "none".into()),
        ("cuts.jets_min", 0.into()),
        ("cuts.jet_pt_min", 30.0.into()),
        ("cuts.jet_eta_max", "none".into()),
        ("cuts.ht_min", 0.0.into()),
        ("cuts.ht_max", "none".into()),
        ("weights.scale_points", scale_points.into()),
        ("shower.recoil", "local".into()),
        ("shower.thresholds", false.into()),
        ("normalisation", "sum".into()),
        ("non_shower.keep_jets", false.into()),
        ("photon.pt", 20.0.into()),
        ("photon.eta", 2.5.into()),
        ("photon.dr", 0.4.into()),
        ("photon.epsilon", 0.1.into()),
        ("photon.isolation", "smooth".into()),
        ("model.flavours", 5.into()),
        ("model.ckm", "none".into()),
        ("model.top_mass", 173.0.into()),
        ("model.top_width", 1.4915.into()),
        ("model.bottom_mass", 0.0.into()),
    ]
}

/// Adds the keys that the release of a stored run lacked.
fn completed(mut stored: Values) -> Values {
    for (name, value) in added_keys(&stored) {
        // A key applies to the run's process if the run has another one of the same scope.
        let scope = keys::all().find(|key| key.name == name).map(|key| key.scope);
        if keys::all().any(|key| Some(key.scope) == scope && stored.contains_key(key.name)) {
            stored.entry(name).or_insert(value);
        }
    }
    stored
}

/// Reads the settings of a stored run, with the keys that its release lacked.
pub(crate) fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Values, D::Error> {
    Values::deserialize(deserializer).map(completed)
}

impl Settings {
    /// Goes on with a stored run of the process `spec`: each key that the user has not given takes the stored value. It
    /// is for the caller to refuse what then still differs.
    pub(crate) fn continue_from(&mut self, spec: &str, stored: &Values) -> Result<()> {
        let missing: Vec<&Key> = self.keys().filter(|key| !self.given.contains(&key.name)).collect();
        // Twice, since a key can move the default of one before it, as `model.z_mass` moves that of `sqrt_s`.
        for key in missing.iter().chain(&missing).filter(|_| spec == self.tables.spec) {
            match stored.get(key.name) {
                Some(value) if *value == (key.get)(self) => {}
                Some(Value::String(word)) => _ = self.set(key.name, word)?,
                Some(value) => _ = self.set(key.name, value)?,
                None => {}
            }
        }
        Ok(())
    }

    /// The settings of a stored run, where these were read from the card that the run wrote for itself.
    pub(crate) fn as_stored(&self) -> Values {
        let mut values = self.values();
        for (name, _) in added_keys(&values).into_iter().filter(|(name, _)| !self.given.contains(name)) {
            values.remove(name);
        }
        completed(values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A new key that is not listed would take its present default in an old run.
    #[test]
    fn every_key_is_in_the_first_release_or_among_the_added_ones() {
        let first = include_str!("../../tests/stored/keys-1.txt").lines();
        let mut known: Vec<_> = first.chain(added_keys(&Values::new()).into_iter().map(|(name, _)| name)).collect();
        known.push("leptons");
        let mut all: Vec<_> = keys::all().map(|key| key.name).collect();
        known.sort_unstable();
        all.sort_unstable();
        assert_eq!(all, known);
    }
}
