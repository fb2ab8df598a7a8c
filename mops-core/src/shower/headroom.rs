//! What the trial rate is multiplied by, so that a trial's probability stays under 1.
//!
//! Where it does not, weights make up for it, and those of a series of trials would multiply up without bound. So the
//! headroom rises above any factor that exceeds it. That is exact, as it depends on earlier trials alone.

/// A raised headroom over the factor that raised it.
const ROOM: f64 = 2.0;

/// The trials for which it stays raised. Where large factors are common the series ends sooner, and where they are
/// not, it must not stall.
const TRIALS: u32 = 20_000;

pub(super) struct Headroom {
    usual: f64,
    current: f64,
    trials_left: u32,
}

impl Headroom {
    pub fn new(usual: f64) -> Self {
        Self { usual, current: usual, trials_left: 0 }
    }

    pub fn make_room_for(&mut self, factor: f64) {
        if factor > self.current {
            (self.current, self.trials_left) = (ROOM * factor, TRIALS);
        }
    }

    #[inline]
    pub fn for_next_trial(&mut self) -> f64 {
        let headroom = self.current;
        self.trials_left = self.trials_left.saturating_sub(1);
        if self.trials_left == 0 {
            self.current = self.usual;
        }
        headroom
    }
}
