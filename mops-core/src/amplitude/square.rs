//! From the currents of a plan to the sum over helicities and colours.

// See `real`: nothing on lanes may be left out of line.
#![allow(clippy::inline_always)]

use arrayvec::ArrayVec;

use super::algebra::{Complex, double_dot, spread};
use super::currents::Currents;
use super::source::Source;
use super::{MAX_FLOWS, Squared};
use crate::real::{LANES, LaneTask, Lanes, Real};
use crate::state::Parton;
use crate::tables::Plan;

/// One evaluation of a matrix element.
pub(super) struct Square<'a, R> {
    pub plan: &'a Plan,
    pub legs: &'a [Parton<R>],
    pub sources: &'a [Source<R>],
    pub currents: &'a mut Currents<R>,
}

/// The partial amplitude of one flow.
#[derive(Clone, Copy)]
struct Partial<V> {
    full: Complex<V>,
    leading: Complex<V>,
}

impl<R: Real> LaneTask<R> for Square<'_, R> {
    type Output = Squared;

    #[inline(always)]
    fn run<V: Lanes<Real = R>>(self, zero: V) -> Squared {
        let Self { plan, legs, sources, currents } = self;
        currents.compute(zero, plan, legs);

        let nothing = Complex { re: zero, im: zero };
        let mut partials: ArrayVec<_, MAX_FLOWS> = ArrayVec::new();
        let mut leading: ArrayVec<_, MAX_FLOWS> = ArrayVec::new();
        for _ in plan.orders {
            partials.push(Partial { full: nothing, leading: nothing });
            leading.push(zero);
        }
        let mut full = zero;
        for source in sources {
            let current = spread(zero, &source.current);
            for terms in plan.helicities {
                for term in *terms {
                    let [coupling] =
                        spread(zero, &[source.couplings[usize::from(term.quark)][usize::from(term.right_handed)]]);
                    let value = double_dot(&currents.vector(zero, term.slot), &current) * coupling;
                    let (factor, partial) = (zero.fill(R::of(term.factor)), &mut partials[usize::from(term.flow)]);
                    partial.full = value.scaled_plus(factor, partial.full);
                    if term.leading {
                        partial.leading = value.scaled_plus(factor, partial.leading);
                    }
                }
                full = full + colour_sum(zero, plan.colour, &partials[..plan.basis]);
                for (partial, sum) in partials.iter_mut().zip(&mut leading) {
                    *sum = partial.leading.overlap_plus(partial.leading, *sum);
                    *partial = Partial { full: nothing, leading: nothing };
                }
            }
        }

        // With fewer than two gluons the later lanes repeat the first.
        let used = LANES.min(1 << plan.gluons);
        // The average over incoming partons, and g²/2 = 2π for each parton past two, as tr(T^a T^b) = δ^ab.
        let states: f64 =
            legs.iter().filter(|leg| leg.incoming).map(|leg| if leg.is_gluon() { 16.0 } else { 6.0 }).product();
        let norm = (2..legs.len()).fold(states.recip(), |norm, _| norm * std::f64::consts::TAU);
        let total = |lanes: [R; LANES]| norm * lanes[..used].iter().map(|lane| lane.as_f64()).sum::<f64>();
        let mut squared = Squared { full: total(full.store()), leading: ArrayVec::new() };
        for sum in leading {
            squared.leading.push(total(sum.store()));
        }
        squared
    }
}

/// `Σ_ij A_i* C_ij A_j`, from the lower triangle of C.
#[inline(always)]
fn colour_sum<V: Lanes>(zero: V, mut matrix: &[f64], partials: &[Partial<V>]) -> V {
    let mut sum = zero;
    for (i, partial) in partials.iter().enumerate() {
        let (row, rest) = matrix.split_at(i + 1);
        let mut product = Complex { re: zero, im: zero };
        for (&entry, other) in row.iter().zip(partials) {
            product = other.full.scaled_plus(zero.fill(V::Real::of(entry)), product);
        }
        sum = partial.full.overlap_plus(product, sum);
        matrix = rest;
    }
    sum
}
