//! Runs of several bosons, of photons and of vector-boson fusion.

use crate::closure::assert_closes;
use crate::support::*;
use crate::weights::assert_nearly_unweighted;

/// The settings with which a closure test is compared with MadGraph as well.
const MASSLESS: &str = "shower.thresholds=false";

/// The generator's error is at most 5 %, so a bias of 15 % would show.
#[test]
fn one_extra_parton_closes_within_15_percent() {
    for (spec, events) in [
        ("'p p -> W+ W- + up to 1 j'", 10_000),
        ("'p p -> a a + up to 1 j'", 20_000),
        ("pp-vbf", 15_000),
        ("'e+ e- -> W+ W- -> q qbar q qbar + up to 1 j'", 40_000),
    ] {
        assert_closes(spec, "warmup.points=20000", events, 0.05);
    }
}

#[test]
fn an_uncut_pole_is_refused_with_the_key_that_cuts_it() {
    let sandbox = Sandbox::new();
    for (process, key) in [
        ("pp-aa --set photon.pt=0", "`photon.pt`"),
        ("pp-aj --set photon.dr=0", "`photon.dr`"),
        ("'p p -> e+ e- a' --set photon.dr=0", "`photon.dr`"),
        ("'p p -> e+ e- mu+ mu-' --set born.mass_min=0", "`born.mass_min`"),
        ("'p p -> e+ e- mu+ mu-' --set model.z_width=0", "`model.z_width`"),
        ("pp-vbf --set model.w_width=0", "`model.w_width`"),
        ("pp-z --set model.z_width=0", "`model.z_width`"),
        ("ee-z --set model.z_width=0", "`model.z_width`"),
        ("'p p -> Z e+ e-'", "`born.mass_max`"),
        ("'p p -> e+ e- j j QCD=0 + up to 1 j'", "`corrected`"),
        ("'e+ e- -> u u~ d d~ QCD=0'", "name the bosons"),
    ] {
        sandbox.refuses(&format!("run {process}"), &[key]);
    }
    sandbox.refuses("run pp-aa --set scheme=ckkwl", &["`scheme`", "isolation"]);
    sandbox.refuses("run pp-aj --set born.scale=mass", &["`born.scale`", "`half-ht`"]);
    for process in [
        "'p p -> Z e+ e-' --set born.mass_max=70",
        "'p p -> a a' --set photon.dr=0",
        "'p p -> Z H' --set model.z_width=0",
        "ee-za --set model.z_width=0 --set corrected=0",
    ] {
        sandbox.mops(&format!("run {process} --events 10 --set warmup.points=2000 --out run --overwrite"));
        assert_eq!(sandbox.count("run", "not_finite"), 0);
    }
}

/// One particle of a Les Houches event.
struct Line {
    id: i32,
    status: i32,
    /// The first mother, from 1.
    mother: usize,
    /// `[px, py, pz, E]`.
    momentum: [f64; 4],
    mass: f64,
}

/// The particles of each event that a command writes.
fn events(command: &str) -> Vec<Vec<Line>> {
    let sandbox = Sandbox::new();
    sandbox.mops(&format!("{command} --events 300 --set warmup.points=5000 --write lhe --out run"));
    let line = |text: &str| {
        let words: Vec<&str> = text.split_whitespace().collect();
        let number = |n: usize| words[n].parse().unwrap();
        (words.len() == 13 && !text.starts_with(['#', '<'])).then(|| Line {
            id: words[0].parse().unwrap(),
            status: words[1].parse().unwrap(),
            mother: words[2].parse().unwrap(),
            momentum: [6, 7, 8, 9].map(number),
            mass: number(10),
        })
    };
    let text = sandbox.unzipped("run/events.lhe.gz");
    text.split("<event>").skip(1).map(|event| event.lines().filter_map(line).collect()).collect()
}

fn mass<'a>(particles: impl Iterator<Item = &'a Line>) -> f64 {
    let [x, y, z, energy] = particles.fold([0.0; 4], |sum, line| [0, 1, 2, 3].map(|mu| sum[mu] + line.momentum[mu]));
    (energy * energy - x * x - y * y - z * z).sqrt()
}

