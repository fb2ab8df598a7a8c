//! The core processes: the states that have no clustering, at which every history ends.
//!
//! Most are Born states. The others are unclusterable states with extra partons, such as `u ū → H g`. Their momenta are
//! drawn first, as a flavourless system (see [`born`](crate::hard::born)). This module adds flavours and a colour flow.

use std::ops::Range;

use arrayvec::ArrayVec;
use smallvec::SmallVec;

use crate::amplitude::Amplitudes;
use crate::hard::born::BornSpace;
use crate::hard::born::channels::CrossedFlow;
use crate::model::pdf::Heavy;
use crate::numeric::random::{Purpose, Random};
use crate::setup::context::{Context, Setup};
use crate::state::diagrams::BornDiagrams;
use crate::state::{Parton, Partons, State, System, mass_rank};
use crate::tables::{CrossedFlavour, FlavourKey, Flow, GLUON, Id, MAX_PARTONS, Tables};

/// The share of core processes that are picked with no regard to the PDFs, where branchings will change the incoming
/// partons. The Born sample itself needs none.
const EVEN_SHARE: f64 = 0.1;

/// The amplitudes that may be spent on the rough integrals of all Born processes.
const AMPLITUDE_BUDGET: usize = 40_000;

/// The least and the most points for the rough integral of one Born process.
const POINTS_EACH: Range<usize> = 8..200;

/// No rough integral counts as less than this share of the mean, since a few points can miss a peak.
const SMALLEST_INTEGRAL: f64 = 0.01;

/// The positions of partons, in a new order.
type Permutation = ArrayVec<u8, MAX_PARTONS>;

/// A colour flow with no clustering, whose incoming partons are assigned to the beams.
#[derive(Clone)]
struct CoreFlow {
    key: FlavourKey,
    flow: &'static Flow,
    /// The index of the colourless particles' flavours in `Tables::colourless`.
    species: usize,
    /// A rough integral of `M` without PDFs, over the mean of all flows. It is 1 for unclusterable states.
    integral: f64,
    /// With hadron beams, the positions of the parton along +z and of the other.
    incoming: Option<[usize; 2]>,
    /// The crossed flavours of the partons at the `incoming` positions.
    incoming_ids: [Id; 2],
    /// The permutations of the partons that leave the flow as it is.
    symmetries: Vec<Permutation>,
    /// The place of its integration channels in `CoreProcesses::channel_sets`, if there are any.
    channel_set: usize,
}

/// All core processes with one number of extra partons, sorted by their flavour keys.
#[derive(Clone)]
pub(crate) struct CoreProcesses {
    flows: Vec<CoreFlow>,
    /// Where momenta come from integration channels: the sets of those that belong to one flow's diagrams.
    channel_sets: Vec<Vec<usize>>,
}

/// The flavours and the colour flow that were drawn for a flavourless system.
pub(in crate::hard) struct Assignment {
    pub system: System,
    pub probability: f64,
    /// Whether other flavourless systems can become the same state.
    pub is_symmetric: bool,
}

/// A flavourless system with the crossed flavours `ids`. The beams' partons go to the `incoming` positions, and the
/// outgoing ones fill the others in their order, each massive quark a place of its own kind.
pub(crate) fn with_flavours(
    flavourless: &System,
    ids: impl Iterator<Item = Id>,
    incoming: Option<[usize; 2]>,
    species: usize,
) -> System {
    let mut system = System { partons: Partons::new(), ..*flavourless };
    system.colourless.species = species;
    let mut light = flavourless.light();
    let mut massive: ArrayVec<_, MAX_PARTONS> = flavourless.partons.iter().filter(|one| one.is_massive()).collect();
    for (position, id) in ids.enumerate() {
        let beam = incoming.and_then(|positions| positions.iter().position(|&at| at == position));
        let alike = || massive.iter().position(|quark| quark.id.abs() == id.abs()).map(|n| massive.remove(n));
        let parton = beam.map(|beam| &flavourless.partons[beam]).or_else(alike).or_else(|| light.next());
        system.partons.extend(parton.map(|&parton| Parton { id, ..parton }));
    }
    system
}

/// The rotations of a ring of gluons, or the orders of the colour chains, that keep a flavour key.
fn symmetries(key: &[CrossedFlavour]) -> Vec<Permutation> {
    let positions: Permutation = (0..).take(key.len()).collect();
    let mut orders = if key[0].0 == GLUON {
        (0..key.len()).map(|by| positions[by..].iter().chain(&positions[..by]).copied().collect()).collect()
    } else {
        let chains = || positions.split_inclusive(|&n| key[usize::from(n)].0 < 0);
        chains().fold(vec![Permutation::new()], |orders, _| {
            let longer = |order: &Permutation| -> Vec<Permutation> {
                chains()
                    .filter(|chain| !order.contains(&chain[0]))
                    .map(|chain| order.iter().chain(chain).copied().collect())
                    .collect()
            };
            orders.iter().flat_map(longer).collect()
        })
    };
    orders.retain(|order| order.iter().map(|&n| &key[usize::from(n)]).eq(key));
    orders
}

