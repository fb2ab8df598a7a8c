//! What a spec asks for, where it names any particles: the colourless ones, the Born's partons, and the decays.

use std::collections::BTreeSet;

use crate::model::{self, Species};
use crate::process::names::{Class, Multiparticle};
use crate::process::stages::{self, Pair, decay_modes};
use crate::process::{conservation, max_extra};
use crate::spec::{Error, Part, Result, Spec};
use crate::tables::{CrossedFlavour, Decay, Id, MAX_COLOURLESS, MAX_PARTONS, leak};

/// The most particles of a state, incoming ones included.
const MAX_PARTICLES: usize = 9;

/// The most helicity amplitudes of a state: its spin states times its colour flows.
const MAX_AMPLITUDES: usize = 8000;

pub(super) struct Request {
    /// The beams, unless the process is a decay at rest.
    pub beams: Option<Pair>,
    /// The colourless particles, for each charge that they can have.
    pub species: Vec<Vec<CrossedFlavour>>,
    /// What each of the Born's partons can be, incoming ones included.
    pub partons: Vec<Multiparticle>,
    /// The quarks and antiquarks with a mass among those, tops first.
    pub massive: Vec<Id>,
    pub decays: Vec<Decay>,
    pub max_extra: usize,
    /// The last particle that the collision makes, at which errors about all of them point.
    pub last: Multiparticle,
}

/// Whether the stages of a spec name more than one boson and its decay.
pub(crate) fn is_general(stages: &[Vec<Multiparticle>]) -> bool {
    let count = |class| stages[1].iter().filter(|particle| particle.class == class).count();
    if stages[0].len() == 1 {
        return stages[1].len() > 2 || count(Class::Boson) > 0;
    }
    let has_photon = stages[stages.len() - 1].iter().any(|particle| particle.ids.contains(&model::PHOTON));
    count(Class::Boson) > 1
        || count(Class::Lepton) > 0
        || count(Class::Parton) > 0 && !stages[0][0].is_hadron()
        || has_photon && stages.len() == 2
}

impl Request {
    pub fn read(spec: &Spec, stages: &[Vec<Multiparticle>]) -> Result<Self> {
        let beams = stages::beams(&stages[0])?;
        let hadronic = stages[0][0].is_hadron();
        stages::check_no_hadron(&stages[1..])?;
        if beams.is_none() && stages[0][0].ids.contains(&model::PHOTON) {
            return Err(stages[0][0].error(stages::NO_PHOTON_AT_REST));
        }
        if let Some(stage) = stages.get(3) {
            return Err(stage[0].error(stages::ONE_DECAY));
        }
        let produced = &stages[1];
        let last = produced[produced.len() - 1].clone();
        let is_lepton_collision = beams.is_some() && !hadronic;
        conservation::check(&stages[0], produced, if is_lepton_collision { &stages[0][1] } else { &last })?;

        let (outgoing, decays) = with_decays(produced, stages.get(2).map_or(&[][..], Vec::as_slice), hadronic)?;
        let (mut partons, colourless): (Vec<_>, Vec<_>) =
            outgoing.into_iter().partition(|particle| particle.class == Class::Parton);
        if let Some(either) = colourless.iter().find(|particle| particle.text.contains('/')) {
            return Err(either.error("an outgoing boson is a Z or a photon; name one, or let `Z/gamma` decay"));
        }
        let incoming = if hadronic { &[][..] } else { &stages[0][..] };
        if hadronic {
            if let Some(named) = partons.iter().find(|parton| parton.text != "j" && !parton.is_massive) {
                return Err(named.error(stages::ONLY_JETS));
            }
            if partons.is_empty() && matches!(&colourless[..], [only] if only.is(model::PHOTON)) {
                return Err(last.error("no diagram: two partons cannot make one real photon; write `p p -> a j`"));
            }
            partons.extend_from_slice(&stages[0]);
        } else if partons.is_empty() {
            return Err(last.error(stages::NO_PARTON));
        }
        if partons.len() > MAX_PARTONS {
            return Err(too_large(last.part, partons.len(), "partons", MAX_PARTONS));
        }
        let max_extra = spec.extra.as_ref().map_or(Ok(0), |extra| max_extra(extra, partons.len()))?;
        let culprit = if max_extra > 0 { Part::ExtraCount } else { last.part };
        let all_colourless = [incoming, &colourless].concat();
        if all_colourless.len() > MAX_COLOURLESS {
            return Err(too_large(last.part, all_colourless.len(), "colourless particles", MAX_COLOURLESS));
        }
        check_size(&all_colourless, partons.len() + max_extra, culprit)?;
        let species = species(&all_colourless, incoming.len(), &last)?;
        let mut massive: Vec<Id> = partons.iter().filter(|one| one.is_massive).map(|quark| quark.ids[0]).collect();
        massive.sort_unstable_by_key(|&id| (-id.abs(), -id));
        Ok(Self { beams, species, partons, massive, decays, max_extra, last })
    }
}

fn too_large(part: Part, size: usize, what: &str, limit: usize) -> Error {
    Error::new(
        part,
        format!(
            "this process is too large: its largest state has {size} {what}, and the limit is {limit}; \
             ask for fewer particles or fewer extra partons"
        ),
    )
}

