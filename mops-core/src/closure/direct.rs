//! Tree-level cross sections from phase spaces that know nothing of flows, histories or the shower's maps.

use std::f64::consts::PI;
use std::ops::Range;

use super::{Cut, Sums};
use crate::context::{Context, Setup};
use crate::evolution::TransverseMomentum;
use crate::kinematics::{Momentum, rambo};
use crate::ledger::Ledger;
use crate::model::PICOBARN;
use crate::pdf::Heavy;
use crate::random::{Purpose, Random};
use crate::sampler::LineShape;
use crate::state::{BORN_PARTONS, Colourless, Parton, System};
use crate::tables::{Channel, GLUON, MAX_PARTONS};
use crate::warnings::Warnings;

/// Points for each multiplicity and each event of the closure test.
const POINTS: usize = 4;

/// How much less often a channel is tried for each outgoing quark beyond the Born's.
const RARITY: f64 = 0.25;

/// The share of a decaying boson's masses that follow its line shape; the rest are even in their logarithm.
const RESONANT: f64 = 0.8;

/// A channel, with the legs that come from the beam along +z and from the other.
struct Subprocess {
    channel: &'static Channel,
    incoming: Option<[usize; 2]>,
    frequency: f64,
}

pub(super) struct Direct {
    setup: Setup,
    cut: Cut,
    /// By multiplicity.
    subprocesses: Vec<Vec<Subprocess>>,
}

impl Direct {
    pub fn new(setup: &Setup, cut: Cut) -> Self {
        let Setup { tables, physics, .. } = setup;
        let mut subprocesses: Vec<Vec<_>> = (0..=tables.max_extra).map(|_| Vec::new()).collect();
        for channel in tables.channels {
            // One leg stands for all of its flavour.
            let flavours = channel.flavours;
            let firsts = move |but| {
                (0..flavours.len())
                    .filter(move |&n| Some(n) != but && (0..n).all(|m| Some(m) == but || flavours[m] != flavours[n]))
            };
            let crossings = firsts(None).flat_map(|a| firsts(Some(a)).map(move |b| Some([a, b])));
            for incoming in if tables.hadronic { crossings.collect() } else { vec![None] } {
                let outgoing = (0..flavours.len()).filter(|n| incoming.is_none_or(|incoming| !incoming.contains(n)));
                let quarks =
                    outgoing.filter(|&n| flavours[n] != GLUON).count() - if tables.hadronic { 0 } else { BORN_PARTONS };
                if quarks == 0 || tables.extra_quarks && physics.splitting {
                    subprocesses[channel.extra].push(Subprocess {
                        channel,
                        incoming,
                        frequency: RARITY.powf(quarks as f64),
                    });
                }
            }
        }
        Self { setup: setup.clone(), cut, subprocesses }
    }

    pub fn add(&self, seed: u64, numbers: Range<u64>, sums: &mut [Sums]) -> Warnings {
        let context = Context::new(&self.setup);
        let mut ledger = Ledger::new(Random::new(seed, Purpose::Direct, numbers.start));
        for (extra, sums) in sums.iter_mut().enumerate() {
            for _ in 0..numbers.clone().count() * POINTS {
                let weight =
                    self.weight(&context, extra, &mut ledger.random).filter(|&weight| ledger.is_finite(weight));
                sums.direct.add(weight.unwrap_or(0.0));
            }
        }
        ledger.warnings
    }

