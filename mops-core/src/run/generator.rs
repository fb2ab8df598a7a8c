//! Unweighted events: pick a sample, unweight a state of it, apply its Sudakov factors, shower it.
//!
//! A failed try starts again from the choice of sample, so the samples appear in their true proportions whatever the
//! warm-up estimated. Only the common weight of all events comes from the warm-up.

use std::ops::Range;

use crate::antenna::evolution::EvolutionVariable;
use crate::hard::{self, Adapted, PhaseSpace, Sample, Steering, Sudakov, Weighting};
use crate::numeric::random::{Purpose, Random};
use crate::numeric::statistics::Estimate;
use crate::numeric::workers::Workers;
use crate::run::engine::{EventSource, Specialised};
use crate::run::tally::{Integrals, Origin};
use crate::setup::context::{Context, Setup};
use crate::setup::physics::Normalisation;
use crate::setup::point::Point;
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::{Scheme, Uncorrected};
use crate::state::System;
use crate::state::event::Event;
use crate::state::photons::has_lone_photon;
use crate::state::warnings::{Warning, Warnings};

/// Cuts are too tight if an event would take more tries than this, which is about a second.
const MOST_TRIES: f64 = 2e5;

pub(crate) struct Generator<E> {
    engine: Specialised<E>,
    seed: u64,
    samples: Vec<Sample>,
    integrals: Integrals,
    /// The flat factor of `normalisation`.
    factor: Estimate,
    /// The weight of an event to which nothing unusual happened.
    unit: f64,
}

/// `(1 + Σ pT/m)^power` over the light outgoing partons, within the region of the samples. `m` is the mass of the
/// colourless system, or with no such mass the jet cut; with massive quarks it is the sum of all masses. With cuts on the showered event it has the factor of their [`Steering`] too.
fn bias(&Setup { tables, physics, .. }: &Setup) -> impl Fn(&System, f64, f64) -> f64 + Sync + use<> {
    let has_cuts = physics.cuts.any();
    move |system, start, strength| {
        let region = match physics.non_shower.region.filter(|_| system.extra(tables) > 0) {
            Some(cut) if strength < 1.0 => cut.bias(tables, system, start).powf(strength),
            Some(cut) => f64::from(cut.passes(system)),
            None => 1.0,
        };
        let region = if has_cuts {
            region * Steering::of(tables, &physics, system, start).bias().powf(strength)
        } else {
            region
        };
        if physics.sampling.bias_power == 0.0 {
            return region;
        }
        let mass = if tables.has_massive_quarks() {
            physics.model.on_shell_mass(tables)
        } else if !tables.has_colourless() || has_lone_photon(tables) {
            physics.born.jet_cuts.pt_min
        } else {
            system.colourless.mass_squared().sqrt()
        };
        region
            * (1.0 + system.light().map(|parton| parton.p.pt()).sum::<f64>() / mass)
                .powf(strength * physics.sampling.bias_power)
    }
}

/// Whether an event weighs more than the common weight, and not just by rounding.
fn is_overweight(event_weight: &EventWeight) -> bool {
    event_weight.value.abs() > 1.0 + 1e-9
}

/// The warm-up of all samples of a scheme.
fn samples<E: EvolutionVariable>(
    setup: &Setup,
    scheme: &dyn Scheme<E>,
    seed: u64,
    workers: &dyn Workers,
) -> (Vec<Sample>, Warnings) {
    hard::warm_up(setup, scheme, Weighting { sudakov: Sudakov::TrialShowers, bias: &bias(setup) }, seed, workers)
}

/// The flat factor that `normalisation` asks for. With cuts it is that of the run without them, so that slices add up, and
/// has the error of that run's warm-up.
fn normalisation_factor<E: EvolutionVariable>(
    Specialised { setup, scheme }: &Specialised<E>,
    own: &[Sample],
    seed: u64,
    workers: &dyn Workers,
) -> Estimate {
    let uncut = setup.without_cuts();
    let sigmas = |samples: &[Sample]| samples.iter().map(|sample| sample.sigma).collect::<Vec<_>>();
    let uncut_sigmas = |scheme| sigmas(&samples(&uncut, scheme, seed, workers).0);
    let given = match setup.physics.sampling.normalisation {
        Normalisation::Sum => return Estimate { value: 1.0, error: 0.0 },
        Normalisation::Born => None,
        Normalisation::Given(total) => Some(total),
    };
    let has_cuts = setup.physics.cuts.any();
    let parts = if has_cuts { uncut_sigmas(&**scheme) } else { sigmas(own) };
    // Merging vetoes a part of its Born sample, so there the Born cross section is an integral of its own.
    let plain = Uncorrected::new(&setup.physics);
    let born = || if scheme.vetoes_showers(0) { uncut_sigmas(&plain)[0].value } else { parts[0].value };
    let total: f64 = parts.iter().map(|part| part.value).sum();
    let value = given.unwrap_or_else(born) / total;
    let error = parts.iter().map(|part| part.error).fold(0.0, f64::hypot) / total * value;
    Estimate { value, error: if has_cuts { error } else { 0.0 } }
}

