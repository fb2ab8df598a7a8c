//! The table of all tree-level vertices of the Standard Model. Of the fermions, only the τ and massive quarks meet the Higgs
//! boson.

use std::sync::LazyLock;

use crate::model::{self, HIGGS, PHOTON, TAU, W, Z};
use crate::tables::{BOTTOM, Boson, Coupling, GLUON, Id, Lorentz, QUARK_PAIRS, TOP, Vertex};

const QUARKS: [Id; 6] = [1, 2, 3, 4, 5, TOP];
const CHARGED_LEPTONS: [Id; 3] = [11, 13, TAU];
const NEUTRINOS: [Id; 3] = [12, 14, 16];

/// The upper and the lower member of each weak doublet, beside the [`QUARK_PAIRS`].
const DOUBLETS: [[Id; 2]; 4] = [[TOP, 5], [12, 11], [14, 13], [16, TAU]];

static VERTICES: LazyLock<Vec<Vertex>> = LazyLock::new(|| {
    use Boson::Photon;
    use Lorentz::{FourVectors, Gauge, Scalars, ThreeVectors, VectorsAndScalars, Yukawa};

    let mut all = Vec::new();
    let mut add = |particles: &[Id], lorentz, coupling| {
        all.push(Vertex { particles: particles.to_vec(), lorentz, coupling });
    };
    for quark in QUARKS {
        add(&[quark, -quark, GLUON], Gauge, Coupling::Strong(1));
    }
    add(&[GLUON; 3], ThreeVectors, Coupling::Strong(-1));
    add(&[GLUON; 4], FourVectors, Coupling::Strong(1));

    let to = |boson, fermion| Coupling::Fermion(boson, model::charges(fermion));
    for fermion in QUARKS.into_iter().chain(CHARGED_LEPTONS) {
        add(&[fermion, -fermion, PHOTON], Gauge, to(Photon, fermion));
    }
    for fermion in QUARKS.into_iter().chain(CHARGED_LEPTONS).chain(NEUTRINOS) {
        add(&[fermion, -fermion, Z], Gauge, to(Boson::Z, fermion));
    }
    for [upper, lower] in QUARK_PAIRS.into_iter().chain(DOUBLETS) {
        add(&[lower, -upper, W], Gauge, to(Boson::W, lower));
        add(&[upper, -lower, -W], Gauge, to(Boson::W, lower));
    }
    for quark in [BOTTOM, TOP] {
        add(&[quark, -quark, HIGGS], Yukawa, Coupling::QuarkYukawa(quark));
    }
    add(&[TAU, -TAU, HIGGS], Yukawa, to(Boson::Higgs, TAU));

    add(&[W, -W, PHOTON], ThreeVectors, Coupling::Triple(Photon));
    add(&[W, -W, Z], ThreeVectors, Coupling::Triple(Boson::Z));
    add(&[W, -W, PHOTON, PHOTON], FourVectors, Coupling::Quartic(Photon, Photon));
    add(&[W, -W, PHOTON, Z], FourVectors, Coupling::Quartic(Photon, Boson::Z));
    add(&[W, -W, Z, Z], FourVectors, Coupling::Quartic(Boson::Z, Boson::Z));
    add(&[W, W, -W, -W], FourVectors, Coupling::FourW);

    add(&[W, -W, HIGGS], VectorsAndScalars, Coupling::HiggsVector(Boson::W, 1));
    add(&[Z, Z, HIGGS], VectorsAndScalars, Coupling::HiggsVector(Boson::Z, 1));
    add(&[W, -W, HIGGS, HIGGS], VectorsAndScalars, Coupling::HiggsVector(Boson::W, 2));
    add(&[Z, Z, HIGGS, HIGGS], VectorsAndScalars, Coupling::HiggsVector(Boson::Z, 2));
    add(&[HIGGS; 3], Scalars, Coupling::HiggsSelf(1));
    add(&[HIGGS; 4], Scalars, Coupling::HiggsSelf(2));
    all
});

/// Every vertex. A W has one for each pair of quarks that mixing may join, with no element of the matrix in its coupling.
#[must_use]
pub fn vertices() -> &'static [Vertex] {
    &VERTICES
}

/// Whether `boson` can turn into the massless fermions `a` and `b`, if all quarks mix.
pub(crate) fn has_vertex(boson: Id, a: Id, b: Id) -> bool {
    let particles = [a.max(b), a.min(b), model::conjugate(boson)];
    vertices()
        .iter()
        .any(|vertex| matches!(vertex.coupling, Coupling::Fermion(..)) && vertex.particles[..] == particles[..])
}
