//! The settings that a process with massive quarks cannot have.

use mops_core::setup::physics::SchemeName;
use mops_core::tables::{BOTTOM, TOP};

use super::Settings;
use crate::error::{Error, Result};
use crate::warning::CountedWarning;

/// The default width of the top is that for a W on shell, and lies 1.2 % above the one with the W's width.
const WIDTHS_AGREE: f64 = 0.05;

impl Settings {
    /// Refuses masses and widths with which not even a single point can be evaluated.
    pub(super) fn check_quark_masses(&self) -> Result<()> {
        let model = self.physics.model;
        let spec = self.tables.spec;
        let why = if self.tables.has_massive(BOTTOM) && model.bottom_mass == 0.0 {
            format!("`{spec}` exists only with a massive b; set `model.bottom_mass` above 0")
        } else if self.tables.top_decays().is_empty() {
            return Ok(());
        } else if model.top_width == 0.0 || model.w_width == 0.0 {
            format!("`{spec}` has the poles of a top and of its W; set `model.top_width` and `model.w_width` above 0")
        } else if model.top_mass < 2.0 * model.bottom_mass {
            format!(
                "a top that decays needs a `model.top_mass` of at least twice `model.bottom_mass` = {} GeV",
                model.bottom_mass
            )
        } else {
            return Ok(());
        };
        Err(Error::BadInput(why))
    }

    /// Refuses what makes no events with massive quarks.
    pub(super) fn check_massive_quarks(&self) -> Result<()> {
        let spec = self.tables.spec;
        let quarks = self.tables.massive_quarks();
        let cutoff = self.physics.shower.cutoff;
        let model = self.physics.model;
        let is_paired = |flavour| quarks.iter().filter(|quark| quark.abs() == flavour).sum::<i8>() == 0;
        let too_light = [(TOP, "top_mass", model.top_mass), (BOTTOM, "bottom_mass", model.bottom_mass)]
            .into_iter()
            .find(|&(flavour, _, mass)| self.tables.has_massive(flavour) && mass < cutoff);
        let why = if quarks.is_empty() {
            return Ok(());
        } else if !(is_paired(TOP) && is_paired(BOTTOM)) {
            format!(
                "`{spec}` has a single top, and events need massive quarks in pairs; only `mops me` takes this process"
            )
        } else if let Some((_, key, mass)) = too_light {
            format!(
                "`model.{key}` = {mass} GeV lies below `cutoff` = {cutoff} GeV, and would leave the quark's poles uncut"
            )
        } else if matches!(self.physics.method.scheme, SchemeName::Gks | SchemeName::Ckkwl) {
            "`scheme` = `gks` and `ckkwl` have no rule for massive quarks; use `mops+unordered`".to_owned()
        } else if self.physics.cuts.any() {
            format!(
                "the `cuts` keys have no rule for the massive quarks of `{spec}`; `bias.power` fills the tails of its jets"
            )
        } else {
            return Ok(());
        };
        Err(Error::BadInput(why))
    }

    /// A warning, if the b has a mass and the spec names none.
    pub(super) fn unused_bottom_mass(&self) -> Option<CountedWarning> {
        let is_used = self.tables.has_massive(BOTTOM) || !self.tables.top_decays().is_empty();
        let why = "`model.bottom_mass` acts only on a b that the spec names, and this one names none";
        (self.physics.model.bottom_mass > 0.0 && !is_used).then(|| CountedWarning::once("unused_bottom_mass", why))
    }

    /// A warning, if the branching fractions of a top that decays do not add up to about 1.
    pub(super) fn inconsistent_top_width(&self) -> Option<CountedWarning> {
        let model = self.physics.model;
        let total = model.tree_level_top_width();
        let why = format!(
            "the `model` keys give the top a width of {total:.4} GeV at tree level, and `model.top_width` is {}; the \
             branching fractions are the partial widths over the latter",
            model.top_width
        );
        let differs = (total / model.top_width - 1.0).abs() > WIDTHS_AGREE;
        (differs && !self.tables.top_decays().is_empty()).then(|| CountedWarning::once("top_width", &why))
    }
}
