//! The parton-level observables that every run histograms.

mod durham;
mod histogram;
mod thrust;

use std::ops::AddAssign;

use mops_core::Event;

pub(crate) use self::histogram::{Bin, Histogram};

const RESOLUTION_BINS: (usize, f64, f64) = (46, -5.0, -0.4);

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
    pub distributions: [Distribution; 6],
    /// Values that were not finite, and so are in no bin.
    pub unbinned: u64,
}

impl PartonAnalysis {
    pub fn new() -> Self {
        let distribution = |name, title, label, binning| {
            let all = Histogram::new(binning);
            Distribution { name, title, label, non_shower: all.clone(), all }
        };
        let distributions = [
            distribution("log10_y23", "Durham resolution, 2 to 3 jets", "log₁₀ y₂₃", RESOLUTION_BINS),
            distribution("log10_y34", "Durham resolution, 3 to 4 jets", "log₁₀ y₃₄", RESOLUTION_BINS),
            distribution("log10_y45", "Durham resolution, 4 to 5 jets", "log₁₀ y₄₅", RESOLUTION_BINS),
            distribution("log10_y56", "Durham resolution, 5 to 6 jets", "log₁₀ y₅₆", RESOLUTION_BINS),
            distribution("one_minus_thrust", "Thrust", "1 − T", (50, 0.0, 0.5)),
            distribution("partons", "Parton multiplicity", "partons", (31, -0.5, 30.5)),
        ];
        Self { distributions, unbinned: 0 }
    }

    /// An event with too few partons for a resolution has no entry in its histogram.
    pub fn fill(&mut self, event: &Event) {
        let momenta: Vec<_> = event.partons.iter().map(|parton| parton.momentum).collect();
        let resolutions = durham::resolutions(&momenta);
        let log_y = |n: usize| resolutions.get(n).map(|y| y.log10());
        let values = [
            log_y(0),
            log_y(1),
            log_y(2),
            log_y(3),
            Some(thrust::one_minus_thrust(&momenta)),
            Some(momenta.len() as f64),
        ];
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
