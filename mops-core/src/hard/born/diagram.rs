//! A diagram as phase space sees it: which sets of outgoing particles have a propagator.
//!
//! The legs are the colourless particles and then the partons of a flavourless system.

use std::collections::BTreeSet;

use crate::state::diagrams::{BornDiagrams, Window, first_legs, members};
use crate::state::{Parton, Partons, mass_rank};
use crate::tables::{Boson, CrossedFlavour, Exchange, Flow, GLUON, Id, Tables, Topology};

/// The legs of a flavourless system.
#[derive(Clone, Copy)]
pub(super) struct Legs {
    /// The number of colourless legs, which is the leg of the first parton.
    pub colourless: usize,
    /// The number of all legs.
    pub count: usize,
    /// The beam along +z, or the boson at rest. Any other beam is the next leg.
    pub forward: usize,
    /// The set of the incoming legs.
    incoming: u16,
    /// The first outgoing parton.
    first_parton: usize,
    /// The massive quarks, which are the first outgoing partons.
    massive: &'static [Id],
}

impl Legs {
    pub fn new(tables: &Tables, extra: usize) -> Self {
        let colourless = tables.colourless[0].len();
        let forward = if tables.hadronic { colourless } else { 0 };
        let incoming = first_legs(if tables.beams.is_some() { 2 } else { 1 }) << forward;
        let first_parton = colourless + if tables.hadronic { 2 } else { 0 };
        let count = colourless + tables.born_partons + extra;
        Self { colourless, count, forward, incoming, first_parton, massive: tables.massive_quarks() }
    }

    /// The code that a parton has in the flavourless system: that of the b or the top if it is one with a mass.
    pub fn kind(self, leg: usize) -> Id {
        let massive = leg.checked_sub(self.first_parton).and_then(|n| self.massive.get(n));
        massive.map_or(GLUON, |quark| quark.abs())
    }

    /// The kind of the one massive quark among some legs, if they have just one.
    pub fn lone_quark(self, legs: u16) -> Option<Id> {
        let mut quarks = members(legs).map(|leg| self.kind(leg)).filter(|&kind| kind != GLUON);
        quarks.next().filter(|_| quarks.next().is_none())
    }

    pub fn outgoing(self) -> u16 {
        first_legs(self.count) & !self.incoming
    }

    pub fn outgoing_partons(self) -> u16 {
        self.outgoing() & !first_legs(self.colourless)
    }
}

/// A propagator.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Line {
    /// Whether it lies between the beams. Its momentum is then that of the forward beam less that of `outgoing`.
    pub is_spacelike: bool,
    /// The outgoing legs on its one side.
    pub outgoing: u16,
    /// What propagates, unless that is a fermion or a gluon.
    pub boson: Option<Boson>,
}

/// The propagators of a diagram, and the windows that cut them.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Diagram {
    pub lines: BTreeSet<Line>,
    pub windows: &'static [Window],
}

/// A colour flow, with the positions in its flavour key of the parton along +z and of the other, if they come in.
#[derive(Clone, Copy)]
pub(in crate::hard) struct CrossedFlow<'a> {
    pub key: &'a [CrossedFlavour],
    pub flow: &'static Flow,
    pub incoming: Option<[usize; 2]>,
}

impl Diagram {
    /// The diagrams of a colour flow: those in which no colourless boson cuts through a colour chain.
    pub fn of_flow(tables: &'static Tables, CrossedFlow { key, flow, incoming }: CrossedFlow) -> Vec<Self> {
        let legs = Legs::new(tables, flow.extra);
        let mut partons: Partons = key.iter().map(|&(id, _)| Parton { id, ..Parton::default() }).collect();
        let Some(channel) = tables.channel(&mut partons) else { return Vec::new() };
        let position = |leg: usize| leg.checked_sub(legs.colourless).map(|parton| usize::from(flow.legs[parton]));
        let mut outgoing: Vec<usize> = (0..key.len()).filter(|&position| !key[position].1).collect();
        outgoing.sort_by_key(|&position| mass_rank(tables, key[position].0));
        let order: Vec<usize> = incoming.into_iter().flatten().chain(outgoing).collect();
        let flavourless_leg = |leg: usize| {
            position(leg).map_or(leg, |own| legs.colourless + order.iter().take_while(|&&other| other != own).count())
        };
        let cuts_a_chain = |side: u16| {
            let has = |wanted: usize| members(side).any(|leg| position(leg) == Some(wanted));
            (1..key.len()).any(|next| key[next - 1].0 > 0 && has(next - 1) != has(next))
        };

        let born = BornDiagrams::of(tables);
        let all = born.of_channel(channel);
        let mut own: Vec<_> = all.iter().collect();
        own.retain(|diagram| {
            !diagram
                .propagators
                .iter()
                .any(|line| matches!(line.particle, Exchange::Boson(_)) && cuts_a_chain(line.legs))
        });
        let crossed = |diagram: &Topology| {
            let lines = diagram.propagators.iter().map(|line| {
                let boson = if let Exchange::Boson(boson) = line.particle { Some(boson) } else { None };
                Line::new(legs, members(line.legs).map(|leg| 1 << flavourless_leg(leg)).sum(), boson)
            });
            Self { lines: lines.collect(), windows: born.windows(channel.colourless) }
        };
        if own.is_empty() { all.iter().map(crossed).collect() } else { own.into_iter().map(crossed).collect() }
    }

