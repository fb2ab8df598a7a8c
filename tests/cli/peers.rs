//! The plain shower against Vincia's.

use serde_json::Value;

use crate::support::*;

/// Every bin that holds 1 % of the events must agree within the tolerance plus three standard errors; with hadron
/// beams, every such bin above 3 GeV.
fn compare(process: &str, events: u64, tolerance: f64) {
    let sandbox = Sandbox::new();
    sandbox.mops(&format!(
        "run {process} --events {events} --out run --set scheme=shower --set shower.splitting=false --set shower.colour=leading {PAPER}"
    ));
    let sigma = number(&sandbox.json("run/summary.json")["sigma_pb"]);
    let histograms = sandbox.histograms("run");
    let vincia: Value = serde_json::from_str(&data(&format!("{process}-vincia.json"))).unwrap();
    // With hadron beams the number of partons is settled below 3 GeV, where Vincia has thresholds that this run lacks.
    for (name, theirs) in
        vincia["histograms"].as_object().unwrap().iter().filter(|(name, _)| process == "ee-z" || *name != "partons")
    {
        assert_eq!(histograms[name].len(), list(&theirs["values"]).len());
        let mut bins = 0;
        let mut chi2 = 0.0;
        let mut worst = 0.0_f64;
        for (n, &[low, high, w, w2]) in histograms[name].iter().enumerate() {
            assert!((low - number(&theirs["edges"][n])).abs() < 1e-9);
            let share = w / sigma;
            let expected = number(&theirs["values"][n]) * (high - low);
            let error = (w2.sqrt() / sigma).hypot(number(&theirs["errors"][n]) * (high - low));
            let lowest = if name == "z_pt" {
                3.0
            } else if name.contains("sqrt_d") {
                3_f64.log10()
            } else {
                f64::MIN
            };
            if expected >= 0.01 && high > lowest {
                assert!(
                    (share - expected).abs() < tolerance * expected + 3.0 * error,
                    "{name} at {low}: {share} is not {expected}"
                );
                bins += 1;
                chi2 += ((share - expected) / error).powi(2);
                worst = worst.max((share / expected - 1.0).abs());
            }
        }
        println!("{name}: χ² = {chi2:.1} for {bins} bins, largest difference {:.1} %", 100.0 * worst);
        assert!(bins >= 3);
    }
}

/// Shows an error of 5 % with lepton beams and of 9 % with hadron beams in the fullest bins.
#[test]
fn agrees_with_vincia() {
    compare("ee-z", 500_000, 0.02);
    compare("pp-z", 200_000, 0.05);
}

#[test]
#[ignore = "validation"]
fn agrees_with_vincia_at_its_own_precision() {
    compare("ee-z", 4_000_000, 0.02);
    compare("pp-z", 1_000_000, 0.05);
}
