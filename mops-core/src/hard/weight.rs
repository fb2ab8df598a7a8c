//! The weight of a hard state, as section V of arXiv:1706.06218 gives it to non-shower states:
//!
//! ```text
//! dσ = dΦ · N(Φ) · αs(t_eff)^n αs(t_fac)^b · x f(x_a, t_start) x f(x_b, t_start) · Π_i Δ_i
//!
//! Δ(from, to) = Π(from, to) · Π_incoming f(x, from)/f(x, to)
//! ```
//!
//! n counts the extra partons, and b the Born's own powers of αs. The shower restarts at `t_start`. Each Sudakov factor Δ
//! belongs to a state of the history, and a trial shower of that state gives its no-emission probability Π. A Born has
//! `N = M` and no Δ. The [scheme](crate::shower::scheme::Scheme::hard_weight) supplies `N`, the scales and the intervals.

use crate::antenna::evolution::EvolutionVariable;
use crate::model::pdf::Heavy;
use crate::setup::context::Context;
use crate::setup::physics::{VARIATIONS, coupling_ratios};
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::pdf_weights::PdfWeights;
use crate::shower::scheme::HardWeight;
use crate::state::event::HardParton;
use crate::state::warnings::Warning;
use crate::state::{Parton, System};

/// The factors of the weight, but for the Sudakov factors.
pub(super) struct TreeLevel {
    pub value: f64,
    /// With hadron beams: the incoming partons with their `x f`.
    pub incoming: Option<[HardParton; 2]>,
}

/// `rest`, which is all of `dΦ N`, times the couplings and the PDFs. The event weight gets their scale variations. `None`
/// if a PDF is negative, which is counted.
pub(super) fn tree_level<E: EvolutionVariable>(
    context: &Context<E>,
    system: &System,
    hard_weight: &HardWeight,
    rest: f64,
    event_weight: &mut EventWeight,
) -> Option<TreeLevel> {
    let scales = &context.physics.scales;
    let mut value = rest;

    let mut multiply_by = |alphas: &dyn Fn(f64) -> f64, t: f64| {
        value *= alphas(t.ln());
        if scales.variations {
            event_weight.vary(coupling_ratios(alphas, t.ln()));
        }
    };
    for &t in &hard_weight.couplings {
        multiply_by(&|ln_t| context.alphas(ln_t), t);
    }
    for _ in 0..context.tables.born_power() {
        multiply_by(&|ln_t| context.born_alphas(ln_t), hard_weight.t_fac);
    }

    // What a factor on μF multiplies the PDFs by.
    let (factorised, t) = hard_weight.factorised(system);
    let shifted = |factor: f64| pdf_ratio(context, factorised, [factor * factor * t, t], Heavy::Frozen);
    let nominal = scales.factorisation_factor;
    if scales.variations {
        event_weight.vary(VARIATIONS.map(|(.., factor)| shifted(nominal * factor) / shifted(nominal)));
    }
    if nominal.total_cmp(&1.0).is_ne() {
        value *= shifted(nominal);
    }

    let Some(pdfs) = &context.pdfs else { return Some(TreeLevel { value, incoming: None }) };
    let Some([a, b]) = pdfs.of_hard_state(system, hard_weight.start) else {
        event_weight.warnings.count(Warning::NegativeDensity);
        return None;
    };
    Some(TreeLevel { value: value * (a.xf * b.xf), incoming: Some([a, b]) })
}

/// Multiplies the event weight by `Π_i Δ_i / included`, and says whether it survives. `included` is an estimate of that
/// product which the weight has already, or 1.
pub(super) fn apply_sudakov_factors<E: EvolutionVariable>(
    shower: &mut Shower<E>,
    hard_weight: &HardWeight,
    included: f64,
    event_weight: &mut EventWeight,
) -> bool {
    let heavy = hard_weight.heavy();
    let intervals = &hard_weight.no_emissions;
    let ratios = intervals
        .iter()
        .map(|interval| pdf_ratio(shower.context, &interval.system, [interval.from, interval.to], heavy));
    event_weight.survives_roulette(ratios.product::<f64>() / included)
        && intervals.iter().all(|interval| shower.trial_shower(interval, heavy, event_weight))
}

/// Varies every factor of the weight that has PDFs in it, for the weights of a set's members.
pub(super) fn vary_pdfs<E: EvolutionVariable>(
    pdf_weights: &mut PdfWeights,
    shower: &mut Shower<E>,
    (system, hard_weight): (&System, &HardWeight),
    event_weight: &mut EventWeight,
) {
    pdf_weights.vary_densities(system, hard_weight.start);
    let factor = shower.context.physics.scales.factorisation_factor;
    if factor.total_cmp(&1.0).is_ne() {
        let (factorised, t) = hard_weight.factorised(system);
        pdf_weights.vary_density_ratio(factorised, [factor * factor * t, t], Heavy::Frozen);
    }
    for interval in &hard_weight.no_emissions {
        pdf_weights.vary_sudakov_factor(shower, interval, hard_weight.heavy(), event_weight);
    }
}

/// `Π f(x, a)/f(x, b)` over a state's incoming partons, for the two scales `[a, b]`.
fn pdf_ratio<E>(context: &Context<E>, system: &System, scales: [f64; 2], heavy: Heavy) -> f64 {
    let Some(pdfs) = &context.pdfs else { return 1.0 };
    let ratio = |parton: &Parton| {
        let [a, b] = scales.map(|t| pdfs.of(parton, t.ln(), heavy).present());
        a / b
    };
    system.incoming().map(ratio).product()
}
