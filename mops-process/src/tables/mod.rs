//! What `process!` works out at compile time. Only momenta are left for run time.

#![allow(missing_docs, reason = "plumbing between the macro and the core; the fields that need a word have it")]

mod antenna;
mod lookup;

pub use self::antenna::{Antenna, AntennaType, Kind};
pub use self::lookup::{FlavourKey, Flavoured};

/// A PDG particle code.
pub type Id = i8;

/// A particle's code as if it were outgoing, and whether it is really incoming.
pub type CrossedFlavour = (Id, bool);

pub const GLUON: Id = 21;

/// The number of massless quark flavours.
pub const FLAVOURS: usize = 5;

/// The antiquarks, then the quarks.
pub const QUARKS: &[Id] = &[-5, -4, -3, -2, -1, 1, 2, 3, 4, 5];

/// The most partons that a corrected state can have.
pub const MAX_PARTONS: usize = 6;

/// The most clusterings of such a state: three quark pairs of one flavour have that many.
pub const MAX_EDGES: usize = 12;

#[derive(Debug)]
pub struct Tables {
    pub name: &'static str,
    pub spec: &'static str,
    /// The defaults of run-card keys, where the spec names them.
    pub sqrt_s: Option<f64>,
    pub mass_window: [Option<f64>; 2],
    pub max_extra: usize,
    /// Whether the extra partons may be quarks.
    pub extra_quarks: bool,
    /// Incoming ones included.
    pub born_partons: usize,
    /// None for a decay at rest.
    pub beams: Option<[i32; 2]>,
    /// Whether the beams supply two of the partons. Otherwise they are among the colourless particles.
    pub hadronic: bool,
    /// The particles at the ends of the boson legs, for each charge that they can have; of a pair, the fermion comes first.
    pub colourless: &'static [&'static [CrossedFlavour]],
    /// None; a boson's production and its decay; or the production of a Z or W, then that boson, then a Higgs boson.
    pub boson_legs: &'static [BosonLeg],
    /// Of the down type and of the up type.
    pub quarks: [Charges; 2],
    /// By rising multiplicity.
    pub channels: &'static [Channel],
    pub plans: &'static [Plan],
    pub flows: &'static [Flow],
    /// The flavour key of every flow, which is its flavours in colour order, as one number. They are sorted.
    pub codes: &'static [u64],
    /// The place of each in `flows`.
    pub index: &'static [u16],
}

impl Tables {
    /// The outgoing partons of a hadron collision's Born.
    #[must_use]
    pub fn born_jets(&self) -> usize {
        self.born_partons - 2
    }

    /// The Born's own power of αs.
    #[inline]
    #[must_use]
    pub fn born_power(&self) -> usize {
        let has_higgs_gluon_vertex =
            self.boson_legs.iter().any(|leg| leg.is_scalar() && matches!(leg.end, End::Partons));
        self.born_jets() + 2 * usize::from(has_higgs_gluon_vertex)
    }

    /// The boson legs that lead away from the collision.
    #[must_use]
    pub fn outgoing_boson_legs(&self) -> &'static [BosonLeg] {
        self.boson_legs.get(1..).unwrap_or_default()
    }

    /// Whether a Z or W radiates a Higgs boson.
    #[must_use]
    pub fn is_higgs_strahlung(&self) -> bool {
        self.boson_legs.len() == 3
    }

    /// Whether the mass of a decaying boson varies from event to event.
    #[must_use]
    pub fn has_mass_window(&self) -> bool {
        (self.hadronic || self.is_higgs_strahlung()) && self.outgoing_boson_legs().iter().any(BosonLeg::decays)
    }
}

/// One end of a colourless boson's line.
#[derive(Debug)]
pub struct BosonLeg {
    /// More than one interfere.
    pub bosons: &'static [Boson],
    pub end: End,
}

impl BosonLeg {
    #[inline]
    #[must_use]
    pub fn is_scalar(&self) -> bool {
        self.bosons == [Boson::Higgs]
    }

    #[inline]
    #[must_use]
    pub fn decays(&self) -> bool {
        !matches!(self.end, End::OnShell)
    }

