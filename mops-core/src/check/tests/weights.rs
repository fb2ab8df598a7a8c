//! The weight of a non-shower state with hadron beams, against the table in `docs/method.md` written out naively.
//!
//! The closure test cannot see its scales, its Sudakov factors or its ratios of densities. Here the generator's trial
//! showers meet Sudakov factors that are integrated numerically, over every path of a fixed state.

use std::f64::consts::{PI, TAU};

use super::plain::Plain;
use super::support::At::{Beam, Jet};
use super::support::*;
use crate::antenna::branching::Brancher;
use crate::antenna::functions::AntennaFunction;
use crate::hard::{HardState, Sudakov};
use crate::history::{History, Node};
use crate::numeric::statistics::{Estimate, Moments};
use crate::setup::context::Context;
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::{Mops, Scheme};
use crate::state::{Parton, System, crossed};
use crate::tables::{AntennaType, GLUON, Id};

const BEAM_ENERGY: f64 = 3500.0;
const TOLERANCE: f64 = 0.03;

/// The points for each brancher in the integral of a Sudakov factor that the whole weight has. They fix it to 0.5 %.
const POINTS: f64 = 6000.0;

/// `x f(x, t)`.
fn unfrozen(parton: &Parton, t: f64) -> f64 {
    let x = parton.p.energy() / BEAM_ENERGY;
    let flavour = if parton.is_gluon() { 0 } else { crossed(parton.id) };
    if x < 1.0 { NNPDF.xf(x.ln(), t.ln())[usize::try_from(5 + flavour).unwrap()].max(0.0) } else { 0.0 }
}

/// `x f(x, t)` in a Sudakov factor, where c and b are frozen below `(2m)²`.
fn density(parton: &Parton, t: f64) -> f64 {
    let mass: f64 = match parton.id.abs() {
        4 => 1.5,
        5 => 4.8,
        _ => 0.0,
    };
    unfrozen(parton, t.max((2.0 * mass).powi(2)))
}

fn densities(system: &System, t: f64) -> f64 {
    system.incoming().map(|parton| density(parton, t)).product()
}

/// `dP/(d ln t du)` of a brancher, with `y = 1/(1 + e^−u)`, times its number of flavours.
fn rate(context: &Context<Pt>, system: &System, brancher: Brancher, [t, u, phi]: [f64; 3], flavour: usize) -> f64 {
    let [i, k] = brancher.parents.map(|n| system.partons[n]);
    let flavours = brancher.flavours(&system.partons, context.tables.flavours);
    let s = i.p.invariant(k.p);
    let y = 1.0 / (1.0 + (-u).exp());
    let antenna_type = brancher.antenna.antenna_type();
    // t = s x y/z, solved for x, and dx/d ln t.
    let (x, slope) = match antenna_type {
        AntennaType::FF => (t / (s * y), 1.0),
        AntennaType::IF => (t * (1.0 - y) / (s * y), 1.0),
        AntennaType::II => (t * (1.0 - y) / (s * y + t), s * y / (s * y + t)),
    };
    if x >= if antenna_type == AntennaType::FF { 1.0 - y } else { 1.0 } {
        return 0.0;
    }
    let point = point(antenna_type, s, x, y);
    let branching =
        brancher.branch(context.physics.shower.recoil, system, point, phi, flavours[flavour % flavours.len()]);
    let incoming = [i, k].into_iter().zip(branching.daughters).filter(|(parent, _)| parent.incoming);
    let ratio: f64 = incoming.map(|(parent, heir)| density(&heir, t) / density(&parent, t)).product();
    if ratio == 0.0 {
        return 0.0;
    }
    let plain = Plain::new(&node(context, &branching.outcome(system)), &context.physics);
    let kernel = brancher.antenna.function(context.physics.shower.colour, point) * branching.mass_suppression();
    plain.alphas(t) / (4.0 * PI) * kernel * plain.r() * ratio * slope * x * y * (1.0 - y) * flavours.len() as f64
}

