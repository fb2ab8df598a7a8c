//! Any process of the Standard Model with partons, from the table of all vertices.
//!
//! `request` reads the spec, and this module finds the channels that have a diagram. `graph` has the currents of one channel,
//! from which `program` derives the steps of its amplitude, and `topologies` its diagrams.

mod graph;
mod program;
mod request;
mod top_decays;
mod topologies;

use std::sync::OnceLock;

use self::graph::{Diagrams, FlavourTest, Graph, Legs};
use self::request::Request;
pub(crate) use self::request::{check_length, is_general};
use crate::amplitude::colour::{self, Links};
use crate::channels::{self, Outline};
use crate::model::{self, HIGGS};
use crate::process::names::Multiparticle;
use crate::process::{self, stages};
use crate::spec::{Error, Part, Result, Spec};
use crate::tables::{Channel, CrossedFlavour, Flavours, GLUON, General, Id, Plan, Program, TOP, Tables, leak, narrow};

const NO_TOP_ROW: &str = "a W meets a top, and the moduli of `model.ckm` lack the top's row; leave it at `none`";

/// Gives each of `items` its own one of `places` that fits it, if that can be done.
fn matching(items: usize, places: usize, fits: &dyn Fn(usize, usize) -> bool) -> Option<Vec<usize>> {
    fn extend(taken: &mut Vec<usize>, items: usize, places: usize, fits: &dyn Fn(usize, usize) -> bool) -> bool {
        taken.len() == items
            || (0..places).any(|place| {
                if taken.contains(&place) || !fits(taken.len(), place) {
                    return false;
                }
                taken.push(place);
                let is_complete = extend(taken, items, places, fits);
                taken.truncate(taken.len() - usize::from(!is_complete));
                is_complete
            })
    }
    let mut taken = Vec::new();
    extend(&mut taken, items, places, fits).then_some(taken)
}

/// What the diagrams of all channels of a process must have.
#[derive(Clone, Copy)]
struct Selection<'a> {
    general: General,
    flavours: Flavours,
    /// Without hadron beams, the Born channels, from which all others must descend.
    borns: Option<&'a [Channel]>,
}

impl Selection<'_> {
    /// Whether some partons are those of a Born, gluons, and pairs of light quarks, once the `radiated` pairs are gone. No
    /// clustering would cover the pole of a pair that leaves no state of the process behind. A massive pair has no pole.
    fn descends_from_born(&self, partons: &[Id], radiated: &[Id]) -> bool {
        let count = |ids: &[Id], id: Id| ids.iter().map(|&other| i32::from(other == id)).sum::<i32>();
        let descends_from = |born: &Channel| {
            model::quarks().filter(|&quark| !self.general.is_massive(quark)).all(|quark| {
                let added = |id| count(partons, id) - count(radiated, quark) - count(born.flavours, id);
                added(quark) == added(-quark)
                    && (added(quark) == 0 || added(quark) > 0 && self.flavours.is_light(quark))
            })
        };
        self.borns.is_none_or(|borns| borns.iter().any(descends_from))
    }

    fn graph(&self, colourless: &[CrossedFlavour], partons: &[Id]) -> Graph {
        let is_allowed = |radiated: &[Id]| self.descends_from_born(partons, radiated);
        let is_restricted = self.borns.is_some() && self.general.born_power == 0;
        let may_be_radiated = is_restricted.then_some(&is_allowed as FlavourTest);
        Diagrams { colourless, partons, general: &self.general, flavours: self.flavours, may_be_radiated }.graph()
    }

    /// The channels with `extra` more partons than the Born's that are wanted and have a diagram. They have no plan yet.
    fn channels(
        &self,
        request: &Request,
        extra: usize,
        is_wanted: impl Fn(&[Id]) -> bool,
    ) -> impl Iterator<Item = (Channel, Graph)> {
        let candidates = channels::flavour_sets(request.partons.len() + extra, self.general.massive);
        candidates.into_iter().filter(move |partons| partons[0] != GLUON && is_wanted(partons)).filter_map(
            move |partons| {
                let colourless =
                    request.species.iter().position(|particles| channels::is_neutral(&partons, particles))?;
                let graph = self.graph(&request.species[colourless], &partons);
                (!graph.flows.is_empty())
                    .then(|| (Channel { flavours: partons.leak(), extra, colourless, plan: 0 }, graph))
            },
        )
    }
}

