//! A point whose tops have decayed: the point of their production, and the products of each.

use super::point::{Point, PointError, TOLERANCE};
use crate::kinematics::Momentum;
use crate::model::Model;
use crate::model::top_decay::{Products, lower_and_upper};
use crate::state::leptons;
use crate::tables::{BOTTOM, Id, Tables, TopDecay};

/// The decay of one top of a point.
#[derive(Clone, Copy)]
pub(super) struct Decayed {
    pub top: Id,
    pub mode: [Id; 2],
    /// With massless leptons.
    pub products: Products,
}

impl Point {
    /// This point with a top in place of the products of each decay in the spec's brackets, and those decays. A point
    /// that has those tops already stays as it is. The momenta and colour tags must have been counted.
    pub(super) fn with_tops(&self, tables: &Tables, model: &Model) -> Result<(Self, Vec<Decayed>), PointError> {
        let mut point = self.clone();
        let has_tops = tables.top_decays().iter().any(|decay| self.outgoing.contains(&decay.top.into()));
        let decays = tables.top_decays().iter().filter(|_| !has_tops).map(|decay| point.join(decay, tables, model));
        let decays = decays.collect::<Result<_, _>>()?;
        Ok((point, decays))
    }

    /// Replaces the products of a decay by their top. Of several that fit, it takes those nearest to the top's mass.
    fn join(&mut self, decay: &TopDecay, tables: &Tables, model: &Model) -> Result<Decayed, PointError> {
        let first = self.incoming.len();
        let places = |id: Id| (first..self.momenta.len()).filter(|&n| self.outgoing[n - first] == id.into()).collect();
        let mut candidates = Vec::new();
        for &mode in decay.modes {
            let [lower, upper] = lower_and_upper(mode);
            let [bottoms, lowers, uppers]: [Vec<usize>; 3] = [BOTTOM * decay.top.signum(), lower, upper].map(places);
            let pairs = lowers.iter().flat_map(|&lower| uppers.iter().map(move |&upper| [lower, upper]));
            candidates.extend(pairs.flat_map(|[l, u]| bottoms.iter().map(move |&bottom| (mode, [bottom, l, u]))));
        }
        let total = |places: [usize; 3]| places.into_iter().map(|n| Momentum(self.momenta[n])).sum::<Momentum>();
        let offset = |places| (total(places).dot(total(places)).sqrt() - model.top_mass).abs();
        let (mode, mut places) = candidates
            .into_iter()
            .min_by(|a, b| offset(a.1).total_cmp(&offset(b.1)))
            .ok_or_else(|| PointError::Flavours { found: self.outgoing.clone(), spec: tables.spec, advice: "" })?;
        let top = total(places);
        if (top.energy() - top.with_mass(model.top_mass).energy()).abs() > TOLERANCE * top.energy() {
            return Err(PointError::TopOffShell { mass: top.dot(top).sqrt(), expected: model.top_mass });
        }

        let [bottom, lower, upper] = places.map(|n| Momentum(self.momenta[n]));
        let lepton_mass = leptons::nearest_mass(lower_and_upper(mode)[0].into(), lower);
        for (n, mass) in places.into_iter().zip([model.bottom_mass, lepton_mass, 0.0]) {
            self.check_on_shell(n, mass)?;
        }
        let [lower, upper] = leptons::without_masses([lower, upper], [lepton_mass, 0.0]);

        // The top takes the place of its b, whose colour it has.
        self.outgoing[places[0] - first] = decay.top.into();
        self.momenta[places[0]] = top.0;
        places[1..].sort_unstable();
        for &n in places[1..].iter().rev() {
            self.outgoing.remove(n - first);
            self.momenta.remove(n);
            self.colours.iter_mut().for_each(|colours| _ = colours.remove(n));
        }
        Ok(Decayed { top: decay.top, mode, products: Products { bottom, lower, upper } })
    }
}
