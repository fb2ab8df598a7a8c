//! The momenta of a Born state, sampled on VEGAS grids.
//!
//! They come as a *flavourless* system, which has gluons in place of all massless partons. Any incoming partons come first,
//! the one along +z in front, and then any massive quarks. Densities are per unit of `dΦ` over the flux, and with hadron beams of `d ln ξ_a d ln ξ_b` as well.
//!
//! One boson, `Z H`, `W H` and jets have a sampler of their own, in [`bosons`]. Any other Born is sampled through
//! integration channels that follow its diagrams: read [`diagram`], [`channel`] and [`channels`] in turn.

mod bosons;
mod channel;
pub(crate) mod channels;
pub(crate) mod decay_chain;
mod diagram;
pub(super) mod poles;

use self::bosons::BosonSpace;
pub(crate) use self::bosons::collision;
use self::channels::Channels;
use crate::numeric::random::Random;
use crate::numeric::vegas::Grid;
use crate::setup::physics::Physics;
use crate::state::System;
use crate::tables::Tables;

/// The cells of all grids that a point was drawn from.
#[derive(Clone, Copy)]
pub(super) enum Cells {
    Bosons(bosons::Cells),
    Channels(channels::Cells),
}

/// The sampler of Born momenta.
#[derive(Clone)]
pub(crate) enum BornSpace {
    Bosons(Box<BosonSpace>),
    Channels(Box<Channels>),
}

fn of_bosons(
    points: &(impl Iterator<Item = (f64, Cells)> + Clone),
) -> impl Iterator<Item = (f64, bosons::Cells)> + Clone {
    points.clone().filter_map(|(weight, cells)| if let Cells::Bosons(own) = cells { Some((weight, own)) } else { None })
}

fn of_channels(points: &(impl Iterator<Item = (f64, Cells)> + Clone)) -> Vec<(f64, channels::Cells)> {
    let own = |(weight, cells)| if let Cells::Channels(own) = cells { Some((weight, own)) } else { None };
    points.clone().filter_map(own).collect()
}

impl BornSpace {
    pub fn new(tables: &'static Tables, physics: &Physics) -> Self {
        if tables.general.is_some() {
            Self::Channels(Box::new(Channels::of_diagrams(tables, physics, 0)))
        } else {
            Self::Bosons(Box::new(BosonSpace::new(tables, physics)))
        }
    }

    /// The sampler of the states with one extra parton of a process with photons, through their own diagrams.
    pub(super) fn with_one_more(tables: &'static Tables, physics: &Physics) -> Self {
        Self::Channels(Box::new(Channels::of_diagrams(tables, physics, 1)))
    }

    /// The integration channels, if the Born has any.
    pub(super) fn channels(&self) -> Option<&Channels> {
        if let Self::Channels(channels) = self { Some(channels) } else { None }
    }

    /// A copy with flatter grids, for states with more partons. Those vanish neither at the angles where a Born does, nor
    /// where it fails its cuts.
    pub(super) fn loosened(&self) -> Self {
        let mut loosened = self.clone();
        match &mut loosened {
            Self::Bosons(space) => space.loosen(),
            Self::Channels(channels) => channels.loosen(),
        }
        loosened
    }

    /// Adapts all grids to weighted points that were drawn from them.
    pub(super) fn adapt(&mut self, points: &(impl Iterator<Item = (f64, Cells)> + Clone)) {
        match self {
            Self::Bosons(space) => space.adapt(&of_bosons(points)),
            Self::Channels(channels) => channels.adapt(&of_channels(points)),
        }
    }

    /// Moves the jets and photons to where some weighted points with more partons had them. Most of those descend from
    /// Borns just under a cut, where the Born sample has nothing.
    pub(super) fn follow(&mut self, points: &(impl Iterator<Item = (f64, Cells)> + Clone)) {
        match self {
            Self::Bosons(space) => space.follow_jets(&of_bosons(points)),
            Self::Channels(channels) => channels.follow(&of_channels(points)),
        }
    }

    /// All grids, in the order in which they are saved.
    pub(super) fn grids(&mut self) -> Vec<&mut Grid> {
        match self {
            Self::Bosons(space) => space.grids().collect(),
            Self::Channels(channels) => channels.grids().collect(),
        }
    }

    /// A flavourless system; `None` for a point that the beams cannot make.
    pub fn point(&self, random: &mut Random) -> Option<System> {
        self.draw(random).map(|(flavourless, _)| flavourless)
    }

    /// A [`point`](Self::point) with its cells.
    #[inline]
    pub(super) fn draw(&self, random: &mut Random) -> Option<(System, Cells)> {
        match self {
            Self::Bosons(space) => space.draw(random).map(|(point, cells)| (point, Cells::Bosons(cells))),
            Self::Channels(channels) => channels.draw(random).map(|(point, cells)| (point, Cells::Channels(cells))),
        }
    }

    /// The density of a flavourless system among the points.
    #[inline]
    pub fn density(&self, flavourless: &System) -> f64 {
        match self {
            Self::Bosons(space) => space.density(flavourless),
            Self::Channels(channels) => channels.density(flavourless),
        }
    }
}
