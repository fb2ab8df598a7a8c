//! QCD at the Z pole by ALEPH, Eur. Phys. J. C 35 (2004) 457.

use super::{Analysis, Booking, Collision, Fills, Normalisation, durham_resolutions, thrust};

/// The width of every bin in `ln y`. Ranges are given in that unit.
const BIN_WIDTH: f64 = 0.2;

/// The number and the range of the histograms of `−ln y_23` to `−ln y_56`.
const RESOLUTIONS: [(u32, [i32; 2]); 4] = [(157, [5, 54]), (165, [10, 57]), (173, [16, 60]), (180, [20, 65])];

/// The number and the range of the histograms for the fractions of events with 1 to 5 jets, and with more.
const FRACTIONS: [(u32, [i32; 2]); 6] =
    [(187, [-5, 0]), (195, [-50, 0]), (203, [-50, -6]), (211, [-50, -10]), (219, [-50, -17]), (227, [-50, -21])];

/// What Rivet calls this analysis up to version 3, and from version 4 on.
pub(crate) const NAMES: [&str; 2] = ["ALEPH_2004_S5765862", "ALEPH_2004_I636645"];

/// Thrust, Durham resolutions and jet fractions at 91.2 GeV.
pub(super) struct Qcd;

impl Analysis for Qcd {
    fn name(&self) -> &'static str {
        NAMES[0]
    }

    fn sqrt_s(&self) -> Option<f64> {
        Some(91.2)
    }

    fn book(&self) -> Vec<Booking> {
        let booking = |(id, [low, high]): (u32, [i32; 2])| {
            let edges: Vec<f64> = (low..=high).map(|edge| BIN_WIDTH * f64::from(edge)).collect();
            Booking::new(&format!("d{id}-x01-y01"), edges).normalised(Normalisation::PerEvent)
        };
        let thrust =
            Booking::even("d54-x01-y01", 42, 0.58, 1.0).labelled("Thrust", "T").normalised(Normalisation::UnitArea);
        let resolutions = RESOLUTIONS.map(booking).into_iter().zip(2..).map(|(booking, n)| {
            booking.labelled(&format!("Durham resolution, {n} to {} jets", n + 1), &format!("−ln y{n}{}", n + 1))
        });
        let fractions =
            FRACTIONS.map(booking).into_iter().zip(["1 jet", "2 jets", "3 jets", "4 jets", "5 jets", "6 jets or more"]);
        let fractions = fractions
            .map(|(booking, jets)| booking.labelled(&format!("Events with {jets}"), "ln y_cut").y_label("fraction"));
        [thrust].into_iter().chain(resolutions).chain(fractions).collect()
    }

    fn analyse(&self, collision: &Collision, fills: &mut Fills) {
        let momenta: Vec<_> = collision.particles.iter().map(|particle| particle.momentum).collect();
        // Two partons have T = 1, which belongs to the last bin.
        fills.fill(0, thrust(&momenta).min(1_f64.next_down()));
        let ln_y: Vec<f64> = durham_resolutions(&momenta).into_iter().take(5).map(f64::ln).collect();
        ln_y.iter().skip(1).zip(1..).for_each(|(ln_y, histogram)| fills.fill(histogram, -ln_y));
        // A fraction is the height of its bin, and is taken at the bin's centre: there the measured spectrum of y23
        // integrates to the measured fractions. Rivet 2.7.2 takes the lower edge.
        for edge in -50..0 {
            let ln_y_cut = BIN_WIDTH * (f64::from(edge) + 0.5);
            let more = ln_y.iter().filter(|&&ln_y| ln_y >= ln_y_cut).count();
            let [low, high] = FRACTIONS[more].1;
            if (low..high).contains(&edge) {
                fills.fill_times(1 + RESOLUTIONS.len() + more, ln_y_cut, BIN_WIDTH);
            }
        }
    }
}
