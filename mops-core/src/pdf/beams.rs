//! The densities of the two beams as the shower and the samplers use them, with all their awkward corners.

use std::sync::Arc;

use super::{Flavours, Pdf};
use crate::event::HardParton;
use crate::physics::Physics;
use crate::state::{Parton, System, crossed};
use crate::tables::{FLAVOURS, GLUON, Id};

/// A parton that is there counts with at least this share of the largest density at its x. That bounds every ratio of
/// densities, and makes a parton whose own has vanished convert at once.
const FLOOR: f64 = 1e-6;

/// c and b vanish this far in `ln t` above their thresholds, so that they have converted when those are reached.
const THRESHOLD_MARGIN: f64 = 0.02;

/// The nodes of the table of rises: even steps in `√(−ln x)` from 0, and in `ln t` from [`LOWEST_LN_T`].
const X_STEP: f64 = 0.02;
const X_NODES: usize = 250;
const T_STEP: f64 = 0.5;
const T_NODES: usize = 56;
const LOWEST_LN_T: f64 = -2.0;

/// What c and b do near their thresholds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Heavy {
    /// They vanish, as in the real shower and the hard cross section.
    Vanishing,
    /// They keep their densities from `(2m)²` down, as in Sudakov factors, which would otherwise be 0 × ∞.
    Frozen,
}

/// The densities of one beam at one point, by the codes of partons counted as outgoing.
#[derive(Clone, Copy)]
pub(crate) struct Content {
    values: Flavours,
    floor: f64,
}

fn slot(id: Id) -> usize {
    if id == GLUON { FLAVOURS } else { FLAVOURS.saturating_add_signed(-isize::from(id)) }
}

impl Content {
    fn new(values: Flavours) -> Self {
        Self { values, floor: FLOOR * values.iter().fold(1e-24, |largest: f64, &value| largest.max(value)) }
    }

    /// The density for a parton to be made, or `None` if it is negative by more than the noise of a grid.
    pub fn available(&self, id: Id) -> Option<f64> {
        let value = self.values[slot(id)];
        (value > -self.floor).then_some(value.max(0.0))
    }

    /// The density of a parton that is there already.
    pub fn present(&self, id: Id) -> f64 {
        self.values[slot(id)].max(self.floor)
    }

    pub fn has_vanished(&self, id: Id) -> bool {
        self.values[slot(id)] <= self.floor
    }
}

pub(crate) struct Densities {
    pdf: Arc<dyn Pdf>,
    beam_energy: f64,
    /// For the beam along +z and the other.
    antiprotons: [bool; 2],
    fixed_ln_t: Option<f64>,
    /// `ln m²` of c and b.
    thresholds: [f64; 2],
    /// By node in t and in x: the most that each of a proton's densities grows by towards larger x.
    rises: Vec<Vec<Flavours>>,
}

impl Densities {
    pub fn new(pdf: Arc<dyn Pdf>, physics: &Physics) -> Self {
        let rises_at = |node: usize| {
            let mut highest = Flavours::default();
            let rise = |x_node: usize| {
                let content =
                    Content::new(pdf.xf(-(X_STEP * (x_node as f64 + 0.5)).powi(2), LOWEST_LN_T + T_STEP * node as f64));
                let present = content.values.map(|value| value.max(content.floor));
                highest = std::array::from_fn(|n| highest[n].max(present[n]));
                std::array::from_fn(|n| highest[n] / present[n])
            };
            (0..X_NODES).map(rise).collect()
        };
        Self {
            rises: (0..T_NODES).map(rises_at).collect(),
            thresholds: pdf.thresholds().map(|mass| 2.0 * mass.ln()),
            pdf,
            beam_energy: physics.sqrt_s / 2.0,
            antiprotons: physics.beams.unwrap_or_default().map(|id| id < 0),
            fixed_ln_t: physics.fixed_scale.map(|scale| 2.0 * scale.ln()),
        }
    }

    /// `ln ξ` of an incoming parton.
    #[inline]
    pub fn ln_fraction(&self, parton: &Parton) -> f64 {
        (parton.p.energy() / self.beam_energy).ln()
    }

    #[inline]
    pub fn exceeds_beam(&self, parton: &Parton) -> bool {
        parton.p.energy() >= self.beam_energy
    }

    fn in_antiproton(&self, parton: &Parton) -> bool {
        self.antiprotons[usize::from(parton.p.0[3] < 0.0)]
    }

    /// The content of the beam that this parton comes from, at its momentum fraction.
    pub fn at(&self, parton: &Parton, ln_t: f64, heavy: Heavy) -> Content {
        let (ln_x, ln_t) = (self.ln_fraction(parton), self.fixed_ln_t.unwrap_or(ln_t));
        if ln_x >= 0.0 {
            return Content::new(Flavours::default());
        }
        let mut values = self.pdf.xf(ln_x, ln_t);
        for (quark, threshold) in [4, 5].into_iter().zip(self.thresholds) {
            let frozen_below = threshold + 4_f64.ln();
            let replacement = match heavy {
                Heavy::Frozen if ln_t < frozen_below && self.fixed_ln_t.is_none() => self.pdf.xf(ln_x, frozen_below),
                _ if ln_t <= threshold + THRESHOLD_MARGIN => Flavours::default(),
                _ => continue,
            };
            for n in [slot(quark), slot(-quark)] {
                values[n] = replacement[n];
            }
        }
        if self.in_antiproton(parton) {
            values.reverse();
        }
        Content::new(values)
    }

    /// The incoming partons of a state at the scale `t`, the one along +z first; `None` if a density is negative.
    pub fn of_hard_state(&self, system: &System, t: f64) -> Option<[HardParton; 2]> {
        let mut partons = [HardParton::default(); 2];
        for parton in system.incoming() {
            let (x, xf) =
                (parton.p.energy() / self.beam_energy, self.at(parton, t.ln(), Heavy::Vanishing).available(parton.id)?);
            partons[usize::from(parton.p.0[3] < 0.0)] = HardParton { id: crossed(parton.id).into(), x, xf };
        }
        Some(partons)
    }

    /// The `ln t` at which the density of this parton drops to zero, if it does.
    pub fn end_of(&self, parton: &Parton, heavy: Heavy) -> Option<f64> {
        let threshold = self.thresholds.get(usize::from(parton.id.unsigned_abs()).checked_sub(4)?)?;
        (heavy == Heavy::Vanishing && self.fixed_ln_t.is_none()).then_some(threshold + THRESHOLD_MARGIN)
    }

    /// For each flavour, about the most that its density grows by from this parton's fraction up, between two `ln t`.
    #[allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "a node is the integer part, from 0")]
    pub fn rise(&self, parton: &Parton, range: [f64; 2]) -> impl Fn(Id) -> f64 + use<> {
        let x_node = (((-self.ln_fraction(parton)).sqrt() / X_STEP - 0.5) as usize).min(X_NODES - 2);
        let [low, high] =
            range.map(|ln_t| (((self.fixed_ln_t.unwrap_or(ln_t) - LOWEST_LN_T) / T_STEP) as usize).min(T_NODES - 2));
        let nodes = self.rises[low..high + 2].iter().flat_map(|rises| &rises[x_node..x_node + 2]);
        let mut rise = nodes.fold([1.0_f64; _], |most, node| std::array::from_fn(|n| most[n].max(node[n])));
        if self.in_antiproton(parton) {
            rise.reverse();
        }
        move |id| Flavours::as_slice(&rise)[slot(id)]
    }
}
