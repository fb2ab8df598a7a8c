//! Sorts the particles of a spec into beams, resonances and jets, with a plain word for the physics that mops lacks.

use super::conservation;
use super::names::{Class, Multiparticle};
use crate::model::{HIGGS, PHOTON};
use crate::spec::{Error, Result};
use crate::tables::{GLUON, Id};
use crate::vertices::has_vertex;

pub(crate) const NO_PHOTON_AT_REST: &str = "a photon has no rest frame; make it from beams, as in `e+ e- -> gamma`";
pub(crate) const ONE_DECAY: &str = "only a boson decays, and only once; remove this step";
pub(crate) const ONLY_JETS: &str =
    "write `j` for each outgoing parton of a hadron collision: no clustering covers the poles of one flavour";
pub(crate) const NO_PARTON: &str =
    "this process has no parton to shower; let a boson decay to partons, as in `Z -> q qbar` or `H -> g g`";
pub(crate) const NO_HADRONIC_DECAY: &str =
    "with hadron beams a boson stays on shell or decays to leptons, as in `Z -> e+ e-` or `W -> e ve`";
pub(crate) const NO_DECAY_TO_BOSONS: &str =
    "a boson does not decay to bosons here; for all diagrams, list the final particles alone, as in `p p -> e+ e- a`";

/// Two beams, or the two products of a decay.
pub(crate) type Pair = [Multiparticle; 2];

/// A colourless boson of the Born process.
pub(crate) struct Resonance {
    pub boson: Multiparticle,
    /// The particles that the boson decays to, unless it stays on shell.
    pub products: Option<Pair>,
}

/// The particles of a spec, by the parts that they play.
pub(crate) struct Stages {
    /// The beams, unless the process is a decay at rest.
    pub beams: Option<Pair>,
    /// No boson, one boson, or a Z or W and then a Higgs boson.
    pub resonances: Vec<Resonance>,
    /// The Born's outgoing partons in a hadron collision.
    pub jets: Vec<Multiparticle>,
}

impl Stages {
    pub fn read(stages: &[Vec<Multiparticle>]) -> Result<Self> {
        let beams = beams(&stages[0])?;
        let hadronic = stages[0][0].is_hadron();
        let after_beams = if beams.is_some() { &stages[1..] } else { stages };
        check_no_hadron(after_beams)?;

        let produced = &after_beams[0];
        if let Some(beams) = &beams {
            conservation::check(beams, produced, if hadronic { last(produced) } else { &beams[1] })?;
        }
        let (bosons, jets): (Vec<_>, Vec<_>) =
            produced.iter().cloned().partition(|particle| particle.class == Class::Boson);
        check_jets(&jets, hadronic, !bosons.is_empty())?;

        let bosons = with_higgs_last(bosons)?;
        let final_state = after_beams.get(1).map_or(&[][..], Vec::as_slice);
        let resonances = decays(&bosons, final_state, jets.len())?;
        if let Some(stage) = after_beams.get(2) {
            return Err(stage[0].error(ONE_DECAY));
        }
        Ok(Self { beams, resonances, jets })
    }
}

/// Refuses a hadron that is no beam.
pub(crate) fn check_no_hadron(after_beams: &[Vec<Multiparticle>]) -> Result<()> {
    match after_beams.iter().flatten().find(|particle| particle.is_hadron()) {
        Some(hadron) => Err(hadron.error("a hadron can only be a beam; write `j` for an outgoing parton")),
        None => Ok(()),
    }
}

/// The PDG codes of two beams.
pub(crate) fn beam_codes(beams: Pair) -> [i32; 2] {
    beams.map(|beam| if let Class::Hadron(code) = beam.class { code } else { beam.ids[0].into() })
}

/// The last item of a list that is not empty.
fn last<T>(items: &[T]) -> &T {
    &items[items.len() - 1]
}

/// The beams in the first stage of a spec, or `None` if that is a boson at rest.
pub(crate) fn beams(first_stage: &[Multiparticle]) -> Result<Option<Pair>> {
    let is_one_lepton = |beam: &Multiparticle| beam.class == Class::Lepton && beam.ids.len() == 1;
    match first_stage {
        [boson] if boson.class == Class::Boson => Ok(None),
        [a, b] if a.is_hadron() && b.is_hadron() || is_one_lepton(a) && is_one_lepton(b) => {
            Ok(Some([a.clone(), b.clone()]))
        }
        _ => {
            let odd = first_stage.iter().find(|beam| !beam.is_hadron() && !is_one_lepton(beam));
            Err(odd.unwrap_or(last(first_stage)).error(
                "a process starts from two leptons (`e+ e-`), two of `p` and `pbar`, or one boson at rest (`Z`)",
            ))
        }
    }
}

