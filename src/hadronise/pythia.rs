//! Pythia 8, through its Python package.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};

use super::record;
use super::settings::Request;
use crate::analysis::is_top;
use crate::error::{Error, Result};
use crate::formats::events::{Entry, OUTGOING, Record, RunInfo};
use crate::formats::lhe;

const DRIVER: &str = include_str!("driver.py");

/// The driver's exit status for a setting that Pythia refuses.
const BAD_SETTING: i32 = 3;

/// The bosons that `--decay` decays, and the tops, which always decay. They have the driver's order.
const RESONANCES: [i32; 6] = [23, 24, -24, 25, 6, -6];

/// Pythia's seeds run from 1 to this.
const SEEDS: u64 = 900_000_000;

pub(crate) struct Pythia {
    python: OsString,
    pub version: String,
    pub request: Request,
}

/// An event that Pythia has not lost.
pub(super) struct Hadronised {
    /// Its index among the events that were handed over.
    pub index: usize,
    /// The product of the branching fractions of the open decay channels of its bosons on shell and its tops.
    pub branching_fraction: f64,
    /// Pythia's whole record.
    pub entries: Vec<Entry>,
}

impl Pythia {
    /// Finds Pythia in the given interpreter, or else in the first of the usual ones that has the package.
    pub fn find(python: Option<OsString>, request: Request) -> Result<Self> {
        let given = python.or_else(|| std::env::var_os("MOPS_PYTHON"));
        let candidates =
            given.map_or(["python3", "python", ".venv/bin/python"].map(OsString::from).to_vec(), |python| vec![python]);
        let probe = |python: &OsString| {
            let script = "import importlib.metadata as m, pythia8mc; print(m.version('pythia8mc'))";
            let output = Command::new(python)
                .args(["-c", script])
                .stdin(Stdio::null())
                .output()
                .ok()
                .filter(|output| output.status.success())?;
            Some((python.clone(), String::from_utf8_lossy(&output.stdout).trim().to_owned()))
        };
        let (python, version) = candidates.iter().find_map(probe).ok_or_else(|| {
            let tried: Vec<_> = candidates.iter().map(|python| python.to_string_lossy()).collect();
            let advice = format!("install it with `{} -m pip install --only-binary :all: pythia8mc==8.317.2`, or name an interpreter that has it with `--python`", tried[0]);
            Error::of_program("find Pythia", format!("the Python package pythia8mc is not in {}; {advice}", tried.join(" or ")))
        })?;
        Ok(Self { python, version, request })
    }

    /// The events that Pythia does not lose. `stem` starts the names of scratch files.
    pub(super) fn hadronise(
        &self,
        run_info: &RunInfo,
        records: &[Record],
        seed: u64,
        stem: &Path,
    ) -> Result<Vec<Hadronised>> {
        let paths = ["lhe", "cmnd", "out"].map(|extension| stem.with_extension(extension));
        let result = self.call(run_info, records, seed, &paths);
        for path in paths {
            std::fs::remove_file(path).ok();
        }
        parse(&result?, records, self.request.decay)
            .ok_or_else(|| Error::of_program("run Pythia", "its output is not what mops asked for"))
    }

    /// Runs the driver on some events, through these three scratch files, and returns its output.
    fn call(
        &self,
        run_info: &RunInfo,
        records: &[Record],
        seed: u64,
        [events, settings, output]: &[std::path::PathBuf; 3],
    ) -> Result<Vec<u8>> {
        let write = |path: &Path, text: String| {
            std::fs::write(path, text).map_err(Error::system(format!("write {}", path.display())))
        };
        write(
            events,
            numbered(run_info, records).map_err(std::io::Error::other).map_err(Error::system("write events"))?,
        )?;
        // Pythia would end the name of a file at a space, so it runs in the file's folder.
        let name = |path: &Path| path.file_name().unwrap_or_default().to_owned();
        write(
            settings,
            format!(
                "Print:quiet = on\n{}\nBeams:LHEF = {}\nRandom:setSeed = on\nRandom:seed = {}\n",
                self.request.lines(run_info, records)?,
                name(events).display(),
                1 + seed % SEEDS
            ),
        )?;
        let python = if Path::new(&self.python).components().count() > 1 {
            std::path::absolute(&self.python).map(Into::into)
        } else {
            Ok(self.python.clone())
        };
        let ran = python.and_then(|python| {
            let mut command = Command::new(python);
            command.args(["-c", DRIVER]).args([name(settings), name(output)]).arg(if self.request.mpi {
                "mpi"
            } else {
                "no-mpi"
            });
            command.current_dir(events.parent().unwrap_or(Path::new("."))).stdin(Stdio::null()).output()
        });
        let ran = ran.map_err(Error::system("run Pythia"))?;
        let said = |bytes: &[u8]| {
            let text = String::from_utf8_lossy(bytes);
            text.lines().skip(text.lines().count().saturating_sub(8)).collect::<Vec<_>>().join("\n")
        };
        match ran.status.code() {
            Some(0) => std::fs::read(output).map_err(Error::system(format!("read {}", output.display()))),
            Some(BAD_SETTING) => {
                Err(Error::BadInput(format!("`--pythia`: Pythia does not understand `{}`", said(&ran.stderr))))
            }
            _ => Err(Error::of_program(
                "run Pythia",
                format!("{}\n{}\n{}", ran.status, said(&ran.stdout), said(&ran.stderr)),
            )),
        }
    }
}

/// The Les Houches text for Pythia. It skips an event that fails, so each carries its index as its weight. SCALUP is
/// the hard scale, which multiple interactions start from.
fn numbered(run_info: &RunInfo, records: &[Record]) -> std::result::Result<String, std::fmt::Error> {
    let mut text = String::new();
    let run_info =
        RunInfo { weight_names: vec!["place".to_owned()], card: String::new(), is_showered: false, ..run_info.clone() };
    lhe::write::header(&mut text, &run_info, false, records.len() as f64)?;
    for (record, place) in records.iter().zip(1..) {
        lhe::write::event(
            &mut text,
            &run_info,
            &Record { weights: vec![f64::from(place)], pdf_partons: None, is_showered: false, ..record.clone() },
        )?;
    }
    Ok(text + lhe::write::FOOTER)
}

#[allow(clippy::cast_possible_truncation, clippy::cast_sign_loss, reason = "the driver writes its integers as doubles")]
fn parse(bytes: &[u8], records: &[Record], decays: bool) -> Option<Vec<Hadronised>> {
    let numbers: Vec<f64> = bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect();
    let (open_fractions, mut rest) = numbers.split_at_checked(RESONANCES.len())?;
    let open_fraction = |entry: &Entry| {
        Some(open_fractions[RESONANCES.iter().position(|&id| (decays || is_top(id)) && id == entry.id)?])
    };
    let mut found = Vec::<Hadronised>::new();
    while let Some(&[place, count]) = rest.split_off(..2) {
        let entries = record::entries(rest.split_off(..record::WIDTH * count as usize)?.as_chunks().0)?;
        let index = (place.round() as usize)
            .checked_sub(1)
            .filter(|&index| found.last().is_none_or(|last| last.index < index))?;
        let branching_fraction = records.get(index)?.with_status(OUTGOING).filter_map(open_fraction).product();
        found.push(Hadronised { index, branching_fraction, entries });
    }
    Some(found)
}
