//! The squared amplitude: the partons' currents are contracted with the electroweak ones into partial amplitudes, whose
//! products are summed over helicities and colours.

// See `real`: nothing on lanes may be left out of line.
#![allow(clippy::inline_always)]

use super::algebra::{Complex, Stored, Vector, add_in_lanes, double_dot, mask};
use super::currents::{CurrentMemory, Currents};
use super::electroweak::{ElectroweakCurrent, ElectroweakCurrents};
use super::general::ProgramMemory;
use crate::numeric::real::{LaneTask, Lanes, Real};
use crate::state::Parton;
use crate::tables::{MAX_PARTONS, Plan, Term};

/// The memory of an evaluation, which is kept for the next.
#[derive(Default)]
pub(super) struct Scratch<R: Real> {
    pub memory: CurrentMemory<R>,
    pub electroweak: ElectroweakCurrents<R>,
    pub program_memory: ProgramMemory<R>,
    pub partials: Vec<Partial<R>>,
    /// What the sums over lanes are multiplied by.
    pub norm: f64,
}

impl<R: Real> Scratch<R> {
    /// `LC` of each flow in the last evaluation.
    #[inline]
    pub fn leading(&self) -> impl Iterator<Item = f64> {
        self.partials.iter().map(|partial| self.norm * total::<R>(partial.squares))
    }
}

/// The sum over lanes.
#[inline(always)]
pub(super) fn total<R: Real>(row: R::Row) -> f64 {
    row.as_ref().as_chunks().0.iter().map(|&[a, b, c, d]| ((a + b) + (c + d)).as_f64()).sum()
}

/// The partial amplitude of one colour flow.
#[derive(Clone, Copy, Default)]
pub(super) struct Partial<R: Real> {
    /// The amplitude for the present helicities.
    pub amplitude: Stored<R>,
    /// The squared leading-colour part, summed over the helicities so far.
    pub squares: R::Row,
}

/// One evaluation of `|M|²`.
pub(super) struct Square<'a, R: Real> {
    pub plan: &'a Plan,
    pub partons: &'a [Parton<R>],
    /// The position among the `partons` of each of the plan's legs.
    pub legs: &'a [u8],
    pub scratch: &'a mut Scratch<R>,
}

impl<R: Real> LaneTask<R> for Square<'_, R> {
    type Output = f64;

    #[inline(always)]
    fn run<V: Lanes<Real = R>>(self, zero: V) -> f64 {
        let Self { plan, partons, legs, scratch: Scratch { memory, electroweak, partials, norm, .. } } = self;
        let mut currents = memory.prepare(plan, partons, legs);
        partials.clear();
        partials.resize(plan.orders.len(), Partial::default());

        // Where the gluons leave lanes over, those repeat the first, and so can serve further electroweak currents.
        // Where the gluons need more lanes than there are, they take turns.
        let partials = &mut partials[..];
        let mut full = zero;
        let width = R::LANES.min(plan.lanes);
        for first_lane in (0..plan.lanes).step_by(R::LANES) {
            currents.compute(zero, plan, first_lane);
            for together in electroweak.list.chunks(R::LANES >> width.ilog2()) {
                let batch = CurrentBatch::new(zero, together, width, plan.lines.max(1));
                for flows in plan.helicities {
                    for (partial, terms) in partials.iter_mut().zip(*flows) {
                        let [amplitude, leading] = batch.contract(zero, &currents, terms);
                        partial.amplitude = Stored::of(amplitude);
                        partial.squares = leading.overlap_plus(leading, zero.load(partial.squares)).store();
                    }
                    full = full + colour_sum(zero, plan.colour, &partials[..plan.basis]);
                }
            }
        }

        // g²/2 = 2π for each parton past two, as tr(T^a T^b) = δ^ab.
        *norm = partons[2..].iter().fold(average(partons), |norm, _| norm * std::f64::consts::TAU);
        *norm * total::<R>(full.store())
    }
}

/// One over the spins and colours of the incoming partons.
#[inline(always)]
pub(super) fn average<R>(partons: &[Parton<R>]) -> f64 {
    let incoming = partons.iter().filter(|parton| parton.incoming);
    incoming.map(|parton| if parton.is_gluon() { 1.0 / 16.0 } else { 1.0 / 6.0 }).product()
}

/// A SIMD batch of electroweak currents.
struct CurrentBatch<V> {
    current: Vector<V>,
    couplings: [[Complex<V>; 2]; MAX_PARTONS / 2],
}

impl<V: Lanes> CurrentBatch<V> {
    /// Each current gets `width` lanes. Lanes that are left over couple to nothing.
    #[inline(always)]
    fn new(zero: V, electroweak: &[ElectroweakCurrent<V::Real>], width: usize, lines: usize) -> Self {
        let nothing = Complex { re: zero, im: zero };
        let lanes = |n: usize| u8::MAX >> (8 - width) << (n * width);
        let mut current = [nothing; 4];
        let mut couplings = [[nothing; 2]; _];
        for (n, term) in electroweak.iter().enumerate() {
            add_in_lanes(&mut current, mask(zero, lanes(n)), &term.current);
        }
        for (line, pair) in couplings.iter_mut().enumerate().take(lines) {
            let mut sum = [nothing; 2];
            for (n, term) in electroweak.iter().enumerate() {
                add_in_lanes(&mut sum, mask(zero, lanes(n)), &term.couplings[line]);
            }
            *pair = sum;
        }
        Self { current, couplings }
    }

    /// A partial amplitude, and its leading-colour part.
    #[inline(always)]
    fn contract(&self, zero: V, currents: &Currents<V::Real>, terms: &[Term]) -> [Complex<V>; 2] {
        let [mut leading, mut rest] = [Complex { re: zero, im: zero }; 2];
        for term in terms {
            let coupling = self.couplings[usize::from(term.quark)][usize::from(term.right_handed)];
            let value = double_dot(&currents.vector(zero, term.slot), &self.current) * coupling;
            let factor = zero.fill(V::Real::of(term.factor));
            if term.leading {
                leading = value.scaled_plus(factor, leading);
            } else {
                rest = value.scaled_plus(factor, rest);
            }
        }
        [leading + rest, leading]
    }
}

/// `Σ_ij A_i* C_ij A_j`, from the lower triangle of C.
#[inline(always)]
pub(super) fn colour_sum<V: Lanes>(zero: V, mut matrix: &[f64], partials: &[Partial<V::Real>]) -> V {
    let mut sum = zero;
    for (i, partial) in partials.iter().enumerate() {
        let (row, rest) = matrix.split_at(i + 1);
        let mut product = Complex { re: zero, im: zero };
        for (&entry, other) in row.iter().zip(partials) {
            product = other.amplitude.load(zero).scaled_plus(zero.fill(V::Real::of(entry)), product);
        }
        sum = partial.amplitude.load(zero).overlap_plus(product, sum);
        matrix = rest;
    }
    sum
}
