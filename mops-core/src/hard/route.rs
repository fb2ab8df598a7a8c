//! One route to the states with a given number of extra partons: the shower's own maps, with no ordering.
//!
//! A core process branches until it has that many. Each branching has two coordinates: the logarithm of its distance in
//! `ln t` from the next one (from the cut-off, for the last), and the logit of its `u` in the antenna's
//! [`TrialCoordinates`]. Non-shower states crowd against the edges where a distance is zero. These coordinates spread them
//! out into a smooth distribution, which the [`Multichannel`] learns. An unclusterable state gets the momenta of its
//! extra partons from the II map, before it has flavours.
//!
//! Cuts that ask for a hard event fix the highest scale of a path, and leave the others free. With those, the last branching's
//! first coordinate is the distance of that highest scale from the cut-off: see [`Anchor`].
//!
//! Global maps seldom make a state in which the two neighbours of a parton are close to each other: their Jacobian is
//! huge there, and so the shower leaves much of `M` to the non-shower sample. Channels with local maps cover those states.
//!
//! A route starts at the core processes, or at all states with one extra parton, which then stand in their place.
//!
//! Any path of a state's history could have made it, so its density is a sum over that tree, for each recoil scheme.
//! Like the shower's, this density is one for labelled partons, and no 1/n! enters.

use std::f64::consts::PI;
use std::sync::Arc;

use super::born::{BornSpace, Cells};
use super::estimate::SudakovEstimate;
use super::non_shower::brancher_choice::BrancherChoice;
use super::non_shower::channel::{ByMode, IntegrationChannel, MAX_STEPS};
use super::non_shower::core_processes::{Assignment, CoreProcesses};
use super::non_shower::multichannel::{Multichannel, logit};
use super::steering;
use crate::antenna::branching::Brancher;
use crate::antenna::clustering::InverseMap;
use crate::antenna::evolution::{self, EvolutionVariable};
use crate::antenna::recoil::{Preimage, Recoil};
use crate::antenna::trial_coordinates::TrialCoordinates;
use crate::history::{History, Node};
use crate::kinematics::Invariants;
use crate::model::pdf::Heavy;
use crate::numeric::mixture::Vector;
use crate::numeric::random::Random;
use crate::numeric::vegas::Grid;
use crate::numeric::workers::Workers;
use crate::setup::context::{Context, Setup};
use crate::state::event_cuts::EventCuts;
use crate::state::photons::has_photons;
use crate::state::{Parton, System};
use crate::tables::{Antenna, Edge, Id, Kind};

/// The branching that adds a parton to a flavourless system.
const FLAVOURLESS_EMISSION: Antenna = Antenna::GGEmitII;

/// The share of exploring points that take the local maps, where the shower has others.
const LOCAL_SHARE: f64 = 0.5;

/// Cuts ask for a hard event if they need a kick of this many GeV.
const HARD_CUTS: f64 = 30.0;

/// The scale of a path whose distance from the cut-off is a coordinate. The distances between the steps give all others.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Anchor {
    Last,
    Highest,
}

impl Anchor {
    fn of(cuts: &EventCuts) -> Self {
        if steering::least_kick(cuts) >= HARD_CUTS { Self::Highest } else { Self::Last }
    }
}

/// The random choices behind a point, to which the warm-up adapts.
#[derive(Clone, Copy)]
pub(crate) struct Draw {
    /// The extra partons of the states that its route starts at.
    pub(super) first: usize,
    born: Cells,
    channel: IntegrationChannel,
    /// The two coordinates of each step.
    z: Vector,
}

/// A point, with what is known of the path by which it was drawn.
pub(crate) struct Drawn {
    pub system: System,
    pub draw: Draw,
    /// The core process at which the path starts, as far as an estimate of its Sudakov factor needs it.
    pub(super) core: SudakovEstimate,
    /// The scale of each step. The extra partons of the state that it starts at have that state's `t_fac`.
    pub(super) scales: [f64; MAX_STEPS],
    /// The density of the path, without the factor for its channel and its coordinates.
    path_density: ByMode,
    /// Whether the channel left the branchers open.
    is_exploring: bool,
    /// Whether no other path could have made the point.
    pub(super) is_only_path: bool,
}

/// A sampler of the states with one number of extra partons.
#[derive(Clone)]
pub(super) struct Route {
    /// The extra partons of the flavourless systems that it starts at.
    pub first: usize,
    /// The number of partons that it adds to those.
    steps: usize,
    /// No state that is generated has a clustering under this scale.
    t_lowest: f64,
    /// The probability that a point takes this route. Its densities include that.
    pub share: f64,
    anchor: Anchor,
    /// Whether the Born has jets or photons, which a branching can move across their cuts.
    has_born_cuts: bool,
    born: BornSpace,
    /// The core processes, by the partons that they have beyond the `first`.
    cores: Arc<[CoreProcesses]>,
    multichannel: Multichannel,
}

