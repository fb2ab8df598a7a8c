//! Random states of a process: a Born, and then branchings of any kind in any order.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::Index;

use crate::Process;
use crate::amplitude::condition;
use crate::antenna::branching::{Brancher, Branching};
use crate::antenna::evolution::{EvolutionVariable, TransverseMomentum};
use crate::antenna::recoil::Recoil;
use crate::hard::{BornSpace, CoreProcesses};
use crate::history::Node;
use crate::kinematics::Invariants;
use crate::numeric::random::{Purpose, Random};
use crate::setup::context::{Context, Setup};
use crate::setup::physics::Physics;
use crate::state::System;
use crate::state::event::{Event, Particle};
use crate::tables::{AntennaType, Flavours, Tables};

/// Borns are central and their jets apart, so that branchings alone decide how near a limit a state lies.
const WORST_BORN_CONDITION: f64 = 20.0;

/// Momenta with flavours and one leading-colour flow.
#[derive(Clone)]
pub struct State {
    pub(crate) tables: &'static Tables,
    pub(crate) system: System,
    /// The recoil scheme of the shower that is tried on the state.
    pub(crate) recoil: Recoil,
    /// Whether that shower has `shower.thresholds` on.
    pub(crate) thresholds: bool,
}

/// The states of a process with so many extra partons, as far as it has them. They shrink towards a Born.
pub fn states<P: Process>(extra: RangeInclusive<usize>) -> impl Strategy<Value = State> {
    StateSampler::new(P::tables()).states(extra, -3.0)
}

impl State {
    /// A state for the default shower.
    pub(crate) fn new(tables: &'static Tables, system: System) -> Self {
        let recoil = Physics::defaults(tables).shower.recoil;
        let thresholds = Physics::defaults(tables).shower.thresholds;
        Self { tables, system, recoil, thresholds }
    }

    /// The number of partons beyond the Born's.
    #[must_use]
    pub fn extra(&self) -> usize {
        self.system.extra(self.tables)
    }

    /// The colliding particles, or the one that decays.
    #[must_use]
    pub fn incoming(&self) -> Vec<Particle> {
        self.event().incoming.into_iter().filter(|particle| particle.id != 0).collect()
    }

    /// The colourless particles, and then the partons.
    #[must_use]
    pub fn outgoing(&self) -> Vec<Particle> {
        let event = self.event();
        [event.colourless, event.partons].concat()
    }

    /// `M`: this flow's share of the squared matrix element, for labelled partons at αs = 1.
    #[must_use]
    pub fn weight(&self) -> f64 {
        self.context::<TransverseMomentum>(|physics| physics)
            .history(&self.system)
            .map_or(0.0, |node| node.massless_me2())
    }

    fn event(&self) -> Event {
        let mut event = Event::default();
        let physics = Physics::defaults(self.tables);
        event.set_particles(self.tables, physics.collision.beams, physics.collision.sqrt_s, &self.system);
        event
    }

    /// A context for the state, with `change` applied to its settings. It has no PDFs, which histories do not need.
    pub(crate) fn context<E: EvolutionVariable>(&self, change: impl Fn(Physics) -> Physics) -> Context<E> {
        Context::new(&Setup::new(self.tables, &change(self.physics()), None))
    }

    pub(crate) fn physics(&self) -> Physics {
        Physics::defaults(self.tables).with(|own| {
            own.shower.recoil = self.recoil;
            own.shower.thresholds = self.thresholds;
        })
    }

    /// Any brancher whose branchings the process corrects.
    pub(crate) fn brancher(&self, choice: Choice) -> Brancher {
        choice.brancher(&self.system, self.tables.extra_quarks)
    }
}

impl fmt::Debug for State {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "a state of `{}` with {} extra partons", self.tables.spec, self.extra())?;
        write!(f, " ({:?} recoil, thresholds {}):", self.recoil, if self.thresholds { "on" } else { "off" })?;
        let sides = [("in", self.incoming()), ("out", self.outgoing())];
        sides.iter().flat_map(|(side, particles)| particles.iter().map(move |particle| (side, particle))).try_for_each(
            |(side, p)| write!(f, "\n{side:>5} {:>4} {:>4} {:>4}  {:?}", p.id, p.colour, p.anticolour, p.momentum),
        )
    }
}

pub(super) fn history<'a, E: EvolutionVariable>(
    context: &'a Context<E>,
    system: &System,
) -> Result<Node<'a, f64, E>, String> {
    context.history(system).ok_or_else(|| "a branching leads to a colour flow that the process lacks".to_owned())
}

/// The Born states of a process, and the shower that branches them.
#[derive(Clone)]
pub(crate) struct StateSampler {
    /// A state with the settings of the shower, and no particles yet.
    blank: State,
    borns: Arc<(BornSpace, CoreProcesses)>,
}

impl StateSampler {
    /// The sampler for the default shower.
    pub fn new(tables: &'static Tables) -> Self {
        let physics = Physics::defaults(tables);
        let borns =
            Arc::new((BornSpace::new(tables, &physics), CoreProcesses::new(&Setup::new(tables, &physics, None), 0)));
        Self { blank: State::new(tables, System::default()), borns }
    }

    /// A sampler for each recoil that the process has, with thresholds on and off.
    pub fn all(tables: &'static Tables) -> Vec<Self> {
        let Self { blank, borns } = Self::new(tables);
        let sampler =
            |recoil, thresholds| Self { blank: State { recoil, thresholds, ..blank.clone() }, borns: borns.clone() };
        Recoil::available(tables).iter().flat_map(|&recoil| [sampler(recoil, true), sampler(recoil, false)]).collect()
    }

