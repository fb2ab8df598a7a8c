//! States with a given number of extra partons, made by the shower's own maps with no ordering.
//!
//! A seed branches until it has that many. Each branching has two coordinates: the logarithm of its distance in `ln t`
//! from the next one (from the cut-off, for the last), and the logit of its position on the antenna's [`TrialCoordinates`].
//! Non-shower states crowd against the edges where a distance is zero, and these coordinates spread them out into
//! smooth clouds, which [`Routes`] learns. A root gets the momenta of its extra partons from the II map, flavours aside.
//!
//! Global maps seldom make a state in which the two neighbours of a parton are close to each other: their Jacobian is
//! huge there, and so the shower leaves much of `M` to the non-shower sample. Routes with local maps reach those states.
//!
//! Any path of a state's history could have made it, so its density is a sum over that tree, for each recoil.
//! Like the shower's, this density is one for labelled partons, and no 1/n! enters.

use std::f64::consts::PI;
use std::sync::Arc;

use super::born::{BornSpace, Cells};
use super::guess::CoreProcess;
use super::non_shower::brancher_choice::Choices;
use super::non_shower::core_processes::CoreProcesses;
use super::non_shower::multichannel::{Route, Routes, logit};
use crate::antenna::branching::Brancher;
use crate::antenna::clustering::InverseMap;
use crate::antenna::evolution::{self, EvolutionVariable};
use crate::antenna::recoil::{Preimage, Recoil};
use crate::antenna::trial_coordinates::TrialCoordinates;
use crate::history::{History, Node};
use crate::kinematics::Invariants;
use crate::model::pdf::Heavy;
use crate::numeric::mixture::{MAX_DIMENSIONS, Vector};
use crate::numeric::random::Random;
use crate::numeric::vegas::Grid;
use crate::numeric::workers::Workers;
use crate::setup::context::{Context, Setup};
use crate::state::{Parton, System};
use crate::tables::{Antenna, Edge, FLAVOURS, Id, Kind, QUARKS};

/// The branching that adds a parton to a root.
const BARE: Antenna = Antenna::GGEmitII;

/// The share of exploring points that take the local maps, where the shower has others.
const LOCAL_SHARE: f64 = 0.5;

/// How a point was drawn.
#[derive(Clone, Copy, Default)]
pub(crate) struct Draw {
    born: Cells,
    route: Route,
    z: Vector,
}

/// A point, with what is known of the path by which it was drawn.
pub(crate) struct Drawn {
    pub system: System,
    pub draw: Draw,
    pub(super) core: CoreProcess,
    /// One for each extra parton, and then zeros.
    pub(super) scales: [f64; MAX_DIMENSIONS / 2],
    /// That of the path, but for the density of its route and its coordinates.
    own_density: [f64; 2],
    /// Whether any branchers would have done.
    is_free: bool,
    pub(super) is_only_path: bool,
}

#[derive(Clone)]
pub(crate) struct PhaseSpace {
    pub extra: usize,
    /// No state that is generated has a clustering under this scale.
    pub t_lowest: f64,
    born: BornSpace,
    /// By their number of extra partons.
    seeds: Arc<[CoreProcesses]>,
    routes: Routes,
}

/// All that a warm-up has taught a [`PhaseSpace`].
#[derive(serde::Deserialize, serde::Serialize)]
pub(crate) struct Adapted {
    extra: usize,
    t_lowest: f64,
    grids: Vec<Grid>,
    routes: Routes,
}

/// The later steps of a path, as far as the density needs them.
#[derive(Clone, Copy)]
struct Path {
    /// The scale of the earliest of them.
    t: f64,
    route: Route,
    z: Vector,
    /// The probabilities of their branchers on a planned route and on a free one, over their phase space.
    factors: [f64; 2],
}

impl PhaseSpace {
    /// That of the Born states.
    pub fn new(setup @ Setup { tables, physics, .. }: &Setup) -> Self {
        let seeds = (0..=tables.max_extra).map(|extra| CoreProcesses::new(setup, extra)).collect();
        let routes = Routes::new(0, &[0], vec![(1.0, physics.shower.recoil)]);
        Self { extra: 0, t_lowest: 0.0, born: BornSpace::new(tables, physics), seeds, routes }
    }

