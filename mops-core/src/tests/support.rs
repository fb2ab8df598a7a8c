//! Processes, random states and statistics that the tests share.

use std::io::Read;
use std::ops::RangeInclusive;
use std::sync::{Arc, LazyLock};

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::branching::{Branching, Site};
use crate::context::{Context, Setup};
use crate::evolution::{EvolutionVariable, TransverseMomentum};
use crate::history::Node;
use crate::kinematics::{Invariants, Momentum};
use crate::pdf::{Grid, Pdf, Subgrid};
use crate::physics::{Physics, THRESHOLDS};
use crate::random::{Purpose, Random};
use crate::state::{Colourless, Parton, System};
use crate::statistics::Estimate;
use crate::tables::{Letter, Sector, Tables};
use crate::{Process, process};

process! { pub TwoJets: e+ e- -> Z -> q qbar + up to 2 j }
process! { pub ThreeJets: e+ e- -> Z -> q qbar + up to 3 j }
process! { #[process(sqrt_s = 200)] pub FourJets: e+ e- -> Z/gamma -> q qbar + up to 4 j }
process! { pub Gluons: e+ e- -> Z -> q qbar + up to 3 g }
process! { pub Bottom: mu- mu+ -> Z -> b b~ + up to 3 j }
process! { #[process(mass_min = 66, mass_max = 116)] pub DrellYan: p p -> Z/gamma -> e+ e- + up to 3 j }
process! { pub Charged: p pbar -> W -> mu vm + up to 3 j }
process! { pub Higgs: p p -> H + up to 3 j }

pub type Pt = TransverseMomentum;

/// The default set of the `mops` package, which has one subgrid of 14 flavours from t̄ on.
pub static NNPDF: LazyLock<Arc<dyn Pdf>> = LazyLock::new(|| {
    let mut text = String::new();
    let packed = include_bytes!("../../../src/pdf/NNPDF23_lo_as_0130_qed_0000.dat.gz");
    flate2::read::GzDecoder::new(&packed[..]).read_to_string(&mut text).unwrap();
    let numbers = |line: &str| line.split_whitespace().map(|word| word.parse().unwrap()).collect();
    let lines: Vec<Vec<f64>> = text.split("---").nth(1).unwrap().trim().lines().map(numbers).collect();
    let rows = lines[3..].iter().map(|row| [1, 2, 3, 4, 5, 12, 6, 7, 8, 9, 10].map(|column| row[column])).collect();
    Arc::new(Grid::new(vec![Subgrid::new(&lines[0], &lines[1], rows).unwrap()], THRESHOLDS).unwrap())
});

pub fn defaults<P: Process>() -> Physics {
    Physics::defaults(P::tables())
}

pub fn setup(tables: &'static Tables, physics: &Physics) -> Setup {
    Setup::new(tables, physics, tables.hadronic.then(|| Arc::clone(&NNPDF)))
}

pub fn context<P: Process, E: EvolutionVariable>(physics: &Physics) -> Context<f64, E> {
    Context::new(&setup(P::tables(), physics))
}

pub fn node<'a, E: EvolutionVariable>(context: &'a Context<f64, E>, system: &System<f64>) -> Node<'a, f64, E> {
    context.history(system).expect("a state of the process")
}

pub fn random(number: u64) -> Random {
    Random::new(1, Purpose::Event, number)
}

/// The same cases on every run.
pub fn cases(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() }
}

/// A Born state with this mass, whose outgoing pair points along the given angles.
pub fn born(tables: &Tables, letters: &[Letter], mass: f64, cos_theta: f64, phi: f64) -> System<f64> {
    let boson = Momentum::cylindrical(mass, 0.0, if tables.hadronic { 0.7 } else { 0.0 }, 0.0);
    let (along, across) = (boson.light_cone_parts(), boson.decay(cos_theta, phi));
    let (momenta, colourless) = match (tables.hadronic, tables.is_scalar()) {
        (false, _) => (across, tables.lepton_beams(along)),
        (true, false) => (along, Colourless { species: 0, momenta: across }),
        (true, true) => (along, Colourless { species: 0, momenta: [boson, Momentum::default()] }),
    };
    System {
        partons: letters.iter().zip(momenta).map(|(&(id, incoming), p)| Parton { id, incoming, p }).collect(),
        colourless,
    }
}

