//! Default runs are as good as unweighted.

use std::ops::RangeInclusive;

use crate::support::*;

/// On each of the seeds: no negative weight, at least this effective fraction, at most this share of non-shower
/// states, and a cross section good to 2 %.
pub fn assert_nearly_unweighted(
    process: &str,
    seeds: RangeInclusive<u64>,
    events: u64,
    least_fraction: f64,
    largest_share: f64,
) {
    let sandbox = Sandbox::new();
    let holds = seeds.map(|seed| {
        sandbox.mops(&format!("run {process} --events {events} --seed {seed} --out run --overwrite"));
        let summary = sandbox.summary("run");
        let [sigma, error, share, fraction, negative] =
            ["sigma_pb", "sigma_error_pb", "non_shower_share", "effective_sample_fraction", "negative_weight_fraction"]
                .map(|key| number(&summary[key]));
        let samples: Vec<f64> = list(&summary["samples"]).iter().map(|sample| number(&sample["sigma_pb"]) / sigma).collect();
        let cpu = number(&summary["cpu_seconds"]);
        println!(
            "{process}, seed {seed}: {sigma:.4e} ± {error:.1e} pb, shares {samples:.4?}, effective fraction {fraction:.4}, negative {negative}, {cpu:.0} s of one core, {:.0} % of the time in the warm-up",
 100.0 * number(&summary["warm_up_seconds"]) / number(&summary["wall_seconds"])
        );
        let is_sound = negative == 0.0 && sandbox.count("run", "not_finite") == 0 && error < 0.02 * sigma;
        is_sound && fraction >= least_fraction && share < largest_share
    });
    assert_eq!(holds.filter(|holds| !holds).count(), 0);
}

macro_rules! validation {
    ($($name:ident: $process:literal, $events:literal, $least_fraction:literal, $largest_share:literal;)*) => {$(
        #[test]
        #[ignore = "validation"]
        fn $name() {
            assert_nearly_unweighted($process, 1..=5, $events, $least_fraction, $largest_share);
        }
    )*};
}

validation! {
    ee_z: "ee-z", 100_000, 0.95, 0.003;
    pp_z: "pp-z", 100_000, 0.95, 0.2;
    pp_w: "pp-w", 100_000, 0.95, 0.25;
    pp_h: "pp-h", 30_000, 0.95, 0.08;
    pp_jj: "pp-jj", 30_000, 0.9, 0.1;
}

/// Without hadron beams, first branchings are tried with less headroom than the ceiling. One factor beyond it in
/// 10 000 events would show.
#[test]
fn first_branchings_without_hadron_beams_need_no_weights() {
    let sandbox = Sandbox::new();
    for process in ["ee-za", "h-gg", "tautau-h"] {
        sandbox
            .mops(&format!("run {process} --events 30000 --set corrected=1 --set warmup.points=2000 --out {process}"));
        assert_eq!(sandbox.count(process, "weighted_veto"), 0);
    }
}
