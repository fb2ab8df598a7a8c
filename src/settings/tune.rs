//! Tunes: values of some keys, with the string parameters of Pythia that were fitted along with them.

use serde_json::Value;

use super::stored::Values;
use super::value::Choices;
use super::{Settings, card};
use crate::error::{Error, Parsed, Result};
use crate::warning::CountedWarning;

/// The values of the key `tune`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tune {
    /// The defaults, which are the paper's, and Pythia's own strings.
    None,
    /// The fit of `validation/tune.py` to ALEPH's event shapes.
    Data,
}

pub(super) const TUNES: Choices<Tune> = Choices(&[("none", Tune::None), ("data", Tune::Data)]);

/// The keys that a tune sets, with their values in [`Tune::Data`].
fn fitted() -> [(&'static str, Value); 4] {
    [("alphas.mz", 0.137.into()), ("cutoff", 1.02.into()), ("alphas.loops", 1.into()), ("alphas.cmw", false.into())]
}

impl Tune {
    /// The tune of the run that wrote this card into its event file. Other programs' files have no card, and no tune.
    pub fn of_card(card: &str) -> Result<Self> {
        let word = card::value(card, "tune");
        word.map_or(Ok(Self::None), |word| TUNES.parse(&word))
            .map_err(|why| Error::BadInput(why).at("the file's `tune`"))
    }

    /// The value of the key.
    pub fn name(self) -> &'static str {
        TUNES.word(self)
    }

    /// Its lines for Pythia.
    pub fn pythia_settings(self) -> &'static str {
        match self {
            Self::None => "",
            Self::Data => "StringZ:aLund = 1.16\nStringPT:sigma = 0.281\n",
        }
    }
}

impl Settings {
    /// Takes up a tune. Keys that are given keep their values.
    pub(super) fn set_tune(&mut self, tune: Tune) -> Parsed<()> {
        self.tune = tune;
        let defaults = Self::defaults(self.tables);
        for (name, fitted) in fitted() {
            let Some(key) = self.keys().find(|key| key.name == name && !self.given.contains(&name)) else { continue };
            let value = if tune == Tune::Data { fitted } else { (key.get)(&defaults) };
            (key.set)(self, &value.to_string())?;
        }
        Ok(())
    }

    /// Whether this key has its value from the tune, and would follow another.
    pub(super) fn follows_tune(&self, key: &str) -> bool {
        fitted().iter().any(|(name, _)| *name == key && !self.given.contains(name))
    }
}

/// A warning, if a run has the tune `data` and not all of its values.
pub(crate) fn overridden(settings: &Values) -> Option<CountedWarning> {
    settings.get("tune").filter(|tune| *tune == Tune::Data.name())?;
    let difference = |(name, fitted): (&str, Value)| {
        settings.get(name).filter(|value| **value != fitted).map(|value| format!("`{name}` is {value}, not {fitted}"))
    };
    let differences: Vec<_> = fitted().into_iter().filter_map(difference).collect();
    let why = format!("given keys win over `tune` = `data`, so its fit does not hold: {}", differences.join(", and "));
    (!differences.is_empty()).then(|| CountedWarning::once("tune_overridden", why))
}
