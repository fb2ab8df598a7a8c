//! One `<event>` block, line by line.

use mops_core::HardParton;

use super::Provenance;
use super::tag::Tag;
use super::weights::Names;
use crate::error::Parsed;
use crate::formats::events::{Entry, Record};
use crate::formats::limits::MOST_PARTICLES;
use crate::formats::{integer, number};

/// An event that is being read.
pub(super) struct Block {
    record: Record,
    /// `NUP` and `XWGTUP`, once the first line has come.
    first_line: Option<(usize, f64)>,
    /// The lines after the particles that start with `#`, and the others.
    comments: String,
    text: String,
}

impl Block {
    /// Starts an event from its opening tag, and the number of events before it.
    pub fn new(tag: &Tag, count: u64, provenance: &mut Provenance) -> Parsed<Self> {
        let mut record = Record { number: count, ..Record::default() };
        // The first release wrote its own facts here.
        take_own_facts(&mut record, tag);
        let trials = tag.attribute("trials").or_else(|| tag.attribute("ntries"));
        record.trials = trials.map(|trials| number(&trials)).transpose()?;
        record.factorisation_scale = attribute(tag, "muf2").map(f64::sqrt);
        if attribute(tag, "npNLO").is_some_and(|partons| partons >= 0.0) {
            provenance.note("is an NLO file, from MadGraph5_aMC@NLO");
        }
        Ok(Self { record, first_line: None, comments: String::new(), text: String::new() })
    }

    /// Takes in one line, and says whether it closes the event.
    pub fn take(&mut self, line: &str) -> Parsed<bool> {
        if line.starts_with('#') {
            self.comments.extend([line, "\n"]);
            return Ok(line.ends_with("</event>"));
        }
        let (numbers, tags) = line.split_at(line.find('<').unwrap_or(line.len()));
        let words = numbers.split_whitespace().take(14).collect::<Vec<_>>();
        let record = &mut self.record;
        match self.first_line {
            _ if words.is_empty() => {}
            None => {
                let [count, _, weight, scale, alpha, alphas, ..] = words[..] else {
                    return Err("its first line needs six numbers".to_owned());
                };
                let count = Some(integer(count)?).filter(|&count| count <= MOST_PARTICLES);
                let count = count.ok_or_else(|| format!("an event may have at most {MOST_PARTICLES} particles"))?;
                self.first_line = Some((count, number(weight)?));
                record.scale = number(scale)?;
                record.alpha = number(alpha)?;
                record.alphas = number(alphas)?;
            }
            Some((count, _)) if record.entries.len() < count => record.entries.push(entry(&words)?),
            Some(_) => self.text.push_str(numbers),
        }
        self.text.extend([tags, "\n"]);
        if Tag::all(tags).any(|tag| tag.is("event")) {
            return Err("the next event begins before it is closed".to_owned());
        }
        Ok(Tag::all(tags).any(|tag| tag.is("/event")))
    }

    /// The event, once it is closed.
    pub fn finish(self, names: &mut Names, provenance: &mut Provenance) -> Parsed<Record> {
        let Self { mut record, first_line, comments, text } = self;
        let found = record.entries.len();
        let Some((_, weight)) = first_line.filter(|&(count, _)| count == found) else {
            return Err(format!("it ends after {found} of its {} particles", first_line.unwrap_or_default().0));
        };
        record.weights = names.read(weight, &text, &comments)?;
        for comment in comments.lines() {
            match comment.split_whitespace().take(8).collect::<Vec<_>>()[..] {
                ["#pdf", ref numbers @ ..] => {
                    (record.pdf_partons, record.factorisation_scale) = pdf_info(numbers).unzip();
                }
                ["#rwgt", ..] => provenance.note("is an NLO file, from POWHEG"),
                ["#aMCatNLO", ..] => provenance.note("is an NLO file, from MadGraph5_aMC@NLO"),
                _ => {}
            }
        }
        for tag in Tag::all(&text) {
            if tag.is("scales") {
                record.factorisation_scale = attribute(&tag, "muf").or(record.factorisation_scale);
            } else if tag.is("mops") {
                take_own_facts(&mut record, &tag);
            }
        }
        if record.is_showered {
            provenance.note("has events that mops has showered");
        }
        Ok(record)
    }
}

fn attribute(tag: &Tag, key: &str) -> Option<f64> {
    number(&tag.attribute(key)?).ok()
}

/// What mops writes beyond the standard: the event's number, its sample and its hard scale.
fn take_own_facts(record: &mut Record, tag: &Tag) {
    record.number = tag.attribute("number").and_then(|number| number.parse().ok()).unwrap_or(record.number);
    if let Some(extra) = tag.attribute("extra").and_then(|extra| extra.parse::<u8>().ok()) {
        record.process = 1 + i32::from(extra);
    }
    if let Some(scale) = attribute(tag, "hard_scale") {
        record.scale = scale;
        record.is_showered = true;
    }
}

fn entry(words: &[&str]) -> Parsed<Entry> {
    let &[id, status, first, last, colour, anticolour, x, y, z, energy, mass, ref rest @ ..] = words else {
        return Err(format!("a particle needs 13 numbers, and this has {}", words.len()));
    };
    let (first, last) = (integer::<usize>(first)?, integer::<usize>(last)?);
    Ok(Entry {
        id: integer(id)?,
        status: integer(status)?,
        mothers: first.saturating_sub(1)..last.max(first),
        tags: [integer(colour)?, integer(anticolour)?],
        momentum: [number(energy)?, number(x)?, number(y)?, number(z)?],
        mass: number(mass)?,
        // The lifetime comes first, and 9 stands for an unknown spin.
        spin: rest.get(1).and_then(|spin| number(spin).ok()).filter(|spin| spin.abs() <= 1.0),
        position: [0.0; 4],
    })
}

/// The incoming partons and the factorisation scale, from the words `id id x x Q xf xf` of a line `#pdf`.
fn pdf_info(words: &[&str]) -> Option<([HardParton; 2], f64)> {
    let value = |n: usize| number(words.get(n)?).ok();
    let parton = |n: usize| Some(HardParton::new(words.get(n)?.parse().ok()?, value(2 + n)?, value(5 + n)?));
    Some(([parton(0)?, parton(1)?], value(4)?))
}
