//! The weights that turn a finished event into one made with another member of the PDF set.
//!
//! Write `ρ = f′/f` for a member's density over the nominal one. A branching of incoming partons has its rate `dP` multiplied
//! by `r = Π ρ(daughter)/ρ(parent)`. So each branching of the event gives the factor r, and each interval with none gives the
//! ratio of the no-emission probabilities,
//!
//! ```text
//! Π′/Π = exp(−∫ (r − 1) dP) = ⟨ Π_i [1 − (r_i − 1) R_i/k] ⟩
//! ```
//!
//! On the right, the product runs over branchings that are drawn, and not carried out, at k times the rate of the uncorrected
//! shower; R is their correction factor. This is the reweighting of Mrenna and Skands (arXiv:1605.08352) with trials of its own,
//! which leaves the nominal event as it is, and spares all the trials that the shower has rejected early.

use super::Shower;
use super::correction::{Goal, is_outside_cuts};
use super::event_weight::EventWeight;
use super::scheme::{AcceptanceThreshold, NoEmission, Ordering};
use crate::antenna::evolution::EvolutionVariable;
use crate::model::pdf::{BeamPdfs, Heavy, Members};
use crate::state::warnings::Warning;
use crate::state::{Parton, System};
use crate::tables::AntennaType;

/// The k of the formula above. A larger one costs time, and a smaller one lets the weights scatter.
const DENSITY: f64 = 2.0;

/// The largest r. Where a member's density of a parent vanishes, r has no bound, and neither would the weights. The limit
/// holds for branchings and for no-emission probabilities alike, so the member's shower stays unitary.
const LARGEST_RATIO: f64 = 4.0;

/// Each member's weight over the nominal one, as it is built up from the factors of an event.
pub(crate) struct PdfWeights<'a> {
    pdfs: &'a BeamPdfs,
    members: &'a Members,
    ratios: Vec<f64>,
    /// Whether any r has exceeded [`LARGEST_RATIO`].
    is_limited: bool,
}

impl<'a> PdfWeights<'a> {
    pub fn new(pdfs: &'a BeamPdfs, members: &'a Members) -> Self {
        Self { pdfs, members, ratios: vec![1.0; members.count()], is_limited: false }
    }

    /// The ratios of the weights, by member.
    pub fn finish(self, event_weight: &mut EventWeight) -> Vec<f64> {
        if self.is_limited {
            event_weight.warnings.count(Warning::LimitedPdfRatio);
        }
        self.ratios
    }

    /// `ρ` of an incoming parton, by member.
    fn rho(&self, parton: &Parton, t: f64, heavy: Heavy) -> impl Iterator<Item = f64> + use<> {
        self.pdfs.member_ratios(self.members, parton, t.ln(), heavy).into_iter().map(f64::from)
    }

