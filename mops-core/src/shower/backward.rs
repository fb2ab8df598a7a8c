//! Backward evolution: the ratio of PDFs in the branching of an incoming parton, and its overestimate.
//!
//! An incoming parent A with the momentum fraction `ξ_A` is replaced by the parton a that it came from, with a larger
//! fraction `ξ_a`. As in eq. (2) of arXiv:1706.06218, the rate then has the factor
//!
//! ```text
//! ξ_a f_a(ξ_a, t) / (ξ_A f_A(ξ_A, t))
//! ```
//!
//! for each incoming parent. In a gluon emission a has the flavour of A. In a conversion it has another: a quark comes from
//! a gluon, and its antiquark goes out; or a gluon comes from a quark, which goes out itself. Below its threshold a c or b
//! has no PDF, so its ratio for a conversion grows without bound, and it turns into a gluon there.
//!
//! Flavours are crossed here, as in every state: an incoming u is stored as an outgoing ū.

use crate::antenna::branching::Brancher;
use crate::kinematics::Invariants;
use crate::model::pdf::{BeamPdfs, Flavours, Heavy, MomentumFraction};
use crate::shower::event_weight::EventWeight;
use crate::state::warnings::Warning;
use crate::state::{Parton, System};
use crate::tables::{self, FLAVOURS, GLUON, Id, Kind};

/// A factor on every overestimate, for what the tables and the ends of a window do not show. Weights repair any ratio
/// beyond it.
const MARGIN: f64 = 1.1;

/// The `ln t` from which ratios of PDFs only rise or only fall within a window.
const SEA_SETTLED: f64 = 2.0;

/// No overestimate is larger, however ragged the PDFs are.
const LARGEST: f64 = 1e7;

/// The incoming partons of the state that is being showered.
pub(super) struct BackwardEvolution<'a> {
    pdfs: &'a BeamPdfs,
    flavours: tables::Flavours,
    heavy: Heavy,
    /// PDFs are taken at no higher `ln t`.
    ln_highest: f64,
    /// For the beam along +z and the other.
    partons: [IncomingParton; 2],
}

#[derive(Default)]
struct IncomingParton {
    /// The parton's position in the state.
    position: usize,
    id: Id,
    energy: f64,
    fraction: MomentumFraction,
    /// The range of `ln t` that the overestimates below are for.
    window: Option<[f64; 2]>,
    /// The overestimate of its ratio of PDFs if it keeps its flavour.
    unchanged: f64,
    /// The overestimate if it converts, by the flavour of j from −5 on.
    converted: Flavours,
    /// The overestimate if it converts, summed over all flavours.
    any_converted: f64,
}

/// The index of a flavour of j in [`IncomingParton::converted`].
fn index(flavour: Id) -> usize {
    FLAVOURS.saturating_add_signed(flavour.into())
}

fn is_conversion(brancher: Brancher) -> bool {
    matches!(brancher.antenna.kind(), Kind::QuarkFromGluon | Kind::GluonFromQuark)
}

impl<'a> BackwardEvolution<'a> {
    pub fn new(pdfs: &'a BeamPdfs, flavours: tables::Flavours) -> Self {
        Self { pdfs, flavours, heavy: Heavy::Vanishing, ln_highest: f64::INFINITY, partons: Default::default() }
    }

    /// A flavour of j, and the trial's ratio of PDFs over its overestimate. `None` if a beam lacks the energy.
    pub fn flavour_and_ratio(
        &self,
        partons: &[Parton],
        brancher: Brancher,
        point: Invariants,
        ln_t: f64,
        event_weight: &mut EventWeight,
    ) -> Option<(Id, f64)> {
        let parents = brancher.parents.map(|position| self.at(position));
        let ln_t = ln_t.min(self.ln_highest);
        // Only the parent I converts.
        let overestimate = |n: usize, flavour: Id| {
            parents[n].map_or(1.0, |parent| {
                if n == 0 && is_conversion(brancher) { parent.converted[index(flavour)] } else { parent.unchanged }
            })
        };
        let flavour = match brancher.flavours(partons, self.flavours) {
            &[only] => only,
            many => event_weight.random.pick(many.iter().map(|&flavour| (overestimate(0, flavour), flavour)))?,
        };
        let daughters = brancher.daughter_flavours(partons, flavour);
        let stretches = point.stretches(brancher.antenna.antenna_type());
        let mut ratio = (overestimate(0, flavour) * overestimate(1, flavour)).recip();
        for ((parent, daughter), stretch) in parents.into_iter().zip(daughters).zip(stretches) {
            let Some(parent) = parent else { continue };
            // ξ_a = stretch · ξ_A must stay under 1.
            let fraction = Some(MomentumFraction { ln_x: parent.fraction.ln_x + stretch.ln(), ..parent.fraction })
                .filter(|fraction| fraction.ln_x < -1e-12)?;
            let xf = self.pdfs.one(daughter, fraction, ln_t, self.heavy);
            let available = xf.available().unwrap_or_else(|| {
                event_weight.warnings.count(Warning::NegativeDensity);
                0.0
            });
            ratio *= if daughter == parent.id { xf.present() } else { available };
            ratio /= self.pdfs.one(parent.id, parent.fraction, ln_t, self.heavy).present();
        }
        Some((flavour, ratio))
    }

