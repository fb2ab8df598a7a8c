//! Tree-level cross sections from phase spaces that know nothing of flows, histories or the shower's maps. Only the
//! thresholds of c and b pairs, where they are on, come from a history. A general process has integration channels that follow
//! diagrams, unless it has [only photons](photons).

use std::cell::LazyCell;
use std::f64::consts::PI;
use std::ops::Range;
use std::sync::OnceLock;

use arrayvec::ArrayVec;

use super::{Cut, Weights, photons};
use crate::antenna::evolution::TransverseMomentum;
use crate::hard::{Channels, DecayChain, channels, collision, with_flavours};
use crate::kinematics::{Momentum, rambo};
use crate::model::pdf::Heavy;
use crate::numeric::random::{Purpose, Random};
use crate::setup::context::{Context, Setup};
use crate::shower::event_weight::EventWeight;
use crate::state::warnings::Warnings;
use crate::state::{Parton, System};
use crate::tables::{Channel, GLUON, MAX_PARTONS};

/// Points for each multiplicity and each event of the closure test.
const POINTS: usize = 4;

/// How much less often a channel is tried for each outgoing quark.
const RARITY: f64 = 0.25;

/// The subprocesses that a general process tries at each point, since few of them have the resonances that it lies on.
const SUBPROCESSES: usize = 6;

/// The rounds in which the integration channels of a general process adapt, and `warmup.points` over the points of each.
const ROUNDS: u64 = 8;
const POINTS_DIVISOR: u64 = 16;

