//! The amplitudes of a general process: it runs the [`Program`] of a channel, and sums the squares over helicities and colours.
//!
//! A current solves its field equation for the source S, which is a sum of vertices. With p the total outgoing momentum,
//!
//! ```text
//! ψ = (γ·p − m) S/D      ψ̄ = −S (γ·p + m)/D      V = (S − p (p·S)/m²)/D      H = −S/D      D = p² − m² + i m Γ
//! ```
//!
//! This is unitary gauge with fixed widths, and Feynman gauge for photons and gluons. No factor of i appears.

// See `real`: nothing on lanes may be left out of line.
#![allow(clippy::inline_always)]

use num_traits::Zero;

use super::algebra::{
    self, Complex, Spinor, Stored, Vector, accumulate, add_in_lanes, double_dot, light_cone, load, mask, scaled,
    spread, store,
};
use super::massive::{self, SpinAxis};
use super::square::{Partial, Scratch, average, colour_sum, total};
use crate::kinematics::Momentum;
use crate::model::{Model, Pole};
use crate::numeric::real::{LaneTask, Lanes, Real};
use crate::state::System;
use crate::tables::{
    BOTTOM, Boson, Current, Id, Massive, MomentumSum, Place, Plan, Program, ScalarTerm, SpinorTerm, TOP, Tables,
    VectorTerm, Weighted, Weyl,
};

/// The values that the model gives to the vertices and the propagators of one process.
pub(super) struct FeynmanRules {
    /// The left- and the right-handed coupling of each vertex.
    pub couplings: Vec<[f64; 2]>,
    /// The pole of each [`Boson`].
    poles: [Pole; 4],
    /// The poles of the b and the top.
    quark_poles: [Pole; 2],
    /// For each choice of the colourless particles, the average over the spins of the incoming ones, with 1/n! for
    /// identical outgoing ones.
    averages: Vec<f64>,
}

impl FeynmanRules {
    pub fn new(tables: &Tables, model: &Model) -> Self {
        let average = |particles: &&[(i8, bool)]| {
            let states = |n: usize| match particles[n] {
                (id, true) => Boson::of(id).map_or(2, |boson| if boson == Boson::Higgs { 1 } else { 3 }),
                outgoing => particles[..=n].iter().filter(|&&other| other == outgoing).count(),
            };
            ((0..particles.len()).map(states).product::<usize>() as f64).recip()
        };
        Self {
            couplings: mops_process::vertices().iter().map(|vertex| model.coupling(vertex.coupling)).collect(),
            poles: [Boson::Photon, Boson::Z, Boson::W, Boson::Higgs].map(|boson| model.pole_in(tables, boson)),
            quark_poles: [BOTTOM, TOP].map(|quark| model.quark_pole_in(tables, quark)),
            averages: tables.colourless.iter().map(average).collect(),
        }
    }

    fn pole(&self, particle: Massive) -> Pole {
        match particle {
            Massive::Boson(boson) => self.poles[boson as usize],
            Massive::Quark(quark) => self.quark_poles[usize::from(quark == TOP)],
        }
    }
}

/// The memory for the currents of any program. It is kept from one evaluation to the next.
#[derive(Default)]
pub(super) struct ProgramMemory<R: Real> {
    momenta: Vec<Momentum<R>>,
    inverses: Vec<Inverse<R>>,
    currents: Vec<Stored<R>>,
    /// How much the propagators and the longitudinal bosons of the last evaluation magnify rounding errors.
    pub condition: f64,
}

/// What a propagator needs of its denominator D.
#[derive(Clone, Copy)]
struct Inverse<R> {
    momentum: Momentum<R>,
    /// `1/D`.
    value: Complex<R>,
    /// The mass m.
    mass: R,
    /// `1/m²`, for a particle with a mass.
    of_mass_squared: Option<R>,
}