/// All that a warm-up has taught a [`Route`].
#[derive(serde::Deserialize, serde::Serialize)]
pub(super) struct Adapted {
    steps: usize,
    t_lowest: f64,
    share: f64,
    grids: Vec<Grid>,
    multichannel: Multichannel,
}

/// The later steps of a path, as far as the density needs them.
#[derive(Clone, Copy)]
struct Path {
    /// The scale of the earliest of these steps.
    t: f64,
    /// The highest of their scales.
    highest: f64,
    channel: IntegrationChannel,
    z: Vector,
    /// The probability of the steps' branchers, over their phase space per unit of `z`.
    factors: ByMode,
}

impl Route {
    /// The route to the Born states.
    pub fn of_borns(setup @ Setup { tables, physics, .. }: &Setup) -> Self {
        let cores = (0..=tables.max_extra).map(|extra| CoreProcesses::new(setup, extra)).collect();
        Self::with_no_steps(setup, 0, BornSpace::new(tables, physics), cores)
    }

    /// The route to the states with one extra parton of a process with photons, through their own diagrams.
    pub fn with_one_more(setup @ Setup { tables, physics, .. }: &Setup) -> Self {
        let space = BornSpace::with_one_more(tables, physics);
        let cores = Arc::from([CoreProcesses::with_one_more(setup, &space)]);
        Self::with_no_steps(setup, 1, space, cores)
    }

    fn with_no_steps(setup: &Setup, first: usize, born: BornSpace, cores: Arc<[CoreProcesses]>) -> Self {
        let multichannel = Multichannel::new(0, &[0], vec![(1.0, setup.physics.shower.recoil)]);
        let anchor = Anchor::of(&setup.physics.cuts);
        let has_born_cuts = setup.tables.born_jets() > 0 || has_photons(setup.tables);
        Self { first, steps: 0, t_lowest: 0.0, share: 1.0, anchor, has_born_cuts, born, cores, multichannel }
    }

    /// The route that adds `steps` partons to what this one starts at. It starts from this one's grids, since its own few
    /// points of large weight would only blur most of them.
    pub fn with_steps(&self, Setup { tables, physics, .. }: &Setup, steps: usize, t_lowest: f64) -> Self {
        // The first branching of a Born with no jets has the same Jacobian with either recoil.
        let recoils = if physics.shower.recoil == Recoil::Local || tables.born_jets() + self.first + steps == 1 {
            vec![(1.0, physics.shower.recoil)]
        } else {
            vec![(1.0 - LOCAL_SHARE, physics.shower.recoil), (LOCAL_SHARE, Recoil::Local)]
        };
        let has_cores = |&core_extra: &usize| self.cores.get(core_extra).is_some_and(|cores| cores.len() > 0);
        let cores: Vec<_> = (0..=steps).filter(has_cores).collect();
        let multichannel = Multichannel::new(steps, &cores, recoils);
        let anchor = Anchor::of(&physics.cuts);
        Self { steps, t_lowest, anchor, born: self.born.loosened(), cores: self.cores.clone(), multichannel, ..*self }
    }

    /// What must be saved of it.
    pub fn adapted(mut self) -> Adapted {
        let grids = self.born.grids().into_iter().map(|grid| grid.clone()).collect();
        Adapted {
            steps: self.steps,
            t_lowest: self.t_lowest,
            share: self.share,
            grids,
            multichannel: self.multichannel,
        }
    }

    /// The inverse of [`adapted`](Self::adapted). `self` is any route of the same process, settings and start.
    pub fn restored(&self, Adapted { steps, t_lowest, share, grids, multichannel }: Adapted) -> Self {
        let mut born = self.born.clone();
        born.grids().into_iter().zip(grids).for_each(|(grid, saved)| *grid = saved);
        Self { steps, t_lowest, share, born, cores: self.cores.clone(), multichannel, ..*self }
    }

