//! `mops submit`: a warm-up, an array of shards and their merge, as three Slurm jobs.
//!
//! Options go to `sbatch` as arguments, and every word in a script is quoted, so nothing of the user's is ever expanded.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;

use clap::{Args, ValueEnum};

use super::Program;
use super::arguments::{Job, Products, Setup};
use super::run::MOST_SHARDS;
use crate::error::{Error, Parsed, Result};
use crate::folder::{self, Folder};
use crate::run::{DEFAULT_EVENTS, Origin};
use crate::settings::card;
use crate::settings::value::count;

/// Before its time limit Slurm signals the script, which stops the run and puts the job back in the queue.
const SHARD: &str = r#"run=$!
trap 'kill -TERM "$run"' TERM
trap 'kill -TERM "$run"; wait "$run" && exit; [ "${SLURM_RESTART_COUNT:-0}" -lt 1000 ] && scontrol requeue "$SLURM_JOB_ID"; exit 1' USR1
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

/// One word of a shell script.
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

impl Submit {
    pub fn execute(&self, program: &Program) -> Result<String> {
        let (mut settings, plan) =
            (self.setup.settings(&program.catalogue)?, self.products.plan(&self.job, Origin::Samplers(None), program)?);
        settings.engine()?;
        plan.check_shared_by(self.shards)?;
        if self.dry_run {
            let out = absolute(
                &self.out.clone().unwrap_or_else(|| Path::new("runs").join(format!("{}-N", settings.tables.name))),
            )?;
            let mut printed = Vec::new();
            for (n, (name, script)) in self.scripts(&out)?.into_iter().enumerate() {
                let call = self
                    .arguments(&out, name, (n > 0).then_some("JOB"))
                    .into_iter()
                    .map(quoted)
                    .collect::<Result<Vec<_>>>()?;
                printed.push(format!("sbatch {}\n{script}\n", call.join(" ")));
            }
            return Ok(printed.concat());
        }
        Command::new("sbatch")
            .arg("--version")
            .output()
            .map_err(Error::system("run sbatch, which comes with Slurm"))?;
        // The lock ends here, as the merge needs the folder.
        let out = absolute(&Folder::choose(self.out.as_deref(), settings.tables.name, self.resume)?.path)?;
        let (scripts, path) = (self.scripts(&out)?, out.join("slurm/card.toml"));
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
        let mut jobs: Vec<String> = Vec::new();
        for (name, script) in scripts {
            folder::replace(&out.join(format!("slurm/{name}.sh")), script.as_bytes())?;
            let submitted = sbatch(&self.arguments(&out, name, jobs.last().map(String::as_str)));
            if submitted.is_err() && !jobs.is_empty() {
                Command::new("scancel").args(&jobs).output().ok();
            }
            jobs.push(submitted?);
        }
        Ok(format!(
            "submitted the warm-up as job {}, {} shards as job {} and their merge as job {}\nthe results will be in {}, and the logs in its folder slurm\n",
            jobs[0],
            self.shards,
            jobs[1],
            jobs[2],
            out.display()
        ))
    }

    fn threads(&self) -> usize {
        self.job.workers.threads.unwrap_or(1)
    }

    /// With their names, in the order in which they run.
    fn scripts(&self, out: &Path) -> Result<[(&'static str, String); 3]> {
        let (program, here) =
            (std::env::current_exe().map_err(Error::system("find this program"))?, absolute(Path::new("."))?);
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
        let (products, events, of) = (
            formats.chain(analyses).collect::<Result<String>>()?,
            self.job.events.unwrap_or(DEFAULT_EVENTS),
            self.shards,
        );
        let shard = format!(
            r#""$mops" run {common} --events {events}{products} --warm-up "$out/slurm/warm-up" --shard "$SLURM_ARRAY_TASK_ID/{of}" --out "$out/shards/$SLURM_ARRAY_TASK_ID" --resume &"#
        );
        Ok([
            ("warm-up", format!("{start}exec \"$mops\" warm-up {common} --out \"$out/slurm/warm-up\"\n")),
            ("shard", format!("{start}{shard}\n{SHARD}")),
            ("merge", format!("{start}exec \"$mops\" merge \"$out\"/shards/*/ --out \"$out\" --overwrite\n")),
        ])
    }

    /// The user's options come last, and so win.
    fn arguments(&self, out: &Path, name: &str, after: Option<&str>) -> Vec<std::ffi::OsString> {
        let mut directory = std::ffi::OsString::from("--chdir=");
        directory.push(out.join("slurm"));
        let mut words = vec![
            "--parsable".to_owned(),
            format!("--job-name=mops-{name}"),
            "--requeue".to_owned(),
            "--open-mode=append".to_owned(),
        ];
        words.push(format!("--cpus-per-task={}", if name == "merge" { 1 } else { self.threads() }));
        words.push(format!("--output={name}{}.log", if name == "shard" { "-%a" } else { "" }));
        if name == "shard" {
            words.extend([format!("--array=0-{}", self.shards - 1), "--signal=B:USR1@30".to_owned()]);
        }
        words.extend(
            after
                .into_iter()
                .flat_map(|job| [format!("--dependency=afterok:{job}"), "--kill-on-invalid-dep=yes".to_owned()]),
        );
        words.extend(
            self.partition
                .iter()
                .map(|partition| format!("--partition={partition}"))
                .chain(self.time.iter().map(|time| format!("--time={time}"))),
        );
        let words = words.into_iter().chain(self.sbatch.iter().cloned()).map(Into::into);
        [directory].into_iter().chain(words).chain([out.join(format!("slurm/{name}.sh")).into()]).collect()
    }
}

/// The number of the job.
fn sbatch(arguments: &[std::ffi::OsString]) -> Result<String> {
    let output = Command::new("sbatch").args(arguments).output().map_err(Error::system("run sbatch"))?;
    let printed = String::from_utf8_lossy(&output.stdout);
    let job = printed
        .trim()
        .lines()
        .last()
        .and_then(|line| line.split(';').next())
        .filter(|job| output.status.success() && job.parse::<u64>().is_ok());
    job.map(str::to_owned)
        .ok_or_else(|| Error::of_program("submit a job", String::from_utf8_lossy(&output.stderr).trim()))
}
