//! The particles of the Standard Model that a spec can name, and the vertices between them.

/// A PDG particle code.
pub(crate) type Id = i8;

pub(crate) const GLUON: Id = 21;

/// The massless quarks.
pub(crate) const QUARKS: std::ops::RangeInclusive<Id> = 1..=5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Quark,
    Lepton,
    Gluon,
    /// A neutral vector boson, by the name of its variant in the core.
    Vector(&'static str),
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Particle {
    pub id: Id,
    pub kind: Kind,
    pub names: &'static [&'static str],
    pub antinames: &'static [&'static str],
    /// Three times the electric charge.
    pub charge: i8,
    /// Twice the weak isospin of the left-handed state.
    pub isospin: i8,
}

const fn particle(
    id: Id,
    kind: Kind,
    names: &'static [&'static str],
    antinames: &'static [&'static str],
    charge: i8,
    isospin: i8,
) -> Particle {
    Particle { id, kind, names, antinames, charge, isospin }
}

pub(crate) static PARTICLES: &[Particle] = &[
    particle(1, Kind::Quark, &["d"], &["dbar", "d~"], -1, -1),
    particle(2, Kind::Quark, &["u"], &["ubar", "u~"], 2, 1),
    particle(3, Kind::Quark, &["s"], &["sbar", "s~"], -1, -1),
    particle(4, Kind::Quark, &["c"], &["cbar", "c~"], 2, 1),
    particle(5, Kind::Quark, &["b"], &["bbar", "b~"], -1, -1),
    particle(11, Kind::Lepton, &["e-"], &["e+"], -3, -1),
    particle(13, Kind::Lepton, &["mu-"], &["mu+"], -3, -1),
    particle(15, Kind::Lepton, &["tau-", "ta-"], &["tau+", "ta+"], -3, -1),
    particle(GLUON, Kind::Gluon, &["g"], &[], 0, 0),
    particle(22, Kind::Vector("Photon"), &["gamma", "a"], &[], 0, 0),
    particle(23, Kind::Vector("Z"), &["Z", "z"], &[], 0, 0),
];

/// The fermion–fermion–boson vertices: a boson, and the fermions that it couples to without changing them.
static VERTICES: &[(Id, &[Id])] =
    &[(GLUON, &[1, 2, 3, 4, 5]), (22, &[1, 2, 3, 4, 5, 11, 13, 15]), (23, &[1, 2, 3, 4, 5, 11, 13, 15])];

/// Whether `boson` can turn into the particles `a` and `b`.
pub(crate) fn has_vertex(boson: Id, a: Id, b: Id) -> bool {
    a == -b && VERTICES.iter().any(|&(id, fermions)| id == boson && fermions.contains(&a.abs()))
}

/// Every spelling, with its signed code and its particle.
pub(crate) fn spellings() -> impl Iterator<Item = (&'static str, Id, &'static Particle)> {
    PARTICLES.iter().flat_map(|particle| {
        let names = particle.names.iter().map(move |&name| (name, particle.id, particle));
        names.chain(particle.antinames.iter().map(move |&name| (name, -particle.id, particle)))
    })
}
