//! The lazy recursion against one with no shortcuts, and `D = 0` against the paper's rules for removing overlap.

use approx::assert_relative_eq;
use proptest::prelude::*;

use super::support::*;
use crate::Process;
use crate::context::Context;
use crate::correction::Correction;
use crate::evolution::{EvolutionVariable, Virtuality};
use crate::history::{History, Node};
use crate::ledger::Ledger;
use crate::model::RunningCoupling;
use crate::physics::{Physics, SchemeName};
use crate::sampler::{Sudakov, Weighting, warm_up};
use crate::scheme::{Mops, Needed, Scheme, Weighed};
use crate::shower::Shower;
use crate::state::System;
use crate::warnings::Warnings;
use crate::workers::Serial;

/// A whole tree, with every formula written out as it stands in the method.
struct Plain {
    extra: usize,
    m: f64,
    t_fac: Option<f64>,
    passes: bool,
    /// `t_e`, `P_e` and `Φ_e`.
    edges: Vec<(f64, f64, Plain)>,
    physics: Physics,
}

impl Plain {
    fn new(node: &impl History, physics: &Physics) -> Self {
        let edges = node.clusterings().map(|edge| (edge.t, edge.kernel, Self::new(edge.parent, physics))).collect();
        Self {
            extra: node.extra(),
            m: node.me2(),
            t_fac: node.t_fac(),
            passes: node.passes_cuts(),
            edges,
            physics: *physics,
        }
    }

    fn d_above(&self, t: f64) -> f64 {
        self.edges.iter().filter(|edge| edge.0 > t).map(|(t_e, p, parent)| p * parent.m * parent.f(*t_e)).sum()
    }

    fn r(&self) -> f64 {
        let (d, unordered) = (self.d_above(0.0), self.physics.scheme == SchemeName::MopsUnordered);
        let ceiling = if unordered { self.physics.ceiling.unwrap_or(f64::MAX) } else { f64::MAX };
        if d == 0.0 { 0.0 } else { (self.m / d).min(ceiling) }
    }

    fn n(&self) -> f64 {
        self.m - self.r() * self.d_above(0.0)
    }

    fn f(&self, t: f64) -> f64 {
        if let Some(t_fac) = self.t_fac {
            return f64::from(
                t_fac * if self.extra == 0 { 1.0 } else { self.stretch() } > t
                    && self.passes
                    && (self.extra == 0 || self.physics.scheme == SchemeName::MopsUnordered),
            );
        }
        let resolved = self.passes && self.edges.iter().all(|edge| edge.0 > self.physics.cutoff.powi(2));
        // What rounding leaves of M − R·D is no weight.
        let generated = resolved
            && (self.physics.scheme == SchemeName::MopsUnordered || self.physics.hard_jets && self.extra == 1)
            && self.n() > 1e-12 * self.m;
        (self.r() * self.d_above(t) + if generated { self.n() * self.restarts_above(t / self.stretch()) } else { 0.0 })
            / self.m
    }

    fn restarts_above(&self, t: f64) -> f64 {
        let qualifies =
            |(t_e, _, parent): &&(f64, f64, Plain)| self.extra == 1 || (self.extra >= 3 && parent.t_eff() > *t_e);
        let weight = |above: f64| -> f64 {
            self.edges.iter().filter(qualifies).filter(|edge| edge.0 > above).map(|(_, p, parent)| p * parent.m).sum()
        };
        if weight(0.0) > 0.0 { weight(t) / weight(0.0) } else { f64::from(self.t_eff() > t) }
    }

    fn stretch(&self) -> f64 {
        self.physics.restart_factor.powi(2)
    }

    fn alphas(&self, t: f64) -> f64 {
        RunningCoupling::new(self.physics.alphas_mz, Z_MASS).at(t.max(self.physics.cutoff.powi(2)).ln())
    }

    /// `αs^n(t_eff)`.
    fn coupling(&self) -> f64 {
        let sum = |factor: &dyn Fn(f64, &Plain) -> f64| -> f64 {
            self.edges.iter().map(|(t, p, parent)| factor(*t, parent) * p * parent.m).sum()
        };
        let of_a_seed = self.t_fac.map(|t_fac| self.alphas(t_fac).powf(self.extra as f64));
        of_a_seed.unwrap_or_else(|| sum(&|t, parent| self.alphas(t) * parent.coupling()) / sum(&|_, _| 1.0))
    }

    /// By bisection.
    fn t_eff(&self) -> f64 {
        let (wanted, mut low, mut high) = (self.coupling(), self.physics.cutoff.powi(2), 1e12_f64);
        for _ in 0..60 {
            let middle = (low * high).sqrt();
            *(if self.alphas(middle).powf(self.extra as f64) > wanted { &mut low } else { &mut high }) = middle;
        }
        low
    }

    /// Whether the scales fall along some path down to a state with `level` extra partons, whose `t_eff` counts as its
    /// scale unless it is the Born, and end above `t`.
    fn ordered_from(&self, level: usize, t: f64) -> bool {
        if self.extra == level {
            return level == 0 || self.t_eff() > t;
        }
        self.edges.iter().any(|(t_e, _, parent)| *t_e > t && parent.ordered_from(level, *t_e))
    }

