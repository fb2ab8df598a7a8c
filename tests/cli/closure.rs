//! `mops closure`.

use serde_json::Value;

use crate::support::*;

/// What a closure test found for one number of extra partons.
pub struct Multiplicity {
    /// The errors of the generator and of direct integration in quadrature, over the cross section.
    combined_error: f64,
    /// The part from non-shower states, over the directly integrated cross section.
    non_shower_share: f64,
}

/// Asserts that the generator lies within three combined errors of direct integration, with a relative error of its own
/// at or under `precision`. With massless quarks the run has MadGraph's settings, and must agree with its numbers as
/// well.
pub fn assert_closes(process: &str, setting: &str, events: u64, precision: f64) -> Vec<Multiplicity> {
    let references: Value = serde_json::from_str(&data("cross-sections.json")).unwrap();
    let reference = list(&references)
        .iter()
        .find(|entry| entry["process"] == process && setting.contains("shower.thresholds=false"));
    let theirs = reference.iter().flat_map(|entry| entry["settings"].as_object().unwrap());
    let settings = theirs.map(|(key, value)| format!("--set {key}={value}")).collect::<Vec<_>>().join(" ");
    let own = setting.replace(' ', " --set ");
    let printed = Sandbox::new().mops(&format!("closure {process} --json --events {events} --set {own} {settings}"));
    let ours: Value = serde_json::from_str(&printed).unwrap();
    let most_extra = match process {
        "pp-jj" | "pp-ww" | "pp-aa" | "pp-aj" | "pp-tt" | "ee-tt" => 2,
        _ if process == "pp-vbf" || process.contains("up to 1") => 1,
        _ => 3,
    };
    assert_eq!(list(&ours).len(), most_extra + 1);
    let mut closes = true;
    let mut found = Vec::new();
    for (extra, ours) in list(&ours).iter().enumerate() {
        let [sigma, error, non_shower, direct, direct_error] =
            ["sigma_pb", "error_pb", "non_shower_pb", "direct_pb", "direct_error_pb"].map(|key| number(&ours[key]));
        let madgraph = reference.and_then(|entry| entry["cross_sections"].get(extra)).map(|theirs| {
            let [sigma, error] = ["sigma_pb", "error_pb"].map(|key| number(&theirs[key]));
            (sigma, error.hypot(if extra >= 2 { 0.007 * sigma } else { 0.0 }))
        });
        let others = [(direct, direct_error)].into_iter().chain(madgraph);
        let pulls: Vec<f64> = others.map(|(other, its_error)| (sigma - other) / error.hypot(its_error)).collect();
        println!(
            "{process} {setting} +{extra}: {sigma:.4e} ± {error:.1e}, direct {direct:.4e} ± {direct_error:.1e}, pulls {pulls:.1?}"
        );
        closes &= pulls.iter().all(|pull| pull.abs() < 3.0) && error <= precision * sigma;
        assert!(extra > 0 || non_shower == 0.0, "the Born has a non-shower part of {non_shower}");
        found.push(Multiplicity {
            combined_error: error.hypot(direct_error) / direct,
            non_shower_share: non_shower / direct,
        });
        assert_eq!(ours["extra"], extra);
    }
    assert!(closes);
    found
}

/// Asserts that the three errors which [`assert_closes`] allows are at most these shares of the cross sections. A bias
/// of that size fails at least half of the time, and one of twice that size all but always.
#[track_caller]
fn assert_window(found: &[Multiplicity], widest: [f64; 4]) {
    for (extra, (multiplicity, widest)) in found.iter().zip(widest).enumerate() {
        let window = 3.0 * multiplicity.combined_error;
        assert!(window <= widest, "+{extra}: a bias of {window:.3} would pass");
    }
}

