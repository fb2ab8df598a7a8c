//! Finds the channel and the colour flow of some partons.

use arrayvec::ArrayVec;

use super::{Channel, CrossedFlavour, Flow, GLUON, MAX_PARTONS, Tables};

/// A parton, as far as the tables need it.
pub trait Flavoured {
    fn flavour(&self) -> CrossedFlavour;

    #[inline]
    fn is_gluon(&self) -> bool {
        self.flavour().0 == GLUON
    }

    /// Whether it is an antiquark, counted as outgoing.
    #[inline]
    fn ends_chain(&self) -> bool {
        self.flavour().0 < 0
    }
}

/// A flavour key as a number that sorts in the same way: a byte for each flavour, from the top.
#[inline]
fn code(letters: impl Iterator<Item = CrossedFlavour>) -> u64 {
    letters
        .zip((0..8).rev())
        .map(|((id, incoming), byte)| (u64::from((id + 6).unsigned_abs()) << 1 | u64::from(incoming)) << (8 * byte))
        .sum()
}

pub type FlavourKey = ArrayVec<CrossedFlavour, MAX_PARTONS>;

/// The inverse of [`code`].
fn key(code: u64) -> FlavourKey {
    let bytes = code.to_be_bytes().into_iter().take_while(|&byte| byte != 0);
    bytes.map(|byte| ((byte >> 1).cast_signed() - 6, byte & 1 == 1)).collect()
}

impl Tables {
    /// Every flavour key, in their order, with its flow.
    pub fn flavour_keys(&self) -> impl Iterator<Item = (FlavourKey, &'static Flow)> {
        self.codes.iter().zip(self.index).map(|(&code, &flow)| (key(code), &self.flows[usize::from(flow)]))
    }

    /// The flow of partons in colour order, and their positions in the order of its flavour key.
    pub fn flow_of<P: Flavoured>(&self, partons: &[P]) -> Option<(&'static Flow, ArrayVec<u8, MAX_PARTONS>)> {
        const POSITIONS: [u8; MAX_PARTONS] = [0, 1, 2, 3, 4, 5];
        let positions = POSITIONS.get(..partons.len())?;
        let spell = |order: &[u8]| code(order.iter().map(|&n| partons[usize::from(n)].flavour()));
        let order: ArrayVec<u8, MAX_PARTONS> = if partons.first()?.is_gluon() {
            let turned = |by| positions[by..].iter().chain(&positions[..by]).copied().collect::<ArrayVec<_, _>>();
            (0..partons.len()).map(turned).min_by_key(|order| spell(order))?
        } else if !partons[..partons.len() - 1].iter().any(P::ends_chain) {
            positions.iter().copied().collect()
        } else {
            let mut chains: ArrayVec<_, MAX_PARTONS> =
                positions.split_inclusive(|&n| partons[usize::from(n)].ends_chain()).collect();
            chains.sort_unstable_by_key(|chain| spell(chain));
            let mut order = ArrayVec::new();
            chains.into_iter().try_for_each(|chain| order.try_extend_from_slice(chain)).ok()?;
            order
        };
        let entry = self.codes.binary_search(&spell(&order)).ok()?;
        Some((&self.flows[usize::from(self.index[entry])], order))
    }

    /// The channel of these partons, which it sorts into the order of its legs.
    pub fn channel<P: Flavoured>(&self, partons: &mut [P]) -> Option<&'static Channel> {
        partons.sort_by_key(|parton| (parton.is_gluon(), parton.ends_chain(), parton.flavour().0.unsigned_abs()));
        self.channels
            .iter()
            .find(|channel| channel.flavours.iter().copied().eq(partons.iter().map(|parton| parton.flavour().0)))
    }
}
