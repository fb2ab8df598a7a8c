//! The ratio of parton densities in backward evolution, and its overestimate.

use crate::antenna::branching::Brancher;
use crate::kinematics::Invariants;
use crate::model::pdf::{BeamPdfs, Flavours, Heavy, MomentumFraction};
use crate::shower::event_weight::EventWeight;
use crate::state::warnings::Warning;
use crate::state::{Parton, System};
use crate::tables::{FLAVOURS, GLUON, Id, Kind, QUARKS};

/// Room for what the tables and the ends of a window do not show. Weights repair any ratio beyond it.
const MARGIN: f64 = 1.1;

/// The `ln t` from which ratios of densities only rise or only fall within a window.
const SEA_SETTLED: f64 = 2.0;

/// No overestimate is larger, however ragged the densities are.
const LARGEST: f64 = 1e7;

/// The incoming partons of the state that is being showered.
pub(super) struct Backward<'a> {
    densities: &'a BeamPdfs,
    heavy: Heavy,
    /// Densities are taken at no higher `ln t`.
    highest: f64,
    /// For the beam along +z and the other.
    sides: [Side; 2],
}

#[derive(Default)]
struct Side {
    position: usize,
    id: Id,
    energy: f64,
    place: MomentumFraction,
    /// The range of `ln t` that the overestimates below are for.
    window: Option<[f64; 2]>,
    unchanged: f64,
    /// If it converts, by the flavour of j from −5 on, and for all flavours.
    converted: Flavours,
    any_converted: f64,
}

fn slot(flavour: Id) -> usize {
    FLAVOURS.saturating_add_signed(flavour.into())
}

fn converts(brancher: Brancher) -> bool {
    matches!(brancher.antenna.kind(), Kind::QuarkFromGluon | Kind::GluonFromQuark)
}

impl<'a> Backward<'a> {
    pub fn new(densities: &'a BeamPdfs) -> Self {
        Self { densities, heavy: Heavy::Vanishing, highest: f64::INFINITY, sides: Default::default() }
    }

    /// Turns to a state. A parton that is as it was keeps its overestimates.
    #[allow(clippy::float_cmp, reason = "a branching that leaves a parton alone leaves its bits alone")]
    pub fn start(&mut self, system: &System, heavy: Heavy, highest: f64) {
        for (position, parton) in system.partons.iter().enumerate().filter(|(_, parton)| parton.incoming) {
            let side = &mut self.sides[usize::from(parton.p.0[3] < 0.0)];
            if (side.id, side.energy, self.heavy) != (parton.id, parton.p.energy(), heavy) {
                (side.id, side.energy, side.place, side.window) =
                    (parton.id, parton.p.energy(), self.densities.fraction(parton), None);
            }
            side.position = position;
        }
        (self.heavy, self.highest) = (heavy, highest);
    }

    #[inline]
    fn side(&self, position: usize) -> Option<&Side> {
        self.sides.iter().find(|side| side.position == position)
    }

    /// `−ln ξ`, summed over the incoming ones of two partons.
    #[inline]
    pub fn minus_ln_xi(&self, ends: [usize; 2]) -> f64 {
        ends.into_iter().filter_map(|end| self.side(end)).map(|side| -side.place.ln_x).sum()
    }

    /// Sets the overestimates from `top` down, and returns where they end: at `floor`, or where a parton's density
    /// vanishes or is frozen.
    #[allow(clippy::float_cmp, reason = "the floors lie on a grid")]
    pub fn open_window(&mut self, floor: f64, top: f64) -> f64 {
        let drops = self.sides.iter().filter_map(|side| self.densities.end_of(side.id, self.heavy));
        let floor = drops.filter(|&drop| drop < top).fold(floor, f64::max);
        let window = [floor, top].map(|ln_t| ln_t.min(self.highest));
        for side in self
            .sides
            .iter_mut()
            .filter(|side| side.window.is_none_or(|known| known[0] != window[0] || known[1] < window[1]))
        {
            let rise = self.densities.rise(side.place, window);
            side.converted = Flavours::default();
            // A sea quark's density lags behind the gluon's at first, so there their ratio can peak inside a window.
            let middle = (side.id != GLUON && window[0] < SEA_SETTLED).then(|| window[0].midpoint(window[1]));
            for ln_t in [window[0].next_up(), window[1]].into_iter().chain(middle) {
                if side.id == GLUON {
                    let content = self.densities.all(side.place, ln_t, self.heavy);
                    let scale = MARGIN / content.get(GLUON).present();
                    for &flavour in QUARKS {
                        side.converted[slot(flavour)] =
                            side.converted[slot(flavour)].max(scale * rise(-flavour) * content.get(-flavour).present());
                    }
                } else {
                    let [source, own] =
                        [GLUON, side.id].map(|id| self.densities.one(id, side.place, ln_t, self.heavy).present());
                    side.converted[slot(side.id)] =
                        side.converted[slot(side.id)].max(MARGIN * rise(GLUON) * source / own);
                }
            }
            side.converted = side.converted.map(|bound| bound.min(LARGEST));
            (side.unchanged, side.any_converted) =
                ((MARGIN * rise(side.id)).min(LARGEST.sqrt()), side.converted.iter().sum());
            side.window = Some(window);
        }
        floor
    }

    /// The overestimate at a brancher, summed over the so many flavours of j.
    #[inline]
    pub fn strength(&self, brancher: Brancher, flavours: f64) -> f64 {
        let [first, second] = brancher.parents.map(|parent| self.side(parent));
        let own = first
            .map_or(flavours, |side| if converts(brancher) { side.any_converted } else { flavours * side.unchanged });
        own * second.map_or(1.0, |side| side.unchanged)
    }

    /// A flavour of j, and `Π ξ_a f_a(ξ_a) / (ξ_A f_A(ξ_A))` over the incoming parents as a share of its overestimate.
    pub fn share(
        &self,
        partons: &[Parton],
        brancher: Brancher,
        point: Invariants,
        ln_t: f64,
        event_weight: &mut EventWeight,
    ) -> Option<(Id, f64)> {
        let (sides, ln_t) = (brancher.parents.map(|parent| self.side(parent)), ln_t.min(self.highest));
        let bound = |n: usize, flavour: Id| {
            sides[n].map_or(1.0, |side| {
                if n == 0 && converts(brancher) { side.converted[slot(flavour)] } else { side.unchanged }
            })
        };
        let flavour = match brancher.flavours(partons) {
            &[only] => only,
            many => event_weight.random.pick(many.iter().map(|&flavour| (bound(0, flavour), flavour)))?,
        };
        let mut share = (bound(0, flavour) * bound(1, flavour)).recip();
        for ((side, heir), stretch) in sides
            .into_iter()
            .zip(brancher.heirs(partons, flavour))
            .zip(point.stretches(brancher.antenna.antenna_type()))
        {
            let Some(side) = side else { continue };
            let place = Some(MomentumFraction { ln_x: side.place.ln_x + stretch.ln(), ..side.place })
                .filter(|place| place.ln_x < -1e-12)?;
            let after = self.densities.one(heir, place, ln_t, self.heavy);
            let available = after.available().unwrap_or_else(|| {
                event_weight.warnings.count(Warning::NegativeDensity);
                0.0
            });
            share *= if heir == side.id { after.present() } else { available };
            share /= self.densities.one(side.id, side.place, ln_t, self.heavy).present();
        }
        Some((flavour, share))
    }
}
