//! Cheap estimates of a hard state's weight. They only decide what is worth a closer look, and are divided out again.

use std::f64::consts::PI;
use std::iter::repeat_n;

use arrayvec::ArrayVec;

use crate::antenna::evolution::EvolutionVariable;
use crate::model::pdf::Heavy;
use crate::model::{C_A, C_F};
use crate::setup::context::Context;
use crate::setup::physics::Colour;
use crate::state::System;
use crate::tables::MAX_PARTONS;

/// The shower can restart at the scale of any clustering, however low the scales of the path that was drawn are. So an
/// estimate of the Sudakov factor is never under this share of that at the highest one.
const HIGHEST_SHARE: f64 = 0.125;

/// What an estimate of the Sudakov factor needs of a core process, or of another state of a history.
pub(super) struct SudakovEstimate {
    pub t_fac: f64,
    /// The colour factor, the invariant and the masses of each antenna.
    antennae: ArrayVec<(f64, f64, [f64; 2]), MAX_PARTONS>,
}

impl SudakovEstimate {
    pub fn of<E: EvolutionVariable>(context: &Context<E>, system: &System) -> Self {
        Self::from_scale(context, system, context.t_fac(system))
    }

    pub fn from_scale<E>(context: &Context<E>, system: &System, t_fac: f64) -> Self {
        let antenna = |ends: [usize; 2]| {
            let [a, b] = ends.map(|position| &system.partons[position]);
            let has_quarks = !a.is_gluon() && !b.is_gluon() && context.physics.shower.colour == Colour::ExactLimits;
            (if has_quarks { 2.0 * C_F } else { C_A }, a.p.invariant(b.p), [a.mass, b.mass])
        };
        Self { t_fac, antennae: system.antennae().map(antenna).collect() }
    }

    /// The Sudakov factor from `t_fac` down to `to`, in the double-logarithmic approximation.
    pub fn sudakov<E: EvolutionVariable>(&self, context: &Context<E>, to: f64) -> f64 {
        const STEPS: usize = 4;
        let ln_to = to.ln();
        let width = (self.t_fac / to).max(1.0).ln() / STEPS as f64;
        let steps: [_; STEPS] = std::array::from_fn(|step| ln_to + (step as f64 + 0.5) * width);
        let steps = steps.map(|ln_t| (ln_t, context.alphas(ln_t)));
        let exponent = |&(charge, s, masses): &(f64, f64, [f64; 2])| {
            let ln_s = (E::BOUND * s).ln();
            // The dead cone of a mass m takes ½ ln(m²/t) of the range of rapidity.
            let dead = |ln_t: f64| -> f64 {
                masses.iter().filter(|&&mass| mass > 0.0).map(|mass| (mass.ln() - 0.5 * ln_t).max(0.0)).sum()
            };
            let rate = |&(ln_t, alphas): &(f64, f64)| alphas * (ln_s - ln_t - 2.0 - dead(ln_t)).max(0.0);
            charge * steps.iter().map(rate).sum::<f64>()
        };
        let strength =
            width / PI * if E::QUADRATIC { 0.5 } else { 1.0 } * context.physics.method.ceiling.unwrap_or(1.0).min(1.0);
        (-strength * self.antennae.iter().map(exponent).sum::<f64>()).exp()
    }
}

/// What a state's `M` is likely to be multiplied by, if its history is mostly one path with these scales: couplings,
/// densities and, given the highest scale of its clusterings, a Sudakov factor. It is never zero.
pub(super) fn factors<E: EvolutionVariable>(
    context: &Context<E>,
    system: &System,
    seed: &SudakovEstimate,
    scales: &[f64],
    highest: Option<f64>,
) -> f64 {
    let t_cut = context.physics.t_cut();
    let count = scales.len() as f64;
    let ln_t = scales.iter().map(|t| t.max(t_cut)).product::<f64>().ln() / count
        + 2.0 * context.physics.non_shower.scale_factor.ln();
    let ln_t_born = || if context.tables.born_jets() == 0 { seed.t_fac.ln() } else { ln_t.min(seed.t_fac.ln()) };
    let couplings: f64 = repeat_n(context.alphas(ln_t), scales.len())
        .chain((0..context.tables.born_power()).map(|_| context.born_alphas(ln_t_born())))
        .product();
    let densities = context
        .pdfs
        .iter()
        .flat_map(|pdfs| system.incoming().map(|parton| pdfs.of(parton, ln_t, Heavy::Frozen).present()));
    let sudakov = highest.map_or(1.0, |highest| {
        let own = seed.sudakov(context, ln_t.exp());
        let restart = context.physics.non_shower.scale_factor.powi(2) * highest;
        if own < HIGHEST_SHARE { own.max(HIGHEST_SHARE * seed.sudakov(context, restart)) } else { own }
    });
    couplings * densities.product::<f64>() * sudakov
}
