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
//!
//! An antenna that ends on a massive quark has the same map in every scheme: that of [`massive`].

mod global;
mod local;
mod massive;

use crate::kinematics::{Boost, Invariants, Momentum};
use crate::numeric::real::Real;
use crate::state::diagrams::BornDiagrams;
use crate::state::photons::has_lone_photon;
use crate::state::{System, chains};
use crate::tables::{Antenna, AntennaType, Tables};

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
    /// What stands for `Global` where a resonance decays to only some of the partons, or a photon is the only colourless
    /// particle. A colour chain with no incoming parton recoils within itself, and so a resonance keeps its mass. Between
    /// two incoming partons the whole final state recoils, and elsewhere the colourless system.
    Subsystems,
    /// What stands for `Global` in a hadron collision with massive quarks. They recoil with the colourless system.
    Heavy,
}

/// The map of one antenna.
#[derive(Clone, Copy)]
pub(crate) enum Map<R = f64> {
    Local,
    /// With the momentum `V` of the [recoiler](global).
    Global(Recoiler, Momentum<R>),
    /// With the masses of I and K in GeV, of which one at least is not 0.
    Massive([f64; 2]),
}

/// What takes the transverse recoil of a global map.
#[derive(Clone, Copy)]
pub(crate) enum Recoiler {
    /// The colourless system of a hadron collision, or with no incoming partons all partons.
    Whole,
    /// The colourless particles and the massive quarks of a hadron collision.
    Heavy,
    /// The only colourless particle, which may be massless.
    LoneParticle,
    /// The colour chain of the parents.
    Chain,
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
    /// The colourless particles and the massive quarks are boosted.
    Heavy(Boost<R>),
    /// The partons alone are boosted, and none is incoming.
    Partons(Boost<R>),
    /// The colour chain of the parents alone is boosted.
    Chain(Boost<R>),
    /// The only colourless particle gets this momentum.
    LoneParticle(Momentum<R>),
}

impl Recoil {
    /// The schemes that a process has, its default first. With hadron beams, global recoil needs a colourless system or
    /// a massive quark.
    #[must_use]
    pub fn available(tables: &'static Tables) -> &'static [Self] {
        let has_several_pairs = tables.born_partons > 2 && BornDiagrams::of(tables).has_decays_to_partons();
        if tables.has_heavy_system() {
            &[Self::Heavy, Self::Local]
        } else if !tables.has_colourless() {
            &[Self::Local]
        } else if has_several_pairs || has_lone_photon(tables) {
            &[Self::Subsystems, Self::Local]
        } else {
            &[Self::Global, Self::Local]
        }
    }

    /// The map of the antenna whose parents, or whose daughters, have these positions in `system`.
    #[inline]
    pub(crate) fn map<R: Real>(self, antenna: Antenna, system: &System<R>, positions: &[usize]) -> Map<R> {
        let masses = [positions.first(), positions.last()].map(|end| end.map_or(0.0, |&n| system.partons[n].mass));
        match self {
            _ if masses[0] + masses[1] > 0.0 => Map::Massive(masses),
            Self::Heavy => Map::Global(Recoiler::Heavy, system.heavy_total()),
            Self::Global => Map::Global(Recoiler::Whole, system.colourless.total()),
            Self::Local => Map::Local,
            Self::Subsystems => Map::of_subsystem(antenna.antenna_type(), system, positions),
        }
    }
}

impl<R: Real> Map<R> {
    /// The map of [`Recoil::Subsystems`]. The daughters' chains together are the parents' one, so both give the same map.
    fn of_subsystem(antenna_type: AntennaType, system: &System<R>, positions: &[usize]) -> Self {
        let own = || {
            let touched = chains(&system.partons).filter(|chain| positions.iter().any(|n| chain.contains(n)));
            touched.flat_map(|chain| &system.partons[chain])
        };
        if antenna_type == AntennaType::II {
            Self::Local
        } else if own().all(|parton| !parton.incoming) {
            Self::Global(Recoiler::Chain, own().map(|parton| parton.p).sum::<Momentum<R>>() * -R::one())
        } else if let &[lone] = system.colourless.momenta() {
            Self::Global(Recoiler::LoneParticle, lone)
        } else {
            Self::Global(Recoiler::Whole, system.colourless.total())
        }
    }

    /// The first half of the inverse map: where on its antenna the branching lies that made the daughters `[i, j, k]`.
    /// That is all that the scale and the kernel of a clustering need.
    #[inline]
    pub fn preimage(self, antenna: Antenna, daughters: [Momentum<R>; 3]) -> Preimage<R> {
        match self {
            Self::Global(_, recoiler) => global::preimage(antenna.antenna_type(), daughters, recoiler),
            Self::Local => local::preimage(antenna.antenna_type(), daughters),
            Self::Massive(masses) => massive::preimage(antenna.antenna_type(), daughters, masses),
        }
    }

    /// The second half of the inverse map: the momenta before that branching.
    #[inline]
    pub fn cluster(self, antenna: Antenna, daughters: [Momentum<R>; 3], preimage: &Preimage<R>) -> Parents<R> {
        match self {
            Self::Global(kind, recoiler) => {
                global::cluster(antenna.antenna_type(), daughters, kind, recoiler, preimage)
            }
            Self::Local => local::cluster(antenna, daughters, preimage.point),
            Self::Massive(masses) => massive::cluster(antenna.antenna_type(), daughters, masses, preimage.point),
        }
    }
}

impl Map {
    /// The branching of the parents `[I, K]` at `point`, and at the azimuth `phi` about their axis.
    #[inline]
    pub fn branch(self, antenna: Antenna, parents: [Momentum; 2], point: Invariants, phi: f64) -> Daughters {
        match self {
            Self::Global(kind, recoiler) => global::branch(antenna.antenna_type(), parents, kind, recoiler, point, phi),
            Self::Local => local::branch(antenna, parents, point, phi),
            Self::Massive(masses) => massive::branch(antenna.antenna_type(), parents, masses, point, phi),
        }
    }
}

impl<R: Real> Spectators<R> {
    /// The new momentum of an outgoing parton of this mass in the parents' colour chain.
    #[inline]
    pub fn parton(&self, p: Momentum<R>, mass: f64) -> Momentum<R> {
        match self {
            Self::FinalState(boost) | Self::Partons(boost) | Self::Chain(boost) => boost.apply(p).with_mass(mass),
            Self::Heavy(boost) if mass > 0.0 => boost.apply(p).with_mass(mass),
            Self::Unmoved | Self::Colourless(_) | Self::Heavy(_) | Self::LoneParticle(_) => p,
        }
    }

    /// Moves the particles of `system`, which has the flavours from before the branching and a parent at the position
    /// `parent`. The caller then replaces those of the antenna.
    #[inline]
    pub fn apply(&self, system: &mut System<R>, parent: usize) {
        if let Self::Chain(_) = self {
            let chain = chains(&system.partons).find(|chain| chain.contains(&parent)).unwrap_or_default();
            for parton in &mut system.partons[chain] {
                parton.p = self.parton(parton.p, parton.mass);
            }
        }
        if let &Self::LoneParticle(p) = self {
            system.colourless.momenta_mut().fill(p);
        }
        if let Self::FinalState(_) | Self::Partons(_) | Self::Heavy(_) = self {
            for parton in system.partons.iter_mut().filter(|parton| !parton.incoming) {
                parton.p = self.parton(parton.p, parton.mass);
            }
        }
        if let Self::FinalState(boost) | Self::Colourless(boost) | Self::Heavy(boost) = self {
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
