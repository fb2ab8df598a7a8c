//! The flavour channels of a process: the sets of partons, all counted as outgoing, that have a diagram.

use indexmap::IndexSet;

use crate::amplitude::{ColourlessVertex, FlavourPattern};
use crate::model;
use crate::process::Process;
use crate::tables::{Channel, CrossedFlavour, GLUON, Id};

#[derive(Default)]
pub(crate) struct Channels {
    /// The channels, by rising multiplicity.
    pub channels: Vec<Channel>,
    /// The patterns that the channels have, in the order of `Tables::plans`. Channels of one pattern share a plan.
    pub patterns: IndexSet<FlavourPattern>,
}

impl Channels {
    pub fn of(process: &Process) -> Self {
        let mut found = Self::default();
        for extra in 0..=process.max_extra {
            let partons = process.born_partons + extra;
            for lines in 0..=partons / 2 {
                let choices = quark_multisets(lines);
                for quarks in &choices {
                    for others in &choices {
                        let antiquarks: Vec<Id> = others.iter().map(|quark| -quark).collect();
                        found.add_if_allowed(process, extra, quarks, &antiquarks);
                    }
                }
            }
        }
        found
    }

    /// Adds the channel in which gluons make up the rest of the partons, if the process has it.
    fn add_if_allowed(&mut self, process: &Process, extra: usize, quarks: &[Id], antiquarks: &[Id]) {
        let gluons = process.born_partons + extra - quarks.len() - antiquarks.len();
        let flavours = [quarks, antiquarks, &vec![GLUON; gluons]].concat();
        let Some(colourless) = process.colourless.iter().position(|particles| is_neutral(&flavours, particles)) else {
            return;
        };
        let pattern = flavour_pattern(process, quarks, antiquarks, gluons);
        let is_asked_for = extra == 0 || process.extra_quarks || self.is_born_with_gluons(&flavours, extra);
        if is_asked_for && pattern.has_diagram() {
            let (plan, _) = self.patterns.insert_full(pattern);
            self.channels.push(Channel { flavours: flavours.leak(), extra, colourless, plan });
        }
    }

    /// Whether the flavours are those of a Born channel and `extra` more gluons.
    fn is_born_with_gluons(&self, flavours: &[Id], extra: usize) -> bool {
        let (born, added) = flavours.split_at(flavours.len() - extra);
        added.iter().all(|&id| id == GLUON) && self.channels.iter().any(|channel| channel.flavours == born)
    }
}

/// Whether the charges of the partons and of the colourless particles cancel.
fn is_neutral(partons: &[Id], colourless: &[CrossedFlavour]) -> bool {
    partons.iter().copied().chain(colourless.iter().map(|&(id, _)| id)).map(model::charge).sum::<i8>() == 0
}

fn flavour_pattern(process: &Process, quarks: &[Id], antiquarks: &[Id], gluons: usize) -> FlavourPattern {
    let table = |meet: &dyn Fn(Id, Id) -> bool| {
        quarks.iter().map(|&quark| antiquarks.iter().map(|&antiquark| meet(quark, antiquark)).collect()).collect()
    };
    FlavourPattern {
        gluons,
        strong: table(&|quark, antiquark| model::has_vertex(GLUON, quark, antiquark)),
        weak: table(&|quark, antiquark| process.couples_to(quark, antiquark)),
        // The Higgs-gluon vertex enters only where the Higgs boson itself meets the partons.
        vertex: process
            .leg_on_partons()
            .map(|leg| if leg.is_scalar() { ColourlessVertex::HiggsGluon } else { ColourlessVertex::VectorQuark }),
    }
}

/// All choices of `size` quarks, with repetition, each by rising flavour.
fn quark_multisets(size: usize) -> Vec<Vec<Id>> {
    (0..size).fold(vec![Vec::new()], |sets, _| {
        let grow = |set: Vec<Id>| {
            let last = set.last().copied();
            model::quarks().filter(move |&quark| Some(quark) >= last).map(move |quark| [&set[..], &[quark]].concat())
        };
        sets.into_iter().flat_map(grow).collect()
    })
}
