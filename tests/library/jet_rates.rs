//! Jet cross sections must not depend on the settings that only divide the work between shower and non-shower states.

#![cfg(feature = "library")]

use mops::library::{PpAa, PpAj, PpJj, PpZ};
use mops::{Estimate, Event, Generator, Process, Settings};
use mops_core::kinematics::jets::{AntiKt, cluster, cylindrical, delta_r_squared};

/// The number of anti-kT jets with R = 0.4 and |y| < 4.4 above a transverse momentum.
fn jets(event: &Event, pt_min: f64) -> usize {
    let all = cluster(AntiKt(0.4), event.partons.iter().map(|parton| parton.momentum)).filter_map(|step| step.finished);
    all.filter(|jet| jet[1].hypot(jet[2]) > pt_min && cylindrical(*jet)[1].abs() < 4.4).count()
}

/// The number of photons above 25 GeV with |η| < 2.4, around which the partons within ΔR = 0.4 have under a tenth of that.
fn isolated_photons(event: &Event) -> usize {
    let is_isolated = |photon: &[f64; 3]| {
        let partons = event.partons.iter().map(|parton| cylindrical(parton.momentum));
        let cone: f64 =
            partons.filter(|parton| delta_r_squared(photon, parton) < 0.16).map(|[pt2, ..]| pt2.sqrt()).sum();
        photon[0] > 625.0 && photon[1].abs() < 2.4 && cone < 0.1 * photon[0].sqrt()
    };
    event.colourless.iter().map(|photon| cylindrical(photon.momentum)).filter(is_isolated).count()
}

/// The cross sections for at least 1, 2 and 3 jets.
fn rates<P: Process>(keys: &[(&str, &str)], seed: u64, events: usize, pt_min: f64) -> [Estimate; 3] {
    rates_of::<P>(keys, seed, events, &|event| jets(event, pt_min)).0
}

/// The cross sections for at least 1, 2 and 3 of what `count` counts, from two threads; and the relative error that they
/// share from the warm-up.
fn rates_of<P: Process>(
    keys: &[(&str, &str)],
    seed: u64,
    events: usize,
    count: &(dyn Fn(&Event) -> usize + Sync),
) -> ([Estimate; 3], f64) {
    let mut settings = Settings::of::<P>();
    for (key, value) in keys {
        settings.set(key, value).unwrap();
    }
    let generator = &Generator::on_all_cores(&settings, seed).unwrap();
    let half = |n| generator.events().skip(n * events / 2).take(events / 2).map(|event| (count(&event), event.weight));
    let found = std::thread::scope(|scope| {
        [0, 1].map(|n| scope.spawn(move || half(n).collect::<Vec<_>>())).map(|thread| thread.join().unwrap()).concat()
    });
    let rates = [1, 2, 3].map(|least| {
        let parts = found.iter().filter(|&&(jets, _)| jets >= least).map(|(_, weight)| weight / events as f64);
        Estimate { value: parts.clone().sum(), error: parts.fold(0.0, f64::hypot) }
    });
    (rates, generator.cross_section().error / generator.cross_section().value)
}

/// Asserts that the ratio is within `allowed` plus two errors of 1, and that its error is under `precision`.
#[track_caller]
fn assert_stays(what: &str, before: Estimate, after: Estimate, allowed: f64, precision: f64) {
    let ratio = after.value / before.value;
    let error = ratio * (before.error / before.value).hypot(after.error / after.value);
    println!("{what}: {:.4e} pb, times {ratio:.3} ± {error:.3}", before.value);
    assert!((ratio - 1.0).abs() < allowed + 2.0 * error && error < precision);
}

#[test]
#[ignore = "validation"]
fn z_with_jets_moves_by_under_3_percent_with_the_ceiling() {
    let [default, higher] = [("16", 1), ("64", 2)]
        .map(|(ceiling, seed)| rates::<PpZ>(&[("normalisation", "born"), ("ceiling", ceiling)], seed, 300_000, 30.0));
    for (n, precision) in [0.01, 0.02, 0.05].into_iter().enumerate() {
        assert_stays(&format!("ceiling 64, {} jets or more", n + 1), default[n], higher[n], 0.03, precision);
    }
}

/// The ratio has an error of 0.7 %. If the shower made the photons that a quark radiates, it would be 0.9.
#[test]
fn the_cross_section_of_two_photons_does_not_move_with_the_ceiling() {
    let [low, high] = [("8", 1), ("64", 2)].map(|(ceiling, seed)| {
        let keys = [("corrected", "1"), ("cutoff", "3"), ("warmup.points", "50000"), ("ceiling", ceiling)];
        Generator::on_all_cores(&crate::support::settings::<PpAa>(&keys), seed).unwrap().cross_section()
    });
    assert_stays("ceiling 64 over 8", low, high, 0.03, 0.01);
}

#[test]
#[ignore = "validation"]
fn isolated_photons_move_by_under_3_percent_with_the_ceiling() {
    fn compare<P: Process>(photons: usize) {
        let [default, higher] = [("16", 1), ("64", 2)].map(|(ceiling, seed)| {
            let (rates, shared) = rates_of::<P>(&[("ceiling", ceiling)], seed, 8000, &isolated_photons);
            let Estimate { value, error } = rates[photons - 1];
            Estimate { value, error: error.hypot(shared * value) }
        });
        assert_stays(&format!("ceiling 64, {photons} isolated photons"), default, higher, 0.03, 0.05);
    }
    compare::<PpAj>(1);
    compare::<PpAa>(2);
}

/// The ratio itself must be within 10 % of 1.
#[test]
#[ignore = "validation"]
fn hard_dijets_move_by_under_10_percent_with_the_born_cut_and_the_cut_off() {
    let rate = |key, seed| rates::<PpJj>(&[("bias.power", "4"), key], seed, 40_000, 100.0)[1];
    let default = rate(("born.pt_min", "20"), 1);
    for (key, seed) in [(("born.pt_min", "10"), 2), (("cutoff", "2"), 3)] {
        let varied = rate(key, seed);
        assert_stays(&format!("{key:?}, two jets above 100 GeV"), default, varied, 0.1, 0.04);
        assert!((varied.value / default.value - 1.0).abs() < 0.1);
    }
}
