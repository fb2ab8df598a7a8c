//! Pythia 8, through its Python package.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::error::{Error, Result};
use crate::formats::events::{DECAYED, Entry, OUTGOING, Record, RunInfo};
use crate::formats::lhe;

/// The settings, as users get them for their own installation.
pub(crate) const SETTINGS: &str = include_str!("hadronise.cmnd");

const DRIVER: &str = include_str!("driver.py");

/// The driver's exit status for a setting that Pythia refuses.
const BAD_SETTING: i32 = 3;

/// The settings for `--mpi`. With the hard scale restored, Pythia's own rule holds for where multiple interactions
/// start.
const MPI: &str = "MultipartonInteractions:pTmaxMatch = 0\nPartonLevel:MPI = on\nPartonLevel:ISR = on\nPartonLevel:FSR = on\nPartonLevel:FSRinResonances = off\nSpaceShower:pTmaxMatch = 1\n";

/// The setting for τ pairs from a Z or photon. Without it Pythia ignores their helicities, and takes the boson for an
/// unpolarised Z. Pairs from a Higgs boson are better left to Pythia, which correlates their transverse spins too.
const TAU_SPINS: &str = "TauDecays:externalMode = 0\n";

/// Pythia's seeds run from 1 to this.
const SEEDS: u64 = 900_000_000;

pub(crate) struct Pythia {
    python: OsString,
    pub version: String,
    pub mpi: bool,
    /// The user's own lines.
    pub extra: Vec<String>,
}

impl Pythia {
    /// Finds Pythia in the given interpreter, or else in the first of the usual ones that has the package.
    pub fn find(python: Option<OsString>, mpi: bool, extra: Vec<String>) -> Result<Self> {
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
            let advice = "install it with `python3 -m pip install --only-binary :all: pythia8mc==8.317.2`, or name an interpreter that has it with `--python`";
            Error::of_program("find Pythia", format!("the Python package pythia8mc is not in {}; {advice}", tried.join(" or ")))
        })?;
        Ok(Self { python, version, mpi, extra })
    }

    /// The hadrons of each event that Pythia does not lose, with its place. Mothers count from the first of them.
    /// `stem` starts the names of scratch files.
    pub fn hadronise(
        &self,
        run_info: &RunInfo,
        records: &[Record],
        seed: u64,
        stem: &Path,
    ) -> Result<Vec<(usize, Vec<Entry>)>> {
        let paths = ["lhe", "cmnd", "out"].map(|extension| stem.with_extension(extension));
        let result = self.call(run_info, records, seed, &paths);
        for path in paths {
            std::fs::remove_file(path).ok();
        }
        parse(&result?, records.len())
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
        let mpi = if self.mpi { MPI } else { "" };
        let spins = if records.iter().any(has_polarised_tau_pair) { TAU_SPINS } else { "" };
        let lifetimes = if run_info.is_hadronic() { "on" } else { "off" };
        write(
            settings,
            format!(
                "Print:quiet = on\n{SETTINGS}{mpi}{spins}ParticleDecays:limitTau0 = {lifetimes}\n{}\nBeams:LHEF = {}\nRandom:setSeed = on\nRandom:seed = {}\n",
                self.extra.join("\n"),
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
            command.args(["-c", DRIVER]).args([name(settings), name(output)]).arg(if self.mpi {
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

/// Whether the event has a τ with a helicity that comes from no W or Higgs boson.
fn has_polarised_tau_pair(record: &Record) -> bool {
    let mother = |entry: &Entry| record.entries.get(entry.mothers.start).map(|mother| mother.id.unsigned_abs());
    record.entries.iter().any(|entry| entry.id == 15 && entry.spin.is_some() && !matches!(mother(entry), Some(24 | 25)))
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
fn parse(bytes: &[u8], events: usize) -> Option<Vec<(usize, Vec<Entry>)>> {
    let numbers: Vec<f64> = bytes.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect();
    let mut rest = &numbers[..];
    let mut found = Vec::<(usize, _)>::new();
    while let Some(&[place, count]) = rest.split_off(..2) {
        let entry = |(n, &[id, mother, is_final, x, y, z, energy, mass]): (usize, &[f64; 8])| {
            let mother = mother as usize;
            let status = if is_final > 0.0 { OUTGOING } else { DECAYED };
            (mother <= n).then(|| Entry {
                id: id as i32,
                status,
                mothers: mother.saturating_sub(1)..mother,
                momentum: [energy, x, y, z],
                mass,
                ..Entry::default()
            })
        };
        let entries =
            rest.split_off(..8 * count as usize)?.as_chunks().0.iter().enumerate().map(entry).collect::<Option<_>>()?;
        let place = (place.round() as usize)
            .checked_sub(1)
            .filter(|&place| place < events && found.last().is_none_or(|last| last.0 < place))?;
        found.push((place, entries));
    }
    Some(found)
}
