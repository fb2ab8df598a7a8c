//! Branch, then cluster: the same state and scale come back.

use approx::{assert_relative_eq, relative_eq};
use proptest::prelude::*;

use super::support::*;
use crate::evolution::{EvolutionVariable, Virtuality};
use crate::history::History;
use crate::kinematics::{Invariants, Momentum, Recoil};
use crate::state::Parton;
use crate::tables::Antenna;

fn same_partons(a: &[Parton<f64>], b: &[Parton<f64>]) -> bool {
    let chains =
        |partons: &[Parton<f64>]| partons.split_inclusive(Parton::ends_chain).map(<[_]>::to_vec).collect::<Vec<_>>();
    let same =
        |(a, b): (&Parton<f64>, &Parton<f64>)| a.id == b.id && relative_eq!(a.p.0[..], b.p.0[..], epsilon = 1e-6);
    let has =
        |chain: &Vec<_>| chains(b).iter().any(|other| other.len() == chain.len() && chain.iter().zip(other).all(same));
    a.len() == b.len() && chains(a).iter().all(has)
}

fn one_clustering_undoes<E: EvolutionVariable>(
    partons: &[Parton<f64>],
    choice: Choice,
    scale: fn(bool, f64, f64, f64) -> f64,
) {
    let context = context::<FourJets, E>(&defaults::<FourJets>());
    let site = choice.site(partons, true);
    let (point, branching) = choice.at(site, partons);
    let child = node(&context, &branching.outcome(partons).collect::<Vec<_>>());
    let back: Vec<_> = child.clusterings().filter(|edge| same_partons(&edge.parent.state.partons, partons)).collect();
    assert_eq!(back.len(), 1);
    let t = scale(site.antenna == Antenna::Splitting, point.x * point.s, point.y * point.s, point.s);
    assert_relative_eq!(back[0].t, t, max_relative = 1e-6);
    assert_relative_eq!(back[0].kernel, site.antenna.kernel(context.physics.colour, point), max_relative = 1e-6);
    assert_relative_eq!(back[0].parent.me2(), node(&context, partons).me2(), max_relative = 1e-6);
}

proptest! {
    #![proptest_config(cases(2000))]

    #[test]
    fn in_transverse_momentum(partons in states(200.0, 0..=3, -2.0, true), choice in Choice::any(-4.0)) {
        one_clustering_undoes::<Pt>(&partons, choice, |_, s_ij, s_jk, s| s_ij * s_jk / s);
    }

    #[test]
    fn in_virtuality(partons in states(200.0, 0..=3, -2.0, true), choice in Choice::any(-4.0)) {
        one_clustering_undoes::<Virtuality>(&partons, choice, |splitting, s_ij, s_jk, _| if splitting { s_ij } else { 2.0 * s_ij.min(s_jk) });
    }

    #[test]
    fn branchings_conserve_momentum(partons in states(200.0, 0..=8, -3.0, true)) {
        let total: Momentum<f64> = partons.iter().map(|parton| parton.p).sum();
        assert_relative_eq!(total.0[..], [200.0, 0.0, 0.0, 0.0][..], epsilon = 1e-8);
    }

    /// In the antenna's rest frame, against the angles as they are usually written.
    #[test]
    fn the_maps_turn_the_parent_by_their_angle(choice in Choice::any(-3.0)) {
        let Choice { x, y, phi, .. } = choice;
        let (w, r) = (1.0 - x - y, y / (x + y));
        let rho = (1.0 + 4.0 * r * (1.0 - r) * x * y / w).sqrt();
        let kosower = 1.0 - ((1.0 - rho) * w + 2.0 * r * x * y) / ((1.0 - x) * (1.0 - y));
        let longitudinal = 2.0 * w / ((1.0 - x) * (1.0 - y)) - 1.0;
        for (antenna, cos_psi) in [(Antenna::QuarkGluon, kosower), (Antenna::Splitting, longitudinal)] {
            let [i, ..] = antenna.recoil().branch(Momentum::beams(2.0), Invariants { s: 4.0, x, y }, phi);
            assert_relative_eq!(i.0[3] / i.energy(), cos_psi, epsilon = 1e-12);
            assert_relative_eq!(i.energy(), 1.0 - y, epsilon = 1e-12);
        }
    }

    /// A turn of the azimuth is the same turn in the antenna's rest frame, so a flat one stays flat.
    #[test]
    fn the_azimuth_is_that_of_the_rest_frame(partons in states(200.0, 1..=3, -2.0, false), choice in Choice::any(-2.0), turn in 0.0..3.0) {
        let site = choice.site(&partons, false);
        let ([i, k], s) = (site.momenta(&partons), site.invariant(&partons));
        let across = |phi| {
            let j = Recoil::Kosower.branch([i, k], Invariants { s, x: choice.x, y: choice.y }, phi)[1];
            j - i * (j.dot(k) / i.dot(k)) - k * (j.dot(i) / i.dot(k))
        };
        let (a, b) = (across(choice.phi), across(choice.phi + turn));
        assert_relative_eq!(a.dot(b) / a.dot(a), f64::cos(turn), epsilon = 1e-6);
    }
}