/// `Π(from, to) = exp(−∫ dP)`, on a Kronecker lattice. A path with a small `share` of the weight needs few points.
fn no_emission(context: &Context<Pt>, system: &System, [from, to]: [f64; 2], share: f64) -> f64 {
    let points = (POINTS * share + 300.0).round();
    let of_brancher = |brancher: Brancher| {
        let numbers = (0_u32..).take_while(|&n| f64::from(n) < points);
        let at = |n: u32| {
            let [a, b] = [0.754_877_666_2, 0.569_840_291].map(|step| (step * f64::from(n) + 0.5).fract());
            let u = -14.0 + 22.0 * (f64::from(n) + 0.5) / points;
            rate(context, system, brancher, [to * (from / to).powf(a), u, TAU * b], n as usize)
        };
        numbers.map(at).sum::<f64>() * 22.0 * (from / to).ln() / points
    };
    (-Brancher::all(system, true).into_iter().map(of_brancher).sum::<f64>()).exp()
}

/// Factors on the lower scale of each `Π`, and of the ratio of densities that goes with it. They are 1 in the method.
#[derive(Clone, Copy, Debug)]
struct Slips {
    no_emission: [f64; 2],
    ratio: [f64; 2],
}

const NO_SLIP: Slips = Slips { no_emission: [1.0; 2], ratio: [1.0; 2] };

/// The row of the table that a state is in, counted from 1, and its weight.
fn naive(top: &Node<f64, Pt>, slips: Slips) -> (usize, f64) {
    let plain = Plain::new(top, &top.context.physics);
    let sudakov = |which: usize, node: &Node<f64, Pt>, from: f64, to: f64, share| {
        let system = &node.state.system;
        let ratio = densities(system, from) / densities(system, to * slips.ratio[which]);
        if from > to {
            no_emission(top.context, system, [from, to * slips.no_emission[which]], share) * ratio
        } else {
            1.0
        }
    };
    let is_ordered = |n: &usize| plain.extra >= 3 && plain.edges[*n].2.t_eff() > plain.edges[*n].0;
    let all = 0..plain.edges.len();
    let row = if plain.extra == 1 {
        1
    } else if all.clone().any(|n| is_ordered(&n)) {
        2
    } else {
        3
    };
    let mut weight = 0.0;
    for (n, share) in steps(&plain, all.filter(|n| row != 2 || is_ordered(n))) {
        let (t_e, _, parent) = &plain.edges[n];
        let (middle, restart) = [(*t_e, *t_e), (parent.t_eff(), *t_e), (plain.t_eff(), plain.t_eff())][row - 1];
        let own_densities: f64 = top.state.system.incoming().map(|parton| unfrozen(parton, restart)).product();
        let of_born = |(born, chance): (&Node<f64, Pt>, f64)| {
            chance * sudakov(0, born, born.state.system.colourless.mass_squared(), middle, share * chance)
        };
        let first: f64 = borns(top.parent(n), parent).into_iter().map(of_born).sum();
        weight += share * own_densities * first * sudakov(1, top.parent(n), middle, restart, share);
    }
    (row, weight * plain.n() * plain.alphas(plain.t_eff()).powf(plain.extra as f64))
}

/// These edges, with chances in proportion to `P_e M(Φ_e)`.
fn steps(plain: &Plain, edges: impl Iterator<Item = usize> + Clone) -> impl Iterator<Item = (usize, f64)> {
    let weight = |n: usize| plain.edges[n].1 * plain.edges[n].2.m;
    let total: f64 = edges.clone().map(weight).sum();
    edges.map(move |n| (n, weight(n) / total))
}

/// The end of each path down from a node, with its chance.
fn borns<'a, 'b>(node: &'a Node<'b, f64, Pt>, plain: &Plain) -> Vec<(&'a Node<'b, f64, Pt>, f64)> {
    if plain.extra == 0 {
        return vec![(node, 1.0)];
    }
    let below = |(n, step): (usize, f64)| {
        borns(node.parent(n), &plain.edges[n].2).into_iter().map(move |(born, chance)| (born, step * chance))
    };
    steps(plain, 0..plain.edges.len()).flat_map(below).collect()
}

