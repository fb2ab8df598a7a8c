//! The jet resolutions and shapes that every run histograms.

use mops_core::history::resolution::smallest_pt_squared;

use super::observables::{pt, sum};
use super::thrust::one_minus_thrust;
use super::{Analysis, Booking, Collision, Fills, FinalParticle, durham_resolutions, kt_resolutions, stepped};

/// Jet resolutions and shapes of the partons of an event, or of its hadrons if it has been hadronised.
pub(crate) struct Partons {
    /// Whether the beams are hadrons, which means kT jets in place of Durham jets.
    pub hadronic: bool,
}

impl Partons {
    pub const NAME: &str = "PARTONS";

    /// The fewest outgoing partons with which a state has a clustering.
    fn fewest(&self) -> usize {
        if self.hadronic { 1 } else { 3 }
    }
}

/// The indices of the histograms that follow the four resolutions.
const SHAPE: usize = 4;
const MULTIPLICITY: usize = 5;
const SMALLEST_SCALE: usize = 6;
const FIRST_SCALE: usize = 9;
const HARDEST: usize = 10;

impl Analysis for Partons {
    fn name(&self) -> &str {
        Self::NAME
    }

    fn book(&self) -> Vec<Booking> {
        let low = ['₀', '₁', '₂', '₃', '₄', '₅', '₆'];
        let scale = |name: &str| {
            if self.hadronic { Booking::even(name, 25, 0.0, 2.5) } else { Booking::even(name, 18, 0.0, 1.8) }
        };
        let resolution = |n: usize| {
            let (n, m) = if self.hadronic { (n, n + 1) } else { (n + 2, n + 3) };
            let jets = format!("resolution, {n} to {m} jets");
            let index = format!("{}{}", low[n], low[m]);
            if self.hadronic {
                Booking::even(&format!("log10_sqrt_d{n}{m}"), 30, -0.5, 2.5)
                    .labelled(&format!("kT {jets}"), &format!("log₁₀(√d{index} / GeV)"))
            } else {
                Booking::even(&format!("log10_y{n}{m}"), 46, -5.0, -0.4)
                    .labelled(&format!("Durham {jets}"), &format!("log₁₀ y{index}"))
            }
        };
        let mut bookings: Vec<_> = (0..SHAPE).map(resolution).collect();
        let (shape, most) = if self.hadronic {
            let edges = stepped(0, &[(20, 2), (60, 4), (100, 10), (150, 25), (200, 50)]);
            (Booking::new("z_pt", edges).labelled("Transverse momentum of the colourless system", "pT / GeV"), 40)
        } else {
            (Booking::even("one_minus_thrust", 50, 0.0, 0.5).labelled("Thrust", "1 − T"), 30)
        };
        bookings.extend([
            shape,
            Booking::even("partons", most + 1, -0.5, f64::from(most) + 0.5).labelled("Parton multiplicity", "partons"),
        ]);
        bookings.extend((self.fewest()..self.fewest() + 3).map(|n| {
            scale(&format!("log10_tms_{n}"))
                .labelled(&format!("Smallest clustering scale, exactly {n} partons"), "log₁₀(√t / GeV)")
        }));
        bookings.push(scale("log10_first_scale").labelled("Scale of the first branching", "log₁₀(√t / GeV)"));
        bookings.extend(self.hadronic.then(|| {
            Booking::even("hardest_parton_pt", 40, 0.0, 1000.0)
                .labelled("Transverse momentum of the hardest parton", "pT / GeV")
        }));
        bookings
    }

    /// Fills the histograms for which the event has enough partons.
    fn analyse(&self, collision: &Collision, fills: &mut Fills) {
        // In a hadron collision, tops count with the colourless system.
        let is_colourless =
            |particle: &&FinalParticle| particle.is_colourless() || self.hadronic && particle.is_from_top;
        let coloured = || collision.particles.iter().filter(|particle| !is_colourless(particle));
        let momenta: Vec<_> = coloured().map(|particle| particle.momentum).collect();
        if self.hadronic {
            kt_resolutions(&momenta).into_iter().zip(0..SHAPE).for_each(|(d, n)| fills.fill(n, 0.5 * d.log10()));
            fills.fill(
                SHAPE,
                pt(sum(collision.particles.iter().filter(is_colourless).map(|particle| particle.momentum))),
            );
        } else {
            durham_resolutions(&momenta).into_iter().skip(1).zip(0..SHAPE).for_each(|(y, n)| fills.fill(n, y.log10()));
            fills.fill(SHAPE, one_minus_thrust(&momenta));
        }
        if let Some(t) = collision.first_scale {
            fills.fill(FIRST_SCALE, 0.5 * t.log10());
        }
        if !coloured().all(FinalParticle::is_parton) {
            return;
        }
        fills.fill(MULTIPLICITY, momenta.len() as f64);
        if let Some(hardest) = momenta.iter().copied().map(pt).reduce(f64::max).filter(|_| self.hadronic) {
            fills.fill(HARDEST, hardest);
        }
        if let Some(n) = momenta.len().checked_sub(self.fewest()).filter(|&n| n < 3) {
            let incoming =
                collision.incoming.iter().filter(|particle| particle.is_parton()).map(|p| (p.id, true, p.momentum));
            let t =
                smallest_pt_squared(&incoming.chain(coloured().map(|p| (p.id, false, p.momentum))).collect::<Vec<_>>());
            if t < f64::INFINITY {
                fills.fill(SMALLEST_SCALE + n, 0.5 * t.log10());
            }
        }
    }
}
