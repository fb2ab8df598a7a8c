//! The flavours of the states that have no clustering: Born states, and roots with extra partons.

use crate::amplitude::Amplitudes;
use crate::context::Context;
use crate::kinematics::Momentum;
use crate::pdf::Heavy;
use crate::random::Random;
use crate::real::Real;
use crate::state::{Colourless, Parton, Partons, State, System};
use crate::tables::{Id, Letter, Tables};

/// The share of seeds that are picked with no regard to the densities, for states whose incoming partons will change.
/// The Born sample itself needs none.
const EVEN_SHARE: f64 = 0.25;

/// A flow, with its incoming partons given to the beams.
#[derive(Clone)]
struct Seed {
    spelling: &'static [Letter],
    species: usize,
    /// How strongly it couples, relative to the others.
    strength: f64,
    /// The parton along +z and the other, with their positions.
    incoming: Option<[(usize, Id); 2]>,
}

/// All seeds with one number of extra partons.
#[derive(Clone)]
pub(super) struct Seeds(Vec<Seed>);

/// A Born's `M`, averaged over directions: at the collision energy with lepton beams, and else on the resonance.
fn born_strength(tables: &'static Tables, sqrt_s: f64, spelling: &[Letter]) -> f64 {
    let boson =
        Momentum::<f64>::cylindrical(if tables.hadronic { tables.resonance().0 } else { sqrt_s }, 0.0, 0.0, 0.0);
    let weight = |cos_theta: f64| {
        let partons =
            spelling.iter().zip(boson.light_cone_parts()).map(|(&(id, incoming), p)| Parton { id, incoming, p });
        let system = System {
            partons: partons.collect(),
            colourless: Colourless { species: 0, momenta: boson.decay(cos_theta, 0.0) },
        };
        State::new(tables, &system).map_or(0.0, |state| Amplitudes::new(tables).weight(&state))
    };
    weight(3_f64.sqrt().recip()) + weight(-3_f64.sqrt().recip())
}

impl Seeds {
    pub fn new(tables: &'static Tables, sqrt_s: f64, extra: usize) -> Self {
        let mut seeds = Vec::new();
        for &(spelling, flow) in tables.index {
            let flow = &tables.flows[usize::from(flow)];
            if flow.extra != extra || !flow.edges.is_empty() {
                continue;
            }
            let mut partons: Partons<f64> =
                spelling.iter().map(|&(id, _)| Parton::outgoing(id, Momentum::default())).collect();
            let species = tables.channel(&mut partons).map_or(0, |channel| channel.colourless);
            let strength = if extra == 0 { born_strength(tables, sqrt_s, spelling) } else { 1.0 };
            let mut add = |incoming| seeds.push(Seed { spelling, species, strength, incoming });
            match spelling
                .iter()
                .enumerate()
                .filter(|(_, letter)| letter.1)
                .map(|(n, letter)| (n, letter.0))
                .collect::<Vec<_>>()[..]
            {
                // A ring of two gluons is the same either way round.
                [a, b] if spelling.len() == 2 && a.1 == b.1 => add(Some([a, b])),
                [a, b] => [[a, b], [b, a]].into_iter().map(Some).for_each(add),
                _ => add(None),
            }
        }
        Self(seeds)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each seed with its probability, for the kinematics of `bare`, whose first two partons are any incoming ones.
    fn weighted<'a, R: Real, E>(
        &'a self,
        context: &Context<R, E>,
        bare: &System<R>,
        top: bool,
    ) -> impl Iterator<Item = (f64, &'a Seed)> + Clone + use<'a, R, E> {
        let ln_t = bare.colourless.mass_squared().ln();
        let beams = context
            .densities
            .as_ref()
            .map(|densities| [0, 1].map(|n| densities.at(&bare.partons[n], ln_t, Heavy::Frozen)));
        let luminosity = move |seed: &Seed| match (&beams, seed.incoming) {
            (Some([a, b]), Some([(_, id_a), (_, id_b)])) => seed.strength * a.present(id_a) * b.present(id_b),
            _ => seed.strength,
        };
        let (total, count) = (self.0.iter().map(luminosity).sum::<f64>(), self.0.len() as f64);
        let even = if top { 0.0 } else { EVEN_SHARE };
        self.0.iter().map(move |seed| ((1.0 - even) * luminosity(seed) / total + even / count, seed))
    }

    /// Gives flavours and a colour order to `bare`, which has any incoming partons first, the one along +z in front.
    /// `top` says that no branching will follow.
    pub fn dress<R: Real, E>(
        &self,
        context: &Context<R, E>,
        bare: &System<R>,
        top: bool,
        random: &mut Random,
    ) -> Option<System<R>> {
        let seed = random.pick(self.weighted(context, bare, top))?;
        let (mut system, mut outgoing) = (System { partons: Partons::new(), ..*bare }, bare.outgoing());
        system.colourless.species = seed.species;
        for (position, &(id, _)) in seed.spelling.iter().enumerate() {
            let beam = seed.incoming.and_then(|incoming| incoming.iter().position(|&(at, _)| at == position));
            system.partons.push(Parton { id, ..*beam.map(|beam| &bare.partons[beam]).or_else(|| outgoing.next())? });
        }
        Some(system)
    }

    /// The inverse: the bare particles of a state, and the probability that they are dressed as it.
    pub fn undress<R: Real, E>(&self, context: &Context<R, E>, system: &System<R>, top: bool) -> (System<R>, f64) {
        let mut bare = system.clone();
        bare.partons.sort_by_key(|parton| if parton.incoming { usize::from(parton.p.0[3] < R::zero()) } else { 2 });
        let is_it = |seed: &Seed| {
            let forward = |incoming: [(usize, Id); 2]| {
                system.partons[incoming[0].0].p.0[3] > R::zero()
                    || system.extra() == 0 && incoming[0].1 == incoming[1].1
            };
            system.partons.iter().map(|parton| (parton.id, parton.incoming)).eq(seed.spelling.iter().copied())
                && seed.incoming.is_none_or(forward)
        };
        let probability = self
            .weighted(context, &bare, top)
            .find(|(_, seed)| is_it(seed))
            .map_or(0.0, |(probability, _)| probability);
        (bare, probability)
    }
}
