//! A phase-space point that a user supplies, and the checks that it must pass.

use serde::{Deserialize, Serialize};
use thiserror::Error;

use crate::amplitude::Amplitudes;
use crate::kinematics::Momentum;
use crate::real::Real;
use crate::state::{self, Parton, Partons};
use crate::tables::{Channel, GLUON, Tables};

/// How far a momentum may be off shell, relative to its energy, and the sum off balance, relative to the total energy.
const TOLERANCE: f64 = 1e-6;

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
    #[error("momentum {index} is off shell: E = {energy} but |p| = {length}; they must agree to {TOLERANCE:e}")]
    OffShell { index: usize, energy: f64, length: f64 },
    #[error("momentum is not conserved: outgoing minus incoming is {0:?} GeV")]
    Unbalanced([f64; 4]),
    #[error("`incoming` is {found:?}, but the beams of `{spec}` are {beams:?}")]
    Beams { found: Vec<i32>, spec: &'static str, beams: [i8; 2] },
    #[error("`outgoing` is {found:?}, which is no final state of `{spec}`")]
    Flavours { found: Vec<i32>, spec: &'static str },
    #[error("a state with more than one quark pair has no history when `shower.splitting` is false")]
    NeedsSplitting,
    #[error("`colours` is no leading-colour flow of these particles; leave it out to get the largest flow")]
    Colours,
    #[error("the point is singular: a parton is exactly soft or collinear within rounding")]
    Singular,
}

/// A point of a process, with its particles in the order that the tables use.
pub(crate) struct Checked<R> {
    pub beams: [Momentum<R>; 2],
    amplitudes: Amplitudes<R>,
    channel: &'static Channel,
    legs: Partons<R>,
}

impl Point {
    pub(crate) fn checked<R: Real>(&self, tables: &'static Tables) -> Result<Checked<R>, PointError> {
        self.check_count(self.momenta.len(), "momenta")?;
        let [first, second] = tables.beams.map(i32::from);
        let beams = match self.incoming[..] {
            [a, b] if [a, b] == [first, second] => [0, 1],
            [a, b] if [b, a] == [first, second] => [1, 0],
            _ => {
                return Err(PointError::Beams { found: self.incoming.clone(), spec: tables.spec, beams: tables.beams });
            }
        };
        let mut outgoing: Vec<_> = self.outgoing.iter().copied().zip(&self.momenta[2..]).collect();
        outgoing.sort_by_key(|&(id, _)| (id == GLUON.into(), id < 0, id.unsigned_abs()));
        let matches =
            |channel: &&Channel| channel.flavours.iter().map(|&id| i32::from(id)).eq(outgoing.iter().map(|p| p.0));
        let channel = (tables.channels.iter().find(matches))
            .ok_or_else(|| PointError::Flavours { found: self.outgoing.clone(), spec: tables.spec })?;
        self.check_kinematics()?;
        let legs =
            channel.flavours.iter().zip(outgoing).map(|(&id, (_, &p))| Parton { id, p: Momentum::of(p) }).collect();
        let beams = beams.map(|n| Momentum::of(self.momenta[n]));
        Ok(Checked { beams, amplitudes: Amplitudes::new(tables, beams), channel, legs })
    }

    fn check_count(&self, found: usize, what: &'static str) -> Result<(), PointError> {
        let particles = self.incoming.len() + self.outgoing.len();
        if found == particles { Ok(()) } else { Err(PointError::Count { particles, found, what }) }
    }

    fn check_kinematics(&self) -> Result<(), PointError> {
        for (&components, index) in self.momenta.iter().zip(1..) {
            let (energy, length) = (components[0], Momentum(components).on_shell().energy());
            if !(energy > 0.0 && energy.is_finite() && length.is_finite()) {
                return Err(PointError::Unphysical(index));
            }
            if (energy - length).abs() > TOLERANCE * energy {
                return Err(PointError::OffShell { index, energy, length });
            }
        }
        let sum = |momenta: &[[f64; 4]]| momenta.iter().copied().map(Momentum).sum::<Momentum<f64>>();
        let (incoming, outgoing) = self.momenta.split_at(self.incoming.len());
        let excess = (sum(outgoing) - sum(incoming)).0;
        if excess.iter().any(|component| component.abs() > TOLERANCE * sum(incoming).energy()) {
            return Err(PointError::Unbalanced(excess));
        }
        Ok(())
    }

    /// The outgoing partons in the order of the given colour tags, or else of the largest flow.
    pub(crate) fn in_colour_order<R: Real>(&self, checked: &Checked<R>) -> Result<Partons<R>, PointError> {
        let Some(colours) = &self.colours else { return checked.largest_flow() };
        self.check_count(colours.len(), "pairs of colour tags")?;
        let mut unplaced: Vec<usize> = (2..colours.len()).collect();
        let mut partons = Partons::new();
        // A chain starts at the parton with no anticolour, and an antiquark's missing colour asks for the next chain.
        let mut open = 0;
        while let Some(next) = unplaced.iter().position(|&n| colours[n][1] == open) {
            let n = unplaced.swap_remove(next);
            let id = self.outgoing[n - 2].try_into().map_err(|_| PointError::Colours)?;
            let parton = Parton { id, p: Momentum::of(self.momenta[n]) };
            let starts_chain = !parton.is_gluon() && !parton.ends_chain();
            if (open == 0) != starts_chain || (colours[n][0] == 0) != parton.ends_chain() {
                return Err(PointError::Colours);
            }
            open = colours[n][0];
            partons.push(parton);
        }
        let tag_is_unique =
            |&[tag, _]: &[u32; 2]| tag == 0 || colours.iter().filter(|pair| pair[0] == tag).count() == 1;
        let complete = unplaced.is_empty() && open == 0 && colours.iter().all(tag_is_unique);
        if complete { Ok(partons) } else { Err(PointError::Colours) }
    }
}

impl<R: Real> Checked<R> {
    pub fn matrix_element(&self, alphas: f64) -> Result<f64, PointError> {
        Some(self.amplitudes.unlabelled(self.channel, &self.legs, alphas))
            .filter(|value| value.is_finite())
            .ok_or(PointError::Singular)
    }

    pub fn quark_lines(&self) -> usize {
        self.amplitudes.tables.plans[self.channel.plan].lines
    }

    fn largest_flow(&self) -> Result<Partons<R>, PointError> {
        let plan = &self.amplitudes.tables.plans[self.channel.plan];
        let flows = self.amplitudes.squared(plan, &self.legs).leading.into_iter().zip(plan.orders);
        let largest = flows.filter(|(size, _)| *size > 0.0).max_by(|a, b| a.0.total_cmp(&b.0));
        largest.map(|(_, order)| state::permuted(&self.legs, order)).ok_or(PointError::Singular)
    }
}
