//! `mops closure`.

use mops_core::closure::{ClosureEntry, ClosureJob, Cut};
use serde_json::json;

use super::arguments::Job;
use super::remark;
use crate::error::{Error, Result};
use crate::formats::json_line;
use crate::formats::summary::{CountedWarning, with_error};
use crate::settings::Settings;
use crate::threads::Threads;

pub(super) fn text(settings: &Settings, job: &Job, json: bool) -> Result<String> {
    let mut settings = settings.clone();
    let (tables, [pt, eta, dr], ycut) = (settings.tables, settings.cone, settings.ycut);
    settings.physics.alphas_running = false;
    let (cut, conditions) = if tables.hadronic {
        let scale = *settings.physics.fixed_scale.get_or_insert(tables.resonance().0);
        (Cut::Cone { pt, eta, dr }, format!("μF = {scale:.3} GeV, pT > {pt} GeV, |η| < {eta}, ΔR > {dr}"))
    } else {
        (Cut::Durham(ycut * settings.physics.sqrt_s.powi(2)), format!("Durham y > {ycut}"))
    };
    let physics = &settings.physics;
    if tables.hadronic && !physics.splitting {
        return Err(Error::BadInput("with hadron beams the closure test needs `shower.splitting` = true".to_owned()));
    }
    let engine = settings.engine()?;
    if cut.soft_below() < physics.cutoff.powi(2) {
        let keys = if tables.hadronic { "`closure.pt` and `closure.dr`" } else { "`closure.ycut`" };
        remark(&format!("warning: {keys} may let through partons under `cutoff`, which the generator does not make"));
    }
    let closure = engine.closure(&ClosureJob { cut, events: job.events, seed: job.seed }, &Threads::new(job.threads)?);
    for warning in closure.warnings.occurred().map(CountedWarning::from) {
        remark(&format!("warning: {warning}"));
    }
    if json {
        return json_line(&closure.entries.iter().map(object).collect::<Vec<_>>());
    }
    let title = format!(
        "{}: tree-level cross sections in pb, αs = {}, {conditions}\n\n",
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
