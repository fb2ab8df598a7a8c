//! `mops submit`: a warm-up, an array of shards and their merge, as Slurm jobs.
//!
//! Options go to `sbatch` as arguments, and every word in a script is quoted, so nothing of the user's is ever
//! expanded.

mod slurm;

use std::ffi::{OsStr, OsString};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use clap::{Args, ValueEnum};

use self::slurm::Options;
use super::Program;
use super::arguments::{Job, Products, Setup};
use super::run::MOST_SHARDS;
use crate::error::{Error, Parsed, Result};
use crate::folder::{self, Folder};
use crate::messages;
use crate::run::{DEFAULT_EVENTS, Origin};
use crate::settings::card;
use crate::settings::value::count;

/// The line that finds a task's shard. The script's argument, if it has one, is the first shard of its array.
const SHARD_NUMBER: &str = "shard=$((${1:-0} + SLURM_ARRAY_TASK_ID))\n";

/// Before its time limit Slurm signals the script, which stops the run and puts the task back in the queue.
/// It is named by its array, since the `SLURM_JOB_ID` of the last task is that of the whole array.
const SHARD: &str = r#"run=$!
trap 'kill -TERM "$run"' TERM
trap 'kill -TERM "$run"; wait "$run" && exit; [ "${SLURM_RESTART_COUNT:-0}" -lt 1000 ] && scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"; exit 1' USR1
wait "$run" || wait "$run"
"#;

#[derive(Args)]
pub(super) struct Submit {
    #[command(flatten)]
    setup: Setup,
    /// The number of jobs that make events
    #[arg(long, value_name = "N", value_parser = shards)]
    shards: u64,
    #[command(flatten)]
    job: Job,
    #[command(flatten)]
    products: Products,
    /// The folder for the merged results, on a file system that the nodes share [default: as for `run`]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Submit again into a folder that this command has used: finished shards stay, and the others go on
    #[arg(long, requires = "out")]
    resume: bool,
    /// The partition of all jobs
    #[arg(long)]
    partition: Option<String>,
    /// The time limit of each job, as sbatch takes it
    #[arg(long)]
    time: Option<String>,
    /// A further option for sbatch, like --sbatch=--account=mine
    #[arg(long, value_name = "OPTION", allow_hyphen_values = true)]
    sbatch: Vec<String>,
    /// Print the scripts and the calls of sbatch, and neither write nor submit anything
    #[arg(long)]
    dry_run: bool,
}

fn shards(text: &str) -> Parsed<u64> {
    count(text, 1..=MOST_SHARDS)
}

/// Quotes a text as one word of a shell script.
fn quoted(word: impl AsRef<OsStr>) -> Result<String> {
    let text = word.as_ref().to_str().ok_or_else(|| {
        Error::BadInput(format!("{} is not UTF-8, so it cannot go in a script", word.as_ref().display()))
    })?;
    // Slurm refuses a script with a carriage return before a line feed.
    Ok(format!("'{}'", text.replace('\'', r"'\''").replace('\r', r"'$'\r''")))
}

fn absolute(path: &Path) -> Result<PathBuf> {
    std::path::absolute(path).map_err(Error::system(format!("find {}", path.display())))
}

/// One call of `sbatch`.
enum SlurmJob {
    WarmUp,
    /// An array of these shards.
    Shards(Range<u64>),
    Merge,
}

impl SlurmJob {
    /// The name of the job's script.
    fn name(&self) -> &'static str {
        match self {
            Self::WarmUp => "warm-up",
            Self::Shards(_) => "shard",
            Self::Merge => "merge",
        }
    }
}

