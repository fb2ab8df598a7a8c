//! The flavour channels of a process, and the amplitude plans that they share.

use crate::currents::Pattern;
use crate::model::{self, GLUON, Id};
use crate::plan::Plan;
use crate::process::Process;

pub(crate) struct Channel {
    /// In the order of the plan's legs: quarks, antiquarks, gluons, each by rising flavour.
    pub flavours: Vec<Id>,
    pub extra: usize,
    pub plan: usize,
}

/// Every channel that has a diagram, by rising multiplicity, and the plans that they point to.
pub(crate) fn derive(process: &Process) -> (Vec<Channel>, Vec<Plan>) {
    let mut channels = Vec::new();
    let mut patterns = Vec::new();
    for extra in 0..=process.max_extra {
        let extra_lines = if process.extra_quarks { extra / 2 } else { 0 };
        for quarks in (1..=1 + extra_lines).flat_map(multisets) {
            let antiquarks: Vec<Id> = quarks.iter().map(|quark| -quark).collect();
            let table = |joins: &dyn Fn(Id, Id) -> bool| -> Vec<Vec<bool>> {
                quarks.iter().map(|&quark| antiquarks.iter().map(|&anti| joins(quark, anti)).collect()).collect()
            };
            let pattern = Pattern {
                gluons: extra + 2 - 2 * quarks.len(),
                strong: table(&|quark, anti| model::has_vertex(GLUON, quark, anti)),
                weak: table(&|quark, anti| process.couples_to(quark, anti)),
            };
            if pattern.weak.iter().flatten().any(|&couples| couples) {
                let flavours = [quarks, antiquarks, vec![GLUON; pattern.gluons]].concat();
                channels.push(Channel { flavours, extra, plan: intern(&mut patterns, pattern) });
            }
        }
    }
    (channels, patterns.iter().map(Plan::derive).collect())
}

/// The position of `item` in `list`, where it is appended if new.
pub(crate) fn intern<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter().position(|known| *known == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}

/// All choices of `size` quarks, regardless of order.
fn multisets(size: usize) -> Vec<Vec<Id>> {
    (0..size).fold(vec![Vec::new()], |sets, _| {
        let grow = |set: Vec<Id>| {
            let last = set.last().copied();
            model::QUARKS.filter(move |&quark| Some(quark) >= last).map(move |quark| [&set[..], &[quark]].concat())
        };
        sets.into_iter().flat_map(grow).collect()
    })
}
