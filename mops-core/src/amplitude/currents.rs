//! Runs the steps of a plan.

// See `real`: nothing on lanes may be left out of line.
#![allow(clippy::inline_always)]

use num_traits::{Float, One, Zero};

use super::algebra::{self, Complex, Spinor, Stored, Vector, accumulate, double_dot, load, scaled, spread, store};
use crate::kinematics::Momentum;
use crate::real::{LANES, Lanes, Real};
use crate::state::Parton;
use crate::tables::{Plan, Step};

/// Room for the currents of any plan of a process.
pub(super) struct Currents<R> {
    momenta: Vec<Momentum<R>>,
    spinors: Vec<[Stored<R>; 2]>,
    vectors: Vec<[Stored<R>; 4]>,
}

impl<R: Real> Currents<R> {
    pub fn new() -> Self {
        Self { momenta: Vec::new(), spinors: Vec::new(), vectors: Vec::new() }
    }

    #[inline(always)]
    pub fn compute<V: Lanes<Real = R>>(&mut self, zero: V, plan: &Plan, legs: &[Parton<R>]) {
        self.momenta.clear();
        self.momenta.extend(legs.iter().map(|leg| leg.p));
        for &[a, b] in plan.sums {
            self.momenta.push(self.momenta[usize::from(a)] + self.momenta[usize::from(b)]);
        }
        self.spinors.clear();
        self.vectors.clear();
        for step in plan.steps {
            match *step {
                Step::Spinor { leg, row } => {
                    push(&mut self.spinors, spread(zero, &algebra::external_spinor(legs[usize::from(leg)].p, row)));
                }
                Step::Polarisation { leg, lanes } => {
                    push(&mut self.vectors, polarisations(zero, legs[usize::from(leg)].p, lanes));
                }
                Step::Fermion { momentum, row, antiquark, terms } => {
                    let p = self.momenta[usize::from(momentum)];
                    let propagator = p * (if antiquark { -R::one() } else { R::one() } / p.dot(p));
                    // Two calls, so that each is compiled with its `row` known.
                    let current = if row {
                        self.fermion(zero, true, terms, propagator)
                    } else {
                        self.fermion(zero, false, terms, propagator)
                    };
                    push(&mut self.spinors, current);
                }
                Step::Vector { momentum, pairs, triples, quartics } => {
                    let mut sum = [Complex { re: zero, im: zero }; 4];
                    for &[row, column] in pairs {
                        algebra::annihilate(&mut sum, self.spinor(zero, row), self.spinor(zero, column));
                    }
                    for &triple in triples {
                        self.add_three_gluons(zero, &mut sum, triple);
                    }
                    for &quartic in quartics {
                        self.add_four_gluons(zero, &mut sum, quartic);
                    }
                    if let Some(momentum) = momentum {
                        let p = self.momenta[usize::from(momentum)];
                        sum = scaled(sum, zero.fill(p.dot(p).recip()));
                    }
                    push(&mut self.vectors, sum);
                }
                Step::Negated(slot) => {
                    let [a, b, c, d] = self.vector(zero, slot);
                    push(&mut self.vectors, [-a, -b, -c, -d]);
                }
            }
        }
    }

    #[inline(always)]
    pub fn vector<V: Lanes<Real = R>>(&self, zero: V, slot: u16) -> Vector<V> {
        load(zero, &self.vectors[usize::from(slot)])
    }

    #[inline(always)]
    fn spinor<V: Lanes<Real = R>>(&self, zero: V, slot: u16) -> Spinor<V> {
        load(zero, &self.spinors[usize::from(slot)])
    }

    /// `Σ ψ (σ̄·J) (σ·propagator)` for a row, and its mirror image for a column.
    #[inline(always)]
    fn fermion<V: Lanes<Real = R>>(
        &self,
        zero: V,
        row: bool,
        terms: &[[u16; 2]],
        propagator: Momentum<R>,
    ) -> Spinor<V> {
        let nothing = [Complex { re: zero, im: zero }; 2];
        let mut sum = nothing;
        for &[spinor, vector] in terms {
            sum = algebra::slash(row, self.spinor(zero, spinor), &self.vector(zero, vector), sum);
        }
        algebra::slash(row, sum, &spread(zero, &algebra::light_cone(propagator.reflected())), nothing)
    }

    /// `(A·B)(q − p) − 2 (A·q) B + 2 (B·p) A` for conserved currents A and B with momenta p and q.
    #[inline(always)]
    fn add_three_gluons<V: Lanes<Real = R>>(&self, zero: V, sum: &mut Vector<V>, [a, p, b, q]: [u16; 4]) {
        let (a, b) = (self.vector(zero, a), self.vector(zero, b));
        let (p, q) = (self.momenta[usize::from(p)], self.momenta[usize::from(q)]);
        accumulate(sum, double_dot(&a, &b), &spread(zero, &algebra::light_cone((q - p) * R::of(0.5))));
        accumulate(sum, -double_dot(&a, &spread(zero, &algebra::light_cone(q))), &b);
        accumulate(sum, double_dot(&b, &spread(zero, &algebra::light_cone(p))), &a);
    }

    /// `2 (A·C) B − (A·B) C − (B·C) A`.
    #[inline(always)]
    fn add_four_gluons<V: Lanes<Real = R>>(&self, zero: V, sum: &mut Vector<V>, [a, b, c]: [u16; 3]) {
        let (a, b, c) = (self.vector(zero, a), self.vector(zero, b), self.vector(zero, c));
        let minus_half = zero.fill(R::of(-0.5));
        accumulate(sum, double_dot(&a, &c), &b);
        accumulate(sum, double_dot(&a, &b).scaled(minus_half), &c);
        accumulate(sum, double_dot(&b, &c).scaled(minus_half), &a);
    }
}

#[inline(always)]
fn push<V: Lanes, const N: usize>(list: &mut Vec<[Stored<V::Real>; N]>, lanes: [Complex<V>; N]) {
    let mut stored = [Stored::default(); N];
    store(lanes, &mut stored);
    list.push(stored);
}

/// Real polarisations normal to the gluon. They span the two helicities, and parity leaves them alone.
#[inline(always)]
fn polarisations<V: Lanes>(zero: V, p: Momentum<V::Real>, lanes: u8) -> Vector<V> {
    let [first, second] = (p * p.energy().recip()).normals();
    let mut takes_second = [V::Real::zero(); LANES];
    for (lane, takes) in takes_second.iter_mut().enumerate() {
        if lanes >> lane & 1 == 1 {
            *takes = V::Real::one();
        }
    }
    let takes_second = zero.load(takes_second);
    let mut vector = scaled(spread(zero, &algebra::light_cone(first)), zero.fill(V::Real::one()) - takes_second);
    let second = spread(zero, &algebra::light_cone(second));
    for n in 0..4 {
        vector[n] = second[n].scaled_plus(takes_second, vector[n]);
    }
    vector
}