impl CoreFlow {
    /// The state of this flow that has the momenta of a flavourless system.
    fn at(&self, flavourless: &System) -> System {
        with_flavours(flavourless, self.key.iter().map(|flavour| flavour.0), self.incoming, self.species)
    }
}

impl CoreProcesses {
    /// The core processes with `extra` partons beyond the Born's.
    pub fn new(setup: &Setup, extra: usize) -> Self {
        let mut cores = Self::of_flows(setup.tables, |flow| flow.extra == extra && flow.edges.is_empty());
        if extra == 0 {
            cores.integrate_roughly(setup, &BornSpace::new(setup.tables, &setup.physics));
        }
        cores
    }

    /// Every flow with one extra parton, as if it had no clustering, for a `space` that has their diagrams.
    pub(in crate::hard) fn with_one_more(setup: &Setup, space: &BornSpace) -> Self {
        let mut cores = Self::of_flows(setup.tables, |flow| flow.extra == 1);
        cores.integrate_roughly(setup, space);
        cores
    }

    fn of_flows(tables: &Tables, is_wanted: impl Fn(&Flow) -> bool) -> Self {
        let mut cores = Vec::new();
        for (key, flow) in tables.flavour_keys().filter(|(_, flow)| is_wanted(flow)) {
            let mut partons: Partons = key.iter().map(|&(id, _)| Parton { id, ..Parton::default() }).collect();
            let species = tables.channel(&mut partons).map_or(0, |channel| channel.colourless);
            let core = CoreFlow {
                key: key.clone(),
                flow,
                species,
                integral: 1.0,
                incoming: None,
                incoming_ids: [GLUON; 2],
                symmetries: symmetries(&key),
                channel_set: 0,
            };
            match (0..key.len()).filter(|&n| key[n].1).collect::<Vec<_>>()[..] {
                [a, b] => {
                    cores.extend([[a, b], [b, a]].map(|incoming| CoreFlow {
                        incoming: Some(incoming),
                        incoming_ids: incoming.map(|n| key[n].0),
                        ..core.clone()
                    }));
                }
                _ => cores.push(core),
            }
        }
        Self { flows: cores, channel_sets: Vec::new() }
    }

    /// Sets the rough integral of each flow, to one value for both ways of assigning it to the beams.
    fn integrate_roughly(&mut self, Setup { tables, physics, .. }: &Setup, space: &BornSpace) {
        let mut random = Random::new(0, Purpose::Example, 1);
        let count = (AMPLITUDE_BUDGET / self.flows.len()).clamp(POINTS_EACH.start, POINTS_EACH.end);
        let drawn = (0..100 * count).filter_map(|_| space.point(&mut random));
        let diagrams = BornDiagrams::of(tables);
        let passes = |system: &System| physics.born.accept_colourless(tables, diagrams, system);
        let points: Vec<_> = drawn
            .filter(|point| passes(point) && physics.born.jet_cuts.accept(tables.born_jets(), point))
            .take(count)
            .collect();
        let amplitudes = Amplitudes::new(tables, &physics.model, f64::INFINITY);
        let weight = |core: &CoreFlow, point| {
            let state = State { flow: core.flow, system: core.at(point) };
            if passes(&state.system) { amplitudes.weight(&state) } else { 0.0 }
        };
        // Integration channels ask only for the ratios among flows, and a single point on a pole must not set those.
        let divisor = |point| match space.channels() {
            Some(_) => self.flows.iter().map(|core| weight(core, point)).sum(),
            None => space.density(point),
        };
        let divisors: Vec<f64> = points.iter().map(divisor).collect();
        for mirrored in self.flows.chunk_by_mut(|a, b| a.key == b.key) {
            let weights = mirrored
                .iter()
                .flat_map(|core| points.iter().zip(&divisors).map(|(point, divisor)| weight(core, point) / divisor));
            let integral =
                weights.filter(|weight| weight.is_finite()).sum::<f64>() / mirrored[0].symmetries.len() as f64;
            for core in mirrored {
                core.integral = integral;
            }
        }
        let mean = self.flows.iter().map(|core| core.integral).sum::<f64>() / self.flows.len() as f64;
        // With massive quarks from hadron beams no resonance tells the flows apart. To tie q q̄ to its few channels would
        // starve it wherever the channels of g g have the larger density.
        let channels = space.channels().filter(|_| !tables.has_heavy_system());
        for core in &mut self.flows {
            core.integral = if mean > 0.0 { SMALLEST_INTEGRAL.max(core.integral / mean) } else { 1.0 };
            let flow = CrossedFlow { key: &core.key, flow: core.flow, incoming: core.incoming };
            if let Some(own) = channels.map(|channels| channels.of_flow(flow)) {
                core.channel_set = self.channel_sets.iter().position(|set| *set == own).unwrap_or_else(|| {
                    self.channel_sets.push(own);
                    self.channel_sets.len() - 1
                });
            }
        }
    }

    /// Whether the probability of a core process depends on the integration channels that are near to a point.
    fn follow_channels(&self) -> bool {
        !self.channel_sets.is_empty()
    }

