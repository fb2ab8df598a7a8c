//! The flavours of the states that have no clustering: Born states, and roots with extra partons.

use std::ops::Range;

use arrayvec::ArrayVec;

use crate::amplitude::Amplitudes;
use crate::hard::born::BornSpace;
use crate::model::pdf::Heavy;
use crate::numeric::random::{Purpose, Random};
use crate::setup::context::{Context, Setup};
use crate::state::{Parton, Partons, State, System};
use crate::tables::{CrossedFlavour, FlavourKey, Flow, GLUON, Id, MAX_PARTONS};

/// The share of seeds that are picked with no regard to the densities, for states whose incoming partons will change.
/// The Born sample itself needs none.
const EVEN_SHARE: f64 = 0.1;

/// The amplitudes that may be spent on the strengths of all Born seeds, and the range of points for each.
const STRENGTH_BUDGET: usize = 40_000;
const STRENGTH_POINTS: Range<usize> = 8..200;

/// No Born seed is weaker than this share of the mean, since a few points can miss a peak.
const WEAKEST: f64 = 0.01;

type Order = ArrayVec<u8, MAX_PARTONS>;

/// A flow, with its incoming partons given to the beams.
#[derive(Clone)]
struct CoreProcess {
    key: FlavourKey,
    flow: &'static Flow,
    species: usize,
    /// How strongly it couples, relative to the others.
    strength: f64,
    /// The positions of the parton along +z and of the other.
    incoming: Option<[usize; 2]>,
    /// Their flavours.
    ids: [Id; 2],
    /// The orders of the partons that leave the flow as it is.
    symmetries: Vec<Order>,
}

/// All seeds with one number of extra partons, sorted by their spellings.
#[derive(Clone)]
pub(crate) struct CoreProcesses(Vec<CoreProcess>);

/// Gives these flavours to the partons of a bare system.
pub(crate) fn with_flavours(
    bare: &System,
    ids: impl Iterator<Item = Id>,
    incoming: Option<[usize; 2]>,
    species: usize,
) -> System {
    let (mut system, mut outgoing) = (System { partons: Partons::new(), ..*bare }, bare.outgoing());
    system.colourless.species = species;
    for (position, id) in ids.enumerate() {
        let beam = incoming.and_then(|positions| positions.iter().position(|&at| at == position));
        system
            .partons
            .extend(beam.map(|beam| &bare.partons[beam]).or_else(|| outgoing.next()).map(|&p| Parton { id, ..p }));
    }
    system
}