impl<E: EvolutionVariable> Generator<E> {
    /// `None` if the Born cross section is zero, or next to nothing passes the cuts.
    pub fn warm_up(engine: Specialised<E>, seed: u64, workers: &dyn Workers) -> Option<Self> {
        let (samples, warnings) = samples(&engine.setup, &*engine.scheme, seed, workers);
        let unscaled = Self::new(engine, seed, samples, warnings)?;
        let factor = normalisation_factor(&unscaled.engine, &unscaled.samples, seed, workers);
        Some(unscaled.scaled(factor))
    }

    /// From what [`EventSource::saved`] gave; `None` if it is not that.
    pub fn restore(engine: Specialised<E>, seed: u64, saved: &[u8]) -> Option<Self> {
        let (samples, factor, warnings): (Vec<Sample<Adapted>>, Estimate, Warnings) =
            postcard::from_bytes(saved).ok()?;
        let fresh = PhaseSpace::new(&engine.setup);
        let samples =
            samples.into_iter().map(|sample| sample.map(|adapted| fresh.restored(&engine.setup, adapted))).collect();
        Some(Self::new(engine, seed, samples, warnings)?.scaled(factor))
    }

    fn new(engine: Specialised<E>, seed: u64, samples: Vec<Sample>, warnings: Warnings) -> Option<Self> {
        let yields: Vec<f64> = samples.iter().map(|sample| sample.yield_pb).collect();
        let unit: f64 = yields.iter().sum();
        let origin = if engine.setup.physics.sampling.bias_power == 0.0 {
            Origin::Unweighted(yields)
        } else {
            Origin::Biased(yields)
        };
        let integrals = Integrals::new(samples.iter().map(|sample| sample.sigma).collect(), origin, warnings);
        let has_events = if engine.setup.physics.cuts.any() {
            samples.iter().map(|sample| sample.bound).sum::<f64>() < MOST_TRIES * unit
        } else {
            samples.first()?.yield_pb > 0.0
        };
        has_events.then_some(Self {
            engine,
            seed,
            samples,
            integrals,
            factor: Estimate { value: 1.0, error: 0.0 },
            unit,
        })
    }

    /// This generator with a flat factor on every weight.
    fn scaled(mut self, factor: Estimate) -> Self {
        self.integrals.scale(factor.value);
        self.integrals.normalisation_error = factor.error / factor.value;
        self.unit *= factor.value;
        self.factor = factor;
        self
    }

    /// Makes the event with the number that `event` has. `states` gets every state from the hard one on.
    fn fill(&self, event: &mut Event, shower: &mut Shower<E>, mut states: Option<&mut Vec<System>>) {
        let mut event_weight = EventWeight::new(Random::new(self.seed, Purpose::Event, event.number));
        let weighting = Weighting { sudakov: Sudakov::TrialShowers, bias: &bias(&self.engine.setup) };
        loop {
            let sample = event_weight.random.pick(self.samples.iter().map(|sample| (sample.bound, sample)));
            let Some((state, _)) = sample
                .and_then(|sample| sample.phase_space.hard_state(shower, weighting, sample.bound, &mut event_weight))
            else {
                continue;
            };
            if !self.engine.setup.physics.cuts.any() {
                if is_overweight(&event_weight) {
                    event_weight.warnings.count(Warning::Overweight);
                }
                return state.complete(shower, self.unit, &mut event_weight, (event, states));
            }
            if state.complete_within_cuts(shower, self.unit, &mut event_weight, (event, states.as_deref_mut())) {
                if is_overweight(&event_weight) {
                    event.warnings.count(Warning::Overweight);
                }
                return;
            }
        }
    }
}

impl<E: EvolutionVariable> EventSource for Generator<E> {
    fn generate(&self, numbers: Range<u64>, sink: &mut dyn FnMut(&Event)) {
        let context = Context::new(&self.engine.setup);
        let mut shower = Shower::new(&context, &*self.engine.scheme);
        let mut event = Event::default();
        for number in numbers {
            event.number = number;
            self.fill(&mut event, &mut shower, None);
            sink(&event);
        }
    }

    fn last_corrected_state(&self, number: u64) -> Option<Point> {
        let context = Context::new(&self.engine.setup);
        let mut states = Vec::new();
        let mut shower = Shower::new(&context, &*self.engine.scheme);
        self.fill(&mut Event { number, ..Event::default() }, &mut shower, Some(&mut states));
        let is_corrected = |system: &&System| {
            system.extra(context.tables) <= context.physics.method.corrected && context.history(system).is_some()
        };
        states.iter().rfind(is_corrected).map(|system| Point::of(context.tables, &context.physics, system))
    }

    fn saved(&self) -> Option<Vec<u8>> {
        let samples: Vec<_> = self.samples.iter().map(|sample| sample.clone().map(PhaseSpace::adapted)).collect();
        postcard::to_allocvec(&(samples, self.factor, self.integrals.warnings)).ok()
    }

    fn integrals(&self) -> &Integrals {
        &self.integrals
    }
}
