//! Streams the final states of a `HepMC3` file.

use std::collections::HashMap;

use mops_core::Estimate;

use super::{BEAM, HARD_INCOMING};
use crate::analysis::{Collision, FinalParticle};
use crate::error::{Error, Parsed, Result};
use crate::formats::events::{Budget, DECAYED, Heading, MOST_PARTICLES, MOST_WEIGHTS, OUTGOING, cut_off};
use crate::formats::lines::Lines;
use crate::formats::summary::CountedWarning;
use crate::formats::{integer, number};

pub(crate) struct Reader {
    lines: Lines,
    /// Its beams and its cross section are those of the last event.
    pub heading: Heading,
    pub count: u64,
    /// Whether the closing line has come. A file that ends without it is cut off.
    is_complete: bool,
    /// Whether the current line starts an event.
    at_event: bool,
}

/// An event while it is read.
#[derive(Default)]
struct Graph {
    expected: usize,
    in_gev: f64,
    weights: Vec<f64>,
    process: i32,
    /// With its number, its mother particle or the negative number of its vertex, and its status.
    particles: Vec<(i64, i64, i32, FinalParticle)>,
    /// The vertex at which a particle ends, where the file lists it.
    ends: HashMap<i64, i64>,
}

impl Reader {
    pub fn new(lines: Lines) -> Result<Self> {
        let heading = Heading { unit: "pb".to_owned(), ..Heading::default() };
        let mut reader = Self { lines, heading, count: 0, is_complete: false, at_event: false };
        reader.read_to_event(|heading, line| {
            if line.starts_with("HepMC::IO_GenEvent") {
                return Err(
                    "this is HepMC 2, and only HepMC3 can be read; convert it, for example with pyhepmc".to_owned()
                );
            } else if let Some(names) = line.strip_prefix("W ") {
                heading.weight_names = names
                    .replace("\\|", " ")
                    .split_whitespace()
                    .take(MOST_WEIGHTS + 1)
                    .map(|name| name.replace("\\\\", "\\"))
                    .collect();
            } else if let Some(unit) = line.strip_prefix("A mops_unit ") {
                unit.clone_into(&mut heading.unit);
            } else if let Some(card) = line.strip_prefix("A mops_card ") {
                heading.card = card.replace("\\|", "\n");
            }
            if heading.weight_names.len() > MOST_WEIGHTS {
                Err(format!("a file may name at most {MOST_WEIGHTS} weights"))
            } else {
                Ok(())
            }
        })?;
        Ok(reader)
    }

    /// Shows `take` the lines up to the next event or the end. A fault on the last line of a cut-off file is the cut.
    fn read_to_event(&mut self, mut take: impl FnMut(&mut Heading, &str) -> Parsed<()>) -> Result<bool> {
        let (mut budget, mut fault) = (Budget::default(), None);
        self.at_event = false;
        while !self.at_event && budget.advance(&mut self.lines)? {
            let line = self.lines.current();
            if let Some(fault) = fault {
                return Err(fault);
            }
            self.at_event = line.starts_with("E ");
            self.is_complete = line.ends_with("END_EVENT_LISTING") || self.is_complete && !self.at_event;
            fault = take(&mut self.heading, line).err().map(|why| self.lines.error(why));
        }
        Ok(self.at_event || self.is_complete)
    }

    /// A warning, if the file has ended without its closing line.
    pub fn cut_off(&self, path: &std::path::Path) -> Option<CountedWarning> {
        (!self.is_complete || self.lines.is_cut_off).then(|| cut_off(path, self.count))
    }

    /// The next whole event with its weights.
    pub fn next(&mut self) -> Result<Option<(Collision, Vec<f64>)>> {
        if !self.at_event {
            return Ok(None);
        }
        let place = format!("event {}", self.count + 1);
        let expected = self.lines.current().split_whitespace().nth(3).and_then(|count| count.parse().ok());
        let (mut graph, first_line) =
            (Graph { expected: expected.unwrap_or(usize::MAX), in_gev: 1.0, ..Graph::default() }, self.lines.number);
        if !self.read_to_event(|heading, line| graph.take(heading, line)).map_err(|error| error.at(&place))? {
            return Ok(None);
        }
        let names = &mut self.heading.weight_names;
        graph.weights.extend(graph.weights.is_empty().then_some(1.0));
        if names.is_empty() {
            *names =
                (0..graph.weights.len()).map(|n| if n == 0 { "nominal".to_owned() } else { n.to_string() }).collect();
        }
        let why = if graph.particles.len() != graph.expected {
            format!("it has {} particles, which is not what its first line says", graph.particles.len())
        } else if graph.weights.len() != names.len() {
            format!("it has {} weights, and the file has {} names", graph.weights.len(), names.len())
        } else {
            self.count += 1;
            let beams = graph
                .particles
                .iter()
                .filter(|particle| particle.2 == BEAM)
                .map(|particle| (particle.3.id, particle.3.momentum[0]));
            self.heading.beams.iter_mut().zip(beams).for_each(|(known, beam)| *known = beam);
            return Ok(Some((graph.collision(), graph.weights)));
        };
        Err(Error::BadInput(format!("{place}: line {first_line}: {why}")))
    }
}

