//! The particles of the Standard Model that a spec can name, and the vertices between them.

/// A PDG particle code.
pub(crate) type Id = i8;

pub(crate) const GLUON: Id = 21;
pub(crate) const PHOTON: Id = 22;
pub(crate) const Z: Id = 23;
pub(crate) const HIGGS: Id = 25;

/// The spellings of the top quark, which the model lacks.
pub(crate) const TOP: [&str; 4] = ["t", "tbar", "t~", "top"];

/// The massless quarks.
pub(crate) const QUARKS: std::ops::RangeInclusive<Id> = 1..=5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Quark,
    Lepton,
    Gluon,
    /// A colourless vector boson, by the name of its variant in the core.
    Vector(&'static str),
    /// The Higgs boson, which meets partons only through its effective vertex with gluons.
    Scalar,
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
    particle(12, Kind::Lepton, &["ve"], &["vebar", "ve~"], 0, 1),
    particle(13, Kind::Lepton, &["mu-"], &["mu+"], -3, -1),
    particle(14, Kind::Lepton, &["vm"], &["vmbar", "vm~"], 0, 1),
    particle(15, Kind::Lepton, &["tau-", "ta-"], &["tau+", "ta+"], -3, -1),
    particle(16, Kind::Lepton, &["vt"], &["vtbar", "vt~"], 0, 1),
    particle(GLUON, Kind::Gluon, &["g"], &[], 0, 0),
    particle(PHOTON, Kind::Vector("Photon"), &["gamma", "a"], &[], 0, 0),
    particle(Z, Kind::Vector("Z"), &["Z", "z"], &[], 0, 0),
    particle(24, Kind::Vector("W"), &["W+", "w+"], &["W-", "w-"], 3, 0),
    particle(HIGGS, Kind::Scalar, &["H", "h"], &[], 0, 0),
];

/// The hadrons, by their spellings and codes.
pub(crate) const HADRONS: [(&str, i32); 3] = [("p", 2212), ("pbar", -2212), ("p~", -2212)];

/// The vertices that leave a fermion as it is: a boson, and the fermions that it couples to.
static NEUTRAL_VERTICES: &[(Id, &[Id])] = &[
    (GLUON, &[1, 2, 3, 4, 5]),
    (PHOTON, &[1, 2, 3, 4, 5, 11, 13, 15]),
    (Z, &[1, 2, 3, 4, 5, 11, 12, 13, 14, 15, 16]),
    (HIGGS, &[15]),
];

/// Those that change it: a boson, and the pairs that it turns into. There is no quark mixing.
static CHARGED_VERTICES: &[(Id, &[[Id; 2]])] = &[(24, &[[2, -1], [4, -3], [12, -11], [14, -13], [16, -15]])];

/// Whether `boson` can turn into the particles `a` and `b`.
pub(crate) fn has_vertex(boson: Id, a: Id, b: Id) -> bool {
    let sign = boson.signum();
    let neutral = |&(id, fermions): &(Id, &[Id])| id == boson && a == -b && fermions.contains(&a.abs());
    let charged = |&(id, pairs): &(Id, &[[Id; 2]])| {
        id == boson.abs() && (pairs.contains(&[sign * a, sign * b]) || pairs.contains(&[sign * b, sign * a]))
    };
    NEUTRAL_VERTICES.iter().any(neutral) || CHARGED_VERTICES.iter().any(charged)
}

/// Every spelling, with its signed code and its particle.
pub(crate) fn spellings() -> impl Iterator<Item = (&'static str, Id, &'static Particle)> {
    PARTICLES.iter().flat_map(|particle| {
        let names = particle.names.iter().map(move |&name| (name, particle.id, particle));
        names.chain(particle.antinames.iter().map(move |&name| (name, -particle.id, particle)))
    })
}

/// The particle with this code or its opposite.
pub(crate) fn by_id(id: Id) -> Option<&'static Particle> {
    PARTICLES.iter().find(|particle| particle.id == id.abs())
}

/// Three times the electric charge.
pub(crate) fn charge(id: Id) -> i8 {
    by_id(id).map_or(0, |particle| particle.charge * id.signum())
}

/// The antiparticle.
pub(crate) fn conjugate(id: Id) -> Id {
    if by_id(id).is_some_and(|particle| particle.antinames.is_empty()) { id } else { -id }
}
