//! The densities of the two beams as the shower and the samplers use them, with all their awkward corners.

use std::sync::Arc;

use super::{Flavours, Pdf};
use crate::state::event::HardParton;
use crate::state::{Parton, System, crossed};
use crate::tables::{FLAVOURS, GLUON, Id};

/// A parton that is there counts with at least this share of the largest density at its x. That bounds every ratio of
/// densities, and makes a parton whose own has vanished convert at once.
const FLOOR: f64 = 1e-6;

/// c and b vanish this far in `ln t` above their thresholds, so that they have converted when those are reached.
const THRESHOLD_MARGIN: f64 = 0.02;

/// They can be frozen from this far above them: `ln 4`.
const FROZEN_BELOW: f64 = 2.0 * std::f64::consts::LN_2;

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

/// A momentum fraction in one of the beams.
#[derive(Clone, Copy, Default)]
pub(crate) struct MomentumFraction {
    pub ln_x: f64,
    pub in_antiproton: bool,
}

/// `x f` of one flavour.
#[derive(Clone, Copy)]
pub(crate) struct Density {
    value: f64,
    floor: f64,
}

impl Density {
    /// For a parton to be made; `None` if it is negative by more than the noise of a grid.
    #[inline]
    pub fn available(self) -> Option<f64> {
        (self.value > -self.floor).then_some(self.value.max(0.0))
    }

    /// For a parton that is there already.
    #[inline]
    pub fn present(self) -> f64 {
        self.value.max(self.floor)
    }

    pub fn has_vanished(self) -> bool {
        self.value <= self.floor
    }
}

/// The densities of one beam at one point.
#[derive(Clone, Copy)]
pub(crate) struct Content {
    values: Flavours,
    floor: f64,
}

/// The place among the [`Flavours`] of an incoming parton, by its code as an outgoing one.
#[inline]
fn slot(id: Id) -> usize {
    if id == GLUON { FLAVOURS } else { FLAVOURS.saturating_add_signed(-isize::from(id)) }
}

impl Content {
    #[inline]
    fn new(values: Flavours) -> Self {
        Self {
            values,
            floor: FLOOR
                * values.iter().fold(1e-24, |largest: f64, &value| if value > largest { value } else { largest }),
        }
    }

    /// By the code of a parton counted as outgoing.
    #[inline]
    pub fn get(&self, id: Id) -> Density {
        Density { value: self.values[slot(id)], floor: self.floor }
    }
}

pub(crate) struct BeamPdfs {
    pdf: Arc<dyn Pdf>,
    beam_energy: f64,
    /// For the beam along +z and the other.
    antiprotons: [bool; 2],
    fixed_ln_t: Option<f64>,
    /// `ln m²` of c and b.
    thresholds: [f64; 2],
    /// By node in t and in x: the most that each of a proton's densities grows by towards larger x.
    rises: Vec<Vec<Flavours>>,
    /// By node in x: a density above this lies above its floor, at any scale.
    safe: Vec<f64>,
}

impl BeamPdfs {
    /// For beams with these codes and this collision energy. A `fixed_scale` in GeV freezes the scale of all densities.
    pub fn new(pdf: Arc<dyn Pdf>, beams: [i32; 2], sqrt_s: f64, fixed_scale: Option<f64>) -> Self {
        let mut safe = vec![0.0_f64; X_NODES];
        let rises_at = |node: usize| {
            let mut highest = Flavours::default();
            let rise = |x_node: usize| {
                let content =
                    Content::new(pdf.xf(-(X_STEP * (x_node as f64 + 0.5)).powi(2), LOWEST_LN_T + T_STEP * node as f64));
                let present = content.values.map(|value| value.max(content.floor));
                safe[x_node] = safe[x_node].max(4.0 * content.floor);
                highest = std::array::from_fn(|n| highest[n].max(present[n]));
                std::array::from_fn(|n| highest[n] / present[n])
            };
            (0..X_NODES).map(rise).collect()
        };
        let rises = (0..T_NODES).map(rises_at).collect();
        Self {
            rises,
            safe: (0..X_NODES)
                .map(|node| safe[node.saturating_sub(1)..X_NODES.min(node + 2)].iter().copied().fold(0.0, f64::max))
                .collect(),
            thresholds: pdf.thresholds().map(|mass| 2.0 * mass.ln()),
            pdf,
            beam_energy: sqrt_s / 2.0,
            antiprotons: beams.map(|id| id < 0),
            fixed_ln_t: fixed_scale.map(|scale| 2.0 * scale.ln()),
        }
    }

    /// That of an incoming parton.
    #[inline]
    pub fn fraction(&self, parton: &Parton) -> MomentumFraction {
        MomentumFraction {
            ln_x: (parton.p.energy() / self.beam_energy).ln(),
            in_antiproton: self.antiprotons[usize::from(parton.p.0[3] < 0.0)],
        }
    }

