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
use crate::formats::limits::MOST_WEIGHTS;
use crate::formats::number;

/// What the weight in an event's first line is called.
const NOMINAL: &str = "nominal";

/// The most weights of one event that may share a name.
const MOST_REPEATS: usize = 100;

/// The names of a file's weights: those of its header, and any more that its first event has.
pub(super) struct Names {
    /// The names, the nominal one first.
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
        let all = vec![NOMINAL.to_owned()];
        let places = HashMap::from([(NOMINAL.to_owned(), 0)]);
        Self { all, places, listed: Vec::new(), is_open: true, unplaced: 0 }
    }
}

/// Whether a tag holds a squared matrix element, which Whizard writes as if it were a weight.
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

    /// All weights of an event, from the text and the comments that follow its particles. One that it lacks is not a
    /// number.
    pub fn read(&mut self, nominal: f64, text: &str, comments: &str) -> Parsed<Vec<f64>> {
        let mut weights = vec![None; self.all.len()];
        weights[0] = Some(nominal);
        let mut named = 0;
        for tag in Tag::all(text).filter(|tag| tag.is("wgt") || tag.is("weight") && !is_matrix_element(tag)) {
            let value = value(tag.content().split_whitespace().next().unwrap_or_default())?;
            match tag.attribute("id").or_else(|| tag.attribute("name")) {
                // mops repeats the nominal weight there.
                Some(name) if name == NOMINAL && (value - nominal).abs() <= 1e-6 * nominal.abs() => {}
                Some(name) => self.put(&mut weights, &name, value)?,
                None => self.unplaced += 1,
            }
            named += 1;
        }
        let lists = Tag::all(text).filter(|tag| tag.is("weights") && !is_matrix_element(tag));
        let list = lists.flat_map(|tag| tag.content().split_whitespace()).take(MOST_WEIGHTS + 1).map(value);
        self.put_list(&mut weights, &list.collect::<Parsed<Vec<_>>>()?, named)?;
        for comment in comments.lines().filter_map(|line| line.strip_prefix("#new weight")) {
            let words: Vec<_> = comment.split_whitespace().take(5).collect();
            let [_, weight, renormalisation, factorisation, pdf] = words[..] else {
                return Err("its line `#new weight` needs a weight, two scale factors and a PDF set".to_owned());
            };
            let name = format!("MUR{}_MUF{}_PDF{pdf}", number(renormalisation)?, number(factorisation)?);
            self.put(&mut weights, &name, value(weight)?)?;
        }
        weights.resize(self.all.len(), None);
        Ok(weights.into_iter().map(|weight| weight.unwrap_or(f64::NAN)).collect())
    }

    /// Stores a named weight. A name that the event has used already gets a number: `x`, `x_2`, `x_3`.
    fn put(&mut self, weights: &mut Vec<Option<f64>>, name: &str, value: f64) -> Parsed<()> {
        for repeat in 1..=MOST_REPEATS {
            let place = if repeat == 1 { self.place(name)? } else { self.place(&format!("{name}_{repeat}"))? };
            weights.resize(self.all.len(), None);
            match place {
                Some(place) if weights[place].is_some() => {}
                Some(place) => {
                    weights[place] = Some(value);
                    return Ok(());
                }
                None => break,
            }
        }
        self.unplaced += 1;
        Ok(())
    }

    /// Stores the list of a `<weights>` tag. It has the header's weights that are not among the event's `named` ones,
    /// or else it repeats those.
    fn put_list(&mut self, weights: &mut Vec<Option<f64>>, list: &[f64], named: usize) -> Parsed<()> {
        let is_lacking = |place: &usize| weights[*place].is_none();
        let places: Vec<usize> = if list.len() == self.listed.len() {
            self.listed.clone()
        } else {
            self.listed.iter().copied().filter(is_lacking).take(list.len()).collect()
        };
        for (n, &value) in list.iter().enumerate() {
            match places.get(n) {
                Some(&place) => weights[place] = weights[place].or(Some(value)),
                None if named == 0 => self.put(weights, &format!("weight_{}", n + 1), value)?,
                None => self.unplaced += u64::from(list.len() != named),
            }
        }
        Ok(())
    }
}

/// Parses a further weight. One that its writer could not compute is not a number, and counts as lacking.
fn value(word: &str) -> Parsed<f64> {
    if word.parse::<f64>().is_ok_and(|value| !value.is_finite()) { Ok(f64::NAN) } else { number(word) }
}
