//! `Σ_e P_e M(Φ_e)` tends to `M` in every soft and collinear limit.
//!
//! The sum is over the edges whose scale vanishes in the limit. The others leave the singularity in the parent, and
//! are the unordered paths that `F` removes from `D`.

use std::f64::consts::{FRAC_PI_2, PI};

use approx::assert_relative_eq;
use proptest::prelude::*;

use super::support::*;
use crate::history::{History, Node};
use crate::kinematics::Invariants;
use crate::physics::{Colour, Physics};
use crate::state::{self, Parton};
use crate::tables::Antenna;

/// The state's own `LC`, with its leading power of the number of colours.
fn leading_colour(node: &Node<f64, Pt>) -> f64 {
    let (amplitudes, state) = (&node.context.amplitudes, &node.state);
    let squared = amplitudes
        .squared(&amplitudes.tables.plans[state.flow.plan], &state::permuted(&state.partons, state.flow.legs));
    state::antennae(&state.partons).fold(squared.leading[state.flow.partial], |value, _| 3.0 * value)
}

/// `Σ_e P_e weight(Φ_e)` over `weight(Φ)`, each averaged over the azimuth of the last branching.
fn ratio(
    colour: Colour,
    weight: fn(&Node<f64, Pt>) -> f64,
    partons: &[Parton<f64>],
    splitting: bool,
    choice: Choice,
) -> f64 {
    let context = context::<FourJets, Pt>(&Physics { colour, ..defaults::<FourJets>() });
    let (mut shower, mut exact) = (0.0, 0.0);
    for quarter in 0..4 {
        let turned = Choice { phi: choice.phi + FRAC_PI_2 * f64::from(quarter), ..choice };
        let branching = turned.at(choice.site(partons, splitting), partons).1;
        let node = node(&context, &branching.outcome(partons).collect::<Vec<_>>());
        shower +=
            node.clusterings().filter(|edge| edge.t < 0.01).map(|edge| edge.kernel * weight(&edge.parent)).sum::<f64>();
        exact += weight(&node);
    }
    shower / exact
}

/// No two partons are so close that they would compete with the limit under test.
fn resolved() -> impl Strategy<Value = Vec<Parton<f64>>> {
    let apart = |partons: &Vec<Parton<f64>>| {
        (0..partons.len()).all(|n| partons[..n].iter().all(|other| other.p.invariant(partons[n].p) > 100.0))
    };
    states(200.0, 0..=3, -0.5, true).prop_filter("partons too close", apart)
}

proptest! {
    #![proptest_config(cases(500))]

    #[test]
    fn a_soft_gluon(partons in resolved(), choice in Choice::any(-1.0)) {
        let soft = Choice { x: 1e-8 * choice.x, y: 1e-8 * choice.y, ..choice };
        assert_relative_eq!(ratio(Colour::Leading, leading_colour, &partons, false, soft), 1.0, max_relative = 1e-3);
    }

    /// Emissions at either end of every antenna, and splittings.
    #[test]
    fn a_collinear_pair(partons in resolved(), choice in Choice::any(-1.0), other_end: bool) {
        let is_splitting = choice.site(&partons, true).antenna == Antenna::Splitting;
        let collinear = if other_end && !is_splitting { Choice { y: 1e-8, ..choice } } else { Choice { x: 1e-8, ..choice } };
        assert_relative_eq!(ratio(Colour::Leading, leading_colour, &partons, true, collinear), 1.0, max_relative = 1e-3);
    }

    /// The default colour factors, against the full-colour `M`.
    #[test]
    fn a_gluon_along_a_quark_at_full_colour(partons in resolved(), choice in Choice::any(-1.0)) {
        prop_assume!(choice.site(&partons, false).antenna != Antenna::GluonGluon);
        let collinear = Choice { x: 1e-8, ..choice };
        assert_relative_eq!(ratio(Colour::ExactLimits, |node| node.me2(), &partons, false, collinear), 1.0, max_relative = 1e-3);
    }

    /// With one gluon before it, the flows share the weight equally and the limit is exact at full colour too.
    #[test]
    fn anything_along_a_lone_gluon_at_full_colour(partons in states(200.0, 1..=1, -0.5, false), choice in Choice::any(-1.0)) {
        let is_splitting = choice.site(&partons, true).antenna == Antenna::Splitting;
        let collinear = if is_splitting { Choice { x: 1e-8, ..choice } } else { Choice { y: 1e-8, ..choice } };
        assert_relative_eq!(ratio(Colour::ExactLimits, |node| node.me2(), &partons, true, collinear), 1.0, max_relative = 1e-3);
    }

    #[test]
    fn every_kernel_is_positive_and_under_its_overestimate(choice in Choice::any(-12.0), leading: bool) {
        let (Choice { x, y, .. }, colour) = (choice, if leading { Colour::Leading } else { Colour::ExactLimits });
        for antenna in [Antenna::QuarkQuark, Antenna::QuarkGluon, Antenna::GluonGluon, Antenna::Splitting] {
            let pole = if antenna == Antenna::Splitting { x } else { x * y };
            let value = pole * antenna.function(colour, Invariants { s: 1.0, x, y });
            prop_assert!(value > 0.0 && value <= antenna.overestimate(colour));
        }
    }

    /// Summed over the Z's polarisations, `Z → q g q̄` is `2 C_F (2w + x² + y²)/(x y s)` times the Born.
    #[test]
    fn the_first_emission_has_its_known_ratio(choice in Choice::any(-4.0)) {
        let (physics, Choice { x, y, .. }) = (defaults::<TwoJets>(), choice);
        let context = context::<TwoJets, Pt>(&physics);
        let (mut born_sum, mut sum) = (0.0, 0.0);
        // Gauss's two points in cos θ and a grid in both azimuths average a quadratic form exactly.
        for cos_theta in [-1.0, 1.0].map(|sign| sign / 3_f64.sqrt()) {
            let partons = born(physics.sqrt_s, 2, cos_theta, 0.3);
            for step in 0..4 {
                let turned = Choice { phi: choice.phi + FRAC_PI_2 * f64::from(step), ..choice };
                let branching = turned.at(turned.site(&partons, false), &partons).1;
                sum += node(&context, &branching.outcome(&partons).collect::<Vec<_>>()).me2();
                born_sum += node(&context, &partons).me2();
            }
        }
        let expected = 4.0 * PI * 8.0 / 3.0 * (2.0 * (1.0 - x - y) + x * x + y * y) / (x * y * physics.sqrt_s.powi(2));
        assert_relative_eq!(sum / born_sum, expected, max_relative = 1e-9);
    }
}
