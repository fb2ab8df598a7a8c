//! Properties of the matrix elements. The comparison with MadGraph is among the tests of `mops me`.

use approx::assert_relative_eq;
use proptest::prelude::*;

use super::support::*;
use crate::amplitude::Amplitudes;
use crate::amplitude::precision::converted;
use crate::model::Model;
use crate::state::{self, System};
use crate::{Process, process};

process! { LeftHanded: e+ ve -> W+ -> u dbar + up to 4 g }

/// The amplitudes of a state's process, its plan, and its partons in the order of the plan's legs.
fn legs(case: &State) -> (Amplitudes, &'static crate::tables::Plan, System) {
    let state = state::State::new(case.tables, &case.system).unwrap();
    let amplitudes = case.context::<Pt>(|physics| physics).amplitudes.double;
    (amplitudes, &case.tables.plans[state.flow.plan], state.system.permuted(state.flow.legs))
}

proptest! {
    #![proptest_config(cases(1000))]

    #[test]
    fn simd_equals_the_portable_path(case in states(0..=4, -3.0)) {
        let (amplitudes, plan, legs) = legs(&case);
        let fast = amplitudes.squared(plan, &legs);
        let plain = amplitudes.squared_portably(plan, &legs);
        assert_relative_eq!(fast.0, plain.0, max_relative = 1e-8, epsilon = 0.0);
        assert_relative_eq!(&fast.1[..], &plain.1[..], max_relative = 1e-8, epsilon = 1e-14 * plain.0);
    }

    /// `f32` has the third gluon's polarisations side by side, and `f64` one after the other.
    #[test]
    fn eight_lanes_equal_two_turns_of_four(case in states(0..=4, -1.5)) {
        let (double, plan, legs) = legs(&case);
        let single = Amplitudes::<f32>::new(case.tables, &Model::default(), 1e-3);
        let eight = single.squared(plan, &converted(&legs));
        let four = double.squared(plan, &legs);
        if !single.unstable.get() {
            assert_relative_eq!(eight.0, four.0, max_relative = 1e-2, epsilon = 0.0);
            assert_relative_eq!(&eight.1[..], &four.1[..], max_relative = 1e-2, epsilon = 1e-5 * four.0);
        }
    }

    #[test]
    fn one_flow_limits_the_weight_closely(case in states(3..=4, -3.0)) {
        let amplitudes = legs(&case).0;
        let state = state::State::new(case.tables, &case.system).unwrap();
        let weight = amplitudes.weight(&state);
        let plan = &case.tables.plans[state.flow.plan];
        assert_eq!(amplitudes.limit(&state).is_some(), plan.lines == 1 && case.system.partons.len() >= 5);
        assert!(amplitudes.limit(&state).is_none_or(|limit| (weight..4.0 * weight).contains(&limit)));
    }

    /// A W leaves some directions of the leptons empty.
    #[test]
    fn the_envelope_of_a_line_lies_above_its_weight(case in states_of(&[Gluons::tables(), LeftHanded::tables()], &(1..=4), -3.0)) {
        let amplitudes = legs(&case).0;
        let state = state::State::new(case.tables, &case.system).unwrap();
        let ratio = amplitudes.weight(&state) / amplitudes.line(&state).unwrap().envelope(state.system.momenta());
        assert!(ratio < 1.0, "{ratio}");
    }

    /// Up to one gluon, the weights come from a closed form and the matrix element from the recursion.
    #[test]
    fn the_flows_add_up_to_the_matrix_element(case in states(0..=4, -2.0)) {
        let (amplitudes, plan, legs) = legs(&case);
        let flows = plan.orders.iter().filter_map(|order| state::State::new(case.tables, &legs.permuted(order)));
        let sum: f64 = flows.map(|flow| amplitudes.weight(&flow)).sum();
        assert_relative_eq!(sum, amplitudes.squared(plan, &legs).0, max_relative = 1e-8, epsilon = 0.0);
    }
}
