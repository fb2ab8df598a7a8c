//! Streams the events of a Les Houches file.

use std::path::Path;

use super::Provenance;
use super::event::Block;
use super::header::Header;
use super::tag::Tag;
use super::weights::Names;
use crate::error::Result;
use crate::formats::events::{Record, RunInfo, cut_off};
use crate::formats::limits::{MOST_PARTICLES, SizeLimit};
use crate::formats::lines::Lines;
use crate::warning::CountedWarning;

pub(crate) struct Reader {
    lines: Lines,
    pub run_info: RunInfo,
    /// The weight strategy, `IDWTUP`.
    pub strategy: i32,
    /// What the file has shown so far of the calculation behind it.
    pub provenance: Provenance,
    /// The whole events so far.
    pub count: u64,
    names: Names,
    /// The first event is read with the header, since it may have weights that the header does not name.
    first: Option<Record>,
    /// Within an `<eventgroup>`, which is one event with its counter-events: whether that event has come.
    group: Option<bool>,
    /// Whether the closing tag has come. A file that ends without it is cut off.
    is_complete: bool,
}

impl Reader {
    pub fn open(path: &Path) -> Result<Self> {
        Self::new(Lines::open(path)?).map_err(|error| error.at(path.display()))
    }

    pub fn new(mut lines: Lines) -> Result<Self> {
        let Header { run_info, strategy, names, provenance } = Header::read(&mut lines)?;
        let mut reader = Self {
            lines,
            run_info,
            strategy,
            provenance,
            count: 0,
            names,
            first: None,
            group: None,
            is_complete: false,
        };
        reader.first = reader.read_event()?;
        reader.names.is_open = false;
        reader.run_info.weight_names.clone_from(&reader.names.all);
        Ok(reader)
    }

    /// The next events, at most so many, and fewer if they are huge.
    pub fn some(&mut self, most: u64) -> Result<Vec<Record>> {
        let mut records = Vec::new();
        let mut size = 0;
        while (records.len() as u64) < most
            && size < MOST_PARTICLES * 4
            && let Some(record) = self.next()?
        {
            size += record.entries.len() + record.weights.len() / 8;
            records.push(record);
        }
        Ok(records)
    }

    /// A warning, if the file has ended without its closing tag.
    pub fn cut_off(&self, path: &Path) -> Option<CountedWarning> {
        (!self.is_complete || self.lines.is_cut_off).then(|| cut_off(path, self.count))
    }

    /// A warning, if later events had weights that neither the header nor the first event has.
    pub fn unknown_weights(&self, path: &Path) -> Option<CountedWarning> {
        let why = format!(
            "{} has a weight with no name, or with one that neither its header nor its first event has; it was left out",
            path.display()
        );
        CountedWarning::times(self.names.unplaced, "unknown_weight", why)
    }

    /// The next whole event. A named weight that it lacks is not a number.
    pub fn next(&mut self) -> Result<Option<Record>> {
        let record = match self.first.take() {
            Some(first) => Some(first),
            None => self.read_event()?,
        };
        self.count += u64::from(record.is_some());
        Ok(record)
    }

    fn read_event(&mut self) -> Result<Option<Record>> {
        let mut limit = SizeLimit::default();
        let mut in_comment = false;
        while limit.advance(&mut self.lines)? {
            if in_comment || self.lines.current().starts_with("<!--") {
                in_comment = !self.lines.current().contains("-->");
                continue;
            }
            let Some(tag) = Tag::starting(self.lines.current()) else { continue };
            if self.is_complete && (tag.is("LesHouchesEvents") || tag.is("event")) {
                return Err(self.lines.error("more events follow the closing tag; give joined files one by one"));
            } else if tag.is("event") {
                let place = format!("event {}", self.count + 1);
                return self.read_block(&mut limit).map_err(|error| error.at(place));
            } else if tag.is("eventgroup") {
                self.group = Some(false);
                self.provenance.note("is an NLO file, with counter-events");
            } else if tag.is("/eventgroup") {
                self.group = None;
            }
            self.is_complete |= tag.is("/LesHouchesEvents");
        }
        Ok(None)
    }

    /// The event that the current line opens. A fault on the file's last line is where the file was cut off.
    fn read_block(&mut self, limit: &mut SizeLimit) -> Result<Option<Record>> {
        let Self { lines, provenance, names, count, group, .. } = self;
        let Some(tag) = Tag::starting(lines.current()) else { return Ok(None) };
        let mut state = Block::new(&tag, *count, provenance)
            .and_then(|mut block| block.take(tag.rest.trim()).map(|is_closed| (block, is_closed)));
        loop {
            match state {
                Ok((block, true)) => {
                    let mut record = block.finish(names, provenance).map_err(|why| lines.error(why))?;
                    if let Some(has_event) = group {
                        record.trials = Some(f64::from(!std::mem::replace(has_event, true)));
                    }
                    return Ok(Some(record));
                }
                Ok((mut block, false)) => {
                    if !limit.advance(lines)? {
                        return Ok(None);
                    }
                    state = block.take(lines.current()).map(|is_closed| (block, is_closed));
                }
                Err(why) => {
                    let fault = lines.error(why);
                    return if lines.advance()? { Err(fault) } else { Ok(None) };
                }
            }
        }
    }
}
