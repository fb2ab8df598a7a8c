//! Sums over events, and the cross sections that follow from them.

use std::ops::AddAssign;

use serde::{Deserialize, Serialize};

use crate::numeric::statistics::Estimate;
pub use crate::numeric::statistics::Moments;
use crate::setup::physics::Normalisation;
use crate::state::event::Event;
use crate::state::warnings::Warnings;
use crate::tables::MAX_PARTONS;

/// Counts and sums of weights over events.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Tally {
    /// The nominal weights of all events.
    weights: Moments,
    /// Each further named weight. A stored run may list more than its events have, with no entries.
    variations: Vec<Moments>,
    samples: BySample<MAX_PARTONS>,
    /// The number of events with a negative weight.
    negative: u64,
    /// All that the events counted.
    pub warnings: Warnings,
}

/// The nominal weights of the events of each sample, by its number of extra partons, with space for `N` samples.
///
/// It is stored as a list, and a list of any length is read, so that a stored run does not depend on `N`.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
#[serde(try_from = "Vec<Moments>", into = "Vec<Moments>")]
struct BySample<const N: usize>([Moments; N]);

impl<const N: usize> Default for BySample<N> {
    fn default() -> Self {
        Self([Moments::default(); N])
    }
}

impl<const N: usize> From<BySample<N>> for Vec<Moments> {
    fn from(samples: BySample<N>) -> Self {
        samples.0.to_vec()
    }
}

impl<const N: usize> TryFrom<Vec<Moments>> for BySample<N> {
    type Error = String;

    fn try_from(stored: Vec<Moments>) -> Result<Self, String> {
        match stored.iter().rposition(|sample| sample.count > 0) {
            Some(extra) if extra >= N => {
                Err(format!("it has events with {extra} extra partons, which this version of mops cannot hold"))
            }
            _ => Ok(Self(std::array::from_fn(|extra| stored.get(extra).copied().unwrap_or_default()))),
        }
    }
}

impl Tally {
    /// Counts one event.
    pub fn add(&mut self, event: &Event) {
        self.weights.add(event.weight);
        self.make_room_for(event.variations.len());
        self.variations.iter_mut().zip(&event.variations).for_each(|(sum, &weight)| sum.add(weight));
        self.samples.0[event.extra].add(event.weight);
        self.negative += u64::from(event.weight < 0.0);
        self.warnings += event.warnings;
    }

    fn make_room_for(&mut self, variations: usize) {
        self.variations.resize(variations.max(self.variations.len()), Moments::default());
    }

    /// The number of events.
    #[must_use]
    pub fn events(&self) -> u64 {
        self.weights.count
    }

    /// The share of events with a weight under zero.
    #[must_use]
    pub fn negative_weight_fraction(&self) -> f64 {
        self.negative as f64 / self.weights.count.max(1) as f64
    }

    /// `(Σw)² / (N Σw²)`: 1 for equal weights.
    #[must_use]
    pub fn effective_sample_fraction(&self) -> f64 {
        self.weights.effective_fraction()
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.weights += other.weights;
        self.make_room_for(other.variations.len());
        self.variations.iter_mut().zip(other.variations).for_each(|(sum, more)| *sum += more);
        self.samples.0.iter_mut().zip(other.samples.0).for_each(|(sample, more)| *sample += more);
        self.negative += other.negative;
        self.warnings += other.warnings;
    }
}

/// What is known of the samples before any event is made.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Integrals {
    /// By the number of extra partons.
    pub samples: Vec<Estimate>,
    /// How the events' weights depend on them.
    pub origin: Origin,
    /// What was counted on the way.
    pub warnings: Warnings,
    /// The flat factor that the key `normalisation` has put on all of these, and on every weight.
    #[serde(default = "unscaled")]
    pub normalisation: f64,
    /// The relative error of that factor, where it comes from another warm-up than these integrals, and so does not cancel.
    #[serde(default)]
    pub normalisation_error: f64,
}

/// The factor of a stored run that names none.
fn unscaled() -> f64 {
    1.0
}

/// Where the weights of events come from.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Origin {
    /// Each event weighs the sum of these yields of the samples, unless something unusual happens to it.
    Unweighted(Vec<f64>),
    /// Each event weighs the sum of these yields of the samples, divided by its bias.
    Biased(Vec<f64>),
    /// The integrals are sums over this many events, of which the run has some or all.
    Counted(u64),
}

/// The cross sections of a run.
#[derive(Clone, Debug)]
pub struct CrossSections {
    /// The mean weight of the events.
    pub total: Estimate,
    /// By the number of extra partons: the sample's events, and its part of the total.
    pub samples: Vec<(u64, Estimate)>,
    /// The mean of each further weight.
    pub variations: Vec<Estimate>,
}

impl Integrals {
    /// Integrals that are not yet normalised.
    #[must_use]
    pub fn new(samples: Vec<Estimate>, origin: Origin, warnings: Warnings) -> Self {
        Self { samples, origin, warnings, normalisation: unscaled(), normalisation_error: 0.0 }
    }

    /// Scales the integrals to the total that is asked for. `born` is the Born cross section.
    pub fn normalise(&mut self, normalisation: Normalisation, born: f64) {
        let factor = match normalisation {
            Normalisation::Sum => return,
            Normalisation::Born => born / self.total().value,
            Normalisation::Given(total) => total / self.total().value,
        };
        self.scale(factor);
    }

    /// Multiplies the integrals by a flat factor.
    pub fn scale(&mut self, factor: f64) {
        for sample in &mut self.samples {
            *sample = Estimate { value: factor * sample.value, error: factor * sample.error };
        }
        if let Origin::Unweighted(yields) | Origin::Biased(yields) = &mut self.origin {
            for part in yields {
                *part *= factor;
            }
        }
        self.normalisation *= factor;
    }

