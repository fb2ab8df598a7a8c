//! The ways to undo one branching `I K → i j k` in a colour flow, as far as flavours and colour go.
//!
//! All partons count as outgoing and are named by their positions in the flavour key. A clustering removes j.
//! [`MAX_EDGES`](crate::tables::MAX_EDGES) counts what the rules here can yield.

use std::ops::Range;

use crate::tables::flavour_key::{FlavourKey, Positions};
use crate::tables::{Antenna, CrossedFlavour, Flavoured, GLUON, Id, narrow};

/// One way to undo a branching. The process need not have the parent.
pub(super) struct Clustering {
    pub antenna: Antenna,
    /// The positions of i, j and k.
    pub partons: [usize; 3],
    /// The flavours of the parent, at the positions of the child. The entry of j means nothing.
    pub parent_flavours: FlavourKey,
    /// The positions that are left, in a colour order of the parent.
    pub parent_order: Positions,
}

/// Every clustering of a flavour key: first those of its gluons, by position, and then those of its quark pairs.
pub(super) fn clusterings(key: &FlavourKey) -> Vec<Clustering> {
    let mut found = Vec::new();
    for gluon in (0..key.len()).filter(|&n| key[n].is_gluon()) {
        // Only in a ring do the neighbours wrap around.
        let before = (gluon + key.len() - 1) % key.len();
        let after = (gluon + 1) % key.len();
        if is_incoming(key[gluon]) {
            found.extend(quark_from_gluon(key, [gluon, before, after]));
            found.extend(quark_from_gluon(key, [gluon, after, before]));
        } else {
            found.push(emission(key, [before, gluon, after]));
        }
    }
    let chains = chains(key);
    for first in &chains {
        for second in &chains {
            found.extend(joining(key, &chains, first, second));
        }
    }
    found
}

fn is_incoming((_, incoming): CrossedFlavour) -> bool {
    incoming
}

/// The positions of each chain from a quark to an antiquark. A ring of gluons has no chain.
fn chains(key: &FlavourKey) -> Vec<Range<usize>> {
    let ends = (0..key.len()).filter(|&n| key[n].ends_chain()).map(|n| n + 1);
    std::iter::once(0).chain(ends.clone()).zip(ends).map(|(start, end)| start..end).collect()
}

fn with_flavour(key: &FlavourKey, position: usize, id: Id) -> FlavourKey {
    let mut changed = key.clone();
    changed[position].0 = id;
    changed
}

fn without(order: impl IntoIterator<Item = usize>, j: usize) -> Positions {
    order.into_iter().filter(|&n| n != j).map(narrow).collect()
}

/// The outgoing gluon j was emitted by its two neighbours in colour.
fn emission(key: &FlavourKey, [before, j, after]: [usize; 3]) -> Clustering {
    let (antenna, is_swapped) = Antenna::emission([key[before], key[after]]);
    let partons = if is_swapped { [after, j, before] } else { [before, j, after] };
    Clustering { antenna, partons, parent_flavours: key.clone(), parent_order: without(0..key.len(), j) }
}

/// The incoming gluon i became an incoming quark or antiquark, if its neighbour j is an outgoing one.
fn quark_from_gluon(key: &FlavourKey, [i, j, k]: [usize; 3]) -> Option<Clustering> {
    (!key[j].is_gluon() && !is_incoming(key[j])).then(|| Clustering {
        antenna: Antenna::conversion(false, is_incoming(key[k])),
        partons: [i, j, k],
        parent_flavours: with_flavour(key, i, key[j].0),
        parent_order: without(0..key.len(), j),
    })
}

/// The antiquark that ends `first` and the quark that starts `second` were one gluon, and the neighbour of either was the
/// recoiler. The two chains become one, or a lone chain closes into a ring.
fn joining(key: &FlavourKey, chains: &[Range<usize>], first: &Range<usize>, second: &Range<usize>) -> Vec<Clustering> {
    let antiquark = first.end - 1;
    let quark = second.start;
    let closes_ring = first == second;
    // A ring needs two gluons, and no flow has a ring beside a chain.
    let is_flow = !closes_ring || chains.len() == 1 && first.len() >= 3;
    if !is_flow || key[quark].0 != -key[antiquark].0 {
        return Vec::new();
    }
    let untouched = chains.iter().filter(|&chain| chain != first && chain != second);
    let joined = std::iter::once(first).chain((!closes_ring).then_some(second));
    let order: Vec<usize> = untouched.chain(joined).cloned().flatten().collect();

    // Of the pair, `near` is the recoiler's neighbour in colour.
    let clustering = |[far, near, recoiler]: [usize; 3]| {
        let recoiler_is_incoming = is_incoming(key[recoiler]);
        let conversion = Antenna::conversion(true, recoiler_is_incoming);
        let splitting = Antenna::splitting(recoiler_is_incoming);
        let (antenna, partons) = match (is_incoming(key[far]), is_incoming(key[near])) {
            (true, true) => return None,
            (true, false) => (conversion, [far, near, recoiler]),
            (false, true) => (conversion, [near, far, recoiler]),
            (false, false) if recoiler_is_incoming => (splitting, [recoiler, near, far]),
            (false, false) => (splitting, [far, near, recoiler]),
        };
        let [i, j, k] = partons;
        let gluon = [i, k][antenna.changing()];
        let parent_flavours = with_flavour(key, gluon, GLUON);
        Some(Clustering { antenna, partons, parent_flavours, parent_order: without(order.iter().copied(), j) })
    };
    [[quark, antiquark, antiquark - 1], [antiquark, quark, quark + 1]].into_iter().filter_map(clustering).collect()
}
