//! The colourless side of an amplitude: lepton currents, polarisations, the bosons' propagators and all their couplings.
//!
//! The currents of massless fermions are conserved, so no propagator needs its `p^μ p^ν` term.

use arrayvec::ArrayVec;
use num_complex::Complex64;

use super::algebra::{self, Complex, Vector};
use crate::kinematics::Momentum;
use crate::model::{Model, Pole};
use crate::numeric::real::Real;
use crate::state::Colourless;
use crate::tables::{BosonLeg, End, Id, MAX_PARTONS, Tables};

const MAX_LINES: usize = MAX_PARTONS / 2;

/// One term of the sum over the spins of the colourless side, and over parity.
///
/// A plan has only the helicities with a left-handed first quark. The others are their complex conjugates, so they
/// come as further terms, with the conjugate couplings of the opposite chiralities.
#[derive(Clone, Copy, Default)]
pub(super) struct Source<R> {
    /// Half the current, as `double_dot` makes up the rest.
    pub current: Vector<R>,
    /// For the line of each quark leg, left- and right-handed.
    pub couplings: [[Complex<R>; 2]; MAX_LINES],
}

/// Those of the last amplitude, with what they were made from. Most states of a history share them.
#[derive(Default)]
pub(super) struct Sources<R> {
    pub list: ArrayVec<Source<R>, 6>,
    colourless: Colourless<R>,
    /// The spin states of the vector boson that meets the quarks, and what all couplings are multiplied by.
    waves: ArrayVec<Wave<R>, 3>,
    common: Complex64,
    /// For a list that is up to date: a one, and then a bit for each quark line that says if it is of the up type.
    key: Option<u32>,
}

/// An boson leg, with the numbers of the model.
struct Branch {
    leg: &'static BosonLeg,
    /// Where its particles start among the colourless ones.
    first: usize,
    /// Each boson with its couplings at the boson leg's end: to down-type and to up-type quarks, or the same for both.
    bosons: ArrayVec<(Pole, [[f64; 2]; 2]), 2>,
}

/// One spin state at the end of a vector boson's boson leg.
struct Wave<R> {
    /// Halved, as in a [`Source`].
    current: Vector<R>,
    /// The state whose current is the complex conjugate of this one.
    mirror: usize,
    /// For each boson, its coupling times its propagator.
    strengths: [Complex64; 2],
}

pub(super) struct Couplings {
    /// The boson leg that ends on the partons, and the others by their spin.
    partons: Option<Branch>,
    vectors: ArrayVec<Branch, 2>,
    scalar: Option<Branch>,
    /// The couplings of bosons to bosons, and the root of the average over incoming colourless spins.
    constant: f64,
    /// The least `m Γ` of a propagator.
    pub narrowest: f64,
}

impl Couplings {
    pub fn new(tables: &'static Tables, model: &Model) -> Self {
        let mut couplings =
            Self { partons: None, vectors: ArrayVec::new(), scalar: None, constant: 1.0, narrowest: f64::INFINITY };
        let mut first = 0;
        for leg in tables.boson_legs {
            let at_the_end = |boson| match leg.end {
                End::Partons => tables.quarks.map(|quark| model.couplings(boson, quark)),
                End::OnShell => [[1.0; 2]; _],
                End::Leptons(lepton) => [model.couplings(boson, lepton); _],
            };
            let bosons = leg.bosons.iter().map(|&boson| (model.pole(boson), at_the_end(boson))).collect();
            let branch = Branch { leg, first, bosons };
            first += leg.particles();
            if matches!(leg.end, End::Leptons(_)) || leg.decays() && tables.is_higgs_strahlung() {
                let Pole { mass, width } = model.resonance(leg.bosons);
                couplings.narrowest = couplings.narrowest.min(mass * width);
            }
            match (leg.end, leg.is_scalar()) {
                (End::Partons, is_scalar) => {
                    couplings.constant *= if is_scalar { model.higgs_gluon_coupling() } else { 1.0 };
                    couplings.partons = Some(branch);
                }
                (_, true) => couplings.scalar = Some(branch),
                (_, false) => couplings.vectors.push(branch),
            }
        }
        if tables.is_higgs_strahlung() {
            couplings.constant *= 2.0 * model.resonance_mass(tables).powi(2) / model.vacuum();
        }
        couplings.constant /= match tables.boson_legs.first().map(|leg| (leg.end, leg.is_scalar())) {
            Some((End::Leptons(_), _)) => 2.0,
            Some((End::OnShell, false)) => 3_f64.sqrt(),
            _ => 1.0,
        };
        couplings
    }

