//! The parton densities that the weights of an input file have.
//!
//! The reweighting of an event divides by our densities at the file's scale, and multiplies by ours at our scale. For a
//! file with another set, the ratio of our densities to its own at the file's scale completes that.

use std::path::Path;
use std::sync::Arc;

use mops_core::hard::import;
use mops_core::model::pdf::{Grid, Pdf};

use crate::error::{Parsed, Result};
use crate::formats::events::RunInfo;
use crate::pdf;
use crate::settings::Settings;
use crate::warning::CountedWarning;

/// The PDFs in the weights of an input file.
pub(super) enum InputPdf {
    /// The PDFs of the run, or none with lepton beams.
    Ours,
    /// The file does not name its PDFs, and they are taken for ours.
    Unnamed,
    /// Another set, with this number in LHAPDF's index, which is not at hand. It stays in the weights.
    Kept(i32),
    /// Another set, with this number in LHAPDF's index, which is divided out of the weights.
    Replaced(i32, Ratio),
}

/// What it takes to reweight from the file's PDFs to ours.
pub(super) struct Ratio {
    ours: Arc<Grid>,
    theirs: Arc<Grid>,
    beam_energy: f64,
    /// The signs of the codes of the beam along +z and of the other.
    beam_signs: [i32; 2],
}

impl InputPdf {
    pub fn of(run_info: &RunInfo, settings: &Settings) -> Result<Self> {
        if !settings.tables.hadronic {
            return Ok(Self::Ours);
        } else if run_info.pdf <= 0 {
            // A file by mops names even a set that has no number.
            let card: toml::Table = run_info.card.parse().unwrap_or_default();
            let set = card.get("pdf").and_then(|pdf| pdf.get("set")?.as_str());
            return Ok(if set == Some(&settings.pdf_set) { Self::Ours } else { Self::Unnamed });
        } else if pdf::index(&settings.pdf_set) == Some(run_info.pdf) {
            return Ok(Self::Ours);
        }
        let Some(theirs) = pdf::by_index(run_info.pdf, &settings.pdf_set)? else { return Ok(Self::Kept(run_info.pdf)) };
        let beam_energy = run_info.sqrt_s() / 2.0;
        let beam_signs = run_info.beams.map(|(id, _)| id.signum());
        Ok(Self::Replaced(run_info.pdf, Ratio { ours: pdf::load(&settings.pdf_set)?, theirs, beam_energy, beam_signs }))
    }

    /// What the weight of an event is multiplied by. Its incoming particles must be partons.
    pub fn factor(&self, record: &import::Record) -> Parsed<f64> {
        let Self::Replaced(index, Ratio { ours, theirs, beam_energy, beam_signs }) = self else { return Ok(1.0) };
        let ratio = |(&id, momentum): (&i32, &[f64; 4])| {
            // The densities run from b̄ over the gluon to b.
            let quark = if id == 21 { 0 } else { id * beam_signs[usize::from(momentum[3] < 0.0)] };
            let flavour = usize::try_from(quark + 5).unwrap_or(0).min(10);
            let ln_x = (momentum[0] / beam_energy).ln();
            let [ours, theirs] = [ours, theirs].map(|grid| grid.xf_of(flavour, ln_x, 2.0 * record.scale.ln()));
            ours / theirs
        };
        let factor: f64 = record.point.incoming.iter().zip(&record.point.momenta).map(ratio).product();
        let why =
            || format!("the set {index}, which the file names, has no density for its incoming partons at its scale");
        Some(factor).filter(|factor| factor.is_finite()).ok_or_else(why)
    }

    pub fn warning(&self, path: &Path, settings: &Settings) -> Option<CountedWarning> {
        let path = path.display();
        let ours = &settings.pdf_set;
        let (name, why) = match self {
            Self::Ours => return None,
            Self::Unnamed => (
                "unnamed_pdf",
                format!(
                    "{path} does not name one PDF set by its number; if it has another than {ours}, that stays in the weights"
                ),
            ),
            Self::Kept(index) => (
                "other_pdf",
                format!(
                    "{path} has the PDF set {index}, which is not on LHAPDF_DATA_PATH, so that set stays in the weights; only \
                     the shower and the change of scale use {ours}"
                ),
            ),
            Self::Replaced(index, _) => {
                ("reweighted_pdf", format!("{path} has the PDF set {index}, and was reweighted to {ours}"))
            }
        };
        Some(CountedWarning::once(name, why))
    }
}
