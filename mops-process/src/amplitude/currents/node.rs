//! The graph that the recursion builds.

use crate::amplitude::pattern::Legs;

/// A current, as a formula in other nodes.
///
/// Each variant becomes the [`Step`](crate::tables::Step) of its name once it is scheduled. Until then it names other
/// nodes by their index and not by a slot, and a momentum by its set of legs.
#[derive(PartialEq, Eq, Hash)]
pub(in crate::amplitude) enum Node {
    Spinor {
        leg: usize,
        row: bool,
    },
    Polarisation {
        leg: usize,
        lanes: u8,
    },
    Fermion {
        legs: Legs,
        row: bool,
        antiquark: bool,
        /// The vertices `[spinor, vector]`: first those whose vector has gluons alone, then the others.
        terms: [Vec<[usize; 2]>; 2],
    },
    Vector {
        /// The legs of the propagator. An amputated current has none.
        legs: Option<Legs>,
        real: bool,
        vertices: Vertices,
    },
    Negated(usize),
    Field {
        legs: Legs,
        vector: usize,
        pairs: Vec<[usize; 2]>,
    },
    Scalar(Vec<[usize; 2]>),
    Product(Vec<[usize; 2]>),
}

/// The vertices that make a vector current.
#[derive(Default, PartialEq, Eq, Hash)]
pub(in crate::amplitude) struct Vertices {
    /// The vertices of a quark pair: a row and a column spinor.
    pub pairs: Vec<[usize; 2]>,
    /// The three-gluon vertices: two vectors, each with its legs.
    pub triples: Vec<[(usize, Legs); 2]>,
    /// The four-gluon vertices: three vectors.
    pub quartics: Vec<[usize; 3]>,
}

impl Node {
    /// The nodes that this one is computed from.
    pub fn operands(&self) -> Vec<usize> {
        match self {
            Self::Spinor { .. } | Self::Polarisation { .. } => Vec::new(),
            Self::Fermion { terms: [real, complex], .. } => [real.as_flattened(), complex.as_flattened()].concat(),
            Self::Vector { vertices: Vertices { pairs, triples, quartics }, .. } => {
                let in_triples: Vec<usize> = triples.as_flattened().iter().map(|&(node, _)| node).collect();
                [pairs.as_flattened(), &in_triples, quartics.as_flattened()].concat()
            }
            Self::Negated(node) => vec![*node],
            Self::Field { vector, pairs, .. } => [&[*vector], pairs.as_flattened()].concat(),
            Self::Scalar(terms) | Self::Product(terms) => terms.as_flattened().to_vec(),
        }
    }
}
