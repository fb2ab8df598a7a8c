//! A phase-space point that a user supplies, and the checks that it must pass.

use std::hint::black_box;

use arrayvec::ArrayVec;
use serde::{Deserialize, Serialize};
use thiserror::Error;

use super::decayed_tops::Decayed;
use crate::amplitude::precision::{Precisions, Task};
use crate::amplitude::{Amplitudes, SpinAxis, condition};
use crate::kinematics::Momentum;
use crate::model::top_decay::colours;
use crate::numeric::real::Real;
use crate::setup::context::Setup;
use crate::setup::physics::Physics;
use crate::state::event::Event;
use crate::state::leptons::{self, LeptonicDecay, Leptons};
use crate::state::warnings::Warnings;
use crate::state::{Colourless, MAX_COLOURLESS, Parton, Partons, System, crossed};
use crate::tables::{BOTTOM, Channel, CrossedFlavour, GLUON, Id, TOP, Tables};

/// How far a momentum may be off shell, relative to its energy, and the sum off balance, relative to the total energy.
pub(super) const TOLERANCE: f64 = 1e-6;

/// Particles with their physical momenta.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Point {
    /// PDG codes.
    pub incoming: Vec<i32>,
    /// PDG codes.
    pub outgoing: Vec<i32>,
    /// `[E, px, py, pz]` in GeV, incoming first.
    pub momenta: Vec<[f64; 4]>,
    /// `[colour, anticolour]` tags in the same order, 0 for none.
    #[serde(default, alias = "colors", skip_serializing_if = "Option::is_none")]
    pub colours: Option<Vec<[u32; 2]>>,
}

