//! What event files say of a run, from its settings.

use mops_core::tables::TOP;

use crate::formats::events::RunInfo;
use crate::quantity::Quantity;
use crate::settings::{Settings, card};

/// What event files say of a run with these settings, but for its cross section.
pub(crate) fn of(settings: &Settings) -> RunInfo {
    let Settings { tables, physics, .. } = settings;
    let half = settings.physics.collision.sqrt_s / 2.0;
    let at_rest = || [(tables.colourless[0][0].0.unsigned_abs().into(), physics.collision.sqrt_s), (0, 0.0)];
    RunInfo {
        beams: physics.collision.beams.map_or_else(at_rest, |beams| beams.map(|id| (id, half))),
        pdf: crate::pdf::index(&settings.pdf_set).unwrap_or(-1),
        weight_names: settings.weight_names().into_iter().map(str::to_owned).collect(),
        error_set: settings.error_set().ok().flatten(),
        unit: Quantity::of(tables).unit.to_owned(),
        card: card::write(settings),
        cuts: physics.cuts,
        is_showered: true,
        has_tops: tables.has_massive(TOP),
        ..RunInfo::default()
    }
}
