//! The non-shower samples with running αs and Sudakov factors, which the closure test cannot see.

use super::support::*;
use crate::Process;
use crate::history::History;
use crate::kinematics::{Momentum, rambo};
use crate::model::PICOBARN;
use crate::numeric::statistics::{Estimate, Moments};
use crate::numeric::workers::Serial;
use crate::setup::physics::Physics;
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::Mops;
use crate::state::{Parton, System};

/// The cross section of the generator's events in one sample, by where their showers start.
fn generated<P: Process>(physics: &Physics, extra: usize, events: u64, bin: impl Fn(f64) -> usize) -> [Estimate; 2] {
    let mut sums = [Moments::default(); 2];
    let source = engine::<Pt>(setup(P::tables(), physics)).warm_up(1, &Serial).unwrap();
    source.generate(0..events, &mut |event| {
        for (n, sum) in sums.iter_mut().enumerate() {
            sum.add(if event.extra == extra && bin(event.start) == n { event.weight } else { 0.0 });
        }
    });
    // All weights share the warm-up's error.
    let total = source.integrals().total();
    sums.map(|sum| sum.mean())
        .map(|Estimate { value, error }| Estimate { value, error: error.hypot(value * total.error / total.value) })
}

/// The cross sections of [`generated`] for gluons alone by RAMBO, with the table of restart scales written out and plain
/// trial showers that either branch or do not.
fn by_rambo(physics: &Physics, extra: usize, points: u64, bin: impl Fn(f64) -> usize) -> [Moments; 2] {
    let context = context::<Gluons, Pt>(physics);
    let scheme = Mops::new(physics);
    let mut shower = Shower::new(&context, &scheme);
    let correction = &scheme.correction;
    let mut point = |number| {
        let mut event_weight = EventWeight::new(random(number));
        let quark = i8::try_from(1 + number % 5).unwrap();
        let mut momenta = vec![Momentum::default(); extra + 2];
        let volume = rambo(physics.collision.sqrt_s, &mut momenta, &mut event_weight.random);
        let flavours = [vec![quark], vec![21; extra], vec![-quark]].concat();
        let partons = flavours.into_iter().zip(momenta).map(|(id, p)| Parton::outgoing(id, p)).collect();
        let system = System { partons, colourless: lepton_beams(physics.collision.sqrt_s) };
        let top = Some(node(&context, &system)).filter(|top| top.clusterings().all(|edge| edge.t > physics.t_cut()))?;
        let n = Some(correction.shares(&top).non_shower).filter(|&n| n > 0.0)?;
        let t_eff = |node: &_| correction.scale_setting.scales(node).t_eff;
        let ordered: Vec<_> = top.clusterings().filter(|edge| extra >= 3 && t_eff(edge.parent) > edge.t).collect();
        let two_factors = !ordered.is_empty();
        let first = step(if two_factors { ordered } else { top.clusterings().collect() }, &mut event_weight);
        let restart = if two_factors || extra == 1 { first.t } else { t_eff(&top) };
        let middle = if two_factors { t_eff(first.parent) } else { restart };
        let mut born = first.parent;
        while born.extra() > 0 {
            born = step(born.clusterings().collect(), &mut event_weight).parent;
        }
        let no_emission = shower
            .next(&born.state.system, physics.collision.sqrt_s.powi(2).into(), middle, &mut event_weight)
            .is_none()
            && shower.next(&first.parent.state.system, middle.into(), restart, &mut event_weight).is_none();
        // One ordering of the gluons stands for all n!, which cancels their symmetry factor.
        let coupling = context.physics.running().at(t_eff(&top).ln()).powf(extra as f64);
        no_emission.then_some((
            bin(restart),
            5.0 * PICOBARN * volume * coupling * n / (2.0 * physics.collision.sqrt_s.powi(2)),
        ))
    };
    let mut sums = [Moments::default(); 2];
    for number in 0..points {
        let found = point(number);
        for (n, sum) in sums.iter_mut().enumerate() {
            sum.add(found.filter(|(bin, _)| *bin == n).map_or(0.0, |(_, weight)| weight));
        }
    }
    sums
}

/// A low ceiling gives every sample a large share, and a high cut-off lets RAMBO reach it.
fn compare(extra: usize, ceiling: f64, boundary: f64, power: f64) {
    let warm_up_points = if extra == 1 { 1_000_000 } else { 200_000 };
    let physics = defaults::<Gluons>().with(|own| {
        own.method.ceiling = Some(ceiling);
        own.shower.cutoff = 4.0;
        own.method.corrected = extra;
        own.sampling.warm_up_points = warm_up_points;
    });
    let bin = |t| usize::from(t > boundary);
    for (ours, flat) in
        generated::<Gluons>(&physics, extra, 600_000, bin).iter().zip(by_rambo(&physics, extra, 2_000_000, bin))
    {
        assert_agree(*ours, flat.mean(), power);
    }
}

#[test]
fn one_extra_parton_to_3_percent() {
    compare(1, 0.5, 80.0, 0.03);
}

#[test]
#[ignore = "validation"]
fn two_extra_partons_to_7_percent() {
    compare(2, 0.5, 60.0, 0.07);
}

#[test]
#[ignore = "validation"]
fn three_extra_partons_to_20_percent() {
    compare(3, 0.5, 30.0, 0.2);
}

/// One of the clusterings, drawn by its share.
fn step<'a, E: History>(
    edges: Vec<crate::history::Clustering<'a, E>>,
    event_weight: &mut EventWeight,
) -> crate::history::Clustering<'a, E> {
    let weights: Vec<f64> = edges.iter().map(|edge| edge.kernel * History::me2(edge.parent)).collect();
    edges.into_iter().nth(event_weight.random.pick(weights.iter().copied().zip(0..)).unwrap()).unwrap()
}
