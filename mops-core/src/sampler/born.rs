//! The momenta of a Born state.
//!
//! Densities are per unit of `dΦ/(2ŝ)`, and with hadron beams of `d ln ξ_a d ln ξ_b` as well.

use std::f64::consts::PI;

use super::grid::Grid;
use crate::kinematics::Momentum;
use crate::physics::Physics;
use crate::random::Random;
use crate::real::Real;
use crate::state::Colourless;
use crate::tables::Tables;

const CELLS: usize = 64;

/// The grids. A decaying boson's mass is drawn along its line shape, or else evenly in its logarithm.
const ANGLE: usize = 0;
const RAPIDITY: usize = 1;
const SHAPE: usize = 2;
const MASS: [usize; 2] = [3, 4];

/// The cell of each grid that a point was drawn from.
pub(super) type Cells = [Option<u8>; 5];

/// The masses of a resonance within a window.
#[derive(Clone, Copy)]
pub(crate) struct LineShape {
    pole: f64,
    /// `m Γ`.
    width: f64,
    /// The ends of the window in `s`.
    range: [f64; 2],
}

impl LineShape {
    pub fn new(tables: &Tables, physics: &Physics) -> Self {
        let (mass, width) = tables.resonance();
        Self { pole: mass * mass, width: mass * width, range: physics.mass_range().map(|mass| mass * mass) }
    }

    /// The variable in which the shape is flat: 0 is the Breit–Wigner, and 1 the logarithm.
    fn flat(self, shape: usize, s: f64) -> f64 {
        if shape == 0 { ((s - self.pole) / self.width).atan() } else { s.ln() }
    }

    /// The `s` at which the shape's integral has reached the share `u`.
    pub fn at(self, shape: usize, u: f64) -> f64 {
        let [low, high] = self.range.map(|s| self.flat(shape, s));
        let flat = low + u * (high - low);
        if shape == 0 { self.pole + self.width * flat.tan() } else { flat.exp() }
    }

    /// The inverse, and `du/ds`.
    pub fn position(self, shape: usize, s: f64) -> (f64, f64) {
        let [low, high] = self.range.map(|s| self.flat(shape, s));
        let slope = if shape == 0 { self.width / ((s - self.pole).powi(2) + self.width.powi(2)) } else { s.recip() };
        ((self.flat(shape, s) - low) / (high - low), slope / (high - low))
    }
}

#[derive(Clone)]
pub(super) struct BornSpace {
    tables: &'static Tables,
    sqrt_s: f64,
    line_shape: LineShape,
    grids: [Grid; 5],
}

impl BornSpace {
    pub fn new(tables: &'static Tables, physics: &Physics) -> Self {
        let grids = std::array::from_fn(|n| if n == SHAPE { Grid::discrete(2) } else { Grid::continuous(CELLS) });
        Self { tables, sqrt_s: physics.sqrt_s, line_shape: LineShape::new(tables, physics), grids }
    }

    /// For states with more partons, which do not vanish at the angles where a Born does.
    pub fn loosened(&self) -> Self {
        let mut loosened = self.clone();
        loosened.grids[ANGLE].flatten();
        loosened
    }

    pub fn adapt(&mut self, points: &(impl Iterator<Item = (f64, Cells)> + Clone)) {
        for (n, grid) in self.grids.iter_mut().enumerate() {
            grid.adapt(points.clone().filter_map(|(weight, cells)| Some((weight, cells[n]?.into()))));
        }
    }

    /// The two partons (with hadron beams, the first along +z), and the colourless particles.
    pub fn draw<R: Real>(&self, random: &mut Random) -> ([Momentum<R>; 2], Colourless<R>, Cells) {
        let mut cells = Cells::default();
        let mut draw = |grid: usize, random: &mut Random| {
            let (cell, u) = self.grids[grid].draw(random);
            cells[grid] = cell.try_into().ok();
            (cell, u.min(1.0))
        };
        if !self.tables.hadronic {
            let p = Momentum::polar(self.sqrt_s / 2.0, 2.0 * draw(ANGLE, random).1 - 1.0, random.azimuth());
            return ([p, p.reflected()], self.tables.lepton_beams(Momentum::beams(self.sqrt_s)), cells);
        }
        let mass = if self.tables.is_scalar() {
            self.tables.resonance().0
        } else {
            let shape = draw(SHAPE, random).0;
            self.line_shape.at(shape, draw(MASS[shape], random).1).sqrt()
        };
        let boson =
            Momentum::cylindrical(mass, 0.0, (2.0 * draw(RAPIDITY, random).1 - 1.0) * (self.sqrt_s / mass).ln(), 0.0);
        let momenta = if self.tables.is_scalar() {
            [boson, Momentum::default()]
        } else {
            boson.decay(2.0 * draw(ANGLE, random).1 - 1.0, random.azimuth())
        };
        (boson.light_cone_parts(), Colourless { species: 0, momenta }, cells)
    }

    /// `quark` is the first outgoing parton, if the beams are leptons. Two-body phase space is `d cos θ dφ/(32π²)`.
    pub fn density<R: Real>(&self, quark: Momentum<R>, colourless: &Colourless<R>) -> f64 {
        let s = colourless.mass_squared();
        let angle = |p: Momentum<R>| self.grids[ANGLE].density(0.5 + 0.5 * (p.0[3] / p.0[0]).as_f64()) * 8.0 * PI;
        if !self.tables.hadronic {
            return 2.0 * s * angle(quark);
        }
        let (boson, span) = (colourless.total(), (self.sqrt_s.powi(2) / s).ln());
        // d ln ξ_a d ln ξ_b = dy ds/s.
        let production = 2.0 * s * s * self.grids[RAPIDITY].density(0.5 + boson.rapidity() / span) / span;
        if self.tables.is_scalar() {
            return production / (2.0 * PI);
        }
        let along = |shape: usize| {
            let (u, slope) = self.line_shape.position(shape, s);
            self.grids[SHAPE].probability(shape) * self.grids[MASS[shape]].density(u) * slope
        };
        production * (along(0) + along(1)) * angle(colourless.momenta[0].boosted(boson.reflected()))
    }
}