/// The free choices in one branching.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub site: Index,
    pub flavour: Index,
    pub x: f64,
    pub y: f64,
    pub phi: f64,
}

impl Choice {
    /// With `x/w` and `y/w` anywhere in `e^lowest` to `e^2`.
    pub fn any(lowest: f64) -> impl Strategy<Value = Self> {
        (any::<[Index; 2]>(), lowest..2.0, lowest..2.0, 0.0..std::f64::consts::TAU).prop_map(
            |([site, flavour], a, b, phi)| {
                let sum = 1.0 + a.exp() + b.exp();
                Self { site, flavour, x: a.exp() / sum, y: b.exp() / sum, phi }
            },
        )
    }

    /// Any site, or else one for an emission.
    pub fn site(&self, system: &System<f64>, any: bool) -> Site {
        *self.site.get(&Site::all(system, true).filter(|site| any || site.antenna.1.is_emission()).collect::<Vec<_>>())
    }

    pub fn at(&self, site: Site, system: &System<f64>) -> (Invariants<f64>, Branching<f64>) {
        let [a, b] = site.momenta(&system.partons);
        let point = point(site.antenna.0, a.invariant(b), self.x, self.y);
        (point, site.branch(&system.partons, point, self.phi, *self.flavour.get(site.flavours(&system.partons))))
    }

    pub fn outcome(&self, system: &System<f64>, any: bool) -> System<f64> {
        self.at(self.site(system, any), system).1.outcome(system)
    }
}

pub fn point(sector: Sector, s: f64, x: f64, y: f64) -> Invariants<f64> {
    Invariants { s, x, y, z: [1.0, 1.0 - y, 1.0 - x - y][sector as usize] }
}

/// A state of a process.
#[derive(Clone)]
pub struct Case {
    pub tables: &'static Tables,
    pub system: System<f64>,
}

impl std::fmt::Debug for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}: {:?}", self.tables.spec, self.system)
    }
}

impl Case {
    /// With no densities, which histories do not need.
    pub fn context<E: EvolutionVariable>(&self, change: impl Fn(Physics) -> Physics) -> Context<f64, E> {
        Context::new(&Setup::new(self.tables, &change(Physics::defaults(self.tables)), None))
    }
}

/// States from a Born and unordered branchings of any kind, or only emissions, with `x` and `y` down to about `e^lowest`.
pub fn states_of(
    processes: Vec<&'static Tables>,
    extra: RangeInclusive<usize>,
    lowest: f64,
    any_kind: bool,
) -> impl Strategy<Value = Case> {
    (any::<[Index; 2]>(), -1.0..1.0, 0.0..6.0, prop::collection::vec(Choice::any(lowest), extra)).prop_map(
        move |([process, flavour], cos_theta, phi, choices)| {
            let tables = *process.get(&processes);
            let borns: Vec<_> = tables.index.iter().filter(|(letters, _)| letters.len() == 2).collect();
            let born =
                born(tables, flavour.get(&borns).0, tables.sqrt_s.unwrap_or(tables.resonance().0), cos_theta, phi);
            let choices = choices.iter().take(tables.max_extra);
            Case { tables, system: choices.fold(born, |system, choice| choice.outcome(&system, any_kind)) }
        },
    )
}

/// The same of a process of each kind, where it has that many partons.
pub fn states(extra: RangeInclusive<usize>, lowest: f64, any_kind: bool) -> impl Strategy<Value = Case> {
    states_of(vec![FourJets::tables(), DrellYan::tables(), Charged::tables(), Higgs::tables()], extra, lowest, any_kind)
}

/// Those that can branch once more and stay in the process.
pub fn parents(lowest: f64) -> impl Strategy<Value = Case> {
    prop_oneof![5 => states(0..=2, lowest, true), 1 => states_of(vec![FourJets::tables()], 3..=3, lowest, true)]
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
