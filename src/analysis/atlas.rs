//! Drell–Yan measurements of ATLAS at 7 TeV.

use super::observables::{delta_r, pt};
use super::z_boson::{FLAVOURS, Selection};
use super::{Analysis, Booking, Collision, Fills, Normalisation, stepped};

/// Z + jets, JHEP 07 (2013) 032, in the combined lepton channel.
pub(super) struct ZJets;

impl Analysis for ZJets {
    fn name(&self) -> &'static str {
        "ATLAS_2013_I1230812"
    }

    fn sqrt_s(&self) -> Option<f64> {
        Some(7000.0)
    }

    fn book(&self) -> Vec<Booking> {
        let leading = stepped(30, &[(40, 5), (80, 10), (220, 20), (400, 30), (550, 50), (700, 150)]);
        let jets = stepped(30, &[(200, 10), (400, 20), (440, 40), (500, 60), (650, 150), (1000, 350)]);
        let all = stepped(70, &[(200, 10), (500, 20), (530, 30), (590, 60), (680, 90), (800, 120), (1000, 200)]);
        let bookings = [
            Booking::even("d01-x01-y01", 8, -0.5, 7.5).labelled("Z + at least N jets", "N").y_label("σ / pb"),
            Booking::new("d09-x01-y01", leading).labelled("Transverse momentum of the leading jet", "pT / GeV"),
            Booking::even("d15-x01-y01", 12, 0.0, 480.0)
                .labelled("Transverse momentum of the Z, with a jet", "pT / GeV"),
            Booking::new("d27-x01-y01", all).labelled("Scalar pT sum of jets and leptons", "HT / GeV"),
            Booking::new("d28-x01-y01", jets).labelled("Scalar pT sum of jets", "ST / GeV"),
        ];
        bookings.map(|booking| booking.normalised(Normalisation::PerFlavour)).into()
    }

    fn analyse(&self, collision: &Collision, fills: &mut Fills) {
        let selection = Selection { mass: [66.0, 116.0], lepton_eta: f64::INFINITY, particle_eta: 2.5, dressed: true };
        let Some(z) = selection.only(collision).filter(|z| delta_r(z.leptons[0].bare, z.leptons[1].bare) >= 0.2) else {
            return;
        };
        fills.flavour(z.leptons[0].id);
        let mut jets = z.jets(collision, |index, _| !z.has(index), [0.4, 30.0, 0.5]);
        jets.retain(|jet| (jet[3] / jet[0]).atanh().abs() < 4.4);
        (0..=jets.len()).for_each(|count| fills.fill(0, count as f64));
        if let Some(&leading) = jets.first() {
            let sum: f64 = jets.iter().copied().map(pt).sum();
            // Rivet 2.7.2 adds the leptons to H_T without their photons.
            let values =
                [pt(leading), pt(z.momentum), sum + z.leptons.iter().map(|lepton| pt(lepton.bare)).sum::<f64>(), sum];
            values.into_iter().zip(1..).for_each(|(value, histogram)| fills.fill(histogram, value));
        }
    }
}

/// The transverse momentum of the Z, JHEP 09 (2014) 145.
pub(super) struct ZPt;

/// The channels of [`ZPt`]: whether the leptons are dressed, and their PDG code.
fn channels() -> impl Iterator<Item = (bool, u32)> {
    [true, false].into_iter().flat_map(|dressed| FLAVOURS.map(|flavour| (dressed, flavour)))
}

impl Analysis for ZPt {
    fn name(&self) -> &'static str {
        "ATLAS_2014_I1300647"
    }

    fn sqrt_s(&self) -> Option<f64> {
        Some(7000.0)
    }

    fn book(&self) -> Vec<Booking> {
        let edges = stepped(0, &[(18, 2), (54, 4), (60, 6), (80, 10), (100, 20), (200, 50), (300, 100), (800, 500)]);
        let booking = |(dressed, flavour)| {
            let (x, kind) = if dressed { (1, "dressed") } else { (2, "bare") };
            let (y, leptons) = if flavour == 11 { (1, "electrons") } else { (2, "muons") };
            Booking::new(&format!("d01-x0{x}-y0{y}"), edges.clone())
                .labelled(&format!("Transverse momentum of the Z, {kind} {leptons}"), "pT / GeV")
                .normalised(Normalisation::UnitArea)
        };
        channels().map(booking).collect()
    }

    fn analyse(&self, collision: &Collision, fills: &mut Fills) {
        for (histogram, (dressed, flavour)) in channels().enumerate() {
            let selection = Selection { mass: [66.0, 116.0], lepton_eta: 2.4, particle_eta: f64::INFINITY, dressed };
            selection.find(collision, flavour).into_iter().for_each(|z| fills.fill(histogram, pt(z.momentum)));
        }
    }
}
