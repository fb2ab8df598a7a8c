//! A history tree with everything evaluated, for people and for other programs.

use serde::Serialize;

use crate::amplitude::Amplitudes;
use crate::amplitude::precision::Task;
use crate::antenna::evolution::EvolutionVariable;
use crate::hard::PhaseSpace;
use crate::history::mops_factor::Correction;
use crate::history::{History, Node};
use crate::numeric::random::{Purpose, Random};
use crate::numeric::real::Real;
use crate::setup::context::{Context, Setup};
use crate::setup::point::{Point, PointError};
use crate::shower::Shower;
use crate::shower::event_weight::EventWeight;
use crate::shower::scheme::Scheme;
use crate::state::warnings::Warnings;
use crate::state::{System, crossed};

/// The showers that are tried in search of an example with all extra partons.
const EXAMPLE_TRIES: usize = 1000;

/// A state in a history tree. Scales are in GeV².
#[derive(Debug, Serialize)]
pub struct Explained {
    /// The number of partons beyond the Born's.
    pub extra: usize,
    /// The PDG codes of the partons, in colour order.
    pub partons: Vec<i8>,
    /// The positions of the incoming ones among them.
    pub incoming: Vec<usize>,
    /// The momenta of the partons.
    pub momenta: Vec<[f64; 4]>,
    /// `M`: this colour flow's share of the squared matrix element, at αs = 1.
    pub me2: f64,
    /// The MOPS factor `R`: 0 where `D` is, and 1 on a Born state.
    pub r: f64,
    /// `N/M`: the share of `M` that the corrected shower does not give.
    pub non_shower: f64,
    /// Whether the run generates that `N`.
    pub generated: bool,
    /// Whether its hardest jets pass the Born cuts.
    pub passes_cuts: bool,
    /// The effective scale; `t_fac` where there is one.
    pub t_eff: f64,
    /// Where the shower off a state with no clustering starts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub t_fac: Option<f64>,
    /// Every edge, ordered or not.
    pub clusterings: Vec<ExplainedClustering>,
}

/// An edge of a history tree.
#[derive(Debug, Serialize)]
pub struct ExplainedClustering {
    /// The kind of branching.
    pub antenna: String,
    /// The positions of i, j and k among the partons, from 0.
    pub ijk: [u8; 3],
    /// `t_e`: the evolution variable of the branching.
    pub t: f64,
    /// `P_e`: the shower's kernel for the branching, at αs = 1.
    pub kernel: f64,
    /// `F(Φ_e, t_e)`: the share of the parent's weight that can branch at this scale. It is 0 where the shower vetoes the
    /// branching, since a quark has radiated a photon.
    pub reach: f64,
    /// `Φ_e`: the state before the branching.
    pub parent: Explained,
}

impl Explained {
    fn is_finite(&self) -> bool {
        let edge =
            |e: &ExplainedClustering| e.t > 0.0 && (e.t + e.kernel + e.reach).is_finite() && e.parent.is_finite();
        (self.me2 + self.r + self.non_shower + self.t_eff).is_finite() && self.clusterings.iter().all(edge)
    }
}

pub(crate) fn point<E: EvolutionVariable>(
    setup: &Setup,
    point: &Point,
    warnings: &mut Warnings,
) -> Result<Explained, PointError> {
    let context = Context::<E>::new(setup);
    let system = point.checked(setup)?.in_colour_order()?;
    let tree = context.amplitudes.with_rescue(&Tree(&context), &system, warnings);
    Some(tree.ok_or(PointError::Uncorrected)?).filter(Explained::is_finite).ok_or(PointError::Singular)
}

struct Tree<'a, E>(&'a Context<E>);

impl<E: EvolutionVariable> Task for Tree<'_, E> {
    type Output = Option<Explained>;

    fn run<R: Real>(&self, amplitudes: &Amplitudes<R>, system: &System<R>) -> Option<Explained> {
        Some(tree(&self.0.history_in(amplitudes, system)?, &Correction::new(&self.0.physics)))
    }
}

/// A part of `M` over `M`, which is 0 where every path has a c or b pair under its threshold.
fn share(part: f64, me2: f64) -> f64 {
    if me2 == 0.0 { 0.0 } else { part / me2 }
}

fn tree<R: Real, E: EvolutionVariable>(node: &Node<R, E>, correction: &Correction) -> Explained {
    let me2 = node.me2();
    let t_fac = node.t_fac();
    let partons = &node.state.system.partons;
    let shares = (node.extra() > 0).then(|| correction.shares(node));
    let clusterings = node.clusterings().zip(node.state.flow.edges).enumerate().map(|(n, (clustering, edge))| {
        let parent = tree(clustering.parent, correction);
        ExplainedClustering {
            antenna: edge.antenna.name(),
            ijk: edge.partons,
            t: clustering.t,
            kernel: clustering.kernel,
            reach: share(correction.weight_through(node, n, clustering.t), parent.me2),
            parent,
        }
    });
    Explained {
        extra: node.extra(),
        partons: partons.iter().map(|parton| if parton.incoming { crossed(parton.id) } else { parton.id }).collect(),
        incoming: (0..partons.len()).filter(|&n| partons[n].incoming).collect(),
        momenta: partons.iter().map(|parton| parton.p.as_f64()).collect(),
        me2,
        r: shares.as_ref().map_or(1.0, |shares| shares.mops_factor),
        non_shower: shares.as_ref().map_or(0.0, |shares| share(shares.non_shower, me2)),
        generated: shares.is_some_and(|shares| {
            shares.non_shower > 0.0
                && correction.generates(node)
                && (t_fac.is_none() || correction.showers_core_process(node))
        }),
        t_eff: t_fac.unwrap_or_else(|| correction.scale_setting.scales(node).t_eff),
        t_fac,
        passes_cuts: node.passes_cuts(),
        clusterings: clusterings.collect(),
    }
}

pub(crate) fn example<E: EvolutionVariable>(setup: &Setup, scheme: &dyn Scheme<E>, seed: u64) -> Option<Point> {
    let context = Context::<E>::new(setup);
    let borns = PhaseSpace::new(setup);
    let mut shower = Shower::new(&context, scheme);
    let mut event_weight = EventWeight::new(Random::new(seed, Purpose::Example, 0));
    let (mut example, mut most) = (None, None);
    for _ in 0..EXAMPLE_TRIES {
        let Some(mut system) = borns.draw(&context, &mut event_weight.random).map(|drawn| drawn.system) else {
            continue;
        };
        let Some(mut t) = context.history(&system).filter(History::passes_cuts).and_then(|born| born.t_fac()) else {
            continue;
        };
        while context.history(&system).is_some() {
            if Some(system.extra(setup.tables)) > most {
                example = Some(Point::of(setup.tables, &setup.physics, &system));
                most = Some(system.extra(setup.tables));
            }
            let Some((next, branching)) = shower.next(&system, t.into(), setup.physics.t_cut(), &mut event_weight)
            else {
                break;
            };
            branching.apply(&mut system);
            t = next;
        }
        if most == Some(setup.tables.max_extra) {
            break;
        }
    }
    example
}
