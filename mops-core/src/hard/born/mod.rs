//! The momenta of a Born state, as a *bare* system: gluons in place of all partons, any incoming ones first, and of those
//! the one along +z in front.
//!
//! Densities are per unit of `dΦ` over the flux, and with hadron beams of `d ln ξ_a d ln ξ_b` as well. That measure is
//! `(π/ŝ²) dy Π d²pT dy/(16π³)` times the cascade's, where the first `y` is that of the *recoiler*: the colourless
//! system, or with none the last jet.

pub(crate) mod decay_chain;

use std::f64::consts::PI;

use self::decay_chain::DecayChain;
use crate::kinematics::Momentum;
use crate::numeric::random::Random;
use crate::numeric::vegas::{self, Grid, Grids};
use crate::setup::physics::Physics;
use crate::state::{Colourless, Parton, Partons, System};
use crate::tables::{GLUON, MAX_PARTONS, Tables};

/// The grids: the recoiler's rapidity, and then each other jet's transverse momentum and rapidity.
const GRIDS: usize = 1 + 2 * (MAX_PARTONS - 2);

#[derive(Clone, Copy, Default)]
pub(super) struct Cells(vegas::Cells<GRIDS>, decay_chain::Cells);

#[derive(Clone)]
pub(crate) struct BornSpace {
    tables: &'static Tables,
    sqrt_s: f64,
    pt_min: f64,
    decay_chain: DecayChain,
    grids: Grids<GRIDS>,
}

/// A bare hadron collision, whose incoming partons follow from what goes out.
pub(crate) fn collision(jets: &[Momentum], colourless: Colourless) -> System {
    let total = jets.iter().copied().sum::<Momentum>() + colourless.total();
    let incoming = total.light_cone_parts().map(|p| Parton { id: GLUON, incoming: true, p });
    System {
        partons: incoming.into_iter().chain(jets.iter().map(|&p| Parton::outgoing(GLUON, p))).collect(),
        colourless,
    }
}

impl BornSpace {
    pub fn new(tables: &'static Tables, physics: &Physics) -> Self {
        let (decay_chain, grids) =
            (DecayChain::new(tables, physics), Grids(std::array::from_fn(|_| Grid::continuous())));
        Self { tables, sqrt_s: physics.collision.sqrt_s, pt_min: physics.born.jet_cuts.pt_min, decay_chain, grids }
    }

    /// For states with more partons, which vanish neither at the angles where a Born does, nor where it fails its cuts.
    pub(super) fn loosened(&self) -> Self {
        let mut loosened = self.clone();
        loosened.decay_chain.flatten_angles();
        loosened.grids.0[usize::from(self.tables.born_jets() == 0)..].iter_mut().for_each(Grid::flatten);
        loosened
    }

    pub(super) fn adapt(&mut self, points: &(impl Iterator<Item = (f64, Cells)> + Clone)) {
        self.grids.adapt(&points.clone().map(|(weight, cells)| (weight, cells.0)));
        self.decay_chain.adapt(&points.clone().map(|(weight, cells)| (weight, cells.1)));
    }

    /// Moves the jets to where some weighted points with more partons had them. Most of those descend from Borns just
    /// under the cut, where the Born sample has nothing.
    pub(super) fn follow_jets(&mut self, points: &(impl Iterator<Item = (f64, Cells)> + Clone)) {
        if self.free_jets() == 0 {
            return;
        }
        for grid in 0..=2 * self.free_jets() {
            let cells = points.clone().filter_map(|(weight, cells)| Some((weight, cells.0[grid]?.into())));
            self.grids.0[grid].follow(cells);
        }
    }

    pub(super) fn grids(&mut self) -> impl Iterator<Item = &mut Grid> {
        self.grids.0.iter_mut().chain(&mut self.decay_chain.grids.0)
    }

    /// The jets that do not recoil.
    fn free_jets(&self) -> usize {
        self.tables.born_jets() - usize::from(self.tables.boson_legs.is_empty())
    }

    /// The width of the range of rapidity that the beams allow at this transverse mass.
    fn span(&self, transverse_mass: f64) -> f64 {
        2.0 * (self.sqrt_s / transverse_mass).ln()
    }

    /// `None` for a point that the beams cannot make.
    pub fn point(&self, random: &mut Random) -> Option<System> {
        self.draw(random).map(|(bare, _)| bare)
    }

    pub(super) fn draw(&self, random: &mut Random) -> Option<(System, Cells)> {
        let mut cells = Cells::default();
        let masses = self.decay_chain.masses(&mut cells.1, random)?;
        if !self.tables.hadronic {
            let (colourless, pair) =
                self.decay_chain.decay(Momentum([self.sqrt_s, 0.0, 0.0, 0.0]), masses, &mut cells.1, random);
            let partons: Partons = pair?.iter().map(|&p| Parton::outgoing(GLUON, p.on_shell())).collect();
            return Some((System { partons, colourless }, cells));
        }
        let mut draw = |grid, random: &mut Random| self.grids.draw(grid, &mut cells.0, random).1;
        let place = |mass: f64, pt: f64, u: f64, phi| {
            let span = self.span((mass * mass + pt * pt).sqrt());
            (span > 0.0 && mass + pt > 0.0).then(|| Momentum::cylindrical(mass, pt, (u - 0.5) * span, phi))
        };
        let mut jets = arrayvec::ArrayVec::<_, MAX_PARTONS>::new();
        for jet in 0..self.free_jets() {
            // The cut lies at u = ½. Non-shower states also descend from Borns under it.
            let u = draw(1 + 2 * jet, random);
            jets.push(place(0.0, self.pt_min * (u / (1.0 - u)).sqrt(), draw(2 + 2 * jet, random), random.azimuth())?);
        }
        let sum: Momentum = jets.iter().copied().sum();
        let recoiler = place(masses.top(), sum.pt(), draw(0, random), (-sum.0[2]).atan2(-sum.0[1]))?;
        jets.extend(self.tables.boson_legs.is_empty().then_some(recoiler));
        let bare = collision(&jets, self.decay_chain.decay(recoiler, masses, &mut cells.1, random).0);
        let fits = bare.incoming().all(|parton| 2.0 * parton.p.energy() < self.sqrt_s);
        fits.then_some((bare, cells))
    }

    pub fn density(&self, System { partons, colourless }: &System) -> f64 {
        let [a, b] = [partons[0].p, partons[1].p];
        let decay_chain = self.decay_chain.density(colourless, [a, b]);
        if !self.tables.hadronic {
            return crate::model::flux(self.tables, self.sqrt_s) * decay_chain;
        }
        let rapidity = |grid: usize, p: Momentum| {
            let span = self.span((p.invariant(a) * p.invariant(b) / a.invariant(b)).sqrt());
            self.grids.0[grid].density(0.5 + p.rapidity() / span) / span
        };
        let jet = |n: usize| {
            let (p, cut) = (partons[2 + n].p, self.pt_min.powi(2));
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
