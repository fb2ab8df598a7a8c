//! A generator of one's own: one process, ordered in an evolution variable that mops lacks.

use std::process::ExitCode;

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

fn main() -> ExitCode {
    mops::cli::main_with::<LepJets, HarmonicMass>()
}

#[cfg(test)]
mops::test_process!(properties: LepJets, HarmonicMass);
