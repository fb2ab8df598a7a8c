//! The conservation of colour, charge and lepton number across one arrow of a spec.

use std::collections::BTreeSet;

use super::names::{Class, Multiparticle};
use crate::model::{self, Species};
use crate::spec::Result;
use crate::tables::Id;

/// The additive quantum numbers of some particles.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct QuantumNumbers {
    /// Quarks less antiquarks. In a colour singlet this is a multiple of three.
    quarks: i32,
    /// Three times the electric charge.
    charge: i32,
    /// Leptons less antileptons, for each generation.
    leptons: [i32; 3],
}

impl QuantumNumbers {
    /// The numbers with one more particle.
    fn with(mut self, id: Id) -> Self {
        let sign = i32::from(id.signum());
        self.charge += i32::from(model::charge(id));
        match model::species(id) {
            Species::Quark => self.quarks += sign,
            // The PDG numbers the leptons from 11, two to a generation.
            Species::Lepton => self.leptons[usize::from(id.unsigned_abs() - 11) / 2] += sign,
            Species::Gluon | Species::Boson(_) => {}
        }
        self
    }
}

/// The change of the quantum numbers across an arrow, for every choice of what the multiparticles stand for.
fn possible_changes(before: &[Multiparticle], after: &[Multiparticle]) -> BTreeSet<QuantumNumbers> {
    let crossed = before.iter().map(|particle| particle.ids.iter().copied().map(model::conjugate).collect());
    let outgoing = crossed.chain(after.iter().map(|particle| particle.ids.clone()));
    outgoing.fold(BTreeSet::from([QuantumNumbers::default()]), |sums, ids: Vec<Id>| {
        sums.into_iter().flat_map(|sum| ids.iter().map(move |&id| sum.with(id))).collect()
    })
}

/// Refuses an arrow unless some choice of its particles obeys all three laws. The error points at `culprit`.
pub(crate) fn check(before: &[Multiparticle], after: &[Multiparticle], culprit: &Multiparticle) -> Result<()> {
    let join = |side: &[Multiparticle]| side.iter().map(|one| one.text.as_str()).collect::<Vec<_>>().join(" ");
    let refuse = |what: &str, fix: &str| {
        Err(culprit.error(format!("{what} is not conserved in `{} -> {}`; {fix}", join(before), join(after))))
    };
    let coloured = before.iter().chain(after).filter(|one| one.class == Class::Parton || one.is_hadron()).count();
    let mut changes = possible_changes(before, after);
    changes.retain(|change| change.quarks % 3 == 0);
    if changes.is_empty() || coloured == 1 {
        return refuse("colour", "a quark needs an antiquark, as in `q qbar`, and a gluon another parton");
    }
    changes.retain(|change| change.charge == 0);
    if changes.is_empty() {
        return refuse("charge", "change a sign or a flavour so that both sides have the same charge");
    }
    changes.retain(|change| change.leptons == [0; 3]);
    if changes.is_empty() {
        return refuse("lepton number", "pair each lepton with an antilepton of its generation, as in `e- ve~`");
    }
    Ok(())
}
