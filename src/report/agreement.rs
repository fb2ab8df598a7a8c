//! The χ² and the ratios of one curve to another.

use serde::Serialize;

use super::figure::Curve;
use crate::formats::yoda::Height;

/// How one curve compares with the measurement, or with none with the first run, in the bins that are not empty there.
#[derive(Serialize)]
pub(super) struct Agreement {
    label: String,
    chi2: f64,
    pub bins: usize,
    /// The ratio that lies furthest from 1.
    worst_ratio: f64,
    /// The bins whose band, widened by the error of the other side, holds that side's value.
    #[serde(skip_serializing_if = "Option::is_none")]
    bins_in_band: Option<usize>,
    /// `[low edge, high edge, ratio, its error from both sides]`.
    ratios: Vec<[f64; 4]>,
}

impl Agreement {
    /// Compares a curve with `base`; `None` if they share no bin.
    pub fn new(curve: &Curve, base: &Curve) -> Option<Self> {
        let (ratio, bases) = curve.over(base);
        let error = |ours: &Height, theirs: &Height| {
            let is_above = ours.value > 1.0;
            ours.errors[usize::from(!is_above)].hypot(theirs.errors[usize::from(is_above)])
        };
        let ratios: Vec<_> = ratio
            .points
            .iter()
            .zip(&bases)
            .map(|(ours, theirs)| [ours.range[0], ours.range[1], ours.value, error(ours, theirs)])
            .collect();
        let holds = |([low, high], theirs): &(&[f64; 2], &Height)| {
            (low - theirs.errors[1]..=high + theirs.errors[0]).contains(&1.0)
        };
        let distance = |ratio: &f64| if *ratio > 0.0 { ratio.ln().abs() } else { f64::INFINITY };
        Some(Self {
            label: curve.label.clone(),
            chi2: ratios.iter().filter(|bin| bin[3] > 0.0).map(|bin| ((bin[2] - 1.0) / bin[3]).powi(2)).sum(),
            bins: ratios.len(),
            worst_ratio: ratios.iter().map(|bin| bin[2]).max_by(|a, b| distance(a).total_cmp(&distance(b)))?,
            bins_in_band: (!ratio.band.is_empty()).then(|| ratio.band.iter().zip(&bases).filter(holds).count()),
            ratios,
        })
    }

    /// The bins that the χ² leaves out, since neither side has an error in them.
    pub fn bins_without_error(&self) -> usize {
        self.ratios.iter().filter(|bin| bin[3] <= 0.0).count()
    }

    pub fn row(&self) -> [String; 3] {
        [self.label.clone(), format!("{:.1} / {}", self.chi2, self.bins), format!("{:.3}", self.worst_ratio)]
    }
}
