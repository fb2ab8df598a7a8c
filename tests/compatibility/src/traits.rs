//! The traits of the core. Only macros could implement `Process` and `Library`, whose methods are hidden.

use mops::{EvolutionVariable, Library, Process, TransverseMomentum, Virtuality, typenum};

use crate::AutoTraits;

implements!(TransverseMomentum: AutoTraits + EvolutionVariable + mops_core::EvolutionVariable);
implements!(Virtuality: AutoTraits + EvolutionVariable + mops_core::EvolutionVariable);
const _: (TransverseMomentum, Virtuality) = (mops_core::TransverseMomentum, mops_core::Virtuality);

/// A variable with only the items that the trait had.
struct HarmonicMass;

impl EvolutionVariable for HarmonicMass {
    const NAME: &'static str = "harmonic";
    const QUADRATIC: bool = false;
    const BOUND: f64 = 2.0;

    fn emission(x: f64, y: f64) -> f64 {
        2.0 * x * y / (x + y)
    }

    fn splitting(_: f64) -> f64 {
        2.0
    }
}

fn evolution_variable<E: EvolutionVariable>(variable: E) -> impl Send + Sync + 'static {
    let _: (&'static str, bool, f64) = (E::NAME, E::QUADRATIC, E::BOUND);
    let _: fn(f64, f64) -> f64 = E::emission;
    let _: fn(f64) -> f64 = E::splitting;
    variable
}

fn a_process_is_a_library<P: Process>(process: P) -> impl Library + mops_core::Library + mops_core::Process {
    let _: usize = <P::MaxExtra as typenum::Unsigned>::USIZE;
    let _: usize = <P::MaxExtra as mops_core::typenum::Unsigned>::USIZE;
    process
}
