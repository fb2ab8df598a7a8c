//! A history tree with everything evaluated, for people and for other programs.

use serde::Serialize;

use crate::correction::Correction;
use crate::event::Event;
use crate::evolution::EvolutionVariable;
use crate::history::{Context, History, Node};
use crate::kinematics::Momentum;
use crate::ledger::Ledger;
use crate::physics::Physics;
use crate::point::{Point, PointError};
use crate::random::{Purpose, Random};
use crate::real::Real;
use crate::sampler::PhaseSpace;
use crate::scheme::Scheme;
use crate::shower::Shower;
use crate::state::BORN_PARTONS;
use crate::tables::Tables;

/// The showers that are tried in search of an example with all extra partons.
const EXAMPLE_TRIES: usize = 1000;

/// A state in a history tree. Scales are in GeV².
#[derive(Debug, Serialize)]
pub struct Explained {
    /// The number of partons beyond the Born's.
    pub extra: usize,
    /// The PDG codes of the partons, in colour order.
    pub partons: Vec<i8>,
    /// Their momenta.
    pub momenta: Vec<[f64; 4]>,
    /// `M`.
    pub me2: f64,
    /// The MOPS factor `R`: 0 where `D` is, and 1 on a Born state.
    pub r: f64,
    /// `N/M`.
    pub non_shower: f64,
    /// Whether the run generates that `N`.
    pub generated: bool,
    /// The effective scale; `t_fac` on a Born state.
    pub t_eff: f64,
    /// Where the shower off a Born state starts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub t_fac: Option<f64>,
    /// Every edge, ordered or not.
    pub clusterings: Vec<ExplainedClustering>,
}

/// An edge of a history tree.
#[derive(Debug, Serialize)]
pub struct ExplainedClustering {
    /// The kind of branching.
    pub antenna: &'static str,
    /// The positions of i, j and k among the partons, from 0.
    pub ijk: [u8; 3],
    /// `t_e`.
    pub t: f64,
    /// `P_e`.
    pub kernel: f64,
    /// `F(Φ_e, t_e)`: the share of the parent's weight that can branch at this scale.
    pub reach: f64,
    /// `Φ_e`.
    pub parent: Explained,
}

impl Explained {
    fn is_finite(&self) -> bool {
        let edge =
            |e: &ExplainedClustering| e.t > 0.0 && (e.t + e.kernel + e.reach).is_finite() && e.parent.is_finite();
        (self.me2 + self.r + self.non_shower + self.t_eff).is_finite() && self.clusterings.iter().all(edge)
    }
}

pub(crate) fn point<R: Real, E: EvolutionVariable>(
    tables: &'static Tables,
    physics: &Physics,
    point: &Point,
) -> Result<Explained, PointError> {
    let checked = point.checked::<R>(tables)?;
    if checked.quark_lines() > 1 && !physics.splitting {
        return Err(PointError::NeedsSplitting);
    }
    let context = Context::<R, E>::with_beams(tables, physics, checked.beams);
    let node = context.history(&point.in_colour_order(&checked)?).ok_or(PointError::Colours)?;
    Some(tree(&node, &Correction::new(physics))).filter(Explained::is_finite).ok_or(PointError::Singular)
}

fn tree<R: Real, E: EvolutionVariable>(node: &Node<R, E>, correction: &Correction) -> Explained {
    let (me2, t_fac) = (node.me2(), node.t_fac());
    let shares = t_fac.is_none().then(|| correction.shares(node));
    let clusterings = node.clusterings().zip(node.state.flow.edges).map(|(clustering, edge)| {
        let parent = tree(&clustering.parent, correction);
        ExplainedClustering {
            antenna: edge.antenna.name(),
            ijk: edge.partons,
            t: clustering.t,
            kernel: clustering.kernel,
            reach: correction.weight_above(&clustering.parent, clustering.t) / parent.me2,
            parent,
        }
    });
    Explained {
        extra: node.extra(),
        partons: node.state.partons.iter().map(|parton| parton.id).collect(),
        momenta: node.state.partons.iter().map(|parton| parton.p.as_f64()).collect(),
        me2,
        r: shares.as_ref().map_or(1.0, |shares| shares.factor),
        non_shower: shares.as_ref().map_or(0.0, |shares| shares.remainder / me2),
        generated: shares.is_some_and(|shares| shares.remainder > 0.0 && correction.generates(node)),
        t_eff: t_fac.unwrap_or_else(|| correction.scale_setting.scales(node).t_eff),
        t_fac,
        clusterings: clusterings.collect(),
    }
}

pub(crate) fn example<R: Real, E: EvolutionVariable, S: Scheme>(
    context: &Context<R, E>,
    scheme: &S,
    seed: u64,
) -> Point {
    let tables = context.amplitudes.tables;
    let (borns, mut shower) = (PhaseSpace::new(tables), Shower::new(context, scheme));
    let mut ledger = Ledger::new(Random::new(seed, Purpose::Example, 0));
    let mut best = Vec::new();
    for _ in 0..EXAMPLE_TRIES {
        let Some((born, _)) = borns.draw(context, &mut ledger.random) else { continue };
        let (mut partons, mut t) = (born.to_vec(), context.t_fac);
        while context.history(&partons).is_some() {
            if partons.len() > best.len() {
                best.clone_from(&partons);
            }
            let Some((next, branching)) = shower.next(&partons, t, context.physics.t_cut(), &mut ledger) else { break };
            branching.apply(&mut partons);
            t = next;
        }
        if best.len() == BORN_PARTONS + tables.max_extra {
            break;
        }
    }
    let mut event = Event::default();
    event.set_partons(&best);
    let beams = Momentum::<f64>::beams(context.physics.sqrt_s).map(|p| p.0);
    Point {
        incoming: tables.beams.map(i32::from).to_vec(),
        outgoing: event.partons.iter().map(|parton| parton.id).collect(),
        momenta: beams.into_iter().chain(event.partons.iter().map(|parton| parton.momentum)).collect(),
        colours: Some([[0; 2]; 2].into_iter().chain(event.partons.iter().map(|p| [p.colour, p.anticolour])).collect()),
    }
}
