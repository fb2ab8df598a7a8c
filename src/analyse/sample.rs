//! One sample of events, read and histogrammed: a Les Houches file, or one listing of a `HepMC` file.

use std::path::Path;

use mops_core::Estimate;
use mops_core::numeric::workers::{self, Workers};
use mops_core::run::tally::Moments;

use super::sums::EventSums;
use crate::analysis::Collision;
use crate::analysis::selection::{self, Analyses};
use crate::combination::ParticleContent;
use crate::error::{Error, Result};
use crate::formats::events::RunInfo;
use crate::formats::lines::Lines;
use crate::formats::slice::Slice;
use crate::formats::{hepmc, lhe};
use crate::warning::CountedWarning;

/// About how many particles and weights are held in memory at a time.
const HELD: usize = 500_000;

/// An event file in either format.
pub(super) enum Reader {
    Lhe(Box<lhe::Reader>, lhe::Normaliser),
    Hepmc(Box<hepmc::Reader>),
}

impl Reader {
    /// A reader for the format that the file shows first. Some programs print a banner before that.
    pub fn new(mut lines: Lines) -> Result<Self> {
        while lines.number < 1000 && lines.advance()? {
            if lines.current().starts_with("HepMC::") {
                lines.put_back();
                return Ok(Self::Hepmc(Box::new(hepmc::Reader::new(lines)?)));
            } else if lines.current().starts_with('<') {
                lines.put_back();
                let reader = lhe::Reader::new(lines)?;
                let normaliser = lhe::Normaliser::new(&reader);
                return Ok(Self::Lhe(Box::new(reader), normaliser));
            }
        }
        let why = "this is no Les Houches file and no HepMC text: it has neither `<LesHouchesEvents>` nor `HepMC::`";
        Err(Error::BadInput(why.to_owned()))
    }

    /// The next event of the sample with its weights, the nominal one first.
    fn next(&mut self) -> Result<Option<(Collision, Vec<f64>)>> {
        match self {
            Self::Hepmc(reader) => reader.next(),
            Self::Lhe(reader, normaliser) => Ok(reader.next()?.map(|mut record| {
                normaliser.count(&mut record);
                if record.is_showered {
                    lhe::showered::restore_massless(&mut record, &reader.run_info);
                }
                (record.collision(), record.weights)
            })),
        }
    }

    /// Once a sample is read: moves to the next one of a joined file, and says whether there is one.
    pub fn advance(&mut self) -> Result<bool> {
        match self {
            Self::Hepmc(reader) => reader.next_listing(),
            Self::Lhe(..) => Ok(false),
        }
    }

    fn run_info(&self) -> &RunInfo {
        match self {
            Self::Lhe(reader, _) => &reader.run_info,
            Self::Hepmc(reader) => &reader.run_info,
        }
    }

    /// What was amiss in the sample, once it has been read to its end.
    pub fn warnings(&self, path: &Path) -> Vec<CountedWarning> {
        match self {
            Self::Lhe(reader, normaliser) => {
                [reader.cut_off(path), reader.unknown_weights(path), normaliser.warning(path)]
                    .into_iter()
                    .flatten()
                    .collect()
            }
            Self::Hepmc(reader) => reader.warnings(path),
        }
    }

    /// The cross section, once a sample with these nominal weights is read.
    fn sigma(&self, weights: Moments) -> Result<Estimate> {
        match self {
            Self::Lhe(_, normaliser) => normaliser.check().map(|()| normaliser.sigma()),
            Self::Hepmc(_) if !(weights.sum > 0.0 && weights.squares.is_finite()) => {
                Err(Error::BadInput("its weights do not add up to a positive number".to_owned()))
            }
            Self::Hepmc(reader) => {
                Ok(Some(reader.run_info.sigma).filter(|sigma| sigma.value > 0.0).unwrap_or(weights.mean()))
            }
        }
    }
}

/// Events whose mean weight is their cross section.
pub(super) struct Sample {
    pub run_info: RunInfo,
    pub sums: EventSums,
    /// The error of the cross section, as the files state it.
    pub stated_error: f64,
    pub content: ParticleContent,
    /// What its card says of its cuts, if mops has made it.
    pub slice: Option<Slice>,
}

impl Sample {
    /// Reads and histograms the next sample; `None` if it has no whole event.
    pub fn read(reader: &mut Reader, chosen: &Analyses, workers: &dyn Workers) -> Result<Option<Self>> {
        // A HepMC file shows its beams only in an event.
        let Some(first) = reader.next()? else { return Ok(None) };
        let analyses = selection::with_partons(chosen, reader.run_info().is_hadronic());
        let empty = EventSums::new(&analyses, reader.run_info())?;
        let mut events = vec![first];
        let mut unscaled = empty.clone();
        let mut content = ParticleContent::default();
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
                unscaled.add(&more, 1.0);
            }
            for (collision, _) in &events {
                content.add(collision);
            }
            events = reader.next()?.into_iter().collect();
        }
        let sigma = reader.sigma(unscaled.weights[0])?;
        let mut sums = empty;
        sums.add(&unscaled, sigma.value / unscaled.weights[0].mean().value);
        let slice = Slice::of_card(&reader.run_info().card);
        Ok(Some(Self { run_info: reader.run_info().clone(), sums, stated_error: sigma.error, content, slice }))
    }

    /// The cross section in pb.
    pub fn sigma(&self) -> Estimate {
        Estimate { value: self.sums.weights[0].mean().value, error: self.sums.errors(self.stated_error)[0] }
    }

    /// Whether two samples of mops could hold the same events, if their cuts let them. One process has many spellings, so
    /// where the cards differ, the particles of the events and of the Borns decide.
    pub fn has_process_of(&self, other: &Self) -> bool {
        let (Some(ours), Some(theirs)) = (&self.slice, &other.slice) else { return false };
        ours.names_process_of(theirs)
            || self.content.shares_leptons_and_heavy(&other.content) && !ours.has_other_born_than(theirs)
    }

    /// Takes in another sample of its process. Each counts by its events.
    pub fn average_with(&mut self, other: &Self) {
        let [ours, theirs] = [&*self, other].map(|sample| sample.sums.events() as f64);
        self.stated_error = (ours * self.stated_error).hypot(theirs * other.stated_error) / (ours + theirs);
        self.sums.add(&other.sums, 1.0);
        self.content.include(&other.content);
    }
}
