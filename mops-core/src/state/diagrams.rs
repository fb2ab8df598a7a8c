//! What the diagrams of a general process's Born say of its poles: which invariants need a cut, and what can resonate.
//!
//! The legs of a diagram are the colourless particles, incoming ones included, and then the partons. A set of legs has a
//! bit for each.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Mutex, PoisonError};

use crate::kinematics::Momentum;
use crate::numeric::real::Real;
use crate::state::Colourless;
use crate::state::photons::has_photons;
use crate::tables::{Boson, Channel, Exchange, Propagator, Tables, Topology};

/// The positions of the bits in a set of legs.
pub(crate) fn members(legs: u16) -> impl Iterator<Item = usize> + Clone {
    std::iter::successors(Some(legs), |rest| Some(rest & rest.wrapping_sub(1)))
        .take_while(|&rest| rest != 0)
        .map(|rest| rest.trailing_zeros() as usize)
}

/// The set of the first `count` legs.
pub(crate) fn first_legs(count: usize) -> u16 {
    (1 << count) - 1
}

/// An invariant that the keys `born.mass_min` and `born.mass_max` cut. It is that of some colourless particles, so no
/// branching changes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Window {
    /// The mass of these two outgoing leptons.
    Leptons(u16),
    /// The mass of all partons, where they come from one boson and the beams are leptons.
    Partons,
    /// The virtuality `√−q²` of a photon between a lepton beam, with these legs on its side, and the rest. It has no upper
    /// limit.
    Spacelike(u16),
}

impl Window {
    /// Whether the invariant lies in a range of masses in GeV.
    pub fn holds<R: Real>(self, colourless: &Colourless<R>, least: f64, most: Option<f64>) -> bool {
        let squared = |legs: u16| {
            let sum: Momentum<R> = members(legs).map(|leg| colourless.momenta()[leg]).sum();
            sum.dot(sum).as_f64()
        };
        let is_within = |s: f64| s > least * least && most.is_none_or(|most| s < most * most);
        match self {
            Self::Leptons(legs) => is_within(squared(legs)),
            Self::Partons => is_within(colourless.mass_squared()),
            Self::Spacelike(legs) => -squared(legs) > least * least,
        }
    }
}

/// The decay of a Z, W or Higgs boson to two particles of the Born.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Decay {
    pub boson: Boson,
    /// The legs of its two leptons, unless it decays to partons.
    pub leptons: Option<u16>,
}

/// The poles of the Born with one set of colourless particles.
#[derive(Default)]
pub(crate) struct Species {
    /// Every pair that a photon makes, every pair that a Z or W makes in all diagrams, and every spacelike photon from a
    /// lepton beam.
    pub windows: Vec<Window>,
    /// The sets of decays that one diagram can have.
    pub decays: BTreeSet<Vec<Decay>>,
}

/// The diagrams of a process's Born. It is empty for a process of one boson, `Z H`, `W H` or jets alone.
pub(crate) struct BornDiagrams {
    /// The diagrams of the channels, by their flavours and their species.
    by_channel: BTreeMap<(&'static [i8], usize), Vec<Topology>>,
    /// By the index in `Tables::colourless`.
    species: Vec<Species>,
    /// Whether a photon has partons on both sides.
    pub has_photon_between_partons: bool,
}

impl BornDiagrams {
    /// The diagrams of a process, which are found once.
    pub fn of(tables: &'static Tables) -> &'static Self {
        static NONE: BornDiagrams =
            BornDiagrams { by_channel: BTreeMap::new(), species: Vec::new(), has_photon_between_partons: false };
        static KNOWN: Mutex<Vec<(&Tables, &BornDiagrams)>> = Mutex::new(Vec::new());
        if tables.general.is_none() {
            return &NONE;
        }
        let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&(_, diagrams)) = known.iter().find(|(own, _)| std::ptr::eq(*own, tables)) {
            return diagrams;
        }
        let diagrams = Box::leak(Box::new(Self::new(tables)));
        known.push((tables, diagrams));
        diagrams
    }

    fn new(tables: &'static Tables) -> Self {
        let borns = tables.channels.iter().filter(|channel| channel.extra == 0);
        let with_diagrams = |channel: &Channel| ((channel.flavours, channel.colourless), tables.diagrams(channel));
        let mut by_channel: BTreeMap<_, _> = borns.map(with_diagrams).collect();
        let species = |index: usize| {
            let own = by_channel.iter().filter(move |((_, species), _)| *species == index);
            Legs::new(tables, index).species(&own.flat_map(|(_, diagrams)| diagrams))
        };
        let legs = Legs::new(tables, 0);
        let has_photon_between_partons = by_channel
            .values()
            .flatten()
            .flat_map(|one| &one.propagators)
            .any(|&line| line.particle == Exchange::Boson(Boson::Photon) && legs.colourless_side(line).is_none());
        let species = (0..tables.colourless.len()).map(species).collect();
        let with_one_more = tables.channels.iter().filter(|channel| channel.extra == 1 && has_photons(tables));
        by_channel.extend(with_one_more.map(with_diagrams));
        Self { by_channel, species, has_photon_between_partons }
    }

