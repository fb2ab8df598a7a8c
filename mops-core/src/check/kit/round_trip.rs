//! Branch, then cluster: the same state and scale come back.

use super::strategies::{Choice, history};
use super::{Parts, State, agree};
use crate::antenna::evolution::{self, EvolutionVariable};
use crate::antenna::recoil::Recoil;
use crate::history::History;
use crate::kinematics::Momentum;
use crate::state::{Parton, System};
use crate::tables::Kind;

const TOLERANCE: f64 = 1e-6;

/// Whether two systems have the same particles, with the same colour neighbours.
fn same(a: &System, b: &System) -> bool {
    let close = |a: Momentum, b: Momentum| (a - b).0.iter().all(|gap| gap.abs() < TOLERANCE * (1.0 + a.energy().abs()));
    let equal = |a: &Parton, b: &Parton| a.flavour() == b.flavour() && close(a.p, b.p);
    let has =
        |ends: [usize; 2]| b.antennae().any(|other| (0..2).all(|n| equal(&a.partons[ends[n]], &b.partons[other[n]])));
    a.antennae().count() == b.antennae().count()
        && a.antennae().all(has)
        && a.colourless.momenta().iter().zip(b.colourless.momenta()).all(|(&a, &b)| close(a, b))
}

pub(super) fn check<E: EvolutionVariable>(parts: Parts, state: &State, choice: Choice) -> Result<(), String> {
    let context = state.context::<E>(|physics| physics);
    let system = &state.system;
    let brancher = state.brancher(choice);
    let (point, branching) = choice.at(brancher, state.recoil, system);
    let after = format!("after {} at x = {}, y = {}", brancher.antenna.name(), point.x, point.y);
    let child = history(&context, &(parts.map)(&branching, system))?;
    let mut back: Vec<_> = child.clusterings().filter(|edge| same(&edge.parent.state.system, system)).collect();
    // Both antennae of a ring of two gluons turn either into quarks in the same state. But under global recoil an
    // outgoing gluon has the direction of one of its quarks, which is another one in each antenna.
    let is_twin = match brancher.antenna.kind() {
        Kind::GluonFromQuark => true,
        Kind::Splitting => state.recoil == Recoil::Local,
        _ => false,
    };
    let expected = 1 + usize::from(system.partons.len() == 2 && is_twin);
    if back.len() != expected {
        return Err(format!("{after}, {} clusterings lead back, and {expected} should", back.len()));
    }
    let t = evolution::scale::<E, f64>(brancher.antenna, point);
    back.sort_by(|a, b| (a.t - t).abs().total_cmp(&(b.t - t).abs()));
    let suppression = if state.thresholds { branching.mass_suppression() } else { 1.0 };
    let kernel = suppression * (parts.kernel)(brancher.antenna, context.physics.shower.colour, point)
        / (parts.jacobian)(&branching);
    agree(format_args!("{after}, the scale"), back[0].t, t, TOLERANCE)?;
    agree(format_args!("{after}, the kernel"), back[0].kernel, kernel, TOLERANCE)?;
    agree(format_args!("{after}, the parent's M"), back[0].parent.me2(), history(&context, system)?.me2(), TOLERANCE)
}
