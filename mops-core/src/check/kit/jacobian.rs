//! The Jacobian `G` of the recoil, against the determinant of the map's numerical derivatives.
//!
//! Take the partons that go out, and with hadron beams the colourless system as one more particle. Their phase space is
//! `Π d³p/(16π³ E)`, where with hadron beams the last one's transverse momentum balances the others', and the beam
//! fractions take up energy and longitudinal momentum. A branching multiplies that by `G s dx dy dφ/(32π³ z²)`. So
//!
//! ```text
//! |∂(momenta after)/∂(momenta before, x, y, φ)| × Π E(before)/Π E(after) = G s/(2z²)
//! ```

use super::strategies::{self, Choice};
use super::{Parts, State, agree};
use crate::kinematics::Momentum;
use crate::state::{Colourless, System};

const TOLERANCE: f64 = 1e-4;

/// The relative step of the central differences.
const STEP: f64 = 1e-6;

pub(super) fn check(parts: Parts, state: &State, choice: Choice) -> Result<(), String> {
    let State { recoil, system: before, tables, .. } = state;
    let hadronic = tables.hadronic;
    let brancher = state.brancher(choice);
    let flavour = *choice.flavour.get(brancher.flavours(&before.partons, choice.flavours));
    let (point, branching) = choice.at(brancher, *recoil, before);
    let after = |coordinates: &[f64]| {
        let (momenta, &[x, y, phi]) = coordinates.split_last_chunk().unwrap_or((&[], &[0.0; 3]));
        let moved = with_components(before, momenta, hadronic);
        let [i, k] = brancher.momenta(&moved.partons);
        let point = strategies::point(brancher.antenna.antenna_type(), i.invariant(k), x, y)
            .with_masses(brancher.masses(&moved.partons));
        components(&(parts.map)(&brancher.branch(*recoil, &moved, point, phi, flavour), &moved), hadronic)
    };
    let at = [components(before, hadronic), vec![point.x, point.y, choice.phi]].concat();
    let softest = particles(before, hadronic).iter().map(|p| p.energy()).fold(f64::INFINITY, f64::min);
    let derivatives = |n: usize| {
        let step = STEP
            * if n + 3 < at.len() {
                softest
            } else if n + 1 < at.len() {
                at[n]
            } else {
                1.0
            };
        let [above, below] = [step, -step].map(|step| {
            let mut moved = at.clone();
            moved[n] += step;
            after(&moved)
        });
        above.iter().zip(below).map(|(above, below)| (above - below) / (2.0 * step)).collect()
    };
    let determinant = absolute_determinant((0..at.len()).map(derivatives).collect());

    let energies = |system: &System| particles(system, hadronic).iter().map(|p| p.energy()).product::<f64>();
    let volume = determinant * energies(before) / energies(&(parts.map)(&branching, before));
    agree(
        format_args!("the Jacobian of {} at x = {}, y = {}", brancher.antenna.name(), point.x, point.y),
        (parts.jacobian)(&branching),
        volume * 2.0 * point.z * point.z / point.s,
        TOLERANCE,
    )
}

/// The outgoing partons, and then the colourless system of a hadron collision, if it has one.
fn particles(system: &System, hadronic: bool) -> Vec<Momentum> {
    let colourless = (hadronic && !system.colourless.is_empty()).then(|| system.colourless.total());
    system.outgoing().map(|parton| parton.p).chain(colourless).collect()
}

/// The independent components of the [`particles`].
fn components(system: &System, hadronic: bool) -> Vec<f64> {
    let mut components: Vec<f64> = particles(system, hadronic).iter().flat_map(|p| p.0[1..].to_vec()).collect();
    if hadronic {
        let last = components.len() - 3;
        components.drain(last..last + 2);
    }
    components
}

/// The inverse of [`components`]: `system` with these in place of its own, and one colourless momentum.
fn with_components(system: &System, components: &[f64], hadronic: bool) -> System {
    let mut vectors = components.as_chunks::<3>().0.to_vec();
    if let Some(&pz) = components.last().filter(|_| hadronic) {
        let [px, py] = [0, 1].map(|axis| -vectors.iter().map(|vector| vector[axis]).sum::<f64>());
        vectors.push([px, py, pz]);
    }
    let on_shell = |mass_squared: f64, [px, py, pz]: [f64; 3]| {
        Momentum([(mass_squared + px * px + py * py + pz * pz).sqrt(), px, py, pz])
    };
    let mut moved = system.clone();
    let mut vectors = vectors.into_iter();
    for (parton, vector) in moved.partons.iter_mut().filter(|parton| !parton.incoming).zip(&mut vectors) {
        parton.p = on_shell(parton.mass * parton.mass, vector);
    }
    let partons: Momentum = moved.outgoing().map(|parton| parton.p).sum();
    let colourless = if hadronic {
        vectors.next().map(|vector| on_shell(system.colourless.mass_squared(), vector))
    } else {
        Some(partons * -1.0)
    };
    let [forward, backward] = (partons + colourless.unwrap_or_default()).light_cone_parts();
    for parton in moved.partons.iter_mut().filter(|parton| parton.incoming) {
        parton.p = if parton.p.0[3] > 0.0 { forward } else { backward };
    }
    System { colourless: Colourless::new(system.colourless.species, colourless.as_slice()), ..moved }
}

/// By Gaussian elimination, with the largest element of each column as its pivot.
fn absolute_determinant(mut rows: Vec<Vec<f64>>) -> f64 {
    let mut determinant = 1.0;
    for column in 0..rows.len() {
        rows.sort_by(|a, b| a[column].abs().total_cmp(&b[column].abs()));
        let Some(pivot) = rows.pop() else { break };
        determinant *= pivot[column].abs();
        for row in &mut rows {
            let multiple = row[column] / pivot[column];
            row.iter_mut().zip(&pivot).for_each(|(element, other)| *element -= multiple * other);
        }
    }
    determinant
}
