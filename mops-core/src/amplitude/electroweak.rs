//! The electroweak side of an amplitude: lepton currents, polarisation vectors, and the bosons' propagators and couplings.
//!
//! All of it comes to a few [`ElectroweakCurrent`]s, with which the partons' currents are contracted.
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
pub(super) struct ElectroweakCurrent<R> {
    /// Half the current, as `double_dot` makes up the rest.
    pub current: Vector<R>,
    /// The couplings to each quark line, left- and right-handed.
    pub couplings: [[Complex<R>; 2]; MAX_LINES],
}

/// The electroweak currents of the last amplitude, with what they were made from. Most states of a history share them.
#[derive(Default)]
pub(super) struct ElectroweakCurrents<R> {
    pub list: ArrayVec<ElectroweakCurrent<R>, 6>,
    colourless: Colourless<R>,
    /// The spin states of the vector boson that meets the quarks.
    polarisations: ArrayVec<Polarisation<R>, 3>,
    /// What all couplings are multiplied by.
    prefactor: Complex64,
    /// The quark lines that `list` is for, unless it is out of date: a leading one, and then a bit for each line that says
    /// whether it is of the up type.
    quark_types: Option<u32>,
}

/// A boson leg of the process, with the masses, widths and couplings of the model.
struct CoupledLeg {
    leg: &'static BosonLeg,
    /// The index of the leg's first particle among the colourless ones.
    first: usize,
    /// Each boson with its couplings at the leg's end: to down-type and to up-type quarks, or the same for both.
    bosons: ArrayVec<(Pole, [[f64; 2]; 2]), 2>,
}

/// One spin state at the end of a vector boson's leg: a polarisation vector, or the current of a lepton pair.
struct Polarisation<R> {
    /// Half the current, as in an [`ElectroweakCurrent`].
    current: Vector<R>,
    /// The index of the spin state whose current is the complex conjugate of this one.
    conjugate: usize,
    /// For each boson, its coupling times its propagator.
    exchanges: [Complex64; 2],
}

