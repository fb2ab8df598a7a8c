//! Distributions as an SVG picture, with their bands and their ratios to the first.

use std::error::Error;
use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;

use crate::formats::yoda::Height;

type Drawn = Result<(), Box<dyn Error + Send + Sync>>;

const WIDTH: u32 = 520;
const MAIN: u32 = 330;
const RATIO: u32 = 130;

/// The height of a row of the legend, and the most characters of an entry.
const ROW: u32 = 20;
const LONGEST_LABEL: usize = 50;

/// Okabe and Ito's colours, which all eyes tell apart, with a darker blue.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0x1f, 0x4e, 0x9c),
    RGBColor(0xd5, 0x5e, 0x00),
    RGBColor(0x00, 0x9e, 0x73),
    RGBColor(0xcc, 0x79, 0xa7),
    RGBColor(0xe6, 0x9f, 0x00),
    RGBColor(0x56, 0xb4, 0xe9),
    RGBColor(0x66, 0x66, 0x66),
];

/// The decades shown below the highest bin, at most.
const DECADES: f64 = 8.0;

/// The ratio panel shows no more than this.
const RATIOS: [f64; 2] = [0.0, 2.5];

#[derive(Clone, Default)]
pub(crate) struct Curve {
    pub label: String,
    pub points: Vec<Height>,
    /// The lowest and the highest value of each bin, or nothing.
    pub band: Vec<[f64; 2]>,
    /// The ends of each bin's PDF uncertainty, or nothing. It is drawn as an outline.
    pub pdf_band: Vec<[f64; 2]>,
    /// The curve's index among the colours. A measurement has none, and is drawn as black points.
    pub colour: Option<usize>,
}

impl Curve {
    fn colour(&self) -> RGBColor {
        self.colour.map_or(BLACK, |place| COLOURS[place % COLOURS.len()])
    }

    /// The ratio to `base`, in the bins that both have and that are not empty there; and those bins of `base` over
    /// themselves.
    pub fn over(&self, base: &Self) -> (Self, Vec<Height>) {
        let mut ratio = Self { label: self.label.clone(), colour: self.colour, ..Self::default() };
        let mut bases = Vec::new();
        for (n, point) in self.points.iter().enumerate() {
            let Some(other) = point.among(&base.points, n).filter(|other| other.value > 0.0) else { continue };
            let relative = |point: &Height| Height {
                value: point.value / other.value,
                errors: point.errors.map(|error| error / other.value),
                ..*point
            };
            ratio.points.push(relative(point));
            ratio.band.extend(self.band.get(n).map(|ends| ends.map(|end| end / other.value)));
            ratio.pdf_band.extend(self.pdf_band.get(n).map(|ends| ends.map(|end| end / other.value)));
            bases.push(relative(other));
        }
        (ratio, bases)
    }
}

pub(crate) struct Figure {
    pub title: String,
    pub labels: [String; 2],
    pub curves: Vec<Curve>,
    pub has_ratio: bool,
}

fn clipped(text: &str, most: usize) -> String {
    let characters = || text.chars().map(|c| if c.is_control() { ' ' } else { c });
    if characters().count() <= most {
        characters().collect()
    } else {
        ["…".to_owned(), characters().skip(characters().count() + 1 - most).collect()].concat()
    }
}

impl Figure {
    /// The picture; `None` if no bin is above zero.
    pub fn svg(&self) -> Result<Option<String>, Box<dyn Error + Send + Sync>> {
        let all = || self.curves.iter().flat_map(|curve| &curve.points);
        let filled = || all().filter(|point| (1e-100..1e100).contains(&point.value)).map(|point| point.value.log10());
        let Some(highest) = filled().reduce(f64::max) else { return Ok(None) };
        let top = (highest + 0.2).ceil();
        let bottom = (filled().fold(highest, f64::min) - 0.1).floor().max(top - DECADES);
        let (left, right) = all()
            .fold((f64::MAX, f64::MIN), |(left, right), point| (left.min(point.range[0]), right.max(point.range[1])));
        if !(1e-12 * right.abs().max(1e-80)..1e100).contains(&(right - left)) {
            return Ok(None);
        }
        // Short entries stand two in a row.
        let columns =
            if self.curves.iter().all(|curve| curve.label.chars().count() <= LONGEST_LABEL / 2 - 2) { 2 } else { 1 };
        let legend = ROW * (1 + u32::try_from(self.curves.len().div_ceil(columns))?) + 8;
        let mut svg = String::new();
        {
            let area =
                SVGBackend::with_string(&mut svg, (WIDTH, legend + MAIN + if self.has_ratio { RATIO } else { 0 }))
                    .into_drawing_area();
            area.fill(&WHITE)?;
            let (above, below) = area.split_vertically(legend);
            self.legend(&above, columns)?;
            let (main, lower) = below.split_vertically(if self.has_ratio { MAIN - 45 } else { MAIN });
            let heights = 10_f64.powf(bottom)..10_f64.powf(top);
            let axes = Axes {
                x: left..right,
                x_label: (!self.has_ratio).then_some(&self.labels[0]),
                y_label: &self.labels[1],
                limits: [heights.start, heights.end],
            };
            axes.draw(&main, heights.log_scale(), &self.curves, &|value| format!("{value:.0e}"))?;
            if self.has_ratio {
                let ratios: Vec<_> = self.curves.iter().map(|curve| curve.over(&self.curves[0]).0).collect();
                let limits = ratio_limits(&ratios);
                let y_label = if self.curves[0].colour.is_none() { "ratio to data" } else { "ratio to first" };
                Axes { x_label: Some(&self.labels[0]), y_label, limits, ..axes }.draw(
                    &lower,
                    limits[0]..limits[1],
                    &ratios,
                    &|value| format!("{value:.2}"),
                )?;
            }
            area.present()?;
        }
        Ok(Some(svg))
    }

