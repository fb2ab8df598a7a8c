//! Values that are each valid, and together are not.

use mops_core::kinematics::jets::KT_RADIUS;
use mops_core::setup::physics::{BornScale, BornSettings, SchemeName};
use mops_core::state::photons::has_photons;

use super::Settings;
use crate::error::{Error, Result};

/// The largest αs at the cut-off. Just above the Landau pole the shower would never get there.
const LARGEST_COUPLING: f64 = 10.0;

/// The largest `sqrt_s` over `cutoff`. In an event, invariants down to cutoff² are differences of numbers of the size
/// of s.
const WIDEST: f64 = 1e6;

impl Settings {
    /// Refuses settings with which no events can be made.
    pub(crate) fn check(&self) -> Result<()> {
        let cutoff = self.physics.shower.cutoff;
        let sqrt_s = self.physics.collision.sqrt_s;
        let alphas_running = self.physics.alphas.running;
        let scheme = self.physics.method.scheme;
        self.check_model()?;
        self.check_massive_quarks()?;
        self.check_born_order()?;
        self.check_masses()?;
        self.check_leptons()?;
        self.check_jets()?;
        self.check_scheme()?;
        self.check_poles()?;
        self.check_cuts()?;
        if cutoff >= sqrt_s {
            return Err(Error::BadInput(format!("`cutoff` = {cutoff} GeV must lie below `sqrt_s` = {sqrt_s} GeV")));
        }
        if sqrt_s > WIDEST * cutoff {
            return Err(Error::BadInput(format!(
                "`sqrt_s` = {sqrt_s} GeV may be at most {WIDEST} times `cutoff` = {cutoff} GeV; \
                 the nearest valid `cutoff` is {}",
                sqrt_s / WIDEST
            )));
        }
        if alphas_running
            || matches!(scheme, SchemeName::MopsUnordered | SchemeName::Gks)
            || self.physics.method.hard_jets
        {
            self.check_running_coupling()
        } else {
            Ok(())
        }
    }

    /// Refuses a model or an evolution variable with which not even a single point can be evaluated.
    pub(crate) fn check_model(&self) -> Result<()> {
        let variable = self.variables[self.evolution];
        let model = self.physics.model;
        if let Some(flaw) = (variable.flaw)() {
            return Err(Error::BadInput(format!("`evolution` = `{}` cannot order a shower: {flaw}", variable.name)));
        }
        if self.has_alphas_of_pdf {
            self.alphas_of_pdf()?;
        }
        if model.weak_mixing().is_nan() {
            return Err(Error::BadInput(format!(
                "`model.inverse_alpha` = {}, `model.fermi` = {:e} and `model.z_mass` = {} allow no W mass; raise one of them",
                model.inverse_alpha, model.fermi, model.z_mass
            )));
        }
        self.check_quark_masses()
    }

    fn check_masses(&self) -> Result<()> {
        let sqrt_s = self.physics.collision.sqrt_s;
        let mass_min = self.physics.born.mass_min;
        let mass_max = self.physics.born.mass_max;
        let model = self.physics.model;
        let tables = self.tables;
        let on_shell = model.on_shell_mass(tables);
        let resonance = model.resonance_mass(tables);
        let why = match mass_max {
            _ if tables.beams.is_none() && (sqrt_s / resonance - 1.0).abs() > 1e-6 => format!(
                "`sqrt_s` = {sqrt_s} GeV is not the mass of the decaying boson, which the `model` keys put at {resonance} GeV; \
                 leave `sqrt_s` out"
            ),
            _ if sqrt_s <= on_shell && tables.has_massive_quarks() => {
                format!(
                    "`sqrt_s` = {sqrt_s} GeV lies under the threshold, which the `model` keys put at {on_shell} GeV"
                )
            }
            _ if sqrt_s <= on_shell => format!("`sqrt_s` = {sqrt_s} GeV cannot make {on_shell} GeV of bosons on shell"),
            _ if !BornSettings::has_mass_window(tables) => return Ok(()),
            Some(mass_max) if mass_max <= mass_min => {
                format!("`born.mass_min` = {mass_min} GeV must lie below `born.mass_max` = {mass_max} GeV")
            }
            _ if sqrt_s <= mass_min + on_shell => {
                format!("`sqrt_s` = {sqrt_s} GeV cannot reach the mass window from `born.mass_min` = {mass_min} GeV on")
            }
            _ => return Ok(()),
        };
        Err(Error::BadInput(why))
    }

    /// Refuses a Born in which a gluon makes a pair of quarks and no jet cut covers that pole.
    fn check_born_order(&self) -> Result<()> {
        if self.tables.hadronic || self.tables.general.is_none_or(|general| general.born_power == 0) {
            return Ok(());
        }
        Err(Error::BadInput(format!(
            "in `{}` a gluon makes a pair of the Born's quarks, and no key cuts that pole; ask for `QCD=0`, or name one \
             pair and write `+ up to 2 j`",
            self.tables.spec
        )))
    }

