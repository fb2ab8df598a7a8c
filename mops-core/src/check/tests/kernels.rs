//! The kernels against their overestimates and against exact ratios. The test kit checks their limits in general.

use std::f64::consts::{FRAC_PI_2, PI};

use approx::assert_relative_eq;
use proptest::prelude::*;

use super::support::*;
use crate::Process;
use crate::antenna::evolution::{self, EvolutionVariable, Virtuality};
use crate::antenna::functions::AntennaFunction;
use crate::antenna::trial_coordinates::{PhaseSpaceLimits, TrialCoordinates};
use crate::history::History;
use crate::kinematics::Invariants;
use crate::setup::physics::Colour;
use crate::shower::scheme::{Mops, Scheme};
use crate::tables::{Antenna, AntennaType, Kind};

const LIMITS: PhaseSpaceLimits = PhaseSpaceLimits { s: 50.0, minus_ln_xi: 20.0, mu: [0.0; 2] };

fn assert_under_overestimate<E: EvolutionVariable>(antenna: Antenna, colour: Colour, point: Invariants) {
    let t = evolution::scale::<E, f64>(antenna, point);
    let coordinates = TrialCoordinates::<E>::down_to(antenna, LIMITS, t).unwrap();
    let value = antenna.function(colour, point) * coordinates.jacobian(point);
    assert!(value > 0.0 && value <= coordinates.overestimate(colour) * (1.0 + 1e-12), "{antenna:?} at {point:?}");
}

/// The grid comes within 10⁻⁵ of all four edges, which random choices do not.
#[test]
fn the_if_antennae_are_positive_and_under_their_overestimates_on_the_whole_square() {
    use Antenna::{GGEmitIF, GQEmitIF, GXConvIF, QGEmitIF, QQEmitIF, QXConvIF, XGSplitIF};
    let axis = || (-48..=48).map(|step| 1.0 / (1.0 + (f64::from(step) / 4.0).exp()));
    for antenna in [QQEmitIF, QGEmitIF, GQEmitIF, GGEmitIF, XGSplitIF, QXConvIF, GXConvIF] {
        for point in axis().flat_map(|x| axis().map(move |y| point(AntennaType::IF, LIMITS.s, x, y))) {
            for colour in [Colour::Leading, Colour::ExactLimits] {
                assert_under_overestimate::<Pt>(antenna, colour, point);
                assert_under_overestimate::<Virtuality>(antenna, colour, point);
            }
        }
    }
}

fn assert_coordinates<E: EvolutionVariable>(antenna: Antenna, colour: Colour, choice: Choice) {
    let point = choice.point(antenna.antenna_type(), LIMITS.s);
    assert_under_overestimate::<E>(antenna, colour, point);
    let t = evolution::scale::<E, f64>(antenna, point);
    let coordinates = TrialCoordinates::<E>::down_to(antenna, LIMITS, t).unwrap();
    let at =
        |ln_step: f64, u_step: f64| coordinates.point(t * ln_step.exp(), coordinates.position(point) + u_step).unwrap();
    assert_relative_eq!([at(0.0, 0.0).x, at(0.0, 0.0).y][..], [point.x, point.y][..], max_relative = 1e-9);
    let step = 1e-6 * coordinates.position(point);
    let [a, b] = [at(1e-6, 0.0), at(-1e-6, 0.0)];
    let [c, d] = [at(0.0, step), at(0.0, -step)];
    let determinant = ((a.x - b.x) * (c.y - d.y) - (a.y - b.y) * (c.x - d.x)) / (4e-6 * step);
    assert_relative_eq!(determinant.abs(), coordinates.jacobian(point), max_relative = 1e-3, epsilon = 0.0);
}