/// Derives the channels of a spec and their colour flows.
pub(crate) fn outline(spec: &Spec, stages: &[Vec<Multiparticle>], flavours: Flavours) -> Result<Outline> {
    let top_decays = leak(top_decays::read(spec, stages, flavours)?);
    let mut request = Request::read(spec, stages)?;
    let hadronic = stages[0][0].is_hadron();
    let extra_quarks = spec.extra.as_ref().map_or(Ok(false), process::has_quarks)?;
    let (general, mut borns) = born_channels(spec, &request, flavours)?;
    let general = General { top_decays, ..general };
    if !hadronic && borns.iter().any(|(born, _)| born.flavours.contains(&GLUON)) {
        return Err(request.last.error(
            "no cut covers the poles of a gluon in this Born; add further partons with `+ up to N j`, or ask for `QCD=0`",
        ));
    }
    // A choice of charges that no Born has is no part of the process.
    let used: Vec<usize> =
        (0..request.species.len()).filter(|&n| borns.iter().any(|born| born.0.colourless == n)).collect();
    request.species = used.iter().map(|&n| request.species[n].clone()).collect();
    for (born, _) in &mut borns {
        born.colourless = used.partition_point(|&n| n < born.colourless);
    }

    let born_channels: Vec<Channel> = borns.iter().map(|(born, _)| *born).collect();
    let selection = Selection { general, flavours, borns: (!hadronic).then_some(&born_channels) };
    let with_extra = |extra| {
        let born_channels = &born_channels;
        selection.channels(&request, extra, move |partons| {
            let is_parton = |&id: &Id| id == GLUON || flavours.is_light(id) || general.is_massive(id);
            let is_allowed = !hadronic || partons.iter().all(is_parton);
            let is_asked_for = extra_quarks || channels::is_born_with_gluons(born_channels, partons, extra);
            is_allowed && is_asked_for && selection.descends_from_born(partons, &[])
        })
    };
    let mut outline = Outline {
        beams: request.beams.clone().map(stages::beam_codes),
        hadronic,
        colourless: request.species.clone(),
        general: Some(general),
        born_partons: request.partons.len(),
        max_extra: request.max_extra,
        extra_quarks,
        ..Outline::default()
    };
    for (channel, graph) in borns.into_iter().chain((1..=request.max_extra).flat_map(with_extra)) {
        check_mixing(&graph, flavours)?;
        check_top_resonances(&outline, &channel, &graph)?;
        outline.has_unnamed_top |= graph.has_top() && !channel.flavours.iter().any(|id| id.abs() == TOP);
        let place = outline.channels.len();
        outline.channels.push(Channel { plan: place, ..channel });
        outline.plans.push(plan(place, &channel, &graph));
        let flows = graph.flows.values().enumerate();
        outline.leading.push(flows.filter(|(_, flow)| !flow.leading.is_empty()).map(|(n, _)| n).collect());
    }
    Ok(outline)
}

/// The Born's channels, at the lowest order in the electroweak couplings that has a diagram, or with `QCD=0` at the highest.
fn born_channels(spec: &Spec, request: &Request, flavours: Flavours) -> Result<(General, Vec<(Channel, Graph)>)> {
    let colourless = request.species.first().map_or(0, Vec::len);
    let couplings = (colourless + request.partons.len()).saturating_sub(2);
    let decays = leak(request.decays.iter().copied());
    let massive = leak(request.massive.iter().copied());
    let is_named = |partons: &[Id]| {
        matching(partons.len(), partons.len(), &|n, name| request.partons[name].ids.contains(&partons[n])).is_some()
    };
    let lowest = if spec.is_electroweak { couplings } else { usize::from(colourless > 0) };
    for electroweak_order in (lowest..=couplings).filter(|_| couplings > 0) {
        let born_power = couplings - electroweak_order;
        let general = General { electroweak_order, born_power, decays, massive, top_decays: &[] };
        let found: Vec<_> = Selection { general, flavours, borns: None }.channels(request, 0, is_named).collect();
        if !found.is_empty() {
            return Ok((general, found));
        }
    }
    let has_higgs = request.species.iter().flatten().any(|&(id, _)| id == HIGGS)
        || decays.iter().any(|decay| decay.bosons == [HIGGS]);
    Err(match spec.is_electroweak {
        true => Error::new(Part::CouplingOrder, "no diagram: these particles have none without the strong coupling"),
        false if has_higgs => request.last.error(
            "no diagram: the Higgs boson meets gluons only in a process with no other boson, and of the fermions only the τ and massive quarks",
        ),
        false => request.last.error("no diagram: no vertices of the Standard Model join these particles at tree level"),
    })
}

