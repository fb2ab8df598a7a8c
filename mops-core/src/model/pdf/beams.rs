//! The PDFs of the two beams, as the shower and the samplers use them.
//!
//! Backward evolution divides by PDFs, and real sets vanish or turn negative at large x and at the thresholds of c and b.
//! This module makes those ratios finite. Flavours are given crossed, as in a [`System`]: an incoming quark has the code
//! of an antiquark.

use std::sync::Arc;

use super::{Flavours, Members, Pdf};
use crate::state::event::HardParton;
use crate::state::{Parton, System, crossed};
use crate::tables::{FLAVOURS, GLUON, Id};

/// A parton that is there counts with at least this share of the largest density at its x. That bounds every ratio of
/// densities, and makes a parton whose own has vanished convert at once.
const FLOOR: f64 = 1e-6;

/// c and b vanish this far in `ln t` above their thresholds, so that they have converted when those are reached.
const THRESHOLD_MARGIN: f64 = 0.02;

/// [`Heavy::Frozen`] c and b keep their densities from this far in `ln t` above their thresholds: `ln 4`.
const FROZEN_BELOW: f64 = 2.0 * std::f64::consts::LN_2;

/// The table behind [`BeamPdfs::rise`] has nodes at these steps in `√(−ln x)`, from 0.
const X_STEP: f64 = 0.02;
const X_NODES: usize = 250;

/// The table behind [`BeamPdfs::rise`] has nodes at these steps in `ln t`, from [`LOWEST_LN_T`].
const T_STEP: f64 = 0.5;
const T_NODES: usize = 56;
const LOWEST_LN_T: f64 = -2.0;

/// What c and b do near their thresholds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Heavy {
    /// The densities vanish, as in the real shower and the hard cross section.
    Vanishing,
    /// The densities keep their values from `(2m)²` down, as in Sudakov factors, which would otherwise be 0 × ∞.
    Frozen,
}

/// A momentum fraction in one of the beams.
#[derive(Clone, Copy, Default)]
pub(crate) struct MomentumFraction {
    pub ln_x: f64,
    pub in_antiproton: bool,
}

impl MomentumFraction {
    /// The index among a proton's [`Flavours`] that has the density of a crossed flavour in this beam.
    #[inline]
    fn slot_in_proton(self, id: Id) -> usize {
        slot(if self.in_antiproton { crossed(id) } else { id })
    }
}

/// `x f` of one flavour.
#[derive(Clone, Copy)]
pub(crate) struct Density {
    value: f64,
    floor: f64,
}

impl Density {
    /// `x f` in the numerator of a ratio, for a parton to be made; `None` if it is negative by more than the noise of a
    /// grid.
    #[inline]
    pub fn available(self) -> Option<f64> {
        (self.value > -self.floor).then_some(self.value.max(0.0))
    }

    /// `x f` in the denominator of a ratio, for a parton that is there already. It is never under the [`FLOOR`].
    #[inline]
    pub fn present(self) -> f64 {
        self.value.max(self.floor)
    }

    /// Whether the density is at most its [`FLOOR`].
    pub fn has_vanished(self) -> bool {
        self.value <= self.floor
    }
}

/// `x f` of all flavours of one beam, at one x and one scale.
#[derive(Clone, Copy)]
pub(crate) struct Densities {
    values: Flavours,
    floor: f64,
}

/// The index among the [`Flavours`] of an incoming parton, by its code as an outgoing one.
#[inline]
fn slot(id: Id) -> usize {
    if id == GLUON { FLAVOURS } else { FLAVOURS.saturating_add_signed(-isize::from(id)) }
}

impl Densities {
    #[inline]
    fn new(values: Flavours) -> Self {
        Self {
            values,
            floor: FLOOR
                * values.iter().fold(1e-24, |largest: f64, &value| if value > largest { value } else { largest }),
        }
    }

    /// The density of a crossed flavour.
    #[inline]
    pub fn get(&self, id: Id) -> Density {
        Density { value: self.values[slot(id)], floor: self.floor }
    }
}

