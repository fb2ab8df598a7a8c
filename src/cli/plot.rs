//! `mops plot`.

use std::path::PathBuf;

use clap::Args;

use super::arguments::Out;
use crate::error::{Error, Parsed, Result};
use crate::formats::yoda;
use crate::messages;
use crate::report::Results;
use crate::report::comparison::{self, Entry};
use crate::settings::value::number;
use crate::slices::{self, SliceResults};

#[derive(Args)]
pub(super) struct Plot {
    /// Folders of results, or YODA files. Ratios are to the reference, or else to the first
    #[arg(required = true, value_name = "DIR")]
    runs: Vec<PathBuf>,
    /// A YODA file of measurements
    #[arg(long, value_name = "FILE")]
    reference: Vec<PathBuf>,
    /// With `add`, the runs are slices with disjoint cuts, and their sum is plotted as one run
    #[arg(long, value_name = "HOW", value_parser = ["add"])]
    combine: Option<String>,
    /// What to call each run, in their order [default: its path]
    #[arg(long)]
    label: Vec<String>,
    /// What to multiply each run by, in their order
    #[arg(long, value_name = "FACTOR", value_parser = factor)]
    scale: Vec<f64>,
    /// Plot only the histograms whose paths have this in them
    #[arg(long, value_name = "TEXT")]
    only: Vec<String>,
    #[command(flatten)]
    out: Out,
}

fn factor(text: &str) -> Parsed<f64> {
    number(text, 1e-30..=1e30)
}

impl Plot {
    /// The runs, each with what it is called by default.
    fn runs(&self) -> Result<Vec<(String, Results)>> {
        if self.combine.is_none() {
            return self.runs.iter().map(|path| Ok((path.display().to_string(), Results::read(path)?))).collect();
        }
        let parts = self.runs.iter().map(|path| SliceResults::read(path)).collect::<Result<Vec<_>>>()?;
        let (summary, set) = slices::add(&parts)?;
        slices::coverage(&parts).iter().for_each(messages::warn);
        let results = Results::of(&summary, &set.histograms(summary.events, summary.quantity), None)?;
        Ok(vec![(format!("{} slices", parts.len()), results)])
    }

    pub fn execute(&self) -> Result<String> {
        let runs = self.runs()?;
        for (flag, count) in [("--label", self.label.len()), ("--scale", self.scale.len())] {
            if count != 0 && count != runs.len() {
                return Err(Error::BadInput(format!(
                    "`{flag}` is given {count} times for {} runs; give it once for each",
                    runs.len()
                )));
            }
        }
        let entry = |(n, (name, results))| Entry {
            label: self.label.get(n).cloned().unwrap_or(name),
            results,
            scale: self.scale.get(n).copied().unwrap_or(1.0),
        };
        let entries: Vec<_> = runs.into_iter().enumerate().map(entry).collect();
        let references = self.reference.iter().map(|path| yoda::read(path)).collect::<Result<Vec<_>>>()?;
        let comparison::Comparison { files, printed, notes } = comparison::compare(&entries, &references, &self.only)?;
        notes.iter().for_each(messages::warn);
        let folder = self.out.folder("plots")?;
        folder.publish(&[], &files.iter().map(|(name, text)| (name.as_str(), text.clone())).collect::<Vec<_>>())?;
        Ok(format!("{printed}open {}\n", folder.path.join("index.html").display()))
    }
}
