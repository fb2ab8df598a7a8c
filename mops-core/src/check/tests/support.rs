//! Processes, random states and statistics that the tests share.

use std::io::Read;
use std::ops::RangeInclusive;
use std::sync::{Arc, LazyLock};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::antenna::evolution::{EvolutionVariable, TransverseMomentum};
pub(super) use crate::antenna::recoil::Recoil;
use crate::check::kit::strategies::StateSampler;
pub(super) use crate::check::kit::strategies::{Choice, State, point};
use crate::history::Node;
use crate::kinematics::Momentum;
pub(super) use crate::model::pdf::Heavy;
use crate::model::pdf::{Grid, Pdf, Subgrid};
use crate::numeric::random::{Purpose, Random};
use crate::numeric::statistics::Estimate;
use crate::run::engine::{Engine, Variable};
use crate::setup::context::{Context, Setup};
use crate::setup::physics::{Physics, THRESHOLDS};
use crate::shower::scheme::Uncorrected;
use crate::state::{Colourless, Parton, System};
use crate::tables::{CrossedFlavour, Id, Tables};
use crate::{Process, process};

process! { pub TwoJets: e+ e- -> Z -> q qbar + up to 2 j }
process! { pub ThreeJets: e+ e- -> Z -> q qbar + up to 3 j }
process! { #[process(sqrt_s = 200)] pub FourJets: e+ e- -> Z/gamma -> q qbar + up to 4 j }
process! { pub Gluons: e+ e- -> Z -> q qbar + up to 3 g }
process! { pub Bottom: mu- mu+ -> Z -> b b~ + up to 3 j }
process! { #[process(mass_min = 66, mass_max = 116)] pub DrellYan: p p -> Z/gamma -> e+ e- + up to 3 j }
process! { pub Charged: p pbar -> W -> mu vm + up to 3 j }
process! { pub Higgs: p p -> H + up to 3 j }
process! { pub ZJet: p p -> Z j + up to 2 j }

pub const Z_MASS: f64 = 91.188;

pub type Pt = TransverseMomentum;

/// The default set of the `mops` package, which has one subgrid of 14 flavours from t̄ on.
pub static NNPDF: LazyLock<Arc<dyn Pdf>> = LazyLock::new(|| {
    let mut text = String::new();
    let packed = include_bytes!("../../../../src/pdf/NNPDF23_lo_as_0130_qed_0000.dat.gz");
    flate2::read::GzDecoder::new(&packed[..]).read_to_string(&mut text).unwrap();
    let numbers = |line: &str| line.split_whitespace().map(|word| word.parse().unwrap()).collect();
    let lines: Vec<Vec<f64>> = text.split("---").nth(1).unwrap().trim().lines().map(numbers).collect();
    let rows = lines[3..].iter().map(|row| [1, 2, 3, 4, 5, 12, 6, 7, 8, 9, 10].map(|column| row[column])).collect();
    Arc::new(Grid::new(vec![Subgrid::new(&lines[0], &lines[1], rows).unwrap()], THRESHOLDS).unwrap())
});

pub static PLAIN: LazyLock<Uncorrected> = LazyLock::new(|| Uncorrected::new(&defaults::<TwoJets>()));

pub fn defaults<P: Process>() -> Physics {
    Physics::defaults(P::tables())
}

/// The settings of the paper's shower: local recoil, and massless quarks throughout.
pub fn as_in_the_paper<P: Process>() -> Physics {
    defaults::<P>().with(|own| {
        own.shower.recoil = Recoil::Local;
        own.shower.thresholds = false;
    })
}

pub fn setup(tables: &'static Tables, physics: &Physics) -> Setup {
    Setup::new(tables, physics, tables.hadronic.then(|| Arc::clone(&NNPDF)))
}

pub fn context<P: Process, E: EvolutionVariable>(physics: &Physics) -> Context<E> {
    Context::new(&setup(P::tables(), physics))
}

pub fn node<'a, E: EvolutionVariable>(context: &'a Context<E>, system: &System) -> Node<'a, f64, E> {
    context.history(system).expect("a state of the process")
}

pub fn random(number: u64) -> Random {
    Random::new(1, Purpose::Event, number)
}

