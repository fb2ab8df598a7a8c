//! Properties of the matrix elements. The comparison with MadGraph is among the tests of `mops me`.

use approx::assert_relative_eq;
use proptest::prelude::*;

use super::support::*;
use crate::Process;
use crate::amplitude::Amplitudes;
use crate::history::History;
use crate::kinematics::Momentum;
use crate::state::{self, Parton, State};

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn simd_equals_the_portable_path(partons in states(200.0, 0..=4, -3.0, true)) {
        let amplitudes = Amplitudes::new(FourJets::tables(), Momentum::beams(200.0));
        let state = State::new(FourJets::tables(), &partons).unwrap();
        let (plan, legs) = (&FourJets::tables().plans[state.flow.plan], state::permuted(&state.partons, state.flow.legs));
        let (fast, plain) = (amplitudes.squared(plan, &legs), amplitudes.squared_portably(plan, &legs));
        assert_relative_eq!(fast.full, plain.full, max_relative = 1e-8);
        assert_relative_eq!(&fast.leading[..], &plain.leading[..], max_relative = 1e-8, epsilon = 1e-14 * plain.full);
    }

    /// Polarisations are chosen anew in each frame, so this tests the gauge invariance of every flow as well.
    #[test]
    fn weights_are_the_same_in_every_frame(partons in states(200.0, 0..=4, -2.0, true), boost in prop::array::uniform3(-2.0..2.0_f64)) {
        let frame = Momentum([boost.iter().fold(1.0, |energy, &p| f64::hypot(energy, p)), boost[0], boost[1], boost[2]]);
        let weight = |moved: &dyn Fn(Momentum<f64>) -> Momentum<f64>| {
            let partons: Vec<_> = partons.iter().map(|parton| Parton { id: parton.id, p: moved(parton.p) }).collect();
            let state = State::new(FourJets::tables(), &partons).unwrap();
            Amplitudes::new(FourJets::tables(), Momentum::beams(200.0).map(moved)).weight(&state)
        };
        assert_relative_eq!(weight(&|p| p), weight(&|p| p.boosted(frame)), max_relative = 1e-7);
    }

    #[test]
    fn single_precision_runs_the_same_plans(partons in states(200.0, 0..=3, -0.5, true)) {
        let single: Vec<_> = partons.iter().map(|parton| Parton { id: parton.id, p: Momentum::<f32>::of(parton.p.0) }).collect();
        let amplitudes = Amplitudes::new(FourJets::tables(), Momentum::beams(200.0));
        let expected = node(&context::<FourJets, Pt>(&defaults::<FourJets>()), &partons).me2();
        assert_relative_eq!(amplitudes.weight(&State::new(FourJets::tables(), &single).unwrap()), expected, max_relative = 0.01);
    }

    #[test]
    fn the_flows_add_up_to_the_matrix_element(partons in states(200.0, 0..=4, -2.0, true)) {
        let (tables, amplitudes) = (FourJets::tables(), Amplitudes::new(FourJets::tables(), Momentum::beams(200.0)));
        let state = State::new(tables, &partons).unwrap();
        let (plan, legs) = (&tables.plans[state.flow.plan], state::permuted(&state.partons, state.flow.legs));
        let flows = plan.orders.iter().filter_map(|order| State::new(tables, &state::permuted(&legs, order)));
        let sum: f64 = flows.map(|flow| amplitudes.weight(&flow)).sum();
        assert_relative_eq!(sum, amplitudes.squared(plan, &legs).full, max_relative = 1e-8);
    }
}