    /// That with more partons. It starts from the Born's grids, and its own few weighty points would only blur most of them.
    pub fn with_extra(&self, Setup { tables, physics, .. }: &Setup, extra: usize, t_lowest: f64) -> Self {
        // The first branching of a Born with no jets has the same Jacobian with either recoil.
        let recoils = if physics.shower.recoil == Recoil::Local || tables.born_jets() + extra == 1 {
            vec![(1.0, physics.shower.recoil)]
        } else {
            vec![(1.0 - LOCAL_SHARE, physics.shower.recoil), (LOCAL_SHARE, Recoil::Local)]
        };
        let roots: Vec<_> = (0..=extra).filter(|&root| self.seeds[root].len() > 0).collect();
        Self {
            extra,
            t_lowest,
            born: self.born.loosened(),
            seeds: self.seeds.clone(),
            routes: Routes::new(extra, &roots, recoils),
        }
    }

    pub fn adapted(mut self) -> Adapted {
        let grids = self.born.grids().map(|grid| grid.clone()).collect();
        Adapted { extra: self.extra, t_lowest: self.t_lowest, grids, routes: self.routes }
    }

    pub fn restored(&self, Adapted { extra, t_lowest, grids, routes }: Adapted) -> Self {
        let mut born = self.born.clone();
        born.grids().zip(grids).for_each(|(grid, saved)| *grid = saved);
        Self { extra, t_lowest, born, seeds: self.seeds.clone(), routes }
    }

    /// Adapts to weighted points. Born states must have been drawn from the present density.
    pub fn adapt(&mut self, points: &[(f64, Draw)], workers: &dyn Workers) {
        if self.extra == 0 {
            self.born.adapt(&points.iter().map(|(weight, draw)| (*weight, draw.born)));
        } else {
            self.born.follow_jets(&points.iter().map(|(weight, draw)| (*weight, draw.born)));
            self.routes
                .adapt(&points.iter().map(|(weight, draw)| (*weight, draw.route, draw.z)).collect::<Vec<_>>(), workers);
        }
    }