impl Graph {
    fn take(&mut self, heading: &mut Heading, line: &str) -> Parsed<()> {
        let mut words = line.split_whitespace();
        match words.next() {
            Some("P") => {
                let words: [_; 9] = std::array::from_fn(|_| words.next());
                let [Some(own), Some(mother), Some(id), Some(x), Some(y), Some(z), Some(energy), _, Some(status)] =
                    words
                else {
                    return Err("a particle needs nine numbers".to_owned());
                };
                let momentum = [number(energy)?, number(x)?, number(y)?, number(z)?].map(|p| p * self.in_gev);
                self.particles.push((
                    integer(own)?,
                    integer(mother)?,
                    integer(status)?,
                    FinalParticle::prompt(integer(id)?, momentum),
                ));
            }
            Some("V") => {
                let vertex = integer(words.next().unwrap_or_default())?;
                let list = line.split(['[', ']']).nth(1).ok_or("a vertex needs a list of particles in brackets")?;
                for particle in list.split(',').map(str::trim).filter(|word| !word.is_empty()) {
                    self.ends.insert(integer(particle)?, vertex);
                }
            }
            Some("W") => self.weights = words.take(MOST_WEIGHTS + 1).map(number).collect::<Parsed<_>>()?,
            Some("U") => {
                self.in_gev = if words.next().is_some_and(|unit| unit.eq_ignore_ascii_case("MEV")) { 1e-3 } else { 1.0 }
            }
            Some("A") => match (words.next(), words.next(), words.next(), words.next()) {
                (Some("0"), Some("GenCrossSection"), Some(value), Some(error)) => {
                    heading.sigma = Estimate { value: number(value)?, error: number(error)? }
                }
                (Some("0"), Some("signal_process_id"), Some(id), _) if !heading.card.is_empty() => {
                    self.process = integer(id)?;
                }
                _ => {}
            },
            _ => {}
        }
        let most = self.particles.len().max(self.ends.len());
        if most > MOST_PARTICLES {
            Err(format!("an event may have at most {MOST_PARTICLES} particles"))
        } else {
            Ok(())
        }
    }

    /// All that follows from a decayed hadron or τ is not prompt.
    fn collision(&self) -> Collision {
        let mut daughters = HashMap::<i64, Vec<usize>>::new();
        for (n, &(_, mother, ..)) in self.particles.iter().enumerate() {
            daughters.entry(mother).or_default().push(n);
        }
        let decays = |&(_, _, status, particle): &(i64, i64, i32, FinalParticle)| {
            let id = particle.id.unsigned_abs();
            // A diquark has a zero as its second last digit.
            status == DECAYED && (id == 15 || id > 100 && id / 10 % 10 != 0 && id < 1_000_000)
        };
        let mut pending: Vec<i64> =
            self.particles.iter().filter(|particle| decays(particle)).map(|particle| particle.0).collect();
        let mut is_prompt = vec![true; self.particles.len()];
        while let Some(mother) = pending.pop() {
            for n in [Some(&mother), self.ends.get(&mother)]
                .into_iter()
                .flatten()
                .filter_map(|key| daughters.remove(key))
                .flatten()
            {
                is_prompt[n] = false;
                pending.push(self.particles[n].0);
            }
        }
        let with = |wanted: i32| {
            let all = self.particles.iter().zip(&is_prompt).filter(move |(particle, _)| particle.2 == wanted);
            all.map(|(particle, &is_prompt)| FinalParticle { is_prompt, ..particle.3 })
        };
        Collision {
            particles: with(OUTGOING).collect(),
            incoming: with(HARD_INCOMING).collect(),
            first_scale: None,
            is_non_shower: self.process > 1,
        }
    }
}
