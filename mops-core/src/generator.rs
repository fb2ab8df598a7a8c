//! Unweighted events: pick a sample, unweight a state of it, apply its Sudakov factors, shower it.
//!
//! A failed try starts again from the choice of sample, so the samples appear in their true proportions whatever the
//! warm-up estimated. Only the common weight of all events comes from the warm-up.

use std::ops::Range;

use crate::context::{Context, Setup};
use crate::engine::{EventSource, Specialised};
use crate::event::{Event, Tally};
use crate::evolution::EvolutionVariable;
use crate::ledger::Ledger;
use crate::random::{Purpose, Random};
use crate::sampler::{self, Sample, Sudakov, Weighting};
use crate::shower::Shower;
use crate::state::System;
use crate::statistics::{Estimate, Moments};
use crate::warnings::{Warning, Warnings};
use crate::workers::Workers;

/// The cross section of a run, in pb.
#[derive(Clone, Debug)]
pub struct CrossSections {
    /// The mean weight of the events.
    pub total: Estimate,
    /// By the number of extra partons: the sample's events, and its part of the total.
    pub samples: Vec<(u64, Estimate)>,
}

pub(crate) struct Generator<E> {
    engine: Specialised<E>,
    seed: u64,
    samples: Vec<Sample>,
    /// The weight of an event to which nothing unusual happened.
    unit: f64,
    warnings: Warnings,
}

/// `(1 + Σ pT/m)^power` over the outgoing partons. `m` is the mass of the colourless system, or with none the jet cut.
fn bias(&Setup { tables, physics, .. }: &Setup) -> impl Fn(&System, f64) -> f64 + Sync + use<> {
    move |system, _| {
        if physics.bias_power == 0.0 {
            return 1.0;
        }
        let mass =
            if tables.arms.is_empty() { physics.jet_cuts.pt_min } else { system.colourless.mass_squared().sqrt() };
        (1.0 + system.outgoing().map(|parton| parton.p.pt()).sum::<f64>() / mass).powf(physics.bias_power)
    }
}

impl<E: EvolutionVariable> Generator<E> {
    /// `None` if the Born cross section is zero.
    pub fn warm_up(engine: Specialised<E>, seed: u64, workers: &dyn Workers) -> Option<Self> {
        let weighting = Weighting { sudakov: Sudakov::TrialShowers, bias: &bias(&engine.setup) };
        let (samples, warnings) = sampler::warm_up(&engine.setup, &*engine.scheme, weighting, seed, workers);
        let unit = samples.iter().map(|sample| sample.yield_pb).sum();
        (samples[0].yield_pb > 0.0).then_some(Self { engine, seed, samples, unit, warnings })
    }

    /// Where all events weigh the same, the integrals share out the total far more precisely than the counts of events.
    /// The parts still add up to the mean weight, and the Born's follows the weights of its own events.
    fn share_by_integrals(&self, tally: &Tally, parts: &mut [Estimate]) {
        // A sample that the warm-up missed has only its events to go by.
        for ((part, sample), events) in parts.iter_mut().zip(&self.samples).zip(&tally.samples) {
            let Estimate { value, error } = sample.sigma;
            if value != 0.0 {
                *part = Estimate { value, error: error.hypot(events.mean().error * value / self.unit) };
            }
        }
        let total = tally.weights.mean().value;
        let born_weight = if tally.samples[0].count == 0 { self.unit } else { tally.samples[0].mean().value };
        let born = self.samples[0].yield_pb * born_weight / self.unit;
        let others: f64 = parts[1..].iter().map(|part| part.value).sum();
        parts[0].value = if others == 0.0 { total } else { born };
        for part in parts[1..].iter_mut().filter(|part| part.value != 0.0) {
            part.value *= (total - born) / others;
        }
    }

    fn fill(&self, event: &mut Event, shower: &mut Shower<E>) {
        let mut ledger = Ledger::new(Random::new(self.seed, Purpose::Event, event.number));
        let weighting = Weighting { sudakov: Sudakov::TrialShowers, bias: &bias(&self.engine.setup) };
        let mut state = loop {
            let sample = ledger.random.pick(self.samples.iter().map(|sample| (sample.bound, sample)));
            if let Some(state) =
                sample.and_then(|sample| sample.phase_space.hard_state(shower, weighting, sample.bound, &mut ledger))
            {
                break state;
            }
        };
        if ledger.weight.abs() > 1.0 {
            ledger.warnings.count(Warning::Overweight);
        }
        (event.extra, event.start) = (self.engine.setup.tables.extra(&state.system), state.start);
        event.scales.clear();
        shower.run(&mut state.system, event.start, &mut event.scales, &mut ledger);
        event.set_particles(&self.engine.setup, &state.system);
        (event.weight, event.warnings) = (self.unit * ledger.weight / state.bias, ledger.warnings);
    }
}

impl<E: EvolutionVariable> EventSource for Generator<E> {
    fn generate(&self, numbers: Range<u64>, sink: &mut dyn FnMut(&Event)) {
        let context = Context::new(&self.engine.setup);
        let (mut shower, mut event) = (Shower::new(&context, &*self.engine.scheme), Event::default());
        for number in numbers {
            event.number = number;
            self.fill(&mut event, &mut shower);
            sink(&event);
        }
    }

    fn integral(&self) -> Estimate {
        let sigmas = self.samples.iter().map(|sample| sample.sigma);
        let error = sigmas.clone().map(|sigma| sigma.error).fold(0.0, f64::hypot);
        Estimate { value: sigmas.map(|sigma| sigma.value).sum(), error }
    }

    fn cross_sections(&self, tally: &Tally) -> CrossSections {
        let (mean, integral) = (tally.weights.mean(), self.integral());
        let counted = |events: &Moments| Moments { count: tally.weights.count, ..*events }.mean();
        let mut parts: Vec<Estimate> = tally.samples[..self.samples.len()].iter().map(counted).collect();
        let mut error = mean.error.hypot(integral.error);
        if self.engine.setup.physics.bias_power == 0.0 {
            self.share_by_integrals(tally, &mut parts);
        } else {
            // All weights share the warm-up's error, which is about that of the samples' relative ones by their events.
            let spread = |sample: &Sample| {
                if sample.sigma.value > 0.0 { sample.sigma.error / sample.sigma.value * sample.yield_pb } else { 0.0 }
            };
            let relative = self.samples.iter().map(spread).fold(0.0, f64::hypot) / self.unit;
            for part in &mut parts {
                part.error = part.error.hypot(relative * part.value);
            }
            error = mean.error.hypot(relative * mean.value);
        }
        CrossSections {
            total: Estimate { value: mean.value, error },
            samples: tally.samples.iter().map(|events| events.count).zip(parts).collect(),
        }
    }

    fn warm_up_warnings(&self) -> Warnings {
        self.warnings
    }
}
