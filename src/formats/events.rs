//! What the event formats share: the facts of a sample, and the record of one event.

use std::ops::Range;

use mops_core::setup::physics::EventCuts;
use mops_core::{Estimate, Event, HardParton, Particle};
use serde::{Deserialize, Serialize};

use super::lhapdf::ErrorSet;
use super::slice::Slice;
use crate::analysis::observables::{mass, sum};
use crate::analysis::{Collision, FinalParticle, is_top};
use crate::warning::CountedWarning;

/// The warning for a file that ends before its closing line.
pub(super) fn cut_off(path: &std::path::Path, events: u64) -> CountedWarning {
    CountedWarning::once(
        "cut_off_input",
        format!(
            "{} IS CUT OFF: it ends before its closing line, and only its {events} whole events were used",
            path.display()
        ),
    )
}

/// What a file says of all its events.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub(crate) struct RunInfo {
    /// The code and the energy of each beam. A decay has the boson, and then zeros.
    pub beams: [(i32, f64); 2],
    /// The number of the PDF set in LHAPDF's index, or −1 as Les Houches files have it for none.
    pub pdf: i32,
    /// The names of the weights, the nominal one first.
    pub weight_names: Vec<String>,
    /// The PDF set whose members have the last of those weights, if any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub error_set: Option<ErrorSet>,
    pub sigma: Estimate,
    pub unit: String,
    /// The settings, as a run card.
    pub card: String,
    /// The cuts of that card on the showered event.
    #[serde(default)]
    pub cuts: EventCuts,
    /// Whether mops writes these events after its shower.
    #[serde(default)]
    pub is_showered: bool,
    /// Whether these are the events of a run with tops. A file that is read does not say.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub has_tops: bool,
    /// Whether the card of a file that is read gives the b quarks of the hard process a mass, and the shower makes none.
    #[serde(skip)]
    pub has_massive_bottom: bool,
}

impl RunInfo {
    /// Whether the beams are hadrons. Partons count as such, since some files show only the partons that collide.
    pub fn is_hadronic(&self) -> bool {
        self.beams.iter().any(|(id, _)| matches!(id.unsigned_abs(), 1..=5 | 21 | 101..))
    }

    /// Takes the cuts and the mass of the b from the card, once that has been read from a file.
    pub fn take_cuts_from_card(&mut self) {
        let slice = Slice::of_card(&self.card);
        let number = |key: &str| slice.as_ref()?.settings.get(key)?.parse::<f64>().ok();
        self.has_massive_bottom = number("model.bottom_mass") > Some(0.0) && number("model.flavours") < Some(5.0);
        self.cuts = slice.map(|slice| slice.cuts).unwrap_or_default();
    }

    /// The card, if it has cuts.
    pub fn card_with_cuts(&self) -> Option<String> {
        self.cuts.any().then(|| self.card.clone())
    }

    pub fn sqrt_s(&self) -> f64 {
        2.0 * (self.beams[0].1 * self.beams[1].1).sqrt()
    }

    /// The entries for the beam along +z and for the other.
    pub fn beam_entries(&self, status: i32) -> impl Iterator<Item = Entry> {
        let entry = move |((id, energy), sign): ((i32, f64), f64)| Entry {
            id,
            status,
            momentum: [energy, 0.0, 0.0, sign * energy],
            ..Entry::default()
        };
        self.beams.into_iter().zip([1.0, -1.0]).map(entry)
    }
}

/// An event's weights, with the nominal one in place of each that it lacks.
pub(crate) fn completed(weights: &[f64]) -> Vec<f64> {
    weights.iter().map(|&weight| if weight.is_nan() { weights[0] } else { weight }).collect()
}

/// The status of an [`Entry`], as Les Houches files have it.
pub(crate) const INCOMING: i32 = -1;
pub(crate) const OUTGOING: i32 = 1;
pub(crate) const DECAYED: i32 = 2;

/// One particle of a [`Record`].
#[derive(Clone, Debug, Default)]
pub(crate) struct Entry {
    pub id: i32,
    pub status: i32,
    /// The indices of the particle's mothers, from 0.
    pub mothers: Range<usize>,
    /// The colour tag and the anticolour tag, or 0 for none.
    pub tags: [u32; 2],
    pub momentum: [f64; 4],
    pub mass: f64,
    /// `SPINUP`, which for a τ is twice its helicity; `None` if it is not known.
    pub spin: Option<f64>,
    /// Where the particle was made, as `[ct, x, y, z]` in mm.
    pub position: [f64; 4],
}