/// Why a [`Point`] cannot be evaluated. Particles count from 1.
#[derive(Debug, Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum PointError {
    #[error("there are {particles} particles but {found} {what}")]
    Count { particles: usize, found: usize, what: &'static str },
    #[error("momentum {0} needs a positive energy and finite components; give physical momenta, also for the beams")]
    Unphysical(usize),
    #[error(
        "momentum {index} is off shell: E = {energy}, where its mass and |p| give {expected}; they must agree to {TOLERANCE:e}"
    )]
    OffShell { index: usize, energy: f64, expected: f64 },
    #[error("the products of a top have the mass {mass} GeV, and `model.top_mass` is {expected}; tops are on shell")]
    TopOffShell { mass: f64, expected: f64 },
    #[error("the spec decays its tops in brackets, so a matrix element needs their products")]
    Undecayed,
    #[error("momentum is not conserved: outgoing minus incoming is {0:?} GeV")]
    Unbalanced([f64; 4]),
    #[error("`incoming` is {found:?}, but `{spec}` starts from {expected}")]
    Beams { found: Vec<i32>, spec: &'static str, expected: String },
    #[error("`outgoing` is {found:?}, which is no final state of `{spec}` for these incoming particles{advice}")]
    Flavours { found: Vec<i32>, spec: &'static str, advice: &'static str },
    #[error("this state has no history: `shower.splitting` is false or the process corrects only gluons")]
    Uncorrected,
    #[error("`colours` is no leading-colour flow of these particles; leave it out to get the largest flow")]
    Colours,
    #[error("the point is singular: a parton is exactly soft or collinear within rounding")]
    Singular,
    #[error("its {0} is not positive, so it cannot be reweighted")]
    Missing(&'static str),
    #[error("its incoming particles {0}")]
    Collision(&'static str),
}

/// A point of a process.
pub(crate) struct Checked<'a> {
    setup: &'a Setup,
    pub channel: &'static Channel,
    /// With the partons in the order of the channel's legs.
    pub legs: System,
    /// The partons as given, each with its tags as if it were outgoing.
    tagged: Option<Vec<(Parton, [u32; 2])>>,
    /// The decays of its tops, if it was given with their products.
    decays: Vec<Decayed>,
}

fn is_parton(id: i32) -> bool {
    id == GLUON.into() || (1..=TOP.unsigned_abs().into()).contains(&id.unsigned_abs())
}

impl Point {
    /// A state with its colour flow.
    pub(crate) fn of(tables: &Tables, physics: &Physics, system: &System) -> Self {
        let mut event = Event::default();
        event.set_particles(tables, physics.collision.beams, physics.collision.sqrt_s, system);
        let outgoing = [event.colourless, event.partons].concat();
        let incoming = || event.incoming.iter().filter(|particle| particle.id != 0);
        let all = || incoming().chain(&outgoing);
        Self {
            incoming: incoming().map(|particle| particle.id).collect(),
            outgoing: outgoing.iter().map(|particle| particle.id).collect(),
            momenta: all().map(|particle| particle.momentum).collect(),
            colours: Some(all().map(|particle| [particle.colour, particle.anticolour]).collect()),
        }
    }

    pub(crate) fn checked<'a>(&self, setup: &'a Setup) -> Result<Checked<'a>, PointError> {
        self.check_counts()?;
        let (production, decays) = self.with_tops(setup.tables, &setup.physics.model)?;
        let checked = production.identified(setup, setup.physics.leptons)?;
        production.check_kinematics(setup).map(|()| Checked { decays, ..checked })
    }

    /// Finds the point's channel from its flavours, with no check of the momenta. Its leptons are those of the spec,
    /// or of one of the `chosen` generations.
    pub(crate) fn identified<'a>(&self, setup: &'a Setup, chosen: Leptons) -> Result<Checked<'a>, PointError> {
        let tables = setup.tables;
        self.check_counts()?;
        let decaying = || tables.colourless.iter().map(|particles| i32::from(crossed(particles[0].0)));
        let fits = match (&self.incoming[..], tables.beams) {
            (&[a, b], _) if tables.hadronic => [a, b].into_iter().all(|id| is_parton(id) && setup.mass(id) == 0.0),
            (&[a, b], Some(beams)) => beams == [a, b] || beams == [b, a],
            (&[boson], None) => decaying().any(|id| id == boson),
            _ => false,
        };
        if !fits {
            let expected = match tables.beams {
                _ if tables.hadronic => "two light partons".to_owned(),
                Some(beams) => format!("{beams:?}"),
                None => decaying().map(|id| format!("[{id}]")).collect::<Vec<_>>().join(" or "),
            };
            return Err(PointError::Beams { found: self.incoming.clone(), spec: tables.spec, expected });
        }

        let foreign =
            || PointError::Flavours { found: self.outgoing.clone(), spec: tables.spec, advice: self.advice(tables) };
        let mut tagged = Vec::new();
        let mut others = Vec::new();
        for (n, (&code, &p)) in self.incoming.iter().chain(&self.outgoing).zip(&self.momenta).enumerate() {
            let id = Id::try_from(code).ok().filter(|&id| id != Id::MIN).ok_or_else(foreign)?;
            let incoming = n < self.incoming.len();
            let mass = setup.physics.model.parton_mass(tables, id);
            let particle = Parton { id: if incoming { crossed(id) } else { id }, incoming, p: Momentum::of(p), mass };
            let [colour, anticolour] = self.colours.as_ref().map_or([0; 2], |colours| colours[n]);
            if is_parton(code) {
                tagged.push((particle, if incoming { [anticolour, colour] } else { [colour, anticolour] }));
            } else {
                others.push(particle);
            }
        }
        let mut partons: Partons = tagged.iter().map(|(parton, _)| *parton).collect();
        let same_count = |channel: &&Channel| tables.colourless[channel.colourless].len() == others.len();
        let channel = tables.channel(&mut partons).filter(same_count).ok_or_else(foreign)?;
        let found = Self::in_order(tables, channel, chosen, &others).ok_or_else(foreign)?;
        let momenta: ArrayVec<_, MAX_COLOURLESS> =
            found.iter().map(|particle| particle.p * if particle.incoming { -1.0 } else { 1.0 }).collect();
        let legs = System { partons, colourless: Colourless::new(channel.colourless, &momenta) };
        Ok(Checked { setup, channel, legs, tagged: self.colours.is_some().then_some(tagged), decays: Vec::new() })
    }

    /// The key that may give a process these particles.
    fn advice(&self, tables: &Tables) -> &'static str {
        let crossed = self.incoming.iter().map(|id| id.saturating_neg()).chain(self.outgoing.iter().copied());
        let quarks = crossed.filter(|id| matches!(id.unsigned_abs(), 1..=5));
        let changes = |generation| {
            quarks.clone().filter(|id| (id.abs() + 1) / 2 == generation).map(i32::signum).sum::<i32>() != 0
        };
        let has_w = tables
            .colourless
            .iter()
            .flat_map(|particles| *particles)
            .any(|(id, _)| matches!(id.abs(), 12 | 14 | 16 | 24));
        let has_bottom = quarks.clone().any(|id| id.unsigned_abs() as usize > tables.flavours.light);
        if has_bottom && !tables.has_massive(BOTTOM) {
            "; it has a b quark, and `model.flavours` is 4"
        } else if has_w && (1..=3).any(changes) {
            "; a quark changes its generation, which needs quark mixing with that element of `model.ckm`"
        } else {
            ""
        }
    }

    /// The colourless particles in the order that the channel has them, with massless leptons.
    fn in_order(tables: &Tables, channel: &Channel, chosen: Leptons, given: &[Parton]) -> Option<Vec<Parton>> {
        let decay = LeptonicDecay::of(tables);
        let with_shift = |shift: i32| {
            let mut left = given.to_vec();
            let take = |(n, &(id, incoming)): (usize, &CrossedFlavour)| {
                let is_shifted = decay.is_some_and(|decay| (decay.first..decay.first + 2).contains(&n));
                let wanted = (leptons::shifted(id.into(), if is_shifted { shift } else { 0 }), incoming);
                let found = left.iter().position(|particle| (particle.id.into(), particle.incoming) == wanted)?;
                Some(left.remove(found))
            };
            tables.colourless[channel.colourless].iter().enumerate().map(take).collect::<Option<Vec<_>>>()
        };
        let shifts = chosen.generations().filter_map(|one| Some(one - decay?.generation()));
        let mut found = std::iter::once(0).chain(shifts).find_map(with_shift)?;
        let mut rest = &mut found[..];
        for leg in tables.boson_legs {
            if let [first, second] = rest.split_off_mut(..leg.particles())?
                && !first.incoming
            {
                let masses = [&*first, second].map(|lepton| leptons::nearest_mass(lepton.id.into(), lepton.p));
                [first.p, second.p] = leptons::without_masses([first.p, second.p], masses);
            }
        }
        Some(found)
    }

    fn check_counts(&self) -> Result<(), PointError> {
        self.check_count(self.momenta.len(), "momenta")?;
        self.colours.iter().try_for_each(|colours| self.check_count(colours.len(), "pairs of colour tags"))
    }

    fn check_count(&self, found: usize, what: &'static str) -> Result<(), PointError> {
        let particles = self.incoming.len() + self.outgoing.len();
        if found == particles { Ok(()) } else { Err(PointError::Count { particles, found, what }) }
    }

    /// Checks that the momentum at this place, from 0, is a physical one of this mass.
    pub(super) fn check_on_shell(&self, place: usize, mass: f64) -> Result<(), PointError> {
        let index = place + 1;
        let energy = self.momenta[place][0];
        let expected = Momentum(self.momenta[place]).on_shell().energy().hypot(mass);
        if !(energy > 0.0 && energy.is_finite() && expected.is_finite()) {
            return Err(PointError::Unphysical(index));
        }
        if (energy - expected).abs() > TOLERANCE * energy {
            return Err(PointError::OffShell { index, energy, expected });
        }
        Ok(())
    }

    fn check_kinematics(&self, setup: &Setup) -> Result<(), PointError> {
        for (place, (&p, &id)) in self.momenta.iter().zip(self.incoming.iter().chain(&self.outgoing)).enumerate() {
            let is_outgoing = place >= self.incoming.len();
            let of_lepton = if is_outgoing { leptons::nearest_mass(id, Momentum(p)) } else { 0.0 };
            self.check_on_shell(place, setup.mass(id) + of_lepton)?;
        }
        let sum = |momenta: &[[f64; 4]]| momenta.iter().copied().map(Momentum).sum::<Momentum>();
        let (incoming, outgoing) = self.momenta.split_at(self.incoming.len());
        let excess = (sum(outgoing) - sum(incoming)).0;
        if excess.iter().any(|component| component.abs() > TOLERANCE * sum(incoming).energy()) {
            return Err(PointError::Unbalanced(excess));
        }
        Ok(())
    }
}

