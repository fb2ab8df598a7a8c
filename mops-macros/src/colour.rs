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

/// The SU(N) colour sum of one flow times the conjugate of another.
///
/// By the Fierz identity each gluon counts as a U(N) one, plus −1/N times the same flows without it.
pub(crate) fn product(left: &Links, right: &Links, gluons: &[usize]) -> f64 {
    match gluons {
        [] => N.powi(loops(left, right)),
        [gluon, rest @ ..] => {
            // The last gluon of a ring leaves the trace of the identity.
            let traces: f64 = [left, right].iter().map(|links| if links[gluon] == *gluon { N } else { 1.0 }).product();
            product(left, right, rest) - traces * product(&without(left, *gluon), &without(right, *gluon), rest) / N
        }
    }
}

pub(crate) fn reversed(links: &Links) -> Links {
    links.iter().map(|(&from, &to)| (to, from)).collect()
}

fn without(links: &Links, gluon: usize) -> Links {
    let bypass = |to| if to == gluon { links[&gluon] } else { to };
    links.iter().filter(|&(&from, _)| from != gluon).map(|(&from, &to)| (from, bypass(to))).collect()
}

/// The closed loops made by going forwards along `left` and backwards along `right` in turn.
fn loops(left: &Links, right: &Links) -> i32 {
    let backwards = reversed(right);
    let mut open = left.clone();
    let mut count = 0;
    while let Some((_, mut to)) = open.pop_first() {
        while let Some(next) = open.remove(&backwards[&to]) {
            to = next;
        }
        count += 1;
    }
    count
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
