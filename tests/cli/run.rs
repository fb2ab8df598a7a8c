//! `mops run`.

use approx::assert_relative_eq;

use crate::support::*;

const QUICK: &str = "--set warmup.points=2000 --events 1e3";

#[test]
fn the_default_run_is_unweighted_adds_up_and_is_the_same_on_any_threads() {
    let sandbox = Sandbox::new();
    let printed = sandbox.mops("run ee-z --events 20_000 --threads 2 --out two");
    sandbox.mops("run ee-z --events 20000 --threads 1 --out one");
    assert_eq!(sandbox.read("one/histograms.yoda"), sandbox.read("two/histograms.yoda"));

    let summary = sandbox.json("two/summary.json");
    assert_eq!(summary["samples"], sandbox.json("one/summary.json")["samples"]);
    assert_eq!((&summary["format"], &summary["events"], &summary["seed"]), (&1.into(), &20_000.into(), &1.into()));
    assert_eq!(summary["settings"]["scheme"], "mops+unordered");
    assert_eq!(summary["negative_weight_fraction"], 0.0);
    assert!(number(&summary["effective_sample_fraction"]) >= 0.95);

    let total = |key: &str| list(&summary["samples"]).iter().map(|sample| number(&sample[key])).sum::<f64>();
    let sigma = number(&summary["sigma_pb"]);
    assert_relative_eq!(total("events"), 20_000.0);
    assert_relative_eq!(total("sigma_pb"), sigma, max_relative = 1e-12);
    assert_relative_eq!(
        sandbox.histograms("two")["one_minus_thrust"].iter().map(|bin| bin[2]).sum::<f64>(),
        sigma,
        max_relative = 1e-12
    );
    // MadGraph's Born is 42175 ± 15 pb.
    assert_relative_eq!(number(&summary["samples"][0]["sigma_pb"]), 42175.0, epsilon = 45.0);

    assert!(number(&summary["non_shower_share"]) < 0.003 && summary["settings"]["shower.recoil"] == "global");
    assert!(printed.contains("non-shower + 3"));
    assert!(list(&summary["warnings"]).iter().all(|warning| printed.contains(warning["name"].as_str().unwrap())));
    assert_eq!(sandbox.read("two/report.html").matches("<svg").count(), 10);
}

/// `Γ = G_F αs² m³/(36 √2 π³)`.
#[test]
fn a_decay_has_its_width_in_gev_and_says_so() {
    let sandbox = Sandbox::new();
    let printed = sandbox.mops(
        "run h-gg --events 99 --out run --set scheme=shower --set alphas.running=false --set model.higgs_mass=200",
    );
    let summary = sandbox.json("run/summary.json");
    let width = 1.166_39e-5 * 0.13 * 0.13 * 8e6 / (36.0 * 2_f64.sqrt() * std::f64::consts::PI.powi(3));
    assert_relative_eq!(number(&summary["sigma_pb"]), width, max_relative = 1e-3);
    assert!(
        summary["unit"] == "GeV" && printed.contains("width / GeV") && !sandbox.read("run/report.html").contains(" pb")
    );
}

/// Different seeds, so that the runs are independent. 20 000 events show an error of 15 % in the fullest bins.
#[test]
fn single_precision_gives_the_same_histograms() {
    assert_precisions_agree("ee-z --events 20000 --set warmup.points=20000");
}

#[test]
#[ignore = "validation"]
fn single_precision_gives_the_same_histograms_at_length() {
    assert_precisions_agree("ee-z --events 500000");
    assert_precisions_agree("pp-z --events 60000");
}

fn assert_precisions_agree(run: &str) {
    let sandbox = Sandbox::new();
    assert!(sandbox.mops(&format!("run {run} --out single --set precision=f32 --seed 2")).contains("unstable_f32"));
    sandbox.mops(&format!("run {run} --out double"));
    sandbox.assert_same_shapes("single", "double");
}

#[test]
fn another_seed_gives_other_events() {
    let sandbox = Sandbox::new();
    sandbox.mops(&format!("run ee-z {QUICK}"));
    sandbox.mops(&format!("run ee-z {QUICK} --seed 2"));
    assert_ne!(sandbox.histograms("runs/ee-z-1"), sandbox.histograms("runs/ee-z-2"));
}