impl Task for Checked<'_> {
    type Output = f64;

    fn run<R: Real>(&self, amplitudes: &Amplitudes<R>, legs: &System<R>) -> f64 {
        let Physics { model, alphas, .. } = &self.setup.physics;
        let production = amplitudes.unlabelled(self.channel, legs, alphas.mz);
        if self.decays.is_empty() {
            return production;
        }
        let axes: Vec<_> = self.decays.iter().map(|one| SpinAxis { top: one.top, lower: one.products.lower }).collect();
        let decays = self.decays.iter().map(|one| colours(one.mode) * model.top_decay_factor(one.products));
        production * amplitudes.spin_share(self.channel, legs)(&axes) * decays.product::<f64>()
    }
}

impl Checked<'_> {
    fn amplitudes(&self) -> Precisions {
        Precisions::new(self.setup.tables, &self.setup.physics.model, self.setup.physics.method.precision)
    }

    /// The matrix element `times` over, for a measurement of speed. Every other time the point is turned over, so that
    /// its lepton currents are made anew.
    pub fn repeat(&self, times: u32) {
        let amplitudes = self.amplitudes();
        let mut warnings = Warnings::default();
        let turned = self.legs.map(|Momentum([t, x, y, z])| Momentum([t, x, -y, -z]));
        for legs in [&self.legs, &turned].into_iter().cycle().take(times as usize) {
            black_box(amplitudes.with_rescue(self, black_box(legs), &mut warnings));
        }
    }

    pub fn matrix_element(&self, warnings: &mut Warnings) -> Result<f64, PointError> {
        if self.decays.len() < self.setup.tables.top_decays().len() {
            return Err(PointError::Undecayed);
        }
        let value = self.amplitudes().with_rescue(self, &self.legs, warnings);
        let is_resolved = condition(&self.legs, f64::INFINITY).is_finite();
        if value.is_finite() && is_resolved { Ok(value) } else { Err(PointError::Singular) }
    }

    /// The particles in the order of the given colour tags, or else of the largest flow.
    pub fn in_colour_order(&self) -> Result<System, PointError> {
        let plan = &self.setup.tables.plans[self.channel.plan];
        let (_, leading) = self.amplitudes().double.squared(plan, &self.legs);
        let flows = leading.into_iter().zip(plan.orders).filter(|(size, _)| *size > 0.0);
        let mut flows = flows.map(|(size, order)| (size, self.legs.permuted(order))).peekable();
        flows.peek().ok_or(PointError::Singular)?;
        let chosen = flows.filter(|(_, system)| self.agrees_with_tags(system)).max_by(|a, b| a.0.total_cmp(&b.0));
        chosen.map(|(_, system)| system).ok_or(PointError::Colours)
    }

    /// Whether the tags join exactly the neighbours of this colour order.
    fn agrees_with_tags(&self, system: &System) -> bool {
        let Some(tagged) = &self.tagged else { return true };
        let tags =
            |n: usize| tagged.iter().find(|(parton, _)| *parton == system.partons[n]).map_or([0; 2], |(_, tags)| *tags);
        let all = || tagged.iter().flat_map(|(_, tags)| *tags);
        let joins = |[first, second]: [usize; 2]| {
            let tag = tags(first)[0];
            tag != 0 && tag == tags(second)[1] && all().filter(|&other| other == tag).count() == 2
        };
        system.antennae().all(joins) && all().filter(|&tag| tag != 0).count() == 2 * system.antennae().count()
    }
}
