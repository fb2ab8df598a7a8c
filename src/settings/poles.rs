//! Settings that leave a pole of the matrix elements uncut.

use mops_core::hard::UncutPole;
use mops_core::state::photons::has_photons;
use mops_core::tables::Boson;

use super::Settings;
use crate::error::{Error, Result};

/// A boson's name, and the key of its width.
fn name_and_key(boson: Boson) -> (&'static str, &'static str) {
    match boson {
        Boson::W => ("W", "model.w_width"),
        Boson::Higgs => ("Higgs boson", "model.higgs_width"),
        Boson::Z | Boson::Photon => ("Z", "model.z_width"),
    }
}

impl Settings {
    /// Refuses a cross section that is infinite, and names the key that cuts its pole.
    pub(super) fn check_poles(&self) -> Result<()> {
        let spec = self.tables.spec;
        let sqrt_s = self.physics.collision.sqrt_s;
        let pt = self.physics.born.photons.pt;
        let why = match UncutPole::of(self.tables, &self.physics) {
            None if has_photons(self.tables) && 2.0 * pt >= sqrt_s => {
                format!("`sqrt_s` = {sqrt_s} GeV cannot make a photon above `photon.pt` = {pt} GeV")
            }
            None => return Ok(()),
            Some(UncutPole::SoftPhoton) => {
                format!("`{spec}` has a pole where a photon is soft or along a beam; set `photon.pt` above 0")
            }
            Some(UncutPole::CollinearPhoton) => format!(
                "`{spec}` has a pole where a photon is collinear to a quark or a charged lepton; set `photon.dr` above 0"
            ),
            Some(UncutPole::PhotonBetweenPartons) if self.tables.hadronic => format!(
                "`{spec}` has the pole of a virtual photon between quarks, which `born.pt_min` cuts only in the Born; \
                 set `corrected` = 0, with no `hard_jets`"
            ),
            Some(UncutPole::PhotonBetweenPartons) => format!(
                "`{spec}` has the pole of a virtual photon that makes one of two quark pairs, and `born.mass_min` cannot \
                 cut that; name the bosons, as in `e+ e- -> W+ W- -> q qbar q qbar`"
            ),
            Some(UncutPole::ResonanceBesideMassiveQuarks) => format!(
                "in `{spec}` a boson can decay to two of the Born's partons, and beside massive quarks no recoil would keep \
                 its mass; only `mops me` takes this process"
            ),
            Some(UncutPole::NoWidth(boson)) => {
                let (name, key) = name_and_key(boson);
                format!("`{spec}` has the pole of a {name} that can be on shell; set `{key}` above 0")
            }
            Some(UncutPole::External(boson)) => {
                let (name, key) = name_and_key(boson);
                format!(
                    "`{spec}` has the pole of a {name} that can be on shell, and `{key}` does not apply beside an external \
                     {name}; let both decay, or keep a lepton pair off the peak with `born.mass_min` or `born.mass_max`"
                )
            }
        };
        Err(Error::BadInput(why))
    }
}
