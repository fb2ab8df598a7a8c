//! Multichannel sampling (Kleiss and Pittau, hep-ph/9405257) with one [`Channel`] for each diagram. A point comes from one
//! channel, and its density is the sum over all.

use std::collections::BTreeSet;

use super::channel::{self, Builder, Channel, Momenta, Variable};
pub(in crate::hard) use super::diagram::CrossedFlow;
use super::diagram::{Diagram, Legs};
use crate::kinematics::Momentum;
use crate::numeric::random::Random;
use crate::numeric::vegas::Grid;
use crate::setup::physics::Physics;
use crate::state::diagrams::{Window, members};
use crate::state::photons::has_photons;
use crate::state::{Colourless, Parton, System};
use crate::tables::Tables;

/// The transverse momentum in GeV at which massless poles are taken to end, in a process that cuts none.
const UNCUT_SOFT: f64 = 20.0;

/// The extra partons of a hard state have no cut, and count down to this share of the cuts on the Born.
const EXTRA_SOFTENING: f64 = 0.1;

/// The channel that a point was drawn from, and the cells of that channel's grids.
#[derive(Clone, Copy)]
pub(crate) struct Cells {
    channel: usize,
    cells: channel::Cells,
}

/// The sampler of the flavourless systems of a general process, with some number of extra partons.
#[derive(Clone)]
pub(crate) struct Channels {
    tables: &'static Tables,
    legs: Legs,
    sqrt_s: f64,
    /// The mass of each parton.
    masses: Vec<f64>,
    /// The diagram of each channel, sorted.
    diagrams: Vec<Diagram>,
    each: Vec<Channel>,
    /// The probability of each channel.
    choice: Grid,
}

/// The transverse momentum in GeV under which the cuts leave little of a diagram's massless poles.
pub(super) fn soft_scale(tables: &Tables, physics: &Physics, diagram: &Diagram) -> f64 {
    let born = &physics.born;
    let has_spacelike_photon = diagram.windows.iter().any(|window| matches!(window, Window::Spacelike(_)));
    let cuts = [
        has_photons(tables).then_some(born.photons.pt),
        (tables.born_jets() > 0).then_some(born.jet_cuts.pt_min),
        has_spacelike_photon.then_some(born.mass_min),
    ];
    cuts.into_iter().flatten().filter(|&cut| cut > 0.0).reduce(f64::min).unwrap_or(UNCUT_SOFT)
}

impl Channels {
    /// The channels of the diagrams of the Born, or in a process with photons of those with one `extra` parton.
    pub fn of_diagrams(tables: &'static Tables, physics: &Physics, extra: usize) -> Self {
        let softening = if extra == 0 { 1.0 } else { EXTRA_SOFTENING };
        Self::new(
            tables,
            physics,
            extra,
            softening,
            Diagram::of_flows(tables, extra).iter().map(Diagram::simplified).collect(),
        )
    }

    /// The channels in which the Born's partons radiate `extra` more, with the outgoing partons of each mass in any order. A photon can
    /// also come from an extra quark, so with photons the first extra parton has its own diagrams.
    pub fn with_extra(tables: &'static Tables, physics: &Physics, extra: usize) -> Self {
        let own = extra.min(has_photons(tables).into());
        let mut diagrams: BTreeSet<_> = Diagram::of_flows(tables, own).iter().map(Diagram::simplified).collect();
        for fewer in own..extra {
            diagrams = diagrams.iter().flat_map(|diagram| diagram.with_one_more(Legs::new(tables, fewer))).collect();
        }
        // Every order of some legs is an order of all but the last, followed by at most one exchange with the last.
        let legs = Legs::new(tables, extra);
        let partons = members(legs.outgoing_partons());
        for last in partons.clone() {
            let others = || partons.clone().filter(move |&leg| leg <= last && legs.kind(leg) == legs.kind(last));
            diagrams = diagrams.iter().flat_map(|diagram| others().map(|leg| diagram.swapped([leg, last]))).collect();
        }
        Self::new(tables, physics, extra, 1.0, diagrams)
    }

    /// `softening` is a factor on the [`soft_scale`].
    fn new(
        tables: &'static Tables,
        physics: &Physics,
        extra: usize,
        softening: f64,
        diagrams: BTreeSet<Diagram>,
    ) -> Self {
        let legs = Legs::new(tables, extra);
        let channel = |diagram| {
            Builder { tables, physics, legs, diagram, soft: softening * soft_scale(tables, physics, diagram) }.channel()
        };
        let each: Vec<_> = diagrams.iter().map(channel).collect();
        let choice = Grid::choice(each.len());
        let masses =
            (legs.colourless..legs.count).map(|leg| physics.model.parton_mass(tables, legs.kind(leg))).collect();
        Self {
            tables,
            legs,
            sqrt_s: physics.collision.sqrt_s,
            masses,
            diagrams: diagrams.into_iter().collect(),
            each,
            choice,
        }
    }

