//! Drell–Yan measurements of CMS at 7 TeV.

use std::f64::consts::PI;

use super::observables::{delta_phi, eta, pt};
use super::z_boson::{Selection, is_visible};
use super::{Analysis, Booking, Collision, Fills, Normalisation, stepped};

const SELECTION: Selection =
    Selection { mass: [71.0, 111.0], lepton_eta: 2.4, particle_eta: f64::INFINITY, dressed: true };

/// Z + jets, Phys. Rev. D 91 (2015) 052008.
pub(super) struct ZJets;

impl Analysis for ZJets {
    fn name(&self) -> &'static str {
        "CMS_2015_I1310737"
    }

    fn sqrt_s(&self) -> Option<f64> {
        Some(7000.0)
    }

    fn book(&self) -> Vec<Booking> {
        let leading = stepped(30, &[(250, 20), (310, 30), (350, 40), (400, 50), (500, 100), (700, 200)]);
        let count = |name, title| Booking::even(name, 6, 0.5, 6.5).labelled(title, "N").y_label("σ / pb");
        let first = [
            count("d01-x01-y01", "Z + exactly N jets"),
            count("d02-x01-y01", "Z + at least N jets"),
            Booking::new("d03-x01-y01", leading).labelled("Transverse momentum of the leading jet", "pT / GeV"),
        ];
        let sums = [(710, 40), (710, 50), (790, 50), (720, 60)].into_iter().zip(1..).map(|(run, jets)| {
            Booking::new(&format!("d1{jets}-x01-y01"), stepped(30 * jets, &[run]))
                .labelled(&format!("Scalar pT sum of jets, at least {jets}"), "HT / GeV")
        });
        first.into_iter().chain(sums).map(|booking| booking.normalised(Normalisation::PerFlavour)).collect()
    }

    fn analyse(&self, collision: &Collision, fills: &mut Fills) {
        let Some(z) = SELECTION.only(collision) else { return };
        fills.flavour(z.leptons[0].id);
        let mut jets = z.jets(collision, |index, particle| is_visible(particle) && !z.has(index), [0.5, 30.0, 0.5]);
        jets.retain(|&jet| eta(jet).abs() < 2.4);
        let Some(&leading) = jets.first() else { return };
        fills.fill(0, jets.len() as f64);
        fills.fill(2, pt(leading));
        for count in 1..=jets.len() {
            fills.fill(1, count as f64);
            if count <= 4 {
                fills.fill(2 + count, jets.iter().copied().map(pt).sum());
            }
        }
    }
}

/// Azimuthal correlations in Z + jets, arXiv:1301.1646.
pub(super) struct Azimuth;

impl Analysis for Azimuth {
    fn name(&self) -> &'static str {
        "CMS_2013_I1209721"
    }

    fn sqrt_s(&self) -> Option<f64> {
        Some(7000.0)
    }

    fn book(&self) -> Vec<Booking> {
        // The published bins end just above π, where a Z and one jet lie.
        let booking = |(id, jets)| {
            Booking::even(&format!("d0{id}-x01-y01"), 30, 0.0, (PI * 1e4).ceil() / 1e4)
                .labelled(&format!("Δφ of the Z and the leading jet, at least {jets}"), "Δφ / rad")
                .normalised(Normalisation::UnitArea)
        };
        [(1, "1 jet"), (2, "2 jets"), (4, "3 jets")].map(booking).into()
    }

    fn analyse(&self, collision: &Collision, fills: &mut Fills) {
        let selection = Selection { particle_eta: 5.0, ..SELECTION };
        let Some(z) = selection.find(collision, 13).or_else(|| selection.find(collision, 11)) else { return };
        let mut jets = z.jets(
            collision,
            |_, particle| is_visible(particle) && eta(particle.momentum).abs() < 5.0,
            [0.5, 50.0, 0.4],
        );
        jets.retain(|&jet| eta(jet).abs() < 2.5);
        (0..jets.len().min(3)).for_each(|histogram| fills.fill(histogram, delta_phi(z.momentum, jets[0])));
    }
}