    /// Brings the sources up to date for these colourless particles, and these quarks at the start of each line.
    #[inline]
    pub fn sources<R: Real>(
        &self,
        colourless: &Colourless<R>,
        quarks: impl Iterator<Item = Id>,
        sources: &mut Sources<R>,
    ) {
        if sources.key.is_none() || sources.colourless != *colourless {
            sources.colourless = *colourless;
            sources.key = None;
            sources.common = self.colourless_side(colourless, &mut sources.waves);
        }
        let lines: &ArrayVec<bool, MAX_LINES> = &quarks.map(is_up).collect();
        let key = Some(lines.iter().fold(1, |key, &is_up| key << 1 | u32::from(is_up)));
        if sources.key != key {
            sources.key = key;
            sources.list.clear();
            match &self.partons {
                Some(partons) if !sources.waves.is_empty() => {
                    vector_sources(partons, &sources.waves, sources.common, lines, &mut sources.list);
                }
                _ => sources.list.push(scalar_source(sources.common.norm(), lines.len())),
            }
        }
    }

    /// Where one vector boson joins the partons to a lepton pair: the leptons' physical momenta, and the squared
    /// couplings and propagators to the line of this quark, for equal and for opposite chiralities.
    #[inline]
    pub fn lepton_pair<R: Real>(&self, colourless: &Colourless<R>, quark: Id) -> Option<([Momentum<R>; 2], [f64; 2])> {
        let (Some(partons), [leptons], None) = (&self.partons, &self.vectors[..], &self.scalar) else { return None };
        let (s, pair) = leptons.leg.decays().then(|| leptons.leptons(colourless.momenta()))?;
        let [left, right] = leptons.strengths(s);
        let squared = |strengths| [0, 1].map(|side| partons.coupling(strengths, is_up(quark), side).norm_sqr());
        let ([left_left, left_right], [right_left, right_right]) = (squared(left), squared(right));
        Some((pair, [left_left + right_right, left_right + right_left].map(|sum| self.constant.powi(2) * sum)))
    }

    /// Sets the waves that meet the quarks, if any do, and returns all else that the amplitude is multiplied by.
    fn colourless_side<R: Real>(&self, colourless: &Colourless<R>, waves: &mut ArrayVec<Wave<R>, 3>) -> Complex64 {
        let momenta = colourless.momenta();
        let mut common = Complex64::from(self.constant * self.scalar.as_ref().map_or(1.0, |leg| leg.scalar(momenta)));
        // A lone boson has its propagator on its other boson leg. Where three meet, each has its own.
        if let Some(partons) = &self.partons
            && self.vectors.len() + usize::from(self.scalar.is_some()) == 2
        {
            common *= partons.bosons[0].0.propagator(colourless.mass_squared());
        }
        match &self.vectors[..] {
            [only] => only.set_waves(momenta, waves),
            [first, second] => common *= overlap(first, second, momenta),
            _ => {}
        }
        common
    }
}

impl Branch {
    /// `p²` on a boson leg that ends in two leptons, and their physical momenta.
    fn leptons<R: Real>(&self, momenta: &[Momentum<R>]) -> (f64, [Momentum<R>; 2]) {
        let pair = [momenta[self.first].physical(), momenta[self.first + 1].physical()];
        (pair[0].invariant(pair[1]).as_f64(), pair)
    }

    /// The root of the sum over spins at the end of a scalar's boson leg, with its propagator.
    fn scalar<R: Real>(&self, momenta: &[Momentum<R>]) -> f64 {
        if !self.leg.decays() {
            return 1.0;
        }
        let ((s, _), (pole, yukawa)) = (self.leptons(momenta), self.bosons[0]);
        yukawa[0][0] * (2.0 * s).sqrt() * pole.propagator(s).norm()
    }

    /// Each boson's coupling times its propagator, for left- and for right-handed leptons.
    #[inline]
    fn strengths(&self, s: f64) -> [[Complex64; 2]; 2] {
        let mut strengths = [[Complex64::ZERO; 2]; 2];
        for (n, (pole, couplings)) in self.bosons.iter().enumerate() {
            let propagator = pole.propagator(s);
            [strengths[0][n], strengths[1][n]] = couplings[0].map(|coupling| propagator * coupling);
        }
        strengths
    }

    /// The sum over bosons with these strengths, at a quark of one chirality.
    #[inline]
    fn coupling(&self, strengths: [Complex64; 2], is_up: bool, chirality: usize) -> Complex64 {
        let bosons = self.bosons.iter().zip(strengths);
        bosons.map(|((_, couplings), strength)| strength * couplings[usize::from(is_up)][chirality]).sum()
    }

