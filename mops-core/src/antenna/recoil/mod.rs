//! Recoil: how a branching `I K → i j k` conserves momentum.
//!
//! A recoil scheme is three things: the map from a point `(x, y, φ)` on an antenna to momenta, its exact inverse, and
//! its Jacobian `G`. The phase space of a branching is
//!
//! ```text
//! G s dx dy dφ/(32π³ z²)
//! ```
//!
//! The probability `dP` of a branching is the same function of `x` and `y` in every scheme, so the kernel of a clustering
//! is `P_e = 4π αs C ā/(s G)`. The shower and the histories never ask which scheme is in use. Only the
//! choice of a headroom and of a sampling density does, and neither changes a cross section.

mod global;
mod local;

use crate::kinematics::{Boost, Invariants, Momentum};
use crate::numeric::real::Real;
use crate::state::System;
use crate::tables::{Antenna, Tables};

/// Which particles take the transverse recoil of a branching.
///
/// A run takes `Global` wherever that exists. The `Default` of the type is only the one scheme that every process has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize, serde::Serialize)]
pub enum Recoil {
    /// The colourless system of a hadron collision; with no incoming partons, all partons together.
    Global,
    /// The parents, as in Vincia and in Fischer and Prestel's paper; if both are incoming, the whole final state.
    #[default]
    Local,
}

/// The daughters `[i, j, k]` of a branching.
pub(crate) struct Daughters {
    pub momenta: [Momentum; 3],
    pub spectators: Spectators<f64>,
    /// The Jacobian `G` of the map.
    pub jacobian: f64,
}

/// The branching that leads to three given daughters, as far as it is known without making its parents.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Preimage<R = f64> {
    pub point: Invariants<R>,
    /// The Jacobian `G` of the map.
    pub jacobian: f64,
    /// About how much the inverse map magnifies the relative rounding errors of the momenta.
    pub condition: f64,
    /// The parents I and K over the daughters i and k, where the map keeps their directions.
    rescalings: [R; 2],
}

/// The parents `[I, K]` of a clustering.
pub(crate) struct Parents<R> {
    pub momenta: [Momentum<R>; 2],
    pub spectators: Spectators<R>,
}

/// What a map, or its inverse, does to the particles outside the antenna.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Spectators<R> {
    Unmoved,
    /// The outgoing partons and the colourless particles are boosted.
    FinalState(Boost<R>),
    /// The colourless particles alone are boosted.
    Colourless(Boost<R>),
    /// The partons alone are boosted, and none is incoming.
    Partons(Boost<R>),
}

impl Recoil {
    /// The schemes that a process has, its default first. With hadron beams, global recoil needs a colourless system.
    #[must_use]
    pub fn available(tables: &Tables) -> &'static [Self] {
        if tables.boson_legs.is_empty() { &[Self::Local] } else { &[Self::Global, Self::Local] }
    }

    /// The map: the branching of the parents `[I, K]` of `system` at `point`, and at the azimuth `phi` about their axis.
    #[inline]
    pub(crate) fn branch(
        self,
        antenna: Antenna,
        parents: [Momentum; 2],
        system: &System,
        point: Invariants,
        phi: f64,
    ) -> Daughters {
        match self {
            Self::Global => global::branch(antenna.antenna_type(), parents, system.colourless.total(), point, phi),
            Self::Local => local::branch(antenna, parents, point, phi),
        }
    }

    /// The first half of the inverse map: where on its antenna the branching lies that made the daughters `[i, j, k]` of
    /// `system`. That is all that the scale and the kernel of a clustering need.
    #[inline]
    pub(crate) fn preimage<R: Real>(
        self,
        antenna: Antenna,
        daughters: [Momentum<R>; 3],
        system: &System<R>,
    ) -> Preimage<R> {
        match self {
            Self::Global => global::preimage(antenna.antenna_type(), daughters, system.colourless.total()),
            Self::Local => local::preimage(antenna.antenna_type(), daughters),
        }
    }

    /// The second half of the inverse map: the momenta before that branching.
    #[inline]
    pub(crate) fn cluster<R: Real>(
        self,
        antenna: Antenna,
        daughters: [Momentum<R>; 3],
        system: &System<R>,
        preimage: &Preimage<R>,
    ) -> Parents<R> {
        match self {
            Self::Global => global::cluster(antenna.antenna_type(), daughters, system.colourless.total(), preimage),
            Self::Local => local::cluster(antenna, daughters, preimage.point),
        }
    }
}

impl<R: Real> Spectators<R> {
    /// The new momentum of an outgoing parton.
    #[inline]
    pub fn parton(&self, p: Momentum<R>) -> Momentum<R> {
        match self {
            Self::FinalState(boost) | Self::Partons(boost) => boost.apply(p).on_shell(),
            Self::Unmoved | Self::Colourless(_) => p,
        }
    }

    /// Moves the particles of `system`. The caller then replaces those of the antenna.
    #[inline]
    pub fn apply(&self, system: &mut System<R>) {
        if let Self::FinalState(_) | Self::Partons(_) = self {
            for parton in system.partons.iter_mut().filter(|parton| !parton.incoming) {
                parton.p = self.parton(parton.p);
            }
        }
        if let Self::FinalState(boost) | Self::Colourless(boost) = self {
            for p in system.colourless.momenta_mut() {
                *p = boost.apply(*p);
            }
        }
    }
}

/// How much the invariants of three daughters, and that of their parents, `s`, magnify rounding errors. Each `s_pq` is a
/// difference of numbers as large as `2 E_p E_q`, and with an incoming parent `s` is a difference of those.
#[inline]
fn condition_of_invariants<R: Real>([i, j, k]: [Momentum<R>; 3], s: R) -> f64 {
    let s = s.as_f64().abs();
    let of_pair = |p: Momentum<R>, q: Momentum<R>| (p.energy() * q.energy()).as_f64() / p.dot(q).as_f64().abs().min(s);
    of_pair(i, j) + of_pair(j, k) + of_pair(i, k)
}
