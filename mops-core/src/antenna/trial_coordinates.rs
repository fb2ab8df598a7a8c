//! Coordinates `(ln t, u)` on an antenna, in which its kernel has a constant overestimate.
//!
//! `u` runs from 0 to 1. For an emission it is linear in the rapidity `½ ln(y/x)`. For a splitting or a conversion it is
//! that one of x and y which is not the pair's invariant, but linear in `ln(1 − y)` where a gluon comes from a quark.

use std::marker::PhantomData;

use crate::antenna::evolution::EvolutionVariable;
use crate::antenna::functions::{AntennaFunction, Colour, Overestimate};
use crate::kinematics::{Invariants, scaled_masses};
use crate::state::Parton;
use crate::tables::{Antenna, AntennaType, Kind};

/// The phase space of an antenna.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PhaseSpaceLimits {
    /// The parents' invariant.
    pub s: f64,
    /// `−ln ξ`, summed over incoming parents: the invariants can exceed `s` by that much.
    pub minus_ln_xi: f64,
    /// `m²/s` of the parents I and K.
    pub mu: [f64; 2],
}

impl PhaseSpaceLimits {
    /// The phase space of the parents I and K.
    #[inline]
    pub fn of([i, k]: [&Parton; 2], minus_ln_xi: f64) -> Self {
        let s = i.p.invariant(k.p);
        Self { s, minus_ln_xi, mu: scaled_masses([i.mass, k.mass], s) }
    }

    /// The same phase space with I and K exchanged.
    #[inline]
    pub fn swapped(self) -> Self {
        Self { mu: [self.mu[1], self.mu[0]], ..self }
    }

    /// The `ln t` above which the antenna has no phase space.
    #[inline]
    pub fn ln_limit<E: EvolutionVariable>(self) -> f64 {
        (E::BOUND * self.s).ln() + self.minus_ln_xi
    }
}

/// The coordinates `(ln t, u)` on one antenna, down to some scale.
pub(crate) struct TrialCoordinates<E> {
    antenna: Antenna,
    s: f64,
    mu: [f64; 2],
    /// The range of the logarithm that `u` is linear in.
    width: f64,
    variable: PhantomData<E>,
}

impl<E: EvolutionVariable> TrialCoordinates<E> {
    /// Coordinates that cover all scales down to `depth` below the limit of `ln t`.
    #[inline]
    pub fn new(antenna: Antenna, limits: PhaseSpaceLimits, depth: f64) -> Self {
        let width = if antenna.kind() == Kind::GluonFromQuark { limits.minus_ln_xi } else { depth };
        Self { antenna, s: limits.s, mu: limits.mu, width, variable: PhantomData }
    }

    /// The coordinates that just cover the scale `t`, if the antenna has phase space there.
    pub fn down_to(antenna: Antenna, limits: PhaseSpaceLimits, t: f64) -> Option<Self> {
        let depth = limits.ln_limit::<E>() - t.ln();
        (depth > 0.0).then(|| Self::new(antenna, limits, depth))
    }

    /// The point at these coordinates, if it lies inside the antenna's region. The beams may still lack the energy.
    #[inline]
    pub fn point(&self, t: f64, u: f64) -> Option<Invariants> {
        // Invariants over s rather than over S: X = x/z and Y = y/z.
        let (antenna_type, kind) = (self.antenna.antenna_type(), self.antenna.kind());
        let tau = t / self.s;
        let (x, y, z) = match (antenna_type, kind) {
            (AntennaType::FF, Kind::Splitting) => (tau / E::splitting(u), u, 1.0),
            (_, Kind::Splitting) => {
                let big_y = tau / E::splitting(u);
                (u, big_y / (1.0 + big_y), 1.0 / (1.0 + big_y))
            }
            (_, Kind::QuarkFromGluon | Kind::GluonFromQuark) => {
                let y = if kind == Kind::QuarkFromGluon { u } else { -(-u * self.width).exp_m1() };
                let big_x = tau / E::splitting(y);
                let z = (1.0 - y) / if antenna_type == AntennaType::II { 1.0 + big_x } else { 1.0 };
                (big_x * z, y, z)
            }
            _ => {
                // With y = ratio·x, 1/z = 1 + slope·X, and X^degree = size·(1 + slope·X)^(degree − 1).
                let ratio = ((2.0 * u - 1.0) * self.width).exp();
                let size = tau / E::emission(1.0, ratio);
                let slope = match antenna_type {
                    AntennaType::FF => 0.0,
                    AntennaType::IF => ratio,
                    AntennaType::II => 1.0 + ratio,
                };
                let half = size * slope / 2.0;
                let big_x = if E::QUADRATIC { half + (half * half + size).sqrt() } else { size };
                let z = 1.0 / (1.0 + slope * big_x);
                (big_x * z, big_x * z * ratio, z)
            }
        };
        let point = Invariants { s: self.s, x, y, z, mu: self.mu };
        let inside = if antenna_type == AntennaType::FF { point.w() > 0.0 } else { x < 1.0 && y < 1.0 && z > 0.0 };
        (inside && point.is_allowed(antenna_type)).then_some(point)
    }

    /// The ends of a narrow range of `u` that holds all points of an IF antenna at the scale `t` with an x above `lowest`.
    pub fn range_above(&self, t: f64, lowest: f64) -> [f64; 2] {
        const HALVINGS: usize = 32;
        if self.antenna.kind() == Kind::Splitting {
            return [lowest.max(0.0), 1.0];
        }
        // x falls with u, and there is no point until it is under 1. Bisection brackets the u at which it passes a level.
        let bracket = |level: f64| {
            (0..HALVINGS).fold([0.0, 1.0], |[low, high]: [f64; 2], _| {
                let middle = low.midpoint(high);
                if self.point(t, middle).is_none_or(|point| point.x > level) { [middle, high] } else { [low, middle] }
            })
        };
        [bracket(1.0)[0], bracket(lowest)[1]]
    }

    /// The coordinate `u` of a point.
    pub fn position(&self, point: Invariants) -> f64 {
        let Invariants { x, y, .. } = point;
        match self.antenna {
            Antenna::XGSplitIF => x,
            Antenna::GXSplitFF | Antenna::QXConvIF | Antenna::QXConvII => y,
            Antenna::GXConvIF | Antenna::GXConvII => -(-y).ln_1p() / self.width,
            _ => 0.5 + 0.5 * (y / x).ln() / self.width,
        }
    }

    /// `dx dy / (d ln t du)`.
    #[inline]
    pub fn jacobian(&self, point: Invariants) -> f64 {
        let Invariants { x, y, z, .. } = point;
        match self.antenna {
            Antenna::GXSplitFF => x,
            Antenna::XGSplitIF => y * z,
            Antenna::QXConvIF | Antenna::QXConvII => x * z / (1.0 - y),
            Antenna::GXConvIF | Antenna::GXConvII => x * z * self.width,
            _ => 2.0 * self.width * x * y * z / if E::QUADRATIC { 1.0 + z } else { 1.0 },
        }
    }

    /// An upper bound on `C ā` times the Jacobian: the antenna's [`Overestimate`] in these coordinates.
    #[inline]
    pub fn overestimate(&self, colour: Colour) -> f64 {
        let shape = match self.antenna.overestimate() {
            Overestimate::Eikonal => self.width * if E::QUADRATIC { 2.0 } else { 4.0 },
            Overestimate::EikonalOverZ => 4.0 * self.width,
            Overestimate::Splitting => 0.5,
            Overestimate::QuarkFromGluon => 1.0,
            Overestimate::GluonFromQuark => self.width,
        };
        self.antenna.largest_charge(colour) * shape
    }
}
