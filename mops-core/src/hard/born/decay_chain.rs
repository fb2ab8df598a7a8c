//! The masses and the decays of a process's colourless bosons.
//!
//! The collision makes one s-channel boson. That is the process's only boson, or in Higgs-strahlung it turns into a Z or W
//! and a Higgs boson. Densities are per unit of `dm²/2π` for each mass that varies, and of `dΦ₂` for each decay.

use std::f64::consts::{PI, TAU};

use crate::kinematics::{Momentum, velocity};
use crate::model::Pole;
use crate::numeric::random::Random;
use crate::numeric::vegas::{self, Grid, Grids};
use crate::setup::physics::Physics;
use crate::state::{Colourless, MAX_COLOURLESS};
use crate::tables::{End, Tables};

/// The share of a boson's masses that follow a Breit–Wigner distribution before the warm-up.
const RESONANT_SHARE: f64 = 0.8;

/// The lowest mass in GeV of a decaying Higgs boson beside a decaying Z or W, which takes the mass window.
pub(super) const LIGHTEST: f64 = 1.0;

/// The index of a boson's grid for its decay angle.
const ANGLE: usize = 0;
/// The index of a boson's grid for the choice of a [`MassMap`].
const MAP: usize = 1;
/// The index of the first of a boson's two grids for its mass, one for each [`MassMap`].
const MASS: usize = 2;
/// The number of grids of one boson.
const PER_BOSON: usize = 4;

/// The index of the s-channel boson. The bosons of the outgoing boson legs are 0 and 1.
const S_CHANNEL: usize = 2;

pub(crate) type Cells = vegas::Cells<{ 3 * PER_BOSON }>;

/// The masses in GeV of the bosons of the outgoing boson legs, and of the s-channel boson. A missing boson has none.
#[derive(Clone, Copy)]
pub(crate) struct Masses([f64; 3]);

impl Masses {
    /// The mass of the s-channel boson, which is that of the whole colourless system in a hadron collision.
    pub fn s_channel(self) -> f64 {
        self.0[S_CHANNEL]
    }
}

/// A variable in which a boson's squared mass `s` is drawn.
#[derive(Clone, Copy)]
enum MassMap {
    /// `atan((s − m²)/(m Γ))`, in which the resonance is flat.
    BreitWigner,
    /// `ln s`, for the tails and the photon.
    Logarithmic,
}

impl MassMap {
    const ALL: [Self; 2] = [Self::BreitWigner, Self::Logarithmic];

    fn variable(self, Pole { mass, width }: Pole, s: f64) -> f64 {
        match self {
            Self::BreitWigner => ((s - mass * mass) / (mass * width)).atan(),
            Self::Logarithmic => s.ln(),
        }
    }
}

/// The masses of a resonance within a window.
#[derive(Clone, Copy)]
struct LineShape {
    pole: Pole,
    /// The ends of the window in the variable of each [`MassMap`].
    ends: [[f64; 2]; 2],
}

impl LineShape {
    /// From the ends of the window in GeV.
    fn new(pole: Pole, range: [f64; 2]) -> Self {
        // A pole with no width lies outside the window, and any width gives a map for its tail.
        let pole = if pole.width > 0.0 { pole } else { Pole { width: 1.0, ..pole } };
        Self { pole, ends: MassMap::ALL.map(|map| range.map(|mass| map.variable(pole, mass * mass))) }
    }

    /// The `s` that lies at the share `u` of the window, in the variable of `map`.
    fn at(self, map: MassMap, u: f64) -> f64 {
        let [low, high] = self.ends[map as usize];
        let Pole { mass, width } = self.pole;
        let variable = low + u * (high - low);
        match map {
            MassMap::BreitWigner => mass * (mass + width * variable.tan()),
            MassMap::Logarithmic => variable.exp(),
        }
    }

    /// The inverse of [`at`](Self::at): `u` and `du/ds`.
    fn position(self, map: MassMap, s: f64) -> (f64, f64) {
        let [low, high] = self.ends[map as usize];
        let slope = match map {
            MassMap::BreitWigner => -self.pole.propagator(s).im,
            MassMap::Logarithmic => s.recip(),
        };
        ((map.variable(self.pole, s) - low) / (high - low), slope / (high - low))
    }
}

/// The sampler of the bosons' masses and decay angles.
#[derive(Clone)]
pub(crate) struct DecayChain {
    tables: &'static Tables,
    physics: Physics,
    /// The line shape of each outgoing boson whose mass varies.
    line_shapes: [Option<LineShape>; 2],
    pub(in crate::hard) grids: Grids<{ 3 * PER_BOSON }>,
}

impl DecayChain {
    pub fn new(tables: &'static Tables, physics: &Physics) -> Self {
        let grid = |n| if n % PER_BOSON == MAP { Grid::either(RESONANT_SHARE) } else { Grid::continuous() };
        let boson_legs = tables.outgoing_boson_legs();
        let line_shapes = [0, 1].map(|boson| {
            let leg = boson_legs.get(boson).filter(|leg| leg.decays() && tables.has_mass_window())?;
            let range = if boson == 1 && boson_legs[0].decays() {
                [LIGHTEST, physics.collision.sqrt_s]
            } else {
                physics.mass_range()
            };
            Some(LineShape::new(physics.model.resonance(leg.bosons), range))
        });
        Self { tables, physics: *physics, line_shapes, grids: Grids(std::array::from_fn(grid)) }
    }

    /// Adapts the grids to weighted points that were drawn from them.
    pub fn adapt(&mut self, points: &(impl Iterator<Item = (f64, Cells)> + Clone)) {
        self.grids.adapt(points);
    }

    /// Takes the grids of the decay angles half of the way back to flat ones.
    pub fn flatten_angles(&mut self) {
        self.grids.0.iter_mut().skip(ANGLE).step_by(PER_BOSON).for_each(Grid::flatten);
    }

