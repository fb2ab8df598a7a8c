//! `mops me`.

use approx::assert_relative_eq;
use serde_json::{Value, json};

use crate::support::*;

pub fn assert_equal_to_madgraph(process: &str, points: &[Value]) {
    let printed = Sandbox::new().write_points(points).mops(&format!("me {process} points.jsonl --set alphas.mz=0.118"));
    assert_eq!(printed.lines().count(), points.len());
    for (line, point) in printed.lines().zip(points) {
        assert_relative_eq!(line.parse::<f64>().unwrap(), number(&point["me2"]), max_relative = 1e-8, epsilon = 0.0);
    }
}

#[test]
fn equals_madgraph() {
    for process in PROCESSES {
        assert_equal_to_madgraph(process, &points(process));
    }
}

/// The point with its particles in one of several other orders.
pub fn reordered(mut point: Value, turn: usize) -> Value {
    let [beams, count] = ["incoming", "outgoing"].map(|side| list(&point[side]).len());
    let reorder = |items: &mut [Value]| {
        items.rotate_left(turn % count);
        items.swap(0, turn / 2 % count);
    };
    reorder(point["outgoing"].as_array_mut().unwrap());
    reorder(&mut point["momenta"].as_array_mut().unwrap()[beams..]);
    for key in ["incoming", "momenta"] {
        point[key].as_array_mut().unwrap().swap(0, turn % beams);
    }
    point
}

#[test]
fn in_any_order_of_the_particles() {
    for (turn, process) in (0..5).flat_map(|turn| PROCESSES.map(|process| (turn, process))) {
        let points: Vec<_> = points(process).into_iter().map(|point| reordered(point, turn)).collect();
        assert_equal_to_madgraph(process, &points);
    }
}

/// Massless generations differ in nothing but name. The W knows only the first two.
#[test]
fn for_any_flavours() {
    let all = PROCESSES.map(|process| (process, [3, 4, 1, 2, 5]));
    for (process, names) in all.into_iter().chain(["ee-z", "pp-z", "pp-h"].map(|process| (process, [5, 2, 1, 4, 3]))) {
        let renamed = |mut point: Value| {
            for side in ["incoming", "outgoing"] {
                for id in point[side].as_array_mut().unwrap() {
                    let old = id.as_i64().unwrap();
                    *id =
                        names.get(usize::try_from(old.abs() - 1).unwrap()).map_or(old, |new| new * old.signum()).into();
                }
            }
            point
        };
        assert_equal_to_madgraph(process, &points(process).into_iter().map(renamed).collect::<Vec<_>>());
    }
}

/// `Σ |τ+ τ- → H|²/4 = y² m²/2`, and on the peak the propagator is `1/(i m Γ)`.
#[test]
fn a_higgs_boson_from_taus_is_its_decay_times_its_production() {
    let yukawa_squared = 1.777_f64.powi(2) * 2_f64.sqrt() * 1.166_39e-5;
    let from_taus = |mut point: Value| {
        point["incoming"] = json!([-15, 15]);
        let beams = [json!([62.5, 0.0, 37.5, 50.0]), json!([62.5, 0.0, -37.5, -50.0])];
        point["momenta"] = [&beams, &list(&point["momenta"])[1..]].concat().into();
        point["me2"] = (number(&point["me2"]) * yukawa_squared / (2.0 * 6.382_339_34e-3_f64.powi(2))).into();
        point
    };
    assert_equal_to_madgraph("tautau-h", &points("h-gg").into_iter().map(from_taus).collect::<Vec<_>>());
}

#[test]
fn narrower_types_are_rescued_and_say_so() {
    let sandbox = Sandbox::new();
    let points = points("pp-z");
    for (precision, tolerance, rescues) in [("f32", 1e-2, true), ("double-double", 1e-8, false)] {
        let line = format!("me pp-z points.jsonl --set alphas.mz=0.118 --set precision={precision}");
        assert_eq!(
            String::from_utf8_lossy(&sandbox.write_points(&points).call(&line).stderr).contains("unstable_f32"),
            rescues
        );
        for (value, point) in sandbox.mops(&line).lines().zip(&points) {
            assert_relative_eq!(
                value.parse::<f64>().unwrap(),
                number(&point["me2"]),
                max_relative = tolerance,
                epsilon = 0.0
            );
        }
    }
}

#[test]
fn refuses_a_point_of_another_process() {
    let sandbox = Sandbox::new();
    sandbox.write_points(&points("ee-z")).refuses("me pp-z points.jsonl", &["`incoming`", "partons"]);
    sandbox.write_points(&points("pp-z")).refuses("me pp-w points.jsonl", &["`outgoing`"]);
    sandbox.refuses("me h-gg points.jsonl", &["`incoming`", "[25]"]);
    let mut wrong_charge = points("pp-w")[0].clone();
    wrong_charge["outgoing"] = json!([11, -12]);
    sandbox.write_points(&[wrong_charge]).refuses("me pp-w points.jsonl", &["`outgoing`"]);
    let light =
        json!({"incoming": [21, 21], "outgoing": [25], "momenta": [[50, 0, 0, 50], [50, 0, 0, -50], [100, 0, 0, 0]]});
    sandbox.write_points(&[light]).refuses("me pp-h points.jsonl", &["momentum 3 is off shell"]);
}

#[test]
fn reads_points_as_editors_save_them() {
    let sandbox = Sandbox::new();
    let point = points("ee-z")[7].to_string();
    let clean = sandbox.write("clean", format!("{point}\n{point}\n")).mops("me ee-z clean");
    let untidy = format!("\u{feff}# two points\r\n{point}\r\n\r\n  {point}  ");
    assert_eq!(sandbox.write("utf8", &untidy).mops("me ee-z utf8"), clean);
    let utf16: Vec<u8> = untidy.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(sandbox.write("utf16", utf16).mops("me ee-z utf16"), clean);
}

#[test]
fn refuses_a_bad_point_by_its_line() {
    let sandbox = Sandbox::new();
    let good = points("ee-z")[7].clone();
    let refuses = |pointer: &str, value: Value, words: &[&str]| {
        let mut bad = good.clone();
        *bad.pointer_mut(pointer).unwrap() = value;
        sandbox.write_points(&[good.clone(), bad]).refuses("me ee-z points.jsonl", &[&["line 2"], words].concat());
    };
    refuses("/momenta/3/0", json!(1.0), &["momentum 4 is off shell"]);
    refuses("/momenta/3/0", json!(-1.0), &["momentum 4", "positive energy"]);
    refuses("/momenta/3", json!([5.0, 3.0, 4.0, 0.0]), &["not conserved"]);
    refuses("/momenta/3", json!([5.0, 3.0, 4.0]), &["length"]);
    refuses("/momenta", json!([]), &["5 particles but 0 momenta"]);
    refuses("/incoming", json!([2, -2]), &["`incoming`", "[-11, 11]"]);
    refuses("/outgoing", json!([2, -1, 21]), &["`outgoing`"]);
    refuses("/outgoing", json!([6, -6, 21]), &["`outgoing`"]);
    refuses("", json!({"incoming": [-11, 11]}), &["outgoing"]);
    let collinear = json!([[4, 0, 0, 4], [4, 0, 0, -4], [2, 2, 0, 0], [4, -4, 0, 0], [2, 2, 0, 0]]);
    refuses("/momenta", collinear, &["singular"]);
    sandbox.write("cut", &good.to_string()[..90]).refuses("me ee-z cut", &["line 1"]);
    sandbox.write("empty", "\n").refuses("me ee-z empty", &["no points"]);
    sandbox.refuses("me ee-z absent", &["absent"]);
}