    /// Its entries among the colourless particles.
    #[inline]
    #[must_use]
    pub fn particles(&self) -> usize {
        match self.end {
            End::Partons => 0,
            End::OnShell => 1,
            End::Leptons(_) => 2,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum End {
    Partons,
    OnShell,
    Leptons(Charges),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boson {
    Photon,
    Z,
    W,
    Higgs,
}

/// A fermion's electric charge in thirds, and its left-handed state's weak isospin in halves.
#[derive(Clone, Copy, Debug)]
pub struct Charges {
    pub thirds: i8,
    pub halves: i8,
}

#[derive(Debug)]
pub struct Channel {
    /// In the order of the plan's legs: quarks, antiquarks, gluons, each by rising flavour.
    pub flavours: &'static [Id],
    pub extra: usize,
    /// Its entry in `Tables::colourless`.
    pub colourless: usize,
    pub plan: usize,
}

/// The Berends–Giele recursion for one pattern of flavours, as a list of steps.
#[derive(Debug)]
pub struct Plan {
    /// The number of quark lines.
    pub lines: usize,
    /// The lanes that its gluons' polarisations fill.
    pub lanes: usize,
    /// Momenta beyond the legs' own, each the sum of two earlier ones.
    pub sums: &'static [[u8; 2]],
    pub steps: &'static [Step],
    /// How many spinors, vectors and field strengths they make.
    pub slots: [usize; 3],
    /// So many of each come first, and are the same in lanes 4 to 7 as in lanes 0 to 3.
    pub shared: [usize; 3],
    /// The terms of each helicity configuration that parity and the lanes do not supply, by partial amplitude.
    pub helicities: &'static [&'static [&'static [Term]]],
    /// The legs of each partial amplitude, in colour order.
    pub orders: &'static [&'static [u8]],
    /// So many first ones enter the colour sum. The rest are the mirror images of those rings of gluons.
    pub basis: usize,
    /// The colour matrix: its lower triangle by rows, with the entries off the diagonal doubled.
    pub colour: &'static [f64],
    /// A plan of one flow, whose result no flow's `M` exceeds if the legs are given in its colour order.
    pub limit: Option<&'static Self>,
}

/// Computes the next spinor, vector or field strength. Operands are slots in those three lists.
#[derive(Debug)]
pub enum Step {
    Spinor {
        leg: u8,
        row: bool,
    },
    /// Bit `n` of `lanes` says which of the gluon's two polarisations goes in lane `n`.
    Polarisation {
        leg: u8,
        lanes: u8,
    },
    /// A sum of `[spinor, vector]` vertices, times the propagator.
    Fermion {
        momentum: u8,
        row: bool,
        antiquark: bool,
        /// Those whose vector has gluons alone.
        real: &'static [[u16; 2]],
        complex: &'static [[u16; 2]],
    },
    /// A sum of vertices, times the propagator if it has a momentum.
    Vector {
        momentum: Option<u8>,
        /// Whether it has gluons alone.
        real: bool,
        /// `[row spinor, column spinor]`.
        pairs: &'static [[u16; 2]],
        /// `[vector, its momentum, vector, its momentum]`.
        triples: &'static [[u16; 4]],
        quartics: &'static [[u16; 3]],
    },
    Negated(u16),
    /// `p ∧ J + Σ A ∧ B`, for a vector J and the `[A, B]` that meet in its three-gluon vertices.
    Field {
        momentum: u8,
        vector: u16,
        pairs: &'static [[u16; 2]],
    },
    /// A sum of products of two field strengths, held as the first component of a vector.
    Scalar(&'static [[u16; 2]]),
    /// A sum of products of two vectors, held in the same way.
    Product(&'static [[u16; 2]]),
}

/// The part of one complete current in one partial amplitude.
#[derive(Debug)]
pub struct Term {
    pub slot: u16,
    /// The leg whose line meets the boson.
    pub quark: u8,
    pub right_handed: bool,
    /// Free of U(1) gluons.
    pub leading: bool,
    pub factor: f64,
}

/// A leading-colour flow, shared by all flavours that differ only in their couplings.
#[derive(Debug)]
pub struct Flow {
    pub extra: usize,
    pub plan: usize,
    /// Its place among the plan's partial amplitudes.
    pub partial: usize,
    /// The position in colour order of each of the plan's legs.
    pub legs: &'static [u8],
    pub edges: &'static [Edge],
}

/// A way to undo one branching.
#[derive(Debug)]
pub struct Edge {
    pub antenna: Antenna,
    /// The positions of i, j and k.
    pub partons: [u8; 3],
    pub parent: u16,
    /// For each position in the parent, the position that it comes from.
    pub order: &'static [u8],
}