    fn set_waves<R: Real>(&self, momenta: &[Momentum<R>], waves: &mut ArrayVec<Wave<R>, 3>) {
        waves.clear();
        if !self.leg.decays() {
            let polarisation = |axis: usize| {
                let at_rest = Momentum::of(std::array::from_fn(|mu| if mu == axis + 1 { 0.5 } else { 0.0 }));
                let current = algebra::light_cone(at_rest.boosted(momenta[self.first].physical()));
                Wave { current, mirror: axis, strengths: [Complex64::ONE; 2] }
            };
            return waves.extend((0..3).map(polarisation));
        }
        let (s, pair) = self.leptons(momenta);
        let (strengths, left) = (self.strengths(s), half_current(pair));
        let right = [0, 1, 3, 2].map(|n| Complex { re: left[n].re, im: -left[n].im });
        waves.push(Wave { current: left, mirror: 1, strengths: strengths[0] });
        waves.push(Wave { current: right, mirror: 0, strengths: strengths[1] });
    }
}

fn is_up(quark: Id) -> bool {
    quark % 2 == 0
}

fn rounded<R: Real>(value: Complex64) -> Complex<R> {
    Complex { re: R::of(value.re), im: R::of(value.im) }
}

/// For partons that meet a scalar or nothing, whose amplitude is held as the first component of a vector.
fn scalar_source<R: Real>(size: f64, lines: usize) -> Source<R> {
    let both_parities = if lines == 0 { size } else { size * std::f64::consts::SQRT_2 };
    let current = [0.0, 1.0, 0.0, 0.0].map(|entry| rounded(entry.into()));
    Source { current, couplings: [[rounded(both_parities.into()); 2]; _] }
}

fn vector_sources<R: Real>(
    partons: &Branch,
    waves: &[Wave<R>],
    common: Complex64,
    quarks: &[bool],
    sources: &mut ArrayVec<Source<R>, 6>,
) {
    let coupling = |wave: &Wave<R>, is_up, chirality| common * partons.coupling(wave.strengths, is_up, chirality);
    for wave in waves {
        let (current, mirror) = (wave.current, &waves[wave.mirror]);
        if let &[is_up] = quarks {
            // With nothing to interfere with, the two add in quadrature.
            let size = (coupling(wave, is_up, 0).norm_sqr() + coupling(mirror, is_up, 1).norm_sqr()).sqrt();
            if size != 0.0 {
                sources.push(Source { current, couplings: [[rounded(size.into()); 2]; _] });
            }
            continue;
        }
        let [mut direct, mut mirrored] = [[[Complex64::ZERO; 2]; MAX_LINES]; 2];
        for (line, &is_up) in quarks.iter().enumerate() {
            direct[line] = [coupling(wave, is_up, 0), coupling(wave, is_up, 1)];
            mirrored[line] = [coupling(mirror, is_up, 1).conj(), coupling(mirror, is_up, 0).conj()];
        }
        for couplings in [direct, mirrored] {
            if couplings.as_flattened().iter().any(|&coupling| coupling != Complex64::ZERO) {
                sources.push(Source { current, couplings: couplings.map(|pair| pair.map(rounded)) });
            }
        }
    }
}

/// The root of `Σ |J·K|²` over the spins of two vector bosons that meet in a Higgs boson.
fn overlap<R: Real>(first: &Branch, second: &Branch, momenta: &[Momentum<R>]) -> f64 {
    let (mut own, mut others) = (ArrayVec::new(), ArrayVec::new());
    first.set_waves(momenta, &mut own);
    second.set_waves(momenta, &mut others);
    let term = |a: &Wave<R>, b: &Wave<R>| {
        let product = |m: usize, n: usize| times(a.current[m], b.current[n]);
        let terms = [product(0, 1), product(1, 0), product(2, 3), product(3, 2)];
        let [re, im] =
            [terms.map(|term| term.re), terms.map(|term| term.im)].map(|[a, b, c, d]| 2.0 * (a + b - c - d).as_f64());
        (re * re + im * im) * (a.strengths[0] * b.strengths[0]).norm_sqr()
    };
    own.iter().flat_map(|a| others.iter().map(move |b| term(a, b))).sum::<f64>().sqrt()
}

#[inline]
fn times<R: Real>(a: Complex<R>, b: Complex<R>) -> Complex<R> {
    Complex { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re }
}

/// Half of `row σ̄^μ column` for a left-handed line; a right-handed one has its complex conjugate.
#[inline]
fn half_current<R: Real>([fermion, antifermion]: [Momentum<R>; 2]) -> Vector<R> {
    let (row, column) = (algebra::external_spinor(fermion, true), algebra::external_spinor(antifermion, false));
    let negated = |Complex { re, im }: Complex<R>| Complex { re: -re, im: -im };
    [
        times(row[1], column[1]),
        times(row[0], column[0]),
        negated(times(row[0], column[1])),
        negated(times(row[1], column[0])),
    ]
}
