//! `mops analyse`.

use std::path::PathBuf;

use clap::Args;

use super::Program;
use super::arguments::Out;
use crate::analysis::selection;
use crate::clock::Clock;
use crate::combination::Combination;
use crate::error::Result;
use crate::formats::summary::Summary;
use crate::settings::value;
use crate::threads::Threads;
use crate::{messages, report};

#[derive(Args)]
pub(super) struct Analyse {
    /// Les Houches or `HepMC` files, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Whether the files add or average [default: as their contents say]
    #[arg(long, value_name = "HOW")]
    combine: Option<Combination>,
    /// An analysis to run besides the jet resolutions; `list --analyses` shows them all
    #[arg(long, value_name = "NAME")]
    analysis: Vec<String>,
    /// The number of threads, which changes no result [default: all cores]
    #[arg(long, value_parser = value::threads)]
    threads: Option<usize>,
    #[command(flatten)]
    out: Out,
}

impl Analyse {
    pub fn execute(&self, program: &Program) -> Result<String> {
        self.out.check_apart(&self.files)?;
        let analyses = selection::named(&program.analyses, &self.analysis)?;
        let threads = Threads::new(self.threads)?;
        let clock = Clock::start(&threads)?;
        let folder = self.out.folder("analysed")?;
        let (summary, histograms) = crate::analyse::analyse(&self.files, self.combine, &analyses, &threads)?;
        summary.warnings.iter().for_each(messages::warn);
        let summary = Summary { cost: clock.cost()?, ..summary };
        folder.publish(&[], &report::results(&summary, &histograms, &folder.path)?)?;
        Ok(super::finished(&summary, &folder))
    }
}
