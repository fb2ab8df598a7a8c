//! Top quarks and massive b quarks.

use approx::assert_relative_eq;
use serde_json::{Value, json};

use crate::closure::assert_closes;
use crate::me::{assert_equal_to_madgraph, reordered};
use crate::support::*;
use crate::weights::assert_nearly_unweighted;

const DILEPTONS: &str = "'p p -> t (-> b e+ ve) t~ (-> b~ mu- vm~) + up to 1 j'";

/// The files of MadGraph's points, each with its spec and its settings.
const FAMILIES: [(&str, &str); 5] = [
    ("pp-tt", "pp-tt"),
    ("pp-tth", "'p p -> t t~ H + up to 1 j'"),
    ("ee-tt", "ee-tt"),
    ("ee-bb", "'e+ e- -> Z -> b b~ + up to 2 g' --set model.bottom_mass=4.8"),
    ("pp-tt-decayed", DILEPTONS),
];

const QUICK: &str = "--set corrected=1 --set warmup.points=5000 --events 300";

#[test]
fn equal_madgraph_in_any_order_of_the_particles() {
    for (turn, (family, process)) in (0..4).flat_map(|turn| FAMILIES.map(|family| (turn, family))) {
        let points = json_lines(&data(&format!("{family}.jsonl")));
        assert_equal_to_madgraph(process, &points.into_iter().map(|point| reordered(point, turn)).collect::<Vec<_>>());
    }
}

/// The points that have just one pair of this flavour, both outgoing, with tops in its place.
fn with_tops(points: Vec<Value>, flavour: i64) -> Vec<Value> {
    let replaced = |mut point: Value| {
        let count = |side: &str| list(&point[side]).iter().filter(|id| id.as_i64().unwrap().abs() == flavour).count();
        let has_pair = [flavour, -flavour].iter().all(|id| list(&point["outgoing"]).contains(&json!(id)));
        (has_pair && count("outgoing") == 2 && count("incoming") == 0).then_some(())?;
        for id in point["outgoing"].as_array_mut().unwrap() {
            let old = id.as_i64().unwrap();
            *id = if old.abs() == flavour { 6 * old.signum() } else { old }.into();
        }
        Some(point)
    };
    points.into_iter().filter_map(replaced).collect()
}

#[test]
fn with_next_to_no_mass_they_are_up_quarks() {
    for (massless, spec) in [("ee-za", "e+ e- -> t t~ + up to 3 j"), ("pp-jj", "p p -> t t~ + up to 2 j")] {
        let points = with_tops(points(massless), 2);
        assert!(points.len() >= 6, "{massless}");
        assert_equal_to_madgraph(&format!("'{spec}' --set model.top_mass=1e-6"), &points);
    }
}

/// A b pair makes W bosons through a top in the t channel, as a d pair does through a u.
#[test]
fn five_flavours_have_the_top_where_it_cannot_resonate() {
    let mut points = json_lines(&data("pp-ww.jsonl"));
    points.retain(|point| list(&point["outgoing"]).len() == 2 && list(&point["incoming"]).contains(&json!(1)));
    assert!(!points.is_empty());
    for id in points.iter_mut().flat_map(|point| point["incoming"].as_array_mut().unwrap()) {
        *id = (5 * id.as_i64().unwrap()).into();
    }
    let process = "'p p -> W+ W-' --set model.flavours=5 --set model.z_width=0";
    assert_equal_to_madgraph(&format!("{process} --set model.top_mass=1e-6 --set model.top_width=0"), &points);
    let sandbox = Sandbox::new();
    let heavy = sandbox.write_points(&points[..1]).mops(&format!("me {process} points.jsonl --set alphas.mz=0.118"));
    assert!((heavy.trim().parse::<f64>().unwrap() / number(&points[0]["me2"]) - 1.0).abs() > 0.1);
    sandbox.refuses("card pp-ww --set model.flavours=5", &["top quark", "W+ W- b b~", "model.flavours"]);
    sandbox.refuses("card 'p p -> t W- + up to 1 j'", &["top quark that decays"]);
}

/// `Γ = 3 G_F m_H m² β³/(4√2 π)`.
#[test]
fn the_higgs_boson_decays_to_a_massive_b_at_its_known_rate() {
    let sandbox = Sandbox::new();
    sandbox.mops("run 'H -> b b~' --set model.bottom_mass=30 --set warmup.points=2000 --events 100 --out run");
    let beta = (1.0 - (60.0_f64 / 125.0).powi(2)).sqrt();
    let width = 3.0 * 1.166_39e-5 * 125.0 * 900.0 * beta.powi(3) / (4.0 * 2_f64.sqrt() * std::f64::consts::PI);
    assert_relative_eq!(number(&sandbox.summary("run")["sigma_pb"]), width, max_relative = 0.01);
}

/// The generator's error is at most 5 %, so a bias of 15 % would show.
#[test]
fn one_extra_parton_closes_within_15_percent() {
    for (spec, setting, events) in [
        ("'p p -> t t~ + up to 1 j'", "warmup.points=10000", 4000),
        ("'e+ e- -> t t~ + up to 1 j'", "closure.ycut=0.001", 20_000),
        ("'e+ e- -> Z -> b b~ + up to 1 j'", "model.bottom_mass=15", 10_000),
    ] {
        assert_closes(spec, setting, events, 0.05);
    }
}

