//! The one recursion that gives the MOPS factor and the non-shower weight.
//!
//! ```text
//! D(Φ)    = Σ_e P_e M(Φ_e) F(Φ_e, t_e)
//! R(Φ)    = min(M/D, ceiling)
//! N(Φ)    = M − R D
//! F(Φ, t) = [R Σ_{t_e > t} P_e M(Φ_e) F(Φ_e, t_e) + N Prob(restart scale > t)] / M
//! F(Born, t) = Θ(t_fac − t), times the Born cuts
//! ```
//!
//! A root, which has extra partons and no edge, is all `N` and is showered like a Born. `F` is the share of a state's weight whose shower continues from a scale above `t`.

use arrayvec::ArrayVec;

use crate::history::History;
use crate::history::effective_scale::ScaleSetting;
use crate::setup::physics::{Physics, SchemeName};
use crate::tables::MAX_EDGES;

#[derive(Clone, Copy)]
pub(crate) struct Correction {
    /// States with more extra partons have `R = 1` and `N = 0`.
    pub corrected: usize,
    pub ceiling: f64,
    generated: Generated,
    pub scale_setting: ScaleSetting,
}

/// Where `N` is generated.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Generated {
    Nowhere,
    /// At + 1, roots aside. With no ceiling those are the states above `t_fac`.
    HardJets,
    Everywhere,
}

/// How the weight of a state that is not a Born comes about.
pub(crate) struct Shares {
    /// `R`; 0 where `D` is.
    pub factor: f64,
    /// `N`, whether or not it is generated.
    pub remainder: f64,
    /// The part of `D` with `t_e` above the scale asked for.
    shower_above: f64,
}

/// A mere verdict on a trial often needs only part of its correction. By default all of it is needed.
#[derive(Clone, Copy, Default)]
pub(crate) struct AcceptanceThreshold {
    /// If the factor is under this, any smaller number will do.
    pub factor: f64,
    /// A part of `D` that is known already.
    pub shower: f64,
}

impl Correction {
    pub fn new(physics: &Physics) -> Self {
        let non_shower = physics.method.scheme == SchemeName::MopsUnordered;
        Self {
            corrected: if physics.method.scheme == SchemeName::Shower { 0 } else { physics.method.corrected },
            // With no sample to take the excess, a ceiling would lose it.
            ceiling: physics.method.ceiling.filter(|_| non_shower).unwrap_or(f64::INFINITY),
            generated: match physics.method.scheme {
                SchemeName::MopsUnordered => Generated::Everywhere,
                SchemeName::Mops if physics.method.hard_jets => Generated::HardJets,
                _ => Generated::Nowhere,
            },
            scale_setting: ScaleSetting {
                running: physics.running(),
                t_cut: physics.t_cut(),
                stretch: physics.non_shower.scale_factor.powi(2),
            },
        }
    }

    /// The most extra partons of a state whose `N` is generated.
    pub fn samples(&self) -> usize {
        match self.generated {
            Generated::Nowhere => 0,
            Generated::HardJets => self.corrected.min(1),
            Generated::Everywhere => self.corrected,
        }
    }

    /// Whether a state with no clustering is generated, if it passes the cuts.
    pub fn showers_core_process<H: History>(&self, node: &H) -> bool {
        node.extra() == 0 || self.generated == Generated::Everywhere && node.extra() <= self.corrected
    }

    /// Whether a state's `N` is generated: the scheme has that sample, every `t_e` lies above the cut-off, and the state
    /// passes the Born cuts.
    pub fn generates<H: History>(&self, node: &H) -> bool {
        node.extra() <= self.samples() && node.edges().all(|(t, _)| t > self.scale_setting.t_cut) && node.passes_cuts()
    }

    pub fn shares<H: History>(&self, node: &H) -> Shares {
        self.shares_above(node, f64::INFINITY)
    }