/// The window widens with each extra parton. The shower starts at √s, so it reaches every state with one of them.
#[test]
fn lepton_beams_close_within_1_to_12_percent() {
    let found = assert_closes("ee-z", "shower.thresholds=false warmup.points=50000", 60_000, 0.05);
    assert_window(&found, [0.01, 0.025, 0.05, 0.12]);
    assert!(found[1].non_shower_share == 0.0);
    assert!(found.iter().all(|multiplicity| multiplicity.non_shower_share < 0.01));
}

/// The window widens with each extra parton, so at three only a gross fault shows; `pp_z` below is the precise test.
///
/// Here the shower starts at the Z mass, and leaves harder jets to the non-shower samples. The ranges for their shares
/// lie around what this generator has given on several seeds.
#[test]
fn hadron_beams_close_within_3_to_21_percent() {
    let found = assert_closes("pp-z", "shower.thresholds=false warmup.points=5000", 50_000, 0.07);
    assert_window(&found, [0.03, 0.09, 0.15, 0.21]);
    for (extra, expected) in [(1, 0.085..0.105), (2, 0.17..0.26), (3, 0.01..0.2)] {
        let share = found[extra].non_shower_share;
        assert!(expected.contains(&share), "+{extra}: the non-shower share is {share:.3}");
    }
}

macro_rules! validation {
    ($($name:ident: $process:literal, $setting:literal, $events:literal, $precision:literal;)*) => {$(
        #[test]
        #[ignore = "validation"]
        fn $name() {
            assert_closes($process, $setting, $events, $precision);
        }
    )*};
}

validation! {
    ee_z_in_pt: "ee-z", "shower.thresholds=false", 4_000_000, 0.005;
    ee_z_in_mass: "ee-z", "shower.thresholds=false evolution=mass", 4_000_000, 0.005;
    ee_z_with_local_recoil: "ee-z", "shower.thresholds=false shower.recoil=local", 300_000, 0.02;
    ee_z_with_thresholds: "ee-z", "shower.thresholds=true", 1_000_000, 0.01;
    gks: "ee-z", "shower.thresholds=false scheme=gks", 200_000, 0.05;
    h_gg: "h-gg", "warmup.points=20000", 20_000, 0.05;
    pp_jj: "pp-jj", "warmup.points=50000", 400_000, 0.05;
    pp_z: "pp-z", "shower.thresholds=false", 1_700_000, 0.015;
    pp_z_in_mass: "pp-z", "shower.thresholds=false evolution=mass", 50_000, 0.05;
    pp_z_with_local_recoil: "pp-z", "shower.thresholds=false shower.recoil=local", 100_000, 0.04;
    pp_z_with_thresholds: "pp-z", "shower.thresholds=true", 300_000, 0.02;
    pp_z_hard: "pp-z", "closure.pt=100", 1_200_000, 0.015;
    pp_w: "pp-w", "shower.thresholds=false", 1_000_000, 0.015;
    pp_w_hard: "pp-w", "closure.pt=100", 2_000_000, 0.015;
    pp_h: "pp-h", "shower.thresholds=false", 300_000, 0.015;
    pp_h_hard: "pp-h", "closure.pt=100", 700_000, 0.015;
}

#[test]
fn cuts_must_be_at_least_as_tight_as_the_borns() {
    let sandbox = Sandbox::new();
    sandbox.refuses("closure pp-jj --set closure.pt=10", &["`closure.pt`", "`born.pt_min`"]);
    sandbox.refuses("closure pp-jj --set born.rapidity_max=2", &["`closure.eta`", "`born.rapidity_max`"]);
    sandbox.refuses("closure pp-jj --set closure.dr=0.2", &["`closure.dr`"]);
}

#[test]
fn prints_a_table_and_warns_of_a_cut_under_the_cut_off() {
    let output = Sandbox::new().call("closure ee-za --events 500 --set warmup.points=1000 --set cutoff=20");
    assert!(String::from_utf8_lossy(&output.stderr).contains("`closure.ycut`"));
    let table = String::from_utf8_lossy(&output.stdout);
    assert_eq!(table.lines().filter(|line| line.contains('±')).count(), 4, "{table}");
}
