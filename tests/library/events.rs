//! Events conserve what they must, and depend on their number alone.

use std::collections::BTreeMap;

use approx::assert_relative_eq;
use mops::{Event, Generator, Settings, Warning, process};

use crate::support::*;

process! { Jets: e+ e- -> Z -> q qbar + up to 3 j }

mod unnamed {
    mops::process! { pub < e+ e- -> Z -> q qbar + up to 3 g > }
}

fn mass(id: i32) -> f64 {
    [(11, 5.109_989_5e-4), (15, 1.776_86), (23, 91.188), (24, W_MASS), (25, 125.0)]
        .into_iter()
        .find(|&(code, _)| code == id.abs())
        .map_or(0.0, |(_, mass)| mass)
}

/// Three times the electric charge.
fn charge(id: i32) -> i32 {
    id.signum()
        * match id.abs() {
            1 | 3 | 5 => -1,
            2 | 4 => 2,
            11 | 13 | 15 => -3,
            24 => 3,
            _ => 0,
        }
}

fn assert_physical(event: &Event, in_the_born: usize, tolerance: f64) {
    let (mut balance, mut tags, mut net) = ([0.0; 4], BTreeMap::<_, [u32; 2]>::new(), [0; 2]);
    let outgoing = event.partons.iter().chain(&event.colourless);
    for (sign, particle) in event.incoming.iter().map(|p| (-1, p)).chain(outgoing.map(|p| (1, p))) {
        let ([energy, x, y, z], id) = (particle.momentum, particle.id);
        let mass = if sign < 0 && id.abs() < 20 { 0.0 } else { mass(id) };
        assert_relative_eq!(particle.mass, mass, max_relative = tolerance);
        assert_relative_eq!(energy, x.hypot(y).hypot(z).hypot(mass), max_relative = tolerance);
        balance.iter_mut().zip(particle.momentum).for_each(|(sum, p)| *sum += f64::from(sign) * p);
        assert_eq!(
            [particle.colour != 0, particle.anticolour != 0],
            [id, -id].map(|code| matches!(code, 1..=5 | 21 | -21))
        );
        tags.entry(particle.colour).or_default()[usize::from(sign < 0)] += 1;
        tags.entry(particle.anticolour).or_default()[usize::from(sign > 0)] += 1;
        net = [net[0] + sign * charge(id), net[1] + sign * if id.abs() <= 5 { id.signum() } else { 0 }];
    }
    let energy = event.incoming[0].momentum[0] + event.incoming[1].momentum[0];
    assert!(balance.iter().all(|sum| sum.abs() < tolerance * energy), "{balance:?}");
    assert!(tags.iter().all(|(&tag, &ends)| tag == 0 || ends == [1, 1]));
    assert!(net == [0; 2] && event.weight.is_finite());
    assert!([&[event.start], &event.scales[..], &[1.0]].concat().is_sorted_by(|a, b| a >= b));
    assert_eq!(event.partons.len(), in_the_born + event.extra + event.scales.len());
    let is_counted = event.warnings.occurred().any(|(warning, _)| warning == Warning::VanishedDensity);
    for (parton, beam) in event.incoming.iter().zip(event.beams) {
        assert!((0.0..=1.0).contains(&(parton.momentum[3] / beam.momentum[3])) || parton == &beam);
        assert!(is_counted || !matches!(parton.id.abs(), 4 | 5), "a heavy quark is left in the beam");
    }
}

#[test]
fn hadron_events_are_physical() {
    process! { Tevatron: p pbar -> W -> e ve + up to 2 j }
    process! { Higgs: p p -> H + up to 2 j }
    for evolution in ["pt", "mass"] {
        for generator in [
            generator::<Tevatron>(&[("evolution", evolution), ("sqrt_s", "1960")]),
            generator::<Higgs>(&[("evolution", evolution)]),
        ] {
            generator.events().take(2000).for_each(|event| assert_physical(&event, 0, 1e-8));
        }
    }
}

#[test]
fn events_with_boson_pairs_jets_and_decays_are_physical() {
    process! { Decayed: p p -> W- H -> e- ve~ tau+ tau- + up to 1 j }
    process! { WithJet: p p -> W j + up to 1 j }
    process! { Dijets: p p -> j j + up to 1 j }
    process! { Factory: e+ e- -> Z H -> b bbar + up to 1 j }
    process! { AtRest: W -> q qbar + up to 1 j }
    let check = |generator: Generator, colourless: usize, in_the_born: usize| {
        for event in generator.events().take(500) {
            assert_physical(&event, in_the_born, 1e-8);
            assert_eq!(event.colourless.len(), colourless);
        }
    };
    check(generator::<Decayed>(&[]), 4, 0);
    check(generator::<WithJet>(&[]), 1, 1);
    check(generator::<Dijets>(&[]), 0, 2);
    check(generator::<Factory>(&[]), 1, 2);
    check(generator::<AtRest>(&[]), 0, 2);
}