    /// `R`, as far as it is needed.
    pub fn factor<H: History>(&self, node: &H, needed: AcceptanceThreshold) -> f64 {
        if needed.factor > 0.0 && node.extra() <= self.corrected {
            let limit = node.me2_limit();
            let is_enough = |shower| limit < needed.factor * shower;
            let shares = if is_enough(needed.shower) { None } else { self.shares_unless(node, is_enough) };
            return shares.map_or(0.0, |shares| shares.factor);
        }
        self.shares(node).factor
    }

    /// The shares, unless `N` is zero.
    pub fn shares_with_remainder<H: History>(&self, node: &H) -> Option<Shares> {
        self.shares_unless(node, |shower| node.me2() <= self.ceiling * shower)
    }

    /// `None` as soon as a part of `D` is enough. Its terms only add up, so the largest few often settle that; those are
    /// the ones with the lowest scales.
    fn shares_unless<H: History>(&self, node: &H, is_enough: impl Fn(f64) -> bool) -> Option<Shares> {
        let mut edges: ArrayVec<_, MAX_EDGES> = node.edges().enumerate().collect();
        edges.sort_unstable_by(|a, b| a.1.0.total_cmp(&b.1.0));
        let (mut terms, mut part) = ([0.0; MAX_EDGES], 0.0);
        for (edge, (t, kernel)) in edges {
            terms[edge] = kernel * self.weight_above(node.parent(edge), t);
            part += terms[edge];
            if terms[edge] > 0.0 && is_enough(part) {
                return None;
            }
        }
        // In the order of the edges, to round as the whole sum does.
        Some(self.split(node, terms.iter().sum(), 0.0))
    }

    fn shares_above<H: History>(&self, node: &H, t: f64) -> Shares {
        let (mut shower, mut shower_above) = (0.0, 0.0);
        for edge in node.clusterings() {
            let term = edge.kernel * self.weight_above(edge.parent, edge.t);
            shower += term;
            if edge.t > t {
                shower_above += term;
            }
        }
        self.split(node, shower, shower_above)
    }

    /// The shares that follow from `D`.
    fn split<H: History>(&self, node: &H, shower: f64, shower_above: f64) -> Shares {
        let (me2, corrected) = (node.me2(), node.extra() <= self.corrected);
        let (factor, remainder) = match (corrected, shower == 0.0) {
            (false, unreached) => (if unreached { 0.0 } else { 1.0 }, 0.0),
            (true, true) => (0.0, me2),
            // Written with a comparison, since `min` would turn a NaN into the ceiling.
            (true, false) if me2 > self.ceiling * shower => (self.ceiling, me2 - self.ceiling * shower),
            (true, false) => (me2 / shower, 0.0),
        };
        Shares { factor, remainder, shower_above }
    }

    /// `M(Φ) F(Φ, t)`.
    pub fn weight_above<H: History>(&self, node: &H, t: f64) -> f64 {
        if let Some(t_fac) = node.t_fac() {
            return if self.showers_core_process(node)
                && self.scale_setting.start_of_core_process(node, t_fac) > t
                && node.passes_cuts()
            {
                node.me2()
            } else {
                0.0
            };
        }
        // Restart scales lie within the range of the tree's scales, times their stretch, so outside it no amplitude below is needed.
        let ((lowest, highest), ScaleSetting { t_cut, stretch, .. }) = (node.scale_range(), self.scale_setting);
        if highest * stretch.max(1.0) <= t {
            return 0.0;
        }
        if self.generated == Generated::Everywhere
            && node.extra() <= self.corrected
            && lowest > t_cut.max(t / stretch.min(1.0))
        {
            return node.me2();
        }
        let shares = self.shares_above(node, t);
        let from_shower = shares.factor * shares.shower_above;
        if shares.remainder > 0.0 && self.generates(node) {
            return from_shower + shares.remainder * self.scale_setting.scales(node).restarts_above(t);
        }
        from_shower
    }
}
