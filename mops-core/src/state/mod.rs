//! Partons in colour order, with the colourless particles beside them.
//!
//! All partons count as outgoing: an incoming quark stands as an antiquark, though with its physical momentum. A colour
//! flow is then held by position alone: chain after chain, each a quark, any gluons and an antiquark, or else one ring
//! of gluons. Two neighbours span an antenna unless the first ends a chain.

pub(crate) mod born;
pub(crate) mod cut;
pub(crate) mod diagrams;
pub mod event;
pub(crate) mod event_cuts;
pub mod leptons;
pub mod photons;
pub(crate) mod warnings;

use std::ops::Range;

use smallvec::SmallVec;

use crate::kinematics::Momentum;
use crate::numeric::real::Real;
pub(crate) use crate::tables::MAX_COLOURLESS;
use crate::tables::{CrossedFlavour, Flavoured, Flow, GLUON, Id, MAX_PARTONS, Tables};

/// A quark or a gluon.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Parton<R = f64> {
    /// The PDG code, [`crossed`] for an incoming parton.
    pub id: Id,
    pub incoming: bool,
    /// The physical momentum, whose energy is positive.
    pub p: Momentum<R>,
    /// The mass in GeV. Only an outgoing quark that the spec names can have one.
    pub mass: f64,
}

impl<R> Parton<R> {
    /// A parton with no mass.
    pub fn massless(id: Id, incoming: bool, p: Momentum<R>) -> Self {
        Self { id, incoming, p, mass: 0.0 }
    }

    /// An outgoing parton with no mass.
    pub fn outgoing(id: Id, p: Momentum<R>) -> Self {
        Self::massless(id, false, p)
    }

    #[inline]
    pub fn is_massive(&self) -> bool {
        self.mass > 0.0
    }

    #[inline]
    pub fn is_gluon(&self) -> bool {
        self.id == GLUON
    }

    /// Whether it counts as an outgoing antiquark, at which a colour chain ends.
    #[inline]
    pub fn ends_chain(&self) -> bool {
        self.id < 0
    }

    #[inline]
    pub fn flavour(&self) -> CrossedFlavour {
        (self.id, self.incoming)
    }
}

impl<R> Flavoured for Parton<R> {
    #[inline]
    fn flavour(&self) -> CrossedFlavour {
        Parton::flavour(self)
    }
}

/// The code of a particle counted as going the other way.
#[inline]
pub(crate) fn crossed(id: Id) -> Id {
    if matches!(id, GLUON | 22 | 23 | 25) { id } else { -id }
}

/// The place of an outgoing parton's kind in a flavourless system: tops come first, then massive b quarks, then all others.
pub(crate) fn mass_rank(tables: &Tables, id: Id) -> usize {
    let massive = tables.massive_quarks();
    massive.iter().position(|quark| quark.abs() == id.abs()).unwrap_or(massive.len())
}

/// The partons of a state. They are on the stack for every corrected state;
/// only the shower beyond those needs the heap.
pub(crate) type Partons<R = f64> = SmallVec<[Parton<R>; MAX_PARTONS]>;

/// The positions of each colour chain. A ring of gluons counts as one.
pub(crate) fn chains<R>(partons: &[Parton<R>]) -> impl Iterator<Item = Range<usize>> {
    partons.split_inclusive(Parton::ends_chain).scan(0, |start, chain| {
        *start += chain.len();
        Some(*start - chain.len()..*start)
    })
}

/// The leptons and on-shell bosons of a state, in the order of the process's boson legs. Incoming ones have their
/// momenta negated, so that the total is what the partons give up. A process of jets alone has none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Colourless<R = f64> {
    /// The index of the particles' flavours in `Tables::colourless`.
    pub species: usize,
    /// The number of particles.
    count: usize,
    /// The particles' momenta, padded with zeros so that their sum needs no branch.
    padded: [Momentum<R>; MAX_COLOURLESS],
}

impl<R: Real> Colourless<R> {
    /// From at most [`MAX_COLOURLESS`] momenta.
    #[inline]
    pub fn new(species: usize, momenta: &[Momentum<R>]) -> Self {
        let mut padded = [Momentum::default(); MAX_COLOURLESS];
        padded[..momenta.len()].copy_from_slice(momenta);
        Self { species, count: momenta.len(), padded }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline]
    pub fn momenta(&self) -> &[Momentum<R>] {
        &self.padded[..self.count]
    }

    #[inline]
    pub fn momenta_mut(&mut self) -> &mut [Momentum<R>] {
        &mut self.padded[..self.count]
    }