/// Refuses a list of particles that is too long for any process, before anything works through it.
pub(crate) fn check_length(stages: &[Vec<Multiparticle>]) -> Result<()> {
    match stages[1..].iter().max_by_key(|stage| stage.len()) {
        Some(longest) if longest.len() > MAX_PARTICLES => {
            Err(too_large(longest[MAX_PARTICLES].part, stages[0].len() + longest.len(), "particles", MAX_PARTICLES))
        }
        _ => Ok(()),
    }
}

/// Refuses a process whose largest state would take too long to derive and to evaluate.
fn check_size(colourless: &[Multiparticle], partons: usize, culprit: Part) -> Result<()> {
    if colourless.len() + partons > MAX_PARTICLES {
        return Err(too_large(culprit, colourless.len() + partons, "particles", MAX_PARTICLES));
    }
    let spins: usize = colourless.iter().map(|particle| model::spin_states(particle.ids[0])).product();
    let flows: usize = (1..=partons.saturating_sub(2)).product();
    let amplitudes = (spins << partons) * flows;
    if amplitudes > MAX_AMPLITUDES {
        return Err(too_large(culprit, amplitudes, "amplitudes (spin states times colour flows)", MAX_AMPLITUDES));
    }
    Ok(())
}

/// The outgoing particles, where each boson that decays has given its place to its products; and those decays. The final
/// state may repeat the jets, and the bosons that stay on shell.
fn with_decays(
    produced: &[Multiparticle],
    final_state: &[Multiparticle],
    hadronic: bool,
) -> Result<(Vec<Multiparticle>, Vec<Decay>)> {
    let mut products = final_state.to_vec();
    let mut may_decay = Vec::new();
    for (n, particle) in produced.iter().enumerate() {
        let may_be_repeated = particle.class == Class::Boson || hadronic && particle.class == Class::Parton;
        let is_repeated = may_be_repeated && stages::remove_first(&mut products, |other| other.ids == particle.ids);
        may_decay.extend((particle.class == Class::Boson && !is_repeated).then_some(n));
    }
    if let Some(boson) = products.iter().find(|product| product.class == Class::Boson) {
        return Err(boson.error(stages::NO_DECAY_TO_BOSONS));
    }
    if let Some(parton) = products.iter().find(|product| hadronic && product.class == Class::Parton) {
        return Err(parton.error(stages::NO_HADRONIC_DECAY));
    }
    let (pairs, unpaired) = products.as_chunks::<2>();
    let is_in_pairs = unpaired.is_empty() && pairs.len() <= may_decay.len();
    let modes = |parent: usize, pair: &Pair| -> Vec<[Id; 2]> {
        produced[parent].ids.iter().flat_map(|&boson| decay_modes(boson, pair)).collect()
    };
    let can_decay = |pair: usize, parent: usize| !modes(may_decay[parent], &pairs[pair]).is_empty();
    let Some(parents) = super::matching(pairs.len(), may_decay.len(), &can_decay).filter(|_| is_in_pairs) else {
        let decaying: Vec<_> = may_decay.iter().take(pairs.len().max(1)).map(|&n| produced[n].clone()).collect();
        return Err(stages::impossible_decay(&decaying, &products, is_in_pairs));
    };

    let mut outgoing = Vec::new();
    let mut decays = Vec::new();
    for (n, particle) in produced.iter().enumerate() {
        if let Some((_, pair)) = parents.iter().zip(pairs).find(|&(&parent, _)| may_decay[parent] == n) {
            decays.push(Decay { bosons: leak(particle.ids.iter().copied()), modes: leak(modes(n, pair)) });
            outgoing.extend_from_slice(pair);
        } else {
            outgoing.push(particle.clone());
        }
    }
    Ok((outgoing, decays))
}

/// Every distinct choice of what the colourless particles stand for that keeps the lepton numbers. The first `incoming`
/// ones are crossed.
fn species(particles: &[Multiparticle], incoming: usize, culprit: &Multiparticle) -> Result<Vec<Vec<CrossedFlavour>>> {
    let mut choices = vec![Vec::new()];
    for (n, particle) in particles.iter().enumerate() {
        let crossed = |id| if n < incoming { (model::conjugate(id), true) } else { (id, false) };
        let grow =
            |chosen: &Vec<_>| particle.ids.iter().map(|&id| [&chosen[..], &[crossed(id)]].concat()).collect::<Vec<_>>();
        choices = choices.iter().flat_map(grow).collect();
    }
    let mut known = BTreeSet::new();
    choices.retain(|choice| {
        let leptons = choice.iter().map(|&(id, _)| id).filter(|&id| model::species(id) == Species::Lepton);
        let number =
            |generation| leptons.clone().filter(|id| (id.abs() - 11) / 2 == generation).map(Id::signum).sum::<Id>();
        let mut sorted = choice.clone();
        sorted.sort_unstable();
        (0..3).all(|generation| number(generation) == 0) && known.insert(sorted)
    });
    // The partons of a state are all that tells its colourless particles.
    let charges: BTreeSet<i8> =
        choices.iter().map(|choice| choice.iter().map(|&(id, _)| model::charge(id)).sum()).collect();
    if charges.len() < choices.len() {
        return Err(culprit.error("these names stand for several final states of one charge; give each its sign"));
    }
    Ok(choices)
}
