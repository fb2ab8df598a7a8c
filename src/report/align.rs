//! Matches the bins of curves from different files.

use std::collections::BTreeMap;

use super::figure::Curve;
use crate::formats::yoda::Series;

/// A curve, with the series that it shows.
pub(super) type Shown<'a> = (Curve, &'a Series);

/// Gives bins that are the same equal ranges. A bin labelled with a word goes to the place that this word first had,
/// and a point with no width gets the range of the bin of another curve that it lies within.
pub(super) fn align(shown: &mut [Shown]) {
    let mut places = BTreeMap::new();
    for (curve, series) in shown.iter_mut().filter(|(_, series)| !series.bin_labels.is_empty()) {
        let mut labels = series.bin_labels.iter().zip(1_u32..);
        for point in &mut curve.points {
            let Some((label, _)) = labels.find(|&(_, own)| f64::from(own) > point.range[0]) else { break };
            let next = places.len() as f64 + 1.0;
            let place = *places.entry(label).or_insert(next);
            point.range = [place - 0.5, place + 0.5];
        }
    }
    let bins: Vec<[f64; 2]> = shown.iter().flat_map(|(curve, _)| &curve.points).map(|point| point.range).collect();
    let points = shown.iter_mut().flat_map(|(curve, _)| &mut curve.points);
    for point in points.filter(|point| point.range[0] >= point.range[1]) {
        let x = point.range[0];
        point.range = bins.iter().copied().find(|&[low, high]| low < x && x < high).unwrap_or(point.range);
    }
    // The points that are left get a narrow width, so that they can be drawn.
    let mut points: Vec<_> = shown.iter_mut().flat_map(|(curve, _)| &mut curve.points).collect();
    points.retain(|point| point.range[0] >= point.range[1]);
    let [low, high] =
        points.iter().fold([f64::MAX, f64::MIN], |[low, high], p| [low.min(p.range[0]), high.max(p.range[0])]);
    let half_width = 2e-3 * if high > low { high - low } else { low.abs().max(1.0) };
    for point in points {
        point.range = [point.range[0] - half_width, point.range[1] + half_width];
    }
}
