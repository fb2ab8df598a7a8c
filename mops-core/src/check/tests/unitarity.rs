//! The veto algorithm against integrals of its kernels, and corrections against the branchings before them.

use std::f64::consts::PI;

use super::support::*;
use crate::antenna::evolution::{EvolutionVariable, Virtuality};
use crate::history::{History, Node};
use crate::kinematics::Momentum;
use crate::model::{Loops, RunningCoupling};
use crate::numeric::statistics::{Estimate, Moments};
use crate::numeric::workers::Serial;
use crate::setup::context::Context;
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::{AcceptanceThreshold, Mops, NoEmission, Scheme};
use crate::state::warnings::Warnings;
use crate::state::{Parton, System};
use crate::{Event, Process};

const S: f64 = Z_MASS * Z_MASS;

/// `∫ (αs(t)/4π) C F dx dy` over `t > lowest`, for a scale that grows with x at each y.
fn rate(lowest: f64, scale: impl Fn(f64, f64) -> f64, function: impl Fn(f64, f64) -> f64) -> f64 {
    rate_with(&RunningCoupling::new(0.13, Z_MASS, Loops::One), lowest, scale, function)
}

/// The [`rate`] with another coupling than the default.
fn rate_with(
    coupling: &RunningCoupling,
    lowest: f64,
    scale: impl Fn(f64, f64) -> f64,
    function: impl Fn(f64, f64) -> f64,
) -> f64 {
    let density = |x: f64, y: f64| coupling.at(scale(x, y).ln()) / (4.0 * PI) * function(x, y) * x * y;
    integral(-14.0, 0.0, 4000, |ln_y| {
        let y = ln_y.exp();
        let mut low = -30.0_f64;
        let top = (-ln_y.exp()).ln_1p();
        let mut high = top;
        for _ in 0..50 {
            let middle = low.midpoint(high);
            *(if scale(middle.exp(), y) > lowest { &mut high } else { &mut low }) = middle;
        }
        if high < top { integral(high, top, 200, |ln_x| density(ln_x.exp(), y)) } else { 0.0 }
    })
}

fn antenna(x: f64, y: f64) -> f64 {
    exact(x, y) + 8.0 / 3.0
}

fn exact(x: f64, y: f64) -> f64 {
    8.0 / 3.0 * ((1.0 - x).powi(2) + (1.0 - y).powi(2)) / (x * y)
}

fn pt(x: f64, y: f64) -> f64 {
    S * x * y
}

fn mass(x: f64, y: f64) -> f64 {
    2.0 * S * x.min(y)
}

/// At this angle a Born's weight is its average over all directions, and so is that of its first emission, once the
/// forward and the backward one are averaged as well.
fn average_born(number: u64) -> System {
    born(
        TwoJets::tables(),
        &[(2, false), (-2, false)],
        Z_MASS,
        if number.is_multiple_of(2) { 1.0 } else { -1.0 } / 3_f64.sqrt(),
        1.0,
    )
}

/// 200 000 showers show an error of 3 % in the chance of no emission above any of the scales, and of 0.5 % at the
/// highest, where the correction moves it by about 1 %.
fn assert_sudakov<E: EvolutionVariable>(
    scheme: &dyn Scheme<E>,
    scale: fn(f64, f64) -> f64,
    function: fn(f64, f64) -> f64,
) {
    let context = context::<TwoJets, E>(&defaults::<TwoJets>());
    let mut shower = Shower::new(&context, scheme);
    let mut first = |number| {
        let mut event_weight = EventWeight::new(random(number));
        shower.next(&average_born(number), S.into(), 1.0, &mut event_weight).map_or(0.0, |(t, _)| t)
    };
    let scales: Vec<f64> = (0..200_000).map(&mut first).collect();
    for lowest in [30.0, 100.0, 400.0, 1500.0] {
        let no_emission: Moments = scales.iter().map(|&t| f64::from(t < lowest)).collect();
        assert_agree(no_emission.mean(), exactly((-rate(lowest, scale, function)).exp()), 0.03);
    }
}

fn mops(ceiling: Option<f64>) -> Mops {
    Mops::new(&defaults::<TwoJets>().with(|own| own.method.ceiling = ceiling))
}

#[test]
fn the_first_scale_follows_the_sudakov_factor_of_the_antenna() {
    assert_sudakov::<Pt>(&*PLAIN, pt, antenna);
    assert_sudakov::<Virtuality>(&*PLAIN, mass, antenna);
}

