//! `Σ_e P_e M(Φ_e)` tends to `M` in every soft and collinear limit.
//!
//! The sum is over the edges whose scale vanishes in the limit. The others leave the singularity in the parent, and
//! are the unordered paths that `F` removes from `D`.

use std::f64::consts::{FRAC_PI_2, PI};

use approx::assert_relative_eq;
use proptest::prelude::*;

use super::support::*;
use crate::Process;
use crate::branching::Site;
use crate::chart::{Chart, Room};
use crate::evolution::{self, EvolutionVariable, Virtuality};
use crate::history::{History, Node};
use crate::physics::{Colour, Physics};
use crate::tables::{Antenna, Kind, Sector};

/// The state's own `LC` with its leading power of N, where an incoming gluon is averaged over N² colours.
fn leading_colour(node: &Node<f64, Pt>) -> f64 {
    let (system, flow) = (&node.state.system, node.state.flow);
    let squared = node.context.amplitudes.squared(&node.context.tables.plans[flow.plan], &system.permuted(flow.legs));
    let averaged = system
        .incoming()
        .filter(|parton| parton.is_gluon())
        .fold(squared.leading[flow.partial], |value, _| value * 8.0 / 9.0);
    system.antennae().fold(averaged, |value, _| 3.0 * value)
}

/// `Σ_e P_e M(Φ_e)` over `M(Φ)`, each averaged over the azimuth of the last branching: at leading colour throughout, or
/// with the default colour factors and the full-colour `M`.
fn ratio(colour: Colour, case: &Case, site: Site, choice: Choice) -> f64 {
    let context = case.context::<Pt>(|physics| Physics { colour, ..physics });
    let weight = |node: &Node<f64, Pt>| if colour == Colour::Leading { leading_colour(node) } else { node.me2() };
    // The conversion from a quark keeps its 2 C_F, which is N at leading colour.
    let charge = if colour == Colour::Leading && site.antenna.1 == Kind::GluonFromQuark { 9.0 / 8.0 } else { 1.0 };
    let (mut shower, mut exact) = (0.0, 0.0);
    for quarter in 0..4 {
        let turned = Choice { phi: choice.phi + FRAC_PI_2 * f64::from(quarter), ..choice };
        let node = node(&context, &turned.at(site, &case.system).1.outcome(&case.system));
        shower += node
            .clusterings()
            .filter(|edge| edge.t < 0.1)
            .map(|edge| charge * edge.kernel * weight(&edge.parent))
            .sum::<f64>();
        exact += weight(&node);
    }
    shower / exact
}

/// No two partons are so close that they would compete with the limit under test.
fn resolved() -> impl Strategy<Value = Case> {
    parents(-0.5).prop_filter("partons too close", |Case { system, .. }| {
        let partons = &system.partons;
        (0..partons.len())
            .all(|n| partons[..n].iter().all(|other| (300.0..3e5).contains(&other.p.invariant(partons[n].p))))
    })
}

/// j along I, or else along K.
fn collinear(choice: Choice, along_k: bool) -> Choice {
    if along_k { Choice { y: 1e-9, ..choice } } else { Choice { x: 1e-9, ..choice } }
}

fn assert_chart<E: EvolutionVariable>(antenna: Antenna, colour: Colour, choice: Choice) {
    let (room, point) = (Room { s: 50.0, ln_reach: 20.0 }, point(antenna.0, 50.0, choice.x, choice.y));
    let t = evolution::scale::<E, f64>(antenna, point);
    let chart = Chart::<E>::down_to(antenna, room, t).unwrap();
    let value = antenna.function(colour, point) * chart.jacobian(point);
    assert!(value > 0.0 && value <= chart.overestimate(colour) * (1.0 + 1e-12), "{antenna:?}");
    let at = |ln_step: f64, u_step: f64| chart.point::<f64>(t * ln_step.exp(), chart.position(point) + u_step).unwrap();
    assert_relative_eq!([at(0.0, 0.0).x, at(0.0, 0.0).y][..], [point.x, point.y][..], max_relative = 1e-9);
    let step = 1e-6 * chart.position(point);
    let ([a, b], [c, d]) = ([at(1e-6, 0.0), at(-1e-6, 0.0)], [at(0.0, step), at(0.0, -step)]);
    let determinant = ((a.x - b.x) * (c.y - d.y) - (a.y - b.y) * (c.x - d.x)) / (4e-6 * step);
    assert_relative_eq!(determinant.abs(), chart.jacobian(point), max_relative = 1e-3, epsilon = 0.0);
}