    /// The diagrams of all flows with so many extra partons, for each way of assigning them to the beams.
    pub fn of_flows(tables: &'static Tables, extra: usize) -> BTreeSet<Self> {
        let mut diagrams = BTreeSet::new();
        for (key, flow) in tables.flavour_keys().filter(|(_, flow)| flow.extra == extra) {
            let crossings = match (0..key.len()).filter(|&n| key[n].1).collect::<Vec<_>>()[..] {
                [a, b] => vec![Some([a, b]), Some([b, a])],
                _ => vec![None],
            };
            for incoming in crossings {
                diagrams.extend(Self::of_flow(tables, CrossedFlow { key: &key, flow, incoming }));
            }
        }
        diagrams
    }

    /// This diagram without the differences that sampling can ignore: a timelike photon goes with the Z, a spacelike one
    /// with the other massless lines, and all massive spacelike lines go with each other.
    pub fn simplified(&self) -> Self {
        let simplified = |&line: &Line| {
            let boson = match (line.boson, line.is_spacelike) {
                (Some(Boson::Photon), true) => None,
                (Some(Boson::Photon), false) | (Some(_), true) => Some(Boson::Z),
                (boson, _) => boson,
            };
            Line { boson, ..line }
        };
        Self { lines: self.lines.iter().map(simplified).collect(), ..*self }
    }

    /// The diagrams in which one of the partons among `legs` radiates one more, which becomes the last leg.
    pub fn with_one_more(&self, legs: Legs) -> Vec<Self> {
        let new = 1 << legs.count;
        let radiated = |gains: &dyn Fn(&Line) -> bool, is_spacelike, outgoing| {
            let grown = self
                .lines
                .iter()
                .map(|line| Line { outgoing: line.outgoing | if gains(line) { new } else { 0 }, ..*line });
            Self { lines: grown.chain([Line { is_spacelike, outgoing, boson: None }]).collect(), ..*self }
        };
        let mut diagrams: Vec<_> = members(legs.outgoing_partons())
            .map(|leg| radiated(&|line| line.outgoing >> leg & 1 == 1, false, 1 << leg | new))
            .collect();
        if legs.forward == legs.colourless {
            diagrams.push(radiated(&|line| line.is_spacelike, true, new));
            diagrams.push(radiated(&|_| false, true, legs.outgoing()));
        }
        diagrams
    }

    /// This diagram with two legs exchanged.
    pub fn swapped(&self, [a, b]: [usize; 2]) -> Self {
        let swapped = |&line: &Line| {
            let differ = (line.outgoing >> a ^ line.outgoing >> b) & 1;
            Line { outgoing: line.outgoing ^ (differ << a | differ << b), ..line }
        };
        Self { lines: self.lines.iter().map(swapped).collect(), ..*self }
    }

    /// The timelike boson that makes exactly these legs, if there is one.
    pub fn boson_of(&self, outgoing: u16) -> Option<Boson> {
        self.lines.iter().find(|line| !line.is_spacelike && line.outgoing == outgoing)?.boson
    }

    /// Whether a window cuts the mass of these outgoing legs.
    pub fn has_window(&self, legs: Legs, outgoing: u16) -> bool {
        self.windows.contains(&Window::Leptons(outgoing))
            || outgoing == legs.outgoing_partons() && self.windows.contains(&Window::Partons)
    }
}

impl Line {
    /// From either side of the propagator.
    fn new(legs: Legs, side: u16, boson: Option<Boson>) -> Self {
        let last_incoming = members(legs.incoming).last().unwrap_or(0);
        let side = if side >> last_incoming & 1 == 1 { first_legs(legs.count) & !side } else { side };
        Self { is_spacelike: side & legs.incoming != 0, outgoing: side & legs.outgoing(), boson }
    }
}
