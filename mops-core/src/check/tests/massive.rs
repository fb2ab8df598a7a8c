//! Massive quarks in the shower: their antenna functions, and the dead cone.

use std::f64::consts::PI;

use proptest::prelude::*;

use super::support::*;
use crate::antenna::functions::{AntennaFunction, Colour};
use crate::kinematics::Momentum;
use crate::model::C_F;
use crate::numeric::statistics::Moments;
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::state::{Parton, System};
use crate::tables::{Antenna, Tables};
use crate::{Process, process, test_process};

process! { pub TopPair: e+ e- -> t t~ + up to 1 j }
process! { TopsAndHiggs: p p -> t t~ H + up to 1 j }

/// Z decays to b quarks of 4.8 GeV.
struct MassiveBottom;

impl Process for MassiveBottom {
    type MaxExtra = typenum::U2;

    fn tables() -> &'static Tables {
        crate::tables_of("e+ e- -> Z -> b b~ + up to 2 j").unwrap().with_massive_bottom(true).unwrap()
    }
}

test_process!(tops_and_higgs: TopsAndHiggs);
test_process!(massive_bottom: MassiveBottom);

/// `e⁺e⁻ → t t̄` with the top along the given polar angle.
pub fn top_pair(sqrt_s: f64, cos_theta: f64) -> System {
    let mass = defaults::<TopPair>().model.top_mass;
    let pair = Momentum([sqrt_s, 0.0, 0.0, 0.0]).decay([mass; 2], cos_theta, 0.0);
    let partons = [6, -6].into_iter().zip(pair).map(|(id, p)| Parton { mass, ..Parton::outgoing(id, p) }).collect();
    System { partons, colourless: lepton_beams(sqrt_s) }
}

proptest! {
    #![proptest_config(cases(20_000))]

    /// So the massless overestimates hold. The masses go from 10⁻⁴ √s up to the threshold of a pair.
    #[test]
    fn mass_terms_leave_an_antenna_function_between_zero_and_the_massless_one(choice in Choice::any(-8.0), ln_mu in -18.0..-0.7_f64) {
        let mass = (ln_mu / 2.0).exp();
        let cases = [
            (Antenna::QQEmitFF, [mass, mass]),
            (Antenna::QQEmitFF, [0.0, 30.0 * mass]),
            (Antenna::QGEmitFF, [30.0 * mass, 0.0]),
            (Antenna::QQEmitIF, [0.0, 30.0 * mass]),
            (Antenna::GQEmitIF, [0.0, 30.0 * mass]),
        ];
        for (antenna, masses) in cases {
            let point = choice.point_with_masses(antenna.antenna_type(), 1.0, masses);
            let [massive, massless] =
                [point, point.with_masses([0.0; 2])].map(|point| antenna.function(Colour::ExactLimits, point));
            prop_assert!(point.is_allowed(antenna.antenna_type()));
            prop_assert!(massive > 0.0 && massive <= massless, "{antenna:?} at {point:?}");
        }
    }
}

/// A quark of the energy E radiates soft gluons at small angles as `(C_F αs/π) (dω/ω) θ² dθ²/(θ² + θ₀²)²`, with
/// `θ₀ = m/E`. The four ranges of θ/θ₀ have errors of 4, 1.4, 0.7 and 0.6 %. Without the mass terms the first would have
/// ten times as many gluons, and the last a quarter more.
#[test]
fn the_shower_has_a_dead_cone_at_the_angle_of_mass_over_energy() {
    const ENERGY: f64 = 10_000.0;
    const EDGES: [f64; 5] = [0.0, 0.5, 1.0, 2.0, 4.0];
    let soft = 0.001 * ENERGY..0.004 * ENERGY;
    let physics = defaults::<TopPair>().with(|own| own.alphas.running = false);
    let cone = physics.model.top_mass / ENERGY;
    let context = context::<TopPair, Pt>(&physics);
    let mut shower = Shower::new(&context, &*PLAIN);
    let born = top_pair(2.0 * ENERGY, 1.0);
    let mut event_weight = EventWeight::new(random(0));
    let mut counts = [Moments::default(); 4];
    for _ in 0..200_000 {
        // The Born goes on after each branching, so no Sudakov factor enters. t is ω² (θ² + θ₀²).
        let mut found = [0.0; 4];
        let mut from = (5.0 * soft.end * cone).powi(2);
        let to = (0.9 * soft.start * cone).powi(2);
        while let Some((t, branching)) = shower.next(&born, from.into(), to, &mut event_weight) {
            from = t;
            let gluon = branching.outcome(&born).partons[1].p;
            let angle = (gluon.pt() / gluon.energy()).asin() / cone;
            let range = EDGES.windows(2).position(|edges| (edges[0]..edges[1]).contains(&angle));
            range.filter(|_| soft.contains(&gluon.energy())).into_iter().for_each(|range| found[range] += 1.0);
        }
        counts.iter_mut().zip(found).for_each(|(count, found)| count.add(found));
    }
    let up_to = |angle: f64| (angle * angle).ln_1p() + (1.0 + angle * angle).recip();
    let per_pair = 2.0 * C_F * physics.alphas.mz / PI * (soft.end / soft.start).ln();
    for ((count, edges), power) in counts.iter().zip(EDGES.windows(2)).zip([0.2, 0.07, 0.04, 0.03]) {
        assert_agree(count.mean(), exactly(per_pair * (up_to(edges[1]) - up_to(edges[0]))), power);
    }
}
