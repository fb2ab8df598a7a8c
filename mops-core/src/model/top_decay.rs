//! The decay of a top on its mass shell, through an off-shell W with a fixed width.
//!
//! The W decays to a massless doublet: a lower member l, such as e⁺ or d̄, and an upper one ν, such as νe or u. Summed over
//! all spins, with q = l + ν and the W's coupling c to a left-handed pair,
//!
//! ```text
//! |M|² = 16 c⁴ (t·l)(b·ν)/|q² − m_W² + i m_W Γ_W|²
//! ```
//!
//! times 3 for quarks. The amplitude is the product of a factor with b and ν and one with t and l. So only one spin state
//! of the top contributes, whatever the mass of the b: that along l in its rest frame, and for an antitop that against l.

use std::f64::consts::PI;

use super::{C_A, Model, Pole};
use crate::kinematics::{Momentum, velocity};
use crate::numeric::random::Random;
use crate::tables::{Boson, Charges, Id, TOP, Tables, TopDecay};

/// The points of the midpoint rule for a partial width. They leave a relative error under 10⁻⁵.
const STEPS: u32 = 4000;

/// The momenta of the products of a top or an antitop.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Products {
    pub bottom: Momentum,
    /// The charged lepton, or the down-type quark.
    pub lower: Momentum,
    /// The neutrino, or the up-type quark.
    pub upper: Momentum,
}

/// The codes of the lower and the upper member of a doublet.
pub(crate) fn lower_and_upper(mode: [Id; 2]) -> [Id; 2] {
    if mode[0] % 2 == 0 { [mode[1], mode[0]] } else { mode }
}

/// The number of colours of a doublet.
pub(crate) fn colours(mode: [Id; 2]) -> f64 {
    if mode[0].abs() < TOP { C_A } else { 1.0 }
}

impl Products {
    pub fn top(self) -> Momentum {
        self.bottom + self.lower + self.upper
    }

    /// `(t·l)(b·ν)`, which is at most `m⁴/16`.
    fn numerator(self) -> f64 {
        self.top().dot(self.lower) * self.bottom.dot(self.upper)
    }
}

impl Model {
    /// `16 c⁴`.
    fn top_decay_coupling(&self) -> f64 {
        16.0 * self.couplings(Boson::W, Charges { thirds: 2, halves: 1 })[0].powi(4)
    }

    /// The range of `atan((q² − m_W²)/(m_W Γ_W))`, and the q² at a share of the way through it. The W's peak is flat in that.
    fn w_from_top(&self) -> (f64, impl Fn(f64) -> f64 + use<>) {
        let Pole { mass, width } = self.pole(Boson::W);
        let phase = |s: f64| ((s - mass * mass) / (mass * width)).atan();
        let lowest = phase(0.0);
        let range = phase((self.top_mass - self.bottom_mass).powi(2)) - lowest;
        (range, move |share: f64| mass * (mass + width * (lowest + share * range).tan()))
    }

    /// `|M|²` of the decay to one pair of leptons, times the top's squared propagator `1/(m Γ)²`.
    pub(crate) fn top_decay_factor(&self, products: Products) -> f64 {
        let w = self.pole(Boson::W).propagator(products.lower.invariant(products.upper));
        self.top_decay_coupling() * products.numerator() * w.norm_sqr() / (self.top_mass * self.top_width).powi(2)
    }

    /// The width in GeV of the decay to a b and one pair of leptons.
    pub(crate) fn leptonic_top_width(&self) -> f64 {
        let [t, b] = [self.top_mass, self.bottom_mass].map(|mass| mass * mass);
        let (range, squared_mass) = self.w_from_top();
        // In the mean over the directions of the leptons, l^μ ν^ν is (q² g^μν + 2 q^μ q^ν)/12.
        let integrand = |s: f64| {
            let numerator = (s * (t + b - s) + (t - b + s) * (t - b - s)) / 24.0;
            numerator * velocity(t, [s.sqrt(), self.bottom_mass])
        };
        let steps = (0..STEPS).map(|step| integrand(squared_mass((f64::from(step) + 0.5) / f64::from(STEPS))));
        let w = self.pole(Boson::W);
        let integral = steps.sum::<f64>() * range / (f64::from(STEPS) * w.mass * w.width);
        // The flux is 2m, the top has two spin states, and dΦ₃ = dq²/2π · β/8π · 1/8π.
        self.top_decay_coupling() * integral / (4.0 * self.top_mass * 128.0 * PI.powi(3))
    }

    /// The width in GeV of the decays to three lepton doublets and two quark doublets.
    #[must_use]
    pub fn tree_level_top_width(&self) -> f64 {
        (3.0 + 2.0 * C_A) * self.leptonic_top_width()
    }

    /// The product of the branching fractions of the decays in a spec's brackets: their widths over `top_width`.
    pub(crate) fn top_branching_fraction(&self, tables: &Tables) -> f64 {
        let fraction = |decay: &TopDecay| {
            decay.modes.iter().copied().map(colours).sum::<f64>() * self.leptonic_top_width() / self.top_width
        };
        tables.top_decays().iter().map(fraction).product()
    }

    /// Draws the products of an unpolarised top.
    pub(crate) fn decay_top(&self, top: Momentum, random: &mut Random) -> Products {
        let at_rest = Momentum([self.top_mass, 0.0, 0.0, 0.0]);
        let (_, squared_mass) = self.w_from_top();
        loop {
            let masses = [self.bottom_mass, squared_mass(random.uniform()).sqrt()];
            let [bottom, w] = at_rest.decay(masses, 2.0 * random.uniform() - 1.0, random.azimuth());
            let [lower, upper] = w.decay([0.0; 2], 2.0 * random.uniform() - 1.0, random.azimuth());
            let weight = Products { bottom, lower, upper }.numerator() * velocity(self.top_mass.powi(2), masses);
            if random.uniform() * self.top_mass.powi(4) < 16.0 * weight {
                return Products { bottom: bottom.boosted(top), lower: lower.boosted(top), upper: upper.boosted(top) };
            }
        }
    }
}
