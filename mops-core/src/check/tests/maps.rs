//! The local maps and the scales, against their formulas. The test kit checks that clusterings undo them.

use approx::assert_relative_eq;
use proptest::prelude::*;

use super::support::*;
use crate::antenna::evolution::{self, Virtuality};
use crate::kinematics::{Invariants, Momentum};
use crate::state::System;
use crate::tables::{Antenna, AntennaType};

/// The daughters `[i, j, k]`, which depend on nothing but their parents.
fn local_map(antenna: Antenna, parents: [Momentum; 2], point: Invariants, phi: f64) -> [Momentum; 3] {
    Recoil::Local.map(antenna, &System::default(), &[]).branch(antenna, parents, point, phi).momenta
}

proptest! {
    #![proptest_config(cases(4000))]

    #[test]
    fn scales_follow_from_the_daughters(case in states(0..=2, -2.0), choice in Choice::any(-4.0)) {
        let brancher = case.brancher(choice);
        let point = choice.at(brancher, Recoil::Local, &case.system).0;
        let [i, j, k] = local_map(brancher.antenna, brancher.momenta(&case.system.partons), point, choice.phi);
        let s_ij = i.invariant(j);
        let s_jk = j.invariant(k);
        let s_ik = i.invariant(k);
        let d = [s_ij + s_jk + s_ik, s_ij + s_ik, s_ik][brancher.antenna.antenna_type() as usize];
        let mass = match brancher.antenna {
            antenna if antenna.kind().is_emission() => 2.0 * s_ij.min(s_jk),
            Antenna::XGSplitIF => s_jk,
            _ => s_ij,
        };
        assert_relative_eq!(evolution::scale::<Pt, f64>(brancher.antenna, point), s_ij * s_jk / d, max_relative = 1e-6);
        assert_relative_eq!(evolution::scale::<Virtuality, f64>(brancher.antenna, point), mass, max_relative = 1e-6);
    }

    /// In the antenna's rest frame, against the angles as they are usually written.
    #[test]
    fn the_maps_turn_the_parent_by_their_angle(choice in Choice::any(-3.0)) {
        let Choice { x, y, phi, .. } = choice;
        let w = 1.0 - x - y;
        let r = y / (x + y);
        let rho = (1.0 + 4.0 * r * (1.0 - r) * x * y / w).sqrt();
        let kosower = 1.0 - ((1.0 - rho) * w + 2.0 * r * x * y) / ((1.0 - x) * (1.0 - y));
        let longitudinal = 2.0 * w / ((1.0 - x) * (1.0 - y)) - 1.0;
        for (antenna, cos_psi) in [(Antenna::QGEmitFF, kosower), (Antenna::GXSplitFF, longitudinal)] {
            let [i, ..] = local_map(antenna, Momentum::beams(2.0), point(AntennaType::FF, 4.0, x, y), phi);
            assert_relative_eq!(i.0[3] / i.energy(), cos_psi, epsilon = 1e-12);
            assert_relative_eq!(i.energy(), 1.0 - y, epsilon = 1e-12);
        }
    }

    /// A turn of the azimuth is the same turn in the antenna's rest frame, so a flat one stays flat.
    #[test]
    fn the_azimuth_is_that_of_the_rest_frame(case in states(0..=2, -2.0), choice in Choice::any(-2.0), turn in 0.0..3.0) {
        let brancher = choice.brancher(&case.system, false);
        let [i, k] = brancher.momenta(&case.system.partons);
        let across = |phi| {
            let j = local_map(brancher.antenna, [i, k], choice.at(brancher, Recoil::Local, &case.system).0, phi)[1];
            j - i * (j.dot(k) / i.dot(k)) - k * (j.dot(i) / i.dot(k))
        };
        let a = across(choice.phi);
        let b = across(choice.phi + turn);
        assert_relative_eq!(a.dot(b) / a.dot(a), f64::cos(turn), epsilon = 1e-6);
    }
}
