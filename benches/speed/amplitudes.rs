//! Single matrix elements.

use std::time::Instant;

use mops::library::{PpTt, PpW, PpZ};
use mops::{Process, Rambo, process};
use mops_core::run::engine::Variable;
use mops_core::setup::context::Setup;
use mops_core::setup::physics::{Physics, Precision};
use mops_core::setup::point::Point;
use mops_core::tables::Tables;

process! { EeZ: e+ e- -> Z -> q qbar + up to 4 j }
process! { PairOfW: p p -> W+ W- + up to 2 j }
process! { PairOfPhotons: p p -> a a + up to 2 j }

/// A channel, and the microseconds per point of MadGraph 2.6.5's standalone Fortran (`gfortran -O3 -march=native
/// -ffast-math`, AVX2, vanishing helicities dropped) on a core where Pythia's default shower took [`PYTHIA_BESIDE`].
type Timed = (fn() -> &'static Tables, [i32; 2], &'static [i32], f64);

const MADGRAPH: [Timed; 14] = [
    (EeZ::tables, [-11, 11], &[2, -2, 21], 1.9),
    (EeZ::tables, [-11, 11], &[2, -2, 21, 21], 9.5),
    (EeZ::tables, [-11, 11], &[2, -2, 21, 21, 21], 90.0),
    (EeZ::tables, [-11, 11], &[2, -2, 1, -1, 21], 26.0),
    (EeZ::tables, [-11, 11], &[2, -2, 21, 21, 21, 21], 946.0),
    (PpZ::tables, [2, -2], &[-11, 11, 21], 2.4),
    (PpZ::tables, [2, -2], &[-11, 11, 21, 21], 13.0),
    (PpZ::tables, [2, -2], &[-11, 11, 21, 21, 21], 126.0),
    (PpZ::tables, [21, 21], &[-11, 11, 2, -2, 21], 132.0),
    (PpW::tables, [2, -1], &[-11, 12, 21, 21, 21], 20.0),
    (PairOfW::tables, [2, -2], &[24, -24, 21, 21], 63.0 * OTHER_CORE),
    (PairOfPhotons::tables, [2, -2], &[22, 22, 21, 21], 31.0 * OTHER_CORE),
    (PpTt::tables, [21, 21], &[6, -6, 21], 19.0 * OTHER_CORE),
    (PpTt::tables, [21, 21], &[6, -6, 21, 21], 235.0 * OTHER_CORE),
];

/// The last channels were timed on a core where `u ū → e⁺e⁻ g g g` took 92 µs, and not 126.
const OTHER_CORE: f64 = 126.0 / 92.0;
const PYTHIA_BESIDE: f64 = 31.2;

const ENERGY: f64 = 91.188;
const POINTS: u32 = 20;
const TIMES: u32 = 300;
const ROUNDS: usize = 61;

/// The time of a matrix element, over flat points. Points that are redone in a wider type count with that time.
fn microseconds((tables, incoming, outgoing, _): Timed, precision: Precision) -> f64 {
    let physics = Physics::defaults(tables()).with(|own| own.method.precision = precision);
    let engine = (Variable::built_in()[0].engine)(Setup::new(tables(), &physics, None));
    let w_mass = physics.model.z_mass * (1.0 - physics.model.weak_mixing()).sqrt();
    let start = Instant::now();
    for momenta in Rambo::new(ENERGY, outgoing.len(), 1).unwrap().take(POINTS as usize) {
        // A W or a top keeps its three-momentum, and the beams make up for its mass.
        let on_shell = |([energy, x, y, z], id): ([f64; 4], &i32)| {
            let mass = match id.abs() {
                6 => physics.model.top_mass,
                24 => w_mass,
                _ => 0.0,
            };
            [energy.hypot(mass), x, y, z]
        };
        let momenta: Vec<_> = momenta.into_iter().zip(outgoing).map(on_shell).collect();
        let energy = momenta.iter().map(|p| p[0]).sum::<f64>() / 2.0;
        let momenta = [&[[energy, 0.0, 0.0, energy], [energy, 0.0, 0.0, -energy]], &momenta[..]].concat();
        engine
            .repeat(&Point { incoming: incoming.into(), outgoing: outgoing.into(), momenta, colours: None }, TIMES)
            .unwrap();
    }
    1e6 * start.elapsed().as_secs_f64() / f64::from(POINTS * TIMES)
}

/// Each round goes through the peer and all channels, so that no slow spell has one to itself. The peer and `f64` count
/// with their best round. The two types run back to back, and count with the median of their ratio.
pub fn against_madgraph() {
    let mut scale = f64::INFINITY;
    let mut times = MADGRAPH.map(|_| Vec::new());
    for _ in 0..ROUNDS {
        scale = scale.min(crate::peer("ee-z", "simple") / PYTHIA_BESIDE);
        for (channel, times) in MADGRAPH.into_iter().zip(&mut times) {
            times.push([Precision::Double, Precision::Single].map(|precision| microseconds(channel, precision)));
        }
    }
    for ((_, incoming, outgoing, madgraph), times) in MADGRAPH.into_iter().zip(times) {
        let best = times.iter().map(|[double, _]| *double).fold(f64::INFINITY, f64::min);
        let mut gains: Vec<_> = times.iter().map(|[double, single]| double / single).collect();
        gains.sort_by(f64::total_cmp);
        let ratio = scale * madgraph / best;
        let [low, gain, high] = [1, 2, 3].map(|quarter| gains[quarter * ROUNDS / 4]);
        print!("{incoming:?} → {outgoing:?}: {best:.2} µs, {ratio:.1} times as fast as MadGraph; ");
        println!("f32 gives {gain:.2} more (quartiles {low:.2} and {high:.2})");
    }
}