/// A configuration that tries the same cases on every run.
pub fn cases(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

/// A Born state of a boson with this mass, whose outgoing pair points along the given angles.
pub fn born(tables: &Tables, flavours: &[CrossedFlavour], mass: f64, cos_theta: f64, phi: f64) -> System {
    let boson = Momentum::cylindrical(mass, 0.0, if tables.hadronic { 0.7 } else { 0.0 }, 0.0);
    let pair = boson.decay([0.0; 2], cos_theta, phi);
    let (momenta, colourless) = if tables.hadronic {
        (boson.light_cone_parts(), Colourless::new(0, &pair))
    } else {
        (pair, lepton_beams(mass))
    };
    System {
        partons: flavours.iter().zip(momenta).map(|(&(id, incoming), p)| Parton::massless(id, incoming, p)).collect(),
        colourless,
    }
}

/// Where a parton is. Incoming ones have the flavour of their antiparticle.
#[derive(Clone, Copy)]
pub enum At {
    Beam(usize),
    /// Transverse momentum, rapidity and azimuth.
    Jet(f64, f64, f64),
}

/// These partons in colour order, with a Z boson at rapidity 0.3 that balances them.
pub fn z_with(partons: &[(Id, At)]) -> System {
    let momentum =
        |at| if let At::Jet(pt, y, phi) = at { Momentum::cylindrical(0.0, pt, y, phi) } else { Momentum::default() };
    let jets = partons.iter().fold(Momentum::default(), |sum: Momentum, &(_, at)| sum + momentum(at));
    let [_, px, py, _] = jets.0;
    let boson = Momentum::cylindrical(Z_MASS, px.hypot(py), 0.3, py.atan2(px) + std::f64::consts::PI);
    let beams = (boson + jets).light_cone_parts();
    let [a, b] = boson.decay([0.0; 2], 0.4, 1.0);
    let parton = |&(id, at): &(Id, At)| match at {
        At::Beam(side) => Parton::massless(id, true, beams[side]),
        At::Jet(..) => Parton::outgoing(id, momentum(at)),
    };
    let colourless = Colourless::new(0, &[a, b]);
    System { partons: partons.iter().map(parton).collect(), colourless }
}

/// States with `x` and `y` down to about `e^lowest`, for each recoil and with thresholds on and off.
pub fn states_of(
    processes: &[&'static Tables],
    extra: &RangeInclusive<usize>,
    lowest: f64,
) -> impl Strategy<Value = State> + use<> {
    prop::strategy::Union::new(
        processes
            .iter()
            .flat_map(|tables| StateSampler::all(tables))
            .map(|sampler| sampler.states(extra.clone(), lowest)),
    )
}

/// The [`states_of`] a process of each kind, where it has that many partons.
pub fn states(extra: RangeInclusive<usize>, lowest: f64) -> impl Strategy<Value = State> {
    states_of(
        &[FourJets::tables(), DrellYan::tables(), Charged::tables(), Higgs::tables(), ZJet::tables()],
        &extra,
        lowest,
    )
}

pub fn engine<E: EvolutionVariable>(setup: Setup) -> Box<dyn Engine> {
    (Variable::of::<E>().engine)(setup)
}

/// A positron along +z and an electron, as colourless particles.
pub fn lepton_beams(sqrt_s: f64) -> Colourless {
    let [a, b] = Momentum::beams(sqrt_s).map(|p| p * -1.0);
    Colourless::new(0, &[a, b])
}

/// Asserts agreement within four standard errors, and that those are small enough to show a relative error of `power`.
#[track_caller]
pub fn assert_agree(found: Estimate, expected: Estimate, power: f64) {
    let tolerance = 4.0 * found.error.hypot(expected.error);
    assert!((found.value - expected.value).abs() < tolerance, "{found:?} is not {expected:?}");
    assert!(tolerance < power * expected.value.abs(), "{found:?} and {expected:?} cannot show an error of {power}");
}

pub fn exactly(value: f64) -> Estimate {
    Estimate { value, error: 0.0 }
}

/// The midpoint rule.
pub fn integral(from: f64, to: f64, steps: u32, integrand: impl Fn(f64) -> f64) -> f64 {
    let width = (to - from) / f64::from(steps);
    (0..steps).map(|step| integrand(from + (f64::from(step) + 0.5) * width)).sum::<f64>() * width
}
