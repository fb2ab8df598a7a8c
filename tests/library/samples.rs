//! Events on many threads, filters, and event files.

use approx::assert_relative_eq;
use mops::library::{EeZ, HGg, PpZ};
use mops::{Estimate, Event, Filter, Generator, Process, Sample};

use crate::support::*;

const WEIGHTED: [(&str, &str); 3] = [("corrected", "1"), ("bias.power", "2"), ("weights.scales", "true")];

fn on_three_threads<P: Process>(keys: &[(&str, &str)]) -> Generator {
    Generator::on_threads(&settings::<P>(keys), 1, 3).unwrap()
}

#[test]
fn threads_give_the_serial_events_in_their_order() {
    let serial = generator::<PpZ>(&WEIGHTED);
    let parallel = on_three_threads::<PpZ>(&WEIGHTED);
    assert_eq!(parallel.cross_section(), serial.cross_section());
    let expected: Vec<Event> = serial.events().take(3500).collect();
    assert!(expected.iter().map(|event| event.number).eq(0..3500));
    assert!(parallel.events().take(3500).eq(expected.iter().cloned()));
    assert!(parallel.events().skip(7).step_by(1100).take(4).eq(expected.iter().skip(7).step_by(1100).cloned()));
    assert!(Sample::first(&parallel, 1001).unwrap().events().eq(expected[..1001].iter().cloned()));
}

#[test]
fn files_are_those_of_the_shell() {
    fn check<P: Process>(name: &str, keys: &[(&str, &str)]) {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        let flags = keys.iter().map(|(key, value)| format!("--set {key}={value}")).collect::<Vec<_>>().join(" ");
        let run =
            format!("run {name} --events 900 --out run --write lhe --write hepmc --set warmup.points=10000 {flags}");
        shell(folder.path(), &run);
        let generator = on_three_threads::<P>(keys);
        let sample = Sample::first(&generator, 900).unwrap();
        sample.write_lhe(path("own.lhe.gz")).unwrap();
        sample.write_hepmc(path("own.hepmc")).unwrap();
        assert!(unzipped(path("own.lhe.gz")) == unzipped(path("run/events.lhe.gz")));
        assert!(std::fs::read_to_string(path("own.hepmc")).unwrap() == unzipped(path("run/events.hepmc.gz")));
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 3, "a partial file is left");

        let summary: serde_json::Value =
            serde_json::from_slice(&std::fs::read(path("run/summary.json")).unwrap()).unwrap();
        let estimate = |weight: &serde_json::Value| Estimate {
            value: weight["sigma_pb"].as_f64().unwrap(),
            error: weight["sigma_error_pb"].as_f64().unwrap(),
        };
        let expected: Vec<_> = summary["weights"].as_array().unwrap().iter().map(estimate).collect();
        assert_eq!(Sample::first(&generator, 900).unwrap().cross_sections(), expected);
    }
    check::<PpZ>("pp-z", &WEIGHTED);
    check::<EeZ>("ee-z", &[("corrected", "2")]);
    check::<HGg>("h-gg", &[("corrected", "1")]);
}

fn lepton_mass(event: &Event) -> f64 {
    let [energy, x, y, z] =
        [0, 1, 2, 3].map(|mu| event.colourless.iter().map(|lepton| lepton.momentum[mu]).sum::<f64>());
    (energy * energy - x * x - y * y - z * z).sqrt()
}

fn assert_agree(a: Estimate, b: Estimate) {
    let error = a.error.hypot(b.error);
    assert!(error < 0.04 * b.value && (a.value - b.value).abs() < 3.5 * error, "{a:?} is not {b:?}");
}

/// The shower keeps the leptons' mass, so a filter on it must give what a narrower Born window does.
#[test]
fn a_filter_gives_the_cross_sections_of_the_same_cut_on_the_born() {
    for keys in [&[("corrected", "1"), ("weights.scales", "true")][..], &WEIGHTED] {
        let keys = [keys, &[("cutoff", "5")]].concat();
        let wide = on_three_threads::<PpZ>(&keys);
        let filtered = Sample::filtered(&wide, 2500, &Filter::new(|event| lepton_mass(event) > 92.0)).unwrap();
        let narrow = on_three_threads::<PpZ>(&[&keys[..], &[("born.mass_min", "92")]].concat());
        let expected = Sample::first(&narrow, 5000).unwrap().cross_sections();
        assert_eq!([filtered.cross_sections().len(), expected.len()], [7, 7]);
        filtered.cross_sections().into_iter().zip(expected).for_each(|(found, expected)| assert_agree(found, expected));
    }
}

