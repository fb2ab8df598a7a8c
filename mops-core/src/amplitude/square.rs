//! From the currents of a plan to the sum over helicities and colours.

// See `real`: nothing on lanes may be left out of line.
#![allow(clippy::inline_always)]

use super::algebra::{Complex, Stored, Vector, double_dot, load, store};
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
    /// For each flow: its partial amplitude, the leading-colour part of that, and the sum of that part's squares.
    partials: Vec<[Stored<R>; 3]>,
    /// `LC` of each flow.
    pub leading: Vec<f64>,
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
        partials.resize(plan.orders.len(), [Stored::default(); 3]);

        let (nothing, mut full) = (Complex { re: zero, im: zero }, zero);
        // With fewer than two gluons the later lanes repeat the first, and so can serve further sources.
        let shift = plan.gluons.min(LANES.ilog2() as usize);
        for together in sources.list.chunks(LANES >> shift) {
            let (current, couplings) = side_by_side(zero, together, shift, plan.lines.max(1));
            for terms in plan.helicities {
                for term in *terms {
                    let coupling = couplings[usize::from(term.quark)][usize::from(term.right_handed)];
                    let value = double_dot(&currents.vector(zero, term.slot), &current) * coupling;
                    let (factor, stored) = (zero.fill(R::of(term.factor)), &mut partials[usize::from(term.flow)]);
                    let [all, leading, sum] = load(zero, stored);
                    store(
                        [
                            value.scaled_plus(factor, all),
                            if term.leading { value.scaled_plus(factor, leading) } else { leading },
                            sum,
                        ],
                        stored,
                    );
                }
                full = full + colour_sum(zero, plan.colour, &partials[..plan.basis]);
                for stored in partials.iter_mut() {
                    let [_, leading, sum] = load(zero, stored);
                    store(
                        [nothing, nothing, Complex { re: leading.overlap_plus(leading, sum.re), im: sum.im }],
                        stored,
                    );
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
        leading.extend(partials.iter().map(|stored| total(stored[2].0.re)));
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
    let (mut current, mut couplings, absent) = ([nothing; 4], [[nothing; 2]; _], Source::default());
    let [a, b, c, d] = [0, 1, 2, 3].map(|lane| sources.get(lane >> shift).unwrap_or(&absent));
    for (n, component) in current.iter_mut().enumerate() {
        *component = gathered(zero, [a.current[n], b.current[n], c.current[n], d.current[n]]);
    }
    for (line, pair) in couplings.iter_mut().enumerate().take(lines) {
        for (n, coupling) in pair.iter_mut().enumerate() {
            *coupling = gathered(
                zero,
                [a.couplings[line][n], b.couplings[line][n], c.couplings[line][n], d.couplings[line][n]],
            );
        }
    }
    (current, couplings)
}

#[inline(always)]
fn gathered<V: Lanes>(zero: V, [a, b, c, d]: [Complex<V::Real>; LANES]) -> Complex<V> {
    Complex { re: zero.load([a.re, b.re, c.re, d.re]), im: zero.load([a.im, b.im, c.im, d.im]) }
}

/// `Σ_ij A_i* C_ij A_j`, from the lower triangle of C.
#[inline(always)]
fn colour_sum<V: Lanes>(zero: V, mut matrix: &[f64], partials: &[[Stored<V::Real>; 3]]) -> V {
    let mut sum = zero;
    for (i, partial) in partials.iter().enumerate() {
        let (row, rest) = matrix.split_at(i + 1);
        let mut product = Complex { re: zero, im: zero };
        for (&entry, other) in row.iter().zip(partials) {
            product = load(zero, other)[0].scaled_plus(zero.fill(V::Real::of(entry)), product);
        }
        sum = load(zero, partial)[0].overlap_plus(product, sum);
        matrix = rest;
    }
    sum
}
