//! Whether event files add or average.
//!
//! Samples of one process each estimate its cross section, so they are averaged. Different processes add. No format
//! says reliably which process a file holds, so that is read off the particles of its events.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use mops_core::Estimate;

use crate::analysis::{Collision, FinalParticle};
use crate::warning::CountedWarning;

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

/// The least probabilities with which two samples may differ by chance. A process has few lists of leptons, and many
/// reactions.
const CHANCE_OF_LEPTONS: f64 = 1e-2;
const CHANCE_OF_REACTIONS: f64 = 1e-3;

/// A sample with fewer events than this may differ by chance in any case: among many such, some have only rare lists.
const FEWEST_EVENTS: u64 = 4;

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

    /// The probability that so many more events all have lists not seen yet. For one event that is about the share of
    /// the lists seen once (I. J. Good, Biometrika 40 (1953) 237).
    fn chance_of_only_new(&self, events: u64) -> f64 {
        let seen_once = self.counts.values().filter(|&&count| count == 1).count();
        ((seen_once + 1) as f64 / (self.events + 1) as f64).powf(events as f64)
    }
}

/// What the particles of two samples say of their processes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ProcessMatch {
    Same,
    Different,
    /// The samples differ, but in so few events that this may be chance. They are added, with a warning.
    ProbablyDifferent,
}

/// The particles in the events of a sample.
#[derive(Clone, Default)]
pub(crate) struct ParticleContent {
    /// The prompt leptons and heavy particles, which neither a shower nor hadronisation changes.
    leptons_and_heavy: Frequencies,
    /// The incoming partons with the hard process, where the file marks that, or else with all that goes out but
    /// hadrons.
    reactions: Frequencies,
    /// Whether events have had incoming partons, and a marked hard process. Programs differ in that.
    marks: [bool; 2],
}

impl ParticleContent {
    pub fn add(&mut self, collision: &Collision) {
        let Collision { particles, incoming, hard_process, decayed_taus, .. } = collision;
        let is_elementary = |particle: &&FinalParticle| {
            let id = particle.id.unsigned_abs();
            particle.is_prompt && (id < 81 || (1_000_000..9_000_000).contains(&id))
        };
        let elementary = || particles.iter().filter(is_elementary);
        let leptons_and_heavy = elementary().filter(|p| !p.is_parton() && p.id != 22).map(|particle| particle.id);
        self.leptons_and_heavy.count(hash(&sorted(leptons_and_heavy.chain(decayed_taus.iter().copied()))), 1);
        let outgoing = if hard_process.is_empty() {
            sorted(elementary().map(|particle| particle.id))
        } else {
            sorted(hard_process.iter().copied())
        };
        self.reactions.count(hash(&[sorted(incoming.iter().map(|particle| particle.id)), outgoing]), 1);
        self.marks = [self.marks[0] || !incoming.is_empty(), self.marks[1] || !hard_process.is_empty()];
    }

    pub fn include(&mut self, other: &Self) {
        self.leptons_and_heavy.include(&other.leptons_and_heavy);
        self.reactions.include(&other.reactions);
    }

    /// Whether the two samples have the same leptons and heavy particles, in more events than a shower would give them.
    pub fn shares_leptons_and_heavy(&self, other: &Self) -> bool {
        self.leptons_and_heavy.overlap(&other.leptons_and_heavy) >= LARGEST_OVERLAP
    }

    /// Two samples are of different processes if their leptons and heavy particles differ, as Z → e e and Z → μ μ do,
    /// or if they have no reaction in common, as Z + 1 and Z + 2 partons. In small samples whose cross sections agree,
    /// either may be chance.
    pub fn compare(&self, other: &Self, cross_sections_agree: bool) -> ProcessMatch {
        let mut both = [self, other];
        both.sort_by_key(|content| content.leptons_and_heavy.events);
        let [smaller, larger] = both;
        let may_be_chance = |known: &Frequencies, least: f64| {
            let events = smaller.leptons_and_heavy.events;
            cross_sections_agree && (events < FEWEST_EVENTS || known.chance_of_only_new(events) > least)
        };
        if !smaller.shares_leptons_and_heavy(larger) {
            let each_has_one_list = both.iter().all(|content| content.leptons_and_heavy.counts.len() == 1);
            return match (may_be_chance(&larger.leptons_and_heavy, CHANCE_OF_LEPTONS), each_has_one_list) {
                (false, _) => ProcessMatch::Different,
                (true, true) => ProcessMatch::ProbablyDifferent,
                (true, false) => ProcessMatch::Same,
            };
        }
        let are_comparable = self.marks == other.marks && both.iter().all(|content| !content.reactions.is_incomplete);
        let share_none = are_comparable && smaller.reactions.overlap(&larger.reactions) == 0.0;
        if share_none && !may_be_chance(&larger.reactions, CHANCE_OF_REACTIONS) {
            ProcessMatch::Different
        } else {
            ProcessMatch::Same
        }
    }
}

/// The warning for [`ProcessMatch::ProbablyDifferent`].
pub(crate) fn too_few_events(path: &Path, other: &Path) -> CountedWarning {
    let why = format!(
        "{} and {} were added since their particles differ, but in so few events that may be chance; `--combine` decides",
        path.display(),
        other.display()
    );
    CountedWarning::once("too_few_to_tell", why)
}

fn sorted(ids: impl Iterator<Item = i32>) -> Vec<i32> {
    let mut ids: Vec<_> = ids.collect();
    ids.sort_unstable();
    ids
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
