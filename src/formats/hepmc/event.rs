//! One event, line by line. The first letter of a line says what it holds.
//!
//! | | `Asciiv3` | `IO_GenEvent` |
//! |---|---|---|
//! | `E` | number, vertices, particles | number, five facts, a vertex, vertices, two beams, random numbers, weights |
//! | `W` | weights | |
//! | `N` | | the names of the weights |
//! | `U` | units | units |
//! | `A` | an attribute, such as the cross section | |
//! | `C` | | the cross section |
//! | `V` | number, status, `[incoming particles]` | number, five facts, orphans, outgoing particles |
//! | `P` | number, origin, code, p, E, m, status | number, code, p, E, m, status, two angles, end vertex |
//!
//! In `IO_GenEvent` each vertex is followed by its orphans, which are the incoming particles that come from no vertex,
//! and then by its outgoing particles.

use mops_core::Estimate;

use super::graph::{Graph, Particle};
use super::weights;
use crate::error::Parsed;
use crate::formats::limits::{MOST_PARTICLES, MOST_WEIGHTS};
use crate::formats::{integer, number, shortened};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Asciiv3,
    IoGenEvent,
}

/// An event that is being read.
pub(super) struct Block {
    dialect: Dialect,
    pub graph: Graph,
    /// The particles and the vertices that the lines so far have announced, and the vertices that have come.
    expected_particles: usize,
    expected_vertices: usize,
    vertices: usize,
    /// In `IO_GenEvent`: the last vertex, and how many of its orphans are still to come.
    vertex: i64,
    orphans: usize,
    unit_in_gev: f64,
    pub weights: Vec<f64>,
    pub weight_names: Vec<String>,
    /// The cross sections: one for all weights, or one for each.
    pub cross_sections: Vec<Estimate>,
    pub process: Option<i32>,
}