    /// States with `x` and `y` of their branchings down to about `e^lowest`.
    pub fn states(&self, extra: RangeInclusive<usize>, lowest: f64) -> impl Strategy<Value = State> + use<> {
        let Self { blank: State { tables, recoil, thresholds, .. }, borns } = self.clone();
        let extra = tables.max_extra.min(*extra.start())..=tables.max_extra.min(*extra.end());
        let choices = prop::collection::vec(Choice::among(tables.flavours, lowest), extra);
        (choices, any::<Index>(), any::<u32>().no_shrink()).prop_filter_map(
            "no Born",
            move |(choices, born, number)| {
                let (space, cores) = &*borns;
                let mut random = Random::new(0, Purpose::Example, number.into());
                let limit = WORST_BORN_CONDITION * 3_f64.powf(tables.born_jets() as f64);
                let mut points = (0..10_000).filter_map(|_| space.point(&mut random));
                let born = cores
                    .state(born.index(cores.len()), &points.find(|point| condition(point, f64::INFINITY) < limit)?);
                let system =
                    choices.iter().fold(born, |system, choice| choice.outcome(recoil, &system, tables.extra_quarks));
                Some(State { tables, system, recoil, thresholds })
            },
        )
    }
}

/// The free choices in one branching.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choice {
    pub brancher: Index,
    pub flavour: Index,
    /// The light quarks that `flavour` chooses among.
    pub flavours: Flavours,
    /// With `y`, a point of the triangle `x + y < 1`. [`point`](Self::point) takes it to an antenna's own region.
    pub x: f64,
    pub y: f64,
    pub phi: f64,
}

impl Choice {
    /// Choices [`among`](Self::among) five light quarks.
    #[cfg(test)]
    pub fn any(lowest: f64) -> impl Strategy<Value = Self> {
        Self::among(Flavours::FIVE, lowest)
    }

    /// Choices with `x/w` and `y/w` anywhere in `e^lowest` to `e^2`, where `w = 1 − x − y`.
    pub fn among(flavours: Flavours, lowest: f64) -> impl Strategy<Value = Self> {
        (any::<[Index; 2]>(), lowest..2.0, lowest..2.0, 0.0..std::f64::consts::TAU).prop_map(
            move |([brancher, flavour], a, b, phi)| {
                let sum = 1.0 + a.exp() + b.exp();
                Self { brancher, flavour, flavours, x: a.exp() / sum, y: b.exp() / sum, phi }
            },
        )
    }

    /// Any brancher, or else one for an emission.
    pub fn brancher(&self, system: &System, any: bool) -> Brancher {
        *self.brancher.get(
            &Brancher::all(system, true)
                .into_iter()
                .filter(|brancher| any || brancher.antenna.kind().is_emission())
                .collect::<Vec<_>>(),
        )
    }

    /// The point on an antenna whose parents have the invariant `s`. The region of FF and II is the triangle itself. That
    /// of IF is the unit square, onto which `x/(x + w)` and `y/(y + w)` map the triangle.
    pub fn point(&self, antenna_type: AntennaType, s: f64) -> Invariants {
        let Self { x, y, .. } = *self;
        match antenna_type {
            AntennaType::IF => point(antenna_type, s, x / (1.0 - y), y / (1.0 - x)),
            AntennaType::FF | AntennaType::II => point(antenna_type, s, x, y),
        }
    }

    /// The [`point`](Self::point) on an antenna whose parents have these masses in GeV.
    pub fn point_with_masses(&self, antenna_type: AntennaType, s: f64, masses: [f64; 2]) -> Invariants {
        let point = self.point(antenna_type, s).with_masses(masses);
        if point.is_massive() { squeezed(antenna_type, point) } else { point }
    }

    /// The branching of `brancher` that these choices make, and its point.
    pub fn at(&self, brancher: Brancher, recoil: Recoil, system: &System) -> (Invariants, Branching) {
        let [a, b] = brancher.momenta(&system.partons);
        let point =
            self.point_with_masses(brancher.antenna.antenna_type(), a.invariant(b), brancher.masses(&system.partons));
        (
            point,
            brancher.branch(
                recoil,
                system,
                point,
                self.phi,
                *self.flavour.get(brancher.flavours(&system.partons, self.flavours)),
            ),
        )
    }

    pub fn outcome(&self, recoil: Recoil, system: &System, any: bool) -> System {
        self.at(self.brancher(system, any), recoil, system).1.outcome(system)
    }
}

/// Maps the phase space of massless parents onto the part of it that their masses leave.
fn squeezed(antenna_type: AntennaType, point: Invariants) -> Invariants {
    let Invariants { x, y, z, mu: [mu_i, mu_k], .. } = point;
    if antenna_type == AntennaType::IF {
        return Invariants { x: x / (1.0 + mu_k * z / y), ..point };
    }
    // The ratio r = y/x must lie between the roots of μ_I r + μ_K/r = 1, and then x + y under what those terms leave of 1.
    let [least_ratio, least_inverse] = [mu_k, mu_i].map(|mu| 2.0 * mu / (1.0 + point.velocity()));
    let ratio = (y + least_ratio * x) / (x + least_inverse * y);
    let x = (x + y) * (1.0 - mu_i * ratio - mu_k / ratio) / (1.0 + ratio);
    Invariants { x, y: ratio * x, ..point }
}

/// The point `(x, y)` on an antenna whose massless parents have the invariant `s`.
pub(crate) fn point(antenna_type: AntennaType, s: f64, x: f64, y: f64) -> Invariants {
    Invariants::massless(s, x, y, [1.0, 1.0 - y, 1.0 - x - y][antenna_type as usize])
}
