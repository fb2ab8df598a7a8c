//! The leading-colour flows of every channel, and the edges that lead from each to its parents.
//!
//! The edges are those of the history trees of Fischer and Prestel (arXiv:1706.06218). They depend on flavours and colour
//! alone, so the core has only their kinematics left to work out.

mod clusterings;

use std::collections::{BTreeMap, HashSet};
use std::hash::Hash;

use indexmap::IndexSet;

use self::clusterings::{Clustering, clusterings};
use crate::channels::Outline;
use crate::tables::flavour_key::{FlavourKey, Positions, canonical_order, encode};
use crate::tables::{Channel, CrossedFlavour, Edge, Flow, GLUON, leak, narrow};

#[derive(Default)]
pub(crate) struct Flows {
    /// The distinct flows. Flavour keys that differ only in their couplings share one.
    pub distinct: IndexSet<Flow>,
    /// The place in `distinct` for the code of each flavour key.
    pub by_code: BTreeMap<u64, u16>,
    position_lists: SlicePool<u8>,
    edge_lists: SlicePool<Edge>,
}

impl Flows {
    /// The channels must come by rising multiplicity, so that parents are known before their children.
    pub fn of(process: &Outline) -> Self {
        let mut flows = Self::default();
        for channel in &process.channels {
            let plan = &process.plans[channel.plan];
            for leg_flavours in crossings(process, channel) {
                for &partial in &process.leading[channel.plan] {
                    flows.add(channel, partial, &leg_flavours, plan.orders[partial]);
                }
            }
        }
        flows
    }

    /// Adds the flow of one partial amplitude, whose legs have this colour order, unless its flavour key is known.
    fn add(&mut self, channel: &Channel, partial: usize, leg_flavours: &[CrossedFlavour], colour_order: &[u8]) {
        let (order, key) = canonical(leg_flavours, colour_order);
        let code = encode(key.iter().copied());
        if self.by_code.contains_key(&code) {
            return;
        }
        let mut legs: Positions = (0..order.len()).map(narrow).collect();
        legs.sort_by_key(|&position| order[usize::from(position)]);
        let edges: Vec<Edge> = clusterings(&key).iter().filter_map(|clustering| self.edge(clustering)).collect();
        let (place, _) = self.distinct.insert_full(Flow {
            extra: channel.extra,
            plan: channel.plan,
            partial,
            legs: self.position_lists.share(&legs),
            edges: self.edge_lists.share(&edges),
        });
        self.by_code.insert(code, narrow(place));
    }

    /// The edge of a clustering, if its parent is a flow of the process.
    fn edge(&mut self, clustering: &Clustering) -> Option<Edge> {
        let (order, key) = canonical(&clustering.parent_flavours, &clustering.parent_order);
        let parent = *self.by_code.get(&encode(key))?;
        let order = self.position_lists.share(&order);
        Some(Edge { antenna: clustering.antenna, partons: clustering.partons.map(narrow), parent, order })
    }
}

/// The crossed flavours of a channel's legs, for every choice of the incoming partons among the massless ones.
fn crossings(process: &Outline, channel: &Channel) -> Vec<Vec<CrossedFlavour>> {
    let with_incoming = |incoming: &[usize]| -> Vec<CrossedFlavour> {
        channel.flavours.iter().enumerate().map(|(leg, &id)| (id, incoming.contains(&leg))).collect()
    };
    if !process.hadronic {
        return vec![with_incoming(&[])];
    }
    let outgoing_gluons = |legs: &[CrossedFlavour]| legs.iter().filter(|&&leg| leg == (GLUON, false)).count();
    let all = (0..channel.flavours.len()).flat_map(|b| (0..b).map(move |a| with_incoming(&[a, b])));
    let is_massive = |id| process.general.is_some_and(|general| general.is_massive(id));
    all.filter(|legs| !legs.iter().any(|&(id, incoming)| incoming && is_massive(id)))
        .filter(|legs| process.extra_quarks || outgoing_gluons(legs) >= channel.extra)
        .collect()
}

/// Brings a colour order, given as places in `flavours`, into the canonical one. Returns that and its flavour key.
fn canonical(flavours: &[CrossedFlavour], colour_order: &[u8]) -> (Positions, FlavourKey) {
    let flavours_at = |places: &[u8]| places.iter().map(|&n| flavours[usize::from(n)]).collect::<FlavourKey>();
    let permutation =
        canonical_order(&flavours_at(colour_order)).expect("a flow has from one to `MAX_PARTONS` partons");
    let order: Positions = permutation.iter().map(|&n| colour_order[usize::from(n)]).collect();
    let key = flavours_at(&order);
    (order, key)
}

/// Static slices, each leaked once. Most flavour keys find that their flow is known, and so cost no memory.
struct SlicePool<T: 'static>(HashSet<&'static [T]>);

impl<T> Default for SlicePool<T> {
    fn default() -> Self {
        Self(HashSet::new())
    }
}

impl<T: Clone + Eq + Hash> SlicePool<T> {
    /// The static slice that equals `items`.
    fn share(&mut self, items: &[T]) -> &'static [T] {
        if let Some(known) = self.0.get(items) {
            return known;
        }
        let new = leak(items.iter().cloned());
        self.0.insert(new);
        new
    }
}
