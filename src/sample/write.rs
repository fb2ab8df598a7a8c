//! Writes a sample to an event file, with the writers of `mops run`.

use std::fmt::Write;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use flate2::read::MultiGzDecoder;
use mops_core::numeric::workers::Workers;
use mops_core::run::tally::Tally;

use super::{Choice, Sample};
use crate::error::{Error, Result};
use crate::event_file::{Batch, EventFile, Format};
use crate::formats::events::{Record, RunInfo};
use crate::run_info;

impl Sample<'_> {
    /// Writes a Les Houches file as `mops run --write lhe` does: with the sample's cross section and the run card in its
    /// header, and the events in the form that keeps other programs from showering them again.
    ///
    /// The file is compressed if its name ends in `.gz`. It replaces any other of that name, once it is whole.
    ///
    /// ```
    /// # use mops::{Generator, Sample, Settings, key, process};
    /// # let folder = tempfile::tempdir()?;
    /// # let folder = folder.path();
    /// process! { LepJets: e+ e- -> Z -> q qbar + up to 1 j }
    /// let mut settings = Settings::of::<LepJets>();
    /// settings.assign(key::WARMUP_POINTS, 1000)?;
    /// let generator = Generator::on_all_cores(&settings, 1)?;
    ///
    /// let sample = Sample::first(&generator, 100)?;
    /// sample.write_lhe(folder.join("jets.lhe"))?;
    /// sample.write_hepmc(folder.join("jets.hepmc.gz"))?;
    /// assert_eq!(std::fs::read_to_string(folder.join("jets.lhe"))?.matches("<event>").count(), 100);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the path is that of a folder or a device, or the file cannot be written.
    pub fn write_lhe(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write(Format::Lhe, path.as_ref())
    }

    /// Writes a `HepMC3` file as `mops run --write hepmc` does. Its last event has the sample's cross section. Otherwise
    /// this is like [`write_lhe`](Self::write_lhe), which has an example.
    ///
    /// # Errors
    /// If the path is that of a folder or a device, or the file cannot be written.
    pub fn write_hepmc(&self, path: impl AsRef<Path>) -> Result<()> {
        self.write(Format::Hepmc, path.as_ref())
    }

    fn write(&self, format: Format, path: &Path) -> Result<()> {
        if path.file_name().is_none() || path.metadata().is_ok_and(|found| !found.is_file()) {
            return Err(Error::BadInput(format!("`{}` is not the path of an ordinary file", path.display())));
        }
        let cannot_write = || Error::system(format!("write {}", path.display()));
        let compressed = Partial::beside(path, "packed");
        let file = File::create(&compressed.0).map_err(cannot_write())?;
        self.write_compressed(format, file, path)?;
        let whole = if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")) {
            compressed
        } else {
            let text = Partial::beside(path, "text");
            decompress(&compressed.0, &text.0, &*self.generator.workers).map_err(cannot_write())?;
            text
        };
        fs::rename(&whole.0, path).map_err(cannot_write())
    }

    /// Each thread makes, formats and compresses its own batches. `path` is the name of the file in errors.
    fn write_compressed(&self, format: Format, file: File, path: &Path) -> Result<()> {
        let run_info = self.run_info();
        let alpha = self.generator.settings.physics.model.inverse_alpha.recip();
        let batch = |positions| {
            let mut tally = Tally::default();
            let mut text = Batch::new(format);
            self.generate(positions, &mut |event| {
                tally.add(event);
                text.add(&run_info, &Record::of(event, alpha, run_info.is_showered));
            });
            (tally, text.pack())
        };
        let mut file = EventFile::start(file, path.to_owned(), format, &run_info)?;
        let mut total = Tally::default();
        for (tally, packed) in self.generator.in_batches(self.len, batch) {
            total += tally;
            file.append(packed.map_err(Error::system("pack events"))?)?;
        }
        if let Choice::Consecutive { tally, .. } = &self.choice {
            tally.get_or_init(|| total);
        }
        file.finish(&RunInfo { sigma: self.cross_section(), ..run_info.clone() })
    }

    /// What a file says of the sample, with the best cross section that is known before its events are made.
    fn run_info(&self) -> RunInfo {
        let mut run_info = RunInfo { sigma: self.generator.cross_section(), ..run_info::of(&self.generator.settings) };
        if let Choice::Filtered(selection) = &self.choice {
            run_info.sigma = self.cross_section();
            let share = format!("{} of {}", selection.passed(), selection.tried);
            _ = writeln!(
                run_info.card,
                "\n# A program's filter has kept {share} events. Their weights include that factor."
            );
        }
        run_info
    }
}

/// The path of a file that is not whole yet. Whatever is left there in the end is removed.
struct Partial(PathBuf);

impl Partial {
    fn beside(path: &Path, stage: &str) -> Self {
        Self(path.with_file_name(format!(".{}.{stage}.partial", path.file_name().unwrap_or_default().display())))
    }
}

impl Drop for Partial {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.0);
    }
}

/// A large file takes long, so this goes in pieces, after each of which the workers may stop it.
fn decompress(from: &Path, to: &Path, workers: &dyn Workers) -> io::Result<()> {
    let mut text = File::create(to)?;
    let mut packed = MultiGzDecoder::new(File::open(from)?);
    while io::copy(&mut packed.by_ref().take(1 << 24), &mut text)? > 0 {
        workers.finished(0);
    }
    text.sync_data()
}
