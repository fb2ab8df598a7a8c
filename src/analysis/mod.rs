//! The parton-level observables that every run histograms.

mod histogram;
mod thrust;

use std::ops::AddAssign;

use mops_core::Event;
use mops_core::jets::{self, Durham, Kt};

pub(crate) use self::histogram::{Bin, Histogram};

fn even(bins: u32, low: f64, high: f64) -> Vec<f64> {
    (0..=bins).map(|edge| low + (high - low) * f64::from(edge) / f64::from(bins)).collect()
}

/// One observable's distribution.
#[derive(Clone, Debug)]
pub(crate) struct Distribution {
    /// The last part of its YODA path.
    pub name: &'static str,
    pub title: &'static str,
    pub label: &'static str,
    pub all: Histogram,
    /// The part of `all` from non-shower samples.
    pub non_shower: Histogram,
}

#[derive(Clone, Debug)]
pub(crate) struct PartonAnalysis {
    hadronic: bool,
    pub distributions: Vec<Distribution>,
    /// Values that were not finite, and so are in no bin.
    pub unbinned: u64,
}

impl PartonAnalysis {
    pub fn new(hadronic: bool) -> Self {
        let distribution = |(name, title, label, edges)| {
            let all = Histogram::new(edges);
            Distribution { name, title, label, non_shower: all.clone(), all }
        };
        let observables = if hadronic {
            let resolution = || even(30, -0.5, 2.5);
            let pt = [even(9, 0.0, 18.0), even(9, 20.0, 56.0), even(3, 60.0, 90.0), vec![100.0, 125.0, 150.0, 200.0]]
                .concat();
            vec![
                ("log10_sqrt_d01", "kT resolution, 0 to 1 jet", "log₁₀(√d₀₁ / GeV)", resolution()),
                ("log10_sqrt_d12", "kT resolution, 1 to 2 jets", "log₁₀(√d₁₂ / GeV)", resolution()),
                ("log10_sqrt_d23", "kT resolution, 2 to 3 jets", "log₁₀(√d₂₃ / GeV)", resolution()),
                ("log10_sqrt_d34", "kT resolution, 3 to 4 jets", "log₁₀(√d₃₄ / GeV)", resolution()),
                ("z_pt", "Transverse momentum of the boson", "pT / GeV", pt),
                ("partons", "Parton multiplicity", "partons", even(41, -0.5, 40.5)),
                ("hardest_parton_pt", "Transverse momentum of the hardest parton", "pT / GeV", even(40, 0.0, 1000.0)),
            ]
        } else {
            let resolution = || even(46, -5.0, -0.4);
            vec![
                ("log10_y23", "Durham resolution, 2 to 3 jets", "log₁₀ y₂₃", resolution()),
                ("log10_y34", "Durham resolution, 3 to 4 jets", "log₁₀ y₃₄", resolution()),
                ("log10_y45", "Durham resolution, 4 to 5 jets", "log₁₀ y₄₅", resolution()),
                ("log10_y56", "Durham resolution, 5 to 6 jets", "log₁₀ y₅₆", resolution()),
                ("one_minus_thrust", "Thrust", "1 − T", even(50, 0.0, 0.5)),
                ("partons", "Parton multiplicity", "partons", even(31, -0.5, 30.5)),
            ]
        };
        Self { hadronic, distributions: observables.into_iter().map(distribution).collect(), unbinned: 0 }
    }

    /// The observables, in the order of the distributions. An event with too few partons has no value for some.
    fn values(&self, event: &Event) -> [Option<f64>; 7] {
        let momenta: Vec<_> = event.partons.iter().map(|parton| parton.momentum).collect();
        let (resolutions, first, unit, power) = if self.hadronic {
            (jets::resolutions(Kt, &momenta), 0, 1.0, 0.5)
        } else {
            (jets::resolutions(Durham, &momenta), 2, momenta.iter().map(|p| p[0]).sum::<f64>().powi(2), 1.0)
        };
        let log = |n: usize| resolutions.get(first + n).map(|resolution| power * (resolution / unit).log10());
        let boson = |mu: usize| event.colourless.iter().map(|particle| particle.momentum[mu]).sum::<f64>();
        let shape = if self.hadronic { boson(1).hypot(boson(2)) } else { thrust::one_minus_thrust(&momenta) };
        let hardest = momenta.iter().map(|p| p[1] * p[1] + p[2] * p[2]).reduce(f64::max).map(f64::sqrt);
        [log(0), log(1), log(2), log(3), Some(shape), Some(momenta.len() as f64), hardest]
    }

    pub fn fill(&mut self, event: &Event) {
        let values = self.values(event);
        for (distribution, x) in self.distributions.iter_mut().zip(values) {
            let Some(x) = x else { continue };
            self.unbinned += u64::from(!distribution.all.fill(x, event.weight));
            if event.extra > 0 {
                distribution.non_shower.fill(x, event.weight);
            }
        }
    }

    pub fn scale(&mut self, factor: f64) {
        for distribution in &mut self.distributions {
            distribution.all.scale(factor);
            distribution.non_shower.scale(factor);
        }
    }
}

impl AddAssign<&Self> for PartonAnalysis {
    fn add_assign(&mut self, other: &Self) {
        self.unbinned += other.unbinned;
        for (distribution, more) in self.distributions.iter_mut().zip(&other.distributions) {
            distribution.all += &more.all;
            distribution.non_shower += &more.non_shower;
        }
    }
}

fn dot(a: [f64; 3], b: [f64; 3]) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
