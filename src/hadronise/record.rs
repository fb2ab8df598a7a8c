//! Pythia's event record, as the driver writes it, in the order that `HepMC` files need.

use crate::formats::events::Entry;

/// The numbers that the driver writes for each particle.
pub(super) const WIDTH: usize = 15;

/// A particle, with the vertices at which it begins and ends. They count from 0.
struct Line {
    entry: Entry,
    origin: Option<usize>,
    end: Option<usize>,
}

#[allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "the driver writes its integers as doubles")]
fn line(
    &[id, status, origin, end, colour, anticolour, px, py, pz, energy, mass, x, y, z, time]: &[f64; WIDTH],
) -> Line {
    let entry = Entry {
        id: id as i32,
        status: status as i32,
        tags: [colour as u32, anticolour as u32],
        momentum: [energy, px, py, pz],
        mass,
        position: [time, x, y, z],
        ..Entry::default()
    };
    Line { entry, origin: (origin as usize).checked_sub(1), end: (end as usize).checked_sub(1) }
}

/// The particles of an event, with their `HepMC` statuses. The beams come first, mothers come before their daughters,
/// and those that end at one vertex are neighbours. `None` if there is no such order.
pub(super) fn entries(numbers: &[[f64; WIDTH]]) -> Option<Vec<Entry>> {
    let lines: Vec<Line> = numbers.iter().map(line).collect();
    // The particles that end at each vertex, and those that begin there. Every vertex has a particle that ends at it.
    let mut incoming = vec![Vec::new(); lines.len()];
    let mut outgoing = incoming.clone();
    for (n, Line { origin, end, .. }) in lines.iter().enumerate() {
        for (vertex, lists) in [(end, &mut incoming), (origin, &mut outgoing)] {
            if let Some(vertex) = *vertex {
                lists.get_mut(vertex)?.push(n);
            }
        }
    }

    // Kahn's algorithm: a vertex has its turn once all its incoming particles have been made.
    let mut unmade: Vec<usize> = incoming.iter().map(Vec::len).collect();
    let mut made: Vec<usize> = (0..lines.len()).filter(|&n| lines[n].origin.is_none()).collect();
    let mut order = Vec::new();
    let mut mothers = vec![0..0; lines.len()];
    let mut next = 0;
    while let Some(&particle) = made.get(next) {
        next += 1;
        let Some(vertex) = lines[particle].end else { continue };
        unmade[vertex] -= 1;
        if unmade[vertex] == 0 {
            mothers[vertex] = order.len()..order.len() + incoming[vertex].len();
            order.extend(&incoming[vertex]);
            made.extend(&outgoing[vertex]);
        }
    }
    order.extend((0..lines.len()).filter(|&n| lines[n].end.is_none()));
    let entry = |n: usize| Entry {
        mothers: lines[n].origin.map_or(0..0, |vertex| mothers[vertex].clone()),
        ..lines[n].entry.clone()
    };
    (made.len() == lines.len()).then(|| order.into_iter().map(entry).collect())
}
