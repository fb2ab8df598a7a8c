//! `mops merge`.

use std::path::PathBuf;

use clap::Args;

use super::arguments::Out;
use crate::error::Result;
use crate::run::merge::Parts;

#[derive(Args)]
pub(super) struct Merge {
    /// The folders of the shards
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
        let parts = Parts::read(&self.shards, self.allow_missing)?;
        let folder = self.out.folder("merged")?;
        Ok(super::finished(&parts.write(&folder)?, &folder))
    }
}
