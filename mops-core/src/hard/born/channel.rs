//! The integration channel of one diagram: phase space as a tree of two-body splittings (Byckling and Kajantie, Phys. Rev.
//! 187 (1969) 2008),
//!
//! ```text
//! dΦ_n = Π ds/2π · Π dΦ₂,        dΦ₂ = β d cos θ dφ/(32π²)
//! ```
//!
//! Each squared mass s follows its propagator. θ is the angle to a beam, and a splitting across a spacelike
//! propagator has `ln(m² − t)` in place of its cosine. Every channel reaches all of phase space within the mass windows, beyond the cuts on
//! jets and photons too, since the histories of non-shower states lead there.

use std::f64::consts::{PI, TAU};

use super::diagram::{Diagram, Legs};
use crate::kinematics::{Momentum, velocity};
use crate::model::Pole;
use crate::numeric::random::Random;
use crate::numeric::vegas::{self, Grid};
use crate::setup::physics::Physics;
use crate::state::MAX_COLOURLESS;
use crate::state::diagrams::members;
use crate::tables::{MAX_PARTONS, Tables};

const MAX_LEGS: usize = MAX_COLOURLESS + MAX_PARTONS;

/// The physical momentum of each leg.
pub(super) type Momenta = [Momentum; MAX_LEGS];

/// A splitting has two variables, and a hadron collision has its rapidity besides.
pub(super) type Cells = vegas::Cells<{ 2 * MAX_LEGS }>;

/// The index of the grid for the rapidity of a hadron collision.
const RAPIDITY: usize = 0;

/// The mass under which a timelike propagator is taken to be cut off, over the transverse momentum at which a spacelike
/// one is.
const COLLINEAR_SHARE: f64 = 0.25;

/// What a grid is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Variable {
    Rapidity,
    /// A mass with no Breit–Wigner peak.
    Mass,
    Resonance,
    Angle,
}

/// Some outgoing legs.
#[derive(Clone)]
struct Cluster {
    legs: u16,
    /// The least and the largest mass in GeV. A single particle has its own as both.
    range: [f64; 2],
    /// How it divides, unless it is a single particle.
    split: Option<Box<Split>>,
}

#[derive(Clone)]
struct Split {
    line_shape: LineShape,
    angle: Angle,
    /// Across a spacelike propagator, the first part is on the side of the forward beam.
    parts: [Cluster; 2],
}

/// How the squared mass s of a cluster is drawn: in `ln(s + offset)`, and with a pole also in `atan((s − m²)/(m Γ))`. Each
/// of those maps then has half of the grid.
#[derive(Clone, Copy)]
struct LineShape {
    offset: f64,
    pole: Option<Pole>,
    grid: usize,
}

/// How the angle between the second part and the backward beam is drawn, in the parent's rest frame: in its cosine, or
/// across a spacelike propagator in `ln(offset − t)`.
#[derive(Clone, Copy)]
struct Angle {
    offset: Option<f64>,
    grid: usize,
}

/// One way to sample all outgoing momenta.
#[derive(Clone)]
pub(super) struct Channel {
    root: Cluster,
    pub grids: Vec<(Variable, Grid)>,
}

/// What the clusters of a channel are made from.
pub(super) struct Builder<'a> {
    pub tables: &'a Tables,
    pub physics: &'a Physics,
    pub legs: Legs,
    pub diagram: &'a Diagram,
    /// The transverse momentum in GeV under which cuts leave little of a massless pole.
    pub soft: f64,
}

