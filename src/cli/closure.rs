//! `mops closure`.

use mops_core::closure::{ClosureEntry, ClosureJob};
use serde_json::json;

use super::arguments::Job;
use super::remark;
use crate::error::Result;
use crate::formats::json_line;
use crate::formats::summary::{CountedWarning, with_error};
use crate::settings::Settings;
use crate::threads::Threads;

pub(super) fn text(settings: &Settings, job: &Job, json: bool) -> Result<String> {
    let mut settings = settings.clone();
    settings.physics.alphas_running = false;
    settings.check()?;
    let (physics, ycut) = (&settings.physics, settings.ycut);
    if ycut * physics.sqrt_s.powi(2) < 6.0 * physics.cutoff.powi(2) {
        remark("warning: `closure.ycut` may let through partons under `cutoff`, which the generator does not make");
    }
    let closure = settings
        .engine()
        .closure(&ClosureJob { ycut, events: job.events, seed: job.seed }, &Threads::new(job.threads)?);
    for warning in closure.warnings.occurred().map(CountedWarning::from) {
        remark(&format!("warning: {warning}"));
    }
    if json {
        return json_line(&closure.entries.iter().map(object).collect::<Vec<_>>());
    }
    let title = format!(
        "{}: tree-level cross sections in pb, αs = {}, Durham y > {ycut}\n\n",
        settings.tables.name, physics.alphas_mz
    );
    let header = ["extra", "generator", "non-shower part", "direct integration", "pull"].map(str::to_owned);
    let line = |[extra, sigma, share, direct, pull]: [String; 5]| {
        format!("{extra:>5}{sigma:>24}{share:>18}{direct:>24}{pull:>9}\n")
    };
    Ok(title + &[header].into_iter().chain(closure.entries.iter().map(row)).map(line).collect::<String>())
}

fn object(&ClosureEntry { extra, sigma, non_shower, direct }: &ClosureEntry) -> serde_json::Value {
    json!({
        "extra": extra,
        "sigma_pb": sigma.value,
        "error_pb": sigma.error,
        "shower_pb": sigma.value - non_shower,
        "non_shower_pb": non_shower,
        "direct_pb": direct.value,
        "direct_error_pb": direct.error,
    })
}

fn row(&ClosureEntry { extra, sigma, non_shower, direct }: &ClosureEntry) -> [String; 5] {
    let (share, pull) =
        (100.0 * non_shower / sigma.value, (sigma.value - direct.value) / sigma.error.hypot(direct.error));
    [
        extra.to_string(),
        with_error(sigma.value, sigma.error),
        if share.is_finite() { format!("{share:.2} %") } else { "–".to_owned() },
        with_error(direct.value, direct.error),
        if pull.is_finite() { format!("{pull:+.1}") } else { "–".to_owned() },
    ]
}
