//! Tree-level calculations at fixed αs and μF, within the closure cuts.

use mops_core::run::closure::{Closure, ClosureJob, Cut};
use mops_core::setup::physics::{EventCuts, Normalisation};

use crate::error::Result;
use crate::settings::Settings;
use crate::threads::Threads;

impl Settings {
    /// The tree-level cross sections, with the cut that they pass.
    ///
    /// # Errors
    /// If the settings clash.
    #[doc(hidden)]
    pub fn closure(&self, events: u64, seed: u64, threads: Option<usize>) -> Result<(Closure, Cut)> {
        let job = ClosureJob { cut: self.closure_cut(), events, seed };
        Ok((self.at_tree_level()?.engine()?.closure(&job, &Threads::new(threads)?), job.cut))
    }

    /// These settings with αs and μF fixed, and with nothing that needs a showered event.
    pub(crate) fn at_tree_level(&self) -> Result<Self> {
        let mut fixed = self.clone();
        fixed.physics.alphas.running = false;
        fixed.physics.scales.variations = false;
        fixed.has_pdf_weights = false;
        fixed.physics.cuts = EventCuts::default();
        fixed.physics.sampling.normalisation = Normalisation::Sum;
        fixed.physics.scales.fixed_pdf_scale = self.tables.hadronic.then(|| self.closure_scale());
        self.check_closure().map(|()| fixed)
    }

    /// The cut that the `closure.*` keys describe.
    pub(crate) fn closure_cut(&self) -> Cut {
        let [pt, eta, dr] = self.cone;
        if self.tables.hadronic {
            Cut::Cone { pt, eta, dr }
        } else {
            Cut::Durham(self.ycut * self.physics.collision.sqrt_s.powi(2))
        }
    }

    /// The fixed factorisation scale μF of a tree-level calculation, in GeV.
    pub(crate) fn closure_scale(&self) -> f64 {
        self.physics.scales.fixed_pdf_scale.unwrap_or(self.physics.model.resonance_mass(self.tables))
    }
}
