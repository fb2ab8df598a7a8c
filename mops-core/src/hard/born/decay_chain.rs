//! The masses and the decays of a process's colourless bosons.
//!
//! The *top* is the boson that the collision makes. It is the process's only one, or it turns into a Z or W and a Higgs
//! boson. Densities are per unit of `dm²/2π` for each mass that varies, and of `dΦ₂` for each decay.

use std::f64::consts::{PI, TAU};

use crate::kinematics::{Momentum, velocity};
use crate::model::Pole;
use crate::numeric::random::Random;
use crate::numeric::vegas::{self, Grid, Grids};
use crate::setup::physics::Physics;
use crate::state::Colourless;
use crate::tables::{End, Tables};

/// The share of a boson's masses that follow its line shape at first. The rest are even in their logarithm.
const RESONANT: f64 = 0.8;

/// The lowest mass in GeV of a decaying Higgs boson beside a decaying Z or W, which takes the mass window.
const LIGHTEST: f64 = 1.0;

/// The grids of one boson: its decay angle, the choice of a shape, and its mass along each shape.
const ANGLE: usize = 0;
const SHAPE: usize = 1;
const MASS: usize = 2;
const PER_BOSON: usize = 4;

/// The bosons are those of the outgoing boson legs, and then the top if it is another.
const TOP: usize = 2;

pub(crate) type Cells = vegas::Cells<{ 3 * PER_BOSON }>;

/// The masses of the bosons.
#[derive(Clone, Copy)]
pub(crate) struct Masses([f64; 3]);

impl Masses {
    pub fn top(self) -> f64 {
        self.0[TOP]
    }
}

/// The masses of a resonance within a window.
#[derive(Clone, Copy)]
struct LineShape {
    pole: Pole,
    /// The ends of the window in the variable of each shape.
    ends: [[f64; 2]; 2],
}

impl LineShape {
    /// From the ends of the window in GeV.
    fn new(pole: Pole, range: [f64; 2]) -> Self {
        Self { pole, ends: [0, 1].map(|shape| range.map(|mass| Self::flat(pole, shape, mass * mass))) }
    }

    /// The variable in which the shape is flat: 0 is the Breit–Wigner, and 1 the logarithm.
    fn flat(Pole { mass, width }: Pole, shape: usize, s: f64) -> f64 {
        if shape == 0 { ((s - mass * mass) / (mass * width)).atan() } else { s.ln() }
    }

    /// The `s` at which the shape's integral has reached the share `u`.
    fn at(self, shape: usize, u: f64) -> f64 {
        let ([low, high], Pole { mass, width }) = (self.ends[shape], self.pole);
        let flat = low + u * (high - low);
        if shape == 0 { mass * (mass + width * flat.tan()) } else { flat.exp() }
    }

    /// The inverse, and `du/ds`.
    fn position(self, shape: usize, s: f64) -> (f64, f64) {
        let [low, high] = self.ends[shape];
        let slope = if shape == 0 { -self.pole.propagator(s).im } else { s.recip() };
        ((Self::flat(self.pole, shape, s) - low) / (high - low), slope / (high - low))
    }
}

#[derive(Clone)]
pub(crate) struct DecayChain {
    tables: &'static Tables,
    physics: Physics,
    /// For each outgoing boson leg whose mass varies.
    line_shapes: [Option<LineShape>; 2],
    pub(in crate::hard) grids: Grids<{ 3 * PER_BOSON }>,
}

impl DecayChain {
    pub fn new(tables: &'static Tables, physics: &Physics) -> Self {
        let grid = |n| if n % PER_BOSON == SHAPE { Grid::either(RESONANT) } else { Grid::continuous() };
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

    pub fn adapt(&mut self, points: &(impl Iterator<Item = (f64, Cells)> + Clone)) {
        self.grids.adapt(points);
    }

    pub fn flatten_angles(&mut self) {
        self.grids.0.iter_mut().skip(ANGLE).step_by(PER_BOSON).for_each(Grid::flatten);
    }

    fn is_pair(&self) -> bool {
        self.tables.is_higgs_strahlung()
    }

    /// The line shape of a boson whose mass varies, given the masses before it.
    fn line_shape(&self, boson: usize, masses: [f64; 3]) -> Option<LineShape> {
        let Self { tables, physics, .. } = self;
        if boson != TOP {
            return self.line_shapes[boson];
        }
        let range = [masses[0] + masses[1], physics.collision.sqrt_s];
        (self.is_pair() && tables.hadronic)
            .then(|| LineShape::new(physics.model.resonance(tables.boson_legs[1].bosons), range))
    }

    /// `None` if they leave no room for each other.
    pub fn masses(&self, cells: &mut Cells, random: &mut Random) -> Option<Masses> {
        let (mut masses, sqrt_s) = ([0.0; 3], self.physics.collision.sqrt_s);
        for boson in 0..3 {
            masses[boson] = match (self.line_shape(boson, masses), self.tables.outgoing_boson_legs().get(boson)) {
                (Some(line_shape), _) => {
                    let shape = self.grids.draw(boson * PER_BOSON + SHAPE, cells, random).0;
                    line_shape.at(shape, self.grids.draw(boson * PER_BOSON + MASS + shape, cells, random).1).sqrt()
                }
                (None, Some(leg)) if !leg.decays() => self.physics.model.resonance(leg.bosons).mass,
                (None, None) if boson != TOP => 0.0,
                (None, None) if self.tables.hadronic => masses[0],
                (None, _) => sqrt_s,
            };
        }
        (!self.is_pair() || masses[0] + masses[1] < masses[TOP].min(sqrt_s)).then_some(Masses(masses))
    }

    /// The colourless particles, and the pair of partons if a boson decays to one.
    pub fn decay(
        &self,
        top: Momentum,
        Masses([first, second, _]): Masses,
        cells: &mut Cells,
        random: &mut Random,
    ) -> (Colourless, Option<[Momentum; 2]>) {
        let mut decay = |boson: usize, p: Momentum, masses| {
            let u = self.grids.draw(boson * PER_BOSON + ANGLE, cells, random).1;
            p.decay(masses, 2.0 * u - 1.0, random.azimuth())
        };
        let (mut particles, mut partons) = (arrayvec::ArrayVec::<_, 4>::new(), None);
        match self.tables.beams {
            _ if self.tables.hadronic => {}
            Some([forward, _]) => {
                let [a, b] = Momentum::beams(self.physics.collision.sqrt_s).map(|p| p * -1.0);
                particles.extend(if forward < 0 { [a, b] } else { [b, a] });
            }
            None => particles.push(top * -1.0),
        }
        let bosons = if self.is_pair() { decay(TOP, top, [first, second]) } else { [top; 2] };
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
        let (mut bosons, mut masses, mut density) = ([Momentum::default(); 2], [0.0; 3], 1.0);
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
        if self.is_pair() {
            let top = bosons[0] + bosons[1];
            masses[TOP] = top.dot(top).sqrt();
            density *= angle(TOP, top, bosons[0]) / velocity(top.dot(top), [masses[0], masses[1]]);
        }
        let of_mass = |boson: usize| {
            let (line_shape, grids) = (self.line_shape(boson, masses)?, &self.grids.0[boson * PER_BOSON..]);
            let along = |shape: usize| {
                let (u, slope) = line_shape.position(shape, masses[boson].powi(2));
                grids[SHAPE].probability(shape) * grids[MASS + shape].density(u) * slope
            };
            Some(TAU * (along(0) + along(1)))
        };
        density * (0..3).filter_map(of_mass).product::<f64>()
    }
}