/// A weight for five massless flavours, with its channel and the partons in the order of its legs.
type Weighted = (f64, &'static Channel, System);

/// A channel, with the legs that come from the beam along +z and from the other.
struct Subprocess {
    channel: &'static Channel,
    incoming: Option<[usize; 2]>,
    /// How often it is tried, relative to the others and before its PDFs.
    frequency: f64,
}

/// Direct integration of the matrix elements of a process, under a cut.
pub(in crate::run) struct Direct {
    pub setup: Setup,
    cut: Cut,
    decay_chain: DecayChain,
    /// The sampler of a general process for each number of extra partons, once it is needed.
    channels: Vec<OnceLock<Channels>>,
    /// The subprocesses, by their number of extra partons.
    subprocesses: Vec<Vec<Subprocess>>,
}

impl Direct {
    pub fn new(setup: &Setup, cut: Cut) -> Self {
        let Setup { tables, physics, .. } = setup;
        let mut subprocesses: Vec<Vec<_>> = (0..=tables.max_extra).map(|_| Vec::new()).collect();
        let born_gluons = tables.channels[0].flavours.iter().filter(|&&id| id == GLUON).count();
        for channel in tables.channels {
            // One leg stands for all of its flavour, and no massive quark comes in.
            let flavours = channel.flavours;
            let firsts = move |but| {
                (0..flavours.len())
                    .filter(move |&n| !tables.has_massive(flavours[n]))
                    .filter(move |&n| Some(n) != but && (0..n).all(|m| Some(m) == but || flavours[m] != flavours[n]))
            };
            let crossings = firsts(None).flat_map(|a| firsts(Some(a)).map(move |b| Some([a, b])));
            for incoming in if tables.hadronic { crossings.collect() } else { vec![None] } {
                let outgoing = (0..flavours.len()).filter(|n| incoming.is_none_or(|incoming| !incoming.contains(n)));
                let (gluons, quarks): (Vec<_>, Vec<_>) = outgoing.partition(|&n| flavours[n] == GLUON);
                let quarks = quarks.len();
                let adds_gluons = gluons.len() >= channel.extra + if tables.hadronic { 0 } else { born_gluons };
                if adds_gluons || tables.extra_quarks && physics.shower.splitting {
                    subprocesses[channel.extra].push(Subprocess {
                        channel,
                        incoming,
                        frequency: RARITY.powf(quarks as f64),
                    });
                }
            }
        }
        let channels = subprocesses.iter().map(|_| OnceLock::new()).collect();
        Self { setup: setup.clone(), cut, decay_chain: DecayChain::new(tables, physics), channels, subprocesses }
    }

    /// Adds the points for these numbers of events to the weights of each multiplicity.
    pub(super) fn add(&self, seed: u64, numbers: Range<u64>, sums: &mut [Weights]) -> Warnings {
        let context = Context::new(&self.setup);
        let mut event_weight = EventWeight::new(Random::new(seed, Purpose::Direct, numbers.start));
        for (extra, sums) in sums.iter_mut().enumerate() {
            for _ in 0..numbers.clone().count() * POINTS {
                let weight = self
                    .point(&context, extra, &mut event_weight.random)
                    .map(|(weight, channel, legs)| {
                        weight * mass_suppression(&context, channel, &legs, &mut event_weight.random)
                    })
                    .filter(|&weight| event_weight.is_finite(weight));
                sums.direct.add(weight.unwrap_or(0.0));
            }
        }
        event_weight.warnings
    }

    /// A point with its weight; `None` for one that fails the cuts.
    pub fn point(&self, context: &Context<TransverseMomentum>, extra: usize, random: &mut Random) -> Option<Weighted> {
        let has_only_photons = photons::has_only_photons(context.tables);
        if context.tables.general.is_some() && !has_only_photons {
            let channels = self.channels[extra].get_or_init(|| self.adapted_channels(context, extra));
            return self.point_from(context, channels, extra, random).map(|(point, _)| point);
        }
        let (flavourless, volume) = match self.cut {
            Cut::Durham(_) => self.lepton_point(extra, random)?,
            Cut::Cone { pt, eta, .. } if has_only_photons => {
                photons::point(context.tables, &context.physics, extra, [pt, eta], random)?
            }
            Cut::Cone { pt, eta, .. } => self.hadron_point(extra, pt, eta, random)?,
        };
        self.with_weight(context, &flavourless, extra, || volume, random)
    }

    /// The integration channels of a general process, adapted to its cross section with `extra` partons.
    fn adapted_channels(&self, context: &Context<TransverseMomentum>, extra: usize) -> Channels {
        let mut channels = Channels::with_extra(context.tables, &context.physics, extra);
        let mut random = Random::new(0, Purpose::Example, 2);
        for _ in 0..ROUNDS {
            let points = (0..context.physics.sampling.warm_up_points / POINTS_DIVISOR)
                .filter_map(|_| self.point_from(context, &channels, extra, &mut random))
                .map(|((weight, ..), cells)| (weight, cells));
            let points: Vec<_> = points.filter(|(weight, _)| weight.is_finite()).collect();
            channels.adapt(&points);
        }
        channels
    }

    fn point_from(
        &self,
        context: &Context<TransverseMomentum>,
        channels: &Channels,
        extra: usize,
        random: &mut Random,
    ) -> Option<(Weighted, channels::Cells)> {
        let (flavourless, cells) = channels.draw(random)?;
        Some((
            self.with_weight(context, &flavourless, extra, || channels.density(&flavourless).recip(), random)?,
            cells,
        ))
    }

    /// Draws flavours for a flavourless system, and weights it if it passes the cuts.
    fn with_weight(
        &self,
        context: &Context<TransverseMomentum>,
        flavourless: &System,
        extra: usize,
        volume: impl FnOnce() -> f64,
        random: &mut Random,
    ) -> Option<Weighted> {
        self.cut.passes(flavourless).then_some(())?;
        // The closure test fixes the scale of the densities, so any will do here.
        let beams = context.pdfs.as_ref().map(|densities| {
            [0, 1].map(|n| densities.all(densities.fraction(&flavourless.partons[n]), 0.0, Heavy::Vanishing))
        });
        let luminosity = |Subprocess { channel, incoming, .. }: &Subprocess| match (&beams, incoming) {
            (Some(beams), Some(legs)) => {
                [0, 1].map(|n| beams[n].get(channel.flavours[legs[n]]).available().unwrap_or(0.0)).iter().product()
            }
            _ => 1.0,
        };
        let choices = self.subprocesses[extra]
            .iter()
            .map(|subprocess| (subprocess.frequency * luminosity(subprocess), subprocess));
        let total: f64 = choices.clone().map(|(often, _)| often).sum();
        let volume = LazyCell::new(volume);
        let weighted = |random: &mut Random| {
            let Subprocess { channel, incoming, frequency } = random.pick(choices.clone())?;
            let system = with_flavours(flavourless, channel.flavours.iter().copied(), *incoming, channel.colourless);
            context.physics.born.accept_colourless(context.tables, context.diagrams, &system).then_some(())?;
            let me2 = context.amplitudes.double.unlabelled(channel, &system, context.physics.alphas.mz);
            Some((context.unit * *volume * total / frequency * me2, *channel, system))
        };
        if context.tables.general.is_none() {
            return weighted(random);
        }
        // One of several stands for them all, with their mean weight. If that is not finite, the caller counts it.
        let several: ArrayVec<_, SUBPROCESSES> = (0..SUBPROCESSES).filter_map(|_| weighted(random)).collect();
        let mean = several.iter().map(|one| one.0).sum::<f64>() / SUBPROCESSES as f64;
        let (_, channel, system) = random.pick(several.iter().map(|one| (one.0, one))).or(several.first())?;
        Some((mean, channel, system.clone()))
    }

    /// RAMBO in the frame of the boson that decays to partons, and the volume of `dΦ` over the flux.
    fn lepton_point(&self, extra: usize, random: &mut Random) -> Option<(System, f64)> {
        let sqrt_s = self.setup.physics.collision.sqrt_s;
        let cells = &mut Default::default();
        let masses = self.decay_chain.masses(cells, random)?;
        let (colourless, pair) = self.decay_chain.decay(Momentum([sqrt_s, 0.0, 0.0, 0.0]), masses, cells, random);
        let boson: Momentum = pair?.into_iter().sum();
        let momenta = &mut [Momentum::default(); MAX_PARTONS][..2 + extra];
        let over_two_bodies = 8.0 * PI * rambo(boson.dot(boson).sqrt(), momenta, random);
        let partons = momenta.iter().map(|&p| Parton::outgoing(GLUON, p.boosted(boson))).collect();
        let density = crate::model::flux(self.setup.tables, sqrt_s) * self.decay_chain.density(&colourless, pair?);
        Some((System { partons, colourless }, over_two_bodies / density))
    }

    /// Each outgoing particle by its transverse momentum and rapidity, and the volume of `d ln ξ_a d ln ξ_b dΦ/(2ŝ)`.
    /// That is `(π/ŝ²) dy Π d²pT dη/(16π³)` times the decay chain's, where `y` is of the boson, or with none of the
    /// last jet.
    fn hadron_point(&self, extra: usize, least_pt: f64, eta: f64, random: &mut Random) -> Option<(System, f64)> {
        let Setup { tables, physics, .. } = &self.setup;
        let mut jets = ArrayVec::<_, MAX_PARTONS>::new();
        let mut volume = PI;
        let cells = &mut Default::default();
        // Triangular in rapidity, with a fifth flat.
        let mut rapidity = |limit: f64, random: &mut Random| {
            let u =
                if random.uniform() < 0.2 { 2.0 * random.uniform() - 1.0 } else { random.uniform() - random.uniform() };
            volume *= limit / (0.1 + 0.8 * (1.0 - u.abs()));
            limit * u
        };
        let has_boson = !tables.boson_legs.is_empty();
        let mut transverse = 1.0;
        for _ in 0..tables.born_jets() + extra - usize::from(!has_boson) {
            let pt = least_pt / random.uniform().powf(2.0 / 3.0);
            transverse *= pt * pt * (pt / least_pt).powf(1.5) / (1.5 * 8.0 * PI * PI);
            jets.push(Momentum::cylindrical(0.0, pt, rapidity(eta, random), random.azimuth()));
        }
        let masses = self.decay_chain.masses(cells, random)?;
        let sum: Momentum = jets.iter().copied().sum();
        let limit = if has_boson { (physics.collision.sqrt_s / masses.s_channel()).ln() } else { eta };
        let recoiler =
            Momentum::cylindrical(masses.s_channel(), sum.pt(), rapidity(limit, random), (-sum.0[2]).atan2(-sum.0[1]));
        jets.extend((!has_boson).then_some(recoiler));
        let flavourless = collision(&jets, self.decay_chain.decay(recoiler, masses, cells, random).0);
        let [a, b] = [0, 1].map(|n| flavourless.partons[n].p);
        let density = self.decay_chain.density(&flavourless.colourless, [a, b]) * a.invariant(b).powi(2);
        Some((flavourless, volume * transverse / density))
    }
}

/// What the thresholds leave of `M` in a colour flow that is drawn by its share of the channel.
fn mass_suppression(
    context: &Context<TransverseMomentum>,
    channel: &Channel,
    legs: &System,
    random: &mut Random,
) -> f64 {
    if !(context.physics.shower.thresholds && legs.has_heavy_pair()) {
        return 1.0;
    }
    let flow = context.amplitudes.double.in_random_flow(channel, legs, random);
    flow.and_then(|system| context.history(&system)).map_or(1.0, |node| node.mass_suppression())
}