impl Submit {
    pub fn execute(&self, program: &Program) -> Result<String> {
        let mut settings = self.setup.settings(&program.catalogue)?;
        let plan = self.products.plan(&self.job, Origin::Samplers(None), program)?;
        settings.engine()?;
        plan.check_shared_by(self.shards)?;
        let slurm_jobs = self.slurm_jobs()?;
        if self.dry_run {
            let out =
                absolute(&self.out.clone().unwrap_or_else(|| {
                    Path::new("runs").join(format!("{}-N", folder::plain_name(settings.tables.name)))
                }))?;
            let mut printed = Vec::new();
            for (name, script) in self.scripts(&out)? {
                for slurm_job in slurm_jobs.iter().filter(|slurm_job| slurm_job.name() == name) {
                    let call =
                        self.arguments(&out, slurm_job, "JOB").into_iter().map(quoted).collect::<Result<Vec<_>>>()?;
                    printed.push(format!("sbatch {}\n", call.join(" ")));
                }
                printed.push(script + "\n");
            }
            return Ok(printed.concat());
        }
        Command::new("sbatch")
            .arg("--version")
            .output()
            .map_err(Error::system("run sbatch, which comes with Slurm"))?;
        // The lock ends here, as the merge needs the folder.
        let out = absolute(&Folder::choose(self.out.as_deref(), settings.tables.name, self.resume)?.path)?;
        let scripts = self.scripts(&out)?;
        let path = out.join("slurm/card.toml");
        std::fs::create_dir_all(out.join("slurm")).map_err(Error::system(format!("write to {}", out.display())))?;
        if let Ok(text) = std::fs::read_to_string(&path) {
            let earlier = card::read(&text, &program.catalogue).map_err(|error| error.at(path.display()))?;
            settings.continue_from(earlier.tables.spec, &earlier.as_stored())?;
            if earlier.tables.spec != settings.tables.spec || earlier.as_stored() != settings.values() {
                return Err(Error::BadInput(format!(
                    "`--resume`: the settings differ from those in {}",
                    path.display()
                )));
            }
        }
        folder::replace(&path, card::write(&settings).as_bytes())?;
        for (name, script) in scripts {
            folder::replace(&out.join(format!("slurm/{name}.sh")), script.as_bytes())?;
        }
        let mut jobs: Vec<String> = Vec::new();
        for slurm_job in &slurm_jobs {
            let (warm_up, arrays) = jobs.split_at(jobs.len().min(1));
            let awaited = if matches!(slurm_job, SlurmJob::Merge) { arrays } else { warm_up };
            let submitted = slurm::sbatch(&self.arguments(&out, slurm_job, &awaited.join(":")));
            if submitted.is_err() && !jobs.is_empty() {
                Command::new("scancel").args(&jobs).output().ok();
            }
            jobs.push(submitted?);
        }
        let last = jobs.len() - 1;
        Ok(format!(
            "submitted the warm-up as job {}, {} shards as job {} and their merge as job {}\nthe results will be in {}, and the logs in its folder slurm\n",
            jobs[0],
            self.shards,
            jobs[1..last].join(", job "),
            jobs[last],
            out.display()
        ))
    }

    /// The jobs in their order. The shards take as many arrays as the cluster's limit on their size requires.
    fn slurm_jobs(&self) -> Result<Vec<SlurmJob>> {
        let size = slurm::largest_array();
        if size == 0 {
            return Err(Error::BadInput("this cluster's MaxArraySize is 0, so it takes no array of shards".to_owned()));
        } else if self.shards > size && !Options::new(&self.sbatch).array.is_empty() {
            return Err(Error::BadInput(format!(
                "`--sbatch`: an `--array` of your own works only for one array, and by this cluster's MaxArraySize that holds \
                 at most {size} shards"
            )));
        }
        let all = format!("0-{}", self.shards - 1);
        if Options::new(&self.sbatch).array_indices().is_some_and(|indices| indices != all) {
            messages::warn(format!("`--sbatch` gives another `--array` than {all}, and the merge needs every shard"));
        }
        let arrays =
            (0..self.shards.div_ceil(size)).map(|n| SlurmJob::Shards(n * size..self.shards.min((n + 1) * size)));
        Ok([SlurmJob::WarmUp].into_iter().chain(arrays).chain([SlurmJob::Merge]).collect())
    }

