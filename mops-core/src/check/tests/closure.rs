//! The closure test must pass with the whole scheme, and fail with any part left out.
//!
//! The comparison with MadGraph is among the tests of `mops closure`.

use super::support::*;
use crate::Process;
use crate::antenna::evolution::EvolutionVariable;
use crate::history::Node;
use crate::numeric::workers::Serial;
use crate::run::closure::{ClosureEntry, ClosureJob, Cut, measure};
use crate::setup::context::Context;
use crate::setup::physics::Physics;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::{AcceptanceThreshold, HardWeight, Mops, Scheme};
use crate::state::System;
use crate::state::warnings::Warnings;

/// The scheme with a part missing.
struct Crippled {
    whole: Mops,
    has_factor: bool,
    has_non_shower: bool,
}

impl<E: EvolutionVariable> Scheme<E> for Crippled {
    fn headroom(&self, extra: usize) -> Option<f64> {
        Scheme::<E>::headroom(&self.whole, extra).filter(|_| self.has_factor)
    }

    fn factor(
        &self,
        context: &Context<E>,
        system: &System,
        needed: AcceptanceThreshold,
        warnings: &mut Warnings,
    ) -> f64 {
        self.whole.factor(context, system, needed, warnings)
    }

    fn samples(&self) -> usize {
        if self.has_non_shower { self.whole.correction.samples() } else { 0 }
    }

    fn hard_weight(&self, node: &Node<f64, E>, event_weight: &mut EventWeight) -> Option<HardWeight> {
        self.whole.hard_weight(node, event_weight)
    }
}

fn top_entry<P: Process>(physics: &Physics, has_factor: bool, has_non_shower: bool, events: u64) -> ClosureEntry {
    let scheme = Crippled { whole: Mops::new(physics), has_factor, has_non_shower };
    let physics = physics.with(|own| {
        own.alphas.running = false;
        own.scales.fixed_pdf_scale = Some(91.0);
    });
    let cut = if P::tables().hadronic {
        Cut::Cone { pt: 20.0, eta: 4.0, dr: 0.5 }
    } else {
        Cut::Durham(0.01 * physics.collision.sqrt_s.powi(2))
    };
    let job = ClosureJob { cut, events, seed: 1 };
    measure::<Pt>(&setup(P::tables(), &physics), &scheme, &job, &Serial).entries[P::tables().max_extra]
}

fn pull(entry: ClosureEntry) -> f64 {
    (entry.sigma.value - entry.direct.value) / entry.sigma.error.hypot(entry.direct.error)
}

#[test]
#[ignore = "validation"]
fn four_partons_close_to_2_percent() {
    let entry = top_entry::<TwoJets>(&defaults::<TwoJets>(), true, true, 400_000);
    assert_agree(entry.sigma, entry.direct, 0.02);
}

/// With global recoil that sample is too small to be missed.
#[test]
fn they_fall_short_without_the_non_shower_sample() {
    let pull = pull(top_entry::<TwoJets>(&as_in_the_paper::<TwoJets>(), true, false, 200_000));
    assert!(pull < -5.0, "pull {pull}");
}

#[test]
fn they_overshoot_without_the_mops_factor() {
    let pull = pull(top_entry::<TwoJets>(&defaults::<TwoJets>(), false, true, 200_000));
    assert!(pull > 5.0, "pull {pull}");
}

/// Half of every multiplicity then comes from non-shower states and their showers.
#[test]
#[ignore = "validation"]
fn five_partons_close_to_15_percent_under_a_low_ceiling() {
    let entry = top_entry::<ThreeJets>(
        &defaults::<ThreeJets>().with(|own| own.method.ceiling = Some(0.5)),
        true,
        true,
        250_000,
    );
    assert_agree(entry.sigma, entry.direct, 0.15);
}

#[test]
fn a_named_flavour_closes_to_5_percent() {
    crate::process! { Pair: e+ e- -> Z/gamma -> b bbar + up to 2 j }
    let entry = top_entry::<Pair>(&defaults::<Pair>(), true, true, 100_000);
    assert_agree(entry.sigma, entry.direct, 0.05);
}

/// Antiprotons, one charge, and nothing but gluons.
#[test]
#[ignore = "validation"]
fn a_w_from_antiprotons_closes_to_15_percent() {
    crate::process! { #[process(sqrt_s = 1960)] Minus: p pbar -> W- -> e- ve~ + up to 2 g }
    let entry =
        top_entry::<Minus>(&defaults::<Minus>().with(|own| own.sampling.warm_up_points = 20_000), true, true, 700_000);
    assert_agree(entry.sigma, entry.direct, 0.15);
}
