//! What one branching `I K → i j k` does to the flavours, the colour order and the momenta of an event.

use arrayvec::ArrayVec;

use crate::antenna::recoil::{Daughters, Recoil, Spectators};
use crate::antenna::thresholds::mass_suppression;
use crate::kinematics::{Invariants, Momentum};
use crate::state::{Parton, Partons, System};
use crate::tables::{Antenna, Edge, Flavours, GLUON, Id, Kind, MAX_PARTONS, QUARKS};

/// Two colour-connected partons, with one of the ways in which they can branch.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Brancher {
    pub antenna: Antenna,
    /// The positions of I and K.
    pub parents: [usize; 2],
    /// The one of the two that comes first in colour order.
    pub first: usize,
}

/// The branchers of a state that has a history.
pub(crate) type Branchers = ArrayVec<Brancher, { 3 * MAX_PARTONS }>;

impl Brancher {
    /// Shows `take` all branchers of the antenna between two neighbours, the emission first.
    #[inline]
    pub fn each_between(partons: &[Parton], ends: [usize; 2], splitting: bool, mut take: impl FnMut(Self)) {
        let [first, second] = ends;
        let (emission, is_swapped) = Antenna::emission(ends.map(|n| partons[n].flavour()));
        take(Self { antenna: emission, parents: if is_swapped { [second, first] } else { ends }, first });
        for [own, other] in [ends, [second, first]] {
            let (parent, recoiler) = (&partons[own], &partons[other]);
            if parent.incoming {
                let antenna = Antenna::conversion(parent.is_gluon(), recoiler.incoming);
                take(Self { antenna, parents: [own, other], first });
            } else if parent.is_gluon() && splitting {
                let parents = if recoiler.incoming { [other, own] } else { [own, other] };
                take(Self { antenna: Antenna::splitting(recoiler.incoming), parents, first });
            }
        }
    }

    /// Every brancher of a state that has a history, but for the splittings of outgoing gluons unless asked.
    #[inline]
    pub fn all(system: &System, splitting: bool) -> Branchers {
        let mut branchers = Branchers::new();
        system
            .antennae()
            .for_each(|ends| Self::each_between(&system.partons, ends, splitting, |brancher| branchers.push(brancher)));
        branchers
    }

    /// The positions in the parent state of the two partons that `edge` leaves.
    pub fn parents_of(edge: &Edge) -> [usize; 2] {
        let [i, _, k] = edge.partons;
        [i, k].map(|position| edge.order.iter().take_while(|&&origin| origin != position).count())
    }

