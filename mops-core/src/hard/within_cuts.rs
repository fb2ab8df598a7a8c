//! The showers of a hard state under cuts on the showered event, with the roulette, the splitting and the enhancement of [`steering`](super::steering).

use super::hard_state::{Destination, HardState, ShowerProgress};
use super::steering::{Gap, Importance, Steering};
use crate::antenna::branching::Branching;
use crate::antenna::evolution::EvolutionVariable;
use crate::setup::context::Context;
use crate::setup::physics::{SchemeName, VARIATIONS, coupling_ratios};
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::kicks::Kick;
use crate::state::System;
use crate::state::event::Event;

/// Kicks are enhanced no further than to this multiplicity. It exceeds 1, since that of their trajectory falls on the way.
const KICK_MULTIPLICITY: f64 = 2.0;

/// One of the showers off a hard state, on its way down.
#[derive(Clone)]
struct Trajectory {
    system: System,
    /// The scale that it has come down to.
    t: f64,
    progress: ShowerProgress,
    /// The expected number of such copies for each plain shower that comes here. Its inverse is a factor in the weight.
    multiplicity: f64,
    /// The event weight without that factor, and the variations' ratios to it.
    weights: (f64, [f64; VARIATIONS.len()]),
}

/// The trajectories that wait for their turn, each with how often it stands there.
type Waiting = Vec<(u32, Trajectory)>;

impl Trajectory {
    fn branch(&mut self, branching: &Branching) {
        branching.apply(&mut self.system);
        self.progress.branchings.push((self.t, *branching));
    }

    /// The copy that has a kick at the present scale, if it survives the roulette down to its importance.
    fn kicked<E: EvolutionVariable>(
        &self,
        context: &Context<E>,
        kick: &Kick,
        importance: Importance,
        event_weight: &mut EventWeight,
    ) -> Option<Self> {
        let gap = Gap::of(&context.physics.cuts, context.tables, &kick.branching.outcome(&self.system));
        let made = self.multiplicity * kick.enhancement;
        let multiplicity = made.min(importance.at(gap.distance(self.t)));
        (event_weight.random.uniform() * made < multiplicity).then(|| {
            let couplings = coupling_ratios(|ln_t| context.alphas(ln_t), self.t.ln());
            let ratios = std::array::from_fn(|n| event_weight.ratios[n] * couplings[n]);
            let mut copy = Self { multiplicity, weights: (event_weight.value, ratios), ..self.clone() };
            copy.branch(&kick.branching);
            copy
        })
    }

    /// Showers down to the cut-off, and says whether the trajectory has survived. Those that it splits off are left waiting.
    fn finish<E: EvolutionVariable>(
        &mut self,
        shower: &mut Shower<E>,
        importance: Importance,
        waiting: &mut Waiting,
        event_weight: &mut EventWeight,
    ) -> bool {
        let context = shower.context;
        let t_cut = context.physics.t_cut();
        (event_weight.value, event_weight.ratios) = self.weights;
        while !self.progress.is_finished {
            let gap = Gap::of(&context.physics.cuts, context.tables, &self.system);

            // Splitting, if the last branching has raised the importance. Copies of a state that passes would gain nothing.
            #[allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "the integer part is wanted")]
            let copies = (importance.at(gap.distance(self.t)) / self.multiplicity) as u32;
            if copies > 1 && gap.shortfall > 0.0 {
                self.multiplicity *= f64::from(copies);
                self.weights = (event_weight.value, event_weight.ratios);
                waiting.push((copies - 1, self.clone()));
            }

            // Roulette: the trajectory is given up if it has not branched when its importance has fallen to a random share.
            let lowest = gap.scale_at(importance.falls_to(event_weight.random.uniform() * self.multiplicity));

            // Enhancement: the shower pauses at each kick, which goes on as a copy. GKS cannot go on from a pause.
            let mut kicks = importance.kicks(gap);
            if context.physics.method.scheme == SchemeName::Gks {
                kicks.top = 0.0;
            }
            let most = KICK_MULTIPLICITY / self.multiplicity;
            let kick = shower.next_kick(&self.system, kicks, [self.t, lowest.max(t_cut)], most, event_weight);

            let end = kick.as_ref().map_or(lowest, |kick| kick.t);
            let next = shower.step(&self.system, self.t, end, event_weight);
            self.t = next.as_ref().map_or(end.max(t_cut), |&(t, _)| t);
            self.multiplicity = self.multiplicity.min(importance.at(gap.distance(self.t)));
            match (next, kick) {
                // The copies stand for all kicks.
                (Some((t, branching)), _) if kicks.contain(t, &branching) => return false,
                (Some((_, branching)), _) => self.branch(&branching),
                (None, Some(kick)) => {
                    waiting.extend(self.kicked(context, &kick, importance, event_weight).map(|copy| (1, copy)));
                }
                (None, None) if lowest > t_cut => return false,
                (None, None) => self.progress.is_finished = true,
            }
        }
        true
    }
}

impl HardState {
    /// Showers the state as its [`Steering`] says, and says whether any event has passed the cuts.
    ///
    /// If so, `event` and `states` are those of one that passed, picked in proportion to its weight, and the event weight is
    /// that of all together. The steering's part of the state's bias has then been made up for.
    pub(super) fn shower_within_cuts<E: EvolutionVariable>(
        &mut self,
        shower: &mut Shower<E>,
        event_weight: &mut EventWeight,
        (event, mut states): Destination,
    ) -> bool {
        let context = shower.context;
        let steering = Steering::of(context.tables, &context.physics, &self.system, self.start);
        self.bias /= steering.bias();
        let mut first = Trajectory {
            system: self.system.clone(),
            t: self.start,
            progress: ShowerProgress { branchings: Vec::new(), ..self.progress },
            multiplicity: steering.importance.at(steering.distance),
            weights: (event_weight.value, event_weight.ratios),
        };
        for (t, branching) in &self.progress.branchings {
            first.t = *t;
            first.branch(branching);
        }

        let mut waiting = vec![(steering.showers, first)];
        let mut total = 0.0;
        let mut picked = None;
        let mut tried = (Event { number: event.number, ..Event::default() }, Vec::new());
        while let Some((count, mut trajectory)) = waiting.pop() {
            if count > 1 {
                waiting.push((count - 1, trajectory.clone()));
            }
            if !trajectory.finish(shower, steering.importance, &mut waiting, event_weight) {
                continue;
            }
            self.shower_into(
                shower,
                &trajectory.progress,
                event_weight,
                (&mut tried.0, states.as_ref().map(|_| &mut tried.1)),
            );
            if !context.physics.cuts.accept(&tried.0) {
                continue;
            }
            let weight = event_weight.value / trajectory.multiplicity;
            total += weight.abs();
            if event_weight.random.uniform() * total <= weight.abs() {
                picked = Some((weight, event_weight.ratios));
                std::mem::swap(event, &mut tried.0);
                if let Some(states) = &mut states {
                    std::mem::swap(*states, &mut tried.1);
                }
            }
        }
        let Some((weight, ratios)) = picked else { return false };
        event_weight.value = total.copysign(weight);
        event_weight.ratios = ratios;
        true
    }
}
