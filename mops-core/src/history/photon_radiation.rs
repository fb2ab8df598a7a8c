//! The branchings that the shower leaves to the non-shower sample, since it lacks the photon's pole.
//!
//! A quark can radiate a photon, and no QCD branching describes that. Such states add to the cross section, as they do at
//! fixed order. A large MOPS factor would instead take them out of the Born's, and by as much as the ceiling lets it. So with
//! `mops+unordered`, two kinds of branching into a corrected state that passes the cuts are vetoed, and have no term in `D`:
//!
//! - one that brings a quark nearer to a photon, in kT, than the branching's own transverse momentum;
//! - one from a state whose photons fail their cuts. That state has `R = 1`, and so lacks its own pole.
//!
//! Neither touches a soft or collinear limit of a state within the cuts, and `R D + N = M` holds as before.

use crate::antenna::evolution::{self, TransverseMomentum};
use crate::kinematics::Invariants;
use crate::numeric::real::Real;
use crate::setup::context::Context;
use crate::setup::physics::SchemeName;
use crate::state::System;
use crate::state::photons::{has_photons, quarks_near_photons};
use crate::tables::Antenna;

impl<E> Context<E> {
    /// Whether the run leaves any branching to the non-shower sample for its photons.
    #[inline]
    pub fn has_photon_radiation(&self) -> bool {
        has_photons(self.tables) && self.physics.method.scheme == SchemeName::MopsUnordered
    }

    /// Whether a run [with photon radiation](Self::has_photon_radiation) vetoes the branching of `parent` into `child`, which
    /// has a history. The antenna branches at `point`.
    pub fn is_photon_radiation<R: Real>(
        &self,
        [parent, child]: [&System<R>; 2],
        antenna: Antenna,
        point: Invariants<R>,
    ) -> bool {
        let pt2 = evolution::scale::<TransverseMomentum, R>(antenna, point);
        let [before, after] = [parent, child].map(|system| quarks_near_photons(self.tables, system, pt2));
        (after > before || !self.physics.born.photons.accept(self.tables, parent))
            && child.extra(self.tables) <= self.physics.method.corrected
            && self.passes_cuts(child)
    }
}