    /// The sum of the samples.
    #[must_use]
    pub fn total(&self) -> Estimate {
        let error = self.samples.iter().map(|sigma| sigma.error).fold(0.0, f64::hypot);
        let value: f64 = self.samples.iter().map(|sigma| sigma.value).sum();
        Estimate { value, error: error.hypot(self.normalisation_error * value) }
    }

    /// The error of a mean weight that more events do not lower, since all weights share it from the integrals.
    #[must_use]
    pub fn shared_error(&self, mean_weight: f64) -> f64 {
        let Origin::Biased(yields) = &self.origin else { return self.total().error };
        // It follows from the samples' relative errors, weighted by their shares of the events.
        let spread =
            |(sigma, share): (&Estimate, &f64)| if sigma.value > 0.0 { sigma.error / sigma.value * share } else { 0.0 };
        let relative = self.samples.iter().zip(yields).map(spread).fold(0.0, f64::hypot) / yields.iter().sum::<f64>();
        relative.hypot(self.normalisation_error) * mean_weight
    }

    /// Whether the mean weight of these events is off the total by more than 2 % and three of its own errors. A few large
    /// weights in the warm-up, which the events do not repeat, have that effect.
    #[must_use]
    pub fn is_missed_by(&self, tally: &Tally) -> bool {
        let mean = tally.weights.mean();
        let total = self.total().value;
        // The scatter of only a few weights says little about the error of their mean.
        tally.events() >= 1000 && (mean.value - total).abs() > 0.02 * total.abs() + 3.0 * mean.error
    }

    /// The cross sections of a run that has these integrals and the events of `tally`.
    #[must_use]
    pub fn cross_sections(&self, tally: &Tally) -> CrossSections {
        let counted = |events: &Moments| Moments { count: tally.weights.count, ..*events }.mean();
        let mut parts: Vec<Estimate> = tally.samples.0.iter().take(self.samples.len()).map(counted).collect();
        // The part of the weights' scatter that adds to the error that they share.
        let scatter = match &self.origin {
            Origin::Unweighted(yields) => {
                self.share_out(yields, tally, &mut parts);
                1.0
            }
            Origin::Biased(_) => {
                for part in &mut parts {
                    part.error = part.error.hypot(self.shared_error(part.value));
                }
                1.0
            }
            &Origin::Counted(all) => {
                let scatter = (1.0 - tally.events() as f64 / all.max(1) as f64).max(0.0).sqrt();
                for (part, sigma) in parts.iter_mut().zip(&self.samples) {
                    part.error = sigma.error.hypot(scatter * part.error);
                }
                scatter
            }
        };
        let shared = self.shared_error(tally.weights.mean().value);
        let with_error =
            |Estimate { value, error }, scatter: f64| Estimate { value, error: shared.hypot(scatter * error) };
        CrossSections {
            total: with_error(tally.weights.mean(), scatter),
            samples: tally.samples.0.iter().map(|events| events.count).zip(parts).collect(),
            variations: tally
                .variations
                .iter()
                .filter(|sum| sum.count > 0)
                .map(|sum| with_error(sum.mean(), 1.0))
                .collect(),
        }
    }

    /// Where all events weigh the same, the integrals share out the total far more precisely than the counts of events.
    /// The parts still add up to the mean weight, and the Born's follows the weights of its own events.
    fn share_out(&self, yields: &[f64], tally: &Tally, parts: &mut [Estimate]) {
        let unit: f64 = yields.iter().sum();
        // A sample that the warm-up missed has only its events to go by.
        for ((part, &Estimate { value, error }), events) in parts.iter_mut().zip(&self.samples).zip(&tally.samples.0) {
            if value != 0.0 {
                *part = Estimate { value, error: error.hypot(events.mean().error * value / unit) };
            }
        }
        let (Some((first, rest)), Some(born_yield)) = (parts.split_first_mut(), yields.first()) else { return };
        let total = tally.weights.mean().value;
        let born =
            born_yield * if tally.samples.0[0].count == 0 { 1.0 } else { tally.samples.0[0].mean().value / unit };
        let others: f64 = rest.iter().map(|part| part.value).sum();
        first.value = if others == 0.0 { total } else { born };
        for part in rest.iter_mut().filter(|part| part.value != 0.0) {
            part.value *= (total - born) / others;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Stores a list with these numbers of events, and reads it as `N` samples.
    fn reread<const N: usize>(counts: &[u64]) -> Option<[u64; N]> {
        let list: Vec<Moments> = counts.iter().map(|&count| Moments { count, ..Moments::default() }).collect();
        let samples: BySample<N> = postcard::from_bytes(&postcard::to_allocvec(&list).unwrap()).ok()?;
        Some(samples.0.map(|sample| sample.count))
    }

    /// Format 1 has six samples. The tests of the command line resume one of its checkpoints.
    #[test]
    fn a_stored_list_is_read_whatever_the_most_partons_are() {
        let stored = [500, 3, 0, 0, 1, 0];
        assert_eq!(reread(&stored), Some([500, 3, 0, 0, 1]));
        assert_eq!(reread(&stored), Some(stored));
        assert_eq!(reread(&stored), Some([500, 3, 0, 0, 1, 0, 0]));
    }

    #[test]
    fn events_of_a_sample_that_does_not_fit_are_refused() {
        assert_eq!(reread::<6>(&[500, 0, 0, 0, 0, 0, 1]), None);
    }
}
