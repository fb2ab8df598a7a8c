//! The main job: generate on all threads, sum in the order of the events, and keep a checkpoint.

mod identity;
mod input;
pub(crate) mod merge;
mod plan;
mod session;
mod start;
pub(crate) mod state;
mod stream;
pub(crate) mod warm_up;

use std::path::Path;

use mops_core::numeric::workers::Workers;

use self::identity::Identity;
pub(crate) use self::plan::{DEFAULT_EVENTS, Origin, Plan};
use self::session::Session;
use self::start::Start;
use self::state::State;
use crate::clock::Clock;
use crate::error::{Error, Result};
use crate::event_file::EventFile;
use crate::folder::{self, CHECKPOINT, Folder, STATE, WARM_UP};
use crate::formats::events::RunInfo;
use crate::formats::summary::{Shards, Summary};
use crate::messages;
use crate::report;
use crate::settings::Settings;
use crate::warning::CountedWarning;

/// Refuses to go on with a stored run that is not this one.
fn check_resumed(stored: &State, wanted: &Identity, shards: &Shards, folder: &Folder) -> Result<()> {
    let mut differences = stored.identity.differences(wanted);
    differences.extend(
        (stored.shards != *shards).then(|| format!("`--shard` is {}/{}", stored.shards.indices[0], stored.shards.of)),
    );
    if differences.is_empty() {
        return Ok(());
    }
    Err(Error::BadInput(format!(
        "`--resume`: {} holds another run: there {}",
        folder.path.display(),
        differences.join(", and ")
    )))
}

/// Runs, or goes on with the run that the folder holds.
pub(crate) fn run(settings: &Settings, plan: &Plan, folder: &Folder, workers: &dyn Workers) -> Result<Summary> {
    let clock = Clock::start(workers)?;
    let is_unfinished = folder.path.join(CHECKPOINT).exists();
    let stored = stored(&folder.path, plan.resume)?;
    if let (Some(stored), Origin::Samplers(_)) = (&stored, &plan.origin) {
        // Before a warm-up is spent on it.
        check_resumed(stored, &start::identity(settings, plan), &plan.shards, folder)?;
        if !is_unfinished {
            return Ok(stored.summary());
        }
    }
    let Start { stream, state: fresh, analyses } = Start::new(settings, plan, folder, workers)?;
    let empty = fresh.histograms.clone();
    let warm_up_seconds = clock.cost()?.wall_seconds;
    let (mut state, files) = if let Some(mut stored) = stored {
        check_resumed(&stored, &fresh.identity, &plan.shards, folder)?;
        if !is_unfinished {
            return Ok(stored.summary());
        } else if !stored.histograms.has_layout_of(&empty) {
            return Err(Error::BadInput(format!(
                "`--resume`: the run in {} has other histograms than this program books",
                folder.path.display()
            )));
        } else if stored.integrals.samples != fresh.integrals.samples {
            let why = "the run was resumed by another version or on another kind of CPU; its events are valid, but cannot be made again";
            stored.notes.push(CountedWarning::once("other_warm_up", why));
        }
        stored.note(stored.old_events());
        let files =
            stored.files.iter().map(|progress| EventFile::reopen(folder, progress.clone())).collect::<Result<_>>()?;
        (stored, files)
    } else {
        folder.remove(CHECKPOINT)?;
        let files = plan
            .write
            .iter()
            .map(|&format| EventFile::create(folder, format, &fresh.run_info))
            .collect::<Result<_>>()?;
        (fresh, files)
    };
    state.notes.iter().for_each(messages::warn);
    state.cost.warm_up_seconds += warm_up_seconds;
    let alpha = settings.physics.model.inverse_alpha.recip();
    let mut session = Session { state, files, stream, analyses, empty, alpha, folder, clock };
    session.generate(plan.checkpoint_interval, workers)?;
    let summary = finish(session.state, session.files, folder, plan.has_band)?;
    [CHECKPOINT, WARM_UP].into_iter().try_for_each(|name| folder.remove(name))?;
    Ok(summary)
}

/// The checkpoint to resume from, or else the state of the finished run.
pub(crate) fn stored(folder: &Path, resume: bool) -> Result<Option<State>> {
    let has = |name| folder.join(name).exists();
    match [CHECKPOINT, folder::SUMMARY, STATE].map(|name| resume && has(name)) {
        [true, ..] => State::read(&folder.join(CHECKPOINT)).map(Some),
        [_, true, true] => State::read(&folder.join(STATE)).map(Some),
        [_, true, false] => Err(Error::BadInput(format!(
            "`--resume`: {} holds finished results; pass `--overwrite` instead",
            folder.display()
        ))),
        _ => Ok(None),
    }
}

/// Ends the event files, and puts all results in place.
fn finish(mut state: State, mut files: Vec<EventFile>, folder: &Folder, has_band: bool) -> Result<Summary> {
    let run_info = RunInfo { sigma: state.integrals.cross_sections(&state.tally).total, ..state.run_info.clone() };
    files.iter_mut().try_for_each(|file| file.finish(&run_info))?;
    state.files = files.into_iter().map(|file| file.progress).collect();
    let summary = Summary { band: has_band, ..state.summary() };
    let staged = state.identity.write.iter().map(|format| format.file_name()).collect::<Vec<_>>();
    let results = report::results(&summary, &state.histograms, &folder.path)?;
    folder.publish(&staged, &[vec![(STATE, state.json()?)], results].concat())?;
    Ok(summary)
}
