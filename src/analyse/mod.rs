//! Runs analyses on event files. Samples of one process are averaged, and the processes and their slices are added.

mod sample;
pub(crate) mod sums;

use std::path::{Path, PathBuf};

use mops_core::numeric::workers::Workers;

use self::sample::{Reader, Sample};
use self::sums::EventSums;
use crate::analysis::histogram_set::HistogramSet;
use crate::analysis::selection::{self, Analyses};
use crate::combination::{self, Combination, ProcessMatch};
use crate::error::{Error, Result};
use crate::formats::lines::Lines;
use crate::formats::summary::{InputFile, Summary};
use crate::slices;
use crate::warning::CountedWarning;

/// The most processes that can be added. Each has histograms of its own until the end.
const MOST_PROCESSES: usize = 1000;

/// Analyses the files and combines them. `combination` overrides what their contents say of how they combine.
pub(crate) fn analyse(
    paths: &[PathBuf],
    combination: Option<Combination>,
    chosen: &Analyses,
    workers: &dyn Workers,
) -> Result<(Summary, HistogramSet)> {
    let mut all = Processes { combination, ..Processes::default() };
    for (n, path) in paths.iter().enumerate() {
        if paths[..n].contains(path) {
            let why = format!("{} is given again, and its events count as new ones", path.display());
            all.warn(CountedWarning::once("repeated_file", why));
        }
        let lines = Lines::open(path)?;
        all.read(path, lines, chosen, workers).map_err(|error| error.at(path.display()))?;
    }
    all.added(chosen)
}

/// The samples that have been read so far, grouped by process.
#[derive(Default)]
struct Processes {
    combination: Option<Combination>,
    /// For each process, the path of its first sample and the average of all its samples.
    averages: Vec<(PathBuf, Sample)>,
    samples: usize,
    files: Vec<InputFile>,
    warnings: Vec<CountedWarning>,
}

impl Processes {
    /// Reads all samples of one file.
    fn read(&mut self, path: &Path, lines: Lines, chosen: &Analyses, workers: &dyn Workers) -> Result<()> {
        let mut reader = Reader::new(lines)?;
        let first_entry = self.files.len();
        loop {
            if let Some(sample) = Sample::read(&mut reader, chosen, workers)? {
                let events = sample.sums.events();
                let sigma_pb = sample.sigma().value;
                let process = Some(1 + self.take(path, sample)?);
                // The samples of a joined file stand in the summary once for each process.
                if let Some(known) = self.files[first_entry..].iter_mut().find(|file| file.process == process) {
                    known.events += events;
                    known.kept += events;
                    known.sigma_pb += (sigma_pb - known.sigma_pb) * events as f64 / known.events as f64;
                } else {
                    self.files.push(InputFile {
                        path: path.display().to_string(),
                        events,
                        kept: events,
                        sigma_pb,
                        process,
                    });
                }
            }
            reader.warnings(path).into_iter().for_each(|warning| self.warn(warning));
            if !reader.advance()? {
                break;
            }
        }
        if self.files.len() == first_entry {
            Err(Error::BadInput("it holds no whole event".to_owned()))
        } else {
            Ok(())
        }
    }

    /// A joined file may give the same cause very often, so from the hundredth warning on those of one name are only
    /// counted.
    fn warn(&mut self, warning: CountedWarning) {
        let is_full = self.warnings.len() >= 100;
        let is_same = |known: &&mut CountedWarning| {
            known.name == warning.name && (is_full || known.description == warning.description)
        };
        match self.warnings.iter_mut().rfind(is_same) {
            Some(known) => known.count += warning.count,
            None => self.warnings.push(warning),
        }
    }

    /// Averages a sample into its process, or starts a new one. Returns the index of that process.
    fn take(&mut self, path: &Path, sample: Sample) -> Result<usize> {
        self.check_like_first(path, &sample)?;
        self.samples += 1;
        let agrees = |known: &Sample| combination::agree(known.sigma(), sample.sigma());
        let are_other_slices = self.other_slices(path, &sample)?;
        let process_match = |((_, known), is_other_slice): (&(PathBuf, Sample), bool)| match self.combination {
            _ if is_other_slice => ProcessMatch::Different,
            Some(Combination::Average) => ProcessMatch::Same,
            Some(Combination::Add) => ProcessMatch::Different,
            None => known.content.compare(&sample.content, agrees(known)),
        };
        let matches: Vec<_> = self.averages.iter().zip(are_other_slices).map(process_match).collect();
        let first_that_is = |wanted| matches.iter().position(|&process_match| process_match == wanted);
        let Some(index) = first_that_is(ProcessMatch::Same) else {
            if let Some(other) = first_that_is(ProcessMatch::ProbablyDifferent) {
                self.warn(combination::too_few_events(path, &self.averages[other].0));
            }
            if self.averages.len() == MOST_PROCESSES {
                return Err(Error::BadInput(format!("at most {MOST_PROCESSES} processes can be added")));
            }
            self.averages.push((path.to_owned(), sample));
            return Ok(self.averages.len() - 1);
        };
        let (first, known) = &self.averages[index];
        if !agrees(known) {
            let why = format!(
                "{} has {:.4e} and {} has {:.4e}, and they were averaged; if they are slices or different processes, pass \
                 `--combine add`",
                path.display(),
                sample.sigma().value,
                first.display(),
                known.sigma().value
            );
            self.warn(CountedWarning::once("differing_cross_sections", why));
        }
        self.averages[index].1.average_with(&sample);
        Ok(index)
    }

