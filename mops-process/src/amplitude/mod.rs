//! Derives the plan for the amplitude of a flavour pattern.
//!
//! `currents` runs the Berends–Giele recursion on symbols, and `schedule` turns the currents that are needed into steps.
//! This module sorts the complete currents into the partial amplitudes of the colour decomposition, for which `colour`
//! supplies the colour matrix.

pub(crate) mod colour;
mod currents;
mod pattern;
mod schedule;

use indexmap::IndexSet;

use self::colour::{Links, N};
use self::currents::{CompleteCurrent, LANE_GLUONS, Node, Recursion};
pub(crate) use self::pattern::{ColourlessVertex, FlavourPattern};
use self::pattern::{Legs, has};
use self::schedule::Schedule;
use crate::tables::{Plan, Term, leak, narrow};

/// The complete currents of one helicity configuration.
struct HelicityAmplitude {
    /// The fermions that are right-handed, and the gluons that have their second polarisation.
    helicities: Legs,
    currents: Vec<CompleteCurrent>,
}

/// The plan for the amplitude of a pattern that has a diagram.
pub(crate) fn plan(pattern: &FlavourPattern) -> Plan {
    let mut recursion = Recursion::new(pattern);
    let mut amplitudes: Vec<_> = independent_helicities(pattern)
        .map(|helicities| HelicityAmplitude { helicities, currents: recursion.complete_currents(helicities) })
        .filter(|amplitude| !amplitude.currents.is_empty())
        .collect();
    let mut plan = assemble(pattern, &recursion.nodes, &amplitudes);

    // On one quark line each flow is the first with its gluons relabelled, so a plan of the first flow alone gives an
    // upper limit for any. With fewer than three gluons that saves little.
    if plan.lines == 1 && pattern.gluons >= 3 {
        let first_flow = amplitudes[0].currents[0].closed.links.clone();
        for amplitude in &mut amplitudes {
            amplitude.currents.retain(|current| current.closed.links == first_flow);
        }
        let colour = leak([colour::largest_row_sum(plan.colour, plan.basis)]);
        let limit = Plan { colour, ..assemble(pattern, &recursion.nodes, &amplitudes) };
        plan.limit = Some(Box::leak(Box::new(limit)));
    }
    plan
}

/// The helicity configurations that need steps of their own. Parity gives those with the first leg flipped, and the
/// lanes those with any of the first gluons flipped.
fn independent_helicities(pattern: &FlavourPattern) -> impl Iterator<Item = Legs> {
    let by_parity = 1;
    let by_lanes = ((1 << LANE_GLUONS) - 1) << (2 * pattern.lines());
    (0..=pattern.all_legs()).filter(move |helicities| helicities & (by_parity | by_lanes) == 0)
}

/// The plan that computes some helicity amplitudes, and no currents that they do not need.
fn assemble(pattern: &FlavourPattern, nodes: &IndexSet<Node>, amplitudes: &[HelicityAmplitude]) -> Plan {
    let lines = pattern.lines();
    let currents = || amplitudes.iter().flat_map(|amplitude| &amplitude.currents);

    // Of a ring of gluons and its mirror image, only one enters the colour sum. The other comes after the basis.
    let distinct: IndexSet<&Links> = currents().map(|current| &current.closed.links).collect();
    let (mirrors, basis): (Vec<Links>, Vec<Links>) =
        distinct.into_iter().cloned().partition(|links| lines == 0 && colour::reversed(links) < *links);
    let flows = || basis.iter().chain(&mirrors);

    // The two halves of the lanes differ in one gluon. What does not depend on that gluon comes first, to be computed once.
    let mut schedule = Schedule::new(nodes, pattern.legs());
    let last_lane_gluon = 2 * lines + LANE_GLUONS - 1;
    schedule.add_independent_of(last_lane_gluon, currents().map(|current| current.node));
    let shared = schedule.slot_counts;
    let helicities = leak(
        amplitudes.iter().map(|amplitude| leak(flows().map(|flow| partial_amplitude(amplitude, flow, &mut schedule)))),
    );

    let gluons: Vec<usize> = (2 * lines..pattern.legs()).collect();
    Plan {
        lines,
        lanes: 1 << pattern.gluons.min(LANE_GLUONS),
        sums: leak(schedule.momentum_sums),
        steps: leak(schedule.steps),
        slots: schedule.slot_counts,
        shared,
        helicities,
        orders: leak(flows().map(|flow| leak(colour::order(flow, lines).map(narrow)))),
        basis: basis.len(),
        colour: leak(colour::matrix(&basis, !mirrors.is_empty(), &gluons)),
        limit: None,
        program: None,
    }
}

/// The terms of one flow in a helicity amplitude. It schedules their currents.
fn partial_amplitude(amplitude: &HelicityAmplitude, flow: &Links, schedule: &mut Schedule) -> &'static [Term] {
    leak(amplitude.currents.iter().filter(|current| current.closed.links == *flow).map(|current| {
        let antiquarks: Vec<usize> = current.closed.lines.values().copied().collect();
        Term {
            slot: schedule.slot(current.node),
            quark: narrow(current.quark),
            right_handed: has(amplitude.helicities, current.quark),
            leading: current.closed.u1_gluons == 0,
            factor: permutation_sign(&antiquarks) * (-1.0 / N).powi(current.closed.u1_gluons),
        }
    }))
}

/// 1 for an even permutation, and −1 for an odd one.
fn permutation_sign(permutation: &[usize]) -> f64 {
    let inversions = |(n, a): (usize, &usize)| permutation[..n].iter().filter(|&b| b > a).count();
    if permutation.iter().enumerate().map(inversions).sum::<usize>() % 2 == 0 { 1.0 } else { -1.0 }
}
