//! The main job: generate on all threads, sum in the order of the events, and keep a checkpoint.

mod input;
pub(crate) mod merge;
mod session;
pub(crate) mod state;
pub(crate) mod warm_up;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use mops_core::Event;
use mops_core::numeric::workers::Workers;
use mops_core::run::engine::EventSource;
use mops_core::run::tally::{Integrals, Tally};

use self::input::Input;
use self::session::Session;
use self::state::{Identity, State};
use crate::analysis::histogram_set::HistogramSet;
use crate::analysis::selection::{self, Analyses};
use crate::clock::Clock;
use crate::combination::Combination;
use crate::error::{Error, Result};
use crate::event_file::{EventFile, Format};
use crate::folder::{self, CHECKPOINT, Folder, STATE};
use crate::formats::events::RunInfo;
use crate::formats::summary::{Cost, Shards, Summary};
use crate::messages;
use crate::report;
use crate::settings::Settings;
use crate::warning::CountedWarning;

pub(crate) const DEFAULT_EVENTS: u64 = 100_000;

/// Where an unfinished run keeps its warm-up, unless it was given one.
const OWN_WARM_UP: &str = ".warm-up";

/// What a run is asked for besides its settings.
#[derive(Clone)]
pub(crate) struct Plan {
    /// By default [`DEFAULT_EVENTS`], or all that the input has.
    pub events: Option<u64>,
    pub seed: u64,
    pub shards: Shards,
    pub origin: Origin,
    pub write: Vec<Format>,
    pub analyses: Analyses,
    pub resume: bool,
    pub checkpoint_interval: Duration,
    /// Whether the folder has the runs of the band.
    pub has_band: bool,
}

impl Plan {
    /// Refuses more shards than events.
    pub fn check_shared_by(&self, shards: u64) -> Result<()> {
        if self.events.unwrap_or(DEFAULT_EVENTS) >= shards {
            return Ok(());
        }
        Err(Error::BadInput(format!(
            "`--events` is the total of all shards, and must be at least their number, {shards}"
        )))
    }
}

/// Where the hard states come from.
#[derive(Clone)]
pub(crate) enum Origin {
    /// With the file of the warm-up, if that is shared.
    Samplers(Option<PathBuf>),
    /// With how they combine, if their contents are not to decide.
    Files(Vec<PathBuf>, Option<Combination>),
    /// Direct integration with so many extra partons, and no shower.
    TreeLevel(usize),
}

/// Events by their numbers, which are asked for in rising order.
trait EventStream: Sync {
    /// Gets ready for these.
    fn load(&mut self, _numbers: Range<u64>) -> Result<()> {
        Ok(())
    }

    fn generate(&self, numbers: Range<u64>, sink: &mut dyn FnMut(&Event));

    fn integrals(&self) -> &Integrals;
}

impl EventStream for Box<dyn EventSource> {
    fn generate(&self, numbers: Range<u64>, sink: &mut dyn FnMut(&Event)) {
        (**self).generate(numbers, sink);
    }

    fn integrals(&self) -> &Integrals {
        (**self).integrals()
    }
}

/// The supply, and the state of a run that has no event yet.
fn begin(
    settings: &Settings,
    plan: &Plan,
    folder: &Folder,
    workers: &dyn Workers,
) -> Result<(Box<dyn EventStream>, State, Analyses)> {
    let mut settings = settings.clone();
    let mut events = plan.events.unwrap_or(DEFAULT_EVENTS);
    let mut notes = Vec::new();
    let mut files = Vec::new();
    let mut tree = None;
    let mut beams = None;
    let mut pdf = None;
    let stream: Box<dyn EventStream> =
        match &plan.origin {
            Origin::Samplers(Some(path)) => Box::new(warm_up::shared(&settings, plan.seed, Some(path), workers)?),
            Origin::Samplers(None) => {
                let own = || warm_up::shared(&settings, plan.seed, Some(&folder.path.join(OWN_WARM_UP)), workers);
                // What an earlier run left there may not fit.
                let is_left = folder.path.join(OWN_WARM_UP).exists();
                Box::new(own().or_else(|error| {
                    if is_left { folder.remove(OWN_WARM_UP).and_then(|()| own()) } else { Err(error) }
                })?)
            }
            Origin::Files(paths, combination) => {
                let input = Input::scan(&mut settings, (paths, *combination), plan.seed, plan.events, workers)?;
                events = input.events;
                notes = input.notes.clone();
                files = input.files();
                beams = input.beams;
                pdf = input.kept_pdf();
                Box::new(input)
            }
            &Origin::TreeLevel(extra) => {
                settings = settings.at_tree_level()?;
                tree = Some(extra);
                // These events are like another program's, and `--input` puts the thresholds on them.
                settings.physics.shower.thresholds = false;
                let source = settings.engine()?.tree_level(settings.closure_cut(), extra, plan.seed, workers);
                Box::new(source.ok_or_else(|| {
                    Error::BadInput("next to no point passes the `closure` cuts; loosen them".to_owned())
                })?)
            }
        };
    let mut run_info =
        RunInfo { sigma: stream.integrals().total(), is_showered: tree.is_none(), ..crate::run_info::of(&settings) };
    run_info.beams = beams.unwrap_or(run_info.beams);
    run_info.pdf = pdf.unwrap_or(run_info.pdf);
    let analyses = selection::with_partons(&plan.analyses, run_info.is_hadronic());
    notes.extend(selection::energy_warnings(&analyses, run_info.sqrt_s()));
    let names = plan.analyses.iter().map(|analysis| analysis.name().to_owned()).collect();
    let state = State {
        format: state::FORMAT,
        identity: Identity {
            events,
            tree,
            input: files,
            analyses: names,
            write: plan.write.clone(),
            ..Identity::of(&settings, plan.seed)
        },
        shards: plan.shards.clone(),
        integrals: stream.integrals().clone(),
        notes,
        cost: Cost::default(),
        files: Vec::new(),
        tally: Tally::default(),
        histograms: HistogramSet::new(&analyses, run_info.weight_names.clone())?,
        run_info,
    };
    Ok((stream, state, analyses))
}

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
        let Identity { seed, spec, settings, .. } = Identity::of(settings, plan.seed);
        let analyses = plan.analyses.iter().map(|analysis| analysis.name().to_owned()).collect();
        let wanted = Identity {
            seed,
            spec,
            settings,
            analyses,
            events: plan.events.unwrap_or(DEFAULT_EVENTS),
            write: plan.write.clone(),
            ..Identity::default()
        };
        check_resumed(stored, &wanted, &plan.shards, folder)?;
        if !is_unfinished {
            return Ok(stored.summary());
        }
    }
    let (stream, fresh, analyses) = begin(settings, plan, folder, workers)?;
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
    [CHECKPOINT, OWN_WARM_UP].into_iter().try_for_each(|name| folder.remove(name))?;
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
