//! What stands before the first event. It is read by lines, since the headers of real files are not valid XML.

use mops_core::Estimate;

use super::tag::{Tag, unescape};
use super::weights::Names;
use crate::error::{Error, Parsed, Result};
use crate::formats::events::RunInfo;
use crate::formats::lhapdf::ErrorSet;
use crate::formats::limits::{MOST_PARTICLES, SizeLimit};
use crate::formats::lines::Lines;
use crate::formats::{integer, number};

/// What a file shows of the calculation behind it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Provenance {
    /// The first sign that the events are not tree level, in words that follow the file's name.
    pub beyond_tree_level: Option<&'static str>,
    /// Whether the weights have the couplings or Sudakov factors of a merging scheme.
    pub is_merged: bool,
}

impl Provenance {
    pub(super) fn note(&mut self, sign: &'static str) {
        self.beyond_tree_level.get_or_insert(sign);
    }

    /// Looks at a line of the cards that programs copy into their headers.
    fn inspect(&mut self, line: &str) {
        let line = line.to_ascii_lowercase();
        let setting = line.split(['#', '!']).next().unwrap_or_default().trim();
        let words: Vec<_> = setting.split([' ', '\t', '=', ':']).filter(|word| !word.is_empty()).take(3).collect();
        if ["powheg-box", "powheg box", "powheg.input"].iter().any(|name| line.contains(name)) {
            self.note("is an NLO file, from POWHEG");
        } else if line.contains("run_card.dat amc@nlo") || line.starts_with("<montecarlomasses") {
            self.note("is an NLO file, from MadGraph5_aMC@NLO");
        }
        match words[..] {
            ["nlo_mode" | "nlo_qcd_mode", mode, ..] if !["none", "0"].contains(&mode) => {
                self.note("is an NLO file, from Sherpa");
            }
            ["ckkw", _, ..] | ["1" | "2", "ickkw", ..] => self.is_merged = true,
            _ => {}
        }
    }
}

#[derive(Default)]
pub(super) struct Header {
    /// What the header says of the run, but for the names of the weights.
    pub run_info: RunInfo,
    /// The weight strategy, `IDWTUP`.
    pub strategy: i32,
    pub names: Names,
    pub provenance: Provenance,
}

impl Header {
    /// Reads to the end of the `<init>` block.
    pub fn read(lines: &mut Lines) -> Result<Self> {
        let mut header = Self::default();
        "pb".clone_into(&mut header.run_info.unit);
        let first = header.up_to_init(lines)?;
        header.init(lines, first)?;
        header.run_info.take_cuts_from_card();
        Ok(header)
    }

    /// Reads up to the tag `<init>`, and returns what follows it on its line.
    fn up_to_init(&mut self, lines: &mut Lines) -> Result<String> {
        let mut limit = SizeLimit::default();
        let mut is_open = false;
        let mut in_header = false;
        let mut in_comment = false;
        let mut in_card = false;
        while limit.advance(lines)? {
            let line = lines.current();
            if in_card && !line.starts_with("</mops") {
                self.run_info.card.extend([unescape(line).as_str(), "\n"]);
            } else {
                self.provenance.inspect(line);
            }
            if in_comment || line.starts_with("<!--") {
                in_comment = !line.contains("-->");
                continue;
            }
            for tag in Tag::all(line).take_while(|_| line.starts_with('<')) {
                is_open |= tag.is("LesHouchesEvents");
                in_header = tag.is("header") || in_header && !tag.is("/header");
                in_card = tag.is("mops");
                if in_card {
                    self.run_info.unit = tag.attribute("unit").unwrap_or_default();
                    self.run_info.error_set = tag.attribute("error_set").and_then(|text| ErrorSet::from_json(&text));
                } else if tag.is("init") && is_open && !in_header {
                    return Ok(tag.rest.trim().to_owned());
                }
                self.names.declare(&tag).map_err(|why| lines.error(why))?;
            }
        }
        let why = if is_open {
            "the file is cut off before its `<init>` block"
        } else {
            "this is no Les Houches file: it has no `<LesHouchesEvents>`"
        };
        Err(Error::BadInput(why.to_owned()))
    }

    /// Reads the `<init>` block by words, since some writers break its lines elsewhere. `text` is its start.
    fn init(&mut self, lines: &mut Lines, mut text: String) -> Result<()> {
        let mut words = Vec::new();
        let mut limit = SizeLimit::default();
        loop {
            let numbers = text.split(['<', '#']).next().unwrap_or_default().split_whitespace();
            words.extend(numbers.take(MOST_PARTICLES - words.len()).map(str::to_owned));
            Tag::all(&text).try_for_each(|tag| self.names.declare(&tag)).map_err(|why| lines.error(why))?;
            if Tag::all(&text).any(|tag| tag.is("/init")) {
                return self.take_numbers(&words).map_err(|why| lines.error(format!("in the `<init>` block, {why}")));
            } else if !limit.advance(lines)? {
                return Err(Error::BadInput("the file is cut off within its `<init>` block".to_owned()));
            }
            lines.current().clone_into(&mut text);
            self.provenance.inspect(&text);
        }
    }

    fn take_numbers(&mut self, words: &[String]) -> Parsed<()> {
        let [a, b, energy_a, energy_b, _, _, pdf_a, pdf_b, strategy, count, processes @ ..] = words else {
            return Err("it has fewer than ten numbers".to_owned());
        };
        let run_info = &mut self.run_info;
        run_info.beams = [(integer(a)?, number(energy_a)?), (integer(b)?, number(energy_b)?)];
        // Two different sets have no one number.
        run_info.pdf = if integer::<i32>(pdf_a)? == integer::<i32>(pdf_b)? { integer(pdf_a)? } else { -1 };
        self.strategy = integer(strategy)?;
        let processes = processes.as_chunks::<4>().0.get(..integer(count)?).ok_or("it lacks some of its processes")?;
        for [sigma, error, ..] in processes {
            let sum = run_info.sigma;
            run_info.sigma = Estimate { value: sum.value + number(sigma)?, error: sum.error.hypot(number(error)?) };
        }
        Ok(())
    }
}
