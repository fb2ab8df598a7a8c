//! Cuts on the showered event that nothing can pass, or that do nothing.

use mops_core::setup::physics::EventCuts;
use mops_core::state::photons::has_charged_leptons;

use super::Settings;
use crate::error::{Error, Result};
use crate::warning::CountedWarning;

impl Settings {
    /// Refuses cuts whose numbers alone show that no event passes. The warm-up finds all others.
    pub(super) fn check_cuts(&self) -> Result<()> {
        let cuts = self.physics.cuts;
        let sqrt_s = self.physics.collision.sqrt_s;
        let spec = self.tables.spec;
        let refuse = |why: String| Err(Error::BadInput(why));
        for (name, interval) in [("boson_pt", cuts.boson_pt), ("ht", cuts.ht)] {
            if let Some(max) = interval.max.filter(|&max| max <= interval.min) {
                return refuse(format!(
                    "`cuts.{name}_min` = {} GeV must lie below `cuts.{name}_max` = {max} GeV",
                    interval.min
                ));
            }
        }
        let jets = f64::from(cuts.jets_min) * cuts.jet_pt_min;
        let energies = [
            (2.0 * cuts.boson_pt.min, "`cuts.boson_pt_min`"),
            (2.0 * cuts.lepton_pt_min, "`cuts.lepton_pt_min`"),
            (cuts.ht.min, "`cuts.ht_min`"),
            (jets, "`cuts.jets_min` and `cuts.jet_pt_min`"),
        ];
        if let Some((energy, keys)) = energies.into_iter().find(|&(energy, _)| energy >= sqrt_s) {
            return refuse(format!("no event can pass {keys}: that takes {energy} GeV, and `sqrt_s` is {sqrt_s} GeV"));
        }
        if let Some(max) = cuts.ht.max.filter(|&max| max <= jets) {
            return refuse(format!(
                "`cuts.jets_min` and `cuts.jet_pt_min` ask for {jets} GeV, and `cuts.ht_max` is {max} GeV"
            ));
        }
        if !self.tables.has_colourless() && (cuts.boson_pt.min > 0.0 || cuts.boson_pt.max.is_some()) {
            return refuse(format!("`{spec}` has no boson for `cuts.boson_pt_min` and `cuts.boson_pt_max`"));
        }
        if !has_charged_leptons(self.tables) && (cuts.lepton_pt_min > 0.0 || cuts.lepton_eta_max.is_some()) {
            return refuse(format!(
                "`{spec}` has no charged lepton for `cuts.lepton_pt_min` and `cuts.lepton_eta_max`"
            ));
        }
        Ok(())
    }

    /// The keys of the cuts that are not at their defaults, with their values.
    pub(crate) fn cuts_in_words(&self) -> String {
        let mut uncut = self.clone();
        uncut.physics.cuts = EventCuts::default();
        let defaults = uncut.values();
        let given = self.values().into_iter().filter(|(key, value)| defaults.get(key) != Some(value));
        given.map(|(key, value)| format!("`{key}` = {value}")).collect::<Vec<_>>().join(", ")
    }

    /// A warning for a calculation at tree level, if there are cuts.
    pub(crate) fn ignored_cuts(&self) -> Option<CountedWarning> {
        let why = "the `cuts` act on showered events, and play no part at tree level; the `closure` keys cut there";
        self.physics.cuts.any().then(|| CountedWarning::once("ignored_cuts", why))
    }

    /// A warning, if jets are defined and no cut uses them.
    pub(super) fn unused_jet_cuts(&self) -> Option<CountedWarning> {
        let [own, default] = [self.physics.cuts, EventCuts::default()].map(|cuts| (cuts.jet_pt_min, cuts.jet_eta_max));
        let why = "`cuts.jet_pt_min` and `cuts.jet_eta_max` only say which jets count, and cut nothing without `cuts.jets_min`, \
                   `cuts.ht_min` or `cuts.ht_max`";
        (own != default && !self.physics.cuts.need_jets()).then(|| CountedWarning::once("unused_jet_cuts", why))
    }
}
