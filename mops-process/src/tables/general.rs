//! What the tables say of a process whose amplitudes come from the table of all vertices, and the diagrams of such a process.

use super::{Boson, Id, TOP};

/// A process beyond one boson, `Z H` and `W H`. It has no [`BosonLeg`](super::BosonLeg)s.
#[derive(Clone, Copy, Debug)]
pub struct General {
    /// The power of the electroweak couplings in every amplitude.
    pub electroweak_order: usize,
    /// The Born's own power of αs.
    pub born_power: usize,
    /// The decays that the spec names. Only diagrams that have them all are kept.
    pub decays: &'static [Decay],
    /// The quarks and antiquarks with a mass that the spec names, tops first.
    pub massive: &'static [Id],
    /// The decays of tops. They are no part of the channels, whose tops are on shell.
    pub top_decays: &'static [TopDecay],
}

impl General {
    /// Whether a quark or an antiquark has a mass in the diagrams. A top always has.
    pub(crate) fn is_massive(&self, id: Id) -> bool {
        id.abs() == TOP || self.massive.iter().any(|quark| quark.abs() == id.abs())
    }
}

/// A decay in brackets, such as `t (-> b e+ ve)`.
#[derive(Clone, Copy, Debug)]
pub struct TopDecay {
    /// The code of the top or the antitop.
    pub top: Id,
    /// The pairs that its W may decay to, each with its fermion first.
    pub modes: &'static [[Id; 2]],
}

/// A decay that a spec names, such as that of the W in `p p -> W a -> e ve a`.
#[derive(Clone, Copy, Debug)]
pub struct Decay {
    /// The bosons that may decay. If there are several, they interfere.
    pub bosons: &'static [Id],
    /// The pairs that they may decay to, each with its fermion first.
    pub modes: &'static [[Id; 2]],
}

/// A tree diagram, as far as its poles go.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Topology {
    /// The propagators, by rising number of legs. Two sets of legs are disjoint, or one holds the other.
    pub propagators: Vec<Propagator>,
}

/// An internal line of a diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Propagator {
    /// The external legs on the side that does not have leg 0, one bit each.
    pub legs: u16,
    /// What propagates.
    pub particle: Exchange,
}

/// The kinds of internal lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Exchange {
    /// A colourless boson.
    Boson(Boson),
    /// A gluon.
    Gluon,
    /// A quark.
    Quark,
    /// A massless lepton, charged or not.
    Lepton,
}
