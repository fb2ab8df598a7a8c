//! The decayed bosons that the event record of a general process shows.
//!
//! The amplitude sums over diagrams, so an event has no resonances of its own. The record has those of the diagram whose
//! Breit–Wigner peaks the hard state is nearest to: the ones that the spec names, and any other within 15 widths of its
//! mass, as in MadGraph. A boson that decays to partons takes whole colour chains, and all that the shower makes of them.

use std::ops::Range;

use crate::kinematics::Momentum;
use crate::model::{Model, Pole};
use crate::setup::context::Context;
use crate::state::diagrams::{Decay, members};
use crate::state::event::{Event, Resonance};
use crate::state::{Parton, System, chains};
use crate::tables::{Boson, CrossedFlavour, GLUON, Id, Tables};

/// The largest `|s − m²|/(m Γ)` of a boson that the spec does not name, which is about twice the number of widths.
const FARTHEST: f64 = 30.0;

/// A decay that a state may have had.
struct Candidate {
    /// The boson's PDG code.
    id: i32,
    /// The legs of its leptons, if it has any.
    leptons: Option<u16>,
    /// The positions of its partons.
    partons: Vec<usize>,
    /// The logarithm of its Breit–Wigner factor, over that at the [`FARTHEST`].
    nearness: f64,
}

/// The resonances of a state that is being showered.
#[derive(Default)]
pub(crate) struct Resonances {
    decays: Vec<Candidate>,
    /// The flavours of the state's partons, if any comes from a resonance.
    flavours: Vec<CrossedFlavour>,
}

/// Three times the electric charge of a fermion or a gluon.
fn charge(id: Id) -> i32 {
    let thirds = match id.abs() {
        GLUON => 0,
        quark @ ..=6 => {
            if quark % 2 == 0 {
                2
            } else {
                -1
            }
        }
        lepton => {
            if lepton % 2 == 0 {
                0
            } else {
                -3
            }
        }
    };
    thirds * i32::from(id.signum())
}

impl Candidate {
    /// `None` if the products lack the boson's charge, or there are none.
    fn new(tables: &Tables, model: &Model, system: &System, decay: Decay, partons: Vec<usize>) -> Option<Self> {
        let flavours = tables.colourless[system.colourless.species];
        let leptons =
            members(decay.leptons.unwrap_or(0)).map(|leg| (flavours[leg].0, system.colourless.momenta()[leg]));
        let products = leptons.chain(partons.iter().map(|&n| (system.partons[n].id, system.partons[n].p)));
        products.clone().next()?;
        let id = match (decay.boson, products.clone().map(|(id, _)| charge(id)).sum::<i32>()) {
            (Boson::W, thirds @ (3 | -3)) => 24 * thirds.signum(),
            (Boson::Z, 0) => 23,
            (Boson::Higgs, 0) => 25,
            _ => return None,
        };
        let p: Momentum = products.map(|(_, p)| p).sum();
        let Pole { mass, width } = model.pole(decay.boson);
        let distance = (p.dot(p) - mass * mass) / (mass * width.max(f64::EPSILON));
        let nearness = (FARTHEST * FARTHEST).ln_1p() - (distance * distance).ln_1p();
        Some(Self { id, leptons: decay.leptons, partons, nearness })
    }
}

impl Resonances {
    /// The resonances of a hard state. A process that is not a general one has its own, and gets none here.
    #[inline]
    pub fn of<E>(context: &Context<E>, system: &System) -> Self {
        context
            .tables
            .general
            .map_or_else(Self::default, |general| Self::nearest(context, system, general.decays.len()))
    }

    fn nearest<E>(context: &Context<E>, system: &System, named: usize) -> Self {
        let Context { tables, physics, .. } = context;
        let is_outgoing = |chain: &Range<usize>| system.partons[chain.clone()].iter().all(|parton| !parton.incoming);
        let outgoing: Vec<_> = chains(&system.partons).filter(is_outgoing).collect();
        let mut choices = Vec::new();
        for decays in context.diagrams.decays(system.colourless.species) {
            // Each chain goes to one of the decays to partons, or to none if the Born has other partons.
            let mut owners: Vec<_> = (0..decays.len()).filter(|&n| decays[n].leptons.is_none()).map(Some).collect();
            owners.extend((tables.hadronic || 2 * owners.len() < tables.born_partons).then_some(None));
            let assignments = outgoing.iter().fold(vec![Vec::new()], |shorter, _| {
                shorter
                    .iter()
                    .flat_map(|start| owners.iter().map(move |&owner| [&start[..], &[owner]].concat()))
                    .collect()
            });
            for assignment in assignments {
                let candidate = |n: usize| {
                    let own = outgoing.iter().zip(&assignment).filter(|&(_, &owner)| owner == Some(n));
                    let partons = own.flat_map(|(chain, _)| chain.clone()).collect();
                    Candidate::new(tables, &physics.model, system, decays[n], partons)
                };
                let mut choice: Vec<_> = (0..decays.len()).filter_map(candidate).collect();
                choice.sort_by(|a, b| b.nearness.total_cmp(&a.nearness));
                choice.truncate(named.max(choice.partition_point(|decay| decay.nearness > 0.0)));
                choices.push(choice);
            }
        }
        let nearness = |choice: &[Candidate]| choice.iter().map(|decay| decay.nearness).sum::<f64>();
        let best = choices
            .into_iter()
            .max_by(|a, b| a.len().min(named).cmp(&b.len().min(named)).then(nearness(a).total_cmp(&nearness(b))));
        let mut decays = best.unwrap_or_default();
        decays.sort_by_key(|decay| (decay.leptons.is_none(), decay.leptons, -decay.id));
        let has_partons = decays.iter().any(|decay| decay.leptons.is_none());
        let flavours = system.partons.iter().filter(|_| has_partons).map(Parton::flavour).collect();
        Self { decays, flavours }
    }

    /// Follows the state through one branching. That changes one colour chain, and leaves the order of the partons alone,
    /// so the first flavour that differs lies in the chain that has branched.
    #[inline]
    pub fn follow(&mut self, system: &System) {
        let Some(last) = self.flavours.len().checked_sub(1) else { return };
        let differs = |(before, after): (&CrossedFlavour, &Parton)| *before != after.flavour();
        let branched = self.flavours.iter().zip(&system.partons).position(differs).unwrap_or(last);
        for Candidate { partons, .. } in &mut self.decays {
            let has_branched = partons.contains(&branched);
            partons.iter_mut().filter(|position| **position > branched).for_each(|position| *position += 1);
            partons.extend(has_branched.then_some(branched + 1));
        }
        self.flavours = system.partons.iter().map(Parton::flavour).collect();
    }

    /// Lists the resonances in an event that has the particles of `system`.
    #[inline]
    pub fn record(self, tables: &Tables, system: &System, event: &mut Event) {
        for Candidate { id, leptons, mut partons, .. } in self.decays {
            // The event lists the incoming particles apart.
            let incoming = tables.colourless[0].iter().filter(|&&(_, incoming)| incoming).count();
            let leptons = leptons.map(|legs| [legs.trailing_zeros(), legs.ilog2()].map(|leg| leg as usize - incoming));
            partons.sort_unstable();
            let place = |&position: &usize| system.partons[..position].iter().filter(|parton| !parton.incoming).count();
            let partons = leptons.is_none().then(|| partons.iter().map(place).collect());
            event.resonances.push(Resonance { id, leptons, partons });
        }
    }
}
