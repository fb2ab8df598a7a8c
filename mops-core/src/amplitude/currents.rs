//! The off-shell currents of the partons, by the recursion of Berends and Giele (Nucl. Phys. B 306 (1988) 759).
//!
//! A current is the sum of all vertices that join smaller currents, times a propagator. The process's [`Plan`] has
//! unrolled that recursion into a list of steps, and this module runs them. Each SIMD lane has one choice of the gluons'
//! polarisations.

// See `real`: nothing on lanes may be left out of line.
#![allow(clippy::inline_always)]

use super::algebra::{
    self, Complex, Field, Spinor, Stored, Vector, accumulate, double_dot, load, scaled, spread, store,
};
use super::gluons::{self, RealVector};
use crate::kinematics::Momentum;
use crate::numeric::real::{Lanes, Real};
use crate::state::Parton;
use crate::tables::{Plan, Step};

/// The memory for the currents of any plan of a process. It is kept from one evaluation to the next.
#[derive(Default)]
pub(super) struct CurrentMemory<R: Real> {
    momenta: Vec<Momentum<R>>,
    propagators: Vec<[R; 2]>,
    spinors: Vec<[Stored<R>; 2]>,
    vectors: Vec<[Stored<R>; 4]>,
    fields: Vec<[Stored<R>; 6]>,
    /// Every polarisation is shifted by this multiple of `p/E`, which must change nothing.
    pub gauge: R,
}

/// The currents of one point.
pub(super) struct Currents<'a, R: Real> {
    /// The momenta of the legs, all outgoing, and then their sums.
    momenta: &'a [Momentum<R>],
    /// `1/p²` and its negative for each sum of momenta, at the same index. Many steps share one.
    propagators: &'a [[R; 2]],
    spinors: List<'a, R, 2>,
    vectors: List<'a, R, 4>,
    fields: List<'a, R, 6>,
    gauge: R,
}

/// Results in the order of their steps.
struct List<'a, R: Real, const N: usize> {
    slots: &'a mut [[Stored<R>; N]],
    used: usize,
}

impl<'a, R: Real, const N: usize> List<'a, R, N> {
    #[inline(always)]
    fn new(memory: &'a mut Vec<[Stored<R>; N]>, length: usize) -> Self {
        Self { slots: at_least(memory, length, || [Stored::default(); N]), used: 0 }
    }

    #[inline(always)]
    fn push<V: Lanes<Real = R>>(&mut self, lanes: [Complex<V>; N]) {
        store(lanes, &mut self.slots[self.used]);
        self.used += 1;
    }

    #[inline(always)]
    fn get<V: Lanes<Real = R>>(&self, zero: V, slot: u16) -> [Complex<V>; N] {
        load(zero, &self.slots[usize::from(slot)])
    }
}

/// The first `length` entries of `memory`, which grows if it must.
#[inline(always)]
fn at_least<T>(memory: &mut Vec<T>, length: usize, filler: impl FnMut() -> T) -> &mut [T] {
    if memory.len() < length {
        memory.resize_with(length, filler);
    }
    &mut memory[..length]
}

impl<R: Real> CurrentMemory<R> {
    /// Works out the momenta and the propagators, given the position of each leg.
    #[inline(always)]
    pub fn prepare(&mut self, plan: &Plan, partons: &[Parton<R>], legs: &[u8]) -> Currents<'_, R> {
        let count = legs.len() + plan.sums.len();
        let momenta = at_least(&mut self.momenta, count, Momentum::default);
        let propagators = at_least(&mut self.propagators, count, Default::default);
        for (p, &position) in momenta.iter_mut().zip(legs) {
            let leg = &partons[usize::from(position)];
            *p = leg.p * if leg.incoming { -R::one() } else { R::one() };
        }
        for (n, &[a, b]) in (legs.len()..).zip(plan.sums) {
            let p = momenta[usize::from(a)] + momenta[usize::from(b)];
            let propagator = p.dot(p).recip();
            momenta[n] = p;
            propagators[n] = [propagator, -propagator];
        }
        Currents {
            momenta,
            propagators,
            spinors: List::new(&mut self.spinors, plan.slots[0]),
            vectors: List::new(&mut self.vectors, plan.slots[1]),
            fields: List::new(&mut self.fields, plan.slots[2]),
            gauge: self.gauge,
        }
    }
}

