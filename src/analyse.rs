//! Runs analyses on event files.

use std::path::{Path, PathBuf};

use mops_core::tally::Moments;
use mops_core::workers::{self, Workers};

use crate::analysis::book::Book;
use crate::analysis::selection::{self, Analyses};
use crate::analysis::{Collision, Fills};
use crate::error::{Error, Result};
use crate::formats::events::{Heading, completed};
use crate::formats::lines::Lines;
use crate::formats::summary::{self, CountedWarning, InputFile, Summary, Weight};
use crate::formats::{hepmc, lhe};
use crate::quantity::Quantity;

/// The particles and weights that are held at a time.
const HELD: usize = 500_000;

pub(crate) enum Reader {
    Lhe(lhe::Reader, lhe::Normaliser),
    Hepmc(hepmc::Reader),
}

impl Reader {
    /// Of the format that the first line shows.
    pub fn new(mut lines: Lines) -> Result<Self> {
        while lines.number < 1000 && lines.advance()? {
            if !lines.current().is_empty() {
                lines.put_back();
                break;
            }
        }
        if lines.current().starts_with("HepMC::") {
            return hepmc::Reader::new(lines).map(Self::Hepmc);
        }
        lhe::Reader::new(lines)
            .map(|reader| (lhe::Normaliser::new(&reader), reader))
            .map(|(normaliser, reader)| Self::Lhe(reader, normaliser))
    }

    pub fn next(&mut self) -> Result<Option<(Collision, Vec<f64>)>> {
        match self {
            Self::Hepmc(reader) => reader.next(),
            Self::Lhe(reader, normaliser) => Ok(reader.next()?.map(|mut record| {
                normaliser.count(&mut record.weights);
                (record.collision(), record.weights)
            })),
        }
    }

    fn heading(&self) -> &Heading {
        match self {
            Self::Lhe(reader, _) => &reader.heading,
            Self::Hepmc(reader) => &reader.heading,
        }
    }

    /// The cross section once the file is read, and the warnings.
    fn conclude(&self, path: &Path, weights: Moments) -> Result<(f64, Vec<CountedWarning>)> {
        match self {
            Self::Lhe(reader, normaliser) => normaliser.check().map(|()| {
                (normaliser.sigma(), reader.cut_off(path).into_iter().chain(normaliser.doubt(path)).collect())
            }),
            Self::Hepmc(_) if !(weights.sum > 0.0 && weights.squares.is_finite()) => {
                Err(Error::BadInput("its weights do not add up to a positive number".to_owned()))
            }
            Self::Hepmc(reader) => {
                let stated = Some(reader.heading.sigma.value).filter(|&sigma| sigma > 0.0);
                let why = format!("{} states no cross section, so its mean weight stands for one", path.display());
                let unstated = stated.is_none().then(|| CountedWarning::once("no_cross_section", why));
                Ok((stated.unwrap_or(weights.mean().value), reader.cut_off(path).into_iter().chain(unstated).collect()))
            }
        }
    }
}

/// The sums over some events, each of which has all the named weights.
#[derive(Clone)]
pub(crate) struct Sums {
    pub book: Book,
    pub weights: Vec<Moments>,
    negative: u64,
    missing: u64,
}

impl Sums {
    pub fn new(analyses: &Analyses, heading: &Heading) -> Result<Self> {
        let weights = vec![Moments::default(); heading.weight_names.len()];
        Ok(Self { book: Book::new(analyses, heading.weight_names.clone())?, weights, negative: 0, missing: 0 })
    }

    pub fn fill(&mut self, analyses: &Analyses, collision: &Collision, weights: &[f64]) {
        self.missing += weights.iter().filter(|weight| weight.is_nan()).count() as u64;
        let weights = completed(weights);
        self.book.fill(analyses, collision, &weights, &mut Fills::default());
        self.weights.iter_mut().zip(&weights).for_each(|(sum, &weight)| sum.add(weight));
        self.negative += u64::from(weights[0] < 0.0);
    }

    /// Adds other events, with their weights multiplied by `factor`.
    pub fn add(&mut self, other: &Self, factor: f64) {
        self.book.add(&other.book, factor);
        for (sum, more) in self.weights.iter_mut().zip(&other.weights) {
            *sum += Moments { sum: factor * more.sum, squares: factor * factor * more.squares, ..*more };
        }
        (self.negative, self.missing) = (self.negative + other.negative, self.missing + other.missing);
    }

