//! Colour algebra in the basis of chains `(T^a … T^b)_ij`, with generators normalised to `tr(T^a T^b) = δ^ab`.

use std::collections::BTreeMap;

/// The number of colours.
pub(crate) const N: f64 = 3.0;

/// For each leg that carries a colour, the leg that carries the matching anticolour.
pub(crate) type Links = BTreeMap<usize, usize>;

/// The chains of a complete flow, each from one of the first `lines` legs (the quarks) to an antiquark, or its ring.
pub(crate) fn chains(links: &Links, lines: usize) -> Vec<Vec<usize>> {
    let chain = |start| {
        std::iter::successors(Some(start), |leg| links.get(leg).copied().filter(|&next| next != start)).collect()
    };
    (0..lines.max(1)).map(chain).collect()
}

pub(crate) fn reversed(links: &Links) -> Links {
    links.iter().map(|(&from, &to)| (to, from)).collect()
}

/// Links as a plain array, since a user's crate runs this millions of times without optimisation.
type Dense = [usize; 8];
const ABSENT: usize = usize::MAX;

fn dense(links: &Links) -> Dense {
    std::array::from_fn(|leg| links.get(&leg).copied().unwrap_or(ABSENT))
}

/// The SU(N) colour sum of one flow times the conjugate of another.
pub(crate) fn product(left: &Links, right: &Links, gluons: &[usize]) -> f64 {
    fierz(dense(left), dense(&reversed(right)), gluons)
}

/// By the Fierz identity each gluon counts as a U(N) one, plus −1/N times the same flows without it.
fn fierz(forwards: Dense, backwards: Dense, gluons: &[usize]) -> f64 {
    let [gluon, rest @ ..] = gluons else { return loops(forwards, backwards) };
    let ((left, left_trace), (right, right_trace)) = (without(forwards, *gluon), without(backwards, *gluon));
    fierz(forwards, backwards, rest) - left_trace * right_trace * fierz(left, right, rest) / N
}

/// The last gluon of a ring leaves the trace of the identity, which is returned too.
fn without(mut links: Dense, gluon: usize) -> (Dense, f64) {
    let next = std::mem::replace(&mut links[gluon], ABSENT);
    if let Some(link) = links.iter_mut().find(|to| **to == gluon) {
        *link = next;
    }
    (links, if next == gluon { N } else { 1.0 })
}

/// N for each closed loop made by going along the two in turn.
fn loops(mut forwards: Dense, backwards: Dense) -> f64 {
    let mut factor = 1.0;
    while let Some(mut leg) = forwards.iter().position(|&to| to != ABSENT) {
        while forwards[leg] != ABSENT {
            leg = backwards[std::mem::replace(&mut forwards[leg], ABSENT)];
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
        let (forward, reversed) = (Links::from([(0, 2), (2, 3), (3, 1)]), Links::from([(0, 3), (3, 2), (2, 1)]));
        // 16/3 and −2/3 for tr(T^a T^b) = δ/2, so four times that here.
        assert!((product(&forward, &forward, &[2, 3]) - 64.0 / 3.0).abs() < 1e-12);
        assert!((product(&forward, &reversed, &[2, 3]) + 8.0 / 3.0).abs() < 1e-12);
    }
}
