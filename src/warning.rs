//! Warnings with their counts, as a summary lists them.

use std::fmt::{self, Display};

use mops_core::Warning;
use mops_core::run::tally::{Integrals, Origin, Tally};
use serde::{Deserialize, Serialize};

/// A warm-up with a larger relative error than this has met too few of its largest weights to know that error.
const LARGEST_WARM_UP_ERROR: f64 = 0.1;

/// A warning, and how often it occurred.
#[derive(Clone, Deserialize, Serialize)]
pub(crate) struct CountedWarning {
    pub name: String,
    pub count: u64,
    pub description: String,
}

impl CountedWarning {
    pub fn once(name: &str, description: impl Into<String>) -> Self {
        Self { name: name.to_owned(), count: 1, description: description.into() }
    }

    /// A warning that occurred `count` times; `None` if it never did.
    pub fn times(count: u64, name: &str, description: impl Into<String>) -> Option<Self> {
        (count > 0).then(|| Self { count, ..Self::once(name, description) })
    }

    /// What is wrong with the weights of a run as a whole. `is_normalised` is whether `normalisation` fixes their mean.
    pub fn of_weights(integrals: &Integrals, tally: &Tally, is_normalised: bool) -> impl Iterator<Item = Self> + use<> {
        let is_unweighted = matches!(integrals.origin, Origin::Unweighted(_));
        let few = (tally.events() > 0 && tally.effective_sample_fraction() < 0.1 && is_unweighted).then(|| {
            Self::once(
                "few_effective_events",
                "a few large weights dominate this run, so neither its results nor their errors can be trusted",
            )
        });
        let missed = (is_normalised && integrals.is_missed_by(tally)).then(|| {
            Self::once(
                "normalisation_missed",
                "the mean weight is more than 2 % off the total that `normalisation` asks for; raise `warmup.points`",
            )
        });
        let total = integrals.total();
        let is_imprecise =
            !matches!(integrals.origin, Origin::Counted(_)) && total.error > LARGEST_WARM_UP_ERROR * total.value;
        let imprecise = is_imprecise.then(|| {
            Self::once(
                "imprecise_warm_up",
                "a few points of the warm-up set the cross section, so it may be off by far more than its error; raise `warmup.points`",
            )
        });
        few.into_iter().chain(missed).chain(imprecise)
    }
}

impl From<(Warning, u64)> for CountedWarning {
    fn from((warning, count): (Warning, u64)) -> Self {
        Self { name: warning.name().to_owned(), count, description: warning.description().to_owned() }
    }
}

impl Display for CountedWarning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} × {}: {}", self.count, self.name, self.description)
    }
}