/// One evaluation of `|M|²`.
pub(super) struct Evaluation<'a, R: Real> {
    pub rules: &'a FeynmanRules,
    pub plan: &'a Plan,
    pub program: &'a Program,
    pub system: &'a System<R>,
    /// The position among the partons of each of the channel's.
    pub legs: &'a [u8],
    /// An axis for every top that decays, or none for the sum over all spins.
    pub spin_axes: &'a [SpinAxis],
    pub scratch: &'a mut Scratch<R>,
}

impl<R: Real> Evaluation<'_, R> {
    /// Works out the momenta and the denominators.
    fn prepare(&mut self) {
        let ProgramMemory { momenta, inverses, currents, condition } = &mut self.scratch.program_memory;
        let partons = self.legs.iter().map(|&position| &self.system.partons[usize::from(position)]);
        momenta.clear();
        momenta.extend_from_slice(self.system.colourless.momenta());
        momenta.extend(partons.map(|parton| parton.p * if parton.incoming { -R::one() } else { R::one() }));
        let energy = momenta.iter().map(|p| p.energy().as_f64().abs()).fold(0.0, f64::max);
        for sum in &self.program.sums {
            momenta.push(match *sum {
                MomentumSum::Of(a, b) => momenta[usize::from(a)] + momenta[usize::from(b)],
                MomentumSum::Opposite(a) => momenta[usize::from(a)] * -R::one(),
            });
        }
        let mut largest = 0.0_f64;
        inverses.clear();
        inverses.extend(self.program.denominators.iter().map(|&(momentum, particle)| {
            let momentum = momenta[usize::from(momentum)];
            let s = momentum.dot(momentum);
            let Some(Pole { mass, width }) = particle.map(|particle| self.rules.pole(particle)) else {
                largest = largest.max(s.recip().as_f64().abs());
                let value = Complex { re: s.recip(), im: R::zero() };
                return Inverse { momentum, value, mass: R::zero(), of_mass_squared: None };
            };
            let re = s - R::of(mass).squared();
            let im = R::of(mass * width);
            let norm = (re * re + im * im).recip();
            largest = largest.max(norm.as_f64().sqrt());
            if let Some(Massive::Boson(_)) = particle {
                // The longitudinal parts of a massive vector cancel as if its denominator were m².
                largest = largest.max(mass.powi(-2));
            }
            let value = Complex { re: re * norm, im: -im * norm };
            Inverse { momentum, value, mass: R::of(mass), of_mass_squared: Some(R::of(mass).squared().recip()) }
        }));
        *condition = 4.0 * energy * energy * largest;
        if currents.len() < self.program.size {
            currents.resize(self.program.size, Stored::default());
        }
    }
}

impl<R: Real> LaneTask<R> for Evaluation<'_, R> {
    type Output = f64;

    #[inline(always)]
    fn run<V: Lanes<Real = R>>(mut self, zero: V) -> f64 {
        self.prepare();
        let Self { rules, plan, program, system, spin_axes, scratch, .. } = self;
        let Scratch { program_memory: memory, partials, norm, .. } = scratch;
        let mut currents = Currents {
            zero,
            rules,
            couplings: &rules.couplings,
            spin_axes,
            momenta: &memory.momenta,
            inverses: &memory.inverses,
            stored: &mut memory.currents,
            used: 0,
        };
        for current in &program.currents {
            currents.compute(current, scratch.memory.gauge);
        }

        partials.clear();
        partials.resize(plan.orders.len(), Partial::default());
        let in_use = mask(zero, (1 << program.lanes) - 1);
        let mut full = zero;
        for flows in program.amplitudes.chunks(plan.orders.len()) {
            for (partial, &[leading, rest]) in partials.iter_mut().zip(flows) {
                let leading = currents.amplitude(leading).scaled(in_use);
                partial.amplitude = Stored::of(currents.amplitude(rest).scaled_plus(in_use, leading));
                partial.squares = leading.overlap_plus(leading, zero.load(partial.squares)).store();
            }
            full = full + colour_sum(zero, plan.colour, partials);
        }
        *norm = average(&system.partons) * rules.averages[system.colourless.species] * program.strong_factor;
        if program.has_half_the_spins && spin_axes.is_empty() {
            *norm *= 2.0;
        }
        *norm * total::<R>(full.store())
    }
}

