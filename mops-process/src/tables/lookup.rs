//! Finds the channel and the colour flow of some partons.

use super::flavour_key::{FlavourKey, Flavoured, Positions, canonical_order, code_of, decode};
use super::{Channel, Flow, Tables};

impl Tables {
    /// Every flavour key with its flow, in lexicographic order.
    pub fn flavour_keys(&self) -> impl Iterator<Item = (FlavourKey, &'static Flow)> {
        self.codes.iter().zip(self.index).map(|(&code, &flow)| (decode(code), &self.flows[usize::from(flow)]))
    }

    /// The flow of partons in colour order, and their positions in the order of its flavour key. It is `None` if the
    /// process has no such flow.
    pub fn flow_of<P: Flavoured>(&self, partons: &[P]) -> Option<(&'static Flow, Positions)> {
        let order = canonical_order(partons)?;
        let entry = self.codes.binary_search(&code_of(partons, &order)).ok()?;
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
