//! Partons in colour order.
//!
//! A colour flow is held by position alone: chain after chain, each a quark, any gluons and an antiquark. Two
//! neighbours span an antenna unless the first ends a chain.

use arrayvec::ArrayVec;

use crate::kinematics::Momentum;
use crate::real::Real;
use crate::tables::{Flow, GLUON, Id, MAX_PARTONS, Tables};

/// The partons of a Born state.
pub(crate) const BORN_PARTONS: usize = 2;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Parton<R> {
    pub id: Id,
    pub p: Momentum<R>,
}

impl<R> Parton<R> {
    #[inline]
    pub fn is_gluon(&self) -> bool {
        self.id == GLUON
    }

    #[inline]
    pub fn ends_chain(&self) -> bool {
        self.id < 0
    }
}

pub(crate) type Partons<R> = ArrayVec<Parton<R>, MAX_PARTONS>;

/// The position of the first parton of each antenna.
pub(crate) fn antennae<R>(partons: &[Parton<R>]) -> impl Iterator<Item = usize> + Clone {
    (0..partons.len()).filter(|&position| !partons[position].ends_chain())
}

/// Massless momenta with flavours and one leading-colour flow of a process.
#[derive(Clone, Debug)]
pub(crate) struct State<R> {
    pub flow: &'static Flow,
    /// In colour order, with the chains sorted as the tables spell them.
    pub partons: Partons<R>,
}

impl<R: Real> State<R> {
    /// The state of these partons, which are in colour order, or `None` if the process has no such flow.
    pub fn new(tables: &'static Tables, partons: &[Parton<R>]) -> Option<Self> {
        if partons.len() > MAX_PARTONS {
            return None;
        }
        let mut chains: ArrayVec<_, MAX_PARTONS> = partons.split_inclusive(Parton::ends_chain).collect();
        chains.sort_unstable_by(|a, b| a.iter().map(|parton| parton.id).cmp(b.iter().map(|parton| parton.id)));
        let partons: Partons<R> = chains.into_iter().flatten().copied().collect();
        let spelling: ArrayVec<Id, MAX_PARTONS> = partons.iter().map(|parton| parton.id).collect();
        let entry = tables.index.binary_search_by_key(&&spelling[..], |&(spelling, _)| spelling).ok()?;
        Some(Self { flow: &tables.flows[usize::from(tables.index[entry].1)], partons })
    }
}

/// The partons at the given positions.
#[inline]
pub(crate) fn permuted<R: Real>(partons: &[Parton<R>], positions: &[u8]) -> Partons<R> {
    positions.iter().map(|&position| partons[usize::from(position)]).collect()
}
