//! Streams the events of a Les Houches file. It goes by lines, since the headers of real files are not valid XML.

use std::path::Path;

use mops_core::{Estimate, HardParton};

use super::tag::{Tag, unescape};
use crate::error::{Error, Parsed, Result};
use crate::formats::events::{Budget, Entry, Heading, MOST_PARTICLES, MOST_WEIGHTS, Record, cut_off};
use crate::formats::lines::Lines;
use crate::formats::summary::CountedWarning;
use crate::formats::{integer, number};

pub(crate) struct Reader {
    lines: Lines,
    pub heading: Heading,
    /// `IDWTUP`.
    pub strategy: i32,
    /// The whole events so far.
    pub count: u64,
    /// Whether the closing tag has come. A file that ends without it is cut off.
    is_complete: bool,
}

impl Reader {
    pub fn open(path: &Path) -> Result<Self> {
        Self::new(Lines::open(path)?).map_err(|error| error.at(path.display()))
    }

    pub fn new(lines: Lines) -> Result<Self> {
        let heading = Heading { weight_names: vec!["nominal".to_owned()], unit: "pb".to_owned(), ..Heading::default() };
        let mut reader = Self { lines, heading, strategy: 0, count: 0, is_complete: false };
        let first = reader.header()?;
        reader.init(&first)?;
        Ok(reader)
    }

    /// Reads up to `<init>`, and returns what follows it on its line.
    fn header(&mut self) -> Result<String> {
        let (Self { lines, heading, .. }, mut budget) = (self, Budget::default());
        let (mut is_open, mut in_header, mut in_comment, mut in_card) = (false, false, false, false);
        while budget.advance(lines)? {
            let line = lines.current();
            if in_comment || line.starts_with("<!--") {
                in_comment = !line.contains("-->");
                continue;
            } else if in_card && !line.starts_with("</mops") {
                heading.card.extend([unescape(line).as_str(), "\n"]);
            }
            for tag in Tag::all(line).take_while(|_| line.starts_with('<')) {
                is_open |= tag.is("LesHouchesEvents");
                in_header = tag.is("header") || in_header && !tag.is("/header");
                in_card = tag.is("mops");
                if in_card {
                    heading.unit = tag.attribute("unit").unwrap_or_default();
                } else if tag.is("init") && is_open && !in_header {
                    return Ok(tag.rest.to_owned());
                }
                heading.name_weight(&tag).map_err(|why| lines.error(why))?;
            }
        }
        let why = if is_open {
            "the file is cut off before its `<init>` block"
        } else {
            "this is no Les Houches file: it has no `<LesHouchesEvents>`"
        };
        Err(Error::BadInput(why.to_owned()))
    }

    fn init(&mut self, first: &str) -> Result<()> {
        let (mut words, mut budget, mut text) = (Vec::new(), Budget::default(), first.to_owned());
        // Some writers break the lines of this block elsewhere, so it is read by words.
        while !Tag::all(&text).any(|tag| tag.is("/init")) {
            if !text.starts_with(['<', '#']) && words.len() < MOST_PARTICLES {
                words.extend(text.split_whitespace().take(MOST_PARTICLES).map(str::to_owned));
            }
            Tag::all(&text).try_for_each(|tag| self.heading.name_weight(&tag)).map_err(|why| self.lines.error(why))?;
            if !budget.advance(&mut self.lines)? {
                return Err(Error::BadInput("the file is cut off within its `<init>` block".to_owned()));
            }
            self.lines.current().clone_into(&mut text);
        }
        let mut parse = || -> Parsed<()> {
            let [a, b, energy_a, energy_b, _, _, pdf, _, strategy, count, processes @ ..] = &words[..] else {
                return Err("it has fewer than ten numbers".to_owned());
            };
            self.heading.beams = [(integer(a)?, number(energy_a)?), (integer(b)?, number(energy_b)?)];
            (self.heading.pdf, self.strategy) = (integer(pdf)?, integer(strategy)?);
            let processes =
                processes.as_chunks::<4>().0.get(..integer(count)?).ok_or("it lacks some of its processes")?;
            for [sigma, error, ..] in processes {
                let sum = self.heading.sigma;
                self.heading.sigma =
                    Estimate { value: sum.value + number(sigma)?, error: sum.error.hypot(number(error)?) };
            }
            Ok(())
        };
        parse().map_err(|why| self.lines.error(format!("in the `<init>` block, {why}")))
    }

