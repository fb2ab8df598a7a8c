//! The points of direct integration as events: weighted, at fixed αs and μF, and with no shower.

use std::ops::Range;

use super::closure::Cut;
use super::closure::direct::Direct;
use crate::antenna::evolution::TransverseMomentum;
use crate::hard::{Resonances, leptons, top_decays};
use crate::numeric::random::{Purpose, Random};
use crate::numeric::statistics::{Estimate, Moments};
use crate::numeric::workers::{Workers, in_batches};
use crate::run::engine::EventSource;
use crate::run::tally::{Integrals, Origin};
use crate::setup::context::{Context, Setup};
use crate::shower::event_weight::EventWeight;
use crate::state::System;
use crate::state::event::Event;
use crate::state::warnings::Warnings;

/// The points that measure how many pass the cut, for each of `warmup.points`.
const POINTS: u64 = 10;

/// With fewer passing than this, a run would hardly end.
const FEWEST_PASSING: f64 = 30.0;

/// A source of tree-level events with one number of extra partons.
pub(crate) struct TreeEvents {
    direct: Direct,
    extra: usize,
    seed: u64,
    /// The share of points that pass the cut.
    passing: f64,
    integrals: Integrals,
}

impl TreeEvents {
    /// Integrates the cross section; `None` if too few points pass the cut.
    pub fn new(setup: &Setup, cut: Cut, extra: usize, seed: u64, workers: &dyn Workers) -> Option<Self> {
        let integrals = Integrals::new(Vec::new(), Origin::Counted(0), Warnings::default());
        let events = Self { direct: Direct::new(setup, cut), extra, seed, passing: 1.0, integrals };
        let batch = |numbers: Range<u64>| {
            let context = Context::new(setup);
            let mut event_weight = EventWeight::new(Random::new(seed, Purpose::Direct, numbers.start));
            let weights: Moments =
                numbers.filter_map(|_| events.attempt(&context, &mut event_weight)).map(|(weight, _)| weight).collect();
            (weights, event_weight.warnings)
        };
        let points = POINTS * setup.physics.sampling.warm_up_points;
        let mut weights = Moments::default();
        let mut warnings = Warnings::default();
        in_batches(workers, "warm-up", points, batch, |more| {
            weights += more.0;
            warnings += more.1;
        });
        let count = weights.count as f64;
        let passing = count / points as f64;
        // Events scatter on their own. What they share is the error of the number that pass.
        let value = weights.sum / points as f64;
        let mut samples = vec![Estimate::default(); extra];
        let mut yields = vec![0.0; extra];
        samples.push(Estimate { value, error: value * ((1.0 - passing) / count).sqrt() });
        yields.push(value);
        let integrals = Integrals::new(samples, Origin::Biased(yields), warnings);
        (count >= FEWEST_PASSING).then_some(Self { passing, integrals, ..events })
    }

    /// One point with its weight, in a colour flow; `None` if it fails the cut or has no weight.
    fn attempt(&self, context: &Context<TransverseMomentum>, event_weight: &mut EventWeight) -> Option<(f64, System)> {
        let (weight, channel, legs) = self.direct.point(context, self.extra, &mut event_weight.random)?;
        (event_weight.is_finite(weight) && weight > 0.0).then_some(())?;
        Some((weight, context.amplitudes.double.in_random_flow(channel, &legs, &mut event_weight.random)?))
    }
}

impl EventSource for TreeEvents {
    fn generate(&self, numbers: Range<u64>, sink: &mut dyn FnMut(&Event)) {
        let context = Context::new(&self.direct.setup);
        let mut event = Event::default();
        let t = context.physics.scales.fixed_pdf_scale.unwrap_or(context.physics.collision.sqrt_s).powi(2);
        for number in numbers {
            let mut event_weight = EventWeight::new(Random::new(self.seed, Purpose::Event, number));
            if let Some((weight, system)) =
                std::iter::repeat_with(|| self.attempt(&context, &mut event_weight)).flatten().next()
            {
                event.set_particles(
                    context.tables,
                    context.physics.collision.beams,
                    context.physics.collision.sqrt_s,
                    &system,
                );
                Resonances::of(&context, &system).record(context.tables, &system, &mut event);
                event.number = number;
                event.extra = self.extra;
                event.start = t;
                event.hard_scale = t;
                event.alphas = context.physics.alphas.mz;
                event.weight = self.passing * weight;
                event.warnings = event_weight.warnings;
                top_decays::decay(&context, &system, &mut event_weight.random, &mut event);
                leptons::finish(&context, &system, None, &mut event_weight.random, &mut event);
                sink(&event);
            }
        }
    }

    fn integrals(&self) -> &Integrals {
        &self.integrals
    }
}
