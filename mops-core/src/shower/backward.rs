//! The ratio of parton densities in backward evolution, and its overestimate.

use arrayvec::ArrayVec;

use crate::branching::{Branching, Site};
use crate::pdf::{Densities, Flavours, Heavy};
use crate::state::{Parton, System};
use crate::tables::{FLAVOURS, GLUON, Id, Kind};
use crate::warnings::{Warning, Warnings};

/// Room for what the tables and the ends of a window do not show. Weights repair any ratio beyond it.
const MARGIN: f64 = 1.1;

/// No overestimate is larger, however ragged the densities are.
const LARGEST: f64 = 1e7;

#[derive(Clone, Copy)]
pub(super) struct Backward<'a> {
    pub densities: &'a Densities,
    pub heavy: Heavy,
    /// Densities are taken at no higher `ln t`.
    pub highest: f64,
}

/// Overestimates of the ratio on the side of each incoming parton, within one window.
#[derive(Default)]
pub(super) struct Bounds(ArrayVec<Side, 2>);

struct Side {
    position: usize,
    unchanged: f64,
    /// If it converts, by the flavour of j from −5 on.
    converted: Flavours,
}

fn slot(flavour: Id) -> usize {
    FLAVOURS.saturating_add_signed(flavour.into())
}

impl Backward<'_> {
    /// Where a window from `ln_t` down must end at the latest, since the density of a parton drops to zero there.
    pub fn next_drop(self, system: &System, ln_t: f64) -> f64 {
        let drops = system.incoming().filter_map(|parton| self.densities.end_of(parton, self.heavy));
        drops.filter(|&drop| drop < ln_t).fold(f64::NEG_INFINITY, f64::max)
    }

    pub fn bounds(self, system: &System, floor: f64, top: f64) -> Bounds {
        let [floor, top] = [floor, top].map(|ln_t| ln_t.min(self.highest));
        let side = |(position, parton): (usize, &Parton)| {
            let rise = self.densities.rise(parton, [floor, top]);
            let mut converted = Flavours::default();
            for content in [floor.next_up(), top].map(|ln_t| self.densities.at(parton, ln_t, self.heavy)) {
                for flavour in
                    (-5..=5).filter(|&flavour| if parton.is_gluon() { flavour != 0 } else { flavour == parton.id })
                {
                    let source = if parton.is_gluon() { -flavour } else { GLUON };
                    let bound = MARGIN * rise(source) * content.present(source) / content.present(parton.id);
                    converted[slot(flavour)] = converted[slot(flavour)].max(bound);
                }
            }
            Side { position, unchanged: MARGIN * rise(parton.id), converted }
        };
        Bounds(system.partons.iter().enumerate().filter(|(_, parton)| parton.incoming).map(side).collect())
    }

    /// `Π ξ_a f_a(ξ_a) / (ξ_A f_A(ξ_A))` over the incoming parents.
    pub fn ratio(self, partons: &[Parton], branching: &Branching, ln_t: f64, warnings: &mut Warnings) -> f64 {
        if branching.heirs.iter().any(|heir| heir.incoming && self.densities.exceeds_beam(heir)) {
            return 0.0;
        }
        let (mut ratio, ln_t) = (1.0, ln_t.min(self.highest));
        for (position, heir) in
            branching.site.parents.into_iter().zip(&branching.heirs).filter(|(_, heir)| heir.incoming)
        {
            let (parent, after) = (&partons[position], self.densities.at(heir, ln_t, self.heavy));
            let available = after.available(heir.id).unwrap_or_else(|| {
                warnings.count(Warning::NegativeDensity);
                0.0
            });
            ratio *= if heir.id == parent.id { after.present(heir.id) } else { available };
            ratio /= self.densities.at(parent, ln_t, self.heavy).present(parent.id);
        }
        ratio
    }
}

impl Bounds {
    /// The overestimate at a site for each flavour of j; 1 between outgoing partons.
    #[inline]
    pub fn by_flavour(&self, site: Site, partons: &[Parton]) -> impl Iterator<Item = (f64, Id)> + Clone + use<'_> {
        let converts = matches!(site.antenna.1, Kind::QuarkFromGluon | Kind::GluonFromQuark);
        site.flavours(partons).iter().map(move |&flavour| {
            let factor = |side: &Side| match site.parents.iter().position(|&parent| parent == side.position) {
                Some(0) if converts => side.converted[slot(flavour)],
                Some(_) => side.unchanged,
                None => 1.0,
            };
            (self.0.iter().map(factor).product::<f64>().min(LARGEST), flavour)
        })
    }
}
