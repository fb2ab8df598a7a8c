//! The process library of mops.

use mops_core::{library, process};

process! {
    /// Hadronic Z decays at LEP 1, with no photon exchange.
    #[process(name = "ee-z")]
    pub EeZ: e+ e- -> Z -> q qbar + up to 3 j
}

process! {
    /// Jets at LEP 2, with the photon and its interference with the Z.
    #[process(name = "ee-za", sqrt_s = 200)]
    pub EeZa: e+ e- -> Z/gamma -> q qbar + up to 3 j
}

process! {
    /// The decay of a Higgs boson at rest to gluons, with an infinite top mass.
    #[process(name = "h-gg")]
    pub HGg: H -> g g + up to 3 j
}

process! {
    /// A Higgs boson that decays to gluons, made on its peak by a τ collider.
    #[process(name = "tautau-h")]
    pub TauTauH: tau+ tau- -> H -> g g + up to 3 j
}

process! {
    /// Drell–Yan lepton pairs around the Z peak.
    #[process(name = "pp-z", mass_min = 66, mass_max = 116)]
    pub PpZ: p p -> Z/gamma -> e+ e- + up to 3 j
}

process! {
    /// W bosons of both charges.
    #[process(name = "pp-w")]
    pub PpW: p p -> W -> e ve + up to 3 j
}

process! {
    /// An on-shell Higgs boson from gluon fusion, with an infinite top mass.
    #[process(name = "pp-h")]
    pub PpH: p p -> H + up to 3 j
}

process! {
    /// Dijets in pure QCD.
    #[process(name = "pp-jj")]
    pub PpJj: p p -> j j + up to 2 j
}

process! {
    /// Pairs of on-shell W bosons. They have four flavours, since a b would bring top quarks that decay.
    #[process(name = "pp-ww")]
    pub PpWw: p p -> W+ W- + up to 2 j
}

process! {
    /// Pairs of isolated photons.
    #[process(name = "pp-aa")]
    pub PpAa: p p -> a a + up to 2 j
}

process! {
    /// An isolated photon and a jet.
    #[process(name = "pp-aj")]
    pub PpAj: p p -> a j + up to 2 j
}

process! {
    /// An on-shell Higgs boson from vector-boson fusion, and from Higgs-strahlung off a W or Z that decays to quarks.
    #[process(name = "pp-vbf")]
    pub PpVbf: p p -> H j j QCD=0 + up to 1 j
}

process! {
    /// Pairs of on-shell top quarks in pure QCD.
    #[process(name = "pp-tt")]
    pub PpTt: p p -> t t~ + up to 2 j
}

process! {
    /// Pairs of on-shell top quarks at a lepton collider.
    #[process(name = "ee-tt", sqrt_s = 500)]
    pub EeTt: e+ e- -> t t~ + up to 2 j
}

library! {
    /// The processes of the `mops` command.
    pub All: EeZ, EeZa, HGg, TauTauH, PpZ, PpW, PpH, PpJj, PpWw, PpAa, PpAj, PpVbf, PpTt, EeTt
}