    /// Turns to a state. A parton that is as it was keeps its overestimates.
    #[allow(clippy::float_cmp, reason = "a branching that leaves a parton alone leaves its bits alone")]
    pub fn start(&mut self, system: &System, heavy: Heavy, ln_highest: f64) {
        for (position, parton) in system.partons.iter().enumerate().filter(|(_, parton)| parton.incoming) {
            let known = &mut self.partons[usize::from(parton.p.0[3] < 0.0)];
            if (known.id, known.energy, self.heavy) != (parton.id, parton.p.energy(), heavy) {
                known.id = parton.id;
                known.energy = parton.p.energy();
                known.fraction = self.pdfs.fraction(parton);
                known.window = None;
            }
            known.position = position;
        }
        self.heavy = heavy;
        self.ln_highest = ln_highest;
    }

    /// The parton at a position of the state, if it is incoming.
    #[inline]
    fn at(&self, position: usize) -> Option<&IncomingParton> {
        self.partons.iter().find(|parton| parton.position == position)
    }

    /// `−ln ξ`, summed over the incoming ones of two partons.
    #[inline]
    pub fn minus_ln_xi(&self, ends: [usize; 2]) -> f64 {
        ends.into_iter().filter_map(|end| self.at(end)).map(|parton| -parton.fraction.ln_x).sum()
    }

    /// Sets the overestimates from `ln_top` down, and returns where they end: at `ln_floor`, or where a parton's PDF
    /// vanishes or is frozen.
    #[allow(clippy::float_cmp, reason = "the floors lie on a grid")]
    pub fn open_window(&mut self, ln_floor: f64, ln_top: f64) -> f64 {
        let thresholds = self.partons.iter().filter_map(|parton| self.pdfs.end_of(parton.id, self.heavy));
        let ln_floor = thresholds.filter(|&threshold| threshold < ln_top).fold(ln_floor, f64::max);
        let window = [ln_floor, ln_top].map(|ln_t| ln_t.min(self.ln_highest));
        for parton in &mut self.partons {
            if parton.window.is_none_or(|known| known[0] != window[0] || known[1] < window[1]) {
                parton.overestimate_in(window, self.pdfs, self.flavours.quarks(), self.heavy);
            }
        }
        ln_floor
    }

    /// The overestimate of a brancher's ratio of PDFs, summed over the so many flavours that j can have.
    #[inline]
    pub fn overestimate(&self, brancher: Brancher, flavours: f64) -> f64 {
        let [first, second] = brancher.parents.map(|position| self.at(position));
        let own = first.map_or(flavours, |parton| {
            if is_conversion(brancher) { parton.any_converted } else { flavours * parton.unchanged }
        });
        own * second.map_or(1.0, |parton| parton.unchanged)
    }
}

impl IncomingParton {
    /// Overestimates each ratio by its value at `ξ_a = ξ_A` at the ends of a window of `ln t`, times the most that the PDF
    /// of a rises by towards larger fractions.
    fn overestimate_in(&mut self, window: [f64; 2], pdfs: &BeamPdfs, quarks: &[Id], heavy: Heavy) {
        let rise = pdfs.rise(self.fraction, window);
        let mut converted = Flavours::default();
        let mut raise = |flavour: Id, ratio: f64| converted[index(flavour)] = converted[index(flavour)].max(ratio);
        // A sea quark's PDF lags behind the gluon's at first, so there their ratio can peak inside a window.
        let middle = (self.id != GLUON && window[0] < SEA_SETTLED).then(|| window[0].midpoint(window[1]));
        for ln_t in [window[0].next_up(), window[1]].into_iter().chain(middle) {
            if self.id == GLUON {
                let xf = pdfs.all(self.fraction, ln_t, heavy);
                let scale = MARGIN / xf.get(GLUON).present();
                for &flavour in quarks {
                    raise(flavour, scale * rise(-flavour) * xf.get(-flavour).present());
                }
            } else {
                let [gluon, own] = [GLUON, self.id].map(|id| pdfs.one(id, self.fraction, ln_t, heavy).present());
                raise(self.id, MARGIN * rise(GLUON) * gluon / own);
            }
        }
        self.converted = converted.map(|ratio| ratio.min(LARGEST));
        self.any_converted = self.converted.iter().sum();
        self.unchanged = (MARGIN * rise(self.id)).min(LARGEST.sqrt());
        self.window = Some(window);
    }
}
