//! The flavours and masses of leptons, and the helicity of the τ.

use std::f64::consts::{PI, SQRT_2};

use approx::assert_relative_eq;
use mops::{Event, Generator, Settings, Warning, process};

use crate::support::*;

process! { Neutral: p p -> Z/gamma -> e+ e- + up to 2 j }
process! { Charged: p p -> W -> e ve + up to 1 j }

type Vector = [f64; 4];

fn dot(p: Vector, q: Vector) -> f64 {
    p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3]
}

fn pair(event: &Event) -> Vector {
    std::array::from_fn(|mu| event.colourless[0].momentum[mu] + event.colourless[1].momentum[mu])
}

/// The cosine of the angle between the first lepton and a massless momentum, in the rest frame of the pair.
fn cosine(event: &Event, axis: Vector) -> f64 {
    let (lepton, pair) = (event.colourless[0].momentum, pair(event));
    let [energy, axis_energy] = [lepton, axis].map(|p| dot(p, pair) / dot(pair, pair).sqrt());
    (energy - dot(lepton, axis) / axis_energy) / (energy * energy - dot(lepton, lepton)).sqrt()
}

#[test]
fn a_flavour_changes_only_the_codes_and_the_masses() {
    let events = |leptons| generator::<Charged>(&[("leptons", leptons)]).events().take(300).collect::<Vec<_>>();
    let electrons = events("e");
    for (leptons, code, mass) in [("mu", 13_i32, 0.105_658_4), ("tau", 15, 1.776_86)] {
        for (event, electron) in events(leptons).iter().zip(&electrons) {
            assert!(event.partons == electron.partons && event.resonances == electron.resonances);
            assert_relative_eq!(event.weight, electron.weight);
            assert_relative_eq!(pair(event)[..], pair(electron)[..], epsilon = 1e-11);
            let axis = event.beams[0].momentum;
            assert_relative_eq!(cosine(event, axis), cosine(electron, axis), epsilon = 1e-7);
            let is_plus = event.resonances[0].id == 24;
            let expected = if is_plus { [code + 1, -code] } else { [code, -code - 1] };
            for (lepton, id) in event.colourless.iter().zip(expected) {
                let mass = if id.abs() == code { mass } else { 0.0 };
                assert_eq!(lepton.id, id);
                assert_relative_eq!(lepton.mass, mass, max_relative = 1e-6);
                assert_relative_eq!(dot(lepton.momentum, lepton.momentum), mass * mass, epsilon = 1e-7);
                assert_eq!(lepton.helicity, (id.abs() == 15).then_some(if is_plus { 1 } else { -1 }));
            }
        }
    }
}

/// The squared couplings and propagators of a quark to a left- and a right-handed τ, each for the quark of that same
/// chirality and of the other.
fn couplings(quark: i32, s: f64) -> [[f64; 2]; 2] {
    let (mass, width) = (91.188_f64, 2.441_404);
    let sin2 = 0.5 - (0.25 - PI / (132.507 * SQRT_2 * 1.166_39e-5 * mass * mass)).sqrt();
    let (charge, isospin) = if quark % 2 == 0 { (2.0 / 3.0, 0.5) } else { (-1.0 / 3.0, -0.5) };
    let of_quark = [isospin - charge * sin2, -charge * sin2];
    let of_tau = [sin2 - 0.5, sin2];
    let squared = |tau: usize, quark: usize| {
        let z = s * of_tau[tau] * of_quark[quark] / (sin2 * (1.0 - sin2));
        let denominator = (s - mass * mass).powi(2) + (mass * width).powi(2);
        (z * (s - mass * mass) / denominator - charge).powi(2) + (z * mass * width / denominator).powi(2)
    };
    [[squared(0, 0), squared(0, 1)], [squared(1, 1), squared(1, 0)]]
}

/// The polarisation of the τ⁻ in q q̄ → τ⁺τ⁻ + gluons, if the event is of that kind, by the formula that is exact up to
/// one gluon.
fn expected_polarisation(event: &Event) -> Option<f64> {
    let [quark, antiquark] = if event.incoming[0].id > 0 { [0, 1] } else { [1, 0] }.map(|n| event.incoming[n]);
    (quark.id == -antiquark.id).then_some(())?;
    let pair = pair(event);
    let squared = |parton: Vector, sign: f64| (dot(parton, pair) * (1.0 + sign * cosine(event, parton))).powi(2);
    let [same, other] = [1.0, -1.0].map(|sign| squared(quark.momentum, sign) + squared(antiquark.momentum, -sign));
    let [left, right] = couplings(quark.id, dot(pair, pair)).map(|[a, b]| a * same + b * other);
    Some((right - left) / (right + left))
}

