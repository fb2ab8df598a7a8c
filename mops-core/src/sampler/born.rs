//! Born states: a flavour, and a direction.

use std::f64::consts::PI;

use super::grid::Grid;
use crate::kinematics::Momentum;
use crate::random::Random;
use crate::real::Real;
use crate::state::{Parton, Partons};
use crate::tables::{Channel, Tables};

const ANGLE_CELLS: usize = 32;

/// The cells of the two grids that a state was drawn from.
#[derive(Clone, Copy, Default)]
pub(super) struct Cells {
    channel: usize,
    angle: usize,
}

#[derive(Clone)]
pub(super) struct BornSpace {
    channels: &'static [Channel],
    channel: Grid,
    angle: Grid,
}

impl BornSpace {
    pub fn new(tables: &Tables) -> Self {
        let channels = &tables.channels[..tables.channels.partition_point(|channel| channel.extra == 0)];
        Self { channels, channel: Grid::discrete(channels.len()), angle: Grid::continuous(ANGLE_CELLS) }
    }

    pub fn adapt(&mut self, points: &(impl Iterator<Item = (f64, Cells)> + Clone)) {
        self.channel.adapt(points.clone().map(|(weight, cells)| (weight, cells.channel)));
        self.angle.adapt(points.clone().map(|(weight, cells)| (weight, cells.angle)));
    }

    pub fn draw<R: Real>(&self, sqrt_s: f64, random: &mut Random) -> (Partons<R>, Cells) {
        let ((channel, _), (angle, u)) = (self.channel.draw(random), self.angle.draw(random));
        let p = Momentum::polar(sqrt_s / 2.0, (2.0 * u - 1.0).min(1.0), random.azimuth());
        let partons = self.channels[channel].flavours.iter().zip([p, p.reflected()]).map(|(&id, p)| Parton { id, p });
        (partons.collect(), Cells { channel, angle })
    }

    /// Per unit of two-body phase space, which is `d cos θ dφ/(32π²)`.
    pub fn density<R: Real>(&self, partons: &[Parton<R>]) -> f64 {
        let Parton { id, p } = partons[0];
        let [energy, _, _, pz] = p.as_f64();
        let channel = self.channels.iter().position(|born| born.flavours[0] == id);
        channel.map_or(0.0, |cell| self.channel.probability(cell))
            * self.angle.density(0.5 + 0.5 * pz / energy)
            * 8.0
            * PI
    }
}
