//! The decays of tops in brackets: their spin correlations and their branching fractions.

use std::f64::consts::PI;

use approx::assert_relative_eq;

use super::massive::{TopPair, top_pair};
use super::support::*;
use crate::amplitude::{Amplitudes, SpinAxis};
use crate::kinematics::{Momentum, velocity};
use crate::model::{Model, PICOBARN};
use crate::numeric::random::Random;
use crate::numeric::statistics::{Estimate, Moments};
use crate::numeric::workers::Serial;
use crate::setup::physics::{BornScale, Physics};
use crate::setup::point::Point;
use crate::state::warnings::Warnings;
use crate::tables::{Boson, Charges, GLUON, QUARKS};
use crate::{Process, process};

process! { #[process(sqrt_s = 13000)] Dileptons: p p -> t (-> b e+ ve) t~ (-> b~ mu- vm~) }
process! { #[process(sqrt_s = 13000)] Undecayed: p p -> t t~ }

/// For a narrow W, `Γ = G_F m³ √λ(1, r, y) [(1 − y)² + r (1 + y) − 2r²]/(8π√2)` with `r = m_W²/m²` and `y = m_b²/m²`, times the
/// W's own branching fractions, which at tree level add up to `3 G_F m_W³/(2π√2 Γ_W)`. The default width is MadGraph's, whose
/// b has 4.7 GeV.
#[test]
fn the_width_of_the_top_tends_to_that_for_a_w_on_shell() {
    let model = Model { w_width: 1e-3, bottom_mass: 4.7, ..Model::default() };
    let w_mass = model.pole(Boson::W).mass;
    let [r, y] = [w_mass, model.bottom_mass].map(|mass| (mass / model.top_mass).powi(2));
    let fermi = model.fermi / (PI * 2_f64.sqrt());
    let shape = ((1.0 - r - y).powi(2) - 4.0 * r * y).sqrt() * ((1.0 - y).powi(2) + r * (1.0 + y) - 2.0 * r * r);
    let to_w = fermi * model.top_mass.powi(3) * shape / 8.0;
    assert_relative_eq!(to_w, model.top_width, max_relative = 1e-4);
    let of_w = 1.5 * fermi * w_mass.powi(3) / model.w_width;
    assert_relative_eq!(model.tree_level_top_width(), to_w * of_w, max_relative = 1e-4);
}

/// Strong production would not show a wrong sign of both spins. At the threshold of `e⁺e⁻ → t t̄` the pair has the spin of
/// the beams: along the electron if that is right-handed. The l⁺ follows that spin, and the l⁻ goes against it.
#[test]
fn tops_at_the_threshold_of_a_lepton_collider_have_the_spin_of_the_beams() {
    let model = Model::default();
    let tables = crate::tables_of("e+ e- -> t (-> b e+ ve) t~ (-> b~ mu- vm~)").unwrap();
    assert_eq!(tables.colourless, TopPair::tables().colourless);
    let sqrt_s = 2.0 * model.top_mass * (1.0 + 1e-12);
    let [left, right] = [0, 1].map(|side| {
        let through = |boson| {
            let [to_left, to_right] = model.couplings(boson, Charges { thirds: 2, halves: 1 });
            let to_electron = model.couplings(boson, Charges { thirds: -3, halves: -1 })[side];
            model.pole(boson).propagator(sqrt_s * sqrt_s) * to_electron * (to_left + to_right)
        };
        (through(Boson::Photon) + through(Boson::Z)).norm_sqr()
    });
    let amplitudes = Amplitudes::new(tables, &model, 1.0);
    let system = top_pair(sqrt_s, 0.3);
    let share = amplitudes.spin_share(&tables.channels[0], &system);
    // The electron moves along −z.
    let [backward, forward] = [-1.0, 1.0].map(|cos_theta| Momentum::polar(40.0, cos_theta, 0.0));
    let axes = |positive, negative| [SpinAxis { top: 6, lower: positive }, SpinAxis { top: -6, lower: negative }];
    assert!(left > 2.0 * right);
    assert_relative_eq!(share(&axes(backward, forward)), right / (left + right), max_relative = 1e-4);
    assert_relative_eq!(share(&axes(forward, backward)), left / (left + right), max_relative = 1e-4);
}

/// The cross section in thirds of the azimuth between the two charged leptons.
#[derive(Default)]
struct Azimuths([Moments; 3]);

impl Azimuths {
    fn add(&mut self, [a, b]: [[f64; 4]; 2], weight: f64) {
        let thirds = 3.0 / PI * (a[1] * b[2] - a[2] * b[1]).atan2(a[1] * b[1] + a[2] * b[2]).abs();
        for (third, moments) in [0.0, 1.0, 2.0].into_iter().zip(&mut self.0) {
            moments.add(if (third..third + 1.0).contains(&thirds) { weight } else { 0.0 });
        }
    }

    fn means(&self) -> [Estimate; 3] {
        self.0.map(|moments| moments.mean())
    }
}

/// The b, the charged lepton and the neutrino of a top, isotropic in both decays, and the volume of `dq²/2π · dΦ₃`. The
/// first factor is the integral over the top's own peak, in units of its height.
fn flat_decay(model: &Model, top: Momentum, random: &mut Random) -> ([Momentum; 3], f64) {
    let w = model.pole(Boson::W);
    let [low, high] = [0.0, model.top_mass].map(|mass| ((mass * mass - w.mass * w.mass) / (w.mass * w.width)).atan());
    let phase = low + (high - low) * random.uniform();
    let s = w.mass * (w.mass + w.width * phase.tan());
    let mut split = |parent: Momentum, masses| parent.decay(masses, 2.0 * random.uniform() - 1.0, random.azimuth());
    let [bottom, boson] = split(top, [0.0, s.sqrt()]);
    let [lepton, neutrino] = split(boson, [0.0; 2]);
    let of_mass = (high - low) * w.mass * w.width / (phase.cos().powi(2) * 2.0 * PI);
    let two_bodies = velocity(model.top_mass.powi(2), [0.0, s.sqrt()]) / (8.0 * PI).powi(2);
    ([bottom, lepton, neutrino], model.top_mass * model.top_width / 2.0 * of_mass * two_bodies)
}

/// Plain integration of the matrix element of all eight particles, which equals MadGraph's. The second result is for
/// unpolarised tops.
fn integrated(physics: &Physics, points: u32) -> [Azimuths; 2] {
    let model = &physics.model;
    let chain = engine::<Pt>(setup(Dileptons::tables(), physics));
    let production = engine::<Pt>(setup(Undecayed::tables(), physics));
    let pdfs = context::<Dileptons, Pt>(physics).pdfs.unwrap();
    let random = &mut random(7);
    let mut sums = [Azimuths::default(), Azimuths::default()];
    for _ in 0..points {
        // ŝ falls as 1/ŝ², and the rapidity is triangular.
        let s = 4.0 * model.top_mass.powi(2) / random.uniform();
        let most = (physics.collision.sqrt_s / s.sqrt()).ln();
        let share = random.uniform() - random.uniform();
        let total = Momentum::cylindrical(s.sqrt(), 0.0, most * share, 0.0);
        let beams = total.light_cone_parts();
        let tops = total.decay([model.top_mass; 2], 2.0 * random.uniform() - 1.0, random.azimuth());
        let [(first, of_first), (second, of_second)] = tops.map(|top| flat_decay(model, top, random));
        let collision = s / (4.0 * model.top_mass.powi(2)) * most / (1.0 - share.abs()) / (2.0 * s);
        let volume = PICOBARN * collision * velocity(s, [model.top_mass; 2]) / (8.0 * PI) * of_first * of_second;

        let mut weights = [0.0; 2];
        if most > 0.0 {
            let fraction = |p| pdfs.fraction(&crate::state::Parton::massless(GLUON, true, p));
            let [a, b] = beams.map(|p| pdfs.all(fraction(p), 0.0, Heavy::Vanishing));
            let xf = |ids: [i8; 2]| a.get(-ids[0]).present() * b.get(-ids[1]).present();
            let of_quarks = |sign: i8| QUARKS.iter().filter(|&&id| id * sign > 0).map(|&id| xf([id, -id])).sum();
            let gluons = a.get(GLUON).present() * b.get(GLUON).present();
            let choices = [(gluons, [21, 21]), (of_quarks(1), [2, -2]), (of_quarks(-1), [-2, 2])];
            let luminosity: f64 = choices.iter().map(|choice| choice.0).sum();
            let incoming = random.pick(choices.into_iter()).unwrap();
            let point = |outgoing: &[i32], momenta: &[Momentum]| Point {
                incoming: incoming.into(),
                outgoing: outgoing.into(),
                momenta: beams.iter().chain(momenta).map(|p| p.0).collect(),
                colours: None,
            };
            let warnings = &mut Warnings::default();
            let whole = chain.matrix_element(&point(&[5, -11, 12, -5, 13, -14], &[first, second].concat()), warnings);
            let decay = |[bottom, lower, upper]: [Momentum; 3]| {
                model.top_decay_factor(crate::model::top_decay::Products { bottom, lower, upper }) / 2.0
            };
            let unpolarised = production.matrix_element(&point(&[6, -6], &tops), warnings).unwrap();
            weights = [whole.unwrap(), unpolarised * decay(first) * decay(second)].map(|me2| volume * luminosity * me2);
        }
        sums.iter_mut().zip(weights).for_each(|(sum, weight)| sum.add([first[1].0, second[1].0], weight));
    }
    sums
}

/// Each third of Δφ would show an error of 5 %. Without spin correlations the first is a seventh smaller.
#[test]
fn the_azimuth_between_the_leptons_is_that_of_the_whole_chain() {
    // The shower starts under its cut-off, so the events are Borns.
    let physics = defaults::<Dileptons>().with(|own| {
        own.alphas.running = false;
        own.scales.fixed_pdf_scale = Some(173.0);
        own.born.scale = BornScale::Fixed(0.5);
    });
    let source = engine::<Pt>(setup(Dileptons::tables(), &physics)).warm_up(1, &Serial).unwrap();
    let mut generated = Azimuths::default();
    source.generate(0..60_000, &mut |event| {
        let lepton = |id| event.colourless.iter().find(|particle| particle.id == id).unwrap().momentum;
        assert_eq!(event.partons.len(), 2);
        generated.add([lepton(-11), lepton(13)], event.weight);
    });
    let [correlated, uncorrelated] = integrated(&physics, 150_000).map(|azimuths| azimuths.means());
    println!("generated {:?}\ncorrelated {correlated:?}\nuncorrelated {uncorrelated:?}", generated.means());
    for (found, expected) in generated.means().into_iter().zip(correlated) {
        assert_agree(found, expected, 0.05);
    }
    let [found, other] = [generated.means()[0], uncorrelated[0]];
    assert!(found.value - other.value > 8.0 * found.error.hypot(other.error));
}