    /// With the mean weight as the cross section, whose error is `error`.
    pub fn summary(&self, heading: &Heading, error: f64, mut warnings: Vec<CountedWarning>) -> Summary {
        let (nominal, events) = (self.weights[0], self.weights[0].count);
        warnings.extend(self.book.warning());
        warnings.extend(CountedWarning::times(
            self.missing,
            "missing_weight",
            "an event lacked a named weight, and its nominal one stood in",
        ));
        let weight = |(name, sum): (&String, &Moments)| Weight {
            name: name.clone(),
            sigma_pb: sum.mean().value,
            sigma_error_pb: error.max(sum.mean().error),
        };
        let card: toml::Table = heading.card.parse().unwrap_or_default();
        let weights: Vec<_> = heading.weight_names.iter().zip(&self.weights).map(weight).collect();
        Summary {
            format: summary::FORMAT,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            process: card.get("process").and_then(toml::Value::as_str).unwrap_or("events").to_owned(),
            events,
            quantity: Quantity::in_unit(&heading.unit),
            sigma_pb: weights[0].sigma_pb,
            sigma_error_pb: weights[0].sigma_error_pb,
            weights,
            negative_weight_fraction: self.negative as f64 / events.max(1) as f64,
            effective_sample_fraction: nominal.effective_fraction(),
            warnings,
            ..Summary::default()
        }
    }
}

/// The files are samples of one process. Each is normalised to its own cross section, and counts by its events.
pub(crate) fn analyse(paths: &[PathBuf], chosen: &Analyses, workers: &dyn Workers) -> Result<(Summary, Book)> {
    let (mut all, mut files, mut warnings, mut variance) =
        (None::<(Heading, Sums)>, Vec::<InputFile>::new(), Vec::new(), 0.0);
    for path in paths {
        let lines = Lines::open(path)?;
        let (reader, sums) = read(lines, chosen, workers).map_err(|error| error.at(path.display()))?;
        let (sigma, notes) = reader.conclude(path, sums.weights[0]).map_err(|error| error.at(path.display()))?;
        let (heading, events) = (reader.heading(), sums.weights[0].count);
        let (first, total) = match &mut all {
            Some(known) => known,
            None => all.insert((heading.clone(), Sums::new(&selection::with_partons(chosen, heading), heading)?)),
        };
        if !total.book.is_like(&sums.book) || first.beams.map(|beam| beam.0) != heading.beams.map(|beam| beam.0) {
            return Err(Error::BadInput(format!(
                "{} has other beams or weight names than {}",
                path.display(),
                paths[0].display()
            )));
        } else if let Some(other) = files.first().filter(|other| {
            (other.sigma_pb / sigma - 1.0).abs()
                > 0.1 + 5.0 * sums.weights[0].mean().error / sums.weights[0].mean().value
        }) {
            let why = format!(
                "{} has {sigma:.4e} and {} has {:.4e}; files are averaged as samples of one process, not added",
                path.display(),
                other.path,
                other.sigma_pb
            );
            warnings.push(CountedWarning::once("differing_cross_sections", why));
        }
        total.add(&sums, sigma / sums.weights[0].mean().value);
        variance += (heading.sigma.error * events as f64).powi(2);
        warnings.extend(notes);
        files.push(InputFile { path: path.display().to_string(), events, kept: events, sigma_pb: sigma });
    }
    let (heading, total) = all.ok_or_else(|| Error::BadInput("name at least one file".to_owned()))?;
    warnings.extend(selection::misfits(chosen, &heading));
    let summary = total.summary(&heading, variance.sqrt() / total.weights[0].count as f64, warnings);
    Ok((Summary { spec: "analysed from files".to_owned(), input: files, ..summary }, total.book))
}

fn read(lines: Lines, chosen: &Analyses, workers: &dyn Workers) -> Result<(Reader, Sums)> {
    let mut reader = Reader::new(lines)?;
    // A HepMC file shows its beams only in an event.
    let mut events = vec![reader.next()?.ok_or_else(|| Error::BadInput("it holds no whole event".to_owned()))?];
    let analyses = selection::with_partons(chosen, reader.heading());
    let empty = Sums::new(&analyses, reader.heading())?;
    let mut sums = empty.clone();
    while !events.is_empty() {
        let mut size = 0;
        while size < HELD
            && let Some(event) = reader.next()?
        {
            size += 20 + event.0.particles.len() + event.0.incoming.len() + 10 * event.1.len();
            events.push(event);
        }
        let batch = |events: &[(Collision, Vec<f64>)]| {
            let mut sums = empty.clone();
            for (collision, weights) in events {
                sums.fill(&analyses, collision, weights);
            }
            sums
        };
        for more in workers::over(workers, &events, batch) {
            sums.add(&more, 1.0);
        }
        events = reader.next()?.into_iter().collect();
    }
    Ok((reader, sums))
}
