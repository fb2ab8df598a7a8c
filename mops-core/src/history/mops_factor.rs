//! The MOPS factor and the non-shower weight, from one recursion over a state's history.
//!
//! ```text
//! D(Φ)    = Σ_e P_e M(Φ_e) F(Φ_e, t_e)      what the uncorrected last branching would put at the state Φ
//! R(Φ)    = min(M/D, ceiling)               the MOPS factor
//! N(Φ)    = M − R D                         the non-shower weight
//! F(Φ, t) = [R Σ_{e: t_e > t} P_e M(Φ_e) F(Φ_e, t_e) + N Prob(restart scale > t)] / M
//! F(Born, t) = Θ(t_fac − t), times the Born cuts
//! ```
//!
//! `M` is the squared matrix element. The sums run over the clusterings e of Φ, each with a scale `t_e`, a kernel `P_e` and a
//! parent `Φ_e`. `F(Φ, t)` is the share of a state's weight whose shower continues from a scale above t.
//!
//! With no ceiling and no `N` in `F`, R is eq. (15) of arXiv:1706.06218, whose nested sums are this recursion written out;
//! eqs. (5) and (7) are its first two orders. The states with `D = 0` are the paper's non-shower states, of its section IV.
//! The ceiling is ours: what it takes from the shower goes to `N` too, so `R D + N = M` everywhere. With no ceiling,
//! `shower/scheme/mops.rs` limits R to 8 in a state that has a clustering under the cut-off, and counts that.
//!
//! A state whose photons fail their cuts has `R = 1` and `N = 0`, so that no correction meets a photon's poles. The
//! branchings that stand for a [radiated photon](super::photon_radiation) have no term in `D`.
//!
//! A core process is a state with no clustering: a Born, or an unclusterable state with extra partons, which is all `N`.
//! What spares work is in [`shortcuts`](super::shortcuts).

use super::History;
use super::effective_scale::ScaleSetting;
use crate::setup::physics::{Physics, SchemeName};

/// The settings on which the recursion depends.
#[derive(Clone, Copy)]
pub(crate) struct Correction {
    /// States with more extra partons have `R = 1` and `N = 0`.
    pub corrected: usize,
    /// The largest R; infinite if there is none.
    pub ceiling: f64,
    pub(super) generated: Generated,
    pub scale_setting: ScaleSetting,
}

/// The states whose non-shower weight is generated as a sample of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Generated {
    Nowhere,
    /// The + 1 states that have a clustering. With no ceiling those with a weight are the ones above `t_fac`.
    HardJets,
    Everywhere,
}

/// How the shower and the non-shower sample share the `M` of a state that is not a Born.
pub(crate) struct Shares {
    /// `R`; 0 where `D` is.
    pub mops_factor: f64,
    /// `N`, whether or not it is generated.
    pub non_shower: f64,
}

impl Correction {
    /// `R` and `N` of a state.
    pub fn shares<H: History>(&self, node: &H) -> Shares {
        self.shares_from(node, self.shower_weight(node, f64::INFINITY).0)
    }

    /// `D`, and the part of it from the clusterings above `t`.
    fn shower_weight<H: History>(&self, node: &H, t: f64) -> (f64, f64) {
        let mut all = 0.0;
        let mut above = 0.0;
        for (edge, (t_e, kernel)) in node.edges().enumerate() {
            let term = kernel * self.weight_through(node, edge, t_e);
            all += term;
            if t_e > t {
                above += term;
            }
        }
        (all, above)
    }

    /// `M(Φ_e) F(Φ_e, t_e)` for the edge of a state at this place; 0 if the shower vetoes that branching.
    #[inline]
    pub fn weight_through<H: History>(&self, node: &H, edge: usize, t_e: f64) -> f64 {
        if node.is_photon_radiation(edge) { 0.0 } else { self.weight_above(node.parent(edge), t_e) }
    }

    /// `R` and `N` of a state whose `D` is `shower`.
    pub(super) fn shares_from<H: History>(&self, node: &H, shower: f64) -> Shares {
        if node.extra() > self.corrected || !node.photons_pass() {
            return Shares { mops_factor: if shower == 0.0 { 0.0 } else { 1.0 }, non_shower: 0.0 };
        }
        let me2 = node.me2();
        if shower == 0.0 {
            Shares { mops_factor: 0.0, non_shower: me2 }
        } else if me2 > self.ceiling * shower {
            // This is a comparison and no `min`, which would turn a NaN into the ceiling.
            Shares { mops_factor: self.ceiling, non_shower: me2 - self.ceiling * shower }
        } else {
            Shares { mops_factor: me2 / shower, non_shower: 0.0 }
        }
    }

    /// `M(Φ) F(Φ, t)`: the part of a state's weight that can branch at the scale `t`.
    pub fn weight_above<H: History>(&self, node: &H, t: f64) -> f64 {
        if let Some(t_fac) = node.t_fac() {
            let start = self.scale_setting.start_of_core_process(node, t_fac);
            return if self.showers_core_process(node) && start > t && node.passes_cuts() { node.me2() } else { 0.0 };
        }
        if let Some(weight) = self.evident_weight_above(node, t) {
            return weight;
        }
        let (shower, shower_above) = self.shower_weight(node, t);
        let Shares { mops_factor, non_shower } = self.shares_from(node, shower);
        let from_shower = mops_factor * shower_above;
        if non_shower > 0.0 && self.generates(node) {
            return from_shower + non_shower * self.scale_setting.scales(node).restarts_above(t);
        }
        from_shower
    }

    /// Whether a state's `N` is generated: the scheme has that sample, every `t_e` lies above the cut-off, and the state
    /// passes the Born cuts.
    pub fn generates<H: History>(&self, node: &H) -> bool {
        node.extra() <= self.samples() && node.edges().all(|(t, _)| t > self.scale_setting.t_cut) && node.passes_cuts()
    }

    /// Whether a state with no clustering is generated, if it passes the cuts.
    pub fn showers_core_process<H: History>(&self, node: &H) -> bool {
        node.extra() == 0 || self.generated == Generated::Everywhere && node.extra() <= self.corrected
    }

    /// The most extra partons of a state whose `N` is generated.
    pub fn samples(&self) -> usize {
        match self.generated {
            Generated::Nowhere => 0,
            Generated::HardJets => self.corrected.min(1),
            Generated::Everywhere => self.corrected,
        }
    }

    /// The recursion as the run's scheme has it.
    pub fn new(physics: &Physics) -> Self {
        let method = &physics.method;
        let generated = match method.scheme {
            SchemeName::MopsUnordered => Generated::Everywhere,
            SchemeName::Mops if method.hard_jets => Generated::HardJets,
            _ => Generated::Nowhere,
        };
        Self {
            corrected: if method.scheme == SchemeName::Shower { 0 } else { method.corrected },
            // With no sample to take the excess, a ceiling would lose it.
            ceiling: method.ceiling.filter(|_| generated == Generated::Everywhere).unwrap_or(f64::INFINITY),
            generated,
            scale_setting: ScaleSetting::new(physics),
        }
    }

    /// The recursion for a scheme that takes from it only the + 1 states above `t_fac`, if it `has_hard_jets`.
    pub fn for_hard_jets(physics: &Physics, has_hard_jets: bool) -> Self {
        let generated = if has_hard_jets { Generated::HardJets } else { Generated::Nowhere };
        Self { corrected: 1, ceiling: f64::INFINITY, generated, scale_setting: ScaleSetting::new(physics) }
    }
}
