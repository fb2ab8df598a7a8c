//! `mops merge`.

use std::path::PathBuf;

use clap::Args;

use super::arguments::Out;
use crate::error::Result;
use crate::run::merge::{self, Parts};
use crate::{report, slices};

#[derive(Args)]
pub(super) struct Merge {
    /// The folders of the shards of one run, or of slices with disjoint cuts, or of their shards
    #[arg(required = true, value_name = "DIR")]
    shards: Vec<PathBuf>,
    /// Merge even if some shards are missing
    #[arg(long)]
    allow_missing: bool,
    #[command(flatten)]
    out: Out,
}

impl Merge {
    pub fn execute(&self) -> Result<String> {
        self.out.check_apart(&self.shards)?;
        let Some(slices) = merge::slices(&self.shards, self.allow_missing)? else {
            let parts = Parts::read(&self.shards, self.allow_missing)?;
            let folder = self.out.folder("merged")?;
            return Ok(super::finished(&parts.write(&folder)?, &folder));
        };
        let (summary, histograms) = slices::add(&slices)?;
        let folder = self.out.folder("merged")?;
        folder.publish(&[], &report::results(&summary, &histograms, &folder.path)?)?;
        Ok(super::finished(&summary, &folder)
            + "any event files stay with their slices, since each has its own weight\n")
    }
}
