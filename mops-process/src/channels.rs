//! The flavour channels of a process: the sets of partons, all counted as outgoing, that have a diagram.

use indexmap::IndexSet;

use crate::amplitude::{self, ColourlessVertex, FlavourPattern};
use crate::model;
use crate::process::Process;
use crate::spec::{Error, Part, Result};
use crate::tables::{BosonLeg, Channel, CrossedFlavour, GLUON, General, Id, Plan};

/// A process as far as its amplitudes. The fields are those of its `Tables`.
#[derive(Default)]
pub(crate) struct Outline {
    pub beams: Option<[i32; 2]>,
    pub hadronic: bool,
    pub colourless: Vec<Vec<CrossedFlavour>>,
    pub boson_legs: Vec<BosonLeg>,
    pub general: Option<General>,
    pub born_partons: usize,
    pub max_extra: usize,
    pub extra_quarks: bool,
    pub channels: Vec<Channel>,
    pub plans: Vec<Plan>,
    /// For each plan, the partial amplitudes that have a part without U(1) gluons, and so survive at leading colour.
    pub leading: Vec<Vec<usize>>,
    /// Whether a diagram has a top, though the spec names none.
    pub has_unnamed_top: bool,
}

impl Outline {
    /// The outline of a process with boson legs. Channels of one flavour pattern share a plan.
    pub fn of(process: Process) -> Result<Self> {
        let mut channels = Vec::new();
        let mut patterns = IndexSet::new();
        for extra in 0..=process.max_extra {
            for flavours in flavour_sets(process.born_partons + extra, &[]) {
                let Some(colourless) = process.colourless.iter().position(|others| is_neutral(&flavours, others))
                else {
                    continue;
                };
                let pattern = flavour_pattern(&process, &flavours);
                let is_asked_for =
                    extra == 0 || process.extra_quarks || is_born_with_gluons(&channels, &flavours, extra);
                if is_asked_for && process.has_quarks(&flavours) && pattern.has_diagram() {
                    let (plan, _) = patterns.insert_full(pattern);
                    channels.push(Channel { flavours: flavours.leak(), extra, colourless, plan });
                }
            }
        }
        if channels.is_empty() {
            let message = "no diagram: without `model.ckm`, or with a 0 in it, no W joins these quarks; write `q qbar`";
            return Err(Error::new(Part::Whole, message));
        }
        let plans: Vec<Plan> = patterns.iter().map(amplitude::plan).collect();
        let leading = |plan: &Plan| {
            let is_leading =
                |&n: &usize| plan.helicities.iter().flat_map(|partials| partials[n]).any(|term| term.leading);
            (0..plan.orders.len()).filter(is_leading).collect()
        };
        let leading = plans.iter().map(leading).collect();
        let Process { beams, hadronic, boson_legs, colourless, born_partons, max_extra, extra_quarks, .. } = process;
        let general = None;
        Ok(Self {
            beams,
            hadronic,
            colourless,
            boson_legs,
            general,
            born_partons,
            max_extra,
            extra_quarks,
            channels,
            plans,
            leading,
            has_unnamed_top: false,
        })
    }
}

/// Every set of so many partons with as many quarks as antiquarks: quarks, antiquarks, gluons, each by rising flavour.
/// Of the flavours that have a mass, a set has just the `massive` quarks and antiquarks.
pub(crate) fn flavour_sets(partons: usize, massive: &[Id]) -> Vec<Vec<Id>> {
    let with_massive = |lines: usize, sign: Id| {
        let own: Vec<Id> = massive.iter().map(|id| id * sign).filter(|&id| id > 0).collect();
        let mut choices = lines.checked_sub(own.len()).map(quark_multisets).unwrap_or_default();
        choices.retain(|light| light.iter().all(|&quark| !massive.contains(&quark) && !massive.contains(&-quark)));
        for choice in &mut choices {
            choice.extend(&own);
            choice.sort_unstable();
        }
        choices
    };
    let mut sets = Vec::new();
    for lines in 0..=partons / 2 {
        let [choices, opposite] = [1, -1].map(|sign| with_massive(lines, sign));
        for quarks in &choices {
            for others in &opposite {
                let antiquarks: Vec<Id> = others.iter().map(|quark| -quark).collect();
                sets.push([&quarks[..], &antiquarks, &vec![GLUON; partons - 2 * lines]].concat());
            }
        }
    }
    sets
}

/// Whether the flavours are those of a Born among the `channels` and `extra` more gluons.
pub(crate) fn is_born_with_gluons(channels: &[Channel], flavours: &[Id], extra: usize) -> bool {
    let (born, added) = flavours.split_at(flavours.len() - extra);
    added.iter().all(|&id| id == GLUON) && channels.iter().any(|channel| channel.flavours == born)
}

/// Whether the charges of the partons and of the colourless particles cancel.
pub(crate) fn is_neutral(partons: &[Id], colourless: &[CrossedFlavour]) -> bool {
    partons.iter().copied().chain(colourless.iter().map(|&(id, _)| id)).map(model::charge).sum::<i8>() == 0
}

fn flavour_pattern(process: &Process, flavours: &[Id]) -> FlavourPattern {
    let lines = flavours.iter().filter(|&&id| id < 0).count();
    let (quarks, antiquarks) = flavours[..2 * lines].split_at(lines);
    let table = |meet: &dyn Fn(Id, Id) -> bool| {
        quarks.iter().map(|&quark| antiquarks.iter().map(|&antiquark| meet(quark, antiquark)).collect()).collect()
    };
    FlavourPattern {
        gluons: flavours.len() - 2 * lines,
        strong: table(&|quark, antiquark| quark == -antiquark),
        weak: table(&|quark, antiquark| process.couples_to(quark, antiquark)),
        // The Higgs-gluon vertex enters only where the Higgs boson itself meets the partons.
        vertex: process
            .leg_on_partons()
            .map(|leg| if leg.is_scalar() { ColourlessVertex::HiggsGluon } else { ColourlessVertex::VectorQuark }),
    }
}

/// All choices of `size` quarks up to the b, with repetition, each by rising flavour.
fn quark_multisets(size: usize) -> Vec<Vec<Id>> {
    (0..size).fold(vec![Vec::new()], |sets, _| {
        let grow = |set: Vec<Id>| {
            let last = set.last().copied();
            model::quarks().filter(move |&quark| Some(quark) >= last).map(move |quark| [&set[..], &[quark]].concat())
        };
        sets.into_iter().flat_map(grow).collect()
    })
}
