//! The analyses that a command runs.

use std::sync::Arc;

use super::tops::Tops;
use super::{Analysis, Booking, Collision, Fills, Partons, RENAMED, older_name};
use crate::error::{Error, Result, nearest};
use crate::warning::CountedWarning;

pub(crate) type Analyses = Vec<Arc<dyn Analysis>>;

/// An analysis under its newer name.
struct Renamed(&'static str, Arc<dyn Analysis>);

impl Analysis for Renamed {
    fn name(&self) -> &str {
        self.0
    }

    fn book(&self) -> Vec<Booking> {
        self.1.book()
    }

    fn sqrt_s(&self) -> Option<f64> {
        self.1.sqrt_s()
    }

    fn analyse(&self, collision: &Collision, fills: &mut Fills) {
        self.1.analyse(collision, fills);
    }
}

/// The analyses, preceded by a copy under its newer name of each that Rivet has renamed.
pub(crate) fn under_all_names(analyses: &Analyses) -> Analyses {
    let renamed = |&[older, newer]: &[&'static str; 2]| {
        let analysis = analyses.iter().rfind(|analysis| analysis.name() == older)?;
        Some(Arc::new(Renamed(newer, Arc::clone(analysis))) as _)
    };
    RENAMED.iter().filter_map(renamed).chain(analyses.iter().cloned()).collect()
}

/// The known analyses with these names, each once. The jet resolutions need the beams, and are left to
/// [`with_partons`].
pub(crate) fn named(known: &Analyses, names: &[String]) -> Result<Analyses> {
    let known = under_all_names(known);
    let mut chosen = Analyses::new();
    for name in names.iter().map(|name| name.trim()).filter(|name| !name.eq_ignore_ascii_case(Partons::NAME)) {
        let found = known.iter().rfind(|analysis| analysis.name().eq_ignore_ascii_case(name)).ok_or_else(|| {
            let all: Vec<_> = [Partons::NAME].into_iter().chain(known.iter().map(|analysis| analysis.name())).collect();
            let advice = format!("did you mean `{}`? There are {}", nearest(name, all.iter().copied()), all.join(", "));
            Error::BadInput(format!("`--analysis`: unknown analysis `{name}`; {advice}"))
        })?;
        if !chosen.iter().any(|analysis| older_name(analysis.name()) == older_name(found.name())) {
            chosen.push(Arc::clone(found));
        }
    }
    Ok(chosen)
}

/// The analysis of jet resolutions for lepton or hadron beams, followed by `others`.
pub(crate) fn with_partons(others: &Analyses, hadronic: bool) -> Analyses {
    [Arc::new(Partons { hadronic }) as _].into_iter().chain(others.iter().cloned()).collect()
}

/// The analysis of tops, followed by all `others` but itself.
pub(crate) fn with_tops(others: &Analyses) -> Analyses {
    let others = others.iter().filter(|analysis| analysis.name() != Tops.name());
    [Arc::new(Tops) as _].into_iter().chain(others.cloned()).collect()
}

/// A warning for each analysis that is meant for another collision energy than `sqrt_s`.
pub(crate) fn energy_warnings(analyses: &Analyses, sqrt_s: f64) -> Vec<CountedWarning> {
    let warning = |analysis: &Arc<dyn Analysis>| {
        let meant = analysis.sqrt_s().filter(|meant| (sqrt_s / meant - 1.0).abs() > 0.01)?;
        Some(CountedWarning::once(
            "other_energy",
            format!("{} is meant for {meant} GeV, and these beams have {sqrt_s:.1}", analysis.name()),
        ))
    };
    analyses.iter().filter_map(warning).collect()
}