/// The electroweak couplings and propagators of one process.
pub(super) struct Couplings {
    /// The boson leg that ends on the partons.
    partons: Option<CoupledLeg>,
    /// The other legs of vector bosons.
    vectors: ArrayVec<CoupledLeg, 2>,
    /// The leg of a Higgs boson, unless it ends on the partons.
    scalar: Option<CoupledLeg>,
    /// The couplings of bosons to bosons, and the square root of the average over incoming colourless spins.
    constant: f64,
    /// The least `m Γ` of a propagator, in GeV².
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
            let coupled = CoupledLeg { leg, first, bosons };
            first += leg.particles();
            if matches!(leg.end, End::Leptons(_)) || leg.decays() && tables.is_higgs_strahlung() {
                let Pole { mass, width } = model.resonance(leg.bosons);
                couplings.narrowest = couplings.narrowest.min(mass * width);
            }
            match (leg.end, leg.is_scalar()) {
                (End::Partons, is_scalar) => {
                    couplings.constant *= if is_scalar { model.higgs_gluon_coupling() } else { 1.0 };
                    couplings.partons = Some(coupled);
                }
                (_, true) => couplings.scalar = Some(coupled),
                (_, false) => couplings.vectors.push(coupled),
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

    /// These couplings, with none to one chirality of the leptons that a vector boson decays to: 0 is left, 1 is right.
    pub fn without_leptons(mut self, chirality: usize) -> Self {
        for (_, couplings) in self.vectors.last_mut().into_iter().flat_map(|decay| &mut decay.bosons) {
            couplings[0][chirality] = 0.0;
        }
        self
    }

    /// Brings the currents up to date for these colourless particles, and these quarks at the start of each line.
    #[inline]
    pub fn update_currents<R: Real>(
        &self,
        colourless: &Colourless<R>,
        quarks: impl Iterator<Item = Id>,
        currents: &mut ElectroweakCurrents<R>,
    ) {
        if currents.quark_types.is_none() || currents.colourless != *colourless {
            currents.colourless = *colourless;
            currents.quark_types = None;
            currents.prefactor = self.colourless_side(colourless, &mut currents.polarisations);
        }
        let lines: &ArrayVec<bool, MAX_LINES> = &quarks.map(is_up).collect();
        let quark_types = Some(lines.iter().fold(1, |quark_types, &is_up| quark_types << 1 | u32::from(is_up)));
        if currents.quark_types != quark_types {
            currents.quark_types = quark_types;
            currents.list.clear();
            match &self.partons {
                Some(partons) if !currents.polarisations.is_empty() => {
                    vector_currents(partons, &currents.polarisations, currents.prefactor, lines, &mut currents.list);
                }
                _ => currents.list.push(scalar_current(currents.prefactor.norm(), lines.len())),
            }
        }
    }

    /// Where one vector boson joins the partons to a lepton pair: the leptons' physical momenta, and the squared
    /// couplings and propagators to the line of this quark, for equal and for opposite chiralities.
    #[inline]
    pub fn lepton_pair<R: Real>(&self, colourless: &Colourless<R>, quark: Id) -> Option<([Momentum<R>; 2], [f64; 2])> {
        let (Some(partons), [leptons], None) = (&self.partons, &self.vectors[..], &self.scalar) else { return None };
        let (s, pair) = leptons.leg.decays().then(|| leptons.leptons(colourless.momenta()))?;
        let [left, right] = leptons.exchanges(s);
        let squared = |exchanges| [0, 1].map(|side| partons.coupling(exchanges, is_up(quark), side).norm_sqr());
        let [left_left, left_right] = squared(left);
        let [right_left, right_right] = squared(right);
        Some((pair, [left_left + right_right, left_right + right_left].map(|sum| self.constant.powi(2) * sum)))
    }

    /// Sets the polarisations that meet the quarks, if any do, and returns all else that the amplitude is multiplied by.
    fn colourless_side<R: Real>(
        &self,
        colourless: &Colourless<R>,
        polarisations: &mut ArrayVec<Polarisation<R>, 3>,
    ) -> Complex64 {
        let momenta = colourless.momenta();
        let mut prefactor =
            Complex64::from(self.constant * self.scalar.as_ref().map_or(1.0, |leg| leg.scalar(momenta)));
        // A lone boson has its propagator on its other leg. Where three meet, each has its own.
        if let Some(partons) = &self.partons
            && self.vectors.len() + usize::from(self.scalar.is_some()) == 2
        {
            prefactor *= partons.bosons[0].0.propagator(colourless.mass_squared());
        }
        match &self.vectors[..] {
            [only] => only.set_polarisations(momenta, polarisations),
            [first, second] => prefactor *= overlap(first, second, momenta),
            _ => {}
        }
        prefactor
    }
}

impl CoupledLeg {
    /// `p²` on a boson leg that ends in two leptons, and their physical momenta.
    fn leptons<R: Real>(&self, momenta: &[Momentum<R>]) -> (f64, [Momentum<R>; 2]) {
        let pair = [momenta[self.first].physical(), momenta[self.first + 1].physical()];
        (pair[0].invariant(pair[1]).as_f64(), pair)
    }

    /// The square root of the sum over spins at the end of a scalar's leg, with its propagator.
    fn scalar<R: Real>(&self, momenta: &[Momentum<R>]) -> f64 {
        if !self.leg.decays() {
            return 1.0;
        }
        let (s, _) = self.leptons(momenta);
        let (pole, yukawa) = self.bosons[0];
        yukawa[0][0] * (2.0 * s).sqrt() * pole.propagator(s).norm()
    }

    /// Each boson's coupling times its propagator, for left- and for right-handed leptons.
    #[inline]
    fn exchanges(&self, s: f64) -> [[Complex64; 2]; 2] {
        let mut exchanges = [[Complex64::ZERO; 2]; 2];
        for (n, (pole, couplings)) in self.bosons.iter().enumerate() {
            let propagator = pole.propagator(s);
            [exchanges[0][n], exchanges[1][n]] = couplings[0].map(|coupling| propagator * coupling);
        }
        exchanges
    }

    /// The sum over bosons of their `exchanges` times their couplings to a quark of one chirality.
    #[inline]
    fn coupling(&self, exchanges: [Complex64; 2], is_up: bool, chirality: usize) -> Complex64 {
        let bosons = self.bosons.iter().zip(exchanges);
        bosons.map(|((_, couplings), exchange)| exchange * couplings[usize::from(is_up)][chirality]).sum()
    }