    /// Adapts to those of the weighted points that took this route. Born states must have been drawn from the present
    /// density.
    pub fn adapt(&mut self, points: &[(f64, Draw)], workers: &dyn Workers) {
        let first = self.first;
        let points = points.iter().filter(move |(_, draw)| draw.first == first);
        let borns = points.clone().map(|(weight, draw)| (*weight, draw.born));
        if first + self.steps == 0 {
            self.born.adapt(&borns);
        } else if self.has_born_cuts || self.anchor == Anchor::Highest {
            // Hard events are more central than Borns, so their grid of rapidity moves too.
            self.born.follow(&borns);
        }
        if self.steps > 0 {
            let steps: Vec<_> = points.map(|(weight, draw)| (*weight, draw.channel, draw.z)).collect();
            self.multichannel.adapt(&steps, workers);
        }
    }

    /// A point, or `None` for one outside the phase space.
    pub fn draw<E: EvolutionVariable>(&self, context: &Context<E>, random: &mut Random) -> Option<Drawn> {
        let (mut channel, z) = self.multichannel.draw(random)?;
        let IntegrationChannel { core_extra, recoil, .. } = channel;
        let is_exploring = channel.branchers == [None; _];
        let mut scales = self.scales(context, &channel, &z)?;
        let step = |n: usize| SampledBranching { recoil, t: scales[n], z: [z[2 * n], z[2 * n + 1]] };
        let mut factors = ByMode::ONE;

        let (mut flavourless, born) = self.born.draw(random)?;
        let born_density = self.born.density(&flavourless);
        for n in 0..core_extra {
            let first = context.tables.born_partons + n - 1;
            let brancher = Brancher { antenna: FLAVOURLESS_EMISSION, parents: [0, 1], first };
            let (_, density) = step(n).apply(context, &mut flavourless, brancher, random)?;
            factors = factors * density;
        }

        let Assignment { mut system, probability, is_symmetric } =
            self.cores[core_extra].assign(context, &self.born, &flavourless, core_extra == self.steps, random)?;
        let softest = || system.light().map(|parton| parton.p.pt().powi(2)).fold(f64::INFINITY, f64::min);
        let core = if self.first == 0 {
            SudakovEstimate::of(context, &system)
        } else {
            SudakovEstimate::from_scale(context, &system, softest())
        };
        let mut newest = None;
        for n in core_extra..self.steps {
            let (brancher, (kind, brancher_probability)) = {
                let choice = BrancherChoice::new(context, &system);
                let brancher = choice.pick(channel.branchers[n], newest, random)?;
                (brancher, choice.probability(brancher.antenna, brancher.parents, newest))
            };
            channel.branchers[n] = Some(kind);
            let (position, density) = step(n).apply(context, &mut system, brancher, random)?;
            factors = factors * density * brancher_probability;
            newest = Some(position);
        }
        scales.rotate_right(self.first);
        scales[..self.first + core_extra].fill(core.t_fac);
        Some(Drawn {
            system,
            draw: Draw { first: self.first, born, channel, z },
            core,
            scales,
            path_density: factors * probability * born_density * self.share,
            is_exploring,
            is_only_path: self.first + self.steps == 0 && !is_symmetric,
        })
    }

    /// The scale of each step, from the last one back; `None` if one is out of range.
    #[inline]
    fn scales<E: EvolutionVariable>(
        &self,
        context: &Context<E>,
        channel: &IntegrationChannel,
        z: &Vector,
    ) -> Option<[f64; MAX_STEPS]> {
        let largest = E::BOUND * context.physics.collision.sqrt_s.powi(2);
        let mut scales = [0.0; MAX_STEPS];
        let mut ln_t = self.t_lowest.ln();
        for step in (0..self.steps).rev() {
            ln_t += z[2 * step].exp() * if channel.unordered[step] { -1.0 } else { 1.0 };
            scales[step] = ln_t;
        }
        let steps = &mut scales[..self.steps];
        let shift = match (self.anchor, steps.last()) {
            (Anchor::Highest, Some(last)) => last - steps.iter().fold(*last, |highest, &ln_t| highest.max(ln_t)),
            _ => 0.0,
        };
        for scale in steps {
            *scale = Some((*scale + shift).exp()).filter(|&t| t > smallest_scale(context) && t < largest)?;
        }
        Some(scales)
    }

    /// The part of a point's density that comes from the path by which it was drawn. For a point of an adapted channel,
    /// this leaves out the little that exploring adds.
    pub fn own_density(&self, drawn: &Drawn) -> f64 {
        let Drawn { draw: Draw { channel, z, .. }, path_density, is_exploring, .. } = drawn;
        let exploring =
            if *is_exploring { path_density.exploring * self.multichannel.exploring_density(channel, z) } else { 0.0 };
        path_density.adapted * self.multichannel.adapted_density(channel, z) + exploring
    }