/// Refuses a channel whose diagrams need more of the mixing matrix than the model has.
fn check_mixing(graph: &Graph, flavours: Flavours) -> Result<()> {
    let message = if flavours.mixing.is_some() && graph.mixing_vertices() > 1 {
        "a diagram has several vertices between a W and quarks, so the phases and the top's row of the mixing matrix would \
         matter, which its moduli lack; leave `model.ckm` at `none`"
    } else if flavours.mixing.is_some() && graph.has_weak_top_vertex() {
        NO_TOP_ROW
    } else {
        return Ok(());
    };
    Err(Error::new(Part::Model, message))
}

/// Refuses a channel in which a top can decay on its mass shell. Its peak would be most of the cross section, and belongs
/// to another process.
fn check_top_resonances(outline: &Outline, channel: &Channel, graph: &Graph) -> Result<()> {
    let colourless = &outline.colourless[channel.colourless];
    let those = |is_wanted: &dyn Fn(usize, Id) -> bool| -> Legs {
        (0..graph.legs).filter(|&leg| is_wanted(leg, graph.nodes[leg].id())).map(|leg| 1 << leg).sum()
    };
    let is_massive = |id| outline.general.is_some_and(|general| general.is_massive(id));
    let never_products = those(&|leg, id| id.abs() == TOP || colourless.get(leg).is_some_and(|particle| particle.1));
    let can_come_in = those(&|leg, id| leg >= colourless.len() && !is_massive(id));
    let are_products =
        |side: Legs| side & never_products == 0 && (!outline.hadronic || (can_come_in & !side).count_ones() >= 2);
    let all = those(&|_, _| true);
    if graph.top_propagators().any(|side| are_products(side) || are_products(all ^ side)) {
        let message = "with b quarks a diagram has a top quark that decays on its mass shell, which is another process, such as \
                       `t t~` for `W+ W- b b~`; name the tops, or name no b and keep `model.flavours` at 4";
        return Err(Error::new(Part::Model, message));
    }
    Ok(())
}

/// The colour flows and the colour matrix of a channel. Its steps are in its program.
fn plan(place: usize, channel: &Channel, graph: &Graph) -> Plan {
    let flows: Vec<Links> = graph.flows.keys().cloned().collect();
    let gluons: Vec<usize> = (0..channel.flavours.len()).filter(|&leg| channel.flavours[leg] == GLUON).collect();
    let lines = (channel.flavours.len() - gluons.len()) / 2;
    Plan {
        lines,
        orders: leak(flows.iter().map(|flow| leak(colour::order(flow, lines).map(narrow)))),
        basis: flows.len(),
        colour: leak(colour::matrix(&flows, false, &gluons)),
        program: Some(place),
        ..Plan::default()
    }
}

impl Tables {
    /// The currents of a channel, if the process is a general one.
    fn graph(&self, channel: &Channel) -> Option<Graph> {
        let borns = &self.channels[..self.channels.partition_point(|channel| channel.extra == 0)];
        let selection =
            Selection { general: self.general?, flavours: self.flavours, borns: (!self.hadronic).then_some(borns) };
        Some(selection.graph(self.colourless[channel.colourless], channel.flavours))
    }

    /// The program of the channel at this place, which must be one of a general process.
    #[must_use]
    pub fn program(&self, channel: usize) -> &Program {
        let programs = self.programs.0.get_or_init(|| self.channels.iter().map(|_| OnceLock::new()).collect());
        programs[channel].get_or_init(|| {
            let graph = self.graph(&self.channels[channel]);
            let program = |(graph, general)| program::program(&graph, &general, self.colourless[0].len());
            graph.zip(self.general).map(program).unwrap_or_default()
        })
    }
}
