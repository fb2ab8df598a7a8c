//! What precedes the first event of a run: the warm-up, or the scan of its input files.

use std::path::PathBuf;

use mops_core::numeric::workers::Workers;
use mops_core::run::engine::EventSource;
use mops_core::run::tally::Tally;

use super::identity::Identity;
use super::input::Input;
use super::state::{self, State};
use super::stream::EventStream;
use super::{DEFAULT_EVENTS, Origin, Plan, warm_up};
use crate::analysis::histogram_set::HistogramSet;
use crate::analysis::selection::{self, Analyses};
use crate::combination::Combination;
use crate::error::{Error, Result};
use crate::folder::{Folder, WARM_UP};
use crate::formats::events::RunInfo;
use crate::formats::summary::Cost;
use crate::run_info;
use crate::settings::{Settings, tune};
use crate::warning::CountedWarning;

/// A run that is ready for its first event.
pub(super) struct Start {
    pub stream: Box<dyn EventStream>,
    /// The state with no event in it.
    pub state: State,
    /// The jet resolutions, and the analyses that the plan names.
    pub analyses: Analyses,
}

impl Start {
    /// Gets the hard states ready, from where the plan says.
    pub fn new(settings: &Settings, plan: &Plan, folder: &Folder, workers: &dyn Workers) -> Result<Self> {
        let source = match &plan.origin {
            Origin::Samplers(Some(path)) => warm_up::shared(settings, plan.seed, Some(path), workers)?,
            Origin::Samplers(None) => own_warm_up(settings, plan.seed, folder, workers)?,
            Origin::Files(paths, combination) => return Self::from_files(settings, plan, paths, *combination, workers),
            &Origin::TreeLevel(extra) => return Self::at_tree_level(settings, plan, extra, workers),
        };
        Self::assemble(Box::new(source), plan, identity(settings, plan), run_info::of(settings), settings.notes())
    }

    /// Hard states from Les Houches files, which fix the beams and the number of events.
    fn from_files(
        settings: &Settings,
        plan: &Plan,
        paths: &[PathBuf],
        combination: Option<Combination>,
        workers: &dyn Workers,
    ) -> Result<Self> {
        if settings.tables.has_massive_quarks() {
            let why =
                format!("`--input` takes massless partons only, and `{}` has massive quarks", settings.tables.spec);
            return Err(Error::BadInput(why));
        }
        let mut settings = settings.clone();
        let input = Input::scan(&mut settings, (paths, combination), plan.seed, plan.events, workers)?;
        let identity = Identity { events: input.events, input: input.files(), ..identity(&settings, plan) };
        let mut run_info = run_info::of(&settings);
        run_info.beams = input.beams.unwrap_or(run_info.beams);
        run_info.pdf = input.kept_pdf().unwrap_or(run_info.pdf);
        let notes = [settings.notes(), input.notes.clone()].concat();
        Self::assemble(Box::new(input), plan, identity, run_info, notes)
    }

    /// Weighted events with `extra` more partons than the Born, and no shower.
    fn at_tree_level(settings: &Settings, plan: &Plan, extra: usize, workers: &dyn Workers) -> Result<Self> {
        let notes = settings.ignored_cuts().into_iter().collect();
        let mut settings = settings.at_tree_level()?;
        // These events are like another program's, and `--input` puts the thresholds on them.
        settings.physics.shower.thresholds = false;
        let source = settings
            .engine()?
            .tree_level(settings.closure_cut(), extra, plan.seed, workers)
            .ok_or_else(|| Error::BadInput("next to no point passes the `closure` cuts; loosen them".to_owned()))?;
        let identity = Identity { tree: Some(extra), ..identity(&settings, plan) };
        let run_info = RunInfo { is_showered: false, ..run_info::of(&settings) };
        Self::assemble(Box::new(source), plan, identity, run_info, notes)
    }

    /// Books the histograms, and takes the cross section from the stream.
    fn assemble(
        stream: Box<dyn EventStream>,
        plan: &Plan,
        identity: Identity,
        run_info: RunInfo,
        mut notes: Vec<CountedWarning>,
    ) -> Result<Self> {
        let named = if run_info.has_tops { selection::with_tops(&plan.analyses) } else { plan.analyses.clone() };
        let analyses = selection::with_partons(&named, run_info.is_hadronic());
        notes.extend(selection::energy_warnings(&analyses, run_info.sqrt_s()));
        notes.extend(tune::overridden(&identity.settings));
        let state = State {
            format: state::FORMAT,
            identity,
            shards: plan.shards.clone(),
            integrals: stream.integrals().clone(),
            notes,
            cost: Cost::default(),
            files: Vec::new(),
            tally: Tally::default(),
            histograms: HistogramSet::new(&analyses, run_info.weight_names.clone())?,
            run_info: RunInfo { sigma: stream.integrals().total(), ..run_info },
        };
        Ok(Self { stream, state, analyses })
    }
}

/// The identity of a run whose hard states come from the built-in samplers.
pub(super) fn identity(settings: &Settings, plan: &Plan) -> Identity {
    Identity {
        events: plan.events.unwrap_or(DEFAULT_EVENTS),
        analyses: plan.analysis_names(),
        write: plan.write.clone(),
        ..Identity::of(settings, plan.seed)
    }
}

/// The warm-up that a run keeps in its folder for a restart. One that another run left there is replaced.
fn own_warm_up(settings: &Settings, seed: u64, folder: &Folder, workers: &dyn Workers) -> Result<Box<dyn EventSource>> {
    let path = folder.path.join(WARM_UP);
    let was_there = path.exists();
    match warm_up::shared(settings, seed, Some(&path), workers) {
        Err(_) if was_there => {
            folder.remove(WARM_UP)?;
            warm_up::shared(settings, seed, Some(&path), workers)
        }
        result => result,
    }
}
