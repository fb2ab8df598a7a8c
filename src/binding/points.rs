//! Matrix elements and histories of a user's points, at a multiplicity that is known only at run time.

use std::ops::Range;

use mops_core::Warnings;
use mops_core::numeric::workers;
use mops_core::run::engine::Engine;
use mops_core::setup::point::{Point, PointError};

use super::{Note, Task, note, notes};
use crate::error::{Error, Result};
use crate::formats::json_line;
use crate::point::refused;
use crate::report::pyramid;
use crate::settings::Settings;

/// A history tree in the forms of `mops explain`.
pub struct Tree {
    /// What `--json` prints.
    pub json: String,
    /// What `--svg` prints.
    pub svg: String,
    /// The warnings of the settings and of the state.
    pub notes: Vec<Note>,
}

/// What `mops me` prints for each point. `momenta` has those of the first point, then those of the second, and so on.
pub fn matrix_elements(
    settings: &Settings,
    [incoming, outgoing]: [&[i32]; 2],
    momenta: &[[f64; 4]],
    task: &Task,
) -> Result<(Vec<f64>, Vec<Note>)> {
    let particles = incoming.len() + outgoing.len();
    if momenta.len().checked_rem(particles) != Some(0) {
        return Err(Error::BadInput(format!("{} momenta are no points of {particles} particles", momenta.len())));
    }
    let engine = settings.engine_for_points()?;
    #[allow(clippy::cast_possible_truncation, reason = "they are positions in a list")]
    let batch = |positions: Range<u64>| {
        let mut counts = Warnings::default();
        let mut point =
            Point { incoming: incoming.into(), outgoing: outgoing.into(), momenta: Vec::new(), colours: None };
        let evaluate = |position: usize| {
            momenta[position * particles..][..particles].clone_into(&mut point.momenta);
            engine.matrix_element(&point, &mut counts).map_err(|why| match why {
                PointError::Beams { .. } | PointError::Flavours { .. } => refused(&why),
                _ => refused(&why).at(format!("`momenta[{position}]`")),
            })
        };
        let values: Result<Vec<f64>> = (positions.start as usize..positions.end as usize).map(evaluate).collect();
        values.map(|values| (values, counts))
    };
    task.run(|threads| {
        let points = (momenta.len() / particles) as u64;
        let mut all = Vec::new();
        let mut total = Warnings::default();
        threads.started("points", points);
        for batch in workers::round(&*threads, 0..points, batch) {
            let (values, counts) = batch?;
            all.extend(values);
            total += counts;
        }
        Ok((all, notes(settings, total).map(note).collect()))
    })
}

/// The tree that `mops explain` prints for a point.
pub fn history(settings: &Settings, point: &crate::point::Point) -> Result<Tree> {
    settings.check_for_histories()?;
    tree(settings, &*settings.engine_for_points()?, &point.for_core())
}

pub(super) fn tree(settings: &Settings, engine: &dyn Engine, point: &Point) -> Result<Tree> {
    let mut counts = Warnings::default();
    let tree = engine.history(point, &mut counts).map_err(|why| refused(&why))?;
    Ok(Tree { json: json_line(&tree)?, svg: pyramid::svg(&[tree]), notes: notes(settings, counts).map(note).collect() })
}
