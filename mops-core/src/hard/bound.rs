//! The bound with which a sample is unweighted. A higher one costs tries, and a lower one leaves weights.
//!
//! A sample is tried in proportion to its bound. So a bound over the cross section of all events is the sample's number of
//! tries for each event, and the limits here are given as such numbers.

use super::survey::Survey;

/// A Born bound lies this far above the largest weight seen. Born weights are smooth, so few are left beyond that.
const BORN_MARGIN: f64 = 1.05;

/// A Born bound lies no further than this factor above the weight that has this share of the cross section above it, which
/// outliers cannot move.
const BORN_RANGE: f64 = 6.0;
const BORN_EXCESS: f64 = 0.03;

/// What may lie above a non-shower bound, and so stay as weights: no more than the first share of the sample's cross
/// section, nor than the second of all events'.
const EXCESS: f64 = 0.02;
const EXCESS_OF_ALL: f64 = 0.003;

/// Up to so many tries no excess is left at all.
const CHEAP_TRIES: f64 = 5.0;

/// The most tries, so that outliers cannot stall a run. With photons, non-shower states are most of the events, and their
/// weights would otherwise spoil it.
const MOST_TRIES: f64 = 200.0;
const MOST_TRIES_WITH_PHOTONS: f64 = 3000.0;

/// No sample gets more tries than it takes to add only this much to the relative variance of all weights, beyond
/// a number that costs next to nothing. So a tiny sample takes a tiny part of the time.
const SMALL_VARIANCE: f64 = 0.002;
const FREE_TRIES: f64 = 1.0;

/// The largest [`rarity`] that counts, and the most tries that it makes free.
const LARGEST_RARITY: f64 = 25.0;
const MOST_FREE_TRIES: f64 = 700.0;

/// The square root of the uncut Born cross section over that within the cuts. The rarer an event, the more its showers
/// cost, and the more tries it is worth.
pub(super) fn rarity(uncut_born: f64, within_cuts: f64) -> f64 {
    (uncut_born / within_cuts).sqrt().clamp(1.0, LARGEST_RARITY)
}

/// The bound of the Born sample.
pub(super) fn of_borns(survey: &Survey) -> f64 {
    let sizes = survey.falling_sizes();
    (BORN_MARGIN * sizes.first().unwrap_or(&0.0)).min(BORN_RANGE * with_excess(&sizes, BORN_EXCESS))
}

/// What limits the bound of a non-shower sample. Weights and cross sections are in pb.
pub(super) struct Limits {
    pub extra: usize,
    /// The least weight that the warm-up resolved.
    pub lightest: f64,
    /// The yield of the samples with fewer partons.
    pub others: f64,
    /// With cuts on the showered event, the Born cross section without them.
    pub uncut_born: Option<f64>,
    pub has_photons: bool,
    /// Whether a sample matters however small it is, as in the closure test.
    pub all_matter: bool,
}

impl Limits {
    /// The bound for the points of the sample's integration.
    pub fn bound(&self, survey: &Survey) -> f64 {
        // Only a state whose event passes the cuts can leave a weight.
        let passing = survey.passing();
        let sizes = passing.falling_sizes();
        // Trial showers with no ceiling can throw up outliers enough to swamp any mean.
        let per_event = self.others + passing.typical_mean().min(self.lightest);
        let rarity = self.uncut_born.map_or(1.0, |born| rarity(born, per_event));

        let wanted = with_excess(&sizes, EXCESS.min(EXCESS_OF_ALL * per_event / passing.mean_power(1)));
        let cheap = sizes.first().map_or(0.0, |largest| largest.min(rarity * CHEAP_TRIES * per_event));

        // With n tries for each event, the weights above the bound add at most ⟨size²⟩/(n per_event²) to the variance.
        let useful =
            if self.all_matter { MOST_TRIES } else { passing.mean_power(2) / (per_event.powi(2) * SMALL_VARIANCE) };
        let most = useful.clamp(FREE_TRIES, if self.has_photons { MOST_TRIES_WITH_PHOTONS } else { MOST_TRIES });

        // Where two scales nearly coincide, recoil can leave a sliver that no order reaches. Its points are too rare for a
        // short warm-up to meet, and rarer still beside a hard jet that cuts ask for. So the free tries are always made.
        let free = match self.extra {
            2.. if !self.all_matter => (FREE_TRIES * rarity.powf(1.5 * (self.extra - 1) as f64)).min(MOST_FREE_TRIES),
            _ => 0.0,
        };
        wanted.max(cheap).min(most * per_event).max(free * per_event).max(self.lightest)
    }
}

/// The lowest of the falling weights above which lies no more than the share `excess` of their sum.
fn with_excess(weights: &[f64], excess: f64) -> f64 {
    let allowed = excess * weights.iter().sum::<f64>();
    let mut bound = 0.0;
    let mut sum = 0.0;
    for (larger, &weight) in weights.iter().enumerate() {
        if sum - larger as f64 * weight > allowed {
            break;
        }
        bound = weight;
        sum += weight;
    }
    bound
}