    /// A point, or `None` for one outside the phase space.
    pub fn draw<E: EvolutionVariable>(&self, context: &Context<E>, random: &mut Random) -> Option<Drawn> {
        let (mut route, z) = self.routes.draw(random)?;
        let is_free = route.branchers == [None; _];
        let recoil = route.recoil;
        let (mut scales, mut ln_t) = ([0.0; MAX_DIMENSIONS / 2], self.t_lowest.ln());
        for step in (0..self.extra).rev() {
            ln_t += z[2 * step].exp() * if route.unordered[step] { -1.0 } else { 1.0 };
            scales[step] = Some(ln_t.exp())
                .filter(|&t| t > smallest_scale(context) && t < E::BOUND * context.physics.collision.sqrt_s.powi(2))?;
        }
        // The probabilities of the choices so far on a planned route and on a free one, over their phase space.
        let mut factors = [1.0; 2];
        let mut branch =
            |system: &mut System, brancher: Brancher, step: usize, chances: [f64; 2], random: &mut Random| {
                let (t, u) = (scales[step], 1.0 / (1.0 + (-z[2 * step + 1]).exp()));
                let coordinates =
                    TrialCoordinates::<E>::down_to(brancher.antenna, context.limits(system, brancher.parents), t)?;
                let (point, flavours) = (coordinates.point(t, u)?, brancher.flavours(&system.partons));
                let energies = brancher
                    .parents
                    .into_iter()
                    .zip(point.stretches(brancher.antenna.antenna_type()))
                    .map(|(n, stretch)| (&system.partons[n], stretch));
                energies
                    .clone()
                    .all(|(parent, stretch)| {
                        !parent.incoming || 2.0 * stretch * parent.p.energy() < context.physics.collision.sqrt_s
                    })
                    .then_some(())?;
                let (probability, flavour) = match energies.clone().next() {
                    Some((gluon, stretch)) if brancher.antenna.kind() == Kind::GluonFromQuark => random.pick(
                        sources(context, &Parton { p: gluon.p * stretch, ..*gluon }, t)?
                            .map(|(share, quark)| (share, (share, -quark))),
                    )?,
                    _ => ((flavours.len() as f64).recip(), flavours[random.below(flavours.len())]),
                };
                let branching = brancher.branch(recoil, system, point, random.azimuth(), flavour);
                let density = probability / (branching.jacobian * volume(&coordinates, point, z[2 * step].exp(), u));
                factors = [0, 1].map(|n| factors[n] * density * chances[n]);
                Some(branching.apply(system))
            };

        let (mut bare, born) = self.born.draw(random)?;
        let born_density = self.born.density(&bare);
        for step in 0..route.root {
            branch(
                &mut bare,
                Brancher { antenna: BARE, parents: [0, 1], first: context.tables.born_partons + step - 1 },
                step,
                [1.0; 2],
                random,
            )?;
        }
        let (mut system, probability, is_symmetric) =
            self.seeds[route.root].dress(context, &bare, route.root == self.extra, random)?;
        let (seed, mut newest) = (CoreProcess::of(context, &system), None);
        for step in route.root..self.extra {
            let (brancher, (kind, chances)) = {
                let choices = Choices::new(context, &system);
                let brancher = choices.pick(route.branchers[step], newest, random)?;
                (brancher, choices.chances(brancher.antenna, brancher.parents, newest))
            };
            route.branchers[step] = Some(kind);
            newest = Some(branch(&mut system, brancher, step, chances, random)?);
        }
        scales[..route.root].fill(seed.t_fac);
        let (own_density, is_only_path) =
            (factors.map(|factor| factor * probability * born_density), self.extra == 0 && !is_symmetric);
        Some(Drawn { system, draw: Draw { born, route, z }, core: seed, scales, own_density, is_free, is_only_path })
    }

    /// The part of a point's density that the path by which it was drawn gives. Where the route was planned, this leaves
    /// out the little that exploring adds.
    pub fn own_density(&self, Drawn { draw: Draw { route, z, .. }, own_density, is_free, .. }: &Drawn) -> f64 {
        let free = if *is_free { own_density[1] * self.routes.free(route, z) } else { 0.0 };
        own_density[0] * self.routes.planned(route, z) + free
    }

    /// The density of a state, in the units of [`BornSpace`].
    pub fn density<E: EvolutionVariable>(&self, node: &Node<f64, E>) -> f64 {
        let of_recoil = |recoil| {
            let route = Route { recoil, ..Route::default() };
            let path = Path { t: self.t_lowest, route, z: Vector::default(), factors: [1.0; 2] };
            if recoil == node.recoil {
                self.paths(node, path, None)
            } else {
                self.paths(&node.with_recoil(recoil), path, None)
            }
        };
        self.routes.recoils().map(of_recoil).sum()
    }

    /// The sum over all ways to complete `path` from `node` down, where `next` is the branching that `node` undergoes.
    fn paths<E: EvolutionVariable>(&self, node: &Node<f64, E>, path: Path, next: Option<&Edge>) -> f64 {
        let (context, system, step) = (node.context, &node.state.system, node.extra());
        let next = next.map(|edge| (edge, Choices::new(context, system)));
        let with_next = |newest: Option<usize>| {
            let mut path = path;
            if let Some((edge, choices)) = &next {
                let (kind, chances) = choices.chances(edge.antenna, Brancher::parents_of(edge), newest);
                path.route.branchers[step] = Some(kind);
                path.factors = [0, 1].map(|n| path.factors[n] * chances[n]);
            }
            path
        };
        if node.state.flow.edges.is_empty() {
            return self.seed_density(context, system, with_next(None));
        }
        let through = |(n, edge): (usize, &Edge)| {
            let parent = node.parent(n);
            let path = with_next(Some(edge.partons[1].into())).preceded_by(
                context,
                &parent.state.system,
                edge,
                node.preimage(n),
            )?;
            let heir = &system.partons[usize::from(edge.partons[0])];
            let flavour = match edge.antenna.kind() {
                Kind::GluonFromQuark => sources(context, heir, path.t)?.find(|&(_, id)| id == heir.id)?.0,
                Kind::Splitting => (FLAVOURS as f64).recip(),
                _ => 1.0,
            };
            Some(flavour * self.paths(parent, path, Some(edge)))
        };
        node.state.flow.edges.iter().enumerate().filter_map(through).sum()
    }

