//! The tables of a process, which hold all that does not depend on momenta. The core reads them for every event.
//!
//! Every particle counts as outgoing here: an incoming quark is an outgoing antiquark with a mark, a [`CrossedFlavour`].
//! The same amplitude then serves every choice of the incoming partons.
//!
//! - A [`Channel`] is a set of flavours. It points to the [`Plan`] that computes its amplitude.
//! - A [`Flow`] is one leading-colour ordering of a channel's partons. [`Tables::flow_of`] finds it by its [`FlavourKey`].
//! - An [`Edge`] of a flow undoes the branching of one [`Antenna`], and leads to a flow with one parton less.

mod antenna;
pub(crate) mod flavour_key;
mod flavours;
mod general;
mod lookup;
mod plan;
mod program;
mod vertex;

pub use self::antenna::{Antenna, AntennaType, Kind};
pub use self::flavour_key::{FlavourKey, Flavoured};
pub use self::flavours::{Flavours, QUARK_PAIRS};
pub use self::general::{Decay, Exchange, General, Propagator, TopDecay, Topology};
pub use self::plan::{Plan, Step, Term};
pub use self::program::{
    Current, Massive, MomentumSum, PROGRAM_LANES, Place, Program, Programs, ScalarTerm, SpinorTerm, VectorTerm,
    Weighted, Weyl,
};
pub use self::vertex::{Coupling, Lorentz, Vertex};

/// A PDG particle code.
pub type Id = i8;

/// A particle's code as if it were outgoing, and whether it is really incoming.
pub type CrossedFlavour = (Id, bool);

/// The PDG code of the gluon.
pub const GLUON: Id = 21;

/// The PDG code of the b quark.
pub const BOTTOM: Id = 5;

/// The PDG code of the top quark.
pub const TOP: Id = 6;

/// The most massless quark flavours.
pub const FLAVOURS: usize = QUARKS.len() / 2;

/// The massless antiquarks and quarks, by rising code.
pub const QUARKS: &[Id] = &[-5, -4, -3, -2, -1, 1, 2, 3, 4, 5];

/// The most partons that a corrected state can have, incoming ones included.
pub const MAX_PARTONS: usize = 6;

/// The most colourless particles of a process, incoming ones included.
pub const MAX_COLOURLESS: usize = 6;

/// The most clusterings that a corrected state can have.
///
/// A gluon has at most two, one with each neighbour if it is incoming. The end of a chain and the start of another have
/// two, one for each recoiler, and so have the two ends of a lone chain. Three quark pairs of one flavour reach the limit.
pub const MAX_EDGES: usize = {
    let mut most = 0;
    let mut chains = 0;
    while 2 * chains <= MAX_PARTONS {
        let gluons = MAX_PARTONS - 2 * chains;
        let quark_pairs = if chains <= 1 { chains } else { chains * (chains - 1) };
        let edges = 2 * (gluons + quark_pairs);
        if edges > most {
            most = edges;
        }
        chains += 1;
    }
    most
};

/// All that the core knows of a process.
#[derive(Debug)]
pub struct Tables {
    /// The name in cards and outputs.
    pub name: &'static str,
    /// The spec as text, such as `p p -> H + up to 3 j`.
    pub spec: &'static str,
    /// The default of the run-card key `sqrt_s`, if the process sets one.
    pub sqrt_s: Option<f64>,
    /// The defaults of the run-card keys `born.mass_min` and `born.mass_max`, if the process sets them.
    pub mass_window: [Option<f64>; 2],
    /// The most partons beyond the Born's that have a matrix element.
    pub max_extra: usize,
    /// Whether the extra partons may be quarks.
    pub extra_quarks: bool,
    /// The number of the Born's partons, incoming ones included.
    pub born_partons: usize,
    /// The PDG codes of the beams, unless the process is a decay at rest.
    pub beams: Option<[i32; 2]>,
    /// Whether the beams supply two of the partons. Otherwise they are among the colourless particles.
    pub hadronic: bool,
    /// The particles at the ends of the boson legs, for each charge that they can have. Of a pair, the fermion comes first.
    pub colourless: &'static [&'static [CrossedFlavour]],
    /// The boson legs: none in pure QCD; a boson's production and its decay; or the production of a Z or W, then that
    /// boson, then a Higgs boson.
    pub boson_legs: &'static [BosonLeg],
    /// What takes the place of the boson legs in any other process.
    pub general: Option<General>,
    /// The light quarks and their mixing.
    pub flavours: Flavours,
    /// The electroweak charges of the down-type quarks and of the up-type quarks.
    pub quarks: [Charges; 2],
    /// The flavour channels, by rising multiplicity.
    pub channels: &'static [Channel],
    /// The plans for the amplitudes. Channels that differ only in their couplings share one.
    pub plans: &'static [Plan],
    /// The steps for the amplitudes of a general process.
    pub programs: Programs,
    /// The leading-colour flows, each after its parents.
    pub flows: &'static [Flow],
    /// Every flavour key of the process, each as one number, sorted.
    pub codes: &'static [u64],
    /// The place in `flows` for each entry of `codes`.
    pub index: &'static [u16],
}

