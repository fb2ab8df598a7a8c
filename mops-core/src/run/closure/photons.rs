//! Direct integration of a hadron collision that makes only photons and partons, each by its transverse momentum and rapidity.
//!
//! One particle, chosen at random, balances the others' transverse momenta. The measure `d ln ξ_a d ln ξ_b dΦ/(2ŝ)` is
//! `(π/ŝ²) dy Π d²pT dy/(16π³)`, where the first `y` is that of this particle, and the density is the mean over the choice.

use std::f64::consts::PI;

use arrayvec::ArrayVec;

use crate::hard::collision;
use crate::kinematics::Momentum;
use crate::numeric::random::Random;
use crate::setup::physics::Physics;
use crate::state::photons::has_photons;
use crate::state::{Colourless, MAX_COLOURLESS, System};
use crate::tables::{Boson, MAX_PARTONS, Tables};

/// The share of particles above a transverse momentum falls with this power of it.
const POWER: f64 = 2.0;

/// Whether photons are all the colourless particles of a hadron collision, and its partons are massless and come from
/// no resonance.
pub(super) fn has_only_photons(tables: &Tables) -> bool {
    let is_qcd = has_photons(tables)
        && tables.general.is_some_and(|general| general.electroweak_order == tables.colourless[0].len());
    tables.hadronic
        && !tables.has_massive_quarks()
        && is_qcd
        && tables.colourless[0].iter().all(|&(id, _)| Boson::of(id) == Some(Boson::Photon))
}

/// The cuts on one particle.
#[derive(Clone, Copy)]
struct Acceptance {
    pt: f64,
    eta: f64,
}

impl Acceptance {
    /// Half of the rapidities are triangular, and half flat.
    fn draw_rapidity(self, random: &mut Random) -> f64 {
        let is_flat = random.uniform() < 0.5;
        self.eta * if is_flat { 2.0 * random.uniform() - 1.0 } else { random.uniform() - random.uniform() }
    }

    fn rapidity_density(self, p: Momentum) -> f64 {
        (0.25 + 0.5 * (1.0 - p.rapidity().abs() / self.eta)) / self.eta
    }

    /// The density of a transverse momentum above the cut, per unit of `d²pT/(16π³)`.
    fn transverse_density(self, p: Momentum) -> f64 {
        8.0 * PI * PI * POWER * (self.pt / p.pt()).powf(POWER) / p.pt().powi(2)
    }
}

/// A flavourless system with its volume, where partons have the least transverse momentum `pt` and the largest
/// pseudorapidity `eta`; `None` for one outside the cuts.
pub(super) fn point(
    tables: &Tables,
    physics: &Physics,
    extra: usize,
    [pt, eta]: [f64; 2],
    random: &mut Random,
) -> Option<(System, f64)> {
    let photons = tables.colourless[0].len();
    let cuts = physics.born.photons;
    let photon =
        Acceptance { pt: cuts.pt, eta: (physics.collision.sqrt_s / cuts.pt).ln().min(cuts.eta.unwrap_or(f64::MAX)) };
    let acceptance = |n: usize| if n < photons { photon } else { Acceptance { pt, eta } };
    let count = photons + tables.born_jets() + extra;

    let balancing = random.below(count);
    let mut momenta = ArrayVec::<Momentum, { MAX_COLOURLESS + MAX_PARTONS }>::new();
    for own in (0..count).filter(|&n| n != balancing).map(acceptance) {
        let pt = own.pt / random.uniform().powf(POWER.recip());
        momenta.push(Momentum::cylindrical(0.0, pt, own.draw_rapidity(random), random.azimuth()));
    }
    let sum: Momentum = momenta.iter().copied().sum();
    (sum.pt() > acceptance(balancing).pt).then_some(())?;
    let rapidity = acceptance(balancing).draw_rapidity(random);
    momenta.insert(balancing, Momentum::cylindrical(0.0, sum.pt(), rapidity, (-sum.0[2]).atan2(-sum.0[1])));

    let transverse = (0..count).map(|n| acceptance(n).transverse_density(momenta[n]));
    let of_all_but_one = transverse.clone().product::<f64>() * transverse.map(f64::recip).sum::<f64>() / count as f64;
    let rapidities: f64 = (0..count).map(|n| acceptance(n).rapidity_density(momenta[n])).product();
    let flavourless = collision(&momenta[photons..], Colourless::new(0, &momenta[..photons]));
    let s = flavourless.partons[0].p.invariant(flavourless.partons[1].p);
    Some((flavourless, PI / (s * s * of_all_but_one * rapidities)))
}
