//! The closure test of some settings.

use mops_core::closure::{Closure, ClosureJob, Cut};

use crate::error::Result;
use crate::settings::Settings;
use crate::threads::Threads;

impl Settings {
    /// The tree-level cross sections at fixed αs and μF, with the cut that they pass.
    ///
    /// # Errors
    /// If the settings clash.
    #[doc(hidden)]
    pub fn closure(&self, events: u64, seed: u64, threads: Option<usize>) -> Result<(Closure, Cut)> {
        let (mut fixed, [pt, eta, dr]) = (self.clone(), self.cone);
        fixed.physics.alphas_running = false;
        fixed.physics.fixed_scale = Some(self.closure_scale());
        self.check_closure()?;
        let cut = if self.tables.hadronic {
            Cut::Cone { pt, eta, dr }
        } else {
            Cut::Durham(self.ycut * self.physics.sqrt_s.powi(2))
        };
        Ok((fixed.engine()?.closure(&ClosureJob { cut, events, seed }, &Threads::new(threads)?), cut))
    }

    /// μF in GeV.
    pub(crate) fn closure_scale(&self) -> f64 {
        self.physics.fixed_scale.unwrap_or(self.physics.model.resonance_mass(self.tables))
    }
}
