//! The particles of the Standard Model that a spec can name.

use crate::tables::{BOTTOM, Boson, Charges, GLUON, Id, QUARKS, TOP};

pub(crate) const DOWN: Id = 1;
pub(crate) const UP: Id = 2;
pub(crate) const TAU: Id = 15;
pub(crate) const PHOTON: Id = 22;
pub(crate) const Z: Id = 23;
pub(crate) const W: Id = 24;
pub(crate) const HIGGS: Id = 25;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Species {
    Quark,
    Lepton,
    Gluon,
    /// A colourless boson. The Higgs boson meets partons only through its effective vertex with gluons.
    Boson(Boson),
}

/// A particle together with its antiparticle.
#[derive(Debug)]
pub(crate) struct Particle {
    pub id: Id,
    pub species: Species,
    pub names: &'static [&'static str],
    /// The names of the antiparticle. A particle that is its own antiparticle has none.
    pub antinames: &'static [&'static str],
    pub charges: Charges,
}

/// A row of [`PARTICLES`], with the electric charge in thirds and the left-handed state's weak isospin in halves.
const fn particle(
    id: Id,
    species: Species,
    names: &'static [&'static str],
    antinames: &'static [&'static str],
    thirds: i8,
    halves: i8,
) -> Particle {
    Particle { id, species, names, antinames, charges: Charges { thirds, halves } }
}

static PARTICLES: &[Particle] = &[
    particle(DOWN, Species::Quark, &["d"], &["dbar", "d~"], -1, -1),
    particle(UP, Species::Quark, &["u"], &["ubar", "u~"], 2, 1),
    particle(3, Species::Quark, &["s"], &["sbar", "s~"], -1, -1),
    particle(4, Species::Quark, &["c"], &["cbar", "c~"], 2, 1),
    particle(BOTTOM, Species::Quark, &["b"], &["bbar", "b~"], -1, -1),
    particle(TOP, Species::Quark, &["t", "top"], &["tbar", "t~"], 2, 1),
    particle(11, Species::Lepton, &["e-"], &["e+"], -3, -1),
    particle(12, Species::Lepton, &["ve"], &["vebar", "ve~"], 0, 1),
    particle(13, Species::Lepton, &["mu-"], &["mu+"], -3, -1),
    particle(14, Species::Lepton, &["vm"], &["vmbar", "vm~"], 0, 1),
    particle(TAU, Species::Lepton, &["tau-", "ta-"], &["tau+", "ta+"], -3, -1),
    particle(16, Species::Lepton, &["vt"], &["vtbar", "vt~"], 0, 1),
    particle(GLUON, Species::Gluon, &["g"], &[], 0, 0),
    particle(PHOTON, Species::Boson(Boson::Photon), &["gamma", "a"], &[], 0, 0),
    particle(Z, Species::Boson(Boson::Z), &["Z", "z"], &[], 0, 0),
    particle(W, Species::Boson(Boson::W), &["W+", "w+"], &["W-", "w-"], 3, 0),
    particle(HIGGS, Species::Boson(Boson::Higgs), &["H", "h"], &[], 0, 0),
];

/// The hadrons that can be beams, by their names and PDG codes.
pub(crate) const HADRONS: [(&str, i32); 3] = [("p", 2212), ("pbar", -2212), ("p~", -2212)];

/// The massless quarks by rising code, without their antiquarks.
pub(crate) fn quarks() -> impl Iterator<Item = Id> {
    QUARKS.iter().copied().filter(|&id| id > 0)
}

/// Every name of a particle or an antiparticle, with its signed code and its species.
pub(crate) fn names() -> impl Iterator<Item = (&'static str, Id, Species)> {
    PARTICLES.iter().flat_map(|particle| {
        let names = particle.names.iter().map(move |&name| (name, particle.id, particle.species));
        names.chain(particle.antinames.iter().map(move |&name| (name, -particle.id, particle.species)))
    })
}

/// The row of a particle or of its antiparticle.
fn by_id(id: Id) -> &'static Particle {
    PARTICLES.iter().find(|particle| particle.id == id.abs()).expect("every code comes from the table of particles")
}

pub(crate) fn species(id: Id) -> Species {
    by_id(id).species
}

pub(crate) fn is_fermion(id: Id) -> bool {
    id.abs() < GLUON
}

/// The number of spin states of a particle on its mass shell.
pub(crate) fn spin_states(id: Id) -> usize {
    match id.abs() {
        HIGGS => 1,
        Z | W => 3,
        _ => 2,
    }
}

/// The electroweak charges of a fermion. The sign of the code is ignored.
pub(crate) fn charges(fermion: Id) -> Charges {
    by_id(fermion).charges
}

/// Three times the electric charge.
pub(crate) fn charge(id: Id) -> i8 {
    by_id(id).charges.thirds * id.signum()
}

/// The code of the antiparticle.
pub(crate) fn conjugate(id: Id) -> Id {
    if by_id(id).antinames.is_empty() { id } else { -id }
}

/// The codes of a colourless boson: two if it is charged, and otherwise one.
pub(crate) fn codes_of(boson: Boson) -> impl Iterator<Item = Id> {
    PARTICLES.iter().filter(move |particle| particle.species == Species::Boson(boson)).flat_map(|particle| {
        let antiparticle = (!particle.antinames.is_empty()).then_some(-particle.id);
        std::iter::once(particle.id).chain(antiparticle)
    })
}
