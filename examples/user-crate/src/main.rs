//! A generator of one's own: one process, with an evolution variable and an analysis that mops lacks.

use std::process::ExitCode;

use mops::analysis::{Analysis, Booking, Collision, Fills};
use mops::{EvolutionVariable, process};

process! {
    #[process(name = "lep-jets")]
    LepJets: e+ e- -> Z -> q qbar + up to 3 j
}

/// The harmonic mean of the gluon's two invariants, `2 s_ij s_jk/(s_ij + s_jk)`: a virtuality with no crease where
/// they are equal.
struct HarmonicMass;

impl EvolutionVariable for HarmonicMass {
    const NAME: &str = "harmonic";
    const QUADRATIC: bool = false;
    const BOUND: f64 = 2.0;

    fn emission(x: f64, y: f64) -> f64 {
        2.0 * x * y / (x + y)
    }

    /// What an emission has where the pair is collinear.
    fn splitting(_: f64) -> f64 {
        2.0
    }
}

/// The energy of the third hardest parton or hadron.
struct Third;

impl Analysis for Third {
    fn name(&self) -> &'static str {
        "THIRD"
    }

    fn book(&self) -> Vec<Booking> {
        vec![Booking::even("energy", 31, 0.0, 31.0).labelled("The third hardest particle", "E / GeV")]
    }

    fn analyse(&self, collision: &Collision, fills: &mut Fills) {
        let mut energies: Vec<f64> = collision.particles.iter().map(|particle| particle.momentum[0]).collect();
        energies.sort_by(|a, b| b.total_cmp(a));
        if let Some(&third) = energies.get(2) {
            fills.fill(0, third);
        }
    }
}

fn main() -> ExitCode {
    mops::cli::Program::of::<LepJets>().ordered_in::<HarmonicMass>().with_analysis(Third).run()
}

#[cfg(test)]
mops::test_process!(properties: LepJets, HarmonicMass);
