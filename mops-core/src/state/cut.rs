//! The cuts that make a tree-level cross section finite.

use crate::kinematics::Momentum;
use crate::kinematics::jets::{cylindrical, delta_r_squared};
use crate::state::System;
use crate::tables::Tables;

/// How often soft scales and soft states are visited, relative to hard ones. They get a larger weight instead, and are
/// never skipped, so nothing is assumed of them.
pub(crate) const SOFT_SHARE: f64 = 0.02;

/// A cut on the outgoing partons. Massive quarks need none of their own.
#[derive(Clone, Copy, Debug)]
pub enum Cut {
    /// Every pair with a light parton has `2 min(E_i², E_j²)(1 − cos θ_ij)` above this, in GeV².
    Durham(f64),
    /// Every light parton is hard and central, and every pair of them is apart.
    Cone {
        /// The least transverse momentum in GeV.
        pt: f64,
        /// The largest pseudorapidity.
        eta: f64,
        /// The least `ΔR`.
        dr: f64,
    },
}

/// The least of a function over all pairs of light outgoing partons.
pub(crate) fn closest(system: &System, distance: impl Fn(Momentum, Momentum) -> f64) -> f64 {
    let pairs = system.light().enumerate().flat_map(|(n, a)| system.light().take(n).map(move |b| (a.p, b.p)));
    pairs.map(|(a, b)| distance(a, b)).fold(f64::INFINITY, f64::min)
}

/// The Durham distance of two massless momenta, `2 min(E_a², E_b²)(1 − cos θ)`, in GeV².
pub(crate) fn durham(a: Momentum, b: Momentum) -> f64 {
    a.invariant(b) * a.energy().min(b.energy()) / a.energy().max(b.energy())
}

/// The least Durham distance of a light outgoing parton to any other outgoing one, in GeV².
fn least_durham(system: &System) -> f64 {
    let as_massless = |p: Momentum| p.on_shell() * (p.energy() / p.on_shell().energy());
    let massive = system.partons.iter().filter(|parton| parton.is_massive()).map(|quark| as_massless(quark.p));
    let distances = massive.flat_map(|quark| system.light().map(move |parton| durham(quark, parton.p)));
    distances.fold(closest(system, durham), f64::min)
}

/// The distance `ΔR` in rapidity and azimuth.
pub(crate) fn delta_r(a: Momentum, b: Momentum) -> f64 {
    delta_r_squared(&cylindrical(a.0), &cylindrical(b.0)).sqrt()
}

impl Cut {
    pub(crate) fn passes(self, system: &System) -> bool {
        match self {
            Self::Durham(least) => least_durham(system) > least,
            Self::Cone { pt, eta, dr } => {
                system.light().all(|parton| parton.p.pt() > pt && parton.p.rapidity().abs() < eta)
                    && closest(system, delta_r) > dr
            }
        }
    }

    /// A scale in GeV² under which next to no state that passes has a clustering. For a Durham cut it is a sixth of the cut.
    #[must_use]
    pub fn soft_below(self) -> f64 {
        match self {
            Self::Durham(least) => least / 6.0,
            Self::Cone { pt, dr, .. } => (pt * dr.min(1.0)).powi(2) / 6.0,
        }
    }

    /// How often a hard state is worth trying: the further it is from passing, the less. One that starts its shower
    /// high has more descendants that pass.
    pub(crate) fn bias(self, tables: &Tables, system: &System, start: f64) -> f64 {
        match self {
            _ if system.extra(tables) + tables.born_jets() == 0 => 1.0,
            Self::Durham(least) if start > self.soft_below() || least_durham(system) > least => 1.0,
            Self::Durham(_) => SOFT_SHARE,
            Self::Cone { pt, dr, .. } => {
                // A branching can kick a parton by as much as its scale.
                let kick = start.sqrt() / pt;
                let hardness: f64 =
                    system.light().map(|parton| (parton.p.pt() / pt).max(kick).min(1.0).powi(3)).product();
                hardness * (closest(system, delta_r).max(kick) / dr).min(1.0).powi(2) * kick.hypot(1.0)
            }
        }
    }
}
