//! The cuts on a showered event with hadron beams.

use serde::{Deserialize, Serialize};

use crate::kinematics::Momentum;
use crate::kinematics::jets::{self, AntiKt};
use crate::state::event::Event;
use crate::state::leptons::is_charged_lepton;

/// The radius of the anti-kT jets.
const JET_RADIUS: f64 = 0.4;

/// The values in GeV from `min` up to, and without, `max`. So neighbouring intervals share no event.
#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
pub struct Interval {
    /// The lower end, which is 0 for no cut.
    pub min: f64,
    /// The upper end, if there is one.
    pub max: Option<f64>,
}

impl Interval {
    fn contains(self, value: f64) -> bool {
        value >= self.min && self.max.is_none_or(|max| value < max)
    }

    /// Whether no value lies in both.
    fn is_apart_from(self, other: Self) -> bool {
        self.max.is_some_and(|max| max <= other.min) || other.max.is_some_and(|max| max <= self.min)
    }
}

/// What an event must pass. By default every event does.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
pub struct EventCuts {
    /// The transverse momentum of all colourless particles together.
    pub boson_pt: Interval,
    /// The least transverse momentum of every charged lepton, in GeV.
    pub lepton_pt_min: f64,
    /// The largest `|η|` of every charged lepton, if there is one.
    pub lepton_eta_max: Option<f64>,
    /// The least number of jets that count.
    pub jets_min: u8,
    /// A jet counts above this transverse momentum in GeV.
    pub jet_pt_min: f64,
    /// A jet counts under this `|η|`, if there is one.
    pub jet_eta_max: Option<f64>,
    /// `H_T`, the sum of the transverse momenta of the jets that count.
    pub ht: Interval,
}

impl Default for EventCuts {
    fn default() -> Self {
        Self {
            boson_pt: Interval::default(),
            lepton_pt_min: 0.0,
            lepton_eta_max: None,
            jets_min: 0,
            jet_pt_min: 30.0,
            jet_eta_max: None,
            ht: Interval::default(),
        }
    }
}

/// Whether the pseudorapidity of a momentum lies within `± eta_max`.
fn is_central(p: Momentum, eta_max: Option<f64>) -> bool {
    eta_max.is_none_or(|most| p.0[3].abs() < p.pt() * most.sinh())
}

impl EventCuts {
    /// Whether some events fail.
    #[must_use]
    pub fn any(&self) -> bool {
        self.boson_pt != Interval::default()
            || self.lepton_pt_min > 0.0
            || self.lepton_eta_max.is_some()
            || self.need_jets()
    }

    /// Whether the jets of an event play a part.
    #[must_use]
    pub fn need_jets(&self) -> bool {
        self.jets_min > 0 || self.ht != Interval::default()
    }

    /// Whether an event passes.
    #[must_use]
    pub fn accept(&self, event: &Event) -> bool {
        let boson: Momentum = event.colourless.iter().map(|particle| Momentum(particle.momentum)).sum();
        let leptons = event.colourless.iter().filter(|particle| is_charged_lepton(particle.id));
        let passes = |p: Momentum| p.pt() >= self.lepton_pt_min && is_central(p, self.lepton_eta_max);
        self.boson_pt.contains(boson.pt())
            && leptons.map(|lepton| Momentum(lepton.momentum)).all(passes)
            && self.accept_jets(event.partons.iter().map(|parton| parton.momentum))
    }

    /// Whether the jets of these outgoing partons pass.
    pub fn accept_jets(&self, partons: impl Iterator<Item = [f64; 4]>) -> bool {
        !self.need_jets() || {
            let jets = jets::cluster(AntiKt(JET_RADIUS), partons).filter_map(|step| step.finished).map(Momentum);
            let counted = jets.filter(|&jet| jet.pt() > self.jet_pt_min && is_central(jet, self.jet_eta_max));
            let (count, ht) = counted.fold((0_usize, 0.0), |(count, ht), jet| (count + 1, ht + jet.pt()));
            count >= self.jets_min.into() && self.ht.contains(ht)
        }
    }

    /// Whether no event can pass both these cuts and the others, by the boson's transverse momentum or by `H_T`.
    #[must_use]
    pub fn are_disjoint_from(&self, other: &Self) -> bool {
        let have_same_jets = (self.jet_pt_min, self.jet_eta_max) == (other.jet_pt_min, other.jet_eta_max);
        self.boson_pt.is_apart_from(other.boson_pt) || have_same_jets && self.ht.is_apart_from(other.ht)
    }
}
