//! The enhanced kicks, against those that the shower itself makes.

use super::support::*;
use crate::antenna::branching::Branching;
use crate::antenna::evolution::{EvolutionVariable, Virtuality};
use crate::numeric::statistics::Moments;
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::kicks::Kicks;
use crate::shower::scheme::{Mops, Scheme};
use crate::tables::GLUON;

const KICKS: Kicks = Kicks { top: 400.0, least: 1000.0 };
const LOWEST: f64 = 25.0;

/// Compares the rates at which a state, if it never changed, would have kicks: by gluon emission, and by all other branchings.
fn assert_rates_agree<E: EvolutionVariable>(scheme: &dyn Scheme<E>, sequences: u64, powers: [f64; 2]) {
    let context = context::<DrellYan, E>(&defaults::<DrellYan>());
    let system = z_with(&[
        (2, At::Jet(60.0, 1.0, 0.0)),
        (GLUON, At::Beam(1)),
        (GLUON, At::Jet(30.0, -1.0, 2.0)),
        (-2, At::Beam(0)),
    ]);
    let mut shower = Shower::new(&context, scheme);
    let mut event_weight = EventWeight::new(random(0));
    let kind = |branching: &Branching| usize::from(!branching.brancher.antenna.kind().is_emission());
    let [mut plain, mut enhanced] = [[Moments::default(); 2]; 2];
    for _ in 0..sequences {
        let mut counts = [0.0; 2];
        let mut from = KICKS.top;
        while let Some((t, branching)) = shower.next(&system, from.into(), LOWEST, &mut event_weight) {
            counts[kind(&branching)] += f64::from(KICKS.contain(t, &branching));
            from = t;
        }
        plain.iter_mut().zip(counts).for_each(|(sum, count)| sum.add(count));

        let mut weights = [0.0; 2];
        let mut from = KICKS.top;
        while let Some(kick) = shower.next_kick(&system, KICKS, [from, LOWEST], 20.0, &mut event_weight) {
            weights[kind(&kick.branching)] += kick.enhancement.recip();
            from = kick.t;
        }
        enhanced.iter_mut().zip(weights).for_each(|(sum, weight)| sum.add(weight));
    }
    for ((enhanced, plain), power) in enhanced.into_iter().zip(plain).zip(powers) {
        assert_agree(enhanced.mean(), plain.mean(), power);
    }
}

#[test]
fn enhanced_kicks_have_the_rate_of_the_plain_shower() {
    assert_rates_agree::<Pt>(&*PLAIN, 200_000, [0.1, 0.1]);
    assert_rates_agree::<Virtuality>(&*PLAIN, 200_000, [0.2, 0.2]);
}

#[test]
#[ignore = "validation"]
fn enhanced_kicks_have_the_rate_of_the_corrected_shower() {
    assert_rates_agree::<Pt>(&Mops::new(&defaults::<DrellYan>()), 100_000, [0.2, 0.2]);
}