/// Asserts that the mean helicity follows the formula, in the events for which that is negative and in the others.
fn assert_polarised(generator: &Generator, most_partons: usize, events: usize) {
    let mut sums = [[0.0; 3]; 2];
    let mut expectations = Vec::new();
    for event in generator.events().take(events).filter(|event| event.partons.len() == most_partons) {
        let [tau, antitau] = [0, 1].map(|n| event.colourless[n].helicity.unwrap());
        assert_eq!(tau, -antitau);
        expectations.extend(expected_polarisation(&event).map(|expected| (expected, f64::from(tau))));
    }
    expectations.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (sums, half) in sums.iter_mut().zip(expectations.chunks(expectations.len().div_ceil(2))) {
        let mean = |of: fn(&(f64, f64)) -> f64| half.iter().map(of).sum::<f64>() / half.len() as f64;
        *sums = [mean(|event| event.0), mean(|event| event.1), (half.len() as f64).sqrt().recip()];
    }
    println!("expected, found and error: {sums:?}");
    assert!(sums.iter().all(|[expected, found, error]| (found - expected).abs() < 4.0 * error));
    assert!(sums[1][0] - sums[0][0] > 10.0 * sums[0][2], "the test cannot tell the halves apart");
}

/// On the peak, and above it where the photon interferes. The error of each polarisation is 1 %.
#[test]
fn the_helicity_of_a_tau_follows_the_born_amplitudes() {
    for (low, high) in [("88", "94"), ("110", "200")] {
        let window = [("born.mass_min", low), ("born.mass_max", high)];
        let keys = [("leptons", "tau"), ("scheme", "shower"), ("born.scale_factor", "0.01"), ("cutoff", "2")];
        assert_polarised(&generator::<Neutral>(&[&keys[..], &window].concat()), 0, 20_000);
    }
}

/// With one hard gluon, from the shower or from a non-shower state. The error of each polarisation is under 3 %.
#[test]
fn the_helicity_of_a_tau_follows_the_amplitudes_with_a_gluon() {
    process! { Tevatron: p pbar -> Z/gamma -> tau+ tau- + up to 1 j }
    let keys = [("sqrt_s", "900"), ("cutoff", "10"), ("born.mass_min", "110"), ("born.mass_max", "200")];
    assert_polarised(&generator::<Tevatron>(&keys), 1, 24_000);
}

#[test]
fn the_taus_of_a_higgs_boson_have_equal_helicities_and_keep_their_flavour() {
    process! { Both: p p -> Z H -> e+ e- tau+ tau- }
    process! { Higgs: p p -> H -> tau+ tau- }
    let mut sum = 0;
    for event in generator::<Both>(&[("leptons", "mu"), ("cutoff", "20")]).events().take(400) {
        assert_eq!(event.colourless.iter().map(|lepton| lepton.id).collect::<Vec<_>>(), [13, -13, 15, -15]);
        assert_eq!(event.colourless[2].helicity, event.colourless[3].helicity);
        sum += i32::from(event.colourless[2].helicity.unwrap());
    }
    assert!(sum.abs() < 80);
    assert!(refusal(Settings::of::<Both>().set("leptons", "mu,tau")).contains("identical leptons"));
    assert!(refusal(Settings::of::<Higgs>().set("leptons", "mu")).contains("Higgs"));
}

#[test]
fn a_pair_under_its_threshold_is_counted() {
    process! { #[process(mass_min = 3, mass_max = 5)] Light: p p -> gamma -> tau+ tau- }
    let mut counted = 0;
    for event in generator::<Light>(&[("sqrt_s", "100")]).events().take(200) {
        let is_counted = event.warnings.occurred().any(|(warning, _)| warning == Warning::MasslessLeptons);
        assert_eq!(is_counted, dot(pair(&event), pair(&event)).sqrt() < 2.0 * 1.776_86);
        assert_eq!(is_counted, event.colourless[0].mass == 0.0);
        counted += u32::from(is_counted);
    }
    assert!((1..200).contains(&counted));
}
