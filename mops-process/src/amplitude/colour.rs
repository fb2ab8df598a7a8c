//! The colour decomposition: an amplitude is a sum over flows of a colour factor times a partial amplitude.
//!
//! The colour factor of a flow is a product of chains `(T^a … T^b)_ij`, or a trace for a ring of gluons, with generators
//! normalised to `tr(T^a T^b) = δ^ab`. Sums over colours follow from the Fierz identity
//! `T^a_ij T^a_kl = δ_il δ_kj − δ_ij δ_kl / N`, whose two terms are a U(N) gluon and a U(1) gluon. For flows and U(1)
//! gluons see Maltoni, Paul, Stelzer and Willenbrock, arXiv:hep-ph/0209271.

use std::collections::BTreeMap;

use crate::tables::MAX_PARTONS;

/// The number of colours.
pub(crate) const N: f64 = 3.0;

/// A flow or a part of one: for each leg that carries a colour, the leg that carries the matching anticolour.
pub(crate) type Links = BTreeMap<usize, usize>;

/// The legs of a flow in colour order: the chain of each of the first `lines` legs, which are the quarks, or the ring.
pub(crate) fn order(links: &Links, lines: usize) -> impl Iterator<Item = usize> {
    (0..lines.max(1)).flat_map(move |start| {
        std::iter::successors(Some(start), move |leg| links.get(leg).copied().filter(|&next| next != start))
    })
}

/// The mirror image of a flow, in which every colour line runs the other way.
pub(crate) fn reversed(links: &Links) -> Links {
    links.iter().map(|(&from, &to)| (to, from)).collect()
}

/// The colour matrix of some flows: its lower triangle by rows, with the entries off the diagonal doubled.
///
/// With `with_mirrors`, each flow is a ring of n gluons that also stands for its mirror image, whose partial amplitude
/// is (−1)^n times its own.
pub(crate) fn matrix(flows: &[Links], with_mirrors: bool, gluons: &[usize]) -> Vec<f64> {
    let mirror_sign = if gluons.len().is_multiple_of(2) { 1.0 } else { -1.0 };
    let entry = |i: usize, j: usize| {
        let with = |other: &Links| product(&flows[i], other, gluons);
        let sum = if with_mirrors {
            2.0 * (with(&flows[j]) + mirror_sign * with(&reversed(&flows[j])))
        } else {
            with(&flows[j])
        };
        if i == j { sum } else { 2.0 * sum }
    };
    (0..flows.len()).flat_map(|i| (0..=i).map(move |j| entry(i, j))).collect()
}

/// The largest sum of absolute values in a row of a [`matrix`]. By Gershgorin's theorem no eigenvalue exceeds it.
pub(crate) fn largest_row_sum(matrix: &[f64], rows: usize) -> f64 {
    let size = |i: usize, j: usize| matrix[i * (i + 1) / 2 + j].abs() / if i == j { 1.0 } else { 2.0 };
    let row_sum = |i: usize| (0..rows).map(|j| size(i.max(j), i.min(j))).sum();
    (0..rows).map(row_sum).fold(0.0, f64::max)
}

/// [`Links`] as a plain array, since the build of a user's crate runs the sums millions of times without optimisation.
type DenseLinks = [Option<usize>; MAX_PARTONS];

fn dense(links: &Links) -> DenseLinks {
    std::array::from_fn(|leg| links.get(&leg).copied())
}

/// The SU(N) colour sum of one flow times the conjugate of another.
fn product(left: &Links, right: &Links, gluons: &[usize]) -> f64 {
    fierz(dense(left), dense(&reversed(right)), gluons)
}

/// By the Fierz identity each of `gluons` counts as a U(N) gluon, plus −1/N times the same flows without it.
fn fierz(forwards: DenseLinks, backwards: DenseLinks, gluons: &[usize]) -> f64 {
    let [gluon, rest @ ..] = gluons else { return loops(forwards, backwards) };
    let (left, left_trace) = without(forwards, *gluon);
    let (right, right_trace) = without(backwards, *gluon);
    fierz(forwards, backwards, rest) - left_trace * right_trace * fierz(left, right, rest) / N
}

/// A flow without one of its gluons, and a factor: the last gluon of a ring leaves the trace of the identity.
fn without(mut links: DenseLinks, gluon: usize) -> (DenseLinks, f64) {
    let next = links[gluon].take();
    if let Some(link) = links.iter_mut().find(|link| matches!(**link, Some(to) if to == gluon)) {
        *link = next;
    }
    (links, if next == Some(gluon) { N } else { 1.0 })
}

/// The U(N) colour sum: a factor N for each closed loop made by following the two sets of links in turn.
fn loops(mut forwards: DenseLinks, backwards: DenseLinks) -> f64 {
    let mut factor = 1.0;
    while let Some(mut leg) = forwards.iter().position(Option::is_some) {
        while let Some(to) = forwards[leg].take()
            && let Some(back) = backwards[to]
        {
            leg = back;
        }
        factor *= N;
    }
    factor
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_gluons_on_a_quark_line_have_the_textbook_colour_sums() {
        let forward = Links::from([(0, 2), (2, 3), (3, 1)]);
        let swapped = Links::from([(0, 3), (3, 2), (2, 1)]);
        // 16/3 and −2/3 for tr(T^a T^b) = δ/2, so four times that here.
        assert!((product(&forward, &forward, &[2, 3]) - 64.0 / 3.0).abs() < 1e-12);
        assert!((product(&forward, &swapped, &[2, 3]) + 8.0 / 3.0).abs() < 1e-12);
    }
}
