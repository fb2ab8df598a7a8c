//! Slurm's programs, and the options of `sbatch` that do not suit all jobs.

use std::ffi::OsString;
use std::process::Command;

use crate::error::{Error, Result};

/// Slurm's own default for `MaxArraySize`.
const USUAL_ARRAY_SIZE: u64 = 1001;

/// The most tasks that an array from 0 may have on this cluster.
pub(super) fn largest_array() -> u64 {
    let output = Command::new("scontrol").args(["show", "config"]).output();
    let config = output.map(|output| String::from_utf8_lossy(&output.stdout).into_owned()).unwrap_or_default();
    let value = |key: &str| -> Option<u64> {
        config.split_once(key)?.1.trim_start_matches([' ', '=']).split([',', '\n']).next()?.trim().parse().ok()
    };
    value("MaxArraySize").unwrap_or(USUAL_ARRAY_SIZE).min(value("max_array_tasks").unwrap_or(u64::MAX))
}

/// Submits a job, and returns its number.
pub(super) fn sbatch(arguments: &[OsString]) -> Result<String> {
    // That variable would make an array of every job.
    let output = Command::new("sbatch").args(arguments).env_remove("SBATCH_ARRAY_INX").output();
    let output = output.map_err(Error::system("run sbatch"))?;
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

/// A user's options for `sbatch`, by the jobs that they are for.
#[derive(Default)]
pub(super) struct Options {
    /// The option `--array`, which is for the shards alone.
    pub array: Vec<String>,
    /// The option `--dependency`, which is for the first job alone: it would replace the others' wait for their
    /// predecessor.
    pub dependency: Vec<String>,
    pub common: Vec<String>,
}

impl Options {
    pub fn new(words: &[String]) -> Self {
        let mut options = Self::default();
        let mut words = words.iter().cloned();
        while let Some(word) = words.next() {
            // A long option may be cut short as far as it stays unique.
            let name = word.split('=').next().unwrap_or_default();
            let is = |short: &str, shortest: &str, long: &str| {
                word.starts_with(short) || name.starts_with(shortest) && long.starts_with(name)
            };
            let list = if is("-a", "--ar", "--array") {
                &mut options.array
            } else if is("-d", "--dep", "--dependency") {
                &mut options.dependency
            } else {
                options.common.push(word);
                continue;
            };
            let lacks_value = if word.starts_with("--") { !word.contains('=') } else { word.len() == 2 };
            list.push(word);
            list.extend(lacks_value.then(|| words.next()).flatten());
        }
        options
    }

    /// The indices of the last `--array`, without its limit on how many run at once.
    pub fn array_indices(&self) -> Option<&str> {
        let value = self.array.last()?.trim_start_matches(|c: char| !c.is_ascii_digit());
        value.split('%').next()
    }
}