    fn threads(&self) -> usize {
        self.job.workers.threads.unwrap_or(1)
    }

    /// The three scripts with their names, in the order in which they run.
    fn scripts(&self, out: &Path) -> Result<[(&'static str, String); 3]> {
        let program = crate::executable::command().map_err(Error::system("find this program"))?;
        let here = absolute(Path::new("."))?;
        let start =
            format!("#!/bin/bash\nmops={}\nout={}\ncd {} || exit\n", quoted(program)?, quoted(out)?, quoted(here)?);
        let common =
            format!(r#""$out/slurm/card.toml" --seed {} --threads {}"#, self.job.workers.seed(), self.threads());
        let formats = self
            .products
            .write
            .iter()
            .filter_map(ValueEnum::to_possible_value)
            .map(|format| Ok(format!(" --write {}", format.get_name())));
        let analyses = self.products.analysis.iter().map(|name| Ok(format!(" --analysis={}", quoted(name)?)));
        let products = formats.chain(analyses).collect::<Result<String>>()?;
        let events = self.job.events.unwrap_or(DEFAULT_EVENTS);
        let of = self.shards;
        let shard = format!(
            r#""$mops" run {common} --events {events}{products} --warm-up "$out/slurm/warm-up" --shard "$shard/{of}" --out "$out/shards/$shard" --resume &"#
        );
        Ok([
            ("warm-up", format!("{start}exec \"$mops\" warm-up {common} --out \"$out/slurm/warm-up\"\n")),
            ("shard", format!("{start}{SHARD_NUMBER}{shard}\n{SHARD}")),
            ("merge", format!("{start}exec \"$mops\" merge \"$out\"/shards/*/ --out \"$out\" --overwrite\n")),
        ])
    }

    /// The arguments of `sbatch` for one job. `awaited` are the jobs that must succeed first, parted by colons. The
    /// user's options come last, and so win.
    fn arguments(&self, out: &Path, slurm_job: &SlurmJob, awaited: &str) -> Vec<OsString> {
        let name = slurm_job.name();
        let options = Options::new(&self.sbatch);
        let mut words = vec![
            "--parsable".to_owned(),
            format!("--job-name=mops-{name}"),
            "--requeue".to_owned(),
            "--open-mode=append".to_owned(),
            format!("--cpus-per-task={}", if matches!(slurm_job, SlurmJob::Merge) { 1 } else { self.threads() }),
        ];
        let waiting = [format!("--dependency=afterok:{awaited}"), "--kill-on-invalid-dep=yes".to_owned()];
        let mut log = name.to_owned();
        let mut first_shard = None;
        match slurm_job {
            SlurmJob::WarmUp => words.extend(options.dependency),
            SlurmJob::Shards(shards) => {
                first_shard = (shards.start > 0).then(|| shards.start.to_string());
                log = first_shard.as_ref().map_or("shard-%a".to_owned(), |first| format!("shard-{first}+%a"));
                words.extend([format!("--array=0-{}", shards.end - shards.start - 1), "--signal=B:USR1@30".to_owned()]);
                words.extend(waiting.into_iter().chain(options.array));
            }
            SlurmJob::Merge => words.extend(waiting),
        }
        words.push(format!("--output={log}.log"));
        words.extend(self.partition.iter().map(|partition| format!("--partition={partition}")));
        words.extend(self.time.iter().map(|time| format!("--time={time}")).chain(options.common));
        let mut directory = OsString::from("--chdir=");
        directory.push(out.join("slurm"));
        let script = [out.join(format!("slurm/{name}.sh")).into()].into_iter().chain(first_shard.map(Into::into));
        [directory].into_iter().chain(words.into_iter().map(Into::into)).chain(script).collect()
    }
}
