//! The flavour channels of a process, and the amplitude plans that they share.

use crate::flows::CrossedFlavour;
use crate::model::{self, GLUON, Id};
use crate::pattern::Pattern;
use crate::plan::Plan;
use crate::process::Process;

pub(crate) struct Channel {
    /// In the order of the plan's legs: quarks, antiquarks, gluons, each by rising flavour.
    pub flavours: Vec<Id>,
    pub extra: usize,
    /// Which of the process's sets of colourless particles balances its charge.
    pub colourless: usize,
    pub plan: usize,
}

/// Every channel that has a diagram, by rising multiplicity, and the plans that they point to.
pub(crate) fn derive(process: &Process) -> (Vec<Channel>, Vec<Plan>) {
    let mut channels: Vec<Channel> = Vec::new();
    let mut patterns = Vec::new();
    for extra in 0..=process.max_extra {
        let partons = process.born_partons + extra;
        for lines in 0..=partons / 2 {
            let sets = multisets(lines);
            for (quarks, others) in sets.iter().flat_map(|quarks| sets.iter().map(move |others| (quarks, others))) {
                let antiquarks: Vec<Id> = others.iter().map(|quark| -quark).collect();
                let table = |joins: &dyn Fn(Id, Id) -> bool| -> Vec<Vec<bool>> {
                    quarks.iter().map(|&quark| antiquarks.iter().map(|&anti| joins(quark, anti)).collect()).collect()
                };
                let pattern = Pattern {
                    gluons: partons - 2 * lines,
                    strong: table(&|quark, anti| model::has_vertex(GLUON, quark, anti)),
                    weak: table(&|quark, anti| process.couples_to(quark, anti)),
                    anchor: process.anchor(),
                };
                let flavours = [&quarks[..], &antiquarks, &vec![GLUON; pattern.gluons]].concat();
                let charge: i8 = flavours.iter().map(|&id| model::charge(id)).sum();
                let balances =
                    |set: &Vec<CrossedFlavour>| set.iter().map(|&(id, _)| model::charge(id)).sum::<i8>() == -charge;
                let adds_gluons = |born: &Channel| {
                    born.extra == 0 && [born.flavours.clone(), vec![GLUON; extra]].concat() == flavours
                };
                if let Some(colourless) = process.colourless.iter().position(balances)
                    && pattern.has_diagram()
                    && (extra == 0 || process.extra_quarks || channels.iter().any(adds_gluons))
                {
                    channels.push(Channel { flavours, extra, colourless, plan: intern(&mut patterns, pattern) });
                }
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
