//! The decays of tops that a spec has in brackets.

use std::collections::BTreeSet;

use crate::model::W;
use crate::process::names::{self, Multiparticle};
use crate::process::stages::decay_modes;
use crate::spec::{Bracket, Error, Part, Result, Spec};
use crate::tables::{BOTTOM, Flavours, TOP, TopDecay, leak};

const FORM: &str = "a top decays to a b and the two products of its W, as in `t (-> b e+ ve)` or `t~ (-> b~ q q~)`";

/// Checks each bracket of a spec, and lists the decays that it allows.
pub(super) fn read(spec: &Spec, stages: &[Vec<Multiparticle>], flavours: Flavours) -> Result<Vec<TopDecay>> {
    let decay = |(n, &Bracket { stage, particle, .. }): (usize, &Bracket)| {
        let parent = stages.get(stage).and_then(|stage| stage.get(particle)).ok_or(Error::new(Part::Whole, FORM))?;
        let top = parent.ids[0];
        if top.abs() != TOP {
            return Err(parent.error("only a top decays in brackets; a boson does so after a further `->`"));
        } else if stages.iter().flatten().filter(|other| other.is(top)).count() > 1 {
            return Err(parent.error("one of two equal tops cannot decay in brackets; leave both to `mops hadronise`"));
        } else if flavours.mixing.is_some() {
            return Err(Error::new(Part::Model, super::NO_TOP_ROW));
        }
        let mut products = names::resolve_products(spec, n, flavours)?;
        let culprit = products.last().unwrap_or(parent).error(FORM);
        let bottom = products.iter().position(|product| product.is(BOTTOM * top.signum()));
        products.remove(bottom.ok_or_else(|| culprit.clone())?);
        let pair = products.try_into().map_err(|_| culprit.clone())?;
        let is_open = |&[a, b]: &[_; 2]| flavours.joins(a, b) && a != TOP && b != -TOP;
        let modes: BTreeSet<_> = decay_modes(W * top.signum(), &pair).into_iter().filter(is_open).collect();
        if modes.is_empty() { Err(culprit) } else { Ok(TopDecay { top, modes: leak(modes) }) }
    };
    spec.brackets.iter().enumerate().map(decay).collect()
}