    /// `Π ρ(a, t_a)/ρ(b, t_b)` over the given pairs of partons `(a, b)`, for the two scales `[t_a, t_b]`.
    fn quotient<'p>(
        &mut self,
        pairs: impl Iterator<Item = (&'p Parton, &'p Parton)>,
        [t_a, t_b]: [f64; 2],
        heavy: Heavy,
    ) -> Vec<f64> {
        let mut quotients = vec![1.0; self.ratios.len()];
        for (a, b) in pairs {
            for ((quotient, a), b) in quotients.iter_mut().zip(self.rho(a, t_a, heavy)).zip(self.rho(b, t_b, heavy)) {
                *quotient *= a / b;
            }
        }
        for quotient in &mut quotients {
            self.is_limited |= *quotient > LARGEST_RATIO;
            *quotient = quotient.min(LARGEST_RATIO);
        }
        quotients
    }

    /// The r of the branching at the scale `t` that turns one state into the other.
    fn branching_ratio(&mut self, [before, after]: [&System; 2], ordering: Ordering, t: f64, heavy: Heavy) -> Vec<f64> {
        let is_forward = |parton: &Parton| parton.p.0[3] > 0.0;
        let pairs = after.incoming().flat_map(|daughter| before.incoming().map(move |parent| (daughter, parent)));
        let changed =
            pairs.filter(|&(daughter, parent)| is_forward(daughter) == is_forward(parent) && daughter != parent);
        let t = ordering.smooth.map_or(t, |smooth| t.min(smooth.t_densities));
        self.quotient(changed, [t; 2], heavy)
    }

    fn multiply(&mut self, factors: impl IntoIterator<Item = f64>) {
        self.ratios.iter_mut().zip(factors).for_each(|(ratio, factor)| *ratio *= factor);
    }

    /// Varies the densities of a hard state's incoming partons at the scale `t`.
    pub fn vary_densities(&mut self, system: &System, t: f64) {
        for parton in system.incoming() {
            self.multiply(self.rho(parton, t, Heavy::Vanishing));
        }
    }

    /// Varies `Π f(x, a)/f(x, b)` over a state's incoming partons, for the two scales `[a, b]`.
    pub fn vary_density_ratio(&mut self, system: &System, scales: [f64; 2], heavy: Heavy) {
        let quotients = self.quotient(system.incoming().map(|parton| (parton, parton)), scales, heavy);
        self.multiply(quotients);
    }

    /// Varies a Sudakov factor of a hard state: its ratio of densities and its no-emission probability, which largely cancel.
    pub fn vary_sudakov_factor<E: EvolutionVariable>(
        &mut self,
        shower: &mut Shower<E>,
        &NoEmission { ref system, from, to, factor }: &NoEmission,
        heavy: Heavy,
        event_weight: &mut EventWeight,
    ) {
        self.vary_density_ratio(system, [from, to], heavy);
        let goal = Goal::NoEmissionProbability { expected_factor: factor };
        self.vary_no_emission(shower, system, (from.into(), to), (heavy, goal), event_weight);
    }

    /// Varies a whole shower from the scale `start`. `states` has the hard state, and then the outcome of the branching at
    /// each of the `scales`.
    pub fn vary_shower<E: EvolutionVariable>(
        &mut self,
        shower: &mut Shower<E>,
        states: &[System],
        (start, scales): (f64, &[f64]),
        event_weight: &mut EventWeight,
    ) {
        let mut from = start;
        for (n, system) in states.iter().enumerate() {
            let ordering = shower.scheme.ordering(shower.context, system, from);
            let to = scales.get(n).copied().unwrap_or(shower.context.physics.t_cut());
            self.vary_no_emission(shower, system, (ordering, to), (Heavy::Vanishing, Goal::Branching), event_weight);
            if let Some(outcome) = states.get(n + 1) {
                let ratios = self.branching_ratio([system, outcome], ordering, to, Heavy::Vanishing);
                self.multiply(ratios);
            }
            from = to;
        }
    }

    /// Multiplies by `Π′/Π` of a state that has not branched between two scales.
    fn vary_no_emission<E: EvolutionVariable>(
        &mut self,
        Shower { context, scheme, trials }: &mut Shower<E>,
        system: &System,
        (from, to): (Ordering, f64),
        (heavy, goal): (Heavy, Goal),
        event_weight: &mut EventWeight,
    ) {
        let is_corrected = scheme.headroom(system.extra(context.tables) + 1).is_some()
            && !is_outside_cuts(context, *scheme, system, goal);
        trials.start(system, from, to, heavy);
        trials.keep_antennae(|antenna_type| antenna_type != AntennaType::FF);
        while let Some(ln_t) = trials.next_scale(system, DENSITY, &mut event_weight.random) {
            let Some(trial) = trials.uncorrected_branching(system, ln_t, event_weight) else { continue };
            let outcome = trial.branching.outcome(system);
            let factor = if is_corrected {
                let threshold = AcceptanceThreshold::default();
                trial.correction_factor(context, *scheme, [system, &outcome], threshold, &mut event_weight.warnings)
            } else {
                1.0
            };
            if event_weight.is_finite(factor) {
                let ratios = self.branching_ratio([system, &outcome], from, trial.t, heavy);
                self.multiply(ratios.into_iter().map(|r| 1.0 - (r - 1.0) * factor * trial.excess / DENSITY));
            }
        }
    }
}