impl Tables {
    /// The number of particles in the Born, incoming ones included. A boson or a top that decays counts as its products.
    #[must_use]
    pub fn born_particles(&self) -> usize {
        self.born_partons + self.colourless[0].len() + 2 * self.top_decays().len()
    }

    /// Whether the process has any particle without colour.
    #[inline]
    #[must_use]
    pub fn has_colourless(&self) -> bool {
        !self.colourless[0].is_empty()
    }

    /// The number of massless outgoing partons in a hadron collision's Born.
    #[must_use]
    pub fn born_jets(&self) -> usize {
        if self.hadronic { self.born_partons - 2 - self.massive_quarks().len() } else { 0 }
    }

    /// The quarks with a mass, tops first. Every state of the process has just these, and they all go out.
    #[inline]
    #[must_use]
    pub fn massive_quarks(&self) -> &'static [Id] {
        self.general.map_or(&[], |general| general.massive)
    }

    /// Whether the process has any quark with a mass.
    #[inline]
    #[must_use]
    pub fn has_massive_quarks(&self) -> bool {
        !self.massive_quarks().is_empty()
    }

    /// Whether hadron beams make massive quarks. Those and the colourless particles are then the *heavy system*.
    #[inline]
    #[must_use]
    pub fn has_heavy_system(&self) -> bool {
        self.hadronic && self.has_massive_quarks()
    }

    /// Whether the process has a massive quark or antiquark of this flavour.
    #[must_use]
    pub fn has_massive(&self, flavour: Id) -> bool {
        self.massive_quarks().iter().any(|quark| quark.unsigned_abs() == flavour.unsigned_abs())
    }

    /// The decays of tops that the spec has in brackets.
    #[inline]
    #[must_use]
    pub fn top_decays(&self) -> &'static [TopDecay] {
        self.general.map_or(&[], |general| general.top_decays)
    }

    /// The Born's own power of αs.
    #[inline]
    #[must_use]
    pub fn born_power(&self) -> usize {
        if let Some(general) = &self.general {
            return general.born_power;
        }
        let has_higgs_gluon_vertex =
            self.boson_legs.iter().any(|leg| leg.is_scalar() && matches!(leg.end, End::Partons));
        self.born_jets() + 2 * usize::from(has_higgs_gluon_vertex)
    }

    /// The boson legs that lead away from the collision.
    #[must_use]
    pub fn outgoing_boson_legs(&self) -> &'static [BosonLeg] {
        self.boson_legs.get(1..).unwrap_or_default()
    }

    /// Whether a Z or W radiates a Higgs boson.
    #[must_use]
    pub fn is_higgs_strahlung(&self) -> bool {
        self.boson_legs.len() == 3
    }

    /// Whether the mass of a decaying boson varies from event to event.
    #[must_use]
    pub fn has_mass_window(&self) -> bool {
        (self.hadronic || self.is_higgs_strahlung()) && self.outgoing_boson_legs().iter().any(BosonLeg::decays)
    }
}

