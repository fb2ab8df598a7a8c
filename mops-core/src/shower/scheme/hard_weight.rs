//! What a scheme says of a hard state: the inputs of its [weight](crate::hard).

use arrayvec::ArrayVec;

use crate::history::{History, Node};
use crate::kinematics::Momentum;
use crate::model::pdf::Heavy;
use crate::numeric::real::Real;
use crate::state::System;
use crate::tables::MAX_PARTONS;

/// The part of a hard state's `M` that is generated, and the scales that go with it.
#[derive(Clone)]
pub(crate) struct HardWeight {
    /// `M` for five massless flavours, which is what another program's event is weighted with.
    pub me2: f64,
    /// The part that is generated: `N` for a non-shower state, and all of `M` for a Born or a merged one.
    pub generated: f64,
    /// The factorisation scale of the Born, which is that of its own powers of αs.
    pub t_fac: f64,
    /// The scale of αs for each extra parton.
    pub couplings: ArrayVec<f64, { MAX_PARTONS - 2 }>,
    /// The scale at which the shower starts, and at which the state's PDFs are taken.
    pub start: f64,
    /// The scale of the first step from the Born, where the state has one path.
    pub first_scale: Option<f64>,
    /// The intervals that get a Sudakov factor, from the Born up.
    pub no_emissions: Vec<NoEmission>,
    pub pdf_scales: PdfScales,
}

/// How the PDFs of a hard state and of its Sudakov factors fit together.
#[derive(Clone, Copy)]
pub(crate) enum PdfScales {
    /// μF is the restart scale. In Sudakov factors the PDFs of c and b are frozen near their thresholds.
    AtTheRestart,
    /// As the shower would have had them on the state's path: μF belongs to its Born, and c and b vanish at threshold.
    AsInTheShower,
}

/// A no-emission interval: a state of a history, which must not branch between two scales.
#[derive(Clone)]
pub(crate) struct NoEmission {
    pub system: System,
    /// The higher scale.
    pub from: f64,
    /// The lower scale.
    pub to: f64,
    /// A correction factor that a branching of the state at `to` is known to have, or 0.
    pub factor: f64,
}

impl HardWeight {
    /// What c and b do in the Sudakov factors.
    pub fn heavy(&self) -> Heavy {
        match self.pdf_scales {
            PdfScales::AtTheRestart => Heavy::Frozen,
            PdfScales::AsInTheShower => Heavy::Vanishing,
        }
    }

    /// The state whose PDFs a factor on μF moves, and their scale. `own` is the hard state itself.
    pub fn factorised<'a>(&'a self, own: &'a System) -> (&'a System, f64) {
        match (self.pdf_scales, self.no_emissions.first()) {
            (PdfScales::AsInTheShower, Some(born)) => (&born.system, born.from),
            _ => (own, self.start),
        }
    }

    /// The whole of a state that has no clustering, with every scale but `t_fac` at `t`, if it passes the Born cuts.
    pub(super) fn of_core_process<H: History>(node: &H, t_fac: f64, t: f64) -> Option<Self> {
        let me2 = node.passes_cuts().then(|| node.me2())?;
        Some(Self {
            me2,
            generated: me2,
            t_fac,
            couplings: std::iter::repeat_n(t, node.extra()).collect(),
            start: t,
            first_scale: (node.extra() == 1).then_some(t),
            no_emissions: Vec::new(),
            pdf_scales: PdfScales::AtTheRestart,
        })
    }
}

impl NoEmission {
    pub(super) fn new<R: Real, E>(node: &Node<R, E>, from: f64, to: f64) -> Self {
        Self { system: node.state.system.map(|p| Momentum(p.as_f64())), from, to, factor: 0.0 }
    }
}
