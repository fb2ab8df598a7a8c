//! The slice of phase space that a sample covers, as the run card in its header says.

use std::collections::BTreeMap;

use mops_core::setup::physics::{EventCuts, Interval};
use mops_core::state::photons::photon_count;

/// The keys that change how precisely a sample is known, and not what it is a sample of.
const TECHNICAL: [&str; 3] = ["warmup.points", "bias.power", "precision"];

/// What starts the comment that `hadronise` adds to a card, with its own settings.
pub(crate) const HADRONISED: &str = "# Hadronised with ";

/// What starts the comment at the top of a card, before the spec of its process.
pub(crate) const CARD_FOR: &str = "# A run card for ";

/// A sample's cuts on the showered event, and what else defines it.
#[derive(Clone)]
pub(crate) struct Slice {
    pub cuts: EventCuts,
    /// The process and all other keys, with their values as the card spells them.
    pub settings: BTreeMap<String, String>,
    /// The spec of the process, whichever name the card has for it.
    spec: Option<String>,
}

fn flatten(prefix: &str, table: toml::Table, values: &mut BTreeMap<String, toml::Value>) {
    for (name, value) in table {
        match value {
            toml::Value::Table(inner) => flatten(&format!("{prefix}{name}."), inner, values),
            value => _ = values.insert(format!("{prefix}{name}"), value),
        }
    }
}

impl Slice {
    /// `None` if the text is no card of mops. A card with no cuts covers all of phase space.
    pub fn of_card(card: &str) -> Option<Self> {
        let mut values = BTreeMap::new();
        flatten("", card.parse().ok()?, &mut values);
        values.get("process")?;
        let jets_min = values.remove("cuts.jets_min").and_then(|count| count.as_integer()?.try_into().ok());
        let mut take = |name: &str| match values.remove(&format!("cuts.{name}"))? {
            toml::Value::Integer(whole) => Some(whole as f64),
            other => other.as_float(),
        };
        let cuts = EventCuts {
            boson_pt: Interval { min: take("boson_pt_min").unwrap_or(0.0), max: take("boson_pt_max") },
            lepton_pt_min: take("lepton_pt_min").unwrap_or(0.0),
            lepton_eta_max: take("lepton_eta_max"),
            jets_min: jets_min.unwrap_or(0),
            jet_pt_min: take("jet_pt_min").unwrap_or(EventCuts::default().jet_pt_min),
            jet_eta_max: take("jet_eta_max"),
            ht: Interval { min: take("ht_min").unwrap_or(0.0), max: take("ht_max") },
        };
        values.retain(|key, _| !TECHNICAL.contains(&key.as_str()));
        let hadronisation = card.lines().find_map(|line| line.strip_prefix(HADRONISED)).unwrap_or("none");
        values.insert("hadronisation".to_owned(), hadronisation.into());
        let settings = values.into_iter().map(|(key, value)| (key, value.to_string())).collect();
        let spec = card.lines().find_map(|line| line.trim().strip_prefix(CARD_FOR)).map(str::to_owned);
        Some(Self { cuts, settings, spec })
    }

    /// Whether the specs of the two have Borns with other numbers of partons or photons, or other powers of αs.
    pub fn has_other_born_than(&self, other: &Self) -> bool {
        let born = |slice: &Self| {
            let tables = mops_core::tables_of(slice.spec.as_ref()?).ok()?;
            Some([tables.born_partons, photon_count(tables), tables.born_power()])
        };
        self.spec != other.spec && born(self).zip(born(other)).is_some_and(|(ours, theirs)| ours != theirs)
    }

    /// Whether the two cards name one process in the same words, with a lepton flavour in common.
    pub fn names_process_of(&self, other: &Self) -> bool {
        let flavours = |slice: &Self| slice.settings.get("leptons").map(|list| list.replace('"', ""));
        let share_a_flavour = match (flavours(self), flavours(other)) {
            (Some(ours), Some(theirs)) => ours.split(',').any(|own| theirs.split(',').any(|other| own == other)),
            _ => true,
        };
        self.settings.get("process") == other.settings.get("process") && share_a_flavour
    }

    /// Whether the windows of their bosons' masses are disjoint.
    pub fn has_other_masses_than(&self, other: &Self) -> bool {
        let end = |slice: &Self, key| slice.settings.get(key)?.parse::<f64>().ok();
        let lies_below =
            |a, b| end(a, "born.mass_max").zip(end(b, "born.mass_min")).is_some_and(|(max, min)| max <= min);
        lies_below(self, other) || lies_below(other, self)
    }

    /// Each key in which the two differ, but for the cuts, as `name: this, not that`.
    pub fn differences(&self, other: &Self) -> Vec<String> {
        let differs = |(key, ours)| {
            let theirs = other.settings.get(key).filter(|&theirs| theirs != ours)?;
            Some(format!("`{key}` is {ours}, not {theirs}"))
        };
        self.settings.iter().filter_map(differs).collect()
    }

    /// The slice's ranges in words.
    pub fn ranges(&self) -> String {
        let range = |(name, Interval { min, max }): (&str, Interval)| match max {
            Some(max) => Some(format!("{name} from {min} to {max} GeV")),
            None => (min > 0.0).then(|| format!("{name} from {min} GeV on")),
        };
        let ranges: Vec<_> =
            [("boson pT", self.cuts.boson_pt), ("H_T", self.cuts.ht)].into_iter().filter_map(range).collect();
        if ranges.is_empty() { "any boson pT and H_T".to_owned() } else { ranges.join(" and ") }
    }
}
