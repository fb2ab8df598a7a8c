//! The recursion for `D`, `R`, `N`, `F` and `t_eff`, with no shortcuts.

use crate::history::History;
use crate::setup::physics::{Physics, SchemeName};

/// A whole tree, with every formula written out as it stands in the method.
pub struct Plain {
    pub extra: usize,
    pub m: f64,
    pub t_fac: Option<f64>,
    passes: bool,
    /// `t_e`, `P_e` and `Φ_e`.
    pub edges: Vec<(f64, f64, Plain)>,
    /// How far each edge is from keeping the Born's jets.
    hardness: Vec<f64>,
    physics: Physics,
}

impl Plain {
    pub fn new(node: &impl History, physics: &Physics) -> Self {
        let edges = node.clusterings().map(|edge| (edge.t, edge.kernel, Self::new(edge.parent, physics))).collect();
        Self {
            extra: node.extra(),
            m: node.me2(),
            t_fac: node.t_fac(),
            passes: node.passes_cuts(),
            edges,
            hardness: (0..node.edges().count()).map(|n| node.hardness_over_born_jets(n)).collect(),
            physics: *physics,
        }
    }

    /// `t_e`, the weight in a path and `Φ_e` of each edge.
    pub fn steps(&self) -> impl Iterator<Item = (f64, f64, &Plain)> + Clone {
        let all = self
            .edges
            .iter()
            .zip(&self.hardness)
            .map(|((t, p, parent), &hardness)| (*t, p * parent.m, parent, hardness));
        let least = all.clone().filter(|step| step.1 > 0.0).map(|step| step.3).fold(f64::INFINITY, f64::min);
        all.map(move |(t, weight, parent, hardness)| (t, if hardness <= least.max(1.0) { weight } else { 0.0 }, parent))
    }

    pub fn d_above(&self, t: f64) -> f64 {
        self.edges.iter().filter(|edge| edge.0 > t).map(|(t_e, p, parent)| p * parent.m * parent.f(*t_e)).sum()
    }

    pub fn r(&self) -> f64 {
        let d = self.d_above(0.0);
        let unordered = self.physics.method.scheme == SchemeName::MopsUnordered;
        let ceiling = if unordered { self.physics.method.ceiling.unwrap_or(f64::MAX) } else { f64::MAX };
        if d == 0.0 { 0.0 } else { (self.m / d).min(ceiling) }
    }

    pub fn n(&self) -> f64 {
        self.m - self.r() * self.d_above(0.0)
    }

    pub fn f(&self, t: f64) -> f64 {
        if self.m == 0.0 {
            return 0.0;
        }
        if let Some(t_fac) = self.t_fac {
            return f64::from(
                t_fac * if self.extra == 0 { 1.0 } else { self.stretch() } > t
                    && self.passes
                    && (self.extra == 0 || self.physics.method.scheme == SchemeName::MopsUnordered),
            );
        }
        let resolved = self.passes && self.edges.iter().all(|edge| edge.0 > self.physics.shower.cutoff.powi(2));
        // What rounding leaves of M − R·D is no weight.
        let generated = resolved
            && (self.physics.method.scheme == SchemeName::MopsUnordered
                || self.physics.method.hard_jets && self.extra == 1)
            && self.n() > 1e-12 * self.m;
        (self.r() * self.d_above(t) + if generated { self.n() * self.restarts_above(t / self.stretch()) } else { 0.0 })
            / self.m
    }

    fn restarts_above(&self, t: f64) -> f64 {
        let qualifies =
            |(t_e, _, parent): &(f64, f64, &Plain)| self.extra == 1 || (self.extra >= 3 && parent.t_eff() > *t_e);
        let weight = |above: f64| -> f64 {
            self.steps().filter(qualifies).filter(|step| step.0 > above).map(|step| step.1).sum()
        };
        if weight(0.0) > 0.0 { weight(t) / weight(0.0) } else { f64::from(self.t_eff() > t) }
    }

    pub fn stretch(&self) -> f64 {
        self.physics.non_shower.scale_factor.powi(2)
    }

    pub fn alphas(&self, t: f64) -> f64 {
        self.physics.running().at(t.max(self.physics.shower.cutoff.powi(2)).ln())
    }

    /// `αs^n(t_eff)`.
    pub fn coupling(&self) -> f64 {
        let sum = |factor: &dyn Fn(f64, &Plain) -> f64| -> f64 {
            self.steps().filter(|step| step.1 > 0.0).map(|(t, weight, parent)| factor(t, parent) * weight).sum()
        };
        let of_a_core_process = self.t_fac.map(|t_fac| self.alphas(t_fac).powf(self.extra as f64));
        of_a_core_process.unwrap_or_else(|| sum(&|t, parent| self.alphas(t) * parent.coupling()) / sum(&|_, _| 1.0))
    }

    /// By bisection.
    pub fn t_eff(&self) -> f64 {
        let wanted = self.coupling();
        let mut low = self.physics.shower.cutoff.powi(2);
        let mut high = 1e12_f64;
        for _ in 0..60 {
            let middle = (low * high).sqrt();
            *(if self.alphas(middle).powf(self.extra as f64) > wanted { &mut low } else { &mut high }) = middle;
        }
        low
    }

    /// Whether the scales fall along some path down to a state with `level` extra partons, whose `t_eff` counts as its
    /// scale unless it is the Born, and end above `t`.
    pub fn ordered_from(&self, level: usize, t: f64) -> bool {
        if self.extra == level {
            return level == 0 || self.t_eff() > t;
        }
        self.edges.iter().any(|(t_e, _, parent)| *t_e > t && parent.ordered_from(level, *t_e))
    }

    /// The paper's last appendix, reading "removed" as "removed if any clustering qualifies".
    pub fn is_kept_by_the_paper(&self) -> bool {
        let n = self.extra;
        if n == 1 {
            return self.edges.iter().all(|(t, _, born)| Some(*t) > born.t_fac);
        }
        let from_lower_sample = (2..n - 1).any(|k| self.ordered_from(k, 0.0));
        let from_parent =
            n >= 3 && self.edges.iter().any(|(t, _, parent)| parent.t_eff() > *t && parent.is_kept_by_the_paper());
        !self.ordered_from(0, 0.0) && !from_lower_sample && !from_parent
    }
}
