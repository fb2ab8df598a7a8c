//! Values that are each valid, and together are not.

use mops_core::physics::{Physics, Precision, SchemeName};

use super::Settings;
use crate::error::{Error, Result};

/// The largest αs at the cut-off. Just above the Landau pole the shower would never get there.
const LARGEST_COUPLING: f64 = 10.0;

impl Settings {
    pub(crate) fn check(&self) -> Result<()> {
        let Physics { cutoff, sqrt_s, precision, alphas_running, scheme, .. } = self.physics;
        self.check_masses()?;
        if cutoff >= sqrt_s {
            return Err(Error::BadInput(format!("`cutoff` = {cutoff} GeV must lie below `sqrt_s` = {sqrt_s} GeV")));
        }
        // The smallest invariants, cutoff², are differences of numbers of the size of s.
        let widest = if precision == Precision::Single { 100.0 } else { 1e6 };
        if sqrt_s > widest * cutoff {
            return Err(Error::BadInput(format!(
                "at this `precision`, `sqrt_s` = {sqrt_s} GeV may be at most {widest} times `cutoff` = {cutoff} GeV; \
                 the nearest valid `cutoff` is {}",
                sqrt_s / widest
            )));
        }
        if alphas_running || scheme == SchemeName::MopsUnordered { self.check_running_coupling() } else { Ok(()) }
    }

    fn check_masses(&self) -> Result<()> {
        let (Physics { sqrt_s, mass_min, mass_max, .. }, tables) = (self.physics, self.tables);
        let why = match mass_max {
            _ if !tables.hadronic => return Ok(()),
            _ if tables.is_scalar() && sqrt_s > tables.resonance().0 => return Ok(()),
            _ if tables.is_scalar() => {
                format!("`sqrt_s` = {sqrt_s} GeV cannot make a boson of {} GeV", tables.resonance().0)
            }
            Some(mass_max) if mass_max <= mass_min => {
                format!("`born.mass_min` = {mass_min} GeV must lie below `born.mass_max` = {mass_max} GeV")
            }
            _ if sqrt_s <= mass_min => {
                format!("`sqrt_s` = {sqrt_s} GeV cannot reach the mass window from `born.mass_min` = {mass_min} GeV on")
            }
            _ => return Ok(()),
        };
        Err(Error::BadInput(why))
    }

    pub(crate) fn check_running_coupling(&self) -> Result<()> {
        let Physics { cutoff, alphas_mz, alphas_running, .. } = self.physics;
        let lowest = self.physics.scale_of_coupling(LARGEST_COUPLING);
        if cutoff >= lowest {
            return Ok(());
        }
        let pole = self.physics.scale_of_coupling(f64::INFINITY);
        let side = if pole >= cutoff { "above" } else { "too close below" };
        let why = if alphas_running {
            ""
        } else {
            " (effective scales use the running coupling whatever `alphas.running` is)"
        };
        Err(Error::BadInput(format!(
            "`alphas.mz` = {alphas_mz} puts the Landau pole at {pole:.3} GeV, {side} `cutoff` = {cutoff} GeV{why}; \
             lower `alphas.mz`, or raise `cutoff` to at least {:.3}",
            lowest + 0.0005
        )))
    }
}
