//! The flavours of a boson's decay to leptons.

use mops_core::state::leptons::{LeptonicDecay, Leptons};
use mops_core::tables::Tables;

use super::{Key, Scope};
use crate::error::{Error, Parsed, Result};
use crate::settings::Settings;
use crate::settings::value::Choices;

/// The name of each generation.
const FLAVOURS: Choices<i32> = Choices(&[("e", 0), ("mu", 1), ("tau", 2)]);

pub(super) static KEYS: &[Key] = &[Key {
    name: "leptons",
    description: "The flavours of the boson's decay: \"e\", \"mu\", \"tau\", or a list such as \"e,mu\", which adds\n\
                  their cross sections. Neutrinos follow. With `--input` the files' flavours stay.",
    scope: Scope::LeptonicDecay,
    get: |s| spelled(s.physics.leptons).into(),
    set: |s, text| parse(s.tables, text).map(|value| s.physics.leptons = value),
}];

/// As a card spells them.
pub(crate) fn spelled(leptons: Leptons) -> String {
    leptons.generations().map(|generation| FLAVOURS.word(generation)).collect::<Vec<_>>().join(",")
}

/// Reads a list like `e,mu` or `["e", "mu"]`.
fn parse(tables: &Tables, text: &str) -> Parsed<Leptons> {
    let list = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    let mut generations = Vec::new();
    for word in list.split([',', ' ', '"', '\'']).filter(|word| !word.is_empty()) {
        let generation = FLAVOURS.parse(word)?;
        if generations.contains(&generation) {
            return Err(format!("`{word}` is given twice"));
        }
        generations.push(generation);
    }
    let leptons = generations.iter().copied().collect();
    let Some(decay) = LeptonicDecay::of(tables) else { return Ok(leptons) };
    let has_higgs_taus = !decay.is_higgs && tables.boson_legs.get(2).is_some_and(|higgs| higgs.particles() == 2);
    if generations.is_empty() {
        Err("name at least one of e, mu, tau".to_owned())
    } else if decay.is_higgs && leptons != Leptons::of(tables) {
        Err("the Higgs boson decays to no leptons but `tau`".to_owned())
    } else if has_higgs_taus && decay.threshold(2) > 0.0 && generations.contains(&2) {
        Err("the Higgs boson decays to `tau` too, and mops lacks the interference of identical leptons".to_owned())
    } else {
        Ok(leptons)
    }
}

/// The value of `leptons` for a run of this spec that was stored before there was such a key: the flavour of the spec's
/// first decay, which is not to the τ unless all are.
pub(crate) fn of_spec(spec: &str) -> Option<&'static str> {
    let final_state: Vec<_> = spec.rsplit("->").next()?.split([' ', '+', '-', '~']).collect();
    let names: [&[&str]; 3] = [&["e", "ve", "vebar"], &["mu", "vm", "vmbar"], &["tau", "ta", "vt", "vtbar"]];
    let is_named = |names: &[&str]| names.iter().any(|name| final_state.contains(name));
    FLAVOURS.0.iter().zip(names).find(|(_, names)| is_named(names)).map(|((word, _), _)| *word)
}

impl Settings {
    /// Refuses a mass window that reaches under the threshold of the chosen leptons.
    pub(in crate::settings) fn check_leptons(&self) -> Result<()> {
        let leptons = self.physics.leptons;
        let Some(decay) = LeptonicDecay::of(self.tables).filter(|_| leptons != Leptons::of(self.tables)) else {
            return Ok(());
        };
        let threshold = leptons.generations().map(|generation| decay.threshold(generation)).fold(0.0, f64::max);
        let mass_min = self.physics.born.mass_min;
        if mass_min > threshold {
            return Ok(());
        }
        Err(Error::BadInput(format!(
            "`born.mass_min` = {mass_min} GeV must lie above {threshold} GeV, the threshold of `leptons` = `{}`",
            spelled(leptons)
        )))
    }
}
