//! Gives the leptons of a finished event their flavours and masses, and a τ its helicity.

use crate::amplitude::Amplitudes;
use crate::kinematics::Momentum;
use crate::numeric::random::Random;
use crate::setup::context::Context;
use crate::state::event::Event;
use crate::state::leptons::{self, LeptonicDecay, TAU};
use crate::state::warnings::Warning;
use crate::state::{State, System};
use crate::tables::TOP;

/// Finishes the leptons of an event that has the massless ones of the spec.
///
/// `corrected` is the last state on the way to the event that follows its matrix element, and so has set the leptons'
/// angles. `generation` is that of an input event; without one, it is drawn from those of the run.
pub(crate) fn finish<E>(
    context: &Context<E>,
    corrected: &System,
    generation: Option<i32>,
    random: &mut Random,
    event: &mut Event,
) {
    if context.tables.general.is_some() {
        return give_masses_in_pairs(event);
    }
    let Some(decay) = LeptonicDecay::of(context.tables) else { return };
    let generation = generation.or_else(|| random.pick(context.physics.leptons.generations().map(|one| (1.0, one))));
    let mut shift = generation.map_or(0, |generation| generation - decay.generation());
    for resonance in &event.resonances {
        let Some(Ok(mut pair)) = resonance.leptons.map(|positions| event.colourless.get_disjoint_mut(positions)) else {
            continue;
        };
        // Only the first decay takes the run's flavours.
        let shift = std::mem::take(&mut shift);
        let ids = pair.each_ref().map(|lepton| leptons::shifted(lepton.id, shift));
        let masses = ids.map(leptons::mass);
        let massive = leptons::with_masses(pair.each_ref().map(|lepton| Momentum(lepton.momentum)), masses);
        if massive.is_none() {
            event.warnings.count(Warning::MasslessLeptons);
        }
        let has_tau = ids.iter().any(|id| id.abs() == TAU);
        let helicities = has_tau.then(|| helicities(context, corrected, resonance.id, random)).flatten();
        for (n, lepton) in pair.iter_mut().enumerate() {
            lepton.id = ids[n];
            lepton.helicity = helicities.filter(|_| ids[n].abs() == TAU).map(|helicities| helicities[n]);
            if let Some(massive) = massive {
                lepton.momentum = massive[n].0;
                lepton.mass = masses[n];
            }
        }
    }
}

/// Gives the leptons of a general process their masses. Those of a resonance keep its momentum, and the others that of pairs
/// in their order. Only a τ from a W gets a helicity.
fn give_masses_in_pairs(event: &mut Event) {
    let bosons = event.resonances.iter().filter(|resonance| resonance.id.abs() != TOP.into());
    let mut pairs: Vec<_> = bosons.filter_map(|resonance| resonance.leptons).collect();
    let is_left = |n: &usize| matches!(event.colourless[*n].id.abs(), 11..=16) && !pairs.as_flattened().contains(n);
    let others: Vec<_> = (0..event.colourless.len()).filter(is_left).collect();
    pairs.extend(others.as_chunks::<2>().0);
    for positions in pairs {
        let is_from_w = event.resonances.iter().any(|one| one.id.abs() == 24 && one.leptons == Some(positions));
        let pair = positions.map(|n| event.colourless[n]);
        let masses = pair.map(|lepton| leptons::mass(lepton.id));
        let Some(massive) = leptons::with_masses(pair.map(|lepton| Momentum(lepton.momentum)), masses) else {
            event.warnings.count(Warning::MasslessLeptons);
            continue;
        };
        for (n, position) in positions.into_iter().enumerate() {
            let lepton = &mut event.colourless[position];
            lepton.momentum = massive[n].0;
            lepton.mass = masses[n];
            lepton.helicity = (is_from_w && lepton.id.abs() == TAU).then_some(if lepton.id > 0 { -1 } else { 1 });
        }
    }
}

/// Twice the helicities of the lepton and the antilepton from this boson, drawn by their squared amplitudes.
fn helicities<E>(context: &Context<E>, corrected: &System, boson: i32, random: &mut Random) -> Option<[i8; 2]> {
    match boson.abs() {
        24 => Some([-1, 1]),
        25 => random.pick([(1.0, [-1, -1]), (1.0, [1, 1])].into_iter()),
        _ => {
            let (flow, order) = context.tables.flow_of(&corrected.partons)?;
            let state = State { flow, system: corrected.permuted(&order) };
            let [left, right] = Amplitudes::by_lepton_chirality(context.tables, &context.physics.model, &state);
            random.pick([(left, [-1, 1]), (right, [1, -1])].into_iter())
        }
    }
}
