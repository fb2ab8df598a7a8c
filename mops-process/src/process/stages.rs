//! The parts that the terms of a spec play, with a plain word for the physics that mops lacks.

use syn::Result;

use crate::conservation;
use crate::model::{self, GLUON, HIGGS, Id, PHOTON};
use crate::names::{self, Class, Term};
use crate::parse::Spec;

const PHOTONS: &str = "mops has no final-state photons, since no clustering covers their poles; \
                       a photon must decay, as in `Z/gamma -> e+ e-`";

/// A boson, and the two particles that it decays to unless it stays on shell.
pub(crate) struct Resonance {
    pub boson: Term,
    pub products: Option<[Term; 2]>,
}

pub(crate) struct Stages {
    /// None for a decay at rest.
    pub beams: Option<[Term; 2]>,
    /// None, one, or a Z or W and then a Higgs boson.
    pub resonances: Vec<Resonance>,
    /// The Born's outgoing partons in a hadron collision.
    pub jets: Vec<Term>,
}

impl Stages {
    pub fn read(spec: &Spec) -> Result<Self> {
        let stages = spec.stages.iter().map(|stage| names::stage(stage)).collect::<Result<Vec<_>>>()?;
        let (beams, rest) = match &stages[0][..] {
            [boson] if boson.class == Class::Boson => (None, &stages[..]),
            [a, b] if a.is_hadron() && b.is_hadron() || [a, b].iter().all(|beam| is_one_lepton(beam)) => {
                (Some([a.clone(), b.clone()]), &stages[1..])
            }
            other => {
                let odd = other.iter().find(|term| !term.is_hadron() && !is_one_lepton(term));
                return Err(odd.unwrap_or(last(other)).error(
                    "a process starts from two leptons (`e+ e-`), two of `p` and `pbar`, or one boson at rest (`Z`)",
                ));
            }
        };
        if let Some(hadron) = rest.iter().flatten().find(|term| term.is_hadron()) {
            return Err(hadron.error("a hadron can only be a beam; write `j` for an outgoing parton"));
        }
        if let Some(photon) = last(rest).iter().find(|term| term.ids.contains(&PHOTON)) {
            return Err(photon.error(PHOTONS));
        }
        let (middle, hadronic) = (&rest[0], stages[0][0].is_hadron());
        if let Some(beams) = &beams {
            conservation::check(beams, middle, if hadronic { last(middle) } else { &beams[1] })?;
        }
        let (bosons, jets): (Vec<Term>, Vec<Term>) =
            middle.iter().cloned().partition(|term| term.class == Class::Boson);
        check_jets(&jets, hadronic, bosons.is_empty())?;
        let resonances = decays(&in_order(bosons)?, rest.get(1).map_or(&[], Vec::as_slice), jets.len())?;
        if let Some(stage) = rest.get(2) {
            return Err(stage[0].error("only a boson decays, and only once; remove this step"));
        }
        Ok(Self { beams, resonances, jets })
    }
}

fn last<T>(items: &[T]) -> &T {
    &items[items.len() - 1]
}

fn is_one_lepton(term: &Term) -> bool {
    term.class == Class::Lepton && term.ids.len() == 1
}

fn check_jets(jets: &[Term], hadronic: bool, alone: bool) -> Result<()> {
    let message = match jets {
        [] => return Ok(()),
        _ if jets.iter().any(|jet| jet.class == Class::Lepton) => {
            "name the boson that the leptons come from, as in `p p -> Z/gamma -> e+ e-`"
        }
        _ if !hadronic && alone => "name the boson that the partons come from, as in `e+ e- -> Z/gamma -> q qbar`",
        _ if !hadronic => "with lepton beams, partons come from a boson, as in `-> Z -> q qbar + up to 1 j`",
        _ if jets.iter().any(|jet| jet.text != "j") => {
            "write `j` for each outgoing parton of a hadron collision: no clustering covers the poles of one flavour"
        }
        [_] if alone => "no diagram: two partons cannot make one; write `p p -> j j`",
        _ => return Ok(()),
    };
    Err(jets.iter().find(|jet| jet.text != "j").unwrap_or(&jets[0]).error(message))
}

fn in_order(mut bosons: Vec<Term>) -> Result<Vec<Term>> {
    bosons.sort_by_key(|boson| boson.is(HIGGS));
    match &bosons[..] {
        [] | [_] => Ok(bosons),
        [vector, higgs] if higgs.is(HIGGS) && !vector.is(HIGGS) && !vector.ids.contains(&PHOTON) => Ok(bosons),
        more => Err(other_pair(last(more))),
    }
}

fn other_pair(boson: &Term) -> syn::Error {
    boson.error("mops has no such set of bosons: a process has one boson, `Z H` or `W H`")
}

/// Gives each pair of products to a boson. Jets and bosons that stay as they are may be repeated among them.
fn decays(bosons: &[Term], products: &[Term], jets: usize) -> Result<Vec<Resonance>> {
    let mut products = products.to_vec();
    let mut repeats = |wanted: &dyn Fn(&Term) -> bool| products.iter().position(wanted).map(|n| products.remove(n));
    let open: Vec<usize> =
        (0..bosons.len()).filter(|&n| repeats(&|term| term.ids == bosons[n].ids).is_none()).collect();
    for _ in 0..jets {
        repeats(&|term| term.text == "j");
    }
    if let Some(boson) = products.iter().find(|term| term.class == Class::Boson) {
        return Err(other_pair(boson));
    }
    let (pairs, odd) = products.as_chunks::<2>();
    let fits = |order: &Vec<usize>| {
        pairs.iter().zip(order).all(|(pair, &n)| bosons[n].ids.iter().any(|&boson| !readings(boson, pair).is_empty()))
    };
    let orders = [open.clone(), open.iter().rev().copied().collect()];
    let in_pairs = odd.is_empty() && pairs.len() <= open.len();
    let Some(order) = orders.into_iter().find(fits).filter(|_| in_pairs) else {
        let decaying: Vec<Term> = open.iter().take(pairs.len().max(1)).map(|&n| bosons[n].clone()).collect();
        if decaying.is_empty() {
            return Err(products[0].error("no boson is left to decay to this; remove it"));
        }
        conservation::check(&decaying, &products, last(&products))?;
        return Err(last(&products).error(match &decaying[..] {
            _ if !in_pairs => "a boson decays to two particles; add further partons with `+ up to N j`",
            [higgs] if higgs.is(HIGGS) => "no diagram: the Higgs boson decays to `g g` or `tau+ tau-`",
            _ => "no diagram: `Z` and `gamma` decay to a fermion and its antiparticle, and `W` to a doublet like `u dbar`",
        }));
    };
    let products = |n: usize| order.iter().zip(pairs).find(|(boson, _)| **boson == n).map(|(_, pair)| pair.clone());
    let resonance = |(n, boson): (usize, &Term)| match products(n) {
        None if boson.ids.contains(&PHOTON) => Err(boson.error(PHOTONS)),
        products => Ok(Resonance { boson: boson.clone(), products }),
    };
    bosons.iter().enumerate().map(resonance).collect()
}

/// The pairs that two terms can be and that `boson` turns into, each with its fermion first.
pub(crate) fn readings(boson: Id, [first, second]: &[Term; 2]) -> Vec<[Id; 2]> {
    let pairs = first.ids.iter().flat_map(|&a| second.ids.iter().map(move |&b| [a.max(b), a.min(b)]));
    pairs.filter(|&[a, b]| model::has_vertex(boson, a, b) || [boson, a, b] == [HIGGS, GLUON, GLUON]).collect()
}
