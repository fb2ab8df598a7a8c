//! The Rust interface, with processes defined as a user's crate would.

use std::collections::BTreeMap;

use approx::assert_relative_eq;
use mops::{Event, Generator, Process, Settings, process};
use mops_core::point::Point;

process! { Jets: e+ e- -> Z -> q qbar + up to 3 j }
process! { #[process(sqrt_s = 10)] Muons: mu- mu+ -> a -> u u~ }
process! { FourMore: e+ e- -> Z -> q qbar + up to 4 j }

mod unnamed {
    mops::process! { pub < e+ e- -> Z -> q qbar + up to 3 g > }
}

fn generator<P: Process>(keys: &[(&str, &str)]) -> Generator {
    let mut settings = Settings::of::<P>();
    for (key, value) in [&[("warmup.points", "10000")], keys].concat() {
        settings.set(key, value).unwrap();
    }
    Generator::new(&settings, 1).unwrap()
}

fn assert_physical(event: &Event, tolerance: f64) {
    let (mut balance, mut tags, mut flavours) = ([0.0; 4], BTreeMap::<_, [u32; 2]>::new(), BTreeMap::<_, i32>::new());
    for (sign, particle) in event.incoming.iter().map(|p| (-1.0, p)).chain(event.partons.iter().map(|p| (1.0, p))) {
        let [energy, x, y, z] = particle.momentum;
        assert_relative_eq!(energy, x.hypot(y).hypot(z), max_relative = tolerance);
        balance.iter_mut().zip(particle.momentum).for_each(|(sum, p)| *sum += sign * p);
    }
    for parton in &event.partons {
        assert_eq!((parton.colour != 0, parton.anticolour != 0), (parton.id > 0, parton.id < 0 || parton.id == 21));
        tags.entry(parton.colour).or_default()[0] += 1;
        tags.entry(parton.anticolour).or_default()[1] += 1;
        *flavours.entry(parton.id.abs()).or_default() += parton.id.signum();
    }
    assert!(balance.iter().all(|sum| sum.abs() < tolerance * event.incoming[0].momentum[0]), "{balance:?}");
    assert!(tags.iter().all(|(&tag, &ends)| tag == 0 || ends == [1, 1]));
    assert!(flavours.iter().all(|(&id, &excess)| id == 21 || excess == 0));
    assert!([&[event.start], &event.scales[..], &[1.0]].concat().is_sorted_by(|a, b| a >= b));
    assert_eq!(event.partons.len(), 2 + event.extra + event.scales.len());
}

#[test]
fn events_conserve_momentum_colour_and_flavour_and_are_ordered() {
    for (keys, tolerance) in
        [(("evolution", "pt"), 1e-10), (("evolution", "mass"), 1e-10), (("precision", "f32"), 1e-3)]
    {
        generator::<Jets>(&[keys]).events().take(10_000).for_each(|event| assert_physical(&event, tolerance));
    }
    generator::<FourMore>(&[("warmup.points", "2000"), ("cutoff", "2")])
        .events()
        .take(300)
        .for_each(|event| assert_physical(&event, 1e-10));
}

#[test]
fn an_event_depends_only_on_its_number() {
    let generator = generator::<unnamed::Process>(&[]);
    let all: Vec<Event> = generator.events().take(200).collect();
    assert!(generator.events().step_by(33).take(7).eq(all.iter().step_by(33).cloned()));
    assert_eq!(generator.events().nth(199).as_ref(), all.last());
    assert_eq!(generator.events().nth(1 << 30).map(|event| event.number), Some(1 << 30));
}

/// `σ = 3 Q² · 4πα²/(3s)`.
#[test]
fn photon_exchange_has_its_textbook_cross_section() {
    let generator = generator::<Muons>(&[]);
    let expected = 3.0 * 4.0 / 9.0 * 4.0 * std::f64::consts::PI / (3.0 * 100.0 * 132.507_f64.powi(2)) * 3.893_793_72e8;
    assert_relative_eq!(generator.cross_section().value, expected, max_relative = 5e-4);
    assert_eq!(generator.events().next().unwrap().incoming.map(|beam| beam.id), [13, -13]);
}

#[test]
fn four_extra_partons_equal_madgraph() {
    let physics =
        mops_core::physics::Physics { alphas_mz: 0.118, ..mops_core::physics::Physics::defaults(FourMore::tables()) };
    let engine = mops_core::engine::engine(FourMore::tables(), &physics);
    for line in include_str!("data/ee-z.jsonl").lines() {
        let (point, expected): (Point, serde_json::Value) =
            (serde_json::from_str(line).unwrap(), serde_json::from_str(line).unwrap());
        assert_relative_eq!(
            engine.matrix_element(&point).unwrap(),
            expected["me2"].as_f64().unwrap(),
            max_relative = 1e-8,
            epsilon = 0.0
        );
    }
}

#[test]
fn bad_settings_are_errors() {
    let mut settings = Settings::of::<Jets>();
    assert!(settings.set("cutof", 2).unwrap_err().to_string().contains("`cutoff`"));
    settings.set("cutoff", 0.1).unwrap();
    assert!(matches!(Generator::new(&settings, 1), Err(mops::Error::BadInput(message)) if message.contains("Landau")));
}
