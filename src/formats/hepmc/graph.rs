//! The particles of an event, and which comes from which.

use std::collections::{HashMap, HashSet};

use super::{BEAM, HARD_INCOMING, HARD_OUTGOING, HARD_PROCESS, RESONANCE};
use crate::analysis::{Collision, FinalParticle, is_top};
use crate::formats::events::{DECAYED, Entry, OUTGOING, Record, RunInfo};

pub(super) struct Particle {
    pub number: i64,
    /// The number of the particle's mother, or the negative number of the vertex that it comes from, or 0.
    pub origin: i64,
    pub status: i32,
    pub id: i32,
    pub momentum: [f64; 4],
}

impl Particle {
    fn is_decayed_hadron_or_tau(&self) -> bool {
        let id = self.id.unsigned_abs();
        // A diquark has a zero as its second last digit.
        self.status == DECAYED && (id == 15 || id > 100 && !(id / 10).is_multiple_of(10) && id < 1_000_000)
    }
}

#[derive(Default)]
pub(super) struct Graph {
    pub particles: Vec<Particle>,
    /// The vertex at which a particle ends, where the file lists it.
    pub ends: HashMap<i64, i64>,
    /// The numbers of the beams, which `HepMC2` gives.
    pub named_beams: [i64; 2],
}

impl Graph {
    /// The beams, as Rivet finds them: the two that the event names, or else those of status 4, or else the first with
    /// no mother. A decay has only one.
    pub fn beams(&self) -> Vec<&Particle> {
        let first_two =
            |takes: &dyn Fn(&Particle) -> bool| self.particles.iter().filter(|p| takes(p)).take(2).collect();
        let pairs: [Vec<_>; 2] =
            [first_two(&|p| self.named_beams.contains(&p.number)), first_two(&|p| p.status == BEAM)];
        let pair = pairs.into_iter().find(|pair| pair.len() == 2);
        pair.unwrap_or_else(|| first_two(&|p| p.origin == 0 && p.status != OUTGOING))
    }

    /// For each particle, whether it descends from one of the `ancestors`.
    fn descendants<'a>(&'a self, ancestors: impl Iterator<Item = &'a Particle>) -> Vec<bool> {
        let mut pending: Vec<i64> = ancestors.map(|particle| particle.number).collect();
        let mut daughters = HashMap::<i64, Vec<usize>>::new();
        for (n, particle) in self.particles.iter().enumerate().filter(|_| !pending.is_empty()) {
            daughters.entry(particle.origin).or_default().push(n);
        }
        let mut descends = vec![false; self.particles.len()];
        while let Some(mother) = pending.pop() {
            let origins = [Some(&mother), self.ends.get(&mother)].into_iter().flatten();
            for n in origins.filter_map(|origin| daughters.remove(origin)).flatten() {
                descends[n] = true;
                pending.push(self.particles[n].number);
            }
        }
        descends
    }

    /// The prompt leptons, and with hadron beams the bosons, in an event of ours that Pythia has hadronised.
    fn colourless_system(&self, run_info: &RunInfo, is_from_decay: &[bool]) -> Vec<&Particle> {
        // The events of a run have no status above that of a resonance.
        if run_info.card.is_empty() || self.particles.iter().all(|particle| particle.status <= RESONANCE) {
            return Vec::new();
        }
        let belongs = |(p, is_from_decay): &(&Particle, &bool)| match (p.status, p.id.unsigned_abs()) {
            (HARD_OUTGOING | DECAYED, 11..=16) => !**is_from_decay,
            (RESONANCE, 22..=25) => run_info.is_hadronic(),
            _ => false,
        };
        self.particles.iter().zip(is_from_decay).filter(belongs).map(|(particle, _)| particle).collect()
    }

    /// The tops and antitops, each in its last copy.
    fn tops(&self) -> Vec<&Particle> {
        let all = || self.particles.iter().filter(|particle| is_top(particle.id));
        let origins: HashSet<_> = all().map(|top| (top.id, top.origin)).collect();
        let is_copied = |top: &Particle| {
            [Some(&top.number), self.ends.get(&top.number)]
                .into_iter()
                .flatten()
                .any(|&end| origins.contains(&(top.id, end)))
        };
        all().filter(|top| !is_copied(top)).collect()
    }

    /// The event as an analysis sees it. All that follows from a decayed hadron or τ is not prompt.
    pub fn collision(&self, run_info: &RunInfo) -> Collision {
        // Some programs mark the beams as decayed.
        let beams: Vec<i64> = self.beams().iter().map(|beam| beam.number).collect();
        let decayed = self.particles.iter().filter(|p| p.is_decayed_hadron_or_tau() && !beams.contains(&p.number));
        let is_from_decay = self.descendants(decayed);
        let is_from_boson = self.descendants(self.colourless_system(run_info, &is_from_decay).into_iter());
        let tops = self.tops();
        let has_hadrons =
            !tops.is_empty() && self.particles.iter().any(|p| p.status == OUTGOING && p.id.unsigned_abs() > 100);
        let is_from_top = self.descendants(tops.iter().copied().filter(|_| !has_hadrons));
        let with_status = |wanted: &'static [i32]| {
            let all = self.particles.iter().enumerate().filter(|(_, particle)| wanted.contains(&particle.status));
            all.map(|(n, &Particle { id, momentum, .. })| FinalParticle {
                id,
                momentum,
                is_prompt: !is_from_decay[n],
                is_from_boson: is_from_boson[n],
                is_from_top: is_from_top[n] || is_top(id),
            })
        };
        Collision {
            particles: with_status(&[OUTGOING]).collect(),
            tops: tops.iter().map(|top| top.momentum).collect(),
            incoming: with_status(&[HARD_INCOMING]).collect(),
            hard_process: with_status(&HARD_PROCESS).map(|particle| particle.id).collect(),
            decayed_taus: with_status(&[DECAYED])
                .filter(|p| p.is_prompt && matches!(p.id, 15 | -15))
                .map(|p| p.id)
                .collect(),
            ..Collision::default()
        }
    }
}

/// What an analysis sees of a record with `HepMC`'s statuses. It sees the same once that is written and read again.
pub(crate) fn collision(run_info: &RunInfo, record: &Record) -> Collision {
    // Particles count from 1, and a vertex has the negative number of its first mother.
    let number = |index: usize| i64::try_from(index + 1).unwrap_or(i64::MAX);
    let mut graph = Graph::default();
    for (n, Entry { id, status, mothers, momentum, .. }) in record.entries.iter().cloned().enumerate() {
        let origin = if mothers.is_empty() { 0 } else { -number(mothers.start) };
        if !graph.ends.contains_key(&-origin) {
            graph.ends.extend(mothers.map(|mother| (number(mother), origin)));
        }
        graph.particles.push(Particle { number: number(n), origin, status, id, momentum });
    }
    Collision { is_non_shower: record.process > 1, ..graph.collision(run_info) }
}
