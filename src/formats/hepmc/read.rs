//! Streams the final states of a `HepMC` file. A file that was joined from several has a listing of events for each.

use std::path::Path;

use super::event::{Block, Dialect};
use super::weights::{self, Names};
use crate::analysis::Collision;
use crate::error::{Error, Parsed, Result};
use crate::formats::events::{RunInfo, cut_off};
use crate::formats::lhapdf::ErrorSet;
use crate::formats::limits::SizeLimit;
use crate::formats::lines::Lines;
use crate::formats::shortened;
use crate::warning::CountedWarning;

pub(crate) struct Reader {
    lines: Lines,
    /// What the current listing says of its events: the beams of the first, and the cross section of the last.
    pub run_info: RunInfo,
    dialect: Dialect,
    /// The line `W` before the first event, and the names once that event is read.
    listed_names: Option<String>,
    names: Option<Names>,
    /// The whole events of the file so far, and before this listing.
    count: u64,
    earlier: u64,
    /// Whether the listing's closing line has come. One that ends without it is cut off.
    is_complete: bool,
}

fn is_opening(line: &str) -> bool {
    line.starts_with("HepMC::") && (line.ends_with("START_EVENT_LISTING") || line.starts_with("HepMC::Version"))
}

fn is_closing(line: &str) -> bool {
    line.starts_with("HepMC::") && line.contains("END_EVENT_LISTING")
}

impl Reader {
    pub fn new(lines: Lines) -> Result<Self> {
        let run_info = RunInfo::default();
        let dialect = Dialect::Asciiv3;
        let mut reader = Self {
            lines,
            run_info,
            dialect,
            listed_names: None,
            names: None,
            count: 0,
            earlier: 0,
            is_complete: false,
        };
        if reader.next_listing()? {
            Ok(reader)
        } else {
            Err(Error::BadInput("it has no line `HepMC::…-START_EVENT_LISTING`".to_owned()))
        }
    }

    /// Reads up to the first event of the next listing, and says whether there is such a listing.
    pub fn next_listing(&mut self) -> Result<bool> {
        let mut limit = SizeLimit::default();
        let mut is_open = false;
        while limit.advance(&mut self.lines)? {
            let line = self.lines.current();
            if let Some(name) = line.strip_prefix("HepMC::").and_then(|rest| rest.strip_suffix("-START_EVENT_LISTING"))
            {
                self.dialect = match name {
                    "Asciiv3" => Dialect::Asciiv3,
                    "IO_GenEvent" => Dialect::IoGenEvent,
                    _ => {
                        let why =
                            format!("the format is `{}`, and mops reads `Asciiv3` and `IO_GenEvent`", shortened(name));
                        return Err(self.lines.error(why));
                    }
                };
                self.run_info = RunInfo { unit: "pb".to_owned(), ..RunInfo::default() };
                self.listed_names = None;
                self.names = None;
                self.earlier = self.count;
                self.is_complete = false;
                is_open = true;
            } else if line.starts_with("E ") && !is_open {
                return Err(self.lines.error("an event stands outside the lines that open and close a listing"));
            } else if is_open && (line.starts_with("E ") || is_closing(line)) {
                self.lines.put_back();
                break;
            } else if let Some(names) = line.strip_prefix("W ") {
                self.listed_names = Some(names.to_owned());
            } else if let Some(unit) = line.strip_prefix("A mops_unit ") {
                unit.clone_into(&mut self.run_info.unit);
            } else if let Some(set) = line.strip_prefix("A mops_error_set ") {
                self.run_info.error_set = ErrorSet::from_json(&weights::unescape(set));
            } else if let Some(card) = line.strip_prefix("A mops_card ") {
                self.run_info.card = weights::unescape(card);
                self.run_info.take_cuts_from_card();
            }
        }
        Ok(is_open)
    }

    /// The next whole event of this listing, with its weights, the nominal one first.
    pub fn next(&mut self) -> Result<Option<(Collision, Vec<f64>)>> {
        if self.is_complete || !self.lines.advance()? {
            return Ok(None);
        } else if !self.lines.current().starts_with("E ") {
            self.is_complete = is_closing(self.lines.current());
            self.lines.put_back();
            return Ok(None);
        }
        let place = format!("event {}", self.count + 1);
        let first_line = self.lines.number;
        let Some(block) = self.read_block().map_err(|error| error.at(&place))? else { return Ok(None) };
        self.event(block).map(Some).map_err(|why| Error::BadInput(format!("{place}: line {first_line}: {why}")))
    }

    /// The event that the current line starts, unless the listing is cut off in it. A fault on its last line is the
    /// cut.
    fn read_block(&mut self) -> Result<Option<Block>> {
        let mut block = Block::new(self.dialect);
        let mut limit = SizeLimit::default();
        loop {
            let taken = block.take(self.lines.current()).map_err(|why| self.lines.error(why));
            if !limit.advance(&mut self.lines)? {
                return Ok(None);
            }
            let line = self.lines.current();
            if is_opening(line) {
                self.lines.put_back();
                return Ok(None);
            }
            taken?;
            if line.starts_with("E ") || is_closing(line) {
                self.lines.put_back();
                return Ok(Some(block));
            }
        }
    }

    fn event(&mut self, mut block: Block) -> Parsed<(Collision, Vec<f64>)> {
        block.finish()?;
        let run_info = &mut self.run_info;
        let count = block.weights.len();
        let names = self.names.get_or_insert_with(|| {
            let listed = self.listed_names.as_ref().map(|list| weights::listed_names(list, count));
            let names = Names::new(listed.unwrap_or_else(|| block.weight_names.clone()), count);
            run_info.weight_names = names.ordered();
            for (known, beam) in run_info.beams.iter_mut().zip(block.graph.beams()) {
                *known = (beam.id, beam.momentum[0]);
            }
            names
        });
        names.order(&mut block.weights, &block.weight_names)?;
        if let Some(&sigma) = block.cross_sections.get(names.nominal()).or(block.cross_sections.first()) {
            run_info.sigma = sigma;
        }
        self.count += 1;
        // Only in a file by mops do the processes number the samples.
        let is_non_shower = !run_info.card.is_empty() && block.process.is_some_and(|process| process > 1);
        Ok((Collision { is_non_shower, ..block.graph.collision(run_info) }, block.weights))
    }

    /// What the listing lacked, once it is read.
    pub fn warnings(&self, path: &Path) -> Vec<CountedWarning> {
        let lacks = |name, what: &str| CountedWarning::once(name, format!("{} {what}", path.display()));
        let mut warnings = Vec::new();
        if !self.is_complete || self.lines.is_cut_off {
            warnings.push(cut_off(path, self.count - self.earlier));
        }
        let Some(names) = &self.names else { return warnings };
        if self.run_info.sigma.value <= 0.0 {
            warnings.push(lacks("no_cross_section", "states no cross section, so its mean weight stands for one"));
        }
        if self.run_info.beams[0].0 == 0 {
            warnings.push(lacks("no_beams", "shows no beams, so its jet resolutions are those for lepton beams"));
        }
        if let Some(name) = names.guessed() {
            let why =
                format!("names no weight as the nominal one, so its first, `{}`, stands for that", shortened(name));
            warnings.push(lacks("no_nominal_weight", &why));
        }
        warnings
    }
}
