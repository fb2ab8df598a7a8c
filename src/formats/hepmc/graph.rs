//! The particles of an event, and which comes from which.

use std::collections::HashMap;

use super::{BEAM, HARD_INCOMING, HARD_PROCESS};
use crate::analysis::{Collision, FinalParticle};
use crate::formats::events::{DECAYED, OUTGOING};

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

    /// The event as an analysis sees it. All that follows from a decayed hadron or τ is not prompt.
    pub fn collision(&self) -> Collision {
        let mut daughters = HashMap::<i64, Vec<usize>>::new();
        for (n, particle) in self.particles.iter().enumerate() {
            daughters.entry(particle.origin).or_default().push(n);
        }
        // Some programs mark the beams as decayed.
        let beams: Vec<i64> = self.beams().iter().map(|beam| beam.number).collect();
        let decayed = self.particles.iter().filter(|p| p.is_decayed_hadron_or_tau() && !beams.contains(&p.number));
        let mut pending: Vec<i64> = decayed.map(|particle| particle.number).collect();
        let mut is_prompt = vec![true; self.particles.len()];
        while let Some(mother) = pending.pop() {
            let origins = [Some(&mother), self.ends.get(&mother)].into_iter().flatten();
            for n in origins.filter_map(|origin| daughters.remove(origin)).flatten() {
                is_prompt[n] = false;
                pending.push(self.particles[n].number);
            }
        }
        let with_status = |wanted: &'static [i32]| {
            let all = self.particles.iter().zip(&is_prompt).filter(|(particle, _)| wanted.contains(&particle.status));
            all.map(|(&Particle { id, momentum, .. }, &is_prompt)| FinalParticle { id, momentum, is_prompt })
        };
        Collision {
            particles: with_status(&[OUTGOING]).collect(),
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