#[test]
fn a_run_folder_is_overwritten_only_on_request() {
    let sandbox = Sandbox::new();
    sandbox.mops(&format!("run ee-z {QUICK} --out deep/run"));
    let first = sandbox.write("deep/run/notes", "mine").read("deep/run/summary.json");
    sandbox.refuses(&format!("run ee-z {QUICK} --out deep/run --seed 2"), &["deep/run", "--overwrite"]);
    assert_eq!(sandbox.read("deep/run/summary.json"), first);
    sandbox.mops(&format!("run ee-z {QUICK} --out deep/run --seed 2 --overwrite"));
    assert_eq!(sandbox.json("deep/run/summary.json")["seed"], 2);
    assert_eq!(sandbox.read("deep/run/notes"), "mine");
    sandbox.refuses("run ee-z --out deep/run/notes --overwrite", &["is a file"]);
}

#[test]
fn large_mops_factors_give_counted_weights() {
    let sandbox = Sandbox::new();
    for (folder, setting) in [("mops", "scheme=mops"), ("none", "ceiling=none")] {
        let printed = sandbox
            .mops(&format!("run ee-z --events 1500 --set warmup.points=5000 --set {setting} {PAPER} --out {folder}"));
        assert!(printed.contains("weighted_veto"));
        assert!(number(&sandbox.json(&format!("{folder}/summary.json"))["effective_sample_fraction"]) < 0.99);
    }
}

#[test]
fn runs_at_the_edges_of_the_settings() {
    let sandbox = Sandbox::new();
    for settings in [
        "ee-z --events 1",
        "ee-z --events 99 --set cutoff=90",
        "ee-z --events 99 --set sqrt_s=2.5",
        "ee-z --events 99 --set corrected=0",
        "ee-z --events 99 --set precision=f32",
        "ee-z --events 99 --set shower.splitting=false",
        "ee-z --events 99 --set alphas.mz=1e-6",
        "pp-z --events 99 --set sqrt_s=70",
        "pp-z --events 99 --set sqrt_s=1e5 --set evolution=mass --set corrected=2",
        "pp-z --events 99 --set born.mass_min=2 --set born.mass_max=6 --set corrected=2",
        "pp-z --events 99 --set born.mass_min=5000 --set born.mass_max=none --set corrected=1",
        "pp-w --events 99 --set shower.splitting=false --set pdf.fixed_scale=50",
        "pp-h --events 99 --set sqrt_s=130 --set corrected=2",
        "ee-za --events 99 --set sqrt_s=3000 --set evolution=mass",
        "pp-z --events 99 --set precision=f32 --set corrected=2",
        "tautau-h --events 99 --set precision=double-double --set corrected=1",
        "pp-jj --events 99 --set born.pt_min=500 --set born.rapidity_max=1 --set corrected=1 --set bias.power=2",
    ] {
        sandbox.mops(&format!("run {settings} --set warmup.points=2000 --out run --overwrite"));
        let summary = sandbox.json("run/summary.json");
        assert!(number(&summary["sigma_pb"]) > 0.0 && number(&summary["sigma_error_pb"]) > 0.0, "{settings}");
        assert!(list(&summary["samples"]).iter().all(|sample| number(&sample["sigma_pb"]) >= 0.0), "{settings}");
    }
}

/// Three ranges of the hardest parton's pT agree within four errors, each under 6 %, while the tail gains events.
#[test]
#[ignore = "validation"]
fn a_bias_fills_the_tail_and_moves_nothing() {
    let sandbox = Sandbox::new();
    let run = "run pp-z --events 60000 --set corrected=1 --set warmup.points=20000";
    assert!(!sandbox.mops(&format!("{run} --out plain")).contains("weighted events"));
    assert!(sandbox.mops(&format!("{run} --out biased --set bias.power=4")).contains("weighted events"));
    let [plain, biased] =
        ["plain", "biased"].map(|folder| sandbox.histograms(folder).remove("hardest_parton_pt").unwrap());
    let sum = |bins: &[[f64; 4]]| bins.iter().fold([0.0; 2], |[w, w2], bin| [w + bin[2], w2 + bin[3]]);
    for range in [0..1, 1..3, 3..40] {
        let [a, a2] = sum(&plain[range.clone()]);
        let [b, b2] = sum(&biased[range]);
        assert!((a - b).abs() < 4.0 * (a2 + b2).sqrt() && (a2 + b2).sqrt() < 0.06 * a, "{a} and {b}");
    }
    let [w, w2] = sum(&biased[20..]);
    assert!(w * w / w2 > 100.0, "only {} effective events above 500 GeV", w * w / w2);
}

#[test]
fn a_tiny_cross_section_keeps_to_its_column() {
    let printed = Sandbox::with_inputs().mops("run table-columns.toml --events 200 --out run");
    let row = printed.lines().find(|line| line.starts_with("non-shower + 1")).unwrap();
    assert_eq!(row.split_whitespace().position(|word| word == "±"), Some(5), "{row}");
}