/// A PDF set, for the two beams of a collider.
pub(crate) struct BeamPdfs {
    pdf: Arc<dyn Pdf>,
    beam_energy: f64,
    /// Whether the beam along +z, and the other, are antiprotons.
    antiprotons: [bool; 2],
    /// The `ln t` at which all densities are taken, if it is fixed.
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
                let xf = Densities::new(
                    pdf.xf(-(X_STEP * (x_node as f64 + 0.5)).powi(2), LOWEST_LN_T + T_STEP * node as f64),
                );
                let present = xf.values.map(|value| value.max(xf.floor));
                safe[x_node] = safe[x_node].max(4.0 * xf.floor);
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

    /// The momentum fraction of an incoming parton.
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

    /// The density of one crossed flavour. The others are computed only if it may be under its floor.
    #[inline]
    pub fn one(&self, id: Id, fraction: MomentumFraction, ln_t: f64, heavy: Heavy) -> Density {
        let frozen = self.scale_of(id, ln_t, heavy);
        if fraction.ln_x < 0.0 && frozen > self.threshold(id) + THRESHOLD_MARGIN {
            let value = self.pdf.xf_of(fraction.slot_in_proton(id), fraction.ln_x, frozen);
            if self.safe.get(x_node(fraction.ln_x)).is_some_and(|&safe| value > safe) {
                return Density { value, floor: 0.0 };
            }
        }
        self.all(fraction, ln_t, heavy).get(id)
    }

    /// The `ln t` at which the density of a flavour is really taken, when it is asked for at this one.
    #[inline]
    fn scale_of(&self, id: Id, ln_t: f64, heavy: Heavy) -> f64 {
        let unfixed = || if heavy == Heavy::Frozen { ln_t.max(self.threshold(id) + FROZEN_BELOW) } else { ln_t };
        self.fixed_ln_t.unwrap_or_else(unfixed)
    }

    /// Each member's density of an incoming parton over the nominal one. All are 1 where the nominal one has vanished.
    pub fn member_ratios(&self, members: &Members, parton: &Parton, ln_t: f64, heavy: Heavy) -> Vec<f32> {
        let fraction = self.fraction(parton);
        let ratios =
            || members.ratios(fraction.slot_in_proton(parton.id), fraction.ln_x, self.scale_of(parton.id, ln_t, heavy));
        let has_vanished = self.one(parton.id, fraction, ln_t, heavy).has_vanished();
        (!has_vanished).then(ratios).flatten().unwrap_or_else(|| vec![1.0; members.count()])
    }

    /// The `ln t` under which a flavour has no density: `ln m²` for c and b.
    #[inline]
    fn threshold(&self, id: Id) -> f64 {
        match id.unsigned_abs() {
            4 => self.thresholds[0],
            5 => self.thresholds[1],
            _ => f64::NEG_INFINITY,
        }
    }

    /// The densities of all flavours. They are zero from x = 1 on.
    pub fn all(
        &self,
        MomentumFraction { ln_x, in_antiproton }: MomentumFraction,
        ln_t: f64,
        heavy: Heavy,
    ) -> Densities {
        let ln_t = self.fixed_ln_t.unwrap_or(ln_t);
        if ln_x >= 0.0 {
            return Densities::new(Flavours::default());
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
        Densities::new(values)
    }

    /// The incoming partons of a state at the scale `t`, the one along +z first; `None` if a density is negative.
    pub fn of_hard_state(&self, system: &System, t: f64) -> Option<[HardParton; 2]> {
        let mut partons = [HardParton::default(); 2];
        for parton in system.incoming() {
            let x = parton.p.energy() / self.beam_energy;
            let xf = self.of(parton, t.ln(), Heavy::Vanishing).available()?;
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
    /// Backward evolution overestimates its ratios of PDFs by this.
    pub fn rise(&self, fraction: MomentumFraction, range: [f64; 2]) -> impl Fn(Id) -> f64 + use<'_> {
        let x_node = x_node(fraction.ln_x).min(X_NODES - 2);
        let [low, high] =
            range.map(|ln_t| node((self.fixed_ln_t.unwrap_or(ln_t) - LOWEST_LN_T) / T_STEP).min(T_NODES - 2));
        move |id| {
            let slot = fraction.slot_in_proton(id);
            let larger = |a: f64, b: f64| if a > b { a } else { b };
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
