//! The further weights of an event, in all the forms that programs write them.
//!
//! | form | writers |
//! |---|---|
//! | `<wgt id="x"> 1.5 </wgt>` in `<rwgt>` | `MadGraph`, POWHEG, mops |
//! | `<weights> 1.5 0.7 </weights>`, in the order of the header | POWHEG, `HepMC3` |
//! | `<weight name="x"> 1.5 </weight>` | version 2 of the format, Whizard |
//! | `#new weight,renfact,facfact,pdf1,pdf2 1.5 2 1 10800 10800 lha` | POWHEG, with no names in the header |

use std::collections::HashMap;

use super::tag::Tag;
use crate::error::Parsed;
use crate::formats::events::MOST_WEIGHTS;
use crate::formats::number;

/// What the weight in an event's first line is called.
const NOMINAL: &str = "nominal";

/// The names of a file's weights: those of its header, and any more that its first event has.
pub(super) struct Names {
    /// The nominal one first.
    pub all: Vec<String>,
    places: HashMap<String, usize>,
    /// The place of each weight that the header lists, in its order.
    listed: Vec<usize>,
    /// Whether a weight that is not known gets a place.
    pub is_open: bool,
    /// The weights that found no place.
    pub unplaced: u64,
}

impl Default for Names {
    fn default() -> Self {
        let (all, places) = (vec![NOMINAL.to_owned()], HashMap::from([(NOMINAL.to_owned(), 0)]));
        Self { all, places, listed: Vec::new(), is_open: true, unplaced: 0 }
    }
}

/// Whizard writes squared matrix elements as if they were weights.
fn is_matrix_element(tag: &Tag) -> bool {
    tag.attribute("name").is_some_and(|name| name.starts_with("sqme"))
}

impl Names {
    /// Takes up a tag of the header, if it names a weight.
    pub fn declare(&mut self, tag: &Tag) -> Parsed<()> {
        if (tag.is("weight") || tag.is("weightinfo"))
            && let Some(name) = tag.attribute("id").or_else(|| tag.attribute("name"))
        {
            let place = self.place(&name)?;
            self.listed.extend(place);
        }
        Ok(())
    }

    fn place(&mut self, name: &str) -> Parsed<Option<usize>> {
        if self.is_open && !self.places.contains_key(name) {
            if self.all.len() >= MOST_WEIGHTS {
                return Err(format!("a file may name at most {MOST_WEIGHTS} weights"));
            }
            self.places.insert(name.to_owned(), self.all.len());
            self.all.push(name.to_owned());
        }
        Ok(self.places.get(name).copied())
    }

    /// All weights of an event, from the text and the comments that follow its particles. One that it lacks is not a number.
    pub fn read(&mut self, nominal: f64, text: &str, comments: &str) -> Parsed<Vec<f64>> {
        let mut weights = Vec::new();
        let mut put = |names: &mut Self, place: Option<usize>, word: &str| {
            if let Some(place) = place {
                weights.resize(names.all.len(), f64::NAN);
                weights[place] = number(word)?;
            } else {
                names.unplaced += 1;
            }
            Parsed::Ok(())
        };
        let mut has_named = false;
        for tag in Tag::all(text).filter(|tag| tag.is("wgt") || tag.is("weight") && !is_matrix_element(tag)) {
            let name = tag.attribute("id").or_else(|| tag.attribute("name"));
            let place = name.map(|name| self.place(&name)).transpose()?.flatten();
            put(self, place, tag.content().split_whitespace().next().unwrap_or_default())?;
            has_named = true;
        }
        let lists = Tag::all(text).filter(|tag| tag.is("weights") && !is_matrix_element(tag));
        for (n, word) in lists.flat_map(|tag| tag.content().split_whitespace()).enumerate() {
            // An event with both forms has its weights twice.
            if !has_named {
                let place = match self.listed.get(n) {
                    Some(&place) => Some(place),
                    None => self.place(&format!("weight_{}", n + 1))?,
                };
                put(self, place, word)?;
            }
        }
        for comment in comments.lines().filter_map(|line| line.strip_prefix("#new weight")) {
            let words: Vec<_> = comment.split_whitespace().take(5).collect();
            let [_, weight, renormalisation, factorisation, pdf] = words[..] else {
                return Err("its line `#new weight` needs a weight, two scale factors and a PDF set".to_owned());
            };
            let place =
                self.place(&format!("MUR{}_MUF{}_PDF{pdf}", number(renormalisation)?, number(factorisation)?))?;
            put(self, place, weight)?;
        }
        weights.resize(self.all.len(), f64::NAN);
        weights[0] = nominal;
        Ok(weights)
    }
}
