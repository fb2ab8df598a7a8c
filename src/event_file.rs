//! Event files as a series of gzip members: the header, the batches as their threads packed them, and the end.
//!
//! Any gzip reader sees one text. Members let threads compress, a checkpoint cut a file, and a merge join files as
//! bytes.

use std::fmt;
use std::fs::{File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::folder::{self, Folder};
use crate::formats::events::{Record, RunInfo};
use crate::formats::{hepmc, lhe};
use crate::warning::CountedWarning;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Format {
    /// Les Houches 3
    Lhe,
    /// `HepMC3` ASCII
    Hepmc,
}

impl Format {
    pub fn file_name(self) -> &'static str {
        match self {
            Self::Lhe => folder::LHE,
            Self::Hepmc => folder::HEPMC,
        }
    }

    /// The header as a gzip member. It is not compressed, so that its length stays when its numbers change.
    fn header(self, run_info: &RunInfo, weights: WeightRange) -> io::Result<Vec<u8>> {
        let mut text = String::new();
        let written = match self {
            Self::Lhe => lhe::write::header(&mut text, run_info, weights.has_negative, weights.largest),
            Self::Hepmc => hepmc::write::header(&mut text, run_info),
        };
        written.map_err(io::Error::other).and_then(|()| member(&text, Compression::none()))
    }
}

/// Packs some content as one gzip member.
pub(crate) fn member(content: impl AsRef<[u8]>, level: Compression) -> io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), level);
    encoder.write_all(content.as_ref()).and_then(|()| encoder.finish())
}

/// A gzip member with the content of `header` and exactly this length, to replace a header that another release may
/// have written with another length. It is then compressed, and padded by a gzip comment. `None` if even that is too
/// long.
fn of_length(header: Vec<u8>, length: u64) -> io::Result<Option<Vec<u8>>> {
    if header.len() as u64 == length {
        return Ok(Some(header));
    }
    let text = io::read_to_string(flate2::read::GzDecoder::new(&header[..]))?;
    let padded = |padding: usize| {
        let mut encoder = flate2::GzBuilder::new().comment(vec![b' '; padding]).write(Vec::new(), Compression::best());
        encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish())
    };
    let shortest = padded(0)?.len();
    usize::try_from(length).ok().and_then(|length| length.checked_sub(shortest)).map(padded).transpose()
}

/// What a header says of the weights.
#[derive(Clone, Copy, Default, Deserialize, Serialize)]
pub(crate) struct WeightRange {
    largest: f64,
    has_negative: bool,
}

impl WeightRange {
    fn include(&mut self, other: Self) {
        self.largest = self.largest.max(other.largest);
        self.has_negative = self.has_negative || other.has_negative;
    }
}

/// The events of one batch in one format.
pub(crate) struct Batch {
    format: Format,
    text: String,
    /// Where the last event starts.
    last: usize,
    weights: WeightRange,
    status: fmt::Result,
}

/// A [`Batch`] that is compressed but for its last event.
pub(crate) struct Packed {
    bytes: Vec<u8>,
    last: String,
    weights: WeightRange,
}

impl Batch {
    pub fn new(format: Format) -> Self {
        Self { format, text: String::new(), last: 0, weights: WeightRange::default(), status: Ok(()) }
    }

    pub fn add(&mut self, run_info: &RunInfo, record: &Record) {
        self.last = self.text.len();
        self.weights.include(WeightRange { largest: record.weights[0].abs(), has_negative: record.weights[0] < 0.0 });
        self.status = self.status.and(match self.format {
            Format::Lhe => lhe::write::event(&mut self.text, run_info, record),
            Format::Hepmc => hepmc::write::event(&mut self.text, run_info, record),
        });
    }

    pub fn pack(self) -> io::Result<Packed> {
        self.status.map_err(io::Error::other)?;
        let (body, last) = self.text.split_at(self.last);
        Ok(Packed { bytes: member(body, Compression::fast())?, last: last.to_owned(), weights: self.weights })
    }
}

/// How far an event file has got, as a checkpoint stores it.
#[derive(Clone, Deserialize, Serialize)]
pub(crate) struct Progress {
    pub format: Format,
    /// The bytes after the header and before the end.
    body: std::ops::Range<u64>,
    /// The latest event is held back, since the last one of a `HepMC` file carries the final cross section.
    held: String,
    weights: WeightRange,
}

impl Progress {
    /// A warning, if the file has Les Houches events as the first release wrote them.
    pub fn old_events(&self) -> Option<CountedWarning> {
        let why = "events.lhe.gz has events that the first release wrote, with the hard scale as SCALUP: Delphes does not find \
                   them, and Pythia showers them again unless it has the settings of `mops hadronise --print-settings`";
        self.held.starts_with("<event ").then(|| CountedWarning::once("old_events", why))
    }
}