    /// The places of the channels that belong to a colour flow.
    pub(in crate::hard) fn of_flow(&self, flow: CrossedFlow) -> Vec<usize> {
        let own = Diagram::of_flow(self.tables, flow);
        let places = own.iter().filter_map(|diagram| self.diagrams.binary_search(&diagram.simplified()).ok());
        places.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// A flavourless system with its cells; `None` for a point that the beams cannot make.
    pub fn draw(&self, random: &mut Random) -> Option<(System, Cells)> {
        let Legs { colourless, count, forward, .. } = self.legs;
        let (index, _) = self.choice.draw(random);
        let channel = &self.each[index];
        let mut cells = channel::Cells::default();
        let total = if self.tables.hadronic {
            channel.draw_collision(self.sqrt_s, &mut cells, random)?
        } else {
            Momentum([self.sqrt_s, 0.0, 0.0, 0.0])
        };
        let beams = total.light_cone_parts();
        let mut momenta = Momenta::default();
        match self.tables.beams {
            Some(_) if self.tables.hadronic => momenta[forward..][..2].copy_from_slice(&beams),
            Some(_) => momenta[forward..][..2].copy_from_slice(&beams.map(|p| p * -1.0)),
            None => momenta[forward] = total * -1.0,
        }
        channel.draw([total, beams[1]], &mut momenta, &mut cells, random)?;
        let outgoing = self.legs.outgoing();
        let parton = |(leg, &mass): (usize, &f64)| {
            let p = if mass > 0.0 { momenta[leg].with_mass(mass) } else { momenta[leg] };
            Parton { id: self.legs.kind(leg), incoming: outgoing >> leg & 1 == 0, p, mass }
        };
        let partons = (colourless..count).zip(&self.masses).map(parton).collect();
        Some((
            System { partons, colourless: Colourless::new(0, &momenta[..colourless]) },
            Cells { channel: index, cells },
        ))
    }

    /// Each channel's term in the density of a flavourless system.
    pub fn terms(&self, flavourless: &System) -> impl Iterator<Item = f64> {
        let mut momenta = Momenta::default();
        let all = flavourless.colourless.momenta().iter().map(|p| p.physical()).chain(flavourless.momenta());
        momenta.iter_mut().zip(all).for_each(|(leg, p)| *leg = p);
        let [forward, backward] = if self.tables.hadronic {
            [0, 1].map(|beam| momenta[self.legs.forward + beam])
        } else {
            Momentum::beams(self.sqrt_s)
        };
        self.each.iter().enumerate().map(move |(index, channel)| {
            let collision = if self.tables.hadronic {
                channel.collision_density(self.sqrt_s, forward + backward)
            } else {
                crate::model::flux(self.tables, self.sqrt_s)
            };
            self.choice.probability(index) * collision * channel.density(&momenta, backward)
        })
    }

    /// The density of a flavourless system among the points.
    pub fn density(&self, flavourless: &System) -> f64 {
        self.terms(flavourless).sum()
    }

    /// Shows `change` each grid, with the weights and the cells of the points that drew from it.
    fn teach(&mut self, points: &[(f64, Cells)], change: impl Fn(&mut Grid, &[(f64, usize)])) {
        change(&mut self.choice, &points.iter().map(|&(weight, cells)| (weight, cells.channel)).collect::<Vec<_>>());
        let mut by_channel = vec![Vec::new(); self.each.len()];
        for (weight, Cells { channel, cells }) in points {
            by_channel[*channel].push((*weight, cells));
        }
        for (channel, own) in self.each.iter_mut().zip(by_channel) {
            for (n, (_, grid)) in channel.grids.iter_mut().enumerate() {
                let cells = own.iter().filter_map(|&(weight, cells)| Some((weight, cells[n]?.into())));
                change(grid, &cells.collect::<Vec<_>>());
            }
        }
    }

    /// Adapts all grids to weighted points that were drawn from them.
    pub fn adapt(&mut self, points: &[(f64, Cells)]) {
        self.teach(points, Grid::adapt_gently);
    }

    /// Flattens the grids of the angles, and those of the masses if cuts have shaped them.
    pub(super) fn loosen(&mut self) {
        let has_cuts = self.tables.born_jets() > 0 || has_photons(self.tables);
        for (variable, grid) in self.each.iter_mut().flat_map(|channel| &mut channel.grids) {
            if *variable == Variable::Angle || has_cuts && *variable != Variable::Resonance {
                grid.flatten();
            }
        }
    }

    /// Moves the grids to where some weighted points with more partons had their Borns.
    pub(super) fn follow(&mut self, points: &[(f64, Cells)]) {
        self.teach(points, Grid::follow_gently);
    }

    /// All grids, in the order in which they are saved.
    pub(super) fn grids(&mut self) -> impl Iterator<Item = &mut Grid> {
        let own = self.each.iter_mut().flat_map(|channel| &mut channel.grids).map(|(_, grid)| grid);
        std::iter::once(&mut self.choice).chain(own)
    }
}
