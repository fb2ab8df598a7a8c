//! The main job: warm up, generate on all threads, and sum in the order of the events.

use std::time::Instant;

use cpu_time::ProcessTime;
use mops_core::engine::Engine;
use mops_core::event::Tally;
use mops_core::workers::{Workers, in_batches};

use crate::analysis::PartonAnalysis;
use crate::error::{Error, Result};
use crate::formats::summary::{self, CountedWarning, Sample, Summary};
use crate::generator::Generator;
use crate::quantity::Quantity;
use crate::settings::Settings;

/// All that a run leaves behind.
pub(crate) struct Outcome {
    pub summary: Summary,
    /// In pb.
    pub analysis: PartonAnalysis,
}

pub(crate) fn run(
    settings: &Settings,
    engine: Box<dyn Engine>,
    events: u64,
    seed: u64,
    workers: &dyn Workers,
) -> Result<Outcome> {
    let start = Instant::now();
    let source = Generator::on(workers, engine, seed)?.source;
    let warm_up_seconds = start.elapsed().as_secs_f64();

    let (mut tally, mut analysis) = (Tally::default(), PartonAnalysis::new(settings.tables.hadronic));
    let batch = |numbers| {
        let (mut tally, mut analysis) = (Tally::default(), PartonAnalysis::new(settings.tables.hadronic));
        source.generate(numbers, &mut |event| {
            tally.add(event);
            analysis.fill(event);
        });
        (tally, analysis)
    };
    in_batches(workers, "events", events, batch, |(more_tally, more_analysis)| {
        tally += more_tally;
        analysis += &more_analysis;
    });
    analysis.scale((events as f64).recip());
    tally.warnings += source.warm_up_warnings();

    let cross_sections = source.cross_sections(&tally);
    let sample = |(extra, (events, sigma)): (usize, (u64, mops_core::Estimate))| Sample {
        extra,
        events,
        sigma_pb: sigma.value,
        sigma_error_pb: sigma.error,
    };
    let mut warnings: Vec<_> = tally.warnings.occurred().map(CountedWarning::from).collect();
    warnings.extend((analysis.unbinned > 0).then_some(CountedWarning {
        name: "unbinned",
        count: analysis.unbinned,
        description: "an observable was not a finite number, and is in no bin",
    }));
    warnings.extend((tally.effective_sample_fraction() < 0.1 && settings.physics.bias_power == 0.0).then_some(CountedWarning {
        name: "few_effective_events",
        count: 1,
        description: "a few large weights dominate this run, so neither its results nor their errors can be trusted",
    }));
    let summary = Summary {
        format: summary::FORMAT,
        version: env!("CARGO_PKG_VERSION"),
        process: settings.tables.name,
        spec: settings.tables.spec,
        events,
        seed,
        settings: settings.values().map(|(key, value)| (key.to_owned(), value)).collect(),
        quantity: Quantity::of(settings.tables),
        sigma_pb: cross_sections.total.value,
        sigma_error_pb: cross_sections.total.error,
        samples: cross_sections.samples.into_iter().enumerate().map(sample).collect(),
        negative_weight_fraction: tally.negative_weight_fraction(),
        effective_sample_fraction: tally.effective_sample_fraction(),
        weighted: settings.physics.bias_power > 0.0,
        warnings,
        threads: workers.threads(),
        cpu_seconds: ProcessTime::try_now().map_err(Error::system("read the CPU clock"))?.as_duration().as_secs_f64(),
        wall_seconds: start.elapsed().as_secs_f64(),
        warm_up_seconds,
    };
    Ok(Outcome { summary, analysis })
}