    /// Sets the three spin states of a boson on shell, or the two chiralities of the leptons that it decays to.
    fn set_polarisations<R: Real>(&self, momenta: &[Momentum<R>], polarisations: &mut ArrayVec<Polarisation<R>, 3>) {
        polarisations.clear();
        if !self.leg.decays() {
            let polarisation = |axis: usize| {
                let at_rest = Momentum::of(std::array::from_fn(|mu| if mu == axis + 1 { 0.5 } else { 0.0 }));
                let current = algebra::light_cone(at_rest.boosted(momenta[self.first].physical()));
                Polarisation { current, conjugate: axis, exchanges: [Complex64::ONE; 2] }
            };
            return polarisations.extend((0..3).map(polarisation));
        }
        let (s, pair) = self.leptons(momenta);
        let exchanges = self.exchanges(s);
        let left = half_current(pair);
        let right = [0, 1, 3, 2].map(|n| Complex { re: left[n].re, im: -left[n].im });
        polarisations.push(Polarisation { current: left, conjugate: 1, exchanges: exchanges[0] });
        polarisations.push(Polarisation { current: right, conjugate: 0, exchanges: exchanges[1] });
    }
}

fn is_up(quark: Id) -> bool {
    quark % 2 == 0
}

fn rounded<R: Real>(value: Complex64) -> Complex<R> {
    Complex { re: R::of(value.re), im: R::of(value.im) }
}

/// The current for partons that meet a scalar or nothing, whose amplitude is held as the first component of a vector.
fn scalar_current<R: Real>(size: f64, lines: usize) -> ElectroweakCurrent<R> {
    let both_parities = if lines == 0 { size } else { size * std::f64::consts::SQRT_2 };
    let current = [0.0, 1.0, 0.0, 0.0].map(|entry| rounded(entry.into()));
    ElectroweakCurrent { current, couplings: [[rounded(both_parities.into()); 2]; _] }
}

/// Adds the currents for partons that meet a vector boson. `quarks` says of each line whether it is of the up type.
fn vector_currents<R: Real>(
    partons: &CoupledLeg,
    polarisations: &[Polarisation<R>],
    prefactor: Complex64,
    quarks: &[bool],
    currents: &mut ArrayVec<ElectroweakCurrent<R>, 6>,
) {
    let coupling = |polarisation: &Polarisation<R>, is_up, chirality| {
        prefactor * partons.coupling(polarisation.exchanges, is_up, chirality)
    };
    for polarisation in polarisations {
        let current = polarisation.current;
        let conjugate = &polarisations[polarisation.conjugate];
        if let &[is_up] = quarks {
            // With nothing to interfere with, the two add in quadrature.
            let size = (coupling(polarisation, is_up, 0).norm_sqr() + coupling(conjugate, is_up, 1).norm_sqr()).sqrt();
            if size != 0.0 {
                currents.push(ElectroweakCurrent { current, couplings: [[rounded(size.into()); 2]; _] });
            }
            continue;
        }
        let [mut direct, mut by_parity] = [[[Complex64::ZERO; 2]; MAX_LINES]; 2];
        for (line, &is_up) in quarks.iter().enumerate() {
            direct[line] = [coupling(polarisation, is_up, 0), coupling(polarisation, is_up, 1)];
            by_parity[line] = [coupling(conjugate, is_up, 1).conj(), coupling(conjugate, is_up, 0).conj()];
        }
        for couplings in [direct, by_parity] {
            if couplings.as_flattened().iter().any(|&coupling| coupling != Complex64::ZERO) {
                currents.push(ElectroweakCurrent { current, couplings: couplings.map(|pair| pair.map(rounded)) });
            }
        }
    }
}

/// The square root of `Σ |J·K|²` over the spins of two vector bosons that meet in a Higgs boson.
fn overlap<R: Real>(first: &CoupledLeg, second: &CoupledLeg, momenta: &[Momentum<R>]) -> f64 {
    let mut own = ArrayVec::new();
    let mut others = ArrayVec::new();
    first.set_polarisations(momenta, &mut own);
    second.set_polarisations(momenta, &mut others);
    let term = |a: &Polarisation<R>, b: &Polarisation<R>| {
        let product = |m: usize, n: usize| times(a.current[m], b.current[n]);
        let terms = [product(0, 1), product(1, 0), product(2, 3), product(3, 2)];
        let [re, im] =
            [terms.map(|term| term.re), terms.map(|term| term.im)].map(|[a, b, c, d]| 2.0 * (a + b - c - d).as_f64());
        (re * re + im * im) * (a.exchanges[0] * b.exchanges[0]).norm_sqr()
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
    let row = algebra::external_spinor(fermion, true);
    let column = algebra::external_spinor(antifermion, false);
    let negated = |Complex { re, im }: Complex<R>| Complex { re: -re, im: -im };
    [
        times(row[1], column[1]),
        times(row[0], column[0]),
        negated(times(row[0], column[1])),
        negated(times(row[1], column[0])),
    ]
}
