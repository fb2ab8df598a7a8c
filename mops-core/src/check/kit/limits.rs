//! `Σ_e P_e M(Φ_e)` tends to `M` in every soft and collinear limit.
//!
//! The sum is over the edges whose scale vanishes in the limit. The others leave the singularity in the parent, and
//! are the unordered paths that `F` removes from `D`.
//!
//! Along a massive quark the limit is the quasi-collinear one, in which m² vanishes together with the pair's invariant.

use std::f64::consts::FRAC_PI_2;

use proptest::prelude::*;

use super::strategies::{Choice, history};
use super::{Parts, State, agree_within};
use crate::amplitude::condition;
use crate::antenna::clustering::InverseMap;
use crate::antenna::evolution::{self, TransverseMomentum};
use crate::antenna::functions::Colour;
use crate::antenna::recoil::Preimage;
use crate::history::{History, Node};
use crate::kinematics::Momentum;
use crate::state::System;
use crate::tables::{Antenna, AntennaType, Kind};

const TOLERANCE: f64 = 1e-3;

/// The x or y of a collinear branching, and about the product of the two for a soft one.
const CLOSE: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Limit {
    Soft,
    AlongI,
    AlongK,
}

pub(super) fn any_limit() -> impl Strategy<Value = Limit> {
    prop::sample::select(&[Limit::AlongI, Limit::AlongK, Limit::Soft][..])
}

/// No two partons are so close that they would compete with the limit under test.
pub(super) fn is_resolved(state: &State) -> bool {
    condition(&state.system, f64::INFINITY) < 1e3
}

/// The state's own `LC` with its leading power of N, where an incoming gluon is averaged over N² colours.
pub(crate) fn leading_colour(node: &Node<f64, TransverseMomentum>) -> f64 {
    let system = &node.state.system;
    let flow = node.state.flow;
    let squared = node.amplitudes.squared(&node.context.tables.plans[flow.plan], &system.permuted(flow.legs));
    let gluons = system.incoming().filter(|parton| parton.is_gluon());
    let averaged = gluons.fold(squared.1[flow.partial], |value, _| value * 8.0 / 9.0);
    system.antennae().fold(averaged, |value, _| 3.0 * value)
}

/// Multiplies the masses of the quarks by a factor. They keep their three-momenta, and what comes in makes up the energy.
pub(crate) fn scale_masses(system: &mut System, factor: f64) {
    let mut gained = 0.0;
    for quark in system.partons.iter_mut().filter(|parton| parton.is_massive()) {
        quark.mass *= factor;
        gained += quark.p.with_mass(quark.mass).energy() - quark.p.energy();
        quark.p = quark.p.with_mass(quark.mass);
    }
    let colourless = system.colourless.momenta_mut().iter_mut().filter(|p| p.energy() < 0.0);
    let partons = system.partons.iter_mut().filter(|parton| parton.incoming).map(|parton| &mut parton.p);
    let incoming: Vec<&mut Momentum> = colourless.chain(partons).collect();
    let each = gained / incoming.len() as f64;
    for p in incoming {
        *p = *p * (1.0 + each / p.energy().abs());
    }
}

/// Every limit holds at leading colour. With the default colour factors and the full-colour `M`, so does that of a
/// gluon along a quark, where there is no spin correlation.
///
/// Under a quark's threshold both sides vanish, so the tolerance is a share of the massless `M`.
pub(super) fn check(parts: Parts, state: &State, choice: Choice, limit: Limit) -> Result<(), String> {
    let brancher = state.brancher(choice);
    let limit = match brancher.antenna {
        antenna if antenna.kind().is_emission() => limit,
        Antenna::XGSplitIF => Limit::AlongK,
        _ => Limit::AlongI,
    };
    let along = state.system.partons[brancher.parents[usize::from(limit == Limit::AlongK)]];
    let mut physics = state.physics();
    let mut state = state.clone();
    if limit != Limit::Soft && along.is_massive() {
        let [i, k] = brancher.momenta(&state.system.partons);
        let factor = (CLOSE * i.invariant(k)).sqrt() / along.mass;
        physics.model.top_mass *= factor;
        physics.model.bottom_mass *= factor;
        scale_masses(&mut state.system, factor);
        if !is_resolved(&state) {
            return Ok(());
        }
    }
    let context = state.context::<TransverseMomentum>(|_| physics);
    let is_massive_if =
        brancher.antenna.antenna_type() == AntennaType::IF && state.system.partons[brancher.parents[1]].is_massive();
    let choice = match limit {
        // The mass makes x as small as y.
        Limit::Soft if is_massive_if => Choice { y: 10.0 * CLOSE * choice.y, ..choice },
        Limit::Soft => Choice { x: 10.0 * CLOSE * choice.x, y: 10.0 * CLOSE * choice.y, ..choice },
        Limit::AlongI => Choice { x: CLOSE, ..choice },
        Limit::AlongK => Choice { y: CLOSE, ..choice },
    };
    let compare = |colour: Colour| {
        let massless =
            |node: &Node<f64, _>| if colour == Colour::Leading { leading_colour(node) } else { node.massless_me2() };
        let weight = |node: &Node<f64, _>| massless(node) * node.mass_suppression();
        // The conversion from a quark keeps its 2 C_F, which is N at leading colour.
        let charge =
            if colour == Colour::Leading && brancher.antenna.kind() == Kind::GluonFromQuark { 9.0 / 8.0 } else { 1.0 };
        let mut shower = 0.0;
        let mut exact = 0.0;
        let mut size = 0.0;
        // Four azimuths average out the spin correlations.
        for quarter in 0..4 {
            let (made, branching) = Choice { phi: choice.phi + FRAC_PI_2 * f64::from(quarter), ..choice }.at(
                brancher,
                state.recoil,
                &state.system,
            );
            let node = history(&context, &(parts.map)(&branching, &state.system))?;
            for (n, edge) in node.state.flow.edges.iter().enumerate() {
                let &Preimage { point, jacobian, .. } = node.preimage(n);
                if evolution::scale::<TransverseMomentum, f64>(edge.antenna, point) < 1e3 * CLOSE * made.s {
                    let suppression = if state.thresholds { edge.mass_suppression(&node.state.system) } else { 1.0 };
                    let kernel = charge * suppression * (parts.kernel)(edge.antenna, colour, point) / jacobian;
                    shower += kernel * weight(node.parent(n));
                }
            }
            exact += weight(&node);
            size += massless(&node);
        }
        let what = format_args!(
            "Σ P M(parent) for {} in the limit {limit:?}, with {colour:?} colour,",
            brancher.antenna.name()
        );
        agree_within(what, shower, exact, TOLERANCE * size)
    };
    compare(Colour::Leading)?;
    if brancher.antenna.kind().is_emission() && limit != Limit::Soft && !along.is_gluon() {
        compare(Colour::ExactLimits)
    } else {
        Ok(())
    }
}
