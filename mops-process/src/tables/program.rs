//! The program for the amplitude of one channel of a [`General`](super::General) process.
//!
//! It solves the field equations order by order, which is the recursion of Berends and Giele, Nucl. Phys. B 306 (1988) 759,
//! for all vertices. The legs are the colourless particles and then the partons, all counted as outgoing. Each current is
//! stored after the one before it: a scalar as one complex number, a Weyl spinor as two, and a vector as four.

use std::sync::OnceLock;

use super::{Boson, Id};

/// The most polarisations that are computed side by side, in the lanes of SIMD vectors.
pub const PROGRAM_LANES: usize = 4;

/// The programs of a process. Each is derived when it is first needed.
#[derive(Debug, Default)]
pub struct Programs(pub(crate) OnceLock<Box<[OnceLock<Program>]>>);

impl Programs {
    /// No program yet.
    #[must_use]
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }
}

/// The steps that compute all helicity amplitudes of a channel.
#[derive(Debug, Default)]
pub struct Program {
    /// The number of lanes in use.
    pub lanes: usize,
    /// What the strong couplings multiply the squared amplitude by, at αs = 1: `g²/2 = 2π` for each.
    pub strong_factor: f64,
    /// The momenta beyond the legs' own.
    pub sums: Vec<MomentumSum>,
    /// The denominators of the propagators: a momentum, and the particle if it has a mass.
    pub denominators: Vec<(u16, Option<Massive>)>,
    /// The currents, each after those that it is made of.
    pub currents: Vec<Current>,
    /// How many complex numbers the currents take.
    pub size: usize,
    /// For each helicity configuration and then each flow, the places of the amplitude's leading-colour part and of the rest.
    pub amplitudes: Vec<[Option<Place>; 2]>,
    /// Whether one massive quark has only its first spin state, since the other gives the same sum of squares.
    pub has_half_the_spins: bool,
}

/// A particle with a mass in its propagator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Massive {
    /// A Z, W or Higgs boson.
    Boson(Boson),
    /// The quark with this positive code.
    Quark(Id),
}

/// Where a current is stored.
pub type Place = u32;

/// A momentum, from earlier ones.
#[derive(Clone, Copy, Debug)]
pub enum MomentumSum {
    /// The sum of two.
    Of(u16, u16),
    /// The negative of one, which is the sum of all other legs.
    Opposite(u16),
}

/// The kind of a Weyl spinor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Weyl {
    /// Whether it is the row `ψ̄` of an outgoing fermion, and not the column `ψ` of an antifermion.
    pub row: bool,
    /// Whether a vector couples to it as to a right-handed field.
    pub right_handed: bool,
}

/// A wave function, or a sum of vertices. That is multiplied by the propagator of its denominator, if it has one.
#[derive(Debug)]
#[allow(missing_docs, reason = "the variants say it")]
pub enum Current {
    /// The spinor of an external fermion.
    ExternalSpinor { leg: u8, weyl: Weyl },
    /// One chiral half of the spinor of an external quark with a mass, in the spin state 0 or 1.
    ExternalMassiveSpinor { leg: u8, quark: Id, weyl: Weyl, state: u8 },
    /// The polarisation of an external vector boson. `lanes` has a bit for each lane that gets each of its states.
    ExternalVector { leg: u8, is_massive: bool, lanes: [u8; 3] },
    /// An external scalar, which is 1.
    ExternalScalar,
    /// An off-shell fermion.
    Spinor { weyl: Weyl, denominator: Option<u16>, terms: Vec<Weighted<SpinorTerm>> },
    /// An off-shell quark with a mass. Its sources, of its own handedness and of the other, are spinors with no denominator.
    MassiveSpinor { weyl: Weyl, denominator: u16, own: Option<Place>, other: Option<Place> },
    /// An off-shell vector boson.
    Vector { denominator: Option<u16>, terms: Vec<Weighted<VectorTerm>> },
    /// An off-shell scalar, or a complete amplitude.
    Scalar { denominator: Option<u16>, terms: Vec<Weighted<ScalarTerm>> },
}

/// A term with its coupling.
#[derive(Debug)]
pub struct Weighted<T> {
    /// The currents that meet, and how.
    pub term: T,
    /// The place of the vertex in the table of all vertices. The last product of an amplitude has none.
    pub vertex: Option<u8>,
    /// Whether the vertex has its right-handed coupling.
    pub right_handed: bool,
    /// The sign from the order of the fermions, times −1/N for a U(1) gluon.
    pub factor: f64,
}

/// A vertex that makes a spinor.
#[derive(Clone, Copy, Debug)]
pub enum SpinorTerm {
    /// A spinor absorbs a vector.
    Vector(Place, Place),
    /// A spinor of the other handedness absorbs a scalar.
    Scalar(Place, Place),
}

/// A vertex that makes a vector.
#[derive(Clone, Copy, Debug)]
pub enum VectorTerm {
    /// A row and a column spinor.
    Pair(Place, Place),
    /// Two vectors, and their momenta.
    Triple([Place; 2], [u16; 2]),
    /// Three vectors A, B and C, in `2 (A·C) B − (A·B) C − (B·C) A`.
    Quartic([Place; 3]),
    /// A vector, and one or two scalars.
    Scaled(Place, Place, Option<Place>),
}

/// A vertex that makes a scalar.
#[derive(Clone, Copy, Debug)]
pub enum ScalarTerm {
    /// Two spinors, one a row and one a column.
    Pair(Place, Place),
    /// Two vectors, and perhaps a scalar.
    Vectors(Place, Place, Option<Place>),
    /// Two or three scalars.
    Scalars(Place, Place, Option<Place>),
}