impl Builder<'_> {
    pub fn channel(&self) -> Channel {
        let mut variables = vec![Variable::Rapidity];
        let root = self.cluster(self.legs.outgoing(), Some(0), &mut variables);
        Channel { root, grids: variables.into_iter().map(|variable| (variable, Grid::continuous())).collect() }
    }

    /// `emitted` is given for a cluster that hangs between the beams: it has the legs that lie nearer to the forward one.
    fn cluster(&self, legs: u16, emitted: Option<u16>, variables: &mut Vec<Variable>) -> Cluster {
        let Self { tables, physics, diagram, .. } = self;
        let quark_mass = |legs: u16| self.legs.lone_quark(legs).map(|quark| physics.model.parton_mass(tables, quark));
        if legs.is_power_of_two() {
            let flavour = tables.colourless[0].get(legs.trailing_zeros() as usize);
            let mass = flavour.map_or(quark_mass(legs).unwrap_or(0.0), |&(id, _)| physics.model.mass(id.into()));
            return Cluster { legs, range: [mass; 2], split: None };
        }
        let mut grid = |variable| {
            variables.push(variable);
            variables.len() - 1
        };
        let poles = diagram.boson_of(legs).map(|boson| physics.model.pole_in(tables, boson));
        let pole = poles.filter(|pole| pole.width > 0.0);
        let mass_grid = grid(if pole.is_some() { Variable::Resonance } else { Variable::Mass });

        let is_part = |part: u16| part != 0 && part != legs && part & !legs == 0;
        let lines = |is_spacelike| diagram.lines.iter().filter(move |line| line.is_spacelike == is_spacelike);
        let next_rung = emitted.and_then(|emitted| {
            lines(true).filter(|line| is_part(line.outgoing & !emitted)).min_by_key(|line| line.outgoing.count_ones())
        });
        let exchanged = next_rung.map(|line| match line.boson {
            Some(boson) => physics.model.pole(boson).mass,
            None => quark_mass(line.outgoing).unwrap_or(self.soft),
        });
        let angle = Angle { offset: exchanged.map(|mass| mass * mass), grid: grid(Variable::Angle) };
        let first = next_rung.map_or_else(
            || {
                let largest = lines(false).map(|line| line.outgoing).filter(|&part| is_part(part));
                largest.max_by_key(|part| part.count_ones()).unwrap_or(1 << legs.trailing_zeros())
            },
            |line| line.outgoing & legs,
        );
        let parts = [
            self.cluster(first, None, variables),
            self.cluster(legs & !first, next_rung.map(|line| line.outgoing), variables),
        ];

        let [least, most] =
            if diagram.has_window(self.legs, legs) { physics.mass_range() } else { [0.0, physics.collision.sqrt_s] };
        let least = least.max(parts[0].range[0] + parts[1].range[0]);
        let offset = match quark_mass(legs).filter(|_| poles.is_none()) {
            // A massive quark has its pole at s = m², where all that it has radiated is soft.
            Some(mass) => mass * (COLLINEAR_SHARE * self.soft - mass),
            None => ((COLLINEAR_SHARE * self.soft).powi(2) - least * least).max(0.0),
        };
        let line_shape = LineShape { offset, pole, grid: mass_grid };
        Cluster { legs, range: [least, most], split: Some(Box::new(Split { line_shape, angle, parts })) }
    }
}

impl Cluster {
    fn momentum(&self, momenta: &Momenta) -> Momentum {
        members(self.legs).map(|leg| momenta[leg]).sum()
    }

    fn mass(&self, momenta: &Momenta) -> f64 {
        let p = self.momentum(momenta);
        if self.split.is_some() { p.dot(p).max(0.0).sqrt() } else { self.range[0] }
    }

    /// The ends of its squared mass, where it may have at most the mass `room`.
    fn ends(&self, room: f64) -> Option<[f64; 2]> {
        let [least, most] = self.range;
        (least < most.min(room)).then(|| [least, most.min(room)].map(|mass| mass * mass))
    }

    /// Shows `take` each cluster of several legs with the masses that it can have, given the most that this one can.
    fn each_range(&self, room: f64, take: &mut impl FnMut(u16, [f64; 2])) {
        let Some(split) = &self.split else { return };
        let most = self.range[1].min(room);
        take(self.legs, [self.range[0], most]);
        for (own, other) in [(0, 1), (1, 0)] {
            split.parts[own].each_range(most - split.parts[other].range[0], take);
        }
    }
}

/// The share of the way from one end to the other.
fn share([low, high]: [f64; 2], value: f64) -> f64 {
    (value - low) / (high - low)
}

/// The inverse of [`share`].
fn between([low, high]: [f64; 2], share: f64) -> f64 {
    low + share * (high - low)
}

fn phase(Pole { mass, width }: Pole, s: f64) -> f64 {
    ((s - mass * mass) / (mass * width)).atan()
}

impl LineShape {
    fn at(self, ends: [f64; 2], u: f64) -> f64 {
        let logarithmic = |u| between(ends.map(|s| (s + self.offset).ln()), u).exp() - self.offset;
        match self.pole {
            None => logarithmic(u),
            Some(_) if u >= 0.5 => logarithmic(2.0 * u - 1.0),
            Some(pole) => pole.mass * (pole.mass + pole.width * between(ends.map(|s| phase(pole, s)), 2.0 * u).tan()),
        }
    }

