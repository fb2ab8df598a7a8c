//! Showered events, in the form in which a Pythia 8 with default settings neither showers them again nor loses them.
//!
//! - Their `SCALUP` is [`SCALE`], under the cut-offs of Pythia's showers.
//! - No resonance stands above their partons, since Pythia would shower its decay from its mass. A top and its W do stand
//!   above their products, which mops has not showered.
//! - Their c and b quarks have masses. Pythia would otherwise take those from one neighbour, and drop the event if that fails.

use std::collections::BTreeSet;

use mops_core::setup::physics::THRESHOLDS;

use crate::analysis::is_top;
use crate::analysis::observables::{mass, sum};
use crate::formats::events::{DECAYED, Entry, INCOMING, OUTGOING, Record, RunInfo};

/// The `SCALUP` of a showered event, in GeV.
pub(super) const SCALE: f64 = 0.1;

fn is_outgoing_parton(entry: &Entry) -> bool {
    entry.status == OUTGOING && entry.tags != [0; 2]
}

/// Whether an entry is a parton that mops has showered, as those from the decay of a top are not.
fn is_showered(entry: &Entry, entries: &[Entry]) -> bool {
    is_outgoing_parton(entry) && (is_top(entry.id) || !entry.is_from_top(entries))
}

/// The event as it is written. Its quarks stay massless if the beams have too little energy for their masses, or if
/// the masses would move its jets out of the cuts.
pub(super) fn for_pythia(record: &Record, RunInfo { beams, cuts, .. }: &RunInfo) -> Record {
    let mass = |parton: &Entry| match parton.id.abs() {
        4 => THRESHOLDS[0],
        5 if parton.mass == 0.0 => THRESHOLDS[1],
        _ => parton.mass,
    };
    let massive = with_masses(&record.entries, mass).filter(|entries| {
        let mut partons = entries.iter().filter(|entry| entry.status == INCOMING && entry.tags != [0; 2]);
        partons.all(|parton| parton.momentum[0] < beams[usize::from(parton.momentum[3] < 0.0)].1)
            && cuts.accept_jets(entries.iter().filter(|entry| is_outgoing_parton(entry)).map(|parton| parton.momentum))
    });
    let mut entries = massive.unwrap_or_else(|| record.entries.clone());
    while let Some(resonance) = parton_resonances(&entries).next() {
        entries = without(&entries, resonance);
    }
    Record { entries, ..record.clone() }
}

/// Gives a written event massless partons again, but for tops and any b that had a mass in the run. Unless only some of
/// them came from a resonance, they get the momenta that the shower made.
pub(crate) fn restore_massless(record: &mut Record, run_info: &RunInfo) {
    let keeps_mass = |id: i32| is_top(id) || id.unsigned_abs() == 5 && run_info.has_massive_bottom;
    if let Some(entries) = with_masses(&record.entries, |parton| if keeps_mass(parton.id) { parton.mass } else { 0.0 })
    {
        record.entries = entries;
    }
}

/// The places of the bosons that decay to showered partons.
fn parton_resonances(entries: &[Entry]) -> impl Iterator<Item = usize> + use<> {
    let mothers = entries.iter().filter(|entry| is_showered(entry, entries)).map(|parton| parton.mothers.start);
    let is_resonance = |&mother: &usize| entries.get(mother).is_some_and(|entry| entry.status == DECAYED);
    mothers.filter(is_resonance).collect::<BTreeSet<_>>().into_iter()
}

/// The entries without one resonance. Its daughters get its mothers.
fn without(entries: &[Entry], resonance: usize) -> Vec<Entry> {
    let relinked = |entry: &Entry| Entry {
        mothers: match entry.mothers.start.cmp(&resonance) {
            std::cmp::Ordering::Less => entry.mothers.clone(),
            std::cmp::Ordering::Equal => entries[resonance].mothers.clone(),
            std::cmp::Ordering::Greater => entry.mothers.start - 1..entry.mothers.end - 1,
        },
        ..entry.clone()
    };
    entries[..resonance].iter().chain(&entries[resonance + 1..]).map(relinked).collect()
}