    /// The line shape of a boson whose mass varies, given the masses before it.
    fn line_shape(&self, boson: usize, masses: [f64; 3]) -> Option<LineShape> {
        let Self { tables, physics, .. } = self;
        if boson != S_CHANNEL {
            return self.line_shapes[boson];
        }
        let range = [masses[0] + masses[1], physics.collision.sqrt_s];
        (tables.is_higgs_strahlung() && tables.hadronic)
            .then(|| LineShape::new(physics.model.resonance(tables.boson_legs[1].bosons), range))
    }

    /// Draws the masses; `None` if the s-channel boson is too light for its decay.
    pub fn masses(&self, cells: &mut Cells, random: &mut Random) -> Option<Masses> {
        let sqrt_s = self.physics.collision.sqrt_s;
        let mut masses = [0.0; 3];
        for boson in 0..3 {
            masses[boson] = match (self.line_shape(boson, masses), self.tables.outgoing_boson_legs().get(boson)) {
                (Some(line_shape), _) => {
                    let (map, _) = self.grids.draw(boson * PER_BOSON + MAP, cells, random);
                    let (_, u) = self.grids.draw(boson * PER_BOSON + MASS + map, cells, random);
                    line_shape.at(MassMap::ALL[map], u).sqrt()
                }
                (None, Some(leg)) if !leg.decays() => self.physics.model.resonance(leg.bosons).mass,
                (None, None) if boson != S_CHANNEL => 0.0,
                (None, None) if self.tables.hadronic => masses[0],
                (None, _) => sqrt_s,
            };
        }
        (!self.tables.is_higgs_strahlung() || masses[0] + masses[1] < masses[S_CHANNEL].min(sqrt_s))
            .then_some(Masses(masses))
    }

    /// Draws the decays of an s-channel boson with this momentum. Returns the colourless particles, and the pair of
    /// partons if a boson decays to one.
    pub fn decay(
        &self,
        s_channel: Momentum,
        Masses([first, second, _]): Masses,
        cells: &mut Cells,
        random: &mut Random,
    ) -> (Colourless, Option<[Momentum; 2]>) {
        let mut decay = |boson: usize, p: Momentum, masses| {
            let u = self.grids.draw(boson * PER_BOSON + ANGLE, cells, random).1;
            p.decay(masses, 2.0 * u - 1.0, random.azimuth())
        };
        let mut particles = arrayvec::ArrayVec::<_, MAX_COLOURLESS>::new();
        let mut partons = None;
        match self.tables.beams {
            _ if self.tables.hadronic => {}
            Some([forward, _]) => {
                let [a, b] = Momentum::beams(self.physics.collision.sqrt_s).map(|p| p * -1.0);
                particles.extend(if forward < 0 { [a, b] } else { [b, a] });
            }
            None => particles.push(s_channel * -1.0),
        }
        let bosons = if self.tables.is_higgs_strahlung() {
            decay(S_CHANNEL, s_channel, [first, second])
        } else {
            [s_channel; 2]
        };
        for (boson, (leg, p)) in self.tables.outgoing_boson_legs().iter().zip(bosons).enumerate() {
            match leg.end {
                End::OnShell => particles.push(p),
                End::Leptons(_) => particles.extend(decay(boson, p, [0.0; 2])),
                End::Partons => partons = Some(decay(boson, p, [0.0; 2])),
            }
        }
        (Colourless::new(0, &particles), partons)
    }

    /// The density of what [`masses`](Self::masses) and [`decay`](Self::decay) made.
    pub fn density(&self, colourless: &Colourless, partons: [Momentum; 2]) -> f64 {
        let Some((incoming, outgoing)) = self.tables.boson_legs.split_first() else { return 1.0 };
        let mut particles = colourless.momenta()[incoming.particles()..].iter().copied();
        let mut bosons = [Momentum::default(); 2];
        let mut masses = [0.0; 3];
        let mut density = 1.0;
        // Two-body phase space is β d cos θ dφ/(32π²).
        let angle = |boson: usize, parent: Momentum, first: Momentum| {
            let p = first.boosted(parent.reflected());
            8.0 * PI * self.grids.0[boson * PER_BOSON + ANGLE].density(0.5 + 0.5 * p.0[3] / p.dot3(p).sqrt())
        };
        for (boson, leg) in outgoing.iter().enumerate() {
            let own = [0, 1]
                .map(|n| if n < leg.particles() { particles.next().unwrap_or_default() } else { Momentum::default() });
            let [first, second] = if leg.particles() == 0 { partons } else { own };
            bosons[boson] = first + second;
            masses[boson] = bosons[boson].dot(bosons[boson]).sqrt();
            density *= if leg.decays() { angle(boson, bosons[boson], first) } else { 1.0 };
        }
        if self.tables.is_higgs_strahlung() {
            let s_channel = bosons[0] + bosons[1];
            masses[S_CHANNEL] = s_channel.dot(s_channel).sqrt();
            density *=
                angle(S_CHANNEL, s_channel, bosons[0]) / velocity(s_channel.dot(s_channel), [masses[0], masses[1]]);
        }
        let of_mass = |boson: usize| {
            let line_shape = self.line_shape(boson, masses)?;
            let grids = &self.grids.0[boson * PER_BOSON..];
            let by_map = |map: MassMap| {
                let (u, slope) = line_shape.position(map, masses[boson].powi(2));
                grids[MAP].probability(map as usize) * grids[MASS + map as usize].density(u) * slope
            };
            Some(TAU * (by_map(MassMap::BreitWigner) + by_map(MassMap::Logarithmic)))
        };
        density * (0..3).filter_map(of_mass).product::<f64>()
    }
}