/// One end of a colourless boson's line: its production or its decay.
#[derive(Debug)]
pub struct BosonLeg {
    /// The bosons on the line. If there are several, they interfere.
    pub bosons: &'static [Boson],
    /// What the line ends on.
    pub end: End,
}

impl BosonLeg {
    /// Whether the boson is the Higgs boson.
    #[inline]
    #[must_use]
    pub fn is_scalar(&self) -> bool {
        self.bosons == [Boson::Higgs]
    }

    /// Whether the line ends on a pair of particles, and not on shell.
    #[inline]
    #[must_use]
    pub fn decays(&self) -> bool {
        !matches!(self.end, End::OnShell)
    }

    /// The number of entries that this leg has in a set of [`Tables::colourless`].
    #[inline]
    #[must_use]
    pub fn particles(&self) -> usize {
        match self.end {
            End::Partons => 0,
            End::OnShell => 1,
            End::Leptons(_) => 2,
        }
    }
}

/// What a boson leg ends on.
#[derive(Clone, Copy, Debug)]
pub enum End {
    /// The partons: a quark line, or gluons for the Higgs boson.
    Partons,
    /// Nothing: the boson is an external particle.
    OnShell,
    /// A lepton and an antilepton, with the charges of the lepton.
    Leptons(Charges),
}

/// A colourless boson.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Boson {
    /// The photon.
    Photon,
    /// The Z boson.
    Z,
    /// The W boson, of either charge.
    W,
    /// The Higgs boson.
    Higgs,
}

impl Boson {
    /// The boson with this code, if it is one.
    #[must_use]
    pub fn of(id: Id) -> Option<Self> {
        match id {
            22 => Some(Self::Photon),
            23 => Some(Self::Z),
            24 | -24 => Some(Self::W),
            25 => Some(Self::Higgs),
            _ => None,
        }
    }
}

/// The electroweak charges of a particle.
#[derive(Clone, Copy, Debug)]
pub struct Charges {
    /// The electric charge, in thirds of the proton's.
    pub thirds: i8,
    /// The third component of a left-handed fermion's weak isospin, in halves.
    pub halves: i8,
}

/// A set of flavours, all counted as outgoing, that has a diagram.
#[derive(Clone, Copy, Debug)]
pub struct Channel {
    /// The flavours in the order of the plan's legs: quarks, antiquarks, gluons, each by rising flavour.
    pub flavours: &'static [Id],
    /// The number of partons beyond the Born's.
    pub extra: usize,
    /// The place in [`Tables::colourless`] of the particles that balance the charge of the partons.
    pub colourless: usize,
    /// The place in [`Tables::plans`] of the plan for the amplitude.
    pub plan: usize,
}

/// A leading-colour flow, shared by all flavour keys that differ only in their couplings.
///
/// A *position* is a parton's place in the flavour key.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Flow {
    /// The number of partons beyond the Born's.
    pub extra: usize,
    /// The place in [`Tables::plans`] of the plan for the amplitude.
    pub plan: usize,
    /// The place of the flow among the plan's partial amplitudes.
    pub partial: usize,
    /// The position of each of the plan's legs.
    pub legs: &'static [u8],
    /// The clusterings whose parent is a flow of the process.
    pub edges: &'static [Edge],
}

/// A clustering: a way to undo one branching `I K → i j k`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    /// The antenna that branched.
    pub antenna: Antenna,
    /// The positions of i, j and k in the flavour key.
    pub partons: [u8; 3],
    /// The place in [`Tables::flows`] of the flow before the branching.
    pub parent: u16,
    /// For each position in the parent, the position that it comes from.
    pub order: &'static [u8],
}

/// Makes a list for the tables, which last as long as the program.
pub(crate) fn leak<T>(items: impl IntoIterator<Item = T>) -> &'static [T] {
    Box::leak(items.into_iter().collect())
}

/// Converts an index to the width that it has in the tables. With [`MAX_PARTONS`] partons, every index fits.
pub(crate) fn narrow<T: TryFrom<usize>>(index: usize) -> T {
    T::try_from(index).unwrap_or_else(|_| panic!("the index {index} needs a wider type in the tables"))
}
