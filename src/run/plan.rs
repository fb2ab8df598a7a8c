//! What a run is asked for besides its settings: the flags of `mops run`.

use std::path::PathBuf;
use std::time::Duration;

use crate::analysis::selection::Analyses;
use crate::combination::Combination;
use crate::error::{Error, Result};
use crate::event_file::Format;
use crate::formats::summary::Shards;

/// The number of events if `--events` is not given.
pub(crate) const DEFAULT_EVENTS: u64 = 100_000;

/// What a run is asked for besides its settings.
#[derive(Clone)]
pub(crate) struct Plan {
    /// The number of events of all shards. By default it is [`DEFAULT_EVENTS`], or all that the input has.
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
    /// The names of the analyses, as a stored run lists them.
    pub fn analysis_names(&self) -> Vec<String> {
        self.analyses.iter().map(|analysis| analysis.name().to_owned()).collect()
    }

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
    /// The built-in samplers, with the file of the warm-up if that is shared.
    Samplers(Option<PathBuf>),
    /// Les Houches files, with how they combine if their contents are not to decide.
    Files(Vec<PathBuf>, Option<Combination>),
    /// Direct integration with so many extra partons, and no shower.
    TreeLevel(usize),
}