    /// The density of a state, summed over all paths, in the units of [`BornSpace`].
    pub fn density<E: EvolutionVariable>(&self, node: &Node<f64, E>) -> f64 {
        let of_recoil = |recoil| {
            let channel = IntegrationChannel { recoil, ..IntegrationChannel::default() };
            let path = Path { t: self.t_lowest, highest: 0.0, channel, z: Vector::default(), factors: ByMode::ONE };
            if recoil == node.recoil {
                self.sum_over_paths(node, path, None)
            } else {
                self.sum_over_paths(&node.with_recoil(recoil), path, None)
            }
        };
        self.share * self.multichannel.recoils().map(of_recoil).sum::<f64>()
    }

    /// The density of all ways to complete `path` from `node` down, where `next` is the branching that `node` undergoes.
    fn sum_over_paths<E: EvolutionVariable>(&self, node: &Node<f64, E>, path: Path, next: Option<&Edge>) -> f64 {
        let context = node.context;
        let system = &node.state.system;
        let step = node.extra() - self.first;
        let next = next.map(|edge| (edge, BrancherChoice::new(context, system)));
        // The kind of the next brancher depends on which parton the step before it made.
        let with_next_brancher = |newest: Option<usize>| {
            let mut path = path;
            if let Some((edge, choice)) = &next {
                let (kind, probability) = choice.probability(edge.antenna, Brancher::parents_of(edge), newest);
                path.channel.branchers[step] = Some(kind);
                path.factors = path.factors * probability;
            }
            path
        };
        if step == 0 || node.state.flow.edges.is_empty() {
            return self.core_density(context, system, with_next_brancher(None));
        }
        let through = |(n, edge): (usize, &Edge)| {
            let parent = node.parent(n);
            let later_steps = with_next_brancher(Some(edge.partons[1].into()));
            let path = later_steps.preceded_by(context, step - 1, &parent.state.system, edge, node.preimage(n))?;
            let daughter = &system.partons[usize::from(edge.partons[0])];
            let flavour = match edge.antenna.kind() {
                Kind::GluonFromQuark => mother_quarks(context, daughter, path.t)?.find(|&(_, id)| id == daughter.id)?.0,
                Kind::Splitting => (context.tables.flavours.light as f64).recip(),
                _ => 1.0,
            };
            Some(flavour * self.sum_over_paths(parent, path, Some(edge)))
        };
        node.state.flow.edges.iter().enumerate().filter_map(through).sum()
    }

    /// The density of `path`, which starts at the core process `system`.
    fn core_density<E: EvolutionVariable>(&self, context: &Context<E>, system: &System, path: Path) -> f64 {
        const IDENTITY: &[u8] = &[0, 1, 2, 3, 4, 5];
        let core_extra = system.extra(context.tables) - self.first;
        let Some((systems, probability)) = self
            .cores
            .get(core_extra)
            .and_then(|cores| cores.flavourless_systems(context, &self.born, system, core_extra == self.steps))
        else {
            return 0.0;
        };
        let density = |(mut flavourless, own_probability): (System, f64)| {
            let mut path = path;
            for step in (0..core_extra).rev() {
                let last = context.tables.born_partons + step;
                let partons = [0, IDENTITY[last], 1];
                let edge = Edge { antenna: FLAVOURLESS_EMISSION, partons, parent: 0, order: &IDENTITY[..last] };
                let preimage = edge.preimage(path.channel.recoil, &flavourless);
                flavourless = edge.undo(path.channel.recoil, &flavourless, &preimage);
                path = path.preceded_by(context, step, &flavourless, &edge, &preimage)?;
            }
            if self.anchor == Anchor::Highest && self.steps > 0 {
                path.anchor_at_highest(self.steps - 1, self.t_lowest);
            }
            let channel = IntegrationChannel { core_extra, ..path.channel };
            let adapted = path.factors.adapted * self.multichannel.adapted_density(&channel, &path.z);
            let exploring = path.factors.exploring * self.multichannel.exploring_density(&channel, &path.z);
            Some(own_probability * self.born.density(&flavourless) * (adapted + exploring))
        };
        probability * systems.filter_map(density).sum::<f64>()
    }
}

/// One step of a path that is being drawn.
struct SampledBranching {
    recoil: Recoil,
    t: f64,
    /// The logarithm of the distance in `ln t` from the next step, and the logit of `u`.
    z: [f64; 2],
}