/// All four pairs can come from a photon. Giving the muons their mass moves a pair's by far less than the margin.
#[test]
fn every_lepton_pair_that_a_photon_makes_is_cut_and_those_near_the_z_are_its_daughters() {
    let mut resonances = 0;
    let mut lightest = f64::INFINITY;
    for event in events("run 'p p -> mu+ mu- mu+ mu-' --set born.mass_min=25") {
        let muons = |id| event.iter().filter(move |line| line.id == id);
        let pairs = muons(13).flat_map(|a| muons(-13).map(move |b| mass([a, b].into_iter())));
        lightest = pairs.fold(lightest, f64::min);
        assert!(muons(13).all(|muon| (muon.mass - 0.105_66).abs() < 1e-4));
        for (n, z) in event.iter().enumerate().filter(|(_, line)| line.status == 2) {
            let daughters = event.iter().filter(|line| line.mother == n + 1);
            assert_eq!((z.id, daughters.clone().count(), daughters.clone().map(|line| line.id).sum()), (23, 2, 0));
            assert!((mass(daughters) - z.mass).abs() < 1e-6 && (40.0..130.0).contains(&z.mass), "{}", z.mass);
            resonances += 1;
        }
    }
    assert!((24.9..27.0).contains(&lightest), "{lightest}");
    assert!((500..=600).contains(&resonances), "{resonances}");
}

/// With so narrow a W, half of all masses lie within 0.0005 GeV of the pole, and 3 % beyond 0.01 GeV. The event has no W, since
/// Pythia would shower it, but the partons of each one stand together.
#[test]
fn showered_quarks_from_two_w_bosons_keep_both_masses() {
    let all = events("run 'e+ e- -> W+ W- -> q qbar q qbar + up to 1 j' --set model.w_width=0.001");
    let is_on_the_peak = |event: &&Vec<Line>| {
        let partons = &event[2..];
        assert!(partons.iter().all(|line| line.status == 1));
        let is_w = |partons: &[Line]| (mass(partons.iter()) - 80.419).abs() < 0.01;
        (2..partons.len() - 1).any(|first| is_w(&partons[..first]) && is_w(&partons[first..]))
    };
    assert!(all.iter().filter(is_on_the_peak).count() > 260);
    assert!(all.iter().map(Vec::len).sum::<usize>() > 10 * all.len());
}

macro_rules! validation {
    ($module:ident { $($name:ident: $check:expr;)* }) => {
        mod $module {
            use super::*;
            $(
                #[test]
                #[ignore = "validation"]
                fn $name() {
                    $check;
                }
            )*
        }
    };
}

validation! { tree_level {
    pp_ww: assert_closes("pp-ww", &format!("{MASSLESS} warmup.points=50000"), 60_000, 0.02);
    pp_aa: assert_closes("pp-aa", &format!("{MASSLESS} warmup.points=100000"), 200_000, 0.02);
    pp_aj: assert_closes("pp-aj", "warmup.points=100000", 300_000, 0.02);
    pp_vbf: assert_closes("pp-vbf", "warmup.points=100000", 80_000, 0.02);
    four_leptons: assert_closes("'p p -> e+ e- mu+ mu- + up to 1 j'", "warmup.points=100000", 90_000, 0.02);
    four_quarks: assert_closes("'e+ e- -> W+ W- -> q qbar q qbar + up to 1 j'", "warmup.points=100000", 200_000, 0.02);
    pp_w_with_mixing: assert_closes("pp-w", "model.ckm=pdg warmup.points=50000", 250_000, 0.02);
}}

validation! { default_runs {
    pp_ww: assert_nearly_unweighted("pp-ww", 1..=3, 10_000, 0.9, 0.12);
    pp_aa: assert_nearly_unweighted("pp-aa", 1..=3, 3000, 0.9, 0.7);
    pp_aj: assert_nearly_unweighted("pp-aj", 1..=3, 3000, 0.9, 0.6);
    pp_vbf: assert_nearly_unweighted("pp-vbf", 1..=3, 5000, 0.9, 0.12);
}}
