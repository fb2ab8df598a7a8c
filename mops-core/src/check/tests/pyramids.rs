//! The two history pyramids of Fischer and Prestel's figure 1, with their MOPS factors as the paper writes them.

use approx::assert_relative_eq;

use super::support::*;
use crate::history::History;
use crate::history::mops_factor::Correction;
use crate::setup::physics::SchemeName;

/// A tree given by its numbers.
#[derive(Clone)]
struct Toy {
    extra: usize,
    me2: f64,
    t_fac: Option<f64>,
    /// `t`, `P` and the parent.
    edges: Vec<(f64, f64, Toy)>,
}

impl History for Toy {
    fn extra(&self) -> usize {
        self.extra
    }

    fn me2(&self) -> f64 {
        self.me2
    }

    fn t_fac(&self) -> Option<f64> {
        self.t_fac
    }

    fn passes_cuts(&self) -> bool {
        true
    }

    fn edges(&self) -> impl Iterator<Item = (f64, f64)> {
        self.edges.iter().map(|edge| (edge.0, edge.1))
    }

    fn parent(&self, edge: usize) -> &Self {
        &self.edges[edge].2
    }
}

const M0: [f64; 4] = [2.0, 3.0, 5.0, 7.0];
const M1: [f64; 3] = [11.0, 13.0, 17.0];
const M2: f64 = 19.0;
const P1: [f64; 4] = [0.23, 0.29, 0.31, 0.37];
const P2: [f64; 3] = [0.41, 0.43, 0.47];
const T_FAC: f64 = 100.0;

/// `R_1^1`, `R_1^2` and `R_2` for the given scales of the lower and the upper branchings.
fn factors(scheme: SchemeName, t1: [f64; 4], t2: [f64; 3]) -> [f64; 3] {
    let born = |me2| Toy { extra: 0, me2, t_fac: Some(T_FAC), edges: Vec::new() };
    let first = |n: usize| (t1[n], P1[n], born(M0[n]));
    let middle = |n: usize| Toy { extra: 1, me2: M1[n], t_fac: None, edges: vec![first(2 * n), first(2 * n + 1)] };
    let edges = vec![(t2[0], P2[0], middle(0)), (t2[1], P2[1], middle(1)), (t2[2], P2[2], born(M1[2]))];
    let correction = Correction::new(&defaults::<TwoJets>().with(|own| {
        own.method.scheme = scheme;
        own.method.ceiling = None;
    }));
    [middle(0), middle(1), Toy { extra: 2, me2: M2, t_fac: None, edges }]
        .map(|node| correction.shares(&node).mops_factor)
}

#[test]
fn a_all_paths_are_ordered() {
    let expected = [
        M1[0] / (P1[0] * M0[0] + P1[1] * M0[1]),
        M1[1] / (P1[2] * M0[2] + P1[3] * M0[3]),
        M2 / (P2[0] * M1[0] + P2[1] * M1[1] + P2[2] * M1[2]),
    ];
    for scheme in [SchemeName::Mops, SchemeName::MopsUnordered] {
        assert_relative_eq!(
            factors(scheme, [50.0, 60.0, 70.0, 80.0], [10.0, 20.0, 30.0])[..],
            expected[..],
            max_relative = 1e-15
        );
    }
}

#[test]
fn b_two_paths_are_dead_and_one_counts_indirectly() {
    let expected = [
        M1[0] / (P1[0] * M0[0]),
        M1[1] / (P1[2] * M0[2] + P1[3] * M0[3]),
        M2 / (P2[0] * M1[0] + P2[1] * M1[1] / (P1[2] * M0[2] + P1[3] * M0[3]) * P1[3] * M0[3]),
    ];
    // Red: t_1^2 above t_fac. Green: t_1^3 below t_2^2. Purple: t_2^3 above t_fac.
    for scheme in [SchemeName::Mops, SchemeName::MopsUnordered] {
        assert_relative_eq!(
            factors(scheme, [50.0, 160.0, 15.0, 80.0], [10.0, 20.0, 130.0])[..],
            expected[..],
            max_relative = 1e-15
        );
    }
}
