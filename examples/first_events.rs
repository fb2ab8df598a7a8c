//! Defines a process, and prints a few of its events: `cargo run --release --example first_events`.

use mops::{Generator, Settings, key, process};

process! { BottomJets: e+ e- -> Z/gamma -> b bbar + up to 2 j }

fn main() -> Result<(), mops::Error> {
    let mut settings = Settings::of::<BottomJets>();
    settings.assign(key::SQRT_S, 240.0)?.assign(key::CUTOFF, 5.0)?;
    let generator = Generator::new(&settings, 1)?;
    let sigma = generator.cross_section();
    println!("σ = {:.4} ± {:.4} pb", sigma.value, sigma.error);

    for event in generator.events().take(3) {
        println!("\nevent {}, from a state with {} extra partons", event.number, event.extra);
        for parton in &event.partons {
            println!("{:>4} {:>4} {:>4} {:9.3?}", parton.id, parton.colour, parton.anticolour, parton.momentum);
        }
    }
    Ok(())
}
