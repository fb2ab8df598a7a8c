//! Colour, charge and lepton number across one arrow of a spec.

use std::collections::BTreeSet;

use syn::Result;

use crate::model::{self, Id, Kind};
use crate::names::{Class, Term};

/// Triality, three times the charge, and the lepton number of each generation.
type Numbers = [i32; 5];

fn numbers(id: Id) -> Numbers {
    let mut numbers = [0, model::charge(id).into(), 0, 0, 0];
    match model::by_id(id).map(|particle| particle.kind) {
        Some(Kind::Quark) => numbers[0] = id.signum().into(),
        Some(Kind::Lepton) => numbers[2 + usize::from(id.unsigned_abs() - 11) / 2] = id.signum().into(),
        _ => {}
    }
    numbers
}

/// Refuses terms of which no reading conserves all three. The error points at `culprit`.
pub(crate) fn check(before: &[Term], after: &[Term], culprit: &Term) -> Result<()> {
    let signed = before.iter().map(|term| (-1, term)).chain(after.iter().map(|term| (1, term)));
    let mut changes = signed.fold(BTreeSet::from([Numbers::default()]), |sums, (sign, term)| {
        let with =
            |sum: Numbers| term.ids.iter().map(move |&id| std::array::from_fn(|n| sum[n] + sign * numbers(id)[n]));
        sums.into_iter().flat_map(with).collect()
    });
    let join = |terms: &[Term]| terms.iter().map(|term| term.text.as_str()).collect::<Vec<_>>().join(" ");
    let refuse = |what: &str, fix: &str| {
        Err(culprit.error(format!("{what} is not conserved in `{} -> {}`; {fix}", join(before), join(after))))
    };
    let coloured = before.iter().chain(after).filter(|term| term.class == Class::Parton || term.is_hadron()).count();
    changes.retain(|change| change[0] % 3 == 0 && coloured != 1);
    if changes.is_empty() {
        return refuse("colour", "a quark needs an antiquark, as in `q qbar`, and a gluon another parton");
    }
    changes.retain(|change| change[1] == 0);
    if changes.is_empty() {
        return refuse("charge", "change a sign or a flavour so that both sides have the same charge");
    }
    changes.retain(|change| change[2..] == [0; 3]);
    if changes.is_empty() {
        return refuse("lepton number", "pair each lepton with an antilepton of its generation, as in `e- ve~`");
    }
    Ok(())
}
