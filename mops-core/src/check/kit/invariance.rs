//! Gauge and Lorentz invariance.

use super::strategies::history;
use super::{State, agree};
use crate::amplitude::Amplitudes;
use crate::amplitude::precision::converted;
use crate::antenna::evolution::EvolutionVariable;
use crate::history::History;
use crate::kinematics::Momentum;
use crate::numeric::real::DoubleDouble;
use crate::state::{self, System};

const TOLERANCE: f64 = 1e-6;

/// The shifts cancel between large terms, so this runs in the widest type.
pub(super) fn gauge(case @ State { tables, system, .. }: &State, shift: f64) -> Result<(), String> {
    let state = state::State::new(tables, &converted::<DoubleDouble>(system)).ok_or("the process lacks this flow")?;
    let weight = |shift| Amplitudes::new(tables, &case.physics().model, TOLERANCE).in_gauge(shift).weight(&state);
    agree(format_args!("M with ε → ε + {shift} p/E"), weight(shift), weight(0.0), TOLERANCE)
}

pub(super) fn lorentz<E: EvolutionVariable>(state: &State, [x, y, z]: [f64; 3]) -> Result<(), String> {
    let context = state.context::<E>(|physics| physics);
    let numbers = |system: &System| {
        let node = history(&context, system)?;
        let edges = node
            .clusterings()
            .flat_map(|edge| [("a scale", edge.t), ("a kernel", edge.kernel), ("a parent's M", edge.parent.me2())]);
        Ok::<Vec<_>, String>(edges.chain([("M", node.me2())]).collect())
    };
    // Two boosts along different axes make a rotation too.
    let frames = [[x, y, z], [y / 2.0, z / 2.0, x / 2.0]]
        .map(|[x, y, z]| Momentum([(1.0 + x * x + y * y + z * z).sqrt(), x, y, z]));
    let moved = numbers(&state.system.map(|p| p.boosted(frames[0]).boosted(frames[1])))?;
    let mut pairs = moved.into_iter().zip(numbers(&state.system)?);
    pairs.try_for_each(|((what, after), (_, before))| {
        agree(format_args!("in another frame, {what}"), after, before, TOLERANCE)
    })
}