/// The mean weight that the generator gives a state in 40 000 tries, over `unit`.
fn generated(top: &Node<f64, Pt>, unit: f64) -> Estimate {
    // Weights this far above 1 are seldom unweighted.
    const START: f64 = 20.0;
    let scheme = Mops::new(&top.context.physics);
    let mut shower = Shower::new(top.context, &scheme);
    let weight = |number| {
        let mut event_weight = EventWeight::new(random(number));
        let hard_weight = scheme.hard_weight(top, &mut event_weight).unwrap();
        let factors = (START * hard_weight.generated / unit, || 1.0);
        HardState::unweighted(
            &mut shower,
            &top.state.system,
            &hard_weight,
            factors,
            Sudakov::TrialShowers,
            &mut event_weight,
        )
        .map_or(0.0, |_| event_weight.value / START)
    };
    (0..40_000).map(weight).collect::<Moments>().mean()
}

/// The generator's weight must be the naive one within 3 %, which is at least four of its standard errors. With any of
/// the slips it must not be. Under this ceiling every state has a non-shower weight.
fn compare(partons: &[(Id, At)], row: usize, slips: &[Slips]) {
    let context = context::<DrellYan, Pt>(&defaults::<DrellYan>().with(|own| own.method.ceiling = Some(0.75)));
    let top = node(&context, &z_with(partons));
    let (its_row, expected) = naive(&top, NO_SLIP);
    assert_eq!(its_row, row);
    let ratio = generated(&top, expected);
    println!("row {row}, + {}: the generator's weight over the naive one is {ratio:?}", top.extra());
    assert!((ratio.value - 1.0).abs() < TOLERANCE && 4.0 * ratio.error < TOLERANCE, "{ratio:?}");
    for &slips in slips {
        let ratio = ratio.value * expected / naive(&top, slips).1;
        assert!((ratio - 1.0).abs() > TOLERANCE, "{slips:?} leave a ratio of {ratio}");
    }
}

/// Half the transverse momentum in the Born's Sudakov factor, and in that of the parent.
const FIRST: [Slips; 2] = [Slips { no_emission: [0.25, 1.0], ..NO_SLIP }, Slips { ratio: [0.25, 1.0], ..NO_SLIP }];
const SECOND: [Slips; 2] = [Slips { no_emission: [1.0, 0.25], ..NO_SLIP }, Slips { ratio: [1.0, 0.25], ..NO_SLIP }];

#[test]
fn one_parton_restarts_at_its_own_scale() {
    compare(&[(2, Beam(0)), (GLUON, Jet(9.0, 0.5, 0.0)), (-2, Beam(1))], 1, &FIRST);
}

#[test]
fn two_partons_restart_at_their_effective_scale() {
    compare(&[(1, Beam(0)), (GLUON, Jet(14.0, 1.0, 0.0)), (GLUON, Jet(6.0, -1.0, 2.0)), (-1, Beam(1))], 3, &FIRST);
    // The Born has incoming b quarks, whose densities are frozen at the lower scale.
    compare(&[(5, Jet(7.0, 1.5, 0.0)), (GLUON, Beam(0)), (GLUON, Jet(5.0, -1.0, 2.0)), (-5, Beam(1))], 3, &[]);
}

#[test]
fn three_partons_with_an_ordered_last_step_have_two_sudakov_factors() {
    let gluons = [Jet(35.0, 1.0, 0.0), Jet(12.0, 0.0, 4.0), Jet(25.0, -1.0, 2.0)].map(|jet| (GLUON, jet));
    compare(&[&[(2, Beam(0))][..], &gluons, &[(-2, Beam(1))]].concat(), 2, &[FIRST, SECOND].concat());
    let quark = (1, Jet(30.0, 1.5, 0.0));
    let gluons = [Jet(10.0, 0.5, 4.0), Jet(22.0, -1.0, 2.0)].map(|jet| (GLUON, jet));
    compare(&[&[quark, (GLUON, Beam(0))][..], &gluons, &[(-1, Beam(1))]].concat(), 2, &[]);
}

#[test]
fn three_partons_without_one_restart_at_their_effective_scale() {
    let [quark, gluon, antiquark] = [Jet(5.0, -2.5, 3.0), Jet(18.0, 0.5, 0.0), Jet(5.0, 3.0, 2.0)];
    compare(&[(2, quark), (GLUON, Beam(0)), (GLUON, gluon), (GLUON, Beam(1)), (-2, antiquark)], 3, &FIRST);
}
