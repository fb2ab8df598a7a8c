//! The colourless side of an amplitude: the lepton current, the bosons' propagators and all their couplings.

use arrayvec::ArrayVec;
use num_complex::Complex64;

use super::algebra::{self, Complex, Vector};
use crate::kinematics::Momentum;
use crate::model;
use crate::real::{Lanes, Portable, Real};
use crate::state::System;
use crate::tables::{Boson, Exchange, FLAVOURS, MAX_PARTONS, Tables};

/// One term of the sum over the spins of the colourless side, and over parity.
///
/// A plan has only the helicities with a left-handed first quark. The others are their complex conjugates, so they
/// come as further terms, with the conjugate couplings of the opposite chiralities.
pub(super) struct Source<R> {
    /// Half the current, as `double_dot` makes up the rest.
    pub current: Vector<R>,
    /// For the line of each quark leg, left- and right-handed.
    pub couplings: [[Complex<R>; 2]; MAX_PARTONS / 2],
}

/// One boson's left- and right-handed couplings.
struct Vertices {
    boson: Boson,
    lepton: [f64; 2],
    quarks: [[f64; 2]; FLAVOURS],
}

pub(super) struct Couplings {
    exchanges: Vec<Vertices>,
    /// That of the Higgs boson to gluons, if it is the colourless side.
    scalar: Option<f64>,
}

impl Couplings {
    pub fn new(tables: &Tables) -> Self {
        let vertices = |&Exchange { boson, lepton, quarks }: &Exchange| {
            let both = |charges| [false, true].map(|right| boson.coupling(charges, right));
            Vertices { boson, lepton: both(lepton), quarks: quarks.map(both) }
        };
        Self {
            exchanges: tables.exchanges.iter().map(vertices).collect(),
            scalar: tables.is_scalar().then(model::higgs_gluon_coupling),
        }
    }

    /// For partons in the order of a plan's legs.
    pub fn sources<R: Real>(&self, system: &System<R>, lines: usize) -> ArrayVec<Source<R>, 4> {
        let rounded = |value: Complex64| Complex { re: R::of(value.re), im: R::of(value.im) };
        let mut sources = ArrayVec::new();
        if let Some(coupling) = self.scalar {
            let both_parities = if lines == 0 { coupling } else { coupling * std::f64::consts::SQRT_2 };
            // A scalar is held as the first component of a vector, which this current picks out.
            let current = [0.0, 1.0, 0.0, 0.0].map(|entry| rounded(entry.into()));
            sources.push(Source { current, couplings: [[rounded(both_parities.into()); 2]; _] });
            return sources;
        }

        // By quark leg, the lepton's chirality and the quark's.
        let mut table = [[[Complex64::ZERO; 2]; 2]; MAX_PARTONS / 2];
        for Vertices { boson, lepton, quarks } in &self.exchanges {
            let propagator = boson.propagator(system.colourless.mass_squared());
            for (entries, leg) in table.iter_mut().zip(&system.partons[..lines]) {
                let quark = quarks[usize::from(leg.id.unsigned_abs()) - 1];
                *entries = [0, 1].map(|l| [0, 1].map(|q| entries[l][q] + propagator * (lepton[l] * quark[q])));
            }
        }
        let left = half_current(system.colourless.momenta);
        let right = [0, 1, 3, 2].map(|n| Complex { re: left[n].re, im: -left[n].im });
        for (l, current) in [left, right].into_iter().enumerate() {
            let direct = table.map(|entries| entries[l]);
            let mirrored = table.map(|entries| [entries[1 - l][1].conj(), entries[1 - l][0].conj()]);
            let mut add = |couplings: [[Complex64; 2]; MAX_PARTONS / 2]| {
                if couplings.as_flattened().iter().any(|&coupling| coupling != Complex64::ZERO) {
                    sources.push(Source { current, couplings: couplings.map(|pair| pair.map(rounded)) });
                }
            };
            if lines == 1 {
                // With nothing to interfere with, the two add in quadrature.
                add([[(direct[0][0].norm_sqr() + mirrored[0][0].norm_sqr()).sqrt().into(); 2]; _]);
            } else {
                add(direct);
                add(mirrored);
            }
        }
        sources
    }
}

/// That of a left-handed line; a right-handed one has its complex conjugate.
fn half_current<R: Real>([fermion, antifermion]: [Momentum<R>; 2]) -> Vector<R> {
    let zero = Portable::default();
    let spinor = |p, row| algebra::spread(zero, &algebra::external_spinor(p, row));
    let mut current = [Complex { re: zero, im: zero }; 4];
    algebra::annihilate(&mut current, spinor(fermion, true), spinor(antifermion, false));
    algebra::scaled(current, zero.fill(R::of(0.5))).map(|c| Complex { re: c.re.store()[0], im: c.im.store()[0] })
}
