//! All that a run has summed up so far. It is stored as the checkpoint, and in the end for merging.

use std::path::Path;

use mops_core::run::tally::{Integrals, Origin, Tally};
use serde::{Deserialize, Serialize};

use super::identity::Identity;
use crate::analysis::histogram_set::HistogramSet;
use crate::error::{Error, Result};
use crate::event_file::Progress;
use crate::formats::events::RunInfo;
use crate::formats::summary::{self, Cost, PdfUncertainty, Sample, Shards, Summary, Weight};
use crate::formats::text;
use crate::quantity::Quantity;
use crate::warning::CountedWarning;

/// The version of this format.
pub(crate) const FORMAT: u32 = 1;

/// The content of `checkpoint.json` and of `state.json`.
#[derive(Clone, Deserialize, Serialize)]
pub(crate) struct State {
    pub format: u32,
    pub identity: Identity,
    pub shards: Shards,
    #[serde(rename = "heading")]
    pub run_info: RunInfo,
    pub integrals: Integrals,
    /// What was noticed besides the counts of the core.
    pub notes: Vec<CountedWarning>,
    pub cost: Cost,
    pub files: Vec<Progress>,
    pub tally: Tally,
    #[serde(rename = "book")]
    pub histograms: HistogramSet,
}

impl State {
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&text::read(path, text::TABLE)?).map_err(|error| error.at(path.display()))
    }

    pub fn parse(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Version {
            format: u32,
        }
        let damaged = |why: String| Error::BadInput(format!("the file is damaged: {why}"));
        let Version { format } = serde_json::from_str(text).map_err(|error| damaged(error.to_string()))?;
        if format != FORMAT {
            return Err(Error::BadInput(format!("its `format` is {format}, and this mops reads format {FORMAT}")));
        }
        let state: Self = serde_json::from_str(text).map_err(|error| damaged(error.to_string()))?;
        let Shards { indices, of } = &state.shards;
        let is_whole = state.histograms.has_layout_of(&state.histograms)
            && state.files.iter().map(|file| &file.format).eq(&state.identity.write)
            && !indices.is_empty()
            && indices.iter().all(|index| index < of);
        if is_whole { Ok(state) } else { Err(damaged("its parts do not fit together".to_owned())) }
    }

    /// Adds the notes that the state does not have yet.
    pub fn note(&mut self, notes: impl IntoIterator<Item = CountedWarning>) {
        for note in notes {
            if self.notes.iter().all(|known| known.name != note.name) {
                self.notes.push(note);
            }
        }
    }

    /// A warning, if the run's Les Houches file has events in the form of the first release.
    pub fn old_events(&self) -> Option<CountedWarning> {
        let noted = self.notes.iter().find(|note| note.name == "old_events").cloned();
        noted.or_else(|| self.files.iter().find_map(Progress::old_events))
    }

    pub fn json(&self) -> Result<String> {
        crate::formats::json_line(self)
    }

    pub fn summary(&self) -> Summary {
        let Self { identity, tally, integrals, histograms, cost, .. } = self;
        let sigmas = integrals.cross_sections(tally);
        let weighted = !matches!(integrals.origin, Origin::Unweighted(_));
        let mut counts = tally.warnings;
        counts += integrals.warnings;
        let mut warnings: Vec<_> =
            self.notes.iter().cloned().chain(counts.occurred().map(CountedWarning::from)).collect();
        warnings.extend(histograms.warnings());
        let is_normalised = identity.settings.get("normalisation").is_some_and(|total| total != "sum");
        warnings.extend(CountedWarning::of_weights(integrals, tally, is_normalised));
        let samples =
            sigmas.samples.iter().zip(0..).filter(|&(_, extra)| identity.tree.is_none_or(|only| only == extra));
        let weights = histograms.weight_names.iter().zip([sigmas.total].into_iter().chain(sigmas.variations));
        let weights: Vec<_> = weights
            .map(|(name, sigma)| Weight { name: name.clone(), sigma_pb: sigma.value, sigma_error_pb: sigma.error })
            .collect();
        // The samples of merging and of tree-level events have extra partons too, but are not non-shower states.
        let has_non_shower =
            identity.tree.is_none() && identity.settings.get("scheme").is_none_or(|name| name != "ckkwl");
        let non_shower: f64 = sigmas.samples.iter().skip(1).map(|(_, sigma)| sigma.value).sum();
        Summary {
            format: summary::FORMAT,
            version: identity.version.clone(),
            process: identity.process.clone(),
            spec: identity.spec.clone(),
            events: tally.events(),
            seed: identity.seed,
            shards: Some(self.shards.clone()).filter(|shards| shards.indices.len() as u64 != shards.of),
            input: identity.input.clone(),
            settings: identity.settings.clone(),
            quantity: Quantity::in_unit(&self.run_info.unit),
            sigma_pb: sigmas.total.value,
            sigma_error_pb: sigmas.total.error,
            samples: samples
                .map(|(&(events, sigma), extra)| Sample {
                    extra,
                    events,
                    sigma_pb: sigma.value,
                    sigma_error_pb: sigma.error,
                })
                .collect(),
            normalisation_factor: Some(integrals.normalisation),
            normalisation_error: Some(integrals.normalisation_error).filter(|&error| error > 0.0),
            non_shower_share: Some(if has_non_shower && non_shower != 0.0 {
                non_shower / sigmas.total.value
            } else {
                0.0
            }),
            pdf_uncertainty: PdfUncertainty::of(self.run_info.error_set.as_ref(), &weights),
            weights,
            negative_weight_fraction: tally.negative_weight_fraction(),
            effective_sample_fraction: tally.effective_sample_fraction(),
            weighted,
            band: false,
            tree_level: identity.tree.is_some(),
            warnings,
            card_with_cuts: self.run_info.card_with_cuts(),
            cost: *cost,
        }
    }
}