    /// The paper's last appendix, reading "removed" as "removed if any clustering qualifies".
    fn is_kept_by_the_paper(&self) -> bool {
        let n = self.extra;
        if n == 1 {
            return self.edges.iter().all(|(t, _, born)| Some(*t) > born.t_fac);
        }
        let from_lower_sample = (2..n - 1).any(|k| self.ordered_from(k, 0.0));
        let from_parent =
            n >= 3 && self.edges.iter().any(|(t, _, parent)| parent.t_eff() > *t && parent.is_kept_by_the_paper());
        !self.ordered_from(0, 0.0) && !from_lower_sample && !from_parent
    }
}

fn compare<E: EvolutionVariable>(case: &State, physics: &Physics, t: f64) {
    let context = case.context::<E>(|_| *physics);
    let (node, correction) = (node(&context, &case.system), Correction::new(physics));
    let (plain, shares) = (Plain::new(&node, physics), correction.shares(&node));
    assert_relative_eq!(shares.factor, plain.r(), max_relative = 1e-9);
    for needed in [0.5 * plain.r(), 0.999 * plain.r(), 1.001 * plain.r(), 1e-3] {
        let factor = correction.factor(&node, Needed { factor: needed, shower: 0.0 });
        assert!(if plain.r() < needed { factor < needed } else { (factor - plain.r()).abs() <= 1e-9 * factor });
    }
    for remainder in [shares.remainder, correction.shares_with_remainder(&node).map_or(0.0, |shares| shares.remainder)]
    {
        assert_relative_eq!(remainder / plain.m, plain.n() / plain.m, epsilon = 1e-9);
    }
    assert_relative_eq!(correction.weight_above(&node, t) / plain.m, plain.f(t), epsilon = 1e-9);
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
        let physics = Physics { scheme, ceiling, hard_jets, restart_factor, cutoff, ..Physics::defaults(case.tables) };
        compare::<Pt>(&case, &physics, ln_t.exp());
        compare::<Virtuality>(&case, &physics, ln_t.exp());
    }
}

/// The paper also removes a state that follows in order from an unordered parent which, having a scale under the
/// cut-off, is never generated. That would leave a gap, and `D = 0` fills it. There is no other difference.
#[test]
fn non_shower_states_are_those_that_the_paper_keeps() {
    let physics = Physics { ceiling: None, warm_up_points: 10_000, ..defaults::<ThreeJets>() };
    let (context, correction) = (context::<ThreeJets, Pt>(&physics), Correction::new(&physics));
    // The adapted samples put their points on both sides of the boundary.
    let weighting = Weighting { sudakov: Sudakov::None, bias: &|_, _, _| 1.0 };
    let (samples, _) =
        warm_up::<Pt>(&setup(ThreeJets::tables(), &physics), &Mops::new(&physics), weighting, 1, &Serial);
    let (mut kept, mut removed, mut in_the_gap) = (0, 0, 0);
    for (sample, number) in samples[1..].iter().cycle().zip(0..150_000) {
        let Some(system) = sample.phase_space.draw(&context, &mut random(number)).map(|drawn| drawn.system) else {
            continue;
        };
        let Some(node) = context.history(&system).filter(|node| correction.generates(node)) else { continue };
        let plain = Plain::new(&node, &physics);
        let never_generated = |(t, _, parent): &(f64, f64, Plain)| {
            parent.t_eff() > *t && parent.edges.iter().any(|edge| edge.0 <= physics.t_cut())
        };
        match (correction.shares(&node).factor == 0.0, plain.is_kept_by_the_paper()) {
            (true, true) => kept += 1,
            (false, false) => removed += 1,
            (true, false) if plain.edges.iter().any(never_generated) => in_the_gap += 1,
            verdicts => panic!("{verdicts:?} for {system:?}"),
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

    fn headroom_for(&self, parent: &Node<f64, Pt>) -> f64 {
        self.0.headroom_for(parent)
    }

    fn factor(&self, context: &Context<Pt>, system: &System, _: Needed, warnings: &mut Warnings) -> f64 {
        self.0.factor(context, system, Needed::default(), warnings)
    }

    fn samples(&self) -> usize {
        0
    }

    fn weigh(&self, _: &Node<f64, Pt>, _: &mut Ledger) -> Option<Weighed> {
        None
    }
}

proptest! {
    #![proptest_config(cases(4000))]

    #[test]
    fn early_verdicts_leave_every_branching_as_it_is(case in states(0..=2, -3.0), ln_t in 2.0..9.0_f64, seed: u64) {
        let context = case.context::<Pt>(|physics| physics);
        let scale = |scheme: &dyn Scheme<Pt>| {
            let mut ledger = Ledger::new(random(seed));
            Shower::new(&context, scheme).next(&case.system, ln_t.exp().into(), 1.0, &mut ledger).map(|(t, _)| t)
        };
        assert_eq!(scale(&Mops::new(&context.physics)), scale(&Thorough(Mops::new(&context.physics))));
    }
}
