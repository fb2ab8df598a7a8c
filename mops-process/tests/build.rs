//! Builds tables from specs at run time. The core's tests check the amplitudes and the clusterings against physics.

use mops_process::build;
use mops_process::spec::{Extra, Options, Part, Spec};
use mops_process::tables::{Flavoured, MAX_EDGES, MAX_PARTONS, Tables};

/// The spec of some text with a space between its words.
fn spec(text: &str) -> Spec {
    let (born, extra) = text.split_once(" + up to ").map_or((text, None), |(born, extra)| (born, Some(extra)));
    let names = |particle: &str| particle.split('/').map(str::to_owned).collect();
    let stages = born.split("->").map(|stage| stage.split_whitespace().map(names).collect()).collect();
    let extra = extra.and_then(|extra| extra.split_once(' '));
    let extra = extra.map(|(count, partons)| Extra { count: count.parse().unwrap(), partons: partons.into() });
    Spec { stages, brackets: Vec::new(), is_electroweak: false, extra }
}

fn tables(text: &str) -> Tables {
    build(&spec(text), &Options::default()).unwrap()
}

fn part_at_fault(spec: &Spec) -> Part {
    build(spec, &Options::default()).unwrap_err().part
}

/// Hadron beams give every crossing, and these three give every vertex with the colourless system. Their tables are the
/// largest, so this also shows that every index fits its type.
#[test]
fn max_edges_is_the_most_clusterings_of_any_flow() {
    let extra = MAX_PARTONS - 2;
    let specs = [
        format!("p p -> Z + up to {extra} j"),
        format!("p p -> H + up to {extra} j"),
        format!("p p -> j j + up to {} j", extra - 2),
    ];
    for text in specs {
        assert_eq!(tables(&text).flows.iter().map(|flow| flow.edges.len()).max(), Some(MAX_EDGES), "{text}");
    }
}

#[test]
fn a_flow_is_found_from_wherever_its_colour_order_starts() {
    let tables = tables("p p -> H + up to 3 j");
    let mut turned_orders = 0;
    for (key, flow) in tables.flavour_keys() {
        let can_start = |&n: &usize| n == 0 || key[0].is_gluon() || key[n - 1].ends_chain();
        for start in (0..key.len()).filter(can_start) {
            let partons = [&key[start..], &key[..start]].concat();
            let (found, order) = tables.flow_of(&partons).unwrap();
            assert!(std::ptr::eq(found, flow), "{partons:?}");
            assert!(order.iter().map(|&n| partons[usize::from(n)]).eq(key.iter().copied()), "{partons:?}");
            turned_orders += usize::from(partons != key[..]);
        }
    }
    assert!(turned_orders > 100);
}

#[test]
fn the_born_counts_its_beams_and_its_decay_products() {
    let counts = ["Z -> q qbar", "e+ e- -> Z -> q qbar", "p p -> H", "p p -> W H -> e ve", "p p -> j j j"];
    assert_eq!(counts.map(|text| tables(text).born_particles()), [3, 4, 3, 5, 5]);
}

#[test]
fn an_error_names_the_part_at_fault() {
    let name = |stage, particle, alternative| Part::Name { stage, particle, alternative };
    let cases = [
        ("p p -> Z -> mu+ muon-", name(2, 1, 0)),
        ("p p -> Z/W -> e+ e-", name(1, 0, 1)),
        ("e+ mu- -> Z -> q qbar", name(0, 1, 0)),
        ("p p -> Z + up to 5 j", Part::ExtraCount),
        ("p p -> Z + up to 1 q", Part::ExtraPartons),
    ];
    for (text, part) in cases {
        assert_eq!(part_at_fault(&spec(text)), part, "{text}");
    }
}

/// The macro's grammar admits none of these.
#[test]
fn a_spec_with_a_gap_is_refused() {
    for text in ["", "Z", "p p ->", "-> Z", "p p -> -> Z"] {
        assert_eq!(part_at_fault(&spec(text)), Part::Whole, "{text}");
    }
    let mut nameless = spec("p p -> Z");
    nameless.stages[1][0].clear();
    assert_eq!(part_at_fault(&nameless), Part::Whole);
    assert_eq!(part_at_fault(&Spec { stages: Vec::new(), ..nameless }), Part::Whole);
}