/// The turns of a ring, or the orders of the chains, that keep a flavour key.
fn symmetries(key: &[CrossedFlavour]) -> Vec<Order> {
    let positions: Order = (0..).take(key.len()).collect();
    let mut orders = if key[0].0 == GLUON {
        (0..key.len()).map(|by| positions[by..].iter().chain(&positions[..by]).copied().collect()).collect()
    } else {
        let chains = || positions.split_inclusive(|&n| key[usize::from(n)].0 < 0);
        chains().fold(vec![Order::new()], |orders, _| {
            let longer = |order: &Order| -> Vec<Order> {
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

impl CoreProcess {
    fn dress(&self, bare: &System) -> System {
        with_flavours(bare, self.key.iter().map(|flavour| flavour.0), self.incoming, self.species)
    }
}

impl CoreProcesses {
    pub fn new(setup @ Setup { tables, .. }: &Setup, extra: usize) -> Self {
        let mut seeds = Vec::new();
        for (key, flow) in tables.flavour_keys() {
            if flow.extra != extra || !flow.edges.is_empty() {
                continue;
            }
            let mut partons: Partons = key.iter().map(|&(id, _)| Parton { id, ..Parton::default() }).collect();
            let species = tables.channel(&mut partons).map_or(0, |channel| channel.colourless);
            let seed = CoreProcess {
                key: key.clone(),
                flow,
                species,
                strength: 1.0,
                incoming: None,
                ids: [GLUON; 2],
                symmetries: symmetries(&key),
            };
            match (0..key.len()).filter(|&n| key[n].1).collect::<Vec<_>>()[..] {
                [a, b] => {
                    seeds.extend([[a, b], [b, a]].map(|incoming| CoreProcess {
                        incoming: Some(incoming),
                        ids: incoming.map(|n| key[n].0),
                        ..seed.clone()
                    }));
                }
                _ => seeds.push(seed),
            }
        }
        let mut seeds = Self(seeds);
        if extra == 0 {
            seeds.measure_strengths(setup);
        }
        seeds
    }

    /// A rough integral of each Born's `M`, without densities, and the same for both ways to give it to the beams.
    fn measure_strengths(&mut self, Setup { tables, physics, .. }: &Setup) {
        let (space, mut random) = (BornSpace::new(tables, physics), Random::new(0, Purpose::Example, 1));
        let count = (STRENGTH_BUDGET / self.0.len()).clamp(STRENGTH_POINTS.start, STRENGTH_POINTS.end);
        let drawn = (0..100 * count).filter_map(|_| space.point(&mut random));
        let points: Vec<_> =
            drawn.filter(|bare| physics.born.jet_cuts.accept(tables.born_jets(), bare)).take(count).collect();
        let amplitudes = Amplitudes::new(tables, &physics.model, f64::INFINITY);
        let weight = |seed: &CoreProcess, bare| {
            amplitudes.weight(&State { flow: seed.flow, system: seed.dress(bare) }) / space.density(bare)
        };
        for twins in self.0.chunk_by_mut(|a, b| a.key == b.key) {
            let weights = twins.iter().flat_map(|seed| points.iter().map(|bare| weight(seed, bare)));
            let strength = weights.filter(|weight| weight.is_finite()).sum::<f64>() / twins[0].symmetries.len() as f64;
            for seed in twins {
                seed.strength = strength;
            }
        }
        let mean = self.0.iter().map(|seed| seed.strength).sum::<f64>() / self.0.len() as f64;
        self.0
            .iter_mut()
            .for_each(|seed| seed.strength = if mean > 0.0 { WEAKEST.max(seed.strength / mean) } else { 1.0 });
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// A bare system as the seed at this place.
    #[cfg(any(test, feature = "kit"))]
    pub fn dress_as(&self, seed: usize, bare: &System) -> System {
        self.0[seed].dress(bare)
    }

    /// The probability of any seed, for the kinematics of `bare`. `top` says that no branching will follow.
    fn probabilities<E>(
        &self,
        context: &Context<E>,
        bare: &System,
        top: bool,
    ) -> impl Fn(&CoreProcess) -> f64 + use<E> {
        let beams = context.densities.as_ref().map(|densities| {
            let ln_t = 2.0 * bare.transverse_mass_sum().ln();
            [0, 1].map(|n| densities.all(densities.fraction(&bare.partons[n]), ln_t, Heavy::Frozen))
        });
        let luminosity = move |seed: &CoreProcess| {
            beams.as_ref().map_or(seed.strength, |[a, b]| {
                seed.strength * a.get(seed.ids[0]).present() * b.get(seed.ids[1]).present()
            })
        };
        let even = if top { 0.0 } else { EVEN_SHARE };
        let (scale, floor) = ((1.0 - even) / self.0.iter().map(&luminosity).sum::<f64>(), even / self.0.len() as f64);
        move |seed| scale * luminosity(seed) + floor
    }

    /// Gives flavours and a colour order to `bare`. Returns the probability of those too, and whether other bare systems
    /// can become the same state.
    pub(in crate::hard) fn dress<E>(
        &self,
        context: &Context<E>,
        bare: &System,
        top: bool,
        random: &mut Random,
    ) -> Option<(System, f64, bool)> {
        let (probability, mut left) = (self.probabilities(context, bare, top), random.uniform());
        let seed = self.0.iter().find(|seed| {
            left -= probability(seed);
            left < 0.0
        })?;
        Some((seed.dress(bare), probability(seed), seed.symmetries.len() > 1))
    }

    /// The inverse: every bare system that can be dressed as this state, and the probability that it is.
    pub(in crate::hard) fn undress<'a, E>(
        &'a self,
        context: &Context<E>,
        system: &'a System,
        top: bool,
    ) -> Option<(impl Iterator<Item = System> + use<'a, E>, f64)> {
        let side = |parton: &Parton| if parton.incoming { usize::from(parton.p.0[3] < 0.0) } else { 2 };
        let bare = move |order: &Order| {
            let mut bare = system.permuted(order);
            bare.partons.sort_by_key(side);
            bare
        };
        let first =
            self.0.partition_point(|seed| seed.key.iter().copied().lt(system.partons.iter().map(Parton::flavour)));
        let seed = self.0.get(first)?;
        let swapped = seed.incoming.is_some_and(|[forward, _]| side(&system.partons[forward]) == 1);
        let probability =
            self.probabilities(context, &bare(&seed.symmetries[0]), top)(self.0.get(first + usize::from(swapped))?);
        Some((seed.symmetries.iter().map(bare), probability))
    }
}