#[test]
fn the_corrected_first_scale_follows_that_of_the_matrix_element() {
    assert_sudakov::<Pt>(&mops(Some(4.0)), pt, exact);
    assert_sudakov::<Virtuality>(&mops(Some(4.0)), mass, exact);
}

/// 400 000 showers show an error of 6 % in the chance of no emission above 1.4 GeV, which is under both thresholds. The
/// second loop lowers that chance by 15 % and the CMW scheme by more, and each must be noticed.
#[test]
fn the_first_scale_follows_the_sudakov_factor_with_two_loops_and_in_the_cmw_scheme() {
    let one_loop = RunningCoupling::new(0.13, Z_MASS, Loops::One);
    let two_loops = RunningCoupling::new(0.13, Z_MASS, Loops::Two);
    for (cmw, coupling, other) in [(false, two_loops, one_loop), (true, two_loops.in_cmw_scheme(), two_loops)] {
        let physics = defaults::<TwoJets>().with(|own| {
            own.alphas.loops = Loops::Two;
            own.alphas.cmw = cmw;
        });
        let context = context::<TwoJets, Pt>(&physics);
        let mut shower = Shower::new(&context, &*PLAIN);
        let mut first = |number| {
            let mut event_weight = EventWeight::new(random(number));
            shower.next(&average_born(number), S.into(), 1.0, &mut event_weight).map_or(0.0, |(t, _)| t)
        };
        let scales: Vec<f64> = (0..400_000).map(&mut first).collect();
        let no_emission = |lowest| scales.iter().map(|&t| f64::from(t < lowest)).collect::<Moments>().mean();
        let sudakov = |coupling, lowest| (-rate_with(coupling, lowest, pt, antenna)).exp();
        for lowest in [2.0, 10.0, 100.0, 1500.0] {
            assert_agree(no_emission(lowest), exactly(sudakov(&coupling, lowest)), 0.06);
        }
        let lowest = no_emission(2.0);
        assert!(sudakov(&other, 2.0) - lowest.value > 5.0 * lowest.error, "{lowest:?}");
    }
}

/// 100 000 trial showers show an error of 5 % even in the smallest of these factors.
#[test]
fn a_trial_shower_gives_that_same_factor() {
    let context = context::<TwoJets, Pt>(&defaults::<TwoJets>());
    let scheme = mops(Some(4.0));
    let mut shower = Shower::new(&context, &scheme);
    for (lowest, weight) in [(1.0, 50.0), (50.0, 1.5), (500.0, 1.0)] {
        let factor = |number| {
            let mut event_weight = EventWeight { value: weight, ..EventWeight::new(random(number)) };
            if shower.trial_shower(
                &NoEmission { system: average_born(number), from: S, to: lowest, factor: 0.0 },
                Heavy::Frozen,
                &mut event_weight,
            ) {
                event_weight.value / weight
            } else {
                0.0
            }
        };
        assert_agree(
            (0..100_000).map(factor).collect::<Moments>().mean(),
            exactly((-rate(lowest, pt, exact)).exp()),
            0.05,
        );
    }
}

/// A multiple of the kernel for a first emission under some scale, with no headroom for that in the trial rate.
struct Times {
    factor: f64,
    below: f64,
    /// What it claims that a branching adds to `D`, over the truth.
    reach: f64,
}

fn times(factor: f64) -> Times {
    Times { factor, below: S, reach: 0.0 }
}

impl<E: EvolutionVariable> Scheme<E> for Times {
    fn headroom(&self, _: usize) -> Option<f64> {
        Some(1.0)
    }

    fn factor(&self, _: &Context<E>, system: &System, _: AcceptanceThreshold, _: &mut Warnings) -> f64 {
        let [x, y] = [0, 2].map(|end| system.partons[end].p.invariant(system.partons[1].p) / S);
        if pt(x, y) < self.below { self.factor } else { 1.0 }
    }

    fn weight_above(&self, parent: &Node<f64, E>, _: f64) -> f64 {
        self.reach * parent.me2()
    }

    fn samples(&self) -> usize {
        0
    }

    fn hard_weight(&self, _: &Node<f64, E>, _: &mut EventWeight) -> Option<crate::shower::scheme::HardWeight> {
        None
    }
}

