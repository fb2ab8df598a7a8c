//! From the currents of a plan to the sum over helicities and colours.

// See `real`: nothing on lanes may be left out of line.
#![allow(clippy::inline_always)]

use super::algebra::{Complex, Stored, Vector, double_dot, mask, place};
use super::currents::Currents;
use super::source::{Source, Sources};
use crate::real::{LANES, LaneTask, Lanes, Real};
use crate::state::Parton;
use crate::tables::{MAX_PARTONS, Plan};

/// The memory of an evaluation, which is kept for the next.
#[derive(Default)]
pub(super) struct Scratch<R> {
    pub currents: Currents<R>,
    pub sources: Sources<R>,
    partials: Vec<Partial<R>>,
    /// `LC` of each flow.
    pub leading: Vec<f64>,
}

/// What is summed for one flow.
#[derive(Clone, Copy, Default)]
struct Partial<R> {
    amplitude: Stored<R>,
    /// Its leading-colour part.
    leading: Stored<R>,
    /// The squares of that part, over helicities.
    squares: [R; LANES],
}

/// One evaluation of `|M|²`.
pub(super) struct Square<'a, R> {
    pub plan: &'a Plan,
    pub partons: &'a [Parton<R>],
    /// The position of each leg.
    pub legs: &'a [u8],
    pub scratch: &'a mut Scratch<R>,
}

impl<R: Real> LaneTask<R> for Square<'_, R> {
    type Output = f64;

    #[inline(always)]
    fn run<V: Lanes<Real = R>>(self, zero: V) -> f64 {
        let Self { plan, partons, legs, scratch: Scratch { currents, sources, partials, leading } } = self;
        currents.compute(zero, plan, partons, legs);
        partials.clear();
        partials.resize(plan.orders.len(), Partial::default());

        let mut full = zero;
        // With fewer than two gluons the later lanes repeat the first, and so can serve further sources.
        let shift = plan.gluons.min(LANES.ilog2() as usize);
        for together in sources.list.chunks(LANES >> shift) {
            let (current, couplings) = side_by_side(zero, together, shift, plan.lines.max(1));
            for terms in plan.helicities {
                for term in *terms {
                    let coupling = couplings[usize::from(term.quark)][usize::from(term.right_handed)];
                    let value = double_dot(&currents.vector(zero, term.slot), &current) * coupling;
                    let (factor, partial) = (zero.fill(R::of(term.factor)), &mut partials[usize::from(term.flow)]);
                    partial.amplitude = Stored::of(value.scaled_plus(factor, partial.amplitude.load(zero)));
                    if term.leading {
                        partial.leading = Stored::of(value.scaled_plus(factor, partial.leading.load(zero)));
                    }
                }
                full = full + colour_sum(zero, plan.colour, &partials[..plan.basis]);
                for partial in partials.iter_mut() {
                    let leading = partial.leading.load(zero);
                    let squares = leading.overlap_plus(leading, zero.load(partial.squares)).store();
                    *partial = Partial { squares, ..Partial::default() };
                }
            }
        }

        // The average over incoming partons, and g²/2 = 2π for each parton past two, as tr(T^a T^b) = δ^ab.
        let mut norm = std::f64::consts::TAU.powi(-2);
        for parton in partons {
            norm *= std::f64::consts::TAU
                * if !parton.incoming {
                    1.0
                } else if parton.is_gluon() {
                    1.0 / 16.0
                } else {
                    1.0 / 6.0
                };
        }
        let total = |[a, b, c, d]: [R; LANES]| norm * ((a + b) + (c + d)).as_f64();
        leading.clear();
        leading.extend(partials.iter().map(|partial| total(partial.squares)));
        total(full.store())
    }
}

/// The currents and the couplings of some sources, each in `2^shift` lanes. Lanes that are left over couple to nothing.
#[inline(always)]
fn side_by_side<V: Lanes>(
    zero: V,
    sources: &[Source<V::Real>],
    shift: usize,
    lines: usize,
) -> (Vector<V>, [[Complex<V>; 2]; MAX_PARTONS / 2]) {
    let nothing = Complex { re: zero, im: zero };
    let (mut current, mut couplings) = ([nothing; 4], [[nothing; 2]; _]);
    for (n, source) in sources.iter().enumerate() {
        let lanes = mask(zero, [0b1, 0b11, 0b1111][shift] << (n << shift));
        place(&mut current, lanes, &source.current);
        for (pair, own) in couplings.iter_mut().zip(&source.couplings).take(lines) {
            place(pair, lanes, own);
        }
    }
    (current, couplings)
}

/// `Σ_ij A_i* C_ij A_j`, from the lower triangle of C.
#[inline(always)]
fn colour_sum<V: Lanes>(zero: V, mut matrix: &[f64], partials: &[Partial<V::Real>]) -> V {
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