/// An event file that is being written, under its temporary name.
pub(crate) struct EventFile {
    pub progress: Progress,
    file: File,
    /// The path that the file will have once it is complete.
    path: PathBuf,
}

impl EventFile {
    /// Starts a file with its header.
    pub fn create(folder: &Folder, format: Format, run_info: &RunInfo) -> Result<Self> {
        let path = folder.path.join(format.file_name());
        let file = File::create(folder.partial(format.file_name())).map_err(cannot_write(&path))?;
        Self::start(file, path, format, run_info)
    }

    /// Writes the header into an empty file that will be moved to `path` once it is whole.
    pub fn start(mut file: File, path: PathBuf, format: Format, run_info: &RunInfo) -> Result<Self> {
        let header = format.header(run_info, WeightRange::default()).map_err(cannot_write(&path))?;
        file.write_all(&header).map_err(cannot_write(&path))?;
        let start = header.len() as u64;
        Ok(Self {
            progress: Progress { format, body: start..start, held: String::new(), weights: WeightRange::default() },
            file,
            path,
        })
    }

    /// Opens the file of a stopped run, and drops what was written after its checkpoint.
    pub fn reopen(folder: &Folder, progress: Progress) -> Result<Self> {
        let partial = folder.partial(progress.format.file_name());
        let path = folder.path.join(progress.format.file_name());
        // The run may have been stopped while it put its results in place.
        if !partial.exists() && path.exists() {
            folder.remove(crate::folder::SUMMARY)?;
            std::fs::rename(&path, &partial).map_err(cannot_write(&path))?;
        }
        check_length(&partial, &progress)?;
        let reopen = || {
            let mut file = OpenOptions::new().write(true).open(&partial)?;
            file.set_len(progress.body.end).and_then(|()| file.seek(SeekFrom::End(0))).map(|_| file)
        };
        Ok(Self { file: reopen().map_err(cannot_write(&path))?, progress, path })
    }

    /// Appends the next batch.
    pub fn append(&mut self, Packed { bytes, last, weights }: Packed) -> Result<()> {
        self.append_from(&bytes[..], last, weights)
    }

    /// Appends the events of a finished file in another folder.
    pub fn append_file(&mut self, folder: &Path, progress: &Progress) -> Result<()> {
        let path = folder.join(progress.format.file_name());
        let body = &progress.body;
        check_length(&path, progress)?;
        let open = || {
            let mut file = File::open(&path)?;
            // A fault in the bytes would otherwise show only to whoever reads the merged file.
            io::copy(&mut flate2::read::MultiGzDecoder::new(&file), &mut io::sink())?;
            file.seek(SeekFrom::Start(body.start)).map(|_| file.take(body.end.saturating_sub(body.start)))
        };
        let body = open().map_err(|error| Error::BadInput(format!("{} is damaged: {error}", path.display())))?;
        self.append_from(body, progress.held.clone(), progress.weights)
    }

    fn append_from(&mut self, mut bytes: impl Read, last: String, weights: WeightRange) -> Result<()> {
        if last.is_empty() {
            return Ok(());
        }
        let held = std::mem::replace(&mut self.progress.held, last);
        self.progress.weights.include(weights);
        let mut append = || {
            self.file.write_all(&member(&held, Compression::fast())?)?;
            io::copy(&mut bytes, &mut self.file).and_then(|_| self.file.stream_position())
        };
        self.progress.body.end = append().map_err(cannot_write(&self.path))?;
        Ok(())
    }

    /// Makes sure that the disk has all that `progress` says.
    pub fn sync(&self) -> Result<()> {
        self.file.sync_data().map_err(cannot_write(&self.path))
    }

    /// Ends the file, with the final cross section. [`Folder::publish`] puts it in place.
    pub fn finish(&mut self, run_info: &RunInfo) -> Result<()> {
        let Progress { format, held, weights, body } = &self.progress;
        let end = match format {
            Format::Lhe => format!("{held}{}", lhe::write::FOOTER),
            Format::Hepmc => hepmc::write::with_cross_section(held, run_info.sigma) + hepmc::write::FOOTER,
        };
        let mut finish = || {
            self.file.write_all(&member(&end, Compression::fast())?)?;
            let header = of_length(format.header(run_info, *weights)?, body.start)?;
            self.file.rewind().and_then(|()| self.file.write_all(&header.unwrap_or_default()))
        };
        finish().map_err(cannot_write(&self.path))?;
        self.sync()
    }
}

fn cannot_write(path: &Path) -> impl FnOnce(io::Error) -> Error {
    Error::system(format!("write {}", path.display()))
}

fn check_length(path: &Path, progress: &Progress) -> Result<()> {
    let is_whole = path.metadata().is_ok_and(|file| file.len() >= progress.body.end);
    if is_whole {
        Ok(())
    } else {
        Err(Error::BadInput(format!("{} is missing, or shorter than its run left it", path.display())))
    }
}
