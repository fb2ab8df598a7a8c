//! The folder that a run writes to.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::formats::yoda;
use crate::report;
use crate::run::Outcome;

const SUMMARY: &str = "summary.json";

pub(crate) struct RunFolder {
    pub path: PathBuf,
}

impl RunFolder {
    /// Makes the folder, or takes one that is empty or may be overwritten.
    pub fn claim(path: &Path, overwrite: bool) -> Result<Self> {
        let refuse = |why| Err(Error::BadInput(format!("`--out`: {} {why}", path.display())));
        match fs::read_dir(path).map(|mut entries| entries.next().is_some()) {
            Ok(true) if !overwrite => refuse("already holds files; choose another folder, or pass `--overwrite`"),
            Err(error) if error.kind() == ErrorKind::NotADirectory => {
                refuse("is a file, or lies inside one; name a folder")
            }
            _ => {
                fs::create_dir_all(path).map_err(Error::system(format!("create {}", path.display())))?;
                let folder = Self { path: path.to_owned() };
                // Better to learn now than after the run that nothing can be written here.
                let probe = folder.stage(SUMMARY, "")?;
                fs::remove_file(&probe).map_err(Error::system(format!("remove {}", probe.display())))?;
                Ok(folder)
            }
        }
    }

    /// Makes the first of `runs/NAME-1`, `runs/NAME-2`, … that does not exist.
    pub fn fresh(name: &str) -> Result<Self> {
        fs::create_dir_all("runs").map_err(Error::system("create the folder runs"))?;
        let mut number = 1;
        loop {
            let path = Path::new("runs").join(format!("{}-{number}", name.replace(['/', ':'], "-")));
            match fs::create_dir(&path) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
                made => {
                    return made.map_err(Error::system(format!("create {}", path.display()))).map(|()| Self { path });
                }
            }
        }
    }

    /// Writes all files before it replaces any, and the summary last: a folder with a summary is complete.
    pub fn write(&self, outcome: &Outcome) -> Result<()> {
        let files = [
            ("histograms.yoda", yoda::text(&outcome.analysis, outcome.summary.quantity.unit)),
            ("report.html", report::html(outcome)?),
            (SUMMARY, outcome.summary.json()?),
        ];
        let staged = files.iter().map(|(name, text)| self.stage(name, text)).collect::<Result<Vec<_>>>()?;
        for ((name, _), staged) in files.iter().zip(staged) {
            let path = self.path.join(name);
            fs::rename(staged, &path).map_err(Error::system(format!("write {}", path.display())))?;
        }
        Ok(())
    }

    fn stage(&self, name: &str, text: &str) -> Result<PathBuf> {
        let path = self.path.join(format!(".{name}.partial"));
        fs::write(&path, text).map_err(Error::system(format!("write {}", path.display())))?;
        Ok(path)
    }
}