/// The weights of 400 000 showers for no branching above 200 GeV², and what their mean should be.
fn no_emission_weights(
    scheme: &Times,
    has_no_emission: impl Fn(&mut Shower<Pt>, System, &mut EventWeight) -> bool,
) -> (Vec<f64>, Estimate) {
    let context = context::<TwoJets, Pt>(&defaults::<TwoJets>());
    let mut shower = Shower::new(&context, scheme);
    let weight = |number| {
        let mut event_weight = EventWeight::new(random(number));
        if has_no_emission(&mut shower, average_born(number), &mut event_weight) { event_weight.value } else { 0.0 }
    };
    ((0..400_000).map(weight).collect(), exactly((-scheme.factor * rate(200.0, pt, antenna)).exp()))
}

/// These show errors of 4 and 20 %; clipping the probability would be one of 19 % and a factor of 5. Only the first
/// violation in a shower may leave a weight.
#[test]
fn weights_repair_a_violated_overestimate() {
    for (factor, power) in [(2.0, 0.04), (10.0, 0.2)] {
        let (weights, expected) = no_emission_weights(&times(factor), |shower, born, event_weight| {
            shower.next(&born, S.into(), 200.0, event_weight).is_none()
        });
        assert!(weights.iter().all(|weight| weight.abs() < 2.0 * factor));
        assert_agree(weights.into_iter().collect::<Moments>().mean(), expected, power);
    }
}

/// Half of the trials fail on an upper bound that is half the true one. This shows an error of 2 %.
#[test]
fn weights_repair_a_veto_on_too_low_an_envelope() {
    let (weights, expected) = no_emission_weights(&Times { reach: 2.0, ..times(1.0) }, |shower, born, event_weight| {
        shower.next(&born, S.into(), 200.0, event_weight).is_none()
    });
    assert!(weights.iter().any(|&weight| weight < 0.0));
    assert_agree(weights.into_iter().collect::<Moments>().mean(), expected, 0.02);
}

/// The 400 000 trial showers show an error of 2 %.
#[test]
fn a_trial_shower_leaves_headroom_for_a_factor_that_it_is_told_of() {
    let (weights, expected) = no_emission_weights(&times(10.0), |shower, system, event_weight| {
        shower.trial_shower(&NoEmission { system, from: S, to: 200.0, factor: 10.0 }, Heavy::Frozen, event_weight)
    });
    assert!(weights.iter().all(|weight| (0.0..=1.0).contains(weight)));
    assert_agree(weights.into_iter().collect::<Moments>().mean(), expected, 0.02);
}

/// A sliver of `ln t` lowers the probability by more than half. 600 showers show an error of 35 %.
#[test]
fn a_trial_shower_finds_large_factors_next_to_a_huge_one() {
    let factor = 1000.0;
    let width = 0.006;
    let scheme = Times { below: 200.0 * (1.0 + width), ..times(factor) };
    let context = context::<TwoJets, Pt>(&defaults::<TwoJets>());
    let mut shower = Shower::new(&context, &scheme);
    let has_no_emission = |number| {
        let no_emission = NoEmission { system: average_born(number), from: S, to: 200.0, factor: 1e8 };
        f64::from(shower.trial_shower(&no_emission, Heavy::Frozen, &mut EventWeight::new(random(number))))
    };
    let [lower, own, higher] = [-0.01_f64, 0.0, 0.01].map(|step| rate(200.0 * step.exp(), pt, antenna));
    let spike = factor * width * (lower - higher) / 0.02;
    assert!(spike > 0.7);
    assert_agree((0..600).map(has_no_emission).collect::<Moments>().mean(), exactly((-own - spike).exp()), 0.35);
}

/// Counts the splittings of a symmetric three-parton star, whose shower goes on as if none had happened.
/// 200 000 showers show an error of 3 %.
fn assert_splitting_rate<E: EvolutionVariable>(scale: fn(f64, f64) -> f64) {
    let context = context::<TwoJets, E>(&as_in_the_paper::<TwoJets>());
    let mut shower = Shower::new(&context, &*PLAIN);
    let ray = |(id, turns): (i8, f64)| Parton::outgoing(id, Momentum::polar(Z_MASS / 3.0, 0.0, turns * 2.0 * PI / 3.0));
    let star = System { partons: [(2, 0.0), (21, 1.0), (-2, 2.0)].into_iter().map(ray).collect(), ..System::default() };
    let splittings = |number| {
        let mut event_weight = EventWeight::new(random(number));
        let mut t = S;
        let mut count = 0.0;
        while let Some((next, branching)) = shower.next(&star, t.into(), 1.0, &mut event_weight) {
            count += f64::from(branching.outcome(&star).partons.iter().all(|parton| !parton.is_gluon()));
            t = next;
        }
        count
    };
    // Two antennae with a third of s each, and five flavours.
    let expected = 10.0 * rate(1.0, scale, |x, y| ((1.0 - x - y).powi(2) + y * y) / (2.0 * x));
    assert_agree((0..200_000).map(splittings).collect::<Moments>().mean(), exactly(expected), 0.03);
}