impl SampledBranching {
    /// Draws a flavour and an azimuth, and lets `brancher` branch. Returns the position of the new parton, and the
    /// flavour's probability over the phase space per unit of `z`; or `None` outside the phase space.
    #[inline]
    fn apply<E: EvolutionVariable>(
        self,
        context: &Context<E>,
        system: &mut System,
        brancher: Brancher,
        random: &mut Random,
    ) -> Option<(usize, f64)> {
        let Self { recoil, t, z: [ln_distance, logit_u] } = self;
        let u = 1.0 / (1.0 + (-logit_u).exp());
        let coordinates =
            TrialCoordinates::<E>::down_to(brancher.antenna, context.limits(system, brancher.parents), t)?;
        let point = coordinates.point(t, u)?;
        let parents = brancher.parents.map(|n| &system.partons[n]);
        let stretches = point.stretches(brancher.antenna.antenna_type());
        let beams_suffice = parents.iter().zip(stretches).all(|(parent, stretch)| {
            !parent.incoming || 2.0 * stretch * parent.p.energy() < context.physics.collision.sqrt_s
        });
        if !beams_suffice {
            return None;
        }
        let (probability, flavour) = if brancher.antenna.kind() == Kind::GluonFromQuark {
            let mother = Parton { p: parents[0].p * stretches[0], ..*parents[0] };
            random.pick(mother_quarks(context, &mother, t)?.map(|(share, quark)| (share, (share, -quark))))?
        } else {
            let flavours = brancher.flavours(&system.partons, context.tables.flavours);
            ((flavours.len() as f64).recip(), flavours[random.below(flavours.len())])
        };
        let branching = brancher.branch(recoil, system, point, random.azimuth(), flavour);
        let density = probability / (branching.jacobian * volume(&coordinates, point, ln_distance.exp(), u));
        Some((branching.apply(system), density))
    }
}

impl Path {
    /// Turns a whole path, whose last step has this index, from [`Anchor::Last`] to [`Anchor::Highest`].
    fn anchor_at_highest(&mut self, last: usize, t_lowest: f64) {
        let distance = (self.highest / t_lowest).ln().abs();
        self.factors = self.factors * (self.z[2 * last].exp() / distance);
        self.z[2 * last] = distance.ln();
        self.channel.unordered[last] = self.highest < t_lowest;
    }

    /// This path with one more step in front, by which `parent` branches; `None` if no draw takes that step.
    fn preceded_by<E: EvolutionVariable>(
        mut self,
        context: &Context<E>,
        step: usize,
        parent: &System,
        edge: &Edge,
        &Preimage { point, jacobian, .. }: &Preimage,
    ) -> Option<Self> {
        let t = evolution::scale::<E, f64>(edge.antenna, point);
        let coordinates =
            TrialCoordinates::<E>::down_to(edge.antenna, context.limits(parent, Brancher::parents_of(edge)), t)?;
        let u = coordinates.position(point);
        let distance = (t / self.t).ln().abs();
        self.z.as_chunks_mut().0[step] = [distance.ln(), logit(u)];
        self.channel.unordered[step] = t < self.t;
        self.t = t;
        self.highest = self.highest.max(t);
        self.factors = self.factors / (jacobian * volume(&coordinates, point, distance, u));
        (t > smallest_scale(context) && distance > 0.0 && u > 0.0 && u < 1.0).then_some(self)
    }
}

/// The probability of each quark that an incoming gluon may come from, given that quark's momentum: four fifths as the
/// PDFs there, and one fifth evenly.
fn mother_quarks<E>(
    context: &Context<E>,
    quark: &Parton,
    t: f64,
) -> Option<impl Iterator<Item = (f64, Id)> + Clone + use<E>> {
    let pdfs = context.pdfs.as_ref()?;
    let xf = pdfs.all(pdfs.fraction(quark), t.ln(), Heavy::Frozen);
    let quarks = context.tables.flavours.quarks();
    let total: f64 = quarks.iter().map(|&id| xf.get(id).present()).sum();
    Some(quarks.iter().map(move |&id| (0.8 * xf.get(id).present() / total + 0.2 / quarks.len() as f64, id)))
}

/// The phase space of a branching per unit of its two coordinates, at this distance in `ln t` and this `u`, before the
/// Jacobian of the recoil.
fn volume<E: EvolutionVariable>(coordinates: &TrialCoordinates<E>, point: Invariants, distance: f64, u: f64) -> f64 {
    point.s * coordinates.jacobian(point) * distance * u * (1.0 - u) / (16.0 * PI * PI)
}

/// The least scale that rounding resolves. A path through a lower one is left to the other paths of the same state.
fn smallest_scale<E>(context: &Context<E>) -> f64 {
    100.0 * f64::EPSILON * context.physics.collision.sqrt_s.powi(2)
}
