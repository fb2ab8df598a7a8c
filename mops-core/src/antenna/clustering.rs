//! The inverse of a branching: three partons i, j and k become their parents I and K.

use super::branching::Brancher;
use super::recoil::{Parents, Preimage, Recoil};
use super::thresholds;
use crate::numeric::real::Real;
use crate::state::{Parton, System};
use crate::tables::{Edge, GLUON, Kind};

/// The kinematics of an [`Edge`], which the tables know only by flavours and positions.
pub(crate) trait InverseMap {
    /// The branching that this edge undoes: where on its antenna it lies, and its Jacobian.
    fn preimage<R: Real>(&self, recoil: Recoil, system: &System<R>) -> Preimage<R>;

    /// What the quarks' mass leaves of the rate of the branching that this edge undoes, if `shower.thresholds` is on.
    fn mass_suppression<R: Real>(&self, system: &System<R>) -> f64;

    /// The particles before the branching.
    fn undo<R: Real>(&self, recoil: Recoil, system: &System<R>, preimage: &Preimage<R>) -> System<R> {
        let mut parent = System::default();
        self.undo_into(recoil, system, preimage, &mut parent);
        parent
    }

    /// [`undo`](Self::undo) without a copy: the particles go into a `parent` that has no partons yet.
    fn undo_into<R: Real>(&self, recoil: Recoil, system: &System<R>, preimage: &Preimage<R>, parent: &mut System<R>);
}

/// The partons i, j and k that an edge clusters.
#[inline]
fn daughters<'a, R>(edge: &Edge, system: &'a System<R>) -> [&'a Parton<R>; 3] {
    let partons = &system.partons[..];
    edge.partons.map(|position| &partons[usize::from(position)])
}

impl InverseMap for Edge {
    #[inline]
    fn preimage<R: Real>(&self, recoil: Recoil, system: &System<R>) -> Preimage<R> {
        let map = recoil.map(self.antenna, system, &self.partons.map(usize::from));
        map.preimage(self.antenna, daughters(self, system).map(|parton| parton.p))
    }

    #[inline]
    fn mass_suppression<R: Real>(&self, system: &System<R>) -> f64 {
        thresholds::mass_suppression(self.antenna, daughters(self, system))
    }

    #[inline]
    fn undo_into<R: Real>(&self, recoil: Recoil, system: &System<R>, preimage: &Preimage<R>, parent: &mut System<R>) {
        let [i, j, k] = daughters(self, system);
        let map = recoil.map(self.antenna, system, &self.partons.map(usize::from));
        let Parents { momenta: [a, b], spectators } = map.cluster(self.antenna, [i.p, j.p, k.p], preimage);
        let from = &system.partons[..];
        parent.partons.extend(self.order.iter().map(|&position| from[usize::from(position)]));
        parent.colourless = system.colourless;
        let partons = &mut parent.partons[..];
        let positions = Brancher::parents_of(self);
        match self.antenna.kind() {
            Kind::Splitting | Kind::GluonFromQuark => partons[positions[self.antenna.changing()]].id = GLUON,
            Kind::QuarkFromGluon => partons[positions[0]].id = j.id,
            _ => {}
        }
        spectators.apply(parent, positions[0]);
        (parent.partons[positions[0]].p, parent.partons[positions[1]].p) = (a, b);
    }
}
