//! The flavour key, which names a colour flow: the crossed flavours of its partons in their canonical colour order.
//!
//! With all partons counted as outgoing, a colour order is chain after chain, each from a quark through gluons to an
//! antiquark, or else one ring of gluons. The chains can come in any order, and a ring can start anywhere. Of these
//! colour orders the canonical one is that whose flavours come first lexicographically.

use arrayvec::ArrayVec;

use super::{CrossedFlavour, GLUON, Id, MAX_PARTONS, TOP};

/// The crossed flavours of a flow's partons, in their canonical colour order.
pub type FlavourKey = ArrayVec<CrossedFlavour, MAX_PARTONS>;

/// Positions in a list of partons.
pub(crate) type Positions = ArrayVec<u8, MAX_PARTONS>;

/// A parton, as far as the tables need it.
pub trait Flavoured {
    /// The parton's code as if it were outgoing, and whether it is really incoming.
    fn flavour(&self) -> CrossedFlavour;

    /// Whether the parton is a gluon.
    #[inline]
    fn is_gluon(&self) -> bool {
        self.flavour().0 == GLUON
    }

    /// Whether the parton is an antiquark, counted as outgoing.
    #[inline]
    fn ends_chain(&self) -> bool {
        self.flavour().0 < 0
    }
}

impl Flavoured for CrossedFlavour {
    #[inline]
    fn flavour(&self) -> CrossedFlavour {
        *self
    }
}

/// The positions 0, 1, 2 and so on.
const IDENTITY: [u8; MAX_PARTONS] = {
    let mut positions = [0; MAX_PARTONS];
    let mut n = 1;
    while n < MAX_PARTONS {
        positions[n] = positions[n - 1] + 1;
        n += 1;
    }
    positions
};

/// The positions of partons that are in some colour order, permuted into the canonical one. Equal chains keep their
/// order. It is `None` for no partons, and for more than [`MAX_PARTONS`].
#[inline]
pub(crate) fn canonical_order<P: Flavoured>(partons: &[P]) -> Option<Positions> {
    let positions = IDENTITY.get(..partons.len())?;
    let is_ring = partons.first()?.is_gluon();
    if is_ring {
        let turned = |by| positions[by..].iter().chain(&positions[..by]).copied().collect::<Positions>();
        return (0..partons.len()).map(turned).min_by_key(|order| code_of(partons, order));
    }
    let is_one_chain = !partons[..partons.len() - 1].iter().any(P::ends_chain);
    if is_one_chain {
        return Some(positions.iter().copied().collect());
    }
    let mut chains: ArrayVec<_, MAX_PARTONS> =
        positions.split_inclusive(|&n| partons[usize::from(n)].ends_chain()).collect();
    chains.sort_by_key(|chain| code_of(partons, chain));
    let mut order = Positions::new();
    chains.into_iter().try_for_each(|chain| order.try_extend_from_slice(chain)).ok()?;
    Some(order)
}

/// Added to a parton's PDG code, this makes it positive, so that a byte of zero can end a key.
const OFFSET: Id = 1 + TOP;

const _: () = assert!(MAX_PARTONS <= size_of::<u64>(), "the code of a flavour key has a byte for each parton");

/// Flavours as one number that sorts in the same way: a byte for each, starting with the most significant.
#[inline]
pub(crate) fn encode(flavours: impl IntoIterator<Item = CrossedFlavour>) -> u64 {
    let byte = |(id, incoming): CrossedFlavour| u64::from((id + OFFSET).unsigned_abs()) << 1 | u64::from(incoming);
    flavours.into_iter().zip((0..8).rev()).map(|(flavour, place)| byte(flavour) << (8 * place)).sum()
}

/// The inverse of [`encode`].
pub(crate) fn decode(code: u64) -> FlavourKey {
    let bytes = code.to_be_bytes().into_iter().take_while(|&byte| byte != 0);
    bytes.map(|byte| ((byte >> 1).cast_signed() - OFFSET, byte & 1 == 1)).collect()
}

/// The code of the flavours at some positions.
#[inline]
pub(crate) fn code_of<P: Flavoured>(partons: &[P], positions: &[u8]) -> u64 {
    encode(positions.iter().map(|&n| partons[usize::from(n)].flavour()))
}