    /// The next events, at most so many, and fewer if they are huge.
    pub fn some(&mut self, most: u64) -> Result<Vec<Record>> {
        let (mut records, mut size) = (Vec::new(), 0);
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

    /// The next whole event. A named weight that it lacks is not a number.
    pub fn next(&mut self) -> Result<Option<Record>> {
        let mut budget = Budget::default();
        while budget.advance(&mut self.lines)? {
            let Some(tag) = Tag::starting(self.lines.current()) else { continue };
            if self.is_complete && (tag.is("LesHouchesEvents") || tag.is("event")) {
                return Err(self.lines.error("more events follow the closing tag; give joined files one by one"));
            } else if tag.is("event") {
                let mut block = Block::new(&tag, self.count, self.heading.weight_names.len());
                let first = block.take(tag.rest.trim(), &self.heading).map(drop);
                return self.finish(block, first, &mut budget);
            }
            self.is_complete |= tag.is("/LesHouchesEvents");
        }
        Ok(None)
    }

    /// A fault counts only in an event that is closed, since a cut can fall anywhere.
    fn finish(&mut self, mut block: Block, first: Parsed<()>, budget: &mut Budget) -> Result<Option<Record>> {
        let place = format!("event {}", self.count + 1);
        let mut fault = first.err().map(|why| self.lines.error(why));
        while budget.advance(&mut self.lines)? {
            if let Some(fault) = fault {
                return Err(fault.at(place));
            }
            match block.take(self.lines.current(), &self.heading) {
                Ok(true) => {
                    self.count += 1;
                    return Ok(Some(block.record));
                }
                Ok(false) => {}
                Err(why) => fault = Some(self.lines.error(why)),
            }
        }
        Ok(None)
    }
}

impl Heading {
    fn name_weight(&mut self, tag: &Tag) -> Parsed<()> {
        let name = if tag.is("weight") {
            tag.attribute("id")
        } else {
            tag.is("weightinfo").then(|| tag.attribute("name")).flatten()
        };
        self.weight_names.extend(name.filter(|name| !self.weight_names.contains(name)));
        if self.weight_names.len() > MOST_WEIGHTS {
            Err(format!("a file may name at most {MOST_WEIGHTS} weights"))
        } else {
            Ok(())
        }
    }
}

/// An event while it is read.
struct Block {
    record: Record,
    /// `NUP`, once the first line has come.
    particles: Option<usize>,
    /// The weight that is likely to come next.
    next_weight: usize,
}

impl Block {
    fn new(tag: &Tag, count: u64, weights: usize) -> Self {
        let number = tag.attribute("number").and_then(|number| number.parse().ok()).unwrap_or(count);
        let process =
            tag.attribute("extra").and_then(|extra| extra.parse::<u8>().ok()).map_or(0, |extra| 1 + i32::from(extra));
        Self {
            record: Record { number, process, weights: vec![f64::NAN; weights], ..Record::default() },
            particles: None,
            next_weight: 0,
        }
    }

    /// Says whether the line closes the event.
    fn take(&mut self, line: &str, heading: &Heading) -> Parsed<bool> {
        let words = || line.split('<').next().unwrap_or_default().split_whitespace().take(14).collect::<Vec<_>>();
        let record = &mut self.record;
        match self.particles {
            _ if line.starts_with("#pdf") => (record.densities, record.density_scale) = densities(&words()).unzip(),
            _ if line.is_empty() || line.starts_with('#') => return Ok(false),
            _ if line.starts_with('<') => {}
            None => {
                let [count, _, weight, scale, alpha, alphas, ..] = words()[..] else {
                    return Err("its first line needs six numbers".to_owned());
                };
                let count = Some(integer(count)?).filter(|&count| count <= MOST_PARTICLES);
                self.particles =
                    Some(count.ok_or_else(|| format!("an event may have at most {MOST_PARTICLES} particles"))?);
                (record.weights[0], record.scale, record.alpha, record.alphas) =
                    (number(weight)?, number(scale)?, number(alpha)?, number(alphas)?);
            }
            Some(count) if record.entries.len() < count => record.entries.push(entry(&words())?),
            Some(_) => {}
        }
        for tag in Tag::all(line) {
            if tag.is("/event") && self.particles == Some(self.record.entries.len()) {
                return Ok(true);
            } else if tag.is("/event") {
                return Err(format!(
                    "it ends after {} of its {} particles",
                    self.record.entries.len(),
                    self.particles.unwrap_or(0)
                ));
            } else if tag.is("event") {
                return Err("the next event begins before it is closed".to_owned());
            }
            self.annotate(&tag, &heading.weight_names)?;
        }
        Ok(false)
    }

    fn annotate(&mut self, tag: &Tag, names: &[String]) -> Parsed<()> {
        if tag.is("wgt") {
            let id = tag.attribute("id");
            let mut places = (self.next_weight..names.len()).chain(0..self.next_weight);
            if let Some(place) = places.find(|&place| place > 0 && Some(&names[place]) == id.as_ref()) {
                (self.record.weights[place], self.next_weight) = (number(tag.content())?, place + 1);
            }
        } else if tag.is("weights") && self.record.weights.get(1).is_some_and(|weight| weight.is_nan()) {
            for (weight, word) in self.record.weights[1..].iter_mut().zip(tag.content().split_whitespace()) {
                *weight = number(word)?;
            }
        } else if tag.is("scales") {
            self.record.density_scale =
                tag.attribute("muf").and_then(|scale| number(&scale).ok()).or(self.record.density_scale);
        }
        Ok(())
    }
}

fn entry(words: &[&str]) -> Parsed<Entry> {
    let &[id, status, first, last, colour, anticolour, x, y, z, energy, mass, ..] = words else {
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
    })
}

/// From a comment `#pdf id id x x Q xf xf`.
fn densities(words: &[&str]) -> Option<([HardParton; 2], f64)> {
    let parton = |n: usize| {
        Some(HardParton::new(
            words.get(1 + n)?.parse().ok()?,
            number(words.get(3 + n)?).ok()?,
            number(words.get(6 + n)?).ok()?,
        ))
    };
    Some(([parton(0)?, parton(1)?], number(words[5]).ok()?))
}