    fn weight(&self, context: &Context<f64, TransverseMomentum>, extra: usize, random: &mut Random) -> Option<f64> {
        let (bare, volume) = match self.cut {
            Cut::Durham(_) => self.lepton_point(extra, random),
            Cut::Cone { pt, eta, .. } => self.hadron_point(extra, pt, eta, random),
        };
        self.cut.passes(&bare).then_some(())?;
        // The closure test fixes the scale of the densities, so any will do here.
        let beams = context
            .densities
            .as_ref()
            .map(|densities| [0, 1].map(|n| densities.at(&bare.partons[n], 0.0, Heavy::Vanishing)));
        let luminosity = |Subprocess { channel, incoming, .. }: &Subprocess| match (&beams, incoming) {
            (Some(beams), Some(legs)) => {
                [0, 1].map(|n| beams[n].available(channel.flavours[legs[n]]).unwrap_or(0.0)).iter().product()
            }
            _ => 1.0,
        };
        let choices = self.subprocesses[extra]
            .iter()
            .map(|subprocess| (subprocess.frequency * luminosity(subprocess), subprocess));
        let total: f64 = choices.clone().map(|(often, _)| often).sum();
        let Subprocess { channel, incoming, frequency } = random.pick(choices)?;

        let mut outgoing = bare.outgoing();
        let leg = |(n, &id)| {
            let beam = incoming.and_then(|legs| legs.iter().position(|&leg| leg == n));
            Some(Parton { id, ..*beam.map(|beam| &bare.partons[beam]).or_else(|| outgoing.next())? })
        };
        let system = System { partons: channel.flavours.iter().enumerate().map(leg).collect::<Option<_>>()?, ..bare };
        Some(
            PICOBARN * volume * total / frequency
                * context.amplitudes.unlabelled(channel, &system, context.physics.alphas_mz),
        )
    }

    /// RAMBO, and the volume of `dΦ/(2s)`.
    fn lepton_point(&self, extra: usize, random: &mut Random) -> (System<f64>, f64) {
        let sqrt_s = self.setup.physics.sqrt_s;
        let momenta = &mut [Momentum::default(); MAX_PARTONS][..BORN_PARTONS + extra];
        let volume = rambo(sqrt_s, momenta, random) / (2.0 * sqrt_s * sqrt_s);
        let partons = momenta.iter().map(|&p| Parton::outgoing(GLUON, p)).collect();
        (System { partons, colourless: self.setup.tables.lepton_beams(Momentum::beams(sqrt_s)) }, volume)
    }

    /// Each outgoing particle by its transverse momentum and rapidity, and the volume of `d ln ξ_a d ln ξ_b dΦ/(2ŝ)`.
    /// That is `(π/ŝ²) dy (dm²/2π) dΦ_decay Π d²pT dη/(16π³)`, with `y` and `m` the boson's.
    fn hadron_point(&self, extra: usize, least_pt: f64, eta: f64, random: &mut Random) -> (System<f64>, f64) {
        let Setup { tables, physics, .. } = &self.setup;
        let (mut system, mut volume) = (System::default(), PI);
        // Triangular in rapidity, with a fifth flat.
        let mut rapidity = |limit: f64, random: &mut Random| {
            let u =
                if random.uniform() < 0.2 { 2.0 * random.uniform() - 1.0 } else { random.uniform() - random.uniform() };
            volume *= limit / (0.1 + 0.8 * (1.0 - u.abs()));
            limit * u
        };
        let mut transverse = 1.0;
        for _ in 0..extra {
            let pt = least_pt / random.uniform().powf(2.0 / 3.0);
            transverse *= pt * pt * (pt / least_pt).powf(1.5) / (1.5 * 8.0 * PI * PI);
            system
                .partons
                .push(Parton::outgoing(GLUON, Momentum::cylindrical(0.0, pt, rapidity(eta, random), random.azimuth())));
        }
        let (mut mass, mut decay) = (tables.resonance().0, 1.0);
        if !tables.is_scalar() {
            let line_shape = LineShape::new(tables, physics);
            let s = line_shape.at(usize::from(random.uniform() > RESONANT), random.uniform());
            let density = RESONANT * line_shape.position(0, s).1 + (1.0 - RESONANT) * line_shape.position(1, s).1;
            (mass, decay) = (s.sqrt(), 1.0 / (16.0 * PI * PI * density));
        }
        let jets: Momentum<f64> = system.partons.iter().map(|parton| parton.p).sum();
        let boson = Momentum::cylindrical(
            mass,
            jets.pt(),
            rapidity((physics.sqrt_s / mass).ln(), random),
            (-jets.0[2]).atan2(-jets.0[1]),
        );
        let momenta = if tables.is_scalar() {
            [boson, Momentum::default()]
        } else {
            boson.decay(2.0 * random.uniform() - 1.0, random.azimuth())
        };
        let [a, b] = (boson + jets).light_cone_parts();
        system.partons.insert_many(0, [a, b].map(|p| Parton { id: GLUON, incoming: true, p }));
        system.colourless = Colourless { species: 0, momenta };
        (system, volume * transverse * decay / a.invariant(b).powi(2))
    }
}
