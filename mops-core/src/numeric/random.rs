//! Random numbers that depend only on what they are for, never on which thread asks or when.

use rand::distr::Open01;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{Rng, RngExt, SeedableRng};
use rand_distr::{Exp1, StandardNormal};

/// What a family of streams is for.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    /// One event of a run.
    Event,
    /// The generator's side of the closure test.
    Closure,
    /// Direct integration of matrix elements.
    Direct,
    /// States that are shown, tested or used for a rough estimate.
    Example,
    /// One event that another program made.
    Input,
    /// One round of the warm-up of the sample with `extra` partons.
    WarmUp { extra: usize, round: u64 },
}

/// A stream of random numbers, from the generator xoshiro256++.
#[derive(Clone)]
pub(crate) struct Random(Xoshiro256PlusPlus);

impl Random {
    /// The stream for item `number` of `purpose`.
    pub fn new(seed: u64, purpose: Purpose, number: u64) -> Self {
        let purpose = match purpose {
            Purpose::Event => 0,
            Purpose::Closure => 1,
            Purpose::Direct => 2,
            Purpose::Example => 3,
            Purpose::Input => 4,
            Purpose::WarmUp { extra, round } => 1 << 32 | (extra as u64) << 16 | round,
        };
        // Each part of the key is hashed into a whole state, so that neighbouring keys start far apart.
        let mut state = [0; 32];
        let mut chain = 0;
        for part in [seed, purpose, number] {
            let mut hash = Xoshiro256PlusPlus::seed_from_u64(part ^ chain);
            for bytes in state.as_chunks_mut::<8>().0 {
                *bytes = (u64::from_le_bytes(*bytes) ^ hash.next_u64()).to_le_bytes();
            }
            chain = hash.next_u64();
        }
        Self(Xoshiro256PlusPlus::from_seed(state))
    }

    /// A stream for a calculation that takes one and draws nothing.
    pub fn unused() -> Self {
        Self(Xoshiro256PlusPlus::from_seed([1; 32]))
    }

    /// A uniform number between 0 and 1, and neither of the two.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        self.0.sample(Open01)
    }

    /// An exponentially distributed number with the mean 1.
    #[inline]
    pub fn exponential(&mut self) -> f64 {
        self.0.sample(Exp1)
    }

    /// A normally distributed number with the mean 0 and the variance 1.
    #[inline]
    pub fn normal(&mut self) -> f64 {
        self.0.sample(StandardNormal)
    }

    /// A uniform integer from 0 to `count − 1`.
    pub fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count)
    }

    /// A uniform angle between 0 and 2π.
    pub fn azimuth(&mut self) -> f64 {
        std::f64::consts::TAU * self.uniform()
    }

    /// One of `items` in proportion to its weight, or `None` if no weight is positive.
    #[inline]
    pub fn pick<T>(&mut self, items: impl Iterator<Item = (f64, T)> + Clone) -> Option<T> {
        let mut left = self.uniform() * items.clone().map(|(weight, _)| weight).sum::<f64>();
        let mut last = None;
        for (weight, item) in items.filter(|(weight, _)| *weight > 0.0) {
            last = Some(item);
            left -= weight;
            if left < 0.0 {
                break;
            }
        }
        last
    }
}
