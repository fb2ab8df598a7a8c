//! The effective scale of a state, and the scale at which the shower off a non-shower state restarts.
//!
//! The effective scale `t_eff` of a state with n + 1 extra partons is the one at which the coupling is the mean of those that
//! the shower would have had on all paths, ordered or not. This is eq. (16) of arXiv:1706.06218:
//!
//! ```text
//! αs^(n+1)(t_eff) = Σ_e αs(t_e) αs^n(t_eff(Φ_e)) P_e M(Φ_e) / Σ_e P_e M(Φ_e)
//! ```
//!
//! Where the Born has jets, the sums leave out the clusterings that remove one of them: see [`path_weights`].
//!
//! The shower restarts at the scale of the one clustering for n + 1 = 1. With three or more extra partons it restarts at a
//! `t_e` that lies under the `t_eff` of its parent, if there is one. Otherwise it restarts at `t_eff`.

use arrayvec::ArrayVec;

use crate::history::{Clustering, History};
use crate::model::RunningCoupling;
use crate::setup::physics::Physics;
use crate::tables::MAX_EDGES;

/// The coupling that defines effective scales: the running one even in a run at fixed αs, as a constant has no
/// inverse, and frozen below the cut-off.
#[derive(Clone, Copy)]
pub(crate) struct ScaleSetting {
    pub running: RunningCoupling,
    pub t_cut: f64,
    /// What every `t_eff` and restart scale is multiplied by in the end.
    pub scale_factor_squared: f64,
}

/// What one clustering contributes to the effective scale.
#[derive(Clone, Copy)]
struct Term {
    t: f64,
    /// The clustering's [weight in a path](path_weights), `P_e M(Φ_e)`.
    weight: f64,
    /// `αs^n(t_eff(Φ_e))` for a parent with n extra partons.
    parent_coupling: f64,
}

/// One way to restart the shower.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Restart {
    /// The first clustering of the path.
    pub edge: usize,
    pub t: f64,
    /// `t_eff(Φ_e)`, where the parent has a Sudakov factor of its own from there down to `t`.
    pub parent_t_eff: Option<f64>,
}

/// The scales of a state that has clusterings.
pub(crate) struct Scales {
    pub t_eff: f64,
    /// The ways to restart the shower, each with its relative probability.
    pub restarts: ArrayVec<(f64, Restart), MAX_EDGES>,
}

/// The weight of each of a node's edges in the effective scale, and in the choice of a path: `P_e M(Φ_e)`.
///
/// Where the Born has jets, an edge that clusters one of them away gets none. Its Born would be soft, with a pole that
/// outweighs all other paths, and from so low a `t_fac` the state would have no Sudakov factor. If every edge does that,
/// the one that comes nearest to keeping the jets is left.
pub(crate) fn path_weights<H: History>(node: &H) -> ArrayVec<f64, MAX_EDGES> {
    let edge = |(n, edge): (usize, Clustering<H>)| (edge.kernel * edge.parent.me2(), node.hardness_over_born_jets(n));
    let edges: ArrayVec<_, MAX_EDGES> = node.clusterings().enumerate().map(edge).collect();
    let softest = edges.iter().filter(|&&(weight, _)| weight != 0.0).map(|&(_, hardness)| hardness).reduce(f64::min);
    // With none, every path has a c or b pair under its threshold. `M` is then 0, and any finite scale will do.
    let Some(softest) = softest else { return edges.iter().map(|_| 1.0).collect() };
    edges.iter().map(|&(weight, hardness)| if hardness > softest.max(1.0) { 0.0 } else { weight }).collect()
}

impl ScaleSetting {
    pub fn new(physics: &Physics) -> Self {
        Self {
            running: physics.running(),
            t_cut: physics.t_cut(),
            scale_factor_squared: physics.non_shower.scale_factor.powi(2),
        }
    }

    /// The effective scale and the restart scales of a state that has clusterings.
    pub fn scales<H: History>(&self, node: &H) -> Scales {
        let extra = node.extra();
        let terms = self.terms(node);
        let t_eff = self.invert(self.coupling(&terms), extra);
        let option = |edge: usize, t: f64, parent_t_eff| {
            (terms[edge].weight, Restart { edge, t: self.scale_factor_squared * t, parent_t_eff })
        };
        let mut restarts = ArrayVec::new();
        if extra >= 3 {
            let parent_scales = terms.iter().map(|term| self.invert(term.parent_coupling, extra - 1)).enumerate();
            let ordered = parent_scales.filter(|&(edge, parent)| parent > terms[edge].t && terms[edge].weight > 0.0);
            restarts.extend(
                ordered.map(|(edge, parent)| option(edge, terms[edge].t, Some(self.scale_factor_squared * parent))),
            );
        }
        if restarts.is_empty() {
            restarts.extend((0..terms.len()).map(|e| option(e, if extra == 1 { terms[e].t } else { t_eff }, None)));
        }
        Scales { t_eff: self.scale_factor_squared * t_eff, restarts }
    }

    /// Where the shower off a state with no clustering starts. For an unclusterable state with extra partons that is an effective scale.
    pub fn start_of_core_process<H: History>(&self, node: &H, t_fac: f64) -> f64 {
        if node.extra() == 0 { t_fac } else { self.scale_factor_squared * t_fac }
    }

    fn terms<H: History>(&self, node: &H) -> ArrayVec<Term, MAX_EDGES> {
        let term = |(edge, weight): (Clustering<H>, f64)| Term {
            t: edge.t,
            weight,
            parent_coupling: match edge.parent.t_fac() {
                Some(t_fac) => (0..edge.parent.extra()).map(|_| self.alphas(t_fac)).product(),
                None => self.coupling(&self.terms(edge.parent)),
            },
        };
        node.clusterings().zip(path_weights(node)).map(term).collect()
    }

    /// `αs^(n+1)(t_eff)`, the right side of eq. (16).
    fn coupling(&self, terms: &[Term]) -> f64 {
        let weighted = |term: &Term| self.alphas(term.t) * term.parent_coupling * term.weight;
        terms.iter().map(weighted).sum::<f64>() / terms.iter().map(|term| term.weight).sum::<f64>()
    }

    fn alphas(&self, t: f64) -> f64 {
        self.running.at(t.max(self.t_cut).ln())
    }

    /// The scale at which `αs^extra` equals `coupling`.
    fn invert(&self, coupling: f64, extra: usize) -> f64 {
        self.running.scale(coupling.powf((extra as f64).recip()))
    }
}

impl Scales {
    /// `Prob(restart scale > t)`.
    pub fn restarts_above(&self, t: f64) -> f64 {
        let above: f64 = self.restarts.iter().filter(|(_, restart)| restart.t > t).map(|(weight, _)| weight).sum();
        above / self.restarts.iter().map(|(weight, _)| weight).sum::<f64>()
    }
}
