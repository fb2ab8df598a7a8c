//! Decays the tops of a finished event, with the spin correlations of the whole chain.
//!
//! The shower and the histories know only the production, whose sum over spins the decays leave as it is. The products are
//! drawn for unpolarised tops, and then kept with the share of `|M|²` that has the [spin states](crate::model::top_decay)
//! which they select. That is exact for the state that it is applied to: the last one that follows its matrix element. The
//! products then follow their top by a boost to where the rest of the shower has left it. They are not showered.

use arrayvec::ArrayVec;

use crate::amplitude::SpinAxis;
use crate::kinematics::{Boost, Momentum};
use crate::model::top_decay::{Products, colours, lower_and_upper};
use crate::numeric::random::Random;
use crate::setup::context::Context;
use crate::state::System;
use crate::state::event::{Event, Particle, Resonance};
use crate::state::warnings::Warning;
use crate::tables::{BOTTOM, Id, TOP, TopDecay};

/// Replaces the tops that the spec decays by their products. `corrected` is the last state on the way to the event that
/// follows its matrix element.
pub(crate) fn decay<E>(context: &Context<E>, corrected: &System, random: &mut Random, event: &mut Event) {
    let Context { tables, physics, amplitudes, .. } = context;
    if tables.top_decays().is_empty() {
        return;
    }
    let mut legs = corrected.clone();
    let Some(channel) = tables.channel(&mut legs.partons) else { return };
    let momentum = |top: Id| legs.partons.iter().filter(|parton| parton.id == top).map(|parton| parton.p).sum();
    let spin_share = amplitudes.double.spin_share(channel, &legs);
    let decays = loop {
        let draw = |decay: &'static TopDecay| (decay, physics.model.decay_top(momentum(decay.top), random));
        let decays: ArrayVec<_, 2> = tables.top_decays().iter().map(draw).collect();
        let axes: ArrayVec<_, 2> =
            decays.iter().map(|(decay, products)| SpinAxis { top: decay.top, lower: products.lower }).collect();
        let share = spin_share(&axes);
        if !share.is_finite() {
            event.warnings.count(Warning::UncorrelatedDecays);
            break decays;
        } else if random.uniform() < share {
            break decays;
        }
    };
    for (decay, products) in decays {
        let modes = decay.modes.iter().map(|&mode| (colours(mode), mode));
        let mode = random.pick(modes).unwrap_or(decay.modes[0]);
        replace_top(event, decay.top, (mode, products), physics.model.bottom_mass);
    }
}

/// Puts the b in the place of its top, adds the products of the W, and lists both resonances.
fn replace_top(event: &mut Event, top: Id, (mode, products): ([Id; 2], Products), bottom_mass: f64) {
    let Some(place) = event.partons.iter().position(|parton| parton.id == top.into()) else { return };
    // A boson above the top would have to list the products too, and the record does without it.
    let is_above = |boson: &Resonance| boson.partons.as_ref().is_some_and(|partons| partons.contains(&place));
    event.resonances.retain(|boson| !is_above(boson));
    let from = products.top();
    let boost = Boost::new(from, Momentum(event.partons[place].momentum) - from);
    let momentum = boost.apply(products.bottom).with_mass(bottom_mass).0;
    event.partons[place] =
        Particle { id: (BOTTOM * top.signum()).into(), momentum, mass: bottom_mass, ..event.partons[place] };

    let [fermion, antifermion] = mode.map(|id| {
        let p = if id == lower_and_upper(mode)[0] { products.lower } else { products.upper };
        Particle::plain(id, boost.apply(p).on_shell())
    });
    let id = 24 * i32::from(top.signum());
    let w = if mode[0].abs() < TOP {
        let all = event.incoming.iter().chain(&event.partons);
        let tag = 1 + all.map(|particle| particle.colour.max(particle.anticolour)).max().unwrap_or(0);
        event.partons.extend([Particle { colour: tag, ..fermion }, Particle { anticolour: tag, ..antifermion }]);
        Resonance { id, leptons: None, partons: Some((event.partons.len() - 2..event.partons.len()).collect()) }
    } else {
        event.colourless.extend([fermion, antifermion]);
        Resonance { id, leptons: Some([event.colourless.len() - 2, event.colourless.len() - 1]), partons: None }
    };
    let partons = std::iter::once(place).chain(w.partons.iter().flatten().copied()).collect();
    event.resonances.extend([Resonance { id: top.into(), leptons: w.leptons, partons: Some(partons) }, w]);
}