/// The currents of one point, as far as they are computed.
struct Currents<'a, V: Lanes> {
    zero: V,
    rules: &'a FeynmanRules,
    couplings: &'a [[f64; 2]],
    spin_axes: &'a [SpinAxis],
    momenta: &'a [Momentum<V::Real>],
    inverses: &'a [Inverse<V::Real>],
    stored: &'a mut [Stored<V::Real>],
    used: usize,
}

/// The vector with the opposite spatial part if `is_wanted`. That turns `σ̄·v` into `σ·v`.
#[inline(always)]
fn reflected<V: Lanes>(v: Vector<V>, is_wanted: bool) -> Vector<V> {
    if is_wanted { [v[1], v[0], -v[2], -v[3]] } else { v }
}

/// The real polarisation vector of this number. A massless boson has two, and a massive one three.
fn polarisation<R: Real>(p: Momentum<R>, is_massive: bool, state: usize, gauge: R) -> Momentum<R> {
    if is_massive {
        return Momentum::of(std::array::from_fn(|mu| if mu == state + 1 { 1.0 } else { 0.0 })).boosted(p.physical());
    }
    let direction = p * p.energy().recip();
    direction.normals()[state] + direction * gauge
}

impl<V: Lanes> Currents<'_, V> {
    #[inline(always)]
    fn nothing<const N: usize>(&self) -> [Complex<V>; N] {
        [Complex { re: self.zero, im: self.zero }; N]
    }

    #[inline(always)]
    fn get<const N: usize>(&self, place: Place) -> [Complex<V>; N] {
        load(self.zero, self.stored[place as usize..].first_chunk().expect("a program stores all that it reads"))
    }

    #[inline(always)]
    fn push<const N: usize>(&mut self, current: [Complex<V>; N]) {
        store(current, self.stored[self.used..].first_chunk_mut().expect("a program knows its size"));
        self.used += N;
    }

    #[inline(always)]
    fn scalar(&self, place: Place) -> Complex<V> {
        self.get::<1>(place)[0]
    }

    #[inline(always)]
    fn amplitude(&self, place: Option<Place>) -> Complex<V> {
        match place {
            Some(place) => self.scalar(place),
            None => self.nothing::<1>()[0],
        }
    }

    /// `value`, times a scalar if there is one.
    #[inline(always)]
    fn times(&self, value: Complex<V>, scalar: Option<Place>) -> Complex<V> {
        match scalar {
            Some(place) => value * self.scalar(place),
            None => value,
        }
    }

    #[inline(always)]
    fn number(&self, value: f64) -> V {
        self.zero.fill(V::Real::of(value))
    }

    #[inline(always)]
    fn vector_of(&self, p: Momentum<V::Real>) -> Vector<V> {
        spread(self.zero, &light_cone(p))
    }

    #[inline(always)]
    fn coupling<T>(&self, weighted: &Weighted<T>) -> f64 {
        let of_vertex = |vertex: u8| self.couplings[usize::from(vertex)][usize::from(weighted.right_handed)];
        weighted.factor * weighted.vertex.map_or(1.0, of_vertex)
    }

    /// Computes and stores the next current. Each polarisation of a gluon or a photon is shifted by `gauge · p/E`.
    #[inline(always)]
    fn compute(&mut self, current: &Current, gauge: V::Real) {
        match current {
            &Current::ExternalSpinor { leg, weyl } => {
                let p = self.momenta[usize::from(leg)].physical();
                let spinor = algebra::external_spinor(if weyl.right_handed { p.reflected() } else { p }, weyl.row);
                self.push(spread(self.zero, &spinor));
            }
            &Current::ExternalMassiveSpinor { leg, quark, weyl, state } => {
                self.push(self.external_massive_spinor(self.momenta[usize::from(leg)], quark, weyl, state));
            }
            &Current::MassiveSpinor { weyl, denominator, own, other } => {
                self.push(self.massive_spinor(weyl, self.inverses[usize::from(denominator)], own, other));
            }
            &Current::ExternalVector { leg, is_massive, lanes } => {
                let mut sum = self.nothing();
                for state in (0..3).filter(|&state| lanes[state] != 0) {
                    let vector = polarisation(self.momenta[usize::from(leg)], is_massive, state, gauge);
                    add_in_lanes(&mut sum, mask(self.zero, lanes[state]), &light_cone(vector));
                }
                self.push(sum);
            }
            Current::ExternalScalar => self.push([Complex { re: self.number(1.0), im: self.zero }]),
            Current::Spinor { weyl, denominator, terms } => {
                let mut spinor = self.spinor_source(*weyl, terms);
                if let &Some(n) = denominator {
                    let Inverse { momentum, value, .. } = self.inverses[usize::from(n)];
                    let p = if weyl.right_handed { momentum } else { momentum.reflected() };
                    let p = self.vector_of(p * if weyl.row { -value.re } else { value.re });
                    spinor = algebra::slash(weyl.row, spinor, &p, self.nothing());
                }
                self.push(spinor);
            }
            Current::Vector { denominator, terms } => {
                let mut vector = self.vector_source(terms);
                if let &Some(n) = denominator {
                    vector = self.propagated(vector, self.inverses[usize::from(n)]);
                }
                self.push(vector);
            }
            Current::Scalar { denominator, terms } => {
                let mut scalar = self.scalar_source(terms);
                if let &Some(n) = denominator {
                    scalar = -scalar * spread(self.zero, &[self.inverses[usize::from(n)].value])[0];
                }
                self.push([scalar]);
            }
        }
    }

    #[inline(always)]
    fn external_massive_spinor(&self, p: Momentum<V::Real>, quark: Id, weyl: Weyl, state: u8) -> Spinor<V> {
        let at_rest = massive::rest_spinor(p, weyl.row, state, self.spin_axes.iter().find(|axis| axis.top == quark));
        massive::external_spinor(self.zero, p, self.rules.pole(Massive::Quark(quark.abs())).mass, weyl, &at_rest)
    }

    /// The propagator of a massive quark times its sources: γ·p for that of its `own` handedness, and m for the `other`.
    #[inline(always)]
    fn massive_spinor(
        &self,
        weyl: Weyl,
        Inverse { momentum, value, mass, .. }: Inverse<V::Real>,
        own: Option<Place>,
        other: Option<Place>,
    ) -> Spinor<V> {
        let mut sum = self.nothing();
        if let Some(source) = other {
            sum = scaled(self.get(source), self.zero.fill(-mass));
        }
        if let Some(source) = own {
            let p = if weyl.right_handed { momentum } else { momentum.reflected() };
            let p = self.vector_of(p * V::Real::of(if weyl.row { -1.0 } else { 1.0 }));
            sum = algebra::slash(weyl.row, self.get(source), &p, sum);
        }
        let [inverse] = spread(self.zero, &[value]);
        if value.im.is_zero() { scaled(sum, inverse.re) } else { [sum[0] * inverse, sum[1] * inverse] }
    }

    /// A vector source times its propagator.
    #[inline(always)]
    fn propagated(&self, mut source: Vector<V>, inverse: Inverse<V::Real>) -> Vector<V> {
        let [value] = spread(self.zero, &[inverse.value]);
        if let Some(of_mass_squared) = inverse.of_mass_squared {
            let p = self.vector_of(inverse.momentum);
            let along = double_dot(&p, &source).scaled(self.zero.fill(of_mass_squared * V::Real::of(-0.5)));
            accumulate(&mut source, along, &p);
        }
        if inverse.value.im.is_zero() {
            return scaled(source, value.re);
        }
        [source[0] * value, source[1] * value, source[2] * value, source[3] * value]
    }

    #[inline(always)]
    fn spinor_source(&self, weyl: Weyl, terms: &[Weighted<SpinorTerm>]) -> Spinor<V> {
        let mut sum = self.nothing();
        for weighted in terms {
            let coupling = self.number(self.coupling(weighted));
            sum = match weighted.term {
                SpinorTerm::Vector(spinor, vector) => {
                    let vector = reflected(self.get(vector), weyl.right_handed);
                    algebra::slash(weyl.row, scaled(self.get(spinor), coupling), &vector, sum)
                }
                SpinorTerm::Scalar(spinor, scalar) => {
                    let factor = self.scalar(scalar).scaled(coupling);
                    let [a, b] = self.get(spinor);
                    [a.times_plus(factor, sum[0]), b.times_plus(factor, sum[1])]
                }
            };
        }
        sum
    }

    #[inline(always)]
    fn vector_source(&self, terms: &[Weighted<VectorTerm>]) -> Vector<V> {
        let mut sum = self.nothing();
        for weighted in terms {
            let coupling = self.coupling(weighted);
            let half = self.number(coupling / 2.0);
            match weighted.term {
                VectorTerm::Pair(row, column) => {
                    let row = scaled(self.get(row), self.number(2.0 * coupling));
                    sum = reflected(sum, weighted.right_handed);
                    algebra::annihilate(&mut sum, row, self.get(column));
                    sum = reflected(sum, weighted.right_handed);
                }
                // (A·B)(q − p) + A (2p + q)·B − B (p + 2q)·A.
                VectorTerm::Triple([a, b], [p, q]) => {
                    let [a, b] = [self.get(a), self.get(b)];
                    let [p, q] = [self.momenta[usize::from(p)], self.momenta[usize::from(q)]];
                    accumulate(&mut sum, double_dot(&a, &b).scaled(half), &self.vector_of(q - p));
                    accumulate(&mut sum, double_dot(&b, &self.vector_of(p + p + q)).scaled(half), &a);
                    accumulate(&mut sum, double_dot(&a, &self.vector_of(p + q + q)).scaled(-half), &b);
                }
                VectorTerm::Quartic([a, b, c]) => {
                    let [a, b, c] = [self.get(a), self.get(b), self.get(c)];
                    accumulate(&mut sum, double_dot(&a, &c).scaled(half + half), &b);
                    accumulate(&mut sum, double_dot(&a, &b).scaled(-half), &c);
                    accumulate(&mut sum, double_dot(&b, &c).scaled(-half), &a);
                }
                VectorTerm::Scaled(vector, first, second) => {
                    accumulate(&mut sum, self.times(self.scalar(first).scaled(half + half), second), &self.get(vector));
                }
            }
        }
        sum
    }

    #[inline(always)]
    fn scalar_source(&self, terms: &[Weighted<ScalarTerm>]) -> Complex<V> {
        let [mut sum] = self.nothing();
        for weighted in terms {
            let (value, factor) = match weighted.term {
                ScalarTerm::Pair(first, second) => {
                    let [[a, b], [c, d]] = [self.get(first), self.get(second)];
                    (a.times_plus(c, b * d), 1.0)
                }
                ScalarTerm::Vectors(a, b, scalar) => (self.times(double_dot(&self.get(a), &self.get(b)), scalar), 0.5),
                ScalarTerm::Scalars(a, b, third) => (self.times(self.scalar(a) * self.scalar(b), third), 1.0),
            };
            sum = value.scaled_plus(self.number(factor * self.coupling(weighted)), sum);
        }
        sum
    }
}
