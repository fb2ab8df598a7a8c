//! The histograms that every run with top quarks has.

use mops_core::state::leptons::is_charged_lepton;

use super::observables::{delta_phi, mass, pt, sum};
use super::{Analysis, Booking, Collision, Fills, anti_kt_jets};

/// The radius of the anti-kT jets, and the transverse momentum in GeV above which they count.
const JET_RADIUS: f64 = 0.4;
const JET_PT: f64 = 30.0;

/// The indices of the histograms.
const TOP_PT: usize = 0;
const PAIR_MASS: usize = 1;
const PAIR_PT: usize = 2;
const JETS: usize = 3;
const FIRST_JET_PT: usize = 4;
const LEPTON_AZIMUTH: usize = 6;

/// The tops of an event, and the jets beside them. In a hadronised event the b jets count too.
pub(super) struct Tops;

impl Analysis for Tops {
    fn name(&self) -> &'static str {
        "TOPS"
    }

    fn book(&self) -> Vec<Booking> {
        let jet = |name, title| Booking::even(name, 25, JET_PT, JET_PT + 500.0).labelled(title, "pT / GeV");
        vec![
            Booking::even("top_pt", 40, 0.0, 800.0).labelled("Transverse momentum of a top or an antitop", "pT / GeV"),
            Booking::even("pair_mass", 48, 300.0, 1500.0).labelled("Mass of the top pair", "m / GeV"),
            Booking::even("pair_pt", 50, 0.0, 500.0).labelled("Transverse momentum of the top pair", "pT / GeV"),
            Booking::even("jets", 11, -0.5, 10.5).labelled("Anti-kT jets above 30 GeV", "jets"),
            jet("jet1_pt", "Transverse momentum of the hardest jet"),
            jet("jet2_pt", "Transverse momentum of the second jet"),
            Booking::even("lepton_dphi", 10, 0.0, 1.0).labelled("Azimuth between two charged leptons", "Δφ / π"),
        ]
    }

    /// `top_pt` has the mean over the tops. The pair's histograms need just two, and `lepton_dphi` just two leptons.
    fn analyse(&self, collision: &Collision, fills: &mut Fills) {
        for &top in &collision.tops {
            fills.fill_times(TOP_PT, pt(top), (collision.tops.len() as f64).recip());
        }
        if let [first, second] = collision.tops[..] {
            let pair = sum([first, second]);
            fills.fill(PAIR_MASS, mass(pair));
            fills.fill(PAIR_PT, pt(pair));
        }
        let others = collision.particles.iter().filter(|particle| !particle.is_from_top && !particle.is_colourless());
        let jets = anti_kt_jets(&others.map(|particle| particle.momentum).collect::<Vec<_>>(), JET_RADIUS, JET_PT);
        fills.fill(JETS, jets.len() as f64);
        for (histogram, jet) in (FIRST_JET_PT..LEPTON_AZIMUTH).zip(jets) {
            fills.fill(histogram, pt(jet));
        }
        let leptons = collision.particles.iter().filter(|p| p.is_prompt && is_charged_lepton(p.id));
        if let [first, second] = leptons.collect::<Vec<_>>()[..] {
            fills.fill(LEPTON_AZIMUTH, delta_phi(first.momentum, second.momentum) / std::f64::consts::PI);
        }
    }
}
