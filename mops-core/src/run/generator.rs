//! Unweighted events: pick a sample, unweight a state of it, apply its Sudakov factors, shower it.
//!
//! A failed try starts again from the choice of sample, so the samples appear in their true proportions whatever the
//! warm-up estimated. Only the common weight of all events comes from the warm-up.

use std::ops::Range;

use crate::antenna::evolution::EvolutionVariable;
use crate::hard::{self, Adapted, PhaseSpace, Sample, Sudakov, Weighting};
use crate::numeric::random::{Purpose, Random};
use crate::numeric::workers::Workers;
use crate::run::engine::{EventSource, Specialised};
use crate::run::tally::{Integrals, Origin};
use crate::setup::context::{Context, Setup};
use crate::setup::point::Point;
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::Uncorrected;
use crate::state::System;
use crate::state::event::Event;
use crate::state::photons::has_lone_photon;
use crate::state::warnings::{Warning, Warnings};

pub(crate) struct Generator<E> {
    engine: Specialised<E>,
    seed: u64,
    samples: Vec<Sample>,
    /// The Born cross section.
    born: f64,
    integrals: Integrals,
    /// The weight of an event to which nothing unusual happened.
    unit: f64,
}

/// `(1 + Σ pT/m)^power` over the outgoing partons, within the region of the samples. `m` is the mass of the colourless
/// system, or with no such mass the jet cut.
fn bias(&Setup { tables, physics, .. }: &Setup) -> impl Fn(&System, f64, f64) -> f64 + Sync + use<> {
    move |system, start, strength| {
        let region = match physics.non_shower.region.filter(|_| system.extra(tables) > 0) {
            Some(cut) if strength < 1.0 => cut.bias(tables, system, start).powf(strength),
            Some(cut) => f64::from(cut.passes(system)),
            None => 1.0,
        };
        if physics.sampling.bias_power == 0.0 {
            return region;
        }
        let mass = if !tables.has_colourless() || has_lone_photon(tables) {
            physics.born.jet_cuts.pt_min
        } else {
            system.colourless.mass_squared().sqrt()
        };
        region
            * (1.0 + system.outgoing().map(|parton| parton.p.pt()).sum::<f64>() / mass)
                .powf(strength * physics.sampling.bias_power)
    }
}

impl<E: EvolutionVariable> Generator<E> {
    /// `None` if the Born cross section is zero.
    pub fn warm_up(engine: Specialised<E>, seed: u64, workers: &dyn Workers) -> Option<Self> {
        let weighting = Weighting { sudakov: Sudakov::TrialShowers, bias: &bias(&engine.setup) };
        let (samples, warnings) = hard::warm_up(&engine.setup, &*engine.scheme, weighting, seed, workers);
        // Merging vetoes a part of its Born sample, so there the Born cross section is an integral of its own.
        let born = if engine.scheme.vetoes_showers(0) {
            let plain = Uncorrected::new(&engine.setup.physics);
            hard::warm_up::<E>(&engine.setup, &plain, weighting, seed, workers).0.first()?.sigma.value
        } else {
            samples.first()?.sigma.value
        };
        Self::new(engine, seed, samples, born, warnings)
    }

    /// From what [`EventSource::saved`] gave; `None` if it is not that.
    pub fn restore(engine: Specialised<E>, seed: u64, saved: &[u8]) -> Option<Self> {
        let (samples, born, warnings): (Vec<Sample<Adapted>>, f64, Warnings) = postcard::from_bytes(saved).ok()?;
        let fresh = PhaseSpace::new(&engine.setup);
        let samples =
            samples.into_iter().map(|sample| sample.map(|adapted| fresh.restored(&engine.setup, adapted))).collect();
        Self::new(engine, seed, samples, born, warnings)
    }

    fn new(engine: Specialised<E>, seed: u64, samples: Vec<Sample>, born: f64, warnings: Warnings) -> Option<Self> {
        let yields: Vec<f64> = samples.iter().map(|sample| sample.yield_pb).collect();
        let total_yield: f64 = yields.iter().sum();
        let origin = if engine.setup.physics.sampling.bias_power == 0.0 {
            Origin::Unweighted(yields)
        } else {
            Origin::Biased(yields)
        };
        let mut integrals = Integrals::new(samples.iter().map(|sample| sample.sigma).collect(), origin, warnings);
        integrals.normalise(engine.setup.physics.sampling.normalisation, born);
        let unit = total_yield * integrals.normalisation;
        (samples.first()?.yield_pb > 0.0).then_some(Self { engine, seed, samples, born, integrals, unit })
    }

    /// Makes the event with the number that `event` has. `seen` gets every state from the hard one on.
    fn fill(&self, event: &mut Event, shower: &mut Shower<E>, seen: impl FnMut(&System)) {
        let mut event_weight = EventWeight::new(Random::new(self.seed, Purpose::Event, event.number));
        let weighting = Weighting { sudakov: Sudakov::TrialShowers, bias: &bias(&self.engine.setup) };
        let (state, _) = loop {
            let sample = event_weight.random.pick(self.samples.iter().map(|sample| (sample.bound, sample)));
            if let Some(state) = sample
                .and_then(|sample| sample.phase_space.hard_state(shower, weighting, sample.bound, &mut event_weight))
            {
                break state;
            }
        };
        if event_weight.value.abs() > 1.0 {
            event_weight.warnings.count(Warning::Overweight);
        }
        state.complete(shower, self.unit, &mut event_weight, event, seen);
    }
}

impl<E: EvolutionVariable> EventSource for Generator<E> {
    fn generate(&self, numbers: Range<u64>, sink: &mut dyn FnMut(&Event)) {
        let context = Context::new(&self.engine.setup);
        let mut shower = Shower::new(&context, &*self.engine.scheme);
        let mut event = Event::default();
        for number in numbers {
            event.number = number;
            self.fill(&mut event, &mut shower, |_| {});
            sink(&event);
        }
    }

    fn last_corrected_state(&self, number: u64) -> Option<Point> {
        let context = Context::new(&self.engine.setup);
        let mut last = None;
        let seen = |system: &System| {
            if system.extra(context.tables) <= context.physics.method.corrected && context.history(system).is_some() {
                last = Some(Point::of(context.tables, &context.physics, system));
            }
        };
        self.fill(&mut Event { number, ..Event::default() }, &mut Shower::new(&context, &*self.engine.scheme), seen);
        last
    }

    fn saved(&self) -> Option<Vec<u8>> {
        let samples: Vec<_> = self.samples.iter().map(|sample| sample.clone().map(PhaseSpace::adapted)).collect();
        postcard::to_allocvec(&(samples, self.born, self.integrals.warnings)).ok()
    }

    fn integrals(&self) -> &Integrals {
        &self.integrals
    }
}