/// The run's own histograms come back from both of its files, which so hold the tops and all their products.
#[test]
fn event_files_have_the_tops_and_their_decays() {
    let sandbox = Sandbox::new();
    for process in ["pp-tt", "ee-tt", "'p p -> t (-> b ta+ vt) t~ (-> b~ j j) + up to 1 j'"] {
        sandbox.mops(&format!("run {process} {QUICK} --write lhe,hepmc --out run --overwrite"));
        let ours = sandbox.histograms_of("run", "TOPS");
        let total = |name: &str| ours[name].iter().map(|bin| bin[2]).sum::<f64>();
        assert_relative_eq!(total("jets"), number(&sandbox.summary("run")["sigma_pb"]), max_relative = 1e-6);
        assert!(["top_pt", "pair_mass", "pair_pt"].iter().all(|name| total(name) > 0.95 * total("jets")));
        for file in ["lhe", "hepmc"] {
            sandbox.mops(&format!("analyse run/events.{file}.gz --analysis TOPS --out read --overwrite"));
            for (name, bins) in sandbox.histograms_of("read", "TOPS") {
                assert_relative_eq!(bins.as_flattened(), ours[&name].as_flattened(), max_relative = 1e-6);
            }
        }
        let text = sandbox.unzipped("run/events.lhe.gz");
        let lines = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
        let tops: Vec<_> = lines.filter(|words| words.len() == 13 && matches!(words[0], "6" | "-6")).collect();
        assert_eq!(tops.len(), 600);
        for top in tops {
            let [x, y, z, energy, mass] = [6, 7, 8, 9, 10].map(|n| top[n].parse::<f64>().unwrap());
            assert_relative_eq!((energy * energy - x * x - y * y - z * z).sqrt(), 173.0, max_relative = 1e-6);
            assert_relative_eq!(mass, 173.0, max_relative = 1e-6);
        }
    }
}

/// With the same seed the production is the same, event by event. A W has nine doublets, of which these are 1 and 6, and
/// the nine add up to the integral of `Γ(t → b W)` over the W's line shape, which is 1.473103 GeV.
#[test]
fn decays_leave_the_production_alone_but_for_their_branching_fractions() {
    let sandbox = Sandbox::new();
    sandbox.mops(&format!("run 'p p -> t t~ + up to 1 j' {QUICK} --out stable"));
    sandbox.mops(&format!("run 'p p -> t (-> b e ve) t~ (-> b~ q q~) + up to 1 j' {QUICK} --out decayed"));
    let [stable, decayed] = ["stable", "decayed"].map(|run| number(&sandbox.summary(run)["sigma_pb"]));
    assert_relative_eq!(decayed / stable, 6.0 / 81.0 * 0.987_666_f64.powi(2), max_relative = 1e-4);
    for (name, bins) in sandbox.histograms_of("stable", "TOPS").into_iter().filter(|(name, _)| name != "lepton_dphi") {
        for (before, after) in bins.iter().zip(&sandbox.histograms_of("decayed", "TOPS")[&name]) {
            assert_relative_eq!(before[2] / stable, after[2] / decayed, max_relative = 1e-6);
        }
    }
}

#[test]
fn what_has_no_rule_for_masses_is_refused_by_name() {
    let sandbox = Sandbox::with_inputs();
    let bottoms = "'e+ e- -> Z -> b b~'";
    for (line, words) in [
        ("pp-tt --set scheme=gks", &["`scheme`", "massive"][..]),
        ("pp-tt --set scheme=ckkwl", &["`scheme`", "massive"]),
        ("pp-tt --set cuts.jets_min=1", &["`cuts`", "massive"]),
        ("pp-tt --input trials.lhe", &["`--input`", "massive"]),
        ("pp-tt --set model.top_mass=0.5", &["`model.top_mass`", "`cutoff`"]),
        ("ee-tt --set sqrt_s=340", &["`sqrt_s`", "346"]),
        ("'p p -> t j'", &["single top", "`mops me`"]),
        ("'p p -> t t~ j j QCD=0'", &["`mops me`"]),
        ("'p p -> Z b b~'", &["`model.bottom_mass`"]),
        ("'p p -> t (-> b W+) t~'", &["b e+ ve"]),
        ("'p p -> t (-> b e- ve~) t~'", &["b e+ ve"]),
        ("'p p -> t (-> b e+ ve t~'", &["expected `)`"]),
        ("'p p -> Z (-> e+ e-)'", &["only a top"]),
        ("'p p -> t (-> b e+ ve) t~ t t~'", &["two equal tops"]),
        (&format!("{DILEPTONS} --set model.top_width=0"), &["`model.top_width`"]),
        (&format!("{DILEPTONS} --set model.ckm=pdg"), &["`model.ckm`", "top's row"]),
        (&format!("{bottoms} --set model.flavours=5 --set model.bottom_mass=4.8"), &["`model.flavours`"]),
        (&format!("{bottoms} --set model.bottom_mass=4.8 --set model.flavours=5"), &["4 light quarks"]),
    ] {
        sandbox.refuses(&format!("run {line}"), words);
    }
    let undecayed = json_lines(&data("pp-tt.jsonl"));
    sandbox.write_points(&undecayed[..1]).refuses(&format!("me {DILEPTONS} points.jsonl"), &["brackets"]);
    sandbox.write_points(&json_lines(&data("pp-tt-decayed.jsonl")));
    sandbox.refuses(&format!("me {DILEPTONS} points.jsonl --set model.top_mass=172"), &["`model.top_mass`"]);
}

macro_rules! validation {
    ($($name:ident: $check:expr;)*) => {$(
        #[test]
        #[ignore = "validation"]
        fn $name() {
            $check;
        }
    )*};
}

validation! {
    pp_tt_closes: assert_closes("pp-tt", "shower.thresholds=false warmup.points=50000", 100_000, 0.02);
    ee_tt_closes: assert_closes("ee-tt", "closure.ycut=0.001", 200_000, 0.02);
    pp_tt_by_default: assert_nearly_unweighted("pp-tt --set sqrt_s=13600", 1..=3, 10_000, 0.9, 0.25);
}