impl<R: Real> Currents<'_, R> {
    /// Computes the plan's lanes from this one on. A second call keeps what does not differ from the first.
    #[inline(always)]
    pub fn compute<V: Lanes<Real = R>>(&mut self, zero: V, plan: &Plan, first_lane: usize) {
        let kept = if first_lane == 0 { [0; 3] } else { plan.shared };
        [self.spinors.used, self.vectors.used, self.fields.used] = kept;
        for step in &plan.steps[kept[0] + kept[1] + kept[2]..] {
            match *step {
                Step::Spinor { leg, row } => {
                    let p = self.momenta[usize::from(leg)].physical();
                    self.spinors.push(spread(zero, &algebra::external_spinor(p, row)));
                }
                Step::Polarisation { leg, lanes } => {
                    let p = self.momenta[usize::from(leg)];
                    self.vectors
                        .push(RealVector::polarisations(zero, p, lanes >> first_lane, self.gauge).complex(zero));
                }
                Step::Fermion { momentum, row, antiquark, real, complex } => {
                    // Two calls, so that each is compiled with its `row` known.
                    let sum = if row {
                        self.fermion(zero, true, [real, complex], momentum)
                    } else {
                        self.fermion(zero, false, [real, complex], momentum)
                    };
                    self.spinors
                        .push(scaled(sum, zero.fill(self.propagators[usize::from(momentum)][usize::from(antiquark)])));
                }
                Step::Vector { momentum, real, pairs, triples, quartics } => {
                    let propagator = zero.fill(momentum.map_or(R::one(), |n| self.propagators[usize::from(n)][0]));
                    if real {
                        self.vectors.push(self.real_vertices(zero, triples, quartics).scaled(propagator).complex(zero));
                    } else if triples.is_empty() && quartics.is_empty() {
                        // On its own, this commonest sum stays in registers.
                        self.vectors.push(scaled(self.half_pairs(zero, pairs), propagator + propagator));
                    } else {
                        let mut sum = scaled(self.half_pairs(zero, pairs), zero.fill(R::of(2.0)));
                        self.add_vertices(zero, &mut sum, triples, quartics);
                        self.vectors.push(scaled(sum, propagator));
                    }
                }
                Step::Negated(slot) => {
                    let [a, b, c, d] = self.vector(zero, slot);
                    self.vectors.push([-a, -b, -c, -d]);
                }
                Step::Field { momentum, vector, pairs } => {
                    let p = self.momenta[usize::from(momentum)];
                    self.fields.push(self.field(zero, plan.lines == 0, p, vector, pairs));
                }
                Step::Scalar(terms) => self.vectors.push(self.scalar(zero, plan.lines == 0, terms)),
                Step::Product(terms) => self.vectors.push(self.product(zero, terms)),
            }
        }
    }

    /// `Σ A·B`, as the first component of a vector.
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

    /// `Σ ψ (σ̄·J) (σ·p)` for a row, and its mirror image for a column.
    #[inline(always)]
    fn fermion<V: Lanes<Real = R>>(
        &self,
        zero: V,
        row: bool,
        [real, complex]: [&[[u16; 2]]; 2],
        momentum: u8,
    ) -> Spinor<V> {
        let nothing = [Complex { re: zero, im: zero }; 2];
        let mut sum = nothing;
        for &[spinor, vector] in real {
            sum = self.real_vector(zero, vector).slash(row, self.spinors.get(zero, spinor), sum);
        }
        for &[spinor, vector] in complex {
            sum = algebra::slash(row, self.spinors.get(zero, spinor), &self.vector(zero, vector), sum);
        }
        RealVector::momentum(zero, self.momenta[usize::from(momentum)].reflected()).slash(row, sum, nothing)
    }

    /// The sum of three- and four-gluon vertices, for currents of gluons alone.
    #[inline(always)]
    fn real_vertices<V: Lanes<Real = R>>(&self, zero: V, triples: &[[u16; 4]], quartics: &[[u16; 3]]) -> RealVector<V> {
        let mut sum = RealVector::new(zero);
        for &[a, p, b, q] in triples {
            let p = RealVector::momentum(zero, self.momenta[usize::from(p)]);
            let q = RealVector::momentum(zero, self.momenta[usize::from(q)]);
            sum.add_three_gluons([self.real_vector(zero, a), p, self.real_vector(zero, b), q]);
        }
        for &[a, b, c] in quartics {
            sum.add_four_gluons([self.real_vector(zero, a), self.real_vector(zero, b), self.real_vector(zero, c)]);
        }
        sum
    }

    /// Half of the vertices of quark pairs.
    #[inline(always)]
    fn half_pairs<V: Lanes<Real = R>>(&self, zero: V, pairs: &[[u16; 2]]) -> Vector<V> {
        let mut sum = [Complex { re: zero, im: zero }; 4];
        for &[row, column] in pairs {
            algebra::annihilate(&mut sum, self.spinors.get(zero, row), self.spinors.get(zero, column));
        }
        sum
    }

    /// The gluon vertices for complex currents, which are conserved too.
    #[inline(always)]
    fn add_vertices<V: Lanes<Real = R>>(
        &self,
        zero: V,
        sum: &mut Vector<V>,
        triples: &[[u16; 4]],
        quartics: &[[u16; 3]],
    ) {
        for &[a, p, b, q] in triples {
            let a = self.vector(zero, a);
            let b = self.vector(zero, b);
            let p = self.momenta[usize::from(p)];
            let q = self.momenta[usize::from(q)];
            accumulate(sum, double_dot(&a, &b), &spread(zero, &algebra::light_cone((q - p) * R::of(0.5))));
            accumulate(sum, -double_dot(&a, &spread(zero, &algebra::light_cone(q))), &b);
            accumulate(sum, double_dot(&b, &spread(zero, &algebra::light_cone(p))), &a);
        }
        for &[a, b, c] in quartics {
            let a = self.vector(zero, a);
            let b = self.vector(zero, b);
            let c = self.vector(zero, c);
            let minus_half = zero.fill(R::of(-0.5));
            accumulate(sum, double_dot(&a, &c), &b);
            accumulate(sum, double_dot(&a, &b).scaled(minus_half), &c);
            accumulate(sum, double_dot(&b, &c).scaled(minus_half), &a);
        }
    }

    /// The field strength `p ∧ J + Σ A ∧ B`, to which the Higgs boson couples.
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
