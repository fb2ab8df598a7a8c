//! The sums of some analyses over many events, for every weight.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::histogram::{Bin, Histogram};
use super::{Analysis, Booking, Collision, Fills, Normalisation, aleph};
use crate::error::{Error, Result};
use crate::quantity::Quantity;
use crate::warning::CountedWarning;

/// What the path of a histogram's part from non-shower samples starts with.
pub(crate) const NON_SHOWER: &str = "/NON_SHOWER";

/// The histograms of several analyses, for every named weight, before their normalisation.
#[derive(Clone, Deserialize, Serialize)]
pub(crate) struct HistogramSet {
    /// The names of the weights, the nominal one first.
    pub weight_names: Vec<String>,
    /// The sum of each weight over all events.
    weight_sums: Vec<f64>,
    #[serde(rename = "chapters")]
    by_analysis: Vec<AnalysisHistograms>,
    /// Entries that were not finite or had no histogram, and so are in no bin.
    unbinned: u64,
    /// Whether all of ALEPH's jet fractions were taken at the centres of their bins, which the first release did not
    /// do.
    #[serde(default)]
    has_centred_fractions: bool,
}

/// The histograms of one analysis.
#[derive(Clone, Deserialize, Serialize)]
struct AnalysisHistograms {
    analysis: String,
    /// A bit for each lepton flavour that the analysis has selected.
    flavours: u8,
    #[serde(rename = "sheets")]
    histograms: Vec<RawHistogram>,
}

/// The sums of one histogram, not yet normalised.
#[derive(Clone, Deserialize, Serialize)]
struct RawHistogram {
    booking: Booking,
    /// For each weight and then for the non-shower part: the underflow, the bins and the overflow.
    bins: Vec<Bin>,
}

impl HistogramSet {
    /// Empty histograms for these analyses, unless one has a bad name or bad edges.
    pub fn new(analyses: &[Arc<dyn Analysis>], weight_names: Vec<String>) -> Result<Self> {
        let is_name = |name: &str| {
            !name.is_empty() && !name.contains(|c: char| c.is_whitespace() || c.is_control() || "/[]".contains(c))
        };
        let book = |analysis: &Arc<dyn Analysis>| {
            let name = analysis.name();
            let bookings = analysis.book();
            for (n, Booking { name: own, edges, .. }) in bookings.iter().enumerate() {
                let why = if !is_name(name) || !is_name(own) || bookings[..n].iter().any(|other| other.name == *own) {
                    "needs a path of its own, with no spaces, slashes or brackets in either name"
                } else if edges.len() < 2
                    || !edges.is_sorted_by(|a, b| a < b)
                    || !edges.iter().all(|edge| edge.is_finite())
                {
                    "needs at least two finite edges, in rising order"
                } else {
                    continue;
                };
                return Err(Error::BadInput(format!("the histogram `{own}` of the analysis `{name}` {why}")));
            }
            let histogram = |booking: Booking| RawHistogram {
                bins: vec![Bin::default(); (booking.edges.len() + 1) * (weight_names.len() + 1)],
                booking,
            };
            Ok(AnalysisHistograms {
                analysis: name.to_owned(),
                flavours: 0,
                histograms: bookings.into_iter().map(histogram).collect(),
            })
        };
        let by_analysis = analyses.iter().map(book).collect::<Result<_>>()?;
        Ok(Self {
            weight_sums: vec![0.0; weight_names.len()],
            weight_names,
            by_analysis,
            unbinned: 0,
            has_centred_fractions: true,
        })
    }

    /// A set with the layout of this one, and no event.
    pub fn emptied(&self) -> Self {
        let mut empty = Self { weight_sums: vec![0.0; self.weight_sums.len()], unbinned: 0, ..self.clone() };
        let histograms = empty.by_analysis.iter_mut().flat_map(|of_analysis| &mut of_analysis.histograms);
        histograms.for_each(|histogram| histogram.bins.fill(Bin::default()));
        empty
    }

