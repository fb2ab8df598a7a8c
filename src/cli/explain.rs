//! `mops explain` and `mops event`.

use std::path::PathBuf;

use clap::Args;
use mops_core::run::engine::EventSource;
use mops_core::run::explain::{Explained, ExplainedClustering};

use super::arguments::{Setup, Workers};
use crate::error::{Error, Result};
use crate::formats::events::Record;
use crate::formats::{json_line, lhe, points};
use crate::report::pyramid;
use crate::run::warm_up;
use crate::settings::{Catalogue, Settings, value};
use crate::threads::Threads;

const LEGEND: &str = "\
Partons are in colour order, incoming ones in brackets, and scales in GeV².
[i j k] are the positions, from 0, of the partons that a clustering joins.
F is the share of the parent's weight whose shower is still running at that scale.
";

#[derive(Args)]
pub(super) struct Explain {
    #[command(flatten)]
    setup: Setup,
    /// One JSON point a line, or - for standard input
    points: Option<PathBuf>,
    /// Explain the last corrected state of the event with this number in a run
    #[arg(long, value_name = "NUMBER", value_parser = value::seed, conflicts_with = "points")]
    event: Option<u64>,
    #[command(flatten)]
    run: OfRun,
    #[command(flatten)]
    form: Form,
}

#[derive(Args)]
#[group(multiple = false)]
struct Form {
    /// Print each tree as one line of JSON
    #[arg(long)]
    json: bool,
    /// Print an SVG picture of the trees
    #[arg(long)]
    svg: bool,
}

#[derive(Args)]
pub(super) struct OneEvent {
    #[command(flatten)]
    setup: Setup,
    /// The event's number, from 0
    #[arg(value_parser = value::seed)]
    number: u64,
    #[command(flatten)]
    run: OfRun,
}

#[derive(Args)]
struct OfRun {
    #[command(flatten)]
    workers: Workers,
    /// The run's saved warm-up, which spares redoing it
    #[arg(long, value_name = "FILE")]
    warm_up: Option<PathBuf>,
}

impl OfRun {
    fn source(&self, settings: &Settings) -> Result<Box<dyn EventSource>> {
        warm_up::shared(settings, self.workers.seed(), self.warm_up.as_deref(), &Threads::new(self.workers.threads)?)
    }
}

pub(super) fn event(OneEvent { setup, number, run }: &OneEvent, catalogue: &Catalogue) -> Result<String> {
    let settings = setup.settings(catalogue)?;
    let mut text = String::new();
    let mut status = Ok(());
    run.source(&settings)?.generate(*number..number.saturating_add(1), &mut |event| {
        let record = Record::of(event, settings.physics.model.inverse_alpha.recip(), true);
        status = lhe::write::event(&mut text, &crate::run_info::of(&settings), &record);
    });
    status.map(|()| text).map_err(std::io::Error::other).map_err(Error::system("write the event"))
}

pub(super) fn text(Explain { setup, points, event, run, form }: &Explain, catalogue: &Catalogue) -> Result<String> {
    let settings = setup.settings(catalogue)?;
    settings.check_for_histories()?;
    let trees = if let Some(path) = points {
        let engine = settings.engine_for_points()?;
        points::evaluate(path, |point| engine.explain(point))?
    } else {
        let engine = settings.engine()?;
        let seed = run.workers.seed();
        let point = if let &Some(number) = event {
            run.source(&settings)?.last_corrected_state(number)
        } else {
            engine.example(seed)
        };
        let tree = point
            .ok_or("no state has a history and passes the `born` cuts".to_owned())
            .and_then(|point| engine.explain(&point).map_err(|error| error.to_string()));
        vec![tree.map_err(|why| Error::BadInput(format!("`--seed {seed}`: {why}")))?]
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
    let partons = pyramid::partons(node);
    let cut = if node.passes_cuts { "" } else { ", fails the Born cuts" };
    let facts = if let Some(t_fac) = node.t_fac {
        format!("{}, t_fac = {t_fac:.4e}", if node.extra == 0 { "Born" } else { "no clustering" })
    } else {
        let skipped = if node.non_shower > 0.0 && !node.generated { " (not generated)" } else { "" };
        format!("R = {:.4}, N/M = {:.4}{skipped}, t_eff = {:.4e}", node.r, node.non_shower, node.t_eff)
    };
    let branch = |(n, edge): (usize, &ExplainedClustering)| {
        let (fork, below) = if n + 1 == node.clusterings.len() { ("└─", "   ") } else { ("├─", "│  ") };
        let ExplainedClustering { antenna, ijk: [i, j, k], t, kernel, reach, parent } = edge;
        let ordering = match reach {
            _ if parent.me2 == 0.0 => "under a threshold",
            0.0 => "unordered",
            _ => "ordered",
        };
        let indent_below = format!("{indent}{below}");
        format!(
            "{indent}{fork} {antenna} [{i} {j} {k}]: t = {t:.4e}, P = {kernel:.4e}, F = {reach:.4}, {ordering}\n{}",
            drawn(parent, &indent_below)
        )
    };
    let branches: String = node.clusterings.iter().enumerate().map(branch).collect();
    format!("{indent}{partons}: M = {:.4e}, {facts}{cut}\n{branches}", node.me2)
}
