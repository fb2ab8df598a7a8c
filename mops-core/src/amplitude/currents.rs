//! Runs the steps of a plan.

// See `real`: nothing on lanes may be left out of line.
#![allow(clippy::inline_always)]

use super::algebra::{
    self, Complex, Field, Spinor, Stored, Vector, accumulate, double_dot, load, mask, place, scaled, spread, store,
};
use super::gluons::{self, RealVector};
use crate::kinematics::Momentum;
use crate::real::{Lanes, Real};
use crate::state::Parton;
use crate::tables::{Plan, Step};

/// Room for the currents of any plan of a process.
#[derive(Default)]
pub(super) struct Currents<R> {
    momenta: Vec<Momentum<R>>,
    /// For each of those that is a sum. Many steps share one.
    propagators: Vec<Propagator<R>>,
    spinors: List<R, 2>,
    vectors: List<R, 4>,
    fields: List<R, 6>,
    /// Every polarisation is shifted by this multiple of `p/E`, which must change nothing.
    pub gauge: R,
}

struct Propagator<R> {
    /// `1/p²`.
    scalar: R,
    /// `σ·p/p²`.
    fermion: Vector<R>,
}

/// Results in the order of their steps. The memory is kept from one evaluation to the next.
#[derive(Default)]
struct List<R, const N: usize> {
    slots: Vec<[Stored<R>; N]>,
    used: usize,
}

impl<R: Real, const N: usize> List<R, N> {
    #[inline(always)]
    fn push<V: Lanes<Real = R>>(&mut self, lanes: [Complex<V>; N]) {
        store(lanes, &mut self.slots[self.used]);
        self.used += 1;
    }

    #[inline(always)]
    fn get<V: Lanes<Real = R>>(&self, zero: V, slot: u16) -> [Complex<V>; N] {
        load(zero, &self.slots[usize::from(slot)])
    }

    #[inline(always)]
    fn restart(&mut self, length: usize) {
        if self.slots.len() < length {
            self.slots.resize(length, [Stored::default(); N]);
        }
        self.used = 0;
    }
}

impl<R: Real> Currents<R> {
    #[inline(always)]
    pub fn compute<V: Lanes<Real = R>>(&mut self, zero: V, plan: &Plan, partons: &[Parton<R>], legs: &[u8]) {
        let of_leg = |leg: u8| partons[usize::from(legs[usize::from(leg)])].p;
        self.momenta.clear();
        self.momenta.extend(
            legs.iter()
                .map(|&position| &partons[usize::from(position)])
                .map(|leg| if leg.incoming { leg.p * -R::one() } else { leg.p }),
        );
        self.propagators.clear();
        for &[a, b] in plan.sums {
            let p = self.momenta[usize::from(a)] + self.momenta[usize::from(b)];
            let scalar = p.dot(p).recip();
            self.momenta.push(p);
            self.propagators.push(Propagator { scalar, fermion: algebra::light_cone((p * scalar).reflected()) });
        }
        self.spinors.restart(plan.slots[0]);
        self.vectors.restart(plan.slots[1]);
        self.fields.restart(plan.slots[2]);
        for step in plan.steps {
            match *step {
                Step::Spinor { leg, row } => {
                    self.spinors.push(spread(zero, &algebra::external_spinor(of_leg(leg), row)));
                }
                Step::Polarisation { leg, lanes } => {
                    self.vectors.push(polarisations(zero, of_leg(leg), lanes, self.gauge));
                }
                Step::Fermion { momentum, row, antiquark, terms } => {
                    let propagator = &self.propagators[usize::from(momentum) - legs.len()].fermion;
                    // Two calls, so that each is compiled with its `row` known.
                    let [a, b] = if row {
                        self.fermion(zero, true, terms, propagator)
                    } else {
                        self.fermion(zero, false, terms, propagator)
                    };
                    self.spinors.push(if antiquark { [-a, -b] } else { [a, b] });
                }
                Step::Vector { momentum, real, pairs, triples, quartics } => {
                    let sum = if real {
                        self.real_vertices(zero, triples, quartics)
                    } else {
                        self.vertices(zero, pairs, triples, quartics)
                    };
                    let propagator =
                        momentum.map_or(R::one(), |n| self.propagators[usize::from(n) - legs.len()].scalar);
                    self.vectors.push(scaled(sum, zero.fill(propagator)));
                }
                Step::Negated(slot) => {
                    let [a, b, c, d] = self.vector(zero, slot);
                    self.vectors.push([-a, -b, -c, -d]);
                }
                Step::Field { momentum, vector, pairs } => {
                    self.fields.push(self.field(
                        zero,
                        plan.lines == 0,
                        self.momenta[usize::from(momentum)],
                        vector,
                        pairs,
                    ));
                }
                Step::Scalar(terms) => self.vectors.push(self.scalar(zero, plan.lines == 0, terms)),
                Step::Product(terms) => self.vectors.push(self.product(zero, terms)),
            }
        }
    }

    #[inline(always)]
    fn product<V: Lanes<Real = R>>(&self, zero: V, terms: &[[u16; 2]]) -> Vector<V> {
        let nothing = Complex { re: zero, im: zero };
        let mut sum = nothing;
        for &[a, b] in terms {
            sum = sum + double_dot(&self.vector(zero, a), &self.vector(zero, b));
        }
        [sum.scaled(zero.fill(R::of(0.5))), nothing, nothing, nothing]
    }

    #[inline(always)]
    pub fn vector<V: Lanes<Real = R>>(&self, zero: V, slot: u16) -> Vector<V> {
        self.vectors.get(zero, slot)
    }