impl Block {
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            graph: Graph::default(),
            expected_particles: 0,
            expected_vertices: 0,
            vertices: 0,
            vertex: 0,
            orphans: 0,
            unit_in_gev: 1.0,
            weights: Vec::new(),
            weight_names: Vec::new(),
            cross_sections: Vec::new(),
            process: None,
        }
    }

    /// Takes in one line of the event.
    pub fn take(&mut self, line: &str) -> Parsed<()> {
        // Enough for a cross section and its error for one weight too many.
        let words: Vec<_> = line.split_whitespace().take(2 * MOST_WEIGHTS + 20).collect();
        match (self.dialect, &words[..]) {
            (_, ["U", unit, ..]) => {
                self.unit_in_gev = match unit.to_ascii_uppercase().as_str() {
                    "GEV" => 1.0,
                    "MEV" => 1e-3,
                    _ => return Err(format!("the unit `{}` is neither GEV nor MEV", shortened(unit))),
                };
            }
            (_, ["N", ..]) => self.weight_names = weights::quoted_names(line),
            (Dialect::Asciiv3, words) => self.take_asciiv3(words, line)?,
            (Dialect::IoGenEvent, words) => self.take_io_gen_event(words)?,
        }
        if self.graph.particles.len().max(self.graph.ends.len()) > MOST_PARTICLES {
            Err(format!("an event may have at most {MOST_PARTICLES} particles"))
        } else if self.weights.len() > MOST_WEIGHTS {
            Err(format!("an event may have at most {MOST_WEIGHTS} weights"))
        } else {
            Ok(())
        }
    }

    fn take_asciiv3(&mut self, words: &[&str], line: &str) -> Parsed<()> {
        match *words {
            ["E", _, _, particles, ..] => self.expected_particles = integer(particles)?,
            ["E", ..] => {
                return Err("the line `E` needs the numbers of the event, its vertices and its particles".to_owned());
            }
            ["P", own, origin, id, x, y, z, energy, _, status, ..] => {
                self.add_particle([own, id, status], integer(origin)?, [energy, x, y, z])?;
            }
            ["P", ..] => return Err("a particle needs nine numbers".to_owned()),
            ["V", vertex, ..] => {
                let list = line.split(['[', ']']).nth(1).ok_or("a vertex needs a list of particles in brackets")?;
                for particle in list.split(',').map(str::trim).filter(|word| !word.is_empty()).take(MOST_PARTICLES + 1)
                {
                    self.graph.ends.insert(integer(particle)?, integer(vertex)?);
                }
            }
            ["W", ref weights @ ..] => self.weights = numbers(weights)?,
            // The counts of accepted and attempted events stand after the first pair.
            ["A", "0", "GenCrossSection", value, error, ref rest @ ..] => {
                let (later, _) = rest.get(2..).unwrap_or_default().as_chunks();
                self.cross_sections = [[value, error]].iter().chain(later).map(estimate).collect::<Parsed<_>>()?;
            }
            ["A", "0", "signal_process_id", id, ..] => self.process = id.parse().ok(),
            _ => {}
        }
        Ok(())
    }

    fn take_io_gen_event(&mut self, words: &[&str]) -> Parsed<()> {
        match *words {
            ["E", _, _, _, _, _, _, _, vertices, first_beam, second_beam, ref lists @ ..] => {
                self.expected_vertices = integer(vertices)?;
                self.graph.named_beams = [integer(first_beam)?, integer(second_beam)?];
                let (_random_numbers, rest) = counted(lists)?;
                self.weights = numbers(counted(rest)?.0)?;
            }
            ["E", ..] => return Err("the line `E` needs at least twelve numbers".to_owned()),
            ["V", vertex, _, _, _, _, _, orphans, outgoing, ..] => {
                self.vertex = integer(vertex)?;
                self.orphans = integer(orphans)?;
                self.vertices += 1;
                self.expected_particles =
                    self.expected_particles.saturating_add(self.orphans).saturating_add(integer(outgoing)?);
            }
            ["V", ..] => return Err("a vertex needs nine numbers".to_owned()),
            ["P", own, id, x, y, z, energy, _, status, _, _, end, ..] => {
                let origin = if self.orphans > 0 { 0 } else { self.vertex };
                self.orphans = self.orphans.saturating_sub(1);
                self.add_particle([own, id, status], origin, [energy, x, y, z])?;
                if let end @ ..0 = integer(end)? {
                    self.graph.ends.insert(integer(own)?, end);
                }
            }
            ["P", ..] => return Err("a particle needs twelve numbers".to_owned()),
            ["C", value, error, ..] => self.cross_sections = vec![estimate(&[value, error])?],
            _ => {}
        }
        Ok(())
    }

    fn add_particle(&mut self, [own, id, status]: [&str; 3], origin: i64, [energy, x, y, z]: [&str; 4]) -> Parsed<()> {
        let momentum = [number(energy)?, number(x)?, number(y)?, number(z)?];
        let particle = Particle { number: integer(own)?, origin, status: integer(status)?, id: integer(id)?, momentum };
        self.graph.particles.push(particle);
        Ok(())
    }

    /// Checks that the event is whole, and puts its momenta in GeV. One with no weight gets a weight of 1.
    pub fn finish(&mut self) -> Parsed<()> {
        let found = self.graph.particles.len();
        if self.vertices != self.expected_vertices {
            return Err(format!("it has {} vertices, and announces {}", self.vertices, self.expected_vertices));
        } else if found != self.expected_particles {
            return Err(format!("it has {found} particles, and announces {}", self.expected_particles));
        }
        for particle in &mut self.graph.particles {
            particle.momentum = particle.momentum.map(|component| component * self.unit_in_gev);
        }
        self.weights.extend(self.weights.is_empty().then_some(1.0));
        Ok(())
    }
}

fn numbers(words: &[&str]) -> Parsed<Vec<f64>> {
    words.iter().copied().map(number).collect()
}

/// A cross section with its error. After one event some programs give NaN as the error, which counts as not stated.
fn estimate([value, error]: &[&str; 2]) -> Parsed<Estimate> {
    let is_undefined = error.parse::<f64>().is_ok_and(f64::is_nan);
    Ok(Estimate { value: number(value)?, error: if is_undefined { 0.0 } else { number(error)?.max(0.0) } })
}

/// A list that begins with its length, and the words after it.
fn counted<'a>(words: &'a [&'a str]) -> Parsed<(&'a [&'a str], &'a [&'a str])> {
    let Some((length, rest)) = words.split_first() else { return Ok((&[], &[])) };
    let list = rest.split_at_checked(integer(length)?);
    list.ok_or_else(|| format!("the line `E` announces {length} numbers that it lacks, or more than {MOST_WEIGHTS}"))
}