    fn seed_density<E: EvolutionVariable>(&self, context: &Context<E>, system: &System, path: Path) -> f64 {
        const FIRST: &[u8] = &[0, 1, 2, 3, 4, 5];
        let root = system.extra(context.tables);
        let Some((bares, probability)) = self.seeds[root].undress(context, system, root == self.extra) else {
            return 0.0;
        };
        let density = |mut bare: System| {
            let mut path = path;
            for last in (context.tables.born_partons..system.partons.len()).rev() {
                let edge = Edge { antenna: BARE, partons: [0, FIRST[last], 1], parent: 0, order: &FIRST[..last] };
                let preimage = edge.preimage(path.route.recoil, &bare);
                bare = edge.undo(path.route.recoil, &bare, &preimage);
                path = path.preceded_by(context, &bare, &edge, &preimage)?;
            }
            let route = Route { root, ..path.route };
            let (planned, free) = (self.routes.planned(&route, &path.z), self.routes.free(&route, &path.z));
            Some(self.born.density(&bare) * (path.factors[0] * planned + path.factors[1] * free))
        };
        probability * bares.filter_map(density).sum::<f64>()
    }
}

impl Path {
    /// With one more step in front, by which `parent` branches; `None` if no draw takes that step.
    fn preceded_by<E: EvolutionVariable>(
        mut self,
        context: &Context<E>,
        parent: &System,
        edge: &Edge,
        &Preimage { point, jacobian, .. }: &Preimage,
    ) -> Option<Self> {
        let (step, t) = (parent.extra(context.tables), evolution::scale::<E, f64>(edge.antenna, point));
        let coordinates =
            TrialCoordinates::<E>::down_to(edge.antenna, context.limits(parent, Brancher::parents_of(edge)), t)?;
        let (u, distance) = (coordinates.position(point), (t / self.t).ln().abs());
        self.z.as_chunks_mut().0[step] = [distance.ln(), logit(u)];
        (self.route.unordered[step], self.t) = (t < self.t, t);
        let volume = jacobian * volume(&coordinates, point, distance, u);
        self.factors = self.factors.map(|factor| factor / volume);
        (t > smallest_scale(context) && distance > 0.0 && u > 0.0 && u < 1.0).then_some(self)
    }
}

/// The probability of each quark that an incoming gluon may come from: mostly as the densities at that quark's momentum.
fn sources<E>(
    context: &Context<E>,
    quark: &Parton,
    t: f64,
) -> Option<impl Iterator<Item = (f64, Id)> + Clone + use<E>> {
    let densities = context.densities.as_ref()?;
    let content = densities.all(densities.fraction(quark), t.ln(), Heavy::Frozen);
    let total: f64 = QUARKS.iter().map(|&id| content.get(id).present()).sum();
    Some(QUARKS.iter().map(move |&id| (0.8 * content.get(id).present() / total + 0.2 / QUARKS.len() as f64, id)))
}

/// The phase space of a branching per unit of its two coordinates, at this distance in `ln t` and position on its chart,
/// before the Jacobian of the recoil.
fn volume<E: EvolutionVariable>(coordinates: &TrialCoordinates<E>, point: Invariants, distance: f64, u: f64) -> f64 {
    point.s * coordinates.jacobian(point) * distance * u * (1.0 - u) / (16.0 * PI * PI)
}

/// Paths through a scale that rounding cannot resolve are left to the other paths of the same state.
fn smallest_scale<E>(context: &Context<E>) -> f64 {
    100.0 * f64::EPSILON * context.physics.collision.sqrt_s.powi(2)
}