    #[inline(always)]
    fn real_vector<V: Lanes<Real = R>>(&self, zero: V, slot: u16) -> RealVector<V> {
        RealVector::of(&self.vector(zero, slot))
    }

    /// `Σ ψ (σ̄·J) (σ·propagator)` for a row, and its mirror image for a column.
    #[inline(always)]
    fn fermion<V: Lanes<Real = R>>(&self, zero: V, row: bool, terms: &[[u16; 2]], propagator: &Vector<R>) -> Spinor<V> {
        let nothing = [Complex { re: zero, im: zero }; 2];
        let mut sum = nothing;
        for &[spinor, vector] in terms {
            sum = algebra::slash(row, self.spinors.get(zero, spinor), &self.vector(zero, vector), sum);
        }
        algebra::slash(row, sum, &spread(zero, propagator), nothing)
    }

    #[inline(always)]
    fn real_vertices<V: Lanes<Real = R>>(&self, zero: V, triples: &[[u16; 4]], quartics: &[[u16; 3]]) -> Vector<V> {
        let mut sum = RealVector::new(zero);
        for &[a, p, b, q] in triples {
            let p = RealVector::momentum(zero, self.momenta[usize::from(p)]);
            let q = RealVector::momentum(zero, self.momenta[usize::from(q)]);
            sum.add_three_gluons([self.real_vector(zero, a), p, self.real_vector(zero, b), q]);
        }
        for &[a, b, c] in quartics {
            sum.add_four_gluons([self.real_vector(zero, a), self.real_vector(zero, b), self.real_vector(zero, c)]);
        }
        sum.complex(zero)
    }

    /// The same gluon vertices for complex currents, which are conserved too, and those of quark pairs.
    #[inline(always)]
    fn vertices<V: Lanes<Real = R>>(
        &self,
        zero: V,
        pairs: &[[u16; 2]],
        triples: &[[u16; 4]],
        quartics: &[[u16; 3]],
    ) -> Vector<V> {
        let mut sum = [Complex { re: zero, im: zero }; 4];
        for &[row, column] in pairs {
            algebra::annihilate(&mut sum, self.spinors.get(zero, row), self.spinors.get(zero, column));
        }
        for &[a, p, b, q] in triples {
            let (a, b) = (self.vector(zero, a), self.vector(zero, b));
            let (p, q) = (self.momenta[usize::from(p)], self.momenta[usize::from(q)]);
            accumulate(&mut sum, double_dot(&a, &b), &spread(zero, &algebra::light_cone((q - p) * R::of(0.5))));
            accumulate(&mut sum, -double_dot(&a, &spread(zero, &algebra::light_cone(q))), &b);
            accumulate(&mut sum, double_dot(&b, &spread(zero, &algebra::light_cone(p))), &a);
        }
        for &[a, b, c] in quartics {
            let (a, b, c, minus_half) =
                (self.vector(zero, a), self.vector(zero, b), self.vector(zero, c), zero.fill(R::of(-0.5)));
            accumulate(&mut sum, double_dot(&a, &c), &b);
            accumulate(&mut sum, double_dot(&a, &b).scaled(minus_half), &c);
            accumulate(&mut sum, double_dot(&b, &c).scaled(minus_half), &a);
        }
        sum
    }

    #[inline(always)]
    fn field<V: Lanes<Real = R>>(
        &self,
        zero: V,
        real: bool,
        p: Momentum<R>,
        vector: u16,
        pairs: &[[u16; 2]],
    ) -> Field<V> {
        let mut sum = [Complex { re: zero, im: zero }; 6];
        if real {
            RealVector::momentum(zero, p).wedge(self.real_vector(zero, vector), &mut sum);
            for &[a, b] in pairs {
                self.real_vector(zero, a).wedge(self.real_vector(zero, b), &mut sum);
            }
        } else {
            algebra::wedge(&mut sum, &spread(zero, &algebra::light_cone(p)), &self.vector(zero, vector));
            for &[a, b] in pairs {
                algebra::wedge(&mut sum, &self.vector(zero, a), &self.vector(zero, b));
            }
        }
        sum
    }

    /// `½ Σ F_μν G^μν`.
    #[inline(always)]
    fn scalar<V: Lanes<Real = R>>(&self, zero: V, real: bool, terms: &[[u16; 2]]) -> Vector<V> {
        let nothing = Complex { re: zero, im: zero };
        let mut sum = nothing;
        for &[f, g] in terms {
            if real {
                sum.re = gluons::contract(&self.fields.get(zero, f), &self.fields.get(zero, g), sum.re);
            } else {
                sum = algebra::contract(&self.fields.get(zero, f), &self.fields.get(zero, g), sum);
            }
        }
        [sum.scaled(zero.fill(R::of(-0.25))), nothing, nothing, nothing]
    }
}

/// Real polarisations normal to the gluon. They span the two helicities, and parity leaves them alone.
#[inline(always)]
fn polarisations<V: Lanes>(zero: V, p: Momentum<V::Real>, lanes: u8, gauge: V::Real) -> Vector<V> {
    let direction = p * p.energy().recip();
    let [first, second] = direction.normals();
    let (first, second) = (first + direction * gauge, second + direction * gauge);
    let mut vector = [Complex { re: zero, im: zero }; 4];
    place(&mut vector, mask(zero, !lanes), &algebra::light_cone(first));
    place(&mut vector, mask(zero, lanes), &algebra::light_cone(second));
    vector
}
