//! The keys of a set's `.info` file and of a member's header that matter here. The header overrides the file.

use super::error_set::ONE_SIGMA;
use super::{ErrorSet, Line, lines};
use crate::error::Parsed;
use crate::formats::{integer, number, shortened};

#[derive(Clone, Default)]
pub(crate) struct Info {
    /// `SetIndex`, the number of member 0 in LHAPDF's index, and `NumMembers`.
    pub index: Option<i32>,
    pub members: Option<u32>,
    /// `AlphaS_MZ`.
    pub alphas: Option<f64>,
    /// `ErrorType` and `ErrorConfLevel`.
    error_type: Option<String>,
    confidence_level: Option<f64>,
    pub(super) format: Option<String>,
    pub(super) particle: Option<i32>,
    pub(super) flavours: Option<Vec<i32>>,
    /// What `ForcePositive` raises a density to.
    pub(super) least: Option<f64>,
    /// In GeV: `QMax`, and for c and b the thresholds and the masses.
    pub(super) highest_scale: Option<f64>,
    pub(super) thresholds: [Option<f64>; 2],
    pub(super) masses: [Option<f64>; 2],
}

impl Info {
    /// The description of a set of which only the index and αs(mZ) are known.
    pub fn of(index: i32, alphas: f64) -> Self {
        Self { index: Some(index), alphas: Some(alphas), ..Self::default() }
    }

    /// Takes in the keys of this YAML text, up to a line `---` after them. They may have any letter case.
    pub fn with(mut self, text: &str) -> Parsed<Self> {
        let header: Vec<Line> =
            lines(text).skip_while(|line| line.0 == "---").take_while(|line| line.0 != "---").collect();
        for (n, &(line, place)) in header.iter().enumerate() {
            let Some((key, first)) = line.split_once(':') else { continue };
            // A list may go on over the next lines.
            let rest = header[n + 1..].iter().map(|line| line.0).take_while(|line| !line.contains(':'));
            let value = [first].into_iter().chain(rest).map(|part| part.split('#').next().unwrap_or_default());
            self.set(key.trim_end(), value).map_err(|why| format!("line {place}: `{}`: {why}", shortened(key)))?;
        }
        Ok(self)
    }

    /// The set with this description, name and number of members, as weights.
    pub fn error_set(self, set: String, members: u16) -> ErrorSet {
        let error_type = self.error_type.unwrap_or_else(|| "unknown".to_owned());
        ErrorSet {
            set,
            index: self.index,
            members,
            error_type,
            confidence_level: self.confidence_level.unwrap_or(ONE_SIGMA),
        }
    }

    /// Sets one key, whose value has one of the `parts` on each of its lines.
    fn set<'a>(&mut self, key: &str, parts: impl Iterator<Item = &'a str>) -> Parsed<()> {
        let words = parts.flat_map(|part| part.split([' ', '\t', ',', '[', ']', '"', '\'']));
        let mut words = words.filter(|word| !["", "-"].contains(word)).peekable();
        let Some(&word) = words.peek() else { return Ok(()) };
        let energy = || number(word).map(|energy| Some(energy).filter(|&energy| energy > 0.0));
        match key.to_ascii_lowercase().as_str() {
            // A set that is not in the index has any placeholder here.
            "setindex" => self.index = word.parse().ok().filter(|&index| index > 0),
            "nummembers" => self.members = word.parse().ok(),
            // Most runs need none of these three, so a placeholder counts as no value.
            "alphas_mz" => self.alphas = number(word).ok().filter(|alphas| (1e-6..=1.0).contains(alphas)),
            "errortype" => self.error_type = Some(word.to_ascii_lowercase()),
            "errorconflevel" => self.confidence_level = number(word).ok().filter(|level| (1.0..=99.99).contains(level)),
            "format" => self.format = Some(word.to_owned()),
            "particle" => self.particle = Some(integer(word)?),
            "flavors" => self.flavours = Some(words.map(integer).collect::<Parsed<_>>()?),
            "forcepositive" => {
                self.least = match word.to_ascii_lowercase().as_str() {
                    "0" | "false" => None,
                    "1" | "true" => Some(0.0),
                    "2" => Some(1e-10),
                    _ => return Err(format!("`{}` is not 0, 1 or 2", shortened(word))),
                };
            }
            "qmax" => self.highest_scale = energy()?,
            "thresholdcharm" => self.thresholds[0] = energy()?,
            "thresholdbottom" => self.thresholds[1] = energy()?,
            "mcharm" => self.masses[0] = energy()?,
            "mbottom" => self.masses[1] = energy()?,
            _ => {}
        }
        Ok(())
    }
}