    pub fn len(&self) -> usize {
        self.flows.len()
    }

    /// The state of the core process with this index that has the momenta of a flavourless system.
    #[cfg(any(test, feature = "kit"))]
    pub fn state(&self, index: usize, flavourless: &System) -> System {
        self.flows[index].at(flavourless)
    }

    /// The probability of each core process at the given momenta: mostly as its rough integral times its PDFs.
    /// `is_final` says that no branching will follow.
    ///
    /// Where the Born has integration channels, each has its share of the point's density, and gives that to the core
    /// processes that have its diagram. A point on a resonance then gets flavours and a flow that can resonate.
    fn probabilities<E>(
        &self,
        context: &Context<E>,
        born: &BornSpace,
        flavourless: &System,
        is_final: bool,
    ) -> impl Fn(&CoreFlow) -> f64 + use<E> {
        let beams = context.pdfs.as_ref().map(|pdfs| {
            let ln_t = 2.0 * flavourless.transverse_mass_sum().ln();
            [0, 1].map(|n| pdfs.all(pdfs.fraction(&flavourless.partons[n]), ln_t, Heavy::Frozen))
        });
        let rate = move |core: &CoreFlow| {
            beams.as_ref().map_or(core.integral, |[a, b]| {
                core.integral * a.get(core.incoming_ids[0]).present() * b.get(core.incoming_ids[1]).present()
            })
        };
        let even_share = if is_final { 0.0 } else { EVEN_SHARE };
        let floor = even_share / self.flows.len() as f64;
        let mut scales = SmallVec::<[f64; 16]>::new();
        if let Some(channels) = born.channels().filter(|_| self.follow_channels()) {
            let mut of_sets = vec![0.0; self.channel_sets.len()];
            self.flows.iter().for_each(|core| of_sets[core.channel_set] += rate(core));
            let terms: Vec<f64> = channels.terms(flavourless).collect();
            let mut of_channels = vec![0.0; terms.len()];
            for (set, rate) in self.channel_sets.iter().zip(of_sets) {
                for &channel in set {
                    of_channels[channel] += rate;
                }
            }
            let scale = (1.0 - even_share) / terms.iter().sum::<f64>();
            let per_rate =
                |&n: &usize| if terms[n] * of_channels[n] > 0.0 { scale * terms[n] / of_channels[n] } else { 0.0 };
            scales.extend(self.channel_sets.iter().map(|set| set.iter().map(per_rate).sum()));
        } else {
            scales.push((1.0 - even_share) / self.flows.iter().map(&rate).sum::<f64>());
        }
        move |core| scales[core.channel_set] * rate(core) + floor
    }

    /// Draws flavours and a colour flow for a flavourless system. `is_final` says that no branching will follow.
    pub(in crate::hard) fn assign<E>(
        &self,
        context: &Context<E>,
        born: &BornSpace,
        flavourless: &System,
        is_final: bool,
        random: &mut Random,
    ) -> Option<Assignment> {
        let probability = self.probabilities(context, born, flavourless, is_final);
        let mut left = random.uniform();
        let core = self.flows.iter().find(|core| {
            left -= probability(core);
            left < 0.0
        })?;
        Some(Assignment {
            system: core.at(flavourless),
            probability: probability(core),
            is_symmetric: core.symmetries.len() > 1,
        })
    }

    /// The inverse of [`assign`](Self::assign): every flavourless system that can become this state. The probability
    /// that one of them does is its own number times the common one.
    pub(in crate::hard) fn flavourless_systems<'a, E>(
        &'a self,
        context: &'a Context<E>,
        born: &'a BornSpace,
        system: &'a System,
        is_final: bool,
    ) -> Option<(impl Iterator<Item = (System, f64)> + use<'a, E>, f64)> {
        // The parton along +z comes first, then the other incoming one, and then the outgoing ones.
        let rank = |parton: &Parton| {
            if parton.incoming { usize::from(parton.p.0[3] < 0.0) } else { 2 + mass_rank(context.tables, parton.id) }
        };
        let flavourless = move |order: &Permutation| {
            let mut flavourless = system.permuted(order);
            flavourless.partons.sort_by_key(rank);
            flavourless
        };
        let first =
            self.flows.partition_point(|core| core.key.iter().copied().lt(system.partons.iter().map(Parton::flavour)));
        let core = self.flows.get(first)?;
        let probability = move |order: &Permutation| {
            let is_forward = |position: usize| rank(&system.partons[usize::from(order[position])]) == 0;
            let is_mirrored = core.incoming.is_some_and(|[forward, _]| !is_forward(forward));
            let own = self.flows.get(first + usize::from(is_mirrored));
            own.map_or(0.0, self.probabilities(context, born, &flavourless(order), is_final))
        };
        let differs = self.follow_channels();
        let each = core
            .symmetries
            .iter()
            .map(move |order| (flavourless(order), if differs { probability(order) } else { 1.0 }));
        Some((each, if differs { 1.0 } else { probability(&core.symmetries[0]) }))
    }
}
