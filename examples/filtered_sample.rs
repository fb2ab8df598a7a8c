//! Writes Drell–Yan events with a hard jet, on all cores: `cargo run --release --example filtered_sample [FILE]`.

use std::path::{Path, PathBuf};

use mops::analysis::anti_kt_jets;
use mops::{Event, Filter, Generator, Sample, Settings, key, process};

process! {
    #[process(mass_min = 66, mass_max = 116)]
    DrellYan: p p -> Z/gamma -> e+ e- + up to 1 j
}

/// Whether the partons have an anti-kT jet with R = 0.4 above 30 GeV.
fn has_a_hard_jet(event: &Event) -> bool {
    let partons: Vec<[f64; 4]> = event.partons.iter().map(|parton| parton.momentum).collect();
    !anti_kt_jets(&partons, 0.4, 30.0).is_empty()
}

/// Writes a Les Houches file with so many events that pass the filter.
///
/// # Errors
/// If the file cannot be written.
pub fn write_sample(path: &Path, events: u64) -> Result<(), mops::Error> {
    let mut settings = Settings::of::<DrellYan>();
    settings.assign(key::SQRT_S, 13_600.0)?.assign(key::WARMUP_POINTS, 20_000)?;
    let generator = Generator::on_all_cores(&settings, 1)?;

    let sample = Sample::filtered(&generator, events, &Filter::new(has_a_hard_jet))?;
    sample.write_lhe(path)?;

    let sigma = sample.cross_section();
    println!("{events} of {} events passed, and are in {}", sample.tried(), path.display());
    println!("σ = {:.1} ± {:.1} pb, of {:.1} pb in all", sigma.value, sigma.error, generator.cross_section().value);
    for (warning, count) in sample.warnings().occurred() {
        println!("{count} times: {}", warning.description());
    }
    Ok(())
}

fn main() -> Result<(), mops::Error> {
    let path = std::env::args_os().nth(1).map_or_else(|| PathBuf::from("z-with-jet.lhe.gz"), PathBuf::from);
    write_sample(&path, 10_000)
}
