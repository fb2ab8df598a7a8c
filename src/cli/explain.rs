//! `mops explain`.

use std::path::Path;

use mops_core::explain::{Explained, ExplainedClustering};

use super::arguments::Form;
use crate::error::{Error, Result};
use crate::formats::{json_line, points};
use crate::report::pyramid;
use crate::settings::Settings;

const LEGEND: &str = "\
Partons are in colour order, incoming ones in brackets, and scales in GeV².
[i j k] are the positions, from 0, of the partons that a clustering joins.
F is the share of the parent's weight whose shower is still running at that scale.
";

pub(super) fn text(settings: &Settings, points: Option<&Path>, form: &Form, seed: u64) -> Result<String> {
    settings.check_running_coupling()?;
    let trees = if let Some(path) = points {
        let engine = settings.engine_for_points()?;
        points::evaluate(path, |point| engine.explain(point))?
    } else {
        let engine = settings.engine()?;
        vec![
            engine
                .explain(&engine.example(seed))
                .map_err(|error| Error::BadInput(format!("`--seed {seed}`: {error}")))?,
        ]
    };
    if form.svg {
        return Ok(pyramid::svg(&trees));
    } else if form.json {
        return trees.iter().map(json_line).collect();
    }
    Ok(trees.iter().map(|tree| drawn(tree, "") + "\n").collect::<String>() + LEGEND)
}

/// A node on one line, and below it its clusterings with their trees.
fn drawn(node: &Explained, indent: &str) -> String {
    let (partons, cut) = (pyramid::partons(node), if node.passes_cuts { "" } else { ", fails the Born cuts" });
    let facts = if let Some(t_fac) = node.t_fac {
        format!("{}, t_fac = {t_fac:.4e}", if node.extra == 0 { "Born" } else { "no clustering" })
    } else {
        let skipped = if node.non_shower > 0.0 && !node.generated { " (not generated)" } else { "" };
        format!("R = {:.4}, N/M = {:.4}{skipped}, t_eff = {:.4e}", node.r, node.non_shower, node.t_eff)
    };
    let branch = |(n, edge): (usize, &ExplainedClustering)| {
        let (fork, below) = if n + 1 == node.clusterings.len() { ("└─", "   ") } else { ("├─", "│  ") };
        let ExplainedClustering { antenna, ijk: [i, j, k], t, kernel, reach, parent } = edge;
        let verdict = if *reach > 0.0 { "ordered" } else { "unordered" };
        let indent_below = format!("{indent}{below}");
        format!(
            "{indent}{fork} {antenna} [{i} {j} {k}]: t = {t:.4e}, P = {kernel:.4e}, F = {reach:.4}, {verdict}\n{}",
            drawn(parent, &indent_below)
        )
    };
    let branches: String = node.clusterings.iter().enumerate().map(branch).collect();
    format!("{indent}{partons}: M = {:.4e}, {facts}{cut}\n{branches}", node.me2)
}
