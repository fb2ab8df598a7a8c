//! Hard states from another program, reweighted to our scales and cleared of what the shower makes.

mod extent;
mod repair;

pub use self::extent::Extent;
pub(crate) use self::extent::outside;
use crate::antenna::evolution::EvolutionVariable;
use crate::hard::{HardState, Sudakov};
use crate::model::pdf::Heavy;
use crate::numeric::random::{Purpose, Random};
use crate::setup::context::{Context, Setup};
use crate::setup::point::{Point, PointError};
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::Scheme;
use crate::state::event::Event;
use crate::state::warnings::Warnings;

/// An event that is left with less than this share of its weight survives by chance, with that share.
const LIGHTEST: f64 = 0.125;

/// A tree-level event, in the frame in which the beams have equal energies.
#[derive(Clone, Debug)]
pub struct Record {
    /// With the seed, this number determines the event's random numbers.
    pub number: u64,
    /// The particles. Colour tags are ignored.
    pub point: Point,
    /// The generation of the leptons that its boson decays to, from 0, if it does.
    pub generation: Option<i32>,
    /// The αs that the event's weight has.
    pub alphas: f64,
    /// The scale in GeV of the densities that the event's weight has.
    pub scale: f64,
}

/// What became of a [`Record`].
#[derive(Clone, Copy, Debug)]
pub struct Reading {
    /// The partons beyond the Born's.
    pub extra: usize,
    /// What the event's weight is multiplied by; 0 if the event is dropped.
    pub factor: f64,
    /// The mass of the first boson that decays, if any.
    pub mass: Option<f64>,
    /// How near the event lies to the soft and collinear limits.
    pub extent: Extent,
    /// The event's repairs, and all else that was counted.
    pub warnings: Warnings,
}

/// Repairs an event, draws its colour flow, and replaces the αs and the PDFs of its weight by those of a hard state.
fn reweight<E: EvolutionVariable>(
    setup: &Setup,
    shower: &mut Shower<E>,
    record: &Record,
    event_weight: &mut EventWeight,
) -> Result<(Reading, Option<HardState>), PointError> {
    let context = shower.context;
    let Setup { tables, physics, .. } = setup;
    let mut checked = record.point.identified(setup, record.generation.into_iter().collect())?;
    let mass = repair::repair(&mut checked.legs, tables, physics, &mut event_weight.warnings)?;
    let extra = checked.channel.extra;
    let legs = &checked.legs;
    let power = (tables.born_power() + extra) as f64;
    let positive = |value: f64, what| if value > 0.0 { Ok(value) } else { Err(PointError::Missing(what)) };
    let mut input_factors = if power > 0.0 { positive(record.alphas, "αs")?.powf(power) } else { 1.0 };
    if let Some(densities) = &context.pdfs {
        let ln_t = 2.0 * positive(record.scale, "scale")?.ln();
        if legs.incoming().any(|parton| densities.fraction(parton).ln_x >= 0.0) {
            return Err(PointError::Collision("have more energy than the beams"));
        }
        input_factors *=
            legs.incoming().map(|parton| densities.of(parton, ln_t, Heavy::Frozen).present()).product::<f64>();
    }
    let system = context
        .amplitudes
        .double
        .in_random_flow(checked.channel, legs, &mut event_weight.random)
        .ok_or(PointError::Singular)?;
    let node = context.history(&system).filter(|_| extra <= shower.scheme.samples());
    let hard_weight = node.and_then(|node| shower.scheme.hard_weight(&node, event_weight));
    let state = hard_weight.and_then(|hard_weight| {
        let weight = hard_weight.generated / (hard_weight.me2 * input_factors * LIGHTEST);
        let mut state = HardState::unweighted(
            shower,
            &system,
            &hard_weight,
            (weight, || 1.0),
            Sudakov::TrialShowers,
            event_weight,
        )?;
        state.generation = record.generation;
        Some(state)
    });
    let factor = if state.is_some() { LIGHTEST * event_weight.value } else { 0.0 };
    Ok((Reading { extra, factor, mass, extent: Extent::of(tables, legs), warnings: event_weight.warnings }, state))
}

/// What becomes of each record. Only cuts on the showered event need its shower for that.
pub(crate) fn read<E: EvolutionVariable>(
    setup: &Setup,
    scheme: &dyn Scheme<E>,
    records: &[Record],
    seed: u64,
) -> Vec<Result<Reading, PointError>> {
    let context = Context::new(setup);
    let mut shower = Shower::new(&context, scheme);
    let cuts = setup.physics.cuts;
    let read_one = |record: &Record| {
        let mut event_weight = EventWeight::new(Random::new(seed, Purpose::Input, record.number));
        let (reading, state) = reweight(setup, &mut shower, record, &mut event_weight)?;
        let fails = |state: HardState| {
            let mut event = Event::default();
            state.shower_into(&mut shower, &state.progress, &mut event_weight, (&mut event, None));
            !cuts.accept(&event)
        };
        Ok(if cuts.any() && state.is_some_and(fails) { Reading { factor: 0.0, ..reading } } else { reading })
    };
    records.iter().map(read_one).collect()
}

/// Showers the records that [`read`] keeps. Each event goes to `sink` with the index of its record.
pub(crate) fn shower<E: EvolutionVariable>(
    setup: &Setup,
    scheme: &dyn Scheme<E>,
    records: &[Record],
    seed: u64,
    sink: &mut dyn FnMut(usize, &mut Event),
) {
    let context = Context::new(setup);
    let mut shower = Shower::new(&context, scheme);
    for (index, record) in records.iter().enumerate() {
        let mut event_weight = EventWeight::new(Random::new(seed, Purpose::Input, record.number));
        let mut event = Event::default();
        if let Ok((_, Some(state))) = reweight(setup, &mut shower, record, &mut event_weight) {
            // `read` has counted the warnings so far.
            event_weight.warnings = Warnings::default();
            state.complete(&mut shower, LIGHTEST, &mut event_weight, (&mut event, None));
            sink(index, &mut event);
        }
    }
}
