//! A user's own parton distributions.

use std::f64::consts::{PI, SQRT_2};

use approx::assert_relative_eq;
use mops::library::{EeZ, PpH, PpZ};
use mops::{Generator, Pdf, Sample, Settings, Warning, key, process};

use crate::support::*;

const BUILT_IN: &str = "NNPDF23_lo_as_0130_qed";

#[derive(Clone, Copy)]
struct Toy {
    xf: fn(i32, f64, f64) -> f64,
    thresholds: [f64; 2],
}

impl Pdf for Toy {
    fn name(&self) -> &'static str {
        "toy"
    }

    fn xf(&self, id: i32, x: f64, q2: f64) -> f64 {
        (self.xf)(id, x, q2)
    }

    fn thresholds(&self) -> [f64; 2] {
        self.thresholds
    }
}

/// Every flavour has another density, which depends on the scale.
const TOY: Toy = Toy {
    xf: |id, x, q2| {
        let size = if id == 21 { 2.0 } else { 0.2 + 0.02 * f64::from(id) };
        size * q2.powf(0.05) * x.powf(-0.2) * (1.0 - x).powi(5)
    },
    thresholds: [1.5, 4.8],
};

fn with_pdf<P: mops::Process>(pdf: Toy, keys: &[(&str, &str)]) -> Generator {
    Generator::new(settings::<P>(keys).use_pdf(pdf).unwrap(), 1).unwrap()
}

/// With an infinite top mass, `σ = G_F αs²/(288 √2 π) ∫ dy x₁g(x₁) x₂g(x₂)`.
#[test]
fn gluon_fusion_has_the_cross_section_of_the_formula() {
    const PB_GEV2: f64 = 0.389_379_4e9;
    let sigma = with_pdf::<PpH>(TOY, &[("scheme", "shower"), ("alphas.running", "false")]).cross_section();
    let central_x: f64 = 125.0 / 7000.0;
    let step = -2.0 * central_x.ln() / 10_000.0;
    let gluon = |y: f64| TOY.xf(21, central_x * y.exp(), 125.0 * 125.0);
    let rapidities = (0..10_000).map(|n| central_x.ln() + step * (f64::from(n) + 0.5));
    let luminosity: f64 = rapidities.map(|y| step * gluon(y) * gluon(-y)).sum();
    let expected = PB_GEV2 * 1.166_39e-5 * 0.13 * 0.13 / (288.0 * SQRT_2 * PI) * luminosity;
    assert!(
        sigma.error < 0.005 * expected && (sigma.value - expected).abs() < 4.0 * sigma.error,
        "{sigma:?}, {expected}"
    );
}

#[test]
fn each_flavour_gets_its_own_density_and_an_antiproton_the_conjugate() {
    process! { Tevatron: p pbar -> Z -> e+ e- }
    for event in with_pdf::<Tevatron>(TOY, &[]).events().take(200) {
        let [forward, backward] = event.densities.unwrap();
        assert_relative_eq!(forward.xf, TOY.xf(forward.id, forward.x, event.start), max_relative = 1e-9);
        assert_relative_eq!(backward.xf, TOY.xf(-backward.id, backward.x, event.start), max_relative = 1e-9);
    }
}

#[test]
fn the_shower_evolves_backwards_into_no_flavour_that_the_pdf_lacks() {
    let no_strange = Toy { xf: |id, x, q2| if id.abs() == 3 { 0.0 } else { TOY.xf(id, x, q2) }, ..TOY };
    let strange_events = |pdf| {
        let generator = with_pdf::<PpH>(pdf, &[("corrected", "1")]);
        generator.events().take(1000).filter(|event| event.incoming.iter().any(|parton| parton.id.abs() == 3)).count()
    };
    assert!(strange_events(TOY) > 10);
    assert_eq!(strange_events(no_strange), 0);
}

#[test]
fn files_name_the_pdf_that_is_in_use() {
    let folder = tempfile::tempdir().unwrap();
    let files = |settings: &Settings| {
        let generator = Generator::new(settings, 1).unwrap();
        let sample = Sample::first(&generator, 3).unwrap();
        sample.write_lhe(folder.path().join("lhe")).unwrap();
        sample.write_hepmc(folder.path().join("hepmc")).unwrap();
        (
            ["lhe", "hepmc"].map(|name| std::fs::read_to_string(folder.path().join(name)).unwrap()),
            generator.cross_section(),
        )
    };
    let mut settings = settings::<PpZ>(&[("scheme", "shower")]);
    let built_in = files(&settings);
    assert!(built_in.0.iter().all(|text| text.contains(BUILT_IN) && text.contains(" 247000 247000")));
    for text in files(settings.use_pdf(TOY).unwrap()).0 {
        assert!(text.contains("user:toy") && !text.contains("NNPDF") && !text.contains(" 247000"));
    }
    assert!(files(settings.assign(key::PDF_SET, BUILT_IN.to_owned()).unwrap()) == built_in);
}

#[test]
fn a_broken_pdf_is_refused_or_counted() {
    let mut settings = settings::<PpZ>(&[("corrected", "1")]);
    assert!(refusal(Settings::of::<EeZ>().use_pdf(TOY)).contains("no hadron beams"));
    assert!(refusal(settings.use_pdf(Toy { xf: |_, _, _| f64::NAN, ..TOY })).contains("not finite"));
    for thresholds in [[0.0, 4.8], [4.8, 1.5], [f64::NAN, 4.8], [1.5, f64::INFINITY]] {
        assert!(refusal(settings.use_pdf(Toy { thresholds, ..TOY })).contains("thresholds"));
    }
    assert!(format!("{settings:?}").contains(BUILT_IN));
    let empty = Toy { xf: |_, _, _| 0.0, ..TOY };
    assert!(refusal(Generator::new(settings.use_pdf(empty).unwrap(), 1)).contains("cross section is zero"));

    let with_a_gap = Toy { xf: |id, x, q2| if (0.02..0.03).contains(&x) { 0.0 } else { TOY.xf(id, x, q2) }, ..TOY };
    assert!(refusal(settings.use_pdf(with_a_gap)).contains("no density is positive"));

    // This fault lies between the scales that are scanned.
    let stray =
        |id, x, q2| if id == 2 && x > 0.05 && (60.0..140.0).contains(&q2) { f64::INFINITY } else { TOY.xf(id, x, q2) };
    let generator = Generator::new(settings.use_pdf(Toy { xf: stray, ..TOY }).unwrap(), 1).unwrap();
    let sample = Sample::first(&generator, 1000).unwrap();
    assert!(sample.cross_section().value.is_finite());
    assert!(sample.warnings().occurred().any(|(warning, _)| warning == Warning::NegativeDensity));
}
