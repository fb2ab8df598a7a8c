//! An event's weight and random numbers, and the two exact ways in which a probability acts on them.

use crate::numeric::random::Random;
use crate::setup::physics::VARIATIONS;
use crate::state::warnings::{Warning, Warnings};

/// The weight of the event that is being made, with the random numbers that decide its fate and the warnings met on the way.
pub(crate) struct EventWeight {
    pub random: Random,
    /// In units of the common weight of all events.
    pub value: f64,
    /// The lowest that [`survives_roulette`](Self::survives_roulette) has left the weight's size. Had the weight been `k` times smaller
    /// from the start, it would have survived with `min(1, lowest/k)` of the chance.
    pub lowest: f64,
    /// Each variation's weight over the nominal one.
    pub ratios: [f64; VARIATIONS.len()],
    pub warnings: Warnings,
}

impl EventWeight {
    pub fn new(random: Random) -> Self {
        Self { random, value: 1.0, lowest: f64::INFINITY, ratios: [1.0; _], warnings: Warnings::default() }
    }

    /// Forgets the weights of a failed try.
    pub fn restart(&mut self) {
        self.value = 1.0;
        self.lowest = f64::INFINITY;
        self.ratios = [1.0; _];
    }

    /// Multiplies the weight of each variation by its factor.
    pub fn vary(&mut self, factors: [f64; VARIATIONS.len()]) {
        self.ratios = std::array::from_fn(|n| self.ratios[n] * factors[n]);
    }

    /// Whether `value` is a finite number; counts it if not.
    #[inline]
    pub fn is_finite(&mut self, value: f64) -> bool {
        if !value.is_finite() {
            self.warnings.count(Warning::NotFinite);
        }
        value.is_finite()
    }

    /// Says yes with weight `probability` and no with weight `1 − probability` on average, also where that exceeds 1.
    /// `uniform` is the random number that decides.
    #[inline]
    pub fn accept(&mut self, probability: f64, uniform: f64) -> bool {
        if !self.is_finite(probability) {
            return false;
        }
        if probability <= 1.0 {
            return uniform < probability;
        }
        // Giving both answers weights of one size, ±(2p − 1), spreads the weights least.
        self.warnings.count(Warning::WeightedVeto);
        let size = 2.0 * probability - 1.0;
        let accepted = uniform * size < probability;
        self.value *= if accepted { size } else { -size };
        accepted
    }

    /// Multiplies the weight by `factor`, and plays Russian roulette: a weight that falls under 1 survives with that probability, as 1.
    #[inline]
    pub fn survives_roulette(&mut self, factor: f64) -> bool {
        let weight = self.value * factor;
        self.value = weight.abs().max(1.0).copysign(weight);
        self.lowest = self.lowest.min(self.value.abs());
        self.is_finite(weight) && self.random.uniform() < weight.abs()
    }
}