    /// These particles, with `change` applied to each momentum.
    #[inline]
    pub fn map<S: Real>(&self, change: impl Fn(Momentum<R>) -> Momentum<S>) -> Colourless<S> {
        let padded = std::array::from_fn(|n| if n < self.count { change(self.padded[n]) } else { Momentum::default() });
        Colourless { species: self.species, count: self.count, padded }
    }

    /// The sum of the momenta.
    #[inline]
    pub fn total(&self) -> Momentum<R> {
        let [a, b, c, d, e, f] = self.padded;
        if self.count <= 4 { a + b + c + d } else { a + b + c + d + e + f }
    }

    /// The square of the [`total`](Self::total), in GeV².
    #[inline]
    pub fn mass_squared(&self) -> f64 {
        self.total().dot(self.total()).as_f64()
    }
}

/// All particles of an event at some stage.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct System<R = f64> {
    pub partons: Partons<R>,
    pub colourless: Colourless<R>,
}

impl<R: Real> System<R> {
    /// The number of partons beyond the Born's.
    #[inline]
    pub fn extra(&self, tables: &Tables) -> usize {
        self.partons.len() - tables.born_partons
    }

    /// This system, with `change` applied to each momentum.
    #[inline]
    pub fn map<S: Real>(&self, change: impl Fn(Momentum<R>) -> Momentum<S>) -> System<S> {
        let partons =
            self.partons.iter().map(|&Parton { id, incoming, p, mass }| Parton { id, incoming, p: change(p), mass });
        System { partons: partons.collect(), colourless: self.colourless.map(&change) }
    }

    #[inline]
    pub fn momenta(&self) -> impl Iterator<Item = Momentum<R>> {
        self.partons.iter().map(|parton| parton.p)
    }

    pub fn incoming(&self) -> impl Iterator<Item = &Parton<R>> + Clone {
        self.partons.iter().filter(|parton| parton.incoming)
    }

    pub fn outgoing(&self) -> impl Iterator<Item = &Parton<R>> + Clone {
        self.partons.iter().filter(|parton| !parton.incoming)
    }

    /// The outgoing partons with no mass, which are those that make jets.
    pub fn light(&self) -> impl Iterator<Item = &Parton<R>> + Clone {
        self.outgoing().filter(|parton| !parton.is_massive())
    }

    /// The momentum of the heavy system of a hadron collision: its colourless particles and its massive quarks.
    pub fn heavy_total(&self) -> Momentum<R> {
        let quarks = self.partons.iter().filter(|parton| parton.is_massive());
        quarks.fold(self.colourless.total(), |sum, quark| sum + quark.p)
    }

    /// The positions of the two ends of each antenna, in colour order.
    #[inline]
    pub fn antennae(&self) -> impl Iterator<Item = [usize; 2]> + Clone {
        let partons = &self.partons[..];
        let count = partons.len();
        (0..count).filter(|&n| !partons[n].ends_chain()).map(move |n| [n, if n + 1 == count { 0 } else { n + 1 }])
    }

    /// This system with the partons at the given positions, in that order.
    #[inline]
    pub fn permuted(&self, positions: &[u8]) -> Self {
        let from = &self.partons[..];
        let mut partons = [Parton::default(); MAX_PARTONS];
        for (parton, &position) in partons.iter_mut().zip(positions) {
            *parton = from[usize::from(position)];
        }
        Self { partons: SmallVec::from_buf_and_len(partons, positions.len()), colourless: self.colourless }
    }

    /// `H_T`: the sum of the transverse masses of the outgoing partons and of the colourless system.
    pub fn transverse_mass_sum(&self) -> f64 {
        let mut beams = self.incoming().map(|parton| parton.p);
        let (Some(a), Some(b)) = (beams.next(), beams.next()) else { return 0.0 };
        let mass = |p: Momentum<R>| (p.invariant(a) * p.invariant(b) / a.invariant(b)).as_f64().abs().sqrt();
        self.outgoing().map(|parton| parton.p).chain([self.colourless.total()]).map(mass).sum()
    }
}

/// Momenta with flavours and one leading-colour flow of a process.
#[derive(Clone, Debug)]
pub(crate) struct State<R = f64> {
    pub flow: &'static Flow,
    /// The particles, with the partons in the order of the flow's flavour key.
    pub system: System<R>,
}

#[cfg(any(test, feature = "kit"))]
impl<R: Real> State<R> {
    /// The state of these particles, or `None` if the process has no such flow.
    pub fn new(tables: &'static Tables, system: &System<R>) -> Option<Self> {
        tables.flow_of(&system.partons).map(|(flow, order)| Self { flow, system: system.permuted(&order) })
    }
}
