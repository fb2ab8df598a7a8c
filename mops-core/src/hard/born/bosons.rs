//! The momenta of a Born of one boson, `Z H` or `W H`, with any jets, or of jets alone.
//!
//! With hadron beams the measure is `(π/ŝ²) dy Π d²pT dy/(16π³)` times that of the [`DecayChain`]. The first `y` is that of
//! the *recoiler*, which balances the jets' transverse momenta: the colourless system, or with none the last jet.

use std::f64::consts::PI;

use super::decay_chain::{self, DecayChain};
use crate::kinematics::Momentum;
use crate::numeric::random::Random;
use crate::numeric::vegas::{self, Grid, Grids};
use crate::setup::physics::Physics;
use crate::state::{Colourless, Parton, Partons, System};
use crate::tables::{GLUON, MAX_PARTONS, Tables};

/// The number of grids: for the recoiler's rapidity, and then each other jet's transverse momentum and rapidity.
const GRIDS: usize = 1 + 2 * (MAX_PARTONS - 2);

/// The cells of all grids that a point was drawn from.
#[derive(Clone, Copy, Default)]
pub(in crate::hard) struct Cells {
    production: vegas::Cells<GRIDS>,
    decay: decay_chain::Cells,
}

/// The sampler of such a Born.
#[derive(Clone)]
pub(crate) struct BosonSpace {
    tables: &'static Tables,
    sqrt_s: f64,
    /// The cut on the Born's jets in GeV, which sets the scale of their transverse momenta.
    pt_min: f64,
    decay_chain: DecayChain,
    grids: Grids<GRIDS>,
}

/// A flavourless hadron collision, whose incoming partons follow from what goes out.
pub(crate) fn collision(jets: &[Momentum], colourless: Colourless) -> System {
    let total = jets.iter().copied().sum::<Momentum>() + colourless.total();
    let incoming = total.light_cone_parts().map(|p| Parton::massless(GLUON, true, p));
    System {
        partons: incoming.into_iter().chain(jets.iter().map(|&p| Parton::outgoing(GLUON, p))).collect(),
        colourless,
    }
}

impl BosonSpace {
    pub fn new(tables: &'static Tables, physics: &Physics) -> Self {
        let decay_chain = DecayChain::new(tables, physics);
        let grids = Grids(std::array::from_fn(|_| Grid::continuous()));
        Self { tables, sqrt_s: physics.collision.sqrt_s, pt_min: physics.born.jet_cuts.pt_min, decay_chain, grids }
    }

    /// Flattens the grids of the decay angles and of the jets.
    pub(super) fn loosen(&mut self) {
        self.decay_chain.flatten_angles();
        self.grids.0[usize::from(self.tables.born_jets() == 0)..].iter_mut().for_each(Grid::flatten);
    }

    /// Adapts all grids to weighted points that were drawn from them.
    pub(super) fn adapt(&mut self, points: &(impl Iterator<Item = (f64, Cells)> + Clone)) {
        self.grids.adapt(&points.clone().map(|(weight, cells)| (weight, cells.production)));
        self.decay_chain.adapt(&points.clone().map(|(weight, cells)| (weight, cells.decay)));
    }

    /// Moves the jets to where some weighted points with more partons had them.
    pub(super) fn follow_jets(&mut self, points: &(impl Iterator<Item = (f64, Cells)> + Clone)) {
        for grid in 0..=2 * self.free_jets() {
            let cells = points.clone().filter_map(|(weight, cells)| Some((weight, cells.production[grid]?.into())));
            self.grids.0[grid].follow(cells);
        }
    }

    /// All grids, in the order in which they are saved.
    pub(super) fn grids(&mut self) -> impl Iterator<Item = &mut Grid> {
        self.grids.0.iter_mut().chain(&mut self.decay_chain.grids.0)
    }

    /// The number of jets other than the recoiler.
    fn free_jets(&self) -> usize {
        self.tables.born_jets() - usize::from(self.tables.boson_legs.is_empty())
    }

    /// The width of the range of rapidity that the beams allow at this transverse mass.
    fn rapidity_range(&self, transverse_mass: f64) -> f64 {
        2.0 * (self.sqrt_s / transverse_mass).ln()
    }

    /// A flavourless system with its cells; `None` for a point that the beams cannot make.
    pub(super) fn draw(&self, random: &mut Random) -> Option<(System, Cells)> {
        let mut cells = Cells::default();
        let masses = self.decay_chain.masses(&mut cells.decay, random)?;
        if !self.tables.hadronic {
            let (colourless, pair) =
                self.decay_chain.decay(Momentum([self.sqrt_s, 0.0, 0.0, 0.0]), masses, &mut cells.decay, random);
            let partons: Partons = pair?.iter().map(|&p| Parton::outgoing(GLUON, p.on_shell())).collect();
            return Some((System { partons, colourless }, cells));
        }
        let mut draw = |grid, random: &mut Random| self.grids.draw(grid, &mut cells.production, random).1;
        let momentum = |mass: f64, pt: f64, u: f64, phi| {
            let range = self.rapidity_range((mass * mass + pt * pt).sqrt());
            (range > 0.0 && mass + pt > 0.0).then(|| Momentum::cylindrical(mass, pt, (u - 0.5) * range, phi))
        };
        let mut jets = arrayvec::ArrayVec::<_, MAX_PARTONS>::new();
        for jet in 0..self.free_jets() {
            // The cut lies at u = ½. Non-shower states also descend from Borns under it.
            let u = draw(1 + 2 * jet, random);
            jets.push(momentum(
                0.0,
                self.pt_min * (u / (1.0 - u)).sqrt(),
                draw(2 + 2 * jet, random),
                random.azimuth(),
            )?);
        }
        let sum: Momentum = jets.iter().copied().sum();
        let recoiler = momentum(masses.s_channel(), sum.pt(), draw(0, random), (-sum.0[2]).atan2(-sum.0[1]))?;
        jets.extend(self.tables.boson_legs.is_empty().then_some(recoiler));
        let flavourless = collision(&jets, self.decay_chain.decay(recoiler, masses, &mut cells.decay, random).0);
        let fits = flavourless.incoming().all(|parton| 2.0 * parton.p.energy() < self.sqrt_s);
        fits.then_some((flavourless, cells))
    }

    /// The density of a flavourless system among the points.
    pub fn density(&self, System { partons, colourless }: &System) -> f64 {
        let [a, b] = [partons[0].p, partons[1].p];
        let decay_chain = self.decay_chain.density(colourless, [a, b]);
        if !self.tables.hadronic {
            return crate::model::flux(self.tables, self.sqrt_s) * decay_chain;
        }
        let rapidity = |grid: usize, p: Momentum| {
            let range = self.rapidity_range((p.invariant(a) * p.invariant(b) / a.invariant(b)).sqrt());
            self.grids.0[grid].density(0.5 + p.rapidity() / range) / range
        };
        let jet = |n: usize| {
            let p = partons[2 + n].p;
            let cut = self.pt_min.powi(2);
            let sum = p.pt().powi(2) + cut;
            // d²pT = π dpT², and du/dpT² = cut/sum².
            16.0 * PI * PI * self.grids.0[1 + 2 * n].density(1.0 - cut / sum) * cut / (sum * sum)
                * rapidity(2 + 2 * n, p)
        };
        let recoiler = partons.get(2 + self.free_jets()).map_or(colourless.total(), |parton| parton.p);
        a.invariant(b).powi(2) / PI
            * rapidity(0, recoiler)
            * decay_chain
            * (0..self.free_jets()).map(jet).product::<f64>()
    }
}
