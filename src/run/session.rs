//! One sitting of a run: its events, in rounds, with a checkpoint between some of them.

use std::io;
use std::ops::Range;
use std::time::{Duration, Instant};

use mops_core::numeric::workers::{self, BATCH, Workers};
use mops_core::run::tally::Tally;

use super::state::State;
use super::stream::EventStream;
use crate::analysis::histogram_set::HistogramSet;
use crate::analysis::selection::Analyses;
use crate::analysis::{Collision, Fills};
use crate::clock::Clock;
use crate::error::{Error, Result};
use crate::event_file::{Batch, EventFile, Packed};
use crate::folder::{self, CHECKPOINT, Folder};
use crate::formats::events::Record;
use crate::signals;
use crate::threads::EVENTS;

/// A run from its start or its checkpoint, until it ends or is stopped.
pub(super) struct Session<'a> {
    pub state: State,
    pub files: Vec<EventFile>,
    pub stream: Box<dyn EventStream>,
    pub analyses: Analyses,
    /// The histograms with no events, which each batch starts from.
    pub empty: HistogramSet,
    /// The electromagnetic coupling, for the files.
    pub alpha: f64,
    pub folder: &'a Folder,
    pub clock: Clock,
}

impl Session<'_> {
    /// The numbers of the shard's events that are still to be made.
    fn remaining(&self) -> Range<u64> {
        let State { shards, identity, tally, .. } = &self.state;
        let edge = |index: u64| {
            u64::try_from(u128::from(identity.events) * u128::from(index) / u128::from(shards.of)).unwrap_or(u64::MAX)
        };
        edge(shards.indices[0]).saturating_add(tally.events())..edge(shards.indices[0] + 1)
    }

    /// Makes the remaining events, unless a signal comes. Sums do not depend on where rounds end, as batches never
    /// move.
    pub fn generate(&mut self, interval: Duration, workers: &dyn Workers) -> Result<()> {
        let earlier = self.state.cost;
        let mut saved = Instant::now();
        let mut size = BATCH * workers.threads() as u64;
        workers.started(EVENTS, self.remaining().end.saturating_sub(self.remaining().start));
        self.checkpoint()?;
        while let Range { start, end } = self.remaining()
            && start < end
        {
            let numbers = start..end.min(start - start % BATCH + size);
            let began = Instant::now();
            self.stream.load(numbers.clone())?;
            let results =
                workers::round(workers, numbers, |numbers| (!signals::stop_requested()).then(|| self.batch(numbers)));
            for (tally, histograms, packed) in results.into_iter().map_while(|result| result) {
                self.state.tally += tally;
                self.state.histograms.add(&histograms, 1.0);
                for (file, packed) in self.files.iter_mut().zip(packed) {
                    file.append(packed.map_err(Error::system("pack events"))?)?;
                }
            }
            if self.remaining().start == start && !signals::stop_requested() {
                return Err(Error::BadInput("an input file changed during the run".to_owned()));
            }
            self.state.cost = earlier + self.clock.cost()?;
            if signals::stop_requested() || saved.elapsed() >= interval {
                self.checkpoint()?;
                saved = Instant::now();
            }
            if signals::stop_requested() && !self.remaining().is_empty() {
                return Err(Error::Stopped { events: self.state.tally.events() });
            }
            // Threads wait for each other at the end of a round, so rounds are as long as checkpoints allow.
            let growth =
                u64::try_from(interval.as_micros() / (2 * began.elapsed().as_micros() + 1)).unwrap_or(u64::MAX);
            size = size.saturating_mul(growth.max(1)).min(workers::round_size(workers));
        }
        Ok(())
    }

    /// Makes some events, and returns their sums and their packed text in each format.
    fn batch(&self, numbers: Range<u64>) -> (Tally, HistogramSet, Vec<io::Result<Packed>>) {
        let mut tally = Tally::default();
        let mut histograms = self.empty.clone();
        let mut collision = Collision::default();
        let mut fills = Fills::default();
        let mut weights = Vec::new();
        let mut texts: Vec<_> = self.state.identity.write.iter().copied().map(Batch::new).collect();
        self.stream.generate(numbers, &mut |event| {
            tally.add(event);
            collision.set(event);
            weights.clear();
            weights.extend([&event.weight].into_iter().chain(&event.variations));
            histograms.fill(&self.analyses, &collision, &weights, &mut fills);
            if !texts.is_empty() {
                let record = Record::of(event, self.alpha, self.state.identity.tree.is_none());
                for text in &mut texts {
                    text.add(&self.state.run_info, &record);
                }
            }
        });
        (tally, histograms, texts.into_iter().map(Batch::pack).collect())
    }

    fn checkpoint(&mut self) -> Result<()> {
        self.files.iter().try_for_each(EventFile::sync)?;
        self.state.files = self.files.iter().map(|file| file.progress.clone()).collect();
        folder::replace(&self.folder.path.join(CHECKPOINT), self.state.json()?.as_bytes())
    }
}
