//! Unweighted events: pick a sample, unweight a state of it, apply its Sudakov factors, shower it.
//!
//! A failed try starts again from the choice of sample, so the samples appear in their true proportions whatever the
//! warm-up estimated. Only the common weight of all events comes from the warm-up.

use std::ops::Range;

use crate::engine::{EventSource, Specialised};
use crate::event::{Event, Particle, Tally};
use crate::evolution::EvolutionVariable;
use crate::history::History;
use crate::kinematics::Momentum;
use crate::ledger::Ledger;
use crate::random::{Purpose, Random};
use crate::real::Real;
use crate::sampler::{self, Sample, Weighting};
use crate::scheme::Scheme;
use crate::shower::Shower;
use crate::state::Parton;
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

pub(crate) struct Generator<R, E, S> {
    engine: Specialised<R, E, S>,
    seed: u64,
    samples: Vec<Sample>,
    /// The weight of an event to which nothing unusual happened.
    unit: f64,
    warnings: Warnings,
}

impl<R: Real, E: EvolutionVariable, S: Scheme> Generator<R, E, S> {
    pub fn warm_up(engine: Specialised<R, E, S>, seed: u64, workers: &dyn Workers) -> Self {
        let (samples, warnings) = sampler::warm_up::<R, E, S>(engine.parts(), Weighting::Physical, seed, workers);
        Self { engine, seed, unit: samples.iter().map(|sample| sample.yield_pb).sum(), samples, warnings }
    }

    fn fill(&self, event: &mut Event, partons: &mut Vec<Parton<R>>, shower: &mut Shower<R, E, S>) {
        let mut ledger = Ledger::new(Random::new(self.seed, Purpose::Event, event.number));
        let state = loop {
            let sample = ledger.random.pick(self.samples.iter().map(|sample| (sample.bound, sample)));
            let try_it =
                |sample: &Sample| sample.phase_space.hard_state(shower, Weighting::Physical, sample.bound, &mut ledger);
            if let Some(state) = sample.and_then(try_it) {
                break state;
            }
        };
        if ledger.weight.abs() > 1.0 {
            ledger.warnings.count(Warning::Overweight);
        }
        (event.extra, event.start) = (state.node.extra(), state.start);
        partons.clear();
        partons.extend_from_slice(&state.node.state.partons);
        event.scales.clear();
        shower.run(partons, event.start, &mut event.scales, &mut ledger);
        event.set_partons(partons);
        (event.weight, event.warnings) = (self.unit * ledger.weight, ledger.warnings);
    }
}

impl<R: Real, E: EvolutionVariable, S: Scheme> EventSource for Generator<R, E, S> {
    fn generate(&self, numbers: Range<u64>, sink: &mut dyn FnMut(&Event)) {
        let context = self.engine.context();
        let mut shower = Shower::new(&context, &self.engine.scheme);
        let beams = Momentum::<f64>::beams(context.physics.sqrt_s);
        let beam =
            |n: usize| Particle { id: self.engine.tables.beams[n].into(), momentum: beams[n].0, ..Particle::default() };
        let (mut event, mut partons) = (Event { incoming: [0, 1].map(beam), ..Event::default() }, Vec::new());
        for number in numbers {
            event.number = number;
            self.fill(&mut event, &mut partons, &mut shower);
            sink(&event);
        }
    }

    fn integral(&self) -> Estimate {
        let sigmas = self.samples.iter().map(|sample| sample.sigma);
        let error = sigmas.clone().map(|sigma| sigma.error).fold(0.0, f64::hypot);
        Estimate { value: sigmas.map(|sigma| sigma.value).sum(), error }
    }

    fn cross_sections(&self, tally: &Tally) -> CrossSections {
        // The integrals share out the total far more precisely than the counts of events would.
        let part = |(sample, events): (&Sample, &Moments)| match sample.sigma.value {
            // A sample that the warm-up missed has only its events to go by.
            0.0 => Moments { count: tally.weights.count, ..*events }.mean(),
            value => Estimate { value, error: sample.sigma.error.hypot(events.mean().error * value / self.unit) },
        };
        let mut parts: Vec<Estimate> = self.samples.iter().zip(&tally.samples).map(part).collect();
        // The parts add up to the mean weight, and each follows the weights of its own events.
        let mean = tally.weights.mean();
        let born_weight = if tally.samples[0].count == 0 { self.unit } else { tally.samples[0].mean().value };
        let born = self.samples[0].yield_pb * born_weight / self.unit;
        let others: f64 = parts[1..].iter().map(|part| part.value).sum();
        parts[0].value = if others == 0.0 { mean.value } else { born };
        for part in parts[1..].iter_mut().filter(|part| part.value != 0.0) {
            part.value *= (mean.value - born) / others;
        }
        CrossSections {
            total: Estimate { value: mean.value, error: mean.error.hypot(self.integral().error) },
            samples: tally.samples.iter().map(|events| events.count).zip(parts).collect(),
        }
    }

    fn warm_up_warnings(&self) -> Warnings {
        self.warnings
    }
}
