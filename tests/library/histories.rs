//! The history trees of given states.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use mops::history::{History, Node};
use mops::library::{EeZ, HGg, PpZ};
use mops::{Point, Process, Settings};
use serde_json::Value;

use crate::support::*;

fn invariant(a: [f64; 4], b: [f64; 4]) -> f64 {
    2.0 * (a[0] * b[0] - a[1] * b[1] - a[2] * b[2] - a[3] * b[3])
}

#[test]
fn one_gluon_has_the_antenna_function_and_madgraphs_matrix_element() {
    let settings = settings::<EeZ>(&[("shower.recoil", "local")]);
    let points: Vec<_> =
        references(include_str!("../data/ee-z.jsonl")).filter(|point| point.momenta.len() == 5).collect();
    assert!(!points.is_empty());
    for point in points {
        let state =
            History::of(&settings, &Point::new(&point.incoming, &point.outgoing, &point.momenta)).unwrap().state;
        let [edge] = &state.clusterings[..] else { panic!("{state:?}") };
        let [i, j, k] = edge.ijk.map(|position| state.partons[position]);
        assert_eq!([i.id + k.id, j.id], [0, 21]);
        let s = invariant(point.momenta[0], point.momenta[1]);
        let [x, y] = [i, k].map(|quark| invariant(quark.momentum, j.momentum) / s);
        let kernel = 4.0 * PI * 8.0 / 3.0 * ((2.0 * (1.0 - x - y) + x * x + y * y) / (x * y) + 1.0) / s;
        assert_relative_eq!(edge.t, x * y * s, max_relative = 1e-8);
        // The coupling is frozen under the cut-off of 1 GeV.
        assert_relative_eq!(state.t_eff, (x * y * s).max(1.0), max_relative = 1e-8);
        assert_relative_eq!(edge.kernel, kernel, max_relative = 1e-8);
        assert_relative_eq!(edge.parent.t_fac.unwrap(), s, max_relative = 1e-8);
        assert_relative_eq!(state.mops_factor, point.me2 / 0.118 / (kernel * edge.parent.me2), max_relative = 1e-8);
    }
}

fn assert_same_tree(node: &Node, json: &Value) {
    assert_eq!(json["me2"], node.me2);
    assert_eq!(json["r"], node.mops_factor);
    assert_eq!(json["t_eff"], node.t_eff);
    assert_eq!(json["t_fac"].as_f64(), node.t_fac);
    assert_eq!(json["generated"], node.is_generated);
    let incoming = (0..node.partons.len()).filter(|&position| node.partons[position].is_incoming);
    assert_eq!(json["incoming"], incoming.collect::<Value>());
    if node.extra > 0 {
        let shower = node.mops_factor * node.shower_weight();
        assert_relative_eq!(shower + node.non_shower_weight, node.me2, max_relative = 1e-10, epsilon = 0.0);
    }
    assert_eq!(node.clusterings.len(), json["clusterings"].as_array().unwrap().len());
    for (edge, json) in node.clusterings.iter().zip(json["clusterings"].as_array().unwrap()) {
        assert_eq!(json["t"], edge.t);
        assert_eq!(json["kernel"], edge.kernel);
        assert_same_tree(&edge.parent, &json["parent"]);
    }
}

#[test]
fn trees_are_those_of_the_shell_and_their_weights_add_up() {
    let folder = tempfile::tempdir().unwrap();
    let within_reach = |line: &&str| references(line).all(|point| point.momenta.len() <= 7);
    let lines = include_str!("../data/pp-z.jsonl").lines().filter(within_reach).collect::<Vec<_>>().join("\n");
    std::fs::write(folder.path().join("points"), &lines).unwrap();
    let trees = shell(folder.path(), "explain pp-z points --json");
    assert_eq!(trees.lines().count(), lines.lines().count());
    let mut non_shower_states = 0;
    for (point, tree) in references(&lines).zip(trees.lines()) {
        let point = Point::new(&point.incoming, &point.outgoing, &point.momenta);
        let state = History::of(&Settings::of::<PpZ>(), &point).unwrap().state;
        assert_same_tree(&state, &serde_json::from_str(tree).unwrap());
        non_shower_states += usize::from(state.non_shower_weight > 0.0);
    }
    assert!(non_shower_states > 0);
}

/// Whether some path of clusterings has these scales, the latest last.
fn has_path(node: &Node, scales: &[f64]) -> bool {
    let Some((latest, earlier)) = scales.split_last() else { return node.extra == 0 };
    node.clusterings.iter().any(|edge| (edge.t / latest - 1.0).abs() < 1e-6 && has_path(&edge.parent, earlier))
}

#[test]
fn the_history_of_an_event_has_the_path_that_the_shower_took() {
    fn check<P: Process>() {
        let keys = [("cutoff", "8"), ("scheme", "mops"), ("corrected", "1")];
        let generator = generator::<P>(&keys);
        let events: Vec<_> = generator.events().take(500).filter(|event| event.scales.len() == 2).collect();
        assert!(events.len() > 5);
        for event in events {
            assert!(has_path(&History::of(&settings::<P>(&keys), &Point::from(&event)).unwrap().state, &event.scales));
        }
    }
    check::<HGg>();
    check::<PpZ>();
}

#[test]
fn a_bad_point_is_an_error() {
    let refused = |point: &Point<f32>| refusal(History::of(&Settings::of::<EeZ>(), point));
    let momenta = [[45.0, 0.0, 0.0, 45.0], [45.0, 0.0, 0.0, -45.0], [45.0, 27.0, 0.0, 36.0], [45.0, -27.0, 0.0, -36.0]];
    let born = Point::new(&[-11, 11], &[2, -2], &momenta);
    assert!(refused(&Point::new(&[], &[], &[])).contains("starts from"));
    assert!(refused(&Point::new(&[-11, 11], &[2, -2, 21], &momenta)).contains("5 particles but 4 momenta"));
    assert!(refused(&born.clone().with_colours(&[[1, 0]])).contains("colour tags"));
    assert!(refused(&born.with_colours(&[[0, 0], [0, 0], [1, 0], [0, 2]])).contains("no leading-colour flow"));
}