impl Entry {
    /// Whether it is a top, or the daughter or the granddaughter of one among these entries.
    pub fn is_from_top(&self, entries: &[Self]) -> bool {
        let mother = |entry: &&Self| entries.get(entry.mothers.clone().next()?);
        std::iter::successors(Some(self), mother).take(3).any(|entry| is_top(entry.id))
    }
}

/// One event of a file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    pub number: u64,
    /// The sample that the event belongs to. In a file by mops it is 1 more than the extra partons of the hard state.
    pub process: i32,
    pub weights: Vec<f64>,
    /// The number of points that its generator tried for the event, if the file says.
    pub trials: Option<f64>,
    /// Whether mops has showered the event.
    pub is_showered: bool,
    /// The hard scale in GeV.
    pub scale: f64,
    pub alpha: f64,
    pub alphas: f64,
    /// The incoming partons of the hard state, with their x and x f.
    pub pdf_partons: Option<[HardParton; 2]>,
    /// The scale of the PDFs in GeV, if the file says.
    pub factorisation_scale: Option<f64>,
    pub entries: Vec<Entry>,
}

impl Record {
    /// The record of a generated event, with mothers before their daughters. `alpha` is the electromagnetic coupling.
    pub fn of(event: &Event, alpha: f64, is_showered: bool) -> Self {
        let entry = |particle: &Particle, status, mothers| Entry {
            id: particle.id,
            status,
            mothers,
            tags: [particle.colour, particle.anticolour],
            momentum: particle.momentum,
            mass: particle.mass,
            spin: particle.helicity.map(f64::from),
            position: [0.0; 4],
        };
        let mut entries: Vec<_> = event
            .incoming
            .iter()
            .filter(|particle| particle.id != 0)
            .map(|particle| entry(particle, INCOMING, 0..0))
            .collect();
        let collision = 0..entries.len();
        let particles = event.colourless.iter().chain(&event.partons);
        let mut outgoing: Vec<_> = particles.map(|particle| entry(particle, OUTGOING, collision.clone())).collect();
        let first_parton = event.colourless.len();
        for resonance in &event.resonances {
            let partons = resonance.partons.iter().flatten().map(|n| first_parton + n);
            let mut products: Vec<_> = partons.chain(resonance.leptons.into_iter().flatten()).collect();
            if products.is_empty() {
                products.extend(first_parton..outgoing.len());
            }
            // A W takes over its products from its top, and a top has the colour of its b.
            let Entry { mothers, tags, .. } = outgoing[products[0]].clone();
            let tags = if is_top(resonance.id) { tags } else { [0; 2] };
            for &n in &products {
                outgoing[n].mothers = entries.len()..entries.len() + 1;
            }
            let momentum = sum(products.iter().map(|&n| outgoing[n].momentum));
            let mass = mass(momentum);
            entries.push(Entry {
                id: resonance.id,
                status: DECAYED,
                mothers,
                tags,
                momentum,
                mass,
                ..Entry::default()
            });
        }
        entries.append(&mut outgoing);
        Self {
            number: event.number,
            process: 1 + i32::try_from(event.extra).unwrap_or(0),
            weights: [event.weight].into_iter().chain(event.variations.iter().copied()).collect(),
            trials: None,
            is_showered,
            scale: event.hard_scale.max(event.start).sqrt(),
            alpha,
            alphas: event.alphas,
            pdf_partons: event.densities,
            factorisation_scale: event.densities.map(|_| event.start.sqrt()),
            entries,
        }
    }

    pub fn with_status(&self, status: i32) -> impl Iterator<Item = &Entry> + Clone {
        self.entries.iter().filter(move |entry| entry.status == status)
    }

    /// The event as an analysis sees it.
    pub fn collision(&self) -> Collision {
        let particle = |entry: &Entry| FinalParticle {
            is_from_top: entry.is_from_top(&self.entries),
            ..FinalParticle::prompt(entry.id, entry.momentum)
        };
        let side = |status| self.with_status(status).map(particle).collect();
        Collision {
            tops: self.entries.iter().filter(|entry| is_top(entry.id)).map(|top| top.momentum).collect(),
            particles: side(OUTGOING),
            incoming: side(INCOMING),
            is_non_shower: self.process > 1,
            ..Collision::default()
        }
    }

    /// The PDG codes of the event, as `2 -2 → 11 -11 21`.
    pub fn reaction(&self) -> String {
        let side =
            |status| self.with_status(status).take(20).map(|entry| entry.id.to_string()).collect::<Vec<_>>().join(" ");
        format!("{} → {}", side(INCOMING), side(OUTGOING))
    }
}
