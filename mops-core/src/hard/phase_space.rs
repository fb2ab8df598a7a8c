//! The sampler of the states with one number of extra partons: a mixture of one or two [`Route`]s.
//!
//! Every process has the route from its core processes. But a photon can also come from an extra quark, and no branching of
//! a Born follows that pole. So a process with photons has a second route, which starts at the states with one extra parton
//! and samples those through their own diagrams.

use super::route::{self, Draw, Drawn, Route};
use crate::antenna::evolution::EvolutionVariable;
use crate::history::Node;
use crate::numeric::random::Random;
use crate::numeric::workers::Workers;
use crate::setup::context::{Context, Setup};
use crate::state::photons::has_photons;

/// The share of the points that each of two routes keeps, however little it has found.
const LEAST_SHARE: f64 = 0.15;

/// The sampler of the states with one number of extra partons.
#[derive(Clone)]
pub(crate) struct PhaseSpace {
    /// The number of partons beyond the Born's.
    pub extra: usize,
    /// No state that is generated has a clustering under this scale.
    pub t_lowest: f64,
    /// By the number of extra partons that they start at.
    routes: Vec<Route>,
}

/// All that a warm-up has taught a [`PhaseSpace`].
#[derive(serde::Deserialize, serde::Serialize)]
pub(crate) struct Adapted {
    extra: usize,
    t_lowest: f64,
    routes: Vec<route::Adapted>,
}

impl PhaseSpace {
    /// The phase space of the Born states.
    pub fn new(setup: &Setup) -> Self {
        Self { extra: 0, t_lowest: 0.0, routes: vec![Route::of_borns(setup)] }
    }

    /// The phase space with one parton more than `lower`, where this is that of the Born states.
    pub fn above(&self, setup: &Setup, lower: &Self, t_lowest: f64) -> Self {
        let extra = lower.extra + 1;
        let mut routes = vec![self.routes[0].with_steps(setup, extra, t_lowest)];
        if has_photons(setup.tables) {
            let second = lower.routes.get(1).map(|route| route.with_steps(setup, extra - 1, t_lowest));
            routes.push(second.unwrap_or_else(|| Route::with_one_more(setup)));
            for route in &mut routes {
                route.share = 0.5;
            }
        }
        Self { extra, t_lowest, routes }
    }

    /// What must be saved of it.
    pub fn adapted(self) -> Adapted {
        let routes = self.routes.into_iter().map(Route::adapted).collect();
        Adapted { extra: self.extra, t_lowest: self.t_lowest, routes }
    }

    /// The inverse of [`adapted`](Self::adapted). `self` is any phase space of the same setup.
    pub fn restored(&self, setup: &Setup, Adapted { extra, t_lowest, routes }: Adapted) -> Self {
        let restored = |(first, adapted)| match first {
            0 => self.routes[0].restored(adapted),
            _ => Route::with_one_more(setup).restored(adapted),
        };
        Self { extra, t_lowest, routes: routes.into_iter().enumerate().map(restored).collect() }
    }

    /// Adapts to weighted points. Born states must have been drawn from the present density.
    pub fn adapt(&mut self, points: &[(f64, Draw)], workers: &dyn Workers) {
        self.routes.iter_mut().for_each(|route| route.adapt(points, workers));
        let total: f64 = points.iter().map(|point| point.0).sum();
        if let [from_cores, second] = &mut self.routes[..]
            && total > 0.0
        {
            let own: f64 = points.iter().filter(|(_, draw)| draw.first == second.first).map(|point| point.0).sum();
            second.share = (own / total).clamp(LEAST_SHARE, 1.0 - LEAST_SHARE);
            from_cores.share = 1.0 - second.share;
        }
    }

    /// A point, or `None` for one outside the phase space.
    #[inline]
    pub fn draw<E: EvolutionVariable>(&self, context: &Context<E>, random: &mut Random) -> Option<Drawn> {
        match &self.routes[..] {
            [only] => only.draw(context, random),
            routes => random.pick(routes.iter().map(|route| (route.share, route)))?.draw(context, random),
        }
    }

    /// The part of a point's density that comes from the path by which it was drawn.
    pub fn own_density(&self, drawn: &Drawn) -> f64 {
        self.routes[drawn.draw.first].own_density(drawn)
    }

    /// The density of a state, summed over all routes and paths.
    pub fn density<E: EvolutionVariable>(&self, node: &Node<f64, E>) -> f64 {
        self.routes.iter().map(|route| route.density(node)).sum()
    }
}
