//! `mops run`, `mops tree` and `mops warm-up`.

use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

use super::Program;
use super::arguments::{Job, Out, Products, Setup, Workers};
use crate::analysis::selection;
use crate::combination::Combination;
use crate::error::{Error, Parsed, Result};
use crate::folder::{BAND, Folder};
use crate::formats::summary::Shards;
use crate::run::{self, Origin, Plan, warm_up};
use crate::settings::value::{count, number};
use crate::signals;
use crate::threads::Threads;

/// The most shards of one run. More would not fit any scheduler's arrays.
pub(super) const MOST_SHARDS: u64 = 1_000_000;

/// The key that the runs of the band vary.
const BAND_KEY: &str = "non_shower.scale_factor";

const CHECKPOINT_SECONDS: f64 = 60.0;

#[derive(Args)]
pub(super) struct Run {
    #[command(flatten)]
    setup: Setup,
    #[command(flatten)]
    job: Job,
    #[command(flatten)]
    out: Out,
    #[command(flatten)]
    products: Products,
    /// Take the hard states from Les Houches files
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with = "warm_up")]
    input: Vec<PathBuf>,
    /// Whether the input files add or average [default: as their contents say]
    #[arg(long, value_name = "HOW", requires = "input")]
    combine: Option<Combination>,
    /// Also run at half and at twice the effective scale, and draw that band
    #[arg(long, conflicts_with_all = ["shard", "warm_up"])]
    band: bool,
    /// Make only part I, from 0, of N equal parts of the events
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<Shards>,
    /// Read the warm-up from this file; if there is none, save it there
    #[arg(long, value_name = "FILE")]
    warm_up: Option<PathBuf>,
    /// Go on with the run in the folder, or start it if there is none
    #[arg(long, requires = "out", conflicts_with = "overwrite")]
    resume: bool,
    /// The time between checkpoints
    #[arg(long, value_name = "SECONDS", default_value_t = CHECKPOINT_SECONDS, value_parser = seconds)]
    checkpoint: f64,
}

#[derive(Args)]
pub(super) struct Tree {
    #[command(flatten)]
    setup: Setup,
    /// The number of partons beyond the Born's
    #[arg(long, value_name = "N")]
    extra: usize,
    #[command(flatten)]
    job: Job,
    #[command(flatten)]
    out: Out,
    #[command(flatten)]
    products: Products,
}