    /// Adds an event with one weight for each name. `analyses` are those that the set was made for; `fills` is scratch
    /// space.
    pub fn fill(&mut self, analyses: &[Arc<dyn Analysis>], collision: &Collision, weights: &[f64], fills: &mut Fills) {
        self.weight_sums.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += weight);
        let non_shower = weights.first().filter(|_| collision.is_non_shower);
        for (analysis, of_analysis) in analyses.iter().zip(&mut self.by_analysis) {
            analysis.analyse(collision, fills);
            of_analysis.flavours |= std::mem::take(&mut fills.flavours);
            for (index, x, factor) in fills.entries.drain(..) {
                let Some(RawHistogram { booking, bins }) =
                    of_analysis.histograms.get_mut(index).filter(|_| (x + factor).is_finite())
                else {
                    self.unbinned += 1;
                    continue;
                };
                let column = bins[booking.edges.partition_point(|&edge| edge <= x)..]
                    .iter_mut()
                    .step_by(booking.edges.len() + 1);
                column
                    .zip(weights.iter().chain(non_shower))
                    .for_each(|(bin, weight)| *bin += Bin::entry(x, weight * factor));
            }
        }
    }

    /// What a reader of the histograms must know: entries in no bin, and fractions from the first release.
    pub fn warnings(&self) -> impl Iterator<Item = CountedWarning> {
        let why = "an observable was not a finite number or had no histogram, and is in no bin";
        let has_fractions = self.by_analysis.iter().any(|of_analysis| of_analysis.analysis == aleph::NAMES[0]);
        let old_fractions = (has_fractions && !self.has_centred_fractions).then(|| {
            let why = "the first release took ALEPH's jet fractions at the bins' lower edges, and they belong at the centres; \
                       `mops analyse` makes them anew from an event file";
            CountedWarning::once("old_jet_fractions", why)
        });
        CountedWarning::times(self.unbinned, "unbinned", why).into_iter().chain(old_fractions)
    }

    /// Whether this set has the weights and histograms of `other`, each with all its bins.
    pub fn has_layout_of(&self, other: &Self) -> bool {
        let histograms = |set: &Self| {
            set.by_analysis
                .iter()
                .flat_map(|of_analysis| &of_analysis.histograms)
                .map(|histogram| (histogram.booking.clone(), histogram.bins.len()))
                .collect::<Vec<_>>()
        };
        let is_whole = |(booking, bins): &(Booking, usize)| {
            booking.edges.len() > 1 && *bins == (booking.edges.len() + 1) * (self.weight_names.len() + 1)
        };
        self.weight_names == other.weight_names
            && self.weight_sums.len() == self.weight_names.len()
            && histograms(self) == histograms(other)
            && histograms(self).iter().all(is_whole)
    }

    /// Adds the events of a set with the same layout, with their weights multiplied by `factor`.
    pub fn add(&mut self, other: &Self, factor: f64) {
        self.unbinned += other.unbinned;
        self.has_centred_fractions &= other.has_centred_fractions;
        self.weight_sums.iter_mut().zip(&other.weight_sums).for_each(|(sum, more)| *sum += factor * more);
        for (of_analysis, more) in self.by_analysis.iter_mut().zip(&other.by_analysis) {
            of_analysis.flavours |= more.flavours;
            for (histogram, more) in of_analysis.histograms.iter_mut().zip(&more.histograms) {
                histogram.bins.iter_mut().zip(&more.bins).for_each(|(bin, more)| *bin += more.scaled(factor));
            }
        }
    }

    /// Each histogram for every weight, and its non-shower part if it has one. A mean weight is the cross section.
    pub fn histograms(&self, events: u64, Quantity { symbol, unit, .. }: Quantity) -> Vec<Histogram> {
        let mut histograms = Vec::new();
        for (of_analysis, RawHistogram { booking, bins }) in self
            .by_analysis
            .iter()
            .flat_map(|of_analysis| of_analysis.histograms.iter().map(move |histogram| (of_analysis, histogram)))
        {
            let path = format!("/{}/{}", of_analysis.analysis, booking.name);
            let rows = bins.chunks(booking.edges.len() + 1).collect::<Vec<_>>();
            let derivative = format!("d{symbol} / d({})", booking.x_label);
            for (n, row) in rows.iter().enumerate() {
                let (weight, path) = match self.weight_names.get(n) {
                    Some(_) if n == 0 => (0, path.clone()),
                    Some(name) => (
                        n,
                        format!(
                            "{path}[{}]",
                            name.replace(|c: char| c.is_whitespace() || c.is_control() || "[]".contains(c), "_")
                        ),
                    ),
                    None if Bin::total(row).entries > 0 => (0, format!("{NON_SHOWER}{path}")),
                    None => continue,
                };
                let (divisor, y_label) = match booking.normalisation {
                    Normalisation::CrossSection => (events as f64, format!("{derivative} in {unit}")),
                    Normalisation::PerFlavour => (
                        events as f64 * f64::from(of_analysis.flavours.count_ones()),
                        format!("{derivative} in {unit}"),
                    ),
                    Normalisation::PerEvent => (self.weight_sums[weight], format!("(1/{symbol}) {derivative}")),
                    Normalisation::UnitArea => (Bin::total(rows[weight]).w, format!("(1/{symbol}) {derivative}")),
                };
                let factor = if divisor == 0.0 { 0.0 } else { divisor.recip() };
                histograms.push(Histogram {
                    path,
                    title: booking.title.clone(),
                    labels: [booking.x_label.clone(), booking.y_label.clone().unwrap_or(y_label)],
                    edges: booking.edges.clone(),
                    bins: row.iter().map(|bin| bin.scaled(factor)).collect(),
                });
            }
        }
        histograms
    }
}
