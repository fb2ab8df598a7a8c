//! Between the events of a file and those of a process: the beams, the frame, and the leptons' generations.

use mops_core::Event;
use mops_core::hard::import;
use mops_core::setup::point::Point;
use mops_core::state::leptons::{LeptonicDecay, generation, shifted};
use mops_core::tables::{Boson, BosonLeg, End, Tables};

use crate::error::{Error, Result};
use crate::formats::events::{INCOMING, OUTGOING, Record, RunInfo};
use crate::settings::Settings;

/// Takes a file's events to the frame and the lepton generation that the process has, and back.
#[derive(Clone, Copy)]
pub(super) struct Translation {
    tables: &'static Tables,
    /// The rapidity of the frame in which the beams have equal energies.
    rapidity: f64,
}

/// Whether a boson's coupling to leptons is the same for all generations, as for a Z, photon or W.
fn is_universal(leg: &BosonLeg) -> bool {
    matches!(leg.end, End::Leptons(_)) && leg.bosons != [Boson::Higgs]
}

/// Boosts along z.
fn boosted([energy, x, y, z]: [f64; 4], rapidity: f64) -> [f64; 4] {
    let (sinh, cosh) = (rapidity.sinh(), rapidity.cosh());
    [energy * cosh + z * sinh, x, y, z * cosh + energy * sinh]
}

impl Translation {
    /// Gives the settings the beams of a file.
    pub fn adopt(settings: &mut Settings, run_info: &RunInfo) -> Result<Self> {
        let tables = settings.tables;
        let [(a, energy_a), (b, energy_b)] = run_info.beams;
        let Some(own) = tables.beams else { return Ok(Self { tables, rapidity: 0.0 }) };
        let shift = generation(own[0])
            .zip(generation(a))
            .filter(|_| tables.boson_legs.first().is_some_and(is_universal))
            .map_or(0, |(own, theirs)| own - theirs);
        let fits = match [a, b].map(|id| if generation(id).is_some() { shifted(id, shift) } else { id }) {
            ids if tables.hadronic => ids.map(i32::unsigned_abs) == [2212; 2],
            [a, b] => own == [a, b] || own == [b, a],
        };
        if !(fits && energy_a > 0.0 && energy_b > 0.0) {
            return Err(Error::BadInput(format!(
                "its beams are {a} and {b} at {energy_a} and {energy_b} GeV, which do not start `{}`",
                tables.spec
            )));
        }
        settings.set("sqrt_s", 2.0 * (energy_a * energy_b).sqrt())?.physics.collision.beams = Some([a, b]);
        // The file's events are what they are, whatever the card's window.
        settings.physics.born.mass_min = 1.0;
        settings.physics.born.mass_max = None;
        Ok(Self { tables, rapidity: 0.5 * (energy_a / energy_b).ln() })
    }

    /// The event with the process's beams, and how many generations above those of the process its outgoing leptons are.
    pub fn to_process(self, record: &Record, number: u64) -> (import::Record, i32) {
        let side = |status, leg: Option<&BosonLeg>| {
            let mut ids: Vec<i32> = record.with_status(status).map(|entry| entry.id).collect();
            let own = self.tables.colourless[0]
                .iter()
                .find(|particle| particle.1 == (status == INCOMING))
                .and_then(|particle| generation(particle.0.into()));
            // A pair of τ that the Higgs boson decays to stays as it is.
            let has_taus = status == OUTGOING
                && self.tables.boson_legs.get(2).is_some_and(|leg| matches!(leg.end, End::Leptons(_)));
            let taus = [15, -15].map(|tau| ids.iter().rposition(|&id| id == tau).filter(|_| has_taus));
            let leptons: Vec<usize> =
                (0..ids.len()).filter(|&n| generation(ids[n]).is_some() && !taus.contains(&Some(n))).collect();
            let theirs = leptons.first().and_then(|&n| generation(ids[n])).filter(|_| leg.is_some_and(is_universal));
            let shift = theirs.zip(own).map_or(0, |(theirs, own)| theirs - own);
            if leptons.iter().all(|&n| generation(ids[n]) == theirs) {
                for n in leptons {
                    ids[n] = shifted(ids[n], -shift);
                }
            }
            (ids, shift)
        };
        let (incoming, _) = side(INCOMING, self.tables.boson_legs.first());
        let (_, shift) = side(OUTGOING, self.tables.boson_legs.get(1));
        let outgoing = record.with_status(OUTGOING).map(|entry| entry.id).collect();
        let momenta = record
            .with_status(INCOMING)
            .chain(record.with_status(OUTGOING))
            .map(|entry| boosted(entry.momentum, -self.rapidity));
        let point = Point { incoming, outgoing, momenta: momenta.collect(), colours: None };
        (
            import::Record {
                number,
                point,
                generation: LeptonicDecay::of(self.tables).map(|decay| decay.generation() + shift),
                alphas: record.alphas,
                scale: record.factorisation_scale.unwrap_or(record.scale),
            },
            shift,
        )
    }

    /// Takes a showered event back to the file's frame.
    pub fn to_file(self, event: &mut Event) {
        let Event { beams, incoming, colourless, partons, .. } = event;
        for particle in beams.iter_mut().chain(incoming).chain(colourless).chain(partons) {
            particle.momentum = boosted(particle.momentum, self.rapidity);
        }
    }
}
