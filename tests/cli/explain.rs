//! `mops explain`.

use approx::assert_relative_eq;
use serde_json::{Value, json};

use crate::support::*;

/// Recomputes `R` from the tree's own numbers as the paper does, and returns `R` times the weight of the ordered
/// paths that end above `t`.
fn weight_above(node: &Value, t: f64) -> f64 {
    if node["extra"] == 0 {
        return if number(&node["t_fac"]) > t { number(&node["me2"]) } else { 0.0 };
    }
    let sum = |t: f64| -> f64 {
        let above = list(&node["clusterings"]).iter().filter(|edge| number(&edge["t"]) > t);
        above.map(|edge| number(&edge["kernel"]) * weight_above(&edge["parent"], number(&edge["t"]))).sum()
    };
    let r = if sum(0.0) > 0.0 { number(&node["me2"]) / sum(0.0) } else { 0.0 };
    assert_relative_eq!(number(&node["r"]), r, max_relative = 1e-10);
    assert_relative_eq!(number(&node["non_shower"]), f64::from(r == 0.0));
    r * sum(t)
}

#[test]
fn its_trees_give_the_papers_mops_factor() {
    let points = points("ee-z");
    let trees =
        json_lines(&Sandbox::new().write_points(&points).mops("explain ee-z points.jsonl --json --set scheme=mops"));
    assert_eq!(trees.len(), points.len());
    for (tree, point) in trees.iter().zip(points) {
        weight_above(tree, 0.0);
        // With one gluon or none there is one flow, and M is MadGraph's number without αs.
        if number(&tree["extra"]) < 2.0 {
            assert_relative_eq!(
                number(&tree["me2"]) * 0.118_f64.powf(number(&tree["extra"])),
                number(&point["me2"]),
                max_relative = 1e-8
            );
        }
    }
}

#[test]
fn takes_the_given_colour_flow_or_else_the_largest() {
    let sandbox = Sandbox::new();
    let plain = points("ee-z").into_iter().find(|point| point["outgoing"] == json!([2, -2, 21, 21])).unwrap();
    let coloured = |tags: Value| {
        let mut point = plain.clone();
        point["Colours"] = [&[json!([0, 0]), json!([0, 0])], list(&tags)].concat().into();
        point
    };
    let flows = [json!([[1, 0], [0, 3], [2, 1], [3, 2]]), json!([[1, 0], [0, 3], [3, 2], [2, 1]])].map(coloured);
    let trees = json_lines(
        &sandbox
            .write_points(&[&flows[..], std::slice::from_ref(&plain)].concat())
            .mops("explain ee-z points.jsonl --json"),
    );
    let [first, second, default] = [0, 1, 2].map(|n| number(&trees[n]["me2"]));
    assert_relative_eq!((first + second) * 0.118 * 0.118 / 2.0, number(&plain["me2"]), max_relative = 1e-8);
    assert_relative_eq!(default, first.max(second));

    for tags in [
        json!([[1, 0], [0, 1], [2, 3], [3, 2]]),
        json!([[0, 1], [3, 0], [1, 2], [2, 3]]),
        json!([[1, 0], [0, 1], [1, 1], [1, 1]]),
    ] {
        sandbox.write_points(&[coloured(tags)]).refuses("explain ee-z points.jsonl", &["line 1", "`colours`"]);
    }
}

/// `u ū → H g` has no clustering, and `(H_T/2)²` as its scale.
#[test]
fn a_root_is_all_non_shower() {
    let point = points("pp-h")
        .into_iter()
        .find(|point| point["incoming"] == json!([2, -2]) && list(&point["outgoing"]).len() == 2)
        .unwrap();
    let pt = number(&point["momenta"][2][1]).hypot(number(&point["momenta"][2][2]));
    let tree = &json_lines(&Sandbox::new().write_points(&[point]).mops("explain pp-h points.jsonl --json"))[0];
    assert_eq!((list(&tree["clusterings"]).len(), &tree["r"], &tree["non_shower"]), (0, &json!(0.0), &json!(1.0)));
    assert_relative_eq!(number(&tree["t_eff"]), pt.midpoint(pt.hypot(125.0)).powi(2), max_relative = 1e-9);
}

#[test]
fn makes_its_own_example() {
    let sandbox = Sandbox::new();
    for process in PROCESSES {
        assert_eq!(
            json_lines(&sandbox.mops(&format!("explain {process} --json --seed 5")))[0]["extra"],
            if process == "pp-jj" { 2 } else { 3 }
        );
    }
    let text = sandbox.mops("explain ee-z --set shower.splitting=false");
    // Three gluons can be clustered in 3! orders.
    assert_eq!(text.matches("Born, t_fac = 8.3153e3").count(), 6, "{text}");
}

/// The edges of a tree under one that is `live`, and `ordered` at the scale `t`: ordered, indirect and dead ones.
fn roles(node: &Value, live: bool, ordered: bool, t: f64) -> [usize; 3] {
    list(&node["clusterings"]).iter().fold([0; 3], |counts, edge| {
        let live = live && number(&edge["reach"]) > 0.0;
        let ordered = live && ordered && number(&edge["t"]) > t;
        let own = 2 - usize::from(live) - usize::from(ordered);
        let below = roles(&edge["parent"], live, ordered, number(&edge["t"]));
        std::array::from_fn(|role| counts[role] + below[role] + usize::from(role == own))
    })
}

#[test]
fn the_picture_tells_ordered_indirect_and_dead_paths_apart() {
    let sandbox = Sandbox::new();
    let trees = sandbox.write_points(&points("pp-z")).mops("explain pp-z points.jsonl --json");
    let svg = sandbox.mops("explain pp-z points.jsonl --svg");
    for (role, class) in ["ordered", "indirect", "dead"].into_iter().enumerate() {
        let edges: usize = json_lines(&trees).iter().map(|tree| roles(tree, true, true, 0.0)[role]).sum();
        // The legend has one more.
        assert!(edges > 0 && svg.matches(&format!("<path class=\"{class}\"")).count() == edges + 1, "{class}");
    }
    assert!(svg.starts_with("<svg xmlns") && svg.contains("q&lt;g") && !svg.contains("q<g"));
    sandbox.refuses("explain ee-z --svg --json", &["--svg", "--json"]);
}

#[test]
fn an_event_is_explained_only_as_far_as_it_is_corrected() {
    let sandbox = Sandbox::new();
    let extra = |event| {
        let printed = sandbox.mops(&format!("explain {SMALL} --event {event} --json"));
        json_lines(&printed)[0]["extra"].as_u64()
    };
    assert_eq!((0..8).map(extra).max(), Some(Some(2)));
}