    /// The density per unit of s.
    fn density(self, grid: &Grid, ends: [f64; 2], s: f64) -> f64 {
        if !(ends[0]..=ends[1]).contains(&s) {
            return 0.0;
        }
        let logarithms = ends.map(|s| (s + self.offset).ln());
        let u = share(logarithms, (s + self.offset).ln());
        let slope = ((s + self.offset) * (logarithms[1] - logarithms[0])).recip();
        let Some(pole) = self.pole else { return grid.density(u) * slope };
        let phases = ends.map(|s| phase(pole, s));
        let resonant_slope = -pole.propagator(s).im / (phases[1] - phases[0]);
        0.5 * (grid.density(0.5 * share(phases, phase(pole, s))) * resonant_slope + grid.density(0.5 + 0.5 * u) * slope)
    }
}

/// The ends of `−t = −(p_b − p₂)²` for the backward beam b and the second part. It is linear in the cosine of their angle in
/// the parent's rest frame.
fn transfers(parent: Momentum, backward: Momentum, masses @ [first, second]: [f64; 2]) -> [f64; 2] {
    let s = parent.dot(parent);
    let energy = 1.0 + (second * second - first * first) / s;
    let length = velocity(s, masses);
    [-length, length].map(|along| backward.dot(parent) * (energy + along) - second * second)
}

impl Angle {
    /// `(1 − cos θ)/2` at the point `u` of the grid, given the ends of `−t`.
    fn at(self, transfers: [f64; 2], u: f64) -> f64 {
        let Some(ends) = self.ends(transfers) else { return u };
        share(ends, between(ends.map(f64::ln), u).exp())
    }

    /// The density per unit of `(1 − cos θ)/2`.
    fn density(self, grid: &Grid, transfers: [f64; 2], fraction: f64) -> f64 {
        let Some(ends) = self.ends(transfers) else { return grid.density(fraction) };
        let virtuality = between(ends, fraction.max(0.0));
        let logarithms = ends.map(f64::ln);
        grid.density(share(logarithms, virtuality.ln())) * (ends[1] - ends[0])
            / (virtuality * (logarithms[1] - logarithms[0]))
    }

    /// The ends of `offset − t` across a spacelike propagator. There t is never positive, but for rounding.
    fn ends(self, [least, most]: [f64; 2]) -> Option<[f64; 2]> {
        let start = least.max(0.0) + self.offset?;
        Some([start, start + (most - least)])
    }
}

/// The range of the rapidity of a hadron collision with this mass.
fn rapidity_range(sqrt_s: f64, mass: f64) -> f64 {
    2.0 * (sqrt_s / mass).ln()
}

impl Channel {
    /// Shows `take` each set of legs whose mass is drawn, with the least and the largest mass that it can have.
    pub fn each_range(&self, sqrt_s: f64, mut take: impl FnMut(u16, [f64; 2])) {
        self.root.each_range(sqrt_s, &mut take);
    }

    fn uniform(&self, grid: usize, cells: &mut Cells, random: &mut Random) -> f64 {
        let (cell, u) = self.grids[grid].1.draw(random);
        cells[grid] = cell.try_into().ok();
        u.min(1.0)
    }

    /// The mass of a cluster that may have at most the mass `room`.
    fn draw_mass(&self, cluster: &Cluster, room: f64, cells: &mut Cells, random: &mut Random) -> Option<f64> {
        let Some(split) = &cluster.split else { return Some(cluster.range[0]).filter(|&mass| mass < room) };
        let shape = split.line_shape;
        Some(shape.at(cluster.ends(room)?, self.uniform(shape.grid, cells, random)).max(0.0).sqrt())
    }

    /// The density of [`draw_mass`](Self::draw_mass) per unit of `ds/2π`, and 1 for a single particle.
    fn mass_density(&self, cluster: &Cluster, room: f64, mass: f64) -> f64 {
        let Some(split) = &cluster.split else { return 1.0 };
        let shape = split.line_shape;
        cluster.ends(room).map_or(0.0, |ends| TAU * shape.density(&self.grids[shape.grid].1, ends, mass * mass))
    }