#[test]
fn a_born_with_jets_starts_from_the_scale_that_is_asked_for() {
    process! { Dijets: p p -> j j }
    let starts =
        |keys| generator::<Dijets>(keys).events().take(2000).map(|event| event.start.sqrt()).fold(f64::MAX, f64::min);
    assert_relative_eq!(starts(&[("born.pt_min", "50")]), 50.0, max_relative = 1e-3);
    assert_relative_eq!(starts(&[("born.scale", "softest-pt"), ("born.scale_factor", "2")]), 40.0, max_relative = 1e-3);
    assert_relative_eq!(starts(&[("born.scale", "33")]), 33.0);
}

/// The proton's u quarks are the harder, so a W+ follows it.
#[test]
fn an_antiproton_is_the_mirror_image_of_a_proton() {
    process! { #[process(sqrt_s = 1960)] Born: p pbar -> W -> e ve }
    let events: Vec<Event> = generator::<Born>(&[]).events().take(20_000).collect();
    let is_plus = |event: &Event| event.colourless[1].id == -11;
    let is_forward = |event: &Event| event.colourless[0].momentum[3] + event.colourless[1].momentum[3] > 0.0;
    // The error of each share is 0.35 %.
    assert_relative_eq!(events.iter().filter(|event| is_plus(event)).count() as f64 / 2e4, 0.5, epsilon = 0.014);
    assert!(events.iter().filter(|event| is_plus(event) == is_forward(event)).count() > 11_000);
}

#[test]
#[ignore = "validation"]
#[cfg(feature = "library")]
fn a_million_default_drell_yan_events_are_physical_and_nearly_unweighted() {
    const EVENTS: usize = 1_000_000;
    let generator = &Generator::new(&Settings::of::<mops::library::PpZ>(), 1).unwrap();
    let threads = std::thread::available_parallelism().unwrap().get();
    let part = |n: usize| {
        let mut tally = mops_core::run::tally::Tally::default();
        for event in
            generator.events().skip(n * EVENTS / threads).take((n + 1) * EVENTS / threads - n * EVENTS / threads)
        {
            assert_physical(&event, 0, 1e-8);
            tally.add(&event);
        }
        tally
    };
    let mut tally = mops_core::run::tally::Tally::default();
    std::thread::scope(|scope| {
        for thread in (0..threads).map(|n| scope.spawn(move || part(n))).collect::<Vec<_>>() {
            tally += thread.join().unwrap();
        }
    });
    let (fraction, negative) = (tally.effective_sample_fraction(), tally.negative_weight_fraction());
    println!(
        "effective fraction {fraction:.4}, negative {negative:e}, {:?}",
        tally.warnings.occurred().collect::<Vec<_>>()
    );
    assert!(fraction >= 0.95 && negative == 0.0);
    assert!(tally.warnings.occurred().all(|(warning, _)| warning != Warning::NotFinite));
}

#[test]
fn lepton_events_are_physical() {
    for keys in [("evolution", "pt"), ("evolution", "mass"), ("precision", "f32")] {
        generator::<Jets>(&[keys]).events().take(10_000).for_each(|event| assert_physical(&event, 2, 1e-10));
    }
    generator::<FourMore>(&[("warmup.points", "2000"), ("cutoff", "2")])
        .events()
        .take(300)
        .for_each(|event| assert_physical(&event, 2, 1e-10));
}

#[test]
fn an_event_depends_only_on_its_number() {
    let generator = generator::<unnamed::Process>(&[]);
    let all: Vec<Event> = generator.events().take(200).collect();
    assert!(generator.events().step_by(33).take(7).eq(all.iter().step_by(33).cloned()));
    assert_eq!(generator.events().nth(199).as_ref(), all.last());
    assert_eq!(generator.events().nth(1 << 30).map(|event| event.number), Some(1 << 30));
}

#[test]
fn bad_settings_are_errors() {
    let mut settings = Settings::of::<Jets>();
    assert!(settings.set("cutof", 2).unwrap_err().to_string().contains("`cutoff`"));
    settings.set("cutoff", 0.1).unwrap();
    assert!(matches!(Generator::new(&settings, 1), Err(mops::Error::BadInput(message)) if message.contains("Landau")));
}

#[test]
fn a_variable_that_breaks_its_promise_is_refused() {
    struct Mean;
    impl mops::EvolutionVariable for Mean {
        const NAME: &str = "mean";
        const QUADRATIC: bool = false;
        const BOUND: f64 = 2.0;

        fn emission(x: f64, y: f64) -> f64 {
            x.midpoint(y)
        }

        fn splitting(_: f64) -> f64 {
            1.0
        }
    }
    let error = Generator::new(Settings::of::<Jets>().ordered_in::<Mean>(), 1).err().unwrap().to_string();
    assert!(error.contains("`mean`") && error.contains("`BOUND`"), "{error}");
}
