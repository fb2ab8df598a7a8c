//! The lazy recursion against one with no shortcuts, and `D = 0` against the paper's rules for removing overlap.

use approx::assert_relative_eq;
use proptest::prelude::*;

use super::plain::Plain;
use super::support::*;
use crate::Process;
use crate::antenna::evolution::{EvolutionVariable, Virtuality};
use crate::hard::{Sudakov, Weighting, warm_up};
use crate::history::Node;
use crate::history::mops_factor::Correction;
use crate::numeric::workers::Serial;
use crate::setup::context::Context;
use crate::setup::physics::{Physics, SchemeName};
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::{AcceptanceThreshold, HardWeight, Mops, Scheme};
use crate::state::System;
use crate::state::warnings::Warnings;

fn compare<E: EvolutionVariable>(case: &State, physics: &Physics, t: f64) {
    let context = case.context::<E>(|_| *physics);
    let node = node(&context, &case.system);
    let correction = Correction::new(physics);
    let plain = Plain::new(&node, physics);
    let shares = correction.shares(&node);
    assert_relative_eq!(shares.mops_factor, plain.r(), max_relative = 1e-9);
    for needed in [0.5 * plain.r(), 0.999 * plain.r(), 1.001 * plain.r(), 1e-3] {
        let factor = correction.factor(&node, AcceptanceThreshold { factor: needed, shower: 0.0 });
        assert!(if plain.r() < needed { factor < needed } else { (factor - plain.r()).abs() <= 1e-9 * factor });
    }
    for remainder in [shares.non_shower, correction.shares_if_non_shower(&node).map_or(0.0, |shares| shares.non_shower)]
    {
        assert_relative_eq!(remainder, plain.n(), epsilon = 1e-9 * plain.m);
    }
    assert_relative_eq!(correction.weight_above(&node, t), plain.m * plain.f(t), epsilon = 1e-9 * plain.m);
    // A state whose every history has a pair under its threshold has no weight, and needs no scale.
    if plain.m == 0.0 {
        return;
    }
    assert_relative_eq!(
        correction.scale_setting.scales(&node).t_eff,
        plain.stretch() * plain.t_eff(),
        max_relative = 1e-9
    );
}

proptest! {
    #![proptest_config(cases(4000))]

    #[test]
    fn every_shortcut_is_exact(
        case in states(1..=3, -3.0),
        scheme in prop::sample::select(&[SchemeName::Mops, SchemeName::MopsUnordered, SchemeName::MopsUnordered][..]),
        ceiling in prop::sample::select(&[Some(0.5), Some(4.0), Some(16.0), None][..]),
        restart_factor in prop::sample::select(&[0.5, 1.0, 2.0][..]),
        hard_jets: bool,
        cutoff in 0.5..6.0,
        ln_t in -2.0..11.0_f64,
    ) {
        let physics = case.physics().with(|own| { own.method.scheme = scheme; own.method.ceiling = ceiling; own.method.hard_jets = hard_jets; own.non_shower.scale_factor = restart_factor; own.shower.cutoff = cutoff; });
        compare::<Pt>(&case, &physics, ln_t.exp());
        compare::<Virtuality>(&case, &physics, ln_t.exp());
    }
}

/// The paper also removes a state that follows in order from an unordered parent which, having a scale under the
/// cut-off, is never generated. That would leave a gap, and `D = 0` fills it. There is no other difference.
#[test]
fn non_shower_states_are_those_that_the_paper_keeps() {
    let physics = as_in_the_paper::<ThreeJets>().with(|own| {
        own.method.ceiling = None;
        own.sampling.warm_up_points = 10_000;
    });
    let context = context::<ThreeJets, Pt>(&physics);
    let correction = Correction::new(&physics);
    // The adapted samples put their points on both sides of the boundary.
    let weighting = Weighting { sudakov: Sudakov::None, bias: &|_, _, _| 1.0 };
    let (samples, _) =
        warm_up::<Pt>(&setup(ThreeJets::tables(), &physics), &Mops::new(&physics), weighting, 1, &Serial);
    let mut kept = 0;
    let mut removed = 0;
    let mut in_the_gap = 0;
    for (sample, number) in samples[1..].iter().cycle().zip(0..150_000) {
        let Some(system) = sample.phase_space.draw(&context, &mut random(number)).map(|drawn| drawn.system) else {
            continue;
        };
        let Some(node) = context.history(&system).filter(|node| correction.generates(node)) else { continue };
        let plain = Plain::new(&node, &physics);
        let never_generated = |(t, _, parent): &(f64, f64, Plain)| {
            parent.t_eff() > *t && parent.edges.iter().any(|edge| edge.0 <= physics.t_cut())
        };
        match (correction.shares(&node).mops_factor == 0.0, plain.is_kept_by_the_paper()) {
            (true, true) => kept += 1,
            (false, false) => removed += 1,
            (true, false) if plain.edges.iter().any(never_generated) => in_the_gap += 1,
            answers => panic!("{answers:?} for {system:?}"),
        }
    }
    println!("{kept} kept, {removed} removed, {in_the_gap} in the gap");
    assert!(kept > 10_000 && removed > 10_000);
}

/// A scheme that works out every factor in full.
struct Thorough(Mops);

impl Scheme<Pt> for Thorough {
    fn headroom(&self, extra: usize) -> Option<f64> {
        Scheme::<Pt>::headroom(&self.0, extra)
    }

    fn sufficient_headroom(&self, parent: &Node<f64, Pt>) -> f64 {
        self.0.sufficient_headroom(parent)
    }

    fn factor(&self, context: &Context<Pt>, system: &System, _: AcceptanceThreshold, warnings: &mut Warnings) -> f64 {
        self.0.factor(context, system, AcceptanceThreshold::default(), warnings)
    }

    fn samples(&self) -> usize {
        0
    }

    fn hard_weight(&self, _: &Node<f64, Pt>, _: &mut EventWeight) -> Option<HardWeight> {
        None
    }
}

proptest! {
    #![proptest_config(cases(4000))]

    #[test]
    fn early_rejections_leave_every_branching_as_it_is(case in states(0..=2, -3.0), ln_t in 2.0..9.0_f64, seed: u64) {
        let context = case.context::<Pt>(|physics| physics);
        let scale = |scheme: &dyn Scheme<Pt>| {
            let mut event_weight = EventWeight::new(random(seed));
            Shower::new(&context, scheme).next(&case.system, ln_t.exp().into(), 1.0, &mut event_weight).map(|(t, _)| t)
        };
        assert_eq!(scale(&Mops::new(&context.physics)), scale(&Thorough(Mops::new(&context.physics))));
    }
}