/// The event with these masses on its showered partons, or `None` if they do not fit or it has no c or b. Nothing but
/// partons moves, and the old masses undo it.
fn with_masses(given: &[Entry], mass: impl Fn(&Entry) -> f64) -> Option<Vec<Entry>> {
    let resonances = parton_resonances(given);
    let mut entries = given.to_vec();
    let has_incoming_partons = entries.iter().any(|entry| entry.status == INCOMING && entry.tags != [0; 2]);
    let mut partons: Vec<_> = entries.iter_mut().filter(|entry| is_showered(entry, given)).collect();
    if !partons.iter().any(|parton| matches!(parton.id.abs(), 4 | 5)) {
        return None;
    }
    for parton in &mut partons {
        parton.mass = mass(parton);
    }
    // The partons of each resonance keep their total momentum, and so do all others where none comes in.
    for resonance in resonances {
        let mut own: Vec<_> = partons.extract_if(.., |parton| parton.mothers.start == resonance).collect();
        shrink_in_rest_frame(&mut own)?;
    }
    if !has_incoming_partons {
        return (partons.is_empty() || shrink_in_rest_frame(&mut partons).is_some()).then_some(entries);
    }
    // Every three-momentum stays, and each beam gives half of the extra energy.
    let mut extra = 0.0;
    for parton in partons.iter_mut().filter(|parton| matches!(parton.id.abs(), 4 | 5)) {
        let energy = length(parton.momentum).hypot(parton.mass);
        extra += energy - std::mem::replace(&mut parton.momentum[0], energy);
    }
    for entry in entries.iter_mut().filter(|entry| entry.status == INCOMING) {
        let energy = entry.momentum[0] + extra / 2.0;
        entry.momentum = [energy, 0.0, 0.0, energy.copysign(entry.momentum[3])];
    }
    Some(entries)
}

/// Puts the partons on the shells of their `mass`, and keeps their total momentum: in its rest frame, all three-momenta
/// are multiplied by the factor k that solves `Σ √(k² p² + m²) = M`.
fn shrink_in_rest_frame(partons: &mut [&mut Entry]) -> Option<()> {
    let total = sum(partons.iter().map(|parton| parton.momentum));
    let total_mass = mass(total);
    let [energy, x, y, z] = total;
    if partons.iter().map(|parton| parton.mass).sum::<f64>() >= total_mass {
        return None;
    }
    let at_rest: Vec<_> =
        partons.iter().map(|parton| (boosted(parton.momentum, [energy, -x, -y, -z]), parton.mass)).collect();
    // Newton's method. The sum is convex in k, so from the massless solution the steps only fall.
    let mut k = total_mass / at_rest.iter().map(|&(p, _)| length(p)).sum::<f64>();
    for _ in 0..50 {
        let terms = at_rest.iter().map(|&(p, mass)| (length(p), (k * length(p)).hypot(mass)));
        let (sum, slope) =
            terms.fold((0.0, 0.0), |(sum, slope), (p, energy)| (sum + energy, slope + k * p * p / energy));
        k -= (sum - total_mass) / slope;
        if sum - total_mass < 1e-14 * total_mass {
            break;
        }
    }
    for (parton, (p, mass)) in partons.iter_mut().zip(at_rest) {
        parton.momentum = boosted([(k * length(p)).hypot(mass), k * p[1], k * p[2], k * p[3]], total);
    }
    k.is_finite().then_some(())
}

fn length([_, x, y, z]: [f64; 4]) -> f64 {
    (x * x + y * y + z * z).sqrt()
}

/// Boosts `p` from the rest frame of a system to the frame in which the system has the momentum `frame`.
fn boosted(p: [f64; 4], frame: [f64; 4]) -> [f64; 4] {
    let mass = mass(frame);
    let energy = (0..4).map(|mu| p[mu] * frame[mu]).sum::<f64>() / mass;
    let along = (p[0] + energy) / (frame[0] + mass);
    [energy, p[1] + along * frame[1], p[2] + along * frame[2], p[3] + along * frame[3]]
}
