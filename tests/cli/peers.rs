//! The plain shower against Vincia's.

use serde_json::Value;

use crate::support::*;

/// Every bin that holds 1 % of the events must agree within 2 % plus three standard errors.
fn compare(events: u64) {
    let sandbox = Sandbox::new();
    sandbox.mops(&format!(
        "run ee-z --events {events} --out run --set scheme=shower --set shower.splitting=false --set shower.colour=leading"
    ));
    let (sigma, histograms) = (number(&sandbox.json("run/summary.json")["sigma_pb"]), sandbox.histograms("run"));
    let vincia: Value = serde_json::from_str(&data("ee-z-vincia.json")).unwrap();
    for (name, theirs) in vincia["histograms"].as_object().unwrap() {
        assert_eq!(histograms[name].len(), list(&theirs["values"]).len());
        let (mut bins, mut chi2, mut worst) = (0, 0.0, 0.0_f64);
        for (n, &[low, high, w, w2]) in histograms[name].iter().enumerate() {
            assert!((low - number(&theirs["edges"][n])).abs() < 1e-9);
            let (share, expected) = (w / sigma, number(&theirs["values"][n]) * (high - low));
            let error = (w2.sqrt() / sigma).hypot(number(&theirs["errors"][n]) * (high - low));
            if expected >= 0.01 {
                assert!(
                    (share - expected).abs() < 0.02 * expected + 3.0 * error,
                    "{name} at {low}: {share} is not {expected}"
                );
                (bins, chi2) = (bins + 1, chi2 + ((share - expected) / error).powi(2));
                worst = worst.max((share / expected - 1.0).abs());
            }
        }
        println!("{name}: χ² = {chi2:.1} for {bins} bins, largest difference {:.1} %", 100.0 * worst);
        assert!(bins >= 9);
    }
}

/// Shows an error of 5 % in the fullest bins.
#[test]
fn agrees_with_vincia() {
    compare(500_000);
}

#[test]
#[ignore = "validation"]
fn agrees_with_vincia_at_its_own_precision() {
    compare(4_000_000);
}
