//! Born cross sections and widths against textbook formulas. Each test shows an error of its tolerance.

use std::f64::consts::{PI, SQRT_2};

use approx::assert_relative_eq;
use mops::{Process, process};

use crate::support::*;

const FERMI: f64 = 1.166_39e-5;
const Z_MASS: f64 = 91.188;
const PICOBARN: f64 = 3.893_793_72e8;

fn sigma<P: Process>(keys: &[(&str, &str)]) -> f64 {
    generator::<P>(&[&[("warmup.points", "100000")], keys].concat()).cross_section().value
}

/// `v² + a²`, in the convention where a neutrino has 2.
fn couplings(charge: f64) -> f64 {
    1.0 + (1.0 - 4.0 * charge * (1.0 - (W_MASS / Z_MASS).powi(2))).powi(2)
}

fn z_width(charge: f64) -> f64 {
    FERMI * Z_MASS.powi(3) / (24.0 * SQRT_2 * PI) * couplings(charge)
}

/// `σ = 3 Q² · 4πα²/(3s)`.
#[test]
fn photon_exchange() {
    process! { #[process(sqrt_s = 10)] Muons: mu- mu+ -> a -> u u~ }
    let expected = 3.0 * 4.0 / 9.0 * 4.0 * PI / (3.0 * 100.0 * 132.507_f64.powi(2)) * PICOBARN;
    assert_relative_eq!(sigma::<Muons>(&[]), expected, max_relative = 5e-4);
    assert_relative_eq!(sigma::<Muons>(&[("model.inverse_alpha", "265.014")]), expected / 4.0, max_relative = 5e-4);
    assert_eq!(generator::<Muons>(&[]).events().next().unwrap().incoming.map(|beam| beam.id), [13, -13]);
}

#[test]
fn the_widths_of_the_z_and_the_w() {
    process! { Neutral: Z -> q qbar }
    process! { Charged: W -> q qbar }
    assert_relative_eq!(
        sigma::<Neutral>(&[]),
        6.0 * z_width(2.0 / 3.0) + 9.0 * z_width(1.0 / 3.0),
        max_relative = 1e-3
    );
    assert_relative_eq!(sigma::<Charged>(&[]), FERMI * W_MASS.powi(3) / (SQRT_2 * PI), max_relative = 1e-3);
}

/// `σ = G_F² m_Z⁴ (v² + a²) √λ (λ + 12 m_Z²/s) / (96π s (1 − m_Z²/s)²)`, times branching ratios in the limit of narrow widths.
#[test]
fn higgs_strahlung_from_leptons() {
    process! { Hadronic: e+ e- -> Z H -> b bbar }
    process! { Gluonic: e+ e- -> Z H -> g g }
    process! { Both: e+ e- -> Z H -> vm vm~ g g }
    let (s, keys) = (240.0_f64.powi(2), &[("model.z_width", "0.001"), ("alphas.running", "false")]);
    let (z, h) = (Z_MASS * Z_MASS / s, 125.0 * 125.0 / s);
    let lambda = (1.0 - z - h).powi(2) - 4.0 * z * h;
    let shape = lambda.sqrt() * (lambda + 12.0 * z) / (1.0 - z).powi(2);
    let total = PICOBARN * (FERMI * Z_MASS * Z_MASS).powi(2) * couplings(1.0) * shape / (96.0 * PI * s);
    let to_gluons = FERMI * 0.13 * 0.13 * 125_f64.powi(3) / (36.0 * SQRT_2 * PI.powi(3)) / 6.382_339_34e-3;
    assert_relative_eq!(sigma::<Hadronic>(keys), total * 3.0 * z_width(1.0 / 3.0) / 0.001, max_relative = 3e-3);
    assert_relative_eq!(sigma::<Gluonic>(keys), total * to_gluons, max_relative = 3e-3);
    assert_relative_eq!(sigma::<Both>(keys), total * to_gluons * z_width(0.0) / 0.001, max_relative = 3e-3);
}

#[test]
fn narrow_bosons_from_hadrons_are_made_on_shell_and_then_decay() {
    process! { OnShell: p p -> W+ H }
    process! { Decayed: p p -> W+ H -> mu+ vm tau+ tau- }
    let to_leptons = FERMI * W_MASS.powi(3) / (6.0 * SQRT_2 * PI) / 0.001;
    let to_taus = FERMI * 125.0 * 1.777 * 1.777 / (4.0 * SQRT_2 * PI) / 6.382_339_34e-3;
    let keys = &[("model.w_width", "0.001")];
    assert_relative_eq!(sigma::<Decayed>(keys), sigma::<OnShell>(keys) * to_leptons * to_taus, max_relative = 1e-2);
}

/// MadGraph has 98.59 ± 0.17 pb with these cuts.
#[test]
fn a_born_with_a_jet() {
    process! { #[process(mass_min = 66, mass_max = 116)] Jet: p p -> Z/gamma j -> e+ e- }
    let cuts = [
        ("born.pt_min", "30"),
        ("born.rapidity_max", "4.4"),
        ("pdf.fixed_scale", "91.188"),
        ("alphas.running", "false"),
    ];
    assert_relative_eq!(sigma::<Jet>(&cuts), 98.59, max_relative = 1e-2);
}
