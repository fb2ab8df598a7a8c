//! The plan for an amplitude: a list of steps that the core runs for each phase-space point.
//!
//! The steps compute the currents of the recursion of Berends and Giele, Nucl. Phys. B 306 (1988) 759. The core
//! computes up to eight choices of gluon polarisations at once, in the *lanes* of SIMD vectors. The result of a step is
//! stored in the next *slot* of one of three lists: spinors, vectors and field strengths.

/// The Berends–Giele recursion for one pattern of flavours, as a list of steps.
///
/// The legs are the quarks, then the antiquarks, then the gluons, all counted as outgoing.
#[derive(Debug, Default)]
pub struct Plan {
    /// The number of quark lines.
    pub lines: usize,
    /// The number of lanes that the polarisations of the gluons fill.
    pub lanes: usize,
    /// The momenta beyond the legs' own, each the sum of two earlier ones.
    pub sums: &'static [[u8; 2]],
    /// The steps, each after those whose results it needs.
    pub steps: &'static [Step],
    /// How many spinors, vectors and field strengths the steps make.
    pub slots: [usize; 3],
    /// How many spinors, vectors and field strengths come first and are the same in lanes 4 to 7 as in lanes 0 to 3.
    pub shared: [usize; 3],
    /// The terms of each helicity configuration that parity and the lanes do not supply, by partial amplitude.
    pub helicities: &'static [&'static [&'static [Term]]],
    /// The legs of each partial amplitude, in colour order.
    pub orders: &'static [&'static [u8]],
    /// How many partial amplitudes, from the first on, enter the colour sum. Any others are rings of gluons that are
    /// the mirror images of these.
    pub basis: usize,
    /// The colour matrix: its lower triangle by rows, with the entries off the diagonal doubled.
    pub colour: &'static [f64],
    /// A plan of one flow, whose result no flow's `M` exceeds if the legs are given in its colour order.
    pub limit: Option<&'static Self>,
    /// In a general process, the place of the channel whose [`Program`](super::Program) takes the place of the steps.
    pub program: Option<usize>,
}

/// The computation of the next spinor, vector or field strength.
///
/// An operand is a slot in the list of its kind. A momentum is an index into those of the legs followed by [`Plan::sums`].
#[derive(Debug)]
pub enum Step {
    /// The Weyl spinor of an external quark or antiquark.
    Spinor {
        /// The leg of the quark or antiquark.
        leg: u8,
        /// Whether the spinor is a row and not a column.
        row: bool,
    },
    /// The polarisation vector of an external gluon.
    Polarisation {
        /// The leg of the gluon.
        leg: u8,
        /// Bit `n` says which of the gluon's two polarisations goes in lane `n`.
        lanes: u8,
    },
    /// A quark or antiquark current: a sum of vertices in which a spinor absorbs a vector, times the propagator.
    Fermion {
        /// The momentum of the propagator.
        momentum: u8,
        /// Whether the spinor is a row and not a column.
        row: bool,
        /// Whether the line leads to an antiquark, which reverses the sign of the propagator.
        antiquark: bool,
        /// The vertices `[spinor, vector]` whose vector has gluons alone, and so is real.
        real: &'static [[u16; 2]],
        /// The vertices `[spinor, vector]` whose vector has quarks too.
        complex: &'static [[u16; 2]],
    },
    /// A vector current: a sum of vertices, times the propagator unless it is amputated.
    Vector {
        /// The momentum of the propagator, if there is one.
        momentum: Option<u8>,
        /// Whether the current has gluons alone, and so is real.
        real: bool,
        /// The vertices of a quark pair: `[row spinor, column spinor]`.
        pairs: &'static [[u16; 2]],
        /// The three-gluon vertices: `[vector, its momentum, vector, its momentum]`.
        triples: &'static [[u16; 4]],
        /// The four-gluon vertices: three vectors in colour order.
        quartics: &'static [[u16; 3]],
    },
    /// The negative of a vector.
    Negated(u16),
    /// The field strength `p ∧ J + Σ A ∧ B` of a gluon current J.
    Field {
        /// The momentum p.
        momentum: u8,
        /// The current J.
        vector: u16,
        /// The currents `[A, B]` that meet in the three-gluon vertices of J.
        pairs: &'static [[u16; 2]],
    },
    /// A sum of products of two field strengths, held as the first component of a vector.
    Scalar(&'static [[u16; 2]]),
    /// A sum of products of two vectors, held as the first component of a vector.
    Product(&'static [[u16; 2]]),
}

/// The part that one current of all the legs has in one partial amplitude.
#[derive(Debug)]
pub struct Term {
    /// The slot of the current among the vectors.
    pub slot: u16,
    /// The leg of the quark whose line meets the vector boson, or leg 0 if there is no such boson.
    pub quark: u8,
    /// Whether the line of `quark` is right-handed.
    pub right_handed: bool,
    /// Whether the term is free of U(1) gluons, and so counts at leading colour.
    pub leading: bool,
    /// The Fermi sign of the pairing of quarks with antiquarks, times −1/N for each U(1) gluon.
    pub factor: f64,
}