proptest! {
    #![proptest_config(cases(2000))]

    #[test]
    fn a_soft_gluon(case in resolved(), choice in Choice::any(-1.0)) {
        let soft = Choice { x: 1e-8 * choice.x, y: 1e-8 * choice.y, ..choice };
        assert_relative_eq!(ratio(Colour::Leading, &case, choice.site(&case.system, false), soft), 1.0, max_relative = 1e-3);
    }

    /// Emissions at either end of every antenna, splittings and conversions.
    #[test]
    fn a_collinear_pair(case in resolved(), choice in Choice::any(-1.0), other_end: bool) {
        let site = choice.site(&case.system, true);
        let along_k = if site.antenna.1.is_emission() { other_end } else { site.antenna == Antenna(Sector::IF, Kind::Splitting) };
        assert_relative_eq!(ratio(Colour::Leading, &case, site, collinear(choice, along_k)), 1.0, max_relative = 1e-3);
    }

    /// Along a quark there is no spin correlation, and the limit is exact whatever the flow's share.
    #[test]
    fn a_gluon_along_a_quark_at_full_colour(case in resolved(), choice in Choice::any(-1.0), along_k: bool) {
        let site = choice.site(&case.system, false);
        if !case.system.partons[site.parents[usize::from(along_k)]].is_gluon() {
            assert_relative_eq!(ratio(Colour::ExactLimits, &case, site, collinear(choice, along_k)), 1.0, max_relative = 1e-3);
        }
    }

    /// From a state with a single flow, the new flows share the weight equally and every limit is exact at full colour.
    #[test]
    fn any_pair_from_a_single_flow_at_full_colour(
        case in states_of(vec![FourJets::tables(), DrellYan::tables()], 0..=1, -0.5, true),
        choice in Choice::any(-1.0),
        other_end: bool,
    ) {
        let site = choice.site(&case.system, true);
        let along_k = if site.antenna.1.is_emission() { other_end } else { site.antenna == Antenna(Sector::IF, Kind::Splitting) };
        assert_relative_eq!(ratio(Colour::ExactLimits, &case, site, collinear(choice, along_k)), 1.0, max_relative = 1e-3);
    }

    /// Its coordinates lead back to the point, its Jacobian is the numerical one, and the kernel is under its overestimate.
    #[test]
    fn every_chart_is_sound(case in parents(-0.5), choice in Choice::any(-10.0), leading: bool) {
        let (antenna, colour) = (choice.site(&case.system, true).antenna, if leading { Colour::Leading } else { Colour::ExactLimits });
        assert_chart::<Pt>(antenna, colour, choice);
        assert_chart::<Virtuality>(antenna, colour, choice);
    }

    /// Summed over the Z's polarisations, the first branching has a known `C F`: the antenna's less `2 C_F` for a gluon,
    /// and the antenna's plus `x + 2z` for a quark from an incoming gluon.
    #[test]
    fn the_first_branching_has_its_known_ratio(choice in Choice::any(-4.0), hadronic: bool) {
        let (tables, Choice { x, y, .. }) = (if hadronic { DrellYan::tables() } else { TwoJets::tables() }, choice);
        let case = |cos_theta, phi| Case { tables, system: born(tables, &[(2, hadronic), (-2, hadronic)], 90.0, cos_theta, phi) };
        let context = case(0.0, 0.0).context::<Pt>(|physics| physics);
        let (mut born_sum, mut sum) = (0.0, 0.0);
        // Gauss's two points in cos θ and a grid in the azimuth average a quadratic form exactly.
        for (cos_theta, step) in [-1.0, 1.0].into_iter().flat_map(|sign| (0..4).map(move |step| (sign / 3_f64.sqrt(), step))) {
            let system = case(cos_theta, 0.3).system;
            sum += node(&context, &Choice { phi: choice.phi + FRAC_PI_2 * f64::from(step), ..choice }.outcome(&system, true)).me2();
            born_sum += node(&context, &system).me2();
        }
        let z = 1.0 - x - y;
        let function = match choice.site(&case(0.0, 0.0).system, true).antenna.1 {
            Kind::QuarkFromGluon => (z * z + (1.0 - z).powi(2)) / x + x + 2.0 * z,
            _ => 8.0 / 3.0 * (2.0 * z + x * x + y * y) / (x * y),
        };
        assert_relative_eq!(sum / born_sum, 4.0 * PI * function / 8100.0, max_relative = 1e-9);
    }
}
