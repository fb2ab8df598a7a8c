//! Matrix elements of processes that the library lacks.

use approx::assert_relative_eq;
use mops::{Process, Warnings, process};
use mops_core::setup::point::Point;

use crate::support::*;

fn me2<P: Process>(point: &Point) -> f64 {
    engine::<P>().matrix_element(point, &mut Warnings::default()).unwrap()
}

fn points(lines: &str) -> impl Iterator<Item = (Point, f64)> {
    lines.lines().map(|line| {
        let value: serde_json::Value = serde_json::from_str(line).unwrap();
        (serde_json::from_str(line).unwrap(), value["me2"].as_f64().unwrap())
    })
}

fn assert_equal_to_madgraph<P: Process>(lines: &str) {
    for (point, expected) in points(lines) {
        assert_relative_eq!(me2::<P>(&point), expected, max_relative = 1e-8, epsilon = 0.0);
    }
}

#[test]
fn four_extra_partons_equal_madgraph() {
    process! { Decay: H -> g g + up to 4 j }
    process! { Neutral: p p -> Z/gamma -> e+ e- + up to 4 j }
    process! { Charged: p p -> W -> e ve + up to 4 j }
    process! { Fusion: p p -> H + up to 4 j }
    assert_equal_to_madgraph::<FourMore>(include_str!("../data/ee-z.jsonl"));
    assert_equal_to_madgraph::<Decay>(include_str!("../data/h-gg.jsonl"));
    assert_equal_to_madgraph::<Neutral>(include_str!("../data/pp-z.jsonl"));
    assert_equal_to_madgraph::<Charged>(include_str!("../data/pp-w.jsonl"));
    assert_equal_to_madgraph::<Fusion>(include_str!("../data/pp-h.jsonl"));
}

#[test]
fn compiled_processes_from_the_table_of_vertices_equal_madgraph() {
    process! { Pair: p p > w+ z + up to 1 j }
    process! { Photon: p p -> a j + up to 2 j }
    process! { Leptons: < p p -> e+ ve mu- vm~ + up to 1 j > }
    process! { Fusion: p p -> H j j QCD=0 + up to 1 j }
    let positive: Vec<_> = include_str!("../data/pp-wz.jsonl").lines().filter(|line| !line.contains("[-24")).collect();
    assert_equal_to_madgraph::<Pair>(&positive.join("\n"));
    assert_equal_to_madgraph::<Photon>(include_str!("../data/pp-aj.jsonl"));
    assert_equal_to_madgraph::<Leptons>(include_str!("../data/pp-2l2v.jsonl"));
    assert_equal_to_madgraph::<Fusion>(include_str!("../data/pp-vbf.jsonl"));
}

process! { Strahlung: p p -> Z H + up to 2 j }

#[test]
fn higgs_strahlung_equals_madgraph() {
    assert_equal_to_madgraph::<Strahlung>(include_str!("../data/pp-zh.jsonl"));
}

/// On the peak, and averaged over the leptons' directions, a decay multiplies by `16π m Γ(Z → ν ν̄)/(m Γ)²`. The six
/// directions along the axes average a polynomial of degree 2 exactly.
#[test]
fn a_decayed_boson_is_the_one_on_shell_times_its_partial_width() {
    process! { Invisible: p p -> Z H -> ve ve~ + up to 2 j }
    let (mass, width) = (91.188_f64, 2.441_404);
    let partial = 1.166_39e-5 * mass.powi(3) / (12.0 * 2_f64.sqrt() * std::f64::consts::PI);
    for (point, on_shell) in points(include_str!("../data/pp-zh.jsonl")) {
        let place = point.outgoing.iter().position(|&id| id == 23).unwrap();
        let z = point.momenta[2 + place];
        let decayed = |direction: usize| {
            let (axis, size) = (1 + direction / 2, [-0.5, 0.5][direction % 2] * mass);
            let energy = z[0] / 2.0 + z[axis] * size / mass;
            let along = (mass / 2.0 + energy) / (z[0] + mass);
            let first: [f64; 4] =
                std::array::from_fn(|mu| if mu == 0 { energy } else { z[mu] * along + f64::from(mu == axis) * size });
            let mut point = point.clone();
            (point.outgoing[place], point.momenta[2 + place]) = (12, first);
            point.outgoing.push(-12);
            point.momenta.push(std::array::from_fn(|mu| z[mu] - first[mu]));
            me2::<Invisible>(&point) / 6.0
        };
        let expected = on_shell * 16.0 * std::f64::consts::PI * mass * partial / (mass * width).powi(2);
        assert_relative_eq!((0..6).map(decayed).sum::<f64>(), expected, max_relative = 1e-8, epsilon = 0.0);
    }
}