    /// For each process so far: whether its card and that of a sample show, with cuts in either, that the two add. They are then
    /// different processes, or disjoint slices of one. Refuses slices that overlap, unless they are equal and can be averaged.
    fn other_slices(&mut self, path: &Path, sample: &Sample) -> Result<Vec<bool>> {
        let mut warnings = Vec::new();
        let is_other_slice = |(first, known): &(PathBuf, Sample)| {
            let (Some(own), Some(other)) = (&sample.slice, &known.slice) else { return Ok(false) };
            if !(own.cuts.any() || other.cuts.any()) {
                return Ok(false);
            } else if !sample.has_process_of(known) {
                return Ok(self.combination != Some(Combination::Average));
            }
            let is_same_region = own.cuts == other.cuts && !own.has_other_masses_than(other);
            let is_added = self.combination.map_or(!is_same_region, |asked| asked == Combination::Add);
            if is_added {
                slices::check_disjoint([(path, own), (first, other)])?;
            } else if !is_same_region {
                let why = format!("it has other `cuts` than {}, so they cannot be averaged", first.display());
                return Err(Error::BadInput(why));
            }
            let differences = own.differences(other).join(", and ");
            let why =
                || format!("{} was combined with {}, though there {differences}", path.display(), first.display());
            warnings.extend((!differences.is_empty()).then(|| CountedWarning::once("differing_settings", why())));
            Ok(is_added)
        };
        let answers = self.averages.iter().map(is_other_slice).collect();
        for warning in warnings {
            self.warn(warning);
        }
        answers
    }

    /// Refuses a sample with other beams or weight names than the first, and warns of another energy.
    fn check_like_first(&mut self, path: &Path, sample: &Sample) -> Result<()> {
        let Some((first_path, first)) = self.averages.first() else { return Ok(()) };
        let first_path = first_path.display();
        let [ours, theirs] = [&sample.run_info, &first.run_info];
        let sorted = |[(a, _), (b, _)]: [(i32, f64); 2]| [a.min(b), a.max(b)];
        if sorted(ours.beams) != sorted(theirs.beams) {
            return Err(Error::BadInput(format!("it has other beams than {first_path}")));
        } else if !first.sums.histograms.has_layout_of(&sample.sums.histograms) {
            return Err(Error::BadInput(format!("it has other weight names than {first_path}")));
        } else if (ours.sqrt_s() - theirs.sqrt_s()).abs() > 0.01 * theirs.sqrt_s() {
            let why =
                format!("{} has {:.1} GeV, and {first_path} has {:.1}", path.display(), ours.sqrt_s(), theirs.sqrt_s());
            self.warn(CountedWarning::once("differing_energies", why));
        }
        Ok(())
    }

    /// The summary and the histograms of the sum of all processes.
    fn added(mut self, chosen: &Analyses) -> Result<(Summary, HistogramSet)> {
        let (_, first) = self.averages.first().ok_or_else(|| Error::BadInput("name at least one file".to_owned()))?;
        let run_info = &first.run_info;
        let events: u64 = self.averages.iter().map(|(_, process)| process.sums.events()).sum();
        let mut total = EventSums::new(&selection::with_partons(chosen, run_info.is_hadronic()), run_info)?;
        let mut errors = vec![0.0_f64; run_info.weight_names.len()];
        for (_, Sample { sums, stated_error, .. }) in &self.averages {
            // The mean weight over all events is then the sum of the cross sections.
            total.add(sums, events as f64 / sums.events() as f64);
            errors.iter_mut().zip(sums.errors(*stated_error)).for_each(|(error, more)| *error = error.hypot(more));
        }
        if self.samples == 1 {
            self.files[0].process = None;
        }
        self.warnings.extend(selection::energy_warnings(chosen, run_info.sqrt_s()));
        let mut sliced: Vec<_> = self.averages.iter().map(|(_, sample)| sample).collect();
        sliced.retain(|sample| sample.slice.as_ref().is_some_and(|slice| slice.cuts.any()));
        while let Some(&first) = sliced.first() {
            let of_process = sliced.extract_if(.., |sample| sample.has_process_of(first));
            let of_process: Vec<_> = of_process.filter_map(|sample| sample.slice.as_ref()).collect();
            self.warnings.extend(slices::coverage_warning(&of_process));
        }
        let mut summary = total.summary(run_info, &errors, self.warnings);
        // A sum is no slice itself.
        summary.card_with_cuts = summary.card_with_cuts.filter(|_| self.averages.len() == 1);
        Ok((Summary { spec: "analysed from files".to_owned(), input: self.files, ..summary }, total.histograms))
    }
}
