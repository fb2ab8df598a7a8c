//! Properties of the matrix elements. The comparison with MadGraph is among the tests of `mops me`.

use approx::assert_relative_eq;
use proptest::prelude::*;

use super::support::*;
use crate::amplitude::Amplitudes;
use crate::history::History;
use crate::kinematics::Momentum;
use crate::real::Real;
use crate::state::{Colourless, Parton, State, System};

fn moved<R: Real>(system: &System<f64>, change: impl Fn(Momentum<f64>) -> Momentum<R>) -> System<R> {
    let partons =
        system.partons.iter().map(|&Parton { id, incoming, p }| Parton { id, incoming, p: change(p) }).collect();
    System { partons, colourless: Colourless { species: 0, momenta: system.colourless.momenta.map(change) } }
}

fn weight<R: Real>(case: &Case, system: &System<R>) -> f64 {
    Amplitudes::new(case.tables).weight(&State::new(case.tables, system).unwrap())
}

proptest! {
    #![proptest_config(cases(1000))]

    #[test]
    fn simd_equals_the_portable_path(case in states(0..=4, -3.0, true)) {
        let (amplitudes, state) = (Amplitudes::new(case.tables), State::new(case.tables, &case.system).unwrap());
        let (plan, legs) = (&case.tables.plans[state.flow.plan], state.system.permuted(state.flow.legs));
        let (fast, plain) = (amplitudes.squared(plan, &legs), amplitudes.squared_portably(plan, &legs));
        assert_relative_eq!(fast.full, plain.full, max_relative = 1e-8, epsilon = 0.0);
        assert_relative_eq!(&fast.leading[..], &plain.leading[..], max_relative = 1e-8, epsilon = 1e-14 * plain.full);
    }

    /// Polarisations are chosen anew in each frame, so this tests the gauge invariance of every flow as well.
    #[test]
    fn histories_are_the_same_in_every_frame(case in states(0..=4, -2.0, true), boost in prop::array::uniform3(-2.0..2.0_f64)) {
        let frame = Momentum([boost.iter().fold(1.0, |energy, &p| f64::hypot(energy, p)), boost[0], boost[1], boost[2]]);
        let context = case.context::<Pt>(|physics| physics);
        let numbers = |system: &System<f64>| {
            let node = node(&context, system);
            node.clusterings().flat_map(|edge| [edge.t, edge.parent.me2()]).chain([node.me2()]).collect::<Vec<_>>()
        };
        let boosted = moved(&case.system, |p| p.boosted(frame));
        assert_relative_eq!(numbers(&case.system)[..], numbers(&boosted)[..], max_relative = 1e-6, epsilon = 0.0);
    }

    #[test]
    fn single_precision_runs_the_same_plans(case in states_of(vec![<FourJets as crate::Process>::tables()], 0..=3, -0.5, true)) {
        let single = moved(&case.system, |p| Momentum::<f32>::of(p.0));
        assert_relative_eq!(weight(&case, &single), weight(&case, &case.system), max_relative = 0.01, epsilon = 0.0);
    }

    #[test]
    fn the_flows_add_up_to_the_matrix_element(case in states(0..=4, -2.0, true)) {
        let (amplitudes, state) = (Amplitudes::new(case.tables), State::new(case.tables, &case.system).unwrap());
        let (plan, legs) = (&case.tables.plans[state.flow.plan], state.system.permuted(state.flow.legs));
        let flows = plan.orders.iter().filter_map(|order| State::new(case.tables, &legs.permuted(order)));
        let sum: f64 = flows.map(|flow| amplitudes.weight(&flow)).sum();
        assert_relative_eq!(sum, amplitudes.squared(plan, &legs).full, max_relative = 1e-8, epsilon = 0.0);
    }
}