    /// The particles that j can be, with these light quarks.
    #[inline]
    pub fn flavours(self, partons: &[Parton], flavours: Flavours) -> &'static [Id] {
        let quarks = flavours.quarks();
        match self.antenna.kind() {
            // j stays colour-connected to the recoiler.
            Kind::Splitting if self.parents[self.antenna.changing()] == self.first => &quarks[flavours.light..],
            Kind::Splitting => &quarks[..flavours.light],
            // The gluon can come from any quark or antiquark.
            Kind::GluonFromQuark => quarks,
            // An incoming quark is stored as an outgoing antiquark, and that is what j is.
            Kind::QuarkFromGluon => QUARKS.chunks(1).find(|one| one[0] == partons[self.parents[0]].id).unwrap_or(&[]),
            _ => &[GLUON],
        }
    }

    #[inline]
    pub fn momenta(self, partons: &[Parton]) -> [Momentum; 2] {
        self.parents.map(|position| partons[position].p)
    }

    /// The masses of I and K in GeV.
    #[cfg(any(test, feature = "kit"))]
    pub fn masses(self, partons: &[Parton]) -> [f64; 2] {
        self.parents.map(|position| partons[position].mass)
    }

    /// The flavours of i and k, if j has this one. All are crossed: an incoming u stands as an outgoing ū.
    #[inline]
    pub fn daughter_flavours(self, partons: &[Parton], flavour: Id) -> [Id; 2] {
        let mut ids = self.parents.map(|position| partons[position].id);
        match self.antenna.kind() {
            Kind::Splitting | Kind::GluonFromQuark => ids[self.antenna.changing()] = -flavour,
            Kind::QuarkFromGluon => ids[0] = GLUON,
            _ => {}
        }
        ids
    }

    /// The branching at `point` and azimuth `phi` that makes a parton j of the given flavour.
    pub fn branch(self, recoil: Recoil, system: &System, point: Invariants, phi: f64, flavour: Id) -> Branching {
        let partons = &system.partons[..];
        let Daughters { momenta: [i, j, k], spectators, jacobian } =
            recoil.map(self.antenna, system, &self.parents).branch(self.antenna, self.momenta(partons), point, phi);
        let [own, other] = self.parents;
        let ids = self.daughter_flavours(partons, flavour);
        let daughters = [Parton { id: ids[0], p: i, ..partons[own] }, Parton { id: ids[1], p: k, ..partons[other] }];
        // In colour order j goes between its parents, but in a conversion it goes beside the parton that converts.
        let slot = match self.antenna.kind() {
            Kind::GluonFromQuark => own + usize::from(flavour > 0),
            Kind::QuarkFromGluon => own + usize::from(flavour < 0),
            _ => self.first + 1,
        };
        Branching {
            brancher: self,
            daughters,
            new: Parton::outgoing(flavour, j),
            slot,
            spectators,
            jacobian,
            x: point.x,
        }
    }
}

/// Two partons that change, and one that is new.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Branching {
    pub brancher: Brancher,
    /// The partons i and k, which take the places of the parents.
    pub daughters: [Parton; 2],
    /// The parton j.
    new: Parton,
    /// Where j goes in colour order.
    slot: usize,
    spectators: Spectators<f64>,
    /// The Jacobian G of the recoil, by which the kernel is divided.
    pub jacobian: f64,
    /// The x of its [`Invariants`].
    pub x: f64,
}

impl Branching {
    /// Makes the branching in a state, and returns the position of j.
    pub fn apply(&self, system: &mut System) -> usize {
        self.spectators.apply(system, self.brancher.first);
        let partons = &mut system.partons;
        let was_ring = partons[0].is_gluon();
        for (position, daughter) in self.brancher.parents.into_iter().zip(self.daughters) {
            partons[position] = daughter;
        }
        partons.insert(self.slot, self.new);
        // A ring that has opened is turned to start with its quark.
        let turn = if was_ring { partons.iter().position(Parton::ends_chain).map_or(0, |end| end + 1) } else { 0 };
        if turn > 0 {
            partons.rotate_left(turn);
        }
        (self.slot + partons.len() - turn) % partons.len()
    }

    /// The partons' momenta in the outcome of a gluon emission between outgoing partons of a chain.
    #[inline]
    pub fn momenta(&self, partons: &[Parton]) -> impl Iterator<Item = Momentum> {
        let [before, after] = if self.brancher.parents[0] == self.brancher.first { [0, 1] } else { [1, 0] };
        (0..=partons.len()).map(move |n| match n.checked_sub(self.brancher.first) {
            None => self.spectators.parton(partons[n].p, partons[n].mass),
            Some(0) => self.daughters[before].p,
            Some(1) => self.new.p,
            Some(2) => self.daughters[after].p,
            Some(_) => self.spectators.parton(partons[n - 1].p, partons[n - 1].mass),
        })
    }

    /// What the quarks' mass leaves of its rate, if `shower.thresholds` is on.
    #[inline]
    pub fn mass_suppression(&self) -> f64 {
        mass_suppression(self.brancher.antenna, [&self.daughters[0], &self.new, &self.daughters[1]])
    }

    /// The state after the branching.
    pub fn outcome(&self, system: &System) -> System {
        let mut outcome = System { partons: Partons::from_slice(&system.partons), colourless: system.colourless };
        self.apply(&mut outcome);
        outcome
    }
}