    /// The diagrams of a Born channel, or in a process with photons of one with an extra parton too.
    pub fn of_channel(&self, channel: &'static Channel) -> &[Topology] {
        self.by_channel.get(&(channel.flavours, channel.colourless)).map_or(&[], Vec::as_slice)
    }

    /// The invariants that are cut, for the colourless particles with this index.
    #[inline]
    pub fn windows(&self, species: usize) -> &[Window] {
        self.species.get(species).map_or(&[], |species| &species.windows)
    }

    /// The sets of decays that one diagram can have, for the colourless particles with this index.
    pub fn decays(&self, species: usize) -> impl Iterator<Item = &[Decay]> {
        self.species.get(species).into_iter().flat_map(|species| &species.decays).map(Vec::as_slice)
    }

    pub fn has_windows(&self) -> bool {
        self.species.iter().any(|species| !species.windows.is_empty())
    }

    /// Whether a Z, W or Higgs boson can decay to partons.
    pub fn has_decays_to_partons(&self) -> bool {
        self.species.iter().flat_map(|species| &species.decays).flatten().any(|decay| decay.leptons.is_none())
    }
}

/// The legs of a Born, by their kinds.
struct Legs {
    colourless: u16,
    /// The incoming ones among the colourless legs.
    incoming: u16,
    outgoing_leptons: u16,
    partons: u16,
    /// Whether two of the partons can go out.
    has_outgoing_pair: bool,
}

impl Legs {
    fn new(tables: &Tables, species: usize) -> Self {
        let particles = tables.colourless[species];
        let those = |is_wanted: fn(i8, bool) -> bool| {
            particles.iter().zip(0..).map(|(&(id, incoming), leg)| u16::from(is_wanted(id, incoming)) << leg).sum()
        };
        Self {
            colourless: first_legs(particles.len()),
            incoming: those(|_, incoming| incoming),
            outgoing_leptons: those(|id, incoming| !incoming && Boson::of(id).is_none()),
            partons: first_legs(tables.born_partons) << particles.len(),
            has_outgoing_pair: !tables.hadronic || tables.born_partons >= 4,
        }
    }

    fn sides(&self, line: Propagator) -> [u16; 2] {
        [line.legs, (self.colourless | self.partons) & !line.legs]
    }

    /// The side of a propagator that has no parton, if there is one.
    fn colourless_side(&self, line: Propagator) -> Option<u16> {
        self.sides(line).into_iter().find(|side| side & self.partons == 0)
    }

    /// The decay of a boson to a pair of leptons or partons, if the propagator is one.
    fn decay(&self, line: Propagator) -> Option<Decay> {
        let Exchange::Boson(boson) = line.particle else { return None };
        self.sides(line).into_iter().filter(|side| side.count_ones() == 2).find_map(|pair| {
            let are_leptons = pair & !self.outgoing_leptons == 0;
            let are_partons = pair & !self.partons == 0 && self.has_outgoing_pair;
            (are_leptons || are_partons).then_some(Decay { boson, leptons: are_leptons.then_some(pair) })
        })
    }

    /// The window that would cut a propagator, if any can.
    fn window(&self, line: Propagator) -> Option<Window> {
        let side = self.colourless_side(line)?;
        match self.decay(line) {
            Some(Decay { leptons: Some(pair), .. }) => Some(Window::Leptons(pair)),
            Some(_) => (side != self.incoming).then_some(Window::Partons),
            None => (![0, self.incoming].contains(&(side & self.incoming))).then_some(Window::Spacelike(side)),
        }
    }

    fn species<'a>(&self, diagrams: &(impl Iterator<Item = &'a Topology> + Clone)) -> Species {
        let windows_of = |diagram: &Topology, bosons: &[Boson]| -> BTreeSet<Window> {
            let is_wanted = |line: &&Propagator| bosons.iter().any(|&boson| line.particle == Exchange::Boson(boson));
            diagram.propagators.iter().filter(is_wanted).filter_map(|&line| self.window(line)).collect()
        };
        let mut windows = diagrams
            .clone()
            .map(|diagram| windows_of(diagram, &[Boson::Z, Boson::W]))
            .reduce(|common, own| &common & &own)
            .unwrap_or_default();
        windows.retain(|window| !matches!(window, Window::Spacelike(_)));
        windows.extend(diagrams.clone().flat_map(|diagram| windows_of(diagram, &[Boson::Photon])));
        let decays = |diagram: &Topology| {
            let all = diagram.propagators.iter().filter_map(|&line| self.decay(line));
            all.filter(|decay| decay.boson != Boson::Photon).collect()
        };
        Species { windows: windows.into_iter().collect(), decays: diagrams.clone().map(decays).collect() }
    }
}
