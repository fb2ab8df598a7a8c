//! Branch, then cluster: the same state and scale come back.

use approx::{assert_relative_eq, relative_eq};
use proptest::prelude::*;

use super::support::*;
use crate::evolution::{EvolutionVariable, Virtuality};
use crate::history::History;
use crate::kinematics::Momentum;
use crate::state::{Parton, System};
use crate::tables::{Antenna, Kind, Sector};

/// The same particles, with the same colour neighbours.
fn same(a: &System<f64>, b: &System<f64>) -> bool {
    let close =
        |a: Momentum<f64>, b: Momentum<f64>| relative_eq!(a.0[..], b.0[..], epsilon = 1e-6 * (1.0 + a.energy()));
    let equal = |a: &Parton<f64>, b: &Parton<f64>| (a.id, a.incoming) == (b.id, b.incoming) && close(a.p, b.p);
    let has =
        |ends: [usize; 2]| b.antennae().any(|other| (0..2).all(|n| equal(&a.partons[ends[n]], &b.partons[other[n]])));
    a.antennae().count() == b.antennae().count()
        && a.antennae().all(has)
        && (0..2).all(|n| close(a.colourless.momenta[n], b.colourless.momenta[n]))
}

/// `scale` gets the kind, the invariants of j with i and with k, and D.
fn a_clustering_undoes<E: EvolutionVariable>(case: &Case, choice: Choice, scale: fn(Antenna, f64, f64, f64) -> f64) {
    let (context, system) = (case.context::<E>(|physics| physics), &case.system);
    let site = choice.site(system, true);
    let (point, branching) = choice.at(site, system);
    let child = node(&context, &branching.outcome(system));
    let back: Vec<_> = child.clusterings().filter(|edge| same(&edge.parent.state.system, system)).collect();
    // Both antennae of a ring of two gluons convert it into the same state.
    let twice = system.extra() == 0 && site.antenna.1 == Kind::GluonFromQuark;
    assert_eq!(back.len(), 1 + usize::from(twice));
    let d = point.s / point.z;
    assert_relative_eq!(back[0].t, scale(site.antenna, point.x * d, point.y * d, d), max_relative = 1e-6);
    assert_relative_eq!(
        back[0].kernel,
        site.antenna.kernel(context.physics.colour, point),
        max_relative = 1e-6,
        epsilon = 0.0
    );
    assert_relative_eq!(back[0].parent.me2(), node(&context, system).me2(), max_relative = 1e-6, epsilon = 0.0);
}

proptest! {
    #![proptest_config(cases(4000))]

    #[test]
    fn in_transverse_momentum(case in parents(-2.0), choice in Choice::any(-4.0)) {
        a_clustering_undoes::<Pt>(&case, choice, |_, s_ij, s_jk, d| s_ij * s_jk / d);
    }

    #[test]
    fn in_virtuality(case in parents(-2.0), choice in Choice::any(-4.0)) {
        a_clustering_undoes::<Virtuality>(&case, choice, |antenna, s_ij, s_jk, _| match antenna {
            Antenna(_, kind) if kind.is_emission() => 2.0 * s_ij.min(s_jk),
            Antenna(Sector::IF, Kind::Splitting) => s_jk,
            _ => s_ij,
        });
    }

    #[test]
    fn branchings_conserve_momentum(case in states(0..=4, -3.0, true)) {
        let sum = |incoming| case.system.partons.iter().filter(|parton| parton.incoming == incoming).map(|parton| parton.p).sum::<Momentum<f64>>();
        let colourless = case.system.colourless.total() * if case.tables.hadronic { 1.0 } else { -1.0 };
        assert_relative_eq!((sum(false) + colourless).0[..], sum(true).0[..], epsilon = 1e-10 * sum(false).energy().max(100.0));
    }

    /// In the antenna's rest frame, against the angles as they are usually written.
    #[test]
    fn the_maps_turn_the_parent_by_their_angle(choice in Choice::any(-3.0)) {
        let Choice { x, y, phi, .. } = choice;
        let (w, r) = (1.0 - x - y, y / (x + y));
        let rho = (1.0 + 4.0 * r * (1.0 - r) * x * y / w).sqrt();
        let kosower = 1.0 - ((1.0 - rho) * w + 2.0 * r * x * y) / ((1.0 - x) * (1.0 - y));
        let longitudinal = 2.0 * w / ((1.0 - x) * (1.0 - y)) - 1.0;
        for (kind, cos_psi) in [(Kind::QuarkGluon, kosower), (Kind::Splitting, longitudinal)] {
            let [i, ..] = Antenna(Sector::FF, kind).branch(Momentum::beams(2.0), point(Sector::FF, 4.0, x, y), phi);
            assert_relative_eq!(i.0[3] / i.energy(), cos_psi, epsilon = 1e-12);
            assert_relative_eq!(i.energy(), 1.0 - y, epsilon = 1e-12);
        }
    }

    /// A turn of the azimuth is the same turn in the antenna's rest frame, so a flat one stays flat.
    #[test]
    fn the_azimuth_is_that_of_the_rest_frame(case in states(0..=2, -2.0, false), choice in Choice::any(-2.0), turn in 0.0..3.0) {
        let site = choice.site(&case.system, false);
        let [i, k] = site.momenta(&case.system.partons);
        let across = |phi| {
            let j = site.antenna.branch([i, k], choice.at(site, &case.system).0, phi)[1];
            j - i * (j.dot(k) / i.dot(k)) - k * (j.dot(i) / i.dot(k))
        };
        let (a, b) = (across(choice.phi), across(choice.phi + turn));
        assert_relative_eq!(a.dot(b) / a.dot(a), f64::cos(turn), epsilon = 1e-6);
    }
}
