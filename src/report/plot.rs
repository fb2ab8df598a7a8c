//! One distribution as an SVG picture.

use std::error::Error;

use plotters::prelude::*;

use crate::analysis::{Distribution, Histogram};
use crate::quantity::Quantity;

const SIZE: (u32, u32) = (480, 340);

/// The colours of all events and of the non-shower part; the page's legend has the same.
const ALL: RGBColor = RGBColor(0x1f, 0x4e, 0x9c);
const NON_SHOWER: RGBColor = RGBColor(0xd5, 0x5e, 0x00);

/// The decades shown below the highest bin, at most.
const DECADES: f64 = 6.0;

/// A bin's edges, and its `dσ/dx` with the error.
struct Step {
    low: f64,
    high: f64,
    value: f64,
    error: f64,
}

fn steps(histogram: &Histogram) -> Vec<Step> {
    let step = |(low, high, bin): (f64, f64, crate::analysis::Bin)| Step {
        low,
        high,
        value: bin.w / (high - low),
        error: bin.w2.sqrt() / (high - low),
    };
    histogram.bins().map(step).collect()
}

/// `None` if no bin is above zero.
pub(super) fn svg(
    distribution: &Distribution,
    quantity: Quantity,
) -> Result<Option<String>, Box<dyn Error + Send + Sync>> {
    let curves = [(steps(&distribution.non_shower), NON_SHOWER), (steps(&distribution.all), ALL)];
    let all = || curves.iter().flat_map(|(steps, _)| steps);
    let filled = || all().filter(|step| step.value > 0.0).map(|step| step.value.log10());
    let Some(highest) = filled().reduce(f64::max) else { return Ok(None) };
    let top = (highest + 0.3).ceil();
    let bottom = (filled().fold(highest, f64::min) - 0.1).floor().max(top - DECADES);
    let (top, bottom) = (10_f64.powf(top), 10_f64.powf(bottom));
    let (left, right) =
        all().fold((f64::MAX, f64::MIN), |(left, right), step| (left.min(step.low), right.max(step.high)));

    let mut svg = String::new();
    {
        let area = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        let mut chart = (ChartBuilder::on(&area).margin(12).x_label_area_size(48).y_label_area_size(66))
            .build_cartesian_2d(left..right, (bottom..top).log_scale())?;
        (chart.configure_mesh().max_light_lines(0).bold_line_style(RGBColor(0xe4, 0xe4, 0xe4)))
            .x_labels(7)
            .y_labels(8)
            .y_label_formatter(&|value| format!("{value:.0e}"))
            .label_style(("sans-serif", 17))
            .x_desc(distribution.label)
            .y_desc(format!("d{} / d({}) in {}", quantity.symbol, distribution.label, quantity.unit))
            .draw()?;
        for (steps, colour) in &curves {
            let outline = steps.iter().flat_map(|step| [step.low, step.high].map(|x| (x, step.value.max(bottom))));
            chart.draw_series(LineSeries::new(outline, colour.stroke_width(2)))?;
            chart.draw_series(steps.iter().filter(|step| step.value > bottom).map(|step| {
                let ends = [step.value - step.error, step.value + step.error];
                PathElement::new(ends.map(|y| (step.low.midpoint(step.high), y.max(bottom))), colour)
            }))?;
        }
        area.present()?;
    }
    Ok(Some(svg))
}