    /// An incoming parton's own density.
    #[inline]
    pub fn of(&self, parton: &Parton, ln_t: f64, heavy: Heavy) -> Density {
        self.one(parton.id, self.fraction(parton), ln_t, heavy)
    }

    /// That of one flavour. The others are needed only if it may be under its floor.
    #[inline]
    pub fn one(&self, id: Id, place: MomentumFraction, ln_t: f64, heavy: Heavy) -> Density {
        let (ln_t, threshold) = (self.fixed_ln_t.unwrap_or(ln_t), self.threshold(id));
        let frozen =
            if heavy == Heavy::Frozen && self.fixed_ln_t.is_none() { ln_t.max(threshold + FROZEN_BELOW) } else { ln_t };
        if place.ln_x < 0.0 && frozen > threshold + THRESHOLD_MARGIN {
            let flavour = if place.in_antiproton { slot(crossed(id)) } else { slot(id) };
            let value = self.pdf.xf_of(flavour, place.ln_x, frozen);
            if self.safe.get(x_node(place.ln_x)).is_some_and(|&safe| value > safe) {
                return Density { value, floor: 0.0 };
            }
        }
        self.all(place, ln_t, heavy).get(id)
    }

    /// The `ln m²` of c or b.
    #[inline]
    fn threshold(&self, id: Id) -> f64 {
        match id.unsigned_abs() {
            4 => self.thresholds[0],
            5 => self.thresholds[1],
            _ => f64::NEG_INFINITY,
        }
    }

    pub fn all(&self, MomentumFraction { ln_x, in_antiproton }: MomentumFraction, ln_t: f64, heavy: Heavy) -> Content {
        let ln_t = self.fixed_ln_t.unwrap_or(ln_t);
        if ln_x >= 0.0 {
            return Content::new(Flavours::default());
        }
        let mut values = self.pdf.xf(ln_x, ln_t);
        for (quark, threshold) in [4, 5].into_iter().zip(self.thresholds) {
            let is_frozen = heavy == Heavy::Frozen && ln_t < threshold + FROZEN_BELOW && self.fixed_ln_t.is_none();
            if is_frozen || ln_t <= threshold + THRESHOLD_MARGIN {
                for n in [slot(quark), slot(-quark)] {
                    values[n] = if is_frozen { self.pdf.xf_of(n, ln_x, threshold + FROZEN_BELOW) } else { 0.0 };
                }
            }
        }
        if in_antiproton {
            values.reverse();
        }
        Content::new(values)
    }

    /// The incoming partons of a state at the scale `t`, the one along +z first; `None` if a density is negative.
    pub fn of_hard_state(&self, system: &System, t: f64) -> Option<[HardParton; 2]> {
        let mut partons = [HardParton::default(); 2];
        for parton in system.incoming() {
            let (x, xf) =
                (parton.p.energy() / self.beam_energy, self.of(parton, t.ln(), Heavy::Vanishing).available()?);
            partons[usize::from(parton.p.0[3] < 0.0)] = HardParton { id: crossed(parton.id).into(), x, xf };
        }
        Some(partons)
    }

    /// The `ln t` at which the density of a flavour drops to zero or is frozen, if it is.
    #[inline]
    pub fn end_of(&self, id: Id, heavy: Heavy) -> Option<f64> {
        let above_threshold = if heavy == Heavy::Vanishing { THRESHOLD_MARGIN } else { FROZEN_BELOW };
        self.fixed_ln_t.is_none().then(|| self.threshold(id) + above_threshold)
    }

    /// For each flavour, about the most that its density grows by from this fraction up, between two `ln t`.
    pub fn rise(&self, place: MomentumFraction, range: [f64; 2]) -> impl Fn(Id) -> f64 + use<'_> {
        let x_node = x_node(place.ln_x).min(X_NODES - 2);
        let [low, high] =
            range.map(|ln_t| node((self.fixed_ln_t.unwrap_or(ln_t) - LOWEST_LN_T) / T_STEP).min(T_NODES - 2));
        move |id| {
            let (slot, larger) =
                (slot(if place.in_antiproton { crossed(id) } else { id }), |a: f64, b: f64| if a > b { a } else { b });
            self.rises[low..high + 2]
                .iter()
                .fold(1.0, |most, rises| larger(most, larger(rises[x_node][slot], rises[x_node + 1][slot])))
        }
    }
}

#[allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "a node is the integer part, from 0")]
#[inline]
fn node(position: f64) -> usize {
    position as usize
}

#[inline]
fn x_node(ln_x: f64) -> usize {
    node((-ln_x).sqrt() / X_STEP - 0.5)
}