#[derive(Args)]
pub(super) struct WarmUp {
    #[command(flatten)]
    setup: Setup,
    #[command(flatten)]
    workers: Workers,
    /// The file, for `run --warm-up`
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

fn shard(text: &str) -> Parsed<Shards> {
    let (index, of) = text.split_once('/').ok_or("write it as I/N, like 0/4")?;
    let of = count(of.trim(), 1..=MOST_SHARDS)?;
    Ok(Shards { indices: vec![count(index.trim(), 0..=of - 1).map_err(|why| why + ", as shards count from 0")?], of })
}

fn seconds(text: &str) -> Parsed<f64> {
    number(text, 0.0..=1e6)
}

impl Products {
    pub fn plan(&self, job: &Job, origin: Origin, program: &Program) -> Result<Plan> {
        let mut write = self.write.clone();
        write.sort_unstable();
        write.dedup();
        Ok(Plan {
            events: job.events,
            seed: job.workers.seed(),
            shards: Shards { indices: vec![0], of: 1 },
            origin,
            write,
            analyses: selection::named(&program.analyses, &self.analysis)?,
            resume: false,
            checkpoint_interval: Duration::from_secs_f64(CHECKPOINT_SECONDS),
            has_band: false,
        })
    }
}

impl Run {
    pub fn execute(&self, program: &Program) -> Result<String> {
        let mut settings = self.setup.settings(&program.catalogue)?;
        let origin = if self.input.is_empty() {
            Origin::Samplers(self.warm_up.clone())
        } else {
            Origin::Files(self.input.clone(), self.combine)
        };
        let mut plan = Plan {
            resume: self.resume,
            checkpoint_interval: Duration::from_secs_f64(self.checkpoint),
            ..self.products.plan(&self.job, origin, program)?
        };
        plan.shards = self.shard.clone().unwrap_or(plan.shards);
        // A resumed run keeps its settings. The runs of the band are made first, so one of them may be all that is
        // stored.
        if let Some(out) = self.out.out.as_deref().filter(|_| self.resume) {
            if let Some(stored) = run::stored(out, true)? {
                settings.continue_from(&stored.identity.spec, &stored.identity.settings)?;
                if self.input.is_empty() {
                    self.take_missing_flags(&stored, &mut plan, program)?;
                }
            } else if let Some(mut stored) = run::stored(&out.join(BAND[0]), self.band)? {
                stored.identity.settings.remove(BAND_KEY);
                settings.continue_from(&stored.identity.spec, &stored.identity.settings)?;
            }
        }
        let mut band = Vec::new();
        for (name, factor) in BAND.into_iter().zip([0.5, 2.0]).filter(|_| self.band) {
            let mut varied = settings.clone();
            varied.set(BAND_KEY, factor * settings.physics.non_shower.scale_factor)?.check()?;
            band.push((name, varied));
        }
        // Bad input is refused before a folder is made for it.
        if self.input.is_empty() {
            settings.engine()?;
        }
        for path in &self.input {
            if path.exists() && !path.is_file() || path.as_os_str() == "-" {
                return Err(Error::BadInput(format!(
                    "`--input`: {} must be a plain file, as it is read twice",
                    path.display()
                )));
            }
            crate::formats::lhe::Reader::open(path)?;
        }
        signals::listen()?;
        let folder = Folder::choose(self.out.out.as_deref(), settings.tables.name, self.out.overwrite || self.resume)?;
        if self.input.is_empty() {
            plan.check_shared_by(plan.shards.of)?;
        }
        let threads = Threads::new(self.job.workers.threads)?;
        for (name, varied) in band {
            run::run(&varied, &plan, &Folder::claim(&folder.path.join(name), true)?, &threads)?;
        }
        Ok(super::finished(&run::run(&settings, &Plan { has_band: self.band, ..plan }, &folder, &threads)?, &folder))
    }

    /// Gives the plan of a resumed run the stored value of each flag that is not given again.
    fn take_missing_flags(&self, stored: &run::state::State, plan: &mut Plan, program: &Program) -> Result<()> {
        plan.events = plan.events.or(Some(stored.identity.events));
        plan.seed = self.job.workers.seed.unwrap_or(stored.identity.seed);
        plan.shards = self.shard.clone().unwrap_or(stored.shards.clone());
        if plan.write.is_empty() {
            plan.write.clone_from(&stored.identity.write);
        }
        if plan.analyses.is_empty() {
            plan.analyses = selection::named(&program.analyses, &stored.identity.analyses)?;
        }
        Ok(())
    }
}

impl Tree {
    pub fn execute(&self, program: &Program) -> Result<String> {
        let settings = self.setup.settings(&program.catalogue)?;
        let plan = self.products.plan(&self.job, Origin::TreeLevel(self.extra), program)?;
        if self.extra > settings.tables.max_extra {
            return Err(Error::BadInput(format!(
                "`--extra` is {}, and `{}` has at most {}",
                self.extra, settings.tables.spec, settings.tables.max_extra
            )));
        }
        settings.at_tree_level()?.engine()?;
        let folder = self.out.folder(settings.tables.name)?;
        Ok(super::finished(&run::run(&settings, &plan, &folder, &Threads::new(self.job.workers.threads)?)?, &folder))
    }
}

impl WarmUp {
    pub fn execute(&self, program: &Program) -> Result<String> {
        let settings = self.setup.settings(&program.catalogue)?;
        let sigma =
            warm_up::shared(&settings, self.workers.seed(), Some(&self.out), &Threads::new(self.workers.threads)?)?
                .integrals()
                .total();
        let total = crate::formats::summary::with_error(sigma.value, sigma.error);
        Ok(format!(
            "{total} {}; the warm-up is in {}\n",
            crate::quantity::Quantity::of(settings.tables).unit,
            self.out.display()
        ))
    }
}
