//! `mops closure`.

use mops_core::run::closure::{ClosureEntry, Cut};
use serde_json::json;

use super::arguments::Job;
use crate::error::Result;
use crate::formats::json_line;
use crate::formats::summary::with_error;
use crate::messages;
use crate::quantity::Quantity;
use crate::settings::Settings;

pub(super) fn text(settings: &Settings, job: &Job, json: bool) -> Result<String> {
    let Settings { tables, physics, .. } = settings;
    let (closure, cut) =
        settings.closure(job.events.unwrap_or(crate::run::DEFAULT_EVENTS), job.workers.seed(), job.workers.threads)?;
    let conditions = match cut {
        Cut::Cone { pt, eta, dr } => {
            format!("μF = {:.3} GeV, pT > {pt} GeV, |η| < {eta}, ΔR > {dr}", settings.closure_scale())
        }
        Cut::Durham(_) => format!("Durham y > {}", settings.ycut),
    };
    if cut.soft_below() < physics.shower.cutoff.powi(2) {
        let keys = if tables.hadronic { "`closure.pt` and `closure.dr`" } else { "`closure.ycut`" };
        messages::warn(format!("{keys} may let through partons under `cutoff`, which the generator does not make"));
    }
    settings.ignored_cuts().iter().for_each(messages::warn);
    super::warn(closure.warnings);
    let Quantity { name, unit, .. } = Quantity::of(tables);
    if json {
        return json_line(&closure.entries.iter().map(|entry| object(entry, unit)).collect::<Vec<_>>());
    }
    let title =
        format!("{}: tree-level {name}s in {unit}, αs = {}, {conditions}\n\n", settings.tables.name, physics.alphas.mz);
    let header = ["extra", "generator", "non-shower part", "direct integration", "pull"].map(str::to_owned);
    let line = |[extra, sigma, share, direct, pull]: [String; 5]| {
        format!("{extra:>5}  {sigma:>26}{share:>18}  {direct:>26}{pull:>9}\n")
    };
    Ok(title + &[header].into_iter().chain(closure.entries.iter().map(row)).map(line).collect::<String>())
}

fn object(&ClosureEntry { extra, sigma, non_shower, direct }: &ClosureEntry, unit: &str) -> serde_json::Value {
    json!({
        "extra": extra,
        "unit": unit,
        "sigma_pb": sigma.value,
        "error_pb": sigma.error,
        "shower_pb": sigma.value - non_shower,
        "non_shower_pb": non_shower,
        "direct_pb": direct.value,
        "direct_error_pb": direct.error,
    })
}

fn row(&ClosureEntry { extra, sigma, non_shower, direct }: &ClosureEntry) -> [String; 5] {
    let share = 100.0 * non_shower / sigma.value;
    let pull = (sigma.value - direct.value) / sigma.error.hypot(direct.error);
    [
        extra.to_string(),
        with_error(sigma.value, sigma.error),
        if share.is_finite() { format!("{share:.2} %") } else { "–".to_owned() },
        with_error(direct.value, direct.error),
        if pull.is_finite() { format!("{pull:+.1}") } else { "–".to_owned() },
    ]
}
