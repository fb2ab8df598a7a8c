//! What the tests share.

use mops::{Generator, Process, Settings, process};
use mops_core::run::engine::{Engine, Variable};
use mops_core::setup::context::Setup;
use mops_core::setup::physics::Physics;

process! { pub FourMore: e+ e- -> Z -> q qbar + up to 4 j }

pub const W_MASS: f64 = 80.419_002_445_756_16;

pub fn generator<P: Process>(keys: &[(&str, &str)]) -> Generator {
    let mut settings = Settings::of::<P>();
    for (key, value) in [&[("warmup.points", "10000")], keys].concat() {
        settings.set(key, value).unwrap();
    }
    Generator::new(&settings, 1).unwrap()
}

/// For single points, at MadGraph's αs.
pub fn engine<P: Process>() -> Box<dyn Engine> {
    let physics = Physics::defaults(P::tables()).with(|own| own.alphas.mz = 0.118);
    (Variable::built_in()[0].engine)(Setup::new(P::tables(), &physics, None))
}