    fn check_scheme(&self) -> Result<()> {
        let scheme = self.physics.method.scheme;
        let hard_jets = self.physics.method.hard_jets;
        let merging_scale = self.physics.method.merging_scale;
        let cutoff = self.physics.shower.cutoff;
        let restart_factor = self.physics.non_shower.scale_factor;
        let corrected = self.physics.method.corrected;
        let has_non_shower = scheme == SchemeName::MopsUnordered || hard_jets;
        let why = match scheme {
            SchemeName::Gks | SchemeName::Ckkwl if has_photons(self.tables) => {
                "`scheme` = `gks` and `ckkwl` have no rule for the isolation of photons; use `mops+unordered`".to_owned()
            }
            SchemeName::Ckkwl if merging_scale < cutoff => {
                format!("`ckkwl.merging_scale` = {merging_scale} GeV lies below `cutoff` = {cutoff} GeV")
            }
            SchemeName::Ckkwl if hard_jets => "`scheme` = `ckkwl` merges ordered states only; set `hard_jets` = false".to_owned(),
            SchemeName::Mops if hard_jets && corrected == 0 => {
                "`hard_jets` needs `corrected` of 1 or more in `scheme` = `mops`; use `scheme` = `shower`".to_owned()
            }
            _ if hard_jets && self.tables.max_extra == 0 => "`hard_jets` needs a process with `+ up to 1 j` or more".to_owned(),
            _ if (restart_factor - 1.0).abs() > 0.0 && !has_non_shower => {
                "`non_shower.scale_factor` and `--band` need non-shower states: `scheme` = `mops+unordered`, or `hard_jets`".to_owned()
            }
            _ => return Ok(()),
        };
        Err(Error::BadInput(why))
    }

    fn check_jets(&self) -> Result<()> {
        let sqrt_s = self.physics.collision.sqrt_s;
        let cutoff = self.physics.shower.cutoff;
        let jet_cuts = self.physics.born.jet_cuts;
        let born_scale = self.physics.born.scale;
        let jets = self.tables.born_jets();
        let pt_min = jet_cuts.pt_min;
        let why = match born_scale {
            BornScale::Fixed(scale) if scale < cutoff => {
                format!("`born.scale` = {scale} GeV lies below `cutoff` = {cutoff} GeV")
            }
            _ if jets > 0 && pt_min < cutoff => {
                format!("`born.pt_min` = {pt_min} GeV lies below `cutoff` = {cutoff} GeV")
            }
            _ if jets > 0 && pt_min * jets.max(2) as f64 >= sqrt_s => {
                format!("`sqrt_s` = {sqrt_s} GeV cannot make the Born's jets above `born.pt_min` = {pt_min} GeV")
            }
            _ => return Ok(()),
        };
        Err(Error::BadInput(why))
    }

    /// Refuses a closure test that cannot close. Outside the Born cuts the generator is incomplete by design.
    pub(crate) fn check_closure(&self) -> Result<()> {
        let [pt, eta, dr] = self.cone;
        let cuts = self.physics.born.jet_cuts;
        let why = match cuts.rapidity_max {
            _ if self.physics.method.scheme == SchemeName::Ckkwl => {
                "`scheme` = `ckkwl` has no closure test, as its samples are the tree-level ones; use `mops`".to_owned()
            }
            _ if self.tables.hadronic && !self.physics.shower.splitting => {
                "with hadron beams the closure test needs `shower.splitting` = true".to_owned()
            }
            _ if self.tables.born_jets() == 0 => return Ok(()),
            _ if pt < cuts.pt_min => {
                format!("`closure.pt` = {pt} GeV must be at least `born.pt_min` = {} GeV", cuts.pt_min)
            }
            Some(most) if eta > most => format!("`closure.eta` = {eta} must be at most `born.rapidity_max` = {most}"),
            _ if dr < KT_RADIUS => {
                format!("`closure.dr` = {dr} must be at least {KT_RADIUS}, the radius of the Born's jets")
            }
            _ => return Ok(()),
        };
        Err(Error::BadInput(why))
    }

    /// Refuses settings under which a history tree would not show what the generator does.
    pub(crate) fn check_for_histories(&self) -> Result<()> {
        if self.physics.method.scheme == SchemeName::Gks {
            return Err(Error::BadInput(
                "`explain` shows the MOPS recursion, which `scheme` = `gks` does not use".to_owned(),
            ));
        }
        self.check_running_coupling()
    }

    /// Refuses a cut-off that lies under the Landau pole, or too close above it.
    fn check_running_coupling(&self) -> Result<()> {
        let cutoff = self.physics.shower.cutoff;
        let alphas_mz = self.physics.alphas.mz;
        let alphas_running = self.physics.alphas.running;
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