/// Checks what a collision makes beside its bosons. Only hadrons can make anything else, and only `j`.
fn check_jets(jets: &[Multiparticle], hadronic: bool, has_bosons: bool) -> Result<()> {
    let message = match jets {
        [] => return Ok(()),
        _ if !hadronic || jets.iter().any(|jet| jet.text != "j") => ONLY_JETS,
        [_] if !has_bosons => "no diagram: two partons cannot make one; write `p p -> j j`",
        _ => return Ok(()),
    };
    Err(jets.iter().find(|jet| jet.text != "j").unwrap_or(&jets[0]).error(message))
}

/// Puts the bosons in the order of the boson legs, and refuses any set but one boson, `Z H` and `W H`.
fn with_higgs_last(mut bosons: Vec<Multiparticle>) -> Result<Vec<Multiparticle>> {
    bosons.sort_by_key(|boson| boson.is(HIGGS));
    match &bosons[..] {
        [] | [_] => Ok(bosons),
        [vector, higgs] if higgs.is(HIGGS) && !vector.is(HIGGS) && !vector.ids.contains(&PHOTON) => Ok(bosons),
        more => Err(last(more).error("boson legs describe one boson, `Z H` or `W H`")),
    }
}

/// Gives each pair of decay products to a boson. The final state may repeat the jets, and the bosons that stay on shell.
fn decays(bosons: &[Multiparticle], final_state: &[Multiparticle], jets: usize) -> Result<Vec<Resonance>> {
    let mut products = final_state.to_vec();
    // The positions in `bosons` of those that the final state does not repeat.
    let may_decay: Vec<usize> =
        (0..bosons.len()).filter(|&n| !remove_first(&mut products, |product| product.ids == bosons[n].ids)).collect();
    for _ in 0..jets {
        remove_first(&mut products, |product| product.text == "j");
    }
    if let Some(boson) = products.iter().find(|product| product.class == Class::Boson) {
        return Err(boson.error(NO_DECAY_TO_BOSONS));
    }

    let (pairs, unpaired) = products.as_chunks::<2>();
    let is_in_pairs = unpaired.is_empty() && pairs.len() <= may_decay.len();
    let can_decay = |(pair, &n): (&Pair, &usize)| bosons[n].ids.iter().any(|&id| !decay_modes(id, pair).is_empty());
    let orders = [may_decay.clone(), may_decay.iter().rev().copied().collect()];
    let Some(order) = orders.into_iter().find(|order| is_in_pairs && pairs.iter().zip(order).all(can_decay)) else {
        let decaying: Vec<_> = may_decay.iter().take(pairs.len().max(1)).map(|&n| bosons[n].clone()).collect();
        return Err(impossible_decay(&decaying, &products, is_in_pairs));
    };

    let resonance = |(n, boson): (usize, &Multiparticle)| {
        let products = order.iter().zip(pairs).find(|(parent, _)| **parent == n).map(|(_, pair)| pair.clone());
        if products.is_none() && boson.ids.contains(&PHOTON) {
            return Err(boson.error("this photon does not decay; remove the step after it"));
        }
        Ok(Resonance { boson: boson.clone(), products })
    };
    bosons.iter().enumerate().map(resonance).collect()
}

/// Removes the first particle that is wanted, and says whether there was one.
pub(crate) fn remove_first(particles: &mut Vec<Multiparticle>, is_wanted: impl Fn(&Multiparticle) -> bool) -> bool {
    particles.iter().position(is_wanted).map(|n| particles.remove(n)).is_some()
}

/// Explains why the bosons cannot decay to the products, of which there is at least one.
pub(crate) fn impossible_decay(bosons: &[Multiparticle], products: &[Multiparticle], is_in_pairs: bool) -> Error {
    if bosons.is_empty() {
        return products[0].error("no boson is left to decay to this; remove it");
    }
    if let Err(broken_law) = conservation::check(bosons, products, last(products)) {
        return broken_law;
    }
    last(products).error(match bosons {
        _ if !is_in_pairs => "a boson decays to two particles; add further partons with `+ up to N j`",
        [higgs] if higgs.is(HIGGS) => "no diagram: the Higgs boson decays to `g g` or `tau+ tau-`",
        _ => "no diagram: `Z` and `gamma` decay to a fermion and its antiparticle, and `W` to a doublet like `u dbar`",
    })
}

/// The pairs of particles that two multiparticles can be and that `boson` turns into, each with its fermion first.
pub(crate) fn decay_modes(boson: Id, [first, second]: &Pair) -> Vec<[Id; 2]> {
    let pairs = first.ids.iter().flat_map(|&a| second.ids.iter().map(move |&b| [a.max(b), a.min(b)]));
    let meets_higgs = |a: Id, b: Id| [a, b] == [GLUON; 2] || first.is_massive && a == -b;
    pairs.filter(|&[a, b]| has_vertex(boson, a, b) || boson == HIGGS && meets_higgs(a, b)).collect()
}
