//! The folder that a command writes to. A file appears in it whole or not at all, and a folder with a summary is
//! complete.

use std::fs::{self, File, TryLockError};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::messages;

pub(crate) const SUMMARY: &str = "summary.json";
pub(crate) const HISTOGRAMS: &str = "histograms.yoda";
pub(crate) const REPORT: &str = "report.html";
pub(crate) const STATE: &str = "state.json";
pub(crate) const SUMS: &str = "sums.json";
pub(crate) const CHECKPOINT: &str = "checkpoint.json";
pub(crate) const LHE: &str = "events.lhe.gz";
pub(crate) const HEPMC: &str = "events.hepmc.gz";

/// Where an unfinished run keeps its warm-up, unless it was given one.
pub(crate) const WARM_UP: &str = ".warm-up";

/// The folders of the runs at half and at twice the effective scale.
pub(crate) const BAND: [&str; 2] = ["band-down", "band-up"];

const LOCK: &str = ".lock";

/// The results that would mislead if an earlier command's were left beside a later one's.
const RESULTS: [&str; 5] = [SUMMARY, STATE, SUMS, LHE, HEPMC];

/// A folder for results, which this process has to itself.
pub(crate) struct Folder {
    pub path: PathBuf,
    /// Keeps other runs out. The system releases the lock when the process ends, however it does.
    _lock: File,
}

/// The name of a process as part of a path. That of a spec has its words joined, and `to` for its arrows.
pub(crate) fn plain_name(name: &str) -> String {
    if name.contains('>') {
        name.replace(" -> ", " to ").replace(" + ", " ").replace([' ', '/'], "_").replace('~', "bar")
    } else {
        name.replace(['/', ':'], "-")
    }
}

impl Folder {
    /// Claims the folder at `path`, or else the first of `runs/NAME-1`, `runs/NAME-2`, … that does not exist.
    pub fn choose(path: Option<&Path>, name: &str, reuse: bool) -> Result<Self> {
        if let Some(path) = path {
            return Self::claim(path, reuse);
        }
        fs::create_dir_all("runs").map_err(Error::system("create the folder runs"))?;
        let mut number = 1;
        loop {
            let path = Path::new("runs").join(format!("{}-{number}", plain_name(name)));
            match fs::create_dir(&path) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
                made => {
                    return made
                        .map_err(Error::system(format!("create {}", path.display())))
                        .and_then(|()| Self::claim(&path, true));
                }
            }
        }
    }

    /// Makes the folder, or takes one that is empty or may be reused, unless another process has it.
    pub fn claim(path: &Path, reuse: bool) -> Result<Self> {
        let refuse = |why| Err(Error::BadInput(format!("`--out`: {} {why}", path.display())));
        let is_used = match fs::read_dir(path) {
            Err(error) if error.kind() == ErrorKind::NotADirectory => {
                return refuse("is a file, or lies inside one; name a folder");
            }
            entries => entries.into_iter().flatten().flatten().any(|entry| entry.file_name() != LOCK),
        };
        let taken = || {
            refuse(if path.join(CHECKPOINT).exists() {
                "holds an unfinished run; pass `--resume` to go on with it, or `--overwrite` to start anew"
            } else {
                "already holds files; choose another folder, or pass `--overwrite`"
            })
        };
        if is_used && !reuse && !path.join(LOCK).exists() {
            return taken();
        }
        let lock = fs::create_dir_all(path).and_then(|()| File::create(path.join(LOCK)));
        let lock = lock.map_err(Error::system(format!("write to {}", path.display())))?;
        match lock.try_lock() {
            Err(TryLockError::WouldBlock) => return refuse("is in use by another run"),
            Err(TryLockError::Error(error)) => {
                messages::warn(format!("{} cannot be locked against other runs: {error}", path.display()));
            }
            Ok(()) => {}
        }
        if is_used && !reuse { taken() } else { Ok(Self { path: path.to_owned(), _lock: lock }) }
    }

    /// Where a file is until it is whole. The name is fixed, so that a resumed run finds what a killed one left.
    pub fn partial(&self, name: &str) -> PathBuf {
        partial(&self.path.join(name))
    }

    /// Removes a file, if it is there.
    pub fn remove(&self, name: &str) -> Result<()> {
        match fs::remove_file(self.path.join(name)) {
            Err(error) if error.kind() != ErrorKind::NotFound => {
                Err(Error::system(format!("remove {}", self.path.join(name).display()))(error))
            }
            _ => Ok(()),
        }
    }

    /// Writes all `texts` before it replaces anything, and then puts the `staged` files and those in place, in order.
    pub fn publish(&self, staged: &[&str], texts: &[(&str, String)]) -> Result<()> {
        texts.iter().try_for_each(|(name, text)| stage(&self.path.join(name), text.as_bytes()))?;
        if texts.iter().any(|(name, _)| *name == SUMMARY) {
            RESULTS.into_iter().try_for_each(|name| self.remove(name))?;
        }
        staged.iter().chain(texts.iter().map(|(name, _)| name)).try_for_each(|name| commit(&self.path.join(name)))
    }
}

fn partial(path: &Path) -> PathBuf {
    path.with_file_name(format!(".{}.partial", path.file_name().unwrap_or_default().display()))
}

/// Writes a file to the disk under its temporary name.
fn stage(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || {
        let mut file = File::create(partial(path))?;
        file.write_all(bytes).and_then(|()| file.sync_data())
    };
    write().map_err(Error::system(format!("write {}", path.display())))
}

/// Gives a staged file its final name.
fn commit(path: &Path) -> Result<()> {
    fs::rename(partial(path), path).map_err(Error::system(format!("write {}", path.display())))
}

/// Replaces one file at a stroke.
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    stage(path, bytes).and_then(|()| commit(path))
}