    fn legend(&self, area: &DrawingArea<SVGBackend, Shift>, columns: usize) -> Drawn {
        area.draw(&Text::new(clipped(&self.title, 62), (12, 6), ("sans-serif", 18)))?;
        for (curve, n) in self.curves.iter().zip(0..) {
            let columns = i32::try_from(columns)?;
            let (x, y) = (80 + 215 * (n % columns), 38 + i32::try_from(ROW)? * (n / columns));
            if !curve.band.is_empty() {
                area.draw(&Rectangle::new([(x, y - 6), (x + 22, y + 6)], curve.colour().mix(0.2).filled()))?;
            }
            if !curve.pdf_band.is_empty() {
                area.draw(&Rectangle::new([(x, y - 4), (x + 22, y + 4)], curve.colour().mix(0.6)))?;
            }
            match curve.colour {
                Some(_) => area.draw(&PathElement::new([(x, y), (x + 22, y)], curve.colour().stroke_width(2)))?,
                None => area.draw(&Circle::new((x + 11, y), 3, BLACK.filled()))?,
            }
            area.draw(&Text::new(clipped(&curve.label, LONGEST_LABEL), (x + 28, y - 6), ("sans-serif", 17)))?;
        }
        Ok(())
    }
}

/// A range around 1 that holds the ratios which are known to 30 %.
fn ratio_limits(ratios: &[Curve]) -> [f64; 2] {
    let known =
        ratios.iter().flat_map(|curve| &curve.points).filter(|point| point.errors[1] < 0.3 * point.value.max(0.3));
    let [low, high] = known.fold([0.95_f64, 1.05_f64], |[low, high], point| {
        [low.min(point.value - point.errors[0]), high.max(point.value + point.errors[1])]
    });
    [(low - 0.03).max(RATIOS[0]), (high + 0.03).min(RATIOS[1])]
}

struct Axes<'a> {
    x: Range<f64>,
    /// The label of the x axis. Without one the axis has no numbers either.
    x_label: Option<&'a String>,
    y_label: &'a str,
    limits: [f64; 2],
}

impl Axes<'_> {
    fn draw<Y>(
        &self,
        area: &DrawingArea<SVGBackend, Shift>,
        y: Y,
        curves: &[Curve],
        number: &dyn Fn(&f64) -> String,
    ) -> Drawn
    where
        Y: AsRangedCoord<Value = f64>,
        Y::CoordDescType: ValueFormatter<f64>,
    {
        let mut builder = ChartBuilder::on(area);
        builder.margin_top(8).margin_bottom(6).margin_left(6).margin_right(22).y_label_area_size(74);
        let mut chart = builder
            .x_label_area_size(if self.x_label.is_some() { 46 } else { 0 })
            .build_cartesian_2d(self.x.clone(), y)?;
        (chart.configure_mesh().max_light_lines(0).bold_line_style(RGBColor(0xe4, 0xe4, 0xe4)))
            .x_labels(7)
            .y_labels(if area.dim_in_pixel().1 < 200 { 5 } else { 10 })
            .x_label_formatter(&|value| format!("{}", (value * 1e6).round() / 1e6 + 0.0))
            .y_label_formatter(number)
            .label_style(("sans-serif", 17))
            .x_desc(self.x_label.map_or(String::new(), |label| clipped(label, 55)))
            .y_desc(clipped(self.y_label, 40))
            .draw()?;
        let within = |y: f64| y.clamp(self.limits[0], self.limits[1]);
        for curve in curves
            .iter()
            .filter(|curve| curve.colour.is_some())
            .chain(curves.iter().filter(|curve| curve.colour.is_none()))
        {
            let colour = curve.colour();
            let centre = |point: &Height| point.range[0].midpoint(point.range[1]);
            chart.draw_series(curve.points.iter().zip(&curve.band).map(|(point, ends)| {
                Rectangle::new([0, 1].map(|end| (point.range[end], within(ends[end]))), colour.mix(0.2).filled())
            }))?;
            chart.draw_series(curve.points.iter().zip(&curve.pdf_band).map(|(point, ends)| {
                Rectangle::new([0, 1].map(|end| (point.range[end], within(ends[end]))), colour.mix(0.6))
            }))?;
            let shown =
                || curve.points.iter().filter(|point| point.value > self.limits[0] && point.value < self.limits[1]);
            if curve.colour.is_some() {
                for run in
                    curve.points.chunk_by(|a, b| (a.range[1] - b.range[0]).abs() <= 1e-3 * (a.range[1] - a.range[0]))
                {
                    let outline = run.iter().flat_map(|point| point.range.map(|x| (x, within(point.value))));
                    chart.draw_series(LineSeries::new(outline, colour.stroke_width(2)))?;
                }
            } else {
                chart
                    .draw_series(shown().map(|point| Circle::new((centre(point), point.value), 3, colour.filled())))?;
            }
            chart.draw_series(shown().map(|point| {
                PathElement::new(
                    [point.value - point.errors[0], point.value + point.errors[1]].map(|y| (centre(point), within(y))),
                    colour,
                )
            }))?;
        }
        Ok(())
    }
}
