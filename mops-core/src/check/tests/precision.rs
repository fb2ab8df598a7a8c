//! One code in three float types, and the rescue of states that one of them cannot resolve.

use approx::assert_relative_eq;
use proptest::prelude::*;

use super::support::*;
use crate::Process;
use crate::amplitude::Amplitudes;
use crate::amplitude::precision::{Task, converted};
use crate::model::Model;
use crate::numeric::real::Real;
use crate::setup::physics::Precision;
use crate::shower::scheme::{AcceptanceThreshold, Mops, Scheme};
use crate::state::warnings::{Warning, Warnings};
use crate::state::{self, System};
use crate::tables::Tables;

struct Weight(&'static Tables);

impl Task for Weight {
    type Output = f64;

    fn run<R: Real>(&self, amplitudes: &Amplitudes<R>, system: &System<R>) -> f64 {
        amplitudes.weight(&state::State::new(self.0, system).unwrap())
    }
}

fn rescued(case: &State, precision: Precision) -> (f64, Vec<Warning>) {
    let context = case.context::<Pt>(|physics| physics.with(|own| own.method.precision = precision));
    let mut warnings = Warnings::default();
    let weight = context.amplitudes.with_rescue(&Weight(case.tables), &case.system, &mut warnings);
    (weight, warnings.occurred().map(|(warning, _)| warning).collect())
}

fn unguarded<R: Real>(case: &State) -> f64 {
    Weight(case.tables).run(&Amplitudes::<R>::new(case.tables, &Model::default(), 1.0), &converted(&case.system))
}

proptest! {
    #![proptest_config(cases(2000))]

    #[test]
    fn what_is_not_redone_is_accurate(case in states(0..=4, -9.0)) {
        let [single, double, widest] = [Precision::Single, Precision::Double, Precision::DoubleDouble].map(|first| rescued(&case, first).0);
        assert_relative_eq!(single, widest, max_relative = 3e-2, epsilon = 0.0);
        assert_relative_eq!(double, widest, max_relative = 1e-6, epsilon = 0.0);
    }

    /// The MOPS factor goes through the inverse maps of the whole history.
    #[test]
    fn so_is_the_mops_factor(case in states(1..=3, -9.0)) {
        let [single, double, widest] = [Precision::Single, Precision::Double, Precision::DoubleDouble].map(|precision| {
            let context = case.context::<Pt>(|physics| physics.with(|own| own.method.precision = precision));
            Mops::new(&context.physics).factor(&context, &case.system, AcceptanceThreshold::default(), &mut Warnings::default())
        });
        assert_relative_eq!(single, widest, max_relative = 3e-2, epsilon = 0.0);
        assert_relative_eq!(double, widest, max_relative = 1e-6, epsilon = 0.0);
    }
}

/// Along a quark, `x M` tends to a constant. The gluon is collinear to 10⁻¹³ here, where `f64` keeps three digits.
#[test]
fn a_collinear_gluon_is_rescued_twice_and_keeps_its_limit() {
    let tables = TwoJets::tables();
    let born = born(tables, &[(2, false), (-2, false)], Z_MASS, 0.3, 1.0);
    let brancher = crate::antenna::branching::Brancher::all(&born, false).into_iter().next().unwrap();
    let at = |x| {
        let branching = brancher.branch(
            Recoil::Global,
            &born,
            point(brancher.antenna.antenna_type(), Z_MASS * Z_MASS, x, 0.4),
            0.7,
            21,
        );
        State::new(tables, branching.outcome(&born))
    };
    let wide = at(0.1);
    let close = at(1e-13);
    assert_eq!(rescued(&wide, Precision::Single).1, []);
    let (weight, warnings) = rescued(&close, Precision::Single);
    assert_eq!(warnings, [Warning::UnstableInSingle, Warning::UnstableInDouble]);
    let limit = 4.0 * std::f64::consts::PI * 8.0 / 3.0 * (1.0 + 0.6 * 0.6) / (0.4 * 1e-13 * Z_MASS * Z_MASS);
    let expected = limit * State::new(tables, born.clone()).weight();
    assert_relative_eq!(weight, expected, max_relative = 1e-5);
    assert!((unguarded::<f64>(&close) / expected - 1.0).abs() > 1e-4);
}
