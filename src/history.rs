//! All the ways in which the shower can reach a state, and the corrections that follow from them.
//!
//! A [`History`] is the "pyramid" of [the paper](https://arxiv.org/abs/1706.06218), eqs. (9) and (11). Each
//! [`Clustering`] `e` of a state `Φ` undoes one branching, and has a scale `t_e`, a kernel `P_e` and a parent `Φ_e`:
//!
//! ```text
//! D(Φ) = Σ_e P_e M(Φ_e) F(Φ_e, t_e)     what the uncorrected last step of the shower puts here
//! R(Φ) = min(M/D, ceiling)              the MOPS factor, eq. (15); 0 where D is
//! N(Φ) = M − R D                        the non-shower weight
//! ```
//!
//! `M` is the squared matrix element of the state's colour flow, and `F(Φ, t)` the share of it whose shower goes on from
//! a scale above `t`. Matrix elements and kernels are at αs = 1, and scales in GeV². They are `f64` in whichever
//! [`Float`] the momenta and amplitudes were computed.
//!
//! ```
//! use mops::history::History;
//! use mops::{Point, Settings, process};
//!
//! process! { LepJets: e+ e- -> Z -> q qbar + up to 1 j }
//!
//! let beams = [[48.0, 0.0, 0.0, 48.0], [48.0, 0.0, 0.0, -48.0]];
//! let partons = [[40.0, -24.0, -32.0, 0.0], [32.0, 0.0, 32.0, 0.0], [24.0, 24.0, 0.0, 0.0]];
//! let point = Point::<f64>::new(&[-11, 11], &[2, -2, 21], &[&beams[..], &partons].concat());
//! let state = History::of(&Settings::of::<LepJets>(), &point)?.state;
//!
//! // One gluon has one clustering, at the transverse momentum t = s_ij s_jk/s.
//! let [emission] = &state.clusterings[..] else { unreachable!() };
//! assert!((emission.t - 3072.0 * 1536.0 / 9216.0).abs() < 1e-9);
//!
//! // The corrected shower gives the whole matrix element, eq. (5), and leaves nothing for a non-shower state.
//! assert!((state.mops_factor * emission.kernel * emission.parent.me2 / state.me2 - 1.0).abs() < 1e-12);
//! assert_eq!(state.non_shower_weight, 0.0);
//! # Ok::<(), mops::Error>(())
//! ```

use mops_core::Warnings;
use mops_core::run::explain::{Explained, ExplainedClustering};

use crate::error::Result;
use crate::point::{self, Float, Point};
use crate::settings::Settings;

/// The history tree of a state, with every clustering, ordered or not. `mops explain` prints the same tree.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct History {
    /// The given state. Its clusterings lead to all the others.
    pub state: Node,
    /// Whether the tree was redone in a wider float type than the point's.
    pub warnings: Warnings,
}

/// A state in a history tree.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// The number of partons beyond the Born's.
    pub extra: usize,
    /// The partons, in colour order.
    pub partons: Vec<Parton>,
    /// `M`: this colour flow's share of the squared matrix element, for labelled partons. With `shower.thresholds`, it
    /// includes the suppression of c and b pairs.
    pub me2: f64,
    /// `R`, the MOPS factor. It is 1 on a Born and beyond the corrected emissions.
    pub mops_factor: f64,
    /// `N`, the part of `M` that the corrected shower does not give.
    pub non_shower_weight: f64,
    /// Whether the scheme, the cut-off and the cuts let a generator with these settings make that `N`.
    pub is_generated: bool,
    /// The effective scale, eq. (16), at which a non-shower state takes its couplings. It is `t_fac` where there is one.
    /// Otherwise it is at least the square of the cut-off, under which αs is frozen.
    pub t_eff: f64,
    /// On a state with no clustering, the factorisation scale, at which its shower starts.
    pub t_fac: Option<f64>,
    /// Every way to undo one branching.
    pub clusterings: Vec<Clustering>,
}

/// A parton of a [`Node`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parton {
    /// The PDG code.
    pub id: i32,
    /// Whether it comes from a beam.
    pub is_incoming: bool,
    /// The physical momentum `[E, px, py, pz]` in GeV.
    pub momentum: [f64; 4],
}

/// The inverse of a branching `I K → i j k`: an edge of a history tree.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Clustering {
    /// The name of the antenna function, like `FF-qg`.
    pub antenna: String,
    /// The positions of i, j and k in [`Node::partons`].
    pub ijk: [usize; 3],
    /// `t_e`, the evolution variable of the branching.
    pub t: f64,
    /// `P_e`, the shower's kernel for the branching.
    pub kernel: f64,
    /// `F(Φ_e, t_e)`, the share of the parent's weight that can still branch at this scale. It is 0 if every path through
    /// this clustering is unordered.
    pub ordered_share: f64,
    /// `Φ_e`, the state before the branching.
    pub parent: Node,
}

impl History {
    /// The tree of a point, for the shower and the scheme of these settings. It needs no warm-up and no PDF, and it is
    /// computed in `F` whatever the key `precision` says.
    ///
    /// # Errors
    /// If the point is not a physical one of the process, is singular, or has colour tags that are no flow of it.
    pub fn of<F: Float>(settings: &Settings, point: &Point<F>) -> Result<Self> {
        let mut warnings = Warnings::default();
        let tree = point::engine(settings, F::PRECISION)?.history(&point.for_core(), &mut warnings);
        Ok(Self { state: Node::of(tree.map_err(|why| point::refused(&why))?), warnings })
    }
}

impl Node {
    /// `D = Σ_e P_e M(Φ_e) F(Φ_e, t_e)`, the denominator of the MOPS factor.
    #[must_use]
    pub fn shower_weight(&self) -> f64 {
        self.clusterings.iter().map(|edge| edge.kernel * edge.parent.me2 * edge.ordered_share).sum()
    }

    fn of(node: Explained) -> Self {
        let parton = |(position, (&id, &momentum)): (usize, (&i8, _))| Parton {
            id: id.into(),
            is_incoming: node.incoming.contains(&position),
            momentum,
        };
        Self {
            extra: node.extra,
            partons: node.partons.iter().zip(&node.momenta).enumerate().map(parton).collect(),
            me2: node.me2,
            mops_factor: node.r,
            non_shower_weight: node.non_shower * node.me2,
            is_generated: node.generated,
            t_eff: node.t_eff,
            t_fac: node.t_fac,
            clusterings: node.clusterings.into_iter().map(Clustering::of).collect(),
        }
    }
}

impl Clustering {
    fn of(edge: ExplainedClustering) -> Self {
        Self {
            antenna: edge.antenna,
            ijk: edge.ijk.map(usize::from),
            t: edge.t,
            kernel: edge.kernel,
            ordered_share: edge.reach,
            parent: Node::of(edge.parent),
        }
    }
}
