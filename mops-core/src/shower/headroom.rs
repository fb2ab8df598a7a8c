//! What the trial rate is multiplied by, so that a trial's probability stays under 1.
//!
//! Where it does not, weights make up for it, and those of a series of trials would multiply up without bound. So the
//! headroom rises above any factor that exceeds it. That is exact, as it depends on earlier trials alone.

/// A raised headroom, over the correction factor that raised it.
const MARGIN: f64 = 2.0;

/// The trials for which a headroom stays raised. Where large factors are common the series ends sooner, and where they are
/// not, it must not stall.
const TRIALS: u32 = 20_000;

/// How much more densely trials are made where weights are products over them, which scatter less the more there are:
/// in a trial shower, and for named weights.
const DENSITY: f64 = 2.0;

/// Nearly all factors are far under this, so a trial shower gains nothing from being denser than for this headroom.
const DENSE_ENOUGH: f64 = 8.0;

/// The headroom of one series of trials.
pub(super) struct Headroom {
    usual: f64,
    current: f64,
    trials_left: u32,
}

impl Headroom {
    pub fn new(usual: f64) -> Self {
        Self { usual, current: usual, trials_left: 0 }
    }

    /// The headroom of a trial shower, which covers the correction factor `expected`.
    pub fn for_trial_shower(usual: f64, expected: f64) -> Self {
        Self::new(usual.max(DENSITY * usual.min(DENSE_ENOUGH).max(expected)))
    }

    /// The headroom where events carry variations. These divide by the chance of no branching, which must stay well above 0.
    pub fn for_variations(usual: f64, expected: f64) -> Self {
        Self::new(DENSITY * usual.max(expected))
    }

    /// Raises the headroom above a factor that has exceeded it.
    pub fn make_room_for(&mut self, factor: f64) {
        if factor > self.current {
            (self.current, self.trials_left) = (MARGIN * factor, TRIALS);
        }
    }

    /// The headroom of the next trial: no more than `enough`, unless it has been raised.
    #[inline]
    pub fn for_next_trial(&mut self, enough: f64) -> f64 {
        match self.trials_left.checked_sub(1) {
            Some(left) => self.trials_left = left,
            None => self.current = self.usual.min(enough),
        }
        self.current
    }
}