#[test]
fn gluons_split_at_the_rate_of_their_kernel() {
    assert_splitting_rate::<Pt>(|x, y| S / 3.0 * x * y);
    assert_splitting_rate::<Virtuality>(|x, _| S / 3.0 * x);
}

/// The events of a run of the whole generator. They show an error of 4 % in any of the cross sections below.
const EVENTS: u64 = 30_000;

/// The cross sections of the Born sample's events whose first branching lies under each of two scales, and of those whose
/// second branching lies under the lower one. A branching that never happens lies under any scale.
fn born_sample_below<E: EvolutionVariable>(
    [low, high]: [f64; 2],
    corrected: usize,
    alphas: f64,
    seed: u64,
) -> [Estimate; 3] {
    let physics = defaults::<ThreeJets>().with(|own| {
        own.method.corrected = corrected;
        own.alphas.mz = alphas;
        own.shower.cutoff = 3.0;
        own.sampling.warm_up_points = 10_000;
    });
    let source = engine::<E>(setup(ThreeJets::tables(), &physics)).warm_up(seed, &Serial).unwrap();
    let mut weights = [Moments::default(); 3];
    source.generate(0..EVENTS, &mut |event: &Event| {
        for (weights, (branching, t)) in weights.iter_mut().zip([(0, low), (0, high), (1, low)]) {
            let counts = event.extra == 0 && event.scales.get(branching).is_none_or(|&scale| scale < t);
            weights.add(if counts { event.weight } else { 0.0 });
        }
    });
    // All weights share the warm-up's error.
    let total = source.integrals().total();
    weights
        .map(|weights| weights.mean())
        .map(|Estimate { value, error }| Estimate { value, error: error.hypot(value * total.error / total.value) })
}

/// Each run has a seed of its own, and so its own warm-up.
fn assert_earlier_branchings_stay<E: EvolutionVariable>(scales: [f64; 2]) -> Estimate {
    let [one, two, three] = [1, 2, 3].map(|n| born_sample_below::<E>(scales, n, 0.13, n as u64));
    for further in [two, three] {
        assert_agree(further[0], one[0], 0.04);
        assert_agree(further[1], one[1], 0.04);
    }
    assert_agree(three[2], two[2], 0.04);
    one[0]
}

/// The whole generator: correcting a later emission changes neither the Born sample's cross section nor the scales of
/// earlier branchings. An αs that is 8 % larger does, and must be noticed.
#[test]
fn a_further_correction_leaves_the_spectra_of_earlier_branchings_alone() {
    assert_earlier_branchings_stay::<Virtuality>([300.0, 1500.0]);
    let expected = assert_earlier_branchings_stay::<Pt>([30.0, 200.0]);
    let [stronger, ..] = born_sample_below::<Pt>([30.0, 200.0], 1, 0.14, 4);
    let pull = (expected.value - stronger.value) / expected.error.hypot(stronger.error);
    assert!(pull > 4.0, "{stronger:?} cannot be told from {expected:?}");
}

/// The headroom is 8 at the most, so a factor of 100 gives a probability above 1 to the first trial.
#[test]
fn a_trial_shower_counts_a_factor_beyond_its_headroom() {
    let context = context::<TwoJets, Pt>(&defaults::<TwoJets>());
    let counts = |factor| {
        let mut event_weight = EventWeight::new(random(1));
        let interval = NoEmission { system: average_born(1), from: S, to: 1.0, factor: 0.0 };
        Shower::new(&context, &times(factor)).trial_shower(&interval, Heavy::Frozen, &mut event_weight);
        event_weight.warnings.occurred().any(|(warning, _)| warning == crate::Warning::WeightedVeto)
    };
    assert!(counts(100.0) && !counts(0.5));
}