    /// The total momentum of a hadron collision.
    pub fn draw_collision(&self, sqrt_s: f64, cells: &mut Cells, random: &mut Random) -> Option<Momentum> {
        let mass = self.draw_mass(&self.root, sqrt_s, cells, random).filter(|&mass| mass > 0.0)?;
        let rapidity = (self.uniform(RAPIDITY, cells, random) - 0.5) * rapidity_range(sqrt_s, mass);
        Some(Momentum::cylindrical(mass, 0.0, rapidity, 0.0))
    }

    /// The density of [`draw_collision`](Self::draw_collision) per unit of `d ln ξ_a d ln ξ_b/(2ŝ) = dŝ dy/(2ŝ²)`.
    pub fn collision_density(&self, sqrt_s: f64, total: Momentum) -> f64 {
        let s = total.dot(total);
        let range = rapidity_range(sqrt_s, s.sqrt());
        let rapidity = self.grids[RAPIDITY].1.density(0.5 + total.rapidity() / range) / range;
        s * s / PI * rapidity * self.mass_density(&self.root, sqrt_s, s.sqrt())
    }

    /// Fills in the outgoing momenta, given their sum and the backward beam.
    pub fn draw(
        &self,
        [total, backward]: [Momentum; 2],
        momenta: &mut Momenta,
        cells: &mut Cells,
        random: &mut Random,
    ) -> Option<()> {
        self.divide(&self.root, [total, backward], momenta, cells, random)
    }

    fn divide(
        &self,
        cluster: &Cluster,
        [parent, backward]: [Momentum; 2],
        momenta: &mut Momenta,
        cells: &mut Cells,
        random: &mut Random,
    ) -> Option<()> {
        let Some(split) = &cluster.split else {
            momenta[cluster.legs.trailing_zeros() as usize] =
                if cluster.range[0] == 0.0 { parent.on_shell() } else { parent };
            return (parent.energy() > 0.0).then_some(());
        };
        let [first, second] = &split.parts;
        let mass = parent.dot(parent).sqrt();
        let first_mass = self.draw_mass(first, mass - second.range[0], cells, random)?;
        let masses = [first_mass, self.draw_mass(second, mass - first_mass, cells, random)?];
        let u = self.uniform(split.angle.grid, cells, random);
        let cos_theta = (1.0 - 2.0 * split.angle.at(transfers(parent, backward, masses), u)).clamp(-1.0, 1.0);
        // In the parent's rest frame, the first part has this angle to the direction against the backward beam.
        let beam = backward.boosted(parent.reflected());
        let axis = beam * -beam.dot3(beam).sqrt().recip();
        let [_, x, y, z] = Momentum::<f64>::polar(1.0, cos_theta, random.azimuth()).0;
        let [along_x, along_y] = axis.normals();
        let [_, x, y, z] = (along_x * x + along_y * y + axis * z).0;
        let [to_first, to_second] = parent.decay(masses, z.clamp(-1.0, 1.0), y.atan2(x));
        self.divide(first, [to_first, backward], momenta, cells, random)?;
        self.divide(second, [to_second, backward], momenta, cells, random)
    }

    /// The density of [`draw`](Self::draw) per unit of `dΦ`.
    pub fn density(&self, momenta: &Momenta, backward: Momentum) -> f64 {
        self.density_within(&self.root, momenta, backward)
    }

    fn density_within(&self, cluster: &Cluster, momenta: &Momenta, backward: Momentum) -> f64 {
        let Some(split) = &cluster.split else { return 1.0 };
        let [first, second] = &split.parts;
        let parent = cluster.momentum(momenta);
        let s = parent.dot(parent);
        let masses = [first, second].map(|part| part.mass(momenta));
        let of_masses = self.mass_density(first, s.sqrt() - second.range[0], masses[0])
            * self.mass_density(second, s.sqrt() - masses[0], masses[1]);
        if of_masses == 0.0 {
            return 0.0;
        }
        let transfers = transfers(parent, backward, masses);
        let fraction = share(transfers, backward.invariant(second.momentum(momenta)) - masses[1] * masses[1]);
        let of_angle = split.angle.density(&self.grids[split.angle.grid].1, transfers, fraction);
        of_masses * of_angle * 8.0 * PI / velocity(s, masses)
            * self.density_within(first, momenta, backward)
            * self.density_within(second, momenta, backward)
    }
}
