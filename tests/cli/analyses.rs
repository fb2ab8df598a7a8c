//! The built-in analyses, on single events whose observables follow by arithmetic.

use std::f64::consts::PI;

use crate::support::*;

/// Asserts that a file of one event, of 7 pb, fills just the bins with these values, and returns the content of the
/// first.
#[track_caller]
fn assert_fills(analysis: &str, beams: &str, particles: &[(i32, [f64; 3])], expected: &[(&str, &[f64])]) -> f64 {
    let line =
        |(id, [x, y, z]): &(i32, [f64; 3])| format!("{id} 1 0 0 0 0 {x} {y} {z} {} 0 0 9", x.hypot(*y).hypot(*z));
    let sandbox = Sandbox::new();
    let lines = particles.iter().map(line).collect::<Vec<_>>().join("\n");
    let init = format!("<LesHouchesEvents>\n<init>\n{beams} 0 0 0 0 4 1\n7 0 7 1\n</init>");
    sandbox.write(
        "one.lhe",
        format!("{init}\n<event>\n{} 1 7 91 0 0\n{lines}\n</event>\n</LesHouchesEvents>\n", particles.len()),
    );
    sandbox.mops(&format!("analyse one.lhe --analysis {analysis} --out out"));
    let histograms = sandbox.histograms_of("out", analysis);
    for (name, values) in expected {
        for [low, high, content, _] in &histograms[*name] {
            assert_eq!(*content > 0.0, values.iter().any(|value| (*low..*high).contains(value)), "{name} from {low}");
        }
    }
    histograms[expected[0].0].iter().map(|bin| bin[2]).sum()
}

/// The Z has a pT of 1 GeV, and of 3 with its photon. One jet is forward, one too soft, and one too near the positron.
fn assert_z_fills(analysis: &str, expected: &[(&str, &[f64])], content: f64) {
    let particles = [
        (11, 46.0, 0.0, 0.0),
        (-11, 45.0, 0.0, PI),
        (22, 2.0, 0.05, 0.0),
        (21, 103.0, 1.0, 1.0),
        (21, 59.0, -2.0, -2.0),
        (21, 41.0, 3.0, 2.0),
        (21, 25.0, 0.5, -1.0),
        (21, 62.0, -0.45, PI),
    ];
    let cartesian = |(id, pt, eta, phi): (i32, f64, f64, f64)| (id, [pt * phi.cos(), pt * phi.sin(), pt * eta.sinh()]);
    approx::assert_relative_eq!(
        assert_fills(analysis, "2212 2212 3500 3500", &particles.map(cartesian), expected),
        content,
        max_relative = 1e-9
    );
}

#[test]
fn z_and_jets() {
    assert_z_fills(
        "ATLAS_2013_I1230812",
        &[
            ("d09-x01-y01", &[103.0]),
            ("d01-x01-y01", &[0.0, 1.0, 2.0, 3.0]),
            ("d15-x01-y01", &[3.0]),
            ("d27-x01-y01", &[294.0]),
            ("d28-x01-y01", &[203.0]),
        ],
        7.0,
    );
    assert_z_fills(
        "CMS_2015_I1310737",
        &[
            ("d03-x01-y01", &[103.0]),
            ("d01-x01-y01", &[2.0]),
            ("d02-x01-y01", &[1.0, 2.0]),
            ("d11-x01-y01", &[162.0]),
            ("d12-x01-y01", &[162.0]),
            ("d13-x01-y01", &[]),
        ],
        7.0,
    );
    assert_z_fills("CMS_2013_I1209721", &[("d01-x01-y01", &[1.0]), ("d02-x01-y01", &[1.0]), ("d04-x01-y01", &[])], 1.0);
    assert_z_fills(
        "ATLAS_2014_I1300647",
        &[("d01-x01-y01", &[3.0]), ("d01-x02-y01", &[1.0]), ("d01-x01-y02", &[])],
        1.0,
    );
}

/// Momenta in the ratio 3 : 4 : 5 have T = 5/6, y23 = 1/8 and y12 = 25/36, so there are two jets from ln y = −2.08 to
/// −0.36. The bin from −0.4 to −0.2 then has one jet at its centre, and two at its lower edge.
#[test]
fn three_jets_at_lep() {
    let partons = [(21, [22.8, 0.0, 0.0]), (2, [0.0, 30.4, 0.0]), (-2, [-22.8, -30.4, 0.0])];
    let centres: Vec<f64> = (0..50).map(|n| -0.1 - 0.2 * f64::from(n)).collect();
    let one = &centres[..2];
    let two = &centres[2..10];
    let three = &centres[10..];
    let expected: [(&str, &[f64]); 6] = [
        ("d157-x01-y01", &[8_f64.ln()]),
        ("d54-x01-y01", &[5.0 / 6.0]),
        ("d187-x01-y01", one),
        ("d195-x01-y01", two),
        ("d203-x01-y01", three),
        ("d211-x01-y01", &[]),
    ];
    approx::assert_relative_eq!(
        assert_fills("ALEPH_2004_S5765862", "-11 11 45.6 45.6", &partons, &expected),
        1.0,
        max_relative = 1e-9
    );
}
