//! Whether event files add or average.
//!
//! Samples of one process each estimate its cross section, so they are averaged. Different processes add. No format says
//! reliably which process a file holds, so that is read off the particles of its events.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use mops_core::Estimate;

use crate::analysis::{Collision, FinalParticle};

/// What `--combine` asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Combination {
    /// The files are different processes, or slices of one
    Add,
    /// The files are samples of one process
    Average,
}

/// The most different lists of particles that are remembered of one sample.
const MOST_LISTS: usize = 10_000;

/// Samples of different processes have less than this share of their events in common. It is not 0, since a shower or a
/// hadron's decay sometimes adds leptons.
const LARGEST_OVERLAP: f64 = 0.05;

/// A smaller probability is not taken for chance.
const CHANCE: f64 = 1e-3;

/// How often each list of particles occurs, by its hash.
#[derive(Clone, Default)]
struct Frequencies {
    counts: HashMap<u64, u64>,
    events: u64,
    /// Whether some events had lists for which there was no room.
    is_incomplete: bool,
}

impl Frequencies {
    fn count(&mut self, hash: u64, times: u64) {
        if self.counts.len() < MOST_LISTS || self.counts.contains_key(&hash) {
            *self.counts.entry(hash).or_default() += times;
            self.events += times;
        } else {
            self.is_incomplete = true;
        }
    }

    fn include(&mut self, other: &Self) {
        self.is_incomplete |= other.is_incomplete;
        other.counts.iter().for_each(|(&hash, &times)| self.count(hash, times));
    }

    /// The share of the events that the two have in common: 1 for equal frequencies, and 0 for no common list.
    fn overlap(&self, other: &Self) -> f64 {
        let share = |of: &Self, hash| of.counts.get(hash).map_or(0.0, |&count| count as f64 / of.events as f64);
        self.counts.keys().map(|hash| share(self, hash).min(share(other, hash))).sum()
    }

    /// The probability that so many more events all have lists not seen yet. For one event that is about the share of the
    /// lists seen once (I. J. Good, Biometrika 40 (1953) 237).
    fn chance_of_only_new(&self, events: u64) -> f64 {
        let seen_once = self.counts.values().filter(|&&count| count == 1).count();
        ((seen_once + 1) as f64 / (self.events + 1) as f64).powf(events as f64)
    }
}

/// The particles in the events of a sample.
#[derive(Clone, Default)]
pub(crate) struct Content {
    /// The prompt leptons and heavy particles, which neither a shower nor hadronisation changes.
    leptons_and_heavy: Frequencies,
    /// All but hadrons and their decay products, with the incoming partons.
    reactions: Frequencies,
}

impl Content {
    pub fn add(&mut self, collision: &Collision) {
        let is_elementary = |particle: &FinalParticle| {
            let id = particle.id.unsigned_abs();
            particle.is_prompt && (id < 81 || (1_000_000..9_000_000).contains(&id))
        };
        let ids = |particles: &[FinalParticle], takes: &dyn Fn(&FinalParticle) -> bool| {
            let mut ids: Vec<i32> = particles.iter().filter(|particle| takes(particle)).map(|p| p.id).collect();
            ids.sort_unstable();
            ids
        };
        let hard = ids(&collision.particles, &|p| is_elementary(p) && !p.is_parton() && p.id != 22);
        self.leptons_and_heavy.count(hash(&hard), 1);
        self.reactions
            .count(hash(&[&collision.incoming, &collision.particles].map(|side| ids(side, &is_elementary))), 1);
    }

    pub fn include(&mut self, other: &Self) {
        self.leptons_and_heavy.include(&other.leptons_and_heavy);
        self.reactions.include(&other.reactions);
    }

    /// Two samples are of different processes if their leptons and heavy particles differ, as Z → e e and Z → μ μ do. They
    /// also are if they have no reaction in common, as Z + 1 and Z + 2 partons, unless they are so small that this may be
    /// chance and their cross sections agree.
    pub fn is_other_process(&self, other: &Self, cross_sections_agree: bool) -> bool {
        if self.leptons_and_heavy.overlap(&other.leptons_and_heavy) < LARGEST_OVERLAP {
            return true;
        }
        let mut both = [&self.reactions, &other.reactions];
        both.sort_by_key(|reactions| reactions.events);
        let [smaller, larger] = both;
        let share_none = smaller.overlap(larger) == 0.0 && !smaller.is_incomplete && !larger.is_incomplete;
        share_none && (larger.chance_of_only_new(smaller.events) < CHANCE || !cross_sections_agree)
    }
}

pub(crate) fn hash(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// Whether two estimates can be of one cross section: within five errors, and 3 % for errors that are understated.
pub(crate) fn agree(a: Estimate, b: Estimate) -> bool {
    (a.value - b.value).abs() <= 5.0 * a.error.hypot(b.error) + 0.03 * a.value.abs()
}