proptest! {
    #![proptest_config(cases(2000))]

    /// From a state with a single flow, the new flows share the weight equally and every limit is exact at full colour.
    #[test]
    fn any_pair_from_a_single_flow_at_full_colour(
        case in states_of(&[FourJets::tables(), DrellYan::tables()], &(0..=1), -0.5),
        choice in Choice::any(-1.0),
        other_end: bool,
    ) {
        let brancher = choice.brancher(&case.system, true);
        let along_k = if brancher.antenna.kind().is_emission() { other_end } else { brancher.antenna == Antenna::XGSplitIF };
        let close = if along_k { Choice { y: 1e-9, ..choice } } else { Choice { x: 1e-9, ..choice } };
        let context = case.context::<Pt>(|physics| physics.with(|own| own.shower.thresholds = false));
        let mut shower = 0.0;
        let mut exact = 0.0;
        for quarter in 0..4 {
            let (point, branching) = Choice { phi: choice.phi + FRAC_PI_2 * f64::from(quarter), ..close }.at(brancher, case.recoil, &case.system);
            let node = node(&context, &branching.outcome(&case.system));
            shower += node.clusterings().filter(|edge| edge.t < 1e-6 * point.s).map(|edge| edge.kernel * edge.parent.me2()).sum::<f64>();
            exact += node.me2();
        }
        assert_relative_eq!(shower / exact, 1.0, max_relative = 1e-3);
    }

    /// The coordinates lead back to the point, their Jacobian is the numerical one, and the kernel is under its overestimate.
    #[test]
    fn all_trial_coordinates_are_sound(case in states(0..=2, -0.5), choice in Choice::any(-10.0), leading: bool) {
        let antenna = choice.brancher(&case.system, true).antenna;
        let colour = if leading { Colour::Leading } else { Colour::ExactLimits };
        assert_coordinates::<Pt>(antenna, colour, choice);
        assert_coordinates::<Virtuality>(antenna, colour, choice);
    }

    /// The leptons point anywhere, also near the direction in which a W sends none.
    #[test]
    fn the_first_factor_of_a_lepton_pair_is_within_its_headroom(case in states_of(&[DrellYan::tables(), Charged::tables(), FourJets::tables()], &(0..=0), -1.0), choice in Choice::any(-3.0)) {
        let context = case.context::<Pt>(|physics| physics.with(|own| own.method.ceiling = None));
        let headroom = Mops::new(&context.physics).sufficient_headroom(&node(&context, &case.system));
        let state = node(&context, &choice.outcome(case.recoil, &case.system, true));
        let shower: f64 = state.clusterings().map(|edge| edge.kernel * edge.parent.me2()).sum();
        assert!(headroom.is_finite() && state.me2() < headroom * shower);
    }

    /// Summed over the Z's polarisations, the first branching has a known `C ā`: the antenna's less `2 C_F` for a gluon,
    /// and the antenna's plus `x + 2z` for a quark from an incoming gluon.
    #[test]
    fn the_first_branching_has_its_known_ratio(choice in Choice::any(-4.0), hadronic: bool) {
        let tables = if hadronic { DrellYan::tables() } else { TwoJets::tables() };
        let Choice { x, y, .. } = choice;
        let case = |cos_theta, phi| State::new(tables, born(tables, &[(2, hadronic), (-2, hadronic)], 90.0, cos_theta, phi));
        let context = case(0.0, 0.0).context::<Pt>(|physics| physics);
        let mut born_sum = 0.0;
        let mut sum = 0.0;
        // Gauss's two points in cos θ and a grid in the azimuth average a quadratic form exactly.
        for (cos_theta, step) in [-1.0, 1.0].into_iter().flat_map(|sign| (0..4).map(move |step| (sign / 3_f64.sqrt(), step))) {
            let system = case(cos_theta, 0.3).system;
            sum += node(&context, &Choice { phi: choice.phi + FRAC_PI_2 * f64::from(step), ..choice }.outcome(Recoil::Local, &system, true)).me2();
            born_sum += node(&context, &system).me2();
        }
        let z = 1.0 - x - y;
        let function = match choice.brancher(&case(0.0, 0.0).system, true).antenna.kind() {
            Kind::QuarkFromGluon => (z * z + (1.0 - z).powi(2)) / x + x + 2.0 * z,
            _ => 8.0 / 3.0 * (2.0 * z + x * x + y * y) / (x * y),
        };
        assert_relative_eq!(sum / born_sum, 4.0 * PI * function / 8100.0, max_relative = 1e-9);
    }
}
