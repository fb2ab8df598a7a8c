//! What a calculation is about, and what one thread needs to do it.

use std::marker::PhantomData;
use std::sync::Arc;

use crate::amplitude::precision::Precisions;
use crate::antenna::evolution::EvolutionVariable;
use crate::antenna::trial_coordinates::PhaseSpaceLimits;
use crate::model::pdf::{BeamPdfs, Members, Pdf};
use crate::model::{self, RunningCoupling};
use crate::numeric::real::Real;
use crate::setup::physics::{EventCuts, Physics};
use crate::state::System;
use crate::state::born::BornScale;
use crate::state::diagrams::BornDiagrams;
use crate::tables::{Id, Tables};

/// A process with its settings.
#[derive(Clone)]
pub struct Setup {
    pub(crate) tables: &'static Tables,
    pub(crate) physics: Physics,
    pdfs: Option<Arc<BeamPdfs>>,
    members: Option<Arc<Members>>,
}

impl Setup {
    /// Hadron beams need a `pdf` for anything but the evaluation of given points.
    #[must_use]
    pub fn new(tables: &'static Tables, physics: &Physics, pdf: Option<Arc<dyn Pdf>>) -> Self {
        let in_beams = |pdf| {
            BeamPdfs::new(
                pdf,
                physics.collision.beams.unwrap_or_default(),
                physics.collision.sqrt_s,
                physics.scales.fixed_pdf_scale,
            )
        };
        Self { tables, physics: *physics, pdfs: pdf.map(in_beams).map(Arc::new), members: None }
    }

    /// The mass of a boson or a parton of the process. Leptons have none here.
    pub(crate) fn mass(&self, id: i32) -> f64 {
        let model = &self.physics.model;
        let parton = Id::try_from(id.unsigned_abs()).map_or(0.0, |id| model.parton_mass(self.tables, id));
        model.mass(id) + parton
    }

    /// This setup with no cuts on the showered event.
    pub(crate) fn without_cuts(&self) -> Self {
        Self { physics: self.physics.with(|own| own.cuts = EventCuts::default()), ..self.clone() }
    }

    /// This setup with a further weight on every event for each of these members of its PDF set.
    #[must_use]
    pub fn with_members(self, members: Option<Arc<Members>>) -> Self {
        Self { members, ..self }
    }
}

/// One thread's copy of a [`Setup`], with its own amplitudes, for the evolution variable `E`.
pub(crate) struct Context<E> {
    pub tables: &'static Tables,
    pub diagrams: &'static BornDiagrams,
    pub physics: Physics,
    pub pdfs: Option<Arc<BeamPdfs>>,
    /// The members of the PDF set, if events carry a weight for each.
    pub members: Option<Arc<Members>>,
    pub amplitudes: Precisions,
    /// What turns an integral of `M` into the run's cross section: its unit, its number of lepton flavours, and the
    /// branching fractions of its tops.
    pub unit: f64,
    running: RunningCoupling,
    ms_bar: RunningCoupling,
    /// `ln` of the factor on μR², and of the scale under which αs is frozen.
    ln_shift: f64,
    ln_cut: f64,
    variable: PhantomData<E>,
}

impl<E> Context<E> {
    /// Whether a state passes the Born's cuts: its own hardest jets, its photons and its lepton pairs.
    #[inline]
    pub fn passes_cuts<R: Real>(&self, system: &System<R>) -> bool {
        let born = &self.physics.born;
        born.accept_colourless(self.tables, self.diagrams, system)
            && born.jet_cuts.accept(self.tables.born_jets(), system)
    }
}

impl<E: EvolutionVariable> Context<E> {
    pub fn new(setup: &Setup) -> Self {
        let Setup { tables, physics, pdfs, members } = setup.clone();
        let amplitudes = Precisions::new(tables, &physics.model, physics.method.precision);
        let ln_shift = 2.0 * physics.scales.renormalisation_factor.ln();
        let ln_cut = physics.t_cut().ln();
        let running = physics.running();
        let ms_bar = physics.ms_bar();
        Self {
            tables,
            diagrams: BornDiagrams::of(tables),
            physics,
            pdfs,
            members,
            amplitudes,
            unit: model::unit(tables) * physics.leptons.multiplicity() * physics.model.top_branching_fraction(tables),
            running,
            ms_bar,
            ln_shift,
            ln_cut,
            variable: PhantomData,
        }
    }

    /// The run's αs for a branching at `ln t`. It is frozen below the cut-off.
    #[inline]
    pub fn alphas(&self, ln_t: f64) -> f64 {
        self.coupling(&self.running, ln_t)
    }

    /// The run's αs for a Born's own powers at `ln t`. It differs from that of a branching only in the CMW scheme.
    #[inline]
    pub fn born_alphas(&self, ln_t: f64) -> f64 {
        self.coupling(&self.ms_bar, ln_t)
    }

    #[inline]
    fn coupling(&self, running: &RunningCoupling, ln_t: f64) -> f64 {
        if self.physics.alphas.running {
            running.at((ln_t + self.ln_shift).max(self.ln_cut))
        } else {
            self.physics.alphas.mz
        }
    }

    /// The factorisation scale `t_fac` of a state with no clustering, at which its shower starts.
    #[inline]
    pub fn t_fac<R: Real>(&self, system: &System<R>) -> f64 {
        match system.extra(self.tables) {
            0 => self.physics.born.scale_factor.powi(2) * self.physics.born.scale.squared(self.tables, system),
            _ => BornScale::HalfHt.squared(self.tables, system),
        }
    }

    /// The phase space of the antenna whose parents I and K have these positions.
    #[inline]
    pub fn limits(&self, system: &System, ends: [usize; 2]) -> PhaseSpaceLimits {
        let [a, b] = ends.map(|position| &system.partons[position]);
        let incoming = [a, b].into_iter().filter(|parton| parton.incoming);
        let minus_ln_xi =
            self.pdfs.as_ref().map_or(0.0, |pdfs| -incoming.map(|parton| pdfs.fraction(parton).ln_x).sum::<f64>());
        PhaseSpaceLimits::of([a, b], minus_ln_xi)
    }
}