#[test]
fn a_filtered_sample_has_the_events_that_pass_with_the_sums_of_their_weights() {
    let passes = |event: &Event| event.partons.len() > 3;
    let parallel = on_three_threads::<PpZ>(&WEIGHTED);
    let sample = Sample::filtered(&parallel, 600, &Filter::new(passes)).unwrap();
    let tried = usize::try_from(sample.tried()).unwrap();
    let passed: Vec<Event> = generator::<PpZ>(&WEIGHTED).events().take(tried).filter(passes).collect();
    let events: Vec<Event> = sample.events().collect();
    assert!(tried > 700 && events.len() == 600);
    assert!(events.iter().map(|event| &event.partons).eq(passed.iter().map(|event| &event.partons)));
    for (n, sigma) in sample.cross_sections().into_iter().enumerate() {
        let weight = |event: &Event| if n == 0 { event.weight } else { event.variations[n - 1] };
        assert_relative_eq!(sigma.value, passed.iter().map(weight).sum::<f64>() / tried as f64, max_relative = 1e-12);
        assert_relative_eq!(sigma.value, events.iter().map(weight).sum::<f64>() / 600.0, max_relative = 1e-12);
    }

    let folder = tempfile::tempdir().unwrap();
    sample.write_lhe(folder.path().join("lhe.gz")).unwrap();
    sample.write_hepmc(folder.path().join("hepmc.gz")).unwrap();
    let Estimate { value, error } = sample.cross_section();
    let weights = events.iter().map(|event| event.weight).collect();
    assert_eq!(lhe_weights(&unzipped(folder.path().join("lhe.gz"))), ([value, error], weights));
    let line = format!("GenCrossSection {value:e} {error:e} ");
    assert_eq!(unzipped(folder.path().join("hepmc.gz")).matches(&line).count(), 600);
    for file in ["lhe", "hepmc"] {
        shell(folder.path(), &format!("analyse {file}.gz --analysis PARTONS --out {file}"));
        let summary = std::fs::read(folder.path().join(file).join("summary.json")).unwrap();
        let summary: serde_json::Value = serde_json::from_slice(&summary).unwrap();
        assert_relative_eq!(summary["sigma_pb"].as_f64().unwrap(), value, max_relative = 1e-9);
    }
}

/// Over many seeds, the mean is the Z's branching ratio to b quarks, and the scatter is the error that each run states.
/// With so few events, a count of tries that ended on the last of them would be 7 % too high.
#[test]
fn the_error_of_a_filtered_cross_section_is_its_scatter() {
    const RUNS: u32 = 600;
    let sin2 = 1.0 - (W_MASS / 91.188).powi(2);
    let width = |charge: f64| 1.0 + (1.0 - 4.0 * charge * sin2).powi(2);
    let ratio = width(1.0 / 3.0) / (3.0 * width(1.0 / 3.0) + 2.0 * width(2.0 / 3.0));
    // At this cut-off there is no branching.
    let keys = [("scheme", "shower"), ("cutoff", "60"), ("warmup.points", "1000"), ("normalisation", "1")];
    let has_bottom = Filter::new(|event| event.partons[0].id == 5);
    let run = |seed: u32| {
        let generator = Generator::new(&settings::<EeZ>(&keys), seed.into()).unwrap();
        Sample::filtered(&generator, 12, &has_bottom).unwrap().cross_section()
    };
    let runs: Vec<Estimate> = (0..RUNS).map(run).collect();
    let mean = |of: &dyn Fn(&Estimate) -> f64| runs.iter().map(of).sum::<f64>() / f64::from(RUNS);
    let scatter = mean(&|sigma| (sigma.value - ratio).powi(2)).sqrt();
    assert!((mean(&|sigma| sigma.value) - ratio).abs() < 3.0 * scatter / f64::from(RUNS).sqrt());
    assert_relative_eq!(mean(&|sigma| sigma.error.powi(2)).sqrt(), scatter, max_relative = 0.12);
}

#[test]
fn a_filter_that_passes_all_keeps_the_error_of_the_warm_up() {
    for keys in [&[("corrected", "1")][..], &WEIGHTED] {
        let generator = generator::<PpZ>(keys);
        let expected = Sample::first(&generator, 300).unwrap().cross_section();
        let found = Sample::filtered(&generator, 300, &Filter::new(|_| true)).unwrap().cross_section();
        assert_relative_eq!(found.value, expected.value, max_relative = 1e-12);
        assert_relative_eq!(found.error, expected.error, max_relative = 0.02);
    }
}

#[test]
fn what_cannot_be_done_is_an_error() {
    let keys = [("scheme", "shower"), ("cutoff", "30")];
    let generator = on_three_threads::<EeZ>(&keys);
    assert!(refusal(Sample::filtered(&generator, 10, &Filter::new(|_| false))).contains("0 of 100000 events"));
    let dries_up = Filter::new(|event| event.number < 4).tries_per_event(100);
    assert!(refusal(Sample::filtered(&generator, 10, &dries_up)).contains("4 of 500 events"));
    assert!(refusal(Sample::first(&generator, 0)).contains("at least one"));
    assert!(refusal(Generator::on_threads(&settings::<EeZ>(&keys), 1, 0)).contains("`threads`"));

    let folder = tempfile::tempdir().unwrap();
    let sample = Sample::first(&generator, 1).unwrap();
    assert!(refusal(sample.write_lhe(folder.path())).contains("ordinary file"));
    let error = sample.write_hepmc(folder.path().join("missing/events.hepmc")).unwrap_err();
    assert!(error.to_string().contains("cannot write") && error.to_string().contains("missing/events.hepmc"));
}
